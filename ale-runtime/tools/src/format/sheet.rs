//! The output for one input, in each format.

use super::{Notation, html, json, latex, tree};
use crate::explain::Explanation;
use crate::json_writer::JsonWriter;
use ale_api::chart::Derivation;
use ale_api::mrs::{MeaningCode, ScopeListing};
use ale_api::text::{MeaningStyle, Printer, Scoping, Style, push_number, write_visible};
use ale_api::{Chart, Description, Error, Grammar, Mrs, Structure};
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;
use ale_core::tables::{Limit, Limits};
use ale_syntax::SourceTerm;

/// A sheet of more bytes than this changes hands when it ends, so that it is never in memory twice.
const LARGEST_COPIED_SHEET: usize = 1 << 16;

/// Scoping can take a second, so unless all are asked for, a page has the readings of only so many parses of a sentence.
const MOST_SCOPED_ON_A_PAGE: usize = 10;

/// Collects the output for one input after another. Adding a result fails once the text is beyond the limit on memory.
pub struct Sheet<'a> {
    format: Notation,
    style: &'a Style,
    limits: Limits,
    /// Whether the JSON of a sentence lists the edges of its chart.
    pub(super) lists_edges: bool,
    /// How many parses of a sentence are shown at most.
    pub most_parses: usize,
    input: String,
    text: String,
    results: usize,
    /// For a sentence, how many edges its chart has, and which of them are parses.
    edges: Option<usize>,
    parses: Vec<EdgeId>,
    /// The members of the JSON that follow the results, after a comma.
    appendix: String,
}

impl<'a> Sheet<'a> {
    /// A blank sheet.
    pub fn new(format: Notation, style: &'a Style, limits: Limits) -> Self {
        Self {
            format,
            style,
            limits,
            lists_edges: format == Notation::Html,
            most_parses: usize::MAX,
            input: String::new(),
            text: String::new(),
            results: 0,
            edges: None,
            parses: Vec::new(),
            appendix: String::new(),
        }
    }

    fn is_json(&self) -> bool {
        matches!(self.format, Notation::Json | Notation::Html)
    }

    /// How many results the present input has had.
    pub fn results(&self) -> usize {
        self.results
    }

    /// Starts on an input.
    pub fn begin(&mut self, input: &str) {
        input.clone_into(&mut self.input);
        self.text.clear();
        self.parses.clear();
        self.results = 0;
        self.edges = None;
        if self.is_json() {
            let mut json = JsonWriter::new(&mut self.text);
            json.open('{');
            json.key("input").string(input);
            json.key("results").open('[');
        }
    }

    /// Starts on an input that is to be parsed.
    pub fn begin_sentence(&mut self, input: &str) {
        self.begin(input);
        self.edges = Some(0);
    }

    /// Adds the result that `write` appends.
    fn result(&mut self, write: impl FnOnce(&mut String, &Style)) -> Result<(), Error> {
        self.results += 1;
        write(&mut self.text, self.style);
        if self.style.is_full(&self.text) {
            return Err(Error::too_much_output(&self.limits));
        }
        Ok(())
    }

    /// Adds a structure that is no parse. In ALE's layout it comes after `heading`.
    pub(super) fn structure(&mut self, heading: &str, structure: &Structure) -> Result<(), Error> {
        if !self.format.is_for_meanings() {
            return self.drawing(heading, structure, None, None);
        }
        let grammar = structure.grammar();
        let mrs = (MeaningCode::of(grammar)?.of_structure)(structure)?;
        let mut machine = grammar.machine();
        machine.limits = self.limits;
        self.meaning(&mut machine, &mrs)
    }

