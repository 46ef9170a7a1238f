//! Messages from the client. `lsp-server`'s own reader gives up at the first that is not Unicode or not a message.

use lsp_server::{ErrorCode, Message};
use serde_json::Value;
use std::io::{self, BufRead, Read};

/// The length of an escape such as `\u00e4`.
const ESCAPE_LENGTH: usize = 6;

/// A payload that is no message. The session goes on after it.
pub(super) struct Unreadable {
    /// Null if it has none.
    pub id: Value,
    pub code: ErrorCode,
    pub reason: String,
}

/// The next message.
///
/// # Errors
/// If the client has gone, or a header is wrong, after which the start of the next message is unknown.
pub(super) fn receive(input: &mut impl BufRead) -> io::Result<Result<Message, Unreadable>> {
    let length = read_header(input)?;
    let mut payload = Vec::new();
    // The length is not trusted with an allocation.
    if (input.take(length).read_to_end(&mut payload)? as u64) < length {
        return Err(departure());
    }
    Ok(parse(&payload))
}

fn departure() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "the client has left without `shutdown`")
}

/// Gives the length of the payload.
fn read_header(input: &mut impl BufRead) -> io::Result<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Err(departure());
        }
        match String::from_utf8_lossy(&line).split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => length = value.trim().parse().ok(),
            Some(_) => {}
            None => return length.ok_or_else(|| io::Error::other("the client's message has no `Content-Length`")),
        }
    }
}

fn parse(payload: &[u8]) -> Result<Message, Unreadable> {
    let value: Value = serde_json::from_slice(payload)
        .or_else(|_| serde_json::from_str(&as_unicode(payload)))
        .map_err(|cause| Unreadable { id: Value::Null, code: ErrorCode::ParseError, reason: cause.to_string() })?;
    let id = value["id"].clone();
    match serde_json::from_value(value) {
        // A request whose id is neither a string nor a small integer would pass for a notification.
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => Err(Unreadable { id, code: ErrorCode::InvalidRequest, reason: "this is no valid message".into() }),
    }
}

/// Editors send the stray bytes and the halves of surrogate pairs that a buffer has. Each is replaced by a character of its
/// width, so that the columns of later edits are right.
fn as_unicode(payload: &[u8]) -> String {
    let chunks = payload.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()));
    let mut text: String = chunks.collect();
    let unit_at = |text: &str, offset: usize| {
        u16::from_str_radix(text.get(offset..offset + ESCAPE_LENGTH)?.strip_prefix(r"\u")?, 16).ok()
    };
    let mut offset = 0;
    while offset < text.len() {
        offset += match (unit_at(&text, offset), unit_at(&text, offset + ESCAPE_LENGTH)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => 2 * ESCAPE_LENGTH,
            (Some(0xd800..=0xdfff), _) => {
                text.replace_range(offset..offset + ESCAPE_LENGTH, r"\ufffd");
                ESCAPE_LENGTH
            }
            _ if text.as_bytes()[offset] == b'\\' => 2,
            _ => 1,
        };
    }
    text
}

#[cfg(test)]
mod tests {
    use super::as_unicode;

    #[test]
    fn only_what_is_not_unicode_is_replaced() {
        assert_eq!(as_unicode(b"b\xe4r \xc3\xa4 \xe2\x82"), "b?r ä ??");
        assert_eq!(as_unicode(br"\ud800\ud801\udc28\udc28 \\ud800 \"), r"\ufffd\ud801\udc28\ufffd \\ud800 \");
    }
}
