//! Whether a backlog is growing.

/// A straight line through a daily series.
#[derive(Clone, Copy, Debug)]
pub struct Trend {
    pub per_day: f64,
    days: f64,
    /// The standard deviation around the line.
    scatter: f64,
}

impl Trend {
    /// Least squares. Given three weeks, each weekday has its own level, so that a weekly rhythm is
    /// neither taken for a trend nor hides one. None for fewer than three days.
    pub fn fit(series: &[f64]) -> Option<Self> {
        let period = if series.len() >= 21 { 7 } else { 1 };
        let mut centred: Vec<(f64, f64)> = Vec::new();
        for phase in 0..period {
            let points =
                || series.iter().enumerate().skip(phase).step_by(period).map(|(day, &value)| (day as f64, value));
            let count = points().count() as f64;
            let (days, values) = points().fold((0.0, 0.0), |sum, point| (sum.0 + point.0, sum.1 + point.1));
            centred.extend(points().map(|(day, value)| (day - days / count, value - values / count)));
        }
        let freedom = series.len().checked_sub(period + 1).filter(|&freedom| freedom > 0)?;
        let sum = |term: &dyn Fn(f64, f64) -> f64| centred.iter().map(|&(day, value)| term(day, value)).sum::<f64>();
        let per_day = sum(&|day, value| day * value) / sum(&|day, _| day * day);
        let scatter = (sum(&|day, value| (value - per_day * day).powi(2)) / freedom as f64).sqrt();
        Some(Self { per_day, days: series.len() as f64, scatter })
    }

    /// `arrivals` is the number of cars that joined this backlog over the series.
    ///
    /// Backlogs wander, so an ordinary t-test would cry wolf. The rise must stand well clear of the
    /// scatter, and either exceed what chance in the arrivals explains or be very steady.
    pub fn is_growing(self, arrivals: usize) -> bool {
        let (rise, arrivals) = (self.per_day * self.days, arrivals as f64);
        let matters = rise > 2.0 && rise > 0.5 * arrivals / self.days;
        matters && rise > 3.0 * self.scatter && (rise > 2.0 * arrivals.sqrt() || rise > 8.0 * self.scatter)
    }
}

/// The cars a day of a backlog that runs away near the end, where a line would take the bend for scatter.
/// The cars that the last dispatch left must be far above all of the first two thirds, and it must still be rising.
pub fn late_rise(series: &[f64], passed_over: f64, arrivals_per_day: f64) -> Option<f64> {
    let last = series.len().checked_sub(1).filter(|_| series.len() >= 14)?;
    let highest_before = series[..series.len() * 2 / 3].iter().copied().fold(0.0, f64::max);
    let is_far_above = passed_over > 1.5 * highest_before + (2.0 * arrivals_per_day).max(5.0);
    (is_far_above && series[last] > series[last - 7]).then(|| (series[last] - series[last - 7]) / 7.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_runaway_counts_but_a_peak_that_is_being_cleared_does_not() {
        let runaway: Vec<f64> = (0..90_usize).map(|day| 200.0 + 100.0 * day.saturating_sub(78) as f64).collect();
        assert!(!Trend::fit(&runaway).unwrap().is_growing(16_000));
        assert_eq!(late_rise(&runaway, 1200.0, 180.0), Some(100.0));
        let peak: Vec<f64> =
            (0..90_usize).map(|day| 200.0 + 100.0 * 20_usize.saturating_sub(day.abs_diff(82)) as f64).collect();
        assert_eq!([late_rise(&peak, 1400.0, 180.0), late_rise(&runaway, 400.0, 180.0)], [None, None]);
    }

    #[test]
    fn a_weekly_saw_is_no_trend_but_one_more_car_a_day_beneath_it_is() {
        let saw = |day: usize| 50.0 * (day % 7) as f64;
        let level = Trend::fit(&(0..28).map(saw).collect::<Vec<_>>()).unwrap();
        assert!(level.per_day.abs() < 1e-12 && !level.is_growing(1400));
        let rising = Trend::fit(&(0..28).map(|day| saw(day) + day as f64).collect::<Vec<_>>()).unwrap();
        assert!((rising.per_day - 1.0).abs() < 1e-12 && rising.is_growing(1400));
    }

    #[test]
    fn two_days_show_no_trend_and_a_falling_backlog_is_not_growing() {
        assert!(Trend::fit(&[0.0, 100.0]).is_none());
        assert!(!Trend::fit(&[90.0, 60.0, 30.0, 0.0]).unwrap().is_growing(10));
    }
}
