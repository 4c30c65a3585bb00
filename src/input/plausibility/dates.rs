//! One date against the rest.

use chrono::NaiveDateTime;

use super::{Doubt, median};

/// Longer than any works holiday.
const GAP_DAYS: i64 = 90;
/// No car waits so long, and nobody orders so far ahead.
const IMPOSSIBLE_DAYS: i64 = 5 * 365;

/// The dates, by their index, that a long gap parts from most of the others.
pub fn strays(dates: &[NaiveDateTime]) -> Vec<Doubt<usize>> {
    let mut sorted = dates.to_vec();
    sorted.sort_unstable();
    let spells = sorted.chunk_by(|earlier, later| (*later - *earlier).num_days() <= GAP_DAYS);
    let Some(bulk) = spells.max_by_key(|spell| spell.len()) else { return Vec::new() };
    let outside = dates.len() - bulk.len();
    // More of them are a season of their own.
    if bulk.len() < 2 * outside.max(1) || outside > (dates.len() / 20).max(2) {
        return Vec::new();
    }
    let (first, last) = (bulk[0], bulk[bulk.len() - 1]);
    // The horizon leaves out up to a twentieth at its end, so those do no harm.
    let stretches_the_horizon = outside > dates.len() / 20;
    let doubt = |(index, &date): (usize, &NaiveDateTime)| {
        let (days, side) = match date {
            _ if date < first => ((first - date).num_days(), "before"),
            _ if date > last => ((date - last).num_days(), "after"),
            _ => return None,
        };
        let is_error = days > IMPOSSIBLE_DAYS && (date < first || stretches_the_horizon);
        let message = format!(
            "{} is {} days {side} the other orders, which run from {} to {}; if its year or month is a slip, mend it",
            date.date(),
            super::shown(days as f64),
            first.date(),
            last.date()
        );
        Some(Doubt {
            about: index,
            kind: if is_error { "impossible date" } else { "stray date" },
            is_error,
            message: message.into(),
        })
    };
    dates.iter().enumerate().filter_map(doubt).collect()
}

/// The promises, by their index, that allow far more days than the others.
pub fn lax_promises(days_allowed: &[Option<f64>]) -> Vec<Doubt<usize>> {
    const LAX_DAYS: f64 = 180.0;
    let Some(usual) = median(days_allowed.iter().flatten().map(|days| -days)).map(|days| -days) else {
        return Vec::new();
    };
    let doubt = |(index, days): (usize, &Option<f64>)| {
        let days = days.filter(|&days| days > LAX_DAYS.max(10.0 * usual))?;
        let message = format!(
            "the promise is {days:.0} days after the car is ready, where {usual:.0} is usual, so it counts as on time; \
             if its year is a slip, mend it"
        );
        Some(Doubt { about: index, kind: "lax promise", is_error: false, message: message.into() })
    };
    days_allowed.iter().enumerate().filter_map(doubt).collect()
}
