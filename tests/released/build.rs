//! Uses each way of compiling from a build script.

use aleg_codegen::{Builder, Mode};

fn main() -> Result<(), aleg_codegen::CompileError> {
    aleg_codegen::compile("pond.pl");
    Builder::new().file("pond.pl").module("parsing_only").mode(Mode::Parse).views(false).compile();
    Builder::new().files(["pond.pl"]).module("generating_only").mode(Mode::Generate).views(false).try_compile()
}
