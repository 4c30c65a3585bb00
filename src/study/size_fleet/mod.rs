//! The fewest carriers that meet the on-time targets, or the cheapest split of owning and hiring, under each policy.

mod reasons;
mod scaling;
mod sizer;
mod targets;
mod wording;

use serde_json::{Map, Value, json};

use super::cautions::{Caution, cautions};
use super::tables::{curve, runs_and_means, with_estimate};
use super::{Case, Findings, Replications, Runner, Sample, StudyError, split};
use crate::kpi::{Cars, Kpi};
use crate::model::Demand;
use crate::sim::Scenario;
use crate::sim::settings::PolicyMix;
use scaling::Scaling;
use sizer::{Sizer, Sizing};
use targets::Targets;
use wording::Wording;

pub struct FleetSizing {
    pub case: Case,
    pub on_time: f64,
    /// Further targets, for the outbound cars and for the transfers.
    pub on_time_by_demand: [Option<f64>; 2],
    /// The one type whose count varies, if not the whole fleet.
    pub fleet: Option<String>,
    pub replications: Replications,
}

/// Which of an answer's two fleets a summary's headline gives. Older summaries always give the fewest.
pub fn headline_choice(summary: &Value) -> &str {
    summary["headline"].as_str().unwrap_or("fewest")
}

impl FleetSizing {
    pub fn run(&self, runner: &Runner) -> Result<Findings, StudyError> {
        let scenario = runner.load(&self.case)?.scenario;
        let scaling = Scaling::new(&scenario, self.fleet.as_deref())?;
        let (targets, idle_targets) = self.targets(&scenario);
        runner.foresee(3 * (20 + 8 * self.replications.least) + 3 * split::USUAL_RUNS);
        // Each search has few runs to offer at a time, so the three go side by side to keep the jobs busy.
        let sized: Vec<Sizing> = std::thread::scope(|scope| {
            let searches = PolicyMix::ALL.map(|policy| {
                let sizer = Sizer::new(runner, &self.case, self.replications, &scaling, &targets, policy);
                scope.spawn(|| sizer.search(&scenario))
            });
            let results = searches.map(|search| search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            results.into_iter().collect::<Result<_, _>>()
        })?;
        let by_policy = |value: &dyn Fn(&Sizing) -> Value| -> Map<String, Value> {
            sized.iter().map(|one| (one.policy.name().to_owned(), value(one))).collect()
        };
        let body = json!({
            "on_time_target": self.on_time,
            "outbound_on_time_target": targets.of(Demand::Outbound).map(|target| target.rate),
            "transfer_on_time_target": targets.of(Demand::Transfer).map(|target| target.rate),
            "confidence": 0.95,
            "fleet": self.fleet,
            "present_size": scaling.present(),
            "replications": sized.iter().flat_map(|one| &one.curve).map(|sample| sample.runs.len()).max(),
            "headline": if scaling.weighs_hiring { "cheapest" } else { "fewest" },
            "recommended": by_policy(&|one| json!(one.answer.as_ref().ok().map(|answer| answer.fewest.size))),
            "reasons": by_policy(&|one| json!(one.answer.as_ref().err())),
            "cheapest": by_policy(&|one| json!(one.answer.as_ref().ok().map(|answer| answer.cheapest.size))),
            "answers": by_policy(&|one| one.answer.as_ref().map_or(Value::Null, |answer| answer.to_json(&scaling))),
        });
        let answers = sized.iter().filter_map(|one| one.answer.as_ref().ok());
        let mut cautions = cautions(
            &scenario,
            &answers.map(|answer| &answer.headline(&scaling).searched).collect::<Vec<_>>(),
            self.replications,
        );
        let wording = Wording {
            sized: &sized,
            scaling: &scaling,
            targets: &targets,
            fleet: self.fleet.as_deref(),
            scenario: &scenario,
        };
        cautions.extend(idle_targets);
        let behind = sized.iter().filter_map(|one| Some((one.policy, one.punctual_but_behind(&targets)? as usize)));
        let behind: Vec<_> = behind.collect();
        cautions.extend((!behind.is_empty()).then_some(Caution::PunctualButBehind(behind)));
        let sentences = wording.sentences();
        let searched: Vec<Sample> = sized.iter().flat_map(|one| one.curve.clone()).collect();
        let mut curve = curve(&searched)
            .number("on_time_rate_at_least", |sample| sample.estimate(Kpi::OnTimeRate(Cars::All))?.lower_bound())
            .flag("meets_target", |sample| targets.are_met(sample));
        for kpi in [Kpi::OnTimeRate(Cars::Outbound), Kpi::OnTimeRate(Cars::Transfer)] {
            curve = with_estimate(curve, kpi.name(), |sample| sample.estimate(kpi));
        }
        let staged = |stage: &'static str| {
            move |sample: Sample| Sample { case: sample.case.clone().labelled("stage", stage), ..sample }
        };
        let all = sized.into_iter().flat_map(|one| {
            one.curve.into_iter().map(staged("search")).chain(one.confirmations.into_iter().map(staged("confirmation")))
        });
        let tables = [vec![("curve".to_owned(), curve.finish())], runs_and_means(&all.collect::<Vec<_>>())].concat();
        Ok(Findings { kind: "size-fleet", sentences, cautions, body, tables })
    }

    /// The targets, and a caution for each that is left out because there are no such cars.
    fn targets(&self, scenario: &Scenario) -> (Targets, Vec<Caution>) {
        let asked =
            Demand::BOTH.into_iter().filter_map(|demand| Some((demand, self.on_time_by_demand[demand as usize]?)));
        let (in_force, idle): (Vec<_>, Vec<_>) = asked.partition(|&(demand, _)| scenario.cars_per_day(demand) > 0.0);
        (
            Targets::new(self.on_time, in_force),
            idle.into_iter().map(|(demand, _)| Caution::IdleTarget(demand)).collect(),
        )
    }
}
