//! Lines from a stream in any encoding that editors save, each available as soon as it is complete.

use super::EarlyExit;
use ale_syntax::{compose, decode};
use std::collections::VecDeque;
use std::io::{self, Read};

const CARRIAGE_RETURN: u16 = 0x0d;
const LINE_FEED: u16 = 0x0a;
const CHUNK: usize = 1 << 16;
/// A stream with no line ends must not fill the memory.
const LONGEST_LINE: usize = 64 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    /// UTF-8 or Windows-1252.
    Bytes,
    LittleEndian,
    BigEndian,
}

impl Encoding {
    /// The encoding of a stream that starts with `bytes`, once there are enough of them to tell.
    fn detect(bytes: &[u8], ended: bool) -> Option<Self> {
        match bytes {
            [0xff, 0xfe, ..] => return Some(Self::LittleEndian),
            [0xfe, 0xff, ..] => return Some(Self::BigEndian),
            _ => {}
        }
        let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let is_gap = |byte: &u8| *byte == b' ' || is_line_end(byte);
        let first_end = bytes.iter().position(is_line_end);
        if !bytes.contains(&0) {
            return (ended || first_end.is_some()).then_some(Self::Bytes);
        }
        let halves = |side: usize| bytes.chunks_exact(2).filter(move |pair| pair[side] == 0 && pair[1 - side] != 0);
        let side = usize::from(halves(1).count() >= halves(0).count());
        // One stray zero in text that is otherwise UTF-8 is no evidence.
        let has_zeros = halves(side).count() > usize::from(str::from_utf8(bytes).is_ok());
        let lacks_half = has_zeros && bytes.len() % 2 == 1 && first_end == Some(bytes.len() - 1);
        if !ended && (first_end.is_none() || lacks_half) {
            return None;
        }
        // In UTF-16 each space and line end has a zero beside it, in every script.
        let wide_gaps = halves(side).filter(|pair| is_gap(&pair[1 - side])).count();
        let narrow_gaps = bytes.iter().filter(|byte| is_gap(byte)).count() - wide_gaps;
        Some(match side {
            _ if !has_zeros || (narrow_gaps > 0 && narrow_gaps >= wide_gaps) => Self::Bytes,
            0 => Self::BigEndian,
            _ => Self::LittleEndian,
        })
    }

    fn width(self) -> usize {
        if self == Self::Bytes { 1 } else { 2 }
    }

    fn unit(self, bytes: &[u8]) -> u16 {
        match self {
            Self::Bytes => bytes[0].into(),
            Self::LittleEndian => u16::from_le_bytes([bytes[0], bytes[1]]),
            Self::BigEndian => u16::from_be_bytes([bytes[0], bytes[1]]),
        }
    }

    fn decode(self, line: &[u8]) -> String {
        let mark: &[u8] = match self {
            Self::Bytes => b"\xef\xbb\xbf",
            Self::LittleEndian => b"\xff\xfe",
            Self::BigEndian => b"\xfe\xff",
        };
        // Files that were joined have a mark at the start of each.
        let line = line.strip_prefix(mark).unwrap_or(line);
        match str::from_utf8(line) {
            Ok(text) if self == Self::Bytes => compose(text).into_owned(),
            _ => decode(&[mark, line].concat()),
        }
    }
}

/// The inputs of a command.
#[derive(Default)]
pub(super) struct InputLines {
    /// `None` once it has ended.
    source: Option<Box<dyn Read + Send>>,
    encoding: Option<Encoding>,
    /// The bytes of the line that is not yet complete, and how many of them have been searched for its end.
    partial: Vec<u8>,
    searched: usize,
    after_return: bool,
    ready: VecDeque<String>,
    /// How many lines there have been so far, from how many bytes, out of how many if the source is a file.
    count: usize,
    bytes: u64,
    size: Option<u64>,
}

impl InputLines {
    /// The `arguments`, or standard input if there are none.
    pub(super) fn new(arguments: &[String]) -> Self {
        if !arguments.is_empty() {
            return Self::of_list(arguments.iter().map(String::as_str));
        }
        let file = std::fs::metadata("/dev/stdin").ok().filter(std::fs::Metadata::is_file);
        Self { size: file.map(|file| file.len()), ..Self::of_stream(io::stdin()) }
    }

