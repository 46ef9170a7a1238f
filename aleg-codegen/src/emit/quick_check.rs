//! The function `quick_check`, and the table of the bits that each rule looks at.

use super::functions::{CodePlace, Functions};
use super::logic::Logic;
use super::tokens::{doc, number};
use crate::names::{Scope, snake};
use crate::opt::guards::{Guard, PathStep, Requirement};
use crate::opt::links::{LinkSource, LinkedDemand, LinkedDemands};
use crate::opt::quick_check::{DaughterDemands, IMPOSSIBLE_BIT, QuickCheckPlan};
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

/// The statements of a function that looks along paths from `root`. Paths share the looks along their common start.
#[derive(Default)]
struct PathLooks {
    scope: Scope,
    reached: Vec<(Vec<PathStep>, Ident)>,
    statements: Vec<TokenStream>,
}

impl PathLooks {
    /// The variable for the end of a path. `peek` makes the expression for one step from a variable and a slot.
    fn reach(&mut self, path: &[PathStep], peek: fn(&Ident, TokenStream) -> TokenStream, logic: &mut Logic) -> Ident {
        let mut at = quote::format_ident!("root");
        for (length, &step) in (1..).zip(path) {
            if let Some((_, known)) = self.reached.iter().find(|(other, _)| *other == path[..length]) {
                at = known.clone();
                continue;
            }
            let value = self.scope.claim(&snake(&format!("at_{}", step_name(step, logic))));
            let look = peek(&at, logic.step(step));
            self.statements.push(quote!(let #value = #look;));
            self.reached.push((path[..length].to_vec(), value.clone()));
            at = value;
        }
        at
    }
}

/// The statements that set the bits of the demands that an edge cannot meet.
fn clashes(chosen: &[Guard], logic: &mut Logic) -> Vec<TokenStream> {
    let mut looks = PathLooks::default();
    for (bit, guard) in (0_u32..).zip(chosen) {
        let at = looks.reach(&guard.path, |node, slot| quote!(m.peek(#node, #slot)), logic);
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
        looks.statements.push(quote!(clashes |= u64::from(!(#at.cell == Cell::HOLE || #fits)) << #bit;));
    }
    looks.statements
}

fn binary(bits: u64) -> Literal {
    format!("{bits:#b}").parse().expect("a binary number is a literal")
}

/// The function that gives the bits that a waiting frame demands through its links, if there can be any.
fn linked_bits(linked: &LinkedDemands, plan: &QuickCheckPlan, logic: &mut Logic) -> Option<TokenStream> {
    let mut looks = PathLooks::default();
    for LinkedDemand { condition, guard } in &linked.demands {
        let bits = plan.bits(std::slice::from_ref(guard));
        let Some(types) = logic.subtypes(condition.ty).filter(|_| bits != 0) else { continue };
        let path: Vec<PathStep> = condition.path.iter().map(|&feature| PathStep::Feature(feature)).collect();
        let at = looks.reach(&path, |node, slot| quote!(peek_at_feature(m, #node, #slot)), logic);
        let bit = number(bits.trailing_zeros());
        looks.statements.push(quote!(demands |= u64::from(matches!(#at.cell.ty().0, #types)) << #bit;));
    }
    let statements = Some(looks.statements).filter(|statements| !statements.is_empty())?;
    let source = match linked.source {
        LinkSource::Previous => quote!(m.daughter(m.variable(frame, 0))),
        LinkSource::Variable(position) => {
            let position = number(position);
            quote!(m.variable(frame, #position))
        }
    };
    Some(quote!(|m, frame| { let root = m.follow(#source); let mut demands = 0; #(#statements)* demands }))
}

/// A row of `DEMANDS`.
fn row(demands: &DaughterDemands, plan: &QuickCheckPlan, functions: &mut Functions) -> TokenStream {
    let label = functions.label(CodePlace::entry(demands.stage));
    let own = binary(plan.bits(&demands.guards));
    let linked = demands.linked.as_ref().and_then(|linked| linked_bits(linked, plan, &mut functions.logic));
    let linked = linked.map_or_else(|| quote!(None), |function| quote!(Some(#function)));
    let mut beside_empty = Vec::new();
    for pairing in plan.pairings.iter().filter(|pairing| pairing.stage == demands.stage) {
        beside_empty.resize(pairing.empty, 0);
        beside_empty.push(pairing.guards.as_ref().map_or(1 << IMPOSSIBLE_BIT, |guards| plan.bits(guards)));
    }
    let beside_empty = beside_empty.into_iter().map(binary);
    quote!((#label, Demands { own: #own, linked: #linked, beside_empty: &[#(#beside_empty),*] }))
}

/// The function `quick_check` and the table `DEMANDS`.
pub(super) fn emit(plan: &QuickCheckPlan, functions: &mut Functions) -> TokenStream {
    let statements = clashes(&plan.chosen, &mut functions.logic);
    let mut lines: Vec<TokenStream> =
        plan.chosen.iter().enumerate().map(|(bit, guard)| legend(bit, guard, &mut functions.logic)).collect();
    lines.push(doc(&format!("- bit {IMPOSSIBLE_BIT}: always set, for a demand that nothing meets")));
    let impossible = number(IMPOSSIBLE_BIT as u32);
    let rows: Vec<TokenStream> = plan.demands.iter().map(|demands| row(demands, plan, functions)).collect();
    quote! {
        /// Sets a bit for each of these descriptions that an edge cannot satisfy. Bit 0 is the rightmost.
        ///
        #(#lines)*
        pub(super) fn quick_check(m: &mut Machine, edge: Ref) -> u64 {
            let root = m.follow(edge);
            let mut clashes = 1 << #impossible;
            #(#statements)*
            clashes
        }
        /// `m.peek`, which stops at an `a_` atom, as its term has no type to demand.
        #[inline(always)]
        fn peek_at_feature(m: &Machine, node: Located, slot: u32) -> Located {
            if node.cell.ty() == TypeId::ATOM { Located { cell: Cell::HOLE, ..node } } else { m.peek(node, slot) }
        }
        /// What each part of a rule demands, as the bits that `quick_check` lists: of its daughter, of that one given those
        /// before, and of the first beside each empty category.
        pub(super) static DEMANDS: &[(Label, Demands)] = &[#(#rows),*];
    }
}
