//! The language server that `aleg lsp` runs, for grammars in ALE, TRALE and TDL.
//!
//! What it knows of grammars comes from the documented interfaces of `aleg-front` and `ale-runtime`. One thread answers
//! requests from an [`Index`](aleg_front::Index), which is made again after each edit. All that may take long, or run
//! the grammar, is left to other threads.
//!
//! # Layout
//!
//! Each folder uses only those above it.
//!
//! | folder | job |
//! |---|---|
//! | `editor` | the editor's view of files: URIs, buffers and positions |
//! | `project` | the grammars that the buffers belong to, their checks and their diagnostics |
//! | `answers` | the result of each request |
//! | `server` | the protocol's life cycle, and the order of events |

mod answers;
mod editor;
mod project;
mod server;

use std::io::{self, BufRead, Write};
use std::path::PathBuf;

/// Serves one client, until it ends the session. A thread goes on reading `input` until that is closed.
///
/// `grammar` names the files that a grammar starts at, for one whose entry file would not be found. It may be empty.
///
/// # Errors
/// If the client breaks the protocol, or leaves without asking the server to shut down.
pub fn serve(input: impl BufRead + Send + 'static, mut output: impl Write, grammar: &[PathBuf]) -> io::Result<()> {
    server::Server::start(input, &mut output, grammar)?.run()
}
