//! How likely it is that a depot's carriers will be missed at each coming step.
//!
//! The depot is played out as one queue that never idles while there is work, and takes the most urgent first.
//! Work is counted in carrier-steps. A carrier that is away at some step holds the queue up until it next runs dry,
//! and is missed if some work is late before then.

use crate::sim::dispatch::promises::tuning::Tuning;

/// For each step, the work that could be done by its end, and the work that must be.
#[derive(Clone, Debug)]
pub struct Work {
    pub ready: Vec<f64>,
    pub due: Vec<f64>,
    /// Of the work that is ready, through the chance in how many cars come.
    pub variance: Vec<f64>,
}

impl Work {
    pub fn none(steps: usize) -> Self {
        Self { ready: vec![0.0; steps], due: vec![0.0; steps], variance: vec![0.0; steps] }
    }

    pub fn add(&mut self, other: &Self, share: f64) {
        let pairs =
            [(&mut self.ready, &other.ready), (&mut self.due, &other.due), (&mut self.variance, &other.variance)];
        for (sums, amounts) in pairs {
            sums.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += share * amount);
        }
    }
}

/// One chance for each step. `carriers` are those that are there at each.
pub fn chances_of_being_missed(work: &Work, carriers: &[f64], steps_a_day: usize, tuning: &Tuning) -> Vec<f64> {
    let (steps, steps_a_day) = (carriers.len(), steps_a_day as f64);
    let per_day = (steps_a_day * carriers.iter().sum::<f64>() / steps as f64).max(1e-9);
    let (mut done, mut due_step) = (0.0_f64, 0);
    let mut chances = Vec::with_capacity(steps);
    for (step, &carriers) in carriers.iter().enumerate() {
        let waiting = work.ready[step] - done;
        let all_are_busy = logistic((waiting / carriers.max(1e-9) - 1.0) / tuning.doubt_of_work);
        done = work.ready[step].min(done + carriers);

        // The step at which the last of what has been done would have been due.
        while due_step < steps && work.due[due_step] <= done {
            due_step += 1;
        }
        let some_is_late = work.due.get(due_step).map_or(0.0, |&due| {
            let before = due_step.checked_sub(1).map_or(0.0, |before| work.due[before]);
            let days_in_hand = (due_step as f64 + (done - before) / (due - before) - (step + 1) as f64) / steps_a_day;
            let misjudged = tuning.doubt_per_day * step as f64 / steps_a_day;
            let variance =
                tuning.doubt_days.powi(2) + misjudged.powi(2) + work.variance[step].max(0.0) / per_day.powi(2);
            logistic((tuning.days_in_hand - days_in_hand) / variance.sqrt())
        });
        chances.push((all_are_busy, some_is_late));
    }
    let mut missed = vec![0.0; steps];
    // If work still comes faster than it is done when the calendar ends, some will be late in the end.
    let last_half = steps / 2..steps;
    let load =
        (work.ready[steps - 1] - work.ready[last_half.start - 1]) / carriers[last_half].iter().sum::<f64>().max(1e-9);
    let mut later = logistic((load - 1.0) / tuning.doubt_per_day);
    for (step, (all_are_busy, some_is_late)) in chances.into_iter().enumerate().rev() {
        later = later.max(some_is_late).min(all_are_busy);
        missed[step] = later;
    }
    missed
}

/// Close to the chance that a normal variable stays below so many standard deviations.
fn logistic(deviations: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-1.7 * deviations))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::dispatch::promises::example::TUNING;

    /// For ten carriers over 48 days. So much work comes each day and is due three days later, and more on day 10.
    fn chances(daily: f64, peak: f64, peak_is_due: usize) -> Vec<f64> {
        let by = |lag: usize, peak_from: usize| -> Vec<f64> {
            let sum = |step: usize| daily * (step + 1).saturating_sub(lag) as f64 + peak * f64::from(step >= peak_from);
            (0..48).map(sum).collect()
        };
        let work = Work { ready: by(0, 10), due: by(3, peak_is_due), variance: vec![0.0; 48] };
        chances_of_being_missed(&work, &[10.0; 48], 1, &TUNING)
    }

    #[test]
    fn carriers_are_not_missed_in_an_ample_fleet_and_always_in_an_overloaded_one() {
        assert!(chances(5.0, 0.0, 0).iter().all(|&chance| chance < 0.001));
        assert!(chances(13.0, 0.0, 0).iter().all(|&chance| chance > 0.99));
    }

    #[test]
    fn a_peak_makes_carriers_scarce_while_it_is_worked_off_but_only_if_it_is_urgent() {
        // Five carriers a day are to spare, so the peak takes from day 10 to day 21.
        let urgent = chances(5.0, 60.0, 12);
        assert!(urgent[10..=13].iter().all(|&chance| chance > 0.99), "{urgent:?}");
        assert!(urgent[..10].iter().chain(&urgent[22..]).all(|&chance| chance < 0.001), "{urgent:?}");
        assert!(chances(5.0, 60.0, 40).iter().all(|&chance| chance < 0.01));
    }

    #[test]
    fn a_fleet_with_a_queue_feels_a_peak_long_before_it_comes() {
        assert!(chances(10.0, 60.0, 12)[2] >= 0.5);
        assert!(chances(7.0, 60.0, 12)[2] < 0.01);
    }
}
