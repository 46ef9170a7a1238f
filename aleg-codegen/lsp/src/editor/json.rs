//! JSON that is written as text. A large grammar has results of so many items that building values would be slow.

use serde_json::Value;
use std::fmt::{self, Display, Write};

pub(crate) struct JsonText(pub String);

impl JsonText {
    pub fn null() -> Self {
        Value::Null.into()
    }

    /// An array of things that display as JSON.
    pub fn array(items: impl IntoIterator<Item = impl Display>) -> Self {
        let mut text = String::from("[");
        for item in items {
            _ = write!(text, "{}{item}", if text.len() > 1 { "," } else { "" });
        }
        Self(text + "]")
    }
}

impl From<Value> for JsonText {
    fn from(value: Value) -> Self {
        Self(value.to_string())
    }
}

impl Display for JsonText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A text as a string of JSON.
pub(crate) fn quoted(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}
