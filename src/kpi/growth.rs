//! Whether a run's backlog is growing, apart from what the demand's own rhythm explains.
//!
//! Cars may wait for company until their promise presses. So a backlog rises with a season or a peak and falls in a
//! shutdown, however ample the fleet is. Only a rise beyond that, which lasts to the end, shows a fleet falling behind.

use super::trend::{Trend, late_rise};
use crate::model::Demand;
use crate::scenario::{DAY, Scenario, expected_of};

/// Both series have a figure for the end of each measured day.
pub struct Backlog {
    waiting: Vec<f64>,
    /// The cars that have come within their promise's days, which is the most that can wait by choice.
    recent: Vec<f64>,
}

impl Backlog {
    pub fn new(waiting: Vec<f64>, scenario: &Scenario, demand: Option<Demand>) -> Self {
        let mut recent = vec![0.0; scenario.days];
        for kind in Demand::BOTH.into_iter().filter(|&kind| demand.is_none_or(|only| only == kind)) {
            recent.iter_mut().zip(recent_cars(scenario, kind)).for_each(|(sum, cars)| *sum += cars);
        }
        Self { waiting, recent }
    }

    /// The line through the backlog, less the rise of the demand. It does not rise if the backlog has come down again.
    pub fn lasting_trend(&self) -> Option<Trend> {
        let mean = |days: &[f64]| days.iter().sum::<f64>() / days.len() as f64;
        let (mut trend, demand) = (Trend::fit(&self.waiting)?, Trend::fit(&self.recent)?);
        trend.per_day -= demand.per_day.max(0.0);
        let last_days = &self.waiting[self.waiting.len() - (self.waiting.len() / 3).min(7)..];
        if mean(last_days) <= mean(&self.waiting) {
            trend.per_day = trend.per_day.min(0.0);
        }
        Some(trend)
    }

    /// The cars a day by which it grows, if it does. `arrivals` have joined it, and the last dispatch left `passed_over`.
    pub fn growth(&self, arrivals: usize, passed_over: usize) -> Option<f64> {
        let steadily = self.lasting_trend().filter(|trend| trend.is_growing(arrivals));
        steadily.map(|trend| trend.per_day).or_else(|| {
            let usual = self.recent[..self.recent.len() * 2 / 3].iter().copied().fold(0.0, f64::max);
            let of_a_peak = (self.recent.last()? - usual).max(0.0);
            late_rise(&self.waiting, passed_over as f64 - of_a_peak, arrivals as f64 / self.waiting.len() as f64)
        })
    }
}

/// Generated cars count as they are expected, so that an even demand explains nothing.
fn recent_cars(scenario: &Scenario, demand: Demand) -> Vec<f64> {
    let days = scenario.total_days();
    let mut arrivals: Vec<f64> = (0..days).map(|day| expected_of(scenario, demand, scenario.start.plus(day))).collect();
    let mut days_allowed = scenario.streams[demand as usize].promise_days * arrivals.iter().sum::<f64>();
    for order in scenario.orders.iter().filter(|order| order.demand == demand && order.ready_at >= 0) {
        arrivals[(order.ready_at / DAY) as usize] += 1.0;
        days_allowed += (order.promised_at - order.ready_at) as f64 / DAY as f64;
    }
    let cars: f64 = arrivals.iter().sum();
    if cars == 0.0 {
        return vec![0.0; scenario.days];
    }
    let window = ((days_allowed / cars).round() as usize).clamp(1, days);

    // Holidays do not count towards the window, as no car can leave on them. The days before the run are average ones.
    let mut by_open_day = vec![cars / days as f64; window];
    let (mut in_window, mut recent) = (by_open_day.iter().sum::<f64>(), Vec::with_capacity(days));
    for (day, &cars) in arrivals.iter().enumerate() {
        let date = scenario.start.plus(day);
        if !scenario.operations.holidays.iter().any(|holiday| holiday.contains(date)) {
            in_window -= by_open_day[by_open_day.len() - window];
            by_open_day.push(0.0);
        }
        by_open_day.last_mut().into_iter().for_each(|last| *last += cars);
        in_window += cars;
        recent.push(in_window);
    }
    recent.split_off(scenario.warmup_days)
}
