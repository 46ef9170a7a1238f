//! Rules as predicates of the IR. The parser uses their structures; these are for the tools that apply or show one rule.

use super::rules::DraftedRule;
use crate::tdl::gather::Defined;
use crate::tdl::read::{FIRST, REST};
use crate::tdl::settings::{Setting, TdlSettings};
use crate::tdl::types::Sketch;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::Label;
use ale_core::tables::CompiledRule;
use ale_forest::Stroke;
use ale_ir::program::{Clause, DescKind, Goal, GoalKind, Origin, Pattern, Predicate, Program, Var, Variable};
use ale_syntax::Span;

/// The variable for the whole rule, in each of its predicates.
const WHOLE: Var = Var(0);

/// A clause with one goal for each step, so that its depth does not grow with the structure's.
struct FlatClause {
    goals: Vec<Goal>,
    variable_count: u32,
}

impl FlatClause {
    fn new() -> Self {
        Self { goals: Vec::new(), variable_count: 1 }
    }

    fn describe(&mut self, node: Var, description: DescKind, span: Span) {
        self.goals.push(Goal::satisfy(node, description.at(span)));
    }

    fn value(&mut self, node: Var, feature: FeatureId, span: Span) -> Var {
        let value = Var(self.variable_count);
        self.variable_count += 1;
        self.describe(node, DescKind::Feature(feature, Box::new(value.desc())), span);
        value
    }

    fn draw(&mut self, sketch: &Sketch) {
        let (mut node, mut above, mut tagged) = (WHOLE, Vec::new(), Vec::new());
        for (&stroke, &span) in sketch.strokes.iter().zip(&sketch.spans) {
            match stroke {
                Stroke::Type(ty) => self.describe(node, DescKind::Type(ty), span),
                Stroke::Text(atom) => {
                    self.describe(node, DescKind::Feature(FeatureId::TERM, Box::new(Pattern::Atom(atom).desc())), span)
                }
                Stroke::Tag(number) => match tagged.get(number as usize) {
                    Some(&first) => self.describe(node, DescKind::Var(first), span),
                    None => tagged.push(node),
                },
                Stroke::Enter(feature) => {
                    above.push(node);
                    node = self.value(node, feature, span);
                }
                Stroke::Leave => node = above.pop().unwrap_or(WHOLE),
            }
        }
    }

    fn into_predicate(self, defined: &Defined, takes_whole: bool) -> Predicate {
        let head = Vec::from_iter(takes_whole.then(|| WHOLE.desc()));
        let variables = vec![Variable { name: "".into(), in_term: false }; self.variable_count as usize];
        let clauses = vec![Clause { head, body: Goal::all(self.goals), variables, span: defined.span() }];
        Predicate { name: defined.name().clone(), arity: takes_whole.into(), origin: Origin::Rule, clauses }
    }
}

/// Adds a rule whose one daughter is a start symbol.
pub(super) fn add_root_check(program: &mut Program, defined: &Defined, sketch: &Sketch) -> Label {
    let span = defined.span();
    let mut clause = FlatClause::new();
    clause.draw(sketch);
    clause.goals.extend(
        [GoalKind::Daughter(DescKind::Var(WHOLE).at(span)), GoalKind::Complete(WHOLE.desc())].map(|goal| goal.at(span)),
    );
    program.predicates.push(clause.into_predicate(defined, false));
    Label(program.predicates.len() as u32 - 1)
}

/// The program, and each rule's place in it.
pub(super) fn build(
    rules: &[DraftedRule],
    signature: &Signature,
    settings: &TdlSettings,
) -> (Program, Vec<CompiledRule>) {
    let mut program = crate::program::without_clauses();
    let mut compiled = Vec::new();
    let path = settings.path(Setting::DaughtersPath, signature).unwrap_or_default();
    let [Some(first), Some(rest)] = [FIRST, REST].map(|name| signature.feature_named(name)) else {
        return (program, compiled);
    };
    for rule in rules {
        let (name, span) = (rule.defined.name(), rule.defined.span());
        let start = Label(program.predicates.len() as u32);
        compiled.push(CompiledRule { name: name.clone(), start, starts_at_daughter: false, prepared: None });
        for position in 0..rule.structure.arity() {
            let mut clause = FlatClause::new();
            if position == 0 {
                clause.draw(&rule.sketch);
            }
            let features = path.iter().copied().chain(std::iter::repeat_n(rest, position)).chain([first]);
            let daughter = features.fold(WHOLE, |node, feature| clause.value(node, feature, span));
            clause.goals.push(GoalKind::Daughter(DescKind::Var(daughter).at(span)).at(span));
            let next = Label(program.predicates.len() as u32 + 1);
            let is_last = position + 1 == rule.structure.arity();
            clause.goals.push(
                if is_last { GoalKind::Complete(WHOLE.desc()) } else { GoalKind::Await(next, vec![WHOLE]) }.at(span),
            );
            program.predicates.push(clause.into_predicate(rule.defined, position > 0));
        }
    }
    (program, compiled)
}
