//! The fewest carriers that meet the on-time targets, or the cheapest split of owning and hiring, under each policy.

mod scaling;
mod searched;
mod sizer;

use serde_json::Value;

use super::cautions::{Caution, cautions_on_a_size};
use super::finding::Outcome;
use super::finding::rivals::Setback;
use super::finding::shortfall::Shortfall;
use super::finding::sizing::{Aim, ByPolicy, SizingFinding, SizingNotes};
use super::tables::{curve, runs_and_means, with_rates_by_demand};
use super::targets::Targets;
use super::{Case, Replications, Runner, Sample, StudyError, reasons, split, weeks};
use crate::host::allow_for_a_fork;
use crate::kpi::frames::Tables;
use crate::kpi::{Cars, Kpi};
use crate::model::Demand;
use crate::scenario::Scenario;
use crate::scenario::settings::PolicyMix;
use scaling::Scaling;
use searched::{FLEET_SIZE, Searched};
use sizer::Sizer;

pub struct FleetSizing {
    pub case: Case,
    pub on_time: f64,
    /// Further targets, for the outbound cars and for the transfers.
    pub on_time_by_demand: [Option<f64>; 2],
    /// The one type whose count varies, if not the whole fleet.
    pub fleet: Option<String>,
    pub replications: Replications,
}

