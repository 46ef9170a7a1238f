//! Finds many places without counting lines from the top for each.

use ale_syntax::Source;

/// Where the lines of some sources start.
pub(crate) struct Lines<'a> {
    pub sources: &'a [Source],
    starts: Vec<Vec<usize>>,
}

impl<'a> Lines<'a> {
    pub fn new(sources: &'a [Source]) -> Self {
        let starts = |source: &Source| {
            std::iter::once(0).chain(source.text.match_indices('\n').map(|(newline, _)| newline + 1)).collect()
        };
        Self { sources, starts: sources.iter().map(starts).collect() }
    }

    /// As [`Source::line_column`].
    pub fn line_column(&self, file: u32, offset: u32) -> (usize, usize) {
        let (text, starts) = (&*self.sources[file as usize].text, &self.starts[file as usize]);
        let end = (0..=text.len().min(offset as usize)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let line = starts.partition_point(|&start| start <= end);
        (line, text[starts[line - 1]..end].chars().count() + 1)
    }
}
