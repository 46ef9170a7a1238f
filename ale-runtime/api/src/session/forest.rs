//! A sentence's derivations, packed, and unpacking as few of them as are wanted.

use super::{ChartFiller, Session};
use crate::chart::Chart;
use crate::error::Error;
use crate::loops::diagnose_parse;
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;
use ale_forest::Selection;
use std::ops::Range;

/// How many times as many derivations are tried when too few have survived.
const GROWTH: usize = 8;

/// Constituents of one span that are alike but for the restricted features.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phrase<'a> {
    /// The words that it covers; `0..0` for an empty category.
    pub span: Range<usize>,
    /// The ways to make it.
    pub alternatives: Vec<Alternative<'a>>,
}

/// One way to make a [`Phrase`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alternative<'a> {
    /// The rule, or `None` for a word or an empty category.
    pub rule: Option<&'a str>,
    /// The numbers of the phrases that it is built on, from left to right.
    pub daughters: &'a [usize],
}

/// Every derivation of a sentence, in a size that grows only with a power of its length. It lasts until its [`Session`] is
/// used again.
///
/// A derivation may yet fail on a restricted feature, so only unpacking tells which are parses.
///
/// ```
/// let text = "bot sub [phrase, tree].  phrase intro [shape:tree].
///             tree sub [leaf, fork].  fork intro [left:tree, right:tree].
///             a ---> shape:leaf.
///             join rule shape:(left:L, right:R) ===> cat> shape:L, cat> shape:R.";
/// let mut session = aleg_codegen::Builder::new().source("trees.pl", text).load()?.session();
/// session.set_restrictor(&["shape"])?;
/// let mut forest = session.forest(&["a"; 18])?;
/// assert_eq!(forest.derivation_count(), 129_644_790);
/// assert_eq!(forest.phrase(forest.tops()[0]).alternatives.len(), 17);
/// assert_eq!(forest.unpack_first(3)?.structures()?.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Forest<'a> {
    machine: &'a mut Machine,
    filler: &'a mut ChartFiller,
    words: &'a [String],
}

/// Gives the first so many of a chart's parses that are wanted.
type ParseFilter<'a> = &'a dyn Fn(&mut Chart, usize) -> Result<Vec<EdgeId>, Error>;

impl Forest<'_> {
    /// How many phrases there are. They are numbered from 0.
    pub fn phrase_count(&self) -> usize {
        self.filler.forest().phrases.len()
    }

    /// The phrase with a number. It has no alternative if they have all gone to a more general phrase.
    ///
    /// # Panics
    /// If there is no such phrase.
    pub fn phrase(&self, number: usize) -> Phrase<'_> {
        let (forest, rules) = (self.filler.forest(), &self.machine.tables().rules);
        let phrase = &forest.phrases[number];
        let alternatives = phrase.makings.iter().map(|making| Alternative {
            rule: making.rule().map(|rule| &*rules[rule as usize].name),
            daughters: forest.daughters_of(making),
        });
        Phrase { span: phrase.span.clone(), alternatives: alternatives.collect() }
    }

    /// The numbers of the phrases that cover the whole sentence. In TDL, those that unify with a start symbol.
    pub fn tops(&self) -> &[usize] {
        &self.filler.forest().tops
    }

    /// How many derivations those have in which no phrase is below itself, or `usize::MAX` if that is too many to count.
    pub fn derivation_count(&self) -> usize {
        self.filler.forest().derivation_count()
    }

    /// The chart of every parse.
    ///
    /// # Errors
    /// If a limit is reached. The forest and all its unpackings share the limits of one input.
    pub fn unpack(&mut self) -> Result<Chart<'_>, Error> {
        self.unpack_first(usize::MAX)
    }

    /// A chart with `most` parses, or with all if there are fewer. The work grows with `most`, not with the number of all.
    /// They are the same each time, but need not be the first of [`Forest::unpack`].
    ///
    /// # Errors
    /// As for [`Forest::unpack`].
    pub fn unpack_first(&mut self, most: usize) -> Result<Chart<'_>, Error> {
        self.fill(most, None)?;
        Ok(self.chart())
    }

    /// A chart with one edge for each phrase.
    #[doc(hidden)]
    pub fn unpack_examples(&mut self) -> Result<Chart<'_>, Error> {
        self.unpack_part(&self.filler.forest().select_examples(), usize::MAX)?;
        Ok(self.chart())
    }

    fn chart(&mut self) -> Chart<'_> {
        Chart::new(self.machine, self.words)
    }

    fn unpack_part(&mut self, selection: &Selection, most: usize) -> Result<(), Error> {
        let words: Vec<&str> = self.words.iter().map(String::as_str).collect();
        let outcome = self.filler.unpack(self.machine, &words, selection, most);
        outcome.map_err(|fault| diagnose_parse(self.machine, fault.into(), &words))
    }

    /// Fills the chart with ever more of the forest, until `most` parses pass the filter.
    pub(super) fn fill(&mut self, most: usize, filter: Option<ParseFilter>) -> Result<(), Error> {
        let mut wanted = most;
        loop {
            let selection = self.filler.forest().select(wanted);
            self.unpack_part(&selection, if filter.is_some() { usize::MAX } else { most })?;
            let mut chart = self.chart();
            if selection.is_whole && chart.parses().next().is_none() {
                self.unpack_examples()?;
                self.machine.chart_mut().readings = Some(Vec::new());
                return Ok(());
            }
            let parses = match filter {
                Some(filter) => filter(&mut chart, most)?,
                None => chart.parses().take(most).collect(),
            };
            if selection.is_whole || parses.len() == most {
                self.machine.chart_mut().readings = Some(parses);
                return Ok(());
            }
            wanted = wanted.saturating_mul(GROWTH);
        }
    }
}

