//! The Prolog term that Utool reads as `mrs-prolog`.

use super::{Mrs, MrsConstraint, Predication, RoleValue};

fn quoted(text: &str) -> String {
    let mut atom = String::from("'");
    for character in text.chars() {
        if matches!(character, '\'' | '\\') || character.is_control() {
            atom.extend(character.escape_default());
        } else {
            atom.push(character);
        }
    }
    atom + "'"
}

fn listed<T>(items: &[T], write: fn(&T) -> String) -> String {
    format!("[{}]", items.iter().map(write).collect::<Vec<_>>().join(", "))
}

fn argument((role, value): &(String, RoleValue)) -> String {
    match value {
        RoleValue::Variable(name) => format!("attrval({},{name})", quoted(role)),
        RoleValue::Constant(text) => format!("attrval({},{})", quoted(role), quoted(text)),
    }
}

fn relation(Predication { predicate, label, arguments, .. }: &Predication) -> String {
    format!("rel({}, {label}, {})", quoted(predicate), listed(arguments, argument))
}

fn constraint(MrsConstraint { left, relation, right }: &MrsConstraint) -> String {
    format!("{relation}({left},{right})")
}

impl Mrs {
    /// The term `psoa(Top, Index, Relations, hcons(Constraints))` that Utool reads, on one line.
    pub fn to_utool(&self) -> String {
        // The term has no way to leave these out.
        let named = |own: &Option<String>, sort: char| {
            let is_unused = |name: &String| self.variables.iter().all(|variable| variable.name != *name);
            own.clone().or_else(|| (0..).map(|number| format!("{sort}{number}")).find(is_unused)).unwrap_or_default()
        };
        let (top, index) = (named(&self.top, 'h'), named(&self.index, 'u'));
        let constraints = listed(&self.handle_constraints, constraint);
        format!("psoa({top}, {index}, {}, hcons({constraints}))", listed(&self.relations, relation))
    }
}
