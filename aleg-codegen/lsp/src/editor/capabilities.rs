//! What the client has said that it can do.

use super::text::ColumnUnit;
use serde_json::Value;

#[derive(Clone, Copy, Default)]
pub(crate) struct ClientAbilities {
    pub unit: ColumnUnit,
    pub has_nested_outline: bool,
    pub has_markdown: bool,
}

impl ClientAbilities {
    /// Reads the `capabilities` of `initialize`.
    pub fn read(capabilities: &Value) -> Self {
        let documents = &capabilities["textDocument"];
        let offered = capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        Self {
            unit: offered.filter_map(Value::as_str).find_map(ColumnUnit::named).unwrap_or_default(),
            has_nested_outline: documents["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            has_markdown: documents["hover"]["contentFormat"]
                .as_array()
                .is_none_or(|it| it.contains(&"markdown".into())),
        }
    }
}
