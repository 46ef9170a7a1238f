//! Starting other threads, and waiting for them.

use crate::errors;
use aleg_front::{Options, with_deep_stack};
use pyo3::prelude::*;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{io, thread};

/// How long a signal can go unnoticed.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Starts `work` on a stack that is deep enough for terms of this nesting.
pub fn spawn(nesting: usize, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let mut options = Options::default();
    options.limits.nesting = nesting;
    thread::Builder::new().name("aleg".into()).spawn(move || with_deep_stack(&options, work)).map(drop)
}

/// Waits for a reply without the interpreter lock. It ends early if a signal's handler raises an exception.
pub fn wait<T: Send>(py: Python<'_>, replies: &mut Receiver<T>) -> PyResult<T> {
    loop {
        let replies = &mut *replies;
        match py.detach(move || replies.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(reply) => return Ok(reply),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(errors::general(py, "aleg's thread ended without an answer; standard error says why"));
            }
        }
    }
}
