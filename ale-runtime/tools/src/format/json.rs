//! Structures as graphs in JSON, with no line ends.

use crate::json_writer::{JsonWriter, write_string};
use ale_api::chart::Derivation;
use ale_api::text::{Content, Style, TermNotation, content, feature_name, write_in_notation};
use ale_api::{Error, Mrs, Node, Numbering, Structure};
use ale_core::chart::EdgeId;

const TERMS: TermNotation = TermNotation {
    name: write_string,
    variable: ["{\"var\":", "}"],
    compound: ["{\"functor\":", ",\"args\":[", "]}"],
    has_partial_lists: false,
};

/// Writes an object with `roots`, `inequations` and `nodes`; with `residue` if the style says so; and with any `tree`, and then
/// also the `mrs` if there is one.
///
/// `out` is empty, or holds the start of a JSON text in which the object is the next value.
pub fn write_structure(out: &mut String, structure: &Structure, tree: Option<&Derivation>, style: &Style) {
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
        write_nodes(json.key("nodes"), numbering, style);
        if let Some(tree) = tree {
            write_tree(json.key("tree"), tree);
            if let Some(Ok(mrs)) = structure.grammar().has_meanings().then(|| structure.mrs()) {
                write_mrs(json.key("mrs"), &mrs);
            }
        }
    });
}

/// Writes the array of the nodes that have been mentioned, and of all that they reach.
fn write_nodes(json: &mut JsonWriter, mut numbering: Numbering<Node>, style: &Style) {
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
        out.push_str(",\"features\":{");
        style.features(node, &mut features);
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
