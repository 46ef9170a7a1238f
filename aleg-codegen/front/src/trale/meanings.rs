//! The facts that say where a sign has its MRS, and the directives that ask to see it.
//!
//! The facts stay Prolog clauses too. After it none of those directives is left.

use crate::ale::declarations::Declarations;
use crate::common::CompileUnit;
use ale_api::interface::{ConstraintLayout, MeaningPaths, TopHandle, TraleInterface};
use ale_api::{Description, Grammar};
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::TypeId;
use ale_syntax::{Code, Diagnostic, SourceTerm, nearest};

/// What the facts and directives say, for a grammar that has its logic.
pub(crate) fn read(unit: &mut CompileUnit, declarations: &Declarations, grammar: &Grammar) -> TraleInterface {
    let nesting = unit.options.limits.nesting;
    let meaning = MeaningFacts { declarations, grammar, nesting, diagnostics: &mut unit.diagnostics }.paths();
    let mut interface = TraleInterface { flags: unit.directives.flags.clone(), ..TraleInterface::default() };
    if meaning.is_none() {
        return interface;
    }
    let is_own = |name: &str| declarations.prolog.iter().any(|clause| clause.head.is_atom(name));
    let (mut prints, mut draws) = (false, false);
    unit.directives.goals.retain(|goal| {
        let Some(name) = goal.constant().filter(|name| !is_own(name)) else { return true };
        let switch = match name.strip_prefix("no").unwrap_or(&name) {
            "mrs" => &mut prints,
            "display_mrs" => &mut draws,
            "scope_mrs" => &mut interface.shows_scopes,
            _ => return true,
        };
        *switch = !name.starts_with("no");
        false
    });
    TraleInterface { meaning, shows_mrs: prints || draws, ..interface }
}

struct MeaningFacts<'a> {
    declarations: &'a Declarations,
    grammar: &'a Grammar,
    nesting: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> MeaningFacts<'a> {
    fn signature(&self) -> &'a Signature {
        &self.grammar.tables().signature
    }

    /// The argument of the first fact with this name.
    fn fact(&self, name: &str) -> Option<&'a SourceTerm> {
        self.declarations.written.iter().find_map(|clause| clause.args(name)).map(|[argument]| argument)
    }

    fn warn<T>(&mut self, term: &SourceTerm, message: String, near: Option<&str>) -> Option<T> {
        let mut warning = Diagnostic::new(Code::IdleMeaningFact, term.span, message);
        warning.help.extend(near.map(|near| format!("did you mean `{near}`?")));
        self.diagnostics.push(warning);
        None
    }

    fn feature(&mut self, term: &SourceTerm) -> Option<FeatureId> {
        let (name, signature) = (term.constant().unwrap_or_else(|| "_".into()), self.signature());
        signature.feature_named(&name).or_else(|| {
            let near = nearest(&name, signature.features[1..].iter().map(|info| &*info.name));
            self.warn(term, format!("`{name}` is not a feature, so this part of the MRS is missing"), near)
        })
    }

    fn path(&mut self, fact: &str) -> Option<Vec<FeatureId>> {
        let term = self.fact(fact)?;
        let features = term.items().or_else(|| self.warn(term, format!("`{fact}` needs a list of features"), None))?;
        features.iter().map(|feature| self.feature(feature)).collect()
    }

    /// The feature that a fact names, or without that fact the usual one.
    fn side(&mut self, fact: &str, usual: &str) -> Option<Vec<FeatureId>> {
        let feature = match (self.fact(fact), self.signature().feature_named(usual)) {
            (Some(term), _) => self.feature(term),
            (None, Some(usual)) => Some(usual),
            (None, None) => {
                self.warn(self.fact("hcons_path")?, format!("the constraints also need a fact `{fact}/1`"), None)
            }
        };
        feature.map(|feature| vec![feature])
    }

    fn constraints(&mut self) -> Option<ConstraintLayout> {
        let list = self.path("hcons_path")?;
        Some(ConstraintLayout {
            list,
            left: self.side("sc_arg_feat", "harg")?,
            right: self.side("outscoped_feat", "larg")?,
        })
    }

    fn top(&mut self) -> Option<TopHandle> {
        match self.fact("gtop_path")? {
            term if term.is_atom("none") => None,
            term if !term.is_atom("implicit") => self.path("gtop_path").map(TopHandle::At),
            _ if self.fact("ltop_path").is_some() => self.path("ltop_path").map(TopHandle::Above),
            term => self.warn(term, "an implicit top needs a fact `ltop_path/1`".into(), None),
        }
    }

    /// The items of the list in a fact, or its one argument.
    fn listed(&self, fact: &str) -> &'a [SourceTerm] {
        self.fact(fact).map_or(&[], |term| term.items().unwrap_or(std::slice::from_ref(term)))
    }

    /// Grammars share one list of quantifiers, so a name that is no type here is no mistake.
    fn quantifiers(&self) -> Vec<TypeId> {
        self.listed("quantifiers").iter().filter_map(|name| self.signature().type_named(&name.constant()?)).collect()
    }

    fn scopable(&mut self) -> Option<SourceTerm> {
        let descriptions = self.listed("scopable_description").iter().filter_map(|term| {
            match Description::of_term(self.grammar, term, self.nesting) {
                Ok(_) => Some(term.clone()),
                Err(error) => self.warn(term, format!("this description selects no parse for scoping: {error}"), None),
            }
        });
        descriptions.reduce(|earlier, later| {
            let span = later.span;
            SourceTerm::compound(";", vec![earlier, later], span)
        })
    }

    fn paths(mut self) -> Option<MeaningPaths> {
        Some(MeaningPaths {
            relations: self.path("liszt_path")?,
            top: self.top().unwrap_or(TopHandle::Fresh),
            index: self.path("ind_path"),
            constraints: self.constraints(),
            quantifiers: self.quantifiers(),
            scopable: self.scopable(),
        })
    }
}
