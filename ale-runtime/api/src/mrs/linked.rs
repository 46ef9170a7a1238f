//! What the formats and test suites do with meanings. They reach it through a table that only a grammar with meanings
//! names, so the linker leaves it out of every other binary.

use super::compare::unmatched;
use super::{Mrs, NO_MEANING};
use crate::chart::Chart;
use crate::description::Description;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::interface::TraleInterface;
use crate::structure::Structure;
use crate::text::{MeaningStyle, Scoping};
use ale_core::chart::EdgeId;
use std::sync::OnceLock;

static LINKED: OnceLock<MeaningCode> = OnceLock::new();

/// The first scoped readings of a meaning.
#[derive(Clone, Debug)]
pub struct ScopeListing {
    /// How many readings there are once equivalent ones are merged.
    pub count: u128,
    /// How many there are before that.
    pub unmerged: u128,
    /// The first of them.
    pub readings: Vec<String>,
    /// Why there are none, or why they could not be counted.
    pub problem: Option<String>,
}

/// Writes a meaning of a grammar as whole lines.
type MeaningWriter = fn(&Grammar, &Mrs, &MeaningStyle) -> String;
/// What is amiss with the parses of a test item, if anything.
type Verdict = Result<Option<String>, Error>;

/// The functions of that table.
#[derive(Clone, Copy, Debug)]
pub struct MeaningCode {
    /// [`Structure::mrs`].
    pub of_structure: fn(&Structure) -> Result<Mrs, Error>,
    /// [`Chart::mrs`].
    pub of_edge: fn(&mut Chart, EdgeId) -> Result<Mrs, Error>,
    /// A line of SimpleMRS.
    pub simple: MeaningWriter,
    /// A line with Utool's term.
    pub utool: MeaningWriter,
    /// A line with the number of readings, and one for each that is listed.
    pub scopes: MeaningWriter,
    /// The readings of a parse, if the style wants them.
    pub listing: fn(&Structure, &Mrs, &MeaningStyle) -> Option<ScopeListing>,
    /// What the style shows after a parse in ALE's layout.
    pub postscript: fn(&Structure, &MeaningStyle) -> String,
    /// Whether each of some meanings in SimpleMRS is that of a parse of its own.
    pub(crate) check_meanings: fn(&[String], &mut Chart, &[EdgeId]) -> Verdict,
    /// Whether the parses have these numbers of readings, in any order. `None` stands for any number.
    pub(crate) check_scopes: fn(&[Option<usize>], &[Structure]) -> Verdict,
}

impl MeaningCode {
    pub(super) fn link() {
        LINKED.get_or_init(|| Self {
            of_structure: Structure::mrs,
            of_edge: |chart, edge| chart.mrs(edge),
            simple: |_, mrs, _| format!("{mrs}\n"),
            utool: |_, mrs, _| mrs.to_utool() + "\n",
            scopes: |grammar, mrs, style| ScopeListing::new(grammar, mrs, style.most_readings).lines(),
            listing,
            postscript,
            check_meanings,
            check_scopes,
        });
    }

    /// The table.
    ///
    /// # Errors
    /// If the grammar has no meanings.
    pub fn of(grammar: &Grammar) -> Result<&'static Self, Error> {
        LINKED.get().filter(|_| grammar.has_meanings()).ok_or_else(|| Error::unsupported(NO_MEANING.into()))
    }
}

impl ScopeListing {
    fn new(grammar: &Grammar, mrs: &Mrs, most: usize) -> Self {
        match grammar.scopes(mrs) {
            Ok(scopes) => Self {
                count: scopes.count(),
                unmerged: scopes.unmerged_count(),
                readings: scopes.readings().take(most).collect(),
                problem: None,
            },
            Err(problem) => Self { count: 0, unmerged: 0, readings: Vec::new(), problem: Some(problem.to_string()) },
        }
    }

