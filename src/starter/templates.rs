//! The commented TOML of a fitted scenario.

use serde::Serialize;

use super::fleet::Fleet;
use super::habits::Habits;
use crate::input::scenario::{ScenarioFile, SubcontractorKeys};
use crate::scenario::Weekday;
use crate::scenario::driver_rules::DriverRules;
use crate::scenario::settings::{Arrivals, FleetEntry, Stream};
use crate::words::three_digits;

/// The comment on a key whose value is guessed. The local page marks such a key until the comment goes.
pub const GUESS: &str = "a guess";

/// A value as TOML, with users' text escaped.
pub fn inline(value: impl Serialize) -> String {
    toml::Value::try_from(value).map(|value| value.to_string()).unwrap_or_default()
}

/// On one line whatever it holds, as a key must be.
fn key(name: &str) -> String {
    serde_json::json!(name).to_string().replace('\u{7f}', "\\u007f")
}

fn keys_of(section: impl Serialize) -> String {
    let keys = toml::Table::try_from(section).unwrap_or_default();
    keys.iter().map(|(key, value)| format!("{key} = {value}\n")).collect()
}

pub fn stream(name: &str, stream: &Stream) -> String {
    let list = |values: &[f64]| inline(values.iter().copied().map(three_digits).collect::<Vec<_>>());
    let mut lines = vec![
        format!("[demand.{name}]"),
        format!("per_day = 0   # the history has {}; any number here comes on top of it", three_digits(stream.per_day)),
        format!("arrivals = {}", inline(stream.arrivals)),
    ];
    lines.extend(
        (stream.arrivals == Arrivals::Overdispersed)
            .then(|| format!("dispersion = {}   # variance over mean", three_digits(stream.dispersion))),
    );
    lines.push(format!("weekdays = {}   # Monday to Sunday", list(&stream.weekdays)));
    lines.push(format!("ready_between = {}", inline(stream.ready_between)));
    lines.push(format!("class_mix = {}", list(&stream.class_mix)));
    lines.push(format!(
        "promise_days = {}   # also for listed orders without a promise",
        three_digits(stream.promise_days)
    ));
    if !stream.origins.is_empty() {
        lines.push(format!(
            "\n# Origins that differ from the rest, each with keys in place of those above.\n[demand.{name}.origins]"
        ));
    }
    lines.extend(stream.origins.iter().map(|(site, origin)| {
        let keys = [
            origin.class_mix.as_ref().map(|mix| format!("class_mix = {}", list(mix))),
            origin.promise_days.map(|days| format!("promise_days = {}", three_digits(days))),
            origin.dispersion.map(|dispersion| format!("dispersion = {}", three_digits(dispersion))),
            origin.weekdays.map(|weekdays| format!("weekdays = {}", list(&weekdays))),
        ];
        format!("{} = {{ {} }}", key(site), keys.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }));
    if !stream.customers.is_empty() {
        lines.push(format!("\n# Who pays for generated cars: each one's share of them, and its fitted prices.\n[demand.{name}.customers]"));
    }
    lines.extend(stream.customers.iter().map(|(name, customer)| format!("{} = {}", key(name), inline(customer))));
    if !stream.lanes.is_empty() {
        lines.push(format!(
            "\n# The history's cars by origin and destination. Generated cars take these shares.\n[demand.{name}.lanes]"
        ));
    }
    lines.extend(stream.lanes.iter().map(|(from, ends)| {
        let shares: Vec<String> = ends.iter().map(|(to, cars)| format!("{} = {cars}", key(to))).collect();
        format!("{} = {{ {} }}", key(from), shares.join(", "))
    }));
    lines.join("\n")
}

fn fleet_entry(entry: &FleetEntry) -> String {
    let FleetEntry { count, cost_per_km, cost_per_stop, cost_per_trip, cost_per_day, .. } = entry;
    let [id, home, slots] = [inline(&entry.id), inline(&entry.home), inline(&entry.slots)];
    let mut lines = vec![
        format!("[[fleet]]\nid = {id}\nhome = {home}\ncount = {count}"),
        format!("slots = {slots}   # per class; a slot also takes a smaller car"),
        format!("cost_per_km = {cost_per_km}\ncost_per_stop = {cost_per_stop}\ncost_per_trip = {cost_per_trip}"),
        format!("cost_per_move = {}   # what you pay when a car is in another's way", entry.cost_per_move),
        entry.payload_kg.map_or("# payload_kg = 14400".into(), |kg| format!("payload_kg = {kg}")),
        format!("cost_per_day = {cost_per_day}   # owning one, used or not"),
    ];
    let amount = |key: &str, amount: Option<f64>| amount.map(|amount| format!("{key} = {amount}"));
    let further = [
        amount("cost_per_hour", Some(entry.cost_per_hour).filter(|&cost| cost > 0.0)),
        amount("cost_per_night_out", Some(entry.cost_per_night_out).filter(|&cost| cost > 0.0)),
        entry.roams.then(|| "roams = true   # it goes from job to job".into()),
        entry.home_by.map(|time| format!("home_by = {}   # each week", inline(time))),
        entry.max_nights_out.map(|nights| format!("max_nights_out = {nights}   # in a row")),
        entry.max_stops.map(|stops| format!("max_stops = {stops}")),
        amount("max_trip_km", entry.max_trip_km),
        amount("max_trip_hours", entry.max_trip_hours),
        amount("co2_kg_per_km", entry.co2_kg_per_km),
        amount("co2_upstream_kg_per_km", entry.co2_upstream_kg_per_km),
    ];
    lines.extend(further.into_iter().flatten());
    lines.extend(entry.hired.then(|| "hired = true".into()));
    lines.extend((!entry.changes.is_empty()).then(|| format!("changes = {}", inline(&entry.changes))));
    lines.extend((!entry.trucks.is_empty()).then(|| format!("trucks = {}   # for a backtest", inline(&entry.trucks))));
    lines.extend((!entry.guessed.is_empty()).then(|| format!("guessed = {}", inline(&entry.guessed))));
    lines.join("\n") + "\n\n"
}

fn subcontractor(entry: &SubcontractorKeys) -> String {
    let learnt = |text: &'static str| if entry.trucks.is_empty() { GUESS } else { text };
    let comment = |key: &str| match key {
        "price_per_car" | "price_per_car_km" => "fitted to what you paid",
        "days" => learnt("from loading to delivery, where its rates do not say; check it"),
        "cars_per_load" => "a guess, for rates by the load",
        "cars_per_day" => "the most that it took in a day; raise it if it would take more",
        "trucks" => "for a backtest",
        _ => "",
    };
    let line = |(key, value): (&String, &toml::Value)| match comment(key) {
        "" => format!("{key} = {value}\n"),
        comment => format!("{key} = {value}   # {comment}\n"),
    };
    format!(
        "[[subcontractors]]\n{}\n",
        toml::Table::try_from(entry).unwrap_or_default().iter().map(line).collect::<String>()
    )
}

fn calendar(Habits { working_days, dispatch_at, dispatch_until, .. }: &Habits) -> String {
    let line = |key: &str, learnt: Option<String>, guess: String| match learnt {
        Some(value) => format!("{key} = {value}   # as in your history"),
        None => format!("{key} = {guess}   # {GUESS}"),
    };
    let again = "a carrier that comes free is sent again until then";
    let until = match dispatch_until {
        Some(until) => format!("dispatch_until = {}   # as in your history; {again}", inline(until)),
        None => format!("# dispatch_until = \"15:00\"   # {again}"),
    };
    let at = line("dispatch_at", dispatch_at.as_ref().map(inline), inline(["08:00"]));
    let days = line("working_days", working_days.as_ref().map(inline), inline(Weekday::ALL));
    [at, until, days].join("\n")
}

/// `streams` are outbound, then transfer.
pub fn replay(file: &ScenarioFile, streams: &[Stream; 2], fleet: &Fleet, habits: &Habits, draws_weeks: bool) -> String {
    let (horizon, drawing) = match draws_weeks {
        true => (
            format!(
                "# `run` covers the days of your orders. A study has 21 days of warm-up and measures 70.\n[horizon]\nstart = {}\n",
                inline(file.horizon.start)
            ),
            "draw_weeks = \"studies\"   # each replication of a study draws whole weeks of these orders\n",
        ),
        false => (
            format!(
                "# The days of your orders. Remove this section to have it follow another order file.\n[horizon]\n{}",
                keys_of(file.horizon)
            ),
            "",
        ),
    };
    format!(
        r#"# Replays your orders. generated.toml makes more of their kind.
#
# The demand below is fitted to your history. Most operations are guesses, and
# so is all that the fleet lists under `guessed`: put in your own before you trust a result.

format = 1
name = {name}
currency = {currency}   # a label only, such as "EUR"
classes = {classes}   # smallest first
{timezone}{allowing}
{horizon}
[operations]
{calendar}
speed_kmh = 65   # {GUESS}
minutes_per_stop = 30   # {GUESS}
minutes_per_car = 5   # {GUESS}
driver_rules = {driver_rules}   # {rules_are_a_guess}"eu", "us" or "china" for that law's breaks and rests
driving_hours_per_day = 10   # under "simple" and "china"
driving_bans = []   # such as [{{ from = "sun 00:00", to = "sun 22:00" }}]
minutes_per_move = 0   # to take a car off and put it on again, to reach one behind it
max_stops = 6   # {GUESS}
# max_moves = 0   # no car may stand in another's way
# max_trip_hours = 120

# `carhaul size-fleet` finds how many you need. Each headline names what is still as `guessed`:
# change the figure, or remove it there to vouch for it.
{fleet}{subcontractors}[demand]
orders = {orders}
{drawing}
{outbound}

{transfer}

[policy]
dispatch = "promises"   # keeps them at the least cost; or "urgency"
# late_cost = 500             # what a late car costs you; without it, a promise is worth a trip of its own
# holding_cost_per_day = 10   # what a day of a car costs you, which buys speed with km

# Only for dispatch = "urgency": what it is worth, in money, to send a car today and not later.
[urgency]
scale = {money_scale}   # a factor on the figures below, to suit your currency
outbound = {{ base = 60, per_day = 60 }}
transfer = {{ base = 150, per_day = 150 }}

# Upper limits of the classes in mm, for orders that give measures in place of a class.
# With payloads, add each class's weight unless it is here: kg = [1400, 1750, 2300].
[sizes]
{sizes}
[network]
{network}"#,
        name = inline(&file.name),
        calendar = calendar(habits),
        driver_rules = inline(file.operations.driver_rules),
        rules_are_a_guess =
            if file.operations.driver_rules == DriverRules::Simple { format!("{GUESS}; ") } else { String::new() },
        currency = inline(&file.currency),
        timezone = file.timezone.map(|zone| format!("timezone = {}\n", inline(zone))).unwrap_or_default(),
        classes = inline(&file.classes),
        allowing = if file.allow_implausible { "allow_implausible = true\n" } else { "" },
        money_scale = fleet.money_scale,
        fleet = fleet.entries.iter().map(fleet_entry).collect::<String>(),
        subcontractors = file.subcontractors.iter().map(subcontractor).collect::<String>(),
        orders = inline(&file.demand.orders),
        outbound = stream("outbound", &streams[0]),
        transfer = stream("transfer", &streams[1]),
        sizes = keys_of(&file.sizes),
        network = keys_of(&file.network),
    )
}

pub fn generated(file: &ScenarioFile, streams: &[Stream; 2]) -> String {
    let [outbound, transfer] = [0, 1].map(|demand| three_digits(streams[demand].per_day));
    format!(
        r#"# Generates cars like those of your history, for as long as you like. Use this for studies if
# the history is short, or to change the lanes, the mix of classes or the seasons.

extends = "scenario.toml"
name = {name}

[horizon]
warmup_days = 21
days = 90

[demand]
orders = "none"
outbound.per_day = {outbound}
transfer.per_day = {transfer}
"#,
        name = inline(format!("{}, generated", file.name)),
    )
}
