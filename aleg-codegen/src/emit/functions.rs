//! Which blocks become functions, and how control passes between them.
//!
//! Rust has no tail calls, so a function calls another directly only where such calls can neither form a cycle nor nest
//! deeply. Otherwise it hands a frame back to the machine. A predicate that calls itself last becomes a loop.

use super::body::Body;
use super::logic::Logic;
use super::names::{Constants, Scope, doc, number, snake};
use ale_core::store::Label;
use ale_ir::lower::{BlockId, Code, Op};
use ale_ir::program::{GoalKind, Origin, Part, Program};
use ale_runtime::Grammar;
use ale_syntax::Span;
use aleg_front::reachable;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// How deep direct calls may nest.
const DEEPEST: usize = 24;

/// A block of a predicate.
pub(super) type Place = (Label, BlockId);

/// How to get to a place.
pub(super) enum Route {
    /// By calling this function, under which calls nest this deep.
    Call(Ident, usize),
    /// By handing back a frame with this label.
    Frame(TokenStream),
}

struct Function {
    name: Ident,
    /// Its text and how deep calls nest under it, once it is finished.
    definition: Option<(TokenStream, usize)>,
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
    code: &'a [Option<Code>],
    scope: Scope,
    names: HashMap<Place, Ident>,
    functions: BTreeMap<Place, Function>,
    labels: Constants,
    builtins: Constants,
    numbers: BTreeMap<Place, u32>,
    inner_labels: u32,
    /// The places that frames name, and that may not have been emitted yet.
    pending: BTreeSet<Place>,
    /// How many functions are being emitted, each for a call in the one before.
    depth: usize,
    /// Where each line of each source starts.
    lines: Vec<Vec<u32>>,
}

impl<'a> Functions<'a> {
    pub(super) fn new(grammar: &'a Grammar, program: &'a Program, code: &'a [Option<Code>]) -> Self {
        let starts = |text: &str| text.match_indices('\n').map(|(at, _)| at as u32 + 1).collect();
        Self {
            grammar,
            program,
            logic: Logic::new(grammar),
            quiet_wakes: wakes_are_quiet(program),
            code,
            scope: Scope::default(),
            names: HashMap::new(),
            functions: BTreeMap::new(),
            labels: Constants::new("label"),
            builtins: Constants::new("builtin"),
            numbers: BTreeMap::new(),
            inner_labels: 0,
            pending: BTreeSet::new(),
            depth: 0,
            lines: grammar.archive().sources.iter().map(|source| starts(&source.text)).collect(),
        }
    }

