use super::{Effort, ScopeError, Scopes};
use crate::interface::PermutingHole;
use crate::mrs::Mrs;
use std::collections::{BTreeMap, BTreeSet};

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

/// Relation `n` has the label `hn`. A quantifier binds `xn`, and its holes are its restriction and its body.
#[derive(Debug)]
struct Relation {
    name: String,
    is_quantifier: bool,
    variables: Vec<usize>,
    holes: Vec<usize>,
}

/// Hole 0 is the top. A plugging gives each hole a relation.
#[derive(Debug)]
struct Puzzle {
    relations: Vec<Relation>,
    constraints: Vec<(usize, &'static str, usize)>,
}

impl Puzzle {
    fn random(dice: &mut Dice) -> Self {
        let quantifiers = dice.below(4);
        let others = (0..dice.below(3).min(7 - 2 * quantifiers - 1))
            .map(|_| if quantifiers < 2 { 1 + dice.below(2) } else { 1 });
        let mut arities: Vec<usize> = std::iter::repeat_n(2, quantifiers).chain(others).collect();
        arities.resize(arities.iter().sum::<usize>() + 1, 0);
        let mut holes = 1..;
        let mut relation = |(index, &arity): (usize, &usize)| Relation {
            name: if index < quantifiers { ["a", "b", "name"][dice.below(3)].into() } else { format!("p{index}") },
            is_quantifier: index < quantifiers,
            variables: (0..quantifiers)
                .filter(|&it| it == index || (index >= quantifiers && dice.below(4) == 0))
                .collect(),
            holes: holes.by_ref().take(arity).collect(),
        };
        let relations: Vec<_> = arities.iter().enumerate().map(&mut relation).collect();
        let count = relations.len();
        let mut constraints = Vec::new();
        for hole in 0..count {
            if dice.below(3) == 0 {
                constraints.push((hole, ["qeq", "qeq", "geq", "lheq"][dice.below(4)], dice.below(count)));
            }
        }
        Self { relations, constraints }
    }

    /// Quantifiers with a noun each, whose variables the verb or a later noun takes, and negations above the verb.
    fn sentence(dice: &mut Dice) -> Self {
        let quantifiers = 2 + dice.below(2);
        let (verb, negations) = (2 * quantifiers, if quantifiers == 2 { dice.below(3) } else { 0 });
        let leaf = |index: usize, variables| Relation {
            name: format!("p{index}"),
            is_quantifier: false,
            variables,
            holes: Vec::new(),
        };
        let quantifier = |index: usize| Relation {
            name: ["a", "b", "name"][dice.below(3)].into(),
            is_quantifier: true,
            variables: vec![index],
            holes: vec![2 * index + 1, 2 * index + 2],
        };
        let mut relations: Vec<_> = (0..quantifiers).map(quantifier).collect();
        relations.extend((0..quantifiers).map(|index| leaf(quantifiers + index, vec![index])));
        relations.push(leaf(verb, Vec::new()));
        for variable in 0..quantifiers {
            relations[verb - dice.below(quantifiers - variable)].variables.push(variable);
        }
        relations.extend(
            (verb + 1..=verb + negations).map(|index| Relation { holes: vec![index], ..leaf(index, Vec::new()) }),
        );
        let restrictions = (0..quantifiers).map(|index| (2 * index + 1, "qeq", quantifiers + index));
        let negated = (verb + 1..=verb + negations).map(|index| (index, "qeq", index - 1));
        Self { relations, constraints: restrictions.chain(negated).collect() }
    }

    fn mrs(&self) -> Mrs {
        let relations = self.relations.iter().enumerate().map(|(index, it)| {
            let roles = if it.is_quantifier { ["RSTR", "BODY"] } else { ["L", "R"] };
            let variables = it.variables.iter().enumerate().map(|(role, variable)| format!("ARG{role}: x{variable} "));
            let holes = it.holes.iter().zip(roles).map(|(hole, role)| format!("{role}: h10{hole} "));
            format!("[ {} LBL: h{index} {}]", it.name, variables.chain(holes).collect::<String>())
        });
        let constraints = self.constraints.iter().map(|(hole, kind, label)| format!("h10{hole} {kind} h{label} "));
        let text = format!(
            "[ TOP: h100 RELS: < {} > HCONS: < {} > ]",
            relations.collect::<String>(),
            constraints.collect::<String>()
        );
        text.parse().unwrap()
    }

