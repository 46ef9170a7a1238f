//! `rec` in its forms, `explain`, and the page of the latest parse.

use super::debugging::trace_entries;
use super::internal::internal_form;
use super::queries::description;
use super::{Invocation, offer};
use crate::replacement::replace_file;
use crate::shell::answers::{CommandAnswer, Response, Successes};
use crate::shell::state::LatestChart;
use crate::shell::terms::{compound, list, rename};
use crate::shell::watch::{self, Debugger};
use crate::shell::{Interruption, Shell};
use ale_api::loops::diagnose_parse;
use ale_api::session::has_word;
use ale_api::text::write_visible;
use ale_api::{Chart, Description, Error, Grammar, RootSymbols, Structure};
use ale_core::machine::Machine;
use ale_syntax::{Dialect, Name, SourceTerm, SourceTermKind, Span};
use ale_tools::explain::{self, Explanation};
use ale_tools::format::{Notation, Sheet};
use std::path::Path;

/// The text of a sentence in quotes. From a clause, one in double quotes comes as codes, which are not all words.
fn quoted_text(shell: &Shell, term: &SourceTerm) -> Option<Name> {
    let character = |code: &SourceTerm| match code.kind {
        SourceTermKind::Int(code @ 32..) => char::from_u32(code.try_into().ok()?),
        _ => None,
    };
    let is_word = |item: &SourceTerm| item.constant().is_some_and(|word| has_word(shell.grammar().tables(), &word));
    match (&term.kind, term.items()) {
        (_, Some(items)) if items.iter().all(is_word) => None,
        (_, Some(items)) => items.iter().map(character).collect::<Option<String>>().map(Name::from),
        (SourceTermKind::Text(text) | SourceTermKind::Atom(text), _) => Some(text.clone()),
        _ => None,
    }
}

/// The words of a list, or of a sentence in quotes.
fn sentence(shell: &Shell, call: &Invocation, term: &SourceTerm) -> Result<Vec<String>, Interruption> {
    match quoted_text(shell, term) {
        Some(text) => Ok(shell.grammar().session().try_tokenize(&text)?),
        None => {
            term.items().ok_or_else(|| call.misuse())?.iter().map(|word| Ok(call.word(word)?.to_string())).collect()
        }
    }
}

fn sentences(shell: &Shell, call: &Invocation) -> Result<Vec<Vec<String>>, Interruption> {
    call.args[0].items().ok_or_else(|| call.misuse())?.iter().map(|term| sentence(shell, call, term)).collect()
}

pub(super) fn show_string(shell: &Shell, words: &[String]) {
    let mut text = "\nSTRING: \n0".to_owned();
    for (position, word) in (1..).zip(words) {
        text.push(' ');
        write_visible(&mut text, word);
        text += &format!(" {position}");
    }
    shell.console.say(&(text + "\n"));
}

/// Makes the chart of `words` the latest, and gives what `extract` finds in it. What has been added stays even if the
/// parse is cut short.
fn fill_chart<T>(
    shell: &Shell,
    words: &[String],
    debugger: Option<&Debugger>,
    extract: impl FnOnce(&mut Machine) -> Result<T, Error>,
) -> Result<T, Interruption> {
    shell.require_top_level("rec")?;
    let grammar = shell.grammar();
    let knows = |word: &String| has_word(grammar.tables(), word);
    if !grammar.tables().settings.parses || !words.iter().all(knows) {
        // A session has the words for these errors.
        grammar.session().parse(words)?;
    }
    shell.latest.with(|latest| *latest = LatestChart { words: words.to_vec(), ..LatestChart::default() });
    let mut machine = shell.machine(debugger);
    let parsed = watch::parse(shell, &mut machine, words, debugger);
    if debugger.is_some() {
        // Explanations rewrite the chart's grammar, and must not meet the debugger's ports there.
        machine.set_tables(grammar.machine().tables().clone());
        machine.host.extension = Some(Box::new(shell.engine()));
    }
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let parsed = parsed.map_err(|stop| stop.diagnosed(|error| diagnose_parse(&mut machine, error, &words)));
    let outcome = parsed.and_then(|()| Ok(extract(&mut machine)?));
    shell.latest.with(|latest| latest.machine = Some(machine));
    outcome
}

