//! The function `quick_check`, and the tables of the bits that each rule looks at.

use super::functions::{CodePlace, Functions};
use super::logic::Logic;
use super::tokens::{doc, number};
use crate::names::{Scope, snake};
use crate::opt::guards::{Guard, PathStep, Requirement};
use crate::opt::quick_check::{IMPOSSIBLE_BIT, QuickCheckPlan};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

fn step_name(step: PathStep, logic: &Logic) -> String {
    match step {
        PathStep::Feature(feature) => logic.feature_name(feature).into(),
        PathStep::Slot(slot) => format!("slot{slot}"),
    }
}

/// A line of the legend: what an edge that sets `bit` cannot be.
fn legend(bit: usize, guard: &Guard, logic: &mut Logic) -> TokenStream {
    let path: String = guard.path.iter().map(|&step| step_name(step, logic) + ":").collect();
    let value = match guard.requirement {
        Requirement::Type(ty) => logic.type_name(ty).into(),
        Requirement::Term(cell) => logic.cell(cell).to_string().replace(' ', ""),
    };
    doc(&format!("- bit {bit}: `{path}{value}`"))
}

/// The statements that set the bits. The guards share the looks along their common paths.
fn statements(chosen: &[Guard], root: &Ident, logic: &mut Logic) -> Vec<TokenStream> {
    let mut scope = Scope::default();
    let mut reached: Vec<(&[PathStep], Ident)> = Vec::new();
    let mut statements = Vec::new();
    for (bit, guard) in (0_u32..).zip(chosen) {
        let mut at = root.clone();
        for (length, &step) in (1..).zip(&guard.path) {
            let path = &guard.path[..length];
            if let Some((_, known)) = reached.iter().find(|(other, _)| *other == path) {
                at = known.clone();
                continue;
            }
            let value = scope.claim(&snake(&format!("at_{}", step_name(step, logic))));
            let slot = logic.step(step);
            statements.push(quote!(let #value = m.peek(#at, #slot);));
            reached.push((path, value.clone()));
            at = value;
        }
        let fits = match guard.requirement {
            Requirement::Term(cell) => {
                let start = logic.cell(cell);
                quote!(#at.cell == #start || #at.cell.is_var())
            }
            Requirement::Type(ty) => {
                if let Some(may_be) = logic.may_be(ty) {
                    quote!(#may_be(#at.cell))
                } else {
                    let ty = logic.ty(ty);
                    quote!(m.join(#at.cell.ty(), #ty).is_some())
                }
            }
        };
        let bit = number(bit);
        statements.push(quote!(clashes |= u64::from(!(#at.cell == Cell::HOLE || #fits)) << #bit;));
    }
    statements
}

fn binary(bits: u64) -> Literal {
    format!("{bits:#b}").parse().expect("a binary number is a literal")
}

/// The function `quick_check` and the tables `DEMANDS` and `PAIRINGS`.
pub(super) fn emit(plan: &QuickCheckPlan, functions: &mut Functions) -> TokenStream {
    let root = quote::format_ident!("root");
    let statements = statements(&plan.chosen, &root, &mut functions.logic);
    let mut lines: Vec<TokenStream> =
        plan.chosen.iter().enumerate().map(|(bit, guard)| legend(bit, guard, &mut functions.logic)).collect();
    lines.push(doc(&format!("- bit {IMPOSSIBLE_BIT}: always set, for a demand that nothing meets")));
    let impossible = number(IMPOSSIBLE_BIT as u32);

    let mut demands = Vec::new();
    for daughter in &plan.demands {
        let label = functions.label(CodePlace::entry(daughter.stage));
        let bits = binary(plan.bits(&daughter.guards));
        demands.push(quote!((#label, #bits)));
    }
    let mut pairings = Vec::new();
    for pairing in &plan.pairings {
        let label = functions.label(CodePlace::entry(pairing.stage));
        let empty = number(pairing.empty as u32);
        let bits = binary(pairing.guards.as_ref().map_or(1 << IMPOSSIBLE_BIT, |guards| plan.bits(guards)));
        pairings.push(quote!((#label, #empty, #bits)));
    }
    quote! {
        /// Sets a bit for each of these descriptions that an edge cannot satisfy. Bit 0 is the rightmost.
        ///
        #(#lines)*
        pub(super) fn quick_check(m: &mut Machine, edge: Ref) -> u64 {
            let #root = m.follow(edge);
            let mut clashes = 1 << #impossible;
            #(#statements)*
            clashes
        }
        /// What each part of a rule demands of its daughter, as the bits that `quick_check` lists.
        pub(super) static DEMANDS: &[(Label, u64)] = &[#(#demands),*];
        /// What the part of a rule that takes a given empty category as second daughter demands of the first.
        pub(super) static PAIRINGS: &[(Label, usize, u64)] = &[#(#pairings),*];
    }
}
