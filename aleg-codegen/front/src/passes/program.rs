//! Resolving the declarations into one program.

use super::declarations::{Constraint, Declarations, Definition};
use super::{Unit, generator, lexical_rules, reach, rules, trale};
use crate::passes::Mode;
use crate::signature::CheckedSignature;
use ale_api::Grammar;
use ale_core::data::Opaque;
use ale_core::signature::Signature;
use ale_core::store::{Atoms, Label, TypeId};
use ale_core::tables::{Settings, Tables};
use ale_eval::prolog::StandardBuiltins;
use ale_ir::program::{DescKind, Goal, Meaning, Origin, Predicate, Program, Space, Symbols, TermRestriction};
use ale_ir::resolve::{Context, Resolver};
use ale_syntax::{Code, Diagnostic, Dialect, Name, Operators, Reader, Severity, Span, Term, TermKind, nearest};
use std::sync::{Arc, LazyLock};

/// The Prolog library, with no places: it is not among a grammar's sources.
static LIBRARY: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    fn forget_places(term: &mut Term) {
        term.span = Span::default();
        match &mut term.kind {
            TermKind::Compound(_, args) => args.iter_mut().for_each(forget_places),
            TermKind::List(items, tail) => items.iter_mut().chain(tail.as_deref_mut()).for_each(forget_places),
            _ => {}
        }
    }
    let text = concat!(include_str!("library.pl"), include_str!("morphs.pl"));
    let (mut reader, operators) = (Reader::new(text, 0, 100), Operators::default());
    let definition = |clause: Result<Term, Diagnostic>| {
        let mut clause = clause?;
        forget_places(&mut clause);
        Definition::of_prolog(&clause)
    };
    std::iter::from_fn(|| reader.next_clause(&operators))
        .map(definition)
        .collect::<Result<_, _>>()
        .expect("the library is valid")
});

/// Built-ins that change the clauses of the predicate in their first argument.
const CLAUSE_CHANGERS: &[&str] = &["assert", "asserta", "assertz", "retract", "retractall"];
/// Built-ins that keep other state.
const STATE_KEEPERS: &[&str] = &["abolish", "gensym", "nb_setval"];

pub(super) fn is_dynamic(unit: &Unit, name: &str, arity: usize) -> bool {
    !unit.directives.dynamic.is_empty() && unit.directives.dynamic.contains(&(name.into(), arity))
}

/// Makes each predicate that is asserted or retracted dynamic, and tells whether one input can affect the next.
fn find_state(unit: &mut Unit, declarations: &Declarations) -> bool {
    let bodies = declarations.prolog.iter().map(|definition| &definition.body);
    let others = declarations.written.iter().filter(|clause| super::declarations::is_declaration(clause));
    let directives = unit.directives.goals().to_vec();
    let mut stateful = false;
    for (term, at_run_time) in
        bodies.chain(others).map(|term| (term, true)).chain(directives.iter().map(|term| (term, false)))
    {
        for (name, args) in term.subterms().filter_map(Term::functor).filter(|(_, args)| !args.is_empty()) {
            stateful |= at_run_time && (CLAUSE_CHANGERS.contains(&name) || STATE_KEEPERS.contains(&name));
            let changed = CLAUSE_CHANGERS.contains(&name).then(|| args[0].split_optional(":-").0.functor()).flatten();
            unit.directives.dynamic.extend(changed.map(|(name, args)| (Name::from(name), args.len())));
        }
    }
    stateful
}

/// The predicates that have names, as they are declared.
#[derive(Default)]
struct Named {
    symbols: Symbols,
    predicates: Vec<Predicate>,
}

impl Named {
    fn add(&mut self, name: &str, arity: usize, origin: Origin) -> Label {
        self.predicates.push(Predicate { name: name.into(), arity, origin, clauses: Vec::new() });
        Label(self.predicates.len() as u32 - 1)
    }

    /// The predicate that a clause belongs to.
    fn declare(&mut self, space: Space, origin: Origin, definition: &Definition) -> Label {
        let (name, arity) = (definition.literal().0, definition.literal().1.len());
        self.symbols.predicate(space, name, arity).unwrap_or_else(|| {
            let label = self.add(name, arity + usize::from(space == Space::Function), origin);
            self.symbols.declare(name.into(), Meaning { space, arity, index: label.0, result: arity });
            label
        })
    }

