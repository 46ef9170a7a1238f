//! Solving a query: commands and Prolog goals, joined by `,`, `;` and `\+`.

use super::bindings::{Bindings, letter, substitute, variable};
use super::commands::{self, COMMANDS};
use super::{Flow, Shell, Stop};
use ale_api::Description;
use ale_core::store::Cell;
use ale_ir::program::Space;
use ale_syntax::{Name, OperatorKind, Span, Term, nearest, read_term, to_term, write_term};
use std::collections::HashMap;

/// What is left of a query.
#[derive(Clone, Default)]
struct Rest {
    /// The goals, the next one last.
    goals: Vec<Term>,
    /// The variables to report, with their values so far.
    answer: Vec<(Name, Term)>,
}

/// A command's arguments, and what comes after it.
pub(super) struct Call<'a> {
    pub(super) name: &'a str,
    pub(super) args: &'a [Term],
    rest: &'a Rest,
}

pub(super) fn atom(name: &str) -> Term {
    Term::atom(name, Span::default())
}

pub(super) fn compound<const N: usize>(name: &str, args: [Term; N]) -> Term {
    Term::compound(name, args.into(), Span::default())
}

pub(super) fn list(items: impl IntoIterator<Item = Term>) -> Term {
    Term::list(items.into_iter().collect(), None, Span::default())
}

/// The error for a name that is not among `known`.
pub(super) fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Stop {
    let help = nearest(name, known).map(|near| format!(" (did you mean `{near}`?)"));
    Stop::Error(format!("unknown {kind} `{name}`{}", help.unwrap_or_default()))
}

impl Call<'_> {
    /// The error for an argument of the wrong form.
    pub(super) fn misuse(&self) -> Stop {
        let forms: Vec<_> = COMMANDS.iter().filter(|command| command.name == self.name).map(|it| it.usage()).collect();
        Stop::Error(format!("expected `{}`", forms.join("` or `")))
    }

    /// An argument that must be an atom or a number.
    pub(super) fn constant(&self, index: usize) -> Result<Name, Stop> {
        self.args[index].constant().ok_or_else(|| self.misuse())
    }

    /// An argument that must be a natural number.
    pub(super) fn number(&self, index: usize) -> Result<usize, Stop> {
        self.constant(index)?.parse().map_err(|_| self.misuse())
    }

    /// An argument that must be an atom or a list of atoms.
    pub(super) fn constants(&self, index: usize) -> Result<Vec<Name>, Stop> {
        let items = self.args[index].items().unwrap_or(std::slice::from_ref(&self.args[index]));
        items.iter().map(|item| item.constant().ok_or_else(|| self.misuse())).collect()
    }
}

fn has_command(goal: &Term) -> bool {
    match goal.functor() {
        Some(("," | ";" | "\\+", goals)) => goals.iter().any(has_command),
        Some((name, args)) => commands::find(name, args.len()).is_some(),
        None => false,
    }
}

impl Shell {
    pub(super) fn solve_text(&mut self, text: &str) -> Flow {
        let operators = self.grammar.operators();
        let query = read_term(text, operators, self.limits.nesting).or_else(|mistake| {
            // Any command can go without brackets, unless that spoils a description that has the same name in it.
            let mut operators = operators.clone();
            let name = text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
            ["drec", "dquery", "dgen", "explain", name]
                .iter()
                .for_each(|name| operators.add(1100, OperatorKind::Fx, name));
            read_term(text, &operators, self.limits.nesting).map_err(|_| mistake)
        })?;
        let query = substitute(&query, &mut |name| (&**name == "_").then(|| self.new_variable()));
        let mut rest = Rest::default();
        for (name, term) in query.subterms().filter_map(|term| Some((variable(term)?, term))) {
            if !name.starts_with('_') && rest.answer.iter().all(|known| known.0 != *name) {
                rest.answer.push((name.clone(), term.clone()));
            }
        }
        rest.goals.push(query);
        self.solve(rest)
    }

    pub(super) fn new_variable(&mut self) -> Term {
        self.variables += 1;
        Term::var(&format!("_G{}", self.variables), Span::default())
    }

    /// A copy of `term` with new variables.
    pub(super) fn renamed(&mut self, term: &Term) -> Term {
        let mut names = HashMap::new();
        substitute(term, &mut |name| match &**name {
            "_" => Some(self.new_variable()),
            _ => Some(names.entry(name.clone()).or_insert_with(|| self.new_variable()).clone()),
        })
    }

    pub(super) fn write(&self, term: &Term, quoted: bool) -> String {
        write_term(term, self.grammar.operators(), quoted)
    }

