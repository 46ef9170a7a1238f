//! Resolving the declarations into one program.
//!
//! After it every name is a label or a number and every macro call is expanded. Rules, constraints, principles and
//! lexical rules are predicates, and only the lexical entries and empty categories are still terms.

pub(crate) mod descriptions;
mod state;
mod undefined;

use crate::ale::declarations::{Declarations, Definition};
use crate::ale::{constraints, generator, lexical_rules, rules};
use crate::common::{CompileUnit, Mode, equivalences};
use crate::signature::CheckedSignature;
use crate::trale::{self, Extensions};
use ale_api::Grammar;
use ale_api::interface::Boundary;
use ale_core::data::Opaque;
use ale_core::signature::Signature;
use ale_core::store::{Atoms, Label};
use ale_core::tables::{Settings, Tables};
use ale_eval::prolog::{Linker, StandardBuiltins};
use ale_ir::program::{Goal, Meaning, Origin, Predicate, Program, Space, Symbols};
use ale_ir::resolve::{Context, Resolver};
use ale_syntax::{Dialect, Severity};
use std::sync::Arc;

/// The predicates that have names, as they are declared.
#[derive(Default)]
struct Named {
    symbols: Symbols,
    predicates: Vec<Predicate>,
}

impl Named {
    fn add(&mut self, name: &str, arity: usize, origin: Origin) -> Label {
        self.predicates.push(Predicate { name: name.into(), arity, origin, clauses: Vec::new() });
        Label(self.predicates.len() as u32 - 1)
    }

    /// The predicate that a clause belongs to.
    fn declare(&mut self, space: Space, origin: Origin, definition: &Definition) -> Label {
        let (name, args) = definition.literal();
        let arity = args.len();
        self.symbols.predicate(space, name, arity).unwrap_or_else(|| {
            let label = self.add(name, arity + usize::from(space == Space::Function), origin);
            self.symbols.declare(name.into(), Meaning { space, arity, index: label.0, result: arity });
            label
        })
    }

    /// Only the runtime's own labels.
    fn reserved() -> Self {
        let mut named = Self::default();
        for _ in 0..Label::FIRST_PREDICATE.0 {
            named.add("lexicon", 0, Origin::Runtime);
        }
        named
    }

    fn new(unit: &CompileUnit, declarations: &Declarations) -> Self {
        let mut named = Self::reserved();
        for (index, definition) in (0..).zip(&declarations.macros) {
            let (name, args) = definition.head.functor().unwrap_or_default();
            let name = definition.head.constant().unwrap_or_else(|| name.into());
            named.symbols.declare(name, Meaning { space: Space::Macro, arity: args.len(), index, result: 0 });
        }
        for clause in &declarations.relations {
            named.declare(Space::Relation, Origin::Relation, clause);
        }
        for clause in &declarations.functions {
            named.declare(Space::Function, Origin::Function, clause);
        }
        let is_static = |clause: &&Definition| {
            let (name, args) = clause.literal();
            !unit.directives.is_dynamic(name, args.len())
        };
        for clause in declarations.prolog.iter().filter(is_static) {
            named.declare(Space::Prolog, Origin::Prolog, clause);
        }
        for &(ref name, arity) in &unit.directives.dynamic {
            named.symbols.declare(name.clone(), Meaning { space: Space::Dynamic, arity, index: 0, result: 0 });
        }
        named
    }
}

/// Resolves the clauses of the predicates named in `space`.
fn define(resolver: &mut Resolver, space: Space, definitions: &[Definition]) {
    for definition in definitions {
        let (name, args) = definition.literal();
        let Some(label) = resolver.context.symbols.predicate(space, name, args.len()) else { continue };
        resolver.begin(label);
        let is_prolog = space == Space::Prolog;
        let mut head: Vec<_> =
            args.iter().map(|arg| if is_prolog { resolver.term(arg) } else { resolver.desc(arg) }).collect();
        let body = match space {
            Space::Relation => resolver.goal(&definition.body),
            Space::Function => {
                head.push(resolver.desc(&definition.body));
                Goal::succeed()
            }
            _ => resolver.hook(&definition.body),
        };
        resolver.finish(head, body, definition.span);
    }
}

/// The program of a grammar that has no clauses. Queries and descriptions work on it, and predicates can be appended.
/// The evaluator finds the library by itself; a [`Linker`] adds what appended predicates call of it.
pub(crate) fn without_clauses() -> Program {
    let Named { symbols, predicates } = Named::reserved();
    Program { predicates, symbols, ..Program::default() }
}

