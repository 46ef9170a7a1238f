use crate::pond::{self, grammar};
use crate::satisfier;
use ale_runtime::{Arguments, Elements, Feature, ListEnd, Node, Term, TermKind, Type, View, ViewError};

#[test]
fn the_signature() {
    let sign: Type<'_> = grammar().type_named("sign").unwrap();
    let num: Feature<'_> = grammar().feature_named("num").unwrap();
    let np = sign.subtypes().nth(1).unwrap();
    assert_eq!((np.name(), np.supertypes().next(), sign.join(np)), ("np", Some(sign), Some(np)));
    assert!(sign.subsumes(np) && np.is_maximal() && !np.is_extensional());
    assert_eq!(
        (num.name(), num.introducer(), np.restriction(num).unwrap().to_string()),
        ("num", sign, "number".into())
    );
    assert_eq!((np.features().count(), grammar().types().count(), grammar().features().count()), (2, 13, 7));
}

#[test]
fn structures_and_nodes() {
    let structure = satisfier("left:X, right:(=\\= X)");
    let root: Node<'_> = structure.root();
    let (left, right) = (root.feature("left").unwrap(), root.features().next_back().unwrap().1);
    assert_eq!(structure.inequations().collect::<Vec<_>>(), [[(right, left)]]);
    assert_eq!((structure.roots().len(), root.type_of().name(), root.structure()), (1, "pair", &structure));
    assert_eq!(structure.grammar().dialect(), ale_runtime::Dialect::Ale);
    assert_eq!(satisfier("left:X, right:X").root().to_string(), "pair\nLEFT [0] bot\nRIGHT [0]");
    let json =
        r#"{"roots":[0],"inequations":[],"nodes":[{"type":"a_","features":{},"term":0}],"terms":[{"atom":"x"}]}"#;
    assert_eq!(serde_json::to_string(&satisfier("a_ x")).unwrap(), json);
}

#[test]
fn lists_and_terms() {
    let structure = satisfier("[a_ f(x, 1, 2.5, [y], _) | _]");
    let mut elements: Elements<'_> = structure.root().elements();
    assert!(matches!(elements.end(), ListEnd::Open) && ListEnd::Closed != ListEnd::Cyclic);
    let term: Term<'_> = elements.next().unwrap().term().unwrap();
    let TermKind::Compound("f", arguments) = term.kind() else { panic!() };
    let arguments: Arguments<'_> = arguments;
    let [x, one, half, list, variable] = arguments.collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!((x.as_str(), one.as_i64(), half.as_f64()), (Some("x"), Some(1), Some(2.5)));
    assert_eq!(list.as_list().unwrap()[0].to_string(), "y");
    let kinds = [x, one, half, list, variable].map(Term::kind);
    use TermKind::{Atom, Float, Integer, Pair, Variable};
    assert!(matches!(kinds, [Atom("x"), Integer(1), Float(_), Pair(..), Variable(_)]));
    assert!(!matches!(term.kind(), TermKind::Structure(_)));
}

#[test]
fn views() -> Result<(), ViewError> {
    let structure = satisfier("vp, num:sg, sem:[sg, pl]");
    let sign: pond::Sign<'_> = structure.view()?;
    let verb = pond::Vp::try_from(sign)?;
    assert!(matches!(sign.subtype(), Some(pond::SignSubtype::Vp(_))) && sign.cast::<pond::Np>().is_none());
    assert!(verb.is_identical(sign) && verb.upcast::<pond::Sign>() == pond::Sign::from(verb));
    assert_eq!((Node::from(verb.num()).type_name(), verb.node()), ("sg", structure.root()));
    assert_eq!(verb.sem().node().view::<pond::List>()?.iter().count(), 2);
    let wrong = structure.view::<pond::Np>().unwrap_err();
    assert!(matches!(wrong, ViewError::WrongType { expected: "np", found: "vp", .. }));
    assert_ne!(ViewError::NoRoot.to_string(), ViewError::OtherGrammar.to_string());
    Ok(())
}
