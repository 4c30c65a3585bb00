//! A scenario's keys and their values in words.

use serde_json::Value;

use super::phrases::and_list;
use crate::scenario::Weekday;
use crate::study::finding::compare::Change;
use crate::words::readable;

/// A key, its noun, and the phrase for one value of it, which goes in place of `{}`.
/// A `*` in the key is a kind of demand or a fleet's id, and goes in place of `$`.
const WORDS: &[(&str, &str, &str)] = &[
    ("fleet.*.count", "the number of $", "{} $"),
    ("fleet.*.slots", "the slots of $", "slots of {} on $"),
    ("fleet.*.home", "the home of $", "$ based at {}"),
    ("fleet.*.payload_kg", "the payload of $", "a payload of {} kg for $"),
    ("fleet.*.cost_per_km", "the cost per km of $", "a cost of {} per km for $"),
    ("fleet.*.cost_per_stop", "the cost per stop of $", "a cost of {} per stop for $"),
    ("fleet.*.cost_per_night_out", "the cost per night out of $", "a cost of {} per night out for $"),
    ("subcontractors.*.price_factor", "the factor on the subcontractor's prices", "a factor of {} on the prices of $"),
    ("fleet.*.cost_per_trip", "the cost per trip of $", "a cost of {} per trip for $"),
    ("fleet.*.cost_per_move", "the price of a move on $", "a price of {} per move for $"),
    ("fleet.*.cost_per_day", "the daily cost of $", "a cost of {} per day for $"),
    ("fleet.*.cost_per_hour", "the cost per hour of $", "a cost of {} per hour for $"),
    ("fleet.*.cost_per_night_out", "the cost of a night out for $", "a cost of {} per night out for $"),
    ("fleet.*.roams", "the roaming of $", ""),
    ("fleet.*.home_by", "the weekly return of $", "$ home by {}"),
    ("fleet.*.max_nights_out", "the limit on nights out for $", "at most {} nights out for $"),
    ("fleet.*.max_stops", "the limit on stops for $", "at most {} stops for $"),
    ("fleet.*.max_trip_km", "the limit on km for $", "trips of at most {} km for $"),
    ("fleet.*.max_trip_hours", "the limit on hours for $", "trips of at most {} hours for $"),
    ("fleet.*.hired", "the hiring of $", ""),
    ("fleet.*.changes", "the dated changes to $", ""),
    ("demand.*.per_day", "the number of $ cars a day", "{} generated $ cars a day"),
    ("demand.*.promise_days", "the promise to $ cars", "a promise of {} days for $ cars"),
    ("demand.*.class_mix", "the mix of classes among $ cars", ""),
    ("demand.*.lanes", "the lanes of $ cars", ""),
    ("demand.*.origins", "the origins of $ cars", ""),
    ("demand.orders_scale", "the number of listed cars", "{} times the listed cars"),
    ("demand.orders.file", "the table of orders", ""),
    ("demand.surges.*.factor", "the size of the surge", "a surge to {} times the cars"),
    ("demand.surges", "the surges", ""),
    ("demand.shutdowns", "the shutdowns", ""),
    ("network.sites.file", "the table of sites", ""),
    ("network.places.file", "the table of places", ""),
    ("network.distances.file", "the table of distances", ""),
    ("network.hours.file", "the table of driving hours", ""),
    ("sizes.models.file", "the table of models", ""),
    ("scale.volume", "the volume", "{} times the volume"),
    ("scale.volume.*", "the $ volume", "{} times the $ volume"),
    ("scale.promises", "the length of the promises", "promises {} times as long"),
    ("scale.promises.*", "the length of the $ promises", "$ promises {} times as long"),
    ("scale.cost_per_km", "the cost per km", "{} times the cost per km"),
    ("scale.speed", "the speed", "{} times the speed"),
    ("scale.handling", "the handling times", "{} times the handling times"),
    ("policy.mix", "the way of handling", "{} handling"),
    ("policy.dispatch", "the way of dispatching", "dispatch by {}"),
    ("policy.late_cost", "the cost of a late car", "a cost of {} for a late car"),
    ("policy.late_cost.*", "the cost of a late $ car", "a cost of {} for a late $ car"),
    ("operations.speed_kmh", "the speed", "a speed of {} km/h"),
    ("operations.minutes_per_stop", "the time per stop", "{} minutes per stop"),
    ("operations.minutes_per_car", "the time per car", "{} minutes per car"),
    ("operations.max_stops", "the limit on stops", ""),
    ("operations.dispatch_at", "the times of dispatch", "dispatch at {}"),
    ("operations.dispatch_until", "the end of the day's dispatches", "dispatch until {}"),
    ("operations.driver_allowances", "the use of the EU's allowances", ""),
    ("operations.driver_rules", "the drivers' rules", "the drivers' rules “{}”"),
    ("operations.dc_days", "the days on which DCs open", "DCs open {}"),
    ("operations.working_days", "the days with a dispatch", "dispatch on {}"),
    ("horizon.days", "the number of measured days", "{} measured days"),
    ("horizon.warmup_days", "the warm-up", "a warm-up of {} days"),
];

