//! Structures as graphs in JSON, with no line ends.

use crate::json_writer::{JsonWriter, write_string};
use ale_api::chart::Derivation;
use ale_api::mrs::{MeaningCode, ScopeListing};
use ale_api::text::{Content, Style, Tags, TermNotation, content, feature_name, is_constant, write_in_notation};
use ale_api::{Error, Mrs, Node, Numbering, Structure};
use ale_core::chart::EdgeId;
use ale_core::signature::FeatureId;
use std::fmt::Write;

const TERMS: TermNotation = TermNotation {
    name: write_string,
    variable: ["{\"var\":", "}"],
    compound: ["{\"functor\":", ",\"args\":[", "]}"],
    has_partial_lists: false,
};

/// Writes an object with `roots`, `inequations` and `nodes`; with `residue` if the style says so; and with any `tree`, and then
/// also the `mrs` if there is one, and its `scopes` if the style asks for all. Programs get every feature, however sparse
/// the style is.
///
/// `out` is empty, or holds the start of a JSON text in which the object is the next value.
pub fn write_structure(out: &mut String, structure: &Structure, tree: Option<&Derivation>, style: &Style) {
    write_graph(out, structure, tree, style, GraphOptions::default());
}

/// Where a graph departs from its style.
#[derive(Clone, Copy, Default)]
pub(super) struct GraphOptions<'a> {
    pub(super) sparse: bool,
    /// Whether a typed node that a picture gives no tag has the member `constant`.
    pub(super) marks_constants: bool,
    /// The scoped readings of a parse.
    pub(super) scopes: Option<&'a ScopeListing>,
}

/// [`write_structure`], with the options that a web page needs.
pub(super) fn write_graph(
    out: &mut String,
    structure: &Structure,
    tree: Option<&Derivation>,
    style: &Style,
    options: GraphOptions,
) {
    let sparse = options.sparse.then(|| Tags::for_picture(style, &style.starts(structure)));
    let mut numbering = Numbering::new(structure);
    JsonWriter::new(out).object(|json| {
        let mut mention = |json: &mut JsonWriter, node| json.number(numbering.mention(node));
        json.key("roots").array(structure.roots(), &mut mention);
        json.key("inequations").array(structure.inequations(), |json, pairs| {
            json.array(pairs, |json, (left, right)| json.array([left, right], &mut mention));
        });
        if style.residue {
            json.key("residue").array(style.goals(structure), |json, goal| {
                json.object(|json| {
                    json.key("goal").string(goal.name);
                    if let Some(line) = goal.line() {
                        json.line_members(&line);
                    }
                    json.key("args").array(goal.args, &mut mention);
                });
            });
        }
        write_nodes(json.key("nodes"), numbering, style, sparse.as_ref(), options.marks_constants);
        if let Some(tree) = tree {
            write_tree(json.key("tree"), tree);
            if let Some(Ok(code)) = structure.grammar().has_meanings().then(|| MeaningCode::of(structure.grammar()))
                && let Ok(mrs) = (code.of_structure)(structure)
            {
                write_mrs(json.key("mrs"), &mrs);
                if let Some(listing) = options.scopes {
                    write_scopes(json.key("scopes"), listing);
                }
            }
        }
    });
}

/// The features that are left of a node in a sparse graph. A list keeps its cells, so that it can be drawn as one.
fn sparse_features<'a>(tags: &Tags, style: &Style, node: Node<'a>, features: &mut Vec<(FeatureId, Node<'a>)>) {
    let list_features = node.structure().grammar().list_features();
    if !list_features
        .is_some_and(|cell| features.len() == cell.len() && features.iter().all(|(own, _)| cell.contains(own)))
    {
        tags.features(style, node, features);
    }
}

/// Writes the array of the nodes that have been mentioned, and of all that they reach.
fn write_nodes(
    json: &mut JsonWriter,
    mut numbering: Numbering<Node>,
    style: &Style,
    sparse: Option<&Tags>,
    marks_constants: bool,
) {
    let mut features = Vec::new();
    json.open('[');
    while let Some(node) = numbering.visit().filter(|_| !style.is_full(json.text())) {
        // Nearly all output comes from this loop, so a node's fixed text is appended in whole pieces.
        let out = json.next_value();
        if let Content::Atom(at) | Content::Term(at) = content(node) {
            out.push_str("{\"atom\":");
            write_in_notation(out, node.structure(), at, style, &TERMS);
            out.push('}');
            continue;
        }
        out.push_str("{\"type\":");
        write_string(out, node.type_name());
        if marks_constants && is_constant(node) {
            out.push_str(",\"constant\":true");
        }
        out.push_str(",\"features\":{");
        style.features(node, &mut features);
        if let Some(tags) = sparse {
            sparse_features(tags, style, node, &mut features);
        }
        for &(feature, value) in &features {
            json.numbered_member(feature_name(node, feature), numbering.mention(value));
        }
        json.close('}');
        json.close('}');
    }
    json.close(']');
}

