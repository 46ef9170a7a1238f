//! Prints the answer to the ferry puzzle.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for timetable in puzzle_example::solve()? {
        for (place, ferry) in (1..).zip(timetable) {
            println!("{place}. {ferry}");
        }
    }
    Ok(())
}
