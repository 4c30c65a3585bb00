//! What the Python module needs beyond the public interface. None of it is promised to other programs.

use std::collections::HashMap;
use std::path::PathBuf;

use crate::model::{Day, Plan, Trip};

/// To be called once, as the module is loaded.
pub fn live_in_python(python: Option<PathBuf>) {
    crate::host::live_in_python(python);
    // The module has a Rust runtime of its own, so no other code's panics are touched.
    crate::input::table::hide_readers_panics();
}

/// To be called by each thread of the module before it runs a scenario or writes a report.
pub fn allow_for_a_fork() {
    crate::host::allow_for_a_fork();
}

/// A plan loses its drivers on its way through Python. Each trip that is still as it was `made` gets its own back.
pub fn restore_drivers(plan: &mut Plan, day: &Day, made: &Plan, made_for: &Day) {
    let outline = |trip: &Trip, day: &Day| {
        let stops =
            trip.stops.iter().map(|stop| (stop.site, stop.load.iter().map(|&car| day.car(car).id.clone()).collect()));
        (trip.carrier, stops.collect::<Vec<(_, Vec<_>)>>())
    };
    let crews: HashMap<_, _> = made.trips.iter().map(|trip| (outline(trip, made_for), &trip.crew)).collect();
    for trip in &mut plan.trips {
        trip.crew = crews.get(&outline(trip, day)).and_then(|&crew| crew.clone());
    }
}
