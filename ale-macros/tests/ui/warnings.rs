#![deny(warnings)]

pub mod warned {
    ale_macros::grammar_str!("bot sub [a]. p(X) if q(X).");
}

pub mod allowed {
    ale_macros::grammar_str!("bot sub [a]. p(X) if q(X).", allow = W0401, deny_warnings);
}

fn main() {}
