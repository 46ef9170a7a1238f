//! The statements of one function.

use super::fresh::{Facts, Value};
use super::functions::{Functions, Place, Route};
use super::guards::{self, Demand};
use super::names::{Scope, number, snake};
use ale_runtime::hierarchy::{FeatureId, TypeId};
use ale_runtime::label::Label;
use ale_runtime::lower::{BlockId, Code, End, Op, Reg, Test};
use ale_runtime::signature::Signature;
use ale_runtime::store::Cell;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;

/// How many later alternatives are looked at before a choice point is made for them, or copied into a loop.
const LOOKAHEAD: usize = 6;
/// How many blocks deep one function goes.
const DEEPEST: usize = 16;

/// A function that is being emitted.
pub(super) struct Body<'a, 'b> {
    pub functions: &'a mut Functions<'b>,
    pub signature: &'b Signature,
    pub facts: Facts,
    code: &'b Code,
    predicate: Label,
    scope: Scope,
    statements: TokenStream,
    /// The block whose operations are being emitted, and how many blocks enclose it.
    block: BlockId,
    depth: usize,
    /// Whether the function is a loop, in which the predicate's calls of itself start another round.
    is_loop: bool,
    /// Whether a result needs `return`.
    must_return: bool,
    height: usize,
}

/// The alternatives of the choice that ends `block`, as far as they are worth looking at, and whether that is all.
fn alternatives(code: &Code, mut block: BlockId) -> (Vec<BlockId>, bool) {
    let mut found = Vec::new();
    while let End::Try(first, rest) = code.blocks[block].end
        && (found.is_empty() || code.blocks[block].ops.is_empty())
    {
        if found.len() == LOOKAHEAD {
            return (found, false);
        }
        found.push(first);
        block = rest;
    }
    found.push(block);
    (found, true)
}

/// Whether `block` can call `predicate` with no frame run in between.
fn calls_directly(code: &Code, block: BlockId, predicate: Label, depth: usize) -> bool {
    let block = &code.blocks[block];
    let leads = |next: BlockId| depth < DEEPEST && calls_directly(code, next, predicate, depth + 1);
    match block.end {
        End::Call(callee, _) => callee == predicate,
        End::Try(first, rest) => leads(first) || leads(rest),
        _ => false,
    }
}

