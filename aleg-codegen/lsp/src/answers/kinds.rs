//! The protocol's nearest kinds to a grammar's, by which editors choose icons.

use aleg_front::SymbolKind;

pub(super) struct ProtocolKinds {
    /// A `SymbolKind`.
    pub outline: u8,
    /// A `CompletionItemKind`.
    pub completion: u8,
}

const CLASS: ProtocolKinds = ProtocolKinds { outline: 5, completion: 7 };
const METHOD: ProtocolKinds = ProtocolKinds { outline: 6, completion: 2 };
const FIELD: ProtocolKinds = ProtocolKinds { outline: 8, completion: 5 };
const CONSTRUCTOR: ProtocolKinds = ProtocolKinds { outline: 9, completion: 4 };
const FUNCTION: ProtocolKinds = ProtocolKinds { outline: 12, completion: 3 };
const VARIABLE: ProtocolKinds = ProtocolKinds { outline: 13, completion: 6 };
const CONSTANT: ProtocolKinds = ProtocolKinds { outline: 14, completion: 21 };
const TEXT: ProtocolKinds = ProtocolKinds { outline: 15, completion: 1 };

pub(super) fn of(kind: SymbolKind) -> ProtocolKinds {
    match kind {
        SymbolKind::Type => CLASS,
        SymbolKind::Feature => FIELD,
        SymbolKind::Macro => CONSTANT,
        SymbolKind::Relation | SymbolKind::Function | SymbolKind::Prolog => FUNCTION,
        SymbolKind::Rule => CONSTRUCTOR,
        SymbolKind::LexicalRule => METHOD,
        SymbolKind::Word => TEXT,
        _ => VARIABLE,
    }
}
