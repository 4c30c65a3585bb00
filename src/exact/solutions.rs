//! Plans as values of the program's variables, and back.

use std::collections::BTreeMap;

use super::formulation::{Formulation, Kind, Tour};
use crate::model::{CarId, Day, Demand, Plan, Stop, Trip};

/// The plan must be the one that the model was built with.
pub fn values_of(model: &Formulation, plan: &Plan) -> Vec<f64> {
    let mut values = vec![0.0; model.program.variables.len()];
    let mut trips: Vec<&Trip> = plan.trips.iter().collect();
    // The order that the model asks of equal carriers.
    trips.sort_by_key(|trip| std::cmp::Reverse(trip.stops[1].site));
    let mut free: Vec<&Tour> = model.tours.iter().collect();
    for trip in trips {
        let twin = model.tours.iter().find(|tour| tour.carrier == trip.carrier).map(|tour| tour.twin);
        if let Some(place) = free.iter().position(|tour| Some(tour.twin) == twin) {
            fill(model.day, free.remove(place), trip, &mut values);
        }
        trip.cars().for_each(|car| values[model.rides[car.index()]] = 1.0);
    }
    values
}

fn fill(day: &Day, tour: &Tour, trip: &Trip, values: &mut [f64]) {
    let mut aboard: Vec<CarId> = Vec::new();
    for (index, ends) in trip.stops.windows(2).enumerate() {
        let leg = (ends[0].site, ends[1].site);
        aboard.retain(|car| !ends[0].unload.contains(car));
        aboard.extend(&ends[0].load);
        (values[tour.drives[&leg]], values[tour.calls[&leg.0]]) = (1.0, 1.0);
        if let Some(&ahead) = tour.stops_ahead.get(&leg) {
            values[ahead] = (trip.stops.len() - 2 - index) as f64;
        }
        aboard.iter().map(|&car| day.car(car)).for_each(|car| values[tour.aboard[&(car.from, car.class)][&leg]] += 1.0);
    }
    for car in trip.cars().map(|car| day.car(car)) {
        values[tour.takes[&Kind::of(car)]] += 1.0;
        if let Some(outbound) = tour.serves_outbound {
            values[outbound] = f64::from(car.demand == Demand::Outbound);
        }
    }
}

/// Of each kind, the best cars ride. The plan still needs its check.
pub fn plan_of(model: &Formulation, values: &[f64]) -> Plan {
    let mut queues: BTreeMap<_, _> = model.kinds.iter().map(|(kind, cars)| (kind, cars.iter().copied())).collect();
    let trips = model.tours.iter().filter_map(|tour| {
        let home = model.day.carrier(tour.carrier).home;
        let mut stops = vec![Stop::new(home, Vec::new(), Vec::new())];
        while stops.len() == 1 || (stops[stops.len() - 1].site != home && stops.len() <= tour.calls.len()) {
            let (leg, _) = tour
                .drives
                .iter()
                .find(|&(leg, &drive)| leg.0 == stops[stops.len() - 1].site && values[drive] > 0.5)?;
            stops.push(Stop::new(leg.1, Vec::new(), Vec::new()));
        }
        for (kind, &take) in &tour.takes {
            for car in queues.get_mut(kind)?.take(values[take].round() as usize) {
                stops.iter_mut().find(|stop| stop.site == kind.from)?.load.push(car);
                stops.iter_mut().rfind(|stop| stop.site == kind.to)?.unload.push(car);
            }
        }
        Some(Trip::new(tour.carrier, stops))
    });
    Plan::new(trips.collect())
}
