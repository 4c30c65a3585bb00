//! The money and the distances in which a report shows its figures. The tables and the summary keep km.

use crate::kpi::{Kpi, Unit};
use crate::scenario::Scenario;

#[derive(Clone, Copy)]
pub struct Units<'u> {
    pub currency: &'u str,
    pub in_miles: bool,
}

impl<'u> Units<'u> {
    pub fn of_scenario(scenario: &'u Scenario) -> Self {
        Self { currency: &scenario.currency, in_miles: scenario.reports_in_miles }
    }

    pub fn distance(self) -> Unit {
        if self.in_miles { Unit::Miles } else { Unit::Km }
    }

    pub fn of(self, kpi: Kpi) -> Unit {
        if kpi.unit() == Unit::Km { self.distance() } else { kpi.unit() }
    }

    /// The label with its unit, for a column or row of bare numbers.
    pub fn heading(self, kpi: Kpi) -> String {
        match kpi {
            Kpi::DirectCarKmPerKm if self.in_miles => "Useful car-miles per mile".into(),
            _ => self.of(kpi).after(&kpi.label(), self.currency),
        }
    }

    pub fn headings(self, first: &[&str], kpis: &[Kpi]) -> Vec<String> {
        first.iter().map(|&heading| heading.to_owned()).chain(kpis.iter().map(|&kpi| self.heading(kpi))).collect()
    }
}
