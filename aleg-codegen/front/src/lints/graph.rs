//! Feature structures that remember where each of their types came from.
//!
//! A feature's value exists only once something mentions it, so a graph never says more than the real structure would.

use super::provenance::{Provenance, Why};
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Atom, TypeId};
use ale_syntax::Span;
use std::collections::{HashMap, VecDeque};

pub(super) type NodeId = usize;

/// What a Prolog term is at its top.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TopFunctor {
    Named(Atom, usize),
    Int(i64),
    Pair,
}

/// One side of a clash.
#[derive(Clone, Copy)]
pub(super) enum ClaimKind {
    Type(TypeId),
    Term(TopFunctor),
}

/// Two things that one node cannot both be.
pub(super) struct Clash {
    pub node: NodeId,
    pub sides: [Claim; 2],
}

/// What a node is said to be, and why.
pub(super) struct Claim {
    pub kind: ClaimKind,
    pub cause: Provenance,
}

/// A node's type becoming more specific.
#[derive(Clone)]
pub(super) struct Promotion {
    pub node: NodeId,
    pub old: TypeId,
    pub new: TypeId,
    pub cause: Provenance,
}

/// The Prolog term that a node is.
#[derive(Clone)]
struct TracedTerm {
    functor: TopFunctor,
    cause: Provenance,
    args: Vec<NodeId>,
}

#[derive(Clone)]
struct TracedNode {
    /// The node that this one was merged into, or else itself.
    forward: NodeId,
    ty: TypeId,
    /// The types that made `ty` more specific, in turn.
    sources: Vec<(TypeId, Provenance)>,
    features: Vec<(FeatureId, NodeId)>,
    term: Option<TracedTerm>,
}

#[derive(Clone)]
pub(super) struct TracedGraph<'a> {
    signature: &'a Signature,
    nodes: Vec<TracedNode>,
    /// Each promotion since this was last emptied.
    pub promotions: Vec<Promotion>,
}

