//! What the parser needs of a grammar beyond its signature and its lexicon.

mod code;
mod morphology;
pub mod steps;

pub(crate) use code::Matcher;
pub use code::RuleCode;
pub(crate) use morphology::WordForms;
pub use morphology::{Affix, Irregular, Letter, Morphology};

use crate::graph::{Restrictor, RuleNodes, SharingCopier};
use ale_core::codec;
use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Image, Label, Ref};
use ale_core::tables::Tables;

/// What a rule applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// Finished words and phrases.
    Phrasal,
    /// Finished words and phrases that together cover the whole sentence.
    Spanning,
    /// A word at any point of its inflection, whose spelling stays.
    Lexical,
    /// A word, whose spelling changes by one of the rule's affixes or irregular forms.
    Affixing,
}
codec!(
    enum RuleKind {
        Phrasal,
        Spanning,
        Lexical,
        Affixing,
    }
);

/// A rule as a feature structure.
#[derive(Clone, Debug)]
pub struct StructureRule {
    /// What it applies to.
    pub kind: RuleKind,
    /// A record whose slots are the mother, without the deleted daughters' features, and then each daughter.
    pub image: Image,
    /// The position of the daughter that is matched first.
    pub key: usize,
}
codec!(struct StructureRule { kind, image, key });

impl StructureRule {
    /// How many daughters it has.
    pub fn arity(&self) -> usize {
        self.image.cells[0].width() as usize - 1
    }

    /// The positions of its daughters in the order in which they are matched: the key, then outwards, the right first.
    #[inline]
    pub fn matching_order(&self) -> impl Iterator<Item = usize> + use<> {
        (self.key..self.arity()).chain((0..self.key).rev())
    }

    /// Where its parts are when its image starts at `start`.
    pub fn nodes_at(&self, start: Ref) -> RuleNodes {
        let daughters = self.matching_order().map(|position| start.slot(position as u32 + 1)).collect();
        RuleNodes { mother: start.slot(0), daughters }
    }

    /// The rule without some features; `None` if it is cyclic.
    pub fn restricted(&self, machine: &mut Machine, features: &[FeatureId]) -> Option<Self> {
        self.without(machine, &Restrictor::new(machine.signature(), features))
    }

    pub(crate) fn without(&self, machine: &mut Machine, restrictor: &Restrictor) -> Option<Self> {
        machine.reset();
        let loaded = machine.load(&self.image);
        Some(Self { image: SharingCopier::default().image(machine, loaded, restrictor)?, ..*self })
    }

    /// Unifies the rule with some daughters in matching order, and gives the next daughter or else the mother. The
    /// `matcher` is generated code that does just that.
    #[inline]
    pub(crate) fn apply(&self, machine: &mut Machine, matcher: Option<Matcher>, daughters: &[Ref]) -> Option<Ref> {
        if let Some(matcher) = matcher {
            return matcher(machine, daughters);
        }
        let loaded = machine.load(&self.image);
        let mut places = self.matching_order().map(|position| loaded.slot(position as u32 + 1));
        for (&daughter, place) in daughters.iter().zip(&mut places) {
            machine.unify(place, daughter)?;
        }
        Some(places.next().unwrap_or(loaded.slot(0)))
    }
}

/// A word that has a value at one path is kept only if some word has a compatible value at another.
#[derive(Clone, Debug)]
pub struct Dependency {
    /// The path at which a word asks.
    pub needs: Vec<FeatureId>,
    /// The path at which a word provides.
    pub provides: Vec<FeatureId>,
}
codec!(struct Dependency { needs, provides });

/// The rules and the settings for parsing.
#[derive(Clone, Debug, Default)]
pub struct Rulebook {
    /// The rules, numbered as in the grammar's tables.
    pub rules: Vec<StructureRule>,
    /// The start symbols. A reading unifies with at least one.
    pub roots: Vec<Image>,
    /// The predicate that takes the first of them as a rule's daughter, for explanations.
    pub root_check: Option<Label>,
    /// The spelling changes of the affixing rules.
    pub morphology: Morphology,
    /// How many words the longest entry has. The lexicon has them in lower case with spaces between, and the last inflects.
    pub longest_entry: usize,
    /// The dependencies between words.
    pub dependencies: Vec<Dependency>,
    /// Whether those apply to the entries, rather than to the words that lexical rules have finished.
    pub dependencies_come_first: bool,
    /// The features that are left out until unpacking.
    pub restrictor: Vec<FeatureId>,
    /// The features that mothers lack.
    pub deleted: Vec<FeatureId>,
    /// The signature's [`flat_types`](crate::flat_types).
    pub flat_types: Vec<bool>,
    /// The paths of the quick check, as slots, the most telling first.
    pub check_paths: Vec<Vec<u32>>,
}
codec!(struct Rulebook {
    rules, roots, root_check, morphology, longest_entry, dependencies, dependencies_come_first, restrictor, deleted,
    flat_types, check_paths,
});

impl Rulebook {
    /// That of a grammar whose rules are feature structures.
    pub fn of(tables: &Tables) -> Option<&Self> {
        tables.rulebook.get::<Option<Self>>().as_ref()
    }

    /// The mother that a rule makes of all its daughters, given in matching order, with whole structures.
    #[inline]
    pub(crate) fn mother(&self, machine: &mut Machine, rule: u32, daughters: &[Ref]) -> Option<Ref> {
        let matcher = RuleCode::of(machine).rules.get(rule as usize).and_then(|&[whole, _]| whole);
        self.rules[rule as usize].apply(machine, matcher, daughters)
    }
}
