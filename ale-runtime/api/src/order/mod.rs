//! One sort for all that is not in a hurry. Each other one would add some 6 KB to every binary.

/// Sorts stably, the highest score first.
pub fn rank<T>(items: &mut [T], score: impl Fn(&T) -> (isize, isize)) {
    sort_by_pair(items, |item| {
        let (first, second) = score(item);
        (-(first as i128), -(second as i128))
    });
}

/// Sorts stably, the lowest number first.
pub fn sort_by_number<T>(items: &mut [T], number: impl Fn(&T) -> u64) {
    sort_by_pair(items, |item| (number(item).into(), 0));
}

/// The sort itself sees only the keys and their positions, so it has one copy whatever the items are.
fn sort_by_pair<T>(items: &mut [T], key: impl Fn(&T) -> (i128, i128)) {
    items.sort_by_cached_key(key);
}
