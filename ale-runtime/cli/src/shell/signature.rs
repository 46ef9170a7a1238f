//! Questions about types and features.

use super::bindings::variable;
use super::solve::{Call, atom, compound, list, unknown};
use super::{Flow, Shell, Stop};
use ale_core::signature::FeatureId;
use ale_core::store::TypeId;
use ale_ir::program::Origin;
use ale_syntax::{Name, Term};

/// Tries each item until one gives success.
pub(super) fn any<T>(items: impl IntoIterator<Item = T>, mut solve: impl FnMut(T) -> Flow) -> Flow {
    items.into_iter().map(&mut solve).find(|flow| !matches!(flow, Ok(false))).unwrap_or(Ok(false))
}

impl Shell {
    /// The types that an argument can stand for: all of them if it is a variable.
    pub(super) fn types_matching(&self, term: &Term) -> Vec<TypeId> {
        let signature = &self.grammar.tables().signature;
        match term.constant() {
            Some(name) => signature.type_named(&name).into_iter().collect(),
            None if term.args::<1>("a_").is_some() => vec![TypeId::ATOM],
            None => signature.type_ids().filter(|_| variable(term).is_some()).collect(),
        }
    }

    /// The features that an argument can stand for.
    pub(super) fn features_matching(&self, term: &Term) -> Vec<FeatureId> {
        let signature = &self.grammar.tables().signature;
        match term.constant() {
            Some(name) => signature.feature_named(&name).into_iter().collect(),
            None => (1..signature.features.len() as u32).map(FeatureId).filter(|_| variable(term).is_some()).collect(),
        }
    }

    /// [`Shell::types_matching`], where a name that is no type is an error.
    pub(super) fn known_types(&self, term: &Term) -> Result<Vec<TypeId>, Stop> {
        let (types, known) = (self.types_matching(term), self.grammar.tables().signature.types.iter());
        if types.is_empty() {
            Err(unknown("type", &self.write(term, false), known.map(|it| &*it.name)))
        } else {
            Ok(types)
        }
    }

    /// The types as terms. Atoms among them are one and the same.
    fn type_terms<const N: usize>(&mut self, types: [TypeId; N]) -> [Term; N] {
        let (inside, signature) = (self.new_variable(), &self.grammar.tables().signature);
        types.map(|ty| if ty == TypeId::ATOM { compound("a_", [inside.clone()]) } else { atom(&signature[ty].name) })
    }

    fn proceed_with_types<const N: usize>(&mut self, call: &Call, types: [TypeId; N]) -> Flow {
        let values = self.type_terms(types);
        self.proceed_with(call, 0, &values)
    }

    pub(super) fn types(&mut self, call: &Call) -> Flow {
        any(self.types_matching(&call.args[0]), |ty| self.proceed_with_types(call, [ty]))
    }

    pub(super) fn sub_type(&mut self, call: &Call) -> Flow {
        let (signature, specific) = (self.grammar.tables().signature.clone(), self.types_matching(&call.args[1]));
        any(self.types_matching(&call.args[0]), |a| {
            any(specific.iter().filter(|&&b| signature.subsumes(a, b)), |&b| self.proceed_with_types(call, [a, b]))
        })
    }

    pub(super) fn unify_type(&mut self, call: &Call) -> Flow {
        let (signature, others) = (self.grammar.tables().signature.clone(), self.types_matching(&call.args[1]));
        any(self.types_matching(&call.args[0]), |a| {
            let joins = others.iter().filter_map(|&b| Some([a, b, signature.join(a, b)?]));
            any(joins, |types| self.proceed_with_types(call, types))
        })
    }

    /// `feature/1` and `introduce/2`.
    pub(super) fn introduce(&mut self, call: &Call) -> Flow {
        let signature = self.grammar.tables().signature.clone();
        any(self.features_matching(&call.args[0]), |feature| {
            let info = &signature[feature];
            self.proceed_with(call, 0, &[atom(&info.name), atom(&signature[info.introducer].name)])
        })
    }

    pub(super) fn approp(&mut self, call: &Call) -> Flow {
        let (grammar, types) = (self.grammar.clone(), self.types_matching(&call.args[1]));
        let signature = &grammar.tables().signature;
        any(self.features_matching(&call.args[0]), |feature| {
            any(types.iter().filter_map(|&ty| Some([ty, signature.restriction(ty, feature)?])), |types| {
                let [ty, mut value] = self.type_terms(types);
                let mut terms = grammar.program().term_restrictions.iter();
                if let Some(it) = terms.rfind(|it| it.feature == feature && signature.subsumes(it.owner, types[0])) {
                    value = compound("a_", [self.renamed(&it.term)]);
                }
                self.proceed_with(call, 0, &[atom(&signature[feature].name), ty, value])
            })
        })
    }

    /// The constraints that are declared on a type itself, and the principles that wait on it, as written.
    fn constraints(&self, name: &Name) -> Vec<String> {
        let declarations = self.grammar.archive().declarations.iter();
        let predicates = self.grammar.program().predicates.iter();
        let on_type = predicates.filter(|predicate| predicate.origin == Origin::Constraint && predicate.name == *name);
        let spans: Vec<_> = on_type.flat_map(|predicate| &predicate.clauses).map(|clause| clause.span).collect();
        let written = |clause: &Term| {
            let [antecedent, body] = clause.args("cons").or_else(|| clause.args("*>"))?;
            match antecedent.constant() {
                Some(ty) => (ty == *name).then(|| self.write(body, false)),
                None => spans.contains(&clause.span).then(|| self.write(clause, false)),
            }
        };
        declarations.filter_map(written).collect()
    }

    pub(super) fn show_cons(&mut self, call: &Call) -> Flow {
        let signature = self.grammar.tables().signature.clone();
        any(self.known_types(&call.args[0])?, |ty| {
            let constraints = self.constraints(&signature[ty].name);
            for text in &constraints {
                self.console.say(&format!("\nImmediate Constraint for type: {}\n{text}", signature[ty].name));
            }
            Ok(!constraints.is_empty() && self.proceed_with_types(call, [ty])?)
        })
    }

    pub(super) fn show_type(&mut self, call: &Call) -> Flow {
        let signature = self.grammar.tables().signature.clone();
        any(self.known_types(&call.args[0])?, |ty| {
            let ([term], info) = (self.type_terms([ty]), &signature[ty]);
            let [subtypes, supertypes] = [&info.children, &info.parents].map(|types| {
                let named = types.iter().filter(|&&ty| ty != TypeId::ATOM);
                self.write(&list(named.map(|&ty| atom(&signature[ty].name))), false)
            });
            let constraint =
                Some(self.constraints(&info.name).join("\n                      ")).filter(|text| !text.is_empty());
            self.console.say(&format!(
                "\nTYPE: {}\nSUBTYPES: {subtypes}\nSUPERTYPES: {supertypes}\nIMMEDIATE CONSTRAINT: {}\nMOST GENERAL SATISFIER: \n",
                info.name,
                constraint.as_deref().unwrap_or("none"),
            ));
            let satisfiable = self.each_satisfier(&self.description(&term)?, &mut |shell, structure| {
                shell.show("", &structure, 5);
                Ok(true)
            })?;
            self.console.say(if satisfiable { "" } else { "     none\n" });
            self.proceed_with_types(call, [ty])
        })
    }
}
