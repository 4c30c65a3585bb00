//! The public Rust surface of the first release, each item with its exact type. This only has to compile.
//!
//! Never edit it to make it compile: a program written against that release would break in the same way.
//! Every struct had a private field or was `non_exhaustive`, so there is no struct literal to keep.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use carhaul::{
    Algorithm, BrokenRule, BuiltInPlanner, Car, CarId, Carrier, CarrierId, Day, Demand, DispatchPolicy, Figures,
    InputError, Kpis, Mix, NaiveDateTime, Network, Outcome, Plan, PlanOptions, Reason, Run, Scenario, SimulationError,
    Site, SiteId, SiteKind, Stop, Trip,
};
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::signatures::{_automatic, fields, implements};

// Functions

const _: fn() -> ExitCode = carhaul::command_line;
const _: fn(&str) -> Result<Day, InputError> = carhaul::parse_day;
const _: fn(&Day, &PlanOptions) -> Outcome = carhaul::plan;
const _: fn(&Day, &Plan) -> Result<Figures, BrokenRule> = carhaul::check;
const _: fn(&Scenario) -> Result<Run, SimulationError> = carhaul::simulate;
const _: fn(&Scenario, &mut dyn DispatchPolicy) -> Result<Run, SimulationError> = carhaul::simulate_with;

fn _read_day(path: impl AsRef<Path>) -> Result<Day, InputError> {
    carhaul::read_day(path)
}

fn _read_plan(path: impl AsRef<Path>, day: &Day) -> Result<Plan, InputError> {
    carhaul::read_plan(path, day)
}

fn _read_scenario(path: impl AsRef<Path>, overrides: &[&str]) -> Result<Scenario, InputError> {
    carhaul::read_scenario(path, overrides)
}

// Ids

implements!(CarId: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash);
implements!(CarrierId: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash);
implements!(SiteId: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash);
const _: fn(CarId) -> usize = CarId::index;
const _: fn(CarrierId) -> usize = CarrierId::index;
const _: fn(SiteId) -> usize = SiteId::index;

const fn _indices_are_const(car: CarId, carrier: CarrierId, site: SiteId) -> [usize; 3] {
    [car.index(), carrier.index(), site.index()]
}

// The network

implements!(SiteKind: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned);
const _: [SiteKind; 2] = [SiteKind::Warehouse, SiteKind::Dc];

implements!(Site: Clone + Debug);
fields!(Site { id: String, kind: SiteKind });

implements!(Network: Clone + Debug);
const _: fn(&Network, SiteId) -> &Site = Network::site;
const _: fn(&Network, SiteId, SiteId) -> f64 = Network::km;

/// The ids do not borrow the network.
fn _site_ids(network: &Network) -> impl Iterator<Item = SiteId> + use<> {
    _automatic(Network::site_ids(network))
}

// A day

implements!(Demand: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + JsonSchema);
const _: [Demand; 2] = [Demand::Outbound, Demand::Transfer];

/// This alone of the enums can be matched without a wildcard, so it cannot gain a variant.
fn _demand_is_exhaustive(demand: Demand) {
    match demand {
        Demand::Outbound | Demand::Transfer => {}
    }
}

implements!(Mix: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned);
const _: [Mix; 2] = [Mix::Joint, Mix::Separate];

implements!(Car: Clone + Debug);
fields!(Car { id: Arc<str>, from: SiteId, to: SiteId, class: u8, value: f64, required: bool });

implements!(Carrier: Clone + Debug);
fields!(Carrier { id: String, home: SiteId, count: usize, slots: Vec<u32>, serves: Option<Demand> });
fields!(Carrier { cost_per_km: f64, cost_per_stop: f64, cost_per_trip: f64 });

implements!(Day: Clone + Debug);
const _: fn(&Day) -> &Network = Day::network;
const _: fn(&Day, CarId) -> &Car = Day::car;
const _: fn(&Day, CarrierId) -> &Carrier = Day::carrier;
const _: fn(&Day, &Car) -> Demand = Day::demand;
const _: fn(&Day) -> Mix = Day::mix;
const _: fn(Day, Mix) -> Day = Day::with_mix;

fn _cars(day: &Day) -> impl ExactSizeIterator<Item = (CarId, &Car)> {
    _automatic(Day::cars(day))
}

fn _carriers(day: &Day) -> impl ExactSizeIterator<Item = (CarrierId, &Carrier)> {
    _automatic(Day::carriers(day))
}