    pub(super) fn of_list<'a>(items: impl ExactSizeIterator<Item = &'a str>) -> Self {
        Self { count: items.len(), ready: items.map(|item| compose(item).into_owned()).collect(), ..Self::default() }
    }

    pub(super) fn of_stream(source: impl Read + Send + 'static) -> Self {
        Self { source: Some(Box::new(source)), ..Self::default() }
    }

    /// Whether it is known that no line is left.
    pub(super) fn is_exhausted(&self) -> bool {
        self.source.is_none() && self.ready.is_empty()
    }

    /// How many lines there are in all, or for a file about how many.
    pub(super) fn estimate(&self) -> Option<usize> {
        let scaled = |size: u64| (self.count as f64 * size as f64 / self.bytes.max(1) as f64) as usize;
        if self.source.is_none() { Some(self.count) } else { self.size.map(scaled) }
    }

    pub(super) fn all(mut self) -> Result<Vec<String>, EarlyExit> {
        let mut all = Vec::new();
        while !self.is_exhausted() {
            all.append(&mut self.take(usize::MAX)?);
        }
        Ok(all)
    }

    /// Up to `most` lines, waiting only for the first. None means the end.
    pub(super) fn take(&mut self, most: usize) -> Result<Vec<String>, EarlyExit> {
        while self.ready.is_empty()
            && let Some(source) = self.source.take()
        {
            self.read(source).map_err(|error| EarlyExit::Broken(format!("cannot read standard input: {error}")))?;
            self.count += self.ready.len();
        }
        Ok(self.ready.drain(..most.min(self.ready.len())).collect())
    }

    fn read(&mut self, mut source: Box<dyn Read + Send>) -> io::Result<()> {
        let had = self.partial.len();
        if had > LONGEST_LINE {
            return Err(io::Error::other(format!("a line is longer than {} MiB", LONGEST_LINE >> 20)));
        }
        let mut chunk = [0; CHUNK];
        let count = loop {
            match source.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                other => break other?,
            }
        };
        self.partial.extend_from_slice(&chunk[..count]);
        self.bytes += count as u64;
        self.source = (count > 0).then_some(source);
        self.encoding = self.encoding.or_else(|| Encoding::detect(&self.partial, count == 0 || had >= CHUNK));
        let Some(encoding) = self.encoding else { return Ok(()) };
        let mut start = 0;
        while self.searched + encoding.width() <= self.partial.len() {
            let end = self.searched;
            let unit = encoding.unit(&self.partial[end..]);
            self.searched += encoding.width();
            if unit == CARRIAGE_RETURN || (unit == LINE_FEED && !self.after_return) {
                self.ready.push_back(encoding.decode(&self.partial[start..end]));
            }
            if unit == CARRIAGE_RETURN || unit == LINE_FEED {
                start = self.searched;
            }
            self.after_return = unit == CARRIAGE_RETURN;
        }
        self.partial.drain(..start);
        self.searched -= start;
        if count == 0 {
            let last = encoding.decode(&self.partial);
            if !last.is_empty() {
                self.ready.push_back(last);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives at most so many bytes at a time.
    struct Trickle {
        bytes: VecDeque<u8>,
        step: usize,
    }

    impl Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.bytes.read(&mut buffer[..self.step])
        }
    }

    #[test]
    fn every_way_of_saving_gives_the_same_lines_however_the_bytes_arrive() {
        let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let files: [Vec<u8>; 8] = [
            "der bär\n\nœuf\n".into(),
            "\u{feff}der bär\r\n\r\nœuf".into(),
            "der ba\u{308}r\r\rœuf\r".into(),
            b"der b\xe4r\n\n\x9cuf\n".into(),
            wide("\u{feff}der bär\r\n\r\nœuf\r\n", u16::to_le_bytes),
            wide("\u{feff}der bär\n\nœuf", u16::to_be_bytes),
            wide("der bär\n\nœuf\n", u16::to_le_bytes),
            wide("der bär\r\rœuf\r", u16::to_be_bytes),
        ];
        for (file, step) in files.iter().flat_map(|file| [1, 2, 3, 100].map(|step| (file, step))) {
            let mut lines = InputLines::of_stream(Trickle { bytes: file.clone().into(), step });
            let all: Vec<String> = std::iter::from_fn(|| lines.take(1).unwrap().pop()).collect();
            assert_eq!(all, ["der bär", "", "œuf"], "{file:?} by {step}");
        }
    }

    #[test]
    fn a_zero_byte_spoils_only_its_own_line() {
        for text in ["a\nb\n", "kim sleeps\nkim\nbär sleeps\n"] {
            for (at, step) in
                (0..=text.len()).filter(|&at| text.is_char_boundary(at)).flat_map(|at| [(at, 1), (at, 99)])
            {
                let damaged = format!("{}\0{}", &text[..at], &text[at..]);
                let lines = InputLines::of_stream(Trickle { bytes: damaged.clone().into_bytes().into(), step });
                assert_eq!(lines.all().unwrap(), damaged.lines().collect::<Vec<_>>(), "{damaged:?} by {step}");
            }
        }
    }

    #[test]
    fn a_complete_line_does_not_wait_for_the_next() {
        let mut lines = InputLines::of_stream(Trickle { bytes: b"one\rtwo\r".to_vec().into(), step: 5 });
        assert_eq!(lines.take(10).unwrap(), ["one"]);
        assert!(!lines.is_exhausted());
    }
}
