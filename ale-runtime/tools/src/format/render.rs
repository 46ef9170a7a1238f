//! Results as whole documents, for programs that use the library.

use super::sheet::Sheet;
use super::{dot, html, json, latex};
use crate::explain::Explanation;
use ale_api::chart::Derivation;
use ale_api::mrs::ScopeListing;
use ale_api::text::{Scoping, Style};
use ale_api::{Chart, Description, Error, Grammar, Structure};
use ale_core::chart::EdgeId;
use ale_core::tables::Limits;

/// A way to write results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Feature structures in ALE's layout.
    Text,
    /// One JSON object on one line.
    Json,
    /// The derivation of each parse, drawn with characters.
    Tree,
    /// A self-contained web page.
    Html,
    /// A LaTeX document that uses `langsci-avm` and `forest`.
    Latex,
    /// The meaning of each parse, as a line of SimpleMRS.
    Mrs,
    /// The meaning of each parse, as a line with the term that Utool reads.
    Utool,
    /// The number of scoped readings of each parse, and the first of them.
    Scopes,
}

impl Notation {
    /// Whether it has only the meanings of results.
    #[doc(hidden)]
    pub fn is_for_meanings(self) -> bool {
        matches!(self, Self::Mrs | Self::Utool | Self::Scopes)
    }

    /// What a document starts with.
    #[doc(hidden)]
    pub fn opening(self) -> &'static str {
        match self {
            Self::Html => html::PAGE_START,
            Self::Latex => latex::DOCUMENT_START,
            _ => "",
        }
    }

    /// What a document ends with.
    #[doc(hidden)]
    pub fn closing(self) -> &'static str {
        match self {
            Self::Html => html::PAGE_END,
            Self::Latex => latex::DOCUMENT_END,
            _ => "",
        }
    }
}

/// Writes structures, parses, charts and type hierarchies. Its fields say what is shown.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Renderer {
    /// Whether the features that the grammar hides are shown, also by its flag `sparseoutput`.
    pub show_hidden: bool,
    /// Whether the goals that are still suspended are shown.
    pub residue: bool,
    /// Whether text, HTML and LaTeX leave out the features whose values say no more than the signature does.
    pub sparse: bool,
    /// Whether text, JSON and HTML have the scoped readings of every parse.
    pub scopes: bool,
    /// How many scoped readings of one parse are listed, if not 20.
    pub readings: Option<usize>,
}

impl Renderer {
    /// The grammar's style, as these options change it.
    #[doc(hidden)]
    pub fn style(self, grammar: &Grammar, limits: &Limits) -> Style {
        let mut style = Style::new(grammar);
        style.residue |= self.residue;
        style.most_bytes = limits.memory;
        style.sparse = self.sparse || (style.sparse && !self.show_hidden);
        style.meanings.most_readings = self.readings.unwrap_or(style.meanings.most_readings);
        if self.scopes {
            style.meanings.scoping = Scoping::All;
        }
        if self.show_hidden {
            style.hidden_features.clear();
            style.hidden_types.clear();
        }
        style
    }

    /// A structure. In JSON it is one graph.
    ///
    /// # Errors
    /// For [`Notation::Tree`], which needs a parse, or if the text is beyond the grammar's limit on memory.
    pub fn structure(self, structure: &Structure, notation: Notation) -> Result<String, Error> {
        let limits = structure.grammar().tables().settings.limits;
        let style = self.style(structure.grammar(), &limits);
        match notation {
            Notation::Tree => Err(Error::unsupported("only a parse has a derivation to draw as a tree".into())),
            Notation::Json => graph(structure, None, None, &style, &limits),
            _ => {
                let mut sheet = Sheet::new(notation, &style, limits);
                sheet.begin(structure.roots().next().map_or("yes", |root| root.type_name()));
                sheet.structure("", structure)?;
                Ok(sheet.into_document())
            }
        }
    }

