//! The whole command line for the grammar. Try `parse "the dog barks"`.

fn main() -> std::process::ExitCode {
    ale_runtime::cli::main(english_example::grammar())
}
