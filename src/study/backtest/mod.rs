//! History beside a replay of the same cars.
//!
//! A replay differs from history where the model is wrong, and also where it plans otherwise. To tell
//! the two apart, history's own [`trips`] are rebuilt, and their [`costs`] and [`times`] are held
//! against the scenario's. No planning has a part in that.

mod costs;
mod groups;
mod measure;
mod owners;
mod past;
mod periods;
mod prices;
mod regression;
mod route;
mod subcontracted;
mod support;
mod times;
mod trips;
mod weekdays;
mod weeks;

use super::cautions::Caution;
use super::finding::Outcome;
use super::finding::backtest::{
    BacktestFinding, BacktestNotes, COST_TOLERANCE, Calibrated, CarCounts, Figures, Judgement, Owning, Verdict,
};
use super::job::Kept;
use super::{Case, Replications, Runner, Sample, StudyError};
use crate::input::scenario::{Drawing, Edit, Factor, Loaded};
use crate::input::{InputError, limits};
use crate::model::Demand;
use crate::scenario::Scenario;
use costs::CostedTrip;
use measure::Side;
use past::{Past, PastCar};
use trips::Driven;

/// The replay goes on for this long after the last order, to deliver the cars that history did.
const DAYS_TO_FINISH: usize = 56;

/// What makes a scenario a plain replay of all its orders, without its what-ifs.
const REPLAY: [Edit; 13] = [
    Edit::DrawWeeks(Drawing::Never),
    Edit::NoGeneratedCars(Demand::Outbound),
    Edit::NoGeneratedCars(Demand::Transfer),
    Edit::NoSurges,
    Edit::NoShutdowns,
    Edit::Scale(Factor::ListedOrders, None),
    Edit::Scale(Factor::Volume, None),
    Edit::Scale(Factor::Promises, None),
    Edit::Scale(Factor::CostPerKm, None),
    Edit::Scale(Factor::Handling, None),
    Edit::WarmupDays(Some(0)),
    Edit::NoMeasureFrom,
    Edit::Days(None),
];

pub struct Backtest {
    /// The scenario as the user has it.
    own: Case,
    /// Over the days of the orders.
    pub replay: Case,
    replications: Replications,
    withholds_far_prices: bool,
}

/// One version of the model against history.
struct Trial {
    scenario: Scenario,
    sample: Sample,
    /// What owning the fleet adds to each car, or 0 if history's cost is without it.
    owning: f64,
}

impl Trial {
    fn side(&self) -> Side<'_> {
        Side::Replay(&self.sample, self.owning)
    }

    /// `own_cars` are those that the fleet's trucks delivered.
    fn judged(&self, past: &Past, trips: &[CostedTrip], own_cars: usize) -> Calibrated {
        let (figures, too_fast) = (overall(self.side(), past), times::too_fast_share(past, &self.scenario));
        // In history they bore all of owning the fleet.
        let owning = self.owning * past.delivered().count() as f64 / own_cars as f64;
        let pricing = costs::pricing(trips, own_cars, &self.scenario, owning);
        Calibrated {
            figures,
            judgement: Judgement::new(
                overall(Side::Actual, past),
                figures,
                pricing,
                too_fast,
                subcontracted::error(past, &self.scenario),
            ),
        }
    }
}

fn overall(side: Side, past: &Past) -> Figures {
    side.figures(&past.cars.iter().collect::<Vec<_>>(), past)
}

impl Backtest {
    pub fn new(own: Case, replications: Replications) -> Result<Self, InputError> {
        let mut replay = own.with_all(REPLAY);
        let scenario = replay.load()?.scenario;
        if let Some((truck, [one, other])) = owners::listed_twice(&scenario) {
            let message = format!("fleet.{one}.trucks and fleet.{other}.trucks both list {truck:?}; keep it in one");
            return Err(InputError::new(own.path.display(), message));
        }
        // Where a table gives the driving hours, this factor is the only speed that there is to calibrate.
        if scenario.hours.is_none() {
            replay = replay.with(Edit::Scale(Factor::Speed, None));
        }
        // A scenario that draws weeks may start long after them.
        if scenario.orders.iter().all(|order| order.ready_at < 0) {
            replay = replay.with(Edit::DefaultStart);
        }
        Ok(Self { own, replay, replications, withholds_far_prices: false })
    }