    /// The relations that `hole` leads to through the holes that `enter` gives.
    fn under(&self, plugging: &[usize], hole: usize, enter: fn(&Relation) -> &[usize]) -> Vec<usize> {
        let inner = enter(&self.relations[plugging[hole]]).iter().flat_map(|&hole| self.under(plugging, hole, enter));
        inner.chain([plugging[hole]]).collect()
    }

    fn is_reading(&self, plugging: &[usize]) -> bool {
        let anywhere = |hole| self.under(plugging, hole, |it| &it.holes);
        let holds = |&(hole, kind, label): &(usize, &str, usize)| match kind {
            "qeq" => {
                self.under(plugging, hole, |it| if it.is_quantifier { &it.holes[1..] } else { &[] }).contains(&label)
            }
            "geq" => anywhere(hole).contains(&label),
            _ => plugging[hole] == label,
        };
        let is_bound = |user: usize, variable: usize| {
            user == variable || self.relations[variable].holes.iter().any(|&hole| anywhere(hole).contains(&user))
        };
        anywhere(0).len() == plugging.len()
            && self.constraints.iter().all(holds)
            && self.relations.iter().enumerate().all(|(user, it)| it.variables.iter().all(|&it| is_bound(user, it)))
    }

    fn formula(&self, plugging: &[usize], hole: usize) -> String {
        let relation = &self.relations[plugging[hole]];
        let variables = relation.variables.iter().map(|variable| format!("x{variable}"));
        let parts: Vec<_> = variables.chain(relation.holes.iter().map(|&hole| self.formula(plugging, hole))).collect();
        format!("{}({})", relation.name, parts.join(", "))
    }

    /// Every plugging that is a reading, found by trying all.
    fn brute_force(&self) -> Vec<Vec<usize>> {
        fn permute(plugging: &mut [usize], from: usize, visit: &mut dyn FnMut(&[usize])) {
            if from == plugging.len() {
                visit(plugging);
            }
            for next in from..plugging.len() {
                plugging.swap(from, next);
                permute(plugging, from + 1, visit);
                plugging.swap(from, next);
            }
        }
        let mut found = Vec::new();
        let mut plugging: Vec<usize> = (0..self.relations.len()).collect();
        permute(&mut plugging, 0, &mut |it| found.extend(self.is_reading(it).then(|| it.to_vec())));
        found
    }

    /// The readings that one rotation makes of `plugging`: bodies of `a` permute, and that of `name` with anything.
    fn rotations(&self, plugging: &[usize]) -> Vec<Vec<usize>> {
        let mut found = Vec::new();
        let holes = |relation: usize| self.relations[relation].holes.iter().copied().enumerate();
        let is_body =
            |relation: usize, position: usize, name: &str| position == 1 && self.relations[relation].name == name;
        for (above, &outer) in plugging.iter().enumerate() {
            for (i, outer_hole) in holes(outer) {
                let inner = plugging[outer_hole];
                for (j, inner_hole) in holes(inner) {
                    let permutes = is_body(outer, i, "name")
                        || is_body(inner, j, "name")
                        || is_body(outer, i, "a") && is_body(inner, j, "a");
                    let mut rotated = plugging.to_vec();
                    (rotated[above], rotated[inner_hole], rotated[outer_hole]) = (inner, outer, plugging[inner_hole]);
                    found.extend((permutes && self.is_reading(&rotated)).then_some(rotated));
                }
            }
        }
        found
    }

