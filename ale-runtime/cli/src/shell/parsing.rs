//! `rec` in its forms, and `explain`.

use super::interpreter::Watch;
use super::signature::any;
use super::solve::{Call, compound, list};
use super::{Flow, Shell, Stop};
use ale_api::{Chart, Description, Error, Grammar, Structure};
use ale_syntax::{Term, TermKind};
use ale_tools::explain::{self, Explanation};
use ale_tools::format::tree::write_visible;

impl Shell {
    /// The words of a list, or of a sentence in quotes.
    pub(super) fn sentence(&self, call: &Call, term: &Term) -> Result<Vec<String>, Stop> {
        match (&term.kind, term.items()) {
            (_, Some(words)) => {
                words.iter().map(|word| Ok(word.constant().ok_or_else(|| call.misuse())?.to_string())).collect()
            }
            (TermKind::Text(text) | TermKind::Atom(text), _) => Ok(self.grammar.session().tokenize(text)),
            _ => Err(call.misuse()),
        }
    }

    fn show_string(&mut self, words: &[String]) {
        let mut text = "\nSTRING: \n0".to_owned();
        for (position, word) in (1..).zip(words) {
            text.push(' ');
            write_visible(&mut text, word);
            text += &format!(" {position}");
        }
        self.console.say(&(text + "\n"));
    }

    /// Makes the chart of `words`. What has been added stays even if the parse is cut short.
    fn fill_chart(&mut self, words: &[String]) -> Result<(), Stop> {
        self.require_top_level("rec")?;
        let knows = |word: &String| self.grammar.tables().lexicon.entries(word).len() > 0;
        if !self.grammar.tables().settings.parses || !words.iter().all(knows) {
            self.grammar.session().parse(words)?;
        }
        (self.words, self.chart) = (words.to_vec(), None);
        self.watch = (self.interp || self.trace.is_some()).then(Watch::default);
        let mut machine = self.machine();
        let outcome = self.drive(&mut machine, |machine| ale_core::parser::parse(machine, words));
        let outcome = outcome.and_then(|()| self.finish_edge(&mut machine));
        (self.watch, self.trace, self.chart) = (None, None, Some(machine));
        outcome
    }

    /// Does something with the latest chart, which no limit on time or steps gets in the way of.
    pub(super) fn with_chart<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut Chart) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let mut machine =
            self.chart.take().ok_or_else(|| Stop::Error("there is no chart; parse something with `rec`".into()))?;
        // The chart's clock has run since the parse, and its steps may be used up.
        let limits = machine.limits;
        (machine.limits.time, machine.limits.inferences) = (std::time::Duration::MAX, u64::MAX);
        let outcome = work(self, &mut Chart::new(&mut machine, &self.words.clone()));
        machine.limits = limits;
        self.chart = Some(machine);
        outcome
    }

    /// Parses, and gives each parse that satisfies `filter` as that leaves it.
    fn parses(&mut self, words: &[String], filter: Option<&Description>) -> Result<Vec<Structure>, Stop> {
        self.fill_chart(words)?;
        let Some(mut machine) = self.chart.take() else { return Ok(Vec::new()) };
        let parses = self.drive(&mut machine, |machine| {
            let mut chart = Chart::new(machine, words);
            match filter {
                Some(filter) => Ok(chart.parses_satisfying(filter)?.into_iter().map(|parse| parse.1).collect()),
                None => chart
                    .parses()
                    .collect::<Vec<_>>()
                    .into_iter()
                    .map(|edge| chart.structure(edge))
                    .collect::<Result<_, Error>>(),
            }
        });
        self.chart = Some(machine);
        parses
    }

    fn offer_parses(&mut self, call: &Call, parses: Vec<Structure>) -> Flow {
        any(parses, |parse| {
            self.show("\nCATEGORY: \n\n", &parse, 0);
            self.offer(call, "\n\n")
        })
    }

    pub(super) fn rec(&mut self, call: &Call) -> Flow {
        let words = self.sentence(call, &call.args[0])?;
        let filter = call.args.last().filter(|_| matches!(call.args.len(), 2 | 5));
        let filter = filter.map(|term| self.description(term)).transpose()?;
        if call.args.len() > 2 {
            return any(self.parses(&words, filter.as_ref())?, |parse| {
                let parts = self.internal_form(&parse)?;
                self.proceed_with(call, 1, &parts)
            });
        }
        self.show_string(&words);
        self.trace_entries(&words)?;
        let parses = self.parses(&words, filter.as_ref())?;
        self.offer_parses(call, parses)
    }

    fn sentences(&self, call: &Call) -> Result<Vec<Vec<String>>, Stop> {
        call.args[0].items().ok_or_else(|| call.misuse())?.iter().map(|term| self.sentence(call, term)).collect()
    }

    /// `rec_list/2` and `rec_best/2`.
    pub(super) fn rec_list(&mut self, call: &Call) -> Flow {
        let filter = self.description(&call.args[1])?;
        for words in self.sentences(call)? {
            self.show_string(&words);
            let parses = self.parses(&words, Some(&filter))?;
            let is_last = call.name == "rec_best" && !parses.is_empty();
            let solved = self.offer_parses(call, parses)?;
            if solved || is_last {
                return Ok(solved);
            }
        }
        Ok(false)
    }

    /// `rec_list/3`.
    pub(super) fn collect_parses(&mut self, call: &Call) -> Flow {
        let (filter, mut found) = (self.description(&call.args[1])?, Vec::new());
        for words in self.sentences(call)? {
            for parse in self.parses(&words, Some(&filter))? {
                let parts = self.internal_form(&parse)?;
                found.push(compound("fs", [compound("-", [parts[0].clone(), parts[1].clone()]), parts[2].clone()]));
            }
        }
        self.proceed_with(call, 2, &[list(found)])
    }

    fn show_explanation(
        &mut self,
        explain: impl FnOnce(&Grammar, &mut Chart, &[String]) -> Result<Explanation, Error>,
    ) -> Result<(), Stop> {
        let text = self.with_chart(|shell, chart| {
            // After `drec` the chart's own grammar has ports, which probes must not be mixed with.
            let grammar = shell.grammar.with_tables(|tables| tables.database = shell.database.images(tables));
            Ok(explain(&grammar, chart, &shell.words)?.to_string())
        })?;
        self.console.say(&format!("\n{text}"));
        Ok(())
    }

    pub(super) fn explain(&mut self, call: &Call) -> Flow {
        if let Some(term) = call.args.first() {
            let words = self.sentence(call, term)?;
            self.show_string(&words);
            self.fill_chart(&words)?;
        }
        let limits = self.limits;
        self.show_explanation(|grammar, chart, words| explain::sentence(grammar, chart, words, None, limits))?;
        self.proceed(call)
    }

    pub(super) fn explain_rule(&mut self, call: &Call) -> Flow {
        let (rule, edges, limits) = (self.write(&call.args[0], false), call.constants(1)?, self.limits);
        self.show_explanation(|grammar, chart, words| explain::rule(grammar, chart, words, &rule, &edges, limits))?;
        self.proceed(call)
    }
}
