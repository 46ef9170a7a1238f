//! An explanation as text.

use super::explanation::{Constituent, Explanation, Miss, MissCause, edge_name};
use std::fmt;

/// How many edges of one span are listed.
const MOST_LISTED_EDGES: usize = 4;

impl Miss {
    fn write_cause(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            MissCause::Applies => f.write_str("the rule applies"),
            MissCause::TooFew(number) => write!(f, "the rule needs a daughter {number} after that"),
            MissCause::TooMany(number) => write!(f, "the rule takes no daughter {number}"),
            MissCause::Daughter(_) if self.rule.is_none() => f.write_str("the parse does not fit"),
            MissCause::Daughter(number) => write!(f, "daughter {number} does not fit"),
            MissCause::Mother => f.write_str("the mother cannot be built"),
            MissCause::Goal => match &self.goal {
                Some(goal) => write!(f, "the goal {goal} fails"),
                None => f.write_str("a goal fails"),
            },
        }
    }
}

/// Whole lines, indented.
impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let daughter = |Constituent { edge, words, .. }: &Constituent| match words.is_empty() {
            true => format!("empty category {}", edge_name(*edge)),
            false => format!("\"{words}\" (edge {})", edge_name(*edge)),
        };
        let daughters = self.daughters.iter().map(daughter).collect::<Vec<_>>().join(" + ");
        let subject = self.rule.as_ref().map_or("the root description".into(), |rule| format!("rule {rule}"));
        write!(f, "  {subject} on {}\n    ", if daughters.is_empty() { "no edges" } else { &daughters })?;
        self.write_cause(f)?;
        if let Some(inside) = &self.inside {
            write!(f, ", in {inside}")?;
        }
        if let Some(step) = &self.step {
            write!(f, ", because of {step}")?;
        }
        if let Some([left, right]) = &self.clash {
            write!(f, ": {} clashes with {}", left.value, right.value)?;
        }
        writeln!(f)?;
        for side in self.clash.iter().flatten() {
            let Some(number) = side.daughter else { continue };
            let owner = if self.rule.is_some() { format!("daughter {number}") } else { "the parse".into() };
            if side.path.is_empty() {
                writeln!(f, "      {owner} is {}", side.value)?;
            } else {
                writeln!(f, "      {owner} has {} at {}", side.value, side.path.join(":"))?;
            }
        }
        for line in &self.lines {
            writeln!(f, "    {line}")?;
        }
        Ok(())
    }
}

/// Whole lines.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(constituents) = &self.constituents {
            writeln!(f, "LARGEST CONSTITUENTS:")?;
            for edges in constituents {
                let edge =
                    |it: &Constituent| format!("edge {} ({}, {})", edge_name(it.edge), it.origin(), it.type_name);
                let mut listed: Vec<String> = edges.iter().take(MOST_LISTED_EDGES).map(edge).collect();
                if edges.len() > listed.len() {
                    listed.push(format!("and {} more", edges.len() - listed.len()));
                }
                let Constituent { span, words, .. } = &edges[0];
                writeln!(f, "  {}-{} \"{words}\": {}", span.start, span.end, listed.join(", "))?;
            }
            write!(f, "\nNEAREST MISSES:\n{}", if self.misses.is_empty() { "  none\n" } else { "" })?;
        }
        for (index, miss) in self.misses.iter().enumerate() {
            write!(f, "{}{miss}", if index > 0 { "\n" } else { "" })?;
        }
        f.write_str(if self.is_complete { "" } else { "\nThe search was cut short, so there may be nearer misses.\n" })
    }
}
