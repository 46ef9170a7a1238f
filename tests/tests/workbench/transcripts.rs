//! Each `.txt` file beside this one is what the shell prints for the input that shows in it.

use crate::{folder, shell};
use aleg_tests::run;

/// What was typed: the queries, and the replies to action lines, to `RETRACT?` and at ports.
fn typed(transcript: &str) -> String {
    let reply = |line: &'_ str| {
        let is_port = ["Call: ", "Exit: ", "Redo: ", "Fail: ", "Finished: "].iter().any(|port| line.starts_with(port));
        let prompted = ["| ?- ", "[1] | ?- ", "|: ", "RETRACT? "].iter().find_map(|prompt| line.strip_prefix(prompt));
        let at_port = line.split_once("? ").map(|parts| parts.1).filter(|reply| is_port && !reply.starts_with('<'));
        prompted.or(at_port).map(|text| format!("{text}\n"))
    };
    transcript.lines().filter_map(reply).collect()
}

#[track_caller]
fn replay(transcript: &str) {
    let printed = shell(&folder(), &typed(transcript)).expect(0).stdout;
    for (number, (printed, expected)) in (1..).zip(printed.lines().zip(transcript.lines())) {
        assert_eq!(printed, expected, "on line {number}");
    }
    assert_eq!(printed, transcript);
}

#[test]
fn commands() {
    replay(include_str!("commands.txt"));
}

#[test]
fn commands_as_predicates() {
    replay(include_str!("predicates.txt"));
}

#[test]
fn mini_interpreter() {
    replay(include_str!("interpreter.txt"));
}

#[test]
fn debugger() {
    replay(include_str!("debugger.txt"));
}

#[test]
fn a_mistake_is_reported_and_the_shell_goes_on() {
    let mistakes = [
        ("rec [dgo].", "unknown word `dgo` (did you mean `dog`?)"),
        ("rec [X].", "expected `rec(Words)`"),
        ("rec [don't].", "quote"),
        ("mgsat nump:sg.", "undefined feature `nump`"),
        ("rule claus.", "unknown rule `claus` (did you mean `clause`?)"),
        ("edge(0,1).", "there is no chart"),
        ("either(X).", "solve it with `query either(X).`"),
        ("gen(a,b,c).", "as `rec/4` binds them"),
        ("dleash(rule).", "expected `dleash(+Kind)`"),
        ("type(np), rek(x).", "unknown command or Prolog predicate `rek`"),
        ("findall(T, type(T, _), L).", "expected `type(Type)`"),
        ("query prolog(write_types).", "existence_error(procedure,write_types/0)"),
        ("[dog,run].", "`[dog,run]` is no command"),
        ("X = [a|X], rec(X).", "an argument of `rec` is cyclic or too large"),
        ("once(lex(dgo)).", "error: unknown word `dgo`"),
        ("repeat, type(np), fail.", "reached the limit of 100000 inferences"),
        ("dbreak(999).", "no line 999"),
        ("update_lex(absent).", "cannot read `absent`"),
        ("query loop.", "reached the limit of 100000 inferences in predicate `loop/0`"),
    ];
    let input: String = mistakes.iter().map(|mistake| format!("{}\n", mistake.0)).collect();
    let folder = folder();
    let outcome =
        run(&mut folder.command(&["shell", "-g", "g.pl", "--max-inferences", "100000"]), input + "type(np).\n")
            .expect(1);
    assert!(outcome.stdout.ends_with("| ?- type(np).\n\nyes\n\n"), "{}", outcome.stdout);
    mistakes.iter().fold(outcome, |outcome, mistake| outcome.says(mistake.1));
}

#[test]
fn a_failed_reload_keeps_the_grammar() {
    let folder = folder();
    folder.write("broken.pl", "bot sub [a]. word ---> b.");
    folder.write("other.pl", "bot sub [a] . word ---> a.");
    let input = "compile_gram(broken). type(np). compile_gram(other). type(np). compile_lex. type(a).\n";
    let outcome = shell(&folder, input).expect(1).says("undefined type `b`").says("left as it was");
    let verdicts: Vec<_> = outcome.stdout.lines().filter(|line| matches!(*line, "yes" | "no")).collect();
    assert_eq!(verdicts, ["yes", "yes", "no", "yes", "yes"]);
}

