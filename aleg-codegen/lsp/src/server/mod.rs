//! The life cycle of the protocol, and the order of events.

mod inbox;
mod outbox;

use crate::answers::{self, Knowledge, LONGEST_WAIT, RequestRefusal};
use crate::editor::{Buffers, ClientAbilities, JsonText};
use crate::project::{CheckNews, CheckTicket, NewsSink, Projects};
use aleg_front::FileProvider;
use inbox::{Unreadable, receive};
use lsp_server::{ErrorCode, Message, Notification, Request};
use outbox::Outbox;
use serde_json::{Value, json};
use std::io::{self, BufRead, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

/// How often the disk is looked at while nothing happens.
const IDLE_TIME: Duration = Duration::from_secs(1);

enum ServerEvent {
    Client(Message),
    Unreadable(Unreadable),
    Disconnection(io::Error),
    Check(CheckTicket, CheckNews),
}

/// A request that waits for a check.
struct DeferredRequest {
    request: Request,
    deadline: Instant,
}

pub(crate) struct Server<'a> {
    outbox: Outbox<'a>,
    events: Receiver<ServerEvent>,
    abilities: ClientAbilities,
    buffers: Buffers,
    projects: Projects,
    deferred: Vec<DeferredRequest>,
    is_shut_down: bool,
}

fn early_exit() -> io::Error {
    io::Error::other("the client has sent `exit` without `shutdown`")
}

/// Refuses all that comes before `initialize`.
fn await_initialize(input: &mut impl BufRead, outbox: &Outbox) -> io::Result<Request> {
    loop {
        match receive(input)? {
            Ok(Message::Request(request)) if request.method == "initialize" => return Ok(request),
            Ok(Message::Request(early)) => {
                outbox.refuse(early.id, ErrorCode::ServerNotInitialized, "expected `initialize`")
            }
            Ok(Message::Notification(last)) if last.method == "exit" => return Err(early_exit()),
            Ok(_) => {}
            Err(unreadable) => outbox.reject(&unreadable),
        }
    }
}

impl<'a> Server<'a> {
    /// Answers `initialize`.
    pub fn start(
        mut input: impl BufRead + Send + 'static,
        output: &'a mut dyn Write,
        grammar: &[PathBuf],
    ) -> io::Result<Self> {
        let outbox = Outbox::new(output);
        let Request { id, params, .. } = await_initialize(&mut input, &outbox)?;
        let (sender, events) = mpsc::channel();
        let news_sender = sender.clone();
        let sink: NewsSink = Arc::new(move |ticket, news| _ = news_sender.send(ServerEvent::Check(ticket, news)));
        std::thread::spawn(move || {
            let cause = loop {
                match receive(&mut input) {
                    Ok(message) => _ = sender.send(message.map_or_else(ServerEvent::Unreadable, ServerEvent::Client)),
                    Err(cause) => break cause,
                }
            };
            _ = sender.send(ServerEvent::Disconnection(cause));
        });

        let abilities = ClientAbilities::read(&params["capabilities"]);
        let buffers = Buffers::new(abilities.unit);
        let projects = Projects::new(grammar.iter().map(|path| buffers.files().canonical(path)).collect(), sink);
        let about = json!({ "name": "aleg", "version": env!("CARGO_PKG_VERSION") });
        outbox.reply(id, &json!({ "capabilities": answers::capabilities(abilities), "serverInfo": about }).into());
        Ok(Self { outbox, events, abilities, buffers, projects, deferred: Vec::new(), is_shut_down: false })
    }

    pub fn run(mut self) -> io::Result<()> {
        loop {
            let deadlines = self.deferred.iter().map(|it| it.deadline).chain(self.projects.deadline());
            let patience = deadlines.min().map_or(IDLE_TIME, |it| it.saturating_duration_since(Instant::now()));
            // Edits that have piled up are all taken before any work is done on them.
            let mut next = self.events.recv_timeout(patience).ok();
            while let Some(event) = next {
                match event {
                    ServerEvent::Client(Message::Notification(last)) if last.method == "exit" => {
                        return self.end(early_exit());
                    }
                    ServerEvent::Disconnection(cause) => return self.end(cause),
                    ServerEvent::Client(Message::Notification(notification)) => self.take_notification(&notification),
                    ServerEvent::Client(Message::Request(request)) => self.take_request(request),
                    ServerEvent::Client(Message::Response(_)) => {}
                    ServerEvent::Unreadable(unreadable) => self.outbox.reject(&unreadable),
                    ServerEvent::Check(ticket, news) => self.take_news(ticket, news),
                }
                next = self.events.try_recv().ok();
            }
            if !self.is_shut_down {
                self.settle();
            }
        }
    }

