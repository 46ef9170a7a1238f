//! Tables that are used straight from a binary's data, so that start-up does not depend on their size.

use super::Codec;
use std::borrow::Cow;
use std::ops::Range;

/// Bytes that the compiler made or that a binary holds.
type Bytes = Cow<'static, [u8]>;

/// Joins byte strings into one, from which [`Sections`] takes them again.
pub(crate) fn join_sections(sections: &[&[u8]]) -> Vec<u8> {
    let mut out = Vec::new();
    for section in sections {
        section.len().encode(&mut out);
        out.extend_from_slice(section);
    }
    out
}

/// The parts of bytes made by [`join_sections`].
pub(crate) struct Sections(pub(crate) &'static [u8]);

impl Sections {
    /// The next part. Data that is cut short must not pass for an empty table or program.
    pub(crate) fn take(&mut self) -> &'static [u8] {
        usize::decode(&mut self.0).and_then(|len| self.0.split_off(..len)).expect("the grammar's data is whole")
    }

    /// The next part, as numbers.
    pub(crate) fn numbers(&mut self) -> Numbers {
        Numbers(self.take().into())
    }
}

/// An array of 32-bit numbers, little-endian on every target.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbers(Bytes);

impl FromIterator<u32> for Numbers {
    fn from_iter<I: IntoIterator<Item = u32>>(numbers: I) -> Self {
        Self(numbers.into_iter().flat_map(u32::to_le_bytes).collect())
    }
}

impl Numbers {
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len() / 4
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> u32 {
        u32::from_le_bytes(self.0.as_chunks().0[index])
    }

    /// From the number at `index` to the next.
    #[inline]
    pub(crate) fn range(&self, index: usize) -> Range<usize> {
        self.at(index) as usize..self.at(index + 1) as usize
    }

    #[inline]
    pub(crate) fn slice(&self, range: Range<usize>) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator {
        self.0.as_chunks().0[range].iter().map(|&bytes| u32::from_le_bytes(bytes))
    }

    /// The offsets at which consecutive runs of these lengths start, and the end of the last.
    pub(crate) fn offsets(lengths: impl Iterator<Item = usize>) -> Self {
        let ends = lengths.scan(0, |end, len| {
            *end += len as u32;
            Some(*end)
        });
        std::iter::once(0).chain(ends).collect()
    }
}

/// Distinct names, numbered, with a hash index.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: Bytes,
    offsets: Numbers,
    /// Open addressing: a name's number plus one, or zero.
    buckets: Numbers,
}

/// FNV-1a, which gives the same on the compiler's machine and on the target.
fn hash(name: &str) -> usize {
    const BASIS: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;
    name.bytes().fold(BASIS, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(PRIME)) as usize
}

impl Names {
    /// The table of these names, in this order.
    pub fn new(names: &[&str]) -> Self {
        let mut buckets = vec![0; (names.len() * 2).next_power_of_two()];
        let mask = buckets.len() - 1;
        for (number, name) in names.iter().enumerate() {
            let mut bucket = hash(name) & mask;
            while buckets[bucket] != 0 {
                bucket = (bucket + 1) & mask;
            }
            buckets[bucket] = number as u32 + 1;
        }
        Self {
            text: names.concat().into_bytes().into(),
            offsets: Numbers::offsets(names.iter().map(|name| name.len())),
            buckets: buckets.into_iter().collect(),
        }
    }

    /// The table that [`Names::to_bytes`] wrote.
    pub fn from_static(bytes: &'static [u8]) -> Self {
        let mut sections = Sections(bytes);
        Self { text: sections.take().into(), offsets: sections.numbers(), buckets: sections.numbers() }
    }

    /// The table as data for a binary.
    pub fn to_bytes(&self) -> Vec<u8> {
        join_sections(&[&self.text, self.offsets.bytes(), self.buckets.bytes()])
    }

    /// How many names there are.
    pub fn count(&self) -> u32 {
        self.offsets.len().saturating_sub(1) as u32
    }

    /// The name with this number.
    pub fn name(&self, number: u32) -> &str {
        str::from_utf8(&self.text[self.offsets.range(number as usize)]).unwrap_or_default()
    }

    /// The number of `name`.
    pub fn find(&self, name: &str) -> Option<u32> {
        let mask = self.buckets.len().checked_sub(1)?;
        let mut bucket = hash(name) & mask;
        loop {
            let number = self.buckets.at(bucket).checked_sub(1)?;
            if &self.text[self.offsets.range(number as usize)] == name.as_bytes() {
                return Some(number);
            }
            bucket = (bucket + 1) & mask;
        }
    }
}
