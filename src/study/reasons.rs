//! Works out why no size meets the targets, or why they cannot be judged.

use super::targets::{Coping, Targets};
use crate::kpi::Cars;
use crate::model::Demand;
use crate::scenario::{DAY, Scenario, Time};
use crate::study::Sample;
use crate::study::finding::shortfall::{Cover, FewPromises, Mend, Reached, Shortfall};

/// Goes by the largest size that was tried.
pub fn shortfall(size: usize, sample: &Sample, targets: &Targets, scenario: &Scenario) -> Shortfall {
    if let Some(target) = targets.unjudged(sample) {
        return Shortfall::Unjudged { cars: target.cars, mend: mend(target.cars, scenario) };
    }
    let (tightest, _) = targets.tightest(sample);
    let reached = Reached { size, cars: tightest.cars, rate: sample.mean(tightest.kpi()) };
    match (sample.obstacles.first(), targets.low_ceiling(sample), targets.judge(sample)) {
        (Some(obstacle), ..) => Shortfall::Stranded(obstacle.clone()),
        (_, Some((cars, ceiling)), _) => Shortfall::PromiseTooShort { cars, ceiling },
        (.., Coping::GrowingBacklog) => Shortfall::GrowingBacklog { size },
        (.., Coping::Late) => Shortfall::Saturated(reached),
        _ => Shortfall::TooNear(reached),
    }
}

fn mend(cars: Cars, scenario: &Scenario) -> Mend {
    let is_meant = |demand: Demand| cars.demand().is_none_or(|only| only == demand);
    let generated = Demand::BOTH.into_iter().filter(|&demand| is_meant(demand));
    let streams = generated.map(|demand| &scenario.streams[demand as usize]).filter(|stream| stream.per_day > 0.0);
    let listed = scenario.orders.iter().filter(|order| is_meant(order.demand));
    let longest_promise = streams.map(|stream| stream.promise_days.ceil()).reduce(f64::max);
    match (longest_promise, listed.map(|order| order.promised_at).max()) {
        (Some(days), _) if days > scenario.warmup_days as f64 => Mend::LongerWarmup(days),
        (Some(_), _) => Mend::LongerHorizon,
        (None, Some(last)) if last >= scenario.measured().end => Mend::CoverListed(cover(last, scenario)),
        (None, Some(_)) => Mend::EarlierHorizon,
        (None, None) => Mend::AddCars,
    }
}

fn cover(last_promise: Time, scenario: &Scenario) -> Cover {
    Cover {
        days: (last_promise - scenario.measured().start) / DAY + 1,
        last_promise: scenario.start.at(last_promise).date(),
    }
}

/// Some if the scenario replays orders, and at least half of them are due only after the measured days.
pub fn few_promises(scenario: &Scenario) -> Option<FewPromises> {
    let (measured, promises) = (scenario.measured(), || scenario.orders.iter().map(|order| order.promised_at));
    let due = promises().filter(|promise| measured.contains(promise)).count();
    let later = promises().filter(|&promise| promise >= measured.end).count();
    let last = promises().max().filter(|_| scenario.is_replay() && due > 0 && later >= due)?;
    Some(FewPromises { due, later, cover: cover(last, scenario) })
}
