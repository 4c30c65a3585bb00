//! One side's cost and service at the settings tried so far, and which to try next.

use serde_json::Value;

use super::frontier::{Blend, Point, cheapest_blend};
use super::side::Side;
use crate::input::limits;
use crate::input::scenario::Edit;
use crate::kpi::Kpi;
use crate::model::Demand;
use crate::scenario::Scenario;
use crate::scenario::policy::{Dispatching, MOST_LATE_COST_SCALE};
use crate::study::finding::compare::service_kpi;
use crate::study::split::{self, ON_TRANSFERS};
use crate::study::statistics::Estimate;
use crate::study::{Case, Sample};

const URGENCIES: [&str; 2] = ["outbound_urgency", "transfer_urgency"];
const LATE_COSTS: [&str; 2] = ["outbound_late_cost_factor", "transfer_late_cost_factor"];
/// The first grid has each urgency or late cost as it is, this many times higher, and this many times lower.
const STRIDE: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Setting {
    /// On the urgency of each kind of demand or, under promises, on its late cost.
    pub factors: [f64; 2],
    /// The carriers on transfers, for a side that chooses its split.
    pub on_transfers: Option<usize>,
}

impl Setting {
    pub fn of(sample: &Sample) -> Self {
        let factor = |column: &str| sample.case.label(column).and_then(Value::as_f64);
        Self {
            factors: [0, 1].map(|demand| factor(LATE_COSTS[demand]).or(factor(URGENCIES[demand])).unwrap_or(1.0)),
            on_transfers: sample.case.label(ON_TRANSFERS).and_then(Value::as_u64).map(|count| count as usize),
        }
    }
}

/// One side's samples at all the settings that were tried. The first is the scenario's own.
pub struct Trace<'s> {
    pub side: &'s Side,
    pub scenario: Scenario,
    /// Whether service means on-time rates, and not lead times.
    pub matches_on_time: bool,
    pub samples: Vec<Sample>,
}

