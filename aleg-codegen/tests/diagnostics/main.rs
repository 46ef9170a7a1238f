//! What the compiler says about mistaken grammars, and that it says nothing about good ones.

mod causes;
mod codes;
mod loading;
mod mistakes;
mod quiet;

use ale_syntax::Severity;
use aleg_codegen::Builder;

/// The types that most cases use, in a file of their own.
const SIGNATURE: &str = "bot sub [sign, head, case, list].
sign sub [word, phrase] intro [head:head, comps:list, sem:(a_ _)].
head sub [noun, verb].
noun sub [pronoun, common] intro [case:case].
case sub [nom, acc].
list sub [e_list, ne_list].
ne_list intro [hd:bot, tl:list].
";

fn grammar(text: &str) -> Builder {
    Builder::new().source("types.pl", SIGNATURE).source("grammar.pl", text)
}

/// What `aleg check` shows, down to the severity `least`.
fn report(builder: &Builder, least: Severity) -> String {
    builder.check().unwrap().findings.text(least, false)
}

/// The codes of the errors and warnings, in order.
fn codes(text: &str) -> Vec<String> {
    let findings = grammar(text).check().unwrap().findings;
    let code =
        |line: String| serde_json::from_str::<serde_json::Value>(&line).unwrap()["code"].as_str().unwrap().into();
    findings.json(Severity::Warning).map(code).collect()
}
