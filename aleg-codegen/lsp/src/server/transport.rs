//! Messages to and from the client.

use crate::editor::JsonText;
use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde_json::{Value, json};
use std::cell::RefCell;
use std::io::{self, BufRead, Write};

/// The protocol's `MessageType`.
const WARNING: u8 = 2;
/// The message for a malformed payload quotes all of it.
const LONGEST_COMPLAINT: usize = 200;

/// The next message.
///
/// # Errors
/// Of the kind `UnexpectedEof` if the client has gone. After a malformed message the buffers could be out of step, so
/// that ends the session too.
pub(super) fn receive(input: &mut impl BufRead) -> io::Result<Message> {
    let complain = |cause: io::Error| {
        let cause: String = cause.to_string().chars().take(LONGEST_COMPLAINT).collect();
        io::Error::other(format!("cannot read the client's message: {cause}"))
    };
    let left = || io::Error::new(io::ErrorKind::UnexpectedEof, "the client has left without `shutdown`");
    Message::read(input).map_err(complain)?.ok_or_else(left)
}

/// It ignores failures: a client that has gone has also closed the input, which ends the session.
pub(super) struct Outbox<'a>(RefCell<&'a mut dyn Write>);

impl<'a> Outbox<'a> {
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self(RefCell::new(output))
    }

    fn send(&self, message: impl Into<Message>) {
        _ = message.into().write(&mut *self.0.borrow_mut());
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.send(Notification { method: method.into(), params });
    }

    pub fn warn(&self, message: &str) {
        self.notify("window/showMessage", json!({ "type": WARNING, "message": message }));
    }

    pub fn refuse(&self, id: RequestId, code: ErrorCode, message: &str) {
        self.send(Response::new_err(id, code as i32, message.into()));
    }

    /// This frames the message itself, since a [`Response`] can only hold a [`Value`].
    pub fn reply(&self, id: RequestId, JsonText(result): &JsonText) {
        let opening = format!(r#"{{"jsonrpc":"2.0","id":{},"result":"#, json!(id));
        let length = opening.len() + result.len() + "}".len();
        let mut output = self.0.borrow_mut();
        _ = write!(output, "Content-Length: {length}\r\n\r\n{opening}{result}}}").and_then(|()| output.flush());
    }
}
