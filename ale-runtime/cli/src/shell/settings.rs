//! What is shown, the modes and bounds, and reloading.

use super::bindings::Bindings;
use super::solve::{Call, atom, unknown};
use super::{Flow, Shell, Stop};
use ale_api::Grammar;
use ale_api::text::Style;
use ale_core::data::Opaque;
use ale_eval::SharedDatabase;
use ale_ir::program::{DescKind, GoalKind, Pattern, Program};
use std::path::PathBuf;

/// The generator carries its bound as a list of this length.
const LONGEST_CHAIN: usize = 1000;

/// How the shell wants its grammar compiled. What is unset stays as the command line or the grammar has it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reload {
    /// The files, unless they are those that the shell was started with.
    pub files: Vec<PathBuf>,
    /// Whether it is to parse, and whether it is to generate.
    pub modes: Option<(bool, bool)>,
    /// The bound on lexical rules.
    pub lex_rule_depth: Option<usize>,
    /// The bound on the generator's chains.
    pub chain_length: Option<usize>,
    /// Whether empty categories are closed with edge subsumption.
    pub subsumption: bool,
}

/// Compiles a grammar and shows its mistakes.
pub type Reloader = Box<dyn Fn(&Reload) -> Option<Grammar> + Send>;

/// Adds `items` to `hidden` or takes them out; with no items, empties it.
fn hide<T: PartialEq>(hidden: &mut Vec<T>, items: Option<Vec<T>>, call: &Call) {
    hidden.retain(|item| items.as_ref().is_some_and(|items| !items.contains(item)));
    hidden.extend(items.filter(|_| call.name.starts_with("no_")).into_iter().flatten());
}

impl Shell {
    pub(super) fn hide_type(&mut self, call: &Call) -> Flow {
        let types = call.args.first().map(|term| self.known_types(term)).transpose()?;
        hide(&mut self.style.hidden_types, types, call);
        self.proceed(call)
    }

    pub(super) fn hide_feature(&mut self, call: &Call) -> Flow {
        let features = call.args.first().map(|term| self.features_matching(term));
        if features.as_ref().is_some_and(Vec::is_empty) {
            let known = self.grammar.tables().signature.features.iter().map(|info| &*info.name);
            return Err(unknown("feature", &self.write(&call.args[0], false), known));
        }
        hide(&mut self.style.hidden_features, features, call);
        self.proceed(call)
    }

    pub(super) fn switch(&mut self, call: &Call) -> Flow {
        let is_on = !call.name.starts_with("no");
        let state = if is_on { "active" } else { "inactive" };
        let message = match call.name {
            "interp" | "nointerp" => {
                self.interp = is_on;
                format!("interpreter is {state}")
            }
            "subtest" | "nosubtest" => {
                self.subsumption = is_on;
                format!("edge/empty category subsumption checking {state}")
            }
            mode => {
                self.reload.modes = Some((mode != "generate", mode != "parse"));
                let purpose = match mode {
                    "parse" => "parsing only",
                    "generate" => "generation only",
                    _ => "parsing and generation",
                };
                format!("compiler will produce code for {purpose}")
            }
        };
        self.console.say(&format!("\n{message}\n"));
        self.proceed(call)
    }

    pub(super) fn ale_flag(&mut self, call: &Call) -> Flow {
        let name = call.constant(0)?;
        let (flag, values) = match &*name {
            "residue" => (&mut self.style.residue, ["hide", "show"]),
            "subtest" => (&mut self.subsumption, ["off", "on"]),
            "interp" => (&mut self.interp, ["off", "on"]),
            _ => return Err(unknown("flag", &name, ["residue", "subtest", "interp"])),
        };
        let old = atom(values[usize::from(*flag)]);
        let mut bindings = Bindings::default();
        if !bindings.unify(&call.args[1], &old) {
            return Ok(false);
        }
        let new = bindings.apply(&call.args[2]);
        let Some(index) = values.iter().position(|value| new.is_atom(value)) else {
            return Err(Stop::Error(format!("the flag `{name}` is `{}` or `{}`", values[0], values[1])));
        };
        *flag = index == 1;
        self.proceed_with(call, 1, &[old, new])
    }

    pub(super) fn lex_rule_depth(&mut self, call: &Call) -> Flow {
        let lex_rule_depth = call.number(0)?.min(i32::MAX as usize);
        self.reload.lex_rule_depth = Some(lex_rule_depth);
        let program = Opaque::new(Program { lex_rule_depth, ..self.grammar.program().clone() });
        self.amend(self.grammar.with_tables(|tables| tables.program = program));
        self.proceed(call)
    }

    /// Changes the list that the generator's entry passes as its bound. Compiled code has the old one built in.
    pub(super) fn chain_length(&mut self, call: &Call) -> Flow {
        let length = call.number(0)?;
        if length > LONGEST_CHAIN {
            return Err(Stop::Error(format!("expected a number from 0 to {LONGEST_CHAIN}")));
        }
        self.reload.chain_length = Some(length);
        if let Some(entry) = self.grammar.tables().settings.generator {
            let mut program = self.grammar.program().clone();
            if let GoalKind::Call(_, args) = &mut program.predicates[entry.index()].clauses[0].body.kind
                && let DescKind::Term(Pattern::List(links, end)) = &mut args[1].kind
            {
                links.resize(length, (**end).clone());
            }
            self.amend(self.grammar.with_program(program));
        }
        self.proceed(call)
    }

    /// Replaces the grammar, unless the new one has errors.
    pub(super) fn reload_files(&mut self, call: &Call) -> Result<(), Stop> {
        self.require_top_level(call.name)?;
        let Some(reloader) = &self.reloader else {
            return Err(Stop::Error(
                "this program's grammar is compiled in; `aleg shell -g FILE` can reload one".into(),
            ));
        };
        let mut reload = Reload { subsumption: self.subsumption, ..self.reload.clone() };
        if !call.args.is_empty() && call.name.ends_with("compile_gram") {
            reload.files = call.constants(0)?.iter().map(|name| PathBuf::from(&**name)).collect();
        }
        let grammar = reloader(&reload).ok_or_else(|| Stop::Error("the grammar is left as it was".into()))?;
        let (old, new) = (&self.grammar.tables().signature, &grammar.tables().signature);
        // What the user hid or unhid stays so.
        let (declared, mut style) = (Style::new(&self.grammar).hidden_features, Style::new(&grammar));
        let was_unhidden = |feature| declared.contains(&feature) && !self.style.hidden_features.contains(&feature);
        style.hidden_features.retain(|&feature| !old.feature_named(&new[feature].name).is_some_and(was_unhidden));
        let hidden = self.style.hidden_features.iter().filter(|feature| !declared.contains(feature));
        style.hidden_features.extend(hidden.filter_map(|&feature| new.feature_named(&old[feature].name)));
        style.hidden_types.extend(self.style.hidden_types.iter().filter_map(|&ty| new.type_named(&old[ty].name)));
        (style.residue, style.most_bytes) = (self.style.residue, self.style.most_bytes);
        if reload.files != self.reload.files {
            self.controls.breakpoints.clear();
        }
        self.subsumption |= grammar.tables().settings.subsumption;
        (self.style, self.reload, self.chart) = (style, reload, None);
        self.database = SharedDatabase::default();
        self.amend(grammar);
        Ok(())
    }

    pub(super) fn compile_gram(&mut self, call: &Call) -> Flow {
        self.reload_files(call)?;
        // Backtracking must not take an earlier command back to a grammar that has gone.
        if self.proceed(call)? { Ok(true) } else { Err(Stop::Failed) }
    }
}
