//! Finds the cars that a scenario can make but its fleet can never carry.

use crate::input::rules::Faults;
use crate::scenario::settings::FleetEntry;
use crate::scenario::{Obstacle, Scenario, Stranded, ever_stranded};

/// Runs beside other faults too, unless those leave the fleet without meaning.
pub fn check(scenario: &Scenario, faults: &mut Faults) {
    if faults
        .0
        .iter()
        .any(|(key, _)| key == "fleet" || key == "classes" || key.ends_with(".slots") || key.ends_with(".class_mix"))
    {
        return;
    }
    for Stranded { obstacle, .. } in ever_stranded(scenario) {
        let has_own_limits = |entry: &FleetEntry| {
            let own = [entry.max_trip_km, entry.max_trip_hours, entry.max_nights_out.map(f64::from)];
            own.iter().any(Option::is_some) || entry.max_stops.is_some() || entry.home_by.is_some()
        };
        let key = match obstacle {
            _ if scenario.fleet.iter().any(|(entry, _)| has_own_limits(entry)) => "fleet",
            Obstacle::OutOfRange { .. } => {
                match (scenario.operations.max_trip_km, scenario.operations.max_trip_hours) {
                    // Either may be the cause, and the message names both.
                    (Some(_), Some(_)) => "operations",
                    (Some(_), None) => "operations.max_trip_km",
                    (None, Some(_)) => "operations.max_trip_hours",
                    (None, None) => "operations.max_stops",
                }
            }
            Obstacle::Closed { .. } => "operations.max_trip_hours",
            _ => "fleet",
        };
        faults.add(key, format!("some cars can never be carried: {obstacle}"));
    }
}
