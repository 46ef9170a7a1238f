//! The quick check: which demands on daughters an edge cannot meet, found once and kept as one word of bits.
//!
//! The parser skips a rule for an edge when that word and the rule's demands overlap. The demands are guards, so no effect
//! of a hook is ever skipped.

use super::functions::Functions;
use super::guards::{self, Demand, Step, Test};
use super::names::number;
use super::pairings::{Pairing, pairings};
use ale_core::store::Label;
use ale_ir::lower::Op;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// The word's last bit stands for a demand that nothing meets.
const BITS: usize = 63;

/// Each part of a rule that describes a daughter, with what it demands of it.
fn demands(functions: &Functions) -> Vec<(Label, Vec<Test>)> {
    let demands = |label: Label| {
        let code = functions.code(label)?;
        let daughter =
            code.blocks[0].ops.iter().find_map(|(op, _)| if let Op::Daughter(reg) = op { Some(*reg) } else { None })?;
        let mut tests = guards::tests(code, 0, &functions.grammar.tables().signature, functions.quiet_wakes);
        tests.retain(|test| test.root == daughter);
        tests.sort_by_key(|test| !test.is_stated);
        Some((label, tests))
    };
    (0..functions.program.predicates.len() as u32).map(Label).filter_map(demands).collect()
}

/// The function `quick_check` and the tables `DEMANDS` and `PAIRINGS`.
pub(super) fn emit(functions: &mut Functions) -> TokenStream {
    let demands = demands(functions);
    let pairings = if functions.quiet_wakes { pairings(functions.grammar) } else { Vec::new() };
    let lists: Vec<&Vec<Test>> = demands
        .iter()
        .map(|(_, tests)| tests)
        .chain(pairings.iter().filter_map(|pairing| pairing.tests.as_ref()))
        .collect();
    let position =
        |chosen: &[&Test], test: &Test| chosen.iter().position(|it| (&it.path, it.demand) == (&test.path, test.demand));
    // Every daughter gets its first demand checked before any gets its second.
    let mut chosen: Vec<&Test> = Vec::new();
    for test in (0..BITS).flat_map(|rank| lists.iter().filter_map(move |tests| tests.get(rank))) {
        if chosen.len() < BITS && position(&chosen, test).is_none() {
            chosen.push(test);
        }
    }

    let (mut paths, mut statements): (Vec<&[Step]>, _) = (vec![&[]], Vec::new());
    for (bit, test) in chosen.iter().enumerate() {
        let mut at = format_ident!("at0");
        for (length, step) in (1..).zip(&test.path) {
            let known = paths.iter().position(|path| *path == &test.path[..length]);
            let parent = std::mem::replace(&mut at, format_ident!("at{}", known.unwrap_or(paths.len())));
            if known.is_none() {
                paths.push(&test.path[..length]);
                let slot = step.slot(&mut functions.logic);
                statements.push(quote!(let #at = m.peek(#parent, #slot);));
            }
        }
        let logic = &mut functions.logic;
        let fits = match test.demand {
            Demand::Term(cell) => Some(logic.cell(cell)).map(|start| quote!(#at.cell == #start || #at.cell.is_var())),
            Demand::Type(ty) => logic.may_be(ty).map(|may_be| quote!(#may_be(#at.cell))).or_else(|| {
                let ty = logic.ty(ty);
                Some(quote!(m.join(#at.cell.ty(), #ty).is_some()))
            }),
        };
        let bit = number(bit as u32);
        statements.push(quote!(clashes |= u64::from(!(#at.cell == Cell::HOLE || #fits)) << #bit;));
    }

    let bits = |tests: Option<&Vec<Test>>| {
        let known = |tests: &Vec<Test>| {
            tests.iter().filter_map(|test| position(&chosen, test)).fold(0_u64, |bits, bit| bits | 1 << bit)
        };
        format!("{:#b}", tests.map_or(1 << BITS, known)).parse::<Literal>().ok()
    };
    let row = |(label, tests): &(Label, Vec<Test>)| {
        let (label, bits) = (functions.label((*label, 0)), bits(Some(tests)));
        quote!((#label, #bits))
    };
    let rows: Vec<TokenStream> = demands.iter().map(row).collect();
    let pair = |Pairing { stage, empty, tests }: &Pairing| {
        let (label, empty, bits) = (functions.label((*stage, 0)), number(*empty as u32), bits(tests.as_ref()));
        quote!((#label, #empty, #bits))
    };
    let pairs: Vec<TokenStream> = pairings.iter().map(pair).collect();
    quote! {
        /// A bit for each demand on daughters that an edge cannot meet.
        pub(super) fn quick_check(m: &mut Machine, edge: Ref) -> u64 {
            let (at0, mut clashes) = (m.follow(edge), 1 << 63);
            #(#statements)*
            clashes
        }
        /// What each part of a rule demands of its daughter, as bits of the quick check.
        pub(super) static DEMANDS: &[(Label, u64)] = &[#(#rows),*];
        /// What the part of a rule that takes a given empty category as second daughter demands of the first.
        pub(super) static PAIRINGS: &[(Label, usize, u64)] = &[#(#pairs),*];
    }
}
