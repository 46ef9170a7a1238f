use super::*;
use ale_core::store::TypeId;
use ale_syntax::{Code, Dialect, Operators, Reader};

struct BuiltSignature {
    signature: Option<super::CheckedSignature>,
    codes: Vec<Code>,
    report: String,
}

/// Builds the signature of one text, and reports down to `least`.
fn check_in(dialect: Option<Dialect>, text: &str, least: Severity) -> BuiltSignature {
    let mut diagnostics = Vec::new();
    let sources = [Source::new("types.pl", text)];
    let signature = if is_signature_file(text) {
        build(&[], Some((0, &sources[0])), &HashMap::new(), &mut diagnostics)
    } else {
        let operators = Operators::new(dialect.unwrap_or(Dialect::Ale));
        let mut reader = Reader::new(text, 0, 50);
        let clauses: Vec<SourceTerm> =
            std::iter::from_fn(|| reader.next_clause(&operators)).map(Result::unwrap).collect();
        build(&clauses, None, &HashMap::new(), &mut diagnostics)
    };
    diagnostics.retain(|one| one.code.severity() <= least);
    let report = diagnostics.iter().map(|one| crate::report::render(one, &sources, false) + "\n\n").collect();
    BuiltSignature { signature, codes: diagnostics.iter().map(|one| one.code).collect(), report }
}

fn check(text: &str) -> BuiltSignature {
    check_in(None, text, Severity::Warning)
}

/// Each type in order, with its features, their values and their slots.
fn table(checked: BuiltSignature) -> String {
    let hierarchy = checked.signature.unwrap_or_else(|| panic!("{}", checked.report)).hierarchy;
    let rows = hierarchy.types[2..].iter().map(|ty| {
        let features = ty.features.iter().map(|&(feature, value)| (&hierarchy[feature], &hierarchy[value].name));
        let features = features.map(|(feature, value)| format!(" {}:{value}@{}", feature.name, feature.slot));
        format!("{}{}", ty.name, features.collect::<String>())
    });
    rows.collect::<Vec<_>>().join(", ")
}

#[test]
fn all_notations_give_the_same_tables() {
    let clauses =
        "p sub [r, r] intro [f:n, w:(a_ _)]. q sub [r]. q intro [g:bot]. r intro [f:1]. n sub [1]. bot sub [p, q].";
    let file =
        "type_hierarchy\nbot\n  p f:n  % note\n      w:(a_ _)\n     &r\n\n  q g: bot\n   r f:1\n  n\n\t1\n.\nignored";
    let expected = "p f:n@0 w:a_@1, q g:bot@2, r f:1@0 g:bot@2 w:a_@1, n, 1";
    assert_eq!(table(check_in(Some(Dialect::Ale), clauses, Severity::Error)), expected);
    assert_eq!(table(check_in(Some(Dialect::Trale), clauses, Severity::Error)), expected);
    assert_eq!(table(check(file)), expected);
}

#[test]
fn atoms_and_extensional_types() {
    let super::CheckedSignature { hierarchy, term_restrictions } =
        check("s sub [t] intro [f:(a_ w(_))]. ext([t, u]).").signature.unwrap();
    let extensional: Vec<&str> = hierarchy.types.iter().filter(|ty| ty.extensional).map(|ty| &*ty.name).collect();
    assert_eq!(extensional, ["a_", "t", "u"]);
    let [restriction] = &term_restrictions[..] else { panic!("one restriction is declared") };
    assert_eq!((&*hierarchy[restriction.owner].name, &*hierarchy[restriction.feature].name), ("s", "f"));
    assert_eq!(hierarchy[TypeId::ATOM].width, 1);
    assert_eq!(check("s sub [t] intro [f:(a_ v(_))]. t intro [f:(a_ w(_))].").codes, [Code::IncompatibleRestrictions]);
}