    /// For a study that acts on the result before the user has seen it.
    pub fn within_a_study(own: Case) -> Result<Self, InputError> {
        let once = Replications { least: 1, precision: None, most: 1 };
        Ok(Self { withholds_far_prices: true, ..Self::new(own, once)? })
    }

    pub fn run(&self, runner: &Runner) -> Result<Outcome<BacktestFinding, BacktestNotes>, StudyError> {
        let loaded = self.replay.load()?;
        let history = loaded.history.clone()?.ok_or_else(|| self.lack_of_history(&loaded))?;
        let (days, stated_owning) = (loaded.scenario.days, loaded.resolved.demand.actual_cost_includes_ownership);
        let with_owning = stated_owning == Some(true);
        let longer =
            self.replay.clone().with(Edit::Days(Some((days + DAYS_TO_FINISH).min(limits::DAYS)))).keeping(Kept::Cars);
        let past = Past::new(&history, &longer.load()?.scenario, days);
        if past.delivered().next().is_none() {
            return Err(InputError::new(
                self.own.path.display(),
                "every car was delivered before horizon.start; set an earlier one",
            )
            .into());
        }
        let cost_of_owning = cost_of_owning(&loaded.scenario);
        let owning = if with_owning { cost_of_owning / past.delivered().count() as f64 } else { 0.0 };
        let trial = |case: &Case| {
            let sample = runner.precise_samples(std::slice::from_ref(case), self.replications)?.remove(0);
            Ok::<_, StudyError>(Trial { scenario: case.load()?.scenario, sample, owning })
        };

        let first = trial(&longer)?;
        let driven = Driven::new(&past, &first.scenario);
        let own_cars = past.delivered().count() - driven.outside_cars();
        let trips = costs::costed_trips(&driven.trucks, &first.scenario);
        let mut supports = times::supports(&driven.trucks, &past, &first.scenario);
        // A cost that includes owning does not show what the trip itself cost.
        let telling_trips = if with_owning { &[] } else { &trips[..] };
        supports.extend(prices::supports(telling_trips, &first.scenario, self.withholds_far_prices));
        supports.extend(subcontracted::supports(&past, &first.scenario));
        supports.extend(weekdays::supports(&past, &first.sample, &first.scenario));
        let edits: Vec<Edit> = supports.iter().flat_map(|support| support.edits.clone()).collect();
        let second = (!edits.is_empty()).then(|| trial(&longer.with_all(edits.clone()))).transpose()?;
        let adopted = second.as_ref().map(|_| self.own.with_all(edits.clone()).load_for_a_run()).transpose()?;

        let Calibrated { figures: simulated, judgement } = first.judged(&past, &trips, own_cars);
        let finding = BacktestFinding {
            replications: first.sample.runs.len(),
            actual: overall(Side::Actual, &past),
            simulated,
            judgement,
            cars: count_cars(&past, &first.sample),
            has_times: past.has_times,
            cost_includes_ownership: with_owning,
            proposals: supports.into_iter().map(|support| support.proposal).collect(),
            calibrated: second.map(|second| second.judged(&past, &trips, own_cars)),
            outside_fleet: driven.outside_fleet(&past),
            subcontracted: subcontracted::held_against_their_rates(&past, &first.scenario),
            unpriced_cars: costs::unpriced(&trips, &driven, own_cars),
        };
        let [kinds, lanes, weeks] = groups::groups(&past, first.side(), &first.scenario);
        let tables = [
            ("kinds", groups::groups_table(&kinds, &["demand"])),
            ("lanes", groups::groups_table(&lanes, &["from", "to"])),
            ("weeks", groups::groups_table(&weeks, &["week"])),
            ("proposals", groups::proposals_table(&finding.proposals)),
            ("cars", groups::cars_table(&past, &first.sample, &first.scenario)),
            ("periods", periods::table(&past, first.side(), &first.scenario)),
        ];
        let mut cautions = vec![Caution::Stranded(first.sample.obstacles)];
        cautions.extend(loaded.scenario.notices.iter().chain(&history.notices).cloned().map(Caution::Notice));
        let unexplained_owning =
            unexplained(cost_of_owning / own_cars as f64, &finding).filter(|_| stated_owning.is_none());
        let cars_in_doubt = if finding.judgement.own_trips.is_some() { driven.cars_in_doubt } else { 0 };
        let notes = BacktestNotes {
            unexplained_owning,
            cars_in_doubt,
            lanes,
            weeks,
            adopted: adopted.map(Loaded::into_written),
            edits,
        };
        Ok(Outcome { finding, notes, cautions, tables: tables.map(|(name, frame)| (name.to_owned(), frame)).into() })
    }

