//! Reading an MRS off a sign of a TRALE grammar.

use super::nodes::{elements, leaf_properties, signature_of, value_at};
use super::{Mrs, MrsConstraint, MrsVariable, Predication, RoleValue};
use crate::interface::{ConstraintLayout, MeaningPaths, TopHandle};
use crate::structure::Node;
use crate::text::{Content, Style, content, feature_name, write_prolog};
use ale_core::signature::FeatureId;
use ale_core::store::{Cells, Ref, Value};
use std::collections::HashMap;

const LABEL: &str = "lbl";
/// The features that hold a relation's predicate.
const PREDICATES: &[&str] = &["pred", "predicate", "relname"];
/// SimpleMRS has a constant in this role only.
const CONSTANT_ROLE: &str = "CARG";
/// The sorts of variables, each with the names that grammars have for its type.
const SORTS: [(char, &[&str]); 3] =
    [('h', &["handle"]), ('e', &["event"]), ('x', &["index", "individual", "ref_ind", "ref", "ind"])];

/// The meaning of `sign`, if that has a list of relations.
pub(super) fn extract(paths: &MeaningPaths, sign: Node<'_>) -> Option<Mrs> {
    value_at(sign, &paths.relations)?;
    let mut style = Style::new(sign.structure().grammar());
    let relations = elements(sign, &paths.relations);
    let links = paths.constraints.as_ref().map(|layout| links(sign, layout)).unwrap_or_default();
    let mut handles: Vec<Node> = relations.iter().filter_map(|relation| relation.feature(LABEL)).collect();
    handles.extend(links.iter().flat_map(|link| [link.hole, link.label]));
    style.hidden_features.clear();
    let mut reading = SignReader { paths, style, handles, names: HashMap::new(), mrs: Mrs::default() };

    let written_top = if let TopHandle::At(path) = &paths.top { value_at(sign, path) } else { None };
    let top = reading.handle(written_top);
    reading.mrs.top = Some(top.clone());
    reading.mrs.index = paths.index.as_ref().and_then(|path| value_at(sign, path)).map(|it| reading.variable(it));
    reading.mrs.relations = relations.into_iter().map(|relation| reading.predication(relation)).collect();
    if let TopHandle::Above(path) = &paths.top
        && let Some(local_top) = value_at(sign, path)
    {
        let right = reading.handle(Some(local_top));
        reading.mrs.handle_constraints.push(MrsConstraint { left: top, relation: "qeq".into(), right });
    }
    for HandleLink { hole, relation, label } in links {
        let (left, right) = (reading.variable(hole), reading.variable(label));
        reading.mrs.handle_constraints.push(MrsConstraint { left, relation: relation.into(), right });
    }
    Some(reading.mrs)
}

/// A constraint on handles, as it is in the sign.
struct HandleLink<'a> {
    hole: Node<'a>,
    relation: &'a str,
    label: Node<'a>,
}

fn links<'a>(sign: Node<'a>, layout: &ConstraintLayout) -> Vec<HandleLink<'a>> {
    let link = |node: Node<'a>| {
        let relation = ["qeq", "geq"].into_iter().find(|name| has_type(node, name)).unwrap_or(node.type_name());
        Some(HandleLink { hole: value_at(node, &layout.left)?, relation, label: value_at(node, &layout.right)? })
    };
    elements(sign, &layout.list).into_iter().filter_map(link).collect()
}

fn has_type(node: Node<'_>, name: &str) -> bool {
    let signature = signature_of(node);
    signature.type_named(name).is_some_and(|ty| signature.subsumes(ty, node.ty()))
}

/// The paths of a variable and their values, but for the features that are still as they were introduced.
fn properties(variable: Node<'_>) -> Vec<(String, String)> {
    let signature = signature_of(variable);
    let is_untouched = |&feature: &FeatureId| {
        let value = variable.slot(signature[feature].slot);
        signature.restriction(signature[feature].introducer, feature) == Some(value.ty())
            && value.term().is_none()
            && value.features().next().is_none()
    };
    let features = signature[variable.ty()].features.iter().map(|&(feature, _)| feature);
    leaf_properties(variable, &features.filter(|&it| it != FeatureId::TERM).filter(is_untouched).collect::<Vec<_>>())
}

