use super::Mrs;
use super::compare::unmatched;

const CHASE: &str = r#"[ LTOP: h0 INDEX: e2 [ e TENSE: past ] RELS: < [ "_chase_v_rel" LBL: h1 ARG0: e2 ARG1: x3 ARG2: x4 ] [ named_rel LBL: h5 ARG0: x3 CARG: "a \"b\"" ] > HCONS: < h0 qeq h1 > ICONS: < e2 focus x4 > ]"#;

fn read(text: &str) -> Mrs {
    text.parse().unwrap()
}

#[test]
fn what_is_read_is_written_back() {
    assert_eq!(read(CHASE).to_string(), CHASE);
    assert_eq!(read(CHASE).relations[1].argument("CARG"), Some("a \"b\""));
    for length in 0..CHASE.len() {
        assert!(CHASE[..length].parse::<Mrs>().is_err(), "{length}");
    }
}

#[test]
fn names_order_and_the_spelling_of_predicates_do_not_matter() {
    let other = r#"[ <0:9> "text" TOP: h7 INDEX: e1 RELS: < [ named<0:3> LBL: h2 CARG: "a \"b\"" ARG0: x9 ]
        [ _Chase_v LBL: h3 ARG0: e1 [ e TENSE: PAST ] ARG2: x8 ARG1: x9 ] > HCONS: < h7 QEQ h3 > ICONS: < e1 focus x8 > ]"#;
    assert!(read(CHASE).is_isomorphic(&read(other)));
    for (from, to) in [
        ("past", "pres"),
        ("focus x4", "focus x3"),
        ("h5", "h1"),
        ("x4", "i4"),
        ("a \\", "c \\"),
        ("LTOP: h0", "LTOP: h1"),
    ] {
        assert!(!read(CHASE).is_isomorphic(&read(&CHASE.replace(from, to))), "{to}");
    }
}

#[test]
fn meanings_that_look_alike_from_near_are_told_apart() {
    let rings = |next: [usize; 6]| {
        let links: String =
            next.iter().enumerate().map(|(own, next)| format!("[ p LBL: h9 A: x{own} B: x{next} ]")).collect();
        read(&format!("[ RELS: < {links} > ]"))
    };
    let (one_ring, two_rings) = (rings([1, 2, 3, 4, 5, 0]), rings([1, 2, 0, 4, 5, 3]));
    assert!(one_ring.is_isomorphic(&rings([2, 4, 1, 0, 5, 3])) && !one_ring.is_isomorphic(&two_rings));
    let wanted = [one_ring.clone(), two_rings.clone(), one_ring.clone()];
    let left = unmatched::<()>(&wanted, [one_ring.clone(), two_rings.clone(), two_rings].map(Ok).into_iter());
    assert_eq!(left, Ok(vec![&one_ring]));
}

#[test]
fn the_layout_on_several_lines_is_read_back() {
    let lines = format!("{:#}", read(CHASE));
    assert_eq!((lines.lines().count(), read(&lines)), (6, read(CHASE)));
}

#[test]
fn utool_gets_a_term_with_quoted_names() {
    let mrs = read(r#"[ TOP: h0 INDEX: e2 RELS: < [ named LBL: h1 ARG0: x3 CARG: "O'Hara" ] > HCONS: < h0 qeq h1 > ]"#);
    let term =
        r"psoa(h0, e2, [rel('named', h1, [attrval('ARG0',x3), attrval('CARG','O\'Hara')])], hcons([qeq(h0,h1)]))";
    assert_eq!(mrs.to_utool(), term);
}
