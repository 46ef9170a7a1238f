//! Macro calls. Arguments are substituted as text, so each is resolved where its parameter occurs, in its caller's scope.

use super::{ABANDONED, Resolver};
use crate::program::{Desc, DescKind, GoalKind, Macro, Space, Var};
use ale_syntax::{Code, Diagnostic, Dialect, Name, SourceTerm, SourceTermKind, Span, nearest};
use std::collections::HashMap;
use std::rc::Rc;

/// A scope of variables: an index into [`Resolver::expansions`].
pub(super) type Env = usize;

/// How often a macro with patterns in its head may call itself.
const MOST_SELF_CALLS: usize = 100;

/// What a parameter stands for.
#[derive(Clone)]
pub(super) struct Argument {
    pub(super) term: Rc<SourceTerm>,
    pub(super) env: Env,
    /// For a macro with `:=`, the one node that it describes and the guard on that.
    pub(super) node: Option<SharedNode>,
}

/// The node that a parameter of a `:=` macro stands for.
#[derive(Clone)]
pub(super) struct SharedNode {
    pub(super) node: Var,
    pub(super) guard: Option<Rc<SourceTerm>>,
}

pub(super) struct MacroCall {
    pub(super) name: Name,
    pub(super) span: Span,
    pub(super) caller: Env,
    definition: u32,
}

/// The scope of a clause or of one macro call.
#[derive(Default)]
pub(super) struct VariableScope {
    pub(super) variables: HashMap<Name, Var>,
    pub(super) arguments: HashMap<Name, Argument>,
    pub(super) call: Option<MacroCall>,
}

/// A caller's variable, and the part of a macro's head that it met.
struct HeadDemand {
    variable: Name,
    /// The scope of the variable.
    owner: Env,
    term: SourceTerm,
    /// The scope of the term.
    env: Env,
}

/// A term and the scope of its variables.
#[derive(Clone, Copy)]
struct Scoped<'a> {
    term: &'a SourceTerm,
    env: Env,
}

impl Scoped<'_> {
    /// The demand that a variable of the scope `owner` be this term.
    fn demanded_of(self, variable: &Name, owner: Env) -> HeadDemand {
        HeadDemand { variable: variable.clone(), owner, term: self.term.clone(), env: self.env }
    }
}

impl Argument {
    fn scoped(&self) -> Scoped<'_> {
        Scoped { term: &self.term, env: self.env }
    }
}

/// A list's first element and the rest.
fn split_list(term: &SourceTerm) -> Option<(&SourceTerm, SourceTerm)> {
    let SourceTermKind::List(items, tail) = &term.kind else { return None };
    Some((&items[0], SourceTerm::list(items[1..].to_vec(), tail.as_deref().cloned(), term.span)))
}

