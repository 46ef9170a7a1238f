//! The resolved program: every part of a grammar as predicates, with names looked up and macros expanded.
//!
//! Rules, constraints, functions, lexical rules, suspended goals and the generator all become predicates, so the evaluator
//! and the code generator have one language to handle.
//!
//! After resolving there are no names to look up, no macro parameters, no rules, principles or `when/2` as such, and no
//! dialect. [`DescKind::Macro`] only labels an expansion, for messages.

mod make;
mod walk;

pub use walk::{Fold, Part};

use ale_core::codec;
use ale_core::signature::FeatureId;
use ale_core::store::{Atom, Label, TypeId};
use ale_core::tables::{Caption, Tables};
use ale_syntax::{Name, SourceTerm, Span};
use std::collections::HashMap;
use std::fmt;
use std::sync::OnceLock;

/// A variable's index in its clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);
codec!(struct Var { 0 });

/// What is known of a variable of a clause.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its name as written; empty if the compiler made it.
    pub name: Name,
    /// Whether it occurs in a Prolog term, and so starts as a Prolog variable rather than as `bot`.
    pub in_term: bool,
}
codec!(struct Variable { name, in_term });

/// A Prolog term over a clause's variables.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// A variable.
    Var(Var),
    /// An atom.
    Atom(Atom),
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
    /// A name and arguments.
    Compound(Atom, Vec<Pattern>),
    /// Elements and a tail.
    List(Vec<Pattern>, Box<Pattern>),
    /// A predicate's label as an integer, by which the library calls a goal that was known at compile time.
    Label(Label),
}
codec!(
    enum Pattern {
        Var(v),
        Atom(a),
        Int(n),
        Float(x),
        Compound(name, args),
        List(items, tail),
        Label(l),
    }
);

/// A description and where it was written.
#[derive(Clone, Debug)]
pub struct Desc {
    /// What was written.
    pub kind: DescKind,
    /// Where.
    pub span: Span,
}
codec!(struct Desc { kind, span });

/// The forms of a description.
#[derive(Clone, Debug)]
pub enum DescKind {
    /// A type.
    Type(TypeId),
    /// A variable.
    Var(Var),
    /// `feature:value`; `a_ Term` is [`FeatureId::TERM`] with a [`DescKind::Term`].
    Feature(FeatureId, Box<Desc>),
    /// A conjunction.
    And(Vec<Desc>),
    /// A disjunction.
    Or(Vec<Desc>),
    /// The features `hd` and `tl`, the elements, and the tail.
    List((FeatureId, FeatureId), Vec<Desc>, Box<Desc>),
    /// `path == path`.
    Paths(Vec<FeatureId>, Vec<FeatureId>),
    /// `=\= description`.
    Unequal(Box<Desc>),
    /// A function: its predicate, its arguments, and the position among them that the described node takes.
    Function(Label, Vec<Desc>, usize),
    /// A macro's name and its expansion.
    Macro(Name, Box<Desc>),
    /// Not a feature structure but this Prolog term.
    Term(Pattern),
    /// No condition on the node, but a goal to run at this point.
    Goal(Box<Goal>),
}
codec!(
    enum DescKind {
        Type(ty),
        Var(v),
        Feature(f, value),
        And(parts),
        Or(parts),
        List(features, items, tail),
        Paths(a, b),
        Unequal(other),
        Function(label, args, result),
        Macro(name, body),
        Term(pattern),
        Goal(goal),
    }
);

/// A goal and where it was written.
#[derive(Clone, Debug)]
pub struct Goal {
    /// What was written.
    pub kind: GoalKind,
    /// Where.
    pub span: Span,
}
codec!(struct Goal { kind, span });

/// The forms of a goal.
#[derive(Clone, Debug)]
pub enum GoalKind {
    /// A conjunction; `true` if empty.
    And(Vec<Goal>),
    /// A disjunction; `fail` if empty.
    Or(Vec<Goal>),
    /// `condition -> then ; otherwise`, which also expresses negation.
    If(Box<Goal>, Box<Goal>, Box<Goal>),
    /// `!`.
    Cut,
    /// A call of a predicate.
    Call(Label, Vec<Desc>),
    /// A call of the built-in with this index.
    Builtin(u32, Vec<Desc>),
    /// One node that satisfies both.
    Unify(Desc, Desc),
    /// `=@`.
    Identical(Desc, Desc),
    /// The goal of the first case whose tests hold already, or else the last goal.
    Observe(Vec<Case>, Box<Goal>),
    /// Calls a predicate when one of the tests that just failed could come out otherwise.
    Suspend(Label, Vec<Var>),
    /// In a rule, goes on with a predicate once for each edge that could be the next daughter. Never returns.
    Await(Label, Vec<Var>),
    /// In a predicate that [`GoalKind::Await`] calls, describes that daughter.
    Daughter(Desc),
    /// In a rule, adds the mother to the chart. Never returns.
    Complete(Desc),
    /// Warns that the value of `cats>` is not a list of known length, and fails.
    NotAList(Var),
}
codec!(
    enum GoalKind {
        And(goals),
        Or(goals),
        If(c, t, e),
        Cut,
        Call(label, args),
        Builtin(index, args),
        Unify(a, b),
        Identical(a, b),
        Observe(cases, otherwise),
        Suspend(label, args),
        Await(label, args),
        Daughter(desc),
        Complete(desc),
        NotAList(v),
    }
);

