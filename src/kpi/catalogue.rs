//! The KPIs in the order of the tables, and what they are called there.

use std::sync::LazyLock;

use super::cars::Cars::{self, All, Outbound, Transfer};
use super::definitions::Kpi;
use super::ledger::Ledger;
use super::spans::Span;
use super::units::Unit;

/// These add up to [`Kpi::Cost`], and are defined in this order.
pub const COST_PARTS: [Kpi; 9] = [
    Kpi::DistanceCost,
    Kpi::StopCost,
    Kpi::TripCost,
    Kpi::OwnershipCost,
    Kpi::MoveCost,
    Kpi::HiredCost,
    Kpi::HourCost,
    Kpi::NightOutCost,
    Kpi::SubcontractedCost,
];

/// The KPIs that a comparison shows side by side.
pub const COMPARED: [Kpi; 27] = [
    Kpi::FullCostPerCar,
    Kpi::CostPerCar,
    Kpi::Cost,
    Kpi::Margin,
    Kpi::LateCost(All),
    Kpi::HoldingCost(All),
    Kpi::CarsCarried(All),
    Kpi::KmPerCar,
    Kpi::EmptyRate,
    Kpi::LoadFactor,
    Kpi::MovesPer100Cars,
    Kpi::TripsWithMovesRate,
    Kpi::Utilisation,
    Kpi::NightsOut,
    Kpi::Co2Kg,
    Kpi::HiredTrips,
    Kpi::SubcontractedCars,
    Kpi::OverlongTrips,
    Kpi::LateReturns,
    Kpi::OnTimeRate(All),
    Kpi::OnTimeRate(Outbound),
    Kpi::OnTimeRate(Transfer),
    Kpi::LeadTimeMeanDays(Outbound),
    Kpi::LeadTimeMeanDays(Transfer),
    Kpi::BacklogMean(All),
    Kpi::YardDaysOver,
    Kpi::BacklogGrowing(All),
];

/// These are 0 in most scenarios, which put no price on time, hire no carriers and have no limit on their yards.
const INCIDENTAL: [Kpi; 19] = [
    Kpi::SubcontractedCars,
    Kpi::SubcontractedCost,
    Kpi::NightsOut,
    Kpi::HourCost,
    Kpi::NightOutCost,
    Kpi::DrivesHome,
    Kpi::LateReturns,
    Kpi::LateCost(All),
    Kpi::HoldingCost(All),
    Kpi::HiredCost,
    Kpi::HiredTrips,
    Kpi::HiredCars,
    Kpi::HiredKm,
    Kpi::Breakdowns,
    Kpi::OverlongTrips,
    Kpi::YardDaysOver,
    Kpi::YardCarDaysOver,
    Kpi::YardPeakCarsOver,
    Kpi::CarsStranded,
];

/// Every KPI with its name: those of all cars, and then those of each kind of demand.
static CATALOGUE: LazyLock<Vec<(Kpi, String)>> = LazyLock::new(|| {
    let mut kpis: Vec<Kpi> = Vec::new();
    for cars in Cars::EACH {
        kpis.extend(Kpi::OVERALL.iter().filter_map(|kpi| kpi.of(cars)));
    }
    // Released tables keep the places of their columns, so those that came later stand at the end.
    kpis.sort_by_key(|kpi| match kpi {
        Kpi::SubcontractedCars | Kpi::SubcontractedCost => 5,
        Kpi::Co2WtwKg | Kpi::TonneKm | Kpi::Revenue | Kpi::Margin => 4,
        Kpi::NightsOut | Kpi::PaidHours | Kpi::HourCost | Kpi::NightOutCost | Kpi::DrivesHome | Kpi::LateReturns => 3,
        Kpi::WorstWeekOnTimeRate(_) | Kpi::WorstMonthOnTimeRate(_) => 2,
        Kpi::OnTimeCeiling(Outbound | Transfer) => 1,
        _ => 0,
    });
    let name = |kpi: Kpi| match kpi.cars().demand() {
        Some(demand) => format!("{}_{}", demand.name(), kpi.definition().name),
        None => kpi.definition().name.to_owned(),
    };
    kpis.into_iter().map(|kpi| (kpi, name(kpi))).collect()
});

impl Kpi {
    pub fn all() -> impl Iterator<Item = Self> {
        CATALOGUE.iter().map(|(kpi, _)| *kpi)
    }

    /// The rate that an on-time target is about, if it must hold in `each` period or else over all days.
    pub fn on_time(cars: Cars, each: Option<Span>) -> Self {
        match each {
            None => Self::OnTimeRate(cars),
            Some(Span::Week) => Self::WorstWeekOnTimeRate(cars),
            Some(Span::Month) => Self::WorstMonthOnTimeRate(cars),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        CATALOGUE.iter().find(|(_, own)| own == name).map(|(kpi, _)| *kpi)
    }

    /// Its index in [`Self::all`].
    pub fn place(self) -> usize {
        Self::all().position(|kpi| kpi == self).expect("the catalogue is made from the table of all KPIs")
    }

    /// Its key in `summary.json`, and its column in the tables.
    pub fn name(self) -> &'static str {
        &CATALOGUE[self.place()].1
    }

    pub fn label(self) -> String {
        let label = self.definition().label;
        self.cars().demand().map_or(label.into(), |demand| format!("{label}, {}", demand.name()))
    }

    pub fn unit(self) -> Unit {
        self.definition().unit
    }

    pub fn meaning(self) -> &'static str {
        self.definition().meaning
    }

    /// The label with its unit, for a column or row of bare numbers.
    pub fn heading(self, currency: &str) -> String {
        self.unit().after(&self.label(), currency)
    }

    /// Whether a row of these values is worth showing.
    pub fn is_telling(self, values: impl IntoIterator<Item = Option<f64>>) -> bool {
        values.into_iter().flatten().any(|value| value != 0.0 || !INCIDENTAL.contains(&self))
    }

    pub(super) fn compute(self, ledger: &Ledger) -> Option<f64> {
        (self.definition().formula)(ledger, self.cars().demand())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_leads_back_to_its_kpi_alone() {
        assert!(Kpi::all().all(|kpi| Kpi::named(kpi.name()) == Some(kpi)));
        assert_eq!(Kpi::named("transfer_on_time_rate"), Some(Kpi::OnTimeRate(Transfer)));
        assert_eq!([Kpi::named("transfer_km"), Kpi::Km.of(Transfer)], [None, None]);
    }
}
