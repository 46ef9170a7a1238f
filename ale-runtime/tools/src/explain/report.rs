//! An explanation, as text and as JSON.

use super::attempt::Outcome;
use super::clash::Side;
use super::probes::{Probe, Site};
use crate::observe::Places;
use ale_syntax::Span;
use serde_json::{Value, json};
use std::fmt;
use std::ops::Range;

/// How many edges of one span the text lists.
const MOST_EDGES: usize = 4;

/// An edge or an empty category.
#[derive(Clone, Debug)]
pub(super) struct Constituent {
    /// An edge's number, or `e` and that of an empty category.
    pub(super) name: String,
    pub(super) span: Range<usize>,
    pub(super) words: String,
    pub(super) rule: String,
    pub(super) ty: String,
}

/// What came of a rule on some daughters.
#[derive(Debug)]
pub(super) struct Miss {
    /// `None` for the root description.
    rule: Option<String>,
    daughters: Vec<Constituent>,
    /// `applies`, `daughter`, `goal`, `mother`, `too_few` or `too_many`.
    verdict: &'static str,
    /// The daughter that the verdict is about, from 1.
    daughter: Option<usize>,
    /// The rule's goal that failed.
    goal: Option<String>,
    /// The predicate or constraint in which it went wrong.
    inside: Option<String>,
    clash: Option<[Side; 2]>,
    /// Without a clash, the step that failed.
    step: Option<String>,
    /// The rule's line, then that of the step: a file, a number and the text.
    lines: Vec<(String, usize, String)>,
}

/// Why a sentence did not parse, or a rule did not apply.
#[derive(Debug)]
pub struct Explanation {
    /// The edges of each of the largest spans, unless a rule was asked about.
    pub(super) constituents: Option<Vec<Vec<Constituent>>>,
    pub(super) misses: Vec<Miss>,
    /// Whether every attempt was made.
    pub(super) is_whole: bool,
}

impl Miss {
    pub(super) fn new(
        rule: Option<&str>,
        daughters: Vec<Constituent>,
        outcome: &Outcome,
        sites: &[Site],
        places: &Places,
    ) -> Self {
        let (rule, count) = (rule.map(str::to_owned), daughters.len());
        let (daughter, goal, inside, clash, step, lines) = Default::default();
        let mut miss = Self { rule, daughters, verdict: "applies", daughter, goal, inside, clash, step, lines };
        let mut spans: Vec<Span> = Vec::new();
        if outcome.applied {
            return miss;
        } else if let Some(site) = outcome.wanted {
            (miss.verdict, miss.daughter) = ("too_few", Some(count + 1));
            spans.push(sites[site].span);
        } else if outcome.had_enough && outcome.reached < count {
            (miss.verdict, miss.daughter) = ("too_many", Some(outcome.reached + 1));
        } else if let Some(failure) = &outcome.failure {
            let (stage, site) = (&sites[failure.stage], &sites[failure.site]);
            match stage.probe {
                Probe::Daughter => (miss.verdict, miss.daughter) = ("daughter", Some(outcome.reached)),
                Probe::Mother => miss.verdict = "mother",
                _ => (miss.verdict, miss.goal) = ("goal", Some(places.quote(stage.span))),
            }
            (miss.inside, miss.clash) = (site.owner.as_deref().map(str::to_owned), failure.clash.clone());
            miss.step = match site.probe {
                _ if miss.clash.is_some() => None,
                Probe::Test => {
                    Some(places.quote(site.span)).filter(|step| !step.is_empty() && Some(step) != miss.goal.as_ref())
                }
                _ => Some("an inequation".into()),
            };
            spans.extend([stage.span, site.span]);
        } else {
            miss.verdict = "goal";
        }
        let mut lines: Vec<_> = spans.into_iter().filter_map(|span| places.line(span)).collect();
        lines.dedup();
        miss.lines =
            lines.into_iter().map(|line| (places.read(line).0.into(), line.1, places.read(line).1.into())).collect();
        miss
    }

