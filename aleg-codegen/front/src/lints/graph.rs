//! Feature structures that remember where each of their types came from.
//!
//! A feature's value exists only once something mentions it, so a graph never says more than the real structure would.

use super::provenance::{Cause, Why};
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Atom, TypeId};
use ale_syntax::Span;
use std::collections::{HashMap, VecDeque};

pub(super) type NodeId = usize;

/// What a Prolog term is at its top.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Functor {
    Named(Atom, usize),
    Int(i64),
    Pair,
}

/// One side of a clash.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Type(TypeId),
    Term(Functor),
}

/// Two things that one node cannot both be.
pub(super) struct Clash {
    pub node: NodeId,
    pub sides: [(Kind, Cause); 2],
}

#[derive(Clone)]
struct Node {
    /// The node that this one was merged into, or else itself.
    forward: NodeId,
    ty: TypeId,
    /// The types that made `ty` more specific, in turn.
    sources: Vec<(TypeId, Cause)>,
    features: Vec<(FeatureId, NodeId)>,
    term: Option<(Functor, Cause, Vec<NodeId>)>,
}

#[derive(Clone)]
pub(super) struct Graph<'a> {
    signature: &'a Signature,
    nodes: Vec<Node>,
    /// Each promotion since this was last emptied: the node, its types before and after, and the cause.
    pub promotions: Vec<(NodeId, TypeId, TypeId, Cause)>,
}

