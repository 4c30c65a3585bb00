//! When a trip reaches each of its stops.

use super::row::Shuffle;
use crate::model::{Day, HOURS_TOLERANCE, SiteId, SiteTiming, Spent, Timing, Trip};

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

/// A driver under the day's timing.
#[derive(Clone, Copy, Default)]
struct Wheel {
    driven: f64,
    rested: f64,
    nights: u32,
}

impl Wheel {
    /// Returns how long the drive takes. A driver rests only if more driving follows.
    fn drive(&mut self, day: &Day, timing: &Timing, [from, to]: [SiteId; 2]) -> f64 {
        let (shift, rest) = (timing.driving_hours_per_day, 24.0 - timing.driving_hours_per_day);
        let driving = if from == to { 0.0 } else { timing.driving_hours(&day.network, from, to) };
        let rests = (((self.driven + driving) / shift - 1e-9).ceil() - 1.0).max(0.0);
        self.driven += driving - rests * shift;
        self.rested += rests * rest;
        self.nights = self.nights.saturating_add(if rest > 0.0 { rests as u32 } else { 0 });
        driving + rests * rest
    }

    /// A wait as long as a rest is one, and each further day of it is another night.
    fn wait(&mut self, timing: &Timing, hours: f64, is_at_home: bool) {
        let rest = 24.0 - timing.driving_hours_per_day;
        if hours >= rest {
            self.driven = 0.0;
        }
        if hours >= rest && rest > 0.0 {
            self.rested += hours;
            self.nights = self.nights.saturating_add(if is_at_home { 0 } else { (1.0 + (hours - rest) / 24.0) as u32 });
        }
    }
}

/// One entry for each call. The error names a site that the trip reaches too late.
pub fn timetable(
    day: &Day,
    timing: &Timing,
    trip: &Trip,
    shuffles: &[Shuffle],
) -> Result<(Vec<StopTimes>, Spent), String> {
    let (per_car, per_move) = (timing.minutes_per_car / 60.0, timing.minutes_per_move / 60.0);
    let (carrier, last) = (day.carrier(trip.carrier), trip.stops.len() - 1);
    let (mut wheel, mut times) = (Wheel::default(), Vec::new());
    let (mut here, mut now) = (trip.stops[0].site, carrier.availability.free_from);
    for (at, stop) in trip.stops.iter().enumerate() {
        let arrives = now + wheel.drive(day, timing, [here, stop.site]);
        let is_stop = at > 0 && (at < last || trip.ends_with_a_stop(day));
        let loads_at_a_start_away = at == 0 && stop.site != carrier.home && !stop.load.is_empty();
        let (site, mut begins) = (&timing.sites[stop.site.index()], arrives);
        if is_stop || loads_at_a_start_away {
            begins = admission(site, arrives).ok_or_else(|| {
                format!("reaches {:?} after {arrives:.2} hours, when it opens no more", day.network.name(stop.site))
            })?;
            wheel.wait(timing, begins - arrives, stop.site == carrier.home);
        }
        let stay = if is_stop { site.minutes_per_stop / 60.0 } else { 0.0 };
        let unloading = per_car * stop.unload.len() as f64 + per_move * shuffles[at].moved.len() as f64;
        let unloaded = begins + stay + unloading;
        (here, now) = (stop.site, unloaded + per_car * stop.load.len() as f64);
        times.push(StopTimes { arrives, begins, unloaded, leaves: now });
    }
    let (paid_hours, nights) = (now - carrier.availability.free_from - wheel.rested, wheel.nights);
    let home_at = now + wheel.drive(day, timing, [here, carrier.home]);
    Ok((times, Spent { ends: now, paid_hours, nights, home_at, nights_until_home: wheel.nights }))
}

fn admission(site: &SiteTiming, arrival: f64) -> Option<f64> {
    let Some(windows) = &site.open else { return Some(arrival) };
    let next = windows.iter().find(|window| arrival <= window.closes + HOURS_TOLERANCE)?;
    Some(arrival.max(next.opens))
}

/// The times of a trip that keeps the rules. None on a day without timing.
pub fn times_of(day: &Day, trip: &Trip, shuffles: &[Shuffle]) -> Option<Vec<StopTimes>> {
    timetable(day, day.timing.as_deref()?, trip, shuffles).ok().map(|(times, _)| times)
}
