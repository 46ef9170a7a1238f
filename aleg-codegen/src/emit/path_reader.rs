//! The function `read_paths`, which finds the types for the quick check of rules that are structures.

use super::tokens::number;
use ale_forest::CHECK_WIDTH;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// A longer path is not checked, as its statements would nest too deep for rustc.
const LONGEST_PATH: usize = 40;

/// A path's place in the check, and the slots of it that are yet to be followed.
type PathTail<'a> = (u32, &'a [u32]);

/// The statements for the paths that lead through `node`. They share the looks along a common start, and are skipped
/// together where the structure stops short.
fn statements(paths: Vec<PathTail>) -> TokenStream {
    let (mut places, mut by_slot) = (Vec::new(), BTreeMap::<u32, Vec<PathTail>>::new());
    for (place, path) in paths {
        match path.split_first() {
            None => places.push(number(place)),
            Some((&slot, rest)) => by_slot.entry(slot).or_default().push((place, rest)),
        }
    }
    let (slots, below): (Vec<_>, Vec<_>) =
        by_slot.into_iter().map(|(slot, paths)| (number(slot), statements(paths))).unzip();
    quote!(#(ends[#places] = node.cell();)* #(if let Some(node) = node.value(m, #slots) { #below })*)
}

/// The function for some paths, each a list of slots.
pub(super) fn emit(paths: &[Vec<u32>]) -> TokenStream {
    let placed = (0..).zip(paths.iter().map(Vec::as_slice).take(CHECK_WIDTH));
    let statements = statements(placed.filter(|(_, path)| path.len() <= LONGEST_PATH).collect());
    quote! {
        /// Puts what is at the end of each path of the quick check in that path's place.
        fn read_paths(m: &Machine, node: PathEnd, ends: &mut [Cell; CHECK_WIDTH]) { #statements }
    }
}
