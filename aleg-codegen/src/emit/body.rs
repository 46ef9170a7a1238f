//! The statements of one function: its start, and its operations.

use super::fresh::{Facts, OpenedNode, RegValue};
use super::functions::{CodePlace, Functions};
use super::tokens::number;
use crate::names::{Scope, snake};
use crate::opt::flow::calls_directly;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, Label, TypeId};
use ale_ir::lower::{BlockId, Code, Op, Reg};
use ale_ir::program::Origin;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The names that every function may use, and so no variable of the grammar gets.
const FIXED_NAMES: [&str; 5] = ["m", "frame", "args", "cell", "quick_check"];

/// All of a function but its name.
pub(super) struct EmittedBody {
    pub parameters: Vec<Ident>,
    pub statements: TokenStream,
    /// How deep calls nest under it.
    pub height: usize,
}

/// A function that is being emitted.
pub(super) struct Body<'a, 'b> {
    pub functions: &'a mut Functions<'b>,
    pub signature: &'b Signature,
    pub facts: Facts,
    pub code: &'b Code,
    pub predicate: Label,
    scope: Scope,
    pub statements: TokenStream,
    /// The block whose operations are being emitted, and how many blocks enclose it.
    pub block: BlockId,
    pub depth: usize,
    /// Whether the function is a loop, in which the predicate's calls of itself start another round.
    pub is_loop: bool,
    /// Whether a result needs `return`.
    pub must_return: bool,
    /// How deep the calls so far nest.
    pub height: usize,
}

