//! The fewest carriers that meet a target for the on-time rate, under each policy.

mod scaling;
mod sizer;
mod wording;

use serde_json::{Map, Value, json};

use super::cautions::cautions;
use super::tables::{curve, runs_and_means};
use super::{Case, Findings, Replications, Runner, Sample, StudyError, split};
use crate::sim::settings::PolicyMix;
use scaling::Scaling;
use sizer::{Sizer, Sizing, meets};

pub struct FleetSizing {
    pub case: Case,
    pub on_time: f64,
    /// The one type whose count varies, if not the whole fleet.
    pub fleet: Option<String>,
    pub replications: Replications,
}

impl FleetSizing {
    pub fn run(&self, runner: &Runner) -> Result<Findings, StudyError> {
        let scenario = runner.load(&self.case)?.scenario;
        let scaling = Scaling::new(&scenario, self.fleet.as_deref())?;
        runner.foresee(3 * (20 + 8 * self.replications.least) + 3 * split::USUAL_RUNS);
        // Each search has few runs to offer at a time, so the three go side by side to keep the jobs busy.
        let sized: Vec<Sizing> = std::thread::scope(|scope| {
            let searches = PolicyMix::ALL.map(|policy| {
                scope.spawn({
                    let sizer = Sizer::new(runner, self, &scaling, policy);
                    move || sizer.search()
                })
            });
            let results = searches.map(|search| search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            results.into_iter().collect::<Result<_, _>>()
        })?;
        let by_policy = |value: &dyn Fn(&Sizing) -> Value| -> Map<String, Value> {
            sized.iter().map(|one| (one.policy.name().to_owned(), value(one))).collect()
        };
        let body = json!({
            "on_time_target": self.on_time,
            "confidence": 0.95,
            "fleet": self.fleet,
            "present_size": scaling.present(),
            "replications": sized.iter().flat_map(|one| &one.curve).map(|sample| sample.runs.len()).max(),
            "recommended": by_policy(&|one| json!(one.answer.as_ref().ok().map(|answer| answer.fewest.size))),
            "reasons": by_policy(&|one| json!(one.answer.as_ref().err())),
            "cheapest": by_policy(&|one| json!(one.answer.as_ref().ok().map(|answer| answer.cheapest.size))),
            "answers": by_policy(&|one| one.answer.as_ref().map_or(Value::Null, |answer| answer.to_json(&scaling))),
        });
        let answers = sized.iter().filter_map(|one| one.answer.as_ref().ok());
        let mut warnings =
            cautions(&scenario, &answers.map(|answer| &answer.fewest.searched).collect::<Vec<_>>(), self.replications);
        warnings.extend(self.smaller_but_behind(&sized));
        let sentences = self.describe(&sized, &scaling, &scenario.currency);
        let searched: Vec<Sample> = sized.iter().flat_map(|one| one.curve.clone()).collect();
        let curve = curve(&searched)
            .number("on_time_rate_at_least", |sample| sample.estimate("on_time_rate")?.lower_bound())
            .flag("meets_target", |sample| meets(sample, self.on_time));
        let staged = |stage: &'static str| {
            move |sample: Sample| Sample { case: sample.case.clone().labelled("stage", stage), ..sample }
        };
        let all = sized.into_iter().flat_map(|one| {
            one.curve.into_iter().map(staged("search")).chain(one.confirmations.into_iter().map(staged("confirmation")))
        });
        let tables = [vec![("curve".to_owned(), curve.finish())], runs_and_means(&all.collect::<Vec<_>>())].concat();
        Ok(Findings { kind: "size-fleet", sentences, warnings, body, tables })
    }
}