struct SignReader<'a> {
    paths: &'a MeaningPaths,
    /// For the order of roles, and for writing atoms.
    style: Style,
    /// The nodes that are handles by where they stand, whatever their type.
    handles: Vec<Node<'a>>,
    names: HashMap<Ref, String>,
    mrs: Mrs,
}

impl<'a> SignReader<'a> {
    fn sort(&self, node: Node<'a>) -> char {
        if self.handles.contains(&node) {
            return 'h';
        }
        let signature = signature_of(node);
        let is_consistent =
            |name: &&str| signature.type_named(name).and_then(|ty| signature.join(ty, node.ty())).is_some();
        let may_be = |sort: char| SORTS.iter().any(|(own, names)| *own == sort && names.iter().any(is_consistent));
        match SORTS.iter().find(|(_, names)| names.iter().any(|name| has_type(node, name))) {
            Some(&(sort, _)) => sort,
            None if !may_be('h') && (may_be('e') || may_be('x')) => 'i',
            None => 'u',
        }
    }

    fn new_variable(&mut self, sort: char, properties: Vec<(String, String)>) -> String {
        let name = format!("{sort}{}", self.mrs.variables.len() + 1);
        self.mrs.variables.push(MrsVariable { name: name.clone(), properties });
        name
    }

    fn variable(&mut self, node: Node<'a>) -> String {
        if let Some(name) = self.names.get(&node.address()) {
            return name.clone();
        }
        let sort = self.sort(node);
        // SimpleMRS has no place for a label's properties.
        let name = self.new_variable(sort, if sort == 'h' { Vec::new() } else { properties(node) });
        self.names.insert(node.address(), name.clone());
        name
    }

    /// The handle at a node, or a new one if there is no such node.
    fn handle(&mut self, node: Option<Node<'a>>) -> String {
        let Some(node) = node else { return self.new_variable('h', Vec::new()) };
        self.handles.push(node);
        self.variable(node)
    }

    /// What an atom holds, unless that is still a variable.
    fn constant(&self, node: Node<'a>) -> Option<String> {
        let Content::Atom(at) = content(node) else { return None };
        let mut text = String::new();
        write_prolog(&mut text, node.structure(), at, &self.style);
        (!matches!(node.structure().value(at), Value::Var(_))).then_some(text)
    }

    fn predication(&mut self, node: Node<'a>) -> Predication {
        let label = self.handle(node.feature(LABEL));
        let mut features = Vec::new();
        self.style.features(node, &mut features);
        let mut predicate = None;
        let mut needs_constant_role = node.feature(&CONSTANT_ROLE.to_lowercase()).is_none();
        let mut arguments = Vec::new();
        for (feature, value) in features {
            let name = feature_name(node, feature);
            match (content(value), self.constant(value)) {
                _ if name == LABEL => {}
                (_, constant) if PREDICATES.contains(&name) => predicate = predicate.or(constant),
                (_, Some(constant)) => {
                    let role = if std::mem::take(&mut needs_constant_role) { CONSTANT_ROLE } else { name };
                    arguments.push((role.to_uppercase(), RoleValue::Constant(constant)));
                }
                (Content::Typed(_), None) => {
                    arguments.push((name.to_uppercase(), RoleValue::Variable(self.variable(value))));
                }
                _ => {}
            }
        }
        let is_string = predicate.is_some();
        let predicate = predicate.unwrap_or_else(|| node.type_name().into());
        let mut predication = Predication::new(predicate, is_string, label, arguments);
        predication.is_quantifier |=
            self.paths.quantifiers.iter().any(|&ty| signature_of(node).subsumes(ty, node.ty()));
        predication
    }
}
