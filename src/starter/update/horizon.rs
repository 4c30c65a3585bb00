//! Moves the days that a scenario names to its new orders. A key that it leaves out follows them by itself.

use toml_edit::Value;

use super::history::PlainHistory;
use crate::input::scenario::ScenarioFile;
use crate::scenario::Date;
use crate::starter::document::Document;
use crate::starter::{DAYS_TO_DRAW_FROM, TOO_SHORT};

/// A horizon that ends later than this after the orders was chosen for its length, and keeps it.
const DAYS_PAST_THE_ORDERS: i64 = 7;

/// `written` is the scenario before the update, with its defaults filled in.
pub fn follow(
    written: &ScenarioFile,
    before: &PlainHistory,
    after: &PlainHistory,
    appends: bool,
    document: &mut Document,
) -> Result<Vec<String>, String> {
    let mut news = Vec::new();
    let is_short = |history: &PlainHistory| history.loaded.scenario.days < DAYS_TO_DRAW_FROM;
    let old_start = written.horizon.start.unwrap_or(before.first_day());
    let (warmup_days, old_days) = (written.horizon.warmup_days.unwrap_or(0), written.horizon.days.unwrap_or(0));
    let keeps_start = appends && after.first_day() >= before.first_day() && document.item("horizon.start").is_some();
    let start = if keeps_start { old_start } else { after.first_day() };
    let is_replay = !written.draws_weeks() && written.demand.outbound.per_day + written.demand.transfer.per_day == 0.0;
    let ended_with_the_orders =
        is_replay && days_between(before.last_day(), old_start.plus(warmup_days + old_days)) <= DAYS_PAST_THE_ORDERS;

    if is_short(before) && !is_short(after) && ended_with_the_orders && document.item("demand.draw_weeks").is_none() {
        document.write("demand.draw_weeks", Some("studies".into()))?;
        // Without them a run covers the orders, and a study takes its usual warm-up and length.
        document.write("horizon.days", None)?;
        if warmup_days == 0 {
            document.write("horizon.warmup_days", None)?;
        }
        news.push("The orders now cover four weeks or more, so studies draw their weeks from them.".into());
    }
    news.extend(is_short(after).then(|| TOO_SHORT.into()));

    let first_measured = start.plus(warmup_days);
    let mut moves: Vec<(&str, Value)> = Vec::new();
    if start != old_start {
        moves.push(("horizon.start", start.to_string().into()));
        moves.push(("horizon.measure_from", first_measured.to_string().into()));
    }
    let days = (days_between(first_measured, after.last_day()) + 1).max(1);
    if ended_with_the_orders && days != old_days as i64 {
        moves.push(("horizon.days", days.into()));
    }
    moves.retain(|(key, _)| document.item(key).is_some());
    for (key, value) in moves {
        news.push(format!("{key} is now {value}."));
        document.write(key, Some(value))?;
    }
    Ok(news)
}

fn days_between(earlier: Date, later: Date) -> i64 {
    (later.0 - earlier.0).num_days()
}
