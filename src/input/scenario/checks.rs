//! What a scenario's keys must satisfy beyond their types.

use super::schema::{NetworkKeys, ScenarioFile};
use super::weights;
use crate::input::rules::{AMOUNTS, CO2_FACTORS, Faults, SiteNames};
use crate::input::{Problems, limits};
use crate::model::{Demand, Site, SiteId, SiteKind};
use crate::scenario::bans::Moment;
use crate::scenario::settings::{FleetEntry, Operations};
use crate::scenario::{DAY, Date, Scenario, SiteFacts};

const SHARES: std::ops::RangeInclusive<f64> = 0.0..=1.0;
pub const TRIP_HOURS: std::ops::RangeInclusive<f64> = 0.1..=8760.0;

/// The checks that need no table.
pub fn settings(file: &ScenarioFile, faults: &mut Faults) {
    faults.classes(&file.classes);
    faults.unless(file.seed <= limits::SEED, "seed", format!("is too large; keep it below {}", limits::SEED));
    operations(&file.operations, faults);
    fleet(file, faults);
    demand(file, faults);
    weights::check_classes(file, faults);
    file.network.road_factor.into_iter().for_each(|factor| faults.range("network.road_factor", factor, 0.01..=100.0));

    faults.weights("planner.weights", file.planner.weights);
    faults.range("planner.weights.value", file.planner.weights.value.abs(), 1e-9..=limits::AMOUNT);
    faults.range("planner.effort", file.planner.effort, 0.0..=1e6);
    file.planner.paper.faults().into_iter().for_each(|(key, why)| faults.add(format!("planner.paper.{key}"), why));
    faults.range("disruptions.travel_time_noise", file.disruptions.travel_time_noise, 0.0..=2.0);
    faults.range("disruptions.breakdowns_per_1000_km", file.disruptions.breakdowns_per_1000_km, 0.0..=100.0);
    faults.range("disruptions.repair_hours", file.disruptions.repair_hours, 0.0..=8760.0);
    for (key, limits) in [("length", &file.sizes.length), ("width", &file.sizes.width), ("height", &file.sizes.height)]
    {
        let rise = limits.is_sorted() && limits.iter().all(|&limit| limit >= 100.0);
        faults.unless(rise, format!("sizes.{key}"), "list the limits in mm, smallest first");
    }
}

fn period(key: String, from: Date, to: Date, faults: &mut Faults) {
    faults.unless(from <= to, key, format!("ends on {to}, before it starts on {from}; swap the two"));
}

fn operations(operations: &Operations, faults: &mut Faults) {
    let times = &operations.dispatch_at;
    faults.unless(!times.is_empty(), "operations.dispatch_at", "is empty; list a time such as \"08:00\"");
    faults.unless(
        times.windows(2).all(|pair| pair[0] != pair[1]),
        "operations.dispatch_at",
        "has a time twice; remove one",
    );
    faults.unless(times.iter().all(|time| time.0 < DAY), "operations.dispatch_at", "write \"00:00\" for midnight");
    if let Some((until, &first)) = operations.dispatch_until.zip(times.first()) {
        let mend = format!("is not after the first dispatch, at {}; make it later, or remove it", String::from(first));
        faults.unless(until > first, "operations.dispatch_until", mend);
    }
    for (key, days) in [("working_days", &operations.working_days), ("dc_days", &operations.dc_days)] {
        faults.unless(!days.is_empty(), format!("operations.{key}"), "is empty; list a day such as \"mon\"");
    }
    let [opens, closes] = operations.dc_hours;
    faults.unless(
        opens != closes && opens.0 < DAY,
        "operations.dc_hours",
        "never opens; write [\"00:00\", \"24:00\"] for always",
    );
    for (index, holiday) in operations.holidays.iter().enumerate() {
        period(format!("operations.holidays[{index}]"), holiday.from, holiday.to, faults);
    }
    faults.range("operations.speed_kmh", operations.speed_kmh, 1.0..=1e6);
    faults.range("operations.driving_hours_per_day", operations.driving_hours_per_day, 0.5..=24.0);
    faults.range("operations.minutes_per_stop", operations.minutes_per_stop, 0.0..=14_400.0);
    faults.range("operations.minutes_per_car", operations.minutes_per_car, 0.0..=1440.0);
    faults.range("operations.co2_kg_per_km", operations.co2_kg_per_km, CO2_FACTORS);
    faults.range("operations.minutes_per_move", operations.minutes_per_move, 0.0..=1440.0);
    operations
        .max_trip_hours
        .into_iter()
        .for_each(|hours| faults.range("operations.max_trip_hours", hours, TRIP_HOURS));
    co2_by_load("operations", [operations.co2_kg_per_km_empty, operations.co2_kg_per_km_full], faults);
    faults.range("operations.co2_upstream_share", operations.co2_upstream_share, 0.0..=10.0);
    faults.trip_limits("operations", operations.max_stops, operations.max_trip_km);
}

