//! A grammar whose rule and predicate keep very many variables alive.

/// How many values they pass on.
pub const WIDTH: usize = 30;

/// A sign whose features hold the variables `prefix`0, 1, ..., shifted round by `shift`.
fn sign(prefix: &str, shift: usize) -> String {
    (0..WIDTH).map(|n| format!("f{n}:left:{prefix}{}", (n + shift) % WIDTH)).collect::<Vec<_>>().join(", ")
}

/// Its text. Each path wakes a constraint, and the one on `odd` has a choice, which keeps the rule from being prepared.
pub fn grammar() -> String {
    let features = (0..WIDTH).map(|n| format!("f{n}:value")).collect::<Vec<_>>().join(", ");
    format!(
        "bot sub [sign, value, flag].  sign intro [{features}].  flag sub [on, off].
         value sub [mark].  mark sub [odd] intro [left:flag, right:flag].
         mark cons (left:X, right:X).  odd cons (right:on ; right:off).
         first ---> f0:left:on, f7:left:off.  second ---> f1:left:on, f20:odd.  wrong ---> f29:left:off.
         turn(({}), ({})) if true.
         r rule ({}) ===> cat> ({}), cat> ({}).",
        sign("V", 0),
        sign("V", 3),
        sign("V", 2),
        sign("V", 0),
        sign("V", 1),
    )
}