#[test]
fn each_mistake_is_explained() {
    let cases = [
        ("ill_formed", "a sub b.\nc intro [f, g:h(i)].\nd sub [E, a_ x]."),
        ("repeats", "a sub [] intro [f:bot, f:bot].\na sub [].\na intro [g:bot]."),
        ("bot", "a sub [bot].\nbot intro [f:a]."),
        ("subtyping_cycle", "bot sub [a].\na sub [b].\nb sub [a].\nc sub [c]."),
        ("missing_join", "p sub [a].\nq sub [b].\na sub [c, d].\nb sub [c, d]."),
        ("two_introducers", "s sub [a, b].\nv sub [x, y].\na intro [f:x].\nb intro [f:y]."),
        ("incompatible", "a sub [b] intro [f:x].\nb sub [c] intro [f:y]."),
        ("appropriateness_cycle", "a sub [c] intro [f:b].\nb intro [g:c]."),
        ("extensional", "a sub [b].\next([a]).\next([b])."),
        (
            "warnings",
            "v sub [x].\np sub [a, b] intro [f:v].\na sub [c] intro [g:x].\nb sub [c] intro [h:(a_ one)].\nc intro [f:x, g:v].",
        ),
        ("file", "type_hierarchy\nbot\n  a b\n  c f:\n  d g:(a_ _\n."),
    ];
    for (name, text) in cases {
        insta::assert_snapshot!(name, check(text).report, text);
    }
    let notes = ["a sub [b].", ""].map(|text| check_in(None, text, Severity::Note).report);
    insta::assert_snapshot!("notes", notes.concat());
    let wide: Vec<String> = (0..1024).map(|index| format!("f{index}:bot")).collect();
    insta::assert_snapshot!("too_large", check(&format!("a intro\n[{}].", wide.join(","))).report);
}

#[test]
fn the_suggested_declarations_mend_the_signature() {
    assert_eq!(check("a sub [c, d, a_and_b]. b sub [c, d, a_and_b]. a_and_b sub [c, d].").codes, []);
    assert_eq!(
        check("s sub [a, b, has_f]. v sub [x, y]. a intro [f:x]. b intro [f:y]. has_f sub [a, b] intro [f:v].").codes,
        []
    );
}

#[test]
fn depth_costs_no_stack() {
    let chain: String = (0..20_000).map(|index| format!("t{index} sub [t{}].\n", index + 1)).collect();
    let hierarchy =
        check_in(Some(Dialect::Ale), &chain, Severity::Error).signature.map(|checked| checked.hierarchy).unwrap();
    assert_eq!(hierarchy[TypeId(2)].descendants, [(2, 20_002)]);
}

#[test]
fn a_ladder_of_merges_has_joins_unless_two_rungs_cross() {
    let rung = |index: usize| format!("t{index} sub [t{next}]. side{index} sub [t{next}].\n", next = index + 1);
    let ladder: String = (0..500).map(rung).collect();
    assert!(
        check_in(Some(Dialect::Ale), &ladder, Severity::Error).signature.map(|checked| checked.hierarchy).is_some()
    );
    let crossed = ladder + "left sub [t7, other]. right sub [t9, other].";
    assert_eq!(check_in(Some(Dialect::Ale), &crossed, Severity::Error).codes, [Code::MissingJoin]);
}

#[test]
fn random_orders_agree_with_the_definitions() {
    const TYPES: usize = 9;
    let mut state = 7_u64;
    let mut one_in = |bound: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33).is_multiple_of(bound)
    };
    let mut accepted = 0;
    for _ in 0..400 {
        let (mut below, mut text) = ([0_u32; TYPES], String::new());
        for ty in (0..TYPES).rev() {
            let children: Vec<usize> = (ty + 1..TYPES).filter(|_| one_in(3)).collect();
            below[ty] = children.iter().fold(1 << ty, |set, &child| set | below[child]);
            text += &format!("{ty} sub {children:?} intro [f{ty}:bot].\n");
        }
        let pairs = || (0..TYPES).flat_map(|a| (0..TYPES).map(move |b| (a, b)));
        let join = |a: usize, b: usize| below.iter().position(|&set| set == below[a] & below[b]);
        let is_complete = pairs().all(|(a, b)| below[a] & below[b] == 0 || join(a, b).is_some());
        let hierarchy = check(&text).signature.map(|checked| checked.hierarchy);
        assert_eq!(hierarchy.is_some(), is_complete, "{text}");
        let Some(hierarchy) = hierarchy else { continue };
        accepted += 1;
        let id = |ty: usize| hierarchy.type_ids().find(|&id| *hierarchy[id].name == ty.to_string()).unwrap();
        for (a, b) in pairs() {
            assert_eq!(hierarchy.join(id(a), id(b)), join(a, b).map(id), "{text}");
        }
        for ty in 0..TYPES {
            let slots = hierarchy[id(ty)].features.iter().fold(0_u32, |set, entry| set | 1 << hierarchy[entry.0].slot);
            assert_eq!(slots.count_ones() as usize, below.iter().filter(|&&set| set >> ty & 1 == 1).count(), "{text}");
            assert_eq!(hierarchy[id(ty)].width, slots.ilog2() + 1, "{text}");
        }
    }
    assert!((50..350).contains(&accepted), "both outcomes are exercised: {accepted}");
}