impl FleetSizing {
    pub fn run(&self, runner: &Runner) -> Result<Outcome<SizingFinding, SizingNotes>, StudyError> {
        let scenario = self.case.load()?.scenario;
        let scaling = Scaling::new(&scenario, self.fleet.as_deref())?;
        let (targets, idle_targets) = self.targets(&scenario);
        let space = scaling.space();
        runner.foresee(3 * (12 + 5 * self.replications.least) + 3 * split::USUAL_RUNS);
        // Each search has few runs to offer at a time, so the three go side by side to keep the jobs busy.
        let searched: Vec<Searched> = std::thread::scope(|scope| {
            let searches = PolicyMix::ALL.map(|policy| {
                let (case, wanted, scenario) = (self.case.under(policy), self.replications, &scenario);
                let sizer = Sizer { runner, case, policy, wanted, scaling: &scaling, space: &space, targets: &targets };
                scope.spawn(move || {
                    allow_for_a_fork();
                    sizer.search(scenario)
                })
            });
            let results = searches.map(|search| search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            results.into_iter().collect::<Result<_, _>>()
        })?;
        if searched.iter().all(|one| matches!(one.answer, Err(Shortfall::CutShort))) {
            return Err(runner.stop());
        }
        let finding = self.finding(&searched, &scaling, &targets);
        let chosen: Vec<&Sample> = searched.iter().filter_map(|one| one.sample(finding.headline)).collect();
        let mut cautions = cautions_on_a_size(&scenario, &chosen, self.replications);
        cautions.extend(idle_targets);
        cautions.extend(punctual_but_behind(&searched, &targets));
        let mut tables = tables(&searched, finding.headline, &targets);
        let by_policy: Vec<_> = chosen.iter().map(|&sample| (sample.policy.name(), sample)).collect();
        tables.push(weeks::table(&by_policy, &scenario));
        let notes = SizingNotes {
            is_cut_short: runner.is_cut_short(),
            ..notes(searched, finding.headline, &scaling, &targets, &scenario)
        };
        Ok(Outcome { finding, notes, cautions, tables })
    }

    fn finding(&self, searched: &[Searched], scaling: &Scaling, targets: &Targets) -> SizingFinding {
        let samples = searched.iter().flat_map(|one| one.curve.values());
        SizingFinding {
            on_time_target: self.on_time,
            outbound_on_time_target: targets.of(Demand::Outbound).map(|target| target.rate),
            transfer_on_time_target: targets.of(Demand::Transfer).map(|target| target.rate),
            on_time_each: self.case.on_time_each,
            confidence: 0.95,
            fleet: self.fleet.clone(),
            present_size: scaling.present(),
            replications: samples.map(|sample| sample.runs.len()).max().unwrap_or(0),
            headline: if scaling.weighs_hiring { Aim::Cheapest } else { Aim::Fewest },
            recommended: by_policy(searched, |one| one.size(Aim::Fewest)),
            reasons: by_policy(searched, |_| None),
            cheapest: by_policy(searched, |one| one.size(Aim::Cheapest)),
            answers: by_policy(searched, |one| one.to_answer(scaling, targets)),
        }
    }

    /// The targets, and a caution for each that is left out because there are no such cars.
    fn targets(&self, scenario: &Scenario) -> (Targets, Vec<Caution>) {
        let asked =
            Demand::BOTH.into_iter().filter_map(|demand| Some((demand, self.on_time_by_demand[demand as usize]?)));
        let (in_force, idle): (Vec<_>, Vec<_>) = asked.partition(|&(demand, _)| scenario.cars_per_day(demand) > 0.0);
        (
            Targets::new(self.on_time, in_force, self.case.on_time_each),
            idle.into_iter().map(|(demand, _)| Caution::IdleTarget(demand)).collect(),
        )
    }
}

fn by_policy<T>(searched: &[Searched], value: impl Fn(&Searched) -> T) -> ByPolicy<T> {
    searched.iter().map(|one| (one.policy, value(one))).collect()
}

fn punctual_but_behind(searched: &[Searched], targets: &Targets) -> Option<Caution> {
    let sizes: Vec<_> =
        searched.iter().filter_map(|one| Some((one.policy, one.punctual_but_behind(targets)?))).collect();
    (!sizes.is_empty()).then_some(Caution::PunctualButBehind(sizes))
}

fn notes(searched: Vec<Searched>, aim: Aim, scaling: &Scaling, targets: &Targets, scenario: &Scenario) -> SizingNotes {
    SizingNotes {
        is_unjudged: searched[0].curve.values().any(|sample| targets.unjudged(sample).is_some()),
        few_promises: reasons::few_promises(scenario),
        has_intervals: searched.iter().filter_map(|one| one.sample(Aim::Fewest)).all(|sample| sample.runs.len() > 1),
        is_cut_short: false,
        is_mixed: scaling.is_mixed(),
        has_changes: scaling.has_changes,
        setbacks: by_policy(&searched, |one| {
            one.curve.keys().filter_map(|&size| Some((size, one.setback(size, aim, targets)?))).collect()
        }),
        shortfalls: searched.into_iter().filter_map(|one| Some((one.policy, one.answer.err()?))).collect(),
    }
}

fn tables(searched: &[Searched], aim: Aim, targets: &Targets) -> Tables {
    let on_curve: Vec<Sample> = searched.iter().flat_map(|one| one.curve.values().cloned()).collect();
    let curve = curve(&on_curve)
        .number("on_time_rate_at_least", |sample| {
            Some(sample.estimate(Kpi::OnTimeRate(Cars::All))?.lower_bound()?.max(0.0))
        })
        .flag("meets_target", |sample| targets.are_met(sample));
    let curve = with_rates_by_demand(curve, targets.each()).text("verdict", |sample| targets.judge(sample).name());
    let curve = curve.text("lost_because", |sample| {
        let one = searched.iter().find(|one| one.policy == sample.policy);
        let size = sample.case.label(FLEET_SIZE).and_then(Value::as_u64);
        one.zip(size).and_then(|(one, size)| one.setback(size as usize, aim, targets)).map_or("", Setback::name)
    });
    let mut all = Vec::new();
    for one in searched {
        for (stage, samples) in [("search", &one.curve), ("confirmation", &one.confirmations)] {
            all.extend(samples.values().map(|sample| sample.at_stage(stage)));
        }
    }
    [vec![("curve".to_owned(), curve.finish())], runs_and_means(&all)].concat()
}
