//! From terms to clauses: looking up names, expanding macros, and numbering variables.
//!
//! After it no name is left to look up and no macro to expand, and `when/2` and the goals that are passed as terms are
//! predicates of their own. A description with a mistake is `bot`, and a goal with one fails.

mod conditions;
mod descriptions;
mod entries;
mod goals;
mod hooks;
mod macros;
mod names;
mod slips;
#[cfg(test)]
mod tests;

pub use entries::LexicalEntry;
pub use names::{PrologCallee, is_private, library_goal};

use crate::program::{Clause, Desc, Goal, Macro, Origin, Predicate, Space, Symbols, Var, Variable};
use ale_core::signature::Signature;
use ale_core::store::{Atoms, Label};
use ale_syntax::{Code, Diagnostic, Dialect, Name, SourceTerm, Span};
use macros::{Env, VariableScope};

/// The built-in predicates, which the evaluator defines and programs call by index.
pub trait Builtins {
    /// The index of the built-in with this name and arity.
    fn find(&self, name: &str, arity: usize) -> Option<u32>;

    /// The label by which the evaluator knows a predicate of the library that the program has no copy of.
    fn library(&self, _name: &str, _arity: usize) -> Option<Label> {
        None
    }
}

/// The names that a grammar declares.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// Types and features.
    pub signature: &'a Signature,
    /// Prolog atoms.
    pub atoms: &'a Atoms,
    /// Predicates, functions and macros.
    pub symbols: &'a Symbols,
    /// The macros' definitions.
    pub macros: &'a [Macro],
    /// The built-in predicates.
    pub builtins: &'a dyn Builtins,
    /// The language.
    pub dialect: Dialect,
    /// How deep a term may be; expanding macros may make a description twice as deep.
    pub nesting: usize,
}

/// A call of a predicate that has no clauses in the grammar.
#[derive(Clone, Debug)]
pub struct Undefined {
    /// Whether it is a relation or a Prolog predicate, which may yet be asserted.
    pub space: Space,
    /// Its name.
    pub name: Name,
    /// Its arity.
    pub arity: usize,
    /// Where it is called.
    pub span: Span,
    /// The predicate that the call was written in.
    pub caller: Label,
}

/// Part of a clause that becomes the one clause of another predicate.
struct Lifted {
    label: Label,
    parameters: Vec<Var>,
    body: Goal,
}

/// The most nodes that one clause may have, together with all the clauses before it that call macros.
const LARGEST_CLAUSE: usize = 4_000_000;
/// The size of a clause that has been given up, and about which nothing more is said.
const ABANDONED: usize = usize::MAX;

/// Resolves one clause after another. Mistakes go to [`Resolver::diagnostics`], and resolving carries on.
pub struct Resolver<'a> {
    /// The names.
    pub context: Context<'a>,
    /// The predicates from `first_label` on: those given at the start and those made since.
    pub predicates: Vec<Predicate>,
    /// The mistakes found.
    pub diagnostics: Vec<Diagnostic>,
    /// The calls of predicates without clauses.
    pub undefined: Vec<Undefined>,
    /// Whether any goal can be suspended.
    pub suspends: bool,
    /// Where Prolog goals are looked up: [`Space::Prolog`] or [`Space::Library`].
    pub prolog_space: Space,
    first_label: Label,
    /// The predicate whose clause has been begun.
    owner: Label,
    owner_name: Name,
    variables: Vec<Variable>,
    /// The clause's own scope, then one for each macro call.
    expansions: Vec<VariableScope>,
    /// Clauses of other predicates that share this clause's variables.
    lifted: Vec<Lifted>,
    size: usize,
    /// The size that each clause starts at.
    earlier_size: usize,
    depth: usize,
}

impl<'a> Resolver<'a> {
    /// A resolver whose first predicate has the label `first_label`.
    pub fn new(context: Context<'a>, first_label: Label, predicates: Vec<Predicate>) -> Self {
        Self {
            context,
            predicates,
            diagnostics: Vec::new(),
            undefined: Vec::new(),
            suspends: false,
            prolog_space: Space::Prolog,
            first_label,
            owner: first_label,
            owner_name: "".into(),
            variables: Vec::new(),
            expansions: vec![VariableScope::default()],
            lifted: Vec::new(),
            size: 0,
            earlier_size: 0,
            depth: 0,
        }
    }

    /// A new predicate with no clauses yet.
    pub fn declare(&mut self, name: Name, arity: usize, origin: Origin) -> Label {
        self.predicates.push(Predicate { name, arity, origin, clauses: Vec::new() });
        Label(self.first_label.0 + self.predicates.len() as u32 - 1)
    }

