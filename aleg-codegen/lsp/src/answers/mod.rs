//! The result of each request.

mod completion;
mod edits;
mod hover;
mod kinds;
mod navigation;

use crate::editor::{Buffers, ClientAbilities, EditorPosition, JsonText, Locator};
use crate::project::{Prerequisite, Project, Projects};
use aleg_front::{Mention, SymbolKind};
use lsp_server::{ErrorCode, Request};
use serde_json::{Value, json};
use std::time::Duration;

/// The longest that a request waits for a check.
pub(crate) const LONGEST_WAIT: Duration = Duration::from_secs(3);

/// Why a request has no result.
pub(crate) struct RequestRefusal {
    pub code: ErrorCode,
    pub message: String,
}

impl RequestRefusal {
    fn ill_formed(missing: &str) -> Self {
        Self { code: ErrorCode::InvalidParams, message: format!("the request lacks a valid `{missing}`") }
    }
}

impl From<String> for RequestRefusal {
    fn from(message: String) -> Self {
        Self { code: ErrorCode::RequestFailed, message }
    }
}

type Reply = Result<JsonText, RequestRefusal>;

/// The `capabilities` of the server, for a client with these.
pub(crate) fn capabilities(abilities: ClientAbilities) -> Value {
    /// The protocol's `TextDocumentSyncKind`.
    const INCREMENTAL: u8 = 2;
    json!({
        "positionEncoding": abilities.unit.name(),
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": [":", "@", "."] },
        "renameProvider": { "prepareProvider": true },
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
    })
}

/// All that answers draw on.
#[derive(Clone, Copy)]
pub(crate) struct Knowledge<'a> {
    pub abilities: ClientAbilities,
    pub buffers: &'a Buffers,
    pub projects: &'a Projects,
    /// Shows the user a warning.
    pub warn: &'a dyn Fn(&str),
}

/// A request about one file of a grammar.
struct FileQuery<'a> {
    known: Knowledge<'a>,
    parameters: &'a Value,
    project: &'a Project,
    /// The number of the file in the project's index.
    file: u32,
    locator: Locator<'a>,
}

impl<'a> FileQuery<'a> {
    /// `None` if the file is in no grammar.
    fn new(known: Knowledge<'a>, parameters: &'a Value) -> Result<Option<Self>, RequestRefusal> {
        let path =
            known.buffers.path_of(&parameters["textDocument"]).ok_or(RequestRefusal::ill_formed("textDocument"))?;
        Ok(known.projects.of_file(&path).and_then(|project| {
            let locator = Locator::new(known.buffers, project.index.sources());
            Some(Self { known, parameters, project, file: project.index.file_number(&path)?, locator })
        }))
    }

    fn offset(&self) -> Result<u32, RequestRefusal> {
        let position =
            EditorPosition::read(&self.parameters["position"]).ok_or(RequestRefusal::ill_formed("position"))?;
        Ok(self.locator.offset(self.file, position))
    }

    /// The name at the cursor.
    fn mention(&self) -> Result<Option<&'a Mention>, RequestRefusal> {
        Ok(self.project.index.mention_at(self.file, self.offset()?))
    }
}

impl Knowledge<'_> {
    /// Whether a request should be answered now, rather than after a check that will end soon.
    pub fn is_ready_for(self, request: &Request) -> bool {
        let Ok(Some(query)) = FileQuery::new(self, &request.params) else { return true };
        query.project.is_ready(match &*request.method {
            "textDocument/completion" => Prerequisite::Signature,
            "textDocument/codeAction" => Prerequisite::Everything,
            "textDocument/hover" => match query.mention().ok().flatten().map(|mention| mention.symbol.kind) {
                Some(SymbolKind::Type | SymbolKind::Feature) => Prerequisite::Signature,
                Some(SymbolKind::Macro | SymbolKind::Word) => Prerequisite::Everything,
                _ => Prerequisite::Index,
            },
            _ => Prerequisite::Index,
        })
    }

    pub fn answer(self, request: &Request) -> Reply {
        let answer: fn(&FileQuery) -> Reply = match &*request.method {
            "workspace/symbol" => return Ok(navigation::search(self, request.params["query"].as_str().unwrap_or(""))),
            "textDocument/definition" => navigation::definitions,
            "textDocument/references" => navigation::references,
            "textDocument/documentHighlight" => navigation::highlights,
            "textDocument/documentSymbol" => navigation::outline,
            "textDocument/hover" => hover::hover,
            "textDocument/completion" => completion::complete,
            "textDocument/prepareRename" => edits::prepare_rename,
            "textDocument/rename" => edits::rename,
            "textDocument/codeAction" => edits::quick_fixes,
            other => {
                let message = format!("aleg has no method `{other}`");
                return Err(RequestRefusal { code: ErrorCode::MethodNotFound, message });
            }
        };
        FileQuery::new(self, &request.params)?.map_or(Ok(JsonText::null()), |query| answer(&query))
    }
}