/// The grammar with all its logic, but no lexicon or empty categories yet.
pub(crate) fn build(
    unit: &mut CompileUnit,
    declarations: &Declarations,
    extensions: &Extensions,
    signature: CheckedSignature,
) -> Grammar {
    let CheckedSignature { hierarchy, term_restrictions } = signature;
    let dialect = unit.loaded.dialect;
    let options = unit.options;
    let stateful = state::find(unit, declarations);
    let Named { mut symbols, predicates } = Named::new(unit, declarations);
    if dialect == Dialect::Trale {
        trale::functions::declare(&extensions.funs, &hierarchy, &mut symbols, &mut unit.diagnostics);
        trale::universals::declare(extensions, &mut symbols);
    }
    let unconstrained = Signature::new(hierarchy.clone(), Vec::new());
    let atoms = Atoms::default();
    let macros = &declarations.macros;
    let nesting = options.limits.nesting;
    let context = Context {
        signature: &unconstrained,
        atoms: &atoms,
        symbols: &symbols,
        macros,
        builtins: &StandardBuiltins,
        dialect,
        nesting,
    };

    let mut resolver = Resolver::new(context, Label(0), predicates);
    define(&mut resolver, Space::Prolog, &declarations.prolog);
    define(&mut resolver, Space::Relation, &declarations.relations);
    define(&mut resolver, Space::Function, &declarations.functions);
    let mut constraints = constraints::define(&mut resolver, &declarations.constraints, &term_restrictions);
    constraints.extend(trale::principles::define(&mut resolver, &extensions.principles));
    if dialect == Dialect::Trale && unit.directives.covers_subtypes() {
        constraints.extend(trale::covering::define(&mut resolver));
    }
    let operators = &unit.loaded.operators;
    let lexical_rules =
        declarations.lexical_rules.iter().map(|rule| lexical_rules::define(&mut resolver, rule, operators)).collect();
    let parses = options.mode != Some(Mode::Generate);
    let mut rules: Vec<_> = declarations
        .rules
        .iter()
        .filter(|_| parses)
        .map(|rule| rules::define(&mut resolver, rule, operators))
        .collect();
    let mut linker = Linker::default();
    if resolver.diagnostics.iter().all(|it| it.code.severity() != Severity::Error) {
        linker.link(&mut resolver.predicates, context);
        trale::preparation::prepare(&mut resolver, &declarations.rules, &mut rules, !extensions.principles.is_empty());
    }
    let generator = generator::define(&mut resolver, declarations, unit);

    let Resolver { mut predicates, undefined, suspends, mut diagnostics, .. } = resolver;
    linker.link(&mut predicates, context);
    linker.declare(&predicates, &mut symbols);
    if dialect == Dialect::Trale {
        trale::tables::specialise(&mut predicates);
    }
    let program = Program {
        predicates,
        macros: macros.clone(),
        symbols,
        term_restrictions,
        lexical_rules,
        lex_rule_depth: unit.directives.lex_rule_depth,
        suspends,
        eager_constraints: dialect == Dialect::Ale,
    };
    diagnostics.extend(undefined::report(unit, &program, &undefined));
    unit.diagnostics.append(&mut diagnostics);
    let subsumption = options.subsumption || unit.directives.subsumption;
    let (hidden_features, feature_order) = trale::display::read(extensions, &unconstrained, &mut unit.diagnostics);
    let grammar = Grammar::new(Tables {
        settings: Settings {
            limits: options.limits,
            parses,
            generator,
            subsumption,
            stateful,
            hidden_features,
            hidden_types: Vec::new(),
            feature_order,
        },
        signature: Arc::new(Signature::new(hierarchy, constraints)),
        atoms: Arc::new(atoms),
        rules,
        captions: Opaque::new(program.captions()),
        operators: Opaque::new(operators.clone()),
        program: Opaque::new(program),
        // Limits that are reached while compiling cite lines too.
        archive: Opaque::new(ale_api::grammar::Archive { sources: unit.loaded.sources.clone(), ..Default::default() }),
        ..Tables::default()
    });
    if dialect == Dialect::Trale { with_trale_interface(unit, declarations, &grammar) } else { grammar }
}

/// Adds what a TRALE grammar says of its output.
fn with_trale_interface(unit: &mut CompileUnit, declarations: &Declarations, grammar: &Grammar) -> Grammar {
    let mut boundary = Boundary { trale: trale::meanings::read(unit, declarations, grammar), ..Boundary::default() };
    boundary.trale.token_count = declarations.tokens.len() as u32;
    if let Some(file) = unit.loaded.equivalences_file {
        boundary.permuting = equivalences::read(file, &unit.loaded.sources[file as usize].text, &mut unit.diagnostics);
    }
    grammar.with_tables(|tables| tables.interface = Opaque::new(boundary)).with_meaning_code()
}
