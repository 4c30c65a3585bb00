//! What `summary.json` says of a scenario's own dispatch beside hindsight.

use serde::{Deserialize, Serialize};

use crate::kpi::{ByKpi, Cars, Kpi, Kpis, Ledger, Reading};
use crate::scenario::Scenario;
use crate::scenario::policy::Dispatching;
use crate::sim::{Hindsight, Records};

/// The KPIs that the terminal and the page set side by side, after the trips' cost.
pub const SHOWN: [Kpi; 12] = [
    Kpi::CostPerCar,
    Kpi::LateCost(Cars::All),
    Kpi::HoldingCost(Cars::All),
    Kpi::SubcontractedCars,
    Kpi::OnTimeRate(Cars::Outbound),
    Kpi::OnTimeRate(Cars::Transfer),
    Kpi::LeadTimeMeanDays(Cars::All),
    Kpi::CarsCarried(Cars::All),
    Kpi::CarsWaiting(Cars::All),
    Kpi::Trips,
    Kpi::KmPerCar,
    Kpi::EmptyRate,
];

#[derive(Serialize, Deserialize)]
pub struct Comparison {
    pub dispatch: Dispatching,
    /// How far the scenario's trip cost per car lies above that of hindsight, as a share of the latter.
    pub gap: Option<f64>,
    pub iterations: u64,
    pub dispatched: Side,
    pub foreseen: Side,
}

#[derive(Serialize, Deserialize)]
pub struct Side {
    /// Without the cost of owning the fleet.
    pub trip_cost_per_car: Option<f64>,
    /// Of late cars and holding, as far as the scenario prices them.
    pub time_cost_per_car: Option<f64>,
    pub kpis: ByKpi<Reading>,
}

impl Comparison {
    pub fn of(scenario: &Scenario, hindsight: &Hindsight) -> Self {
        let [dispatched, foreseen] = [&hindsight.dispatched, &hindsight.foreseen].map(|run| Side::of(scenario, run));
        let costs = dispatched.trip_cost_per_car.zip(foreseen.trip_cost_per_car.filter(|&cost| cost > 0.0));
        Self {
            dispatch: scenario.policy.dispatch,
            gap: costs.map(|(own, best)| own / best - 1.0),
            iterations: hindsight.iterations,
            dispatched,
            foreseen,
        }
    }

    /// Each with its heading.
    pub fn sides(&self) -> [(&'static str, &Side); 2] {
        [(self.dispatch.name(), &self.dispatched), ("hindsight", &self.foreseen)]
    }

    /// Those of [`SHOWN`] that say something here.
    pub fn telling_kpis(&self) -> impl Iterator<Item = Kpi> {
        SHOWN.into_iter().filter(|&kpi| kpi.is_telling(self.sides().map(|(_, side)| side.kpis.number(kpi))))
    }
}

impl Side {
    fn of(scenario: &Scenario, records: &Records) -> Self {
        let ledger = Ledger::new(scenario, records);
        let (days, service) = (ledger.measured, &ledger.service);
        let per_car = |cost: f64| (days.cars() > 0).then(|| cost / days.cars() as f64);
        Self {
            trip_cost_per_car: per_car(days.all.cost() + days.given.cost()),
            time_cost_per_car: per_car(service.late_cost + service.holding_cost),
            kpis: Kpis::new(&ledger).to_stored(),
        }
    }
}
