//! The steps that match a rule which is a structure, without loading it.
//!
//! Most of a rule's daughter is there only because of its types' constraints, which every edge satisfies already. So the
//! steps are tried out here on a most general daughter, and those that would add nothing to it are left out. Only the
//! mother, or the next daughter, is then built, with references to what the daughters have.

use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Cell, Cells, Image, Ref, TypeId};
use ale_forest::{Rulebook, StructureRule, without_features};
use std::collections::{HashMap, HashSet};

/// A rule with more steps than this would only slow rustc, and is loaded instead.
const MOST_STEPS: usize = 4000;

/// Where a matcher finds a node.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NodePlace {
    /// It is the daughter that is matched after so many others.
    Daughter(usize),
    /// It is a value of the node that was opened after so many others.
    Value(usize, FeatureId),
}

/// One step of a matcher.
#[derive(Debug)]
pub(crate) enum MatchStep {
    /// Gives a node a type and its slots. If it `has_type`, it needs only the slots.
    Open {
        number: usize,
        node: NodePlace,
        ty: TypeId,
        has_type: bool,
    },
    AddType(NodePlace, TypeId),
    Unify(NodePlace, NodePlace),
    /// The text of a string.
    Text(NodePlace, Cell),
    /// Gives this, unless there is a daughter after so many.
    Wait(usize, Blueprint),
    /// Gives this mother.
    Finish(Blueprint),
}

/// The part of a structure that the daughters so far do not have.
#[derive(Debug)]
pub(crate) struct Blueprint {
    /// The root, then all that it reaches.
    pub cells: Vec<Cell>,
    /// The positions that are to refer to the daughters' nodes.
    pub holes: Vec<(usize, NodePlace)>,
}

/// A node of the rule that has been matched.
#[derive(Clone, Copy)]
struct Matched {
    place: NodePlace,
    /// Its counterpart in the most general daughters.
    model: Ref,
}

/// A node of the rule that is yet to be matched.
struct Unmatched {
    address: Ref,
    at: Matched,
    /// The slots that lead to it from its daughter.
    path: Vec<u32>,
}

struct MatchPlanner<'a> {
    machine: &'a mut Machine,
    book: &'a Rulebook,
    image: &'a Image,
    /// By their addresses in the image.
    matched: HashMap<Ref, Matched>,
    steps: Vec<MatchStep>,
    opened: usize,
}

impl<'a> MatchPlanner<'a> {
    fn new(machine: &'a mut Machine, book: &'a Rulebook, image: &'a Image) -> Self {
        machine.reset();
        Self { machine, book, image, matched: HashMap::new(), steps: Vec::new(), opened: 0 }
    }

    /// The steps, which end by giving the structure at `result`, unless they are too many.
    fn finish(mut self, result: Ref) -> Option<Vec<MatchStep>> {
        self.steps.push(MatchStep::Finish(self.blueprint(result)));
        Some(without_idle_steps(self.steps)).filter(|steps| steps.len() <= MOST_STEPS)
    }

    fn match_daughter(&mut self, root: Ref, number: usize) -> Option<()> {
        let at = Matched { place: NodePlace::Daughter(number), model: self.machine.build([Cell::BOT]) };
        let mut pending = vec![Unmatched { address: root, at, path: Vec::new() }];
        while let Some(node) = pending.pop() {
            let mut values = self.match_node(&node)?;
            // The values that lead to the likeliest failures go first.
            let rank = |value: &Unmatched| self.book.check_paths.iter().position(|path| path.starts_with(&value.path));
            values.sort_by_key(|value| rank(value).unwrap_or(usize::MAX));
            pending.extend(values.into_iter().rev());
        }
        Some(())
    }

    /// Adds the step for one node, if it needs one, and gives its values.
    fn match_node(&mut self, Unmatched { address, at, path }: &Unmatched) -> Option<Vec<Unmatched>> {
        let (node, model) = (self.image.follow(*address), self.machine.follow(at.model));
        if !node.cell.is_node() {
            if model.cell != node.cell {
                self.steps.push(MatchStep::Text(at.place, node.cell));
                self.machine.match_constant(at.model, node.cell)?;
            }
            return Some(Vec::new());
        }
        if let Some(&first) = self.matched.get(&node.address) {
            if self.machine.follow(first.model).address != model.address {
                self.steps.push(MatchStep::Unify(first.place, at.place));
                self.machine.unify(first.model, at.model)?;
            }
            return Some(Vec::new());
        }
        self.matched.insert(node.address, *at);
        let ty = node.cell.ty();
        let has_type = !ty.is_structure() || self.machine.signature().subsumes(ty, model.cell.ty());
        if node.cell.width() == 0 {
            if !has_type {
                self.steps.push(MatchStep::AddType(at.place, ty));
                self.machine.add_type(at.model, ty)?;
            }
            return Some(Vec::new());
        }
        let (number, opened) = (self.opened, self.open_model(at.model, ty)?);
        self.opened += 1;
        self.steps.push(MatchStep::Open { number, node: at.place, ty, has_type });
        let signature = self.machine.signature();
        let value = |&(feature, _): &(FeatureId, TypeId)| {
            let slot = signature[feature].slot;
            let at = Matched { place: NodePlace::Value(number, feature), model: opened.slot(slot) };
            Unmatched { address: node.slot(slot), at, path: [&path[..], &[slot]].concat() }
        };
        Some(signature[ty].features.iter().map(value).collect())
    }

