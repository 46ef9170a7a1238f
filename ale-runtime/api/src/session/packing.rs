//! Turning ambiguity packing on.

use super::Session;
use crate::error::Error;
use crate::grammar::Grammar;
use ale_core::data::Opaque;
use ale_core::signature::FeatureId;
use ale_forest::ParserPlan;
use ale_syntax::{Dialect, nearest};

impl Grammar {
    /// The features with these names, if phrases can be packed without them.
    pub(super) fn restrictor(&self, names: &[&str]) -> Result<Vec<FeatureId>, Error> {
        let plan = &ParserPlan::of(self.tables()).packing;
        if let Some(why) = &plan.obstacle {
            return Err(Error::unsupported(format!("packing could change this grammar's answers: {why}")));
        }
        let features = names.iter().map(|name| self.feature_to_restrict(name)).collect::<Result<Vec<_>, _>>()?;
        match plan.obstacle_to_restricting.as_ref().filter(|_| !features.is_empty()) {
            Some(why) => Err(Error::unsupported(format!(
                "a restrictor could change this grammar's answers: {why}; it can be packed without one"
            ))),
            None => Ok(features),
        }
    }

    fn feature_to_restrict(&self, name: &str) -> Result<FeatureId, Error> {
        let signature = &self.tables().signature;
        // Structures show their features in capitals, and TDL's ignore case.
        let found = signature.feature_named(name).or_else(|| signature.feature_named(&name.to_lowercase()));
        found.or_else(|| signature.feature_named(&name.to_uppercase())).ok_or_else(|| {
            let near = nearest(name, signature.features[1..].iter().map(|feature| &*feature.name));
            let help = near.map(|near| format!(" (did you mean `{near}`?)")).unwrap_or_default();
            Error::unsupported(format!("there is no feature `{name}` to restrict{help}"))
        })
    }

    /// This grammar with sessions that start with packing on, and with these features restricted too.
    #[doc(hidden)]
    pub fn with_packing(&self, restricted: &[&str]) -> Result<Self, Error> {
        let mut plan = ParserPlan::of(self.tables()).clone();
        plan.packing.is_on = true;
        plan.packing.restrictor.extend(self.restrictor(restricted)?);
        Ok(self.with_tables(|tables| tables.plan = Opaque::new(plan)))
    }
}

impl Session {
    /// Sets whether phrases are packed: those of one span with equal structures are built on only once. The parses stay the
    /// same, and so does their order, but the chart has only their constituents. A TDL grammar is always packed.
    ///
    /// # Errors
    /// If the grammar's rules can have an effect, such as asserting or writing, or if a TDL grammar is not to be packed.
    pub fn set_packing(&mut self, on: bool) -> Result<(), Error> {
        if on {
            self.grammar.restrictor(&[])?;
        } else if self.grammar.dialect() == Dialect::Tdl {
            return Err(Error::unsupported("a TDL grammar is always packed".into()));
        }
        self.packs = on;
        Ok(())
    }

    /// Turns packing on, and makes it leave out these features until it unpacks, in place of any given before. Those of a TDL
    /// grammar's settings are always left out.
    ///
    /// # Errors
    /// If a feature is unknown, or if the rules can have an effect or can tell that information is missing, as cuts,
    /// negation, `=@` and Prolog's built-in predicates can.
    pub fn set_restrictor(&mut self, features: &[&str]) -> Result<(), Error> {
        self.filler.set_restrictor(self.grammar.restrictor(features)?);
        self.packs = true;
        Ok(())
    }
}
