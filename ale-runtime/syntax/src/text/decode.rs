//! Turns the bytes of a file into text, however an editor saved it.
//!
//! `encoding_rs` is not used: any of its decoders links its tables for East Asian scripts into every grammar's binary.

use super::compose;
use std::borrow::Cow;

/// What Windows-1252 has at 0x80 to 0x9f; elsewhere it agrees with Latin-1 and Unicode.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', //
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// The text of a file in UTF-8, UTF-16 or Windows-1252: composed, with `\n` line ends and no byte-order mark.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => eight_bit(rest),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => match unmarked_utf16(bytes) {
            Some(unit) => utf16(bytes, unit),
            None => eight_bit(bytes),
        },
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    match compose(&text) {
        Cow::Borrowed(_) => text,
        Cow::Owned(composed) => composed,
    }
}

/// The byte order, if `bytes` look like UTF-16: spaces and punctuation put zeros on one side in every script.
fn unmarked_utf16(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |side: usize| sample.chunks_exact(2).filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let unit = if first > second { u16::from_be_bytes } else { u16::from_le_bytes };
    // One stray zero in a short UTF-8 file is no evidence.
    let is_stray = first + second == 1 && sample.len() > 8;
    (first.max(second) * 100 > sample.len() && !is_stray).then_some(unit)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// UTF-8 with a few stray bytes, as when a comment was pasted in, keeps its UTF-8 parts.
fn eight_bit(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| if let 0x80..0xa0 = byte { WINDOWS_1252[usize::from(byte - 0x80)] } else { byte.into() };
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let wide = || bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    if stray > 0 && stray >= wide() {
        return bytes.iter().map(legacy).collect();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "bär ---> œuf.\nb.\n";
        let wide =
            |mark: &str, unit: fn(u16) -> [u8; 2]| format!("{mark}{text}").encode_utf16().flat_map(unit).collect();
        let files: [Vec<u8>; 9] = [
            text.into(),
            format!("\u{feff}{text}").into(),
            "ba\u{308}r ---> œuf.\r\nb.\r".into(),
            b"b\xe4r ---> \x9cuf.\nb.\n".into(),
            b"\xef\xbb\xbfb\xe4r ---> \x9cuf.\nb.\n".into(),
            wide("\u{feff}", u16::to_le_bytes),
            wide("\u{feff}", u16::to_be_bytes),
            wide("", u16::to_le_bytes),
            wide("", u16::to_be_bytes),
        ];
        for file in files {
            assert_eq!(decode(&file), text, "{file:?}");
        }
    }

    #[test]
    fn damage_stays_local() {
        assert_eq!(decode(b"\xc3\xa4\xc3\xb6 % \xfc"), "äö % ü");
        assert_eq!(decode(b"\xff\xfea\0b"), "a\u{fffd}");
        assert_eq!(decode(b"the d\0og\nbarks\n"), "the d\0og\nbarks\n");
        assert_eq!(decode(b""), "");
    }
}
