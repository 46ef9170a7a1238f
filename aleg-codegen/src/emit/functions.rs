//! Which blocks become functions, and how control passes between them.
//!
//! Rust has no tail calls, so a function calls another directly only where such calls can neither form a cycle nor nest
//! deeply. Otherwise it hands a frame back to the machine. A predicate that calls itself last becomes a loop.

use super::body::{Body, EmittedBody};
use super::logic::Logic;
use super::tokens::{Constants, doc, number};
use crate::names::{Scope, snake};
use crate::opt::flow::wakes_are_quiet;
use crate::opt::quick_check::QuickCheckPlan;
use crate::opt::selection::Treatment;
use ale_core::store::Label;
use ale_forest::Rulebook;
use ale_ir::lower::{BlockId, Code, Op};
use ale_ir::program::{Origin, Program};
use ale_runtime::Grammar;
use ale_syntax::{Source, Span};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// How deep direct calls may nest.
const DEEPEST_CALL: usize = 24;

/// A block of a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CodePlace {
    pub predicate: Label,
    pub block: BlockId,
}

impl CodePlace {
    /// Where a predicate starts.
    pub(super) fn entry(predicate: Label) -> Self {
        Self { predicate, block: 0 }
    }
}

/// How to get to a place.
pub(super) enum Route {
    /// By calling this function, under which calls nest this deep.
    Call { function: Ident, height: usize },
    /// By handing back a frame with this label.
    Frame(TokenStream),
}

struct FunctionText {
    tokens: TokenStream,
    /// How deep calls nest under the function.
    height: usize,
}

struct EmittedFunction {
    name: Ident,
    /// Its text, once it is finished.
    definition: Option<FunctionText>,
    /// Whether only frames lead to it, so that it can take its frame.
    takes_frame: bool,
}

/// The predicates' part of the generated code.
pub(super) struct Functions<'a> {
    pub grammar: &'a Grammar,
    pub program: &'a Program,
    pub logic: Logic<'a>,
    /// Whether no constraint or suspended goal leads to a built-in, so that skipping one cannot be observed.
    pub quiet_wakes: bool,
    treatments: &'a [Treatment],
    scope: Scope,
    names: HashMap<CodePlace, Ident>,
    functions: BTreeMap<CodePlace, EmittedFunction>,
    labels: Constants,
    builtins: Constants,
    numbers: BTreeMap<CodePlace, u32>,
    inner_labels: u32,
    /// The places that frames name, and that may not have been emitted yet.
    pending: BTreeSet<CodePlace>,
    /// How many functions are being emitted, each for a call in the one before.
    depth: usize,
}

impl<'a> Functions<'a> {
    pub(super) fn new(grammar: &'a Grammar, program: &'a Program, treatments: &'a [Treatment]) -> Self {
        Self {
            grammar,
            program,
            logic: Logic::new(grammar),
            quiet_wakes: wakes_are_quiet(program),
            treatments,
            scope: Scope::default(),
            names: HashMap::new(),
            functions: BTreeMap::new(),
            labels: Constants::new("label"),
            builtins: Constants::new("builtin"),
            numbers: BTreeMap::new(),
            inner_labels: 0,
            pending: BTreeSet::new(),
            depth: 0,
        }
    }