fn co2_by_load(section: &str, factors: [Option<f64>; 2], faults: &mut Faults) {
    for (name, factor) in ["empty", "full"].into_iter().zip(factors) {
        let key = format!("{section}.co2_kg_per_km_{name}");
        match factor {
            Some(factor) => faults.range(key, factor, CO2_FACTORS),
            None if factors != [None; 2] => {
                faults.add(key, "is missing; give the factors for empty and for full, or neither")
            }
            None => {}
        }
    }
}

fn fleet(file: &ScenarioFile, faults: &mut Faults) {
    faults.unique("fleet", ".id", file.fleet.iter().map(|entry| entry.id.as_str()));
    faults.fleet_size("fleet", file.fleet.iter().map(|entry| entry.peak_count()));
    for (index, entry) in file.fleet.iter().enumerate() {
        let key = format!("fleet[{index}]");
        faults.carrier(
            &key,
            &entry.slots,
            [entry.cost_per_km, entry.cost_per_stop, entry.cost_per_trip],
            &file.classes,
        );
        faults.range(format!("{key}.cost_per_move"), entry.cost_per_move, AMOUNTS);
        entry.payload_kg.into_iter().for_each(|kg| faults.range(format!("{key}.payload_kg"), kg, 1.0..=limits::AMOUNT));
        faults.range(format!("{key}.cost_per_day"), entry.cost_per_day, AMOUNTS);
        let mend = "is for owned carriers; put the price of a hire in cost_per_trip and cost_per_km";
        faults.unless(!entry.hired || entry.cost_per_day == 0.0, format!("{key}.cost_per_day"), mend);
        own_terms(entry, &key, faults);
    }
}

fn own_terms(entry: &FleetEntry, key: &str, faults: &mut Faults) {
    faults.range(format!("{key}.cost_per_hour"), entry.cost_per_hour, AMOUNTS);
    faults.range(format!("{key}.cost_per_night_out"), entry.cost_per_night_out, AMOUNTS);
    faults.trip_limits(key, entry.max_stops, entry.max_trip_km);
    entry.max_trip_hours.into_iter().for_each(|hours| faults.range(format!("{key}.max_trip_hours"), hours, TRIP_HOURS));
    co2_by_load(key, [entry.co2_kg_per_km_empty, entry.co2_kg_per_km_full], faults);
    faults.range(format!("{key}.co2_kg_per_km"), entry.co2_kg_per_km.unwrap_or(0.0), CO2_FACTORS);
    faults.range(format!("{key}.co2_upstream_kg_per_km"), entry.co2_upstream_kg_per_km.unwrap_or(0.0), CO2_FACTORS);
    let mend = "holds every week; write a weekday in place of the date, like \"fri 20:00\"";
    faults.unless(entry.home_by.is_none_or(Moment::is_weekly), format!("{key}.home_by"), mend);
    let mend = "is for owned carriers, as a hire lasts for one round trip; remove it from this entry";
    faults.unless(!entry.hired || !entry.roams, format!("{key}.roams"), mend);
}

