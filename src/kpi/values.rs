//! The KPIs of one run.

use serde_json::{Map, Value};

use super::definitions::Kpi;
use super::ledger::Ledger;

/// A run's key figures, under the names that `summary.json` uses.
#[derive(Clone, Debug, PartialEq)]
pub struct Kpis(Vec<Option<f64>>);

impl Kpis {
    pub(crate) fn new(ledger: &Ledger) -> Self {
        Self(Kpi::all().map(|kpi| kpi.compute(ledger)).collect())
    }

    /// None for a ratio with nothing to divide by.
    pub(crate) fn of(&self, kpi: Kpi) -> Option<f64> {
        self.0[kpi.place()]
    }

    /// The KPI of this name. None if there is no such KPI, or it is a ratio with nothing to divide by.
    /// True is 1 and false is 0.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.of(Kpi::named(name)?)
    }

    /// Every KPI's name and value.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Option<f64>)> {
        Kpi::all().map(Kpi::name).zip(self.0.iter().copied())
    }

    pub(crate) fn to_json(&self) -> Map<String, Value> {
        Kpi::all().map(|kpi| (kpi.name().into(), kpi.unit().to_json(self.of(kpi)))).collect()
    }

    /// None if a KPI is missing.
    pub(crate) fn from_json(kpis: &Map<String, Value>) -> Option<Self> {
        Kpi::all().map(|kpi| kpis.get(kpi.name()).map(number)).collect::<Option<_>>().map(Self)
    }
}

/// A stored KPI as a number.
pub(crate) fn number(value: &Value) -> Option<f64> {
    value.as_f64().or(value.as_bool().map(f64::from))
}
