//! Finished structures, and the plain data that is read from them.

use crate::errors::{WorkFailure, WorkResult};
use crate::grammar::SharedGrammar;
use ale_runtime::tools::{Notation, Renderer};
use ale_runtime::{Mrs, MrsConstraint, Predication, RoleValue, Structure, Tree};
use pyo3::prelude::*;
use std::sync::Arc;

pub const NOTATIONS: [(&str, Notation); 7] = [
    ("text", Notation::Text),
    ("json", Notation::Json),
    ("tree", Notation::Tree),
    ("html", Notation::Html),
    ("latex", Notation::Latex),
    ("mrs", Notation::Mrs),
    ("utool", Notation::Utool),
];

pub fn renderer(show_hidden: bool) -> Renderer {
    let mut renderer = Renderer::default();
    renderer.show_hidden = show_hidden;
    renderer
}

/// A structure that Python holds. Only a worker looks inside.
#[pyclass(frozen, from_py_object, module = "aleg._native")]
#[derive(Clone)]
pub struct NativeStructure {
    pub structure: Arc<Structure>,
    _grammar: Arc<SharedGrammar>,
}

impl NativeStructure {
    pub fn new(structure: Structure, grammar: &Arc<SharedGrammar>) -> Self {
        Self { structure: Arc::new(structure), _grammar: grammar.clone() }
    }

    /// The text of the node at a path from one of the roots.
    pub fn text_at(&self, root: usize, path: &[String]) -> Option<String> {
        let root = self.structure.roots().nth(root)?;
        path.iter().try_fold(root, |node, feature| node.feature(feature)).map(|node| node.to_string())
    }

    pub fn scopes(&self, most: usize) -> WorkResult<ScopesData> {
        let mrs = self.structure.mrs()?;
        let scopes = self.structure.grammar().scopes(&mrs).map_err(|error| WorkFailure::Scope(error.to_string()))?;
        let readings = scopes.readings().take(most).collect();
        Ok(ScopesData { count: scopes.count(), unmerged_count: scopes.unmerged_count(), readings })
    }
}

#[derive(IntoPyObject)]
pub struct ScopesData {
    count: u128,
    unmerged_count: u128,
    readings: Vec<String>,
}

/// One node of a tree.
#[derive(IntoPyObject)]
pub struct TreeStep {
    rule: Option<String>,
    word: Option<String>,
    label: Option<String>,
    lexical_rules: Vec<String>,
    start: usize,
    end: usize,
    daughters: usize,
    structure: NativeStructure,
}

/// Each mother, then its daughters from left to right.
pub fn tree_steps(tree: &Tree, grammar: &Arc<SharedGrammar>) -> Vec<TreeStep> {
    let (mut steps, mut pending) = (Vec::new(), vec![tree.root()]);
    while let Some(subtree) = pending.pop() {
        let daughters: Vec<_> = subtree.daughters().collect();
        steps.push(TreeStep {
            rule: subtree.rule().map(str::to_owned),
            word: subtree.word().map(str::to_owned),
            label: subtree.label().map(str::to_owned),
            lexical_rules: subtree.lexical_rules().map(str::to_owned).collect(),
            start: subtree.span().start,
            end: subtree.span().end,
            daughters: daughters.len(),
            structure: NativeStructure::new(subtree.structure().clone(), grammar),
        });
        pending.extend(daughters.into_iter().rev());
    }
    steps
}

/// Names with their values, in order.
type Pairs = Vec<(String, String)>;

#[derive(IntoPyObject)]
pub struct MrsData {
    text: String,
    top: Option<String>,
    index: Option<String>,
    relations: Vec<PredicationData>,
    handle_constraints: Vec<[String; 3]>,
    individual_constraints: Vec<[String; 3]>,
    variables: Vec<(String, Pairs)>,
}

#[derive(IntoPyObject)]
struct PredicationData {
    predicate: String,
    label: String,
    is_quantifier: bool,
    arguments: Pairs,
    /// The roles whose values are constants.
    constants: Vec<String>,
}

impl From<Mrs> for MrsData {
    fn from(mrs: Mrs) -> Self {
        let triples = |all: Vec<MrsConstraint>| all.into_iter().map(|it| [it.left, it.relation, it.right]).collect();
        Self {
            text: mrs.to_string(),
            top: mrs.top,
            index: mrs.index,
            relations: mrs.relations.into_iter().map(PredicationData::from).collect(),
            handle_constraints: triples(mrs.handle_constraints),
            individual_constraints: triples(mrs.individual_constraints),
            variables: mrs.variables.into_iter().map(|variable| (variable.name, variable.properties)).collect(),
        }
    }
}

impl From<Predication> for PredicationData {
    fn from(Predication { predicate, label, is_quantifier, arguments, .. }: Predication) -> Self {
        let constants = arguments.iter().filter(|(_, value)| matches!(value, RoleValue::Constant(_)));
        let constants = constants.map(|(role, _)| role.clone()).collect();
        let arguments = arguments.into_iter().map(|(role, value)| (role, value.as_str().to_owned())).collect();
        Self { predicate, label, is_quantifier, arguments, constants }
    }
}
