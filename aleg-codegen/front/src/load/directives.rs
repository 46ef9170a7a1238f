//! Carries out the directives that change what is read: loads, operators, modules and flags.

use super::Loader;
use super::files::Request;
use super::modules::is_known_library;
use super::stages::stage_arguments;
use super::unfolding::indicator;
use ale_syntax::{Code, Diagnostic, OperatorKind, SourceTerm, SourceTermKind, write_term};
use std::collections::HashSet;
use std::path::PathBuf;

/// As in ISO Prolog.
const HIGHEST_PRIORITY: i64 = 1200;
/// The commands that a later pass takes from the directives, and that Prolog cannot call.
pub(crate) const SETTINGS: &[&str] = &[
    "ale_flag",
    "chain_length",
    "lex_rule_depth",
    "no_write_feat",
    "no_write_type",
    "nosubtest",
    "subtest",
    "write_feat",
    "write_feats",
    "write_type",
    "write_types",
];

impl Loader<'_> {
    /// Carries out the goals of a directive that change what is read, and keeps its other goals for later.
    pub(super) fn directive(&mut self, whole: &SourceTerm) {
        let mut pending = vec![whole];
        while let Some(goal) = pending.pop() {
            if let Some(body) = self.unfolded(goal) {
                self.directive(&body);
                continue;
            }
            if stage_arguments(goal).is_some() {
                self.note_stage(goal);
            }
            if let Some((files, request)) = load_of(goal) {
                let listed = files.items().unwrap_or(std::slice::from_ref(files));
                for file in listed.iter() {
                    self.load_named(file, request);
                }
                continue;
            }
            match goal.functor() {
                Some((",", [first, second]))
                    if !share_variables(first, second) || self.leads_to(goal, &affects_reading) =>
                {
                    pending.extend([second, first]);
                }
                Some((":", [module, inner])) if module.constant().is_some() => pending.push(inner),
                Some(("op", [priority, kind, names])) => self.declare_operators(priority, kind, names),
                Some(("module", [name, exports] | [name, exports, _])) => self.begin_module(name, exports),
                Some(("set_prolog_flag" | "set_feature", [flag, value]) | ("prolog_flag", [flag, _, value])) => {
                    self.set_flag(flag, value);
                }
                Some(("initialization", [inner, when])) if when.is_atom("now") => pending.push(inner),
                Some(("initialization", [inner] | [inner, _])) => self.initializations.push(inner.clone()),
                Some(("multifile", all @ [_, ..])) => all.iter().for_each(|one| self.modules.declare_multifile(one)),
                Some(
                    ("discontiguous" | "meta_predicate" | "mode" | "public" | "volatile" | "encoding", [_, ..])
                    | ("true" | "[]", []),
                ) => {}
                _ if stage_arguments(goal).is_some() => {}
                Some(("once" | "ignore" | "call", [inner])) if self.leads_to(inner, &is_for_loader) => {
                    pending.push(inner)
                }
                Some(("catch", [inner, _, _])) if self.leads_to(inner, &is_for_loader) => {
                    self.optional_directive(inner)
                }
                Some((";" | "->", [_, _]) | ("if", [_, _, _])) if self.leads_to(goal, &is_for_loader) => {
                    pending.extend(self.branch(goal));
                }
                _ => {
                    self.loaded.whole_directives.insert(goal.span, whole.span);
                    self.loaded.positions.insert(goal.span, self.loaded.clauses.len());
                    self.loaded.directives.push(goal.clone());
                }
            }
        }
    }

    /// A directive under `catch/3`, for which a file that cannot be read is no error.
    fn optional_directive(&mut self, goal: &SourceTerm) {
        let earlier = self.diagnostics.len();
        self.directive(goal);
        for error in self.diagnostics[earlier..].iter_mut().filter(|it| it.code == Code::UnreadableFile) {
            error.code = Code::IgnoredDirective;
        }
    }

    /// The part of a conditional that runs.
    fn branch<'t>(&mut self, goal: &'t SourceTerm) -> Option<&'t SourceTerm> {
        match goal.functor()? {
            ("->", [test, then]) => self.holds(test).then_some(then),
            ("if", [test, then, otherwise]) => Some(if self.holds(test) { then } else { otherwise }),
            (";", [first, second]) => Some(match first.args("->") {
                Some([test, then]) if self.holds(test) => then,
                None if self.leads_to(first.operands(",")[0], &is_for_loader) => first,
                None => match first.args(",") {
                    Some([test, rest]) if self.holds(test) => rest,
                    None if self.holds(first) => return None,
                    _ => second,
                },
                _ => second,
            }),
            _ => None,
        }
    }

    /// A test that calls something unknown asks about the Prolog system, and is false.
    fn holds(&mut self, test: &SourceTerm) -> bool {
        match test.functor() {
            Some(("true" | "otherwise", [])) => true,
            Some(("\\+", [inner])) => !self.holds(inner),
            Some((",", [first, second])) if !share_variables(first, second) => self.holds(first) && self.holds(second),
            Some((";", [first, second])) if first.args::<2>("->").is_none() => self.holds(first) || self.holds(second),
            _ if test.args::<2>(";").is_none() && self.leads_to(test, &is_for_loader) => {
                self.directive(test);
                true
            }
            _ => self.succeeds(test).unwrap_or_else(|mistake| {
                let is_own = |goal| indicator(goal).is_some_and(|it| self.predicates.contains_key(&it));
                if goals_in(test).any(is_own) || mistake.code == Code::LimitReached {
                    self.diagnostics.push(mistake.also(test.span, "so this test counts as false"));
                }
                false
            }),
        }
    }

    fn load_named(&mut self, file: &SourceTerm, request: Request) {
        if let Some(path) = file_name(file) {
            let path = self.folders[file.span.file as usize].join(path);
            return self.load_file(&path, request, file.span);
        }
        match file.functor() {
            Some(("trale_home", [name])) if name.is_atom("tree_extensions") || name.is_atom("tree_extensions.pl") => {
                self.loaded.directives.push(SourceTerm::atom("tree_extensions", file.span));
            }
            // A file of the Prolog or TRALE installation, such as `library(lists)`.
            Some((place, [_])) => {
                if place != "trale_home" && !is_known_library(file) {
                    let name = write_term(file, &self.loaded.operators, true);
                    let message = format!("`{name}` is not available, and is passed over");
                    self.diagnostics.push(Diagnostic::new(Code::IgnoredDirective, file.span, message));
                }
                self.loaded.directives.push(SourceTerm::compound("ensure_loaded", vec![file.clone()], file.span))
            }
            _ => self.diagnostics.push(
                Diagnostic::new(Code::IllFormedDirective, file.span, "expected the name of a file")
                    .help("a name with a capital letter or punctuation goes in quotes: `'Lexicon.pl'`"),
            ),
        }
    }

    pub(super) fn declare_operators(&mut self, priority: &SourceTerm, kind: &SourceTerm, names: &SourceTerm) {
        let mut reject = |term: &SourceTerm, message| {
            self.diagnostics.push(Diagnostic::new(Code::IllFormedDirective, term.span, message));
        };
        let SourceTermKind::Int(priority @ 0..=HIGHEST_PRIORITY) = priority.kind else {
            return reject(priority, "an operator's priority is a number from 0 to 1200");
        };
        let Some(kind) = kind.constant().and_then(|name| OperatorKind::from_name(&name)) else {
            return reject(kind, "an operator's kind is `xfx`, `xfy`, `yfx`, `fx`, `fy`, `xf` or `yf`");
        };
        let names = names.args(":").map_or(names, |[_module, names]| names);
        for name in names.items().unwrap_or(std::slice::from_ref(names)) {
            match name.functor() {
                Some((text, [])) if text != "," => self.loaded.operators.add(priority as u16, kind, text),
                _ => reject(name, "an operator's name is an atom other than the comma"),
            }
        }
    }
}

