//! Random goals over every built-in and library predicate end in answers or an error, as queries and as hooks.

use super::{PRELUDE, output};
use ale_eval::prolog::{BUILTINS, public_predicates};
use ale_runtime::Limits;
use aleg_codegen::Builder;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// The variable that asks for a longer run, by its number of rounds.
const ROUNDS: &str = "ALEG_FUZZ_ROUNDS";

const LEAVES: &str = r#"X Y Z _ S Cycle Loop a '' [] ! true fail box bot content empty user_output unknown double_quotes
    inf 0 1 2 -1 7 1022 1023 1114112 9223372036854775807 -9223372036854775807 1.5 -0.0 1.0e308 "ab" "0'" "f(X" '~w~a' '~*c'
    '$lifted' '$private' '$VAR'(1) '$private'(2,v) '$lifted'(2,v) [a,b] [1,2,3] [a-1,b-2] [X|Y] [[a],[b]] [quoted(true)]
    [max_depth(1),ignore_ops(true)] node(a,1,1,empty,empty) node(X,Y,Z,Cycle,Cycle) atom(X) codes(Y) a_(X) count small"#;

fn applied(name: &str, args: &[String]) -> String {
    let name = format!("'{}'", name.replace('\\', "\\\\"));
    if args.is_empty() { name } else { format!("{name}({})", args.join(", ")) }
}

fn literals(argument: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    let private = BUILTINS.iter().map(|builtin| (builtin.name, builtin.arity)).filter(|it| it.0.starts_with('$'));
    let predicates: Vec<_> = public_predicates().chain(private).chain([("$catch", 2), ("$dispatch", 2)]).collect();
    const MOST_ARGUMENTS: usize = 8;
    (select(predicates), prop::collection::vec(argument, MOST_ARGUMENTS))
        .prop_map(|((name, arity), args)| applied(name, &args[..arity]))
}

fn goals() -> impl Strategy<Value = String> {
    let leaves = select(LEAVES.split_whitespace().collect::<Vec<_>>()).prop_map(String::from).boxed();
    let pairs =
        (select(&["f", "-", "+", "**", "/", ":", "^", ":-", "=", ".", ",", ";"][..]), [leaves.clone(), leaves.clone()])
            .prop_map(|(name, args)| applied(name, &args));
    let variables = select(&["X", "Y", "Z"][..]).prop_map(String::from);
    let terms = prop_oneof![5 => leaves.clone(), 2 => variables, 1 => pairs, 1 => literals(leaves)];
    let literal = literals(terms.boxed()).boxed();
    let forms = ["@", "catch(@, _, true)", "catch(@, _, true), #", "@ ; #", "findall(X, @, Y)", "Z = @, Z", "\\+ @, #"];
    let more = ["assertz((p(X) :- @)), p(Y), #", "with_output_to(atom(Z), @)", "bagof(X, (@ ; Y), Z)", "@ *-> # ; Y"];
    (select([&forms[..], &more].concat()), literal.clone(), literal).prop_map(|(form, first, second)| {
        let fill = |part: &str| part.replace('#', &second);
        form.split('@').map(fill).collect::<Vec<_>>().join(&first)
    })
}

#[test]
fn no_goal_panics_or_hangs() {
    let mut limits = Limits::default();
    (limits.inferences, limits.memory, limits.results) = (20_000, 2 << 20, 20);
    let cases = std::env::var(ROUNDS).map_or(40, |rounds| rounds.parse().unwrap());
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 0, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let builder = |text: &str| Builder::new().source("test.pl", &format!("{PRELUDE}{text}")).limits(limits);
    let outcome = runner.run(&prop::collection::vec(goals(), 10), |goals| {
        let hooks: Vec<_> =
            goals.iter().map(|goal| format!("prolog((Cycle = f(Cycle), Loop = [a|Loop], ({goal})))")).collect();
        let clauses: String = hooks.iter().map(|hook| format!("t((S, box)) if {hook}.\n")).collect();
        // A goal can be refused as ill-formed, and then so is the grammar.
        let grammar = builder(&clauses).load().or_else(|_| builder("").load()).unwrap();
        let mut session = grammar.session();
        _ = output(&mut session, "t(_)");
        for hook in hooks {
            _ = output(&mut session, &format!("S = box, {hook}"));
        }
        prop_assert_eq!(output(&mut session, "prolog((member(X, [a,b]), write(X)))").unwrap(), "ab");
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
