//! The table of commands, and `help`.

mod debugging;
mod edges;
mod flags;
mod generation;
mod internal;
mod invocation;
mod layout;
mod lexicon;
mod listing;
mod parsing;
mod queries;
mod reload;
mod settings;
mod signature;
mod structure_rules;
mod testing;

pub(crate) use lexicon::read_entries;

use super::answers::{Response, Successes};
use super::console::Console;
use super::watch::Debugger;
use super::{Interruption, Shell};
use ale_api::Structure;
use ale_syntax::SourceTerm;
use invocation::Invocation;

/// One form of a command.
pub(super) struct ShellCommand {
    pub(super) name: &'static str,
    parameters: &'static [&'static str],
    /// Empty for a form that `help` lists only when asked about it.
    summary: &'static str,
    run: fn(&Shell, &Invocation) -> Response,
}

macro_rules! commands {
    ($($name:ident($($parameter:ident),*) $summary:literal => $run:expr,)*) => {
        &[$(ShellCommand {
            name: stringify!($name),
            parameters: &[$(stringify!($parameter)),*],
            summary: $summary,
            run: $run,
        },)*]
    };
}

pub(super) static COMMANDS: &[ShellCommand] = commands! {
    rec(Words) "parse a list of words, or a sentence in quotes" => |shell, call| parsing::rec(shell, call, None),
    rec(Words, Desc) "show only the parses that satisfy a description" => |shell, call| parsing::rec(shell, call, None),
    rec(Words, FS, Residue) "bind each parse, and its suspended goals" => |shell, call| parsing::rec(shell, call, None),
    rec(Words, Ref, SVs, Iqs) "bind each parse to variables; in TRALE, rec(Words,FS,Desc,Residue)"
        => |shell, call| parsing::rec(shell, call, None),
    rec(Words, Ref, SVs, Iqs, Desc) "only those that satisfy Desc; in TRALE, rec(Words,FS,Desc,Residue,Index)"
        => |shell, call| parsing::rec(shell, call, None),
    rec_list(Sentences, Desc) "parse each sentence of a list" => parsing::rec_list,
    rec_list(Sentences, Desc, Parses) "collect the parses of each sentence" => parsing::collect_parses,
    rec_best(Sentences, Desc) "parse the first sentence that has a parse" => parsing::rec_list,
    edge(Index) "show an edge of the latest chart" => edges::numbered,
    edge(From, To) "show the edges between two positions" => edges::between,
    explain() "say why the latest sentence did not parse" => parsing::explain,
    explain(Words) "parse, and show the nearest misses" => parsing::explain,
    explain(Rule, Edges) "say what a rule makes of a list of edges" => parsing::explain_rule,
    write_html(File) "write a web page of the latest parse" => parsing::write_html,
    gen(Desc) "generate from a description" => |shell, call| generation::generate(shell, call, None),
    gen(FS, Words) "bind each sentence for a structure" => |shell, call| generation::generate(shell, call, None),
    gen(Ref, SVs, Iqs) "generate from a parse" => |shell, call| generation::generate(shell, call, None),
    gen(Ref, SVs, Iqs, Words) "bind each sentence for a parse" => |shell, call| generation::generate(shell, call, None),
    query(Goal) "solve a goal with the definite clauses" => |shell, call| queries::query(shell, call, None),
    mgsat(Desc) "show the most general satisfiers" => queries::mgsat,
    iso_desc(Desc, Desc) "test whether two descriptions give one structure" => queries::iso_desc,
    test(Items) "run the grammar's test items: all, a number, or a list" => testing::test,
    testt(Items) "likewise, without showing the parses" => testing::test,
    query_proceed() "ask ANOTHER?, and fail if another is wanted" => |shell, _| offer(shell, "\n"),

    type(Type) "test or list types" => signature::types,
    sub_type(General, Specific) "test or list subsumptions" => signature::sub_type,
    unify_type(Type, Type, Join) "test or list unifications of types" => signature::unify_type,
    feature(Feature) "test or list features" => signature::introduce,
    introduce(Feature, Type) "test or list where features are introduced" => signature::introduce,
    approp(Feature, Type, Value) "test or list value restrictions" => signature::approp,
    show_type(Type) "show all about a type" => signature::show_type,
    show_cons(Type) "show a type's constraint" => signature::show_cons,
    show_clause(Name) "show the clauses of Name or Name/Arity" => listing::show_clause,
    lex(Word) "show a word's entries" => lexicon::lex,
    rule(Name) "show a rule" => listing::show_rule,
    lex_rule(Name) "show a lexical rule" => listing::show_lex_rule,
    macro(Call) "show what a macro abbreviates" => listing::show_macro,
    empty() "show the empty categories" => edges::empties,
    export_words(Stream, Delimiter) "write every word to user_output or user_error" => lexicon::export_words,

    no_write_type(Type) "hide a type's name" => settings::hide_type,
    write_type(Type) "show it again" => settings::hide_type,
    write_types() "show all types" => settings::hide_type,
    no_write_feat(Feature) "hide a feature and its value" => settings::hide_feature,
    write_feat(Feature) "show it again" => settings::hide_feature,
    write_feats() "show all features" => settings::hide_feature,
    mrs() "show the MRS of each parse" => flags::meanings,
    nomrs() "stop that" => flags::meanings,
    display_mrs() "" => flags::meanings,
    nodisplay_mrs() "" => flags::meanings,
    scope_mrs() "show its scoped readings" => flags::meanings,
    noscope_mrs() "stop that" => flags::meanings,
    subtest() "keep only the most general edges" => settings::switch,
    nosubtest() "keep every edge" => settings::switch,
    interp() "ask before adding each edge" => settings::switch,
    nointerp() "stop asking" => settings::switch,
    parse() "compile for parsing from the next compile_gram on" => settings::switch,
    generate() "or for generation" => settings::switch,
    parse_and_gen() "or for both" => settings::switch,
    lex_compile() "" => |_, _| Ok(Successes::yes()),
    lex_consult() "" => |_, _| Ok(Successes::yes()),
    emacs() "" => |_, _| Ok(Successes::yes()),
    noemacs() "" => |_, _| Ok(Successes::yes()),
    adderrs() "" => |_, _| Ok(Successes::yes()),
    noadderrs() "" => |_, _| Ok(Successes::yes()),
    ale_flag(Flag, Old, New) "read and set one of TRALE's flags" => flags::ale_flag,
    ale_flag(Flag, Value) "" => flags::ale_flag,
    lex_rule_depth(N) "bound lexical rules in update_lex and compile_gram" => settings::lex_rule_depth,
    chain_length(N) "bound the generator's chains" => settings::chain_length,

    update_lex(File) "add the entries in a file" => lexicon::update_lex,
    retract_lex(Words) "ask which entries of a word or list to remove" => lexicon::retract_lex,
    retractall_lex(Words) "remove them all" => lexicon::retract_lex,
    compile_gram() "reload the grammar's files (under aleg)" => reload::compile_gram,
    compile_gram(Files) "load another file or list of files" => reload::compile_gram,
    consult(Files) "add files to the grammar, and reload" => reload::compile_gram,
    c() "load theory.pl, or else reload" => reload::compile_theory,

    drec(Words) "parse in the debugger" => |shell, call| parsing::rec(shell, call, Some(Debugger::new(shell))),
    dquery(Goal) "solve a goal in the debugger"
        => |shell, call| queries::query(shell, call, Some(Debugger::new(shell))),
    dgen(Desc) "generate in the debugger"
        => |shell, call| generation::generate(shell, call, Some(Debugger::new(shell))),
    dcompile_gram() "reload, and debug the closure of the empty categories" => debugging::dcompile_gram,
    dcompile_gram(Files) "" => debugging::dcompile_gram,
    dleash(SignedKind) "stop (+) or not (-) at a kind of step, as in dleash(-desc)" => debugging::filter_steps,
    dskip(SignedKind) "skip (+) or enter (-) a kind of step" => debugging::filter_steps,
    dbreak(Line) "set a breakpoint in the grammar's first file" => debugging::dbreak,
    dbreak(File, Line) "set a breakpoint" => debugging::dbreak,
    dclear_bps() "clear all breakpoints" => debugging::dclear_bps,

    help() "list the commands" => help,
    help(Command) "show the forms of one" => help,
    abort() "" => |_, _| Err(Interruption::Abort),
    halt() "leave" => |_, _| Err(Interruption::Halt),
};