    /// The number of each reading's class, by its formula.
    fn classes(&self) -> BTreeMap<String, usize> {
        let mut classes = BTreeMap::new();
        for (class, first) in self.brute_force().into_iter().enumerate() {
            let mut pending = vec![first];
            while let Some(plugging) = pending.pop() {
                if let std::collections::btree_map::Entry::Vacant(entry) = classes.entry(self.formula(&plugging, 0)) {
                    entry.insert(class);
                    pending.extend(self.rotations(&plugging));
                }
            }
        }
        classes
    }
}

fn permuting() -> [PermutingHole; 2] {
    [("a", Some(0)), ("name", None)].map(|(name, group)| PermutingHole { predicate: name.into(), position: 1, group })
}

#[test]
fn the_chart_agrees_with_trying_every_plugging() {
    let (mut dice, mut solvable) = (Dice(1), 0);
    for _ in 0..400 {
        let puzzle = Puzzle::random(&mut dice);
        let mut expected: Vec<_> = puzzle.brute_force().iter().map(|it| puzzle.formula(it, 0)).collect();
        let mrs = puzzle.mrs();
        let mut found: Vec<_> = mrs.scopes().iter().flat_map(Scopes::readings).collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{mrs}");
        assert_eq!(mrs.scopes().map_or(0, |scopes| scopes.count()), expected.len() as u128);
        solvable += usize::from(expected.len() > 1);
    }
    assert!(solvable > 100, "{solvable}");
}

/// A quantifier for each name, with a noun each, and a verb that has all their variables.
fn sentence(names: &[&str]) -> Mrs {
    let each = |text: &dyn Fn(usize) -> String| (1..=names.len()).map(text).collect::<String>();
    let phrases = each(&|n| {
        format!(
            "[ {} LBL: h1{n:02} ARG0: x{n} RSTR: h2{n:02} BODY: h3{n:02} ] [ n LBL: h4{n:02} ARG0: x{n} ]",
            names[n - 1]
        )
    });
    let (roles, links) = (each(&|n| format!("ARG{n}: x{n} ")), each(&|n| format!("h2{n:02} qeq h4{n:02} ")));
    format!("[ TOP: h0 RELS: < {phrases} [ v LBL: h1 {roles}] > HCONS: < h0 qeq h1 {links}> ]").parse().unwrap()
}

#[test]
fn merging_loses_no_class_and_keeps_one_reading_of_each_for_a_sentence() {
    let (mut dice, mut merged) = (Dice(2), 0);
    for is_sentence in [false, true].repeat(100) {
        let puzzle = if is_sentence { Puzzle::sentence(&mut dice) } else { Puzzle::random(&mut dice) };
        let (mrs, classes) = (puzzle.mrs(), puzzle.classes());
        let Ok(scopes) = Scopes::new(&mrs, &permuting(), &mut Effort::default()) else { continue };
        let kept: Vec<usize> = scopes.readings().map(|reading| classes[&reading]).collect();
        let distinct: BTreeSet<_> = kept.iter().collect();
        assert_eq!(distinct, classes.values().collect(), "{mrs}");
        assert!(kept.len() == distinct.len() || !is_sentence, "{mrs}");
        merged += usize::from(scopes.count() < scopes.unmerged_count());
    }
    assert!(merged > 40, "{merged}");
}

#[test]
fn readings_are_counted_without_being_built() {
    assert_eq!(sentence(&["b"; 11]).scopes().unwrap().count(), 39_916_800);
    let count = |names: &[&str]| Scopes::new(&sentence(names), &permuting(), &mut Effort::default()).unwrap().count();
    assert_eq!([count(&["a"; 8]), count(&["a", "b", "a"]), count(&["b", "name", "b", "name"])], [1, 4, 2]);
    assert_eq!(sentence(&["b"; 70]).scopes().unwrap_err(), ScopeError::TooLarge);
}

#[test]
fn an_ill_formed_meaning_gets_its_reason() {
    let whole = sentence(&["a", "b"]).to_string();
    for (from, to, reason) in [
        ("h0 qeq h1", "h0 qeq h9", "in `h0 qeq h9`, h9 is the label of no relation"),
        ("h0 qeq h1", "h9 qeq h1", "in `h9 qeq h1`, h9 is neither the top nor an argument of a relation"),
        ("ARG0: x2 RSTR", "ARG0: x1 RSTR", "x1 is bound by both h101:a and h102:b"),
        ("BODY: h302", "BODY: h301", "h301 is an argument of h102:b and stands elsewhere too, so there is no tree"),
        ("ARG2: x2", "ARG2: h9", "its holes, with the top, number 6 and its labels 5; nothing constrains h9 of v"),
        ("[ v", "[ w LBL: h9 ] [ v", "its holes, with the top, number 5 and its labels 6; nothing constrains h9:w"),
        ("h201 qeq h401", "h201 qeq h101", "h101:a would have to be inside itself"),
        ("h202 qeq h402", "h202 qeq h1", "no tree meets its constraints and has each variable inside its quantifier"),
    ] {
        let mrs: Mrs = whole.replace(from, to).parse().unwrap();
        assert_eq!(mrs.scopes().unwrap_err().to_string(), reason);
    }
}

#[test]
fn a_noun_phrase_lacks_a_body() {
    let mrs: Mrs = "[ RELS: < [ a LBL: h1 ARG0: x2 RSTR: h3 BODY: h4 ] [ n LBL: h5 ARG0: x2 ] > HCONS: < h3 qeq h5 > ]"
        .parse()
        .unwrap();
    assert!(mrs.scopes().unwrap_err().to_string().ends_with("nothing is left for the body of a quantifier"));
}
