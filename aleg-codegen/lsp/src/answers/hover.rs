//! What a name stands for.

use super::{FileQuery, Reply};
use crate::editor::JsonText;
use crate::project::{Project, options};
use ale_runtime::{Error, Grammar, Structure};
use aleg_front::{FeatureFacts, Symbol, SymbolKind, TypeFacts, with_deep_stack};
use serde_json::json;
use std::time::Duration;

/// Bounds on finding a macro's satisfiers, for which the editor waits.
const LONGEST_SEARCH: Duration = Duration::from_millis(300);
const MOST_MEMORY: usize = 64 << 20;
/// How much is shown: structures or definitions, the lines of each, their characters, and names in a list.
const MOST_BLOCKS: usize = 6;
const MOST_LINES: usize = 200;
const MOST_CHARACTERS: usize = 300;
const MOST_NAMES: usize = 20;

enum HoverPart {
    /// With names in backticks.
    Prose(String),
    Code(String),
}

pub(super) fn hover(query: &FileQuery) -> Reply {
    let Some(mention) = query.mention()? else { return Ok(JsonText::null()) };
    let (project, symbol) = (query.project, &*mention.symbol);
    let analysis = project.analysis.as_deref();
    let mut parts = vec![HoverPart::Prose(format!("{} `{}`", symbol.kind.noun(), project.index.label(symbol)))];
    let explanation = match symbol.kind {
        SymbolKind::Type => analysis.and_then(|it| it.type_facts(&symbol.name)).map(|facts| of_type(&facts)),
        SymbolKind::Feature => analysis.and_then(|it| it.feature_facts(&symbol.name)).map(|facts| of_feature(&facts)),
        SymbolKind::Macro | SymbolKind::Word => computed(project, symbol),
        _ => None,
    };
    parts.extend(explanation.unwrap_or_else(|| written(project, symbol)));
    let has_markdown = query.known.abilities.has_markdown;
    let text: Vec<String> = parts.iter().map(|part| part.render(has_markdown)).collect();
    Ok(json!({
        "contents": { "kind": if has_markdown { "markdown" } else { "plaintext" }, "value": text.join("\n\n") },
        "range": query.locator.range(mention.span).json(),
    })
    .into())
}

impl HoverPart {
    fn render(&self, has_markdown: bool) -> String {
        let code = match self {
            Self::Prose(prose) => return prose.clone(),
            Self::Code(code) => code,
        };
        let clipped = |line: &str| match line.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => format!("{}...", &line[..end]),
            None => line.into(),
        };
        let more = code.lines().nth(MOST_LINES).map(|_| "...".into());
        let shown = code.lines().take(MOST_LINES).map(clipped).chain(more).collect::<Vec<_>>().join("\n");
        if has_markdown { format!("```text\n{}\n```", shown.replace("```", "` ` `")) } else { shown }
    }
}

fn names(title: &str, names: &[String]) -> Option<HoverPart> {
    let mut shown: Vec<String> = names.iter().take(MOST_NAMES).map(|name| format!("`{name}`")).collect();
    shown.extend((names.len() > MOST_NAMES).then(|| format!("and {} more", names.len() - MOST_NAMES)));
    (!shown.is_empty()).then(|| HoverPart::Prose(format!("{title}: {}", shown.join(", "))))
}

fn of_type(facts: &TypeFacts) -> Vec<HoverPart> {
    let features: Vec<String> = facts.features.iter().map(|it| format!("{}: {}", it.name, it.value)).collect();
    let features =
        (!features.is_empty()).then(|| [HoverPart::Prose("Features:".into()), HoverPart::Code(features.join("\n"))]);
    let neighbours = names("Supertypes", &facts.supertypes).into_iter().chain(names("Subtypes", &facts.subtypes));
    neighbours.chain(features.into_iter().flatten()).collect()
}

fn of_feature(FeatureFacts { value, introducer, .. }: &FeatureFacts) -> Vec<HoverPart> {
    vec![HoverPart::Prose(format!("Introduced by `{introducer}`, with the value `{value}`."))]
}

/// The first few `texts`, and a word if there are more.
fn blocks(mut texts: impl Iterator<Item = String>) -> Vec<HoverPart> {
    let mut parts: Vec<HoverPart> = texts.by_ref().take(MOST_BLOCKS).map(HoverPart::Code).collect();
    parts.extend(texts.next().map(|_| HoverPart::Prose("There are more.".into())));
    parts
}

/// The definitions as they are written.
fn written(project: &Project, symbol: &Symbol) -> Vec<HoverPart> {
    blocks(project.index.definitions(symbol).map(|site| project.index.text(site.whole).into()))
}

/// A macro's satisfiers or a word's entries, before its definitions.
fn computed(project: &Project, symbol: &Symbol) -> Option<Vec<HoverPart>> {
    let grammar = project.grammar.as_ref()?;
    let mut parts = with_deep_stack(&options(), || match structures(grammar, symbol) {
        Ok(found) if found.is_empty() && symbol.kind == SymbolKind::Word => None,
        Ok(found) if found.is_empty() => Some(vec![HoverPart::Prose("Nothing satisfies it.".into())]),
        Ok(found) => Some(blocks(found.iter().map(Structure::to_string))),
        Err(Error::Limit { .. }) => Some(vec![HoverPart::Prose("It takes too long to show here.".into())]),
        // The macro may be new, or need arguments that are no descriptions.
        Err(_) => None,
    })?;
    if !project.is_grammar_current() {
        parts.insert(0, HoverPart::Prose("When the grammar last compiled:".into()));
    }
    parts.push(HoverPart::Prose("Written as:".into()));
    parts.extend(written(project, symbol));
    Some(parts)
}

fn structures(grammar: &Grammar, symbol: &Symbol) -> Result<Vec<Structure>, Error> {
    let mut session = grammar.session();
    session.set_output(|_| ());
    let limits = session.limits_mut();
    (limits.time, limits.memory) = (LONGEST_SEARCH, MOST_MEMORY);
    if symbol.kind == SymbolKind::Word {
        return session.lex(&symbol.name);
    }
    let name = symbol.name.replace('\\', "\\\\").replace('\'', "\\'");
    let arguments = if symbol.arity == 0 { String::new() } else { format!("({})", vec!["_"; symbol.arity].join(", ")) };
    session.mgsat(&format!("@ '{name}'{arguments}"))?.take(MOST_BLOCKS + 1).collect()
}
