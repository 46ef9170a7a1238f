//! A grammar's binary. This crate uses the whole released interface: add to it with each release, and change nothing.

#[allow(dead_code)]
mod pond {
    ale_runtime::include_grammar!("pond");
}

fn main() -> std::process::ExitCode {
    ale_runtime::cli::main(pond::grammar())
}
