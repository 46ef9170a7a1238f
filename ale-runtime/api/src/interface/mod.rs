//! How a grammar meets the outside: the splitting of sentences, and where a parse has its meaning.

mod equivalences;
mod expression;
mod linked;
mod repp;
mod trale;
mod vpm;

pub use equivalences::PermutingHole;
pub use expression::Expression;
pub use linked::TdlCode;
pub use repp::{Repp, ReppStep};
pub use trale::{MeaningPaths, TOKEN_MARK, TopHandle, TraleInterface, flag_default, hide_tokens, trale_flags};
pub(crate) use vpm::Observed;
pub use vpm::{MappingRule, PropertyMapping, ValueTest, Vpm};

use ale_core::codec;
use ale_core::data::Name;
use ale_core::signature::FeatureId;
use ale_core::store::TypeId;
use ale_core::tables::Tables;

/// How sentences become words.
#[derive(Clone, Debug)]
pub enum Splitter {
    /// At spaces and at these characters, which are dropped.
    Separators(Name),
    /// By rules.
    Repp(Repp),
}
codec!(
    enum Splitter {
        Separators(characters),
        Repp(rules),
    }
);

impl Splitter {
    /// The words of a sentence; `None` if the rules do not come to an end on it.
    fn split(&self, sentence: &str) -> Option<Vec<String>> {
        match self {
            Self::Separators(characters) => {
                let words = sentence.split(|next| ale_syntax::is_layout(next) || characters.contains(next));
                Some(words.filter(|word| !word.is_empty()).map(String::from).collect())
            }
            Self::Repp(rules) => rules.split(sentence),
        }
    }
}

/// Where one kind of constraint is in a meaning.
#[derive(Clone, Debug)]
pub struct ConstraintLayout {
    /// The path to their list.
    pub list: Vec<FeatureId>,
    /// The path in each to its first variable.
    pub left: Vec<FeatureId>,
    /// The path in each to its second variable.
    pub right: Vec<FeatureId>,
}
codec!(struct ConstraintLayout { list, left, right });

/// Where the parts of an MRS are.
#[derive(Clone, Debug)]
pub struct MrsLayout {
    /// The path from a sign to its meaning. The next paths start there.
    pub path: Vec<FeatureId>,
    /// The path to the top handle.
    pub top: Option<Vec<FeatureId>>,
    /// How a new top handle is related to that one, if there is to be a new one.
    pub top_relation: Option<Name>,
    /// The path to the index.
    pub index: Option<Vec<FeatureId>>,
    /// The path to the list of predications.
    pub relations: Vec<FeatureId>,
    /// The path in a predication to its predicate; without one, that is its type.
    pub predicate: Option<Vec<FeatureId>>,
    /// The path in a predication to its label.
    pub label: Vec<FeatureId>,
    /// The roles whose values are constants.
    pub constant_roles: Vec<FeatureId>,
    /// The features of predications that are no roles.
    pub hidden_roles: Vec<FeatureId>,
    /// The features of variables that are no properties, where there is no mapping.
    pub hidden_properties: Vec<FeatureId>,
    /// `HCONS`.
    pub handle_constraints: Option<ConstraintLayout>,
    /// `ICONS`.
    pub individual_constraints: Option<ConstraintLayout>,
    /// From the grammar's types and paths to the sorts and properties of variables.
    pub mapping: Vpm,
}
codec!(struct MrsLayout {
    path, top, top_relation, index, relations, predicate, label, constant_roles, hidden_roles, hidden_properties,
    handle_constraints, individual_constraints, mapping,
});

/// What a TDL grammar's settings say of its input and its output.
#[derive(Clone, Debug)]
pub struct Interface {
    /// How sentences become words.
    pub splitter: Splitter,
    /// Where the meaning is, if there is one.
    pub meaning: Option<MrsLayout>,
    /// The type of `< >`.
    pub empty_list: Option<TypeId>,
    /// The tokeniser and the parser, once they are linked.
    pub code: Option<TdlCode>,
}

impl Interface {
    /// That of a grammar in TDL.
    pub fn of(tables: &Tables) -> Option<&Self> {
        Boundary::of(tables).tdl.as_ref()
    }
}

/// What a grammar's tables hold as their `interface`.
#[derive(Clone, Debug, Default)]
pub struct Boundary {
    /// That of a grammar in TDL.
    pub tdl: Option<Interface>,
    /// That of a grammar in TRALE.
    pub trale: TraleInterface,
    /// What the grammar's `equivalences.xml` says.
    pub permuting: Vec<PermutingHole>,
}
codec!(struct Boundary { tdl, trale, permuting });

impl Boundary {
    /// That of a grammar.
    pub fn of(tables: &Tables) -> &Self {
        tables.interface.get()
    }
}