pub fn relative_shares(key: String, shares: &[f64], faults: &mut Faults) {
    let is_usable = shares.iter().all(|share| AMOUNTS.contains(share)) && shares.iter().sum::<f64>() > 0.0;
    faults.unless(is_usable, key, "make each number 0 or more, and one at least above 0");
}

pub fn class_mix(key: String, mix: &[f64], classes: &[String], faults: &mut Faults) {
    relative_shares(key.clone(), mix, faults);
    let mend = format!("has {} numbers; give one for each class: {}", mix.len(), classes.join(", "));
    faults.unless(mix.len() == classes.len(), key, mend);
}

fn demand(file: &ScenarioFile, faults: &mut Faults) {
    for (name, stream) in [("outbound", &file.demand.outbound), ("transfer", &file.demand.transfer)] {
        let key = |rest: &str| format!("demand.{name}.{rest}");
        faults.range(key("per_day"), stream.per_day, 0.0..=1e6);
        faults.range(key("dispersion"), stream.dispersion, 1.0..=1000.0);
        faults.range(key("promise_days"), stream.promise_days, 0.0..=3650.0);
        faults.range(key("to_warehouses"), stream.to_warehouses, SHARES);
        faults.range(key("nearest_warehouse"), stream.nearest_warehouse, SHARES);
        relative_shares(key("weekdays"), &stream.weekdays, faults);
        relative_shares(key("months"), &stream.months, faults);
        class_mix(key("class_mix"), &stream.class_mix, &file.classes, faults);
        let [earliest, latest] = stream.ready_between;
        faults.unless(
            earliest <= latest && earliest.0 < DAY,
            key("ready_between"),
            "give the earlier time first, before \"24:00\"",
        );
    }
    for (index, surge) in file.demand.surges.iter().enumerate() {
        period(format!("demand.surges[{index}]"), surge.from, surge.to, faults);
        faults.range(format!("demand.surges[{index}].factor"), surge.factor, 0.0..=1000.0);
    }
    for (index, shutdown) in file.demand.shutdowns.iter().enumerate() {
        period(format!("demand.shutdowns[{index}]"), shutdown.from, shutdown.to, faults);
    }
}

/// Checks the sites that keys name, spells them as the sites table does, and returns the fleet's homes.
pub fn references(file: &mut ScenarioFile, sites: &SiteNames, faults: &mut Faults) -> Option<Vec<SiteId>> {
    for (index, shutdown) in file.demand.shutdowns.iter_mut().enumerate() {
        let site = shutdown
            .site
            .as_ref()
            .and_then(|name| faults.warehouse(format!("demand.shutdowns[{index}].site"), name, sites));
        shutdown.site = site.map(|site| sites.name(site).into());
    }
    for (index, surge) in file.demand.surges.iter_mut().enumerate() {
        let key = format!("demand.surges[{index}].site");
        let site = surge.site.as_ref().and_then(|name| faults.site(key.clone(), name, sites));
        if let Some((site, demand)) = site.zip(surge.demand) {
            let message =
                format!("is no origin of {} cars; name another site, or leave out the surge's demand", demand.name());
            faults.unless(Demand::starting_at(sites.kind(site)) == demand, key, message);
        }
        surge.site = site.map(|site| sites.name(site).into());
    }
    let homes = file.fleet.iter_mut().enumerate().map(|(index, entry)| {
        let home = faults.site(format!("fleet[{index}].home"), &entry.home, sites)?;
        entry.home = sites.name(home).into();
        Some(home)
    });
    homes.collect::<Vec<_>>().into_iter().collect()
}

/// Checks the shares that the scenario gives, and puts them in place of the table's.
pub fn shares(network: &NetworkKeys, sites: &SiteNames, facts: &mut [SiteFacts], faults: &mut Faults) {
    for (name, &share) in &network.shares {
        faults.range(format!("network.shares.{name}"), share, AMOUNTS);
        match sites.find(name) {
            Some(site) => facts[site.index()].share = share,
            None => faults.add(format!("network.shares.{name}"), sites.unknown(name)),
        }
    }
}

