//! Reading an MRS off a feature structure.

use super::nodes::{elements, leaf_properties, observe, signature_of, text, value_at};
use super::{Mrs, MrsConstraint, MrsVariable, Predication, RoleValue};
use crate::chart::Chart;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::interface::{ConstraintLayout, Interface, MappingRule, MrsLayout, TraleInterface};
use crate::order::sort_by_number;
use crate::structure::{Node, Structure};
use ale_core::chart::EdgeId;
use ale_core::signature::FeatureId;
use ale_core::store::Ref;
use ale_core::tables::Tables;
use ale_forest::{edge_root, path_value};
use std::collections::HashMap;

/// Why a grammar gives no MRS.
pub const NO_MEANING: &str = "an MRS needs a grammar in TDL with the features `RELS` and `LBL` where its settings say, \
    or one in TRALE with a fact `liszt_path/1`";

fn layout(tables: &Tables) -> Option<&MrsLayout> {
    Interface::of(tables)?.meaning.as_ref()
}

fn no_meaning_here() -> Error {
    Error::unsupported("this structure has no meaning: it lacks the path that the settings give for one".into())
}

impl Grammar {
    /// Whether its parses have an [`Mrs`].
    pub fn has_meanings(&self) -> bool {
        layout(self.tables()).is_some() || TraleInterface::of(self.tables()).meaning.is_some()
    }

    /// This grammar, with the code by which the formats and test suites read and scope its meanings.
    #[doc(hidden)]
    #[must_use]
    pub fn with_meaning_code(self) -> Self {
        #[cfg(feature = "eval")]
        super::MeaningCode::link();
        self
    }
}

impl Structure {
    /// The meaning of a sign: in TDL after the grammar's variable property mapping, and in TRALE by its path facts.
    ///
    /// # Errors
    /// If the grammar has no MRSs, or this structure is no sign.
    pub fn mrs(&self) -> Result<Mrs, Error> {
        let tables = self.grammar().tables();
        let root = self.roots().next();
        let mrs = match (layout(tables), &TraleInterface::of(tables).meaning) {
            (Some(layout), _) => {
                root.and_then(|root| value_at(root, &layout.path)).map(|it| Extraction::run(layout, it))
            }
            (None, Some(paths)) => root.and_then(|root| super::trale::extract(paths, root)),
            (None, None) => return Err(Error::unsupported(NO_MEANING.into())),
        };
        mrs.ok_or_else(no_meaning_here)
    }
}

impl Chart<'_> {
    /// [`Structure::mrs`] of an edge. In TDL it is faster, since the rest of the structure is not built.
    ///
    /// # Errors
    /// As for [`Structure::mrs`], or if the meaning is beyond the limits.
    pub fn mrs(&mut self, id: EdgeId) -> Result<Mrs, Error> {
        let tables = self.machine.tables().clone();
        let Some(layout) = layout(&tables) else { return self.structure(id)?.mrs() };
        let meaning = self.machine.tentatively(|machine| {
            let root = edge_root(machine, id);
            path_value(machine, root, &layout.path).map(|meaning| Structure::take(machine, &[meaning]))
        });
        Ok(Extraction::run(layout, meaning.ok_or_else(no_meaning_here)??.root()))
    }
}

/// Roles go in this order: the numbered arguments, a quantifier's restriction before its body, and constants last.
fn role_rank((role, value): &(String, RoleValue)) -> u64 {
    match value {
        RoleValue::Constant(_) => 3,
        RoleValue::Variable(_) if role == "BODY" => 2,
        RoleValue::Variable(_) => (!role.starts_with("ARG")).into(),
    }
}

struct Extraction<'a> {
    layout: &'a MrsLayout,
    names: HashMap<Ref, String>,
    mrs: Mrs,
}

impl<'a> Extraction<'a> {
    fn run(layout: &'a MrsLayout, meaning: Node<'a>) -> Mrs {
        let mut own = Self { layout, names: HashMap::new(), mrs: Mrs::default() };
        let at = |path: &Option<Vec<FeatureId>>| value_at(meaning, path.as_deref()?);
        if let Some((relation, top)) = layout.top_relation.as_ref().zip(at(&layout.top)) {
            let left = own.new_variable("h", Vec::new());
            let right = own.variable(top);
            own.mrs.handle_constraints.push(MrsConstraint {
                left: left.clone(),
                relation: relation.to_string(),
                right,
            });
            own.mrs.top = Some(left);
        } else {
            own.mrs.top = at(&layout.top).map(|top| own.variable(top));
        }
        own.mrs.index = at(&layout.index).map(|index| own.variable(index));
        own.mrs.relations =
            elements(meaning, &layout.relations).into_iter().map(|node| own.predication(node)).collect();
        let handle_constraints = own.constraints(meaning, layout.handle_constraints.as_ref());
        own.mrs.handle_constraints.extend(handle_constraints);
        own.mrs.individual_constraints = own.constraints(meaning, layout.individual_constraints.as_ref());
        own.mrs
    }

