//! A meaning as fragments and what must stand under what, or the reason why it is ill-formed.

use super::ScopeError;
use crate::mrs::{Mrs, MrsConstraint, Predication, RoleValue};

/// One bit for each fragment.
pub(super) type FragmentSet = u128;

/// The fragments in a set, in order.
pub(super) fn members(mut set: FragmentSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

/// What the constraints on one hole, or on the top, put under it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HoleDemands {
    /// In the hole itself.
    pub(super) plugged: FragmentSet,
    /// With only quantifiers' bodies between.
    pub(super) qeq: FragmentSet,
}

/// An argument that a fragment is to be plugged into.
#[derive(Debug)]
pub(super) struct Hole<'a> {
    pub(super) name: &'a str,
    /// The index of its relation, and its position among that one's holes. A quantifier's body is last.
    pub(super) relation: usize,
    pub(super) position: usize,
    pub(super) is_body: bool,
    pub(super) demands: HoleDemands,
    /// The fragments that belong under other holes of the same fragment.
    pub(super) excluded: FragmentSet,
}

/// The relations that share a label.
#[derive(Debug, Default)]
pub(super) struct Fragment<'a> {
    label: &'a str,
    pub(super) relations: Vec<usize>,
    pub(super) holes: Vec<Hole<'a>>,
    /// The fragments that it must be under.
    pub(super) above: FragmentSet,
    /// Those, and the fragments that must be under it.
    pub(super) neighbours: FragmentSet,
}

#[derive(Debug)]
pub(super) struct DominanceGraph<'a> {
    pub(super) mrs: &'a Mrs,
    pub(super) fragments: Vec<Fragment<'a>>,
    pub(super) top: HoleDemands,
}

fn ill_formed<T>(reason: String) -> Result<T, ScopeError> {
    Err(ScopeError::IllFormed(reason))
}

fn variables(relation: &Predication) -> impl Iterator<Item = (&str, &str)> {
    relation.arguments.iter().filter_map(|(role, value)| match value {
        RoleValue::Variable(name) => Some((&**role, &**name)),
        RoleValue::Constant(_) => None,
    })
}

impl<'a> DominanceGraph<'a> {
    pub(super) fn new(mrs: &'a Mrs) -> Result<Self, ScopeError> {
        let mut graph = Self { mrs, fragments: Vec::new(), top: HoleDemands::default() };
        graph.add_fragments()?;
        (0..mrs.relations.len()).try_for_each(|relation| graph.add_holes(relation))?;
        mrs.handle_constraints.iter().try_for_each(|constraint| graph.add_constraint(constraint))?;
        if let Some(local_top) = mrs.top.as_deref().and_then(|top| graph.labelled(top)) {
            // Grammars that invent no top give the label of the main relation, which quantifiers outscope.
            let is_quantifier = graph.fragments[local_top].holes.iter().any(|hole| hole.is_body);
            *(if is_quantifier { &mut graph.top.plugged } else { &mut graph.top.qeq }) |= 1 << local_top;
        }
        (0..mrs.relations.len()).try_for_each(|relation| graph.add_binding(relation))?;
        graph.check_holes().map(|()| graph)
    }

    pub(super) fn all(&self) -> FragmentSet {
        FragmentSet::MAX >> (FragmentSet::BITS as usize - self.fragments.len())
    }

    fn labelled(&self, handle: &str) -> Option<usize> {
        self.fragments.iter().position(|fragment| fragment.label == handle)
    }

    fn fragment_of(&self, relation: usize) -> usize {
        self.labelled(&self.mrs.relations[relation].label).expect("each label has a fragment")
    }

    /// The fragment that has a hole, and the hole's index there.
    fn hole_named(&self, handle: &str) -> Option<(usize, usize)> {
        let find = |fragment: &Fragment| fragment.holes.iter().position(|hole| hole.name == handle);
        self.fragments.iter().enumerate().find_map(|(index, fragment)| Some((index, find(fragment)?)))
    }

    /// A fragment's label with its first predicate.
    fn named(&self, fragment: usize) -> String {
        let Fragment { label, relations, .. } = &self.fragments[fragment];
        format!("{label}:{}", self.mrs.relations[relations[0]].predicate)
    }

    fn add_fragments(&mut self) -> Result<(), ScopeError> {
        for (index, relation) in self.mrs.relations.iter().enumerate() {
            match self.labelled(&relation.label) {
                Some(fragment) => self.fragments[fragment].relations.push(index),
                None if self.fragments.len() == FragmentSet::BITS as usize => return Err(ScopeError::TooLarge),
                None => self.fragments.push(Fragment {
                    label: &relation.label,
                    relations: vec![index],
                    ..Fragment::default()
                }),
            }
        }
        if self.fragments.is_empty() { ill_formed("it has no relations".into()) } else { Ok(()) }
    }

    fn is_handle(&self, name: &str) -> bool {
        name.trim_end_matches(|digit: char| digit.is_ascii_digit()) == "h"
            || self.labelled(name).is_some()
            || self.mrs.handle_constraints.iter().any(|constraint| constraint.left == name)
    }

    fn add_holes(&mut self, index: usize) -> Result<(), ScopeError> {
        let relation = &self.mrs.relations[index];
        let is_hole = |&(role, name): &(&str, &str)| self.is_handle(name) || (relation.is_quantifier && role == "BODY");
        let (mut roles, bodies): (Vec<_>, Vec<_>) =
            variables(relation).filter(is_hole).partition(|(role, _)| *role != "BODY");
        roles.extend(bodies);
        let owner = self.fragment_of(index);
        for (position, &(_, name)) in roles.iter().enumerate() {
            if self.hole_named(name).is_some() || self.mrs.top.as_deref() == Some(name) {
                return ill_formed(format!(
                    "{name} is an argument of {} and stands elsewhere too, so there is no tree",
                    self.named(owner)
                ));
            }
            let is_body = relation.is_quantifier && position + 1 == roles.len();
            let demands = HoleDemands { plugged: self.labelled(name).map_or(0, |fragment| 1 << fragment), qeq: 0 };
            self.fragments[owner].holes.push(Hole { name, relation: index, position, is_body, demands, excluded: 0 });
        }
        Ok(())
    }

