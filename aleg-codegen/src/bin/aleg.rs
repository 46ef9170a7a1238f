//! The `aleg` command. Its code is in the library, where the Python package can call it too.

fn main() -> std::process::ExitCode {
    aleg_codegen::run_command(std::env::args_os())
}
