//! Why scenarios that were meant to differ give the same results.

use serde_json::{Value, json};

use crate::model::Demand;
use crate::scenario::Scenario;

#[derive(Clone, Copy)]
pub enum Sameness {
    /// The surges differ, and they leave listed orders alone.
    SurgeOnListedOrders,
    ShutdownOnListedOrders,
    /// The keys that differ shape generated cars, and there are none.
    NoGeneratedCars,
    /// The policies differ, and there are no cars of this kind.
    NoSuchCars(Demand),
}

/// The likely cause, if there is one to name. The scenarios gave the same results.
pub fn cause(scenarios: &[Scenario]) -> Option<Sameness> {
    let differ = |part: fn(&Scenario) -> Value| scenarios.iter().any(|other| part(other) != part(&scenarios[0]));
    let first = scenarios.first()?;
    let has_listed = !first.orders.is_empty() && !scenarios.iter().any(|one| one.events().change_listed_cars());
    let is_replay = has_listed && !scenarios.iter().any(Scenario::generates_cars);
    let absent = Demand::BOTH.into_iter().find(|&demand| first.cars_per_day(demand) == 0.0);
    if has_listed && differ(|one| json!(one.surges)) {
        Some(Sameness::SurgeOnListedOrders)
    } else if has_listed && differ(|one| json!(one.shutdowns)) {
        Some(Sameness::ShutdownOnListedOrders)
    } else if is_replay && differ(shape_of_generated_cars) {
        Some(Sameness::NoGeneratedCars)
    } else if differ(|one| json!(one.policy.mix)) {
        absent.map(Sameness::NoSuchCars)
    } else {
        None
    }
}

/// The streams without the promise, which holds for listed cars too.
fn shape_of_generated_cars(scenario: &Scenario) -> Value {
    let mut streams = scenario.streams.clone();
    streams.iter_mut().for_each(|stream| stream.promise_days = 0.0);
    json!(streams)
}