    fn new_variable(&mut self, sort: &str, properties: Vec<(String, String)>) -> String {
        let name = format!("{sort}{}", self.mrs.variables.len());
        self.mrs.variables.push(MrsVariable { name: name.clone(), properties });
        name
    }

    fn variable(&mut self, node: Node<'a>) -> String {
        if let Some(name) = self.names.get(&node.address()) {
            return name.clone();
        }
        let sorts = MappingRule::apply(&self.layout.mapping.sorts, &[Some(observe(node))], "", signature_of(node));
        let sort = sorts.first().copied().flatten().unwrap_or("u");
        let name = self.new_variable(sort, self.properties(node, sort));
        self.names.insert(node.address(), name.clone());
        name
    }

    /// The variable at `path`, or a new one of no sort if there is no such path.
    fn variable_at(&mut self, node: Node<'a>, path: &[FeatureId]) -> String {
        match value_at(node, path) {
            Some(value) => self.variable(value),
            None => self.new_variable("u", Vec::new()),
        }
    }

    fn properties(&self, variable: Node<'a>, sort: &str) -> Vec<(String, String)> {
        let Some(sections) = &self.layout.mapping.properties else {
            return leaf_properties(variable, &self.layout.hidden_properties);
        };
        let mut properties: Vec<(String, String)> = Vec::new();
        for section in sections {
            let values: Vec<_> =
                section.paths.iter().map(|path| value_at(variable, path.as_deref()?).map(observe)).collect();
            for (name, value) in
                section.names.iter().zip(MappingRule::apply(&section.rules, &values, sort, signature_of(variable)))
            {
                let is_new = properties.iter().all(|(known, _)| **known != **name);
                properties.extend(value.filter(|_| is_new).map(|value| (name.to_string(), value.to_owned())));
            }
        }
        properties
    }

    fn predication(&mut self, node: Node<'a>) -> Predication {
        let (layout, signature) = (self.layout, signature_of(node));
        let predicate = layout.predicate.as_ref().and_then(|path| value_at(node, path)).unwrap_or(node);
        let label = self.variable_at(node, &layout.label);
        let starts = |path: &[FeatureId], feature| path.first() == Some(&feature);
        let mut arguments = Vec::new();
        for (name, value) in node.features() {
            let Some(feature) = signature.feature_named(name).filter(|feature| !layout.hidden_roles.contains(feature))
            else {
                continue;
            };
            let is_constant = layout.constant_roles.contains(&feature);
            let is_unknown_constant = is_constant && signature.subsumes(value.ty(), signature.above_atoms);
            if !is_unknown_constant
                && !starts(&layout.label, feature)
                && !layout.predicate.as_ref().is_some_and(|path| starts(path, feature))
            {
                let constant =
                    (is_constant || text(value).is_some()).then(|| RoleValue::Constant(observe(value).name.into()));
                arguments.push(((name.to_uppercase(), constant.unwrap_or(RoleValue::Variable(String::new()))), value));
            }
        }
        // Variables are numbered in the order in which they are shown.
        sort_by_number(&mut arguments, |(argument, _)| role_rank(argument));
        let named = |((role, filler), value)| match filler {
            RoleValue::Variable(_) => (role, RoleValue::Variable(self.variable(value))),
            constant => (role, constant),
        };
        let arguments = arguments.into_iter().map(named).collect();
        Predication::new(observe(predicate).name.into(), text(predicate).is_some(), label, arguments)
    }

    fn constraints(&mut self, meaning: Node<'a>, layout: Option<&ConstraintLayout>) -> Vec<MrsConstraint> {
        let Some(ConstraintLayout { list, left, right }) = layout else { return Vec::new() };
        let constraint = |node: Node<'a>| MrsConstraint {
            left: self.variable_at(node, left),
            relation: node.type_name().into(),
            right: self.variable_at(node, right),
        };
        elements(meaning, list).into_iter().map(constraint).collect()
    }
}
