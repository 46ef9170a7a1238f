//! Compiles the grammar.

fn main() {
    aleg_codegen::compile("birds.pl");
}
