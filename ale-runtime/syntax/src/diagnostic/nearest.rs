//! Finds the name that was probably meant.

/// Longer names are not compared, since the work grows with the square of the length.
const MAX_LENGTH: usize = 100;

/// The candidate, other than `name` itself, that the fewest slips turn into `name`: at most one for every three
/// characters. Case is free, and a tie goes to the first in alphabetical order.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str, out: &mut Vec<char>| {
        out.clear();
        out.extend(text.chars().flat_map(char::to_lowercase).take(2 * MAX_LENGTH));
    };
    let (mut wanted, mut other, mut rows) = (Vec::new(), Vec::new(), Default::default());
    fold(name, &mut wanted);
    if wanted.len() > MAX_LENGTH {
        return None;
    }
    let limit = (wanted.len() / 3).clamp(1, 4);
    let scored = candidates.into_iter().filter(|&candidate| candidate != name).filter_map(|candidate| {
        fold(candidate, &mut other);
        let slips = (wanted.len().abs_diff(other.len()) <= limit).then(|| distance(&wanted, &other, &mut rows))?;
        (slips <= limit && slips < wanted.len().max(other.len())).then_some((slips, candidate))
    });
    scored.min().map(|best| best.1)
}

/// The number of insertions, deletions, substitutions and swaps of neighbours between `a` and `b`.
fn distance(a: &[char], b: &[char], [older, previous, row]: &mut [Vec<usize>; 3]) -> usize {
    row.clear();
    row.extend(0..=b.len());
    for i in 0..a.len() {
        std::mem::swap(older, previous);
        std::mem::swap(previous, row);
        row.clear();
        row.push(i + 1);
        for j in 0..b.len() {
            let mut best = (previous[j] + usize::from(a[i] != b[j])).min(previous[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(older[j - 1] + 1);
            }
            row.push(best);
        }
    }
    row[b.len()]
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
