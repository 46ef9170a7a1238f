//! Test suites: sentences with the number of parses that each should have.

pub mod items;

use crate::description::Description;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::mrs::MeaningCode;
use crate::session::Session;
use items::{Expected, Item};
use std::collections::HashSet;
use std::fmt;

/// What came of one item of a test suite. It displays as one line that says so.
#[derive(Clone, Debug)]
pub struct TestResult {
    #[doc(hidden)]
    pub item: Item,
    /// The number of parses, or why there is none.
    #[doc(hidden)]
    pub parses: Result<usize, String>,
    /// The message about its unknown words.
    #[doc(hidden)]
    pub unknown: Option<String>,
    /// The message about the expected meanings or scopings that no parse has.
    missing: Option<String>,
}

impl TestResult {
    /// The sentence, as the suite has it.
    pub fn sentence(&self) -> &str {
        &self.item.sentence
    }

    /// How many parses count; `None` if the item is ill-formed or ran into an error. An unknown word gives zero.
    pub fn parses(&self) -> Option<usize> {
        self.parses.as_ref().ok().copied()
    }

    /// Whether the number of parses is the expected one, and likewise their meanings if the suite has those.
    pub fn passed(&self) -> bool {
        self.has_right_count() && self.missing.is_none()
    }

    fn has_right_count(&self) -> bool {
        match (&self.item.expected, self.parses()) {
            (&Ok(Expected::Exactly(expected)), Some(found)) => found == expected,
            (Ok(Expected::AtLeastOne), Some(found)) => found > 0,
            (Ok(Expected::Any), Some(_)) => true,
            _ => false,
        }
    }

    /// Whether a report mentions it. A starred sentence that passes by a typing mistake tests nothing.
    #[doc(hidden)]
    pub fn is_notable(&self) -> bool {
        !self.passed() || self.unknown.is_some()
    }
}

/// "1 parse", "2 parses" and so on.
pub fn parses_in_words(count: usize) -> String {
    format!("{count} parse{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for TestResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Item { place, sentence, expected, .. } = &self.item;
        write!(f, "{} {place}: ", if self.passed() { "ok  " } else { "FAIL" })?;
        if !sentence.is_empty() {
            write!(f, "{}: ", sentence.replace(char::is_control, " "))?;
        }
        match (expected, &self.parses) {
            (_, Err(problem)) | (Err(problem), _) => f.write_str(problem)?,
            (_, &Ok(found)) if self.has_right_count() => f.write_str(&parses_in_words(found))?,
            (&Ok(Expected::Exactly(count)), Ok(found)) => {
                write!(f, "expected {}, found {found}", parses_in_words(count))?
            }
            (Ok(_), Ok(_)) => f.write_str("expected a parse, found none")?,
        }
        self.unknown.iter().chain(&self.missing).try_for_each(|remark| write!(f, "; {remark}"))
    }
}

/// The results of a test suite. It displays as the failures and unknown words, then `N passed, M failed`.
#[derive(Clone, Debug)]
#[must_use = "a report fails no test until `assert_passed` is called"]
pub struct TestReport {
    #[doc(hidden)]
    pub results: Vec<TestResult>,
}

impl TestReport {
    /// Each item's result, in the order of the suite.
    pub fn results(&self) -> &[TestResult] {
        &self.results
    }

    /// How many items passed.
    pub fn passed(&self) -> usize {
        self.results.iter().filter(|result| result.passed()).count()
    }

    /// How many items failed.
    pub fn failed(&self) -> usize {
        self.results.len() - self.passed()
    }

    /// Checks that the suite passed.
    ///
    /// # Panics
    /// With the report, if an item failed or the suite has none.
    #[track_caller]
    pub fn assert_passed(&self) {
        assert!(!self.results.is_empty(), "the test suite has no items");
        assert!(self.failed() == 0, "the test suite failed:\n{self}");
    }

    #[doc(hidden)]
    pub fn summary(&self) -> String {
        format!("{} passed, {} failed", self.passed(), self.failed())
    }
}

impl fmt::Display for TestReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for result in self.results.iter().filter(|result| result.is_notable()) {
            writeln!(f, "{result}")?;
        }
        f.write_str(&self.summary())
    }
}

impl Grammar {
    /// Runs a test suite: a sentence a line, with `*` before an ungrammatical one and optionally the number of parses
    /// after it; or TRALE's `t/5`, `t/3` and `ts/8` facts.
    ///
    /// ```
    /// # fn check(grammar: &ale_runtime::Grammar) {
    /// grammar.test_suite("the dog barks 1\n*the dogs barks").assert_passed();
    /// # }
    /// ```
    pub fn test_suite(&self, text: &str) -> TestReport {
        self.session().test_suite(text, None)
    }

    /// Runs the `t/5`, `t/3` and `ts/8` facts that are in the grammar itself.
    pub fn test_own_items(&self) -> TestReport {
        self.session().test_all(&items::of_grammar(self), None)
    }
}

impl Session {
    /// [`Grammar::test_suite`] under this session's limits, counting only the parses that are consistent with `root`.
    pub fn test_suite(&mut self, text: &str, root: Option<&Description>) -> TestReport {
        let nesting = self.limits_mut().nesting;
        self.test_all(&items::of_text(self.grammar(), text, nesting), root)
    }

    fn test_all(&mut self, items: &[Item], root: Option<&Description>) -> TestReport {
        TestReport {
            results: items.iter().map(|item| self.test(item, self.try_tokenize(&item.sentence), root)).collect(),
        }
    }

    /// Runs an item whose sentence has these words.
    #[doc(hidden)]
    pub fn test(&mut self, item: &Item, words: Result<Vec<String>, Error>, root: Option<&Description>) -> TestResult {
        let mut result = TestResult { item: item.clone(), parses: Ok(0), unknown: None, missing: None };
        match item.expected.clone().map(|_| self.fill_in(&mut result, &words?, root)) {
            Err(problem) => result.parses = Err(problem),
            Ok(Err(error @ Error::UnknownWords { .. })) => result.unknown = Some(error.to_string()),
            Ok(Err(error)) => result.parses = Err(error.to_string()),
            Ok(Ok(())) => {}
        }
        result
    }

    fn fill_in(&mut self, result: &mut TestResult, words: &[String], root: Option<&Description>) -> Result<(), Error> {
        let item = &result.item;
        let nesting = self.limits_mut().nesting;
        let own =
            item.description.as_ref().map(|term| Description::of_term(self.grammar(), term, nesting)).transpose()?;
        let grammar = self.grammar().clone();
        let mut chart = self.parse(words)?;
        let mut parses: Vec<_> = chart.parses().collect();
        for description in own.iter().chain(root) {
            let accepted: HashSet<_> = chart.parses_accepting(description)?.into_iter().collect();
            parses.retain(|parse| accepted.contains(parse));
        }
        result.parses = Ok(parses.len());
        let code = || MeaningCode::of(&grammar);
        if !item.meanings.is_empty() {
            result.missing = (code()?.check_meanings)(&item.meanings, &mut chart, &parses)?;
        }
        // With the wrong number of parses, their scopings say nothing more.
        if let Some(scopes) = item.scopes.as_ref().filter(|_| result.has_right_count() && !parses.is_empty()) {
            let mut structures =
                chart.first_parses_satisfying(&own.map_or_else(|| grammar.description("bot"), Ok)?, usize::MAX)?;
            structures.retain(|(parse, _)| parses.contains(parse));
            let structures: Vec<_> = structures.into_iter().map(|(_, structure)| structure).collect();
            result.missing = (code()?.check_scopes)(chart.machine, scopes, &structures)?;
        }
        Ok(())
    }
}
