//! The table of commands, and `help`.

use super::solve::{Call, unknown};
use super::{Flow, Shell, Stop};

/// One form of a command.
pub(super) struct Command {
    pub(super) name: &'static str,
    parameters: &'static [&'static str],
    /// Empty for a form that `help` lists only when asked about it.
    summary: &'static str,
    pub(super) run: fn(&mut Shell, &Call) -> Flow,
}

macro_rules! commands {
    ($($name:ident($($parameter:ident),*) $summary:literal => $run:expr,)*) => {
        &[$(Command { name: stringify!($name), parameters: &[$(stringify!($parameter)),*], summary: $summary, run: $run },)*]
    };
}

pub(super) static COMMANDS: &[Command] = commands! {
    rec(Words) "parse a list of words, or a sentence in quotes" => Shell::rec,
    rec(Words, Desc) "show only the parses that satisfy a description" => Shell::rec,
    rec(Words, Ref, SVs, Iqs) "bind each parse to variables" => Shell::rec,
    rec(Words, Ref, SVs, Iqs, Desc) "bind each parse that satisfies a description" => Shell::rec,
    rec_list(Sentences, Desc) "parse each sentence of a list" => Shell::rec_list,
    rec_list(Sentences, Desc, Parses) "collect the parses of each sentence" => Shell::collect_parses,
    rec_best(Sentences, Desc) "parse the first sentence that has a parse" => Shell::rec_list,
    edge(Index) "show an edge of the latest chart" => Shell::edge_numbered,
    edge(From, To) "show the edges between two positions" => Shell::edges_between,
    explain() "say why the latest sentence did not parse" => Shell::explain,
    explain(Words) "parse, and show the nearest misses" => Shell::explain,
    explain(Rule, Edges) "say what a rule makes of a list of edges" => Shell::explain_rule,
    gen(Desc) "generate from a description" => Shell::generate,
    gen(Ref, SVs, Iqs) "generate from a parse" => Shell::generate,
    gen(Ref, SVs, Iqs, Words) "bind each sentence for a parse" => Shell::generate,
    query(Goal) "solve a goal with the definite clauses" => Shell::query,
    mgsat(Desc) "show the most general satisfiers" => Shell::mgsat,
    iso_desc(Desc, Desc) "test whether two descriptions give one structure" => Shell::iso_desc,

    type(Type) "test or list types" => Shell::types,
    sub_type(General, Specific) "test or list subsumptions" => Shell::sub_type,
    unify_type(Type, Type, Join) "test or list unifications of types" => Shell::unify_type,
    feature(Feature) "test or list features" => Shell::introduce,
    introduce(Feature, Type) "test or list where features are introduced" => Shell::introduce,
    approp(Feature, Type, Value) "test or list value restrictions" => Shell::approp,
    show_type(Type) "show all about a type" => Shell::show_type,
    show_cons(Type) "show a type's constraint" => Shell::show_cons,
    show_clause(Name) "show the clauses of Name or Name/Arity" => Shell::show_clause,
    lex(Word) "show a word's entries" => Shell::lex,
    rule(Name) "show a rule" => Shell::show_rule,
    lex_rule(Name) "show a lexical rule" => Shell::show_lex_rule,
    macro(Call) "show what a macro abbreviates" => Shell::show_macro,
    empty() "show the empty categories" => Shell::empties,
    export_words(Stream, Delimiter) "write every word to user_output or user_error" => Shell::export_words,

    no_write_type(Type) "hide a type's name" => Shell::hide_type,
    write_type(Type) "show it again" => Shell::hide_type,
    write_types() "show all types" => Shell::hide_type,
    no_write_feat(Feature) "hide a feature and its value" => Shell::hide_feature,
    write_feat(Feature) "show it again" => Shell::hide_feature,
    write_feats() "show all features" => Shell::hide_feature,
    subtest() "keep only the most general edges" => Shell::switch,
    nosubtest() "keep every edge" => Shell::switch,
    interp() "ask before adding each edge" => Shell::switch,
    nointerp() "stop asking" => Shell::switch,
    parse() "compile for parsing from the next compile_gram on" => Shell::switch,
    generate() "or for generation" => Shell::switch,
    parse_and_gen() "or for both" => Shell::switch,
    lex_compile() "" => Shell::proceed,
    lex_consult() "" => Shell::proceed,
    emacs() "" => Shell::proceed,
    noemacs() "" => Shell::proceed,
    adderrs() "" => Shell::proceed,
    noadderrs() "" => Shell::proceed,
    ale_flag(Flag, Old, New) "read and set TRALE's flag residue, subtest or interp" => Shell::ale_flag,
    lex_rule_depth(N) "bound lexical rules in update_lex and compile_gram" => Shell::lex_rule_depth,
    chain_length(N) "bound the generator's chains" => Shell::chain_length,

    update_lex(File) "add the entries in a file" => Shell::update_lex,
    retract_lex(Words) "ask which entries of a word or list to remove" => Shell::retract_lex,
    retractall_lex(Words) "remove them all" => Shell::retract_lex,
    compile_gram() "reload the grammar's files (under aleg)" => Shell::compile_gram,
    compile_gram(Files) "load another file or list of files" => Shell::compile_gram,

    drec(Words) "parse in the debugger" => Shell::debug,
    dquery(Goal) "solve a goal in the debugger" => Shell::debug,
    dgen(Desc) "generate in the debugger" => Shell::debug,
    dcompile_gram() "reload, and debug the closure of the empty categories" => Shell::dcompile_gram,
    dcompile_gram(Files) "" => Shell::dcompile_gram,
    dleash(SignedKind) "stop (+) or not (-) at a kind of step, as in dleash(-desc)" => Shell::filter_steps,
    dskip(SignedKind) "skip (+) or enter (-) a kind of step" => Shell::filter_steps,
    dbreak(Line) "set a breakpoint in the grammar's first file" => Shell::dbreak,
    dbreak(File, Line) "set a breakpoint" => Shell::dbreak,
    dclear_bps() "clear all breakpoints" => Shell::dclear_bps,

    help() "list the commands" => Shell::help,
    help(Command) "show the forms of one" => Shell::help,
    abort() "" => |_, _| Err(Stop::Abort),
    halt() "leave" => |_, _| Err(Stop::Halt),
};

