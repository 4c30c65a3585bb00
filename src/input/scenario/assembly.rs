//! Joins a scenario's keys with its tables.

use std::sync::Arc;

use super::loader::Loader;
use super::schema::ScenarioFile;
use super::{
    checks, drawing, drivers, fleet, horizon, lanes, orders, origins, policy, quote, roads, scaling, sites, slots,
    subcontractors, tomorrow, towns, weights,
};
use crate::input::names::site_key;
use crate::input::rules::SiteNames;
use crate::model::{Network, SiteId, SiteKind};
use crate::scenario::{Lane, Scenario, SiteFacts};

/// Goes on past each problem for as long as further ones can be told from its consequences.
pub(super) fn build(file: &mut ScenarioFile, fleet_table: &fleet::FleetTable, loader: &mut Loader) -> Option<Scenario> {
    loader.context.timezone = file.timezone;
    loader.context.allows_implausible = file.allow_implausible;
    checks::settings(file, &mut loader.faults);
    policy::check(file, loader);
    drivers::check(&file.operations, &mut loader.faults, &mut loader.problems);
    let scale = scaling::checked(file.scale, &mut loader.faults);
    fleet::find_unpriced(&file.fleet, loader);
    let needs_positions = file.network.distances.is_none() || file.network.fill_missing;
    let reader = sites::SitesReader {
        positions: needs_positions,
        has_places: file.network.places.is_some(),
        shares: draws_by_share(file),
        coordinate_unit: file.network.coordinate_unit,
        kinds: file.network.kinds.clone(),
        swapped: file.network.swap_lat_and_lon.clone(),
    };
    let known_problems = loader.problems.count();
    let Some(sites::Sites { mut sites, facts: mut site_facts, certainties, aliases, addresses, labels }) =
        loader.table("network.sites", &mut file.network.sites, reader)
    else {
        orders::check_layout(file, loader);
        return None;
    };
    let has_sound_sites = loader.problems.count() == known_problems;
    let names = SiteNames::new(&sites).in_any_case().with_aliases(&aliases);
    for (site, aliases) in sites.iter().zip(&aliases) {
        let keys = aliases.iter().chain([&site.id]).filter(|name| !name.is_empty()).map(|name| site_key(name));
        loader.context.sites.extend(keys.clone());
        loader.context.warehouses.extend(keys.filter(|_| site.kind == SiteKind::Warehouse));
    }
    loader.certainties = certainties;
    let homes = checks::references(file, &names, &mut loader.faults);
    if let Some(mend) = fleet_table.without_the_homeless(&file.fleet, &names) {
        loader.problems.hint(mend);
    }
    checks::shares(&file.network, &names, &mut site_facts, &mut loader.faults);
    // A site whose kind could not be read would make the demand look wrong too.
    let mut lanes = Default::default();
    if has_sound_sites {
        checks::generated_demand(file, &sites, &site_facts, &mut loader.faults);
        lanes = lanes::read(file, &names, loader);
        origins::settle(file, &names, loader);
    }
    let (listed, quoted) = orders::read(file, &names, loader).map(<(_, _)>::from).unzip();
    let (quoted, new_lanes) =
        (quoted.unwrap_or_default(), quote::lanes(&mut file.quote, &names, &file.classes, loader));
    let subcontractors = subcontractors::read(&mut file.subcontractors, (&names, &site_facts), &file.classes, loader);
    let mut is_used = used_sites(file, &site_facts, listed.as_deref(), &lanes, homes.as_deref());
    let today = tomorrow::Written::read(&mut file.tomorrow, file.demand.orders.as_ref(), &names, loader);
    today.iter().flat_map(tomorrow::Written::sites).for_each(|site| is_used[site.index()] = true);
    let new_ends = quoted.iter().map(|order| [order.from, order.to]).chain(new_lanes.iter().map(|lane| lane.ends));
    new_ends.flatten().for_each(|site| is_used[site.index()] = true);
    let roads = roads::Tables::read(&mut file.network, &names, sites.len(), loader).and_then(|given| {
        let ([km, hours], history) = (given.as_written(), loader.history.clone().ok().flatten());
        let tables =
            towns::Tables { km, hours, orders: listed.as_deref().unwrap_or_default(), history: history.as_deref() };
        let is_needed = needs_positions && has_sound_sites;
        let unplaced = towns::Unplaced { sites: &mut sites, names: &names, addresses: &addresses, is_needed };
        let are_by_town = unplaced.place(&mut file.network, &tables, loader)?;
        Some(given.complete(&mut file.network, &sites, are_by_town, &is_used, loader))
    });
    let mut listed = listed?;
    let horizon = match &today {
        Some(today) => {
            today.horizon(file.horizon.start.or(horizon::busy_period(&listed).map(|busy| busy[0])), loader)?
        }
        None => horizon::settle(file, &listed, &mut loader.faults, &mut loader.problems)?,
    };
    let history = match file.draws_weeks() && !listed.is_empty() {
        true => Some(drawing::whole_weeks(&mut listed, file, &mut loader.faults, &mut loader.problems)?),
        false => None,
    };
    let orders = history.as_ref().unwrap_or(&horizon).orders(listed, file, &names, &mut loader.problems);
    let mut orders = scaling::orders(orders, file, scale, &mut loader.faults);
    let mut weeks = None;
    if let Some(history) = history {
        let cut = drawing::cut(orders, &history, &horizon, &mut loader.faults)?;
        orders = cut.draw(file.seed, horizon.start, horizon.warmup_days + horizon.days);
        weeks = Some(Arc::new(cut));
    }
    let roads::Roads { km, hours } = roads?;
    let size = sites.len();
    let fleet = file.fleet.iter().cloned().zip(homes?).collect();
    let mut scenario = Scenario {
        name: file.name.clone(),
        seed: file.seed,
        currency: file.currency.clone(),
        reports_in_miles: file.reports_in_miles,
        classes: file.classes.clone(),
        class_kg: file.sizes.kg.clone().unwrap_or_default(),
        start: horizon.start,
        warmup_days: horizon.warmup_days,
        days: horizon.days,
        network: Arc::new(Network::new(sites.clone(), |from, to| km[from * size + to])),
        site_facts,
        hours: hours.map(Arc::new),
        operations: file.operations.clone(),
        fleet,
        subcontractors,
        orders: Arc::new(orders),
        weeks,
        quoted: None,
        announced: None,
        orders_scale: file.demand.orders_scale.unwrap_or(1.0),
        streams: scaling::streams(file, scale),
        lanes: Arc::new(lanes),
        surges: file.demand.surges.clone(),
        shutdowns: file.demand.shutdowns.clone(),
        urgency: file.urgency,
        policy: file.policy,
        planner: file.planner,
        disruptions: file.disruptions,
        scale,
        keeps_duties: false,
        notices: Vec::new(),
        notes_on_files: Vec::new(),
        rows_left_out: 0,
    };
    scaling::by_events(&mut scenario, &mut loader.faults);
    weights::warn_of_gaps(&scenario, &mut loader.problems);
    policy::warn_of_order_values(&scenario, &mut loader.problems);
    checks::whole(&scenario, &mut loader.faults, &mut loader.problems);
    // Cars can be generated from sound keys only.
    if loader.faults.0.is_empty() && loader.problems.count() == 0 {
        slots::split_capacities(&mut scenario, &mut file.fleet, &fleet_table.capacities);
    }
    // After the slots, which must be the same with the new work and without.
    let quoted = quoted.into_iter().map(|order| order.on_the_clock(horizon.start, file, &names)).collect();
    quote::apply(&mut scenario, &file.quote, quoted, &new_lanes, loader);
    // Last, as the file's entries must not take the scaled costs over with their slots.
    scaling::costs_and_times(&mut scenario);
    if loader.faults.0.is_empty() && loader.problems.count() == 0 {
        loader.present = today.and_then(|today| today.settle(&mut scenario, labels, loader));
    }
    Some(scenario)
}

fn draws_by_share(file: &ScenarioFile) -> bool {
    [&file.demand.outbound, &file.demand.transfer].iter().any(|stream| stream.per_day > 0.0 && stream.lanes.is_empty())
}

/// For each site, whether a car or a carrier can start or end there.
fn used_sites(
    file: &ScenarioFile,
    facts: &[SiteFacts],
    listed: Option<&[orders::Listed]>,
    lanes: &[Vec<Lane>; 2],
    homes: Option<&[SiteId]>,
) -> Vec<bool> {
    let mut is_used: Vec<bool> = facts.iter().map(|facts| draws_by_share(file) && facts.share > 0.0).collect();
    let ends = listed.unwrap_or_default().iter().map(|order| [order.from, order.to]);
    let ends = ends.chain(lanes.iter().flatten().map(|lane| [lane.from, lane.to]));
    for site in ends.flatten().chain(homes.unwrap_or_default().iter().copied()) {
        is_used[site.index()] = true;
    }
    is_used
}