    /// An edge of a chart with its derivation. In JSON it is one graph with a `tree`.
    ///
    /// # Errors
    /// If the structure, the derivation or the text is beyond the session's limits.
    ///
    /// # Panics
    /// If `edge` is from another chart and out of range for this one.
    pub fn parse(self, chart: &mut Chart, edge: EdgeId, notation: Notation) -> Result<String, Error> {
        restart_clock(chart);
        let grammar = Grammar::of(chart.machine);
        let limits = chart.machine.limits;
        let style = self.style(&grammar, &limits);
        let mut sheet = Sheet::new(notation, &style, limits);
        if notation == Notation::Json {
            let (tree, structure) = (Derivation::new(&grammar, chart, edge, chart.words())?, chart.structure(edge)?);
            let scopes = sheet.scopes(chart.machine, &structure)?;
            return graph(&structure, Some(&tree), scopes.as_ref(), &style, &limits);
        }
        sheet.begin_sentence(&chart.words()[chart.edge(edge).span].join(" "));
        sheet.parse(&grammar, chart, edge, None)?;
        sheet.chart(chart)?;
        Ok(sheet.into_document())
    }

    /// All the parses of a chart, as the command `parse` writes them. HTML and JSON have the other edges too.
    ///
    /// # Errors
    /// If a structure, a derivation or the text is beyond the session's limits.
    pub fn chart(self, chart: &mut Chart, notation: Notation) -> Result<String, Error> {
        self.sentence(chart, None, None, notation)
    }

    /// A chart with an explanation of it, as `parse --explain` writes them. The parses are those that satisfy any `root`.
    /// A web page draws the structures that disagree, with the clash marked in each.
    ///
    /// # Errors
    /// For [`Notation::Latex`], or if a structure, a derivation or the text is beyond the session's limits.
    ///
    /// # Panics
    /// If the explanation is of another chart, and has an edge that is out of range for this one.
    pub fn explanation(
        self,
        chart: &mut Chart,
        root: Option<&Description>,
        explanation: &Explanation,
        notation: Notation,
    ) -> Result<String, Error> {
        if notation == Notation::Latex {
            return Err(Error::unsupported("an explanation cannot be written in LaTeX".into()));
        }
        self.sentence(chart, root, Some(explanation), notation)
    }

    fn sentence(
        self,
        chart: &mut Chart,
        root: Option<&Description>,
        explanation: Option<&Explanation>,
        notation: Notation,
    ) -> Result<String, Error> {
        restart_clock(chart);
        let grammar = Grammar::of(chart.machine);
        let style = self.style(&grammar, &chart.machine.limits);
        let mut sheet = Sheet::new(notation, &style, chart.machine.limits);
        sheet.lists_edges |= notation == Notation::Json;
        sheet.begin_sentence(&chart.words().join(" "));
        sheet.words(chart.words());
        sheet.parses(&grammar, chart, root)?;
        if let Some(explanation) = explanation {
            sheet.explanation(explanation, Some(chart))?;
        }
        Ok(sheet.into_document())
    }

    /// The type called `top` and its subtypes, in Graphviz's DOT.
    ///
    /// # Errors
    /// If the grammar has no such type.
    pub fn hierarchy(self, grammar: &Grammar, top: &str) -> Result<String, Error> {
        let signature = &grammar.tables().signature;
        let Some(top) = signature.type_named(top) else {
            let near = ale_syntax::nearest(top, signature.types.iter().map(|info| &*info.name));
            let help = near.map(|near| format!(" (did you mean `{near}`?)")).unwrap_or_default();
            return Err(Error::unsupported(format!("unknown type `{top}`{help}")));
        };
        Ok(dot::hierarchy(grammar, top, &self.style(grammar, &grammar.tables().settings.limits)))
    }
}

/// A chart can be drawn long after it was made, so scoping its parses gets the whole limit on time.
fn restart_clock(chart: &mut Chart) {
    chart.machine.excuse_time(std::time::Duration::ZERO);
}

fn graph(
    structure: &Structure,
    tree: Option<&Derivation>,
    scopes: Option<&ScopeListing>,
    style: &Style,
    limits: &Limits,
) -> Result<String, Error> {
    let mut out = String::new();
    json::write_graph(&mut out, structure, tree, style, json::GraphOptions { scopes, ..Default::default() });
    if style.is_full(&out) { Err(Error::too_much_output(limits)) } else { Ok(out) }
}
