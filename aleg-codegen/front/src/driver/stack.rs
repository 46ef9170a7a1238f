//! A stack for the passes, which recurse on terms.

use crate::common::Options;

const BYTES_PER_LEVEL: usize = 16 << 10;
const SMALLEST_STACK: usize = 64 << 20;
const LARGEST_STACK: usize = 1 << 30;

/// Runs a pass that recurses on terms, on a stack that the limit on nesting cannot exhaust.
pub fn with_deep_stack<T: Send>(options: &Options, pass: impl FnOnce() -> T + Send) -> T {
    let bytes = options.limits.nesting.saturating_mul(BYTES_PER_LEVEL).clamp(SMALLEST_STACK, LARGEST_STACK);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, pass);
        thread.expect("a thread can be started").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
