//! Runs without some work and with it, on the same seeds.

use crate::kpi::{Group, Kpi, Kpis, QuotedResult};
use crate::study::Estimate;
use crate::study::case::Sample;

#[derive(Clone, Copy)]
pub struct Pair<'s> {
    pub without: &'s Sample,
    pub with: &'s Sample,
}

/// One replication of one side.
type Side<'s> = (&'s Kpis, &'s QuotedResult);

fn runs(sample: &Sample) -> impl Iterator<Item = Side<'_>> {
    sample.runs.iter().zip(&sample.details).map(|(run, details)| (&run.1, &details.quoted))
}

/// Of all replications together.
pub fn sum(sample: &Sample, of: impl Fn(&QuotedResult) -> Group) -> Group {
    sample.details.iter().fold(Group::default(), |sum, run| sum + of(&run.quoted))
}

impl Pair<'_> {
    fn estimate(self, figure: impl Fn(Side, Side) -> Option<f64>) -> Option<Estimate> {
        let values: Vec<f64> =
            runs(self.without).zip(runs(self.with)).filter_map(|(without, with)| figure(without, with)).collect();
        Estimate::of_runs(&values, self.with.history)
    }

    /// The two sides seldom leave just as many other cars waiting at the end. That is no cost or saving of the work, so
    /// the difference is evened out at the usual cost of a car's haulage.
    pub fn extra_cost_per_car(self) -> Option<Estimate> {
        self.estimate(|(without, before), (with, after)| {
            let (cost_before, cars) = (without.of(Kpi::FullCost)?, after.whole().cars);
            let haulage = (cost_before - without.of(Kpi::OwnershipCost)?) / before.others.cars.max(1) as f64;
            let more_others = after.others.cars as f64 - before.others.cars as f64;
            (cars > 0).then_some((with.of(Kpi::FullCost)? - cost_before - haulage * more_others) / cars as f64)
        })
    }

    pub fn per_car(self, amount: fn(Group) -> f64) -> Option<Estimate> {
        self.estimate(|_, (_, after)| {
            Some(after.whole()).filter(|work| work.cars > 0).map(|work| amount(work) / work.cars as f64)
        })
    }

    pub fn on_time_rate(self) -> Option<Estimate> {
        self.estimate(|_, (_, after)| after.whole().punctuality.rate()).map(Estimate::within_bounds)
    }

    pub fn others_on_time_change(self) -> Option<Estimate> {
        self.estimate(|(_, before), (_, after)| {
            Some(after.others.punctuality.rate()? - before.others.punctuality.rate()?)
        })
    }

    pub fn sum_of_the_work(self) -> Group {
        sum(self.with, QuotedResult::whole)
    }

    /// Of cars that are counted over all replications.
    pub fn a_year(self, cars: usize) -> f64 {
        cars as f64 / self.with.runs.len() as f64 * 365.0 / self.with.measured_days as f64
    }
}