impl Trace<'_> {
    pub fn has(&self, demand: usize) -> bool {
        self.scenario.cars_per_day(Demand::BOTH[demand]) > 0.0
    }

    pub fn is_by_promises(&self) -> bool {
        self.scenario.policy.dispatch == Dispatching::Promises
    }

    fn at_own_split(&self, factors: [f64; 2]) -> Setting {
        Setting { factors, on_transfers: self.side.split.map(|split| split.0) }
    }

    /// The grid of factors, and the splits around the side's own: the best one for another service may differ.
    pub fn first_settings(&self) -> Vec<Setting> {
        let levels = [1.0, 1.0 / STRIDE, STRIDE];
        let grid = levels.into_iter().flat_map(|one| levels.map(|other| self.at_own_split([one, other])));
        // A late cost does little to the other kind's rate, so the two are varied together.
        let grid = grid.filter(|setting| !self.is_by_promises() || setting.factors[0] == setting.factors[1]);
        let splits = self.side.split.into_iter().flat_map(|(own, carriers)| {
            let step = carriers.div_ceil(45) as isize;
            [-2, -1, 1, 2].map(|steps| own.saturating_add_signed(steps * step).clamp(1, carriers - 1))
        });
        grid.chain(splits.map(|count| Setting { factors: [1.0; 2], on_transfers: Some(count) })).collect()
    }

    fn case(&self, Setting { factors, on_transfers }: Setting) -> Case {
        let mut case = self.side.case.clone();
        for (demand, factor) in Demand::BOTH.into_iter().zip(factors) {
            case = self.with_factor(case, demand, factor);
        }
        match on_transfers.zip(self.side.split) {
            Some((count, (_, carriers))) => split::with_split(case, count, carriers),
            None => case,
        }
    }

    fn with_factor(&self, mut case: Case, demand: Demand, factor: f64) -> Case {
        let (Scenario { urgency, policy, .. }, kind) = (&self.scenario, demand as usize);
        if self.is_by_promises() {
            let scale = (factor * policy.late_cost_scale.of(demand).unwrap_or(1.0)).min(MOST_LATE_COST_SCALE);
            // Left alone, the case is the one that has already been run.
            if factor != 1.0 {
                case = case.with(Edit::LateCostScale(demand, scale));
            }
            return case.labelled(URGENCIES[kind], 1.0).labelled(LATE_COSTS[kind], factor);
        }
        let ageing = [urgency.outbound, urgency.transfer][kind];
        let [base, per_day] = [ageing.base, ageing.per_day].map(|amount| (factor * amount).min(limits::AMOUNT));
        let case = case.with(Edit::BaseUrgency(demand, base)).with(Edit::UrgencyPerDay(demand, per_day));
        case.labelled(URGENCIES[kind], factor)
    }

    /// Those of the settings that have not been run yet.
    pub fn new_cases(&self, settings: Vec<Setting>) -> Vec<Case> {
        let mut known: Vec<Setting> = self.samples.iter().map(Setting::of).collect();
        let first_new = known.len();
        for mut setting in settings {
            setting.factors = [0, 1].map(|demand| if self.has(demand) { setting.factors[demand] } else { 1.0 });
            if !known.contains(&setting) {
                known.push(setting);
            }
        }
        known[first_new..].iter().map(|&setting| self.case(setting)).collect()
    }

    /// A sample's means, perhaps without one replication. None if some run carried none of a demand.
    pub fn point(&self, sample: &Sample, without: Option<usize>) -> Option<Point> {
        let mean = |kpi: Kpi| {
            let runs = sample.runs.iter().enumerate().filter(|(index, _)| Some(*index) != without);
            Some(Estimate::of(&runs.map(|(_, run)| run.1.of(kpi)).collect::<Option<Vec<_>>>()?)?.mean)
        };
        let lag = |demand: usize| {
            let figure = mean(service_kpi(self.matches_on_time, Demand::BOTH[demand]))?;
            Some(if self.matches_on_time { 1.0 - figure } else { figure })
        };
        let [outbound, transfer] = [0, 1].map(|demand| if self.has(demand) { lag(demand) } else { Some(0.0) });
        Some(Point { cost: mean(Kpi::FullCostPerCar)?, lags: [outbound?, transfer?] })
    }

    /// Costs and service mean nothing while cars pile up, so such settings take no part.
    pub fn steady(&self) -> Vec<&Sample> {
        self.samples.iter().filter(|sample| sample.keeps_up() && self.point(sample, None).is_some()).collect()
    }

    pub fn blend(&self, target: [f64; 2], without: Option<usize>) -> Option<Blend> {
        let points = self.steady().into_iter().map(|sample| self.point(sample, without)).collect::<Option<Vec<_>>>()?;
        cheapest_blend(&points, target)
    }

    /// The settings most likely to meet the target for less.
    pub fn next_settings(&self, target: [f64; 2]) -> Vec<Setting> {
        let Some(blend) = self.blend(target, None) else {
            let far = STRIDE * STRIDE;
            let factors = [[far, far], [far, STRIDE], [STRIDE, far], [1.0, far], [far, 1.0]];
            return factors.map(|factors| self.at_own_split(factors)).into();
        };
        let steady = self.steady();
        let mean = |of: &dyn Fn(Setting) -> f64| -> f64 {
            blend.parts.iter().map(|&(index, share)| share * of(Setting::of(steady[index]))).sum()
        };
        let factors = [0, 1].map(|demand| {
            // A side that serves better than it need can save by being less urgent.
            let has_slack = blend.point.lags[demand] < 0.99 * target[demand];
            let factor =
                libm::exp2(mean(&|setting| libm::log2(setting.factors[demand])) - if has_slack { 2.0 } else { 0.0 });
            format!("{factor:.1e}").parse().unwrap_or(factor)
        });
        let on_transfers =
            self.side.split.map(|_| mean(&|setting| setting.on_transfers.unwrap_or(0) as f64).round() as usize);
        vec![Setting { factors, on_transfers }]
    }
}
