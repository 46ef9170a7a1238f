//! A client for a server on another thread, with a folder of files.

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{self, BufReader, PipeWriter};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use tempfile::TempDir;

/// Only a server that hangs is silent for so long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    folder: TempDir,
    pub input: PipeWriter,
    output: Receiver<Message>,
    server: JoinHandle<io::Result<()>>,
    version: u64,
    /// The latest parameters of `publishDiagnostics` for each URI.
    published: HashMap<String, Value>,
    pub warnings: Vec<String>,
}

impl Client {
    /// Starts a server, whose `-g` files are `given`, and sends nothing.
    pub fn connect(files: &[(&str, &str)], given: &[&str]) -> Self {
        let folder = tempfile::Builder::new().prefix("grammar").tempdir().unwrap();
        let given: Vec<PathBuf> = given.iter().map(|name| folder.path().join(name)).collect();
        let ((requests, input), (replies, server_output)) = (io::pipe().unwrap(), io::pipe().unwrap());
        let server = thread::spawn(move || aleg_lsp::serve(BufReader::new(requests), server_output, &given));
        let (sender, output) = mpsc::channel();
        let mut replies = BufReader::new(replies);
        thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut replies).unwrap()).try_for_each(|it| sender.send(it).ok())
        });
        let client =
            Self { folder, input, output, server, version: 0, published: HashMap::new(), warnings: Vec::new() };
        files.iter().for_each(|(name, text)| client.save(name, text.as_bytes()));
        client
    }

    pub fn initialize(mut self, encoding: &str) -> Self {
        let outline = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
        let capabilities = json!({ "general": { "positionEncodings": [encoding] }, "textDocument": outline });
        let result = self.request("initialize", json!({ "capabilities": capabilities })).unwrap();
        assert_eq!(result["capabilities"]["positionEncoding"], encoding);
        self.notify("initialized", json!({}));
        self
    }

    pub fn start(files: &[(&str, &str)]) -> Self {
        Self::connect(files, &[]).initialize("utf-16")
    }

    pub fn save(&self, name: &str, bytes: &[u8]) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.into();
        }
        format!("file://{}/{name}", self.folder.path().canonicalize().unwrap().display())
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification { method: method.into(), params }).write(&mut self.input).unwrap();
    }

    fn receive(&mut self) -> Message {
        let message = self.output.recv_timeout(PATIENCE).unwrap();
        if let Message::Notification(Notification { params, .. }) = &message {
            match params["uri"].as_str() {
                Some(uri) => _ = self.published.insert(uri.into(), params.clone()),
                None => self.warnings.push(params["message"].as_str().unwrap().into()),
            }
        }
        message
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        Message::from(Request { id: 1.into(), method: method.into(), params }).write(&mut self.input).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result;
            }
        }
    }

    /// A request about a position. It has the parameters that any method needs.
    pub fn ask(&mut self, method: &str, name: &str, [line, character]: [u64; 2]) -> Result<Value, ResponseError> {
        let position = json!({ "line": line, "character": character });
        let parameters = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "newName": "New",
        });
        self.request(&format!("textDocument/{method}"), parameters)
    }

    /// Asks again until the result `is_final`, since the server does not wait long for a check.
    pub fn ask_until(&mut self, method: &str, name: &str, at: [u64; 2], is_final: impl Fn(&Value) -> bool) -> Value {
        for _ in 0..1000 {
            let result = self.ask(method, name, at).unwrap();
            if is_final(&result) {
                return result;
            }
            thread::sleep(Duration::from_millis(20));
        }
        panic!("{method} still gives {:?}", self.ask(method, name, at));
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "ale", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn edit(&mut self, name: &str, edit: &Value) {
        self.version += 1;
        let change = json!({ "range": edit["range"], "text": edit["newText"] });
        let document = json!({ "uri": self.uri(name), "version": self.version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    }

    pub fn replace(&mut self, name: &str, text: &str) {
        self.edit(name, &json!({ "newText": text }));
    }

    /// Waits until a file has diagnostics with just these codes, and gives them.
    pub fn expect_codes(&mut self, name: &str, codes: &[&str]) -> Value {
        loop {
            if let Some(Value::Array(all)) = self.published.get(&self.uri(name)).map(|it| &it["diagnostics"])
                && all.iter().map(|it| it["code"].as_str().unwrap()).eq(codes.iter().copied())
            {
                return all.clone().into();
            }
            self.receive();
        }
    }

    /// Locations as `file:line:start-end`.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place =
            |it: &Value| format!("{}:{}", it["uri"].as_str().unwrap().replace(&self.uri(""), ""), range(&it["range"]));
        locations.as_array().unwrap().iter().map(place).collect()
    }

    /// Closes the server's input, and gives how it has ended.
    pub fn leave(self) -> io::Result<()> {
        drop(self.input);
        self.server.join().unwrap()
    }
}

/// As `line:start-end`.
pub fn range(range: &Value) -> String {
    format!("{}:{}-{}", range["start"]["line"], range["start"]["character"], range["end"]["character"])
}
