//! Explaining why nothing satisfies an entry, a rule, a clause or a constraint.

use super::graph::{ClaimKind, TopFunctor};
use super::provenance::{Provenance, Why, type_name};
use super::search::{Conflict, FUEL, Refutation, Role, SHARED_FUEL, SearchBranch};
use ale_api::Grammar;
use ale_core::store::TypeId;
use ale_ir::program::{Clause, Origin, Predicate};
use ale_syntax::{Code, Diagnostic, Span, quote_atom};

/// The fuel that each clause adds to what all of them share, so that constraints without end cannot make checking slow.
const FUEL_PER_CLAUSE: usize = 300;

fn kind_name(grammar: &Grammar, kind: ClaimKind) -> String {
    let tables = grammar.tables();
    match kind {
        ClaimKind::Type(ty) => type_name(&tables.signature, ty).into(),
        ClaimKind::Term(TopFunctor::Named(name, 0)) => quote_atom(tables.atoms.name(name)).into(),
        ClaimKind::Term(TopFunctor::Named(name, arity)) => format!("{}/{arity}", quote_atom(tables.atoms.name(name))),
        ClaimKind::Term(TopFunctor::Int(value)) => value.to_string(),
        ClaimKind::Term(TopFunctor::Pair) => "[_|_]".into(),
    }
}

/// Names the node at which a search failed. `origin` is none for a lexical entry.
fn place(grammar: &Grammar, state: &SearchBranch, node: usize, origin: Option<Origin>) -> String {
    const LONGEST_PATH: usize = 30;
    let find = |passed: bool| {
        let roots: Vec<_> = state.roots.iter().filter(|root| (root.role == Role::Passed) == passed).collect();
        let (index, path) = state.graph.path(&roots.iter().map(|root| root.node).collect::<Vec<_>>(), node)?;
        Some((roots[index].role, path))
    };
    let Some((role, path)) = find(false).or_else(|| find(true)) else { return "one value".into() };
    let arguments = state.roots.iter().filter(|root| matches!(root.role, Role::Argument(_))).count();
    let root = match (role, origin) {
        (Role::Argument(_), None | Some(Origin::Constraint)) => None,
        (Role::Argument(0), Some(Origin::LexicalRule)) => Some("the input".into()),
        (Role::Argument(_), Some(Origin::LexicalRule)) => Some("the output".into()),
        (Role::Argument(index), Some(Origin::Function)) if index + 1 == arguments => Some("the result".into()),
        (Role::Argument(index), _) => Some(format!("argument {}", index + 1)),
        (Role::Daughter(index), _) => Some(format!("daughter {}", index + 1)),
        (Role::Mother, _) => Some("the mother".into()),
        (Role::Passed, _) => Some("a value that it passes on".into()),
    };
    let mut names: Vec<&str> = path.iter().map(|&feature| &*grammar.tables().signature[feature].name).collect();
    if names.len() > LONGEST_PATH {
        names.splice(LONGEST_PATH / 2..names.len() - LONGEST_PATH / 2, ["..."]);
    }
    match (root, names.join(":")) {
        (root, path) if path.is_empty() => root.unwrap_or_else(|| "it".into()),
        (Some(root), path) => format!("`{path}` of {root}"),
        (None, path) => format!("`{path}`"),
    }
}

