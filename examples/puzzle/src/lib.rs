//! Solves the ferry puzzle of `puzzle.pl`, which a macro compiles.

use ale_runtime::Error;

/// The grammar, and a struct for each of its types.
pub mod ferries {
    ale_macros::grammar!("puzzle.pl");
}

/// A mistake in this description would be a compile error.
const SOLUTION: &str = ale_macros::description!("puzzle.pl", "solution");

/// Every timetable that fits the clues, as a line for each ferry in the order of departure.
///
/// # Errors
/// If the search reaches a limit.
pub fn solve() -> Result<Vec<[String; 4]>, Box<dyn std::error::Error>> {
    let mut timetables = Vec::new();
    for structure in ferries::grammar().session().mgsat(SOLUTION)? {
        let structure = structure?;
        let solution: ferries::Solution = structure.view()?;
        let departures = [solution.first(), solution.second(), solution.third(), solution.fourth()];
        timetables.push(departures.map(describe));
    }
    Ok(timetables)
}

fn describe(ferry: ferries::Ferry) -> String {
    format!("{} takes the {} to {}", ferry.captain(), ferry.cargo(), ferry.island())
}

/// How many rows hold two copies of each number up to `size`, with `k` others between the copies of `k`.
///
/// # Errors
/// If the search reaches a limit.
pub fn count_langford_rows(size: u8) -> Result<usize, Error> {
    ferries::grammar().session().query(&format!("langford((a_ {size}), _)"))?.tally()
}