/// The stages that ALE can compile one by one. Each reloads the whole grammar.
const STAGES: &str = "sig sub_type unify_type approp extensional fun cons logic mgsat add_to_type featval u subsume dcs \
                      grammar lex_rules lex rules generate";

pub(super) fn find(name: &str, arity: usize) -> Option<&'static Command> {
    let is_stage = name.strip_prefix("compile_").is_some_and(|stage| STAGES.split(' ').any(|known| known == stage));
    let name = if is_stage { "compile_gram" } else { name };
    COMMANDS.iter().find(|command| command.name == name && command.parameters.len() == arity)
}

impl Command {
    pub(super) fn usage(&self) -> String {
        if self.parameters.is_empty() {
            self.name.into()
        } else {
            format!("{}({})", self.name, self.parameters.join(","))
        }
    }
}

impl Shell {
    fn help(&mut self, call: &Call) -> Flow {
        let topic = call.args.first().map(|_| call.constant(0)).transpose()?;
        let is_listed =
            |command: &&Command| topic.as_ref().map_or(!command.summary.is_empty(), |name| **name == *command.name);
        let line =
            |command: &Command| format!("  {:33} {}", command.usage(), command.summary).trim_end().to_owned() + "\n";
        let lines: String = COMMANDS.iter().filter(is_listed).map(line).collect();
        match topic {
            Some(name) if lines.is_empty() => return Err(unknown("command", &name, COMMANDS.iter().map(|it| it.name))),
            Some(_) => self.console.say(&format!("\n{lines}")),
            None => {
                self.console.say(&format!("\n{lines}\nAnything else is run as a Prolog goal. Tab completes names.\n"))
            }
        }
        self.proceed(call)
    }
}
