//! Iteration over lists, which can be open or cyclic.

use super::View;
use crate::structure::Node;
use std::iter::{FusedIterator, successors};

/// How many distinct cells the chain from `start` has, and what follows them unless it is a cycle.
///
/// This is Brent's algorithm, which needs no memory.
pub(super) fn measure<T: Copy + PartialEq>(start: T, next: impl Fn(T) -> Option<T>) -> (usize, Option<T>) {
    let mut current = start;
    let mut mark = start;
    let mut steps = 0_usize;
    let mut period = 0;
    loop {
        let Some(following) = next(current) else { return (steps, Some(current)) };
        current = following;
        steps += 1;
        period += 1;
        if current == mark {
            break;
        } else if steps.is_power_of_two() {
            mark = current;
            period = 0;
        }
    }
    let cells = || successors(Some(start), |&cell| next(cell));
    (cells().zip(cells().skip(period)).take_while(|(behind, ahead)| behind != ahead).count() + period, None)
}

/// What follows the last of a list's [`Elements`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListEnd {
    /// The empty list, `e_list`.
    Closed,
    /// Anything else, such as a `list` of which no more is known.
    Open,
    /// An earlier cell of the same list.
    Cyclic,
}

/// The elements of a list, from [`Node::elements`] or the `iter` method of a list's view.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Elements<'a, V = Node<'a>> {
    rest: Node<'a>,
    remaining: usize,
    head_slot: u32,
    tail_slot: u32,
    end: ListEnd,
    wrap: fn(Node<'a>) -> V,
}

impl<'a> Node<'a> {
    /// The values of `hd` along the chain of `tl`. A cyclic list gives each of its cells once, and a node without these
    /// features gives nothing.
    ///
    /// ```
    /// # let text = "bot sub [list, a, b]. list sub [e_list, ne_list]. ne_list sub [] intro [hd:bot, tl:list].";
    /// # let grammar = aleg_codegen::Builder::new().source("lists.pl", text).load()?;
    /// let list = grammar.session().mgsat("[a, b | _]")?.next().unwrap()?;
    /// let elements = list.root().elements();
    /// assert_eq!(elements.end(), ale_runtime::ListEnd::Open);
    /// assert_eq!(elements.map(|node| node.type_name()).collect::<Vec<_>>(), ["a", "b"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn elements(self) -> Elements<'a> {
        let grammar = self.structure().grammar();
        let signature = &grammar.tables().signature;
        let features = grammar.list_features().map(|features| features.map(|feature| &signature[feature]));
        let cell = features.and_then(|[hd, tl]| signature.join(hd.introducer, tl.introducer));
        let (head_slot, tail_slot) = features.map_or((0, 0), |[hd, tl]| (hd.slot, tl.slot));
        let is = |ty: Option<_>, node: Node| ty.is_some_and(|ty| signature.subsumes(ty, node.ty()));
        let (remaining, last) = measure(self, |node| is(cell, node).then(|| node.slot(tail_slot)));
        let end = match last {
            Some(last) if is(grammar.empty_list(), last) => ListEnd::Closed,
            Some(_) => ListEnd::Open,
            None => ListEnd::Cyclic,
        };
        Elements { rest: self, remaining, head_slot, tail_slot, end, wrap: |node| node }
    }
}

impl<'a, V> Elements<'a, V> {
    /// What follows the last element.
    pub fn end(&self) -> ListEnd {
        self.end
    }

    /// The same elements, whose type is known to fit.
    #[doc(hidden)]
    pub fn assume<W: View<'a>>(self) -> Elements<'a, W> {
        let Self { rest, remaining, head_slot, tail_slot, end, .. } = self;
        Elements { rest, remaining, head_slot, tail_slot, end, wrap: W::assume }
    }
}

impl<V> Iterator for Elements<'_, V> {
    type Item = V;

    fn next(&mut self) -> Option<V> {
        self.remaining = self.remaining.checked_sub(1)?;
        let element = self.rest.slot(self.head_slot);
        self.rest = self.rest.slot(self.tail_slot);
        Some((self.wrap)(element))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<V> ExactSizeIterator for Elements<'_, V> {}

impl<V> FusedIterator for Elements<'_, V> {}

#[cfg(test)]
mod tests {
    use super::measure;

    #[test]
    fn every_shape_of_chain_is_measured() {
        for length in 0..40 {
            assert_eq!(measure(0, |cell| (cell < length).then_some(cell + 1)), (length, Some(length)));
            for back in 0..length {
                assert_eq!(measure(0, |cell| Some(if cell + 1 < length { cell + 1 } else { back })), (length, None));
            }
        }
    }
}
