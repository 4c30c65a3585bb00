//! How many cars a day a history has: by weekday, and how much that varies.

use crate::scenario::{DAY, Order, Scenario};

pub struct Volumes {
    pub per_day: f64,
    /// Relative to the mean.
    pub weekdays: [f64; 7],
    /// Variance over mean, around the weekdays' means.
    pub dispersion: f64,
    /// The degrees of freedom of that estimate.
    freedom: f64,
    /// The history's cars on each weekday.
    pub cars_by_weekday: [f64; 7],
}

impl Volumes {
    /// There must be an order, and none before the start.
    pub fn of(orders: &[&Order], history: &Scenario) -> Self {
        let mut daily = vec![0.0; history.total_days()];
        orders.iter().for_each(|order| daily[(order.ready_at / DAY) as usize] += 1.0);
        let weekday = |day: usize| history.start.plus(day).weekday() as usize;
        let counts_on: [Vec<f64>; 7] = std::array::from_fn(|wanted| {
            (0..daily.len()).filter(|&day| weekday(day) == wanted).map(|day| daily[day]).collect()
        });
        let cars_by_weekday = counts_on.each_ref().map(|counts| counts.iter().sum::<f64>());
        // A weekday that the history is too short for gets the mean of the others.
        let means: [f64; 7] = std::array::from_fn(|day| match counts_on[day].len() {
            0 => orders.len() as f64 / daily.len() as f64,
            days => cars_by_weekday[day] / days as f64,
        });
        let per_day = means.iter().sum::<f64>() / 7.0;
        // Pearson's statistic over its degrees of freedom is about 1 for Poisson counts.
        let active: Vec<(f64, f64)> =
            (0..daily.len()).map(|day| (daily[day], means[weekday(day)])).filter(|day| day.1 > 0.0).collect();
        let freedom = active.len().saturating_sub(means.iter().filter(|&&mean| mean > 0.0).count()) as f64;
        let pearson: f64 = active.iter().map(|(count, mean)| (count - mean).powi(2) / mean).sum();
        let (weekdays, dispersion) = (means.map(|mean| mean / per_day), pearson / freedom.max(1.0));
        Self { per_day, weekdays, dispersion, freedom, cars_by_weekday }
    }

    /// Whether there are days enough to judge the spread by.
    pub fn shows_spread(&self) -> bool {
        self.freedom >= 5.0
    }

    /// Whether the dispersion is above this one by more than chance would make it.
    pub fn varies_more_than(&self, dispersion: f64) -> bool {
        self.shows_spread() && self.dispersion > dispersion * (1.0 + 2.0 * (2.0 / self.freedom).sqrt())
    }
}