    fn new(unit: &Unit, declarations: &Declarations) -> Self {
        let mut named = Self::default();
        (0..Label::FIRST_PREDICATE.0).for_each(|_| _ = named.add("lexicon", 0, Origin::Runtime));
        for (name, label) in [("$catch", Label::CATCH), ("$dispatch", Label::DISPATCH)] {
            named.symbols.declare(name.into(), Meaning { space: Space::Library, arity: 2, index: label.0, result: 0 });
        }
        for (index, definition) in (0..).zip(&declarations.macros) {
            let (name, args) = definition.head.functor().unwrap_or_default();
            let name = definition.head.constant().unwrap_or_else(|| name.into());
            named.symbols.declare(name, Meaning { space: Space::Macro, arity: args.len(), index, result: 0 });
        }
        declarations.relations.iter().for_each(|clause| _ = named.declare(Space::Relation, Origin::Relation, clause));
        declarations.functions.iter().for_each(|clause| _ = named.declare(Space::Function, Origin::Function, clause));
        let is_static = |clause: &&Definition| !is_dynamic(unit, clause.literal().0, clause.literal().1.len());
        declarations
            .prolog
            .iter()
            .filter(is_static)
            .for_each(|clause| _ = named.declare(Space::Prolog, Origin::Prolog, clause));
        for clause in LIBRARY.iter() {
            let (label, (name, args)) = (named.declare(Space::Library, Origin::Library, clause), clause.literal());
            if is_static(&clause) && named.symbols.predicate(Space::Prolog, name, args.len()).is_none() {
                named.symbols.declare(
                    name.into(),
                    Meaning { space: Space::Prolog, arity: args.len(), index: label.0, result: 0 },
                );
            }
        }
        named
    }
}

/// Resolves the clauses of the predicates named in `space`.
fn define(resolver: &mut Resolver, space: Space, definitions: &[Definition]) {
    for definition in definitions {
        let (name, args) = definition.literal();
        let Some(label) = resolver.context.symbols.predicate(space, name, args.len()) else { continue };
        resolver.begin(label);
        let is_prolog = matches!(space, Space::Prolog | Space::Library);
        let mut head: Vec<_> =
            args.iter().map(|arg| if is_prolog { resolver.term(arg) } else { resolver.desc(arg) }).collect();
        let body = match space {
            Space::Relation => resolver.goal(&definition.body),
            Space::Function => {
                head.push(resolver.desc(&definition.body));
                Goal::succeed()
            }
            _ => resolver.hook(&definition.body),
        };
        resolver.finish(head, body, definition.span);
    }
}

/// The type that a constraint is on, if it may have one.
fn constrained_type(signature: &Signature, constraint: &Constraint) -> Result<TypeId, Diagnostic> {
    let span = constraint.ty.span;
    let Some(name) = constraint.ty.constant().filter(|name| &**name != "bot") else {
        return Err(Diagnostic::new(
            Code::ForbiddenConstraint,
            span,
            "only a declared type other than `bot` can have a constraint",
        ));
    };
    signature.type_named(&name).ok_or_else(|| {
        let message = format!("the constraint on `{name}` never applies, as no such type is declared");
        let mut warning = Diagnostic::new(Code::UndeclaredConstrainedType, span, message);
        let near = nearest(&name, signature.types.iter().map(|info| &*info.name));
        warning.help.extend(near.map(|near| format!("did you mean `{near}`?")));
        warning
    })
}

/// Makes a predicate of each constraint, and lists them in the order in which they apply to a node.
fn constraints(resolver: &mut Resolver, declared: &[Constraint], on_terms: &[TermRestriction]) -> Vec<(TypeId, Label)> {
    let (signature, dialect) = (resolver.context.signature, resolver.context.dialect);
    let mut typed: Vec<(TypeId, &Constraint)> = Vec::new();
    for constraint in declared {
        match constrained_type(signature, constraint) {
            Ok(ty) => typed.push((ty, constraint)),
            Err(diagnostic) => resolver.diagnostics.push(diagnostic),
        }
    }
    if dialect == Dialect::Ale {
        typed.sort_by_key(|entry| &signature[entry.0].name);
        for pair in typed.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let message = format!("`{}` has more than one constraint", signature[pair[0].0].name);
            let error = Diagnostic::new(Code::RepeatedConstraint, pair[1].1.ty.span, message);
            resolver
                .diagnostics
                .push(error.also(pair[0].1.ty.span, "the other one").help("conjoin them in one declaration"));
        }
    }
    let mut labels = Vec::new();
    let mut begin = |resolver: &mut Resolver, ty: TypeId| {
        labels.push((ty, resolver.declare(signature[ty].name.clone(), 1, Origin::Constraint)));
        resolver.begin(labels[labels.len() - 1].1);
    };
    for restriction in on_terms {
        let span = restriction.term.span;
        begin(resolver, restriction.owner);
        let atom = resolver.desc(&Term::compound("a_", vec![restriction.term.clone()], span));
        resolver.finish(vec![DescKind::Feature(restriction.feature, Box::new(atom)).at(span)], Goal::succeed(), span);
    }
    for (ty, constraint) in typed {
        begin(resolver, ty);
        let desc = resolver.desc(&constraint.desc);
        let goal = constraint.goal.as_ref().map_or_else(Goal::succeed, |goal| resolver.goal(goal));
        resolver.finish(vec![desc], goal, constraint.span);
    }
    labels
}

