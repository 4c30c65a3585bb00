//! The weekdays on which history never loads or delivers, although the replay does.

use serde_json::json;

use super::past::{Past, PastCar};
use super::support::Support;
use crate::input::scenario::Edit;
use crate::model::SiteKind;
use crate::scenario::{DAY, Scenario, Time, Weekday};
use crate::study::Sample;
use crate::study::finding::backtest::{Proposal, Standing};
use crate::study::job::Fate;

/// With less, a weekday may be empty by chance.
const FEWEST_CARS: usize = 100;
const FEWEST_DAYS: Time = 21;
/// A rule that the replay seldom breaks changes nothing.
const LEAST_SHARE: f64 = 0.05;

pub fn supports(past: &Past, replay: &Sample, scenario: &Scenario) -> Vec<Support> {
    let is_dc = |car: &&PastCar| scenario.network.site(car.order.to).kind == SiteKind::Dc;
    let starts_at_a_home = |car: &&PastCar| scenario.fleet.iter().any(|(_, home)| *home == car.order.from);
    let fate = |car: &PastCar| -> Option<Fate> { replay.details[0].fates[car.place] };
    let deliveries =
        past.cars.iter().filter(is_dc).filter_map(|car| Some([car.delivered_at?, fate(car)?.delivered_at]));
    let loadings =
        past.cars.iter().filter(starts_at_a_home).filter_map(|car| Some([car.loaded_at?, fate(car)?.loaded_at]));
    let operations = &scenario.operations;
    let supports = [
        support(Edit::DcDays, &operations.dc_days, deliveries.collect(), scenario),
        support(Edit::WorkingDays, &operations.working_days, loadings.collect(), scenario),
    ];
    supports.into_iter().flatten().filter(|_| past.ends_at >= FEWEST_DAYS * DAY).collect()
}

/// Each of `times` is a car's in history and in the replay.
fn support(
    edit: fn(Vec<Weekday>) -> Edit,
    present: &[Weekday],
    times: Vec<[Time; 2]>,
    scenario: &Scenario,
) -> Option<Support> {
    let weekday = |time: Time| scenario.start.weekday_after(time.div_euclid(DAY));
    let is_used = |day: &Weekday| times.iter().any(|pair| weekday(pair[0]) == *day);
    let used: Vec<Weekday> = Weekday::ALL.into_iter().filter(is_used).collect();
    let outside = times.iter().map(|pair| weekday(pair[1])).filter(|day| present.contains(day) && !used.contains(day));
    let adoption = edit(used.clone());
    (times.len() >= FEWEST_CARS && outside.count() as f64 >= LEAST_SHARE * times.len() as f64).then(|| Support {
        edits: vec![adoption.clone()],
        proposal: Proposal {
            key: adoption.key(),
            standing: Standing::Proposed,
            present: json!(present),
            supported: json!(used),
            low: None,
            high: None,
            observations: times.len(),
            withheld: None,
        },
    })
}