    /// Puts `lower` under one of the holes of `upper` that are `allowed`.
    fn dominate(&mut self, upper: usize, lower: usize, allowed: &dyn Fn(&Hole) -> bool) {
        for hole in self.fragments[upper].holes.iter_mut().filter(|hole| !allowed(hole)) {
            hole.excluded |= 1 << lower;
        }
        self.fragments[upper].neighbours |= 1 << lower;
        self.fragments[lower].neighbours |= 1 << upper;
        self.fragments[lower].above |= 1 << upper;
    }

    fn add_constraint(&mut self, MrsConstraint { left, relation, right }: &MrsConstraint) -> Result<(), ScopeError> {
        let wrong = |why: String| ill_formed(format!("in `{left} {relation} {right}`, {why}"));
        let Some(lower) = self.labelled(right) else { return wrong(format!("{right} is the label of no relation")) };
        let demands = match self.hole_named(left) {
            Some((upper, hole)) => {
                self.dominate(upper, lower, &|hole| hole.name == left);
                &mut self.fragments[upper].holes[hole].demands
            }
            None if self.mrs.top.as_ref() == Some(left) => &mut self.top,
            None if left == right => return Ok(()),
            None => return wrong(format!("{left} is neither the top nor an argument of a relation")),
        };
        match &**relation {
            "qeq" => demands.qeq |= 1 << lower,
            "lheq" => demands.plugged |= 1 << lower,
            "geq" | "outscopes" => {}
            _ => return wrong("the relation is neither `qeq` nor `geq`".into()),
        }
        Ok(())
    }

    /// Puts under a relation the labels that are its arguments and, if it is a quantifier, all that has its variable.
    fn add_binding(&mut self, index: usize) -> Result<(), ScopeError> {
        let (relations, owner) = (&self.mrs.relations, self.fragment_of(index));
        for (_, name) in variables(&relations[index]) {
            if let Some(lower) = self.labelled(name) {
                self.dominate(owner, lower, &|hole| hole.name == name);
            }
        }
        let Some(bound) = relations[index].argument("ARG0").filter(|_| relations[index].is_quantifier) else {
            return Ok(());
        };
        let uses = |other: &usize| *other != index && variables(&relations[*other]).any(|(_, name)| name == bound);
        for user in (0..relations.len()).filter(uses) {
            let (lower, predicate) = (self.fragment_of(user), &relations[user].predicate);
            if relations[user].is_quantifier && relations[user].argument("ARG0") == Some(bound) {
                return ill_formed(format!("{bound} is bound by both {} and {}", self.named(owner), self.named(lower)));
            } else if lower == owner {
                return ill_formed(format!(
                    "{predicate} has {bound}, but shares its label with the quantifier that binds it"
                ));
            }
            self.dominate(owner, lower, &|hole| hole.relation == index);
        }
        Ok(())
    }

    /// Checks that there is one hole for each fragment, the top included.
    fn check_holes(&self) -> Result<(), ScopeError> {
        let holes = || self.fragments.iter().flat_map(|fragment| &fragment.holes);
        let (hole_count, label_count) = (holes().count() + 1, self.fragments.len());
        if hole_count == label_count {
            return Ok(());
        }
        let loose: Vec<String> = if hole_count > label_count {
            let is_constrained = |hole: &Hole| self.mrs.handle_constraints.iter().any(|it| it.left == hole.name);
            let is_loose = |hole: &&Hole| !hole.is_body && hole.demands.plugged == 0 && !is_constrained(hole);
            holes()
                .filter(is_loose)
                .map(|hole| format!("{} of {}", hole.name, self.mrs.relations[hole.relation].predicate))
                .collect()
        } else {
            let placed =
                holes().map(|hole| hole.demands).chain([self.top]).fold(0, |all, it| all | it.plugged | it.qeq);
            let is_loose = |&fragment: &usize| self.fragments[fragment].holes.iter().all(|hole| !hole.is_body);
            members(self.all() & !placed).filter(is_loose).map(|fragment| self.named(fragment)).collect()
        };
        let hint = match &loose[..] {
            [] if hole_count > label_count => "; nothing is left for the body of a quantifier".into(),
            [] => String::new(),
            _ => format!("; nothing constrains {}", loose.join(", ")),
        };
        ill_formed(format!("its holes, with the top, number {hole_count} and its labels {label_count}{hint}"))
    }

    /// Why there is no reading, when the chart has found none.
    pub(super) fn obstacle(&self) -> ScopeError {
        let mut tangled = self.all();
        let is_loose = |fragment: &Fragment, rest: FragmentSet| fragment.above & rest == 0;
        while let Some(outermost) = members(tangled).find(|&index| is_loose(&self.fragments[index], tangled)) {
            tangled &= !(1 << outermost);
        }
        // Going upwards among those that are left must end in a cycle.
        let upwards = |&lower: &usize| members(self.fragments[lower].above & tangled).next();
        ScopeError::IllFormed(match std::iter::successors(members(tangled).next(), upwards).nth(self.fragments.len()) {
            Some(fragment) => format!("{} would have to be inside itself", self.named(fragment)),
            None => "no tree meets its constraints and has each variable inside its quantifier".into(),
        })
    }
}
