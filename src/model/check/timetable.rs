//! When a trip reaches each of its stops.

use super::row::Shuffle;
use crate::model::{Day, HOURS_TOLERANCE, SiteTiming, Timing, Trip};

/// In hours after the dispatch.
#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct StopTimes {
    pub arrives: f64,
    /// After any wait for the site to open.
    pub begins: f64,
    /// The end of unloading, moves included.
    pub unloaded: f64,
    pub leaves: f64,
}

/// One entry for each call. The error names a site that the trip reaches too late.
pub fn timetable(day: &Day, timing: &Timing, trip: &Trip, shuffles: &[Shuffle]) -> Result<Vec<StopTimes>, String> {
    let (per_car, per_move) = (timing.minutes_per_car / 60.0, timing.minutes_per_move / 60.0);
    let (shift, rest) = (timing.driving_hours_per_day, 24.0 - timing.driving_hours_per_day);
    let free = day.carrier(trip.carrier).availability.free_from;
    let leaves = free + per_car * trip.stops[0].load.len() as f64;
    let mut times = vec![StopTimes { arrives: free, begins: free, unloaded: free, leaves }];
    let mut at_wheel = 0.0;
    for (at, stop) in trip.stops.iter().enumerate().skip(1) {
        let driving = timing.driving_hours(&day.network, trip.stops[at - 1].site, stop.site);
        // A driver rests only if more driving follows.
        let rests = (((at_wheel + driving) / shift - 1e-9).ceil() - 1.0).max(0.0);
        at_wheel += driving - rests * shift;
        let arrives = times[at - 1].leaves + (driving + rests * rest);
        let (mut begins, mut stay) = (arrives, 0.0);
        if at + 1 < trip.stops.len() {
            let site = &timing.sites[stop.site.index()];
            begins = admission(site, arrives).ok_or_else(|| {
                format!("reaches {:?} after {arrives:.2} hours, when it opens no more", day.network.name(stop.site))
            })?;
            if begins - arrives >= rest {
                at_wheel = 0.0;
            }
            stay = site.minutes_per_stop / 60.0;
        }
        let unloading = per_car * stop.unload.len() as f64 + per_move * shuffles[at].moved.len() as f64;
        let unloaded = begins + stay + unloading;
        times.push(StopTimes { arrives, begins, unloaded, leaves: unloaded + per_car * stop.load.len() as f64 });
    }
    Ok(times)
}

fn admission(site: &SiteTiming, arrival: f64) -> Option<f64> {
    let Some(windows) = &site.open else { return Some(arrival) };
    let next = windows.iter().find(|window| arrival <= window.closes + HOURS_TOLERANCE)?;
    Some(arrival.max(next.opens))
}

/// The times of a trip that keeps the rules. None on a day without timing.
pub fn times_of(day: &Day, trip: &Trip, shuffles: &[Shuffle]) -> Option<Vec<StopTimes>> {
    timetable(day, day.timing.as_deref()?, trip, shuffles).ok()
}
