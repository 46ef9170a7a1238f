//! Meanings for serde, in the shape of DELPH-IN's MRS JSON.

use super::{Mrs, MrsVariable, Predication};
use serde::ser::{Serialize, SerializeStruct, Serializer};
use std::collections::BTreeMap;

impl Serialize for Predication {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let arguments: BTreeMap<_, _> = self.arguments.iter().map(|(role, value)| (role, value.as_str())).collect();
        let mut entry = serializer.serialize_struct("Predication", 3)?;
        entry.serialize_field("label", &self.label)?;
        entry.serialize_field("predicate", &self.predicate)?;
        entry.serialize_field("arguments", &arguments)?;
        entry.end()
    }
}

impl Serialize for MrsVariable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let properties: BTreeMap<_, _> = self.properties.iter().map(|(name, value)| (name, value)).collect();
        let mut entry = serializer.serialize_struct("Variable", 2)?;
        entry.serialize_field("type", self.sort())?;
        entry.serialize_field("properties", &properties)?;
        entry.end()
    }
}

impl Serialize for Mrs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let constraints: Vec<_> = self.keyed_constraints().map(BTreeMap::from).collect();
        let variables = self.variables.iter().map(|variable| (&variable.name, variable));
        let mut entry = serializer.serialize_struct("Mrs", 5)?;
        entry.serialize_field("top", &self.top)?;
        entry.serialize_field("index", &self.index)?;
        entry.serialize_field("relations", &self.relations)?;
        entry.serialize_field("constraints", &constraints)?;
        entry.serialize_field("variables", &variables.collect::<BTreeMap<_, _>>())?;
        entry.end()
    }
}
