//! A build script for the tests to run: each argument is a grammar, as `FILE` or `FILE=MODULE`.

fn main() {
    for argument in std::env::args().skip(1) {
        match argument.rsplit_once(".pl=") {
            Some((stem, module)) => aleg_codegen::Builder::new().file(format!("{stem}.pl")).module(module).compile(),
            None => aleg_codegen::compile(argument),
        }
    }
}
