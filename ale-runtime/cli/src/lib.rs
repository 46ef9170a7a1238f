//! The command line and the shell of a grammar's binary. Programs use [`main`] through `ale-runtime`; the rest is for the
//! `aleg` command, and is not a stable interface.

mod command;
mod replacement;
mod shell;

pub use ale_api::text::visible;
pub use command::{
    Command, Format, Inputs, LimitOptions, PackingOptions, SentenceOptions, StyleOptions, exit_for, main, replace_file,
    run, run_reloading, warn_of_ceiling,
};
pub use shell::{Reload, Reloader};
