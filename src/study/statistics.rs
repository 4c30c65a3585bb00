//! Means with intervals at 95%.

use serde::{Deserialize, Serialize};
use statrs::distribution::{Beta, ContinuousCDF, StudentsT};

use super::history::{History, reach_in_errors, reach_of_endless_observations};

/// A single run has no interval.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Estimate {
    pub mean: f64,
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub runs: usize,
    /// From the runs alone, without the luck of a history. It is not stored, so an estimate that was read back has none.
    #[serde(skip)]
    standard_error: Option<f64>,
}

fn student(probability: f64, runs: usize) -> Option<f64> {
    Some(StudentsT::new(0.0, 1.0, runs as f64 - 1.0).ok()?.inverse_cdf(probability))
}

/// Summed around the first value, so that equal values have exactly that mean and no spread.
fn mean_and_squares(values: &[f64]) -> Option<(f64, f64)> {
    let first = *values.first()?;
    let mean = first + values.iter().map(|value| value - first).sum::<f64>() / values.len() as f64;
    Some((mean, values.iter().map(|value| (value - mean).powi(2)).sum()))
}

fn variance(values: &[f64]) -> f64 {
    mean_and_squares(values).map_or(f64::NAN, |(_, squares)| squares / (values.len() as f64 - 1.0))
}

/// The variance that a history's luck adds to the mean of figures which vary so much between runs.
fn luck(history: Option<History>, variance_of_runs: f64) -> f64 {
    history.map_or(0.0, |history| history.variance_factor() * variance_of_runs)
}

impl Estimate {
    fn new(mean: f64, variance_of_runs: f64, luck: f64, runs: usize) -> Self {
        let of_mean = variance_of_runs / runs as f64;
        let reach = reach_in_errors(runs).map(|quantile| quantile * (of_mean + luck).sqrt());
        let (low, high) = (reach.map(|reach| mean - reach), reach.map(|reach| mean + reach));
        Self { mean, low, high, runs, standard_error: Some(of_mean.sqrt()) }
    }

    pub fn of(values: &[f64]) -> Option<Self> {
        Self::of_runs(values, None)
    }

    /// `history` is the one that the runs drew their weeks from, if they did.
    pub fn of_runs(values: &[f64], history: Option<History>) -> Option<Self> {
        let ((mean, _), variance) = (mean_and_squares(values)?, variance(values));
        Some(Self::new(mean, variance, luck(history, variance), values.len()))
    }

    /// For a figure that is no plain mean. `without_each` has it with each run left out in turn.
    pub fn jackknife(figure: f64, without_each: Option<Vec<f64>>, runs: usize, history: Option<History>) -> Self {
        match without_each.as_deref().and_then(mean_and_squares) {
            Some((_, squares)) => {
                let variance = squares * (runs as f64 - 1.0);
                Self::new(figure, variance, luck(history, variance), runs)
            }
            None => Self { runs, ..Self::new(figure, f64::NAN, 0.0, 1) },
        }
    }

    /// For a share, whose interval cannot leave 0 to 1.
    pub fn within_bounds(self) -> Self {
        Self { low: self.low.map(|low| low.max(0.0)), high: self.high.map(|high| high.min(1.0)), ..self }
    }

    /// For a share of successes in `trials` that do not depend on each other, after Korn and Graubard.
    ///
    /// Near 100% most runs have no failure and a rare one has many, so a few runs mostly show too little spread. This is
    /// Clopper and Pearson's exact interval for as many trials as the spread suggests, but for no more than there were.
    pub fn as_share_of(self, trials: f64) -> Self {
        let Some(high) = self.high else { return self };
        let variance = ((high - self.mean) / reach_of_endless_observations()).powi(2);
        // Without any spread this is NaN or infinite, and the trials decide.
        let trials = (self.mean * (1.0 - self.mean) / variance).min(trials);
        let (hits, misses) = (self.mean * trials, (1.0 - self.mean) * trials);
        let quantile = |hits: f64, misses: f64, share: f64| Some(Beta::new(hits, misses).ok()?.inverse_cdf(share));
        let low = quantile(hits, misses + 1.0, 0.025).unwrap_or(0.0);
        let high = quantile(hits + 1.0, misses, 0.975).unwrap_or(1.0);
        Self { low: Some(low.min(self.mean)), high: Some(high.max(self.mean)), ..self }
    }

