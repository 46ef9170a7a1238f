//! One self-contained page. Its script draws the JSON of each input, which follows it as data.

use super::json;
use ale_api::text::{Style, push_number};
use ale_api::{Chart, Error};
use ale_core::chart::EdgeId;
use std::collections::HashSet;

/// What a page starts with.
pub const OPENING: &str = concat!(
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
    "<meta name=\"viewport\" content=\"width=device-width\">\n<title>aleg</title>\n<style>\n",
    include_str!("page/style.css"),
    "</style>\n<script>\n",
    include_str!("page/matrix.js"),
    include_str!("page/page.js"),
    "</script>\n</head>\n<body>\n<noscript>This page needs JavaScript.</noscript>\n",
);

/// What a page ends with.
pub const CLOSING: &str = "</body>\n</html>\n";

/// The chart of one input lists this many edges, and has their structures until they take this many bytes.
const MOST_EDGES: usize = 5000;
const MOST_BYTES: usize = 8 << 20;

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
    out: &mut String,
    chart: &mut Chart,
    words: &[String],
    parses: &[EdgeId],
    style: &Style,
) -> Result<(), Error> {
    let (mut seen, mut edges, mut pending) = (HashSet::new(), Vec::new(), Vec::new());
    for start in parses.iter().copied().chain(chart.edges()) {
        pending.push(start);
        while let Some(id) = pending.pop() {
            if edges.len() < MOST_EDGES && seen.insert(id) {
                edges.push(id);
                pending.extend(chart.edge(id).daughters);
            }
        }
    }
    out.push_str(",\"words\":");
    json::write_array(out, words, |out, word| json::write_string(out, word));
    out.push_str(",\"chart\":[");
    let end = (out.len() + MOST_BYTES).min(style.most_bytes / 2);
    for (index, id) in edges.into_iter().enumerate() {
        let edge = chart.edge(id);
        out.push_str(if index == 0 { "{" } else { ",{" });
        json::write_edge_key(out, id);
        out.push_str(",\"span\":");
        json::write_array(out, [edge.span.start, edge.span.end], push_number);
        if let Some(rule) = edge.rule {
            out.push_str(",\"rule\":");
            json::write_string(out, rule);
        }
        out.push_str(",\"daughters\":");
        json::write_array(out, edge.daughters.iter().filter_map(|daughter| daughter.index()), push_number);
        if out.len() < end {
            out.push_str(",\"structure\":");
            json::write_structure(out, &chart.structure(id)?, None, style);
        }
        out.push('}');
    }
    out.push(']');
    Ok(())
}
