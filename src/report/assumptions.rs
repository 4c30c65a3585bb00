//! A scenario in words.

use serde_json::json;

use super::units::Units;
use crate::kpi::Unit;
use crate::model::{Demand, SiteKind};
use crate::scenario::driver_rules::DriverRules;
use crate::scenario::policy::{Dispatching, PerKind};
use crate::scenario::rates::{Rate, Subcontractor};
use crate::scenario::scale::Scale;
use crate::scenario::settings::{Ageing, FleetEntry, Operations, PolicyMix, Shutdown, Surge};
use crate::scenario::{Clock, DAY, Scenario, Weekday};
use crate::words::{counted, readable};

/// The name under which a setting is written in a scenario.
pub fn keyword(setting: impl serde::Serialize) -> String {
    json!(setting).as_str().unwrap_or_default().into()
}

fn listed(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// Pairs of a topic and what the scenario says about it. A study sets the policy itself.
pub fn assumptions(scenario: &Scenario, with_policy: bool) -> Vec<[String; 2]> {
    let Scenario { start, warmup_days, days, planner, .. } = scenario;
    let sites = |kind: SiteKind, noun: &str| counted(scenario.sites_of(kind).len(), noun);
    let mut rows = vec![
        (
            "Period".into(),
            format!("{days} measured days from {}, after {warmup_days} days of warm-up", start.plus(*warmup_days)),
        ),
        (
            "Network".into(),
            format!("{} and {}", sites(SiteKind::Warehouse, "warehouse"), sites(SiteKind::Dc, "distribution centre")),
        ),
    ];
    rows.extend(scenario.fleet.iter().map(|(entry, _)| (format!("Fleet: {}", entry.id), fleet_entry(entry, scenario))));
    rows.extend(scenario.subcontractors.iter().map(|one| (format!("Subcontractor: {}", one.id), subcontractor(one))));
    rows.extend(demand(scenario));
    rows.extend(weights(scenario).map(|text| ("Weights".into(), text)));
    if scenario.rows_left_out > 0 {
        rows.push(("Left out".into(), format!("{} of the tables", counted(scenario.rows_left_out, "bad row"))));
    }
    rows.extend(operations(scenario));
    rows.extend(factors(&scenario.scale).map(|text| ("Factors, included above".into(), text)));
    rows.extend(dispatching(scenario));
    if with_policy {
        let split = format!(", {:.0}% of the carriers on transfers", 100.0 * scenario.transfer_share());
        let split = if scenario.policy.mix == PolicyMix::Dedicated { split.as_str() } else { "" };
        rows.push(("Policy".into(), format!("{}{split}", scenario.policy.mix.name())));
    }
    if scenario.policy.expedite {
        rows.push(("Expediting".into(), "a car goes at any cost once waiting would break its promise".into()));
    }
    let effort = planner
        .iterations
        .map_or(format!("effort {}", planner.effort), |count| format!("{count} iterations a dispatch"));
    let weights = format!(
        "travel {}, value {}, carrier {}",
        planner.weights.travel, planner.weights.value, planner.weights.carrier
    );
    rows.push(("Planner".into(), format!("{}, {effort}; weights: {weights}", keyword(planner.algorithm))));
    rows.into_iter().map(|(topic, text)| [topic, text]).collect()
}

/// What decides when a car leaves, and the prices on its time.
fn dispatching(Scenario { policy, urgency, .. }: &Scenario) -> Vec<(String, String)> {
    let mut rows = vec![match policy.dispatch {
        Dispatching::Urgency => {
            let ageing = |ageing: Ageing| format!("{} plus {} per day of waiting", ageing.base, ageing.per_day);
            let urgencies = format!("outbound {}; transfer {}", ageing(urgency.outbound), ageing(urgency.transfer));
            ("Urgency", format!("{urgencies}; scale {}; lane credit {}", urgency.scale, urgency.lane_credit))
        }
        Dispatching::Promises => {
            let unpriced = Demand::BOTH.into_iter().any(|demand| policy.late_costs(demand).is_none());
            let default =
                if unpriced { "; where no late cost is given, a promise is worth a trip of its own" } else { "" };
            ("Promises", format!("kept at the least cost{default}"))
        }
    }];
    let prices = [
        ("Cost of a late car", policy.late_cost),
        ("Cost of a day late", policy.late_cost_per_day),
        ("Holding cost per day", policy.holding_cost_per_day),
        ("Factor on late costs", policy.late_cost_scale),
    ];
    rows.extend(
        prices.into_iter().filter(|(_, price)| !price.is_empty()).map(|(topic, price)| (topic, by_kind(price))),
    );
    rows.into_iter().map(|(topic, text)| (topic.into(), text)).collect()
}

fn by_kind(amount: PerKind) -> String {
    listed(
        Demand::BOTH.into_iter().filter_map(|demand| Some(format!("{} {}", demand.name(), amount.of(demand)?))),
        "; ",
    )
}

fn factors(scale: &Scale) -> Option<String> {
    let by_demand = Demand::BOTH.into_iter().flat_map(|demand| {
        [("volume", scale.volume), ("promises", scale.promises)]
            .map(|(name, factors)| (format!("{} {name}", demand.name()), factors.of(demand)))
    });
    let plain = [("cost per km", scale.cost_per_km), ("speed", scale.speed), ("handling times", scale.handling)];
    let all = by_demand.chain(plain.map(|(name, factor)| (name.to_owned(), factor)));
    let text = listed(all.filter_map(|(name, factor)| Some(format!("{name} times {}", factor?))), "; ");
    (!text.is_empty()).then_some(text)
}

fn fleet_entry(entry: &FleetEntry, scenario: &Scenario) -> String {
    let slots =
        listed(entry.slots.iter().zip(&scenario.classes).map(|(count, class)| format!("{count} {class}")), ", ");
    let (per, km) = if scenario.reports_in_miles { ("mile", 1.0 / Unit::Miles.converted(1.0)) } else { ("km", 1.0) };
    let [per_distance, per_stop, per_trip, per_move, per_day] =
        [km * entry.cost_per_km, entry.cost_per_stop, entry.cost_per_trip, entry.cost_per_move, entry.cost_per_day]
            .map(readable);
    let costs = format!("{per_distance} per {per}, {per_stop} per stop, {per_trip} per trip");
    let further = [(per_move, "move"), (entry.cost_per_hour, "hour"), (entry.cost_per_night_out, "night out")];
    let further = further.into_iter().filter(|&(cost, _)| cost > 0.0);
    let costs = costs + &listed(further.map(|(cost, unit)| format!(", {} per {unit}", readable(cost))), "");
    let slots = entry.payload_kg.map_or(slots.clone(), |kg| format!("{slots}; payload {} kg", readable(kg)));
    let limits = trip_limits(entry.max_stops, entry.max_trip_km, entry.max_trip_hours, scenario);
    let ways = [
        entry.roams.then(|| "goes from job to job".into()),
        entry.home_by.map(|time| format!("home by {time}")),
        entry.max_nights_out.map(|nights| format!("at most {} out in a row", counted(nights as usize, "night"))),
        entry.co2_kg_per_km_full.or(entry.co2_kg_per_km).map(|kg| format!("up to {kg} kg of CO2e per km")),
        entry.co2_upstream_kg_per_km.map(|kg| format!("{kg} kg of CO2e per km for making its fuel")),
        (!limits.is_empty()).then(|| format!("trips of at most {}", listed(limits, ", "))),
    ];
    let changes = entry.changes.iter().map(|change| format!("{:+} on {}", change.add, change.date));
    let changes = listed(ways.into_iter().flatten().chain(changes).map(|text| format!("; {text}")), "");
    let (count, home, currency) = (entry.count, &entry.home, &scenario.currency);
    let money = if currency.is_empty() { String::new() } else { format!(" ({currency})") };
    match entry.hired {
        true => format!("up to {count} hired a day at {home}; slots: {slots}; {costs}{money}{changes}"),
        false => format!("{count} at {home}; slots: {slots}; {costs}, {per_day} per day{money}{changes}"),
    }
}

fn subcontractor(terms: &Subcontractor) -> String {
    let rates: Vec<&Rate> = terms.card.rates().collect();
    let [fewest, most] = [f64::min, f64::max].map(|end| rates.iter().map(|rate| rate.days).reduce(end).map(readable));
    let prices = match rates[..] {
        [only] => {
            let parts = [(only.per_car, "car"), (only.per_car_km, "car-km"), (only.per_load, "load")];
            listed(parts.iter().filter_map(|(price, unit)| Some(format!("{} per {unit}", readable((*price)?)))), ", ")
        }
        _ => counted(rates.len(), "rate"),
    };
    let days = fewest.zip(most).map(|(fewest, most)| match fewest == most {
        true => format!("days to deliver: {most}"),
        false => format!("days to deliver: {fewest} to {most}"),
    });
    let promised = (terms.promised_cars_per_week > 0.0).then(|| {
        format!(
            "{} cars a week promised, at {} for each one short",
            terms.promised_cars_per_week, terms.shortfall_price
        )
    });
    let co2 = terms
        .co2_kg_per_tonne_km
        .map_or("CO2e assumed from the factor per km".into(), |kg| format!("{kg} kg of CO2e per tonne-km"));
    let prices = if terms.price_factor == 1.0 { prices } else { format!("{prices}, times {}", terms.price_factor) };
    let limit = terms.cars_per_day.map(|cars| format!("at most {} a day", counted(cars, "car")));
    listed([Some(prices), days, limit, promised, Some(co2)].into_iter().flatten(), "; ")
}

fn trip_limits(stops: Option<usize>, km: Option<f64>, hours: Option<f64>, scenario: &Scenario) -> Vec<String> {
    let distance = Units::of_scenario(scenario).distance();
    let limits = [
        stops.map(|stops| format!("{stops} stops")),
        km.map(|km| format!("{} {}", readable(distance.converted(km)), distance.symbol(""))),
        hours.map(|hours| format!("{hours} hours")),
    ];
    limits.into_iter().flatten().collect()
}

fn weights(scenario: &Scenario) -> Option<String> {
    let own = scenario.orders.iter().filter(|order| order.kg.is_some()).count();
    let by_class =
        listed(scenario.class_kg.iter().zip(&scenario.classes).map(|(kg, class)| format!("{class} {kg} kg")), ", ");
    let parts = [
        (own > 0).then(|| format!("from the tables for {}", counted(own, "car"))),
        (!by_class.is_empty()).then_some(by_class),
    ];
    parts.iter().any(Option::is_some).then(|| listed(parts.into_iter().flatten(), "; otherwise "))
}

fn demand(scenario: &Scenario) -> Vec<(String, String)> {
    let mut rows = Vec::new();
    if !scenario.orders.is_empty() {
        let [outbound, transfer] = [0, 1].map(|demand| readable(scenario.streams[demand].promise_days));
        let mut cars = match &scenario.weeks {
            Some(weeks) => format!(
                "whole weeks drawn at random from the {} that begin on {}, with {}",
                weeks.count(),
                weeks.first_day,
                counted(weeks.orders().count(), "car")
            ),
            None => counted(scenario.orders.len(), "car"),
        };
        if scenario.orders_scale != 1.0 {
            cars += &format!(", which is {} times the table's", scenario.orders_scale);
        }
        rows.push((
            "Listed orders".into(),
            format!("{cars}; one without a promise is due within {outbound} days, or {transfer} if it is a transfer"),
        ));
    }
    for (demand, stream) in Demand::BOTH.into_iter().zip(&scenario.streams).filter(|(_, stream)| stream.per_day > 0.0) {
        let patterns = [(&stream.weekdays[..], "; by weekday"), (&stream.months[..], "; by month")];
        let uneven = patterns.into_iter().filter(|(factors, _)| factors.iter().any(|&factor| factor != 1.0));
        let patterns = listed(uneven.map(|(factors, name)| format!("{name} {}", listed(factors, ", "))), "");
        let lanes = match scenario.lanes[demand as usize].len() {
            0 => String::new(),
            count => format!(" on {}", counted(count, "lane")),
        };
        let text = format!(
            "{} a day ({}){lanes}, promised within {} days{patterns}",
            readable(stream.per_day),
            keyword(stream.arrivals),
            readable(stream.promise_days)
        );
        rows.push((format!("Generated {} cars", demand.name()), text));
        if !stream.customers.is_empty() {
            rows.push((format!("Customers of {} cars", demand.name()), listed(stream.customers.keys(), ", ")));
        }
        for (name, origin) in &stream.origins {
            let own = [
                origin.class_mix.as_ref().map(|mix| format!("class mix {}", listed(mix, ", "))),
                origin.promise_days.map(|days| format!("promised within {} days", readable(days))),
                origin.dispersion.map(|dispersion| format!("dispersion {dispersion}")),
                origin.weekdays.map(|weekdays| format!("by weekday {}", listed(weekdays, ", "))),
            ];
            rows.push((format!("Generated from {name}"), listed(own.into_iter().flatten(), "; ")));
        }
    }
    rows.extend(scenario.quoted.iter().map(|work| {
        let what = work
            .customer
            .as_ref()
            .map_or_else(|| counted(work.orders.len(), "new car"), |name| format!("the cars of {name}"));
        ("Work to quote for".into(), what + if work.is_left_out { ", left out" } else { "" })
    }));
    let reach = |is_listed: bool| if is_listed { ", listed cars too" } else { "" };
    rows.extend(scenario.surges.iter().map(|Surge { from, to, factor, demand, site, listed }| {
        let cars = demand.map_or("all", Demand::name);
        let origin = site.as_ref().map(|site| format!(" from {site}")).unwrap_or_default();
        ("Surge".into(), format!("{cars} cars{origin} times {factor}, {from} to {to}{}", reach(*listed)))
    }));
    rows.extend(scenario.shutdowns.iter().map(|Shutdown { from, to, site, listed }| {
        ("Shutdown".into(), format!("{}, {from} to {to}{}", site.as_deref().unwrap_or("all plants"), reach(*listed)))
    }));
    rows
}

fn operations(scenario: &Scenario) -> Vec<(String, String)> {
    let (operations, disruptions) = (&scenario.operations, scenario.disruptions);
    let weekdays = |days: &[Weekday]| match Weekday::ALL.iter().all(|day| days.contains(day)) {
        true => "every day".into(),
        false => format!("on {}", listed(days.iter().map(keyword), ", ")),
    };
    let holidays =
        listed(operations.holidays.iter().map(|holiday| format!("; not {} to {}", holiday.from, holiday.to)), "");
    let again = operations.dispatch_until.map(|until| format!(", and as carriers come free until {},", keyword(until)));
    let times = listed(operations.dispatch_at.iter().map(keyword), " and ") + &again.unwrap_or_default();
    let (distance, hours) =
        (Units::of_scenario(scenario).distance(), operations.drivers_figures().daily_driving_hours.unwrap_or(24.0));
    let speed = format!(
        "{} {}",
        readable(distance.converted(operations.speed_kmh)),
        if scenario.reports_in_miles { "mph" } else { "km/h" }
    );
    let speed = if scenario.hours.is_some() { format!("the hours given, or else {speed}") } else { speed };
    let co2 = match operations.co2_kg_per_km_empty.zip(operations.co2_kg_per_km_full) {
        Some((empty, full)) => format!("{empty} kg of CO2e per km empty and {full} full, tank to wheel"),
        None => format!("{} kg of CO2e per km, tank to wheel", operations.co2_kg_per_km),
    };
    let upstream = readable(100.0 * operations.co2_upstream_share);
    let moving = Some(readable(operations.minutes_per_move)).filter(|&minutes| minutes > 0.0);
    let moving = moving.map(|minutes| format!("; {minutes} per move")).unwrap_or_default();
    let mut rows = vec![
        ("Dispatch", format!("at {times} {}{holidays}", weekdays(&operations.working_days))),
        ("Driving", format!("{speed}, {hours} hours a day; {co2}, and {upstream}% more for making the fuel")),
        (
            "Handling",
            format!(
                "{} minutes per stop and {} per car{moving}",
                readable(operations.minutes_per_stop),
                readable(operations.minutes_per_car)
            ),
        ),
    ];
    rows.extend(drivers(operations).map(|text| ("Drivers", text)));
    if !operations.driving_bans.is_empty() {
        rows.push((
            "Driving bans",
            listed(operations.driving_bans.iter().map(|ban| format!("{} to {}", ban.from, ban.to)), "; "),
        ));
    }
    let mut limits = trip_limits(operations.max_stops, operations.max_trip_km, operations.max_trip_hours, scenario);
    limits.extend(operations.max_moves.map(|moves| counted(moves, "move")));
    if !limits.is_empty() {
        rows.push(("Trip limits", listed(limits, ", ")));
    }
    if operations.dc_hours != [Clock(0), Clock(DAY)] || weekdays(&operations.dc_days) != weekdays(&Weekday::ALL) {
        rows.push((
            "DCs open",
            format!("{} {}", listed(operations.dc_hours.map(keyword), " to "), weekdays(&operations.dc_days)),
        ));
    }
    if disruptions.travel_time_noise + disruptions.breakdowns_per_1000_km > 0.0 {
        let breakdowns = format!(
            "{} breakdowns per 1,000 km of {} hours each",
            disruptions.breakdowns_per_1000_km, disruptions.repair_hours
        );
        rows.push((
            "Disruptions",
            format!("driving times vary by {:.0}%; {breakdowns}", 100.0 * disruptions.travel_time_noise),
        ));
    }
    rows.into_iter().map(|(topic, text)| (topic.into(), text)).collect()
}

fn drivers(operations: &Operations) -> Option<String> {
    let (rules, figures) = (operations.driver_rules, operations.drivers_figures());
    let source = match rules {
        DriverRules::Simple => return None,
        DriverRules::Eu if operations.driver_allowances => "the EU's rules, with their allowances",
        DriverRules::Eu => "the EU's rules, without their allowances",
        DriverRules::Us => "the US rules, without their allowances",
        DriverRules::China => "China's rules",
    };
    let assumed = if rules.takes_daily_hours() { " (an assumption, not the law)" } else { "" };
    let limits = [
        figures
            .break_after_hours
            .zip(figures.break_minutes)
            .map(|(hours, minutes)| format!("a break of {minutes} minutes after {hours} hours")),
        figures
            .daily_driving_hours
            .zip(figures.daily_rest_hours)
            .map(|(hours, rest)| format!("a rest of {rest} hours after {hours}{assumed}")),
        figures.shift_hours.map(|hours| format!("shifts of {hours} hours")),
        figures
            .weekly_driving_hours
            .zip(figures.fortnightly_driving_hours)
            .map(|(one, two)| format!("{one} hours a week and {two} in two")),
        figures
            .weekly_rest_hours
            .zip(figures.weekly_rest_within_hours)
            .map(|(rest, within)| format!("a weekly rest of {rest} hours within {within}")),
        figures
            .cycle_hours
            .zip(figures.cycle_days)
            .map(|(hours, days)| format!("{hours} hours on duty in {days} days")),
        figures
            .weekly_rest_hours
            .filter(|_| figures.cycle_hours.is_some())
            .map(|rest| format!("a restart of {rest} hours")),
        figures.work_break_after_hours.map(|hours| format!("a break after {hours} hours of work")),
        figures.night_work_hours.map(|hours| format!("{hours} hours of work in a day with night work")),
        figures
            .weekly_work_hours
            .zip(figures.average_weekly_work_hours)
            .map(|(most, mean)| format!("{most} hours of work in a week and {mean} on average")),
    ];
    let changed = if operations.driver_limits.is_empty() { "" } else { ", with figures of your own" };
    Some(format!("one for each carrier, under {source}{changed}: {}", listed(limits.into_iter().flatten(), "; ")))
}
