//! The KPIs of one run.

use super::definitions::Kpi;
use super::ledger::Ledger;
use super::stored::{ByKpi, Reading};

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

    pub(crate) fn to_stored(&self) -> ByKpi<Reading> {
        ByKpi::new(|kpi| Some(Reading::new(self.of(kpi)?, kpi.unit())))
    }

    /// None if a KPI is missing.
    pub(crate) fn from_stored(stored: &ByKpi<Reading>) -> Option<Self> {
        Kpi::all().all(|kpi| stored.has(kpi)).then(|| Self(Kpi::all().map(|kpi| stored.number(kpi)).collect()))
    }
}
