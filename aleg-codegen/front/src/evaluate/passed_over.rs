//! What to say of a directive that calls a predicate which does not exist.

use crate::ale::declarations::Definition;
use crate::common::CompileUnit;
use crate::load::{SETTINGS, is_for_loader};
use ale_ir::resolve::Undefined;
use ale_syntax::{Code, Diagnostic, Dialect, SourceTerm, Span, nearest};

/// How many directives that were passed over are shown after the first.
const MOST_SHOWN: usize = 3;
/// Commands of ALE, TRALE and their Prologs that only show something or set up the host, and so change no answer.
const HOST_COMMANDS: &str = "abort adderrs approp chart_debug chart_display dbreak dclear_bps dgen display_mrs dleash \
    dquery drec dskip edge emacs empty english environ export_words feature garbage_collect gen german \
    halt interp introduce iso_desc lex lex_compile lex_consult lex_rule listing macro mgsat mrs no_style_check noadderrs \
    nochart_debug nochart_display nodebug noemacs nofileerrors nogc nointerp nospy notcl_warnings notrace query rec \
    rec_best rec_list rule scope_mrs show_clause show_cons show_type spy statistics style_check sub_type tcl_warnings \
    trace trale_milca_version type unify_type version";
/// Directives that would change answers, each with what to do instead.
const UNSUPPORTED: &[(&[&str], &str)] = &[
    (&["wait"], "the predicate runs at once, whatever is bound; use `:- block` or `when/2`"),
    (&["table"], "the predicate runs without a table, so it may repeat answers or loop"),
    (&["retract_lex", "retractall_lex"], "remove the entries from the grammar, or give the command in the shell"),
    (&["char_conversion"], "characters are read as they are written"),
    (&["unknown"], "calling an undefined predicate is always an error; declare it `dynamic`"),
];

fn is_host_command(name: &str) -> bool {
    HOST_COMMANDS.split(' ').any(|known| known == name)
}

/// The predicate or command that was probably meant.
fn meant(name: &str, definitions: &[Definition]) -> Option<String> {
    let own = definitions.iter().map(|definition| definition.literal().0);
    let library = ale_eval::prolog::public_predicates().map(|(name, _)| name);
    let commands = SETTINGS.iter().copied().chain(["consult", "include", "ensure_loaded", "use_module", "dynamic"]);
    let known = own.chain(library).chain(commands).filter(|name| !name.starts_with('$'));
    nearest(name, known).map(|near| format!("did you mean `{near}`?"))
}

/// The warning that `goal` came to call an undefined predicate, placed at the call if that can be found.
pub(super) fn undefined_call(name: &str, arity: usize, goal: &SourceTerm, definitions: &[Definition]) -> Diagnostic {
    let is_call = |part: &&SourceTerm| part.functor().is_some_and(|(own, args)| own == name && args.len() == arity);
    let bodies = std::iter::once(goal).chain(definitions.iter().map(|definition| &definition.body));
    let call = bodies.flat_map(SourceTerm::subterms).find(is_call);
    let span = call.map_or(goal.span, |call| call.span);
    let message = format!("undefined Prolog predicate `{name}/{arity}`");
    let mut warning = Diagnostic::new(Code::UndefinedPredicate, span, message);
    warning.help.extend(if call.is_some_and(is_for_loader) {
        Some("give this command as a directive of its own, with its arguments written out".into())
    } else {
        meant(name, definitions)
    });
    warning
}

/// The warning for a directive that is not run because of `calls`, unless it is only meant for the host.
pub(super) fn warning(
    unit: &CompileUnit,
    goal: &SourceTerm,
    calls: &[Undefined],
    definitions: &[Definition],
) -> Option<Diagnostic> {
    let (directive, _) = goal.functor().unwrap_or_default();
    if directive == "block" {
        let warning = Diagnostic::new(Code::IgnoredDirective, goal.span, "this `block` has no effect");
        return Some(
            warning.help("it needs heads such as `p(-,?)`, of predicates that have clauses and are not dynamic"),
        );
    }
    if let Some((_, help)) = UNSUPPORTED.iter().find(|(names, _)| names.contains(&directive)) {
        let message = format!("`{directive}` is not supported, so this has no effect");
        return Some(Diagnostic::new(Code::IgnoredDirective, goal.span, message).help(*help));
    }
    // The loader has dealt with the files of an installation.
    if directive == "ensure_loaded" {
        return None;
    }
    let is_own = |(name, args): (&str, &[SourceTerm])| {
        unit.directives.is_dynamic(name, args.len())
            || definitions.iter().map(Definition::literal).any(|(own, all)| own == name && all.len() == args.len())
    };
    let is_alone = calls.iter().any(|call| call.span == goal.span);
    let has_own_code = !is_alone && goal.subterms().filter_map(SourceTerm::functor).any(is_own);
    let call = calls.iter().find(|call| !is_host_command(&call.name)).or(calls.first().filter(|_| has_own_code))?;
    let warning = undefined_call(&call.name, call.arity, goal, definitions);
    // Each installation of TRALE has commands of its own.
    let may_be_for_site = unit.loaded.dialect == Dialect::Trale && !has_own_code && warning.help.is_empty();
    (!may_be_for_site).then(|| warning.label("so this directive is not run"))
}

/// Whether nothing is lost if `goal` stops at a call of `name`: only the host's commands were still to come.
pub(super) fn ends_with_host(goal: &SourceTerm, name: &str, definitions: &[Definition]) -> bool {
    fn name_of(goal: &SourceTerm) -> &str {
        goal.functor().unwrap_or_default().0
    }
    let last = goal.operands(",").pop().map(name_of);
    definitions.iter().filter(|definition| Some(definition.literal().0) == last).any(|definition| {
        let names = definition.body.operands(",").into_iter().map(name_of);
        let mut rest = names.skip_while(|&other| other != name).peekable();
        rest.peek().is_some() && rest.all(is_host_command)
    })
}

/// One note for all the directives that were only meant for the host.
pub(super) fn note(skipped: &[Span]) -> Option<Diagnostic> {
    let (&first, others) = skipped.split_first()?;
    let message = format!("passed over {} directive(s) that call what only ALE's or TRALE's host has", skipped.len());
    let note = Diagnostic::new(Code::SkippedDirectives, first, message);
    Some(others.iter().take(MOST_SHOWN).fold(note, |note, &next| note.also(next, "also this")))
}
