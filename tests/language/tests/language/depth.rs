//! Neither the native stack nor, in a loop, the store grows with the input.

use ale_api::text::Style;
use ale_tools::format::json;
use aleg_language_tests::{both, clauses, show};

fn on_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

fn patient(session: &mut ale_runtime::Session) -> &mut ale_runtime::Session {
    session.limits_mut().time = std::time::Duration::MAX;
    session
}

#[test]
fn a_predicate_recurses_a_million_deep() {
    let goal = "deep((a_ 1000000))";
    assert_eq!(
        on_small_stack(move || both(clauses(), goal, |session| patient(session).query(goal).unwrap().tally())),
        Ok(1)
    );
}

#[test]
fn a_million_elements_are_unified_copied_and_printed() {
    let text = on_small_stack(|| {
        let answer =
            patient(&mut clauses().session()).query("matched((a_ 1000000), Figs)").unwrap().next().unwrap().unwrap();
        let mut text = String::new();
        json::write_structure(&mut text, &answer, None, &Style::new(clauses()));
        text
    });
    assert_eq!(text.matches("\"fig\"").count(), 1_000_000);
}

#[test]
fn a_loop_runs_in_bounded_memory_and_keeps_what_is_live() {
    let goal = "kept((a_ 30000), Box)";
    let answer = both(clauses(), goal, |session| {
        patient(session).limits_mut().memory = 1 << 20;
        show(&session.query(goal).unwrap().next().unwrap().unwrap())
    });
    assert_eq!(answer, "<30000>, box(in:ne_list(hd:fig tl:ne_list(hd:fig tl:e_list)))");
}

#[test]
fn generated_code_names_a_loop_as_the_evaluator_does() {
    let goal = "within(fig, _), fail";
    let message = both(clauses(), goal, |session| {
        session.limits_mut().inferences = 100_000;
        session.query(goal).unwrap().tally().unwrap_err().to_string()
    });
    assert!(
        message.contains("`within/2`") && message.contains("clauses.pl:9): it recurses on argument 2"),
        "{message}"
    );
}
