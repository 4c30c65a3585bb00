//! Judges and prices a trip's times.

use super::row::Shuffle;
use super::timetable::timetable;
use crate::model::{Day, Errand, HOURS_TOLERANCE, Spent, Trip};

#[derive(Default)]
pub struct Times {
    /// What each late car loses.
    pub late_costs: Vec<f64>,
    pub away_cost: f64,
    pub paid_hours: f64,
    pub nights: u32,
}

/// The calls from the second on are so many `stops`.
pub fn check_times(day: &Day, trip: &Trip, shuffles: &[Shuffle], stops: usize) -> Result<Times, String> {
    let Some((unloaded, spent)) = timed(day, trip, shuffles, stops)? else { return Ok(Times::default()) };
    let (carrier, Spent { ends, paid_hours, nights, home_at, nights_until_home }) = (day.carrier(trip.carrier), spent);
    let most_hours = carrier.limits.max_trip_hours.or(day.rules.max_trip_hours);
    if let Some(limit) = most_hours.filter(|limit| ends > limit + HOURS_TOLERANCE) {
        return Err(format!("takes {ends:.2} hours, but max_trip_hours is {limit}"));
    } else if let Some(limit) = carrier.availability.home_by.filter(|limit| home_at > limit + HOURS_TOLERANCE) {
        return Err(format!("cannot have its carrier home before {home_at:.2} hours, but home_by is {limit}"));
    } else if let Some(limit) = carrier.limits.max_nights_out.filter(|&limit| nights_until_home > limit) {
        return Err(format!("keeps its carrier out for {nights_until_home} night(s), but max_nights_out is {limit}"));
    }
    let mut late_costs = Vec::new();
    for (stop, unloaded) in trip.stops.iter().zip(unloaded) {
        let promises = stop.unload.iter().filter_map(|&car| day.car(car).promise);
        for promise in promises.filter(|promise| unloaded > promise.due) {
            late_costs.push(promise.late_cost + promise.late_cost_per_day * (unloaded - promise.due) / 24.0);
        }
    }
    let outlasted = carrier.away_costs.iter().filter(|away| ends > away.after);
    Ok(Times { late_costs, away_cost: outlasted.fold(0.0, |sum, away| sum + away.cost), paid_hours, nights })
}

/// When each call's unloading ends, by the trip's driver or else by the day's timing. None if there is neither.
fn timed(day: &Day, trip: &Trip, shuffles: &[Shuffle], stops: usize) -> Result<Option<(Vec<f64>, Spent)>, String> {
    let Some(crew) = trip.crew.as_ref().or(day.carrier(trip.carrier).crew.as_ref()) else {
        let Some(timing) = &day.timing else { return Ok(None) };
        let (times, spent) = timetable(day, timing, trip, shuffles)?;
        return Ok(Some((times.iter().map(|times| times.unloaded).collect(), spent)));
    };
    let errands = trip.stops.iter().zip(shuffles).enumerate().map(|(at, (stop, shuffle))| Errand {
        site: stop.site,
        is_stop: (1..=stops).contains(&at),
        unload: stop.unload.len(),
        moves: shuffle.moved.len(),
        load: stop.load.len(),
    });
    let mut unloaded = vec![0.0; trip.stops.len()];
    let spent = crew.clock.time(&errands.collect::<Vec<_>>(), &mut unloaded, day.carrier(trip.carrier).must_get_home());
    Ok(Some((unloaded, spent)))
}
