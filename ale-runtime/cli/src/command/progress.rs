//! A progress bar on standard error, once work has gone on for a while and if that is a terminal.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_millis(500);

/// The default shows nothing.
#[derive(Default)]
pub(super) struct ProgressMeter {
    due: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl ProgressMeter {
    pub(super) fn new() -> Self {
        Self { due: io::stderr().is_terminal().then(|| Instant::now() + DELAY), bar: None }
    }

    pub(super) fn show(&mut self, done: usize, total: Option<usize>) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let template = match total {
                Some(_) => "{wide_bar} {human_pos}/{human_len} inputs, {eta} left",
                None => "{spinner} {human_pos} inputs in {elapsed}",
            };
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::no_length().with_style(style).with_position(done as u64)
        });
        if let Some(total) = total.map(|total| total as u64).filter(|&total| bar.length() != Some(total)) {
            bar.set_length(total);
        }
        bar.set_position(done as u64);
    }

    /// Takes the bar away while `write` writes to the terminal.
    pub(super) fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for ProgressMeter {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