/// The file or list of files that `goal` loads.
fn load_of(goal: &SourceTerm) -> Option<(&SourceTerm, Request)> {
    match goal.functor() {
        Some(("consult" | "reconsult" | "compile" | "load_files", [files]) | ("load_files", [files, _])) => {
            Some((files, Request::Consult))
        }
        Some(("ensure_loaded", [files])) => Some((files, Request::EnsureLoaded)),
        Some(("include", [files])) => Some((files, Request::Include)),
        Some(("use_module" | "reexport", [files] | [files, _]) | ("update_lex", [files])) => {
            Some((files, Request::Require))
        }
        _ if stage_arguments(goal).is_some() => Some((stage_arguments(goal)?.first()?, Request::Require)),
        _ => matches!(goal.kind, SourceTermKind::List(..)).then_some((goal, Request::Consult)),
    }
}

/// The path that an atom, a string or `folder/name` stands for.
pub(super) fn file_name(term: &SourceTerm) -> Option<PathBuf> {
    let term = term.args("-").map_or(term, |[reconsulted]| reconsulted);
    let part = |part: &SourceTerm| {
        if let SourceTermKind::Text(text) = &part.kind { Some(text.clone()) } else { part.constant() }
    };
    term.operands("/").into_iter().map(|term| part(term).map(|text| PathBuf::from(&*text))).collect()
}

/// The goals inside the control constructs of `body`.
pub(super) fn goals_in(body: &SourceTerm) -> impl Iterator<Item = &SourceTerm> {
    let mut pending = vec![body];
    std::iter::from_fn(move || {
        loop {
            let goal = pending.pop()?;
            match goal.functor() {
                Some(("," | ";" | "->" | "if" | "once" | "ignore", parts)) => pending.extend(parts),
                Some(("catch", [inner, _, _])) => pending.push(inner),
                _ => return Some(goal),
            }
        }
    })
}

fn affects_reading(goal: &SourceTerm) -> bool {
    matches!(goal.functor(), Some(("op", [_, _, _]) | ("set_prolog_flag", [_, _])))
        || load_of(goal).is_some()
        || stage_arguments(goal).is_some()
}

/// Whether a goal only has its effect as a directive of its own.
pub(crate) fn is_for_loader(goal: &SourceTerm) -> bool {
    affects_reading(goal) || goal.functor().is_some_and(|(name, _)| SETTINGS.contains(&name))
}

/// Whether two goals have a variable in common, so that they cannot run apart.
fn share_variables(first: &SourceTerm, second: &SourceTerm) -> bool {
    fn variables(goal: &SourceTerm) -> impl Iterator<Item = &str> {
        goal.subterms().filter_map(|part| match &part.kind {
            SourceTermKind::Var(name) if &**name != "_" => Some(&**name),
            _ => None,
        })
    }
    let earlier: HashSet<&str> = variables(first).collect();
    !earlier.is_empty() && variables(second).any(|name| earlier.contains(name))
}
