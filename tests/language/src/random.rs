//! Seeded random grammars, and inputs for them.

use std::ops::Range;

/// The seeds of the grammars that are compiled.
pub const SEEDS: Range<u64> = 0..6;

const WORDS: usize = 5;
const PREDICATES: usize = 5;
const VARIABLES: [&str; 3] = ["_X", "_Y", "_Z"];

/// Whether the grammar of this seed suspends goals, which makes it a TRALE grammar.
fn suspends(seed: u64) -> bool {
    seed % 3 == 2
}

#[derive(Debug)]
struct Type {
    name: String,
    parents: Vec<usize>,
    /// The features that it introduces, with their restrictions.
    features: Vec<(String, usize)>,
}

/// A random signature, and the source of further random choices over it.
#[derive(Debug)]
pub struct Random {
    seed: u64,
    state: u64,
    types: Vec<Type>,
    /// The roots of three families of types. Each has values in those before it.
    families: Vec<usize>,
}

impl Random {
    /// The signature for a seed.
    pub fn new(seed: u64) -> Self {
        let bot = Type { name: "bot".into(), parents: Vec::new(), features: Vec::new() };
        let mut random = Self { seed, state: seed, types: vec![bot], families: Vec::new() };
        ["v", "m", "s"].into_iter().for_each(|family| random.add_family(family));
        random
    }

    /// SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed >> 33) as usize % bound
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// A root with three subtypes, of which two pairs have joins and one has a subtype of its own.
    fn add_family(&mut self, prefix: &str) {
        let root = self.types.len();
        let shape: [&[usize]; 7] = [&[], &[0], &[0], &[0], &[1, 2], &[2, 3], &[1]];
        for (index, parents) in shape.into_iter().enumerate() {
            let count = if self.families.is_empty() { 0 } else { self.below(2) + usize::from(index == 0) };
            let feature = |number: usize| {
                let restriction =
                    if self.below(5) == 0 { 0 } else { self.pick(&self.families.clone()) + self.below(3) };
                (format!("{}{prefix}{index}{number}", self.pick(&["a", "z"])), restriction)
            };
            let features = (0..count).map(feature).collect();
            let parents = if index == 0 { vec![0] } else { parents.iter().map(|parent| root + parent).collect() };
            self.types.push(Type { name: format!("{prefix}{index}"), parents, features });
        }
        self.families.push(root);
    }

    fn is_under(&self, ty: usize, general: usize) -> bool {
        ty == general || self.types[ty].parents.iter().any(|&parent| self.is_under(parent, general))
    }

    fn desc(&mut self, ty: usize, depth: usize, rich: bool) -> String {
        let subtypes: Vec<usize> = (0..self.types.len()).filter(|&other| self.is_under(other, ty)).collect();
        let subtype = self.pick(&subtypes);
        let inherited = (0..self.types.len()).filter(|&other| self.is_under(subtype, other));
        let features: Vec<(String, usize)> = inherited.flat_map(|other| self.types[other].features.clone()).collect();
        match self.below(12) {
            0..=2 => self.pick(&VARIABLES).into(),
            3 if rich && depth > 0 => {
                format!("({};{})", self.desc(ty, depth - 1, rich), self.desc(ty, depth - 1, rich))
            }
            4 if rich && depth < 2 => format!("(=\\= {})", self.desc(ty, 0, false)),
            5..=10 if depth > 0 && !features.is_empty() => {
                let value = |_| {
                    let (feature, restriction) = self.pick(&features);
                    format!("{feature}:{}", self.desc(restriction, depth - 1, rich))
                };
                format!("({})", (0..2).map(value).collect::<Vec<_>>().join(","))
            }
            _ => self.types[subtype].name.clone(),
        }
    }

    /// A description with no disjunction or inequation.
    pub fn plain_description(&mut self) -> String {
        self.desc(self.families[2], 3, false)
    }

    /// Any description of a sign.
    pub fn description(&mut self) -> String {
        self.desc(self.families[2], 2, true)
    }

