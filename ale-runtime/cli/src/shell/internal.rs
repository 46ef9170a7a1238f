//! ALE's own form of a feature structure, in which `rec/4` gives a parse and `gen/3` takes one.
//!
//! A node is `Ref-SVs`: a variable that identifies it, and its type applied to its values in alphabetical order.

use super::bindings::variable;
use super::solve::{atom, compound, list};
use super::{Shell, Stop};
use ale_api::{Description, Node, Structure};
use ale_core::store::TypeId;
use ale_ir::program::{Goal, GoalKind};
use ale_syntax::{Name, Span, Term, to_term};
use std::collections::{HashMap, HashSet};

/// After so many nodes, a shared node is written in full only once, as the term would grow exponentially.
const MOST_NODES: usize = 20_000;
const DEEPEST: usize = 400;

#[derive(Default)]
struct Writer {
    /// The variable of each node met, by address, and whether the node is being written.
    met: HashMap<usize, (Term, bool)>,
    written: usize,
}

impl Writer {
    fn node(&mut self, node: Node, depth: usize) -> Result<[Term; 2], Stop> {
        let (address, span) = (node.address().index(), Span::default());
        if depth > DEEPEST {
            return Err(Stop::Error(format!(
                "a structure more than {DEEPEST} features deep cannot be bound to variables"
            )));
        } else if let Some((tag, _)) = self.met.get(&address).filter(|met| met.1 || self.written > MOST_NODES) {
            return Ok([tag.clone(), Term::var("_", span)]);
        }
        let tag = Term::var(&format!("Ref{address}"), span);
        self.written += 1;
        self.met.insert(address, (tag.clone(), true));
        let mut values = Vec::new();
        for (_, value) in node.features() {
            values.push(compound("-", self.node(value, depth + 1)?));
        }
        if node.ty() == TypeId::ATOM {
            values.push(to_term(node.structure(), node.structure().grammar().tables(), node.address().slot(0), span));
        }
        self.met.insert(address, (tag.clone(), false));
        Ok([tag, Term::compound(node.type_name(), values, span)])
    }
}

impl Shell {
    /// `Ref`, `SVs` and `Iqs`, with new variables.
    pub(super) fn internal_form(&mut self, structure: &Structure) -> Result<Vec<Term>, Stop> {
        let mut writer = Writer::default();
        let [tag, values] = writer.node(structure.root(), 0)?;
        let mut inequations = Vec::new();
        for pairs in structure.inequations() {
            let mut chain = atom("done");
            for &(left, right) in pairs.iter().rev() {
                let ([a, b], [c, d]) = (writer.node(left, 0)?, writer.node(right, 0)?);
                chain = compound("ineq", [a, b, c, d, chain]);
            }
            inequations.push(chain);
        }
        Ok(self.renamed(&list([tag, values, list(inequations)])).items().unwrap_or_default().to_vec())
    }

    /// A node in ALE's form as a description. Nodes in `seen` have been described already.
    fn node_description(&self, tag: &Term, values: &Term, seen: &mut HashSet<Name>) -> Option<Term> {
        if variable(values).is_some() || !seen.insert(variable(tag)?.clone()) {
            return Some(tag.clone());
        } else if values.args::<1>("a_").is_some() {
            return Some(compound(",", [tag.clone(), values.clone()]));
        }
        let (signature, (name, args)) = (&self.grammar.tables().signature, values.functor()?);
        let features = &signature[signature.type_named(name)?].features;
        let mut description =
            Some(compound(",", [tag.clone(), atom(name)])).filter(|_| features.len() == args.len())?;
        for (&(feature, _), arg) in features.iter().zip(args) {
            let [tag, values] = arg.args("-")?;
            let value = compound(":", [atom(&signature[feature].name), self.node_description(tag, values, seen)?]);
            description = compound(",", [description, value]);
        }
        Some(description)
    }

    /// The description of the structure `Ref`, `SVs`, `Iqs`.
    pub(super) fn internal_description(&self, parts: &[Term]) -> Result<Description, Stop> {
        let wrong = || Stop::Error("expected `Ref`, `SVs` and `Iqs` as `rec/4` binds them".into());
        let mut seen = HashSet::new();
        let root = self.node_description(&parts[0], &parts[1], &mut seen).ok_or_else(wrong)?;
        // Each inequation's sides are described once and for all, so only the choice among them is left to a disjunction.
        let (mut sides, mut disjunctions) = (Vec::new(), Vec::new());
        for mut chain in parts[2].items().ok_or_else(wrong)? {
            let mut pairs = Vec::new();
            while let Some([a, b, c, d, rest]) = chain.args("ineq") {
                for (tag, values) in [(a, b), (c, d)] {
                    sides.push(self.node_description(tag, values, &mut seen).ok_or_else(wrong)?);
                }
                pairs.push((a, compound("=\\=", [c.clone()])));
                chain = rest;
            }
            disjunctions.push(pairs);
        }
        Ok(Description::resolve(&self.grammar, 2 * DEEPEST, |resolver| {
            let (head, span) = (vec![resolver.desc(&root)], Span::default());
            let mut goals: Vec<Goal> =
                sides.iter().map(|side| Goal::satisfy(resolver.fresh(false), resolver.desc(side))).collect();
            for pairs in &disjunctions {
                let unequal = pairs.iter().map(|(a, b)| GoalKind::Unify(resolver.desc(a), resolver.desc(b)).at(span));
                goals.push(GoalKind::Or(unequal.collect()).at(span));
            }
            (head, Goal::all(goals))
        })?)
    }
}
