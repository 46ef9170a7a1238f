//! Between the compiler's spans and the editor's positions.

use super::buffers::Buffers;
use super::json::{JsonText, quoted};
use super::text::{EditorPosition, EditorRange, EditorText};
use aleg_front::{Disk, FileProvider, Source, Span};
use serde_json::Value;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

/// What is found out about a file when it is first needed.
#[derive(Default)]
struct LocatedFile {
    path: OnceCell<PathBuf>,
    quoted_uri: OnceCell<String>,
    text: OnceCell<EditorText>,
}

/// Converts the spans of some sources, which must have been read from the present buffers.
pub(crate) struct Locator<'a> {
    buffers: &'a Buffers,
    sources: &'a [Source],
    files: Vec<LocatedFile>,
}

impl<'a> Locator<'a> {
    pub fn new(buffers: &'a Buffers, sources: &'a [Source]) -> Self {
        Self { buffers, sources, files: sources.iter().map(|_| LocatedFile::default()).collect() }
    }

    pub fn is_in_file(&self, span: Span) -> bool {
        Source::of(self.sources, span).is_some()
    }

    pub fn path(&self, file: u32) -> &Path {
        let canonical = || self.buffers.files().canonical(Path::new(&*self.sources[file as usize].path));
        self.files[file as usize].path.get_or_init(canonical)
    }

    pub fn uri(&self, file: u32) -> String {
        self.buffers.uri_of(self.path(file))
    }

    fn text(&self, file: u32) -> &EditorText {
        self.files[file as usize].text.get_or_init(|| {
            let buffered = self.buffers.open.get(self.path(file)).map(|buffer| buffer.text.clone());
            let saved = || EditorText::of_unicode_file(&Disk.read(self.path(file)).ok()?);
            buffered.or_else(saved).unwrap_or_else(|| EditorText::new(&self.sources[file as usize].text))
        })
    }

    fn position(&self, file: u32, offset: u32) -> EditorPosition {
        let source = &self.sources[file as usize];
        let line = source.line_number(offset) - 1;
        let before = &source.text.as_bytes()[..source.text.len().min(offset as usize)];
        let in_line = &before[memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1)..];
        // The first line may have lost a byte-order mark.
        if line > 0 && in_line.is_ascii() {
            return EditorPosition { line, column: in_line.len() };
        }
        let characters = source.line_column(offset).1 - 1;
        EditorPosition { line, column: self.text(file).column_after(line, characters, self.buffers.unit) }
    }

    pub fn range(&self, span: Span) -> EditorRange {
        EditorRange { start: self.position(span.file, span.start), end: self.position(span.file, span.end) }
    }

    /// A `Location` of the protocol.
    pub fn location(&self, span: Span) -> JsonText {
        let uri = self.files[span.file as usize].quoted_uri.get_or_init(|| quoted(&self.uri(span.file)));
        JsonText(format!(r#"{{"uri":{uri},"range":{}}}"#, self.range(span)))
    }

    /// A `TextEdit` of the protocol.
    pub fn edit(&self, span: Span, text: &str) -> Value {
        Value::from_iter([("range", self.range(span).json()), ("newText", text.into())])
    }

    /// The byte offset of a position in a source.
    pub fn offset(&self, file: u32, position: EditorPosition) -> u32 {
        let source = &self.sources[file as usize];
        let mut ends = memchr::memchr_iter(b'\n', source.text.as_bytes()).map(|newline| newline + 1);
        let lines = position.line.checked_sub(1).map_or(0, |last| ends.nth(last).unwrap_or(source.text.len()));
        let characters = self.text(file).characters_before(position, self.buffers.unit);
        let line = source.line(position.line.saturating_add(1));
        (lines + line.chars().take(characters).map(char::len_utf8).sum::<usize>()) as u32
    }
}
