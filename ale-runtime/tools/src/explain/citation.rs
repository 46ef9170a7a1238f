//! From the sites of probes to the words and lines of a miss.

use super::explanation::{ClashSide, Miss, MissCause};
use super::inquiry::Inquiry;
use super::probes::Probe;
use super::proof::{Demand, Disagreement};
use ale_api::text::SourceLine;
use ale_forest::Rulebook;
use ale_syntax::Span;

impl Inquiry<'_> {
    pub(super) fn line_at(&self, span: Span) -> Option<SourceLine> {
        self.places.line(span).map(|line| self.places.read(line))
    }

    /// The first line of a rule, or else that of a TDL grammar's first start symbol.
    pub(super) fn rule_line(&self, rule: Option<u32>) -> Option<SourceLine> {
        let tables = self.grammar.tables();
        let start = rule.map(|rule| tables.rules[rule as usize].start).or_else(|| Rulebook::of(tables)?.root_check)?;
        self.line_at(tables.caption(start)?.span)
    }

    /// Says in `miss` that a rule with so many daughters `taken` failed at the site `step` inside the site `stage`.
    pub(super) fn blame(&self, miss: &mut Miss, taken: usize, stage: usize, step: usize) {
        let [stage, step] = [stage, step].map(|site| &self.probed.sites[site]);
        match stage.probe {
            Probe::Daughter => miss.cause = MissCause::Daughter(taken),
            Probe::Mother => miss.cause = MissCause::Mother,
            _ => miss.goal = Some(self.places.quote(stage.span)),
        }
        miss.inside = step.owner.as_deref().map(str::to_owned);
        miss.lines = [stage, step].into_iter().filter_map(|site| self.line_at(site.span)).collect();
        miss.lines.dedup();
    }

    /// A value that the failing step of `miss` asks for.
    pub(super) fn demand_of(&self, miss: &Miss, value: String) -> Demand {
        Demand::described(value, miss.subject(), miss.lines.last().cloned().into_iter().collect())
    }

    /// The clash of a miss, as one between its daughters or its descriptions.
    pub(super) fn disagreement_of(&self, miss: &Miss) -> Option<Disagreement> {
        let sides = miss.clash.as_ref()?;
        let demand = |side: &ClashSide| match side.daughter.and_then(|number| miss.daughters.get(number - 1)) {
            Some(holder) => Demand::held(side.value.clone(), holder, Some(side.path.clone())),
            None => self.demand_of(miss, side.value.clone()),
        };
        let feature = sides.iter().find_map(|side| side.path.last()).cloned().unwrap_or_default();
        Some(Disagreement::new(feature, sides.each_ref().map(demand)))
    }
}