/// The grammar with all its logic, but no lexicon or empty categories yet.
pub(super) fn build(unit: &mut Unit, declarations: &Declarations, signature: CheckedSignature) -> Grammar {
    let CheckedSignature { hierarchy, term_restrictions } = signature;
    let (dialect, options) = (unit.loaded.dialect, unit.options);
    let stateful = find_state(unit, declarations);
    let Named { mut symbols, predicates } = Named::new(unit, declarations);
    if dialect == Dialect::Trale {
        trale::functions::declare(&declarations.trale.funs, &hierarchy, &mut symbols, &mut unit.diagnostics);
    }
    let (unconstrained, atoms) = (Signature::new(hierarchy.clone(), Vec::new()), Atoms::default());
    let (macros, nesting) = (&declarations.macros, options.limits.nesting);
    let context = Context {
        signature: &unconstrained,
        atoms: &atoms,
        symbols: &symbols,
        macros,
        builtins: &StandardBuiltins,
        dialect,
        nesting,
    };

    let mut resolver = Resolver::new(Context { nesting: 100, ..context }, Label(0), predicates);
    resolver.prolog_space = Space::Library;
    define(&mut resolver, Space::Library, &LIBRARY);
    (resolver.prolog_space, resolver.context) = (Space::Prolog, context);
    define(&mut resolver, Space::Prolog, &declarations.prolog);
    define(&mut resolver, Space::Relation, &declarations.relations);
    define(&mut resolver, Space::Function, &declarations.functions);
    let mut constraints = constraints(&mut resolver, &declarations.constraints, &term_restrictions);
    constraints.extend(trale::principles::define(&mut resolver, &declarations.trale.principles));
    if dialect == Dialect::Trale && unit.directives.covers_subtypes() {
        constraints.extend(trale::covering::define(&mut resolver));
    }
    let operators = &unit.loaded.operators;
    let lexical_rules =
        declarations.lexical_rules.iter().map(|rule| lexical_rules::define(&mut resolver, rule, operators)).collect();
    let parses = options.mode != Some(Mode::Generate);
    let mut rules: Vec<_> = declarations
        .rules
        .iter()
        .filter(|_| parses)
        .map(|rule| rules::define(&mut resolver, rule, operators))
        .collect();
    if !declarations.trale.principles.is_empty()
        && resolver.diagnostics.iter().all(|it| it.code.severity() != Severity::Error)
    {
        trale::preparation::prepare(&mut resolver, &declarations.rules, &mut rules);
    }
    let generator = generator::define(&mut resolver, declarations, unit);

    let Resolver { mut predicates, undefined, suspends, mut diagnostics, .. } = resolver;
    if dialect == Dialect::Trale {
        trale::tables::specialise(&mut predicates);
    }
    let program = Program {
        predicates,
        macros: macros.clone(),
        symbols,
        term_restrictions,
        lexical_rules,
        lex_rule_depth: unit.directives.lex_rule_depth,
        suspends,
        eager_constraints: dialect == Dialect::Ale,
    };
    diagnostics.extend(reach::undefined_predicates(unit, &program, &undefined));
    unit.diagnostics.append(&mut diagnostics);
    let subsumption = options.subsumption || unit.directives.subsumption;
    let (hidden_features, feature_order) =
        trale::display::read(&declarations.trale, &unconstrained, &mut unit.diagnostics);
    Grammar::new(Tables {
        settings: Settings {
            limits: options.limits,
            parses,
            generator,
            subsumption,
            stateful,
            hidden_features,
            feature_order,
        },
        signature: Arc::new(Signature::new(hierarchy, constraints)),
        atoms: Arc::new(atoms),
        rules,
        captions: Opaque::new(program.captions()),
        operators: Opaque::new(operators.clone()),
        program: Opaque::new(program),
        ..Tables::default()
    })
}