/// One case of [`GoalKind::Observe`].
#[derive(Clone, Debug)]
pub struct Case {
    /// Descriptions, free of disjunctions, that must subsume these variables' values. A new variable names a node.
    pub tests: Vec<(Var, Desc)>,
    /// What to do then.
    pub then: Goal,
}
codec!(struct Case { tests, then });

/// A clause.
#[derive(Clone, Debug)]
pub struct Clause {
    /// A description of each argument.
    pub head: Vec<Desc>,
    /// The body.
    pub body: Goal,
    /// Its variables, by [`Var`].
    pub variables: Vec<Variable>,
    /// Where it was written.
    pub span: Span,
}
codec!(struct Clause { head, body, variables, span });

/// What a predicate was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// Clauses with `if`.
    Relation,
    /// Clauses with `+++>`; the result is the last argument.
    Function,
    /// The grammar's Prolog clauses.
    Prolog,
    /// The Prolog library.
    Library,
    /// A rule, or the part of one from some daughter on.
    Rule,
    /// A lexical rule: input structure, output structure, and the characters of the input and output words.
    LexicalRule,
    /// A type constraint.
    Constraint,
    /// A goal under `when/2`.
    Suspension,
    /// Part of the generator.
    Generator,
    /// One of the runtime's own labels.
    Runtime,
}
codec!(
    enum Origin {
        Relation,
        Function,
        Prolog,
        Library,
        Rule,
        LexicalRule,
        Constraint,
        Suspension,
        Generator,
        Runtime,
    }
);

/// A predicate.
#[derive(Clone, Debug)]
pub struct Predicate {
    /// Its name, or that of the rule or type it was made from.
    pub name: Name,
    /// How many arguments it has.
    pub arity: usize,
    /// What it was made from.
    pub origin: Origin,
    /// Its clauses, in order.
    pub clauses: Vec<Clause>,
}
codec!(struct Predicate { name, arity, origin, clauses });

impl Predicate {
    /// Its name, or `forall` or `entry` if the compiler made it from such a declaration and called it `$forall_1`.
    pub fn written_name(&self) -> &str {
        self.made_from().unwrap_or(&self.name)
    }

    /// What messages say of it.
    pub fn caption(&self) -> Caption {
        Caption {
            name: self.written_name().into(),
            title: self.to_string().into(),
            span: self.clauses.first().map(|clause| clause.span).unwrap_or_default(),
            is_generator_step: self.origin == Origin::Generator,
        }
    }

    /// The kind of TRALE declaration that the compiler made this predicate from, if any.
    pub fn made_from(&self) -> Option<&str> {
        let (kind, _) = self.name.strip_prefix('$')?.split_once('_')?;
        matches!(kind, "forall" | "entry").then_some(kind)
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, arity) = (self.written_name(), self.arity);
        match self.origin {
            Origin::Relation if self.made_from().is_some() => write!(f, "the goal of `{name}`"),
            Origin::Relation => write!(f, "predicate `{name}/{arity}`"),
            Origin::Function => write!(f, "function `{name}/{}`", arity - 1),
            Origin::Prolog | Origin::Library => write!(f, "Prolog predicate `{name}/{arity}`"),
            Origin::Rule => write!(f, "rule `{name}`"),
            Origin::LexicalRule => write!(f, "lexical rule `{name}`"),
            Origin::Constraint => write!(f, "the constraint on `{name}`"),
            Origin::Suspension => write!(f, "a goal suspended by `{name}`"),
            Origin::Generator | Origin::Runtime => write!(f, "the generator's step `{name}`"),
        }
    }
}

/// A macro's definition.
#[derive(Clone, Debug)]
pub struct Macro {
    /// Its name and parameters.
    pub head: SourceTerm,
    /// What it abbreviates.
    pub body: SourceTerm,
    /// Whether each parameter stands for one node, as with `:=`.
    pub shares_parameters: bool,
}
codec!(struct Macro { head, body, shares_parameters });

