//! Whether the measured days still feel the empty yards and idle fleet of the start.

use super::case::{Sample, ShortWarmup};
use super::statistics::Estimate;
use crate::kpi::{Cars, Kpi};
use crate::scenario::Scenario;

/// The scenario's warm-up and a better one, if it looks too short. `sums` has each day's backlog
/// and carriers away, summed over the sample's runs.
pub fn shortfall(scenario: &Scenario, sample: &Sample, sums: &[[u64; 2]]) -> Option<ShortWarmup> {
    // A replayed history has no steady state to wait for, and a growing backlog never reaches one.
    if scenario.is_replay() || sample.is_growing() {
        return None;
    }
    let has_seasons =
        scenario.streams.iter().any(|stream| stream.months.iter().any(|&month| month != stream.months[0]));
    let has_events = scenario.surges.len() + scenario.shutdowns.len() + scenario.operations.holidays.len() > 0
        || scenario.fleet.iter().any(|(entry, _)| !entry.changes.is_empty());
    let series = |part: usize| sums.iter().map(|day| day[part] as f64 / sample.runs.len() as f64).collect::<Vec<_>>();
    let settling = |part: usize| settling_day(&series(part), scenario.warmup_days);
    let settled = if has_seasons || has_events { 0 } else { settling(0).max(settling(1)) };
    // The first cars must at least have had time to pass through.
    let needed = settled.max(sample.mean(Kpi::LeadTimeP95Days(Cars::All))?.floor() as usize);
    (needed > scenario.warmup_days)
        .then(|| ShortWarmup { days: scenario.warmup_days, better: (needed * 3 / 2).next_multiple_of(7) })
}

/// After Welch's method: the first day whose week, on average, is as high as the weeks of the second half.
/// It is 0 if the measured days' mean is near that level already, as a slow creep then changes no answer.
fn settling_day(series: &[f64], warmup_days: usize) -> usize {
    let weeks: Vec<f64> = series.windows(7).map(|week| week.iter().sum::<f64>() / 7.0).collect();
    let late = &weeks[weeks.len() / 2..];
    let Some(level) = Estimate::of(late).map(|level| level.mean).filter(|_| weeks.len() >= 14) else { return 0 };
    let scatter = (late.iter().map(|week| (week - level).powi(2)).sum::<f64>() / late.len() as f64).sqrt();
    let tolerance = (0.05 * level).max(0.5);
    if Estimate::of(&series[warmup_days..]).is_none_or(|measured| measured.mean >= level - tolerance) {
        return 0;
    }
    let margin = (2.0 * scatter).max(tolerance);
    weeks.iter().position(|&week| week >= level - margin).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_ramp_settles_where_its_week_is_within_a_twentieth_of_the_level() {
        // The week from day 35 averages 94.3, and the week from day 36 averages 96.4.
        let ramp: Vec<f64> = (0..120).map(|day| (2.5 * f64::from(day)).min(100.0)).collect();
        assert_eq!(super::settling_day(&ramp, 14), 36);
        // From day 21 on the mean is 95.2.
        assert_eq!(super::settling_day(&ramp, 21), 0);
        let saw: Vec<f64> = (0..120).map(|day| 50.0 * f64::from(day % 7)).collect();
        assert_eq!(super::settling_day(&saw, 0), 0);
    }
}
