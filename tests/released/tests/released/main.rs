//! The released functions, types, flags, JSON and saved runs.

mod command_line;
mod compiling;
mod results;
mod sessions;

#[allow(dead_code)]
mod pond {
    ale_runtime::include_grammar!("pond");
}

fn satisfier(description: &str) -> ale_runtime::Structure {
    pond::grammar().session().mgsat(description).unwrap().next().unwrap().unwrap()
}
