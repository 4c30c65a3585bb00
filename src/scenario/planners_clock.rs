//! What the planner is told of time.
//!
//! A day's timing is quick, and knows a daily limit and a rest but no breaks, weekly limits, bans or tired drivers. Where
//! a limit or a price depends on those, each carrier gets a driver's own clock.

use std::sync::Arc;

use super::driver_rules::DriverRules;
use super::driving::crew::Waiting;
use super::driving::driver::Driver;
use super::opening::Gate;
use super::{DAY, HOUR, Roads, Scenario, Time, hours};
use crate::model::{Carrier, Day, HOURS_TOLERANCE, SiteId, SiteTiming, Timing, Window};

/// Whether the timing would be too rough to plan by.
pub fn needs_drivers(Scenario { operations, fleet, .. }: &Scenario) -> bool {
    let timing_is_true = operations.driver_rules == DriverRules::Simple
        && operations.driving_bans.is_empty()
        && operations.dispatch_until.is_none();
    fleet.iter().any(|(entry, _)| entry.depends_on_time()) || (operations.max_trip_hours.is_some() && !timing_is_true)
}

/// For a dispatch, or with sites always open for none in particular. None if no limit or price depends on time.
pub fn timing(scenario: &Scenario, dispatch: Option<Time>) -> Option<Arc<Timing>> {
    let most_hours = scenario.operations.max_trip_hours;
    match dispatch {
        _ if most_hours.is_none() && !needs_drivers(scenario) => None,
        None => Some(always_open(scenario)),
        Some(now) => {
            let limits = scenario.fleet.iter().map(|(entry, _)| entry.max_trip_hours.or(most_hours));
            Some(match limits.collect::<Option<Vec<f64>>>() {
                Some(limits) => with_windows(scenario, |site| {
                    windows(scenario, site, now, limits.iter().copied().fold(0.0, f64::max))
                }),
                None => without_limit(scenario, now),
            })
        }
    }
}

/// A day without cars, whose carriers stand at home at a dispatch. If it needs drivers, they are rested.
pub fn rules_at(scenario: &Scenario, roads: &Arc<Roads>, mut carriers: Vec<Carrier>, dispatch: Time) -> Day {
    for carrier in &mut carriers {
        let due = if scenario.stays_at_home(carrier, dispatch) {
            Some(dispatch)
        } else {
            scenario.due_home(carrier, dispatch)
        };
        carrier.availability.home_by = due.map(|due| hours(due - dispatch));
    }
    give_rested_drivers(scenario, roads, &mut carriers, dispatch);
    Day { timing: timing(scenario, Some(dispatch)), ..scenario.day_with(carriers) }
}

/// For the best of days, on which no site is closed and no week ends. It does nothing unless drivers are needed.
pub fn give_drivers_for_any_day(scenario: &Scenario, carriers: &mut [Carrier]) {
    let roads = Arc::new(Roads::new(scenario).always_open());
    // The night's limits bind least on a trip that leaves in the morning.
    give_rested_drivers(scenario, &roads, carriers, roads.law.monday + 7 * DAY + 6 * HOUR);
}

fn give_rested_drivers(scenario: &Scenario, roads: &Arc<Roads>, carriers: &mut [Carrier], dispatch: Time) {
    for carrier in carriers.iter_mut().filter(|_| needs_drivers(scenario)) {
        let driver = Driver::rested(&roads.law, carrier.home);
        carrier.crew = Some(Waiting { roads: roads.clone(), driver, dispatch }.into_crew(0, None));
    }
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

/// One for each dispatch of a week without holidays. There is none unless the calendar can bar a trip.
pub fn rules_of_a_week(scenario: &Scenario, carriers: &[Carrier]) -> Vec<Day> {
    let (Scenario { operations, start, .. }, roads) = (scenario, Arc::new(Roads::new(scenario)));
    let days = (0..7).filter(|&day| operations.working_days.contains(&start.plus(day).weekday()));
    let dispatches = days.flat_map(|day| operations.dispatch_at.iter().map(move |clock| day as Time * DAY + clock.0));
    let week: Vec<Day> = dispatches.map(|dispatch| rules_at(scenario, &roads, carriers.to_vec(), dispatch)).collect();
    let has_windows = |day: &Day| day.timing.as_ref().is_some_and(|timing| timing.has_windows());
    if needs_drivers(scenario) || week.iter().all(has_windows) { week } else { Vec::new() }
}

/// None if the site is open for all those hours.
fn windows(scenario: &Scenario, site: SiteId, now: Time, most_hours: f64) -> Option<Vec<Window>> {
    let hours_until = |time: Time| hours(time - now);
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
