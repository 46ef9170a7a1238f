//! The command line and the shell of a grammar's binary. Programs use [`main`] through `ale-runtime`; the rest is for the
//! `aleg` command, and is not a stable interface.

mod command;
mod shell;

pub use command::{
    Command, Format, Inputs, LimitOptions, SentenceOptions, StyleOptions, main, replace_file, run, run_reloading,
};
pub use shell::{Reload, Reloader};
