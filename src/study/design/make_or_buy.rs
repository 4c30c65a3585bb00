//! Which lanes to keep and which to give away. The recommended fleet's dispatcher has chosen, car by car. What that is
//! worth shows beside a fleet that does without subcontractors, and beside having no carriers at all.

use std::collections::BTreeMap;

use polars::prelude::DataFrame;

use super::candidates::ByType;
use crate::input::scenario::Edit;
use crate::kpi::frames::Builder;
use crate::kpi::{By, Kpi};
use crate::model::SiteId;
use crate::scenario::Scenario;
use crate::study::case::{Sample, Seeds};
use crate::study::finding::Yearly;
use crate::study::finding::design::{Band, Lanes, MakeOrBuy, Way};
use crate::study::fleet_search::{Candidates, Fleet, Search, Trials};
use crate::study::job::Kept;
use crate::study::targets::Targets;
use crate::study::{Runner, StudyError};

/// A lane is shared if each side has more than this part of its cars.
const MINOR: f64 = 0.25;
const NAMED: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Keep,
    GiveAway,
    Share,
}

/// Over all replications.
#[derive(Clone, Copy, Default)]
struct Sums {
    cars: usize,
    given: usize,
    cost: f64,
}

struct Lane {
    ends: [SiteId; 2],
    cars_a_year: f64,
    subcontracted_rate: f64,
    /// Per car: as recommended, with our own carriers only, and with subcontractors only.
    cost: f64,
    cost_if_kept: Option<f64>,
    cost_if_given: Option<f64>,
}

impl Lane {
    fn choice(&self) -> Choice {
        match self.subcontracted_rate {
            rate if rate <= MINOR => Choice::Keep,
            rate if rate >= 1.0 - MINOR => Choice::GiveAway,
            _ => Choice::Share,
        }
    }

    /// Against the opposite choice, or for a shared lane against the cheaper of the two.
    fn worth_a_year(&self) -> Option<f64> {
        let otherwise = match self.choice() {
            Choice::Keep => self.cost_if_given,
            Choice::GiveAway => self.cost_if_kept,
            Choice::Share => self.cost_if_given.into_iter().chain(self.cost_if_kept).reduce(f64::min),
        };
        Some((otherwise? - self.cost) * self.cars_a_year)
    }
}

pub struct Weighing<'w> {
    pub runner: &'w Runner,
    pub candidates: ByType<'w>,
    pub scenario: &'w Scenario,
    pub targets: &'w Targets,
    pub replications: usize,
}

