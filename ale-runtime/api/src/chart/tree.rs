//! Derivation trees that outlive their chart.

use super::{Chart, Derivation};
use crate::error::Error;
use crate::grammar::Grammar;
use crate::structure::Structure;
use ale_core::chart::EdgeId;
use std::fmt;
use std::ops::Range;

/// How an edge was made, from [`Chart::tree`]. It can be kept, and sent to another thread.
///
/// It displays in brackets, with each rule's name before its daughters.
///
/// ```
/// let text = "bot sub [s, np, vp].  dogs ---> np.  bark ---> vp.  clause rule s ===> cat> np, cat> vp.";
/// let mut session = aleg_codegen::Builder::new().source("tiny.pl", text).load()?.session();
/// let mut chart = session.parse(&["dogs", "bark"])?;
/// let parse = chart.parses().next().unwrap();
/// let tree = chart.tree(parse)?;
/// assert_eq!(tree.to_string(), "(clause dogs bark)");
/// let verb = tree.root().daughters().last().unwrap();
/// assert_eq!((verb.word(), verb.span(), verb.structure().root().type_name()), (Some("bark"), 1..2, "vp"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tree {
    /// Each mother, then its daughters. Being flat, a deep tree is cloned and dropped without recursion.
    steps: Vec<TreeNode>,
}

#[derive(Clone, Debug)]
struct TreeNode {
    span: Range<usize>,
    rule: Option<String>,
    word: Option<String>,
    label: Option<String>,
    lexical_rules: Vec<String>,
    empty_category: Option<usize>,
    structure: Structure,
    /// How many steps its subtree has, itself included.
    size: usize,
}

impl Chart<'_> {
    /// The derivation of an edge, with the structure of every edge in it.
    ///
    /// # Errors
    /// If it is beyond the limit on memory.
    pub fn tree(&mut self, id: EdgeId) -> Result<Tree, Error> {
        let grammar = Grammar::of(self.machine);
        let words = self.words;
        let derivation = Derivation::new(&grammar, self, id, words)?;
        let mut steps = Vec::new();
        // The steps whose subtrees are not yet complete.
        let mut open = Vec::new();
        let mut cells = 0;
        for (index, step) in derivation.steps.iter().enumerate() {
            let structure = self.kept_structure(step.edge, &mut cells)?;
            let rule = step.rule.map(str::to_owned);
            let word = step.word.as_deref().map(str::to_owned);
            steps.push(TreeNode {
                span: step.span.clone(),
                rule,
                word,
                label: step.label.clone(),
                lexical_rules: step.lexical_rules.iter().map(|&rule| rule.to_owned()).collect(),
                empty_category: step.edge.empty(),
                structure,
                size: 1,
            });
            open.push(index);
            let depth = derivation.steps.get(index + 1).map_or(0, |next| next.depth);
            for closed in open.drain(depth..) {
                steps[closed].size = index + 1 - closed;
            }
        }
        Ok(Tree { steps })
    }

    /// An edge's structure, counted against the limit on memory together with the `cells` of those already kept.
    pub(crate) fn kept_structure(&mut self, id: EdgeId, cells: &mut usize) -> Result<Structure, Error> {
        let structure = self.structure(id)?;
        *cells += structure.size();
        let room = self.machine.room_for(*cells);
        self.machine.checked(room)?;
        Ok(structure)
    }
}

impl Tree {
    /// The edge that it derives.
    pub fn root(&self) -> Subtree<'_> {
        Subtree { steps: &self.steps }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

/// An edge in a [`Tree`], with all that is below it.
#[derive(Clone, Copy)]
pub struct Subtree<'a> {
    steps: &'a [TreeNode],
}

impl<'a> Subtree<'a> {
    /// The positions of the words that it covers. For an empty category, the range is empty at the place where it stands.
    pub fn span(self) -> Range<usize> {
        self.steps[0].span.clone()
    }

    /// The rule that made it, or `None` for a lexical entry or a declared empty category.
    pub fn rule(self) -> Option<&'a str> {
        self.steps[0].rule.as_deref()
    }

    /// Its word, if it is a lexical entry.
    pub fn word(self) -> Option<&'a str> {
        self.steps[0].word.as_deref()
    }

    /// The grammar's name for such a node, such as `NP`: from `node_label/2`, or in TDL from the instances of `label`.
    pub fn label(self) -> Option<&'a str> {
        self.steps[0].label.as_deref()
    }

    /// The lexical rules that made its entry, in the order in which they applied. In TDL they are nodes of the tree instead.
    pub fn lexical_rules(self) -> impl ExactSizeIterator<Item = &'a str> {
        self.steps[0].lexical_rules.iter().map(String::as_str)
    }

    /// Which empty category it is, if it covers no word. The declared ones come first, from 0.
    pub fn empty_category(self) -> Option<usize> {
        self.steps[0].empty_category
    }

    /// Its structure as it entered the chart, without what its mother's rule added.
    pub fn structure(self) -> &'a Structure {
        &self.steps[0].structure
    }

    /// Its daughters, from left to right.
    pub fn daughters(self) -> impl Iterator<Item = Subtree<'a>> {
        let mut rest = &self.steps[1..];
        std::iter::from_fn(move || rest.split_off(..rest.first()?.size).map(|steps| Self { steps }))
    }
}

impl fmt::Display for Subtree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut ends = Vec::new();
        for (index, step) in self.steps.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { " " })?;
            if let Some(word) = &step.word {
                f.write_str(word)?;
            } else {
                write!(f, "({}", step.rule.as_deref().unwrap_or_default())?;
                ends.push(index + step.size);
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                f.write_str(")")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Subtree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Subtree({self})")
    }
}
