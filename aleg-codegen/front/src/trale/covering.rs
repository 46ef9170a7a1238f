//! Subtype covering: a node must stay consistent with some maximal subtype of its type.
//!
//! That needs work only at a *deranged* type, which allows a combination of values that none of its maximal subtypes does.
//! Each distinct set of their restrictions is a *product*, and a node's values can rule products out one by one.
//!
//! ```text
//! lead[i](Node)       the products before i are ruled out: start rest[i+1] for i, then watch[i]
//! watch[i](Node)      when i is ruled out too, lead[i+1]
//! rest[j](Node, I)    when j is ruled out, rest[j+1]; after the last one, add product I to the node
//! ```
//!
//! After it covering is nothing but constraints, and the runtime does not know of it.

use ale_core::signature::{FeatureId, Hierarchy};
use ale_core::store::{Label, TypeId};
use ale_ir::program::{Case, Desc, DescKind, Goal, GoalKind, Origin, Pattern, Var};
use ale_ir::resolve::Resolver;
use std::collections::BTreeSet;

/// The most steps spent on showing that a type is covered. Treating it as deranged only costs time.
const PATIENCE: usize = 10_000;

/// A restriction for each of [`Deranged::features`].
type Product = Vec<TypeId>;

struct Deranged {
    ty: TypeId,
    /// The features that some maximal subtype restricts further, with their restrictions at `ty`.
    features: Vec<(FeatureId, TypeId)>,
    products: Vec<Product>,
}

fn maximal(hierarchy: &Hierarchy, ty: TypeId) -> impl Iterator<Item = TypeId> {
    hierarchy.descendants(ty).filter(|&ty| hierarchy[ty].children.is_empty())
}

/// Whether `products` allow every combination of maximal values for the `features` that end them.
fn covers(hierarchy: &Hierarchy, features: &[(FeatureId, TypeId)], products: &[&[TypeId]], steps: &mut usize) -> bool {
    *steps += 1;
    let Some((&(_, restriction), rest)) = features.split_first() else { return !products.is_empty() };
    let allowing = |value: TypeId| -> Vec<&[TypeId]> {
        products.iter().filter(|it| hierarchy.subsumes(it[0], value)).map(|it| &it[1..]).collect()
    };
    let groups: BTreeSet<_> = maximal(hierarchy, restriction).map(allowing).collect();
    *steps < PATIENCE && groups.iter().all(|group| !group.is_empty() && covers(hierarchy, rest, group, steps))
}

impl Deranged {
    fn find(hierarchy: &Hierarchy, ty: TypeId) -> Option<Self> {
        let narrowed = |&(feature, own): &(FeatureId, TypeId)| {
            maximal(hierarchy, ty).any(|subtype| hierarchy.restriction(subtype, feature) != Some(own))
        };
        let features: Vec<_> = hierarchy[ty].features.iter().copied().filter(narrowed).collect();
        if features.is_empty() {
            return None;
        }
        let product =
            |subtype| features.iter().filter_map(|&(feature, _)| hierarchy.restriction(subtype, feature)).collect();
        let all: BTreeSet<Product> = maximal(hierarchy, ty).map(product).collect();
        // A product sorts after those that subsume it.
        let mut products: Vec<Product> = Vec::new();
        for product in all {
            if !products.iter().any(|known| known.iter().zip(&product).all(|(&a, &b)| hierarchy.subsumes(a, b))) {
                products.push(product);
            }
        }
        let slices: Vec<&[TypeId]> = products.iter().map(Vec::as_slice).collect();
        (!covers(hierarchy, &features, &slices, &mut 0)).then_some(Self { ty, features, products })
    }

    fn value(&self, hierarchy: &Hierarchy, feature: FeatureId, ty: TypeId) -> Desc {
        let span = hierarchy[self.ty].span;
        DescKind::Feature(feature, Box::new(DescKind::Type(ty).at(span))).at(span)
    }

    fn describe(&self, hierarchy: &Hierarchy, product: &Product) -> Desc {
        let values = self.features.iter().zip(product).map(|(&(feature, _), &ty)| self.value(hierarchy, feature, ty));
        DescKind::And(values.collect()).at(hierarchy[self.ty].span)
    }

