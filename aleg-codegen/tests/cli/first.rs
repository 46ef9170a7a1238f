//! `--first N`.

use crate::{GRAMMAR, Project};

#[test]
fn the_first_results_are_those_of_the_whole_list() {
    let project = Project::new(&format!("{GRAMMAR} dog ---> noun, num:one."));
    let calls: [&[&str]; 4] = [
        &["parse", "dog dog dog dog"],
        &["parse", "--root", "noun ; num:one", "dog dog dog dog"],
        &["query", "append(X, Y, [one, many, one])"],
        &["mgsat", "noun ; verb ; clause"],
    ];
    for call in calls {
        let results = |more: &[&str]| project.run(&[call, &["-f", "json"], more].concat()).json()[0]["results"].clone();
        let all = results(&[]);
        assert_eq!(results(&["--first", "2"]).as_array().unwrap()[..], all.as_array().unwrap()[..2], "{call:?}");
        assert_eq!(results(&["--first", "1000"]), all);
        assert_eq!(project.run(&[call, &["-f", "count", "--first", "2"]].concat()).out, "2\n");
    }
}

#[test]
fn later_results_are_not_looked_for() {
    let project = Project::new(&format!("{GRAMMAR} late(one) if true. late(many) if prolog(throw(too_far))."));
    for format in ["text", "count", "json"] {
        for goal in ["late(X)", "append(X, Y, Z)"] {
            let ended = project.run(&["query", "--first", "1", "-f", format, goal]);
            assert_eq!((ended.status, &*ended.errors), (0, ""), "{goal}");
        }
    }
    let endless =
        Project::new("bot sub [a]. semantics any. any(_, _) if true. w ---> a. more rule a ===> cat> a, cat> a.");
    let ended = endless.run(&["generate", "--first", "3", "-f", "count", "a"]);
    assert_eq!((ended.status, &*ended.out), (0, "3\n"));
}