impl<'a, 'b> Body<'a, 'b> {
    /// Emits the function for a place.
    pub(super) fn emit(functions: &'a mut Functions<'b>, code: &'b Code, place: CodePlace) -> EmittedBody {
        let CodePlace { predicate, block } = place;
        let signature = &*functions.grammar.tables().signature;
        let is_loop = block == 0 && calls_directly(code, 0, predicate, 0);
        let may_wake = functions.program.suspends || !signature.constraints().is_empty();
        let is_rule = functions.program.predicates[predicate.index()].origin == Origin::Rule;
        let mut body = Self {
            functions,
            signature,
            facts: Facts::default(),
            code,
            predicate,
            scope: Scope::default(),
            statements: TokenStream::new(),
            block,
            depth: 0,
            is_loop,
            must_return: is_loop,
            height: 0,
        };
        for name in FIXED_NAMES {
            body.scope.claim(name);
        }
        let parameter = |&reg: &Reg| {
            let name = match reg {
                Reg::CONTINUATION => body.scope.claim(if is_rule { "cursor" } else { "then" }),
                Reg(position) if code.blocks[0].parameters.contains(&reg) => {
                    body.variable(reg, &format!("arg{position}"))
                }
                _ => body.variable(reg, "value"),
            };
            body.facts.values.insert(reg, RegValue::At(quote!(#name)));
            name
        };
        let parameters: Vec<Ident> = code.blocks[block].parameters.iter().map(parameter).collect();
        if block == 0 && (is_loop || may_wake) {
            let label = body.functions.label(place);
            body.push(quote!(if m.tick() { return Some(m.frame(#label, [#(#parameters),*])); }));
        }
        body.block(block);
        let mut statements = body.statements;
        if is_loop {
            statements = quote!(let mut args = [#(#parameters),*]; loop { let [#(#parameters),*] = args; #statements });
        }
        EmittedBody { parameters, statements, height: body.height }
    }

    /// A block of this function's predicate.
    pub(super) fn place(&self, block: BlockId) -> CodePlace {
        CodePlace { predicate: self.predicate, block }
    }

    pub(super) fn push(&mut self, statement: TokenStream) {
        self.replace_leaf();
        self.statements.extend(statement);
    }

    /// A new Rust variable, named after what the register holds or else `fallback`.
    pub(super) fn variable(&mut self, reg: Reg, fallback: &str) -> Ident {
        let name = self.code.names[reg.0 as usize].as_deref().filter(|name| !name.is_empty());
        self.named(name.unwrap_or(fallback))
    }

    pub(super) fn named(&mut self, name: &str) -> Ident {
        let name = snake(name);
        self.scope.claim(&if Functions::may_use(&name) { format!("the_{name}") } else { name })
    }

    fn define(&mut self, reg: Reg, fallback: &str, expression: TokenStream) {
        let name = self.variable(reg, fallback);
        self.push(quote!(let #name = #expression;));
        self.facts.values.insert(reg, RegValue::At(quote!(#name)));
    }

    pub(super) fn addresses(&mut self, regs: &[Reg]) -> Vec<TokenStream> {
        regs.iter().map(|&reg| self.address(reg)).collect()
    }

    /// A node as the operand of something that may change the store.
    fn operand(&mut self, reg: Reg) -> TokenStream {
        std::mem::take(&mut self.facts.found).remove(&reg).map_or_else(|| self.address(reg), |found| quote!(#found))
    }

    /// Notes that a structure has a type, and gives all that is known of it.
    pub(super) fn learn(&mut self, reg: Reg, ty: TypeId) -> TypeId {
        self.facts.types.learn(reg, ty, self.signature)
    }

    /// How many features of a register the present block takes.
    fn features_taken(&self, reg: Reg) -> usize {
        let ops = self.code.blocks[self.block].ops.iter();
        ops.filter(|(op, _)| matches!(op, Op::Feature(_, node, _) if self.resolve(*node) == reg)).count()
    }

    fn open(&mut self, reg: Reg, ty: TypeId) -> TokenStream {
        let node = self.operand(reg);
        let open = self.functions.logic.open(ty);
        let name = self.named(if ty == TypeId::ATOM { "atom" } else { &self.signature[ty].name });
        self.push(quote!(let #name = #open(m, #node)?;));
        self.facts.values.insert(reg, RegValue::At(quote!(#name)));
        self.facts.opened.insert(reg, OpenedNode { address: quote!(#name), ty });
        quote!(#name)
    }

    pub(super) fn add_type(&mut self, reg: Reg, ty: TypeId) {
        let reg = self.resolve(reg);
        if self.add_type_now(reg, ty) || self.facts.types.has(reg, ty, self.signature) {
            return;
        }
        if ty == TypeId::BOT {
            let node = self.address(reg);
            self.facts.found.clear();
            self.push(quote!(m.add_type(#node, TypeId::BOT)?;));
        } else if self.signature[ty].width > 0 && self.features_taken(reg) > 0 {
            self.open(reg, ty);
        } else {
            let node = self.operand(reg);
            let add_to = self.functions.logic.add_to(ty);
            self.push(quote!(#add_to(m, #node)?;));
        }
        self.learn(reg, ty);
    }

    fn feature(&mut self, value: Reg, node: Reg, feature: FeatureId) {
        let node = self.resolve(node);
        let introducer = self.signature[feature].introducer;
        if let Some(&taken) = self.facts.features.get(&(node, feature)) {
            self.facts.values.insert(value, RegValue::Same(taken));
            return;
        }
        if !self.feature_now(value, node, feature) {
            self.address(node);
            let ty = self.learn(node, introducer);
            let opened = self.facts.opened.get(&node).filter(|opened| self.signature.subsumes(introducer, opened.ty));
            let expression = match opened.cloned() {
                None if self.features_taken(node) == 1 => {
                    let address = self.operand(node);
                    let featval = self.functions.logic.featval(feature);
                    quote!(#featval(m, #address)?)
                }
                opened => {
                    let opened = opened.map_or_else(|| self.open(node, introducer), |opened| opened.address);
                    let slot = self.functions.logic.slot(feature);
                    quote!(#opened.slot(#slot))
                }
            };
            self.define(value, "term", expression);
            if let Some(restriction) = self.signature.restriction(ty, feature).filter(|ty| ty.is_structure()) {
                self.facts.types.set(value, restriction);
            }
        }
        self.facts.features.insert((node, feature), value);
    }

    fn unify(&mut self, a: Reg, b: Reg) {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if a == b {
            return;
        }
        for (leaf, other) in [(b, a), (a, b)] {
            if let Some(cell) = self.fresh_cell(leaf).filter(|cell| cell.is_plain_leaf() && cell.ty().is_structure()) {
                self.facts.values.insert(leaf, RegValue::Same(other));
                if cell != Cell::BOT {
                    self.add_type(other, cell.ty());
                }
                return;
            }
        }
        let mut sides = [(self.address(a), self.facts.types.of(a)), (self.address(b), self.facts.types.of(b))];
        // The function is chosen by the type of the second, so that should be the one of which more is known.
        sides.sort_by_key(|&(_, ty)| ty);
        let [(first, general), (second, specific)] = sides;
        let unify = self.functions.logic.unify(specific);
        self.push(quote!(#unify(m, #first, #second)?;));
        for (reg, ty) in [(a, general), (a, specific), (b, general), (b, specific)] {
            self.learn(reg, ty);
        }
    }

    fn equate(&mut self, a: Reg, b: Reg) {
        let (a, b) = (self.resolve(a), self.resolve(b));
        match [(b, a), (a, b)].into_iter().find(|&(variable, _)| self.fresh_cell(variable) == Some(Cell::VAR)) {
            _ if a == b => {}
            Some((variable, other)) => _ = self.facts.values.insert(variable, RegValue::Same(other)),
            None => {
                let (a, b) = (self.address(a), self.address(b));
                self.push(quote!(m.equate(#a, #b)?;));
            }
        }
    }

    /// Unifies a term with one that starts with the cells `start`, by the machine's method `matcher`.
    fn match_term(
        &mut self,
        term: Reg,
        start: &[Cell],
        args: &[Reg],
        matcher: impl FnOnce(&mut Self, TokenStream) -> TokenStream,
    ) {
        let term = self.resolve(term);
        if self.bind_now(term, start, args) {
            return;
        }
        let address = self.address(term);
        let matched = matcher(self, address);
        if args.is_empty() {
            return self.push(quote!(#matched?;));
        }
        let name = self.named("term");
        self.push(quote!(let #name = #matched?;));
        for (slot, &arg) in (start.len() as u32 - 1..).map(number).zip(args) {
            self.define(arg, "argument", quote!(#name.slot(#slot)));
        }
    }

    pub(super) fn op(&mut self, op: &Op) {
        if !matches!(op, Op::New(..) | Op::Level(_) | Op::Frame(..) | Op::AddType(..) | Op::Feature(..)) {
            self.facts.found.clear();
        }
        let statement = match *op {
            Op::New(reg, cell) => return self.fresh(reg, cell, &[]),
            Op::Number(reg, [kind, bits @ ..]) => return self.fresh(reg, kind, &bits),
            Op::AddType(node, ty) => return self.add_type(node, ty),
            Op::Feature(value, node, feature) => return self.feature(value, node, feature),
            Op::Unify(a, b) => return self.unify(a, b),
            Op::Equate(a, b) => return self.equate(a, b),
            Op::Constant(term, cell) => {
                return self.match_term(term, &[cell], &[], |this, term| {
                    let cell = this.functions.logic.cell(cell);
                    quote!(m.match_constant(#term, #cell))
                });
            }
            Op::Pair(ref parts, term) => {
                return self.match_term(term, &[Cell::PAIR], parts, |_, term| quote!(m.match_pair(#term)));
            }
            Op::Compound(ref args, term, name) => {
                let arity = args.len() as u32;
                return self.match_term(term, &[Cell::compound(arity), Cell::atom(name)], args, |this, term| {
                    let name = this.functions.logic.atom(name);
                    let arity = number(arity);
                    quote!(m.match_compound(#term, #name, #arity))
                });
            }
            Op::Level(reg) => return self.define(reg, "level", quote!(m.level())),
            Op::Record(reg, size) => {
                // It is a frame that never runs.
                let size = number(size);
                return self.define(reg, "saved", quote!(m.frame(Label::SOLVED, [Ref::default(); #size])));
            }
            Op::Save(record, position, value) => {
                let (record, slot, value) = (self.address(record), number(position + 1), self.address(value));
                quote!(m.set(#record.slot(#slot), Ref::default().cell(), #value.cell());)
            }
            // A block that is emitted in place still has what the blocks around it set.
            Op::Fetch(reg, ..) if self.facts.values.contains_key(&reg) => return,
            Op::Fetch(reg, record, position) => {
                let (record, position) = (self.address(record), number(position));
                return self.define(reg, "value", quote!(m.variable(#record, #position)));
            }
            Op::Daughter(reg) => {
                let cursor = self.address(Reg::CONTINUATION);
                return self.define(reg, "daughter", quote!(m.daughter(#cursor)));
            }
            Op::Frame(reg, block) => {
                let frame = self.frame(self.place(block), &self.code.blocks[block].parameters);
                return self.define(reg, "then", frame);
            }
            Op::Require(test, otherwise) => return self.require(test, otherwise),
            Op::BeginCondition => quote!(m.begin_condition();),
            Op::Inequate(..) | Op::Identical(..) | Op::Builtin(..) | Op::Cut(_) | Op::Suspend(..) => {
                self.machine_call(op)
            }
        };
        self.push(statement);
    }

    /// The statement for an operation that just passes its operands to the machine.
    fn machine_call(&mut self, op: &Op) -> TokenStream {
        let args = self.addresses(&op.inputs());
        match *op {
            Op::Inequate(..) => quote!(m.inequate(#(#args),*)?;),
            Op::Identical(..) => quote!(m.identical(#(#args),*).then_some(())?;),
            Op::Builtin(index, _) => {
                let builtin = self.functions.builtin(index);
                quote!(m.call_builtin(#builtin, &[#(#args),*])?;)
            }
            Op::Suspend(predicate, _) => {
                let label = self.functions.label(CodePlace::entry(predicate));
                quote!(m.suspend(#label, &[#(#args),*]);)
            }
            _ => quote!(m.cut(#(#args),*);),
        }
    }
}