    pub(super) fn code(&self, predicate: Label) -> Option<&'a Code> {
        self.code[predicate.index()].as_ref()
    }

    /// The name of a place's function. Its prefix keeps it apart from variables and from the signature's functions.
    fn name(&mut self, place: Place) -> Ident {
        if let Some(name) = self.names.get(&place) {
            return name.clone();
        }
        let (label, block) = place;
        let predicate = &self.program.predicates[label.index()];
        let (name, arity) = (snake(&predicate.name), predicate.arity);
        let name = name.trim_end_matches('_');
        let wanted = match (self.code(label).filter(|_| block > 0), predicate.origin) {
            (Some(code), _) if predicate.clauses.len() > 1 => {
                format!("{}_clause_{}", self.name((label, 0)), code.blocks[block].clause + 1)
            }
            (Some(_), _) => format!("{}_part", self.name((label, 0))),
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
    pub(super) fn label(&mut self, place: Place) -> TokenStream {
        if self.code(place.0).is_some() && !self.functions.contains_key(&place) {
            self.pending.insert(place);
        }
        let value = *self.numbers.entry(place).or_insert_with(|| match place {
            (predicate, 0) => predicate.0,
            _ => {
                self.inner_labels += 1;
                self.code.len() as u32 + self.inner_labels - 1
            }
        });
        let (name, literal) = (self.name(place).to_string(), number(value));
        self.labels.get(value, &name, || quote!(Label = Label(#literal)))
    }

    /// The constant for a built-in.
    pub(super) fn builtin(&mut self, index: u32) -> TokenStream {
        let (builtin, value) = (&ale_eval::prolog::BUILTINS[index as usize], number(index));
        self.builtins.get(index, &format!("{}_{}", spelled_out(builtin.name), builtin.arity), || quote!(u32 = #value))
    }

    /// How the function that is being emitted can pass control to a place.
    pub(super) fn route(&mut self, place: Place) -> Route {
        if self.code(place.0).is_some() && !self.functions.contains_key(&place) && self.depth < DEEPEST {
            self.define(place, false);
        }
        match self.functions.get(&place) {
            Some(Function { name, definition: Some((_, height)), takes_frame: false }) if *height < DEEPEST => {
                Route::Call(name.clone(), *height)
            }
            _ => Route::Frame(self.label(place)),
        }
    }

    /// `file:line`.
    fn position(&self, span: Span) -> Option<String> {
        let source = self.grammar.archive().sources.get(span.file as usize).filter(|_| span.is_known())?;
        Some(format!(
            "{}:{}",
            source.path,
            self.lines[span.file as usize].partition_point(|&start| start <= span.start) + 1
        ))
    }

    fn comment(&self, (label, block): Place, code: &Code, takes_frame: bool) -> TokenStream {
        let predicate = &self.program.predicates[label.index()];
        let what = match block {
            0 => format!("Runs {predicate}"),
            _ if takes_frame => format!("Goes on with {predicate} after a call"),
            _ => format!("Goes on with {predicate}"),
        };
        doc(&self
            .position(code.blocks[block].span)
            .map_or_else(|| format!("{what}."), |at| format!("{what}, at {at}.")))
    }

    fn define(&mut self, place: Place, takes_frame: bool) {
        let Some(code) = self.code(place.0) else { return };
        let name = self.name(place);
        self.functions.insert(place, Function { name: name.clone(), definition: None, takes_frame });
        self.depth += 1;
        let (parameters, body, height) = Body::emit(self, code, place);
        self.depth -= 1;
        let comment = self.comment(place, code, takes_frame);
        let definition = if takes_frame {
            quote!(#comment fn #name(m: &mut Machine, frame: Ref) -> Flow { let [#(#parameters),*] = m.variables(frame); #body })
        } else {
            quote!(#comment fn #name(m: &mut Machine, #(#parameters: Ref),*) -> Flow { #body })
        };
        self.functions.insert(place, Function { name, definition: Some((definition, height)), takes_frame });
    }

    /// The row of the machine's table for a place that frames name.
    fn entry(&mut self, place: Place) -> Option<TokenStream> {
        let code = self.code(place.0)?;
        let owner = if place.1 == 0 { place.0 } else { self.program.blamed(place.0, code.blocks[place.1].clause) };
        let (label, owner, function) = (self.label(place), self.label((owner, 0)), &self.functions[&place]);
        let name = &function.name;
        if function.takes_frame {
            return Some(quote!((#label, #owner, #name)));
        }
        let args: Vec<Ident> =
            (0..code.blocks[place.1].parameters.len()).map(|index| format_ident!("v{index}")).collect();
        Some(quote!((#label, #owner, |m, frame| { let [#(#args),*] = m.variables(frame); #name(m, #(#args),*) })))
    }

    /// Every function, with the table by which the machine finds them.
    pub(super) fn emit(mut self) -> TokenStream {
        let mut continuations = BTreeSet::new();
        for (label, code) in (0..).map(Label).zip(self.code).filter_map(|(label, code)| Some((label, code.as_ref()?))) {
            self.label((label, 0));
            let ops = code.blocks.iter().flat_map(|block| &block.ops);
            continuations.extend(
                ops.filter_map(|(op, _)| if let Op::Frame(_, block) = op { Some((label, *block)) } else { None }),
            );
        }
        while let Some(place) = self.pending.pop_first() {
            if !self.functions.contains_key(&place) {
                self.define(place, continuations.contains(&place));
            }
        }
        let quick_check = super::quick_check::emit(&mut self);
        let named: Vec<Place> = self.numbers.keys().copied().collect();
        let entries: Vec<TokenStream> = named.into_iter().filter_map(|place| self.entry(place)).collect();
        let definitions = self.functions.into_values().filter_map(|function| Some(function.definition?.0));
        let (logic, labels) = (self.logic.finish(), self.labels.module("The numbers by which frames name functions."));
        let builtins = self.builtins.module("Prolog's built-in predicates.");
        quote! {
            #(#definitions)*
            #quick_check
            #logic
            #labels
            #builtins
            /// Each label, the predicate that it is part of, and the function that runs its frames.
            pub(super) static ENTRIES: &[(Label, Label, Resume)] = &[#(#entries),*];
        }
    }
}

fn wakes_are_quiet(program: &Program) -> bool {
    let woken = reachable(program, |predicate| matches!(predicate.origin, Origin::Constraint | Origin::Suspension));
    let mut quiet = true;
    for clause in program.predicates.iter().zip(woken).filter(|(_, woken)| *woken).flat_map(|(it, _)| &it.clauses) {
        clause
            .walk(&mut |part| quiet &= !matches!(part, Part::Goal(goal) if matches!(goal.kind, GoalKind::Builtin(..))));
    }
    quiet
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
