//! The syntax of settings: `name := value value.`, `name.` and `include "file".`

use super::SettingValue;
use crate::tdl::read::Scanner;
use ale_syntax::{Code, Diagnostic, is_layout};

/// One statement. The values of `include` are files.
pub(super) struct SettingLine {
    pub name: SettingValue,
    pub values: Vec<SettingValue>,
}

/// A string, or a word. A full stop belongs to a word, as in `qc.tdl`, unless it ends it.
fn value(scanner: &mut Scanner) -> Result<SettingValue, Diagnostic> {
    let start = scanner.position();
    if scanner.take("\"") {
        return Ok(SettingValue { text: scanner.finish_string("\"")?, span: scanner.span_from(start) });
    }
    let whole = scanner.rest();
    while !is_at_end(scanner) && !ends_word(scanner.rest()) {
        scanner.next_char();
    }
    let text = &whole[..scanner.position() - start];
    Ok(SettingValue { text: text.trim_start_matches('$').into(), span: scanner.span_from(start) })
}

fn ends_word(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(|next| is_layout(next) || next == ';' || next == '"') || rest.starts_with(":=")
}

fn is_at_end(scanner: &Scanner) -> bool {
    scanner.rest().strip_prefix('.').is_some_and(ends_word)
}

/// The next statement, unless the file has ended.
pub(super) fn next_assignment(scanner: &mut Scanner) -> Result<Option<SettingLine>, Diagnostic> {
    scanner.skip_layout()?;
    if scanner.rest().is_empty() {
        return Ok(None);
    }
    let name = value(scanner)?;
    scanner.skip_layout()?;
    scanner.take(":=");
    let mut values: Vec<SettingValue> = Vec::new();
    loop {
        scanner.skip_layout()?;
        if is_at_end(scanner) {
            scanner.take(".");
            return Ok(Some(SettingLine { name, values }));
        } else if scanner.rest().is_empty() || scanner.take(":=") {
            let message = format!("the setting `{}` has no full stop at its end", name.text);
            return Err(Diagnostic::new(Code::MissingFullStop, name.span, message));
        }
        values.push(value(scanner)?);
    }
}
