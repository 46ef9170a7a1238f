//! An explanation as text.

use super::explanation::{Constituent, Explanation, Miss, MissCause, Question, edge_name};
use super::proof::{Disagreement, Proof, Relaxation};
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
            MissCause::Unsatisfiable => f.write_str("nothing satisfies it"),
            MissCause::NoSentence => f.write_str("no sentence fits"),
            MissCause::Mother => f.write_str("the mother cannot be built"),
            MissCause::Goal => match &self.goal {
                Some(goal) => write!(f, "the goal {goal} fails"),
                None => f.write_str("a goal fails"),
            },
        }
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for group in self.disagreements.chunk_by(|a, b| a.feature == b.feature && a.demands[0] == b.demands[0]) {
            let Disagreement { feature, demands: [asking, _] } = &group[0];
            let feature = if feature.is_empty() { "type".into() } else { feature.to_uppercase() };
            write!(f, "{} needs {feature} {},", asking.source, asking.value)?;
            for (index, Disagreement { demands: [_, having], .. }) in group.iter().enumerate() {
                let verb = if having.holder.is_some() { "is" } else { "gives" };
                write!(f, " {} {} {verb} {}", if index == 0 { "but" } else { "and" }, having.source, having.value)?;
            }
            f.write_str("; ")?;
        }
        if let Some(form) = &self.form {
            return write!(f, "with `{form}` in its place, the sentence parses.");
        }
        f.write_str(match (self.relaxed, self.disagreements.len()) {
            (Relaxation::Root, _) => "without the root description, ",
            (_, 1) => "without that, ",
            _ => "without those, ",
        })?;
        match &self.generated {
            Some(words) => write!(f, "\"{}\" is generated.", words.join(" ")),
            None => f.write_str("the sentence parses."),
        }
    }
}

impl Proof {
    /// The proof, where each side has its value, and the lines of the words.
    fn write_in_full(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "  confirmed: {self}")?;
        let mut written = Vec::new();
        for Disagreement { demands, .. } in &self.disagreements {
            let shown = if self.generated.is_some() { &demands[..1] } else { demands };
            for demand in shown.iter().filter(|demand| demand.holder.is_some() || demand.path.is_some()) {
                if written.contains(&demand) {
                    continue;
                }
                written.push(demand);
                match demand.path.as_deref() {
                    Some([]) => writeln!(f, "    {} is {}", demand.source, demand.value)?,
                    Some(path) => writeln!(f, "    {} has {} at {}", demand.source, demand.value, path.join(":"))?,
                    None => writeln!(f, "    {} has {} in a suspended goal", demand.source, demand.value)?,
                }
                for line in &demand.lines {
                    writeln!(f, "      {line}")?;
                }
            }
        }
        Ok(())
    }
}

/// Whole lines, indented.
impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, "")
    }
}

impl Miss {
    /// Its rule and its daughters.
    fn place(&self) -> String {
        let daughter = |Constituent { edge, words, .. }: &Constituent| match words.is_empty() {
            true => format!("empty category {}", edge_name(*edge)),
            false => format!("\"{words}\" (edge {})", edge_name(*edge)),
        };
        let daughters = self.daughters.iter().map(daughter).collect::<Vec<_>>().join(" + ");
        match self.cause {
            MissCause::Unsatisfiable | MissCause::NoSentence => "the description".into(),
            _ => format!("{} on {}", self.subject(), if daughters.is_empty() { "no edges" } else { &daughters }),
        }
    }

    /// Writes it with a `mark` at its start, unless it is confirmed.
    fn write(&self, f: &mut fmt::Formatter<'_>, mark: &str) -> fmt::Result {
        let Some(proof) = &self.proof else { return self.write_failure(f, mark) };
        proof.write_in_full(f)?;
        if proof.generated.is_none() && (proof.form.is_none() || self.rule.is_some()) {
            let inside = self.inside.as_ref().map(|inside| format!(", in {inside}")).unwrap_or_default();
            let lead_in = if proof.form.is_some() { "the nearest miss is" } else { "they meet in" };
            writeln!(f, "    {lead_in} {}{inside}", self.place())?;
        }
        self.lines.iter().try_for_each(|line| writeln!(f, "      {line}"))
    }

    fn write_failure(&self, f: &mut fmt::Formatter<'_>, mark: &str) -> fmt::Result {
        write!(f, "  {mark}{}\n    ", self.place())?;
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
            let owner = match self.rule {
                Some(_) => format!("daughter {number}"),
                None => if self.daughters.is_empty() { "it" } else { "the parse" }.into(),
            };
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

impl Explanation {
    /// Where to look, if a description gives no sentence and no cause has been confirmed.
    pub(crate) fn advice(&self) -> Option<&'static str> {
        (self.question == Question::Description && self.misses.is_empty()).then_some(
            "  The description is satisfiable, but giving up two of its values or one of its parts gave no sentence.
  Check that the `semantics` predicate finds a meaning in it, that some entry has that meaning, and that rules with
  `sem_head>` lead from that entry to this category within `chain_length`. In the shell, `dgen` shows each step.
",
        )
    }
}

/// Whole lines.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.question == Question::Sentence {
            writeln!(f, "LARGEST CONSTITUENTS:")?;
            for edges in &self.constituents {
                let edge =
                    |it: &Constituent| format!("edge {} ({}, {})", edge_name(it.edge), it.origin(), it.type_name);
                let mut listed: Vec<String> = edges.iter().take(MOST_LISTED_EDGES).map(edge).collect();
                if edges.len() > listed.len() {
                    listed.push(format!("and {} more", edges.len() - listed.len()));
                }
                let Constituent { span, words, .. } = &edges[0];
                writeln!(f, "  {}-{} \"{words}\": {}", span.start, span.end, listed.join(", "))?;
            }
            writeln!(f)?;
        }
        if self.question != Question::Rule {
            write!(f, "NEAREST MISSES:\n{}", if self.misses.is_empty() { "  none\n" } else { "" })?;
            f.write_str(self.advice().unwrap_or_default())?;
        }
        for (index, miss) in self.misses.iter().enumerate() {
            f.write_str(if index > 0 { "\n" } else { "" })?;
            miss.write(f, if self.question == Question::Sentence { "guess: " } else { "" })?;
        }
        f.write_str(if self.is_complete { "" } else { "\nThe search was cut short, so there may be nearer misses.\n" })
    }
}
