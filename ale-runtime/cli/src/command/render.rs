//! The output for one input, in each format.

use super::answer::{Operation, Tally, Task};
use super::options::Format;
use ale_api::chart::Derivation;
use ale_api::text::{Printer, Style, push_number};
use ale_api::{Chart, Error, Structure};
use ale_core::chart::EdgeId;
use ale_core::tables::Limit;
use ale_syntax::Term;
use ale_tools::explain::Explanation;
use ale_tools::format::{html, json, latex, tree};

/// Collects the output for one input after another.
pub(super) struct Page<'a> {
    task: &'a Task<'a>,
    format: Format,
    style: &'a Style,
    input: String,
    text: String,
    pub(super) results: usize,
    /// For a web page, the edges of the parses and the members that follow the results.
    parses: Vec<EdgeId>,
    chart: String,
}

impl<'a> Page<'a> {
    pub(super) fn new(task: &'a Task, format: Format, style: &'a Style) -> Self {
        let (input, text, parses, chart) = Default::default();
        Self { task, format, style, input, text, results: 0, parses, chart }
    }

    fn is_json(&self) -> bool {
        matches!(self.format, Format::Json | Format::Html)
    }

    pub(super) fn begin(&mut self, input: &str) {
        input.clone_into(&mut self.input);
        self.text.clear();
        self.parses.clear();
        self.results = 0;
        if self.is_json() {
            self.text.push_str("{\"input\":");
            json::write_string(&mut self.text, input);
            self.text.push_str(",\"results\":[");
        }
    }

    /// Adds the result that `write` appends.
    fn result(&mut self, write: impl FnOnce(&mut String, &Style)) -> Result<(), Error> {
        self.text.extend((self.is_json() && self.results > 0).then_some(','));
        self.results += 1;
        write(&mut self.text, self.style);
        if self.style.is_full(&self.text) {
            return Err(Error::beyond(Limit::Memory, &self.task.limits));
        }
        Ok(())
    }

    /// Adds a structure. In ALE's layout it comes after `heading`.
    fn structure(&mut self, heading: &str, structure: &Structure, tree: Option<&Derivation>) -> Result<(), Error> {
        match self.format {
            Format::Json | Format::Html => self.result(|out, style| json::write_structure(out, structure, tree, style)),
            Format::Latex => {
                let caption = format!("{} ({})", self.input, self.results + 1);
                self.result(|out, style| {
                    latex::write_page(out, &caption, |out| {
                        tree.into_iter().for_each(|tree| latex::write_tree(out, tree));
                        latex::write_structure(out, structure, style);
                    });
                })
            }
            _ => self.result(|out, style| {
                out.push_str(heading);
                Printer::structure(style, out, structure, 0);
                out.push('\n');
            }),
        }
    }

    /// Starts on the parses of a sentence.
    pub(super) fn words(&mut self, words: &[String]) {
        if matches!(self.format, Format::Text | Format::Tree) {
            self.text.push_str("STRING: \n0");
            for (index, word) in words.iter().enumerate() {
                self.text.push(' ');
                tree::write_visible(&mut self.text, word);
                self.text.push(' ');
                push_number(&mut self.text, index + 1);
            }
            self.text.push_str("\n\n");
        }
    }

    /// Adds the parse at `edge`, with the structure that a root description made of it or else its own.
    pub(super) fn parse(
        &mut self,
        chart: &mut Chart,
        words: &[String],
        edge: EdgeId,
        structure: Option<Structure>,
    ) -> Result<(), Error> {
        self.parses.push(edge);
        let derivation = (self.format != Format::Text).then(|| Derivation::new(self.task.grammar, chart, edge, words));
        match derivation.transpose()? {
            Some(derivation) if self.format == Format::Tree => self.result(|out, style| {
                tree::write(out, &derivation, style);
                out.push('\n');
            }),
            derivation => {
                let structure = structure.map_or_else(|| chart.structure(edge), Ok)?;
                self.structure("CATEGORY: \n\n", &structure, derivation.as_ref())
            }
        }
    }

    /// Adds the chart, after the parses, if the format shows it.
    pub(super) fn chart(&mut self, chart: &mut Chart, words: &[String]) -> Result<(), Error> {
        if self.format != Format::Html {
            return Ok(());
        }
        html::write_chart(&mut self.chart, chart, words, &self.parses, self.style)
    }

    /// Adds an explanation, after the parses.
    pub(super) fn explanation(&mut self, explanation: &Explanation) {
        if self.is_json() {
            self.chart += &format!(",\"explanation\":{}", explanation.to_json());
        } else {
            self.text += &format!("{explanation}\n");
        }
    }

    pub(super) fn entry(&mut self, word: &str, structure: &Structure) -> Result<(), Error> {
        self.structure(&format!("WORD: {word}\nENTRY: \n"), structure, None)
    }

