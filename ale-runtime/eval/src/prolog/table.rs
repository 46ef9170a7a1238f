//! The table of built-ins.

use super::observer::observe;
use super::order::{SortKey, order, same, sort};
use super::output::{self, Quoting};
use super::text::{self, Reading, Spelling, spell};
use super::{
    Builtin, arithmetic, bags, clauses, control, coroutines, descriptions, format, reading, signature, terms,
    write_term,
};
use ale_core::store::{Cells, Value};
use std::cmp::Ordering;

macro_rules! builtins {
    ($($name:literal / $($arity:literal)|+ => $run:expr,)*) => {
        &[$($(Builtin { name: $name, arity: $arity, run: $run },)+)*]
    };
}

macro_rules! type_test {
    ($pattern:pat) => {
        |machine, args| matches!(machine.value(args[0]), $pattern).then_some(())
    };
}

/// Every built-in, by index.
pub static BUILTINS: &[Builtin] = builtins! {
    "true"/0 => |_, _| Some(()),
    "otherwise"/0 => |_, _| Some(()),
    "fail"/0 => |_, _| None,
    "false"/0 => |_, _| None,
    "throw"/1 => control::throw,
    "extensionalise"/1|2 => |_, _| Some(()),

    "="/2 => |machine, args| machine.unify(args[0], args[1]),
    "=="/2 => |machine, args| same(machine, args[0], args[1]).then_some(()),
    "\\=="/2 => |machine, args| (!same(machine, args[0], args[1])).then_some(()),
    "@<"/2 => |machine, args| order(machine, args[0], args[1]).is_lt().then_some(()),
    "@=<"/2 => |machine, args| order(machine, args[0], args[1]).is_le().then_some(()),
    "@>"/2 => |machine, args| order(machine, args[0], args[1]).is_gt().then_some(()),
    "@>="/2 => |machine, args| order(machine, args[0], args[1]).is_ge().then_some(()),
    "compare"/3 => super::order::compare,
    "sort"/2 => |machine, args| sort(machine, args, SortKey::Whole, "@<"),
    "msort"/2 => |machine, args| sort(machine, args, SortKey::Whole, "@=<"),
    "keysort"/2 => |machine, args| sort(machine, args, SortKey::OfPair, "@=<"),
    "sort"/4 => super::order::sort_on,

    "var"/1 => |machine, args| machine.is_unbound(args[0]).then_some(()),
    "nonvar"/1 => |machine, args| (!machine.is_unbound(args[0])).then_some(()),
    "atom"/1 => type_test!(Value::Atom(_)),
    "integer"/1 => type_test!(Value::Int(_)),
    "float"/1 => type_test!(Value::Float(_)),
    "number"/1 => type_test!(Value::Int(_) | Value::Float(_)),
    "atomic"/1 => type_test!(Value::Atom(_) | Value::Int(_) | Value::Float(_)),
    "compound"/1 => type_test!(Value::Compound(..) | Value::Pair(_)),
    "callable"/1 => type_test!(Value::Atom(_) | Value::Compound(..) | Value::Pair(_)),
    "is_list"/1 => terms::is_list,
    "ground"/1 => |machine, args| terms::variables(machine, args[0], 1).is_empty().then_some(()),
    "acyclic_term"/1 => |machine, args| terms::is_acyclic(machine, args[0]).then_some(()),

    "is"/2 => |machine, args| arithmetic::evaluate(machine, args[1])?.give(machine, args[0]),
    "=:="/2 => |machine, args| arithmetic::test(machine, args, Ordering::is_eq),
    "=\\="/2 => |machine, args| arithmetic::test(machine, args, Ordering::is_ne),
    "<"/2 => |machine, args| arithmetic::test(machine, args, Ordering::is_lt),
    "=<"/2 => |machine, args| arithmetic::test(machine, args, Ordering::is_le),
    ">"/2 => |machine, args| arithmetic::test(machine, args, Ordering::is_gt),
    ">="/2 => |machine, args| arithmetic::test(machine, args, Ordering::is_ge),
    "succ"/2 => arithmetic::succ,
    "plus"/3 => arithmetic::plus,

    "functor"/3 => terms::functor,
    "=.."/2 => terms::univ,
    "copy_term"/2 => terms::copy_term,
    "term_variables"/2 => terms::term_variables,

    "atom_codes"/2 => |machine, args| spell(machine, args, Reading::Atom, Spelling::Codes),
    "atom_chars"/2 => |machine, args| spell(machine, args, Reading::Atom, Spelling::Chars),
    "number_codes"/2 => |machine, args| spell(machine, args, Reading::Number, Spelling::Codes),
    "number_chars"/2 => |machine, args| spell(machine, args, Reading::Number, Spelling::Chars),
    "name"/2 => |machine, args| spell(machine, args, Reading::NumberOrAtom, Spelling::Codes),
    "char_code"/2 => text::char_code,
    "atom_length"/2 => text::atom_length,
    "atom_number"/2 => text::atom_number,
    "atomic_list_concat"/2 => |machine, args| text::concatenate(machine, args[0], args[1]),
    "atomic_list_concat"/3 => text::join_or_split,
    "atom_to_term"/3 => reading::atom_to_term,
    "upcase_atom"/2 => |machine, args| text::convert(machine, args, str::to_uppercase),
    "downcase_atom"/2 => |machine, args| text::convert(machine, args, str::to_lowercase),

    "assert"/1 => |machine, args| clauses::assert(machine, args[0], true),
    "assertz"/1 => |machine, args| clauses::assert(machine, args[0], true),
    "asserta"/1 => |machine, args| clauses::assert(machine, args[0], false),

    "write"/1|2 => |machine, args| output::write(machine, args, Quoting::Plain, ""),
    "writeln"/1|2 => |machine, args| output::write(machine, args, Quoting::Plain, "\n"),
    "print"/1|2 => |machine, args| output::write(machine, args, Quoting::Quoted, ""),
    "writeq"/1|2 => |machine, args| output::write(machine, args, Quoting::Quoted, ""),
    "write_canonical"/1|2 => |machine, args| output::write(machine, args, Quoting::Canonical, ""),
    "write_term"/2|3 => write_term::write_term,
    "nl"/0 => |machine, _| output::emit(machine, "\n"),
    "nl"/1 => |machine, args| output::stream(machine, args[0]).and_then(|()| output::emit(machine, "\n")),
    "ttynl"/0 => |machine, _| output::emit(machine, "\n"),
    "tab"/1|2 => output::tab,
    "put_char"/1|2 => output::put,
    "put_code"/1|2 => output::put,
    "format"/1|2 => format::format,
    "format"/3 => format::format_to,
    "ttyflush"/0 => |_, _| Some(()),
    "flush_output"/0 => |_, _| Some(()),
    "flush_output"/1 => |machine, args| output::stream(machine, args[0]),

    "get_type"/2 => signature::get_type,
    "get_feat"/3 => signature::get_feat,

    // For the compiler and the library: no other goal can call a name that starts with `$`.
    "$undefined"/2 => control::undefined,
    "$word_chars"/2 => text::word_chars,
    "$dynamic"/2 => clauses::declare,
    "$body"/2 => control::body,
    "$plain_goal"/1 => control::plain_goal,
    "$begin_goal"/3 => control::begin_goal,
    "$extend"/3 => control::extend,
    "$level"/1 => control::level,
    "$cut"/1 => control::cut,
    "$exit_catch"/2 => control::exit_catch,
    "$latch"/1 => control::latch,
    "$trip"/1 => control::trip,
    "$open_bag"/1 => bags::open,
    "$add_to_bag"/2 => bags::add,
    "$close_bag"/3 => bags::close,
    "$record"/4 => clauses::record,
    "$writable"/1 => clauses::writable,
    "$head_and_body"/3 => clauses::split,
    "$first_clause"/4 => clauses::first,
    "$next_clause"/4 => clauses::next,
    "$match_clause"/3 => clauses::unify,
    "$erase"/2 => clauses::erase,
    "$predicates"/2 => clauses::predicates,
    "$integer"/1 => |machine, args| machine.need_integer(args[0]).map(drop),
    "$arg"/3 => terms::arg,
    "$length"/4 => terms::length,
    "$sub_atom"/4 => text::sub_atom,
    "$partial_list"/1 => terms::partial_list,
    "$begin_capture"/0 => output::begin_capture,
    "$end_capture"/1 => output::end_capture,
    "$types"/2 => signature::types,
    "$join"/3 => signature::join,
    "$features"/2 => signature::features,
    "$restriction"/3 => signature::restriction,
    "$observe"/1 => observe,
    "$suspend"/2 => coroutines::suspend,
    "$undecided"/3 => coroutines::undecided,
    "$residue"/2 => coroutines::residue,
    "$add_type"/2 => descriptions::add_type,
    "$inequate"/2 => |machine, args| machine.inequate(args[0], args[1]),
    "$macros"/2 => descriptions::macros,
    "$functions"/2 => descriptions::functions,
};
