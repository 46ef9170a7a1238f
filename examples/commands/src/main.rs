//! Shows the steps of the command in the arguments, such as `move the red box to the kitchen then stop`.

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    match commands_example::understand(&words.join(" ")) {
        Ok(steps) => {
            for step in steps {
                println!("{} x {:?}", step.times, step.action);
            }
            ExitCode::SUCCESS
        }
        Err(mistake) => {
            eprintln!("{mistake}; try `move the red box to the kitchen then stop`");
            ExitCode::FAILURE
        }
    }
}
