//! Descriptions and goals that are given as text at run time.

use crate::error::Error;
use crate::grammar::Grammar;
use ale_core::data::Opaque;
use ale_core::machine::Machine;
use ale_core::store::Label;
use ale_core::tables::Tables;
use ale_eval::SCRATCH;
use ale_eval::prolog::StandardBuiltins;
use ale_ir::program::{Desc, DescKind, Fold, Goal, Origin, Predicate, Program, Space};
use ale_ir::resolve::{Context, Resolver};
use ale_syntax::{Code, Diagnostic, SourceTerm, nearest, read_term};
use std::sync::Arc;

/// A description that has been read and checked against a grammar, from [`Grammar::description`].
///
/// ```
/// # let text = "bot sub [s, np, vp].  dogs ---> np.  bark ---> vp.  clause rule s ===> cat> np, cat> vp.";
/// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
/// let sentence = grammar.description("s")?;
/// let mut session = grammar.session();
/// assert_eq!(session.parse(&["dogs", "bark"])?.parses_accepting(&sentence)?.len(), 1);
/// assert_eq!(session.parse(&["dogs"])?.parses_accepting(&sentence)?.len(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Description {
    grammar: Grammar,
    /// One whose head is the description, or the arguments of a goal, then any that it needs.
    predicates: Arc<[Predicate]>,
    /// Whether they can suspend a goal.
    suspends: bool,
    /// Holds their atoms.
    _atoms: Arc<ale_core::store::Atoms>,
}

impl Grammar {
    /// Reads a description, which can use the grammar's macros and functions.
    ///
    /// # Errors
    /// If it is ill-formed, or names a type, feature or macro that the grammar lacks.
    pub fn description(&self, text: &str) -> Result<Description, Error> {
        let nesting = self.tables().settings.limits.nesting;
        Description::of_term(self, &read_term(text, self.operators(), nesting)?, nesting)
    }

    /// The grammar's names, for resolving more clauses against it.
    #[doc(hidden)]
    pub fn context(&self, nesting: usize) -> Context<'_> {
        let tables = self.tables();
        let program = self.program();
        let signature = &*tables.signature;
        let atoms = &*tables.atoms;
        let dialect = self.dialect();
        Context {
            signature,
            atoms,
            symbols: &program.symbols,
            macros: &program.macros,
            builtins: &StandardBuiltins,
            dialect,
            nesting,
        }
    }
}

/// Moves the arguments of a query's literals to the head, which makes them the roots of its answers.
struct Hoist<'a, 'b> {
    resolver: &'a mut Resolver<'b>,
    head: Vec<Desc>,
}

impl Fold for Hoist<'_, '_> {
    fn desc(&mut self, arg: &mut Desc) {
        if !matches!(arg.kind, DescKind::Term(_)) {
            let var = self.resolver.fresh(false);
            let written = std::mem::replace(arg, var.desc());
            let span = written.span;
            self.head.push(DescKind::And(vec![var.desc(), written]).at(span));
        }
    }
}

impl Description {
    /// Resolves the clause that `make` gives the head and body of.
    #[doc(hidden)]
    pub fn resolve(
        grammar: &Grammar,
        nesting: usize,
        make: impl FnOnce(&mut Resolver) -> (Vec<Desc>, Goal),
    ) -> Result<Self, Diagnostic> {
        let atoms = grammar.tables().atoms.branch();
        let mut resolver = Resolver::new(Context { atoms: &atoms, ..grammar.context(nesting) }, SCRATCH, Vec::new());
        let label = resolver.declare("query".into(), 0, Origin::Relation);
        resolver.begin(label);
        let (head, body) = make(&mut resolver);
        resolver.finish(head, body, ale_syntax::Span::default());
        let undefined = resolver.undefined.iter().filter(|call| call.space == Space::Relation).map(|call| {
            let message = format!("undefined predicate `{}/{}`", call.name, call.arity);
            let mut diagnostic = Diagnostic::new(Code::UndefinedPredicate, call.span, message);
            let relations = || resolver.context.symbols.in_space(Space::Relation);
            let near = nearest(&call.name, relations().map(|(name, _)| name));
            let near = relations().find(|&(name, _)| name == &*call.name || Some(name) == near);
            diagnostic.help.extend(near.map(|(name, meaning)| format!("did you mean `{name}/{}`?", meaning.arity)));
            diagnostic
        });
        match resolver.diagnostics.iter().cloned().chain(undefined).next() {
            Some(diagnostic) => Err(diagnostic),
            None => Ok(Self {
                grammar: grammar.clone(),
                predicates: resolver.predicates.into(),
                suspends: resolver.suspends,
                _atoms: atoms.clone(),
            }),
        }
    }

    #[doc(hidden)]
    pub fn of_term(grammar: &Grammar, term: &SourceTerm, nesting: usize) -> Result<Self, Error> {
        Ok(Self::resolve(grammar, nesting, |resolver| (vec![resolver.desc(term)], Goal::succeed()))?)
    }

    /// A goal, as a description of its arguments.
    #[doc(hidden)]
    pub fn of_goal(grammar: &Grammar, term: &SourceTerm, nesting: usize) -> Result<Self, Error> {
        Ok(Self::resolve(grammar, nesting, |resolver| {
            let mut goal = resolver.goal(term);
            let mut hoist = Hoist { resolver, head: Vec::new() };
            hoist.goal(&mut goal);
            (hoist.head, goal)
        })?)
    }

    #[doc(hidden)]
    pub fn read(machine: &Machine, text: &str) -> Result<Self, Error> {
        let grammar = &Grammar::of(machine);
        let nesting = machine.limits.nesting;
        Self::of_term(grammar, &read_term(text, grammar.operators(), nesting)?, nesting)
    }

    pub(crate) fn read_goal(machine: &Machine, text: &str) -> Result<Self, Error> {
        let grammar = &Grammar::of(machine);
        let nesting = machine.limits.nesting;
        Self::of_goal(grammar, &read_term(text, grammar.operators(), nesting)?, nesting)
    }

    /// How many nodes it describes.
    #[doc(hidden)]
    pub fn arity(&self) -> usize {
        self.predicates[0].arity
    }

    /// The predicates that [`Description::install`] installs.
    #[doc(hidden)]
    pub fn predicates(&self) -> &[Predicate] {
        &self.predicates
    }

    /// Makes it a predicate of `machine` until the next is installed.
    #[doc(hidden)]
    pub fn install(&self, machine: &mut Machine) -> Result<Label, Error> {
        if !self.grammar.shares_signature(&Grammar::of(machine)) {
            return Err(Error::Unsupported { message: "the description belongs to another grammar".into() });
        }
        if self.suspends && !Program::of(machine.tables()).suspends {
            // The evaluator looks for woken goals between operations only if the program says that there can be any.
            let program = Program { suspends: true, ..Program::of(machine.tables()).clone() };
            machine.set_tables(Arc::new(Tables { program: Opaque::new(program), ..(**machine.tables()).clone() }));
        }
        ale_eval::install(machine, &self.predicates)?;
        Ok(SCRATCH)
    }
}
