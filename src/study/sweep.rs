//! A grid of scenario keys.

use serde_json::json;

use super::case::plain;
use super::cautions::{Caution, cautions};
use super::finding::Means;
use super::grid::Axis;
use super::tables::{curve, runs_and_means};
use super::wording::and_list;
use super::{Case, Findings, Replications, Runner, Sample, StudyError, unchanged};
use crate::input::InputError;
use crate::kpi::{Cars, Kpi, Unit, counted};

pub struct Sweep {
    pub case: Case,
    pub axes: Vec<Axis>,
    pub replications: Replications,
}

impl Sweep {
    /// As a float, because a mistyped step can give more than any integer holds.
    pub fn settings(&self) -> f64 {
        self.axes.iter().map(|axis| axis.count() as f64).product()
    }

    /// The last key varies fastest.
    fn cases(&self) -> Result<Vec<Case>, InputError> {
        let mut cases = vec![self.case.clone()];
        for (index, axis) in self.axes.iter().enumerate() {
            let fault = |mend: &str| Err(InputError::new(format!("--vary {}", axis.key), mend));
            if self.axes[..index].iter().any(|earlier| earlier.key == axis.key) {
                return fault("is given twice; list all its values in one");
            } else if axis.key == "policy" {
                return fault("is a whole section; vary one of its keys, such as policy.mix");
            }
            let values = || (0..axis.count()).map(|index| axis.value(index));
            let varied = |case: Case| {
                values().map(move |(text, label)| case.clone().setting(&axis.key, text).labelled(&axis.key, label))
            };
            cases = cases.into_iter().flat_map(varied).collect();
        }
        Ok(cases)
    }

    pub fn run(&self, runner: &Runner) -> Result<Findings, StudyError> {
        let (scenario, cases) = (runner.load(&self.case)?.scenario, self.cases()?);
        // A bad value in the last corner must not show only after hours.
        let mut notices = Vec::new();
        for case in &cases {
            let new = runner.load(case)?.scenario.notices.into_iter();
            notices.extend(new.filter(|notice| !scenario.notices.contains(notice)).take(5 - notices.len()));
        }
        notices.dedup();
        let samples = runner.precise_samples(&cases, self.replications)?;
        let mut tables = vec![("curve".to_owned(), curve(&samples).finish())];
        tables.extend(runs_and_means(&samples));
        let cheapest = by_cost(&samples).first().map(|sample| Means::of(sample));
        let keys: Vec<&String> = self.axes.iter().map(|axis| &axis.key).collect();
        let mut cautions = cautions(&scenario, &samples.iter().collect::<Vec<_>>(), self.replications);
        cautions.extend(notices.into_iter().map(Caution::Notice));
        Ok(Findings {
            kind: "sweep",
            sentences: self.sentences(runner, &samples, &scenario.currency)?,
            cautions,
            body: json!({"replications": samples[0].runs.len(), "varied": keys, "settings": samples.len(), "cheapest": cheapest}),
            tables,
        })
    }

    /// The headline names the keys that changed nothing, as the cheapest of equal settings is no finding.
    fn sentences(&self, runner: &Runner, samples: &[Sample], currency: &str) -> Result<Vec<String>, InputError> {
        let (mut remarks, mut stride) = (Vec::new(), samples.len());
        for axis in &self.axes {
            // Settings that differ in this key alone lie `stride` apart, within blocks of all its values.
            let block = stride;
            stride /= axis.count() as usize;
            let is_idle = |block: &[Sample]| block.iter().zip(&block[stride..]).all(|(one, next)| one.is_same_as(next));
            if axis.count() > 1 && samples.chunks(block).all(is_idle) {
                let scenarios = samples[..block].iter().step_by(stride).map(|one| Ok(runner.load(&one.case)?.scenario));
                let scenarios = scenarios.collect::<Result<Vec<_>, InputError>>()?;
                remarks.push(format!("Nothing changed with {}: each value gives exactly the same results.", axis.key));
                remarks.extend(unchanged::cause(&scenarios));
            }
        }
        if samples.len() > 1 && samples.iter().all(|sample| sample.is_same_as(&samples[0])) {
            return Ok(vec![remarks.join(" "), format!("Every setting comes to {}.", figures(&samples[0], currency))]);
        }
        let mut sentences = describe(samples, currency);
        sentences[0].extend(remarks.iter().map(|remark| format!(" {remark}")));
        Ok(sentences)
    }
}

/// The settings that keep up with the demand, cheapest per car first. The others only look cheap.
fn by_cost(samples: &[Sample]) -> Vec<&Sample> {
    let priced = samples
        .iter()
        .filter(|sample| !sample.is_growing())
        .filter_map(|sample| Some((sample.mean(Kpi::CostPerCar)?, sample)));
    let mut priced: Vec<_> = priced.collect();
    priced.sort_by(|a, b| a.0.total_cmp(&b.0));
    priced.into_iter().map(|entry| entry.1).collect()
}

fn figures(sample: &Sample, currency: &str) -> String {
    let on_time =
        sample.mean(Kpi::OnTimeRate(Cars::All)).map(|rate| format!(" with {} on time", Unit::Rate.digits(rate)));
    format!("{} per car{}", Unit::Money.show(sample.mean(Kpi::CostPerCar), currency), on_time.unwrap_or_default())
}

fn describe(samples: &[Sample], currency: &str) -> Vec<String> {
    let ranked = by_cost(samples);
    let setting = |sample: &Sample| {
        and_list(&sample.case.labels.iter().map(|(key, value)| format!("{key} = {}", plain(value))).collect::<Vec<_>>())
    };
    let Some(best) = ranked.first() else {
        return vec![format!("None of the {} settings keeps up with the demand.", samples.len())];
    };
    let field = match ranked.len() == samples.len() {
        true => format!("Of {}", counted(samples.len(), "setting")),
        false => format!("The backlog is steady in {} of {} settings. Of those", ranked.len(), samples.len()),
    };
    let mut sentences = vec![format!("{field}, the cheapest is {}, at {}.", setting(best), figures(best, currency))];
    if let [_, second, ..] = ranked[..] {
        let paired = best.against(second, Kpi::CostPerCar);
        if best.is_same_as(second) {
            sentences.push(format!("The results are exactly the same with {}.", setting(second)));
        } else if paired.is_some_and(|paired| paired.difference.interval() == Some((0.0, 0.0))) {
            sentences.push(format!("The cost per car is exactly the same with {}.", setting(second)));
        } else if !paired.is_some_and(|paired| paired.clear) {
            sentences.push(format!("There is no clear difference between that and the next, {}.", setting(second)));
        }
        let dearest = ranked[ranked.len() - 1];
        sentences.push(format!("The dearest of them is {}, at {}.", setting(dearest), figures(dearest, currency)));
    }
    sentences
}
