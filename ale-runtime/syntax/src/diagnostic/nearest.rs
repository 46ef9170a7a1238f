//! Finds the name that was probably meant.

/// Longer names are not compared, since the work grows with the square of the length.
const MAX_LENGTH: usize = 100;
const CHARACTERS_PER_SLIP: usize = 3;
const MAX_SLIPS: usize = 4;

/// The candidate, other than `name` itself, that the fewest slips turn into `name`: at most one for every three
/// characters. A slip adds, drops or changes a character, or swaps two neighbours. Case is free, and a tie goes to the
/// first in alphabetical order.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted: String = lower_case(name).collect();
    let length = wanted.chars().count();
    if length > MAX_LENGTH {
        return None;
    }
    let limit = (length / CHARACTERS_PER_SLIP).clamp(1, MAX_SLIPS);
    let mut other = String::new();
    let scored = candidates.into_iter().filter(|&candidate| candidate != name).filter_map(|candidate| {
        other.clear();
        other.extend(lower_case(candidate));
        let other_length = other.chars().count();
        if length.abs_diff(other_length) > limit {
            return None;
        }
        let slips = strsim::osa_distance(&wanted, &other);
        (slips <= limit && slips < length.max(other_length)).then_some((slips, candidate))
    });
    scored.min().map(|(_, candidate)| candidate)
}

/// `text` in lower case, cut off far beyond the length of what is compared.
fn lower_case(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase).take(2 * MAX_LENGTH)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_slips_and_nothing_far() {
        let names = ["noun", "verb", "subcat", "b", "nous"];
        let found = ["nuon", "VERB", "sbcatt", "adjective", "a", "nou", ""].map(|name| nearest(name, names));
        assert_eq!(found, [Some("noun"), Some("verb"), Some("subcat"), None, None, Some("noun"), None]);
    }
}