/// The stages that ALE can compile one by one. Each reloads the whole grammar, with any file that it names.
const STAGES: &str = "sig sub_type unify_type approp extensional fun cons logic mgsat add_to_type featval u subsume dcs \
                      grammar lex_rules lex rules generate";

/// Prolog's other names for `consult/1`.
const CONSULTING: &str = "reconsult compile ensure_loaded";
/// TRALE's switches for its windows and the language of its messages. Like `emacs`, they do nothing.
const DESKTOP_SWITCHES: &str = "chart_display nochart_display chart_debug nochart_debug tcl_warnings notcl_warnings \
                                english german";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

pub(super) fn find(name: &str, arity: usize) -> Option<&'static ShellCommand> {
    let name = match name.strip_prefix("compile_") {
        Some(stage) if is_among(STAGES, stage) => "compile_gram",
        _ if is_among(CONSULTING, name) => "consult",
        _ if is_among(DESKTOP_SWITCHES, name) => "emacs",
        _ => name,
    };
    COMMANDS.iter().find(|command| command.name == name && command.parameters.len() == arity)
}

/// Whether a command loads the grammar again.
pub(super) fn reloads(name: &str, arity: usize) -> bool {
    find(name, arity).is_some_and(|command| matches!(command.name, "compile_gram" | "dcompile_gram" | "c" | "consult"))
}