    /// Whether `other` says the same of other edges over the same words.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let spans = |miss: &Self| miss.daughters.iter().map(|daughter| daughter.span.clone()).collect::<Vec<_>>();
        (&self.rule, &self.clash, &self.lines) == (&other.rule, &other.clash, &other.lines)
            && spans(self) == spans(other)
    }

    fn to_json(&self) -> Value {
        let side = |side: &Side| {
            let (daughter, path) = side.place.clone().unzip();
            json!({"type": side.value, "daughter": daughter, "path": path})
        };
        let line = |(file, line, text): &(String, usize, String)| json!({"file": file, "line": line, "text": text});
        json!({
            "rule": self.rule,
            "daughters": self.daughters.iter().map(Constituent::to_json).collect::<Value>(),
            "verdict": self.verdict,
            "daughter": self.daughter,
            "goal": self.goal,
            "inside": self.inside,
            "clash": self.clash.as_ref().map(|sides| sides.iter().map(side).collect::<Value>()),
            "step": self.step,
            "lines": self.lines.iter().map(line).collect::<Value>(),
        })
    }
}

impl Constituent {
    fn to_json(&self) -> Value {
        let Self { name, span, words, rule, ty } = self;
        json!({"edge": name, "from": span.start, "to": span.end, "words": words, "rule": rule, "type": ty})
    }
}

impl Explanation {
    pub fn to_json(&self) -> Value {
        let constituents: Value = self.constituents.iter().flatten().flatten().map(Constituent::to_json).collect();
        let misses: Value = self.misses.iter().map(Miss::to_json).collect();
        json!({"constituents": constituents, "misses": misses, "complete": self.is_whole})
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let daughter = |Constituent { name, words, .. }: &Constituent| match words.is_empty() {
            true => format!("empty category {name}"),
            false => format!("\"{words}\" (edge {name})"),
        };
        let daughters = self.daughters.iter().map(daughter).collect::<Vec<_>>().join(" + ");
        let subject = self.rule.as_ref().map_or("the root description".into(), |rule| format!("rule {rule}"));
        write!(f, "  {subject} on {}\n    ", if daughters.is_empty() { "no edges" } else { &daughters })?;
        match (self.verdict, self.daughter.unwrap_or(0), &self.goal) {
            ("applies", ..) => f.write_str("the rule applies"),
            ("too_few", number, _) => write!(f, "the rule needs a daughter {number} after that"),
            ("too_many", number, _) => write!(f, "the rule takes no daughter {number}"),
            ("daughter", ..) if self.rule.is_none() => f.write_str("the parse does not fit"),
            ("daughter", number, _) => write!(f, "daughter {number} does not fit"),
            ("mother", ..) => f.write_str("the mother cannot be built"),
            (.., Some(goal)) => write!(f, "the goal {goal} fails"),
            _ => f.write_str("a goal fails"),
        }?;
        self.inside.iter().try_for_each(|inside| write!(f, ", in {inside}"))?;
        self.step.iter().try_for_each(|step| write!(f, ", because of {step}"))?;
        self.clash.iter().try_for_each(|[a, b]| write!(f, ": {} clashes with {}", a.value, b.value))?;
        writeln!(f)?;
        for Side { value, place, .. } in self.clash.iter().flatten() {
            let owner =
                |number: usize| if self.rule.is_some() { format!("daughter {number}") } else { "the parse".into() };
            match place {
                Some((number, path)) if path.is_empty() => writeln!(f, "      {} is {value}", owner(*number))?,
                Some((number, path)) => writeln!(f, "      {} has {value} at {path}", owner(*number))?,
                None => {}
            }
        }
        self.lines.iter().try_for_each(|(file, line, text)| writeln!(f, "    {file}:{line}: {text}"))
    }
}

/// Whole lines.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(constituents) = &self.constituents {
            writeln!(f, "LARGEST CONSTITUENTS:")?;
            for edges in constituents {
                let edge = |edge: &Constituent| format!("edge {} ({}, {})", edge.name, edge.rule, edge.ty);
                let mut listed: Vec<String> = edges.iter().take(MOST_EDGES).map(edge).collect();
                listed.extend((edges.len() > MOST_EDGES).then(|| format!("and {} more", edges.len() - MOST_EDGES)));
                let Constituent { span, words, .. } = &edges[0];
                writeln!(f, "  {}-{} \"{words}\": {}", span.start, span.end, listed.join(", "))?;
            }
            write!(f, "\nNEAREST MISSES:\n{}", if self.misses.is_empty() { "  none\n" } else { "" })?;
        }
        for (index, miss) in self.misses.iter().enumerate() {
            write!(f, "{}{miss}", if index > 0 { "\n" } else { "" })?;
        }
        f.write_str(if self.is_whole { "" } else { "\nThe search was cut short, so there may be nearer misses.\n" })
    }
}
