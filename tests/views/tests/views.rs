//! The typed views, and the runtime's types that go with them.

use ale_runtime::{Grammar, ListEnd, Structure, TermKind, View, ViewError};
use serde_json::json;
use view_tests::shapes::{
    grammar, Animal, AnimalSubtype, Bot, BotSubtype, Cat, Hunter, List, Mouse, Owl, Pen, Pet, Tagged,
};
use view_tests::{chain, names};

fn satisfier(grammar: &Grammar, description: &str) -> Structure {
    grammar.session().mgsat(description).unwrap().next().unwrap().unwrap()
}

fn shape(description: &str) -> Structure {
    satisfier(grammar(), description)
}

fn type_of<'a>(view: impl View<'a>) -> &'a str {
    view.node().type_name()
}

#[test]
fn awkward_names_follow_the_documented_rule() {
    let found = satisfier(names::grammar(), "cast:'名詞', from:'-wh', into:'глагол', iter:holder_subtype, len:atom");
    let holder = names::Holder::try_from(&found).unwrap();
    assert_eq!(type_of(holder.self_()), "self");
    assert_eq!([type_of(holder.f1st()), type_of(holder.grosse()), type_of(holder.unnamed())], ["3sg", "größe", ""]);
    let (plain, cased): (names::FooBar, names::FooBar_4) = (holder.a_b(), holder.a_b_3());
    assert_eq!([type_of(plain), type_of(cased)], ["foo_bar", "fooBar"]);
    assert!(holder.cast_().cast::<names::MingCi>().is_some());
    assert!(holder.from_().cast::<names::MinusWh>().is_some());
    assert!(holder.into_().cast::<names::Glagol>().is_some());
    assert!(holder.iter_().cast::<names::HolderSubtype>().is_some());
    assert!(holder.len().cast::<names::Atom>().is_some());
    let atom: names::Atom_2 = holder.term();
    assert!(matches!(atom.term().kind(), TermKind::Variable(_)));
    let subtype: Option<names::HolderSubtype_2> = holder.subtype();
    assert!(subtype.is_none());
}

#[test]
fn an_accessor_has_the_restriction_of_its_own_type() {
    let found = shape("pet, hunter");
    let cat = Cat::try_from(found.root()).unwrap();
    let (narrow, wide): (Mouse, Bot) = (cat.prey(), Animal::from(cat).prey());
    assert!(narrow.is_identical(wide));
    assert!(Hunter::from(cat).cast::<Pet>().is_some());
    assert!(matches!(Animal::from(cat).subtype(), Some(AnimalSubtype::Pet(_))));
    assert_eq!(Cat::try_from(Bot::from(cat)), Ok(cat));
    assert_eq!(Owl::try_from(Bot::from(cat)).unwrap_err().to_string(), "expected a node of type `owl`, found `cat`");
    assert_eq!(cat.to_string(), "cat\nPREY mouse");
    assert!(format!("{cat:?}").starts_with("Cat(cat@"));
}

#[test]
fn views_are_equal_when_token_identical() {
    for (description, shared) in [("left:(X, owl), right:X", true), ("left:owl, right:owl", false)] {
        let found = shape(description);
        let pen: Pen = found.view().unwrap();
        assert_eq!(pen.left() == pen.right(), shared);
    }
}

#[test]
fn a_missing_view_is_an_error_like_any_other() {
    let view = |structure: &Structure| -> Result<(), ale_runtime::Error> { Ok(structure.view::<Bot>().map(drop)?) };
    assert_eq!(view(&satisfier(grammar(), "cat")), Ok(()));
    assert_eq!(view(&satisfier(names::grammar(), "bot")), Err(ale_runtime::Error::View(ViewError::OtherGrammar)));
}

#[test]
fn only_a_root_of_the_same_grammar_has_a_view() {
    assert_eq!(satisfier(names::grammar(), "bot").view::<Bot>(), Err(ViewError::OtherGrammar));
    assert_eq!(
        grammar().session().query("true").unwrap().next().unwrap().unwrap().view::<Bot>(),
        Err(ViewError::NoRoot)
    );
    assert!(satisfier(&grammar().uncompiled(), "cat").view::<Cat>().is_ok());
}

#[test]
fn elements_have_the_type_that_all_cells_share() {
    let found = shape("pets:[cat, hamster], mixed:[owl, cat]");
    let pen: Pen = found.view().unwrap();
    let (pets, mixed): (Vec<Pet>, Vec<Animal>) = (pen.pets().into_iter().collect(), pen.mixed().iter().collect());
    assert_eq!(pets.into_iter().map(type_of).collect::<Vec<_>>(), ["cat", "hamster"]);
    assert_eq!(mixed.into_iter().map(type_of).collect::<Vec<_>>(), ["owl", "cat"]);
}

