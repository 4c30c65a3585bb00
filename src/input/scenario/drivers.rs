//! What the drivers' rules and the driving bans must satisfy.

use std::ops::RangeInclusive;

use crate::input::Problems;
use crate::input::rules::Faults;
use crate::scenario::HOUR;
use crate::scenario::bans::free_time_per_week;
use crate::scenario::driver_rules::DriverRules;
use crate::scenario::settings::Operations;

pub fn check(operations: &Operations, faults: &mut Faults, problems: &mut Problems) {
    check_limits(operations, faults);
    for (index, ban) in operations.driving_bans.iter().enumerate() {
        ban.fault().into_iter().for_each(|why| faults.add(format!("operations.driving_bans[{index}]"), why));
    }
    let leave_time = free_time_per_week(&operations.driving_bans) >= HOUR;
    faults.unless(leave_time, "operations.driving_bans", "leave less than an hour a week for driving; shorten one");

    let (rules, hours) = (operations.driver_rules, operations.driving_hours_per_day);
    let in_force = operations.drivers_figures().daily_driving_hours.unwrap_or(hours);
    if hours != in_force && hours != Operations::default().driving_hours_per_day {
        problems.notice(format!(
            "operations.driving_hours_per_day = {hours} has no effect: under driver_rules = {:?} a driver does {in_force} \
             hours a day. That figure is set by operations.driver_limits.daily_driving_hours.",
            rules.name()
        ));
    }
}

fn check_limits(operations: &Operations, faults: &mut Faults) {
    let rules = operations.driver_rules;
    let table = rules.table(operations.driving_hours_per_day);
    for ((name, own), (_, usual)) in operations.driver_limits.entries().into_iter().zip(table.entries()) {
        let (key, Some(own)) = (format!("operations.driver_limits.{name}"), own) else { continue };
        if rules == DriverRules::Simple {
            faults.add(key, "is for the rules \"eu\", \"us\" and \"china\"; set operations.driver_rules, or remove it");
        } else if usual.is_none() {
            faults
                .add(key, format!("the rules {:?} have no such limit; remove it, or choose other rules", rules.name()));
        } else {
            faults.range(key, own, range_of(name));
        }
    }
    let mend = "are those of the rules \"eu\"; set operations.driver_rules to that, or remove this key";
    faults.unless(!operations.driver_allowances || rules == DriverRules::Eu, "operations.driver_allowances", mend);
    let figures = operations.drivers_figures();
    let night = figures.night_from_hour.zip(figures.night_until_hour);
    let mend = "leaves no night; to lift the limit on night work, set night_work_hours = 24";
    let has_a_night = night.is_none_or(|(from, until)| from % 24.0 != until % 24.0);
    faults.unless(has_a_night, "operations.driver_limits.night_until_hour", mend);
    let is_in_order = figures.weekly_rest_hours.is_none_or(|weekly| Some(weekly) >= figures.daily_rest_hours);
    faults.unless(
        is_in_order,
        "operations.driver_limits.weekly_rest_hours",
        "is shorter than the daily rest; lengthen it",
    );
}

fn range_of(limit: &str) -> RangeInclusive<f64> {
    match limit {
        "break_minutes" | "work_break_minutes" | "long_day_break_minutes" => 1.0..=240.0,
        "work_break_after_hours" | "long_day_hours" | "night_work_hours" => 0.5..=24.0,
        "night_from_hour" | "night_until_hour" => 0.0..=24.0,
        "reference_weeks" => 1.0..=53.0,
        "break_after_hours" | "daily_driving_hours" | "daily_rest_hours" | "shift_hours" => 0.5..=24.0,
        "cycle_days" => 1.0..=28.0,
        // A pause that takes in a whole calendar week must be long enough to count as two weekly rests.
        "weekly_rest_hours" => 1.0..=72.0,
        _ => 1.0..=672.0,
    }
}