// A plan

implements!(Stop: Clone + Debug + PartialEq + Eq);
fields!(Stop { site: SiteId, unload: Vec<CarId>, load: Vec<CarId> });
const _: fn(SiteId, Vec<CarId>, Vec<CarId>) -> Stop = Stop::new;

implements!(Trip: Clone + Debug + PartialEq + Eq);
fields!(Trip { carrier: CarrierId, stops: Vec<Stop> });
const _: fn(CarrierId, Vec<Stop>) -> Trip = Trip::new;

fn _cars_of_a_trip(trip: &Trip) -> impl Iterator<Item = CarId> {
    _automatic(Trip::cars(trip))
}

implements!(Plan: Clone + Debug + Default + PartialEq + Eq);
fields!(Plan { trips: Vec<Trip> });
const _: fn(Vec<Trip>) -> Plan = Plan::new;

implements!(Reason: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Serialize);
const _: [Reason; 5] = [Reason::NoSlot, Reason::OutOfRange, Reason::NoRoom, Reason::NotWorthIt, Reason::Overlooked];
const _: fn(Reason) -> &'static str = Reason::describe;

implements!(Figures: Clone + Debug + Default + PartialEq + Serialize);
fields!(Figures { objective: f64, km: f64, empty_km: f64, cost: f64, value: f64 });
fields!(Figures { trips: usize, carried: usize, left: usize, required_left: usize });

// The planner

implements!(Algorithm: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + JsonSchema);
const _: [Algorithm; 5] = [Algorithm::Ialns, Algorithm::IalnsPaper, Algorithm::Lns, Algorithm::Ls, Algorithm::Initial];

implements!(PlanOptions: Clone + Debug + Default);
const _: fn(PlanOptions, Algorithm) -> PlanOptions = PlanOptions::algorithm;
const _: fn(PlanOptions, u64) -> PlanOptions = PlanOptions::seed;
const _: fn(PlanOptions, u64) -> PlanOptions = PlanOptions::iterations;
const _: fn(PlanOptions, Duration) -> PlanOptions = PlanOptions::time_limit;
const _: fn(PlanOptions, usize) -> PlanOptions = PlanOptions::threads;

implements!(Outcome: Clone + Debug + Default);
fields!(Outcome { plan: Plan, iterations: u64 });
const _: fn(&Outcome, &Day) -> Vec<(CarId, Reason)> = Outcome::left;

// The simulation

const _: fn(NaiveDateTime) -> chrono::NaiveDateTime = |time| time;

implements!(Scenario: Clone + Debug);
const _: fn(&Scenario) -> &str = Scenario::name;
const _: fn(Scenario, u64) -> Scenario = Scenario::with_seed;

implements!(BuiltInPlanner: Clone + Debug + DispatchPolicy);
const _: fn(&Scenario) -> BuiltInPlanner = BuiltInPlanner::new;

/// It borrows, stays on its thread and has no other trait, so a new supertrait or required method would refuse it.
struct _OwnPolicy<'p>(&'p Rc<Plan>);

impl DispatchPolicy for _OwnPolicy<'_> {
    fn dispatch(&mut self, _: &Day, _: NaiveDateTime) -> Plan {
        Plan::clone(self.0)
    }
}

fn _dispatch(policy: &mut dyn DispatchPolicy, day: &Day, now: NaiveDateTime) -> Plan {
    DispatchPolicy::dispatch(policy, day, now)
}

implements!(Run: Clone + Debug);
fields!(Run { kpis: Kpis, warnings: Vec<String> });

implements!(Kpis: Clone + Debug + PartialEq);
const _: fn(&Kpis, &str) -> Option<f64> = Kpis::get;

fn _kpis(kpis: &Kpis) -> impl Iterator<Item = (&'static str, Option<f64>)> {
    _automatic(Kpis::iter(kpis))
}

// Errors

implements!(InputError: Clone + Debug + Default + Display + Error);
implements!(BrokenRule: Clone + Debug + PartialEq + Eq + Display + Error);
implements!(SimulationError: Debug + Display + Error);
const _: [SimulationError; 2] = [SimulationError::EndlessTrip, SimulationError::Interrupted];

fn _invalid_plan(error: SimulationError) -> Option<(NaiveDateTime, BrokenRule)> {
    match error {
        SimulationError::InvalidPlan { at, rule, .. } => Some((at, rule)),
        _ => None,
    }
}