    pub(super) fn code(&self, predicate: Label) -> Option<&'a Code> {
        self.treatments[predicate.index()].code()
    }

    /// The name of a place's function. Its prefix keeps it apart from variables and from the signature's functions.
    fn name(&mut self, place: CodePlace) -> Ident {
        if let Some(name) = self.names.get(&place) {
            return name.clone();
        }
        let CodePlace { predicate: label, block } = place;
        let predicate = &self.program.predicates[label.index()];
        let arity = predicate.arity;
        let name = snake(&predicate.name);
        let name = name.trim_end_matches('_');
        let wanted = match (self.code(label).filter(|_| block > 0), predicate.origin) {
            (Some(code), _) if predicate.clauses.len() > 1 => {
                format!("{}_clause_{}", self.name(CodePlace::entry(label)), code.blocks[block].clause + 1)
            }
            (Some(_), _) => format!("{}_part", self.name(CodePlace::entry(label))),
            (None, Origin::Relation) => format!("solve_{name}_{arity}"),
            (None, Origin::Function) => format!("function_{name}_{}", arity - 1),
            (None, Origin::Prolog | Origin::Library) => format!("prolog_{name}_{arity}"),
            (None, Origin::Rule | Origin::LexicalRule) => format!("rule_{name}"),
            (None, Origin::Constraint) => format!("constrain_{name}"),
            (None, Origin::Suspension) => format!("when_{name}"),
            (None, Origin::Generator | Origin::Runtime) => format!("generator_{name}"),
        };
        let name = self.scope.claim(&wanted);
        self.names.entry(place).or_insert(name).clone()
    }

    /// Whether a variable of this name could hide a function.
    pub(super) fn may_use(name: &str) -> bool {
        let prefixes = ["solve_", "function_", "prolog_", "rule_", "constrain_", "when_", "generator_"];
        prefixes.iter().any(|prefix| name.starts_with(prefix)) || Logic::may_use(name)
    }

    /// The label by which a frame names a place.
    pub(super) fn label(&mut self, place: CodePlace) -> TokenStream {
        if self.code(place.predicate).is_some() && !self.functions.contains_key(&place) {
            self.pending.insert(place);
        }
        let value = *self.numbers.entry(place).or_insert_with(|| match place {
            CodePlace { predicate, block: 0 } => predicate.0,
            _ => {
                self.inner_labels += 1;
                self.treatments.len() as u32 + self.inner_labels - 1
            }
        });
        let name = self.name(place).to_string();
        let literal = number(value);
        self.labels.get(value, &name, || quote!(Label = Label(#literal)))
    }

    /// The constant for a built-in.
    pub(super) fn builtin(&mut self, index: u32) -> TokenStream {
        let builtin = &ale_eval::prolog::BUILTINS[index as usize];
        let value = number(index);
        self.builtins.get(index, &format!("{}_{}", spelled_out(builtin.name), builtin.arity), || quote!(u32 = #value))
    }

    /// How the function that is being emitted can pass control to a place.
    pub(super) fn route(&mut self, place: CodePlace) -> Route {
        if self.code(place.predicate).is_some() && !self.functions.contains_key(&place) && self.depth < DEEPEST_CALL {
            self.define(place, false);
        }
        match self.functions.get(&place) {
            Some(EmittedFunction { name, definition: Some(text), takes_frame: false })
                if text.height < DEEPEST_CALL =>
            {
                Route::Call { function: name.clone(), height: text.height }
            }
            _ => Route::Frame(self.label(place)),
        }
    }

    /// `file:line`.
    fn position(&self, span: Span) -> Option<String> {
        let source = Source::of(&self.grammar.archive().sources, span)?;
        Some(format!("{}:{}", source.path, source.line_number(span.start)))
    }

    fn comment(&self, place: CodePlace, code: &Code, takes_frame: bool) -> TokenStream {
        let predicate = &self.program.predicates[place.predicate.index()];
        let what = match place.block {
            0 => format!("Runs {predicate}"),
            _ if takes_frame => format!("Goes on with {predicate} after a call"),
            _ => format!("Goes on with {predicate}"),
        };
        doc(&self
            .position(code.blocks[place.block].span)
            .map_or_else(|| format!("{what}."), |at| format!("{what}, at {at}.")))
    }

    fn define(&mut self, place: CodePlace, takes_frame: bool) {
        let Some(code) = self.code(place.predicate) else { return };
        let name = self.name(place);
        self.functions.insert(place, EmittedFunction { name: name.clone(), definition: None, takes_frame });
        self.depth += 1;
        let EmittedBody { parameters, statements: body, height } = Body::emit(self, code, place);
        self.depth -= 1;
        let comment = self.comment(place, code, takes_frame);
        let tokens = if takes_frame {
            quote!(#comment fn #name(m: &mut Machine, frame: Ref) -> Flow { let [#(#parameters),*] = m.variables(frame); #body })
        } else {
            quote!(#comment fn #name(m: &mut Machine, #(#parameters: Ref),*) -> Flow { #body })
        };
        self.functions
            .insert(place, EmittedFunction { name, definition: Some(FunctionText { tokens, height }), takes_frame });
    }

    /// The row of the machine's table for a place that frames name.
    fn entry(&mut self, place: CodePlace) -> Option<TokenStream> {
        let code = self.code(place.predicate)?;
        let owner = if place.block == 0 {
            place.predicate
        } else {
            self.program.blamed(place.predicate, code.blocks[place.block].clause)
        };
        let label = self.label(place);
        let owner = self.label(CodePlace::entry(owner));
        let function = &self.functions[&place];
        let name = &function.name;
        if function.takes_frame {
            return Some(quote!((#label, #owner, #name)));
        }
        let args: Vec<Ident> =
            (0..code.blocks[place.block].parameters.len()).map(|index| format_ident!("v{index}")).collect();
        Some(quote!((#label, #owner, |m, frame| { let [#(#args),*] = m.variables(frame); #name(m, #(#args),*) })))
    }

    /// Every function, with the table by which the machine finds them.
    pub(super) fn emit(mut self) -> TokenStream {
        let mut continuations = BTreeSet::new();
        for (predicate, treatment) in (0..).map(Label).zip(self.treatments) {
            let Some(code) = treatment.code() else { continue };
            self.label(CodePlace::entry(predicate));
            for (op, _) in code.blocks.iter().flat_map(|block| &block.ops) {
                if let Op::Frame(_, block) = *op {
                    continuations.insert(CodePlace { predicate, block });
                }
            }
        }
        while let Some(place) = self.pending.pop_first() {
            if !self.functions.contains_key(&place) {
                self.define(place, continuations.contains(&place));
            }
        }
        let plan = QuickCheckPlan::new(self.grammar, self.treatments, self.quiet_wakes);
        let quick_check = super::quick_check::emit(&plan, &mut self);
        let named: Vec<CodePlace> = self.numbers.keys().copied().collect();
        let entries: Vec<TokenStream> = named.into_iter().filter_map(|place| self.entry(place)).collect();
        let definitions = self.functions.into_values().filter_map(|function| Some(function.definition?.tokens));
        let book = Rulebook::of(self.grammar.tables());
        let matchers = book.map(|book| super::matchers::emit(self.grammar, book, &mut self.logic));
        let logic = self.logic.finish();
        let labels = self.labels.module("The numbers by which frames name functions.");
        let builtins = self.builtins.module("Prolog's built-in predicates.");
        quote! {
            #(#definitions)*
            #matchers
            #quick_check
            #logic
            #labels
            #builtins
            /// Each label, the predicate that it is part of, and the function that runs its frames.
            pub(super) static ENTRIES: &[(Label, Label, Resume)] = &[#(#entries),*];
        }
    }
}

/// A built-in's name with its symbols as words.
fn spelled_out(name: &str) -> String {
    let word = |c: char| match c {
        '=' => " equal ".into(),
        '<' => " less ".into(),
        '>' => " greater ".into(),
        '\\' => " not ".into(),
        '@' => " term ".into(),
        ':' => " value ".into(),
        '.' => " dot ".into(),
        other => other.to_string(),
    };
    name.chars().map(word).collect()
}
