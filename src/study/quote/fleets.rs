//! The carriers that new work needs, and those that could go with a customer.

use super::pair::{Pair, sum};
use crate::input::scenario::Edit;
use crate::kpi::{Cars, Kpi, QuotedResult};
use crate::scenario::Scenario;
use crate::study::case::{Sample, Seeds};
use crate::study::finding::quote::Trucks;
use crate::study::fleet_types::{Type, apportion, types_of};
use crate::study::{Runner, StudyError};

/// An on-time rate that falls by less is as good as before.
const AS_GOOD: f64 = 0.005;

pub struct Fleets<'f> {
    runner: &'f Runner,
    types: Vec<Type>,
    /// For each type, its part in carrying the work.
    weights: Vec<usize>,
    today: Pair<'f>,
    on_time: f64,
}

/// The two sides, each with the fleet that it needs.
pub struct Sides {
    pub without: Sample,
    pub with: Sample,
    pub trucks: Vec<Trucks>,
    pub keeps_the_service: bool,
}

fn rate_of_the_others(sample: &Sample) -> f64 {
    sum(sample, |run| run.others).punctuality.rate().unwrap_or(1.0)
}

fn rate_of_the_work(sample: &Sample) -> f64 {
    sum(sample, QuotedResult::whole).punctuality.rate().unwrap_or(1.0)
}

impl<'f> Fleets<'f> {
    pub fn new(runner: &'f Runner, scenario: &Scenario, today: Pair<'f>, on_time: f64) -> Self {
        let types = types_of(scenario, None);
        let km = |place: usize| today.with.details.iter().map(|run| run.quoted.km_by_type[place]).sum::<f64>() as usize;
        let owned = |weight: &dyn Fn(usize) -> usize| -> Vec<usize> {
            (0..types.len()).map(|place| if types[place].entries[0].hired { 0 } else { weight(place) }).collect()
        };
        let choices = [owned(&km), owned(&|place| types[place].present()), owned(&|_| 1)];
        let weights = choices.into_iter().find(|weights| weights.iter().any(|&weight| weight > 0)).unwrap_or_default();
        Self { runner, types, weights, today, on_time }
    }

    fn shares_of(&self, trucks: usize) -> Vec<usize> {
        apportion(&self.weights, vec![0; self.weights.len()], trucks)
    }

    /// A side with another count of each type.
    fn sample(&self, side: &Sample, count: impl Fn(usize) -> usize) -> Result<Sample, StudyError> {
        let mut case = side.case.clone();
        for (place, alike) in self.types.iter().enumerate().filter(|(place, alike)| count(*place) != alike.present()) {
            let counts = alike.entries.iter().zip(alike.counts(count(place)));
            case = case.with_all(counts.map(|(entry, count)| Edit::Count(entry.id.clone(), count)));
        }
        self.runner.sample(case, Seeds::Main(side.runs.len()))
    }

    fn trucks(&self, counts: &[usize]) -> Vec<Trucks> {
        let of_type = |(alike, &count): (&Type, &usize)| Trucks {
            fleet: alike.entries[0].id.clone(),
            home: alike.entries[0].home.clone(),
            count,
        };
        self.types.iter().zip(counts).map(of_type).filter(|trucks| trucks.count > 0).collect()
    }

    /// How far a side misses the service. Its cars must reach the target, or do as well as the others did `before`.
    fn shortfall(&self, sample: &Sample, before: &Sample) -> f64 {
        let wanted = self.on_time.min(rate_of_the_others(before) - AS_GOOD);
        let falls_behind = sample.is_growing() && !before.is_growing();
        let missed = (wanted - rate_of_the_others(sample)).max(0.0) + (wanted - rate_of_the_work(sample)).max(0.0);
        missed + if falls_behind { sample.mean(Kpi::BacklogTrend(Cars::All)).unwrap_or(0.0).max(AS_GOOD) } else { 0.0 }
    }

    /// The fewest with which the service holds. The number is doubled for as long as that helps, and then halved back.
    pub fn what_must_be_added(&self) -> Result<Sides, StudyError> {
        let with_more = |trucks: usize| {
            let added = self.shares_of(trucks);
            let sample = self.sample(self.today.with, |place| self.types[place].present() + added[place])?;
            Ok::<_, StudyError>((trucks, self.shortfall(&sample, self.today.without), sample))
        };
        let mut best = (0, self.shortfall(self.today.with, self.today.without), self.today.with.clone());
        let (mut too_few, mut trucks, mut misses) = (0, 1, 0);
        // One step may fail to help by chance, or by going to the wrong home.
        while best.1 > 0.0 && misses < 2 && !self.weights.is_empty() {
            let tried = with_more(trucks)?;
            misses = if tried.1 == 0.0 || tried.1 < best.1 - AS_GOOD { 0 } else { misses + 1 };
            if misses == 0 {
                (too_few, best) = (trucks / 2, tried);
            }
            trucks *= 2;
        }
        while best.0 > too_few + 1 {
            let tried = with_more(too_few.midpoint(best.0))?;
            if tried.1 <= best.1 { best = tried } else { too_few = tried.0 }
        }
        let (trucks, shortfall, with) = best;
        let trucks = self.trucks(&self.shares_of(trucks));
        Ok(Sides { without: self.today.without.clone(), with, trucks, keeps_the_service: shortfall == 0.0 })
    }

    /// Those that could go only if the customer does, as a fleet that is too large today is no doing of theirs.
    pub fn what_could_go(&self) -> Result<Sides, StudyError> {
        let Pair { without, with } = self.today;
        let owned: usize = self.types.iter().filter(|alike| !alike.entries[0].hired).map(Type::present).sum();
        let share = (self.today.sum_of_the_work().trucks / with.runs.len() as f64).round() as usize;
        let anyway = if share == 0 { 0 } else { self.most_that_could_go(with, 0, owned)? };
        let trucks = self.most_that_could_go(without, anyway, owned.min(anyway + share))? - anyway;
        let (gone, without) = self.with_fewer(without, trucks)?;
        Ok(Sides { trucks: self.trucks(&gone), without, with: with.clone(), keeps_the_service: true })
    }

    /// Between two numbers, with the service holding and the cost falling.
    fn most_that_could_go(&self, side: &Sample, mut least: usize, mut most: usize) -> Result<usize, StudyError> {
        // Without the only customer there is no cost per car.
        let cost_of = |sample: &Sample| sample.mean(Kpi::FullCostPerCar).or(sample.mean(Kpi::FullCost));
        let mut cost = cost_of(&self.with_fewer(side, least)?.1);
        while least < most {
            let trucks = least.midpoint(most + 1);
            let (_, sample) = self.with_fewer(side, trucks)?;
            let holds = sample.obstacles.is_empty() && self.shortfall(&sample, self.today.with) == 0.0;
            if holds && cost_of(&sample) < cost {
                (least, cost) = (trucks, cost_of(&sample));
            } else {
                most = trucks - 1;
            }
        }
        Ok(least)
    }

    /// With how many of each type have gone.
    fn with_fewer(&self, side: &Sample, trucks: usize) -> Result<(Vec<usize>, Sample), StudyError> {
        let shares = self.shares_of(trucks);
        let gone: Vec<usize> = shares.iter().zip(&self.types).map(|(&gone, alike)| gone.min(alike.present())).collect();
        let sample = match trucks {
            0 => side.clone(),
            _ => self.sample(side, |place| self.types[place].present() - gone[place])?,
        };
        Ok((gone, sample))
    }
}