    fn lack_of_history(&self, loaded: &Loaded) -> InputError {
        let message = match loaded.resolved.demand.orders {
            None => "lists no orders to hold the model against; set demand.orders to a table of past cars",
            Some(_) => {
                "the orders have no column actual_delivered_at with dates in it; add one, or if it has another header, add \
                 --set demand.orders.columns.actual_delivered_at=HEADER"
            }
        };
        InputError::new(self.own.path.display(), message)
    }
}

/// On a scenario as it stands. None if it has no history that a backtest can use, which stops no other study.
pub fn verdict_on(case: &Case, runner: &Runner) -> Result<Option<Verdict>, StudyError> {
    if !matches!(case.load()?.history, Ok(Some(_))) {
        return Ok(None);
    }
    let backtest = Backtest::within_a_study(case.clone()).map_err(StudyError::from);
    match backtest.and_then(|backtest| backtest.run(runner)) {
        Err(StudyError::Input(_)) => Ok(None),
        outcome => Ok(Some(outcome?.finding.judgement.verdict)),
    }
}

fn cost_of_owning(scenario: &Scenario) -> f64 {
    let on = |day: usize| {
        scenario.owned_fleet().map(move |entry| entry.cost_per_day * entry.count_on(scenario.start.plus(day)) as f64)
    };
    (0..scenario.days).flat_map(on).sum()
}

/// Some if history is dearer than the model by enough to hide most of what owning costs for each car.
fn unexplained(per_car: f64, finding: &BacktestFinding) -> Option<Owning> {
    /// As a share of that cost.
    const LEEWAY: f64 = 0.25;
    let modelled = finding.judgement.own_trips.map(|pricing| (pricing.actual_cost_per_car, pricing.cost_per_car));
    let (paid, priced) = modelled.or(finding.actual.cost_per_car.zip(finding.simulated.cost_per_car))?;
    let gap = paid - priced;
    let may_hide_it = per_car > 0.0 && gap > (COST_TOLERANCE * paid).max(2.0 * LEEWAY * per_car);
    may_hide_it.then_some(Owning { per_car, closes_the_gap: (gap - per_car).abs() < LEEWAY * per_car })
}

fn count_cars(past: &Past, replay: &Sample) -> CarCounts {
    let (delivered, judged) = (past.delivered().count(), past.cars.iter().filter(|car| past.is_judged(car)).count());
    let is_left = |car: &&PastCar| replay.details[0].fates[car.place].is_none();
    CarCounts {
        delivered,
        overdue: judged - delivered,
        before_the_start: past.gone_before.len(),
        pending: past.cars.len() - judged,
        left_by_the_replay: past.delivered().filter(is_left).count(),
    }
}