/// Parses, and gives each parse that satisfies `filter` as that leaves it.
pub(super) fn parses(
    shell: &Shell,
    words: &[String],
    filter: Option<&Description>,
    debugger: Option<&Debugger>,
) -> Result<Vec<Structure>, Interruption> {
    fill_chart(shell, words, debugger, |machine| {
        shell.latest.with(|latest| latest.filter = filter.cloned());
        let mut chart = Chart::new(machine, words);
        if let Some(filter) = filter {
            return Ok(chart.parses_satisfying(filter)?.into_iter().map(|(_, structure)| structure).collect());
        }
        let edges: Vec<_> = chart.parses().collect();
        edges.into_iter().map(|edge| chart.structure(edge)).collect()
    })
}

/// The parses of one of several sentences. One with an unknown word has none, and does not stop the others.
fn parses_in_list(shell: &Shell, words: &[String], filter: &Description) -> Result<Vec<Structure>, Interruption> {
    let mut session = shell.grammar().session();
    if !words.iter().all(|word| session.knows(word))
        && let Err(error @ Error::UnknownWords { .. }) = session.parse(words)
    {
        shell.console.show_error(&error.to_string());
        return Ok(Vec::new());
    }
    parses(shell, words, Some(filter), None)
}

fn offer_parses(parses: Vec<Structure>) -> Successes {
    Successes::for_each(parses, |shell, parse| {
        shell.show_parse(&parse)?;
        offer(shell, "\n\n")
    })
}

/// ALE 4's `rec/3,4,5`. The query's own machine adds the description, so that it can share the query's variables.
fn bind_parses(shell: &Shell, words: &[String]) -> Response {
    /// The position of `Index` in `rec(Words, FS, Desc, Residue, Index)`.
    const INDEX: usize = 4;
    let answers = fill_chart(shell, words, None, |machine| {
        let mut chart = Chart::new(machine, words);
        let mut answers = Vec::new();
        for edge in chart.parses().collect::<Vec<_>>() {
            let kind = SourceTermKind::Int(edge.index().unwrap_or_default() as i64);
            let values = vec![SourceTerm { kind, span: Span::default() }];
            answers.push(CommandAnswer { first: INDEX, values, parse: Some(chart.structure(edge)?) });
        }
        Ok(answers)
    })?;
    Ok(Successes::for_each(answers, |_, answer| Ok(Successes::One(answer))))
}

/// Notes how the latest sentence was typed, since its last character chooses among TRALE's root symbols.
fn keep_as_typed(shell: &Shell, sentence: &SourceTerm) {
    let typed = quoted_text(shell, sentence);
    shell.latest.with(|latest| latest.typed = typed);
}

/// What the latest sentence's parses must satisfy: the description that `rec` was given, or else the root symbol.
fn latest_root(shell: &Shell) -> Result<Option<Description>, Error> {
    let (filter, typed) = shell.latest.with(|latest| (latest.filter.clone(), latest.typed.clone()));
    if filter.is_some() {
        return Ok(filter);
    }
    let symbols = RootSymbols::read(&shell.grammar(), shell.limits.nesting);
    Ok(symbols.for_sentence(typed.as_deref().unwrap_or_default())?.cloned())
}

pub(super) fn rec(shell: &Shell, call: &Invocation, debugger: Option<Debugger>) -> Response {
    let words = sentence(shell, call, &call.args[0])?;
    if call.args.len() == 3 || (call.args.len() > 3 && shell.grammar().dialect() == Dialect::Trale) {
        return bind_parses(shell, &words);
    }
    let filter = match call.args {
        [_, filter] | [_, _, _, _, filter] => Some(description(shell, filter)?),
        _ => None,
    };
    if call.args.len() > 2 {
        let parses = parses(shell, &words, filter.as_ref(), None)?;
        return Ok(Successes::for_each(parses, |_, parse| Ok(Successes::binding(1, internal_form(&parse)?))));
    }
    show_string(shell, &words);
    if let Some(debugger) = &debugger {
        trace_entries(shell, debugger, &words)?;
    }
    let parses = parses(shell, &words, filter.as_ref(), debugger.as_ref())?;
    keep_as_typed(shell, &call.args[0]);
    Ok(offer_parses(parses))
}

