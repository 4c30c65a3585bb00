//! Repeats a comparison with one assumption at a time moved to each end of a plausible range.

use polars::prelude::DataFrame;
use serde_json::json;

use crate::input::scenario::{Edit, Factor, Price};
use crate::kpi::frames::Builder;
use crate::kpi::{Cars, Kpi};
use crate::model::Demand;
use crate::scenario::Scenario;
use crate::scenario::settings::FleetEntry;
use crate::study::case::plain;
use crate::study::finding::sensitivity::{Assumption, Conclusion, End, Sensitivity};
use crate::study::statistics::Estimate;
use crate::study::tables::with_estimate;
use crate::study::targets::coping;
use crate::study::{Case, Runner, Sample, Seeds, StudyError};

pub const MOST_ENDS: usize = 12;
/// Where a move is free, its high price is that of this many km, as in the examples.
const KM_PER_MOVE: f64 = 80.0;

#[derive(Clone, Copy)]
enum Shift {
    /// A factor for each kind of demand.
    Volume([f64; 2]),
    CostPerKm(f64),
    Speed(f64),
    Handling(f64),
    MovePrice(f64),
    /// Moves that were free on both sides cost as much as this many km.
    MovesAsKm(f64),
}

impl Shift {
    /// On top of the scenario's own factors.
    fn applied(self, case: &Case, scenario: &Scenario) -> Case {
        let scale = &scenario.scale;
        let times =
            |which: Factor, own: Option<f64>, factor: f64| Edit::Scale(which, Some(own.unwrap_or(1.0) * factor));
        let move_prices = |price: &dyn Fn(&FleetEntry) -> f64| {
            let entries = scenario.fleet.iter().map(|(entry, _)| entry);
            case.with_all(entries.map(|entry| Edit::Price(entry.id.clone(), Price::Move, price(entry))))
        };
        match self {
            Self::Volume(factors) => case.with_all(
                Demand::BOTH
                    .map(|demand| times(Factor::VolumeOf(demand), scale.volume.of(demand), factors[demand as usize])),
            ),
            Self::CostPerKm(factor) => case.with_all([times(Factor::CostPerKm, scale.cost_per_km, factor)]),
            Self::Speed(factor) => case.with_all([times(Factor::Speed, scale.speed, factor)]),
            Self::Handling(factor) => case.with_all([times(Factor::Handling, scale.handling, factor)]),
            Self::MovePrice(factor) => move_prices(&|entry| factor * entry.cost_per_move),
            Self::MovesAsKm(km) => move_prices(&|entry| km * entry.cost_per_km),
        }
    }
}

/// Each assumption that the scenario has, with the words and the shift of its two ends.
fn ranges([scenario, baseline]: &[Scenario; 2]) -> Vec<(&'static str, [(String, Shift); 2])> {
    let range = |low: &str, high: &str, [down, up]: [Shift; 2]| [(low.to_owned(), down), (high.to_owned(), up)];
    let mut ranges = vec![
        ("volume", range("20% fewer cars", "20% more cars", [[0.8; 2], [1.2; 2]].map(Shift::Volume))),
        ("cost per km", range("20% less per km", "20% more per km", [0.8, 1.2].map(Shift::CostPerKm))),
        ("speed", range("15% less speed", "15% more speed", [0.85, 1.15].map(Shift::Speed))),
        ("handling", range("half the handling time", "50% more handling time", [0.5, 1.5].map(Shift::Handling))),
    ];
    let [outbound, transfer] = Demand::BOTH.map(|demand| scenario.cars_per_day(demand));
    if outbound > 0.0 && transfer > 0.0 {
        // A third of the rarer kind becomes the other, or as many come from there. The total stays.
        let shift = |sign: f64| {
            let cars = sign * outbound.min(transfer) / 3.0;
            let share = 100.0 * (transfer + cars) / (outbound + transfer);
            (format!("{share:.0}% transfers"), Shift::Volume([1.0 - cars / outbound, 1.0 + cars / transfer]))
        };
        ranges.insert(1, ("transfer share", [shift(-1.0), shift(1.0)]));
    }
    if scenario.operations.max_moves != Some(0) {
        let as_km = |km: f64| (format!("a move as dear as {km} km"), Shift::MovesAsKm(km));
        let ends = match scenario.fleet.iter().chain(&baseline.fleet).any(|(entry, _)| entry.cost_per_move > 0.0) {
            true => range("free moves", "moves twice as dear", [0.0, 2.0].map(Shift::MovePrice)),
            // To make them free would change nothing, and yet count as a change survived.
            false => [KM_PER_MOVE / 2.0, KM_PER_MOVE].map(as_km),
        };
        ranges.push(("price of a move", ends));
    }
    ranges
}

