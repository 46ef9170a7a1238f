//! Subsumption between finished structures.

use super::Snapshot;
use ale_core::signature::Signature;
use ale_core::store::{Cell, Cells, Ref, TypeId};

/// A map from the nodes of a general structure to those of a specific one.
struct Morphism<'a> {
    signature: &'a Signature,
    general: &'a Snapshot,
    specific: &'a Snapshot,
    images: Vec<Option<Ref>>,
}

impl Morphism<'_> {
    /// Whether two places of the specific structure hold the same node or constant.
    fn same(&self, a: Ref, b: Ref) -> bool {
        let (a, b) = (self.specific.follow(a), self.specific.follow(b));
        a.address == b.address || (!a.cell.is_node() && a.cell == b.cell)
    }

    /// Extends the map so that it takes `general` to `specific`, if that is possible.
    fn extend(&mut self, general: Ref, specific: Ref) -> bool {
        let mut pending = vec![(general, specific)];
        while let Some((general, specific)) = pending.pop() {
            let (general, specific) = (self.general.follow(general), self.specific.follow(specific));
            let (left, right) = (general.cell, specific.cell);
            let fits = if !left.is_node() {
                left == right || left == Cell::HOLE
            } else if let Some(image) = self.images[general.address.index()].replace(specific.address) {
                self.same(image, specific.address)
            } else {
                pending.extend((0..left.width()).map(|slot| (general.slot(slot), specific.slot(slot))));
                match left.ty() {
                    TypeId::VAR => true,
                    ty if ty.is_structure() => right.is_node() && self.signature.subsumes(ty, right.ty()),
                    _ => left == right,
                }
            };
            if !fits {
                return false;
            }
        }
        true
    }

    /// Whether the specific structure keeps apart the images of two nodes, or has a disjunction within those of `pairs`.
    fn entails(&self, pairs: &[(Ref, Ref)]) -> bool {
        // A side that no root reaches is extensional: any equal node of the other structure stands for it.
        let corresponds = |general: Ref, specific: Ref| match self.images[general.index()] {
            Some(image) => image == specific,
            None => Morphism { images: self.images.clone(), ..*self }.extend(general, specific),
        };
        let side = |node: Ref| self.images[node.index()].map_or((self.general, node), |image| (self.specific, image));
        let apart = |&(a, b): &(Ref, Ref)| {
            let ((one, a), (other, b)) = (side(a), side(b));
            let (a_type, b_type) = (one.get(a).ty(), other.get(b).ty());
            let terms = (a_type == TypeId::ATOM && b_type == TypeId::ATOM)
                .then(|| (one.follow(a.slot(0)).cell, other.follow(b.slot(0)).cell));
            self.signature.join(a_type, b_type).is_none()
                || terms.is_some_and(|(a, b)| a != b && !a.is_var() && !b.is_var())
        };
        let among = |c: Ref, d: Ref| pairs.iter().any(|&(a, b)| corresponds(a, c) && corresponds(b, d));
        let is_within = |own: Vec<(Ref, Ref)>| own.iter().all(|&(c, d)| among(c, d) || among(d, c));
        pairs.iter().any(apart) || self.specific.inequations().any(is_within)
    }
}

impl Snapshot {
    /// Whether this has no information that `other` lacks. Suspended goals count as information that `other` lacks unless
    /// the two are exactly alike.
    pub fn subsumes(&self, other: &Self, signature: &Signature) -> bool {
        if self.root_count != other.root_count {
            return false;
        }
        let mut morphism = Morphism { signature, general: self, specific: other, images: vec![None; self.size()] };
        self.roots().all(|root| morphism.extend(root, root))
            && self.inequations().all(|pairs| morphism.entails(&pairs))
            && (self.residue().next().is_none() || self.image == other.image)
    }
}
