//! Finds the cars that a scenario can make but its fleet can never carry.

use crate::input::rules::Faults;
use crate::kpi::{CarKind, Obstacle, Obstacles, Stranded};
use crate::model::{Demand, SiteId, SiteKind};
use crate::sim::Scenario;

/// Past this many lanes of one demand, an even sample of them is tried.
const MOST_LANES: usize = 100_000;

/// Runs beside other faults too, unless those leave the fleet without meaning.
pub fn check(scenario: &Scenario, faults: &mut Faults) {
    if faults
        .0
        .iter()
        .any(|(key, _)| key == "fleet" || key == "classes" || key.ends_with(".slots") || key.ends_with(".class_mix"))
    {
        return;
    }
    let listed = scenario.orders.iter().map(|order| CarKind::of(order, scenario));
    let generated = Demand::BOTH.into_iter().flat_map(|demand| {
        lanes(scenario, demand).into_iter().flat_map(move |(from, to)| {
            let mix = scenario.streams[demand as usize].class_mix_at(scenario.network.name(from));
            (0..)
                .zip(mix)
                .filter(|class| *class.1 > 0.0)
                .map(move |(class, _)| CarKind::generated(from, to, class, scenario))
        })
    });
    for Stranded { obstacle, .. } in Obstacles::among(listed.chain(generated), scenario).stranded(scenario) {
        let key = match obstacle {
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

/// The lanes that generated cars of this demand can have.
fn lanes(scenario: &Scenario, demand: Demand) -> Vec<(SiteId, SiteId)> {
    let stream = &scenario.streams[demand as usize];
    if stream.per_day > 0.0 && !stream.lanes.is_empty() {
        return scenario.lanes[demand as usize].iter().map(|lane| (lane.from, lane.to)).collect();
    }
    let [warehouses, dcs] = [SiteKind::Warehouse, SiteKind::Dc].map(|kind| {
        let mut sites = scenario.sites_of(kind);
        sites.retain(|site| stream.per_day > 0.0 && scenario.site_facts[site.index()].share > 0.0);
        sites
    });
    let may_serve = |warehouse: SiteId, dc: SiteId| {
        let km = |site: SiteId| scenario.network.km(site, dc);
        stream.nearest_warehouse < 1.0 || warehouses.iter().all(|&other| km(other) >= km(warehouse))
    };
    let occurs = |&(from, to): &(SiteId, SiteId)| match (demand, scenario.network.site(to).kind) {
        (Demand::Outbound, SiteKind::Warehouse) => stream.to_warehouses > 0.0,
        (Demand::Outbound, SiteKind::Dc) => stream.to_warehouses < 1.0 && may_serve(from, to),
        (Demand::Transfer, SiteKind::Warehouse) => stream.to_warehouses > 0.0 && may_serve(to, from),
        (Demand::Transfer, SiteKind::Dc) => stream.to_warehouses < 1.0,
    };
    let (origins, ends) =
        (if demand == Demand::Outbound { &warehouses } else { &dcs }, [&warehouses[..], &dcs].concat());
    let pairs = origins.iter().flat_map(|&from| ends.iter().map(move |&to| (from, to))).filter(|lane| lane.0 != lane.1);
    pairs.step_by((origins.len() * ends.len()).div_ceil(MOST_LANES).max(1)).filter(occurs).collect()
}