/// `rec_list/2` and `rec_best/2`.
pub(super) fn rec_list(shell: &Shell, call: &Invocation) -> Response {
    let filter = description(shell, &call.args[1])?;
    let wants_only_one = call.name == "rec_best";
    let mut has_parsed = false;
    Ok(Successes::for_each(sentences(shell, call)?, move |shell, words| {
        if wants_only_one && has_parsed {
            return Ok(Successes::None);
        }
        show_string(shell, &words);
        let parses = parses_in_list(shell, &words, &filter)?;
        has_parsed = !parses.is_empty();
        Ok(offer_parses(parses))
    }))
}

/// `rec_list/3`.
pub(super) fn collect_parses(shell: &Shell, call: &Invocation) -> Response {
    let filter = description(shell, &call.args[1])?;
    let mut found = Vec::new();
    for words in sentences(shell, call)? {
        for parse in parses_in_list(shell, &words, &filter)? {
            let [tag, values, inequations] = internal_form(&parse)?;
            let parse = compound("fs", [compound("-", [tag, values]), inequations]);
            // No two parses share a variable.
            let number = found.len();
            found
                .push(rename(&parse, &mut |name| if &**name == "_" { "_".into() } else { format!("{name}_{number}") }));
        }
    }
    Ok(Successes::binding(2, [list(found)]))
}

/// Explains under the shell's limits, which the latest chart is otherwise free of.
fn within_limits(
    shell: &Shell,
    chart: &mut Chart,
    explain: impl FnOnce(&mut Chart) -> Result<Explanation, Error>,
) -> Result<Explanation, Error> {
    let usual = std::mem::replace(&mut chart.machine.limits, shell.limits);
    let explanation = explain(chart);
    chart.machine.limits = usual;
    explanation
}

fn show_explanation(shell: &Shell, explain: impl FnOnce(&mut Chart) -> Result<Explanation, Error>) -> Response {
    let text = shell.latest.with_chart(|chart, _| Ok(within_limits(shell, chart, explain)?.to_string()))?;
    shell.console.say(&format!("\n{text}"));
    Ok(Successes::yes())
}

pub(super) fn explain(shell: &Shell, call: &Invocation) -> Response {
    if let Some(term) = call.args.first() {
        let words = sentence(shell, call, term)?;
        show_string(shell, &words);
        fill_chart(shell, &words, None, |_| Ok(()))?;
        keep_as_typed(shell, term);
    }
    let root = latest_root(shell)?;
    shell.latest.with(|latest| latest.filter.clone_from(&root));
    show_explanation(shell, |chart| explain::explain_sentence(chart, root.as_ref()))
}

/// Writes the page of the latest chart, with an explanation if it has no parse.
pub(super) fn write_html(shell: &Shell, call: &Invocation) -> Response {
    let path = match &call.args[0].kind {
        SourceTermKind::Text(path) => path.clone(),
        _ => call.constant(0)?,
    };
    let style = shell.settings.with(|settings| settings.style.clone());
    let (filter, typed) = shell.latest.with(|latest| (latest.filter.clone(), latest.typed.clone()));
    let page = shell.latest.with_chart(|chart, words| {
        let mut sheet = Sheet::new(Notation::Html, &style, shell.limits);
        sheet.begin_sentence(typed.as_deref().unwrap_or(&words.join(" ")));
        sheet.parses(&Grammar::of(chart.machine), chart, filter.as_ref())?;
        if sheet.results() == 0 {
            let explanation =
                within_limits(shell, chart, |chart| explain::explain_sentence(chart, latest_root(shell)?.as_ref()))?;
            sheet.explanation(&explanation, Some(chart))?;
        }
        Ok(sheet.into_document())
    })?;
    replace_file(Path::new(&*path), |draft| std::fs::write(draft, &page))
        .map_err(|error| Interruption::Mistake(format!("cannot write `{path}`: {error}")))?;
    Ok(Successes::yes())
}

pub(super) fn explain_rule(shell: &Shell, call: &Invocation) -> Response {
    let rule = shell.write(&call.args[0], false);
    let edges = call.constants(1)?.iter().map(ToString::to_string).collect::<Vec<_>>();
    show_explanation(shell, |chart| explain::explain_rule_on_named(chart, &rule, &edges))
}
