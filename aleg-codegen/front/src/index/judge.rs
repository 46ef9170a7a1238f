//! The type of the node at the cursor, and which names suit it.

use super::cursor::NodeStep;
use super::prolog::atom_text;
use super::scan::FileFormat;
use super::symbol::{Symbol, SymbolKind};
use crate::driver::Analysis;
use ale_api::Structure;
use ale_core::signature::Signature;
use ale_core::store::TypeId;
use ale_ir::program::{Program, Space};
use ale_syntax::SourceTerm;

/// How many macros are opened for one node.
const MOST_EXPANSIONS: usize = 256;
/// For how many nodes of a path the constraint of a TDL type is built.
const MOST_CONSTRAINTS: usize = 32;

/// How a name suits a node.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    Close,
    Consistent,
    Unsuitable,
}

/// Knows the type of the node at the cursor.
pub(super) struct Judge<'a> {
    pub signature: &'a Signature,
    program: &'a Program,
    ty: TypeId,
    /// Features of the node, with the descriptions that macros have for their values.
    values: Vec<(&'a str, &'a SourceTerm)>,
    expansions: usize,
}

/// The constraint of a TDL type on the way, and the path from there to the present node.
struct ConstraintAbove {
    structure: Structure,
    path: Vec<String>,
}

impl ConstraintAbove {
    /// Follows a feature, and gives the type that the constraint has there.
    fn enter(&mut self, feature: &str) -> Option<TypeId> {
        self.path.push(feature.into());
        let node = self.path.iter().try_fold(self.structure.root(), |node, feature| node.feature(feature))?;
        Some(node.ty())
    }
}

impl<'a> Judge<'a> {
    fn at_root(signature: &'a Signature, program: &'a Program) -> Self {
        Self { signature, program, ty: TypeId::BOT, values: Vec::new(), expansions: 0 }
    }

    pub fn new(analysis: &'a Analysis, steps: &[NodeStep], format: FileFormat) -> Option<Self> {
        let mut judge = Self::at_root(analysis.signature()?, analysis.program()?);
        let key = |name: &str| if format == FileFormat::Tdl { name.to_lowercase() } else { name.into() };
        let mut above: Vec<ConstraintAbove> = Vec::new();
        for step in steps {
            match *step {
                NodeStep::Is(name) => judge.demand(judge.signature.type_named(&key(name))),
                NodeStep::Has(name) => judge.demand(judge.introducer(&key(name))),
                NodeStep::Calls(name, arity) => judge.describe(judge.only_body(name, arity).into_iter().collect()),
                NodeStep::Into(name) => {
                    let feature = key(name);
                    judge.demand(judge.introducer(&feature));
                    if above.len() < MOST_CONSTRAINTS {
                        let constraint = analysis.tdl_constraint(&atom_text(&judge.signature[judge.ty].name));
                        above.extend(constraint.map(|structure| ConstraintAbove { structure, path: Vec::new() }));
                    }
                    judge.enter(&feature);
                    above.retain_mut(|constraint| constraint.enter(&feature).map(|ty| judge.narrow(ty)).is_some());
                }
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

    /// After a clash, the type stays as it is.
    fn narrow(&mut self, ty: TypeId) {
        self.ty = self.signature.join(self.ty, ty).unwrap_or(self.ty);
    }

    fn enter(&mut self, feature: &str) {
        let value = self.signature.feature_named(feature).and_then(|it| self.signature.restriction(self.ty, it));
        self.ty = value.unwrap_or(TypeId::BOT);
        let described = std::mem::take(&mut self.values).into_iter().filter(|(own, _)| *own == feature);
        self.describe(described.map(|(_, value)| value).collect());
    }

    /// Takes the conjuncts of some descriptions. Disjunctions and variables say nothing that is certain.
    fn describe(&mut self, mut pending: Vec<&'a SourceTerm>) {
        while let Some(term) = pending.pop() {
            match term.functor() {
                Some((",", parts)) => pending.extend(parts),
                Some((":", [feature, value])) => {
                    if let Some((feature, [])) = feature.functor() {
                        self.demand(self.introducer(feature));
                        self.values.push((feature, value));
                    }
                }
                Some(("@", [call])) if self.expansions < MOST_EXPANSIONS => {
                    self.expansions += 1;
                    pending.extend(call.functor().and_then(|(name, args)| self.only_body(name, args.len())));
                }
                Some((name, [])) => self.demand(self.signature.type_named(name)),
                _ => {}
            }
        }
    }

    pub fn fit(&self, symbol: &Symbol) -> Fit {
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

    fn macro_type(&self, name: &str, arity: usize) -> TypeId {
        let mut root = Self::at_root(self.signature, self.program);
        root.describe(self.only_body(name, arity).into_iter().collect());
        root.ty
    }

    /// A macro's body, unless it has several.
    fn only_body(&self, name: &str, arity: usize) -> Option<&'a SourceTerm> {
        let mut meanings = self.program.symbols.find(Space::Macro, name, arity);
        let only = meanings.next().filter(|_| meanings.next().is_none())?;
        Some(&self.program.macros.get(only.index as usize)?.body)
    }
}
