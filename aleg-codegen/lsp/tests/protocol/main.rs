//! The server as a client sees it.
#![cfg(unix)]

mod client;
mod diagnostics;
mod life_cycle;
mod requests;

const MAIN: &str = "bot sub [sign, case].
sign sub [noun, verb].
noun intro [case:case].
case sub [nom, acc].
:- ['parts/words'].
";

const WORDS: &str = "subject macro (noun, case:nom).
she ---> @subject.
her ---> case:acc.
her ---> verb.
";

const GRAMMAR: &[(&str, &str)] = &[("english.pl", MAIN), ("parts/words.pl", WORDS)];
