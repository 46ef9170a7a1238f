//! The wrapping of a gzip file (RFC 1952). A crate for it would add 25 KB of checksum tables to every binary.

use std::io;

const MAGIC: [u8; 3] = [0x1f, 0x8b, 8];
const HAS_HEADER_CHECKSUM: u8 = 2;
const HAS_EXTRA: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;

fn crc32(bytes: &[u8]) -> u32 {
    const POLYNOMIAL: u32 = 0xedb8_8320;
    let shift = |crc: u32, _| (crc >> 1) ^ (POLYNOMIAL * (crc & 1));
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

fn contents(file: &[u8], most: usize) -> Option<Vec<u8>> {
    let ([flags, ..], mut rest) = file.strip_prefix(&MAGIC)?.split_first_chunk::<7>()?;
    if flags & HAS_EXTRA != 0 {
        let (length, after) = rest.split_first_chunk()?;
        rest = after.get(u16::from_le_bytes(*length).into()..)?;
    }
    for _ in [HAS_NAME, HAS_COMMENT].iter().filter(|&text| flags & text != 0) {
        rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
    }
    let (rest, _length) = rest.get(if flags & HAS_HEADER_CHECKSUM != 0 { 2 } else { 0 }..)?.split_last_chunk::<4>()?;
    let (compressed, checksum) = rest.split_last_chunk()?;
    let bytes = miniz_oxide::inflate::decompress_to_vec_with_limit(compressed, most).ok()?;
    (crc32(&bytes) == u32::from_le_bytes(*checksum)).then_some(bytes)
}

/// What a file of one member holds, if that is at most `most` bytes.
pub(super) fn decompress(file: &[u8], most: usize) -> io::Result<Vec<u8>> {
    contents(file, most)
        .ok_or_else(|| io::Error::other("its compressed form is damaged, in several parts, or too large"))
}