/// The name spaces of a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Space {
    /// Goals of definite clauses.
    Relation,
    /// Descriptions that call a predicate.
    Function,
    /// Goals of hooks.
    Prolog,
    /// The library's predicates that the program has copies of, whatever the grammar defines.
    Library,
    /// Macros.
    Macro,
    /// Prolog predicates that the grammar makes dynamic, which hide the library's. They have no index.
    Dynamic,
}
codec!(
    enum Space {
        Relation,
        Function,
        Prolog,
        Library,
        Macro,
        Dynamic,
    }
);

/// One meaning of a name.
#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    /// Where the name has it.
    pub space: Space,
    /// With how many arguments.
    pub arity: usize,
    /// The index of the predicate or macro.
    pub index: u32,
    /// For a function, the position of the result among the predicate's arguments.
    pub result: usize,
}
codec!(struct Meaning { space, arity, index, result });

/// The names that descriptions and goals can use.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    declared: Vec<(Name, Meaning)>,
    index: OnceLock<HashMap<Name, Vec<Meaning>>>,
}

impl ale_core::data::Codec for Symbols {
    fn encode(&self, out: &mut Vec<u8>) {
        self.declared.encode(out);
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        Some(Self { declared: Vec::decode(input)?, index: OnceLock::new() })
    }
}

impl Symbols {
    /// Gives a name a meaning, after any it has.
    pub fn declare(&mut self, name: Name, meaning: Meaning) {
        if let Some(index) = self.index.get_mut() {
            index.entry(name.clone()).or_default().push(meaning);
        }
        self.declared.push((name, meaning));
    }

    /// The meanings of a name, in the order of declaration.
    pub fn find(&self, space: Space, name: &str, arity: usize) -> impl Iterator<Item = Meaning> + use<'_> {
        let index = self.index.get_or_init(|| {
            let mut index: HashMap<Name, Vec<Meaning>> = HashMap::new();
            for (name, meaning) in &self.declared {
                index.entry(name.clone()).or_default().push(*meaning);
            }
            index
        });
        index.get(name).into_iter().flatten().copied().filter(move |found| found.space == space && found.arity == arity)
    }

    /// The predicate that a name stands for.
    pub fn predicate(&self, space: Space, name: &str, arity: usize) -> Option<Label> {
        self.find(space, name, arity).next().map(|meaning| Label(meaning.index))
    }

    /// Every name in a space, in the order of declaration.
    pub fn in_space(&self, space: Space) -> impl Iterator<Item = (&str, Meaning)> {
        let declared = self.declared.iter().filter(move |(_, meaning)| meaning.space == space);
        declared.map(|(name, meaning)| (&**name, *meaning))
    }
}

/// A value restriction `a_ Term` whose term is more than a variable.
#[derive(Clone, Debug)]
pub struct TermRestriction {
    /// The type that declares it.
    pub owner: TypeId,
    /// The feature, whose restriction in the hierarchy is [`TypeId::ATOM`].
    pub feature: FeatureId,
    /// The term.
    pub term: SourceTerm,
}
codec!(struct TermRestriction { owner, feature, term });

/// All of a grammar's logic.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The predicates, by [`Label`].
    pub predicates: Vec<Predicate>,
    /// The macros.
    pub macros: Vec<Macro>,
    /// The names of predicates and macros.
    pub symbols: Symbols,
    /// The signature's restrictions on the terms of atoms.
    pub term_restrictions: Vec<TermRestriction>,
    /// The lexical rules, in order.
    pub lexical_rules: Vec<Label>,
    /// How many lexical rules can apply in a row.
    pub lex_rule_depth: usize,
    /// Whether any goal can be suspended.
    pub suspends: bool,
    /// Whether a woken type constraint runs before the next step of a description, as in ALE, or before the next goal.
    pub eager_constraints: bool,
}
codec!(struct Program { predicates, macros, symbols, term_restrictions, lexical_rules, lex_rule_depth, suspends, eager_constraints });

impl Program {
    /// A grammar's program.
    pub fn of(tables: &Tables) -> &Self {
        tables.program.get()
    }

    /// What messages say of each predicate.
    pub fn captions(&self) -> Vec<Caption> {
        self.predicates.iter().map(Predicate::caption).collect()
    }

    /// The predicate to name for work in one of `predicate`'s clauses: for the generator's, the rule that it was made from.
    pub fn blamed(&self, predicate: Label, clause: usize) -> Label {
        let generator = self.predicates.get(predicate.index()).filter(|it| it.origin == Origin::Generator);
        let span = generator.and_then(|it| it.clauses.get(clause)).map(|it| it.span).filter(|span| span.is_known());
        let is_source =
            |it: &Predicate| it.origin == Origin::Rule && it.clauses.first().map(|first| first.span) == span;
        span.and_then(|_| self.predicates.iter().position(is_source)).map_or(predicate, |index| Label(index as u32))
    }
}
