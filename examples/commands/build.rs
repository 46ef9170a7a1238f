//! Compiles the grammar to Rust, for parsing only.

use aleg_codegen::{Builder, Mode};

fn main() {
    Builder::new().file("commands.pl").mode(Mode::Parse).compile();
}