/// The key's noun and its phrase, which is empty if it has none of its own.
fn look_up(key: &str) -> [String; 2] {
    let found = WORDS.iter().find_map(|&(pattern, noun, phrase)| {
        let filler = match pattern.split_once('*') {
            Some((start, end)) => key.strip_prefix(start)?.strip_suffix(end)?,
            None => (pattern == key).then_some("")?,
        };
        let filler = match filler {
            "*" => "all carriers".into(),
            id if key.starts_with("fleet.") => format!("carriers “{id}”"),
            kind => kind.into(),
        };
        Some([noun, phrase].map(|text| text.replace('$', &filler)))
    });
    let spelt_out = || format!("the {}", key.trim_start_matches("operations.").replace(['.', '_'], " "));
    found.unwrap_or_else(|| [spelt_out(), String::new()])
}

/// Such as "the speed".
pub fn noun(key: &str) -> String {
    let [noun, _] = look_up(key);
    noun
}

/// Such as "a speed of 60 km/h".
pub fn setting(key: &str, value: &Value) -> String {
    match look_up(key) {
        [noun, phrase] if phrase.is_empty() || value.is_null() => format!("{noun} at {}", shown(value)),
        [_, phrase] => phrase.replacen("{}", &shown(value), 1),
    }
}

pub fn shown(value: &Value) -> String {
    match value {
        Value::Null => "none".into(),
        Value::Bool(flag) => if *flag { "yes" } else { "no" }.into(),
        Value::Number(number) => readable(number.as_f64().unwrap_or_default()).to_string(),
        Value::String(text) => text.clone(),
        Value::Array(_) if let Some(days) = run_of_weekdays(value) => days,
        Value::Array(items) => and_list(&items.iter().map(shown).collect::<Vec<_>>()),
        Value::Object(_) => value.to_string(),
    }
}

/// Such as "Monday to Friday", if the list is three or more weekdays in a row.
fn run_of_weekdays(list: &Value) -> Option<String> {
    const NAMES: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
    let days: Vec<Weekday> = serde_json::from_value(list.clone()).ok()?;
    let is_a_run = days.len() > 2 && days.windows(2).all(|pair| pair[0] as usize + 1 == pair[1] as usize);
    is_a_run.then(|| format!("{} to {}", NAMES[days[0] as usize], NAMES[days[days.len() - 1] as usize]))
}

/// Such as "a speed of 60 km/h in place of 65".
fn change(Change { key, value, baseline }: &Change) -> String {
    let is_long = |value: &Value| value.is_object() || value.get(0).is_some_and(Value::is_object);
    // A factor that is left out is 1.
    let is_factor = key.starts_with("scale.") || key.ends_with("orders_scale");
    let is_flag = value.is_boolean() || baseline.is_boolean();
    let [value, baseline] = [value, baseline].map(|one| match one {
        Value::Null if is_factor => 1.into(),
        Value::Null if is_flag => false.into(),
        Value::Null if key.contains(".cost_per_") => 0.into(),
        given => given.clone(),
    });
    if is_long(&value) || is_long(&baseline) || key.ends_with(".file") {
        format!("a change to {}", noun(key))
    } else if is_factor && baseline == 1 {
        setting(key, &value)
    } else {
        format!("{} in place of {}", setting(key, &value), shown(&baseline))
    }
}

/// The changes in words. One that both kinds of demand share is given once.
pub fn changes(changes: &[Change]) -> Vec<String> {
    let for_both = |one: &Change| {
        let (stem, kind) = one.key.rsplit_once('.')?;
        let other_kind = [("outbound", "transfer"), ("transfer", "outbound")].iter().find(|pair| pair.0 == kind)?.1;
        let twin = Change { key: format!("{stem}.{other_kind}"), ..one.clone() };
        changes.contains(&twin).then(|| Change { key: stem.into(), ..twin })
    };
    let mut phrases: Vec<String> = changes.iter().map(|one| change(for_both(one).as_ref().unwrap_or(one))).collect();
    phrases.dedup();
    phrases
}
