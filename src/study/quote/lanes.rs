//! A quote lane by lane.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use polars::prelude::DataFrame;

use super::pair::Pair;
use crate::input::scenario::Edit;
use crate::kpi::Group;
use crate::kpi::frames::Builder;
use crate::model::SiteId;
use crate::scenario::Scenario;
use crate::study::case::{Sample, Seeds};
use crate::study::finding::quote::{LanePrice, QuoteFinding, QuoteNotes};
use crate::study::tables::with_estimate;
use crate::study::{Estimate, Runner, StudyError, unless_stopped};

/// So many of the largest lanes are also tried alone. Smaller ones would drown in chance.
const TRIED_ALONE: usize = 8;

/// A lane as the only new work, with today's fleet.
pub struct Alone {
    ends: [usize; 2],
    extra_cost_per_car: Option<Estimate>,
    others_on_time_change: Option<Estimate>,
}

/// Over all replications, the largest first.
fn by_size(sample: &Sample) -> Vec<([usize; 2], Group)> {
    let mut sums: BTreeMap<[usize; 2], Group> = BTreeMap::new();
    for &(ends, lane) in sample.details.iter().flat_map(|run| &run.quoted.lanes) {
        let sum = sums.entry(ends).or_default();
        *sum = *sum + lane;
    }
    let mut lanes = Vec::from_iter(sums);
    lanes.sort_by_key(|lane| Reverse(lane.1.cars));
    lanes
}

/// A study that is cut short does without them.
pub fn each_alone(runner: &Runner, today: Pair, scenario: &Scenario) -> Result<Vec<Alone>, StudyError> {
    let lanes: Vec<[usize; 2]> = by_size(today.with).into_iter().map(|lane| lane.0).collect();
    let only =
        |ends: &[usize; 2]| Edit::OnlyQuotedLane(ends.map(|site| scenario.network.name(SiteId::new(site)).into()));
    let cases: Vec<_> = lanes.iter().take(TRIED_ALONE).map(|ends| today.with.case.clone().with(only(ends))).collect();
    let samples = match lanes.len() {
        1 => vec![today.with.clone()],
        _ => unless_stopped(runner.samples(&cases, Seeds::Main(today.with.runs.len())))?.unwrap_or_default(),
    };
    let alone = |(ends, with): ([usize; 2], &Sample)| {
        let pair = Pair { without: today.without, with };
        Alone {
            ends,
            extra_cost_per_car: pair.extra_cost_per_car(),
            others_on_time_change: pair.others_on_time_change(),
        }
    };
    Ok(lanes.into_iter().zip(&samples).map(alone).collect())
}

fn per_car(amount: f64, lane: &Group) -> Option<f64> {
    (lane.cars > 0).then(|| amount / lane.cars as f64)
}

/// The lanes bear the extra cost of the whole in proportion to their shared costs.
fn part_of(whole: &Group, lane: &Group) -> f64 {
    if whole.cost > 0.0 { lane.cost / whole.cost } else { lane.cars as f64 / whole.cars as f64 }
}

/// With the prices that its sentences name.
pub fn table(pair: Pair, alone: &[Alone], finding: &QuoteFinding, scenario: &Scenario) -> (DataFrame, QuoteNotes) {
    let (lanes, whole, runs) = (by_size(pair.with), pair.sum_of_the_work(), pair.with.runs.len() as f64);
    let part = |lane: &Group| part_of(&whole, lane);
    let break_even = |lane: &Group| per_car(part(lane) * finding.break_even_price * whole.cars as f64, lane);
    let price = |lane: &Group| per_car(lane.revenue, lane).filter(|_| lane.priced == lane.cars);
    let prices = lanes.iter().map(|(ends, lane)| LanePrice {
        ends: ends.map(|site| scenario.network.name(SiteId::new(site)).into()),
        break_even: break_even(lane),
        offered: price(lane),
    });
    let alone = |ends: &[usize; 2]| alone.iter().find(|lane| lane.ends == *ends);
    let table = Builder::new(&lanes)
        .text("from", |(ends, _)| scenario.network.name(SiteId::new(ends[0])))
        .text("to", |(ends, _)| scenario.network.name(SiteId::new(ends[1])))
        .number("cars_a_year", |(_, lane)| pair.a_year(lane.cars))
        .number("shared_cost_per_car", |(_, lane)| per_car(lane.cost, lane))
        .number("break_even_price", |(_, lane)| break_even(lane))
        .number("price_per_car", |(_, lane)| price(lane))
        .number("gain_a_year", |(_, lane)| Some((price(lane)? - break_even(lane)?) * pair.a_year(lane.cars)))
        .number("trucks_used", |(_, lane)| lane.trucks / runs)
        .number("trucks_added", |(_, lane)| part(lane) * finding.trucks_added as f64)
        .number("subcontracted_rate", |(_, lane)| per_car(lane.given as f64, lane))
        .number("on_time_rate", |(_, lane)| lane.punctuality.rate());
    let table = with_estimate(table, "extra_cost_alone", |(ends, _)| alone(ends)?.extra_cost_per_car);
    let table = with_estimate(table, "others_on_time_change_alone", |(ends, _)| alone(ends)?.others_on_time_change);
    (table.finish(), prices.collect())
}
