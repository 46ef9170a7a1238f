use super::complete;
use crate::signature::{Subtyping, order_types};
use ale_core::signature::Hierarchy;
use ale_core::store::TypeId;
use ale_syntax::Span;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeSet;

fn hierarchy(parents: impl Iterator<Item = Vec<usize>>) -> Hierarchy {
    let subtyping = |(number, parents): (usize, Vec<usize>)| Subtyping {
        name: format!("{number}").into(),
        span: Span::default(),
        parents: parents.into_iter().map(|parent| (parent, Span::default())).collect(),
    };
    order_types(&parents.enumerate().map(subtyping).collect::<Vec<_>>(), &mut Vec::new()).unwrap()
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn completion_keeps_the_order_and_gives_every_pair_one_bound(picks in prop::collection::vec(prop::array::uniform3(0..99_usize), 1..16)) {
        let parents = picks.iter().enumerate().map(|(own, picks)| picks.iter().map(|pick| pick % (own + 1)).collect());
        let declared = hierarchy(std::iter::once(Vec::new()).chain(parents));
        let mut supertypes = complete::supertypes(&declared).unwrap();
        supertypes.remove(TypeId::ATOM.index());
        let completed = hierarchy(supertypes.into_iter().map(|above| above.iter().map(|parent| parent.saturating_sub(1)).collect()));

        let under = |ty| completed.descendants(ty).collect::<BTreeSet<_>>();
        for (a, b) in completed.type_ids().flat_map(|a| completed.type_ids().map(move |b| (a, b))) {
            prop_assert_eq!(completed.join(a, b).map(under).unwrap_or_default(), &under(a) & &under(b));
        }
        let moved = |ty: TypeId| completed.type_ids().find(|&own| *completed[own].name == (ty.0 - 1).to_string()).unwrap();
        for (a, b) in declared.type_ids().skip(2).flat_map(|a| declared.type_ids().skip(2).map(move |b| (a, b))) {
            prop_assert_eq!(completed.subsumes(moved(a), moved(b)), declared.subsumes(a, b));
            prop_assert_eq!(completed.join(moved(a), moved(b)).is_some(), declared.join(a, b).is_some());
        }
    }
}