    pub fn negated(self) -> Self {
        Self { mean: -self.mean, low: self.high.map(|high| -high), high: self.low.map(|low| -low), ..self }
    }

    /// Widened so that the intervals of so many figures all hold together with 95% confidence, after Bonferroni.
    pub fn among(self, figures: usize) -> Self {
        let quantile = |figures: usize| student(1.0 - 0.025 / figures as f64, self.runs);
        let factor = quantile(figures).zip(quantile(1)).map_or(1.0, |(wide, usual)| wide / usual);
        let widened = |end: f64| self.mean + factor * (end - self.mean);
        Self { low: self.low.map(widened), high: self.high.map(widened), ..self }
    }

    /// The factor is not negative.
    pub fn times(self, factor: f64) -> Self {
        let [low, high] = [self.low, self.high].map(|end| end.map(|end| factor * end));
        Self { mean: factor * self.mean, low, high, ..self }
    }

    pub fn shifted(self, by: f64) -> Self {
        Self { mean: self.mean + by, low: self.low.map(|low| low + by), high: self.high.map(|high| high + by), ..self }
    }

    pub fn interval(&self) -> Option<(f64, f64)> {
        self.low.zip(self.high)
    }

    /// The mean of endless runs is at least this, with 95% confidence.
    pub fn lower_bound(&self) -> Option<f64> {
        Some(self.mean - student(0.95, self.runs)? * self.standard_error?)
    }

    /// How far the interval reaches, as a share of the mean.
    pub fn precision(&self) -> Option<f64> {
        self.high.map(|high| self.as_share(high - self.mean))
    }

    /// The same without the luck of a history, which no number of runs takes away.
    pub fn precision_of_runs(&self) -> Option<f64> {
        Some(self.as_share(reach_in_errors(self.runs)? * self.standard_error?))
    }

    fn as_share(&self, reach: f64) -> f64 {
        if reach == 0.0 { 0.0 } else { reach / self.mean.abs() }
    }

    /// Whether the interval leaves out zero.
    pub fn is_clear(&self) -> bool {
        self.interval().is_some_and(|(low, high)| low > 0.0 || high < 0.0)
    }
}

/// One figure against a baseline, on the same seeds.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Paired {
    pub difference: Estimate,
    /// The difference over the baseline's mean. None unless that is positive.
    pub relative: Option<Estimate>,
    pub clear: bool,
}

impl Paired {
    /// `histories` are those that the figure's runs and the baseline's drew their weeks from.
    pub fn of(pairs: &[(f64, f64)], histories: [Option<History>; 2]) -> Option<Self> {
        /// Sums of the same legs in another order differ by about this share.
        const ROUNDING: f64 = 1e-12;
        let each = |figure: &dyn Fn(f64, f64) -> f64| -> Vec<f64> {
            pairs.iter().map(|&(own, baseline)| figure(own, baseline)).collect()
        };
        let gap =
            |own: f64, baseline: f64| if (own - baseline).abs() <= ROUNDING * own.abs() { 0.0 } else { own - baseline };
        let (owns, baselines) = (each(&|own, _| own), each(&|_, baseline| baseline));
        // An estimate whose error is that of (own − (1 + ratio) · baseline) / scale.
        let estimate = |mean: f64, ratio: f64, scale: f64| {
            let together = variance(&each(&|own, baseline| gap(own, baseline) - ratio * baseline));
            let luck = match histories {
                [Some(one), Some(other)] if one.is_same_as(other) => {
                    luck(Some(one), together).max(luck(Some(other), together))
                }
                [own, other] => luck(own, variance(&owns)) + (1.0 + ratio).powi(2) * luck(other, variance(&baselines)),
            };
            Estimate::new(mean, together / scale.powi(2), luck / scale.powi(2), pairs.len())
        };
        let difference = estimate(mean_and_squares(&each(&gap))?.0, 0.0, 1.0);
        // The ratio estimator, whose error allows for the noise in the baseline's mean.
        let (baseline, _) = mean_and_squares(&baselines)?;
        let ratio = difference.mean / baseline;
        let relative = (baseline > 0.0).then(|| estimate(ratio, ratio, baseline));
        Some(Self { difference, relative, clear: difference.is_clear() })
    }
}

