//! Joins a scenario's keys with its tables.

use std::sync::Arc;

use super::loader::Loader;
use super::schema::ScenarioFile;
use super::{
    checks, drawing, drivers, fleet, horizon, lanes, orders, origins, policy, roads, scaling, sites, slots, weights,
};
use crate::input::rules::SiteNames;
use crate::input::table::Input;
use crate::input::text::caseless;
use crate::input::{Problems, limits};
use crate::model::{Network, SiteId};
use crate::sim::scale::Scale;
use crate::sim::weeks::Weeks;
use crate::sim::{Lane, Order, Scenario, SiteFacts};

/// Goes on past each problem for as long as further ones can be told from its consequences.
pub(super) fn build(file: &mut ScenarioFile, fleet_table: &fleet::FleetTable, loader: &mut Loader) -> Option<Scenario> {
    loader.context.timezone = file.timezone;
    loader.context.allows_implausible = file.allow_implausible;
    checks::settings(file, &mut loader.faults);
    policy::check(file, loader);
    drivers::check(&file.operations, &mut loader.faults, &mut loader.problems);
    let scale = scaling::checked(file.scale, &mut loader.faults);
    fleet::find_unpriced(&file.fleet, loader);
    let wanted = sites::Wanted {
        positions: file.network.distances.is_none() || file.network.fill_missing,
        coordinate_unit: file.network.coordinate_unit,
        kinds: file.network.kinds.clone(),
    };
    let known_problems = loader.problems.count();
    let read_sites = |input: Input, problems: &mut Problems| sites::read(input, &wanted, problems);
    let Some(sites::Sites { sites, facts: mut site_facts, certainties, aliases }) =
        loader.table("network.sites", &mut file.network.sites, read_sites)
    else {
        orders::check_layout(file, loader);
        return None;
    };
    let has_sound_sites = loader.problems.count() == known_problems;
    let names = SiteNames::new(&sites).in_any_case().with_aliases(&aliases);
    loader.context.sites =
        sites.iter().map(|site| &site.id).chain(aliases.iter().flatten()).map(|name| caseless(name)).collect();
    loader.certainties = certainties;
    let homes = checks::references(file, &names, &mut loader.faults);
    checks::shares(&file.network, &names, &mut site_facts, &mut loader.faults);
    // A site whose kind could not be read would make the demand look wrong too.
    let mut lanes = Default::default();
    if has_sound_sites {
        checks::generated_demand(file, &sites, &site_facts, &mut loader.faults);
        lanes = lanes::read(file, &names, loader);
        origins::settle(file, &names, loader);
    }
    let listed = orders::read(file, &names, loader);
    let is_used = used_sites(file, &site_facts, listed.as_deref(), &lanes, homes.as_deref());
    let roads = roads::read(&mut file.network, &sites, &names, &is_used, loader);
    let listed = listed?;
    let horizon = horizon::settle(file, &listed, &mut loader.faults, &mut loader.problems)?;
    let (orders, weeks) = if file.draws_weeks() && !listed.is_empty() {
        let weeks = weeks(listed, file, scale, &horizon, &names, loader)?;
        (weeks.draw(file.seed, horizon.start, horizon.warmup_days + horizon.days), Some(Arc::new(weeks)))
    } else {
        (scaled_orders(listed, file, scale, &horizon, &names, loader), None)
    };
    let roads::Roads { km, hours } = roads?;
    let size = sites.len();
    let fleet = file.fleet.iter().cloned().zip(homes?).collect();
    let mut scenario = Scenario {
        name: file.name.clone(),
        seed: file.seed,
        currency: file.currency.clone(),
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
        orders: Arc::new(orders),
        weeks,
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
        rows_left_out: 0,
    };
    weights::warn_of_gaps(&scenario, &mut loader.problems);
    policy::warn_of_order_values(&scenario, &mut loader.problems);
    checks::whole(&scenario, &mut loader.faults, &mut loader.problems);
    // Cars can be generated from sound keys only.
    if loader.faults.0.is_empty() && loader.problems.count() == 0 {
        slots::split_capacities(&mut scenario, &mut file.fleet, &fleet_table.capacities);
    }
    // Last, as the file's entries must not take the scaled costs over with their slots.
    scaling::costs_and_times(&mut scenario);
    Some(scenario)
}

fn scaled_orders(
    listed: Vec<orders::Listed>,
    file: &ScenarioFile,
    scale: Scale,
    horizon: &horizon::Horizon,
    names: &SiteNames,
    loader: &mut Loader,
) -> Vec<Order> {
    let orders = horizon.orders(listed, file, names, &mut loader.problems);
    scaling::orders(orders, file, scale, names, &mut loader.faults)
}

fn weeks(
    listed: Vec<orders::Listed>,
    file: &ScenarioFile,
    scale: Scale,
    horizon: &horizon::Horizon,
    names: &SiteNames,
    loader: &mut Loader,
) -> Option<Weeks> {
    let (history, listed) = drawing::whole_weeks(listed, file, &mut loader.faults, &mut loader.problems)?;
    let weeks =
        Weeks::new(history.start, history.days / 7, scaled_orders(listed, file, scale, &history, names, loader));
    let is_within_limit = weeks.most_cars(horizon.warmup_days + horizon.days) <= limits::CARS;
    let mend = format!("could draw more than the limit of {} cars; lower horizon.days", limits::CARS);
    loader.faults.unless(is_within_limit, drawing::KEY, mend);
    is_within_limit.then_some(weeks)
}

/// For each site, whether a car or a carrier can start or end there.
fn used_sites(
    file: &ScenarioFile,
    facts: &[SiteFacts],
    listed: Option<&[orders::Listed]>,
    lanes: &[Vec<Lane>; 2],
    homes: Option<&[SiteId]>,
) -> Vec<bool> {
    let streams = [&file.demand.outbound, &file.demand.transfer];
    let draws_by_share = streams.iter().any(|stream| stream.per_day > 0.0 && stream.lanes.is_empty());
    let mut is_used: Vec<bool> = facts.iter().map(|facts| draws_by_share && facts.share > 0.0).collect();
    let ends = listed.unwrap_or_default().iter().map(|order| [order.from, order.to]);
    let ends = ends.chain(lanes.iter().flatten().map(|lane| [lane.from, lane.to]));
    for site in ends.flatten().chain(homes.unwrap_or_default().iter().copied()) {
        is_used[site.index()] = true;
    }
    is_used
}
