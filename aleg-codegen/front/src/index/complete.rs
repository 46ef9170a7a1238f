//! The names that can be written at a place.

use super::cursor::NodeStep;
use super::scan::FileFormat;
use super::symbol::{Symbol, SymbolKind, span_of};
use super::{Index, prolog, tdl};
use crate::driver::Analysis;
use ale_core::signature::Signature;
use ale_core::store::TypeId;
use ale_ir::program::{Program, Space};
use ale_syntax::{SourceTerm, Span};
use std::collections::BTreeSet;

/// How many macros are opened to find the type of one.
const MOST_EXPANSIONS: usize = 64;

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

/// How a name suits a node.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Close,
    Consistent,
    Unsuitable,
}

impl Index {
    /// The names that are appropriate at a byte offset, going by the features and types that are written before it.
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

/// Knows the type of the node at the cursor.
struct Judge<'a> {
    signature: &'a Signature,
    program: &'a Program,
    ty: TypeId,
}

impl<'a> Judge<'a> {
    fn new(analysis: &'a Analysis, steps: &[NodeStep], format: FileFormat) -> Option<Self> {
        let mut judge = Self { signature: analysis.signature()?, program: analysis.program()?, ty: TypeId::BOT };
        let key = |name: &str| if format == FileFormat::Tdl { name.to_lowercase() } else { name.into() };
        for step in steps {
            match *step {
                NodeStep::Is(name) => judge.demand(judge.signature.type_named(&key(name))),
                NodeStep::Has(name) => judge.demand(judge.introducer(&key(name))),
                NodeStep::Into(name) => judge.enter(&key(name)),
            }
        }
        Some(judge)
    }

    fn introducer(&self, feature: &str) -> Option<TypeId> {
        self.signature.feature_named(feature).map(|feature| self.signature[feature].introducer)
    }

    /// After a clash, what was written last counts.
    fn demand(&mut self, ty: Option<TypeId>) {
        if let Some(ty) = ty {
            self.ty = self.signature.join(self.ty, ty).unwrap_or(ty);
        }
    }

    fn enter(&mut self, feature: &str) {
        self.demand(self.introducer(feature));
        let value = self.signature.feature_named(feature).and_then(|it| self.signature.restriction(self.ty, it));
        self.ty = value.unwrap_or(TypeId::BOT);
    }

    fn fit(&self, symbol: &Symbol) -> Fit {
        let Self { signature, ty: node, .. } = *self;
        let demanded = match symbol.kind {
            SymbolKind::Type => signature.type_named(&symbol.name),
            SymbolKind::Feature => self.introducer(&symbol.name),
            SymbolKind::Macro => Some(self.macro_type(&symbol.name, symbol.arity)),
            _ => None,
        };
        let Some(demanded) = demanded else { return Fit::Consistent };
        match symbol.kind {
            SymbolKind::Feature if signature.subsumes(demanded, node) => Fit::Close,
            SymbolKind::Type if signature.subsumes(node, demanded) => Fit::Close,
            // A supertype would add nothing.
            SymbolKind::Type if signature.subsumes(demanded, node) => Fit::Unsuitable,
            _ if signature.join(node, demanded).is_some() => Fit::Consistent,
            _ => Fit::Unsuitable,
        }
    }

    /// The type that the outermost conjuncts of a macro's body demand.
    fn macro_type(&self, name: &str, arity: usize) -> TypeId {
        let mut root = Judge { ty: TypeId::BOT, ..*self };
        let mut pending: Vec<&SourceTerm> = self.only_body(name, arity).into_iter().collect();
        let mut expansions = 0;
        while let Some(term) = pending.pop() {
            match term.functor() {
                Some((",", parts)) => pending.extend(parts),
                Some((":", [feature, _])) => root.demand(feature.constant().and_then(|it| self.introducer(&it))),
                Some(("@", [call])) if expansions < MOST_EXPANSIONS => {
                    expansions += 1;
                    pending.extend(call.functor().and_then(|(name, args)| self.only_body(name, args.len())));
                }
                Some((name, [])) => root.demand(self.signature.type_named(name)),
                _ => {}
            }
        }
        root.ty
    }

    /// A macro's body, unless it has several.
    fn only_body(&self, name: &str, arity: usize) -> Option<&'a SourceTerm> {
        let mut meanings = self.program.symbols.find(Space::Macro, name, arity);
        let only = meanings.next().filter(|_| meanings.next().is_none())?;
        Some(&self.program.macros.get(only.index as usize)?.body)
    }
}