fn relative([subject, baseline]: [&Sample; 2]) -> Option<Estimate> {
    subject.against(baseline, Kpi::FullCostPerCar)?.relative
}

/// -1 if the subject is cheaper, 1 if it is dearer, and 0 if that is not clear. One run is taken at its word.
fn direction(relative: Estimate) -> i8 {
    let is_clear = relative.is_clear() || relative.interval().is_none() && relative.mean != 0.0;
    if is_clear { relative.mean.signum() as i8 } else { 0 }
}

fn worst_rate(sample: &Sample) -> Option<f64> {
    Cars::BY_DEMAND
        .into_iter()
        .filter_map(|cars| sample.mean(Kpi::on_time(cars, sample.case.on_time_each)))
        .reduce(f64::min)
}

/// The service that a conclusion needs.
#[derive(Clone, Copy)]
pub struct Standard {
    /// For each kind of car.
    pub on_time: f64,
    /// Otherwise it is the cheaper side whose service matters.
    pub watches_subject: bool,
}

/// The conclusion under the scenario's own assumptions.
struct Reference {
    direction: i8,
    standard: Standard,
}

impl Reference {
    fn judged(&self) -> usize {
        usize::from(self.direction > 0 && !self.standard.watches_subject)
    }

    fn conclusion(&self, sides: [&Sample; 2]) -> Conclusion {
        match relative(sides).map_or(0, direction) {
            _ if coping(sides[self.judged()], self.standard.on_time).is_plain_failure() => Conclusion::ServiceFails,
            same if same == self.direction => Conclusion::Holds,
            0 => Conclusion::Unclear,
            _ => Conclusion::Changes,
        }
    }
}

/// None if a side has no cost per car.
pub fn analyse(
    runner: &Runner,
    names: [&str; 2],
    sides: [&Sample; 2],
    replications: usize,
    standard: Standard,
) -> Result<Option<Sensitivity>, StudyError> {
    let Some(own) = relative(sides) else { return Ok(None) };
    let reference = Reference { direction: direction(own), standard };
    let scenarios = [sides[0].case.load()?.scenario, sides[1].case.load()?.scenario];
    let ranges = ranges(&scenarios);
    let shifts = ranges.iter().flat_map(|(_, ends)| ends).map(|(_, shift)| shift);
    let cases: Vec<Case> =
        shifts.flat_map(|shift| [0, 1].map(|side| shift.applied(&sides[side].case, &scenarios[side]))).collect();
    let samples = runner.samples(&cases, Seeds::Main(replications))?;

    let assumptions = ranges.iter().zip(samples.chunks(4)).map(|((name, ends), samples)| {
        let [low, high] = [0, 1].map(|end| {
            let sides = [&samples[2 * end], &samples[2 * end + 1]];
            End {
                setting: ends[end].0.clone(),
                relative: relative(sides),
                on_time_rate: worst_rate(sides[reference.judged()]),
                verdict: Some(coping(sides[reference.judged()], standard.on_time)),
                conclusion: reference.conclusion(sides),
            }
        });
        Assumption { name: (*name).into(), low, high }
    });
    let mut assumptions: Vec<Assumption> = assumptions.collect();
    let swing = |assumption: &Assumption| {
        let means = || assumption.ends().into_iter().filter_map(|end| Some(end.relative?.mean)).chain([own.mean]);
        means().fold(f64::MIN, f64::max) - means().fold(f64::MAX, f64::min)
    };
    assumptions.sort_by(|a, b| swing(b).total_cmp(&swing(a)));
    let survives = assumptions.iter().flat_map(Assumption::ends).all(|end| end.conclusion == Conclusion::Holds);
    let (judged_side, fails_already) =
        (names[reference.judged()].into(), reference.conclusion(sides) != Conclusion::Holds);
    Ok(Some(Sensitivity {
        replications,
        relative: own,
        judged_side,
        on_time_target: Some(standard.on_time),
        fails_already,
        survives: survives && !fails_already,
        assumptions,
    }))
}

pub fn table(sensitivity: &Sensitivity) -> DataFrame {
    let rows: Vec<(&Assumption, &End)> =
        sensitivity.assumptions.iter().flat_map(|one| one.ends().map(|end| (one, end))).collect();
    let builder = Builder::new(&rows).text("assumption", |row| &row.0.name).text("setting", |row| &row.1.setting);
    with_estimate(builder, "relative", |row| row.1.relative)
        .number("on_time_rate", |row| row.1.on_time_rate)
        .text("conclusion", |row| plain(&json!(row.1.conclusion)))
        .finish()
}