impl<'a> Graph<'a> {
    /// A graph of `count` nodes that are `bot`.
    pub(super) fn new(signature: &'a Signature, count: usize) -> Self {
        let mut graph = Self { signature, nodes: Vec::new(), promotions: Vec::new() };
        (0..count).for_each(|_| _ = graph.add());
        graph
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn add(&mut self) -> NodeId {
        let forward = self.nodes.len();
        self.nodes.push(Node { forward, ty: TypeId::BOT, sources: Vec::new(), features: Vec::new(), term: None });
        forward
    }

    pub(super) fn find(&self, mut node: NodeId) -> NodeId {
        while self.nodes[node].forward != node {
            node = self.nodes[node].forward;
        }
        node
    }

    pub(super) fn ty(&self, node: NodeId) -> TypeId {
        self.nodes[self.find(node)].ty
    }

    pub(super) fn features(&self, node: NodeId) -> &[(FeatureId, NodeId)] {
        &self.nodes[self.find(node)].features
    }

    pub(super) fn value(&self, node: NodeId, feature: FeatureId) -> Option<NodeId> {
        self.features(node).iter().find(|entry| entry.0 == feature).map(|entry| entry.1)
    }

    pub(super) fn add_type(&mut self, node: NodeId, ty: TypeId, cause: Cause) -> Result<(), Clash> {
        let (signature, node) = (self.signature, self.find(node));
        let Node { ty: old, ref sources, .. } = self.nodes[node];
        let Some(new) = signature.join(old, ty) else {
            let direct = sources.iter().find(|source| signature.join(source.0, ty).is_none()).cloned();
            let (old, earlier) = direct.unwrap_or_else(|| (old, self.cause_of(node, old)));
            return Err(Clash { node, sides: [(Kind::Type(old), earlier), (Kind::Type(ty), cause)] });
        };
        if new == old {
            return Ok(());
        }
        self.nodes[node].ty = new;
        self.nodes[node].sources.push((ty, cause.clone()));
        self.promotions.push((node, old, new, cause));
        self.nodes[node]
            .features
            .clone()
            .into_iter()
            .try_for_each(|(feature, value)| self.restrict(node, feature, value))
    }

    /// Why a node is at least `ty`.
    fn cause_of(&self, node: NodeId, ty: TypeId) -> Cause {
        let sources = &self.nodes[node].sources;
        let source = sources.iter().find(|source| self.signature.subsumes(ty, source.0)).or(sources.last());
        source.map(|source| source.1.clone()).unwrap_or_default()
    }

    fn restrict(&mut self, owner: NodeId, feature: FeatureId, value: NodeId) -> Result<(), Clash> {
        let (signature, ty) = (self.signature, self.ty(owner));
        let restriction = signature.restriction(ty, feature).filter(|value| value.is_structure());
        let Some(restriction) = restriction.filter(|&it| !signature.subsumes(it, self.ty(value))) else {
            return Ok(());
        };
        // The introducer's restriction holds wherever the feature does, so the owner's type needs no explaining.
        let is_narrowed = signature.restriction(signature[feature].introducer, feature) != Some(restriction);
        let outer = if is_narrowed { self.cause_of(self.find(owner), ty) } else { Cause::default() };
        self.add_type(value, restriction, outer.then(Why::Restriction(ty, feature), Span::default()))
    }

    /// The value of a feature that was written at `span`.
    pub(super) fn open(
        &mut self,
        node: NodeId,
        feature: FeatureId,
        span: Span,
        cause: &Cause,
    ) -> Result<NodeId, Clash> {
        if let Some(value) = self.value(node, feature) {
            return Ok(value);
        }
        self.add_type(node, self.signature[feature].introducer, cause.then(Why::Feature(feature), span))?;
        let (node, value) = (self.find(node), self.add());
        self.nodes[node].features.push((feature, value));
        self.restrict(node, feature, value).map(|()| value)
    }

    /// The arguments of a node that is a Prolog term with this functor.
    pub(super) fn open_term(&mut self, node: NodeId, functor: Functor, cause: Cause) -> Result<Vec<NodeId>, Clash> {
        let node = self.find(node);
        match self.nodes[node].term.clone() {
            Some((known, _, args)) if known == functor => Ok(args),
            Some((known, earlier, _)) => {
                Err(Clash { node, sides: [(Kind::Term(known), earlier), (Kind::Term(functor), cause)] })
            }
            None => {
                let arity = match functor {
                    Functor::Named(_, arity) => arity,
                    Functor::Int(_) => 0,
                    Functor::Pair => 2,
                };
                let args: Vec<NodeId> = (0..arity).map(|_| self.add()).collect();
                self.nodes[node].term = Some((functor, cause, args.clone()));
                Ok(args)
            }
        }
    }

    pub(super) fn unify(&mut self, a: NodeId, b: NodeId) -> Result<(), Clash> {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            // The older node stays, which keeps the chains of forwarding short.
            let (a, b) = (self.find(a).min(self.find(b)), self.find(a).max(self.find(b)));
            if a == b {
                continue;
            }
            if self.nodes[a].ty == TypeId::BOT && self.nodes[a].term.is_none() {
                // Taking the other over whole promotes nothing, so no constraint applies twice.
                self.nodes.swap(a, b);
                self.nodes[a].forward = a;
                continue;
            }
            self.nodes[b].forward = a;
            let Node { sources, features, term, .. } = self.nodes[b].clone();
            sources.into_iter().try_for_each(|(ty, cause)| self.add_type(a, ty, cause))?;
            for (feature, value) in features {
                match self.value(a, feature) {
                    Some(own) => pending.push((own, value)),
                    None => {
                        self.nodes[a].features.push((feature, value));
                        self.restrict(a, feature, value)?;
                    }
                }
            }
            if let Some((functor, cause, args)) = term {
                pending.extend(self.open_term(a, functor, cause)?.into_iter().zip(args));
            }
        }
        Ok(())
    }

    /// A shortest path to `target`, or to the atom whose term it is part of, and the index of the root that it starts at.
    pub(super) fn path(&self, roots: &[NodeId], target: NodeId) -> Option<(usize, Vec<FeatureId>)> {
        let (target, mut reached_by) = (self.find(target), HashMap::new());
        let mut pending: VecDeque<_> = roots.iter().enumerate().map(|(index, &root)| (root, index, None)).collect();
        while let Some((node, root, edge)) = pending.pop_front() {
            let node = self.find(node);
            if reached_by.contains_key(&node) {
                continue;
            }
            reached_by.insert(node, edge);
            if node == target {
                let edges = std::iter::successors(edge, |(owner, _)| reached_by[owner]);
                let mut path: Vec<_> = edges.map(|edge| edge.1).filter(|&step| step != FeatureId::TERM).collect();
                path.reverse();
                return Some((root, path));
            }
            let Node { features, term, .. } = &self.nodes[node];
            let args = term.iter().flat_map(|term| &term.2).map(|&arg| (FeatureId::TERM, arg));
            let values = features.iter().copied().chain(args);
            pending.extend(values.map(|(feature, value)| (value, root, Some((node, feature)))));
        }
        None
    }
}