impl<'a> TracedGraph<'a> {
    /// A graph of `count` nodes that are `bot`.
    pub(super) fn new(signature: &'a Signature, count: usize) -> Self {
        let mut graph = Self { signature, nodes: Vec::new(), promotions: Vec::new() };
        for _ in 0..count {
            graph.add();
        }
        graph
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn add(&mut self) -> NodeId {
        let forward = self.nodes.len();
        self.nodes.push(TracedNode { forward, ty: TypeId::BOT, sources: Vec::new(), features: Vec::new(), term: None });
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
        self.features(node).iter().find(|(own, _)| *own == feature).map(|&(_, value)| value)
    }

    pub(super) fn add_type(&mut self, node: NodeId, ty: TypeId, cause: Provenance) -> Result<(), Clash> {
        let signature = self.signature;
        let node = self.find(node);
        let TracedNode { ty: old, ref sources, .. } = self.nodes[node];
        let Some(new) = signature.join(old, ty) else {
            let direct = sources.iter().find(|&&(source, _)| signature.join(source, ty).is_none()).cloned();
            let (old, earlier) = direct.unwrap_or_else(|| (old, self.cause_of(node, old)));
            return Err(Clash {
                node,
                sides: [
                    Claim { kind: ClaimKind::Type(old), cause: earlier },
                    Claim { kind: ClaimKind::Type(ty), cause },
                ],
            });
        };
        if new == old {
            return Ok(());
        }
        self.nodes[node].ty = new;
        self.nodes[node].sources.push((ty, cause.clone()));
        self.promotions.push(Promotion { node, old, new, cause });
        for (feature, value) in self.nodes[node].features.clone() {
            self.restrict(node, feature, value)?;
        }
        Ok(())
    }

    /// Why a node is at least `ty`.
    fn cause_of(&self, node: NodeId, ty: TypeId) -> Provenance {
        let sources = &self.nodes[node].sources;
        let source = sources.iter().find(|&&(source, _)| self.signature.subsumes(ty, source)).or(sources.last());
        source.map(|(_, cause)| cause.clone()).unwrap_or_default()
    }

    fn restrict(&mut self, owner: NodeId, feature: FeatureId, value: NodeId) -> Result<(), Clash> {
        let signature = self.signature;
        let ty = self.ty(owner);
        let restriction = signature.restriction(ty, feature).filter(|value| value.is_structure());
        let Some(restriction) = restriction.filter(|&it| !signature.subsumes(it, self.ty(value))) else {
            return Ok(());
        };
        // The introducer's restriction holds wherever the feature does, so the owner's type needs no explaining.
        let is_narrowed = signature.restriction(signature[feature].introducer, feature) != Some(restriction);
        let outer = if is_narrowed { self.cause_of(self.find(owner), ty) } else { Provenance::default() };
        self.add_type(value, restriction, outer.then(Why::Restriction(ty, feature), Span::default()))
    }

    /// The value of a feature that was written at `span`.
    pub(super) fn open(
        &mut self,
        node: NodeId,
        feature: FeatureId,
        span: Span,
        cause: &Provenance,
    ) -> Result<NodeId, Clash> {
        if let Some(value) = self.value(node, feature) {
            return Ok(value);
        }
        self.add_type(node, self.signature[feature].introducer, cause.then(Why::Feature(feature), span))?;
        let node = self.find(node);
        let value = self.add();
        self.nodes[node].features.push((feature, value));
        self.restrict(node, feature, value).map(|()| value)
    }

    /// The arguments of a node that is a Prolog term with this functor.
    pub(super) fn open_term(
        &mut self,
        node: NodeId,
        functor: TopFunctor,
        cause: Provenance,
    ) -> Result<Vec<NodeId>, Clash> {
        let node = self.find(node);
        match self.nodes[node].term.clone() {
            Some(TracedTerm { functor: known, args, .. }) if known == functor => Ok(args),
            Some(TracedTerm { functor: known, cause: earlier, .. }) => Err(Clash {
                node,
                sides: [
                    Claim { kind: ClaimKind::Term(known), cause: earlier },
                    Claim { kind: ClaimKind::Term(functor), cause },
                ],
            }),
            None => {
                let arity = match functor {
                    TopFunctor::Named(_, arity) => arity,
                    TopFunctor::Int(_) => 0,
                    TopFunctor::Pair => 2,
                };
                let args: Vec<NodeId> = (0..arity).map(|_| self.add()).collect();
                self.nodes[node].term = Some(TracedTerm { functor, cause, args: args.clone() });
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
            let TracedNode { sources, features, term, .. } = self.nodes[b].clone();
            for (ty, cause) in sources {
                self.add_type(a, ty, cause)?;
            }
            for (feature, value) in features {
                match self.value(a, feature) {
                    Some(own) => pending.push((own, value)),
                    None => {
                        self.nodes[a].features.push((feature, value));
                        self.restrict(a, feature, value)?;
                    }
                }
            }
            if let Some(TracedTerm { functor, cause, args }) = term {
                pending.extend(self.open_term(a, functor, cause)?.into_iter().zip(args));
            }
        }
        Ok(())
    }

    /// A shortest path to `target`, or to the atom whose term it is part of, and the index of the root that it starts at.
    pub(super) fn path(&self, roots: &[NodeId], target: NodeId) -> Option<(usize, Vec<FeatureId>)> {
        let target = self.find(target);
        let mut reached_by = HashMap::new();
        let mut pending: VecDeque<_> = roots.iter().enumerate().map(|(index, &root)| (root, index, None)).collect();
        while let Some((node, root, edge)) = pending.pop_front() {
            let node = self.find(node);
            if reached_by.contains_key(&node) {
                continue;
            }
            reached_by.insert(node, edge);
            if node == target {
                let edges = std::iter::successors(edge, |(owner, _)| reached_by[owner]);
                let mut path: Vec<_> =
                    edges.map(|(_, feature)| feature).filter(|&step| step != FeatureId::TERM).collect();
                path.reverse();
                return Some((root, path));
            }
            let TracedNode { features, term, .. } = &self.nodes[node];
            let args = term.iter().flat_map(|term| &term.args).map(|&arg| (FeatureId::TERM, arg));
            let values = features.iter().copied().chain(args);
            pending.extend(values.map(|(feature, value)| (value, root, Some((node, feature)))));
        }
        None
    }
}