    fn literal(&mut self, predicate: usize) -> String {
        format!("p{predicate}({},{})", self.description(), self.desc(self.families[1], 1, true))
    }

    /// A call of one of the grammar's predicates.
    pub fn query(&mut self) -> String {
        let predicate = self.below(PREDICATES);
        self.literal(predicate)
    }

    /// A short sentence.
    pub fn sentence(&mut self) -> Vec<String> {
        (0..=self.below(3)).map(|_| format!("w{}", self.below(WORDS))).collect()
    }

    /// A goal that calls only the predicates below `bound`, so that everything ends.
    fn goal(&mut self, bound: usize, depth: usize) -> String {
        let inner = |this: &mut Self| this.goal(bound, depth - 1);
        match if depth == 0 { 8 + self.below(4) } else { self.below(12) } {
            0 | 1 => format!("({},{})", inner(self), inner(self)),
            2 => format!("({};{})", inner(self), inner(self)),
            3 => format!("({} -> {} ; {})", inner(self), inner(self), inner(self)),
            4 => format!("(\\+ {})", inner(self)),
            5 => format!("({},!)", inner(self)),
            6 if suspends(self.seed) => {
                let (subject, test) = (self.pick(&VARIABLES), self.plain_description());
                format!("when({subject} = {test},{})", inner(self))
            }
            7 => format!("({} =@ {})", self.pick(&VARIABLES), self.desc(self.families[0], 0, false)),
            _ if bound == 0 => "true".into(),
            _ => {
                let predicate = self.below(bound);
                self.literal(predicate)
            }
        }
    }

    fn signature(&self) -> Vec<String> {
        let declare = |(ty, Type { name, features, .. }): (usize, &Type)| {
            let subtypes: Vec<_> =
                self.types.iter().filter(|it| it.parents.contains(&ty)).map(|it| &*it.name).collect();
            let features: Vec<_> =
                features.iter().map(|(name, value)| format!("{name}:{}", self.types[*value].name)).collect();
            let intro = if features.is_empty() { String::new() } else { format!(" intro [{}]", features.join(",")) };
            format!("{name} sub [{}]{intro}.", subtypes.join(","))
        };
        self.types.iter().enumerate().map(declare).chain(["ext([v4,v6,m6]).".into()]).collect()
    }

    /// The text of the grammar. Those of odd seeds have a type constraint where two types join.
    pub fn grammar(&mut self) -> String {
        let mut lines = self.signature();
        let [values, middles, signs] = [0, 1, 2].map(|family| self.families[family]);
        if self.seed % 2 == 1 {
            let (feature, restriction) = self.types[middles].features[0].clone();
            let mut value = || self.desc(restriction.max(values), 0, false);
            lines.push(format!("m4 cons ({feature}:({};{})).", value(), value()));
        }
        for predicate in (0..PREDICATES).flat_map(|predicate| vec![predicate; 1 + (predicate + 2) % 3]) {
            lines.push(format!("{} if {}.", self.literal(predicate), self.goal(predicate, 2)));
        }
        for word in (0..WORDS).chain(0..2) {
            lines.push(format!("w{word} ---> (s0,{}).", self.description()));
        }
        lines.push("empty s6.".into());
        for rule in 0..3 {
            // No first daughter can be empty after another is, so the closure is finite.
            let (first, second) = (self.desc(signs, 1, true), self.desc(signs + 3, 1, true));
            let (left, right) = if rule == 0 {
                (first, format!("s3,{second}"))
            } else {
                (format!("s3,{second}"), format!("s2,{first}"))
            };
            let goal = if rule == 1 { self.query() } else { "true".into() };
            let mother = if rule == 0 { "s4".into() } else { self.description() };
            lines.push(format!("r{rule} rule (s0,{mother}) ===> cat> ({left}), cat> ({right}), goal> {goal}."));
        }
        lines.join("\n")
    }
}
