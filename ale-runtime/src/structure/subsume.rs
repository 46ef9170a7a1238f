//! Subsumption between finished structures.

use super::Structure;
use crate::hierarchy::TypeId;
use crate::store::{Cell, Cells, Ref};

/// A map from the nodes of a general structure to those of a specific one.
struct Morphism<'a> {
    general: &'a Structure,
    specific: &'a Structure,
    images: Vec<Option<Ref>>,
}

impl Morphism<'_> {
    /// Whether two places of the specific structure hold the same node or constant.
    fn same(&self, a: Ref, b: Ref) -> bool {
        let (a, b) = (self.specific.follow(a), self.specific.follow(b));
        a.0 == b.0 || (!a.1.is_node() && a.1 == b.1)
    }

    /// Extends the map so that it takes `general` to `specific`, if that is possible.
    fn extend(&mut self, general: Ref, specific: Ref) -> bool {
        let signature = &self.general.grammar.tables().signature;
        let mut pending = vec![(general, specific)];
        while let Some((general, specific)) = pending.pop() {
            let ((general, left), (specific, right)) = (self.general.follow(general), self.specific.follow(specific));
            let fits = if !left.is_node() {
                left == right || left == Cell::HOLE
            } else if let Some(image) = self.images[general.index()].replace(specific) {
                self.same(image, specific)
            } else {
                pending.extend((0..left.width()).map(|slot| (general.slot(slot), specific.slot(slot))));
                match left.ty() {
                    TypeId::VAR => true,
                    ty if ty.is_structure() => right.is_node() && signature.subsumes(ty, right.ty()),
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
        let signature = &self.general.grammar.tables().signature;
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
                .then(|| (one.follow(a.slot(0)).1, other.follow(b.slot(0)).1));
            signature.join(a_type, b_type).is_none() || terms.is_some_and(|(a, b)| a != b && !a.is_var() && !b.is_var())
        };
        let among = |c: Ref, d: Ref| pairs.iter().any(|&(a, b)| corresponds(a, c) && corresponds(b, d));
        pairs.iter().any(apart)
            || self
                .specific
                .inequations()
                .any(|own| own.iter().all(|(c, d)| among(c.address, d.address) || among(d.address, c.address)))
    }
}

impl Structure {
    /// Whether this structure has no information that `other` lacks. Suspended goals count as information that `other`
    /// lacks unless the two are exactly alike.
    pub fn subsumes(&self, other: &Structure) -> bool {
        if self.root_count != other.root_count || !self.grammar.shares_signature(&other.grammar) {
            return false;
        }
        let mut morphism = Morphism { general: self, specific: other, images: vec![None; self.size()] };
        let addresses = |pairs: Vec<(super::Node, super::Node)>| {
            pairs.iter().map(|(a, b)| (a.address, b.address)).collect::<Vec<_>>()
        };
        (0..self.root_count).all(|index| morphism.extend(Ref::at(index), Ref::at(index)))
            && self.inequations().all(|pairs| morphism.entails(&addresses(pairs)))
            && (self.residue().next().is_none() || self.image == other.image)
    }
}

impl PartialEq for Structure {
    /// Whether each subsumes the other.
    fn eq(&self, other: &Self) -> bool {
        self.subsumes(other) && other.subsumes(self)
    }
}

impl Eq for Structure {}
