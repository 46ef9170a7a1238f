//! Closing the rules under empty first daughters, at compile time.

use super::EdgeId;
use crate::codec::codec;
use crate::error::Error;
use crate::label::Label;
use crate::limits::Limit;
use crate::machine::{Flow, Image, Machine};
use crate::store::{Cell, Cells, Ref};
use crate::structure::Structure;

/// An empty category, declared or derived.
#[derive(Clone, Debug)]
pub struct Empty {
    /// Its structure.
    pub image: Image,
    /// The rule that derived it, if any.
    pub rule: Option<u32>,
    /// The empty categories that it was derived from, by their index.
    pub daughters: Vec<u32>,
    /// Whether another subsumes it. It stays only for the derivations that mention it.
    pub subsumed: bool,
}
codec!(struct Empty { image, rule, daughters, subsumed });

/// A rule whose first daughters have matched empty categories.
#[derive(Clone, Debug)]
pub struct Active {
    /// The frame that takes its next daughter.
    pub image: Image,
    /// The rule.
    pub rule: u32,
    /// The empty categories, by their index.
    pub daughters: Vec<u32>,
}
codec!(struct Active { image, rule, daughters });

/// All that empty categories alone can do.
#[derive(Clone, Debug, Default)]
pub struct Closure {
    /// The empty categories.
    pub empties: Vec<Empty>,
    /// The rules that they have started.
    pub actives: Vec<Active>,
    /// The rules whose prepared forms are among `actives`, with no daughters yet, and so need no other start.
    pub prepared: Vec<u32>,
}
codec!(struct Closure { empties, actives, prepared });

/// Where a rule has got to.
#[derive(Debug)]
pub(super) enum Found {
    Waiting(Image),
    Mother(Image),
}

/// What one item of the closure counts against the limit on edges: every edge of every chart will meet it.
const EDGES_PER_ITEM: usize = 100;
/// A rule is not prepared if that takes more inferences than this, or splits it into more cases.
const PREPARATION_INFERENCES: u64 = 10_000_000;
const PREPARATION_CASES: usize = 32;

impl Machine {
    pub(super) fn note(&mut self, kind: fn(Image) -> Found, root: Ref) -> Flow {
        let image = self.capture(&[root]);
        self.hold(image.0.len() * size_of::<Cell>());
        self.parser.closing.as_mut()?.push(kind(image));
        None
    }

    /// Runs the frame that `start` makes, up to the rule's next daughter or its mother.
    fn advance(&mut self, rule: u32, start: impl FnOnce(&mut Self) -> Ref) -> Result<Vec<Found>, Error> {
        (self.parser.rule, self.parser.closing) = (Some(rule), Some(Vec::new()));
        self.mark();
        let frame = start(self);
        self.run(Some(frame))?;
        Ok(self.parser.closing.take().unwrap_or_default())
    }

    /// Runs a rule's prepared form up to its first daughter, unless that is too much work.
    fn prepare(&mut self, rule: u32, start: Label) -> Option<Vec<Found>> {
        let usual = std::mem::replace(&mut self.limits.inferences, PREPARATION_INFERENCES);
        let found = self.advance(rule, |machine| {
            let cursor = machine.cursor_before(None);
            machine.frame(start, [cursor])
        });
        self.limits.inferences = usual;
        self.reset();
        found.ok().filter(|found| found.len() <= PREPARATION_CASES)
    }

    /// Adds an empty category. With `structures`, which holds those of the others, only the most general ones count.
    fn add_empty(
        &mut self,
        empty: Empty,
        to: &mut Vec<Empty>,
        structures: Option<&mut Vec<Structure>>,
    ) -> Result<(), Error> {
        if let Some(structures) = structures {
            let structure = self.snapshot_image(&empty.image)?;
            self.charge(structure.size() * structures.len());
            if structures.iter().any(|known| known.subsumes(&structure)) {
                return Ok(());
            }
            to.iter_mut().zip(&*structures).for_each(|(rival, known)| rival.subsumed |= structure.subsumes(known));
            structures.push(structure);
        }
        to.push(empty);
        Ok(())
    }

    /// Matches empty categories with the first daughters of rules, breadth first, until nothing new comes of it.
    pub fn close_empties(&mut self, declared: &[Image], subsumption: bool) -> Result<Closure, Error> {
        self.reset();
        let (mut empties, mut actives, mut prepared) = (Vec::new(), Vec::new(), Vec::new());
        let mut structures = subsumption.then(Vec::new);
        for image in declared {
            let empty = Empty { image: image.clone(), rule: None, daughters: Vec::new(), subsumed: false };
            self.add_empty(empty, &mut empties, structures.as_mut())?;
        }
        let grammar = self.grammar.clone();
        for (rule, declaration) in (0..).zip(&grammar.tables().rules) {
            let ahead = declaration.prepared.and_then(|start| self.prepare(rule, start));
            prepared.extend(ahead.is_some().then_some(rule));
            let found = match ahead {
                Some(found) => found,
                None if declared.is_empty() => continue,
                None => self.advance(rule, |machine| {
                    let cursor = machine.cursor_before(None);
                    let frame = machine.frame(declaration.start, [cursor]);
                    if declaration.starts_at_daughter {
                        machine.await_daughter(frame);
                        return machine.frame(Label::HANDLER, []);
                    }
                    frame
                })?,
            };
            for found in found {
                if let Found::Waiting(image) = found {
                    actives.push(Active { image, rule, daughters: Vec::new() });
                }
            }
        }
        let (mut old_empties, mut old_actives) = (0, 0);
        while (old_empties, old_actives) != (empties.len(), actives.len()) {
            let (known_empties, known_actives) = (empties.len(), actives.len());
            for empty in 0..known_empties {
                for active in if empty < old_empties { old_actives } else { 0 }..known_actives {
                    if empties[empty].subsumed {
                        break;
                    }
                    let Active { image, rule, daughters } = &actives[active];
                    let (rule, daughters) = (*rule, [&daughters[..], &[empty as u32]].concat());
                    let found = self.advance(rule, |machine| {
                        let (stage, structure) = (machine.load(image), machine.load(&empties[empty].image));
                        let cursor = machine.cursor(structure, EdgeId::of_empty(empty as u32), 0, None);
                        machine.continuing(machine.follow(stage).0, cursor)
                    })?;
                    for found in found {
                        let daughters = daughters.clone();
                        match found {
                            Found::Waiting(image) => actives.push(Active { image, rule, daughters }),
                            Found::Mother(image) => {
                                let empty = Empty { image, rule: Some(rule), daughters, subsumed: false };
                                self.add_empty(empty, &mut empties, structures.as_mut())?;
                            }
                        }
                    }
                    if (empties.len() + actives.len()) * EDGES_PER_ITEM > self.limits.edges {
                        let outcome = self.exceed::<()>(Limit::Edges);
                        self.checked(outcome)?;
                    }
                }
            }
            (old_empties, old_actives) = (known_empties, known_actives);
        }
        actives.retain(|active| !active.daughters.is_empty() || prepared.contains(&active.rule));
        actives.retain(|active| active.daughters.iter().all(|&empty| !empties[empty as usize].subsumed));
        // This is the order of ALE's own list of rules.
        actives.sort_by_key(|active| std::cmp::Reverse(active.daughters.len()));
        Ok(Closure { empties, actives, prepared })
    }
}
