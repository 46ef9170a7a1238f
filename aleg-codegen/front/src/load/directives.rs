//! Carries out the directives that change what is read: loads and operators.

use super::Loader;
use super::files::Request;
use ale_syntax::{Code, Diagnostic, OperatorKind, SourceTerm, SourceTermKind};
use std::collections::HashSet;
use std::path::PathBuf;

/// As in ISO Prolog.
const HIGHEST_PRIORITY: i64 = 1200;

impl Loader<'_> {
    /// Runs the loads and `op/3` calls in `goal`, and keeps its other goals for later.
    pub(super) fn directive(&mut self, whole: &SourceTerm) {
        let mut pending = vec![whole];
        while let Some(goal) = pending.pop() {
            if let Some((files, request)) = load_of(goal) {
                let listed = files.items().unwrap_or(std::slice::from_ref(files));
                for file in listed.iter() {
                    self.load_named(file, request);
                }
                continue;
            }
            match goal.functor() {
                Some((",", [first, second])) if !share_variables(first, second) || affects_reading(goal) => {
                    pending.extend([second, first]);
                }
                Some((":", [module, inner])) if module.is_atom("user") => pending.push(inner),
                Some(("op", [priority, kind, names])) => self.declare_operators(priority, kind, names),
                Some(("multifile" | "discontiguous", [_, ..]) | ("true" | "[]", [])) => {}
                Some((";" | "->", [_, _]) | ("if", [_, _, _])) if affects_reading(goal) => pending.extend(branch(goal)),
                _ => {
                    self.loaded.whole_directives.insert(goal.span, whole.span);
                    self.loaded.directives.push(goal.clone());
                }
            }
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
            Some((_, [_])) => {
                self.loaded.directives.push(SourceTerm::compound("ensure_loaded", vec![file.clone()], file.span))
            }
            _ => self.diagnostics.push(
                Diagnostic::new(Code::IllFormedDirective, file.span, "expected the name of a file")
                    .help("a name with a capital letter or punctuation goes in quotes: `'Lexicon.pl'`"),
            ),
        }
    }

    fn declare_operators(&mut self, priority: &SourceTerm, kind: &SourceTerm, names: &SourceTerm) {
        let mut reject = |term: &SourceTerm, message| {
            self.diagnostics.push(Diagnostic::new(Code::IllFormedDirective, term.span, message));
        };
        let SourceTermKind::Int(priority @ 0..=HIGHEST_PRIORITY) = priority.kind else {
            return reject(priority, "an operator's priority is a number from 0 to 1200");
        };
        let Some(kind) = kind.constant().and_then(|name| OperatorKind::from_name(&name)) else {
            return reject(kind, "an operator's kind is `xfx`, `xfy`, `yfx`, `fx`, `fy`, `xf` or `yf`");
        };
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
        Some(
            ("consult" | "reconsult" | "compile" | "include" | "load_files", [files]) | ("load_files", [files, _]),
        ) => Some((files, Request::Consult)),
        Some(("ensure_loaded", [files])) => Some((files, Request::EnsureLoaded)),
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

fn affects_reading(goal: &SourceTerm) -> bool {
    let mut pending = vec![goal];
    while let Some(goal) = pending.pop() {
        match goal.functor() {
            Some(("," | ";" | "->" | "if", parts)) => pending.extend(parts),
            Some(("op", [_, _, _])) => return true,
            _ if load_of(goal).is_some() => return true,
            _ => {}
        }
    }
    false
}

/// The part of a conditional that runs.
fn branch(goal: &SourceTerm) -> Option<&SourceTerm> {
    match goal.functor()? {
        ("->", [test, then]) => holds(test).then_some(then),
        ("if", [test, then, otherwise]) => Some(if holds(test) { then } else { otherwise }),
        (";", [first, second]) => Some(match first.args("->") {
            Some([test, then]) if holds(test) => then,
            None if holds(first.operands(",")[0]) => first,
            _ => second,
        }),
        _ => None,
    }
}

/// Tests ask about the Prolog system, so an unknown one is false.
fn holds(test: &SourceTerm) -> bool {
    match test.functor() {
        Some(("true" | "otherwise", []) | ("op", [_, _, _])) => true,
        Some(("\\+", [inner])) => !holds(inner),
        Some((",", [first, second])) => holds(first) && holds(second),
        Some((";", [first, second])) => holds(first) || holds(second),
        _ => load_of(test).is_some(),
    }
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
