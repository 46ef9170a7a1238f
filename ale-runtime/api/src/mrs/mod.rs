//! Meanings in Minimal Recursion Semantics (Copestake and others 2005).

mod compare;
mod extract;
#[cfg(feature = "eval")]
mod linked;
mod nodes;
mod scope;
#[cfg(feature = "serde")]
mod serialize;
mod simple;
#[cfg(test)]
mod tests;
mod trale;
mod utool;

pub use extract::NO_MEANING;
#[cfg(feature = "eval")]
pub use linked::{MeaningCode, ScopeListing};
pub use scope::{ScopeError, Scopes};

/// A meaning. Its variables are named by a sort and a number, such as `x3`.
///
/// It displays as SimpleMRS on one line, or with `{:#}` on several, and [`str::parse`] reads that.
///
/// ```
/// let mrs: ale_runtime::Mrs = "[ LTOP: h0 INDEX: e2 [ e TENSE: past ]
///     RELS: < [ _rain_v_1<3:9> LBL: h1 ARG0: e2 ] > HCONS: < h0 qeq h1 > ]".parse()?;
/// let rain = &mrs.relations[0];
/// assert_eq!((&*rain.predicate, rain.argument("ARG0")), ("_rain_v_1", Some("e2")));
/// assert_eq!(mrs.property("e2", "TENSE"), Some("past"));
/// # Ok::<(), ale_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mrs {
    /// The top handle.
    pub top: Option<String>,
    /// The variable that the whole is about.
    pub index: Option<String>,
    /// The elementary predications.
    pub relations: Vec<Predication>,
    /// `HCONS`: how handles are related, as in `h0 qeq h1`.
    pub handle_constraints: Vec<MrsConstraint>,
    /// `ICONS`: how individuals are related, as in `e2 focus x3`.
    pub individual_constraints: Vec<MrsConstraint>,
    /// Each variable, once.
    pub variables: Vec<MrsVariable>,
}

/// A variable of an [`Mrs`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MrsVariable {
    /// Its name, such as `x3`.
    pub name: String,
    /// The name and the value of each property, such as `NUM` and `sg`.
    pub properties: Vec<(String, String)>,
}

impl MrsVariable {
    /// Its sort, such as `x` for `x3`.
    pub fn sort(&self) -> &str {
        self.name.trim_end_matches(|digit: char| digit.is_ascii_digit())
    }
}

/// An elementary predication of an [`Mrs`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Predication {
    /// The predicate, as the grammar spells it.
    pub predicate: String,
    /// Whether that is a string in the grammar, rather than a type.
    pub is_string: bool,
    /// Whether it binds its `ARG0`: it has a `RSTR` and a `BODY`, or a TRALE grammar lists it in `quantifiers/1`.
    pub is_quantifier: bool,
    /// Its handle.
    pub label: String,
    /// Each role, in capitals, with its value.
    pub arguments: Vec<(String, RoleValue)>,
}

/// What fills a role of a [`Predication`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RoleValue {
    /// A variable.
    Variable(String),
    /// A constant, such as a name.
    Constant(String),
}

/// A relation between two variables of an [`Mrs`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MrsConstraint {
    /// The first variable; of handles, the higher.
    pub left: String,
    /// The relation.
    pub relation: String,
    /// The second variable.
    pub right: String,
}

impl Mrs {
    /// The value of a variable's property, if it has that.
    pub fn property(&self, variable: &str, name: &str) -> Option<&str> {
        let variable = self.variables.iter().find(|own| own.name == variable)?;
        variable.properties.iter().find(|(own, _)| own == name).map(|(_, value)| &**value)
    }

    /// Each constraint as the keys and values that it has in DELPH-IN's MRS JSON.
    #[doc(hidden)]
    pub fn keyed_constraints(&self) -> impl Iterator<Item = [(&'static str, &str); 3]> {
        let kinds = [(&self.handle_constraints, ["high", "low"]), (&self.individual_constraints, ["left", "right"])];
        kinds.into_iter().flat_map(|(constraints, [left, right])| {
            constraints.iter().map(move |it| [("relation", &*it.relation), (left, &*it.left), (right, &*it.right)])
        })
    }
}

impl Predication {
    /// A predication that is a quantifier if its roles say so.
    fn new(predicate: String, is_string: bool, label: String, arguments: Vec<(String, RoleValue)>) -> Self {
        let is_quantifier = ["RSTR", "BODY"].iter().all(|role| arguments.iter().any(|(own, _)| own == role));
        Self { predicate, is_string, is_quantifier, label, arguments }
    }

    /// The variable or the constant in a role, if it has that role.
    pub fn argument(&self, role: &str) -> Option<&str> {
        self.arguments.iter().find(|(own, _)| own == role).map(|(_, value)| value.as_str())
    }
}

impl RoleValue {
    /// The variable's name, or the constant.
    pub fn as_str(&self) -> &str {
        let (Self::Variable(text) | Self::Constant(text)) = self;
        text
    }
}
