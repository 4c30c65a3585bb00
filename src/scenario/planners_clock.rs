//! What the planner is told of time. Its clock is simpler than the drivers': it knows a daily
//! limit and a rest, but no breaks, weekly limits, bans or tired drivers.

use std::sync::Arc;

use super::opening::Gate;
use super::{DAY, HOUR, Scenario, Time};
use crate::model::{HOURS_TOLERANCE, SiteId, SiteTiming, Timing, Window};

/// For a dispatch, or with sites always open for none in particular. None if no limit depends on time.
pub fn timing(scenario: &Scenario, dispatch: Option<Time>) -> Option<Arc<Timing>> {
    let most_hours = scenario.operations.max_trip_hours?;
    Some(with_windows(scenario, |site| dispatch.and_then(|now| windows(scenario, site, now, most_hours))))
}

/// For no dispatch in particular, whether or not a limit depends on time.
pub fn always_open(scenario: &Scenario) -> Arc<Timing> {
    with_windows(scenario, |_| None)
}

/// For a dispatch whose cars have promises, but whose trips have no limit on their hours.
/// Sites keep their hours for as long as a near promise could depend on them, and are open from then on.
pub fn without_limit(scenario: &Scenario, now: Time) -> Arc<Timing> {
    const KEPT_HOURS: f64 = 7.0 * 24.0;
    const TEN_YEARS: f64 = 87_600.0;
    with_windows(scenario, |site| {
        let mut windows = windows(scenario, site, now, KEPT_HOURS)?;
        windows.push(Window { opens: KEPT_HOURS, closes: TEN_YEARS });
        Some(Window::joined(windows))
    })
}

fn with_windows(scenario: &Scenario, open: impl Fn(SiteId) -> Option<Vec<Window>>) -> Arc<Timing> {
    let Scenario { operations, network, hours, .. } = scenario;
    let site = |site: SiteId| SiteTiming { minutes_per_stop: operations.minutes_per_stop, open: open(site) };
    Arc::new(Timing {
        speed_kmh: operations.speed_kmh,
        hours: hours.clone(),
        minutes_per_car: operations.minutes_per_car,
        minutes_per_move: operations.minutes_per_move,
        driving_hours_per_day: operations.drivers_figures().daily_driving_hours.unwrap_or(24.0),
        sites: network.site_ids().map(site).collect(),
    })
}

/// One for each dispatch of a week without holidays. There is none unless opening hours can bar a trip.
pub fn timings_of_a_week(scenario: &Scenario) -> Vec<Arc<Timing>> {
    let Scenario { operations, start, .. } = scenario;
    let days = (0..7).filter(|&day| operations.working_days.contains(&start.plus(day).weekday()));
    let dispatches = days.flat_map(|day| operations.dispatch_at.iter().map(move |clock| day as Time * DAY + clock.0));
    let timings: Vec<Arc<Timing>> = dispatches.filter_map(|dispatch| timing(scenario, Some(dispatch))).collect();
    if timings.iter().all(|timing| timing.has_windows()) { timings } else { Vec::new() }
}

/// None if the site is open for all those hours.
fn windows(scenario: &Scenario, site: SiteId, now: Time, most_hours: f64) -> Option<Vec<Window>> {
    let hours_until = |time: Time| (time - now) as f64 / HOUR as f64;
    let spans = Gate::of(scenario, site)?.openings(now).take_while(|span| hours_until(span.start) <= most_hours);
    let windows = spans.map(|span| Window { opens: hours_until(span.start), closes: hours_until(span.end) });
    let mut windows = Window::joined(windows.collect());
    if windows.first().is_some_and(|window| window.opens <= 0.0 && window.closes > most_hours) {
        return None;
    }
    // A day's window lets a carrier in a little after it closes, and a site here does not.
    for window in &mut windows {
        window.closes = (window.closes - 2.0 * HOURS_TOLERANCE).max(window.opens);
    }
    Some(windows)
}
