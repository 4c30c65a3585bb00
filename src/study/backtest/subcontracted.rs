//! The cars that history gave away, each subcontractor's against its own rates.

use std::collections::BTreeMap;

use super::past::{Past, PastCar};
use super::support::{Figure, Support};
use crate::input::scenario::Edit;
use crate::scenario::rates::{Bill, Offer};
use crate::scenario::truck_numbers::Numbers;
use crate::scenario::{DAY, Scenario};
use crate::study::Estimate;
use crate::study::finding::backtest::Subcontracted;

/// With fewer, history supports no factor.
const FEWEST_LOTS: usize = 20;
/// A smaller change is not worth making, and a factor that is known less well is none.
const LEAST_CHANGE: f64 = 0.01;
const WIDEST: f64 = 0.05;

/// What was paid for the cars of one lane and one day, and what the rates ask.
struct Lot {
    cars: usize,
    paid: f64,
    priced: f64,
}

/// Of each subcontractor, its delivered cars.
fn cars_by_subcontractor<'p>(past: &'p Past, scenario: &Scenario) -> Vec<Vec<&'p PastCar>> {
    let (numbers, mut all) =
        (Numbers::of_subcontractors(&scenario.subcontractors), vec![Vec::new(); scenario.subcontractors.len()]);
    for car in past.delivered() {
        car.carrier
            .as_deref()
            .and_then(|truck| numbers.entry_of(truck))
            .into_iter()
            .for_each(|place| all[place].push(car));
    }
    all
}

fn lots(subcontractor: usize, cars: &[&PastCar], scenario: &Scenario) -> Vec<Lot> {
    let mut lots: BTreeMap<_, Vec<(Offer, f64)>> = BTreeMap::new();
    for car in cars {
        let lane = [car.order.from, car.order.to];
        let day = car.loaded_at.or(car.delivered_at).map(|time| time.div_euclid(DAY));
        if let Some(terms) = scenario.offer(subcontractor, lane, car.order.class).zip(car.cost) {
            lots.entry((lane, day, &car.carrier)).or_default().push(terms);
        }
    }
    let lot = |cars: Vec<(Offer, f64)>| Lot {
        cars: cars.len(),
        paid: cars.iter().map(|car| car.1).sum(),
        priced: Bill::of(cars.iter().map(|car| car.0)),
    };
    lots.into_values().map(lot).collect()
}

/// For those that history gave cars to.
pub fn held_against_their_rates(past: &Past, scenario: &Scenario) -> Vec<Subcontracted> {
    let held = |(place, cars): (usize, Vec<&PastCar>)| {
        let lots = lots(place, &cars, scenario);
        let sum = |of: fn(&Lot) -> f64| lots.iter().map(of).sum::<f64>();
        let (priced_cars, paid, priced) = (sum(|lot| lot.cars as f64), sum(|lot| lot.paid), sum(|lot| lot.priced));
        let lacks_a_rate =
            |car: &&&PastCar| scenario.offer(place, [car.order.from, car.order.to], car.order.class).is_none();
        Subcontracted {
            subcontractor: scenario.subcontractors[place].id.clone(),
            cars: cars.len(),
            cars_without_rate: cars.iter().filter(lacks_a_rate).count(),
            actual_cost_per_car: (paid > 0.0).then(|| paid / priced_cars),
            cost_per_car: (paid > 0.0).then(|| priced / priced_cars),
            error: (paid > 0.0).then(|| priced / paid - 1.0),
        }
    };
    cars_by_subcontractor(past, scenario)
        .into_iter()
        .enumerate()
        .filter(|(_, cars)| !cars.is_empty())
        .map(held)
        .collect()
}

/// Of the cars that can be priced, how far all the rates together are from what was paid.
pub fn error(past: &Past, scenario: &Scenario) -> Option<f64> {
    let by_subcontractor = cars_by_subcontractor(past, scenario);
    let lots = by_subcontractor.iter().enumerate().flat_map(|(place, cars)| lots(place, cars, scenario));
    let (paid, priced) = lots.fold((0.0, 0.0), |sum, lot| (sum.0 + lot.paid, sum.1 + lot.priced));
    (paid > 0.0).then(|| priced / paid - 1.0)
}

/// The factor with which each one's rates add up to what was paid.
pub fn supports(past: &Past, scenario: &Scenario) -> Vec<Support> {
    let support = |(place, cars): (usize, Vec<&PastCar>)| {
        let (terms, lots) = (&scenario.subcontractors[place], lots(place, &cars, scenario));
        let figure = factor(&lots).map(|(ratio, reach)| Figure {
            value: terms.price_factor * ratio,
            low: terms.price_factor * (ratio - reach),
            high: terms.price_factor * (ratio + reach),
            differs: (ratio - 1.0).abs() > reach.max(LEAST_CHANGE),
        });
        let edit = |factor: f64| Edit::PriceFactor(terms.id.clone(), factor);
        Support::of_edit(edit, terms.price_factor, figure.filter(|figure| figure.value <= 10.0), lots.len())
    };
    cars_by_subcontractor(past, scenario)
        .into_iter()
        .enumerate()
        .filter(|(_, cars)| !cars.is_empty())
        .map(support)
        .collect()
}

/// The ratio of the two sums, and how far its 95% interval reaches.
fn factor(lots: &[Lot]) -> Option<(f64, f64)> {
    let (paid, priced) = lots.iter().fold((0.0, 0.0), |sum, lot| (sum.0 + lot.paid, sum.1 + lot.priced));
    let ratio = Some(paid / priced).filter(|ratio| lots.len() >= FEWEST_LOTS && ratio.is_normal())?;
    let left_over: Vec<f64> =
        lots.iter().map(|lot| (lot.paid - ratio * lot.priced) * lots.len() as f64 / priced).collect();
    let (low, high) = Estimate::of(&left_over)?.interval()?;
    Some((ratio, (high - low) / 2.0)).filter(|&(ratio, reach)| reach <= WIDEST * ratio)
}
