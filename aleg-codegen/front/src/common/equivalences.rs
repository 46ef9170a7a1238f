//! `equivalences.xml`, in which a grammar tells Utool which quantifiers permute.

use ale_api::interface::PermutingHole;
use ale_syntax::{Code, Diagnostic, Span};

/// The value of an attribute in the text of a tag.
fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.match_indices(name).filter(|&(at, _)| tag[..at].ends_with(char::is_whitespace)).find_map(|(at, _)| {
        let quoted = tag[at + name.len()..].trim_start().strip_prefix('=')?.trim_start();
        let quote = quoted.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        Some(quoted[1..].split_once(quote)?.0)
    })
}

/// The holes that `text`, which is the source numbered `file`, says permute. What is wrong in it is left out with a warning.
pub(crate) fn read(file: u32, text: &str, diagnostics: &mut Vec<Diagnostic>) -> Vec<PermutingHole> {
    let mut holes = Vec::new();
    let (mut group_count, mut group) = (0, None);
    let mut end = 0;
    while let Some(start) = text[end..].find('<').map(|offset| end + offset) {
        let closing = if text[start..].starts_with("<!--") { "-->" } else { ">" };
        let mut warn = |end: usize, why: &str| {
            let span = Span { file, start: start as u32, end: end as u32 };
            diagnostics.push(Diagnostic::new(Code::IdleMeaningFact, span, format!("{why}, so this is passed over")));
        };
        let Some(length) = text[start..].find(closing) else {
            warn(start + 1, &format!("there is no `{closing}`"));
            break;
        };
        end = start + length + closing.len();
        let tag = &text[start + 1..start + length];
        match tag.split_whitespace().next().unwrap_or_default().trim_end_matches('/') {
            "equivalencegroup" => {
                group = Some(group_count);
                group_count += 1;
            }
            "/equivalencegroup" => group = None,
            "quantifier" if group.is_none() => warn(end, "a `quantifier` belongs in an `equivalencegroup`"),
            name @ ("quantifier" | "permutesWithEverything") => {
                let group = group.filter(|_| name == "quantifier");
                match attribute(tag, "label").zip(attribute(tag, "hole").and_then(|hole| hole.parse().ok())) {
                    Some((label, position)) => holes.push(PermutingHole { predicate: label.into(), position, group }),
                    None => warn(end, "a `label` and the number of a `hole` are needed"),
                }
            }
            name if name == "equivalences" || name.starts_with(['/', '!', '?']) => {}
            name => warn(end, &format!("the element `{name}` is unknown")),
        }
    }
    holes
}