impl Weighing<'_> {
    /// With the table `make_or_buy`.
    pub fn of(&self, best: &Fleet) -> Result<(MakeOrBuy, DataFrame), StudyError> {
        let sample = |candidates: ByType, fleet: &Fleet| {
            self.runner.sample(candidates.case(fleet).keeping(Kept::Lanes), Seeds::Confirmation(self.replications))
        };
        let (mix, all_given) = (sample(self.candidates, best)?, sample(self.candidates, &vec![0; best.len()])?);
        let alone = self.candidates.case.clone().with(Edit::NoSubcontractors);
        let alone = ByType { case: &alone, ..self.candidates };
        let all_own = self.fleet_that_copes(alone)?.map(|fleet| sample(alone, &fleet)).transpose()?;

        let way = |sample: &Sample| {
            let carriers = sample.mean(Kpi::Carriers)?.round() as usize;
            Some(Way { carriers, extra_cost_a_year: Yearly::between(sample, &mix)?.cost })
        };
        let lanes = lanes(&mix, all_own.as_ref(), &all_given);
        let cars = |of: fn(&Lane) -> f64| lanes.iter().map(|lane| lane.cars_a_year * of(lane)).sum::<f64>();
        let finding = MakeOrBuy {
            subcontracted_rate: cars(|lane| lane.subcontracted_rate) / cars(|_| 1.0).max(f64::MIN_POSITIVE),
            all_own: all_own.as_ref().and_then(way),
            all_given: Some(&all_given).filter(|sample| self.targets.are_met(sample)).and_then(way),
            keep: self.summed(&lanes, Choice::Keep),
            give_away: self.summed(&lanes, Choice::GiveAway),
            share: self.summed(&lanes, Choice::Share),
            by_distance: self.bands(&lanes),
        };
        Ok((finding, self.table(&lanes)))
    }

    /// Today's mix of types, scaled until it just does.
    fn fleet_that_copes(&self, alone: ByType) -> Result<Option<Fleet>, StudyError> {
        let space = alone.space(&alone.case.load()?.scenario);
        let mut search = Search::new(&space, Trials::new(self.runner, alone, self.targets.clone(), self.replications));
        search.find_a_start()?;
        Ok(search.standings.best())
    }

    fn summed(&self, lanes: &[Lane], choice: Choice) -> Lanes {
        let chosen = || lanes.iter().filter(|lane| lane.choice() == choice);
        Lanes {
            lanes: chosen().count(),
            cars_a_year: chosen().map(|lane| lane.cars_a_year).sum(),
            worth_a_year: chosen().filter_map(Lane::worth_a_year).sum(),
            foremost: chosen().take(NAMED).map(|lane| By::Lane.group_of(lane.ends, self.scenario)).collect(),
        }
    }

    /// A third that has no lane of its own is left out.
    fn bands(&self, lanes: &[Lane]) -> Vec<Band> {
        let km = |lane: &Lane| self.scenario.network.km(lane.ends[0], lane.ends[1]);
        let mut nearest_first: Vec<&Lane> = lanes.iter().collect();
        nearest_first.sort_by(|a, b| km(a).total_cmp(&km(b)));
        let (all, mut before) = (lanes.iter().map(|lane| lane.cars_a_year).sum::<f64>(), 0.0);
        let mut thirds: [Vec<&Lane>; 3] = Default::default();
        for lane in nearest_first {
            thirds[((3.0 * before / all) as usize).min(2)].push(lane);
            before += lane.cars_a_year;
        }
        let band = |lanes: &Vec<&Lane>| {
            let cars = |of: fn(&Lane) -> f64| lanes.iter().map(|lane| lane.cars_a_year * of(lane)).sum::<f64>();
            Some(Band {
                up_to_km: km(lanes.last()?),
                subcontracted_rate: cars(|lane| lane.subcontracted_rate) / cars(|_| 1.0),
            })
        };
        thirds.iter().filter_map(band).collect()
    }

    fn table(&self, lanes: &[Lane]) -> DataFrame {
        let network = &self.scenario.network;
        Builder::new(lanes)
            .text("from", |lane| network.name(lane.ends[0]))
            .text("to", |lane| network.name(lane.ends[1]))
            .text("choice", |lane| ["keep", "give away", "share"][lane.choice() as usize])
            .number("direct_km", |lane| network.km(lane.ends[0], lane.ends[1]))
            .number("cars_a_year", |lane| lane.cars_a_year)
            .number("subcontracted_rate", |lane| lane.subcontracted_rate)
            .number("cost_per_car", |lane| lane.cost)
            .number("cost_per_car_if_all_kept", |lane| lane.cost_if_kept)
            .number("cost_per_car_if_all_given", |lane| lane.cost_if_given)
            .number("worth_a_year", Lane::worth_a_year)
            .finish()
    }
}

/// Of the lanes on which some car is carried.
fn sums(sample: &Sample) -> BTreeMap<[usize; 2], Sums> {
    let mut all: BTreeMap<[usize; 2], Sums> = BTreeMap::new();
    for lane in sample.details.iter().flat_map(|run| &run.lanes).filter(|lane| lane.cars > 0) {
        let sums = all.entry(lane.ends).or_default();
        *sums = Sums { cars: sums.cars + lane.cars, given: sums.given + lane.given, cost: sums.cost + lane.full_cost };
    }
    all
}

/// Those whose choice is worth most come first.
fn lanes(mix: &Sample, all_own: Option<&Sample>, all_given: &Sample) -> Vec<Lane> {
    let (kept, given) = (all_own.map(sums).unwrap_or_default(), sums(all_given));
    let (years, per_car) =
        ((mix.runs.len() * mix.measured_days) as f64 / 365.0, |sums: &Sums| sums.cost / sums.cars as f64);
    let lane = |(ends, own): ([usize; 2], Sums)| Lane {
        ends: ends.map(SiteId::new),
        cars_a_year: own.cars as f64 / years,
        subcontracted_rate: own.given as f64 / own.cars as f64,
        cost: per_car(&own),
        cost_if_kept: kept.get(&ends).map(per_car),
        cost_if_given: given.get(&ends).map(per_car),
    };
    let mut lanes: Vec<Lane> = sums(mix).into_iter().map(lane).collect();
    lanes.sort_by(|a, b| b.worth_a_year().unwrap_or(0.0).total_cmp(&a.worth_a_year().unwrap_or(0.0)));
    lanes
}
