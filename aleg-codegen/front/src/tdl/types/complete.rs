//! Adds a greatest lower bound wherever some types have several most general common subtypes.
//!
//! A type is identified with the set of its descendants, and the sets are closed under intersection.

use ale_core::signature::Hierarchy;
use ale_core::store::TypeId;
use std::collections::HashSet;

/// A set of types, as sorted, disjoint, inclusive ranges of their numbers.
type Ranges = Vec<(u32, u32)>;

/// More bounds than this are refused: `n` types can need nearly `2^n`.
pub(super) const MOST_BOUNDS: usize = 30_000;

const SKETCH_WORDS: usize = 8;

/// The descendants of a type, or of a bound.
struct Descendants {
    ranges: Ranges,
    size: u32,
    /// Its members with several supertypes, hashed. Two types that are not ordered meet only in those.
    merges: [u64; SKETCH_WORDS],
}

impl Descendants {
    fn new(ranges: Ranges, merges: &[u32]) -> Self {
        let mut hashed = [0; SKETCH_WORDS];
        for &(first, last) in &ranges {
            for index in merges.partition_point(|&ty| ty < first)..merges.partition_point(|&ty| ty <= last) {
                let bit = index * SKETCH_WORDS * 64 / merges.len();
                hashed[bit / 64] |= 1 << (bit % 64);
            }
        }
        Self { size: size(&ranges), ranges, merges: hashed }
    }

    fn may_meet(&self, other: &Self) -> bool {
        self.merges.iter().zip(&other.merges).fold(0, |shared, (own, other)| shared | own & other) != 0
    }

    fn includes(&self, other: &Self) -> bool {
        let covers = |&(first, last): &(u32, u32)| {
            let index = self.ranges.partition_point(|&(_, own_last)| own_last < first);
            self.ranges.get(index).is_some_and(|&(own_first, own_last)| own_first <= first && last <= own_last)
        };
        self.size >= other.size
            && self.merges.iter().zip(&other.merges).all(|(own, other)| other & !own == 0)
            && other.ranges.iter().all(covers)
    }
}

fn size(ranges: &[(u32, u32)]) -> u32 {
    ranges.iter().map(|(first, last)| last - first + 1).sum()
}

fn intersect(mut left: &[(u32, u32)], mut right: &[(u32, u32)], common: &mut Ranges) {
    common.clear();
    while let (Some(&(left_first, left_last)), Some(&(right_first, right_last))) = (left.first(), right.first()) {
        if left_first.max(right_first) <= left_last.min(right_last) {
            common.push((left_first.max(right_first), left_last.min(right_last)));
        }
        if left_last < right_last { left = &left[1..] } else { right = &right[1..] }
    }
}

/// The immediate supertypes of each type and then of each new bound, by their positions in that order.
/// `None` if there would be more than [`MOST_BOUNDS`].
pub(super) fn supertypes(hierarchy: &Hierarchy) -> Option<Vec<Vec<usize>>> {
    let is_merge = |ty: &TypeId| hierarchy[*ty].parents.len() > 1;
    let merges: Vec<u32> = hierarchy.type_ids().filter(is_merge).map(|ty| ty.0).collect();
    let mut extents: Vec<Descendants> =
        hierarchy.types.iter().map(|info| Descendants::new(info.descendants.clone(), &merges)).collect();
    let declared = extents.len();
    // A type with one subtype meets others where that subtype does.
    let is_fork = |&ty: &usize| hierarchy.types[ty].children.len() > 1 && extents[ty].may_meet(&extents[ty]);
    let mut uppers: Vec<usize> = (0..declared).filter(is_fork).collect();
    let forks = uppers.len();

    let mut known: HashSet<Ranges> = HashSet::new();
    let mut common = Ranges::new();
    let mut next = 0;
    while let Some(&upper) = uppers.get(next) {
        for index in 0..next.min(forks) {
            let fork = &extents[uppers[index]];
            if !fork.may_meet(&extents[upper]) {
                continue;
            }
            intersect(&fork.ranges, &extents[upper].ranges, &mut common);
            let is_declared =
                common.first().is_none_or(|&(highest, _)| extents[highest as usize].size == size(&common));
            if !is_declared && common != extents[upper].ranges && !known.contains(&common) {
                known.insert(common.clone());
                uppers.push(extents.len());
                extents.push(Descendants::new(common.clone(), &merges));
            }
        }
        if known.len() > MOST_BOUNDS {
            return None;
        }
        next += 1;
    }

    let parents = |own: usize| {
        let written = hierarchy.types.get(own).map(|info| info.parents.iter().map(|parent| parent.index()));
        let mut above: Vec<usize> = written.into_iter().flatten().collect();
        let others = if own < declared { &uppers[forks..] } else { &uppers[..] };
        if above.len() > 1 || own >= declared {
            above.extend(others.iter().filter(|&&other| other != own && extents[other].includes(&extents[own])));
        }
        above.sort_by_key(|&other| extents[other].size);
        let mut nearest: Vec<usize> = Vec::new();
        for other in above {
            if !nearest.iter().any(|&near| extents[other].includes(&extents[near])) {
                nearest.push(other);
            }
        }
        nearest
    };
    Some((0..extents.len()).map(parents).collect())
}
