//! The puzzle's answer, and the two searches.

use ale_runtime::View;
use puzzle_example::ferries::{Bot, List, Successor, grammar};
use puzzle_example::{count_langford_rows, solve};
use std::iter::successors;

#[test]
fn the_puzzle_has_one_answer() {
    let answer = [
        "cleo takes the mail to seal_bay",
        "ada takes the sheep to tern_point",
        "dev takes the timber to gull_rock",
        "bram takes the apples to long_holm",
    ];
    assert_eq!(solve().unwrap(), [answer]);
}

#[test]
fn there_are_576_latin_squares_of_order_four() {
    assert_eq!(grammar().session().query("rota(_)").unwrap().tally(), Ok(576));
}

#[test]
fn langford_rows_exist_only_for_some_sizes() {
    assert_eq!([3, 4, 5, 6, 7].map(|size| count_langford_rows(size).unwrap()), [2, 2, 0, 0, 52]);
}

#[test]
fn a_langford_row_reads_as_numbers() {
    let value = |number: Bot| successors(number.cast::<Successor>(), |number| number.previous().cast()).count();
    let answer = grammar().session().query("langford((a_ 3), _)").unwrap().next().unwrap().unwrap();
    let row: List = answer.roots().last().unwrap().view().unwrap();
    assert_eq!(row.iter().map(value).collect::<Vec<_>>(), [3, 1, 2, 1, 3, 2]);
}