/// Generated cars need sites with a share to start and end at.
pub fn generated_demand(file: &ScenarioFile, sites: &[Site], facts: &[SiteFacts], faults: &mut Faults) {
    let active =
        |kind: SiteKind| sites.iter().zip(facts).filter(|(site, facts)| site.kind == kind && facts.share > 0.0).count();
    let (outbound, transfer) = (&file.demand.outbound, &file.demand.transfer);
    for (demand, stream) in Demand::BOTH.into_iter().zip([outbound, transfer]) {
        if !stream.lanes.is_empty() {
            continue;
        }
        // One site to start from, and one of each kind that the cars go to.
        let warehouses = usize::from(demand == Demand::Outbound) + usize::from(stream.to_warehouses > 0.0);
        let dcs = usize::from(demand == Demand::Transfer) + usize::from(stream.to_warehouses < 1.0);
        let has_them = active(SiteKind::Warehouse) >= warehouses && active(SiteKind::Dc) >= dcs;
        let mend = format!(
            "these cars need {warehouses} warehouse(s) and {dcs} DC(s) with a share above 0; add sites, or set this to 0"
        );
        faults.unless(stream.per_day == 0.0 || has_them, format!("demand.{}.per_day", demand.name()), mend);
    }
}

/// The checks on the scenario as a whole.
pub fn whole(scenario: &Scenario, faults: &mut Faults, problems: &mut Problems) {
    warn_of_an_unused_co2_factor(&scenario.operations, problems);
    let expected = scenario.expected_cars();
    if expected > limits::CARS as f64 {
        faults.add(
            "demand",
            format!(
                "comes to about {expected:.0} cars, and the limit is {}; lower per_day or horizon.days",
                limits::CARS
            ),
        );
    }
    if !scenario.generates_cars() {
        if scenario.orders.is_empty() {
            problems.notice("There are no cars: set demand.outbound.per_day, or list orders within the horizon.");
        }
        if scenario.surges.iter().any(|surge| !surge.listed) || scenario.shutdowns.iter().any(|one| !one.listed) {
            problems.notice(
                "Surges and shutdowns change generated cars only, and this scenario generates none. Add listed = true to \
                 each that should change the listed orders, or scale them all with demand.orders_scale.",
            );
        }
    }
    if scenario.orders_scale != 1.0 && scenario.orders.is_empty() {
        problems.notice(
            "demand.orders_scale changes listed cars only, and there are none. Change per_day, or scale.volume.",
        );
    }
    let last = scenario.start.plus(scenario.total_days() - 1);
    let mut warn_if_outside = |noun: &str, from: Date, to: Date| {
        if to < scenario.start || from > last {
            problems.notice(format!(
                "The {noun} from {from} lies outside the horizon, {} to {last}, and has no effect.",
                scenario.start
            ));
        }
    };
    scenario.surges.iter().for_each(|surge| warn_if_outside("surge", surge.from, surge.to));
    scenario.shutdowns.iter().for_each(|shutdown| warn_if_outside("shutdown", shutdown.from, shutdown.to));
    scenario.operations.holidays.iter().for_each(|holiday| warn_if_outside("holiday", holiday.from, holiday.to));
    for (entry, _) in &scenario.fleet {
        let balance = |date: Date| {
            entry.changes.iter().filter(|change| change.date <= date).map(|change| i64::from(change.add)).sum::<i64>()
        };
        if let Some(change) = entry.changes.iter().find(|change| -balance(change.date) > entry.count as i64) {
            problems.notice(format!(
                "More {:?} carriers are withdrawn by {} than there are, which leaves none.",
                entry.id, change.date
            ));
        }
    }
}

fn warn_of_an_unused_co2_factor(operations: &Operations, problems: &mut Problems) {
    let factor = operations.co2_kg_per_km;
    if operations.co2_kg_per_km_full.is_some() && factor != Operations::default().co2_kg_per_km {
        problems.notice(format!(
            "operations.co2_kg_per_km = {factor} has no effect, because co2_kg_per_km_empty and co2_kg_per_km_full \
             replace it. Change those, or remove them."
        ));
    }
}