    /// Opens a node of the most general daughter. An edge may lack what its type says of the deleted features.
    fn open_model(&mut self, model: Ref, ty: TypeId) -> Option<Ref> {
        let opened = self.machine.open(model, ty)?;
        let bare = without_features(self.machine, opened, &self.book.deleted);
        self.machine.bind(self.machine.follow(opened), bare.cell())?;
        Some(bare)
    }

    fn blueprint(&self, root: Ref) -> Blueprint {
        let mut blueprint = Blueprint { cells: vec![Cell::HOLE], holes: Vec::new() };
        let mut copies: HashMap<Ref, usize> = HashMap::new();
        let mut pending = vec![(0, root)];
        while let Some((position, address)) = pending.pop() {
            let node = self.image.follow(address);
            if let Some(matched) = self.matched.get(&node.address) {
                blueprint.holes.push((position, matched.place));
            } else if let Some(&copy) = copies.get(&node.address) {
                blueprint.cells[position] = Ref::at(copy).cell();
            } else if !node.cell.is_node() || node.cell.width() == 0 {
                blueprint.cells[position] = node.cell;
                copies.extend(node.cell.is_node().then_some((node.address, position)));
            } else {
                let copy = blueprint.cells.len();
                copies.insert(node.address, copy);
                blueprint.cells[position] = Ref::at(copy).cell();
                blueprint.cells.push(node.cell);
                blueprint.cells.extend(node.slots().map(|_| Cell::HOLE));
                pending.extend((copy + 1..).zip(node.slots()));
            }
        }
        blueprint
    }
}

/// The steps without the opening of nodes whose values no later step uses.
fn without_idle_steps(steps: Vec<MatchStep>) -> Vec<MatchStep> {
    let mut used = HashSet::new();
    let mut kept = Vec::new();
    for mut step in steps.into_iter().rev() {
        if let MatchStep::Open { number, node, ty, has_type } = step
            && !used.contains(&number)
        {
            if has_type {
                continue;
            }
            step = MatchStep::AddType(node, ty);
        }
        let places = match &step {
            MatchStep::Open { node, .. } | MatchStep::AddType(node, _) | MatchStep::Text(node, _) => vec![*node],
            MatchStep::Unify(first, second) => vec![*first, *second],
            MatchStep::Wait(_, made) | MatchStep::Finish(made) => made.holes.iter().map(|&(_, place)| place).collect(),
        };
        used.extend(
            places
                .iter()
                .filter_map(|place| if let NodePlace::Value(number, _) = place { Some(*number) } else { None }),
        );
        kept.push(step);
    }
    kept.reverse();
    kept
}

/// The steps for a rule, unless they are too many. If it `waits`, it can be given just its first daughters.
pub(crate) fn match_steps(
    machine: &mut Machine,
    book: &Rulebook,
    rule: &StructureRule,
    waits: bool,
) -> Option<Vec<MatchStep>> {
    let nodes = rule.nodes_at(Ref::at(0));
    let mut planner = MatchPlanner::new(machine, book, &rule.image);
    for (number, &daughter) in nodes.daughters.iter().enumerate() {
        if waits && number > 0 {
            planner.steps.push(MatchStep::Wait(number, planner.blueprint(daughter)));
        }
        planner.match_daughter(daughter, number)?;
    }
    planner.finish(nodes.mother)
}

/// The steps for a start symbol, unless they are too many. They take one structure, and give it back.
pub(crate) fn root_steps(machine: &mut Machine, book: &Rulebook, root: &Image) -> Option<Vec<MatchStep>> {
    let mut planner = MatchPlanner::new(machine, book, root);
    planner.match_daughter(Ref::at(0), 0)?;
    planner.finish(Ref::at(0))
}
