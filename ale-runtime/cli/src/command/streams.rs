//! Standard output and standard error, written in whole lines even when Ctrl-C comes.

use super::EarlyExit;
use ale_api::text::visible;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

/// Held while whole lines are being written.
static WRITING: Mutex<()> = Mutex::new(());
static INTERRUPTED: AtomicBool = AtomicBool::new(false);
const INTERRUPTED_STATUS: i32 = 130;
/// After Ctrl-C, how often and how many times to look whether a write has ended.
const POLL_INTERVAL: Duration = Duration::from_millis(5);
const MOST_POLLS: u32 = 200;

/// Locks a mutex whose data stays sound if a thread panics.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes Ctrl-C end the process between two writes, or after a second if the reader is stuck.
pub(super) fn exit_on_interrupt() {
    // This fails if the program has a handler of its own, which then stays in charge.
    _ = ctrlc::set_handler(|| {
        INTERRUPTED.store(true, Ordering::SeqCst);
        for _ in 0..MOST_POLLS {
            if !matches!(WRITING.try_lock(), Err(TryLockError::WouldBlock)) {
                break;
            }
            std::thread::sleep(POLL_INTERVAL);
        }
        std::process::exit(INTERRUPTED_STATUS);
    });
}

/// Runs `write`, which Ctrl-C waits for.
pub(super) fn uninterrupted<T>(write: impl FnOnce() -> T) -> T {
    let _writing = lock(&WRITING);
    if INTERRUPTED.load(Ordering::SeqCst) {
        std::process::exit(INTERRUPTED_STATUS);
    }
    write()
}

/// Writes whole lines to standard output.
pub(super) fn print(lines: &str) -> Result<(), EarlyExit> {
    uninterrupted(|| io::stdout().write_all(visible(lines).as_bytes())).map_err(EarlyExit::unwritable)
}

/// Writes whole lines to standard error.
pub(super) fn report(lines: &str) {
    if !lines.is_empty() {
        _ = uninterrupted(|| io::stderr().write_all(visible(lines).as_bytes()));
    }
}
