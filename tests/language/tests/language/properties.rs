//! Laws of unification and of the machine, over seeded random grammars and inputs.

use ale_runtime::__private::{Cells, Ref};
use ale_runtime::{Node, Session, Structure};
use aleg_language_tests::{both, mgsat, query, random_grammars, show};
use std::collections::HashSet;

fn unify(session: &mut Session, a: &Structure, b: &Structure) -> Option<Structure> {
    let mut results: Vec<_> = session.unify(a, b).unwrap().map(Result::unwrap).collect();
    assert!(results.len() <= 1);
    results.pop()
}

/// Calls `check` on triples of structures of the grammars that have no disjunctive constraint.
fn for_triples(mut check: impl FnMut(&mut Session, [&Structure; 3])) {
    for (grammar, mut random) in random_grammars().step_by(2) {
        let mut session = grammar.session();
        let satisfier = |_| session.mgsat(&random.plain_description()).unwrap().next().map(Result::unwrap);
        let structures: Vec<_> = (0..300).filter_map(satisfier).collect();
        structures.windows(3).for_each(|three| check(&mut session, [&three[0], &three[1], &three[2]]));
    }
}

#[test]
fn unification_is_commutative_and_idempotent() {
    let mut outcomes = [0, 0];
    for_triples(|session, [a, b, _]| {
        let joined = unify(session, a, b);
        assert_eq!(joined.as_ref().map(show), unify(session, b, a).as_ref().map(show));
        assert_eq!(unify(session, a, a).as_ref().map(show), Some(show(a)));
        outcomes[usize::from(joined.is_some())] += 1;
    });
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn unification_is_associative() {
    for_triples(|session, [a, b, c]| {
        let left = unify(session, a, b).and_then(|ab| unify(session, &ab, c));
        let right = unify(session, b, c).and_then(|bc| unify(session, a, &bc));
        assert_eq!(left.as_ref().map(show), right.as_ref().map(show));
    });
}

#[test]
fn unification_is_the_least_upper_bound() {
    for_triples(|session, [a, b, c]| {
        let joined = unify(session, a, b);
        assert_eq!(a.subsumes(b), joined.as_ref().map(show) == Some(show(b)), "{} {}", show(a), show(b));
        assert!(joined.iter().all(|joined| a.subsumes(joined) && b.subsumes(joined)));
        for bound in [Some(c.clone()), unify(session, a, c).and_then(|ac| unify(session, &ac, b))].into_iter().flatten()
        {
            assert_eq!(a.subsumes(&bound) && b.subsumes(&bound), joined.iter().any(|joined| joined.subsumes(&bound)));
        }
    });
}

#[test]
fn unification_is_totally_well_typed() {
    fn check(node: Node, seen: &mut HashSet<Ref>) {
        let signature = &node.structure().grammar().tables().signature;
        assert_eq!(node.structure().get(node.address()).width(), signature[node.ty()].width);
        if !seen.insert(node.address()) {
            return;
        }
        for &(feature, restriction) in &signature[node.ty()].features {
            let value = node.slot(signature[feature].slot);
            assert!(signature.subsumes(restriction, value.ty()), "{}", show(node.structure()));
            check(value, seen);
        }
    }
    for_triples(|session, [a, b, _]| {
        unify(session, a, b).iter().for_each(|joined| check(joined.root(), &mut HashSet::new()))
    });
}

#[test]
fn backtracking_restores_the_store() {
    for (grammar, mut random) in random_grammars() {
        let mut session = grammar.session();
        for _ in 0..100 {
            let Some(start) = session.mgsat(&random.description()).unwrap().next().map(Result::unwrap) else {
                continue;
            };
            let machine = session.machine();
            machine.reset();
            let label = grammar.description(&random.description()).unwrap().install(machine).unwrap();
            let root = machine.load(start.image());
            let cells = |machine: &ale_runtime::__private::Machine| {
                (0..machine.top().index()).map(|at| machine.get(Ref::at(at))).collect::<Vec<_>>()
            };
            let before = cells(machine);
            machine
                .solve(label, &[root], |machine| ale_runtime::Structure::take(machine, &[root]).map(|_| true))
                .unwrap();
            assert_eq!(cells(machine), before);
        }
    }
}

#[test]
fn generated_code_and_the_evaluator_agree() {
    let (mut answers, mut phrases) = (0, 0);
    for (grammar, mut random) in random_grammars() {
        for _ in 0..150 {
            answers += query(grammar, &random.query()).len() + mgsat(grammar, &random.description()).len();
        }
        for words in (0..25).map(|_| random.sentence()) {
            let edges = both(grammar, &words.join(" "), |session| {
                let mut chart = session.parse(&words).unwrap();
                let edges: Vec<_> = chart.edges().collect();
                edges
                    .into_iter()
                    .take(300)
                    .map(|id| (chart.edge(id).daughters, show(&chart.structure(id).unwrap())))
                    .collect::<Vec<_>>()
            });
            phrases += edges.iter().filter(|edge| !edge.0.is_empty()).count();
        }
    }
    assert!(answers > 1000 && phrases > 100, "{answers} answers, {phrases} phrases");
}
