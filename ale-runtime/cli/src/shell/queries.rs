//! Descriptions and goals.

use super::layout::Layout;
use super::solve::{Call, atom};
use super::{Flow, Shell, Stop};
use ale_api::{Description, Structure};
use ale_core::machine::Machine;
use ale_core::store::{Cell, Ref};
use ale_eval::SCRATCH;
use ale_ir::program::{DescKind, GoalKind};
use ale_syntax::Term;

impl Shell {
    pub(super) fn description(&self, term: &Term) -> Result<Description, Stop> {
        Ok(Description::of_term(&self.grammar, term, self.limits.nesting)?)
    }

    /// Makes `description` the predicate [`SCRATCH`], with ports if the query is being debugged.
    pub(super) fn install(&mut self, machine: &mut Machine, description: &Description) -> Result<(), Stop> {
        match &mut self.trace {
            Some(trace) => Ok(ale_eval::install(machine, &trace.with_ports(description, None))?),
            None => Ok(description.install(machine).map(drop)?),
        }
    }

    /// Calls `visit` with each way to satisfy `description` until that succeeds.
    pub(super) fn each_satisfier(
        &mut self,
        description: &Description,
        visit: &mut dyn FnMut(&mut Self, Structure) -> Flow,
    ) -> Flow {
        let mut machine = self.machine();
        self.install(&mut machine, description)?;
        let head = description.predicates()[0].clauses.iter().flat_map(|clause| &clause.head);
        let blanks = head.map(|arg| if matches!(arg.kind, DescKind::Term(_)) { Cell::VAR } else { Cell::BOT });
        let roots: Vec<Ref> = blanks.map(|cell| machine.build([cell])).collect();
        self.search(&mut machine, SCRATCH, &roots, &mut |shell, machine| {
            visit(shell, Structure::take(machine, &roots)?)
        })
    }

    /// Offers `layout` filled with each satisfier of `description`.
    pub(super) fn offer_each(&mut self, call: &Call, layout: &Layout, description: &Description) -> Flow {
        self.each_satisfier(description, &mut |shell, structure| {
            shell.console.say(&layout.fill(&structure, &shell.style));
            shell.offer(call, "\n\n")
        })
    }

    pub(super) fn mgsat(&mut self, call: &Call) -> Flow {
        let description = self.description(&call.args[0])?;
        self.console.say(&format!("\nMOST GENERAL SATISFIER OF: {}\n", self.write(&call.args[0], false)));
        self.offer_each(call, Layout::default().text("\n").node(&call.args[0]), &description)
    }

    pub(super) fn query(&mut self, call: &Call) -> Flow {
        let description = Description::of_goal(&self.grammar, &call.args[0], self.limits.nesting)?;
        let mut layout = Layout::default();
        if layout.goal(&call.args[0], self.grammar.operators()).descriptions.len() != description.arity() {
            layout = Layout::default();
            layout.literal("answer", &vec![atom("bot"); description.arity()]);
        }
        self.console.say("\n");
        self.offer_each(call, &layout, &description)
    }

    pub(super) fn iso_desc(&mut self, call: &Call) -> Flow {
        let description = Description::resolve(&self.grammar, self.limits.nesting, |resolver| {
            let identical = GoalKind::Identical(resolver.desc(&call.args[0]), resolver.desc(&call.args[1]));
            (Vec::new(), identical.at(call.args[0].span))
        })?;
        self.each_satisfier(&description, &mut |shell, _| shell.proceed(call))
    }
}