    /// The most general descriptions that each rule a product out.
    fn refutations(&self, hierarchy: &Hierarchy, product: &Product) -> Vec<Desc> {
        let mut found = Vec::new();
        for (&(feature, own), &wanted) in self.features.iter().zip(product) {
            let clashes = |ty: TypeId| hierarchy.subsumes(own, ty) && hierarchy.join(ty, wanted).is_none();
            let is_first = |&ty: &TypeId| clashes(ty) && !hierarchy[ty].parents.iter().any(|&parent| clashes(parent));
            found.extend(hierarchy.descendants(own).filter(is_first).map(|ty| self.value(hierarchy, feature, ty)));
        }
        found
    }

    /// Defines `label` to call `next` once `product` is ruled out. A subtype looks after itself, so it ends the wait.
    fn wait(&self, resolver: &mut Resolver, [label, next]: [Label; 2], arity: usize, product: &Product) {
        let hierarchy = resolver.context.signature;
        let span = hierarchy[self.ty].span;
        resolver.begin(label);
        let args: Vec<Var> = (0..arity).map(|index| resolver.fresh(index > 0)).collect();
        let case = |test: Desc, then: Goal| Case { tests: vec![(args[0], test)], then };
        let subtypes = hierarchy[self.ty].children.iter().map(|&ty| case(DescKind::Type(ty).at(span), Goal::succeed()));
        let refuted = self.refutations(hierarchy, product).into_iter();
        let cases = subtypes.chain(refuted.map(|test| case(test, resolver.passing(next, &args, span)))).collect();
        let body = GoalKind::Observe(cases, Box::new(GoalKind::Suspend(label, args.clone()).at(span)));
        resolver.finish(args.iter().map(|arg| arg.term()).collect(), body.at(span), span);
        resolver.suspends = true;
    }

    /// Defines the predicates, from the last product back, and gives the constraint.
    fn define(&self, resolver: &mut Resolver) -> Label {
        let hierarchy = resolver.context.signature;
        let span = hierarchy[self.ty].span;
        let declare = |resolver: &mut Resolver, origin| resolver.declare(hierarchy[self.ty].name.clone(), 1, origin);
        let number = |index: usize| Pattern::Int(index as i64).desc();
        let last = self.products.len() - 1;
        let origin = |index: usize| if index == 0 { Origin::Constraint } else { Origin::Suspension };

        let mut lead = declare(resolver, origin(last));
        resolver.begin(lead);
        resolver.finish(vec![self.describe(hierarchy, &self.products[last])], Goal::succeed(), span);
        if last == 0 {
            return lead;
        }
        let mut rest = declare(resolver, Origin::Suspension);
        for (index, product) in self.products[..last].iter().enumerate() {
            resolver.begin(rest);
            let node = resolver.fresh(false);
            let body = Goal::satisfy(node, self.describe(hierarchy, product));
            resolver.finish(vec![node.desc(), number(index)], body, span);
        }
        for index in (0..last).rev() {
            let [later, watch] = [(); 2].map(|()| declare(resolver, Origin::Suspension));
            self.wait(resolver, [later, rest], 2, &self.products[index + 1]);
            self.wait(resolver, [watch, lead], 1, &self.products[index]);
            rest = later;
            lead = declare(resolver, origin(index));
            resolver.begin(lead);
            let node = resolver.fresh(false);
            let body = [Goal::call(rest, [node.term(), number(index)]), Goal::call(watch, [node.term()])];
            resolver.finish(vec![node.desc()], Goal::all(body), span);
        }
        lead
    }
}

/// A constraint on each deranged type.
pub(crate) fn define(resolver: &mut Resolver) -> Vec<(TypeId, Label)> {
    let hierarchy = resolver.context.signature;
    let deranged = hierarchy.type_ids().filter_map(|ty| Deranged::find(hierarchy, ty));
    deranged.map(|deranged| (deranged.ty, deranged.define(resolver))).collect()
}
