//! Messages to the client.

use super::inbox::Unreadable;
use crate::editor::JsonText;
use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde_json::{Value, json};
use std::cell::RefCell;
use std::io::Write;

/// The protocol's `MessageType`.
const WARNING: u8 = 2;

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

    pub fn reject(&self, Unreadable { id, code, reason }: &Unreadable) {
        self.respond(id, "error", &json!({ "code": *code as i32, "message": reason }).into());
    }

    pub fn reply(&self, id: RequestId, result: &JsonText) {
        self.respond(&json!(id), "result", result);
    }

    /// This frames the message itself, since a [`Response`] can only hold a [`Value`], and must have an id.
    fn respond(&self, id: &Value, member: &str, JsonText(content): &JsonText) {
        let opening = format!(r#"{{"jsonrpc":"2.0","id":{id},"{member}":"#);
        let length = opening.len() + content.len() + "}".len();
        let mut output = self.0.borrow_mut();
        _ = write!(output, "Content-Length: {length}\r\n\r\n{opening}{content}}}").and_then(|()| output.flush());
    }
}