/// Whether a command is meant even if the grammar has a predicate of its name. TRALE's have names that grammars use too.
pub(super) fn takes_precedence(name: &str, arity: usize) -> bool {
    let is_common =
        matches!((name, arity), ("c" | "test" | "testt" | "write_html" | "consult", _) | ("rec", 3) | ("gen", 2))
            || name.ends_with("mrs")
            || [CONSULTING, DESKTOP_SWITCHES].iter().any(|names| is_among(names, name));
    !is_common && find(name, arity).is_some()
}

/// Starts the command that `goal` calls, whose first argument may be a `structure`.
pub(super) fn run(shell: &Shell, goal: &SourceTerm, structure: Option<Structure>) -> Response {
    let (name, args) = goal.functor().unwrap_or_default();
    let command = find(name, args.len()).ok_or_else(|| misuse(name))?;
    (command.run)(shell, &Invocation { name, args, structure })
}

/// The error for a command whose arguments have the wrong form or number.
pub(super) fn misuse(name: &str) -> Interruption {
    let forms: Vec<_> = COMMANDS.iter().filter(|command| command.name == name).map(ShellCommand::usage).collect();
    Interruption::Mistake(format!("expected `{}`", forms.join("` or `")))
}

/// Asks `ANOTHER?` after something has been shown. The command succeeds if the user has seen enough.
fn offer(shell: &Shell, gap: &str) -> Response {
    shell.console.say(gap);
    let shows_all = matches!(shell.flag("another").as_deref(), Some("autoconfirm" | "inf" | "0"));
    let reply = if shows_all { Console::assume } else { Console::wants_more };
    Ok(Successes::yes_if(!reply(&shell.console, "ANOTHER?  ", "y.")?))
}

impl ShellCommand {
    fn usage(&self) -> String {
        if self.parameters.is_empty() {
            self.name.into()
        } else {
            format!("{}({})", self.name, self.parameters.join(","))
        }
    }
}

fn help(shell: &Shell, call: &Invocation) -> Response {
    let topic = call.args.first().map(|_| call.constant(0)).transpose()?;
    let is_listed =
        |command: &&ShellCommand| topic.as_ref().map_or(!command.summary.is_empty(), |name| **name == *command.name);
    let line =
        |command: &ShellCommand| format!("  {:33} {}", command.usage(), command.summary).trim_end().to_owned() + "\n";
    let lines: String = COMMANDS.iter().filter(is_listed).map(line).collect();
    match topic {
        Some(name) if lines.is_empty() => {
            return Err(Interruption::unknown("command", &name, COMMANDS.iter().map(|command| command.name)));
        }
        Some(_) => shell.console.say(&format!("\n{lines}")),
        None => shell.console.say(&format!("\n{lines}\nAnything else is run as a Prolog goal. Tab completes names.\n")),
    }
    Ok(Successes::yes())
}
