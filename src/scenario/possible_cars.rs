//! Every kind of car that a scenario can make, whatever its seed.

use super::Scenario;
use super::obstacles::{CarKind, Obstacles, Stranded};
use crate::model::{Demand, SiteId, SiteKind};

/// Past this many lanes of one demand, an even sample of them is tried.
const MOST_LANES: usize = 100_000;

/// What keeps the fleet from ever carrying some of them. A rare kind may be missing from any one run.
pub fn ever_stranded(scenario: &Scenario) -> Vec<Stranded> {
    let of_history = scenario.weeks.iter().flat_map(|weeks| weeks.orders());
    let listed = scenario.orders.iter().chain(of_history).map(|order| CarKind::of(order, scenario));
    let generated = Demand::BOTH.into_iter().flat_map(|demand| {
        lanes(scenario, demand).into_iter().flat_map(move |(from, to)| {
            let mix = scenario.streams[demand as usize].class_mix_at(scenario.network.name(from));
            (0..)
                .zip(mix)
                .filter(|class| *class.1 > 0.0)
                .map(move |(class, _)| CarKind::generated(from, to, class, demand, scenario))
        })
    });
    Obstacles::beyond_doubt(listed.chain(generated), scenario).stranded(scenario)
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
