//! The KPIs of one run.

use serde_json::{Map, Value};

use super::definitions::DEFINITIONS;
use super::ledger::Ledger;

/// A run's key figures, under the names that `summary.json` uses.
#[derive(Clone, Debug, PartialEq)]
pub struct Kpis(Vec<Option<f64>>);

impl Kpis {
    pub(crate) fn new(ledger: &Ledger) -> Self {
        Self(DEFINITIONS.iter().map(|definition| definition.compute(ledger)).collect())
    }

    /// The KPI of this name. None if there is no such KPI, or it is a ratio with nothing to divide by.
    /// True is 1 and false is 0.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.iter().find(|kpi| kpi.0 == name)?.1
    }

    /// Every KPI's name and value.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Option<f64>)> {
        DEFINITIONS.iter().map(|definition| definition.name.as_str()).zip(self.0.iter().copied())
    }

    pub(crate) fn to_json(&self) -> Map<String, Value> {
        let values = DEFINITIONS.iter().zip(&self.0);
        values.map(|(definition, &value)| (definition.name.clone(), definition.unit.to_json(value))).collect()
    }

    /// None if a KPI is missing.
    pub(crate) fn from_json(kpis: &Map<String, Value>) -> Option<Self> {
        DEFINITIONS.iter().map(|definition| kpis.get(&definition.name).map(number)).collect::<Option<_>>().map(Self)
    }
}

/// A stored KPI as a number.
pub(crate) fn number(value: &Value) -> Option<f64> {
    value.as_f64().or(value.as_bool().map(f64::from))
}
