//! The functions that match rules which are structures, and their table.

use super::logic::Logic;
use super::tokens::{doc, number};
use crate::names::{Scope, snake};
use crate::opt::matching::{Blueprint, MatchStep, NodePlace, match_steps, root_steps};
use ale_forest::{RuleKind, Rulebook};
use ale_runtime::Grammar;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;

/// The names that every matcher may use.
const FIXED_NAMES: [&str; 7] = ["m", "daughters", "instantiate", "open", "slots_of", "narrow", "unify"];

/// One function that is being emitted.
struct MatcherBody<'a, 'b> {
    logic: &'a mut Logic<'b>,
    scope: Scope,
    opened: HashMap<usize, Ident>,
}

impl MatcherBody<'_, '_> {
    fn place(&mut self, place: NodePlace) -> TokenStream {
        match place {
            NodePlace::Daughter(position) => {
                let position = number(position as u32);
                quote!(daughters[#position])
            }
            NodePlace::Value(node, feature) => {
                let (node, slot) = (&self.opened[&node], self.logic.slot(feature));
                quote!(#node.slot(#slot))
            }
        }
    }

    fn build(&mut self, blueprint: &Blueprint) -> TokenStream {
        let cells = blueprint.cells.iter().map(|cell| number(cell.0));
        let holes = blueprint.holes.iter().map(|&(position, _)| number(position as u32));
        let values: Vec<TokenStream> = blueprint.holes.iter().map(|&(_, place)| self.place(place)).collect();
        quote!(Some(instantiate(m, &[#(#cells),*], &[#(#holes),*], &[#(#values),*])))
    }

    fn statement(&mut self, step: &MatchStep) -> TokenStream {
        match *step {
            MatchStep::Open { number, node, ty, has_type } => {
                let wanted =
                    if let NodePlace::Value(_, feature) = node { self.logic.feature_name(feature) } else { "daughter" };
                let name = self.scope.claim(&snake(wanted));
                let node = self.place(node);
                self.opened.insert(number, name.clone());
                if has_type {
                    return quote!(let #name = slots_of(m, #node););
                }
                let ty = self.logic.ty(ty);
                quote!(let #name = open(m, #node, #ty)?;)
            }
            MatchStep::AddType(node, ty) => {
                let (node, ty) = (self.place(node), self.logic.ty(ty));
                quote!(narrow(m, #node, #ty)?;)
            }
            MatchStep::Unify(first, second) => {
                let (first, second) = (self.place(first), self.place(second));
                quote!(unify(m, #first, #second)?;)
            }
            MatchStep::Text(term, cell) => {
                let (term, cell) = (self.place(term), self.logic.cell(cell));
                quote!(m.match_constant(#term, #cell)?;)
            }
            MatchStep::Wait(count, ref next) => {
                let (count, next) = (number(count as u32), self.build(next));
                quote!(if daughters.len() == #count { return #next; })
            }
            MatchStep::Finish(ref mother) => self.build(mother),
        }
    }
}

fn define(logic: &mut Logic, name: &Ident, comment: &str, steps: &[MatchStep]) -> TokenStream {
    let mut body = MatcherBody { logic, scope: Scope::default(), opened: HashMap::new() };
    for name in FIXED_NAMES {
        body.scope.claim(name);
    }
    let (comment, statements) = (doc(comment), steps.iter().map(|step| body.statement(step)));
    quote!(#comment fn #name(m: &mut Machine, daughters: &[Ref]) -> Option<Ref> { #(#statements)* })
}

/// The matchers of a grammar, the reader of its quick check, and the table `RULE_CODE`.
pub(super) fn emit(grammar: &Grammar, book: &Rulebook, logic: &mut Logic) -> TokenStream {
    let mut machine = grammar.machine();
    let mut scope = Scope::default();
    let (mut functions, mut rows) = (Vec::new(), Vec::new());
    for (rule, declared) in book.rules.iter().zip(&grammar.tables().rules) {
        let is_packed = matches!(rule.kind, RuleKind::Phrasal | RuleKind::Spanning);
        let restricted = is_packed.then(|| rule.restricted(&mut machine, &book.restrictor)).flatten();
        let forms = [("rule", "", Some(rule)), ("packing", " without the restricted features", restricted.as_ref())];
        let row = forms.map(|(prefix, how, form)| {
            let steps = form.and_then(|form| match_steps(&mut machine, book, form, !how.is_empty()));
            let Some(steps) = steps else { return quote!(None) };
            let name = scope.claim(&snake(&format!("{prefix}_{}", declared.name)));
            let comment = format!("Matches the daughters of rule `{}`{how}, the key first.", declared.name);
            functions.push(define(logic, &name, &comment, &steps));
            quote!(Some(#name))
        });
        rows.push(quote!([#(#row),*]));
    }
    let mut roots = Vec::new();
    for (number, root) in (1..).zip(&book.roots) {
        roots.push(root_steps(&mut machine, book, root).map_or_else(
            || quote!(None),
            |steps| {
                let name = scope.claim(&format!("start_symbol_{number}"));
                functions.push(define(logic, &name, &format!("Matches start symbol {number}."), &steps));
                quote!(Some(#name))
            },
        ));
    }
    let path_reader = super::path_reader::emit(&book.check_paths);
    quote! {
        use ::ale_runtime::__private::steps::{instantiate, narrow, open, slots_of, unify};
        use ::ale_runtime::__private::{CHECK_WIDTH, PathEnd, RuleCode};
        #(#functions)*
        #path_reader
        /// For each rule, its matchers with the restricted features and without them. Each gives the mother, or the next
        /// daughter if it got too few. It is built from its cells, the positions that refer to the daughters, and their nodes.
        pub(super) static RULE_CODE: RuleCode =
            RuleCode { rules: &[#(#rows),*], roots: &[#(#roots),*], read_paths: Some(read_paths) };
    }
}
