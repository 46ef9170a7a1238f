//! How a function's blocks end: calls, jumps, tests and choices.

use super::body::Body;
use super::fresh::Value;
use super::functions::{Place, Route};
use super::guards::{self, Demand};
use ale_core::store::{Cell, Label, TypeId};
use ale_ir::lower::{BlockId, Code, End, Op, Reg, Test};
use proc_macro2::TokenStream;
use quote::quote;

/// How many later alternatives are looked at before a choice point is made for them, or copied into a loop.
const LOOKAHEAD: usize = 6;
/// The most operations in a round of a loop that is worth a second version.
const SHORT_ROUND: usize = 16;
/// How many blocks deep one function goes.
const DEEPEST: usize = 16;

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
pub(super) fn calls_directly(code: &Code, block: BlockId, predicate: Label, depth: usize) -> bool {
    let block = &code.blocks[block];
    let leads = |next: BlockId| depth < DEEPEST && calls_directly(code, next, predicate, depth + 1);
    match block.end {
        End::Call(callee, _) => callee == predicate,
        End::Try(first, rest) => leads(first) || leads(rest),
        _ => false,
    }
}

impl Body<'_, '_> {
    pub(super) fn require(&mut self, test: Test, otherwise: BlockId) {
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
        self.replace_leaf();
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

    pub(super) fn frame(&mut self, place: Place, regs: &[Reg]) -> TokenStream {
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

    pub(super) fn block(&mut self, id: BlockId) {
        self.block = id;
        let ops = &self.code.blocks[id].ops;
        let output = self.output(id);
        ops[..output.map_or(ops.len(), |output| output.0)].iter().for_each(|(op, _)| self.op(op));
        let Some((at, node, ty)) = output else { return self.end(id) };
        let rest = |this: &mut Self| {
            ops[at..].iter().for_each(|(op, _)| this.op(op));
            this.end(id);
        };
        let (address, found, is_open) = (self.address(node), self.named("output"), self.functions.logic.grows_to(ty));
        self.push(quote!(let #found = m.follow(#address);));
        let node = self.resolve(node);
        let building = self.branch(false, |this| {
            this.facts.found.clear();
            this.fresh(node, Cell::leaf(ty), &[]);
            this.facts.replaced = Some((found.clone(), node));
            rest(this);
        });
        let matching = self.branch(false, |this| {
            this.facts.found.insert(node, found.clone());
            rest(this);
        });
        self.push(quote!(if #is_open(#found.cell) { #building } else { #matching }));
    }

    /// In a round of a loop, the operation that first takes a feature of what is probably an output, with the argument and
    /// the feature's introducer. From there the block gets a second version, which builds the node instead of matching it.
    fn output(&self, id: BlockId) -> Option<(usize, Reg, TypeId)> {
        let block = &self.code.blocks[id];
        let repeats = self.is_loop && matches!(block.end, End::Call(callee, _) if callee == self.predicate);
        (repeats && block.ops.len() <= SHORT_ROUND).then_some(())?;
        let arguments = &self.code.blocks[0].parameters;
        let is_first_use = |at: usize, reg: &Reg| block.ops[..at].iter().all(|(op, _)| !op.inputs().contains(reg));
        let first_features = block.ops.iter().enumerate().filter_map(|(at, (op, _))| match op {
            Op::Feature(_, node, feature) if arguments.contains(node) && is_first_use(at, node) => {
                Some((at, *node, self.signature[*feature].introducer))
            }
            _ => None,
        });
        // The first argument that is taken apart is the input.
        first_features
            .skip(1)
            .last()
            .filter(|output| self.signature.is_pure(output.2) && !self.facts.opened.contains_key(&output.1))
    }

    fn end(&mut self, id: BlockId) {
        let block = &self.code.blocks[id];
        self.replace_leaf();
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
    fn guard(&mut self, tests: &[guards::Test]) -> Option<TokenStream> {
        let mut conditions = Vec::new();
        for guards::Test { root, path, demand, .. } in tests {
            let test = match *demand {
                Demand::Type(ty) => self.functions.logic.may_be(ty).map(|may_be| quote!(#may_be)),
                Demand::Term(cell) => {
                    Some(self.functions.logic.cell(cell)).map(|start| quote!(|cell| cell == #start || cell.is_var()))
                }
            };
            let (Some(test), root) = (test, self.resolve(*root)) else { continue };
            let found = self.facts.found.get(&root).cloned().unwrap_or_else(|| {
                let (address, found) = (self.address(root), self.named("found"));
                self.push(quote!(let #found = m.follow(#address);));
                self.facts.values.insert(root, Value::At(quote!(#found.address)));
                self.facts.found.insert(root, found.clone());
                found
            });
            let slots = path.iter().map(|step| step.slot(&mut self.functions.logic));
            conditions.push(match demand {
                Demand::Type(_) if path.is_empty() => quote!(#test(#found.cell)),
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

        let own = self.guard(&tests[0]);
        let is_guarded = is_all && tests[1..].iter().all(|tests| !tests.is_empty());
        let others = is_guarded.then(|| tests[1..].iter().map(|tests| self.guard(tests)).collect::<Option<Vec<_>>>());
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
