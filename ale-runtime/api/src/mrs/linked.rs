//! What the formats and test suites do with meanings. They reach it through a table that only a grammar with meanings
//! names, so the linker leaves it out of every other binary.

use super::compare::unmatched;
use super::scope::Effort;
use super::{Mrs, NO_MEANING, ScopeError};
use crate::chart::Chart;
use crate::description::Description;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::interface::TraleInterface;
use crate::structure::Structure;
use crate::text::{MeaningStyle, Scoping};
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;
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

/// Writes a meaning of the machine's grammar as whole lines.
type MeaningWriter = fn(&mut Machine, &Mrs, &MeaningStyle) -> Result<String, Error>;
/// Makes something of the meaning of a parse.
type ParseReport<T> = fn(&mut Machine, &Structure, &MeaningStyle) -> Result<T, Error>;
/// Expected numbers of readings. `None` stands for any.
type ScopeCounts = [Option<usize>];
/// What is amiss with the parses of a test item, if anything.
type Verdict = Result<Option<String>, Error>;

/// The functions of that table. Those that take a machine scope within its limits.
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
    pub listing: ParseReport<Option<ScopeListing>>,
    /// What the style shows after a parse in ALE's layout.
    pub postscript: ParseReport<String>,
    /// Whether each of some meanings in SimpleMRS is that of a parse of its own.
    pub(crate) check_meanings: fn(&[String], &mut Chart, &[EdgeId]) -> Verdict,
    /// Whether the parses have these numbers of readings, in any order.
    pub(crate) check_scopes: fn(&mut Machine, &ScopeCounts, &[Structure]) -> Verdict,
}

impl MeaningCode {
    pub(super) fn link() {
        LINKED.get_or_init(|| Self {
            of_structure: Structure::mrs,
            of_edge: |chart, edge| chart.mrs(edge),
            simple: |_, mrs, _| Ok(format!("{mrs}\n")),
            utool: |_, mrs, _| Ok(mrs.to_utool() + "\n"),
            scopes: |machine, mrs, style| Ok(ScopeListing::new(machine, mrs, style.most_readings)?.lines()),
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
    fn new(machine: &mut Machine, mrs: &Mrs, most: usize) -> Result<Self, Error> {
        let listing = Self::solve(&Grammar::of(machine), mrs, most, &mut Effort::within(machine));
        machine.checked(Some(()))?;
        let unscoped = |problem: ScopeError| Self {
            count: 0,
            unmerged: 0,
            readings: Vec::new(),
            problem: Some(problem.to_string()),
        };
        Ok(listing.unwrap_or_else(unscoped))
    }

    fn solve(grammar: &Grammar, mrs: &Mrs, most: usize, effort: &mut Effort) -> Result<Self, ScopeError> {
        let scopes = grammar.scopes_with(mrs, effort)?;
        let mut readings = Vec::new();
        for reading in scopes.readings().take(most) {
            effort.keep(size_of::<String>() + reading.capacity());
            effort.check()?;
            readings.push(reading);
        }
        Ok(Self { count: scopes.count(), unmerged: scopes.unmerged_count(), readings, problem: None })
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

fn listing(machine: &mut Machine, parse: &Structure, style: &MeaningStyle) -> Result<Option<ScopeListing>, Error> {
    let is_wanted = style.scoping == Scoping::All || (style.scoping == Scoping::Scopable && is_scopable(parse));
    let mrs = is_wanted.then(|| parse.mrs().ok()).flatten();
    mrs.map(|mrs| ScopeListing::new(machine, &mrs, style.most_readings)).transpose()
}

fn postscript(machine: &mut Machine, parse: &Structure, style: &MeaningStyle) -> Result<String, Error> {
    let meaning = match parse.mrs() {
        Ok(mrs) => style.shows_mrs.then(|| format!("MRS: \n{mrs:#}\n\n")),
        Err(error) => Some(format!("MRS: {error}\n\n")),
    };
    let scopes = listing(machine, parse, style)?.map(|listing| format!("SCOPES: {}\n", listing.lines()));
    Ok(meaning.into_iter().chain(scopes).collect())
}

fn check_meanings(wanted: &[String], chart: &mut Chart, parses: &[EdgeId]) -> Verdict {
    let wanted = wanted.iter().map(|text| text.parse()).collect::<Result<Vec<Mrs>, _>>()?;
    let missing = unmatched(&wanted, parses.iter().map(|&parse| chart.mrs(parse)))?;
    let remark = |first| format!("{} of {} expected MRSs not found, such as {first}", missing.len(), wanted.len());
    Ok(missing.first().map(remark))
}

fn check_scopes(machine: &mut Machine, wanted: &ScopeCounts, parses: &[Structure]) -> Verdict {
    let listing = |parse: &Structure| ScopeListing::new(machine, &parse.mrs()?, 0);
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
