//! The names in one file of TDL.

use super::body::{Awaited, BodyFollower};
use super::tokens::{PieceKind, TdlPiece, pieces, pieces_from};
use crate::index::cursor::{CursorContext, NodeStep};
use crate::index::scan::{FeatureDeclaration, FileScan, TypeLink};
use crate::index::symbol::{DefinitionSite, Mention, Symbol, SymbolKind, span_of};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// What the settings say about how definitions are read.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct TdlConventions {
    /// The kind of the instances with each status.
    pub statuses: HashMap<String, SymbolKind>,
    /// The last feature of the path to an entry's words.
    pub orthography: String,
}

/// An `:include`, with the kind of the definitions in its environment.
#[derive(Clone, Debug)]
pub(super) struct Inclusion {
    pub name: String,
    pub kind: SymbolKind,
}

struct TdlScanner<'a> {
    file: u32,
    conventions: &'a TdlConventions,
    scan: FileScan,
    inclusions: Vec<Inclusion>,
    /// The kinds of the open environments, after that of the file.
    environments: Vec<SymbolKind>,
    body: BodyFollower<'a>,
    /// The position in `scan.definitions` of the definition that is being read. Its words come after it.
    current: Option<usize>,
    /// The types and features so far, as they are written. A lexicon repeats few of them very often.
    shared: [HashMap<&'a str, Arc<Symbol>>; 2],
}

/// The scan of a file in which definitions are of this `kind` unless it says otherwise, and the files that it includes.
pub(super) fn scan(
    text: &str,
    file: u32,
    kind: SymbolKind,
    conventions: &TdlConventions,
) -> (FileScan, Vec<Inclusion>) {
    let mut scanner = TdlScanner::new(file, kind, conventions);
    scanner.run(text, 0..text.len());
    (scanner.scan, scanner.inclusions)
}

/// The scan of a `part` that starts at a definition, unless a comment or a string runs over its end.
pub(super) fn scan_part(
    text: &str,
    part: Range<usize>,
    file: u32,
    kind: SymbolKind,
    conventions: &TdlConventions,
) -> Option<FileScan> {
    let mut scanner = TdlScanner::new(file, kind, conventions);
    (scanner.run(text, part.clone()) == part.end).then_some(scanner.scan)
}

impl<'a> TdlScanner<'a> {
    fn new(file: u32, kind: SymbolKind, conventions: &'a TdlConventions) -> Self {
        let (scan, inclusions, body, current, shared) = Default::default();
        Self { file, conventions, scan, inclusions, environments: vec![kind], body, current, shared }
    }

    /// Takes the tokens that start in `part`, and gives the offset of the next.
    fn run(&mut self, text: &'a str, part: Range<usize>) -> usize {
        let mut pieces = pieces_from(text, part.start).filter(|piece| !piece.text.starts_with(';')).peekable();
        let mut end = 0;
        while let Some(piece) = pieces.next_if(|piece| piece.start < part.end) {
            if piece.kind == PieceKind::Name && pieces.peek().is_some_and(|next| next.kind == PieceKind::Defines) {
                self.finish(end);
                self.begin(&piece);
            } else if piece.kind == PieceKind::Keyword {
                self.finish(end);
                let is_operand = |next: &TdlPiece| matches!(next.text, ":type" | ":instance" | ":status");
                let mut operands: Vec<_> = std::iter::from_fn(|| pieces.next_if(is_operand)).collect();
                let has_value = piece.text == ":include" || operands.last().is_some_and(|last| last.text == ":status");
                operands.extend(pieces.next_if(|_| has_value));
                self.directive(piece.text, &operands);
            } else if self.body.ends_at(&piece) {
                self.finish(piece.range().end);
            } else {
                self.take(&piece);
            }
            end = piece.range().end;
        }
        self.finish(end);
        pieces.peek().map_or(text.len(), |next| next.start)
    }

    fn kind(&self) -> SymbolKind {
        self.environments[self.environments.len() - 1]
    }

    fn directive(&mut self, keyword: &str, operands: &[TdlPiece]) {
        match (keyword, operands) {
            (":include", [file]) => {
                self.inclusions.push(Inclusion { name: file.inside().text.into(), kind: self.kind() })
            }
            (":begin", [only]) if only.text == ":type" => self.environments.push(SymbolKind::Type),
            (":begin", [.., status]) => {
                let known = self.conventions.statuses.get(&status.text.to_lowercase());
                self.environments.push(known.copied().unwrap_or(SymbolKind::Instance));
            }
            (":end", _) if self.environments.len() > 1 => _ = self.environments.pop(),
            _ => {}
        }
    }

    fn begin(&mut self, name: &TdlPiece) {
        let span = span_of(self.file, name.range());
        self.current = Some(self.scan.definitions.len());
        self.scan.define(Symbol::new(self.kind(), name.text.to_lowercase(), 0), span, span);
    }

