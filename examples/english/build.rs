//! Compiles the grammar to Rust.

fn main() {
    aleg_codegen::compile("grammar/english.pl");
}
