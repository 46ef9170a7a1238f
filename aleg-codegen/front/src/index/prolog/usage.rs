//! What a term is taken for, by where it stands.

/// A macro's parameter that is used in several ways counts as the greatest of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Usage {
    /// An argument of a macro that is not known to use it.
    #[default]
    Unknown,
    /// What names nothing of the grammar, such as a file.
    Inert,
    /// What is inside `a_`.
    Quoted,
    /// An argument of a Prolog goal.
    Data,
    Description,
    Feature,
    /// A list of features.
    Path,
    /// What follows `@`.
    MacroCall,
    /// A goal of a definite clause.
    Goal,
    /// A Prolog goal that lacks this many arguments.
    Hook(usize),
    /// A Prolog clause, as `assert/1` takes it.
    Clause,
    /// `name/arity`, or several of them.
    Indicators,
    /// A word, a list of words, or a sentence in double quotes.
    Words,
}

use Usage::{Clause, Data, Description, Feature, Goal, Hook, Indicators, Inert, MacroCall, Path, Words};

/// The arguments of a fact that is there for aleg or TRALE to read, and is no part of the grammar's Prolog.
pub(super) fn of_fact(name: &str, arity: usize) -> Option<&'static [Usage]> {
    Some(match (name, arity) {
        ("root_symbol" | "decl_symbol" | "que_symbol" | "imp_symbol", 1) => &[Description],
        ("scopable_description" | "quantifiers", 1) => &[Description],
        ("hidden_feat" | "<<<" | ">>>" | "outscoped_feat" | "sc_arg_feat", 1) => &[Feature],
        ("ind_path" | "gtop_path" | "ltop_path" | "cont_path" | "liszt_path" | "hcons_path", 1) => &[Path],
        ("<<<", 2) => &[Feature, Feature],
        ("node_label", 2) => &[Inert, Description],
        ("quick_check_path", 1) => &[Path],
        ("signature", 1) => &[Inert],
        ("test_sent", 1 | 2) => &[Words, Inert],
        _ => return None,
    })
}

/// The arguments of the test items `t/3` and `t/5`.
pub(super) fn of_test_item(arity: usize) -> &'static [Usage] {
    if arity == 5 { &[Inert, Words, Description, Inert, Inert] } else { &[Inert, Words, Inert] }
}

/// The leading arguments of a built-in goal or a command. Any others are data.
pub(super) fn of_goal(name: &str, arity: usize) -> Vec<Usage> {
    let goal = Hook(0);
    match (name, arity) {
        ("," | ";" | "->" | "*->" | "forall", 2) | ("if", 3) => vec![goal; arity],
        ("\\+" | "not" | "once" | "ignore" | "initialization" | "{}", 1) | ("call_residue", 2) => vec![goal],
        ("findall" | "bagof" | "setof" | "aggregate_all", 3) | ("findall", 4) | ("^" | ":", 2) => vec![Data, goal],
        ("catch", 3) => vec![goal, Data, goal],
        ("on_exception", 3) => vec![Data, goal, goal],
        ("call" | "maplist", 1..) => vec![Hook(arity - 1)],
        ("foldl", 4..) => vec![Hook(arity - 1)],
        ("include" | "exclude", 3) | ("partition", 4) => vec![Hook(1)],
        ("phrase", 2 | 3) => vec![Hook(2)],
        ("predsort", 3) => vec![Hook(3)],
        ("assert" | "asserta" | "assertz" | "retract" | "retractall", 1) | ("clause", 2) => vec![Clause],
        ("dynamic" | "discontiguous" | "multifile" | "public" | "volatile" | "abolish" | "current_predicate", _) => {
            vec![Indicators; arity]
        }
        ("module" | "use_module", 2) => vec![Inert, Indicators],
        ("consult" | "compile" | "include" | "ensure_loaded" | "use_module" | "ale_flag", _) => vec![Inert; arity],
        ("no_write_feat" | "write_feat", 1) => vec![Feature],
        ("no_write_type" | "write_type" | "show_type" | "mgsat" | "gen", 1) => vec![Description],
        ("type", 1) | ("sub_type", 2) | ("unify_type", 3) => {
            vec![Description; arity]
        }
        ("feature", 1) | ("introduce", 2) | ("approp", 3) => vec![Feature, Description, Description],
        ("get_type", 2) => vec![Data, Description],
        ("get_feat", 3) => vec![Feature],
        ("add_to", 2) => vec![Description],
        ("macro", 1) => vec![MacroCall],
        ("query", 1) => vec![Goal],
        ("lex" | "rec", 1) => vec![Words],
        ("rec", 2) => vec![Words, Description],
        _ => Vec::new(),
    }
}
