//! Compiles the test grammars, written and random.

#[path = "src/random.rs"]
#[allow(dead_code)]
mod random;
#[path = "src/wide.rs"]
mod wide;

use aleg_codegen::Builder;

const TRALE: &[&str] = &[
    "coroutines",
    "covering",
    "functions",
    "meanings",
    "negation",
    "order",
    "principles",
    "tokens",
    "trees",
    "universals",
    "waiting",
];

fn main() {
    for name in ["logic", "clauses", "parsing", "pairing", "links", "generation", "waiting"] {
        Builder::new().file(format!("grammars/{name}.pl")).compile();
    }
    for name in TRALE {
        let builder = Builder::new().file(format!("../../aleg-codegen/tests/grammars/trale/{name}.pl"));
        builder.module(&format!("trale_{name}")).views(false).compile();
    }
    Builder::new().file("grammars/tdl/garden/config.tdl").module("garden").compile();
    for (name, file) in [("tdl_constraints", "constraints"), ("tdl_harbour", "harbour/harbour")] {
        Builder::new().file(format!("grammars/tdl/{file}.tdl")).module(name).views(false).compile();
    }
    Builder::new().source("wide_rule", &wide::grammar()).views(false).compile();
    for seed in random::SEEDS {
        let name = format!("random_{seed}");
        let builder = Builder::new().source(&name, &random::Random::new(seed).grammar());
        // Random descriptions are often unsatisfiable.
        ["W0501", "W0502", "W0503"].into_iter().fold(builder.module(&name), Builder::allow).compile();
    }
}
