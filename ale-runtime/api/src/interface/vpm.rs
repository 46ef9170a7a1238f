//! A variable property mapping: from a grammar's own types and paths to the names that its meanings use.

use ale_core::codec;
use ale_core::data::Name;
use ale_core::signature::{FeatureId, Hierarchy};
use ale_core::store::TypeId;

/// What a rule asks of one value.
#[derive(Clone, Debug)]
pub enum ValueTest {
    /// `*`.
    Present,
    /// `!`.
    Absent,
    /// `[e]`: there is none, and the variable has this sort.
    AbsentFrom(Name),
    /// This type or a subtype.
    Under(TypeId),
    /// Exactly this type or string.
    Named(Name),
}
codec!(
    enum ValueTest {
        Present,
        Absent,
        AbsentFrom(sort),
        Under(ty),
        Named(name),
    }
);

/// A value in a structure.
#[derive(Clone, Copy)]
pub(crate) struct Observed<'a> {
    pub ty: TypeId,
    /// The type's name, or the string.
    pub name: &'a str,
}

/// One line of a mapping.
#[derive(Clone, Debug)]
pub struct MappingRule {
    /// A test for each path of its section.
    pub tests: Vec<ValueTest>,
    /// A value for each property of its section: `*` for the one that was found, and `!` for none.
    pub results: Vec<Name>,
}
codec!(struct MappingRule { tests, results });

impl MappingRule {
    /// The results of the first of `rules` that fits the values of a variable of some `sort`.
    pub(crate) fn apply<'a>(
        rules: &'a [Self],
        values: &[Option<Observed<'a>>],
        sort: &str,
        hierarchy: &Hierarchy,
    ) -> Vec<Option<&'a str>> {
        let passes = |(test, value): (&ValueTest, &Option<Observed>)| match (test, value) {
            (ValueTest::Present, Some(_)) | (ValueTest::Absent, None) => true,
            (ValueTest::AbsentFrom(own), None) => **own == *sort,
            (ValueTest::Under(ty), Some(value)) => hierarchy.subsumes(*ty, value.ty),
            (ValueTest::Named(name), Some(value)) => **name == *value.name,
            _ => false,
        };
        let result = |(position, result): (usize, &'a Name)| match &**result {
            "!" => None,
            "*" => values.get(position).or(values.last()).copied().flatten().map(|value| value.name),
            name => Some(name),
        };
        let rule = rules.iter().find(|rule| rule.tests.iter().zip(values).all(passes));
        rule.into_iter().flat_map(|rule| rule.results.iter().enumerate()).map(result).collect()
    }
}

/// A section of a mapping.
#[derive(Clone, Debug)]
pub struct PropertyMapping {
    /// The paths from a variable that it looks at; `None` for one that the grammar lacks.
    pub paths: Vec<Option<Vec<FeatureId>>>,
    /// The properties that it gives.
    pub names: Vec<Name>,
    /// Its lines.
    pub rules: Vec<MappingRule>,
}
codec!(struct PropertyMapping { paths, names, rules });

/// A whole mapping.
#[derive(Clone, Debug)]
pub struct Vpm {
    /// The rules from a variable's type to its sort.
    pub sorts: Vec<MappingRule>,
    /// The sections; `None` to keep every path as a property.
    pub properties: Option<Vec<PropertyMapping>>,
}
codec!(struct Vpm { sorts, properties });
