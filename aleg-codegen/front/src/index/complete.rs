//! The names that can be written at a place.

use super::judge::{Fit, Judge};
use super::scan::FileFormat;
use super::symbol::{Symbol, SymbolKind, span_of};
use super::{Index, prolog, tdl};
use crate::driver::Analysis;
use ale_ir::program::{Program, Space};
use ale_syntax::Span;
use std::collections::BTreeSet;

/// What [`Index::complete`] offers.
#[derive(Debug)]
#[non_exhaustive]
pub struct Completions {
    /// The part of the name that has been typed, which a suggestion replaces. It does not narrow the suggestions, except
    /// that functions, whose results have no declared type, are offered only if they start with it.
    pub typed: Span,
    /// By kind, and then by name.
    pub suggestions: Vec<Suggestion>,
}

/// A name that can be written at the cursor.
#[derive(Debug)]
#[non_exhaustive]
pub struct Suggestion {
    /// What it names.
    pub symbol: Symbol,
    /// The name as it must be typed.
    pub text: String,
    /// Whether it is a feature that the node has already, or a subtype of its type. The rest are consistent with it.
    pub is_close: bool,
}

impl Index {
    /// The names that are appropriate at a byte offset, going by the features, types and macros on the way to it.
    ///
    /// The text there may be unfinished, and `analysis` may be of an earlier text. Without one that has a signature,
    /// every name of the right kind is offered.
    ///
    /// ```
    /// use aleg_front::{Index, Input, Options, Overlay, analyse};
    ///
    /// let text = "bot sub [noun, case]. noun intro [case:case]. case sub [nom, acc].\nshe ---> case:";
    /// let mut files = Overlay::default();
    /// files.insert("g.pl", text);
    /// let analysis = analyse(&[Input::File("g.pl".into())], &Options::default(), &files);
    /// let index = Index::new(&["g.pl".into()], &Options::default(), &files);
    ///
    /// let offered = index.complete(0, text.len() as u32, Some(&analysis)).unwrap().suggestions;
    /// assert!(offered.iter().map(|it| &it.text).eq(["acc", "case", "nom"]));
    /// ```
    pub fn complete(&self, file: u32, offset: u32, analysis: Option<&Analysis>) -> Option<Completions> {
        let before = self.sources.get(file as usize)?.text.get(..offset as usize)?;
        let format = self.format(file);
        let context = match format {
            FileFormat::Tdl => tdl::context(self, file, before),
            FileFormat::Equivalences => None,
            _ => prolog::context(before, format == FileFormat::Hierarchy),
        }?;
        let judge = analysis.and_then(|analysis| Judge::new(analysis, &context.steps, format));
        let mut symbols = self.known_symbols(context.kinds, judge.as_ref());
        // Until its definition is finished, the signature cannot tell where a new type would fit.
        if let Some(own) = (format == FileFormat::Tdl).then(|| tdl::definition_at(self, file, before.len())).flatten()
            && judge.as_ref().is_some_and(|judge| judge.signature.type_named(&own.symbol.name).is_none())
        {
            symbols.remove(&*own.symbol);
        }
        let typed = &before[context.start..];
        if context.kinds.contains(&SymbolKind::Type) && context.kinds.contains(&SymbolKind::Function) {
            symbols.extend(analysis.and_then(Analysis::program).into_iter().flat_map(functions));
            symbols.retain(|it| it.kind != SymbolKind::Function || (!typed.is_empty() && it.name.starts_with(typed)));
        }
        let suggest = |symbol: Symbol| {
            let fit = judge.as_ref().map_or(Fit::Consistent, |judge| judge.fit(&symbol));
            let text = match format {
                FileFormat::Tdl => self.label(&symbol),
                _ => prolog::atom_text(&symbol.name),
            };
            (fit != Fit::Unsuitable).then_some(Suggestion { symbol, text, is_close: fit == Fit::Close })
        };
        let suggestions = symbols.into_iter().filter_map(suggest).collect();
        Some(Completions { typed: span_of(file, context.start..before.len()), suggestions })
    }

    /// The symbols of the text, and the types that only the signature has, such as the most general one.
    fn known_symbols(&self, kinds: &[SymbolKind], judge: Option<&Judge>) -> BTreeSet<Symbol> {
        let written = self.all_definitions().map(|site| &*site.symbol).filter(|symbol| kinds.contains(&symbol.kind));
        let types = judge.filter(|_| kinds.contains(&SymbolKind::Type)).into_iter().flat_map(|it| &it.signature.types);
        let declared = types.filter(|info| info.span.is_known() || info.parents.is_empty());
        written.cloned().chain(declared.map(|info| Symbol::new(SymbolKind::Type, info.name.clone(), 0))).collect()
    }
}

fn functions(program: &Program) -> impl Iterator<Item = Symbol> {
    let own = program.symbols.in_space(Space::Function).filter(|(name, _)| !name.starts_with('$'));
    own.map(|(name, meaning)| Symbol::new(SymbolKind::Function, name, meaning.arity))
}
