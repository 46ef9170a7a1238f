//! A grammar over the runtime with no features. Tested alone, with `cargo test -p minimal-tests`, it shows that features
//! change no answer.

/// The compiled grammar.
pub mod birds {
    ale_runtime::include_grammar!("birds");
}

#[cfg(test)]
mod tests {
    use super::birds::grammar;

    #[test]
    fn it_parses_and_shows_the_result() {
        let parses = grammar().parse("Möwe calls.").unwrap();
        let meaning = parses[0].root().feature("sem").unwrap().elements().map(|atom| atom.term().unwrap().to_string());
        assert_eq!(meaning.collect::<Vec<_>>(), ["gull", "call"]);
        assert!(parses[0].to_string().starts_with("s\nNUM sg\n"));
        assert_eq!(grammar().parse("möwe call"), Ok(Vec::new()));
    }

    #[test]
    fn accents_are_composed() {
        assert_eq!(grammar().parse("mo\u{308}we calls").unwrap().len(), 1);
    }

    #[test]
    fn errors_have_their_words() {
        assert_eq!(grammar().parse("cals").unwrap_err().to_string(), "unknown word `cals` (did you mean `call`?)");
        let mut session = grammar().session();
        session.limits_mut().inferences = 100_000;
        let message = session.parse_sentence("forever").unwrap_err().to_string();
        assert!(message.contains("predicate `spin/0`") && message.contains("rule `endless`"), "{message}");
    }
}
