//! Where a difference comes from: by kind of car, origin, region and lane.

use std::collections::{BTreeMap, BTreeSet};

use polars::prelude::DataFrame;

use crate::input::InputError;
use crate::kpi::frames::Builder;
use crate::kpi::{By, Cars, Kpi, LaneResult, Punctuality};
use crate::model::SiteId;
use crate::scenario::Scenario;
use crate::study::finding::compare::{GroupDifference, Joining};
use crate::study::tables::with_estimate;
use crate::study::{Paired, Sample};

pub const TABLE: &str = "group_differences";

/// One group in one run.
#[derive(Clone, Copy, Default)]
struct Sums {
    cars: f64,
    punctuality: Punctuality,
    km: f64,
    cost: f64,
    /// Its cost over all the run's cars, so that the groups' parts add up to the cost per car.
    part: f64,
}

impl Sums {
    fn per_car(self, total: f64) -> Option<f64> {
        (self.cars > 0.0).then(|| total / self.cars)
    }
}

/// For each run, by the groups' names.
fn by_group(sample: &Sample, scenario: &Scenario, by: By) -> Vec<BTreeMap<String, Sums>> {
    let of_run = |lanes: &[LaneResult]| {
        let all_cars = lanes.iter().map(|lane| lane.cars).sum::<usize>().max(1) as f64;
        let mut groups: BTreeMap<String, Sums> = BTreeMap::new();
        for lane in lanes {
            let sums = groups.entry(by.group_of(lane.ends.map(SiteId::new), scenario)).or_default();
            sums.cars += lane.cars as f64;
            sums.punctuality = sums.punctuality + lane.punctuality;
            sums.km += lane.km;
            sums.cost += lane.full_cost;
            sums.part += lane.full_cost / all_cars;
        }
        groups
    };
    sample.details.iter().map(|run| of_run(&run.lanes)).collect()
}

/// The subject's figures less the baseline's.
pub fn differences(sides: [&Sample; 2], names: [&str; 2]) -> Result<Vec<GroupDifference>, InputError> {
    let scenarios = [sides[0].case.load()?.scenario, sides[1].case.load()?.scenario];
    let mut all = Vec::new();
    for by in By::of(&scenarios[0]).filter(|by| ![By::All, By::Destination].contains(by)) {
        let [own, others] = [0, 1].map(|side| by_group(sides[side], &scenarios[side], by));
        let groups: BTreeSet<&String> = own.iter().chain(&others).flat_map(BTreeMap::keys).collect();
        for &name in &groups {
            let sums = |run: &BTreeMap<String, Sums>| run.get(name).copied().unwrap_or_default();
            let difference = |figure: fn(Sums) -> Option<f64>| {
                let pairs =
                    own.iter().zip(&others).filter_map(|(own, other)| figure(sums(own)).zip(figure(sums(other))));
                let paired = Paired::of(&pairs.collect::<Vec<_>>(), sides.map(|side| side.history))?;
                Some(paired.difference.among(groups.len()))
            };
            all.push(GroupDifference {
                sides: names.map(String::from),
                by,
                name: name.clone(),
                cars: own.iter().map(|run| sums(run).cars).sum::<f64>() / own.len() as f64,
                part: difference(|sums| Some(sums.part)).expect("a sample has a run"),
                cost_per_car: difference(|sums| sums.per_car(sums.cost)),
                km_per_car: difference(|sums| sums.per_car(sums.km)),
                on_time_rate: difference(|sums| sums.punctuality.rate()),
            });
        }
    }
    Ok(all)
}

/// None if no transfer rides with outbound cars.
pub fn joining(sample: &Sample, scenario: &Scenario) -> Option<Joining> {
    let mut cars: BTreeMap<[usize; 2], f64> = BTreeMap::new();
    for lane in sample.details.iter().flat_map(|run| &run.lanes) {
        for (&home, &count) in &lane.joined {
            *cars.entry([lane.ends[0], home]).or_default() += count as f64 / sample.runs.len() as f64;
        }
    }
    let share = cars.values().sum::<f64>() / sample.mean(Kpi::CarsCarried(Cars::Transfer))?;
    let name = |site: usize| scenario.network.name(SiteId::new(site)).to_owned();
    let mut pickups: Vec<_> = cars.into_iter().map(|(sites, cars)| (sites.map(name), cars)).collect();
    pickups.sort_by(|a, b| b.1.total_cmp(&a.1));
    (!pickups.is_empty()).then_some(Joining { share, pickups })
}

pub fn table(rows: &[GroupDifference]) -> DataFrame {
    let builder = Builder::new(rows)
        .text("side", |row| &row.sides[0])
        .text("baseline", |row| &row.sides[1])
        .text("by", |row| row.by.name())
        .text("name", |row| &row.name)
        .number("cars", |row| row.cars);
    let builder = with_estimate(builder, "part", |row| Some(row.part)).flag("clear", |row| row.part.is_clear());
    let builder = with_estimate(builder, Kpi::FullCostPerCar.name(), |row| row.cost_per_car);
    let builder = with_estimate(builder, Kpi::KmPerCar.name(), |row| row.km_per_car);
    with_estimate(builder, Kpi::OnTimeRate(Cars::All).name(), |row| row.on_time_rate).finish()
}