#[test]
fn every_list_ends() {
    for (description, length, end) in [
        ("[]", 0, ListEnd::Closed),
        ("list", 0, ListEnd::Open),
        ("[cat, owl | _]", 2, ListEnd::Open),
        ("X, [cat | X]", 1, ListEnd::Cyclic),
        ("[mouse | (X, [cat, owl | X])]", 3, ListEnd::Cyclic),
    ] {
        let found = shape(description);
        let elements = found.view::<List>().unwrap().iter();
        assert_eq!((elements.end(), elements.count()), (end, length), "{description}");
    }
}

#[test]
fn terms_can_be_taken_apart() {
    let found = shape("tag:(a_ [kim, 7, 2.5, f(X, X), [a|_]])");
    let atom = found.view::<Tagged>().unwrap().tag();
    assert!(matches!(Bot::from(atom).subtype(), Some(BotSubtype::Atom(_))));
    let [name, integer, float, compound, open] = atom.term().as_list().unwrap().try_into().unwrap();
    assert_eq!((name.as_str(), integer.as_i64(), float.as_f64()), (Some("kim"), Some(7), Some(2.5)));
    assert!(name.as_i64().is_none() && open.as_list().is_none() && found.root().term().is_none());
    let TermKind::Compound("f", arguments) = compound.kind() else { panic!("{compound}") };
    let kinds: Vec<_> = arguments.map(ale_runtime::Term::kind).collect();
    assert!(matches!(kinds[..], [TermKind::Variable(a), TermKind::Variable(b)] if a == b));
}

#[test]
fn a_cyclic_term_is_no_list_and_still_prints() {
    let found = shape("(a_ X), (a_ [a|X])");
    let term = found.root().term().unwrap();
    assert!(term.as_list().is_none());
    assert_eq!(term.to_string(), "[a|...]");
    assert_eq!(json!(found)["terms"], json!([{"pair": [1, 0]}, {"atom": "a"}]));
}

#[test]
fn serde_keeps_sharing_cycles_and_inequations() {
    let found = shape("X, [(a_ f(1, _)) | X]");
    let expected = json!({
        "roots": [0],
        "inequations": [],
        "nodes": [
            {"type": "ne_list", "features": {"hd": 1, "tl": 0}, "term": null},
            {"type": "a_", "features": {}, "term": 0},
        ],
        "terms": [{"compound": ["f", [1, 2]]}, {"integer": 1}, "variable"],
    });
    assert_eq!((json!(found), json!(found.view::<List>().unwrap())), (expected.clone(), expected));
    assert_eq!(json!(shape("left:X, right:(=\\= X)"))["inequations"].as_array().unwrap().len(), 1);
}

#[test]
fn depth_costs_no_stack() {
    let found = grammar().session().query("long((a_ 20000), _)").unwrap().next().unwrap().unwrap();
    let list: List = found.roots().last().unwrap().view().unwrap();
    assert_eq!(list.iter().count(), 20_000);
    assert_eq!(serde_json::to_string(&list).unwrap().matches("ne_list").count(), 20_000);
}

#[test]
fn past_the_budgets_casts_reach_everything() {
    let found = satisfier(chain::grammar(), "t210, f7:narrow");
    let last: chain::T210 = found.view().unwrap();
    let narrowed: chain::Narrow = last.f0();
    assert!(narrowed.is_identical(last.upcast::<chain::T0>().f0()));
    assert_eq!(type_of(last.upcast::<chain::T7>().f7()), "narrow");
    assert_eq!(type_of(chain::T209::from(last).f209()), "value");
    assert_eq!(last.upcast::<chain::Bot>().cast(), Some(last));
}

#[test]
fn the_signature_is_open_to_inspection() {
    let named = |name| grammar().type_named(name).unwrap();
    let prey = grammar().feature_named("prey").unwrap();
    assert!(named("cat").supertypes().eq([named("pet"), named("hunter")]));
    assert!(named("hunter").subtypes().eq([named("cat"), named("owl")]));
    assert_eq!((named("cat").restriction(prey), named("pen").restriction(prey)), (Some(named("mouse")), None));
    assert_eq!((named("pet").join(named("hunter")), named("pet").join(named("owl"))), (Some(named("cat")), None));
    assert_eq!(shape("a_ 1").root().type_of(), named("a_"));
    assert!(grammar().types().all(|ty| named("bot").subsumes(ty) && named(ty.name()) == ty));
    assert_eq!(grammar().features().count(), 8);
    let foreign = chain::grammar().types().last().unwrap();
    assert!(!named("bot").subsumes(foreign) && named("bot").join(foreign).is_none());
}
