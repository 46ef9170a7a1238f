//! Standard input, standard output and signals.

use crate::{GRAMMAR, Project};
use std::io::{BufRead, BufReader, Read, Write};

#[test]
fn threads_keep_the_order_of_the_inputs() {
    let project = Project::new(GRAMMAR);
    let sentence =
        |n: usize| if n % 7 == 3 { format!("word{n}\n") } else { format!("{}barks\n", "dog ".repeat(n * n % 6)) };
    let input: String = (0..1000).map(sentence).collect();
    let [one, four] = ["1", "4"].map(|jobs| project.feed(&["parse", "-f", "count", "--jobs", jobs], &input));
    assert_eq!((one.out.lines().count(), one.errors.lines().count()), (1000, 143));
    assert_eq!((one.status, one.out, one.errors), (four.status, four.out, four.errors));
}

#[test]
fn a_grammar_that_asserts_sees_its_inputs_in_turn() {
    let project =
        Project::new("bot sub [x]. x sub []. :- dynamic seen/0. again if prolog(assertz(seen)), prolog(seen).");
    let expected: String = (1..=100).map(|count| format!("{count}\n")).collect();
    assert_eq!(project.feed(&["query", "-f", "count"], "again\n".repeat(100)).out, expected);
}

#[test]
fn input_is_read_however_it_was_saved() {
    let project = Project::new(GRAMMAR);
    let wide: Vec<u8> =
        "\u{feff}Ba\u{308}r\u{a0}barks.\r\n\r\ndog\tbarks".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [&wide[..], b"b\xe4r barks\r\rdog barks\r"] {
        let ended = project.feed(&["parse", "-f", "count"], input);
        assert_eq!((ended.status, &*ended.out), (0, "1\n0\n1\n"));
    }
}

#[test]
fn each_answer_comes_before_the_next_line_is_written() {
    let project = Project::new(GRAMMAR);
    for jobs in ["1", "3"] {
        let mut child = project.command(&["parse", "-f", "count", "--jobs", jobs]).spawn().unwrap();
        let (mut input, mut answers) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        for (sentence, count) in [("dog barks\n", "1"), ("dog bark\n", "0")].repeat(50) {
            input.write_all(sentence.as_bytes()).unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), count);
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_input_quietly() {
    let project = Project::new(GRAMMAR);
    let mut child = project.command(&["parse", "--jobs", "2"]).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    std::thread::spawn(move || while input.write_all(b"dog barks\n").is_ok() {});
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
#[cfg(unix)]
fn an_interrupt_ends_an_endless_goal_after_whole_lines() {
    let project = Project::new(GRAMMAR);
    let args = ["query", "-f", "count", "--max-inferences", "1000000000000", "append([],one,X)", "loop"];
    let mut child = project.command(&args).spawn().unwrap();
    let (mut answers, mut out) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    answers.read_line(&mut out).unwrap();
    let signal = std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(signal.unwrap().success());
    answers.read_to_string(&mut out).unwrap();
    assert_eq!((child.wait().unwrap().code(), &*out), (Some(130), "1\n"));
}
