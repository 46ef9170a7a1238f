//! Completion.

use super::{FileQuery, Reply, kinds};
use crate::editor::{JsonText, quoted};
use aleg_front::Suggestion;
use serde_json::Value;

pub(super) fn complete(query: &FileQuery) -> Reply {
    let project = query.project;
    let Some(found) = project.index.complete(query.file, query.offset()?, project.analysis.as_deref()) else {
        return Ok(Value::Array(Vec::new()).into());
    };
    let is_quoted = project.index.text(found.typed).starts_with('\'');
    let range = query.locator.range(found.typed).to_string();
    let item = |Suggestion { symbol, text, is_close, .. }: &Suggestion| {
        let name = if text.starts_with('\'') { &*symbol.name } else { text };
        let detail = match symbol.arity {
            0 => symbol.kind.noun().into(),
            _ => format!("{} {}", symbol.kind.noun(), project.index.label(symbol)),
        };
        let [label, detail, text] = [name, &detail, text].map(quoted);
        let order = quoted(&format!("{}{name}", u8::from(!is_close)));
        let filter = quoted(&format!("{}{name}", if is_quoted { "'" } else { "" }));
        let kind = kinds::of(symbol.kind).completion;
        let shown =
            format!(r#""label":{label},"kind":{kind},"detail":{detail},"sortText":{order},"filterText":{filter}"#);
        format!(r#"{{{shown},"textEdit":{{"range":{range},"newText":{text}}}}}"#)
    };
    // Functions are offered only once something has been typed, so the editor must then ask again.
    let is_incomplete = found.typed.start == found.typed.end;
    let items = JsonText::array(found.suggestions.iter().map(item));
    Ok(JsonText(format!(r#"{{"isIncomplete":{is_incomplete},"items":{items}}}"#)))
}
