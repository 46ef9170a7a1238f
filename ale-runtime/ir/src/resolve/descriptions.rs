//! Descriptions, and the Prolog terms inside them.

use super::macros::{Env, SharedNode};
use super::{Resolver, slips};
use crate::program::{Desc, DescKind, Pattern, Space};
use ale_core::signature::FeatureId;
use ale_core::store::{Atom, Label, MAX_WIDTH, TypeId};
use ale_syntax::{Code, Diagnostic, Dialect, Name, SourceTerm, SourceTermKind, Span, nearest};

/// The most arguments of a Prolog term, whose node in the store needs some slots for itself.
const MOST_ARGUMENTS: usize = MAX_WIDTH - 3;

impl Resolver<'_> {
    /// Resolves a description.
    pub fn desc(&mut self, term: &SourceTerm) -> Desc {
        self.desc_in(term, 0)
    }

    /// Resolves a Prolog term.
    pub fn pattern(&mut self, term: &SourceTerm) -> Pattern {
        self.pattern_in(term, 0)
    }

    /// Resolves a Prolog term as an argument.
    pub fn term(&mut self, term: &SourceTerm) -> Desc {
        DescKind::Term(self.pattern(term)).at(term.span)
    }

    pub(super) fn desc_in(&mut self, term: &SourceTerm, env: Env) -> Desc {
        if let SourceTermKind::Var(name) = &term.kind
            && let Some(argument) = self.argument(name, env)
        {
            let given = self.nested(term.span, env, |this| this.desc_in(&argument.term, argument.env));
            let given = given.unwrap_or_else(|| DescKind::And(Vec::new()).at(term.span));
            let Some(SharedNode { node, guard }) = argument.node else { return given };
            let guard = guard.map(|guard| self.desc_in(&guard, env));
            return DescKind::And([given].into_iter().chain(guard).chain([node.desc()]).collect()).at(term.span);
        }
        self.nested(term.span, env, |this| this.desc_kind(term, env)).unwrap_or(DescKind::And(Vec::new())).at(term.span)
    }

    fn descs<'t>(&mut self, terms: impl IntoIterator<Item = &'t SourceTerm>, env: Env) -> Vec<Desc> {
        terms.into_iter().map(|term| self.desc_in(term, env)).collect()
    }

    fn desc_kind(&mut self, term: &SourceTerm, env: Env) -> DescKind {
        match (&term.kind, term.functor()) {
            (SourceTermKind::Var(name), _) => DescKind::Var(self.variable(name, env)),
            (SourceTermKind::List(items, tail), _) => self.list(items, tail.as_deref(), term.span, env),
            (SourceTermKind::Text(_), _) => self.ill_formed(term, env, "text in double quotes belongs after `a_`"),
            (_, Some(("[]", []))) => self.named_type(&"e_list".into(), term.span, env),
            (_, Some((",", [_, _]))) => DescKind::And(self.descs(term.operands(","), env)),
            (_, Some((";", [_, _]))) => DescKind::Or(self.descs(term.operands(";"), env)),
            (_, Some((":", [feature, value]))) => {
                let feature = self.feature(feature, env);
                let earlier = self.diagnostics.len();
                let value = self.desc_in(value, env);
                if let Some(feature) = feature {
                    slips::suggest_atom(self.context.signature, feature, &mut self.diagnostics[earlier..]);
                }
                feature.map_or(DescKind::And(Vec::new()), |feature| DescKind::Feature(feature, Box::new(value)))
            }
            (_, Some(("==", [left, right]))) => DescKind::Paths(self.path(left, env), self.path(right, env)),
            (_, Some(("=\\=", [other]))) => DescKind::Unequal(Box::new(self.desc_in(other, env))),
            (_, Some(("@", [call]))) => self.macro_call(call, env, term.span),
            (_, Some(("a_", [inside]))) => DescKind::Feature(
                FeatureId::TERM,
                Box::new(DescKind::Term(self.pattern_in(inside, env)).at(inside.span)),
            ),
            (_, Some((name, args))) if self.is_function(name, args.len()) => self.function(name, args, term.span, env),
            _ => match term.constant() {
                Some(name) => self.named_type(&name, term.span, env),
                None => self.undefined_function(term, env),
            },
        }
    }

    /// A type takes precedence over a function of the same name with no arguments.
    fn is_function(&self, name: &str, arity: usize) -> bool {
        (arity > 0 || self.context.signature.type_named(name).is_none())
            && self.context.symbols.find(Space::Function, name, arity).next().is_some()
    }

    fn function(&mut self, name: &str, args: &[SourceTerm], span: Span, env: Env) -> DescKind {
        let meanings = self.context.symbols.find(Space::Function, name, args.len());
        let args = self.descs(args, env);
        let mut calls: Vec<_> =
            meanings.map(|it| DescKind::Function(Label(it.index), args.clone(), it.result)).collect();
        if calls.len() == 1 { calls.remove(0) } else { DescKind::Or(calls.into_iter().map(|c| c.at(span)).collect()) }
    }

    fn list(&mut self, items: &[SourceTerm], tail: Option<&SourceTerm>, span: Span, env: Env) -> DescKind {
        let features = ["hd", "tl"].map(|name| self.context.signature.feature_named(name));
        let [Some(head), Some(rest)] = features else {
            let diagnostic =
                Diagnostic::new(Code::UndefinedFeature, span, "list notation needs the features `hd` and `tl`")
                    .help("declare `list sub [e_list,ne_list].` and `ne_list intro [hd:bot,tl:list].`");
            self.report(diagnostic, env);
            return DescKind::And(Vec::new());
        };
        let items = self.descs(items, env);
        let tail = self.desc_in(tail.unwrap_or(&SourceTerm::atom("[]", span)), env);
        DescKind::List((head, rest), items, Box::new(tail))
    }

    fn named_type(&mut self, name: &Name, span: Span, env: Env) -> DescKind {
        let signature = self.context.signature;
        DescKind::Type(signature.type_named(name).unwrap_or_else(|| {
            let mut diagnostic = Diagnostic::new(Code::UndefinedType, span, format!("undefined type `{name}`"));
            if &**name == "<>" {
                diagnostic = diagnostic.help("a list is written in square brackets, and the empty one as `[]`");
            } else if self.context.symbols.find(Space::Macro, name, 0).next().is_some() {
                diagnostic = diagnostic.help(format!("to call the macro, write `@{name}`"));
            } else if let Some(near) = nearest(name, signature.types.iter().map(|info| &*info.name)) {
                diagnostic = diagnostic.help(format!("did you mean `{near}`?"));
            } else if signature.feature_named(name).is_some() {
                diagnostic = diagnostic.help(format!("`{name}` is a feature: give it a value, as in `{name}:bot`"));
            }
            self.report(diagnostic, env);
            TypeId::BOT
        }))
    }

    fn feature(&mut self, term: &SourceTerm, env: Env) -> Option<FeatureId> {
        if let SourceTermKind::Var(name) = &term.kind
            && let Some(argument) = self.argument(name, env)
        {
            return self.feature(&argument.term, argument.env);
        }
        let Some(name) = term.constant() else {
            let message = "ill-formed description: a feature's name must come before `:`";
            let mut diagnostic = Diagnostic::new(Code::IllFormedDescription, term.span, message);
            diagnostic.help.extend(slips::name_help(term, self.context.signature.features.iter().map(|it| &*it.name)));
            self.report(diagnostic, env);
            return None;
        };
        let signature = self.context.signature;
        signature.feature_named(&name).or_else(|| {
            let mut diagnostic =
                Diagnostic::new(Code::UndefinedFeature, term.span, format!("undefined feature `{name}`"));
            let near = nearest(&name, signature.features[1..].iter().map(|info| &*info.name));
            let as_type =
                signature.type_named(&name).map(|_| format!("`{name}` is a type: a comma may be meant after it"));
            diagnostic.help.extend(near.map(|near| format!("did you mean `{near}`?")).or(as_type));
            self.report(diagnostic, env);
            None
        })
    }

    fn path(&mut self, term: &SourceTerm, env: Env) -> Vec<FeatureId> {
        match &term.kind {
            SourceTermKind::Var(name) if self.argument(name, env).is_some() => {
                self.argument(name, env).map_or_else(Vec::new, |argument| self.path(&argument.term, argument.env))
            }
            SourceTermKind::List(features, tail) => {
                let mut path: Vec<_> = features.iter().filter_map(|feature| self.feature(feature, env)).collect();
                path.extend(tail.iter().flat_map(|tail| self.path(tail, env)));
                path
            }
            _ if term.is_atom("[]") => Vec::new(),
            _ => {
                let message = "each side of `==` must be a list of features";
                self.report(Diagnostic::new(Code::IllegalPath, term.span, message).help("write `[f,g] == [h]`"), env);
                Vec::new()
            }
        }
    }

    fn undefined_function(&mut self, term: &SourceTerm, env: Env) -> DescKind {
        let (name, arity) = term.functor().map_or(("", 0), |(name, args)| (name, args.len()));
        if (name, arity, self.context.dialect) == ("max", 1, Dialect::Trale) {
            let diagnostic =
                Diagnostic::new(Code::Unsupported, term.span, "the condition `max(Type)` is not supported");
            self.report(diagnostic.help("list the maximal subtypes instead, with `;` between them"), env);
            return DescKind::And(Vec::new());
        }
        let symbols = self.context.symbols;
        let message = format!("`{name}/{arity}` is not a description, and no function has that name");
        let mut diagnostic = Diagnostic::new(Code::IllFormedDescription, term.span, message);
        if symbols.find(Space::Macro, name, arity).next().is_some() {
            diagnostic = diagnostic.help(format!("to call the macro, write `@{name}(...)`"));
        } else if let Some(feature) = term.args("=").and_then(|[left, _]| left.constant()) {
            diagnostic = diagnostic.help(format!("a colon gives a feature its value, as in `{feature}:bot`"));
        } else if let Some(help) = slips::name_help(term, self.context.signature.types.iter().map(|it| &*it.name)) {
            diagnostic = diagnostic.help(help);
        } else if arity == 1 && self.context.signature.feature_named(name).is_some() {
            diagnostic = diagnostic.help(format!("`{name}` is a feature: give it a value, as in `{name}:bot`"));
        } else if let Some((near, meaning)) = nearest(name, symbols.in_space(Space::Function).map(|(name, _)| name))
            .and_then(|near| symbols.in_space(Space::Function).find(|&(name, _)| name == near))
        {
            diagnostic = diagnostic.help(format!("did you mean `{near}/{}`?", meaning.arity));
        }
        self.report(diagnostic, env);
        DescKind::And(Vec::new())
    }

    pub(super) fn ill_formed(&mut self, term: &SourceTerm, env: Env, why: &str) -> DescKind {
        self.report(
            Diagnostic::new(Code::IllFormedDescription, term.span, format!("ill-formed description: {why}")),
            env,
        );
        DescKind::And(Vec::new())
    }

    pub(super) fn pattern_in(&mut self, term: &SourceTerm, env: Env) -> Pattern {
        self.nested(term.span, env, |this| this.pattern_kind(term, env)).unwrap_or(Pattern::Atom(Atom::NIL))
    }

    fn pattern_kind(&mut self, term: &SourceTerm, env: Env) -> Pattern {
        let nil = Pattern::Atom(Atom::NIL);
        match &term.kind {
            SourceTermKind::Var(name) => match self.argument(name, env) {
                Some(argument) => self.pattern_in(&argument.term, argument.env),
                None => {
                    let var = self.variable(name, env);
                    self.variables[var.0 as usize].in_term = true;
                    Pattern::Var(var)
                }
            },
            SourceTermKind::Atom(name) => Pattern::Atom(self.context.atoms.intern(name)),
            SourceTermKind::Int(value) => Pattern::Int(*value),
            SourceTermKind::Float(value) => Pattern::Float(*value),
            SourceTermKind::Text(text) => {
                Pattern::List(text.chars().map(|c| Pattern::Int(c as i64)).collect(), Box::new(nil))
            }
            SourceTermKind::Compound(_, args) if args.len() > MOST_ARGUMENTS => {
                let message = format!("a term has more than the limit of {MOST_ARGUMENTS} arguments");
                self.report(Diagnostic::new(Code::TooLarge, term.span, message).help("use a list"), env);
                nil
            }
            SourceTermKind::Compound(name, args) => {
                let mut args: Vec<_> = args.iter().map(|arg| self.pattern_in(arg, env)).collect();
                match args.pop_if(|_| &**name == "." && term.args::<2>(".").is_some()) {
                    Some(tail) => Pattern::List(args, Box::new(tail)),
                    None => Pattern::Compound(self.context.atoms.intern(name), args),
                }
            }
            SourceTermKind::List(items, tail) => {
                let items = items.iter().map(|item| self.pattern_in(item, env)).collect();
                Pattern::List(items, Box::new(tail.as_ref().map_or(nil, |tail| self.pattern_in(tail, env))))
            }
        }
    }
}
