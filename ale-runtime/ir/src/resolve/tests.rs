use super::*;
use crate::program::{DescKind, GoalKind, Meaning, Part, Pattern};
use ale_core::signature::Hierarchy;
use ale_syntax::{Operators, read_term, write_term};

struct OnlyWrite;

impl Builtins for OnlyWrite {
    fn find(&self, name: &str, _arity: usize) -> Option<u32> {
        ["write", "$undefined", "$call_asserted"].iter().position(|own| *own == name).map(|index| index as u32)
    }
}

const NESTING: usize = 20;
/// The label of `p/1`, and of the predicate whose clause has been begun.
const P: Label = Label(0);

fn term(text: &str, dialect: Dialect) -> SourceTerm {
    read_term(text, &Operators::new(dialect), 100).unwrap()
}

/// Runs `test` in a clause of `p/1`, in a grammar with these macros and no types but `bot` and the atoms.
fn resolving(dialect: Dialect, macros: &[&str], test: impl FnOnce(&mut Resolver, &dyn Fn(&str) -> SourceTerm)) {
    let mut symbols = Symbols::default();
    symbols.declare("p".into(), Meaning { space: Space::Relation, arity: 1, index: P.0, result: 0 });
    let mut definitions = Vec::new();
    for (index, text) in (0..).zip(macros) {
        let definition = term(text, dialect);
        let Some((operator, [head, body])) = definition.functor() else { panic!("{text}") };
        let (name, args) = head.functor().unwrap();
        symbols.declare(name.into(), Meaning { space: Space::Macro, arity: args.len(), index, result: 0 });
        definitions.push(Macro { head: head.clone(), body: body.clone(), shares_parameters: operator == ":=" });
    }
    let context = Context {
        signature: &Signature::new(Hierarchy::default(), Vec::new()),
        atoms: &Atoms::default(),
        symbols: &symbols,
        macros: &definitions,
        builtins: &OnlyWrite,
        dialect,
        nesting: NESTING,
    };
    let mut resolver = Resolver::new(context, P, Vec::new());
    resolver.declare("p".into(), 1, Origin::Relation);
    resolver.begin(P);
    test(&mut resolver, &|text| term(text, dialect));
}

fn codes(resolver: &Resolver) -> Vec<Code> {
    resolver.diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

/// The numbers of a description's variables, from left to right.
fn numbers(desc: &Desc) -> Vec<u32> {
    Part::Desc(desc).variables().iter().map(|var| var.0).collect()
}

#[test]
fn a_name_is_one_variable_and_each_underscore_another() {
    resolving(Dialect::Ale, &[], |resolver, term| {
        let head = resolver.desc(&term("X, _, (a_ Y), _, X"));
        assert_eq!(numbers(&head), [0, 1, 2, 3, 0]);
        resolver.desc(&SourceTerm::hidden_var("Made", Span::default()));
        resolver.finish(vec![head], Goal::succeed(), Span::default());
        let variables = &resolver.predicates[0].clauses[0].variables;
        let described: Vec<_> = variables.iter().map(|variable| (&*variable.name, variable.in_term)).collect();
        assert_eq!(described, [("X", false), ("", false), ("Y", true), ("", false), ("", false)]);
    });
}

#[test]
fn a_macro_has_variables_of_its_own_at_each_call() {
    resolving(Dialect::Ale, &["m(A) macro (A, X)"], |resolver, term| {
        assert_eq!(numbers(&resolver.desc(&term("X, @m(X), @m(X)"))), [0, 0, 1, 0, 2]);
    });
}

#[test]
fn every_matching_macro_counts_in_ale_and_the_first_in_trale() {
    for (dialect, is_choice) in [(Dialect::Ale, true), (Dialect::Trale, false)] {
        resolving(dialect, &["m macro bot", "m macro a_ x"], |resolver, term| {
            let DescKind::Macro(_, body) = resolver.desc(&term("@m")).kind else { panic!("no macro") };
            assert_eq!(matches!(body.kind, DescKind::Or(_)), is_choice);
        });
    }
}

#[test]
fn resolving_goes_on_after_a_mistake_and_names_the_calls_that_led_to_it() {
    resolving(Dialect::Ale, &["outer macro @inner", "inner macro bto"], |resolver, term| {
        resolver.desc(&term("@outer, f:bot, @absent"));
        assert_eq!(codes(resolver), [Code::UndefinedType, Code::UndefinedFeature, Code::UndefinedMacro]);
        assert_eq!(resolver.diagnostics[0].help, ["did you mean `bot`?"]);
        assert_eq!(resolver.diagnostics[0].secondary.len(), 2);
    });
}

#[test]
fn expansion_ends() {
    resolving(Dialect::Ale, &["m macro (bot, @m)"], |resolver, term| {
        resolver.desc(&term("@m"));
        assert_eq!(codes(resolver), [Code::RecursiveMacro]);
    });
    resolving(Dialect::Ale, &["m(f(X)) macro @m(f(f(X)))"], |resolver, term| {
        resolver.desc(&term("@m(f(bot))"));
        assert_eq!(codes(resolver), [Code::TooLarge]);
    });
}

#[test]
fn goals_are_looked_up_in_their_own_space() {
    resolving(Dialect::Ale, &[], |resolver, term| {
        assert!(matches!(resolver.goal(&term("p(bot)")).kind, GoalKind::Call(P, _)));
        let GoalKind::Builtin(0, args) = resolver.goal(&term("prolog(write(1))")).kind else { panic!("no built-in") };
        assert!(matches!(args[0].kind, DescKind::Term(Pattern::Int(1))));
        resolver.goal(&term("write(bot), prolog(p(1))"));
        let undefined: Vec<_> = resolver.undefined.iter().map(|call| (call.space, &*call.name)).collect();
        assert_eq!(undefined, [(Space::Relation, "write"), (Space::Prolog, "p")]);
    });
}

#[test]
fn when_becomes_a_predicate_of_the_variables_that_it_does_not_quantify() {
    resolving(Dialect::Trale, &[], |resolver, term| {
        let body = resolver.goal(&term("when(Y^(X = (a_ Y)), p(Y))"));
        resolver.finish(Vec::new(), body, Span::default());
        let waiting = &resolver.predicates[1];
        assert_eq!((waiting.origin, waiting.arity, resolver.suspends), (Origin::Suspension, 1, true));
        assert!(matches!(waiting.clauses[0].body.kind, GoalKind::Observe(..)));
    });
}

#[test]
fn only_trale_entries_have_a_goal_or_a_phonology() {
    let read = |text: &str, dialect| {
        let entry = LexicalEntry::read(&term(text, Dialect::Trale), dialect).map_err(|mistake| mistake.code)?;
        Ok((write_term(&entry.desc, &Operators::default(), false), entry.goal.is_some()))
    };
    assert_eq!(read("w ~~> d goal p", Dialect::Trale), Ok(("d,phon:[a_(w)]".into(), true)));
    assert_eq!(read("w ---> d goal p", Dialect::Ale), Ok(("goal(d,p)".into(), false)));
    assert_eq!(read("w ~~> d", Dialect::Ale), Err(Code::IllFormedDeclaration));
}