    /// After `shutdown`, any way to end is right.
    fn end(&self, cause: io::Error) -> io::Result<()> {
        if self.is_shut_down { Ok(()) } else { Err(cause) }
    }

    fn take_notification(&mut self, Notification { method, params }: &Notification) {
        if matches!(&**method, "textDocument/didChange" | "textDocument/didClose") {
            // Their positions are in the present text.
            self.answer_deferred(true);
        }
        match &**method {
            "textDocument/didOpen" => {
                if let Some(path) = self.buffers.open(params) {
                    self.projects.note_opening(path, &self.buffers);
                }
            }
            "textDocument/didChange" => {
                if let Some(path) = self.buffers.change(params) {
                    self.projects.note_change(&path);
                }
            }
            "textDocument/didClose" => {
                let path = self.buffers.path_of(&params["textDocument"]);
                let was_as_saved = path.is_some_and(|path| self.buffers.is_as_saved(&path));
                if let Some(path) = self.buffers.close(params) {
                    self.projects.note_closing(&path, was_as_saved);
                }
            }
            "$/cancelRequest" => {
                let position = self.deferred.iter().position(|it| json!(it.request.id) == params["id"]);
                if let Some(cancelled) = position.map(|position| self.deferred.remove(position)) {
                    self.outbox.refuse(cancelled.request.id, ErrorCode::RequestCanceled, "the request was cancelled");
                }
            }
            _ => {}
        }
    }

    fn take_request(&mut self, request: Request) {
        if self.is_shut_down {
            self.outbox.refuse(request.id, ErrorCode::InvalidRequest, "the server has been shut down");
        } else if request.method == "shutdown" {
            self.answer_deferred(true);
            self.is_shut_down = true;
            self.outbox.reply(request.id, &JsonText::null());
        } else {
            self.deferred.push(DeferredRequest { request, deadline: Instant::now() + LONGEST_WAIT });
            self.settle();
        }
    }

    fn take_news(&mut self, ticket: CheckTicket, news: CheckNews) {
        if matches!(news, CheckNews::Finished(None)) {
            self.outbox.warn("aleg has failed on this grammar; `aleg check` should show why");
        }
        self.projects.take_news(ticket, news, &self.buffers);
        // Reports have positions in the present text, so they cannot wait behind the next edit.
        self.publish();
    }

    fn settle(&mut self) {
        self.projects.settle(&self.buffers);
        self.publish();
        self.answer_deferred(false);
    }

    fn publish(&mut self) {
        for path in std::mem::take(&mut self.projects.unpublished).into_iter().filter(|_| !self.is_shut_down) {
            let diagnostics: Value = self.projects.reports(&path).into_iter().map(|it| it.json.clone()).collect();
            let mut parameters =
                Value::from_iter([("uri", self.buffers.uri_of(&path).into()), ("diagnostics", diagnostics)]);
            if let Some(version) = self.buffers.version_of(&path) {
                parameters["version"] = version.clone();
            }
            self.outbox.notify("textDocument/publishDiagnostics", parameters);
        }
    }

    /// Answers the requests that need wait no longer, or all if that `is_urgent`.
    fn answer_deferred(&mut self, is_urgent: bool) {
        for deferred in std::mem::take(&mut self.deferred) {
            let warn = &|message: &str| self.outbox.warn(message);
            let known = Knowledge { abilities: self.abilities, buffers: &self.buffers, projects: &self.projects, warn };
            if !is_urgent && Instant::now() < deferred.deadline && !known.is_ready_for(&deferred.request) {
                self.deferred.push(deferred);
                continue;
            }
            let request = deferred.request;
            match catch_unwind(AssertUnwindSafe(|| known.answer(&request))) {
                Ok(Ok(result)) => self.outbox.reply(request.id, &result),
                Ok(Err(RequestRefusal { code, message })) => self.outbox.refuse(request.id, code, &message),
                Err(_) => self.outbox.refuse(request.id, ErrorCode::InternalError, "aleg has failed on this request"),
            }
        }
    }
}
