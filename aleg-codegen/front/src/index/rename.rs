//! Giving a symbol another name, without changing what the grammar means.

use super::scan::{DataAtom, FileFormat};
use super::symbol::{Mention, Replacement, Symbol, SymbolKind, range_of};
use super::{Index, prolog, tdl};
use crate::driver::analyse;
use crate::files::Overlay;
use ale_syntax::{Code, Diagnostic, Dialect, Severity, Span, compose, is_layout};

/// What [`Index::rename`] comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rename {
    /// File by file, in the order of the text.
    pub replacements: Vec<Replacement>,
    /// The places where Prolog has the old name as data. They are not changed, since only running could tell whether they
    /// stand for the symbol.
    pub untouched: Vec<Span>,
}

impl Index {
    /// Checks that a symbol can have another name.
    ///
    /// # Errors
    /// A sentence for the user, if the grammar does not define it or aleg gives the name a meaning.
    pub fn check_renamable(&self, symbol: &Symbol) -> Result<(), String> {
        self.check_unreserved(symbol)?;
        match self.definitions(symbol).next() {
            Some(_) => Ok(()),
            None => Err(format!("the grammar's text does not define {}", self.phrase(symbol))),
        }
    }

    /// The changes that give a symbol the name `wanted`, which gets quotes where it needs them.
    /// [`Index::check_rename`] tries them out.
    ///
    /// # Errors
    /// A sentence for the user, as for [`Index::check_renamable`], or if the new name is ill-formed or taken.
    pub fn rename(&self, symbol: &Symbol, wanted: &str) -> Result<Rename, String> {
        self.check_renamable(symbol)?;
        let name = self.read_name(symbol.kind, wanted)?;
        let key = if self.dialect == Dialect::Tdl { name.to_lowercase() } else { name.clone() };
        let renamed = Symbol::new(symbol.kind, key, symbol.arity);
        if renamed != *symbol {
            self.check_unreserved(&renamed)?;
            self.check_free(&renamed)?;
        }
        let replace = |mention: &Mention| Ok(Replacement { span: mention.span, text: self.spell(&name, mention)? });
        let replacements = self.mentions(symbol).map(replace).collect::<Result<Vec<_>, String>>()?;
        // An atom that is spelt like a word is usually its meaning or its form.
        let is_suspect = |atom: &&DataAtom| atom.name == symbol.name && symbol.kind != SymbolKind::Word;
        let data = self.scans.iter().flat_map(|scan| &scan.data).filter(is_suspect);
        Ok(Rename { replacements, untouched: data.map(|atom| atom.span).collect() })
    }

    fn phrase(&self, symbol: &Symbol) -> String {
        format!("the {} `{}`", symbol.kind.noun(), self.label(symbol))
    }

    fn check_unreserved(&self, symbol: &Symbol) -> Result<(), String> {
        if self.reserved.contains(symbol) {
            return Err(format!("aleg knows {} by its name", self.phrase(symbol)));
        }
        Ok(())
    }

    fn check_free(&self, symbol: &Symbol) -> Result<(), String> {
        // In a description, a bare name is a type if there is one, and otherwise a function.
        let bare = [SymbolKind::Type, SymbolKind::Function].map(|kind| Symbol::new(kind, symbol.name.clone(), 0));
        let rivals = if bare.contains(symbol) { &bare[..] } else { std::slice::from_ref(symbol) };
        let is_taken = |rival: &&Symbol| match rival.kind {
            // A call of a built-in is no definition, and must not come to mean the renamed predicate.
            SymbolKind::Prolog => self.mentions(rival).next().is_some(),
            _ => self.definitions(rival).next().is_some(),
        };
        rivals.iter().find(is_taken).map_or(Ok(()), |rival| Err(format!("{} exists already", self.phrase(rival))))
    }

    /// The name that the user means, who may have typed its quotes.
    fn read_name(&self, kind: SymbolKind, wanted: &str) -> Result<String, String> {
        let wanted = compose(wanted.trim());
        let name = if self.dialect == Dialect::Tdl { wanted.to_string() } else { prolog::unquoted(&wanted) };
        let is_valid = match (self.dialect, kind) {
            _ if name.is_empty() || name.contains(char::is_control) => false,
            (Dialect::Tdl, SymbolKind::Word) => true,
            (Dialect::Tdl, _) => tdl::is_name(&name),
            _ => true,
        };
        if is_valid { Ok(name) } else { Err(format!("`{}` is not a name", name.escape_debug())) }
    }

    fn spell(&self, name: &str, mention: &Mention) -> Result<String, String> {
        let format = self.format(mention.span.file);
        if matches!(format, FileFormat::Clauses | FileFormat::Hierarchy) && !mention.is_in_text {
            return Ok(prolog::atom_text(name));
        }
        // Tables, sentences and TDL have no way to quote a name, and TDL has no capitals for TRALE to match.
        let is_writable = match mention.symbol.kind {
            SymbolKind::Word => !name.contains(|next| is_layout(next) || next == '"' || next == '\\'),
            _ => tdl::is_name(name) && (self.dialect == Dialect::Tdl || name == name.to_lowercase()),
        };
        let path = &self.sources[mention.span.file as usize].path;
        if is_writable { Ok(name.into()) } else { Err(format!("`{name}` cannot be written as one name in {path}")) }
    }

    /// Looks for what the index cannot see, such as a computed declaration that has the old name. For ALE and TRALE that takes
    /// twice as long as [`analyse`]. `files` must be those that were indexed.
    ///
    /// # Errors
    /// A sentence for the user, if the grammar would have a new error or warning.
    pub fn check_rename(&self, rename: &Rename, files: &Overlay) -> Result<(), String> {
        if self.dialect == Dialect::Tdl {
            return Ok(());
        }
        let mut changed = files.clone();
        for in_file in rename.replacements.chunk_by(|one, next| one.span.file == next.span.file) {
            let file = in_file[0].span.file as usize;
            changed.insert(&self.paths[file], apply(&self.sources[file].text, in_file));
        }
        let [before, after] = [files, &changed].map(|files| analyse(&self.inputs(), &self.options, files));
        let count = |all: &[Diagnostic], code: Code| all.iter().filter(|it| it.code == code).count();
        let is_new = |code: &&Code| {
            // That a name resembles another is no harm.
            let matters = code.severity() != Severity::Note && **code != Code::DoubtfulType;
            matters && count(&after.diagnostics, **code) > count(&before.diagnostics, **code)
        };
        let Some(code) = Code::ALL.iter().find(is_new) else { return Ok(()) };
        let is_old = |new: &&Diagnostic| before.diagnostics.iter().any(|old| old.message == new.message);
        let example = after.diagnostics.iter().filter(|it| it.code == *code).min_by_key(is_old);
        let place =
            example.and_then(|it| after.locate(it.span)).map(|place| format!(" at {place}")).unwrap_or_default();
        Err(format!("that would cause a mistake{place}: {}", example.map_or(code.title(), |it| &it.message)))
    }
}

/// `text` after changes that are in order and do not overlap.
pub(super) fn apply(text: &str, replacements: &[Replacement]) -> String {
    let (mut changed, mut copied) = (String::with_capacity(text.len()), 0);
    for replacement in replacements {
        let place = range_of(replacement.span);
        changed.extend([&text[copied..place.start], &replacement.text]);
        copied = place.end;
    }
    changed + &text[copied..]
}
