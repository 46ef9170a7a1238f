//! Whether two meanings are the same but for the names of their variables and the order of their parts.

use super::{Mrs, MrsConstraint, RoleValue};
use crate::order::sort_by_number;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// How many times a variable's colour takes in those of its neighbours.
const ROUNDS: usize = 4;
/// A search that is longer than this counts as finding no match. Colours leave it hardly any choice.
const MOST_STEPS: usize = 1_000_000;

/// One thing that a meaning says of some variables, which are given by number.
struct Fact {
    /// All of it but those.
    statement: String,
    variables: Vec<usize>,
    /// A hash of it and of its surroundings, which no renaming changes.
    colour: u64,
}

/// A meaning as its facts, sorted by colour.
struct FactSet {
    facts: Vec<Fact>,
    variable_count: usize,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Parsers differ in quotes, in capitals, and in keeping `_rel`.
fn normal_predicate(predicate: &str) -> String {
    let predicate = predicate.to_lowercase();
    predicate.strip_suffix("_rel").unwrap_or(&predicate).into()
}

impl FactSet {
    fn new(mrs: &Mrs) -> Self {
        let mut numbers: HashMap<String, usize> = HashMap::new();
        let mut facts = Vec::new();
        let mut add = |statement: String, names: &[&String]| {
            let number = |name: &&String| {
                let next = numbers.len();
                *numbers.entry((*name).clone()).or_insert(next)
            };
            facts.push(Fact { colour: hash(&statement), statement, variables: names.iter().map(number).collect() });
        };
        mrs.top.iter().for_each(|top| add("top".into(), &[top]));
        mrs.index.iter().for_each(|index| add("index".into(), &[index]));
        for variable in &mrs.variables {
            let mut properties: Vec<String> =
                variable.properties.iter().map(|(name, value)| format!("{name}: {value}").to_lowercase()).collect();
            sort_by_number(&mut properties, |property| hash(property));
            add(format!("variable {} {properties:?}", variable.sort()), &[&variable.name]);
        }
        for relation in &mrs.relations {
            let mut arguments: Vec<_> = relation.arguments.iter().collect();
            sort_by_number(&mut arguments, |(role, _)| hash(role));
            let (mut statement, mut names) =
                (format!("relation {:?}", normal_predicate(&relation.predicate)), vec![&relation.label]);
            for (role, value) in arguments {
                statement += &format!(" {role}");
                match value {
                    RoleValue::Variable(name) => names.push(name),
                    RoleValue::Constant(text) => statement += &format!("={text:?}"),
                }
            }
            add(statement, &names);
        }
        for (kind, constraints) in [("handles", &mrs.handle_constraints), ("individuals", &mrs.individual_constraints)]
        {
            for MrsConstraint { left, relation, right } in constraints {
                add(format!("{kind} {relation}"), &[left, right]);
            }
        }
        let mut set = Self { facts, variable_count: numbers.len() };
        set.refine_colours();
        set
    }

    fn refine_colours(&mut self) {
        for _ in 0..ROUNDS {
            let mut colours = vec![0_u64; self.variable_count];
            for fact in &self.facts {
                for (position, &variable) in fact.variables.iter().enumerate() {
                    colours[variable] = colours[variable].wrapping_add(hash((fact.colour, position)));
                }
            }
            for fact in &mut self.facts {
                fact.colour =
                    fact.variables.iter().fold(fact.colour, |colour, &variable| hash((colour, colours[variable])));
            }
        }
        sort_by_number(&mut self.facts, |fact| fact.colour);
    }

    fn colour(&self) -> u64 {
        self.facts.iter().fold(0, |colour, fact| hash((colour, fact.colour)))
    }

    /// Searches for a renaming that turns each fact into one of the other's.
    fn matches(&self, other: &Self) -> bool {
        if self.colour() != other.colour() || self.facts.len() != other.facts.len() {
            return false;
        }
        let mut renaming = Renaming {
            images: vec![None; self.variable_count],
            is_taken: vec![false; other.variable_count],
            trail: Vec::new(),
        };
        let mut is_used = vec![false; other.facts.len()];
        // For each fact so far, its partner and the length of the trail before it.
        let mut chosen: Vec<(usize, usize)> = Vec::new();
        let mut first_untried = 0;
        for _ in 0..MOST_STEPS {
            let Some(fact) = self.facts.get(chosen.len()) else { return true };
            let before = renaming.trail.len();
            let start = other.facts.partition_point(|partner| partner.colour < fact.colour).max(first_untried);
            let mut alike =
                (start..other.facts.len()).take_while(|&partner| other.facts[partner].colour == fact.colour);
            if let Some(partner) =
                alike.find(|&partner| !is_used[partner] && renaming.extend(fact, &other.facts[partner]))
            {
                is_used[partner] = true;
                chosen.push((partner, before));
                first_untried = 0;
            } else if let Some((partner, before)) = chosen.pop() {
                is_used[partner] = false;
                renaming.undo_to(before);
                first_untried = partner + 1;
            } else {
                break;
            }
        }
        false
    }
}

/// A one-to-one map from some variables to those of another meaning.
struct Renaming {
    images: Vec<Option<usize>>,
    is_taken: Vec<bool>,
    /// The variables that have images, in the order in which they got them.
    trail: Vec<usize>,
}

impl Renaming {
    /// Makes it turn one fact into another, or leaves it as it was.
    fn extend(&mut self, fact: &Fact, partner: &Fact) -> bool {
        let before = self.trail.len();
        let fits = |(&variable, &image): (&usize, &usize)| {
            if self.images[variable].is_none() && !std::mem::replace(&mut self.is_taken[image], true) {
                self.images[variable] = Some(image);
                self.trail.push(variable);
            }
            self.images[variable] == Some(image)
        };
        let is_extended =
            fact.statement == partner.statement && fact.variables.iter().zip(&partner.variables).all(fits);
        if !is_extended {
            self.undo_to(before);
        }
        is_extended
    }

    fn undo_to(&mut self, length: usize) {
        for image in self.trail.drain(length..).filter_map(|variable| self.images[variable].take()) {
            self.is_taken[image] = false;
        }
    }
}

impl Mrs {
    /// Whether the two differ at most in the names of variables, the order of their parts, and how predicates are written.
    pub fn is_isomorphic(&self, other: &Self) -> bool {
        FactSet::new(self).matches(&FactSet::new(other))
    }
}

/// Those of the `wanted` meanings that are left when each of the `found` ones has taken away one that it matches.
#[cfg_attr(not(feature = "eval"), allow(dead_code))]
pub(crate) fn unmatched<E>(wanted: &[Mrs], found: impl Iterator<Item = Result<Mrs, E>>) -> Result<Vec<&Mrs>, E> {
    let mut by_colour: HashMap<u64, Vec<(usize, FactSet)>> = HashMap::new();
    for (position, set) in wanted.iter().map(FactSet::new).enumerate() {
        by_colour.entry(set.colour()).or_default().push((position, set));
    }
    for mrs in found {
        let set = FactSet::new(&mrs?);
        if let Some(alike) = by_colour.get_mut(&set.colour())
            && let Some(index) = alike.iter().position(|(_, other)| other.matches(&set))
        {
            alike.swap_remove(index);
        }
    }
    let mut left: Vec<usize> = by_colour.into_values().flatten().map(|(position, _)| position).collect();
    sort_by_number(&mut left, |&position| position as u64);
    Ok(left.into_iter().map(|position| &wanted[position]).collect())
}