impl Resolver<'_> {
    pub(super) fn argument(&self, name: &Name, env: Env) -> Option<Argument> {
        self.expansions[env].arguments.get(name).cloned()
    }

    /// Names each `_`, which stays one variable however often its parameter occurs.
    fn name_anonymous(&mut self, term: &mut SourceTerm) {
        if matches!(&term.kind, SourceTermKind::Var(name) if &**name == "_") {
            *term = SourceTerm::numbered_var(self.fresh(false).0 as usize, term.span);
        }
        for part in term.parts_mut() {
            self.name_anonymous(part);
        }
    }

    /// Matches part of a head, in the new scope `env`, with part of a call.
    fn match_head(&mut self, head: Scoped, given: Scoped, env: Env, demands: &mut Vec<HeadDemand>) -> bool {
        if let SourceTermKind::Var(name) = &head.term.kind {
            if &**name == "_" {
                return true;
            }
            if let Some(bound) = self.argument(name, head.env) {
                return self.match_head(bound.scoped(), given, env, demands);
            }
            if head.env == env {
                let argument = Argument { term: Rc::new(given.term.clone()), env: given.env, node: None };
                self.expansions[env].arguments.insert(name.clone(), argument);
            } else if (&head.term.kind, head.env) != (&given.term.kind, given.env) {
                demands.push(given.demanded_of(name, head.env));
            }
            return true;
        }
        let mut both = |this: &mut Self, a: &SourceTerm, b: &SourceTerm| {
            this.match_head(Scoped { term: a, ..head }, Scoped { term: b, ..given }, env, demands)
        };
        match (&head.term.kind, &given.term.kind) {
            (_, SourceTermKind::Var(name)) => match self.argument(name, given.env) {
                Some(bound) => self.match_head(head, bound.scoped(), env, demands),
                None => {
                    demands.push(head.demanded_of(name, given.env));
                    true
                }
            },
            (SourceTermKind::Compound(f, left), SourceTermKind::Compound(g, right)) => {
                f == g && left.len() == right.len() && left.iter().zip(right).all(|(a, b)| both(self, a, b))
            }
            (left, right) => match (split_list(head.term), split_list(given.term)) {
                (Some((first, rest)), Some((given_first, given_rest))) => {
                    both(self, first, given_first) && both(self, &rest, &given_rest)
                }
                _ => left == right,
            },
        }
    }

    /// Binds the parameters of a `:=` macro, each `X` or `X-guard`, to nodes.
    fn share_parameters(&mut self, head: &SourceTerm, call: Scoped, env: Env, demands: &mut Vec<HeadDemand>) -> bool {
        let [parameters, given] = [head, call.term].map(|term| term.functor().map_or(&[][..], |(_, args)| args));
        parameters.iter().zip(given).all(|(parameter, given)| {
            let (parameter, guard) = match parameter.args("-") {
                Some([parameter, guard]) => (parameter, Some(Rc::new(guard.clone()))),
                None => (parameter, None),
            };
            let matched =
                self.match_head(Scoped { term: parameter, env }, Scoped { term: given, ..call }, env, demands);
            let node = self.fresh(false);
            if let SourceTermKind::Var(name) = &parameter.kind
                && let Some(argument) = self.expansions[env].arguments.get_mut(name)
            {
                argument.node = Some(SharedNode { node, guard });
            }
            matched
        })
    }

    /// Whether this call of a macro, inside others of it, would never end.
    fn recurses(&self, definition: u32, head: &SourceTerm, mut env: Env) -> bool {
        let is_parameter = |term: &SourceTerm| {
            matches!(term.args::<2>("-").map_or(term, |guarded| &guarded[0]).kind, SourceTermKind::Var(_))
        };
        let has_patterns = head.functor().is_some_and(|(_, args)| !args.iter().all(is_parameter));
        let mut calls = 0;
        while let Some(call) = &self.expansions[env].call {
            calls += usize::from(call.definition == definition);
            env = call.caller;
        }
        calls > if has_patterns { MOST_SELF_CALLS } else { 0 }
    }

    /// Expands `@ call`. In ALE each definition that matches is an alternative; in TRALE only the first counts.
    pub(super) fn macro_call(&mut self, call: &SourceTerm, caller: Env, span: Span) -> DescKind {
        if let SourceTermKind::Var(name) = &call.kind
            && let Some(argument) = self.argument(name, caller)
        {
            return self.macro_call(&argument.term, argument.env, span);
        }
        let (name, arity) = match (call.functor(), call.constant()) {
            (Some((name, args)), _) => (Name::from(name), args.len()),
            (None, Some(number)) => (number, 0),
            (None, None) => return self.ill_formed(call, caller, "`@` must be followed by a macro's name"),
        };
        let mut call = call.clone();
        self.name_anonymous(&mut call);
        let mut matches = Vec::new();
        for meaning in self.context.symbols.find(Space::Macro, &name, arity) {
            let Macro { head, body, shares_parameters } = &self.context.macros[meaning.index as usize];
            let env = self.expansions.len();
            let mut demands = Vec::new();
            let site = MacroCall { name: name.clone(), span, caller, definition: meaning.index };
            self.expansions.push(VariableScope { call: Some(site), ..VariableScope::default() });
            let matched = if *shares_parameters {
                self.share_parameters(head, Scoped { term: &call, env: caller }, env, &mut demands)
            } else {
                self.match_head(Scoped { term: head, env }, Scoped { term: &call, env: caller }, env, &mut demands)
            };
            if matched && self.recurses(meaning.index, head, caller) {
                let diagnostic =
                    Diagnostic::new(Code::RecursiveMacro, span, format!("the macro `{name}` calls itself"))
                        .also(head.span, "defined here")
                        .help("a macro is expanded before anything runs; for recursion define a function with `+++>`");
                self.report(diagnostic, caller);
                self.size = ABANDONED;
                return DescKind::And(Vec::new());
            }
            if matched {
                matches.push((body, env, demands));
            }
            if matched && self.context.dialect == Dialect::Trale {
                break;
            }
        }
        if matches.is_empty() {
            return self.undefined_macro(&name, arity, span, caller);
        }
        let only = matches.len() == 1;
        let alternative = |(body, env, demands): (&SourceTerm, Env, Vec<HeadDemand>)| {
            let mut parts: Vec<Desc> = demands.into_iter().filter_map(|demand| self.meet(demand, only)).collect();
            parts.push(self.desc_in(body, env));
            if parts.len() == 1 { parts.remove(0) } else { DescKind::And(parts).at(body.span) }
        };
        let mut alternatives: Vec<Desc> = matches.into_iter().map(alternative).collect();
        DescKind::Macro(name, Box::new(if only { alternatives.remove(0) } else { DescKind::Or(alternatives).at(span) }))
    }

    /// Gives a caller's variable the value that a macro's head demands: as text if it is still free, else at run time.
    fn meet(&mut self, HeadDemand { variable: name, owner, mut term, env }: HeadDemand, certain: bool) -> Option<Desc> {
        let used = self.expansions[owner].variables.contains_key(&name);
        let open = term.subterms().any(|part| matches!(part.kind, SourceTermKind::Var(_)));
        self.name_anonymous(&mut term);
        if certain && !used && !open {
            self.expansions[owner].arguments.insert(name, Argument { term: Rc::new(term), env, node: None });
            return None;
        }
        let var = self.variable(&name, owner);
        let is_type = term.constant().is_some_and(|name| self.context.signature.type_named(&name).is_some());
        let describes =
            is_type || matches!(term.kind, SourceTermKind::List(..) | SourceTermKind::Var(_)) || term.is_atom("[]");
        let goal = if describes && !self.variables[var.0 as usize].in_term {
            GoalKind::Unify(var.desc(), self.desc_in(&term, env))
        } else {
            self.variables[var.0 as usize].in_term = true;
            GoalKind::Unify(var.term(), self.pattern_in(&term, env).desc())
        };
        Some(DescKind::Goal(Box::new(goal.at(term.span))).at(term.span))
    }

    fn undefined_macro(&mut self, name: &str, arity: usize, span: Span, env: Env) -> DescKind {
        let macros = || self.context.symbols.in_space(Space::Macro);
        let mut diagnostic = Diagnostic::new(Code::UndefinedMacro, span, format!("undefined macro `{name}/{arity}`"));
        if let Some((_, other)) = macros().filter(|&(own, _)| own == name).min_by_key(|(_, own)| own.arity != arity) {
            let note = if other.arity == arity {
                "this head does not match the call".into()
            } else {
                format!("`{name}/{}` is defined here", other.arity)
            };
            diagnostic = diagnostic.also(self.context.macros[other.index as usize].head.span, note);
        } else if let Some(near) = nearest(name, macros().map(|(name, _)| name)) {
            diagnostic = diagnostic.help(format!("did you mean `{near}`?"));
        }
        self.report(diagnostic, env);
        DescKind::And(Vec::new())
    }
}