    fn finish(&mut self, end: usize) {
        self.body.restart();
        let Some(first) = self.current.take() else { return };
        for site in &mut self.scan.definitions[first..] {
            site.whole.end = end as u32;
        }
    }

    fn take(&mut self, piece: &TdlPiece<'a>) {
        match piece.kind {
            PieceKind::Name => self.name(piece),
            PieceKind::Text if self.kind() == SymbolKind::Entry => self.text(&piece.inside()),
            _ => {}
        }
        self.body.take(piece);
    }

    fn name(&mut self, piece: &TdlPiece<'a>) {
        let is_feature = self.body.awaited == Awaited::Feature;
        let kind = if is_feature { SymbolKind::Feature } else { SymbolKind::Type };
        let shared = self.shared[usize::from(is_feature)].entry(piece.text);
        let symbol = shared.or_insert_with(|| Symbol::new(kind, piece.text.to_lowercase(), 0).into()).clone();
        let span = span_of(self.file, piece.range());
        if let Some(current) = self.current.filter(|_| self.kind() == SymbolKind::Type && self.body.is_at_root()) {
            let owner = self.scan.definitions[current].symbol.name.clone();
            if is_feature {
                let site = DefinitionSite { symbol: symbol.clone(), name: span, whole: span };
                self.scan.features.push(FeatureDeclaration { owner, site });
            } else {
                self.scan.links.push(TypeLink { subtype: owner, supertype: symbol.name.clone() });
            }
        }
        self.scan.mentions.push(Mention { symbol, span, is_in_text: false });
    }

    fn text(&mut self, text: &TdlPiece) {
        let orthography = &self.conventions.orthography;
        let is_spelling = |step: &NodeStep| matches!(step, NodeStep::Into(it) if it.eq_ignore_ascii_case(orthography));
        if let Some(current) = self.current.filter(|_| self.body.steps.iter().any(is_spelling)) {
            let word = Symbol::new(SymbolKind::Word, text.text.to_lowercase(), 0);
            self.scan.define(word, span_of(self.file, text.range()), self.scan.definitions[current].whole);
        }
    }
}

/// What can be written after `before`, which starts with a definition of this `kind` and ends at the cursor.
pub(super) fn context(before: &str, kind: SymbolKind) -> Option<CursorContext<'_>> {
    let mut body = BodyFollower::default();
    let mut start = before.len();
    let mut pieces = pieces(before);
    let (name, operator) = (pieces.next()?, pieces.next()?);
    for piece in pieces {
        match piece.kind {
            _ if body.ends_at(&piece) => return None,
            PieceKind::Name if piece.range().end == before.len() => start = piece.start,
            PieceKind::Nameless | PieceKind::Text if piece.range().end == before.len() => return None,
            _ => body.take(&piece),
        }
    }
    let wants_feature = body.awaited == Awaited::Feature;
    if kind == SymbolKind::Type && body.is_at_root() && !wants_feature {
        // A type may join any others.
        body.steps.clear();
    } else if kind == SymbolKind::Type && operator.text == ":+" {
        body.steps.insert(0, NodeStep::Is(name.text));
    }
    let kinds: &[SymbolKind] = if wants_feature { &[SymbolKind::Feature] } else { &[SymbolKind::Type] };
    Some(CursorContext { start, kinds, steps: body.steps })
}

/// The stretch from the start of each definition or directive to that of the next, whether or not it can be read.
pub(in crate::index) fn statements(text: &str) -> Vec<Range<usize>> {
    let mut starts = vec![0];
    let mut previous: Option<TdlPiece> = None;
    for piece in pieces(text) {
        match (piece.kind, piece.text) {
            (PieceKind::Defines, _) => starts.extend(previous.map(|name| name.start)),
            (_, ":begin" | ":end" | ":include") => starts.push(piece.start),
            _ => {}
        }
        previous = Some(piece);
    }
    starts.push(text.len());
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// A definition with its supertypes and nothing else; empty for any other statement.
pub(in crate::index) fn head_alone(statement: &str) -> String {
    let mut pieces = pieces(statement);
    let (Some(name), Some(operator)) = (pieces.next(), pieces.next().filter(|it| it.kind == PieceKind::Defines)) else {
        return String::new();
    };
    let head = pieces.take_while(|piece| !matches!(piece.text, "[" | "<" | "<!" | "."));
    let supertypes: Vec<&str> = head.filter(|piece| piece.kind == PieceKind::Name).map(|piece| piece.text).collect();
    let supertypes = if supertypes.is_empty() { "*top*".into() } else { supertypes.join(" & ") };
    format!("{} {} {supertypes}.\n", name.text, operator.text)
}
