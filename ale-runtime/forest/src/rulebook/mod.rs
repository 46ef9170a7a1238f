//! What the parser needs of a grammar beyond its signature and its lexicon.

mod morphology;

pub(crate) use morphology::WordForms;
pub use morphology::{Affix, Irregular, Letter, Morphology};

use ale_core::codec;
use ale_core::signature::FeatureId;
use ale_core::store::{Image, Label};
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
    /// The paths of the quick check, as slots, the most telling first.
    pub check_paths: Vec<Vec<u32>>,
}
codec!(struct Rulebook {
    rules, roots, root_check, morphology, longest_entry, dependencies, dependencies_come_first, restrictor, check_paths,
});

impl Rulebook {
    /// That of a grammar whose rules are feature structures.
    pub fn of(tables: &Tables) -> Option<&Self> {
        tables.rulebook.get::<Option<Self>>().as_ref()
    }
}
