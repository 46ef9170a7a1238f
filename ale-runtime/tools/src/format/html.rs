//! One self-contained page. Its script draws the JSON of each input, which follows it as data.

use super::json;
use crate::json_writer::JsonWriter;
use ale_api::text::Style;
use ale_api::{Chart, Error};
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
pub fn write_chart(json: &mut JsonWriter, chart: &mut Chart, parses: &[EdgeId], style: &Style) -> Result<(), Error> {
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
    for id in edges {
        let edge = chart.edge(id);
        json.open('{');
        json::write_edge_number(json, id);
        json.key("span").array([edge.span.start, edge.span.end], JsonWriter::number);
        if let Some(rule) = edge.rule {
            json.key("rule").string(rule);
        }
        json.key("daughters").array(edge.daughters.iter().filter_map(|daughter| daughter.index()), JsonWriter::number);
        if json.text().len() < end {
            let options = json::GraphOptions { sparse: style.sparse, meanings: style.meanings };
            json::write_graph(json.key("structure").next_value(), &chart.structure(id)?, None, style, options);
        }
        json.close('}');
    }
    json.close(']');
    Ok(())
}