    pub(super) fn satisfier(&mut self, structure: &Structure) -> Result<(), Error> {
        let heading = (self.results == 0).then(|| format!("MOST GENERAL SATISFIER OF: {}\n\n", self.input));
        self.structure(&heading.unwrap_or_default(), structure, None)
    }

    /// Adds an answer to `goal`.
    pub(super) fn answer(&mut self, goal: &Term, structure: &Structure) -> Result<(), Error> {
        if self.format != Format::Text {
            return self.structure("", structure, None);
        }
        self.result(|out, style| {
            let (mut printer, mut roots) = (Printer::new(style, structure), structure.roots());
            for (index, (name, arity)) in literals(goal, roots.len()).into_iter().enumerate() {
                out.push_str(if index > 0 { ",\n" } else { "" });
                printer.call(out, name, &roots.by_ref().take(arity).collect::<Vec<_>>(), 0);
            }
            out.push('\n');
            printer.conditions(out, structure, 0);
            out.push('\n');
        })
    }

    /// Adds a generated sentence.
    pub(super) fn sentence(&mut self, words: &[String]) -> Result<(), Error> {
        match self.format {
            Format::Json | Format::Html => self.result(|out, _| {
                out.push_str("{\"words\":");
                json::write_array(out, words, |out, word| json::write_string(out, word));
                out.push('}');
            }),
            Format::Latex => self.result(|out, _| latex::write_page(out, &words.join(" "), |_| {})),
            _ => self.result(|out, _| out.extend(["STRING: \n", &words.join(" "), " \n\n"])),
        }
    }

    /// Finishes the page and moves it to the end of `out`.
    pub(super) fn end(&mut self, outcome: &Result<Tally, Error>, out: &mut String) {
        // What came before the limit on results is worth seeing; what filled the memory is not.
        let is_partial = !self.is_json() && matches!(outcome, Err(Error::Limit { limit: Limit::Results, .. }));
        if outcome.is_err() && !is_partial {
            self.text = String::new();
        }
        let (text, chart) = (&mut self.text, std::mem::take(&mut self.chart));
        match (self.format, outcome) {
            (Format::Count, _) => push_number(text, outcome.as_ref().map_or(0, |tally| tally.results)),
            (Format::Json | Format::Html, Ok(tally)) => {
                text.push(']');
                if self.task.operation == Operation::Parse {
                    text.push_str(",\"edges\":");
                    push_number(text, tally.edges);
                }
                text.extend([&chart, "}"]);
            }
            (Format::Json | Format::Html, Err(error)) => write_json_error(text, &self.input, error),
            (Format::Latex, Err(error)) => latex::write_page(text, &format!("{}: {error}", self.input), |_| {}),
            (_, Err(_)) => {}
            (_, Ok(_)) if self.results > 0 => {}
            (Format::Latex, Ok(_)) => latex::write_page(text, &format!("{}: no results", self.input), |_| {}),
            (Format::Text | Format::Tree, Ok(_)) => text.push_str("no\n\n"),
        }
        match self.format {
            Format::Count | Format::Json => text.push('\n'),
            Format::Html => html::embed(text),
            _ => {}
        }
        if text.len() > 1 << 16 {
            // A large page changes hands, so that it is never in memory twice.
            text.insert_str(0, out);
            *out = std::mem::take(text);
        } else {
            out.push_str(text);
        }
    }
}

/// The names and arities under which to show the `roots` of an answer to `goal`.
fn literals(goal: &Term, roots: usize) -> Vec<(&str, usize)> {
    let literals = goal.operands(",").into_iter().filter_map(Term::functor);
    let literals: Vec<_> = literals.map(|(name, args)| (name, args.len())).collect();
    let is_plain = !literals.iter().any(|literal| matches!(literal.0, ";" | "->" | "\\+" | "prolog" | "when"));
    let fits = is_plain && literals.iter().map(|literal| literal.1).sum::<usize>() == roots;
    if fits { literals } else { vec![(if roots == 0 { "yes" } else { "answer" }, roots)] }
}

fn write_json_error(out: &mut String, input: &str, error: &Error) {
    let member = |out: &mut String, key: &str, value: &str| {
        out.push_str(key);
        json::write_string(out, value);
    };
    member(out, "{\"input\":", input);
    member(out, ",\"error\":{\"kind\":", error.kind());
    member(out, ",\"message\":", &error.to_string());
    match error {
        Error::UnknownWords { words, .. } => {
            out.push_str(",\"words\":");
            json::write_array(out, words, |out, word| json::write_string(out, &word.0));
        }
        Error::Invalid { code, .. } => member(out, ",\"code\":", code),
        Error::Limit { limit, .. } => member(out, ",\"limit\":", limit.name()),
        _ => {}
    }
    out.push_str("}}");
}