/// Writes the member that numbers an edge, or an empty category.
pub(super) fn write_edge_number(json: &mut JsonWriter, edge: EdgeId) {
    match edge.empty() {
        Some(index) => json.key("empty").number(index),
        None => json.key("edge").number(edge.index().unwrap_or_default()),
    }
}

/// Writes the members `label` and `lexical_rules`, where there are any.
pub(super) fn write_names(json: &mut JsonWriter, label: Option<&str>, lexical_rules: &[&str]) {
    if let Some(label) = label {
        json.key("label").string(label);
    }
    if !lexical_rules.is_empty() {
        json.key("lexical_rules").array(lexical_rules, |json, rule| json.string(rule));
    }
}

fn write_tree(json: &mut JsonWriter, tree: &Derivation) {
    for (index, step) in tree.steps.iter().enumerate() {
        json.open('{');
        write_edge_number(json, step.edge);
        json.key("span").array([step.span.start, step.span.end], JsonWriter::number);
        json.key("type").string(step.type_name);
        if let Some(rule) = step.rule {
            json.key("rule").string(rule);
        }
        if let Some(word) = &step.word {
            json.key("word").string(word);
        }
        write_names(json, step.label.as_deref(), &step.lexical_rules);
        json.key("children").open('[');
        for _ in 0..tree.closed_by(index) {
            json.close(']');
            json.close('}');
        }
    }
}

/// Writes a meaning as DELPH-IN's MRS JSON has it.
fn write_mrs(json: &mut JsonWriter, mrs: &Mrs) {
    fn write_pairs<'a>(json: &mut JsonWriter, pairs: impl IntoIterator<Item = (&'a str, &'a str)>) {
        json.object(|json| pairs.into_iter().for_each(|(key, value)| json.escaped_key(key).string(value)));
    }
    json.object(|json| {
        json.key("top").nullable(mrs.top.as_deref(), JsonWriter::string);
        json.key("index").nullable(mrs.index.as_deref(), JsonWriter::string);
        json.key("relations").array(&mrs.relations, |json, relation| {
            json.object(|json| {
                json.key("label").string(&relation.label);
                json.key("predicate").string(&relation.predicate);
                write_pairs(
                    json.key("arguments"),
                    relation.arguments.iter().map(|(role, value)| (&**role, value.as_str())),
                );
            });
        });
        json.key("constraints").array(mrs.keyed_constraints(), |json, pairs| write_pairs(json, pairs));
        json.key("variables").object(|json| {
            for variable in &mrs.variables {
                json.escaped_key(&variable.name).object(|json| {
                    json.key("type").string(variable.sort());
                    write_pairs(
                        json.key("properties"),
                        variable.properties.iter().map(|(name, value)| (&**name, &**value)),
                    );
                });
            }
        });
    });
}

fn write_scopes(json: &mut JsonWriter, ScopeListing { count, unmerged, readings, problem }: &ScopeListing) {
    json.open('{');
    if let Some(problem) = problem {
        json.key("error").string(problem);
    } else {
        _ = write!(json.key("count").next_value(), "{count}");
        _ = write!(json.key("unmerged").next_value(), "{unmerged}");
        json.key("readings").strings(readings);
    }
    json.close('}');
}

/// Writes the object for an input that had an error.
pub(super) fn write_error(json: &mut JsonWriter, input: &str, error: &Error) {
    json.object(|json| {
        json.key("input").string(input);
        json.key("error").object(|json| {
            json.key("kind").string(error.kind());
            json.key("message").string(&error.to_string());
            match error {
                Error::UnknownWords { words, .. } => {
                    json.key("words").array(words, |json, (word, _)| json.string(word))
                }
                Error::Invalid { code, .. } => json.key("code").string(code),
                Error::Limit { limit, .. } => json.key("limit").string(limit.name()),
                _ => {}
            }
        });
    });
}
