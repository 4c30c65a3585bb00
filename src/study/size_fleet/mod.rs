//! The fewest carriers that meet a target for the on-time rate, under each policy.

mod scaling;
mod sizer;

use serde_json::{Map, Value, json};

use super::cautions::cautions;
use super::tables::{curve, runs_and_means};
use super::wording::{and_list, capitalised};
use super::{Case, Findings, Replications, Runner, Sample, StudyError, split};
use crate::kpi::Unit;
use crate::sim::settings::PolicyMix;
use scaling::Scaling;
use sizer::{Answer, Sizer, Sizing, meets};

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
        let warnings =
            cautions(&scenario, &answers.map(|answer| &answer.fewest.searched).collect::<Vec<_>>(), self.replications);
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

    fn describe(&self, sized: &[Sizing], scaling: &Scaling, currency: &str) -> Vec<String> {
        let target = format!("{}% of the cars on time", (self.on_time * 1e6).round() / 1e4);
        let noun = self.fleet.as_ref().map_or("carriers".into(), |id| format!("carriers of the type “{id}”"));
        let answers: Vec<(&str, &Answer)> =
            sized.iter().filter_map(|one| Some((one.policy.name(), one.answer.as_ref().ok()?))).collect();
        let counts = answers.iter().map(|(policy, answer)| format!("{} under {policy} handling", answer.fewest.size));
        let mut sentences = vec![match answers.is_empty() {
            true => format!("No number of {noun} delivers {target}."),
            false => format!(
                "To deliver {target}, with 95% confidence and a steady backlog, the fewest {noun} are {}.",
                and_list(&counts.collect::<Vec<_>>())
            ),
        }];
        let reasons: Vec<(&str, &String)> =
            sized.iter().filter_map(|one| Some((one.policy.name(), one.answer.as_ref().err()?))).collect();
        sentences.extend(reasons.chunk_by(|a, b| a.1 == b.1).map(|alike| {
            let policies = and_list(&alike.iter().map(|entry| entry.0.to_owned()).collect::<Vec<_>>());
            format!("Under {policies} handling no fleet reaches the target: {}", alike[0].1)
        }));
        let dearer = answers.iter().filter(|(_, answer)| answer.cheapest.size != answer.fewest.size);
        let remarks: Vec<String> = dearer
            .map(|(policy, Answer { fewest, cheapest, .. })| {
                let [cheap, dear] =
                    [cheapest, fewest].map(|choice| Unit::Money.show(choice.searched.mean("cost"), currency));
                capitalised(&format!(
                    "under {policy} handling {} cost less in all than {}: {cheap} against {dear}.",
                    cheapest.size, fewest.size
                ))
            })
            .collect();
        if !answers.is_empty() {
            let cheapest = if remarks.is_empty() { " No larger fleet is clearly cheaper in all." } else { "" };
            sentences.push(format!(
                "Each answer held on fresh seeds, and the scenario has {}.{cheapest}",
                scaling.present()
            ));
        }
        sentences.extend(remarks);
        sentences
    }
}
