//! Modules and libraries. All modules share one set of names, so a name that two of them define is reported.

use super::Loader;
use ale_syntax::{Code, Diagnostic, Name, SourceTerm, Span};
use std::collections::{HashMap, HashSet};

/// Libraries that only define predicates. A call of one that aleg lacks is reported where it stands.
const PLAIN_LIBRARIES: &str = "aggregate apply assoc avl backcomp between charsio codesio debug error file_systems \
    gensym lists ordsets pairs quintus random readutil samsort sets statistics system terms timeout ugraphs";
const DEFAULT_MODULE: &str = "user";

/// Whether `file` is a `library(Name)` whose loading changes nothing.
pub(super) fn is_known_library(file: &SourceTerm) -> bool {
    file.args("library").is_some_and(|[name]| PLAIN_LIBRARIES.split(' ').any(|known| name.is_atom(known)))
}

/// The first clause of a predicate.
struct FirstClause {
    module: Name,
    span: Span,
    is_reported: bool,
}

/// The modules that have been declared, and what they define.
#[derive(Default)]
pub(super) struct Modules {
    /// The module of the file that is being read, unless that is `user`.
    pub current: Option<Name>,
    declared: HashSet<Name>,
    /// The names of the predicates that are meant to have clauses in several places.
    multifile: HashSet<Name>,
    first_clauses: HashMap<(Name, usize), FirstClause>,
}

impl Modules {
    /// Takes the module from the front of a clause or of its head, and gives the module that the clause is for.
    pub fn unqualify(&self, clause: &mut SourceTerm) -> Option<Name> {
        if clause.args::<2>(":-").is_some() || clause.args::<2>("-->").is_some() {
            return clause.parts_mut().next().and_then(|head| self.unqualify(head));
        }
        let is_module = |name: &Name| matches!(&**name, DEFAULT_MODULE | "system") || self.declared.contains(name);
        let Some((module, inner)) =
            clause.args(":").and_then(|[module, inner]| Some((module.constant().filter(is_module)?, inner.clone())))
        else {
            return self.current.clone();
        };
        *clause = inner;
        Some(module)
    }

    pub fn declare_multifile(&mut self, indicators: &SourceTerm) {
        self.multifile.extend(indicators.subterms().filter_map(SourceTerm::constant));
    }

    /// Notes a Prolog clause, and warns once for each predicate that two modules define.
    pub fn define(&mut self, module: Option<Name>, name: &Name, arity: usize, span: Span) -> Option<Diagnostic> {
        let module = module.unwrap_or_else(|| DEFAULT_MODULE.into());
        let first = self.first_clauses.entry((name.clone(), arity));
        let first = first.or_insert_with(|| FirstClause { module: module.clone(), span, is_reported: false });
        if first.module == module || self.multifile.contains(name) || std::mem::replace(&mut first.is_reported, true) {
            return None;
        }
        let message = format!("`{name}/{arity}` is defined in both the modules `{}` and `{module}`", first.module);
        let warning = Diagnostic::new(Code::ModuleClash, span, message).also(first.span, "the other definition");
        Some(warning.help("all modules share their names here, so these make one predicate; rename one of them"))
    }
}

impl Loader<'_> {
    /// Carries out `module(Name, Exports)`.
    pub(super) fn begin_module(&mut self, name: &SourceTerm, exports: &SourceTerm) {
        let (Some(module), Some(exports)) = (name.constant(), exports.items()) else {
            let error = Diagnostic::new(Code::IllFormedDirective, name.span, "expected a name and a list of exports");
            return self.diagnostics.push(error.help("for example: `:- module(helper, [stem/2]).`"));
        };
        self.modules.declared.insert(module.clone());
        self.modules.current = Some(module);
        for [priority, kind, names] in exports.iter().filter_map(|export| export.args("op")) {
            self.declare_operators(priority, kind, names);
        }
    }
}