    fn solve(&mut self, mut rest: Rest) -> Flow {
        if self.canceller.take() {
            return Err(Stop::Abort);
        }
        let Some(goal) = rest.goals.pop() else { return self.report(&rest.answer) };
        let Some((name, args)) = goal.functor() else {
            return Err(Stop::Error(format!(
                "`{}` is no command; to parse, write `rec [word,...].`",
                self.write(&goal, true)
            )));
        };
        match (name, args) {
            (",", [first, second]) if has_command(&goal) => {
                rest.goals.extend([second.clone(), first.clone()]);
                self.solve(rest)
            }
            (";", [first, second]) if has_command(&goal) => {
                let then = |goal: &Term| Rest {
                    goals: [&rest.goals[..], std::slice::from_ref(goal)].concat(),
                    ..rest.clone()
                };
                Ok(self.solve(then(first))? || self.solve(then(second))?)
            }
            ("\\+", [negated]) if has_command(&goal) => {
                Ok(!self.solve(Rest { goals: vec![negated.clone()], answer: Vec::new() })? && self.solve(rest)?)
            }
            // These operators bind less tightly than the comma, and none of them takes a conjunction.
            ("rec" | "drec" | "explain" | "lex" | "rule" | "lex_rule" | "show_clause" | "macro", [argument])
                if argument.args::<2>(",").is_some() =>
            {
                let parts = argument.operands(",");
                rest.goals.extend(parts[1..].iter().rev().map(|&goal| goal.clone()));
                rest.goals.push(compound(name, [parts[0].clone()]));
                self.solve(rest)
            }
            _ => match commands::find(name, args.len()) {
                Some(command) => (command.run)(self, &Call { name, args, rest: &rest }),
                None => self.call_prolog(&Call { name, args: std::slice::from_ref(&goal), rest: &rest }),
            },
        }
    }

    /// Goes on after a command that has succeeded.
    pub(super) fn proceed(&mut self, call: &Call) -> Flow {
        self.solve(call.rest.clone())
    }

    /// Goes on if the arguments from `first` on unify with `values`.
    pub(super) fn proceed_with(&mut self, call: &Call, first: usize, values: &[Term]) -> Flow {
        let mut bindings = Bindings::default();
        if !call.args[first..].iter().zip(values).all(|(arg, value)| bindings.unify(arg, value)) {
            return Ok(false);
        }
        let goals = call.rest.goals.iter().map(|goal| bindings.apply(goal)).collect();
        let answer = call.rest.answer.iter().map(|(name, value)| (name.clone(), bindings.apply(value))).collect();
        self.solve(Rest { goals, answer })
    }

    /// Asks `ANOTHER?` after an answer, and goes on if the user has seen enough.
    pub(super) fn offer(&mut self, call: &Call, gap: &str) -> Flow {
        self.console.say(gap);
        Ok(!self.console.wants_more("ANOTHER?  ", "y.")? && self.proceed(call)?)
    }

    /// Shows the values of the query's variables, and asks whether they will do.
    fn report(&mut self, answer: &[(Name, Term)]) -> Flow {
        let mut names = HashMap::new();
        let mut rename = |name: &Name| {
            let next = Term::var(&format!("_{}", letter(names.len())), Span::default());
            name.starts_with('_').then(|| names.entry(name.clone()).or_insert(next).clone())
        };
        let bound = answer.iter().filter(|(name, value)| variable(value) != Some(name));
        let lines: Vec<String> = bound
            .map(|(name, value)| format!("{name} = {}", self.write(&substitute(value, &mut rename), true)))
            .collect();
        let Some((last, others)) = lines.split_last() else { return Ok(true) };
        self.console.say(&others.iter().fold("\n".to_owned(), |text, line| text + line + ",\n"));
        Ok(!self.console.wants_more(&format!("{last} ? "), ";")?)
    }

    /// Runs the one argument of `call` as a hook would.
    fn call_prolog(&mut self, call: &Call) -> Flow {
        let goal = &call.args[0];
        let description = Description::resolve(&self.grammar, self.limits.nesting, |resolver| {
            (vec![resolver.term(goal)], resolver.hook(goal))
        })?;
        let mut machine = self.machine();
        let (label, root) = (description.install(&mut machine)?, machine.build([Cell::VAR]));
        let outcome = self.search(&mut machine, label, &[root], &mut |shell, machine| {
            let solution = shell.renamed(&to_term(machine, shell.grammar.tables(), root, Span::default()));
            // Only the variables matter: the rest may be written in another way, as text is.
            let (mut variables, mut values) = (Vec::new(), Vec::new());
            pair_variables(goal, &solution, &mut variables, &mut values);
            shell.proceed_with(&Call { args: &variables, ..*call }, 0, &values)
        });
        outcome.map_err(|stop| self.explain_undefined(goal, stop))
    }

    /// A better error, if `goal` failed because nothing has its name.
    fn explain_undefined(&self, goal: &Term, stop: Stop) -> Stop {
        let (Stop::Error(message), Some((name, args))) = (&stop, goal.functor()) else { return stop };
        if !message.contains("existence_error(procedure")
            || !message.contains(&format!("/{}", args.len()))
            || !message.contains(name)
            || name == ","
        {
            return stop;
        } else if COMMANDS.iter().any(|command| command.name == name) {
            return Call { name, args, rest: &Rest::default() }.misuse();
        } else if self.grammar.program().symbols.predicate(Space::Relation, name, args.len()).is_some() {
            return Stop::Error(format!(
                "`{name}` is a definite clause; solve it with `query {}.`",
                self.write(goal, true)
            ));
        }
        unknown("command or Prolog predicate", name, COMMANDS.iter().map(|command| command.name))
    }
}

/// Lists each variable of `goal` with the part of its instance `solution` that stands in its place.
fn pair_variables(goal: &Term, solution: &Term, variables: &mut Vec<Term>, values: &mut Vec<Term>) {
    match (goal.functor(), solution.functor()) {
        (Some((_, parts)), Some((_, instances))) => {
            parts.iter().zip(instances).for_each(|(part, instance)| pair_variables(part, instance, variables, values));
        }
        _ if goal.subterms().any(|part| variable(part).is_some()) => {
            variables.push(goal.clone());
            values.push(solution.clone());
        }
        _ => {}
    }
}