    /// Adds a structure, with the derivation and the readings that a parse has.
    fn drawing(
        &mut self,
        heading: &str,
        structure: &Structure,
        tree: Option<&Derivation>,
        scopes: Option<&ScopeListing>,
    ) -> Result<(), Error> {
        match self.format {
            Notation::Json | Notation::Html => {
                let is_page = self.format == Notation::Html;
                let options =
                    json::GraphOptions { sparse: is_page && self.style.sparse, marks_constants: is_page, scopes };
                self.result(|out, style| json::write_graph(out, structure, tree, style, options))
            }
            Notation::Latex => {
                let caption = format!("{} ({})", self.input, self.results + 1);
                self.result(|out, style| {
                    latex::write_page(out, &caption, |out| {
                        if let Some(tree) = tree {
                            latex::write_tree(out, tree);
                        }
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

    fn meaning(&mut self, machine: &mut Machine, mrs: &Mrs) -> Result<(), Error> {
        let code = MeaningCode::of(&Grammar::of(machine))?;
        let write = match self.format {
            Notation::Utool => code.utool,
            Notation::Scopes => code.scopes,
            _ => code.simple,
        };
        let lines = write(machine, mrs, &self.style.meanings)?;
        self.result(|out, _| *out += &lines)
    }

    /// The readings that JSON or a page has of the next parse.
    pub(super) fn scopes(&self, machine: &mut Machine, parse: &Structure) -> Result<Option<ScopeListing>, Error> {
        let scoping = match (self.format, self.style.meanings.scoping) {
            (Notation::Json | Notation::Html, Scoping::All) => Scoping::All,
            (Notation::Html, _) if self.results < MOST_SCOPED_ON_A_PAGE => Scoping::Scopable,
            _ => return Ok(None),
        };
        let style = MeaningStyle { scoping, ..self.style.meanings };
        MeaningCode::of(parse.grammar()).map_or(Ok(None), |code| (code.listing)(machine, parse, &style))
    }

    /// Says which of the grammar's facts the parses must satisfy, after the words.
    pub fn root(&mut self, fact: &str) {
        match self.format {
            Notation::Text | Notation::Tree => self.text.extend(["ROOT: ", fact, "\n\n"]),
            Notation::Json | Notation::Html => {
                self.appendix.push(',');
                JsonWriter::new(&mut self.appendix).key("root").string(fact);
            }
            Notation::Latex => self.input.extend([" [", fact, "]"]),
            Notation::Mrs | Notation::Utool | Notation::Scopes => {}
        }
    }

    /// Starts on the parses of a sentence.
    pub fn words(&mut self, words: &[String]) {
        if matches!(self.format, Notation::Text | Notation::Tree) {
            self.text.push_str("STRING: \n0");
            for (index, word) in words.iter().enumerate() {
                self.text.push(' ');
                write_visible(&mut self.text, word);
                self.text.push(' ');
                push_number(&mut self.text, index + 1);
            }
            self.text.push_str("\n\n");
        }
    }

    /// Adds the parses of a chart of `grammar` that satisfy any `root`, and then the chart.
    pub fn parses(&mut self, grammar: &Grammar, chart: &mut Chart, root: Option<&Description>) -> Result<(), Error> {
        if let Some(root) = root {
            // A parse is one result, in however many ways it satisfies the description.
            for (edge, structure) in chart.first_parses_satisfying(root, self.most_parses)? {
                self.parse(grammar, chart, edge, Some(structure))?;
            }
        } else {
            for edge in chart.parses().take(self.most_parses).collect::<Vec<_>>() {
                self.parse(grammar, chart, edge, None)?;
            }
        }
        self.chart(chart)
    }

    /// Adds the parse at `edge`, with the structure that a root description made of it or else its own.
    pub(super) fn parse(
        &mut self,
        grammar: &Grammar,
        chart: &mut Chart,
        edge: EdgeId,
        structure: Option<Structure>,
    ) -> Result<(), Error> {
        self.parses.push(edge);
        if self.format.is_for_meanings() {
            let code = MeaningCode::of(grammar)?;
            let mrs =
                structure.map_or_else(|| (code.of_edge)(chart, edge), |structure| (code.of_structure)(&structure))?;
            return self.meaning(chart.machine, &mrs);
        }
        let derivation = (self.format != Notation::Text).then(|| Derivation::new(grammar, chart, edge, chart.words()));
        match derivation.transpose()? {
            Some(derivation) if self.format == Notation::Tree => self.result(|out, style| {
                tree::write(out, &derivation, style);
                out.push('\n');
            }),
            derivation => {
                let structure = structure.map_or_else(|| chart.structure(edge), Ok)?;
                let scopes = self.scopes(chart.machine, &structure)?;
                self.drawing("CATEGORY: \n\n", &structure, derivation.as_ref(), scopes.as_ref())?;
                if self.format == Notation::Text && self.style.meanings.is_on() {
                    self.text +=
                        &(MeaningCode::of(grammar)?.postscript)(chart.machine, &structure, &self.style.meanings)?;
                }
                Ok(())
            }
        }
    }

    /// Adds what the format shows of the chart, after the parses.
    pub(super) fn chart(&mut self, chart: &mut Chart) -> Result<(), Error> {
        self.edges = Some(chart.edge_count());
        if !self.lists_edges {
            return Ok(());
        }
        self.appendix.push(',');
        html::write_chart(
            &mut JsonWriter::new(&mut self.appendix),
            chart,
            &self.parses,
            self.style,
            self.format == Notation::Html,
        )
    }

    /// Adds an explanation, after the results. A page also draws the edges that it names in any `chart`.
    pub fn explanation(&mut self, explanation: &Explanation, chart: Option<&mut Chart>) -> Result<(), Error> {
        if self.is_json() {
            self.appendix.push(',');
            explanation.write_json(JsonWriter::new(&mut self.appendix).key("explanation"));
            if self.format == Notation::Html {
                html::write_evidence(&mut JsonWriter::new(&mut self.appendix), explanation, chart, self.style)?;
            }
        } else if self.format.is_for_meanings() {
            // Only meanings may stand between the empty lines, so this is written as comments.
            self.text.extend(explanation.to_string().lines().map(|line| format!("; {line}\n")));
        } else {
            self.text += &format!("{explanation}\n");
        }
        Ok(())
    }

    /// Adds a lexical entry of `word`.
    pub fn entry(&mut self, word: &str, structure: &Structure) -> Result<(), Error> {
        self.structure(&format!("WORD: {word}\nENTRY: \n"), structure)
    }

    /// Adds a most general satisfier of the input.
    pub fn satisfier(&mut self, structure: &Structure) -> Result<(), Error> {
        let heading = (self.results == 0).then(|| format!("MOST GENERAL SATISFIER OF: {}\n\n", self.input));
        self.structure(&heading.unwrap_or_default(), structure)
    }

    /// Adds an answer to `goal`.
    pub fn answer(&mut self, goal: &SourceTerm, structure: &Structure) -> Result<(), Error> {
        if self.format != Notation::Text {
            return self.structure("", structure);
        }
        self.result(|out, style| {
            let mut printer = Printer::new(style, structure);
            let mut roots = structure.roots();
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
    pub fn sentence(&mut self, words: &[String]) -> Result<(), Error> {
        match self.format {
            Notation::Json | Notation::Html => self.result(|out, _| {
                JsonWriter::new(out).object(|json| json.key("words").strings(words));
            }),
            Notation::Latex => self.result(|out, _| latex::write_page(out, &words.join(" "), |_| {})),
            _ => self.result(|out, _| out.extend(["STRING: \n", &words.join(" "), " \n\n"])),
        }
    }

    /// Finishes the only input of a document, and gives that.
    pub fn into_document(mut self) -> String {
        let mut out = self.format.opening().to_owned();
        self.end(None, &mut out);
        out + self.format.closing()
    }

    /// Finishes the input, which may have ended in an `error`, and moves its text to the end of `out`.
    pub fn end(&mut self, error: Option<&Error>, out: &mut String) {
        // What came before the limit on results is worth seeing; what filled the memory is not.
        let is_partial = !self.is_json() && matches!(error, Some(Error::Limit { limit: Limit::Results, .. }));
        if error.is_some() && !is_partial {
            self.text = String::new();
        }
        let text = &mut self.text;
        let appendix = std::mem::take(&mut self.appendix);
        match (self.format, error) {
            (Notation::Json | Notation::Html, None) => {
                let mut json = JsonWriter::new(text);
                json.close(']');
                if let Some(edges) = self.edges {
                    json.key("edges").number(edges);
                }
                text.extend([&appendix, "}"]);
            }
            (Notation::Json | Notation::Html, Some(error)) => {
                json::write_error(&mut JsonWriter::new(text), &self.input, error)
            }
            (Notation::Mrs | Notation::Utool | Notation::Scopes, _) => text.push('\n'),
            (Notation::Latex, Some(error)) => latex::write_page(text, &format!("{}: {error}", self.input), |_| {}),
            (Notation::Text | Notation::Tree, Some(_)) => {}
            (_, None) if self.results > 0 => {}
            (Notation::Latex, None) => latex::write_page(text, &format!("{}: no results", self.input), |_| {}),
            (Notation::Text | Notation::Tree, None) => text.push_str("no\n\n"),
        }
        match self.format {
            Notation::Json => text.push('\n'),
            Notation::Html => html::embed(text),
            _ => {}
        }
        if text.len() > LARGEST_COPIED_SHEET {
            text.insert_str(0, out);
            *out = std::mem::take(text);
        } else {
            out.push_str(text);
        }
    }
}

/// The names and arities under which to show the `roots` of an answer to `goal`.
fn literals(goal: &SourceTerm, roots: usize) -> Vec<(&str, usize)> {
    let literals = goal.operands(",").into_iter().filter_map(SourceTerm::functor);
    let literals: Vec<_> = literals.map(|(name, args)| (name, args.len())).collect();
    let is_plain = !literals.iter().any(|&(name, _)| matches!(name, ";" | "->" | "\\+" | "prolog" | "when"));
    let fits = is_plain && literals.iter().map(|(_, arity)| arity).sum::<usize>() == roots;
    if fits { literals } else { vec![(if roots == 0 { "yes" } else { "answer" }, roots)] }
}
