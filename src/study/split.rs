//! How many carriers `dedicated` should give to the transfers.

use std::collections::BTreeMap;

use super::search::{Strides, climb};
use super::{Case, Runner, Sample, Seeds, StudyError};
use crate::input::scenario::Edit;
use crate::kpi::{Cars, Kpi};
use crate::model::Demand;

pub const SHARE: &str = "policy.transfer_share";
pub const ON_TRANSFERS: &str = "transfer_carriers";
const PILOT: Seeds = Seeds::Pilot(2);
/// About this many pilot runs find a split.
pub const USUAL_RUNS: usize = 14;

pub struct Split {
    pub share: f64,
    pub carriers: usize,
    pub tried: Vec<Sample>,
}

/// Of the splits that keep up, the cheapest per car among those whose `service`
/// is within `tolerance` of the best. A share that the case sets on the command line is kept.
pub fn best_split(
    runner: &Runner,
    case: &Case,
    service: &dyn Fn(&Sample) -> f64,
    tolerance: f64,
) -> Result<Split, StudyError> {
    let scenario = case.load()?.scenario;
    let (carriers, share) = (scenario.carriers(), scenario.transfer_share());
    let has_both = Demand::BOTH.into_iter().all(|demand| scenario.cars_per_day(demand) > 0.0);
    if carriers < 2 || !has_both || case.edits.iter().any(|edit| edit.key() == SHARE) {
        return Ok(Split { share, carriers, tried: Vec::new() });
    }
    let try_out = |counts: &[usize]| {
        runner
            .samples(&counts.iter().map(|&count| with_split(case.clone(), count, carriers)).collect::<Vec<_>>(), PILOT)
    };
    let start = (share * carriers as f64).round() as usize;
    let strides = Strides { start, first: carriers.div_ceil(12), finest: carriers.div_ceil(60) };
    let (best, tried) = climb(1..=carriers - 1, strides, try_out, |tried| best_of(tried, service, tolerance))?;
    Ok(Split { share: best as f64 / carriers as f64, carriers, tried: tried.into_values().collect() })
}

pub fn with_split(case: Case, on_transfers: usize, carriers: usize) -> Case {
    case.varying(Edit::TransferShare(on_transfers as f64 / carriers as f64)).labelled(ON_TRANSFERS, on_transfers)
}

fn best_of(tried: &BTreeMap<usize, Sample>, service: &dyn Fn(&Sample) -> f64, tolerance: f64) -> Option<usize> {
    let all_fall_behind = !tried.values().any(Sample::keeps_up);
    let steady = || tried.iter().filter(|(_, sample)| all_fall_behind || sample.keeps_up());
    let best_service = steady().map(|(_, sample)| service(sample)).fold(f64::MIN, f64::max);
    // Where cars pile up, the cheapest split is the one that leaves the dear cars behind.
    let burden = |sample: &Sample| {
        sample.mean(if all_fall_behind { Kpi::BacklogMean(Cars::All) } else { Kpi::FullCostPerCar }).unwrap_or(f64::MAX)
    };
    let punctual = steady().filter(|(_, sample)| service(sample) >= best_service - tolerance);
    punctual.min_by(|a, b| burden(a.1).total_cmp(&burden(b.1))).map(|(count, _)| *count)
}
