//! `file:` URIs.

use std::fmt::Write;
use std::path::{Path, PathBuf};

/// The file that a URI names, if it is of the scheme `file`.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost/").map_or(rest, |path| &rest[rest.len() - path.len() - 1..]);
    let path = rest.strip_prefix("//").filter(|path| path.starts_with('/')).unwrap_or(rest);
    let path = String::from_utf8_lossy(&unescaped(path)).into_owned();
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(if has_drive { path[1..].into() } else { path.into() })
}

fn unescaped(text: &str) -> Vec<u8> {
    let mut pieces = text.split('%');
    let mut bytes: Vec<u8> = pieces.next().unwrap_or_default().into();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    bytes
}

pub(super) fn escaped(text: &str) -> String {
    let mut uri = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}

/// The URI of an absolute path.
pub(super) fn of_path(path: &Path) -> String {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = path.replace(r"\\?\UNC\", "//").replace(r"\\?\", "/").replace('\\', "/");
    }
    format!("file:{}{}", if path.starts_with("//") { "" } else { "//" }, escaped(&path))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn paths_survive_a_round_trip() {
        let path = Path::new("/a b/Müller+50%/#1.pl");
        assert_eq!(of_path(path), "file:///a%20b/M%C3%BCller%2B50%25/%231.pl");
        assert_eq!(to_path(&of_path(path)).as_deref(), Some(path));
    }

    #[test]
    fn clients_spell_a_file_in_several_ways() {
        for uri in ["file:///ü/5%.pl", "file:/%c3%bc/5%25.pl", "file://localhost/%C3%BC/5%.pl"] {
            assert_eq!(to_path(uri), Some("/ü/5%.pl".into()), "{uri}");
        }
        assert_eq!(to_path("untitled:Untitled-1"), None);
    }
}