impl Session {
    /// The forest of a sequence of words, under any [restrictor](Session::set_restrictor), whether or not packing is on.
    ///
    /// # Errors
    /// As for [`Session::parse`] and [`Session::set_packing`].
    pub fn forest(&mut self, words: &[impl AsRef<str>]) -> Result<Forest<'_>, Error> {
        self.grammar.restrictor(&[])?;
        if self.machine.chart().subsumption {
            return Err(Error::unsupported(self.why_no_subsumption().into()));
        }
        let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
        self.start_parse(&words, ChartFiller::grow)?;
        Ok(Forest { machine: &mut self.machine, filler: &mut self.filler, words: &self.words[..words.len()] })
    }

    /// [`Session::parse`], which under packing unpacks only `most` parses that are consistent with `root`.
    #[cfg(feature = "eval")]
    #[doc(hidden)]
    pub fn parse_first(
        &mut self,
        words: &[impl AsRef<str>],
        most: usize,
        root: Option<&crate::Description>,
    ) -> Result<Chart<'_>, Error> {
        if !self.packs || most == usize::MAX {
            return self.parse(words);
        }
        let mut forest = self.forest(words)?;
        match root {
            None => forest.fill(most, None)?,
            Some(root) => {
                forest.drop_tops_refused_by(root)?;
                forest.fill(most, Some(&|chart, most| chart.first_parses_accepting(root, most)))?;
            }
        }
        Ok(Chart::new(&mut self.machine, &self.words[..words.len()]))
    }
}

#[cfg(feature = "eval")]
impl Forest<'_> {
    /// Before any unpacking, drops the tops that have no edge that could satisfy `root`.
    fn drop_tops_refused_by(&mut self, root: &crate::Description) -> Result<(), Error> {
        // A function might tell a restricted structure from a whole one.
        let mut is_plain = true;
        for clause in root.predicates().iter().flat_map(|predicate| &predicate.clauses) {
            clause.walk(&mut |part| is_plain &= part.callee().is_none());
        }
        // Only the parser of predicates has left an edge for each top.
        if is_plain && self.machine.chart().readings.is_none() {
            let kept = self.chart().parses_accepting(root)?;
            self.filler.predicates.keep_tops(self.machine, &kept);
        }
        Ok(())
    }
}