    fn lines(&self) -> String {
        let Self { count, unmerged, readings, problem } = self;
        if let Some(problem) = problem {
            return format!("not scoped: {problem}\n");
        }
        let mut lines = format!("{count} scoped reading{}", if *count == 1 { "" } else { "s" });
        if unmerged > count {
            lines += &format!(" ({unmerged} before equivalent ones are merged)");
        }
        lines.push('\n');
        lines.extend(readings.iter().map(|reading| format!("  {reading}\n")));
        match count - readings.len() as u128 {
            0 => lines,
            more => lines + &format!("  and {more} more\n"),
        }
    }
}

/// Whether a parse is consistent with the grammar's `scopable_description/1`, if it has one.
fn is_scopable(parse: &Structure) -> bool {
    let grammar = parse.grammar();
    let paths = TraleInterface::of(grammar.tables()).meaning.as_ref();
    let Some(term) = paths.and_then(|paths| paths.scopable.as_ref()) else { return true };
    let mut machine = grammar.machine();
    machine.reset();
    let mut is_consistent = false;
    let tried = Description::of_term(grammar, term, machine.limits.nesting).and_then(|description| {
        let (label, root) = (description.install(&mut machine)?, machine.load(parse.image()));
        Ok(machine.solve(label, &[root], |_| {
            is_consistent = true;
            Ok(false)
        })?)
    });
    // In doubt, the readings are shown.
    is_consistent || tried.is_err()
}

fn listing(parse: &Structure, mrs: &Mrs, style: &MeaningStyle) -> Option<ScopeListing> {
    let is_wanted = style.scoping == Scoping::All || (style.scoping == Scoping::Scopable && is_scopable(parse));
    is_wanted.then(|| ScopeListing::new(parse.grammar(), mrs, style.most_readings))
}

fn postscript(parse: &Structure, style: &MeaningStyle) -> String {
    let mrs = match parse.mrs() {
        Ok(mrs) => mrs,
        Err(error) => return format!("MRS: {error}\n\n"),
    };
    let meaning = style.shows_mrs.then(|| format!("MRS: \n{mrs:#}\n\n"));
    let scopes = listing(parse, &mrs, style).map(|listing| format!("SCOPES: {}\n", listing.lines()));
    meaning.into_iter().chain(scopes).collect()
}

fn check_meanings(wanted: &[String], chart: &mut Chart, parses: &[EdgeId]) -> Verdict {
    let wanted = wanted.iter().map(|text| text.parse()).collect::<Result<Vec<Mrs>, _>>()?;
    let missing = unmatched(&wanted, parses.iter().map(|&parse| chart.mrs(parse)))?;
    let remark = |first| format!("{} of {} expected MRSs not found, such as {first}", missing.len(), wanted.len());
    Ok(missing.first().map(remark))
}

fn check_scopes(wanted: &[Option<usize>], parses: &[Structure]) -> Verdict {
    let listing = |parse: &Structure| Ok(ScopeListing::new(parse.grammar(), &parse.mrs()?, 0));
    let found = parses.iter().map(listing).collect::<Result<Vec<_>, Error>>()?;
    let mut unclaimed: Vec<u128> = found.iter().map(|listing| listing.count).collect();
    let claim = |&count: &usize| unclaimed.iter().position(|&own| own == count as u128).map(|at| unclaimed.remove(at));
    if wanted.len() == found.len() && wanted.iter().flatten().map(claim).all(|claimed| claimed.is_some()) {
        return Ok(None);
    }
    let wanted: Vec<_> = wanted.iter().map(|count| count.map_or("_".into(), |count| count.to_string())).collect();
    let counts: Vec<_> = found.iter().map(|listing| listing.count.to_string()).collect();
    let problem = found.iter().find_map(|listing| listing.problem.as_ref()).map(|problem| format!(" ({problem})"));
    Ok(Some(format!(
        "expected [{}] scopings, found [{}]{}",
        wanted.join(","),
        counts.join(","),
        problem.unwrap_or_default()
    )))
}