    fn predicate(&mut self, label: Label) -> &mut Predicate {
        &mut self.predicates[label.index() - self.first_label.index()]
    }

    /// Starts a clause of `predicate`, with variables of its own.
    pub fn begin(&mut self, predicate: Label) {
        self.owner = predicate;
        self.owner_name = self.predicate(predicate).name.clone();
        self.variables.clear();
        if self.expansions.len() > 1 && self.size != ABANDONED {
            self.earlier_size = self.size;
        }
        self.expansions = vec![VariableScope::default()];
        self.size = self.earlier_size;
    }

    /// How many nodes count against the limit on size.
    pub fn size(&self) -> usize {
        self.size.min(LARGEST_CLAUSE)
    }

    /// Allows the present clause only `parts` more nodes.
    pub fn limit_size(&mut self, parts: usize) {
        self.size = self.size.max(LARGEST_CLAUSE.saturating_sub(parts));
    }

    /// Adds the clause to the predicate that it was begun for.
    pub fn finish(&mut self, head: Vec<Desc>, body: Goal, span: Span) {
        let variables = std::mem::take(&mut self.variables);
        for Lifted { label, parameters, body } in std::mem::take(&mut self.lifted) {
            // Taking each argument as it comes, structure or term, leaves its kind to the caller.
            let head = parameters.iter().map(|var| var.term()).collect();
            let span = if body.span.is_known() { body.span } else { span };
            let predicate = self.predicate(label);
            predicate.arity = parameters.len();
            predicate.clauses.push(Clause { head, body, variables: variables.clone(), span });
        }
        let predicate = self.predicate(self.owner);
        predicate.arity = head.len();
        predicate.clauses.push(Clause { head, body, variables, span });
    }

    /// A new predicate that is named after the present one, for [`Resolver::lift`].
    pub fn declare_part(&mut self, origin: Origin) -> Label {
        self.declare(self.owner_name.clone(), 0, origin)
    }

    /// Makes part of the present clause the one clause of `predicate`, with these variables as its arguments.
    pub fn lift(&mut self, predicate: Label, parameters: Vec<Var>, body: Goal) {
        self.lifted.push(Lifted { label: predicate, parameters, body });
    }

    /// A variable that the source does not mention.
    pub fn fresh(&mut self, in_term: bool) -> Var {
        self.variables.push(Variable { name: "".into(), in_term });
        Var(self.variables.len() as u32 - 1)
    }

    fn variable(&mut self, name: &Name, env: Env) -> Var {
        if &**name == "_" {
            return self.fresh(false);
        }
        let next = Var(self.variables.len() as u32);
        let var = *self.expansions[env].variables.entry(name.clone()).or_insert(next);
        if var == next {
            self.variables.push(Variable {
                name: if SourceTerm::is_hidden(name) { "".into() } else { name.clone() },
                in_term: false,
            });
        }
        var
    }

    /// Reports a mistake, with the chain of macro calls that led to it.
    fn report(&mut self, mut diagnostic: Diagnostic, mut env: Env) {
        /// A longer chain is shown by its ends.
        const LONGEST_CHAIN: usize = 4;
        let mut chain = Vec::new();
        while let Some(call) = &self.expansions[env].call {
            chain.push((call.span, format!("in this call of the macro `{}`", call.name)));
            env = call.caller;
        }
        if chain.len() > LONGEST_CHAIN {
            chain.drain(LONGEST_CHAIN - 1..chain.len() - 1);
        }
        diagnostic.secondary.extend(chain);
        self.diagnostics.push(diagnostic);
    }

    /// Runs `resolve` one level deeper, unless the clause has grown too large or deep.
    #[inline]
    fn nested<T>(&mut self, span: Span, env: Env, resolve: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.size >= LARGEST_CLAUSE || self.depth > 2 * self.context.nesting {
            self.too_large(span, env);
            return None;
        }
        self.size += 1;
        self.depth += 1;
        let resolved = resolve(self);
        self.depth -= 1;
        Some(resolved)
    }

    #[cold]
    fn too_large(&mut self, span: Span, env: Env) {
        let diagnostic = match std::mem::replace(&mut self.size, ABANDONED) {
            ABANDONED => return,
            LARGEST_CLAUSE => {
                self.earlier_size = ABANDONED;
                let message = format!("expanding macros here passes the limit of {LARGEST_CLAUSE} parts");
                Diagnostic::new(Code::TooLarge, span, message).help(
                    "the limit is fixed: use a variable to share what a macro repeats, or a function in its place",
                )
            }
            _ => {
                let message = format!("expanding macros here passes the nesting limit of {}", self.context.nesting);
                Diagnostic::new(Code::TooLarge, span, message).help("raise it with --max-nesting")
            }
        };
        self.report(diagnostic, env);
    }
}