impl<'a, 'b> Body<'a, 'b> {
    /// The parameters and statements of a place's function, and how deep calls nest under it.
    pub(super) fn emit(
        functions: &'a mut Functions<'b>,
        code: &'b Code,
        place: Place,
    ) -> (Vec<Ident>, TokenStream, usize) {
        let (predicate, block) = place;
        let signature = &*functions.grammar.tables().signature;
        let is_loop = block == 0 && calls_directly(code, 0, predicate, 0);
        let may_wake = functions.program.suspends || !signature.constraints().is_empty();
        let (facts, scope, statements) = Default::default();
        let mut body = Self {
            functions,
            signature,
            facts,
            code,
            predicate,
            scope,
            statements,
            block,
            depth: 0,
            is_loop,
            must_return: is_loop,
            height: 0,
        };
        ["m", "frame", "args", "cell", "quick_check"].iter().for_each(|name| _ = body.scope.claim(name));
        let arity = code.blocks[0].parameters.len() as u32;
        let parameter = |&reg: &Reg| {
            let name = match reg.0 {
                0 => body.scope.claim("then"),
                position if position < arity => body.scope.claim(&format!("arg{position}")),
                _ => body.variable(reg, "value"),
            };
            body.facts.values.insert(reg, Value::At(quote!(#name)));
            name
        };
        let parameters: Vec<Ident> = code.blocks[block].parameters.iter().map(parameter).collect();
        if block == 0 && (is_loop || may_wake) {
            let label = body.functions.label(place);
            body.push(quote!(if m.tick() { return Some(m.frame(#label, [#(#parameters),*])); }));
        }
        body.block(block);
        let statements = body.statements;
        let looped = || quote!(let mut args = [#(#parameters),*]; loop { let [#(#parameters),*] = args; #statements });
        let statements = if is_loop { looped() } else { statements.clone() };
        (parameters, statements, body.height)
    }

    pub(super) fn push(&mut self, statement: TokenStream) {
        self.statements.extend(statement);
    }

    /// A new Rust variable, named after what the register holds or else `fallback`.
    pub(super) fn variable(&mut self, reg: Reg, fallback: &str) -> Ident {
        let name = self.code.names[reg.0 as usize].as_deref().filter(|name| !name.is_empty());
        self.named(name.unwrap_or(fallback))
    }

    fn named(&mut self, name: &str) -> Ident {
        let name = snake(name);
        self.scope.claim(&if Functions::may_use(&name) { format!("the_{name}") } else { name })
    }

    fn define(&mut self, reg: Reg, fallback: &str, expression: TokenStream) {
        let name = self.variable(reg, fallback);
        self.push(quote!(let #name = #expression;));
        self.facts.values.insert(reg, Value::At(quote!(#name)));
    }

    fn addresses(&mut self, regs: &[Reg]) -> Vec<TokenStream> {
        regs.iter().map(|&reg| self.address(reg)).collect()
    }

    fn known_type(&self, reg: Reg) -> TypeId {
        self.facts.types.get(&reg).copied().unwrap_or(TypeId::BOT)
    }

    /// Notes that a structure has a type. If it cannot, the code that follows never runs.
    fn learn(&mut self, reg: Reg, ty: TypeId) -> TypeId {
        let ty = self.signature.join(self.known_type(reg), ty).unwrap_or(ty);
        self.facts.types.insert(reg, ty);
        ty
    }

    /// How many features of a register the present block takes.
    fn features_taken(&self, reg: Reg) -> usize {
        let ops = self.code.blocks[self.block].ops.iter();
        ops.filter(|(op, _)| matches!(op, Op::Feature(_, node, _) if self.resolve(*node) == reg)).count()
    }

    fn open(&mut self, reg: Reg, ty: TypeId) -> TokenStream {
        let (node, open) = (self.address(reg), self.functions.logic.open(ty));
        let name = self.named(if ty == TypeId::ATOM { "atom" } else { &self.signature[ty].name });
        self.push(quote!(let #name = #open(m, #node)?;));
        self.facts.values.insert(reg, Value::At(quote!(#name)));
        self.facts.opened.insert(reg, (quote!(#name), ty));
        quote!(#name)
    }

    pub(super) fn add_type(&mut self, reg: Reg, ty: TypeId) {
        let reg = self.resolve(reg);
        if self.add_type_now(reg, ty)
            || self.facts.types.get(&reg).is_some_and(|&known| self.signature.subsumes(ty, known))
        {
            return;
        }
        let node = self.address(reg);
        if ty == TypeId::BOT {
            self.push(quote!(m.add_type(#node, TypeId::BOT)?;));
        } else if self.signature[ty].width > 0 && self.features_taken(reg) > 0 {
            self.open(reg, ty);
        } else {
            let add_to = self.functions.logic.add_to(ty);
            self.push(quote!(#add_to(m, #node)?;));
        }
        self.learn(reg, ty);
    }

    fn feature(&mut self, value: Reg, node: Reg, feature: FeatureId) {
        let (node, introducer) = (self.resolve(node), self.signature[feature].introducer);
        if let Some(&taken) = self.facts.features.get(&(node, feature)) {
            self.facts.values.insert(value, Value::Same(taken));
            return;
        }
        if !self.feature_now(value, node, feature) {
            let address = self.address(node);
            let ty = self.learn(node, introducer);
            let opened = self.facts.opened.get(&node).filter(|opened| self.signature.subsumes(introducer, opened.1));
            let expression = match opened.cloned() {
                None if self.features_taken(node) == 1 => {
                    let featval = self.functions.logic.featval(feature);
                    quote!(#featval(m, #address)?)
                }
                opened => {
                    let opened = opened.map_or_else(|| self.open(node, introducer), |opened| opened.0);
                    let slot = self.functions.logic.slot(feature);
                    quote!(#opened.slot(#slot))
                }
            };
            self.define(value, "term", expression);
            self.facts
                .types
                .extend(self.signature.restriction(ty, feature).filter(|ty| ty.is_structure()).map(|ty| (value, ty)));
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
                self.facts.values.insert(leaf, Value::Same(other));
                if cell != Cell::BOT {
                    self.add_type(other, cell.ty());
                }
                return;
            }
        }
        let mut sides = [(self.address(a), self.known_type(a)), (self.address(b), self.known_type(b))];
        // The function is chosen by the type of the second, so that should be the one of which more is known.
        sides.sort_by_key(|side| side.1);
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
            Some((variable, other)) => _ = self.facts.values.insert(variable, Value::Same(other)),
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

    fn op(&mut self, op: &Op) {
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
                    let (name, arity) = (this.functions.logic.atom(name), number(arity));
                    quote!(m.match_compound(#term, #name, #arity))
                });
            }
            Op::Level(reg) => return self.define(reg, "level", quote!(m.level())),
            Op::Daughter(reg) => {
                let cursor = self.address(Reg::CONTINUATION);
                return self.define(reg, "daughter", quote!(m.daughter(#cursor)));
            }
            Op::Frame(reg, block) => {
                let frame = self.frame((self.predicate, block), &self.code.blocks[block].parameters);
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
                quote!(::ale_runtime::prolog::call(m, #builtin, &[#(#args),*])?;)
            }
            Op::Suspend(predicate, _) => {
                let label = self.functions.label((predicate, 0));
                quote!(m.suspend(#label, &[#(#args),*]);)
            }
            _ => quote!(m.cut(#(#args),*);),
        }
    }

    fn require(&mut self, test: Test, otherwise: BlockId) {
        let holds = match test {
            Test::Type(node, ty) => {
                let known = self.facts.types.get(&self.resolve(node));
                if known.is_some_and(|&known| self.signature.subsumes(ty, known)) {
                    return;
                }
                let (node, ty) = (self.address(node), self.functions.logic.ty(ty));
                quote!(m.observe_type(#node, #ty))
            }
            Test::Identity(a, b) => {
                let (a, b) = (self.address(a), self.address(b));
                quote!(m.observe_identity(#a, #b))
            }
        };
        let leave = self.branch(true, |this| this.jump(otherwise));
        self.push(quote!(if !#holds { #leave }));
        if let Test::Type(node, ty) = test {
            self.learn(self.resolve(node), ty);
        }
    }

    /// The statements that `emit` makes, after which what they found out is forgotten.
    fn branch(&mut self, must_return: bool, emit: impl FnOnce(&mut Self)) -> TokenStream {
        let outer = (std::mem::take(&mut self.statements), self.facts.clone(), self.block, self.must_return);
        self.must_return |= must_return;
        self.depth += 1;
        emit(self);
        self.depth -= 1;
        let statements = std::mem::take(&mut self.statements);
        (self.statements, self.facts, self.block, self.must_return) = outer;
        statements
    }

    fn leave(&mut self, result: TokenStream) {
        self.push(if self.must_return { quote!(return #result;) } else { result });
    }

    fn frame(&mut self, place: Place, regs: &[Reg]) -> TokenStream {
        let (args, label) = (self.addresses(regs), self.functions.label(place));
        quote!(m.frame(#label, [#(#args),*]))
    }

    fn transfer(&mut self, place: Place, regs: &[Reg]) {
        let args = self.addresses(regs);
        if self.is_loop && place == (self.predicate, 0) {
            return self.push(quote!(args = [#(#args),*]; continue;));
        }
        match self.functions.route(place) {
            Route::Call(function, height) => {
                self.height = self.height.max(height + 1);
                self.leave(quote!(#function(m, #(#args),*)));
            }
            Route::Frame(label) => self.leave(quote!(Some(m.frame(#label, [#(#args),*])))),
        }
    }

    fn jump(&mut self, block: BlockId) {
        self.transfer((self.predicate, block), &self.code.blocks[block].parameters);
    }

    /// Emits a block in place, unless the function is deep enough already.
    fn enter(&mut self, block: BlockId) {
        if self.depth < DEEPEST { self.block(block) } else { self.jump(block) }
    }

    fn block(&mut self, id: BlockId) {
        let block = &self.code.blocks[id];
        self.block = id;
        block.ops.iter().for_each(|(op, _)| self.op(op));
        let args = self.addresses(&block.end.inputs());
        match block.end {
            End::Proceed => self.leave(quote!(Some(#(#args)*))),
            End::Fail => self.leave(quote!(None)),
            End::Call(predicate, ref regs) => self.transfer((predicate, 0), regs),
            End::Jump(next) => self.jump(next),
            End::Wake(next) => {
                let frame = self.frame((self.predicate, next), &self.code.blocks[next].parameters);
                self.push(quote!(if m.has_woken() { return Some(#frame); }));
                self.jump(next);
            }
            End::Try(first, rest) => self.choice(id, first, rest),
            End::Await(predicate, ref regs) => {
                let (frame, stage) = (self.frame((predicate, 0), regs), self.named("next_daughter"));
                self.push(quote!(let #stage = #frame;));
                self.leave(quote!(m.await_daughter(#stage)));
            }
            End::Complete(_) => self.leave(quote!(m.complete(#(#args),*))),
            End::NotAList(_) => self.leave(quote!(m.not_a_list(#(#args),*))),
        }
    }

    /// The condition under which an alternative may succeed; `None` if it always may. Each root is followed once.
    fn guard(&mut self, tests: &[guards::Test], roots: &mut HashMap<Reg, Ident>) -> Option<TokenStream> {
        let mut conditions = Vec::new();
        for guards::Test { root, path, demand, .. } in tests {
            let test = match *demand {
                Demand::Type(ty) => self.functions.logic.may_be(ty).map(|may_be| quote!(#may_be)),
                Demand::Term(cell) => {
                    Some(self.functions.logic.cell(cell)).map(|start| quote!(|cell| cell == #start || cell.is_var()))
                }
            };
            let (Some(test), root) = (test, self.resolve(*root)) else { continue };
            let found = roots.entry(root).or_insert_with(|| {
                let (address, found) = (self.address(root), self.named("found"));
                self.push(quote!(let #found = m.follow(#address);));
                self.facts.values.insert(root, Value::At(quote!(#found.0)));
                found
            });
            let slots = path.iter().map(|step| step.slot(&mut self.functions.logic));
            conditions.push(match demand {
                Demand::Type(_) if path.is_empty() => quote!(#test(#found.1)),
                _ => quote!(m.may(#found, [#(#slots),*], #test)),
            });
        }
        (!conditions.is_empty()).then(|| quote!(#(#conditions)&&*))
    }

    /// Tries `first`, with a choice point only if one of the alternatives in `rest` may succeed too.
    fn choice(&mut self, id: BlockId, first: BlockId, rest: BlockId) {
        let code = self.code;
        // What both alternatives use must be older than the choice point.
        self.addresses(&code.blocks[rest].parameters);
        let (blocks, is_all) = alternatives(code, id);
        let tests: Vec<_> = blocks
            .iter()
            .map(|&block| guards::tests(code, block, self.signature, self.functions.quiet_wakes))
            .collect();
        let tests = guards::choose(&tests, self.signature);
        let mut roots = HashMap::new();
        let own = self.guard(&tests[0], &mut roots);
        let is_guarded = is_all && tests[1..].iter().all(|tests| !tests.is_empty());
        let others = is_guarded
            .then(|| tests[1..].iter().map(|tests| self.guard(tests, &mut roots)).collect::<Option<Vec<_>>>());
        let attempt = self.branch(false, |this| {
            let (args, label) =
                (this.addresses(&code.blocks[rest].parameters), this.functions.label((this.predicate, rest)));
            let or_else = quote!(m.or_else(#label, [#(#args),*]););
            this.push(match others.flatten() {
                Some(others) => quote!(if #(#others)||* { #or_else }),
                None => or_else,
            });
            this.enter(first);
        });
        let Some(own) = own else { return self.push(attempt) };
        let stays_in_loop = self.is_loop && is_all && calls_directly(code, rest, self.predicate, 0);
        let otherwise = self.branch(false, |this| if stays_in_loop { this.enter(rest) } else { this.jump(rest) });
        self.push(quote!(if #own { #attempt } else { #otherwise }));
    }
}
