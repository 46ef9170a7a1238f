mod misspelt {
    ale_macros::grammar_str!(
        r"
        bot sub [noun, verb].
        dogs ---> nuon.
        "
    );
}

mod escaped {
    ale_macros::grammar_str!("bot sub [noun].\ndogs ---> (noun.");
}

mod missing {
    ale_macros::grammar!("/absent/grammar.pl");
}

fn main() {}