/// Completes a warning that so far says only what is unsatisfiable and where that is.
fn explain(grammar: &Grammar, mut warning: Diagnostic, failure: Refutation, origin: Option<Origin>) -> Diagnostic {
    let place = |node| place(grammar, &failure.state, node, origin);
    let labels: Vec<(Span, String)> = match &failure.conflict {
        Conflict::Clash(clash) => {
            let names = [0, 1].map(|side| kind_name(grammar, clash.sides[side].kind));
            warning.message += &format!(": {} must be both `{}` and `{}`", place(clash.node), names[0], names[1]);
            let sides = clash.sides.iter().zip(&names);
            sides.flat_map(|(side, name)| side.cause.labels(&grammar.tables().signature, name)).collect()
        }
        &Conflict::Identical(node, span) => {
            warning.message += &format!(": {} must differ from itself", place(node));
            vec![(span, "both sides of this inequation are one node".into())]
        }
    };
    for label in labels {
        if !warning.secondary.contains(&label) {
            warning.secondary.push(label);
        }
    }
    // The last label inside the declaration marks it more exactly than its whole text would.
    let whole = warning.span;
    let is_inside = |span: Span| span.file == whole.file && whole.start <= span.start && span.end <= whole.end;
    if let Some(index) = warning.secondary.iter().rposition(|&(span, _)| is_inside(span)) {
        (warning.span, warning.label) = warning.secondary.remove(index);
    }
    let alternatives = "every alternative of the disjunctions fails; this is the first";
    if failure.has_alternatives { warning.also(Span::default(), alternatives) } else { warning }
}

/// Adds the reason to the warning that the evaluator found no structure for the head of `clause`.
/// `last_failure` is where it gave up.
pub(crate) fn explain_entry(
    grammar: &Grammar,
    clause: &Clause,
    warning: Diagnostic,
    last_failure: Option<Span>,
) -> Diagnostic {
    match (SearchBranch::new(grammar, clause).refute(&mut { FUEL }), last_failure.filter(|span| span.is_known())) {
        (Some(failure), _) => explain(grammar, warning, failure, None),
        (None, Some(span)) => warning.also(span, "this is the last thing that failed"),
        (None, None) => warning.label("a function or a constraint's goal fails"),
    }
}

/// The code and the start of the message for a predicate's unsatisfiable clause.
fn subject(predicate: &Predicate) -> Option<(Code, String)> {
    Some(match predicate.origin {
        Origin::Rule | Origin::LexicalRule => (Code::UnsatisfiableRule, predicate.to_string()),
        Origin::Relation | Origin::Function => (Code::UnsatisfiableClause, format!("this clause of {predicate}")),
        Origin::Constraint => (Code::UnsatisfiableConstraint, predicate.to_string()),
        _ => return None,
    })
}

/// Warnings for the rules, lexical rules, clauses, functions and constraints whose descriptions contradict themselves.
pub(super) fn clauses(grammar: &Grammar) -> Vec<Diagnostic> {
    let tables = grammar.tables();
    let predicates = &grammar.program().predicates;
    let unconstrained = predicates.iter().filter(|it| !matches!(it.origin, Origin::Rule | Origin::Constraint));
    let rules = tables.rules.iter().map(|rule| &predicates[rule.start.index()]);
    let constraints = tables.signature.constraints().iter().map(|&(ty, label)| (&predicates[label.index()], ty));
    let mut warnings = Vec::new();
    let mut shared = SHARED_FUEL;
    for (predicate, ty) in constraints.chain(rules.chain(unconstrained).map(|predicate| (predicate, TypeId::BOT))) {
        let Some((code, subject)) = subject(predicate) else { continue };
        for clause in predicate.clauses.iter().filter(|clause| clause.span.is_known()) {
            let mut state = SearchBranch::new(grammar, clause);
            if let Some(root) = state.roots.first().filter(|_| ty != TypeId::BOT) {
                let name = Span { end: clause.span.start + predicate.name.len() as u32, ..clause.span };
                // A fresh node takes any type.
                _ = state.graph.add_type(root.node, ty, Provenance::default().then(Why::Written(ty), name));
            }
            shared += FUEL_PER_CLAUSE;
            let mut fuel = shared.min(FUEL);
            shared -= fuel;
            let failure = state.refute(&mut fuel);
            shared += fuel;
            let warning = || Diagnostic::new(code, clause.span, format!("{subject} is unsatisfiable"));
            warnings.extend(failure.map(|failure| explain(grammar, warning(), failure, Some(predicate.origin))));
        }
    }
    warnings
}
