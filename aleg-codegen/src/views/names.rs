//! Rust names for types and features. `docs/rust-api.md` states the rule.

use crate::names::{Scope, words};
use ale_core::signature::{FeatureId, Hierarchy};
use ale_core::store::TypeId;
use ale_syntax::quote_atom;
use heck::ToUpperCamelCase;
use proc_macro2::{Ident, Span};

/// The keywords of every edition, then the methods that a feature must not hide.
const RESERVED: &str = "Self abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct \
    super trait true try type typeof unsafe unsized use virtual where while yield \
    cast clone eq fmt from hash into into_iter is_identical iter ne node serialize subtype to_owned to_string try_from \
    try_into upcast";

pub(super) struct ViewNames {
    types: Vec<Ident>,
    /// The enum of each type's subtypes.
    enums: Vec<Ident>,
    features: Vec<Ident>,
}

impl ViewNames {
    pub(super) fn new(hierarchy: &Hierarchy) -> Self {
        let mut scope = Scope::default();
        let declared = hierarchy.type_ids().filter(|&ty| ty != TypeId::ATOM).map(|ty| &*hierarchy[ty].name);
        let mut types = name_all(&mut scope, &declared.collect::<Vec<_>>(), type_name);
        types.insert(TypeId::ATOM.index(), scope.claim("Atom"));
        let enums = types.iter().map(|name| scope.claim(&format!("{name}Subtype"))).collect();
        let declared: Vec<&str> = hierarchy.features[1..].iter().map(|feature| &*feature.name).collect();
        let mut features = name_all(&mut Scope::default(), &declared, feature_name);
        features.insert(FeatureId::TERM.index(), Ident::new("term", Span::call_site()));
        Self { types, enums, features }
    }

    pub(super) fn view(&self, ty: TypeId) -> &Ident {
        &self.types[ty.index()]
    }

    pub(super) fn subtypes(&self, ty: TypeId) -> &Ident {
        &self.enums[ty.index()]
    }

    pub(super) fn accessor(&self, feature: FeatureId) -> &Ident {
        &self.features[feature.index()]
    }
}

/// Claims a name for each of `originals`. The result does not depend on the order of declarations.
fn name_all(scope: &mut Scope, originals: &[&str], convert: fn(&str) -> String) -> Vec<Ident> {
    let wanted: Vec<String> = originals.iter().map(|name| convert(name)).collect();
    let mut order: Vec<usize> = (0..originals.len()).collect();
    order.sort_by_cached_key(|&index| (words(originals[index]) != originals[index], originals[index]));
    let mut names = vec![None; originals.len()];
    // No numbered name may take what another would have had without a number.
    for numbering in [false, true] {
        for &index in &order {
            if names[index].is_none() && (numbering || !scope.is_taken(&wanted[index])) {
                names[index] = Some(scope.claim(&wanted[index]));
            }
        }
    }
    names.into_iter().flatten().collect()
}

fn identifier(name: String, before_digit: char) -> String {
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("{before_digit}{name}")
    } else if RESERVED.split(' ').any(|reserved| reserved == name) {
        name + "_"
    } else {
        name
    }
}

fn type_name(name: &str) -> String {
    identifier(words(name).to_upper_camel_case(), 'T')
}

fn feature_name(name: &str) -> String {
    identifier(words(name), 'f')
}

/// A name as a code span, escaping whatever could end the span, the line or the comment, or reorder the text.
pub(super) fn in_docs(name: &str) -> String {
    let mut span = String::from('`');
    for c in quote_atom(name).chars() {
        if c.is_alphanumeric() || (matches!(c, ' '..='~') && !matches!(c, '`' | '/')) {
            span.push(c);
        } else {
            span.extend(c.escape_unicode());
        }
    }
    span + "`"
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(originals: &[&str], convert: fn(&str) -> String) -> String {
        name_all(&mut Scope::default(), originals, convert).iter().map(Ident::to_string).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn any_name_becomes_an_identifier() {
        let names = ["ne_list", "self", "gen", "3sg", "größe", "+wh", "-", "head-dtr", "", "cast"];
        assert_eq!(named(&names, type_name), "NeList Self_ Gen T3sg Grosse PlusWh Minus HeadDtr Unnamed Cast");
        assert_eq!(named(&names, feature_name), "ne_list self_ gen_ f3sg grosse plus_wh minus head_dtr unnamed cast_");
    }

    #[test]
    fn the_plain_spelling_wins_a_collision_in_any_order() {
        assert_eq!(named(&["aB", "a_b", "a b"], type_name), "AB_3 AB AB_2");
        assert_eq!(named(&["a b", "aB", "a_b"], type_name), "AB_2 AB_3 AB");
        assert_eq!(named(&["A", "a", "A 2"], feature_name), "a_3 a a_2");
    }

    #[test]
    fn names_stay_inside_their_code_span() {
        let span = in_docs("a\n```\r*/\u{202e}\u{2028}é");
        assert_eq!(span.matches('`').count(), 2);
        assert!(span.chars().all(|c| c == 'é' || (c.is_ascii_graphic() && c != '/')), "{span}");
    }
}
