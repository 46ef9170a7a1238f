//! How a function's blocks end: calls, jumps, tests and choices.

use super::body::Body;
use super::fresh::RegValue;
use super::functions::{CodePlace, Route};
use crate::opt::flow::{DEEPEST_BLOCK, alternatives, calls_directly};
use crate::opt::guards::{self, Guard, Requirement};
use ale_core::store::{Cell, TypeId};
use ale_ir::lower::{BlockId, End, Op, Reg, Test};
use proc_macro2::TokenStream;
use quote::quote;

/// The most operations in a round of a loop that is worth a second version.
const SHORT_ROUND: usize = 16;

/// An argument that a round of a loop probably builds rather than reads.
struct LoopOutput {
    /// The index of the operation that first takes a feature of it.
    at: usize,
    node: Reg,
    /// The type that introduces that feature.
    ty: TypeId,
}

impl Body<'_, '_> {
    pub(super) fn require(&mut self, test: Test, otherwise: BlockId) {
        let holds = match test {
            Test::Type(node, ty) => {
                if self.facts.types.has(self.resolve(node), ty, self.signature) {
                    return;
                }
                let node = self.address(node);
                let ty = self.functions.logic.ty(ty);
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
        let statements = std::mem::take(&mut self.statements);
        let facts = self.facts.clone();
        let block = self.block;
        let outer_must_return = self.must_return;
        self.must_return |= must_return;
        self.depth += 1;
        emit(self);
        self.depth -= 1;
        self.must_return = outer_must_return;
        self.block = block;
        self.facts = facts;
        std::mem::replace(&mut self.statements, statements)
    }

    fn leave(&mut self, result: TokenStream) {
        self.push(if self.must_return { quote!(return #result;) } else { result });
    }

    pub(super) fn frame(&mut self, place: CodePlace, regs: &[Reg]) -> TokenStream {
        let args = self.addresses(regs);
        let label = self.functions.label(place);
        quote!(m.frame(#label, [#(#args),*]))
    }

    fn transfer(&mut self, place: CodePlace, regs: &[Reg]) {
        let args = self.addresses(regs);
        if self.is_loop && place == CodePlace::entry(self.predicate) {
            return self.push(quote!(args = [#(#args),*]; continue;));
        }
        match self.functions.route(place) {
            Route::Call { function, height } => {
                self.height = self.height.max(height + 1);
                self.leave(quote!(#function(m, #(#args),*)));
            }
            Route::Frame(label) => self.leave(quote!(Some(m.frame(#label, [#(#args),*])))),
        }
    }

    fn jump(&mut self, block: BlockId) {
        self.transfer(self.place(block), &self.code.blocks[block].parameters);
    }

    /// Emits a block in place, unless the function is deep enough already.
    fn enter(&mut self, block: BlockId) {
        if self.depth < DEEPEST_BLOCK { self.block(block) } else { self.jump(block) }
    }

    pub(super) fn block(&mut self, id: BlockId) {
        self.block = id;
        let ops = &self.code.blocks[id].ops;
        let output = self.output(id);
        for (op, _) in &ops[..output.as_ref().map_or(ops.len(), |output| output.at)] {
            self.op(op);
        }
        let Some(LoopOutput { at, node, ty }) = output else { return self.end(id) };
        let rest = |this: &mut Self| {
            for (op, _) in &ops[at..] {
                this.op(op);
            }
            this.end(id);
        };
        let address = self.address(node);
        let found = self.named("output");
        let is_open = self.functions.logic.grows_to(ty);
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

    /// The output of a round of a loop. From there on the block gets a second version, which builds the node instead of
    /// matching it.
    fn output(&self, id: BlockId) -> Option<LoopOutput> {
        let block = &self.code.blocks[id];
        let repeats = self.is_loop && matches!(block.end, End::Call(callee, _) if callee == self.predicate);
        if !repeats || block.ops.len() > SHORT_ROUND {
            return None;
        }
        let arguments = &self.code.blocks[0].parameters;
        let is_first_use = |at: usize, reg: &Reg| block.ops[..at].iter().all(|(op, _)| !op.inputs().contains(reg));
        let first_features = block.ops.iter().enumerate().filter_map(|(at, (op, _))| match op {
            Op::Feature(_, node, feature) if arguments.contains(node) && is_first_use(at, node) => {
                Some(LoopOutput { at, node: *node, ty: self.signature[*feature].introducer })
            }
            _ => None,
        });
        // The first argument that is taken apart is the input.
        first_features
            .skip(1)
            .last()
            .filter(|output| self.signature.is_pure(output.ty) && !self.facts.opened.contains_key(&output.node))
    }

    fn end(&mut self, id: BlockId) {
        let block = &self.code.blocks[id];
        self.replace_leaf();
        let args = self.addresses(&block.end.inputs());
        match block.end {
            End::Proceed => self.leave(quote!(Some(#(#args)*))),
            End::Fail => self.leave(quote!(None)),
            End::Call(predicate, ref regs) => self.transfer(CodePlace::entry(predicate), regs),
            End::Jump(next) => self.jump(next),
            End::Wake(next) => {
                let frame = self.frame(self.place(next), &self.code.blocks[next].parameters);
                self.push(quote!(if m.has_woken() { return Some(#frame); }));
                self.jump(next);
            }
            End::Try(first, rest) => self.choice(id, first, rest),
            End::Await(predicate, ref regs) => {
                let frame = self.frame(CodePlace::entry(predicate), regs);
                let stage = self.named("next_daughter");
                self.push(quote!(let #stage = #frame;));
                self.leave(quote!(m.await_daughter(#stage)));
            }
            End::Complete(_) => self.leave(quote!(m.complete(#(#args),*))),
            End::NotAList(_) => self.leave(quote!(m.not_a_list(#(#args),*))),
        }
    }

    /// The condition under which an alternative may succeed; `None` if it always may. Each root is followed once.
    fn guard(&mut self, tests: &[Guard]) -> Option<TokenStream> {
        let mut conditions = Vec::new();
        for Guard { root, path, requirement, .. } in tests {
            let test = match *requirement {
                Requirement::Type(ty) => self.functions.logic.may_be(ty).map(|may_be| quote!(#may_be)),
                Requirement::Term(cell) => {
                    Some(self.functions.logic.cell(cell)).map(|start| quote!(|cell| cell == #start || cell.is_var()))
                }
            };
            let Some(test) = test else { continue };
            let root = self.resolve(*root);
            let found = self.facts.found.get(&root).cloned().unwrap_or_else(|| {
                let address = self.address(root);
                let found = self.named("found");
                self.push(quote!(let #found = m.follow(#address);));
                self.facts.values.insert(root, RegValue::At(quote!(#found.address)));
                self.facts.found.insert(root, found.clone());
                found
            });
            let slots = path.iter().map(|&step| self.functions.logic.step(step));
            conditions.push(match requirement {
                Requirement::Type(_) if path.is_empty() => quote!(#test(#found.cell)),
                _ => quote!(m.may(#found, [#(#slots),*], #test)),
            });
        }
        (!conditions.is_empty()).then(|| quote!(#(#conditions)&&*))
    }

    /// A comparison that `own` guards imply, and that the usual node of a loop's `next` alternative fails. It is quicker than
    /// a guard, and rustc then knows that node's type in the round.
    fn unlike_a_round(&mut self, own: &[Guard], next: &[Guard]) -> Option<TokenStream> {
        let is_rival =
            |guard: &&Guard| own.iter().any(|other| guards::exclude_each_other(guard, other, self.signature));
        let guard = next.iter().filter(|guard| guard.path.is_empty()).find(is_rival)?;
        let Requirement::Type(ty) = guard.requirement else { return None };
        let found = self.facts.found.get(&self.resolve(guard.root))?;
        let usual = self.functions.logic.cell(Cell::node(ty, self.signature[ty].width));
        Some(quote!(#found.cell != #usual))
    }

    /// Tries `first`, with a choice point only if one of the alternatives in `rest` may succeed too.
    fn choice(&mut self, id: BlockId, first: BlockId, rest: BlockId) {
        let code = self.code;
        // What both alternatives use must be older than the choice point.
        self.addresses(&code.blocks[rest].parameters);
        let (blocks, is_all) = alternatives(code, id);
        let tests: Vec<_> = blocks
            .iter()
            .map(|&block| guards::of_block(code, block, self.signature, self.functions.quiet_wakes))
            .collect();
        let tests = guards::choose(&tests, self.signature);

        let own = self.guard(&tests[0]);
        let is_guarded = is_all && tests[1..].iter().all(|tests| !tests.is_empty());
        let others = is_guarded.then(|| tests[1..].iter().map(|tests| self.guard(tests)).collect::<Option<Vec<_>>>());
        let attempt = self.branch(false, |this| {
            let args = this.addresses(&code.blocks[rest].parameters);
            let label = this.functions.label(this.place(rest));
            let or_else = quote!(m.or_else(#label, [#(#args),*]););
            this.push(match others.flatten() {
                Some(others) => quote!(if #(#others)||* { #or_else }),
                None => or_else,
            });
            this.enter(first);
        });
        let Some(own) = own else { return self.push(attempt) };
        let stays_in_loop = self.is_loop && is_all && calls_directly(code, rest, self.predicate, 0);
        let is_no_round = stays_in_loop.then(|| self.unlike_a_round(&tests[0], &tests[1])).flatten().into_iter();
        let otherwise = self.branch(false, |this| if stays_in_loop { this.enter(rest) } else { this.jump(rest) });
        self.push(quote!(if #(#is_no_round &&)* #own { #attempt } else { #otherwise }));
    }
}