#[test]
fn the_shell_can_start_without_a_grammar_and_takes_modes_and_bounds() {
    let folder = folder();
    let input = "lex_rule_depth(0). parse. compile_gram(g). export_words(user_output, ' '). gen np.\n";
    let outcome = run(&mut folder.command(&["shell"]), input).expect(1).says("compiled for parsing only");
    assert!(outcome.stdout.contains("\ndog it run \n"), "{}", outcome.stdout);
}

#[test]
fn chain_length_bounds_the_generator_at_once() {
    let english = aleg_tests::workspace().join("examples/english/grammar/english.pl");
    let query = "rec([kim,sleeps],_R,_S,_I), gen(_R,_S,_I,Words).\n";
    let input = format!("{query}chain_length(0).\n{query}");
    let printed = run(&mut folder().command(&["shell", "-g", english.to_str().unwrap()]), input);
    let (before, after) = printed.stdout.split_once("chain_length").unwrap();
    assert!(before.contains("Words = [kim,sleeps]") && !after.contains("Words = "), "{printed:?}");
}

#[test]
fn asserted_clauses_last_and_a_script_leaves_no_history() {
    let folder = folder();
    let mut command = folder.command(&["shell", "-g", "g.pl"]);
    let input = "assert(seen(1)). query prolog(assert(seen(2))). rec [run]. findall(X, seen(X), L).\n";
    let outcome = run(command.env("XDG_STATE_HOME", folder.path("state")), input).expect(0);
    assert!(outcome.stdout.contains("L = [1,2] ? ;"), "{}", outcome.stdout);
    assert!(!folder.path("state").exists());
}

#[test]
fn the_debugger_finds_what_the_parser_and_the_generator_find() {
    let english = aleg_tests::workspace().join("examples/english/grammar/english.pl");
    let answers = |input: &str| {
        let printed = run(&mut folder().command(&["shell", "-g", english.to_str().unwrap()]), input).expect(0).stdout;
        printed[printed.rfind("\nCATEGORY: ").expect("there is an answer")..]
            .lines()
            .filter(|line| !line.contains("? l"))
            .collect::<String>()
    };
    let sentence = "[who,does,kim,think,sandy,sees]";
    assert_eq!(answers(&format!("drec {sentence}.\nl\n")), answers(&format!("rec {sentence}.\n")));
    let meaning = "synsem:loc:cont:name:(a_ kim)";
    assert_eq!(answers(&format!("dgen {meaning}.\nl\n")), answers(&format!("gen {meaning}.\n")));
}

#[test]
fn every_tool_follows_a_rule_through_a_list_of_daughters() {
    let grammar = "bot sub [list, a, s]. list sub [e_list, ne_list]. ne_list intro [hd:bot, tl:list]. w ---> a.
                   first rule s ===> cats> [a, a]. later rule s ===> cat> a, cats> [a].";
    let folder = aleg_tests::Folder::with(&[("g.pl", grammar)]);
    let printed = shell(&folder, "drec [w,w].\nl\nexplain(first,[1,0]).\n").expect(0).stdout;
    assert_eq!((printed.matches("CATEGORY").count(), printed.matches("the rule applies").count()), (2, 1), "{printed}");
    let run = folder.aleg(&["bench", "-g", "g.pl", "--profile", "-f", "json", "w w"]).expect(0).json().remove(0);
    assert_eq!([0, 1].map(|row| run["profile"][row]["successes"].as_u64()), [Some(1); 2]);
}

#[test]
fn a_command_without_brackets_can_start_a_conjunction() {
    let printed = shell(&folder(), "explain [dog,run], write(done).\n").expect(0).stdout;
    assert!(printed.contains("NEAREST MISSES") && printed.ends_with("done\nyes\n\n"), "{printed}");
}