#[cfg(test)]
mod tests {
    use rand_distr::Normal;

    use super::*;
    use crate::random::Random;
    use crate::scenario::Date;

    fn assert_near(actual: Option<f64>, expected: f64) {
        assert!((actual.unwrap() - expected).abs() < 1e-6, "{actual:?} is not {expected}");
    }

    /// Student's sleep data. The expected values are those of R's and SciPy's t-tests.
    const DRUG_1: [f64; 10] = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0];
    const DRUG_2: [f64; 10] = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

    #[test]
    fn intervals_agree_with_published_t_tests() {
        let one = Estimate::of(&DRUG_1).unwrap();
        assert_near(one.low, -0.529_780_4);
        assert_near(one.high, 2.029_780_4);
        assert_near(one.lower_bound(), -0.287_055_3);
        // One of five is an interval at 99%, whose quantile for nine degrees of freedom is 3.249836.
        assert_near(one.among(5).high, 0.75 + 3.249_835_5 * 0.565_734_5);
        let paired = Paired::of(&DRUG_1.into_iter().zip(DRUG_2).collect::<Vec<_>>(), [None; 2]).unwrap();
        assert_near(paired.difference.low, -2.459_885_8);
        assert_near(paired.difference.high, -0.700_114_2);
        assert!(paired.clear && !one.is_clear());
    }

    #[test]
    fn the_jackknife_of_a_mean_is_the_usual_interval() {
        let without_each = DRUG_1.iter().map(|value| (7.5 - value) / 9.0).collect();
        assert_near(Estimate::jackknife(0.75, Some(without_each), 10, None).high, 2.029_780_4);
    }

    #[test]
    fn one_run_has_no_interval_and_equal_runs_differ_in_nothing() {
        assert_eq!(Estimate::of(&[3.0]).unwrap().interval(), None);
        assert_eq!(Estimate::of(&[0.1; 7]).unwrap().interval(), Some((0.1, 0.1)));
        assert!(!Paired::of(&[(0.1 + 0.2, 0.3); 5], [None; 2]).unwrap().clear);
    }

    #[test]
    fn a_share_without_spread_has_clopper_and_pearsons_interval() {
        // With no failure in n, the lower end is the nth root of 0.025. The other is R's binom.test(90, 100).
        let perfect = Estimate::of(&[1.0; 3]).unwrap().as_share_of(200.0);
        assert_near(perfect.low, 0.025_f64.powf(1.0 / 200.0));
        assert_eq!(perfect.high, Some(1.0));
        let most = Estimate::of(&[0.9; 3]).unwrap().as_share_of(100.0);
        assert_near(most.low, 0.823_777_4);
        assert_near(most.high, 0.950_995_3);
    }

    #[test]
    fn a_rate_near_100_per_cent_is_covered_by_three_runs() {
        let mut random = Random::new(5);
        // Of 150 loads in a run, each is late once in `odds` times. A bad run in four has all of that risk.
        for odds in [2000, 500, 100, 30] {
            let (truth, mut covered) = (1.0 - 1.0 / odds as f64, 0);
            for _ in 0..1000 {
                let rates = [(); 3].map(|()| {
                    let risk = if odds > 100 { 4 * usize::from(random.below(4) == 0) } else { 1 };
                    (0..150).filter(|_| random.below(odds) >= risk).count() as f64 / 150.0
                });
                let (low, high) = Estimate::of(&rates).unwrap().as_share_of(450.0).interval().unwrap();
                assert!(0.0 <= low && high <= 1.0);
                covered += usize::from(low <= truth && truth <= high);
            }
            assert!(covered >= 930, "{covered} for 1 in {odds}");
        }
    }

    #[test]
    fn intervals_from_drawn_weeks_cover_the_long_run_at_least_19_times_in_20() {
        let (mut random, noise) = (Random::new(11), Normal::new(0.0, 1.0).unwrap());
        for (weeks, runs) in [(4, 3), (8, 10), (8, 60), (26, 5)] {
            let history = |first_day: &str| Some(History::new(Date(first_day.parse().unwrap()), weeks, 10.0));
            let (spring, autumn) = (history("2027-03-01"), history("2027-09-06"));
            let mut covered = [0; 4];
            for _ in 0..1000 {
                // In the long run a week costs 100. A change takes a fifth off, and another history costs 95.
                let lucks: Vec<[f64; 2]> = (0..weeks).map(|_| [(); 2].map(|()| 8.0 * random.sample(noise))).collect();
                let mut run = || {
                    let drawn = [(); 10].map(|()| lucks[random.below(weeks)]);
                    [0, 1].map(|which| drawn.iter().map(|week| week[which]).sum::<f64>() / 10.0)
                };
                let runs: Vec<[f64; 2]> = (0..runs).map(|_| run()).collect();
                let levels: Vec<f64> = runs.iter().map(|run| 100.0 + run[0]).collect();
                let changed: Vec<_> = levels.iter().map(|&level| (0.8 * level, level)).collect();
                let other: Vec<_> = runs.iter().map(|run| (95.0 + run[1], 100.0 + run[0])).collect();
                let other = Paired::of(&other, [autumn, spring]).unwrap();
                let estimates = [
                    (Estimate::of_runs(&levels, spring).unwrap(), 100.0),
                    (Paired::of(&changed, [spring; 2]).unwrap().difference, -20.0),
                    (other.difference, -5.0),
                    (other.relative.unwrap(), -0.05),
                ];
                for (count, (estimate, truth)) in covered.iter_mut().zip(estimates) {
                    *count += usize::from(estimate.low < Some(truth) && Some(truth) < estimate.high);
                }
            }
            // Of 950 that are expected, the standard deviation is 7. An endless interval would cover all.
            assert!(covered.iter().all(|count| (930..1000).contains(count)), "{weeks} weeks, {runs} runs: {covered:?}");
        }
    }

    #[test]
    fn intervals_cover_the_true_value_19_times_in_20() {
        let (mut random, noise) = (Random::new(7), Normal::new(0.0, 1.0).unwrap());
        let mut covered = [0; 4];
        for _ in 0..4000 {
            // The baseline has the mean 100 and the other 90, and both follow the same cars.
            let pairs = [(); 6].map(|()| {
                let cars = 8.0 * random.sample(noise);
                (90.0 + cars + 2.0 * random.sample(noise), 100.0 + cars + 2.0 * random.sample(noise))
            });
            let (mean, paired) =
                (Estimate::of(&pairs.map(|pair| pair.0)).unwrap(), Paired::of(&pairs, [None; 2]).unwrap());
            let covers = |estimate: Estimate, truth: f64| estimate.low < Some(truth) && Some(truth) < estimate.high;
            let hits = [
                covers(mean, 90.0),
                covers(paired.difference, -10.0),
                covers(paired.relative.unwrap(), -0.1),
                mean.lower_bound() < Some(90.0),
            ];
            covered.iter_mut().zip(hits).for_each(|(count, hit)| *count += usize::from(hit));
        }
        // 3,800 are expected, with a standard deviation of 14.
        assert!(covered.iter().all(|count| (3755..3845).contains(count)), "{covered:?}");
    }
}
