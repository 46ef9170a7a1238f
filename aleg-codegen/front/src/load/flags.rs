//! Prolog flags that directives set.

use super::Loader;
use ale_syntax::{Code, Diagnostic, SourceTerm, SourceTermKind, nearest};

/// Flags that change only a Prolog system's messages, debugging, speed or room, or what aleg accepts anyway.
const WITHOUT_EFFECT: &str = "agc_margin answer_write_options autoload compiling debug debug_on_error \
    debugger_print_options debugger_write_options debugging discontiguous_warnings encoding fileerrors gc gc_margin \
    gc_trace generate_debug_info informational last_call_optimisation legacy_char_classification optimise profiling \
    redefine_warnings report_error single_var_warnings source_info stack_limit syntax_errors toplevel_print_anon \
    toplevel_print_options verbose verbose_load";
/// Flags that cannot be changed, each with the names of its value.
const FIXED: &[(&str, &[&str])] = &[
    ("back_quotes", &["codes"]),
    ("char_conversion", &["off", "false"]),
    ("character_escapes", &["on", "true"]),
    ("occurs_check", &["false"]),
    ("unknown", &["error"]),
];

/// What text in double quotes is read as.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum DoubleQuotes {
    #[default]
    Codes,
    Chars,
    Atom,
}

impl DoubleQuotes {
    pub fn name(self) -> &'static str {
        match self {
            Self::Codes => "codes",
            Self::Chars => "chars",
            Self::Atom => "atom",
        }
    }

    /// Rewrites the text in double quotes in `term`, which was read from `source`.
    pub fn apply(self, term: &mut SourceTerm, source: &str) {
        let span = term.span;
        *term = match &term.kind {
            _ if self == Self::Codes => return,
            SourceTermKind::Text(_) if source[span.start as usize..].starts_with('`') => return,
            SourceTermKind::Text(text) if self == Self::Atom => SourceTerm::atom(text, span),
            SourceTermKind::Text(text) => {
                SourceTerm::list(text.chars().map(|c| SourceTerm::atom(&c.to_string(), span)).collect(), None, span)
            }
            _ => {
                term.parts_mut().for_each(|part| self.apply(part, source));
                // A list's tail may have become a list.
                let SourceTermKind::List(items, tail @ Some(_)) = &mut term.kind else { return };
                SourceTerm::list(std::mem::take(items), tail.take().map(|tail| *tail), span)
            }
        };
    }
}

impl Loader<'_> {
    pub(super) fn set_flag(&mut self, flag: &SourceTerm, value: &SourceTerm) {
        let name = flag.constant().unwrap_or_else(|| "_".into());
        if &*name == "double_quotes" {
            return self.set_double_quotes(value);
        }
        let fixed = FIXED.iter().find(|(known, _)| *known == &*name).map(|(_, values)| *values);
        if WITHOUT_EFFECT.split(' ').any(|known| known == &*name)
            || fixed.is_some_and(|values| values.iter().any(|known| value.is_atom(known)))
        {
            return;
        }
        let message = format!("the Prolog flag `{name}` cannot be set, so this has no effect");
        let mut warning = Diagnostic::new(Code::IgnoredDirective, flag.span, message);
        warning.help.extend(match fixed {
            Some(values) => Some(format!("it is always `{}`", values[0])),
            None => nearest(&name, ["double_quotes"]).map(|near| format!("did you mean `{near}`?")),
        });
        self.diagnostics.push(warning);
    }

    fn set_double_quotes(&mut self, value: &SourceTerm) {
        let all = [DoubleQuotes::Codes, DoubleQuotes::Chars, DoubleQuotes::Atom];
        if let Some(chosen) = all.into_iter().find(|it| value.is_atom(it.name())) {
            self.double_quotes = chosen;
        } else if value.is_atom("string") {
            self.double_quotes = DoubleQuotes::Atom;
            let message = "there are no strings, so text in double quotes is read as an atom";
            self.diagnostics.push(Diagnostic::new(Code::IgnoredDirective, value.span, message));
        } else {
            let message = "`double_quotes` is `codes`, `chars` or `atom`";
            self.diagnostics.push(Diagnostic::new(Code::IllFormedDirective, value.span, message));
        }
    }
}
