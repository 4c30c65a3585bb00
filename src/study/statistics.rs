//! Means with Student's intervals at 95%.

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};

/// A single run has no interval.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Estimate {
    pub mean: f64,
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub runs: usize,
    /// It is not stored, so an estimate that was read back has none.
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

impl Estimate {
    fn new(mean: f64, standard_error: f64, runs: usize) -> Self {
        let reach = student(0.975, runs).map(|quantile| quantile * standard_error);
        let (low, high) = (reach.map(|reach| mean - reach), reach.map(|reach| mean + reach));
        Self { mean, low, high, runs, standard_error: Some(standard_error) }
    }

    pub fn of(values: &[f64]) -> Option<Self> {
        let ((mean, squares), count) = (mean_and_squares(values)?, values.len() as f64);
        Some(Self::new(mean, (squares / (count - 1.0) / count).sqrt(), values.len()))
    }

    /// For a figure that is no plain mean. `without_each` has it with each run left out in turn.
    pub fn jackknife(figure: f64, without_each: Option<Vec<f64>>, runs: usize) -> Self {
        match without_each.as_deref().and_then(mean_and_squares) {
            Some((_, squares)) => Self::new(figure, (squares * (runs as f64 - 1.0) / runs as f64).sqrt(), runs),
            None => Self { runs, ..Self::new(figure, f64::NAN, 1) },
        }
    }

    pub fn negated(self) -> Self {
        Self { mean: -self.mean, low: self.high.map(|high| -high), high: self.low.map(|low| -low), ..self }
    }

    pub fn interval(&self) -> Option<(f64, f64)> {
        self.low.zip(self.high)
    }

    /// The true mean is at least this, with 95% confidence.
    pub fn lower_bound(&self) -> Option<f64> {
        Some(self.mean - student(0.95, self.runs)? * self.standard_error?)
    }

    /// How far the interval reaches, as a share of the mean.
    pub fn precision(&self) -> Option<f64> {
        self.high.map(|high| if high == self.mean { 0.0 } else { (high - self.mean) / self.mean.abs() })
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
    pub fn of(pairs: &[(f64, f64)]) -> Option<Self> {
        /// Sums of the same legs in another order differ by about this share.
        const ROUNDING: f64 = 1e-12;
        let each = |figure: &dyn Fn(f64, f64) -> f64| {
            Estimate::of(&pairs.iter().map(|&(own, baseline)| figure(own, baseline)).collect::<Vec<_>>())
        };
        let gap =
            |own: f64, baseline: f64| if (own - baseline).abs() <= ROUNDING * own.abs() { 0.0 } else { own - baseline };
        let (difference, baseline) = (each(&gap)?, each(&|_, baseline| baseline)?.mean);
        // The ratio estimator, whose error allows for the noise in the baseline's mean.
        let ratio = difference.mean / baseline;
        let residuals = each(&|own, other| (gap(own, other) - ratio * other) / baseline).filter(|_| baseline > 0.0);
        let relative =
            residuals.and_then(|residuals| Some(Estimate::new(ratio, residuals.standard_error?, pairs.len())));
        Some(Self { difference, relative, clear: difference.is_clear() })
    }
}

#[cfg(test)]
mod tests {
    use rand_distr::Normal;

    use super::*;
    use crate::random::Random;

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
        let paired = Paired::of(&DRUG_1.into_iter().zip(DRUG_2).collect::<Vec<_>>()).unwrap();
        assert_near(paired.difference.low, -2.459_885_8);
        assert_near(paired.difference.high, -0.700_114_2);
        assert!(paired.clear && !one.is_clear());
    }

    #[test]
    fn the_jackknife_of_a_mean_is_the_usual_interval() {
        let without_each = DRUG_1.iter().map(|value| (7.5 - value) / 9.0).collect();
        assert_near(Estimate::jackknife(0.75, Some(without_each), 10).high, 2.029_780_4);
    }

    #[test]
    fn one_run_has_no_interval_and_equal_runs_differ_in_nothing() {
        assert_eq!(Estimate::of(&[3.0]).unwrap().interval(), None);
        assert_eq!(Estimate::of(&[0.1; 7]).unwrap().interval(), Some((0.1, 0.1)));
        assert!(!Paired::of(&[(0.1 + 0.2, 0.3); 5]).unwrap().clear);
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
            let (mean, paired) = (Estimate::of(&pairs.map(|pair| pair.0)).unwrap(), Paired::of(&pairs).unwrap());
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
