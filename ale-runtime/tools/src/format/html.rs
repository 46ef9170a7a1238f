//! One self-contained page. Its script draws the JSON of each input, which follows it as data.

use super::json;
use crate::explain::Explanation;
use crate::json_writer::JsonWriter;
use ale_api::text::Style;
use ale_api::{Chart, Error, Grammar};
use ale_core::chart::EdgeId;
use std::collections::HashSet;

/// What a page starts with.
pub const PAGE_START: &str = concat!(
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
    "<meta name=\"viewport\" content=\"width=device-width\">\n<title>aleg</title>\n<style>\n",
    include_str!("page/style.css"),
    "</style>\n<script>\n",
    include_str!("page/matrix.js"),
    include_str!("page/meaning.js"),
    include_str!("page/tree.js"),
    include_str!("page/compare.js"),
    include_str!("page/explanation.js"),
    include_str!("page/page.js"),
    "</script>\n</head>\n<body>\n<noscript>This page needs JavaScript.</noscript>\n",
);

/// What a page ends with.
pub const PAGE_END: &str = "</body>\n</html>\n";

/// The chart of one input lists this many edges, and has their structures until they take this many bytes.
const MOST_CHART_EDGES: usize = 5000;
const MOST_CHART_BYTES: usize = 8 << 20;

/// Turns an input's line of JSON into an element of the page.
pub fn embed(line: &mut String) {
    // Only a string can have a `<`, and without one nothing can end the element.
    if line.contains('<') {
        *line = line.replace('<', "\\u003c");
    }
    line.insert_str(0, "<script type=\"application/json\">");
    line.push_str("</script>\n");
}

/// Appends the members `words` and `chart` to an input's JSON. The edges under `parses` are the last to be left out.
///
/// # Errors
/// If an edge's structure is beyond the limits.
pub fn write_chart(
    json: &mut JsonWriter,
    chart: &mut Chart,
    parses: &[EdgeId],
    style: &Style,
    is_for_page: bool,
) -> Result<(), Error> {
    let mut seen = HashSet::new();
    let mut edges = Vec::new();
    let mut pending = Vec::new();
    for start in parses.iter().copied().chain(chart.edges()) {
        pending.push(start);
        while let Some(id) = pending.pop() {
            if edges.len() < MOST_CHART_EDGES && seen.insert(id) {
                edges.push(id);
                pending.extend(chart.edge(id).daughters);
            }
        }
    }
    json.key("words").strings(chart.words());
    json.key("chart").open('[');
    let end = (json.text().len() + MOST_CHART_BYTES).min(style.most_bytes / 2);
    let options = json::GraphOptions { sparse: style.sparse, marks_constants: is_for_page, scopes: None };
    for id in edges {
        let has_room = json.text().len() < end;
        write_edge(json, chart, id, style, has_room.then_some(options))?;
    }
    json.close(']');
    Ok(())
}

/// Writes an edge, and with `options` its label and its structure.
fn write_edge(
    json: &mut JsonWriter,
    chart: &mut Chart,
    id: EdgeId,
    style: &Style,
    options: Option<json::GraphOptions>,
) -> Result<(), Error> {
    let (grammar, edge) = (Grammar::of(chart.machine), chart.edge(id));
    json.open('{');
    json::write_edge_number(json, id);
    json.key("span").array([edge.span.start, edge.span.end], JsonWriter::number);
    if let Some(rule) = edge.rule {
        json.key("rule").string(rule);
    }
    json.key("daughters").array(edge.daughters.iter().filter_map(|daughter| daughter.index()), JsonWriter::number);
    let label = if options.is_some() { chart.label(&grammar, id)? } else { None };
    json::write_names(json, label.as_deref(), &chart.lexical_rules(&grammar, id));
    if let Some(options) = options {
        json::write_graph(json.key("structure").next_value(), &chart.structure(id)?, None, style, options);
    }
    json.close('}');
    Ok(())
}

/// Appends what a page needs beside an explanation's JSON: its `prose`, and the edges that are `involved` in its misses.
/// They have all their features, since a clash can be under one that is hidden.
///
/// # Errors
/// If an edge's structure is beyond the limits.
pub fn write_evidence(
    json: &mut JsonWriter,
    explanation: &Explanation,
    chart: Option<&mut Chart>,
    style: &Style,
) -> Result<(), Error> {
    json.key("prose").array(explanation.misses(), |json, miss| json.string(&miss.to_string()));
    json.key("advice").nullable(explanation.advice(), JsonWriter::string);
    let Some(chart) = chart else { return Ok(()) };
    let mut style = style.clone();
    style.hidden_features.clear();
    let options = json::GraphOptions { sparse: false, marks_constants: true, scopes: None };
    let mut written = Vec::new();
    json.key("involved").open('[');
    let end = json.text().len() + MOST_CHART_BYTES;
    for miss in explanation.misses() {
        let demands = miss.proof.iter().flat_map(|proof| &proof.disagreements).flat_map(|it| &it.demands);
        let daughters = if miss.proof.is_none() { &miss.daughters[..] } else { &[] };
        for constituent in demands.filter_map(|demand| demand.holder.as_ref()).chain(daughters) {
            if !written.contains(&constituent.edge) && json.text().len() < end {
                written.push(constituent.edge);
                write_edge(json, chart, constituent.edge, &style, Some(options))?;
            }
        }
    }
    json.close(']');
    Ok(())
}
