//! The Rust that is generated for a small grammar.

use aleg_codegen::Builder;

const GRAMMAR: &str = "\
bot sub [list, sign, num].
list sub [e_list, ne_list].
  ne_list intro [hd:bot, tl:list].
num sub [sg, pl].
sign sub [s, np, vp] intro [num:num, words:list].

owls ---> np, num:pl, words:[(a_ owls)].
hoot ---> vp, num:pl, words:[(a_ hoot)].

sentence rule (s, num:Num, words:Words) ===>
  cat> (np, num:Num, words:Front),
  cat> (vp, num:Num, words:Back),
  goal> append(Front, Back, Words).

append([], Ys, Ys) if true.
append([X|Xs], Ys, [X|Zs]) if append(Xs, Ys, Zs).
";

fn generated() -> String {
    Builder::new().source("owls.pl", GRAMMAR).views(false).emit().unwrap()
}

#[test]
fn the_code_of_a_small_grammar() {
    let rust = generated();
    let rust = rust.replace(&ale_runtime::__private::FORMAT.to_string(), "HASH");
    let is_kept = |line: &&str| !line.starts_with("static DATA");
    insta::assert_snapshot!(rust.lines().take_while(is_kept).collect::<Vec<_>>().join("\n"));
}

#[test]
fn the_same_grammar_gives_the_same_bytes() {
    assert!(generated() == generated());
}
