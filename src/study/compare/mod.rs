//! The three policies, or two scenarios, on the same seeds.

mod equal_service;
mod frontier;
mod side;
mod trace;

use polars::prelude::DataFrame;
use serde_json::{Map, Value, json};

use crate::input::InputError;
use crate::kpi::frames::Builder;
use crate::kpi::{Cars, Kpi, Unit};
use crate::model::Demand;
use crate::sim::Scenario;
use crate::sim::settings::PolicyMix;
use crate::study::cautions::{Caution, cautions};
use crate::study::finding::Means;
use crate::study::split::{self, SHARE, best_split};
use crate::study::tables::{curve, runs_and_means, with_estimate};
use crate::study::wording::{and_list, capitalised, cost_clause, sameness};
use crate::study::{Case, Findings, Replications, Runner, Sample, StudyError, unchanged};
use side::Side;

/// On-time rates this close count as equal, as when `dedicated` chooses its split.
const SAME_SERVICE: f64 = 0.005;

pub struct Comparison {
    pub case: Case,
    pub against: Option<Case>,
    pub equal_service: bool,
    pub replications: Replications,
}

impl Comparison {
    pub fn run(&self, runner: &Runner) -> Result<Findings, StudyError> {
        let scenario = runner.load(&self.case)?.scenario;
        let settings = if self.equal_service { equal_service::USUAL_SETTINGS } else { 1 };
        let (count, pilots) = if self.against.is_some() { (2, 0) } else { (3, split::USUAL_RUNS) };
        runner.foresee(count * settings * self.replications.least + pilots);
        let mut findings = Findings {
            kind: "compare",
            sentences: Vec::new(),
            cautions: Vec::new(),
            body: json!({}),
            tables: Vec::new(),
        };
        let sides = match &self.against {
            Some(other) => self.two_scenarios(runner, &scenario, other, &mut findings)?,
            None => self.three_policies(runner, &mut findings)?,
        };
        let cases: Vec<Case> = sides.iter().map(|side| side.case.clone()).collect();
        let samples = runner.precise_samples(&cases, self.replications)?;
        let replications = samples[0].runs.len();
        let mut sentences = self.describe(runner, &sides, &samples, &scenario.currency)?;
        let mut tables = vec![("differences".to_owned(), differences_table(&sides, &samples))];
        let named = sides.iter().zip(&samples).map(|(side, sample)| (side.name.clone(), json!(Means::of(sample))));
        findings.body["replications"] = json!(replications);
        findings.body["sides"] = Value::Object(named.collect());
        findings.body["differences"] = differences_json(&sides, &samples);
        if self.equal_service {
            let equal = equal_service::compare(runner, &sides, replications)?;
            // That nothing changed stays the headline.
            let place = usize::from(samples[0].is_same_as(&samples[1]));
            sentences.splice(place..place, equal.sentences);
            findings.body["equal_service"] = equal.summary;
            tables.push(("curve".into(), curve(&equal.samples).finish()));
            tables.extend(runs_and_means(&equal.samples));
        } else {
            tables.extend(runs_and_means(&samples));
        }
        findings.sentences.splice(..0, sentences);
        findings.cautions.splice(..0, cautions(&scenario, &samples.iter().collect::<Vec<_>>(), self.replications));
        findings.tables.splice(..0, tables);
        Ok(findings)
    }

    fn three_policies(&self, runner: &Runner, findings: &mut Findings) -> Result<Vec<Side>, StudyError> {
        let on_time = |sample: &Sample| sample.mean(Kpi::OnTimeRate(Cars::All)).unwrap_or(0.0);
        let split = best_split(runner, &self.case.under(PolicyMix::Dedicated), &on_time, SAME_SERVICE)?;
        let on_transfers = (split.share * split.carriers as f64).round() as usize;
        if !split.tried.is_empty() {
            findings.sentences.push(format!(
                "The dedicated fleets have the best of {} splits tried, with {on_transfers} of {} carriers on transfers.",
                split.tried.len(),
                split.carriers
            ));
            findings.tables.push(("splits".into(), curve(&split.tried).finish()));
        }
        findings.body["dedicated_split"] =
            json!({"transfer_share": split.share, "transfer_carriers": on_transfers, "carriers": split.carriers});
        let side = |policy: PolicyMix| {
            let case = self.case.under(policy);
            let is_split = policy == PolicyMix::Dedicated;
            Side {
                name: policy.name().into(),
                phrase: format!("{} handling", policy.name()),
                case: if is_split { case.setting(SHARE, split.share) } else { case },
                split: (is_split && !split.tried.is_empty()).then_some((on_transfers, split.carriers)),
            }
        };
        Ok(PolicyMix::ALL.map(side).into())
    }

    fn two_scenarios(
        &self,
        runner: &Runner,
        own: &Scenario,
        against: &Case,
        findings: &mut Findings,
    ) -> Result<Vec<Side>, StudyError> {
        let against = against.clone().setting("seed", own.seed);
        let other = runner.load(&against)?.scenario;
        if other.currency != own.currency && !other.currency.is_empty() && !own.currency.is_empty() {
            let message =
                format!("is in {}, but the other is in {}; give both in one currency", other.currency, own.currency);
            return Err(InputError::new(against.path.display(), message).into());
        }
        if other.days != own.days {
            findings.cautions.push(Caution::UnequalDays { own: own.days, other: other.days });
        }
        let new_notices = other.notices.iter().filter(|notice| !own.notices.contains(notice));
        findings.cautions.extend(new_notices.cloned().map(Caution::Notice));
        let names = match own.name == other.name {
            true => [format!("{} (first)", own.name), format!("{} (second)", own.name)],
            false => [own.name.clone(), other.name],
        };
        let sides = names.into_iter().zip([self.case.clone(), against]);
        let side = |(name, case): (String, Case)| Side {
            phrase: format!("“{name}”"),
            case: case.labelled("scenario", name.as_str()),
            name,
            split: None,
        };
        Ok(sides.map(side).collect())
    }

    fn describe(
        &self,
        runner: &Runner,
        sides: &[Side],
        samples: &[Sample],
        currency: &str,
    ) -> Result<Vec<String>, InputError> {
        let (subject, mut sentences) = (&sides[0].phrase, Vec::new());
        for (index, (side, sample)) in sides.iter().zip(samples).enumerate().skip(1) {
            if samples[0].is_same_as(sample) {
                sentences.push(no_change(runner, [&sides[0], side])?);
                continue;
            }
            let Some(relative) = samples[0].against(sample, Kpi::CostPerCar).and_then(|paired| paired.relative) else {
                sentences.push(capitalised(&format!(
                    "{subject} and {} cannot be compared: one of them has no cost per car.",
                    side.phrase
                )));
                continue;
            };
            let clause = cost_clause(subject, &side.phrase, relative);
            let clause = if self.equal_service {
                format!("At the scenario's own urgency, {clause}")
            } else {
                capitalised(&clause)
            };
            let [own, other] =
                [&samples[0], sample].map(|sample| Unit::Money.show(sample.mean(Kpi::CostPerCar), currency));
            let behind: Vec<String> = [0, index]
                .into_iter()
                .filter(|&at| samples[at].is_growing())
                .map(|at| sides[at].phrase.clone())
                .collect();
            let caveat = match behind.is_empty() {
                true => String::new(),
                false => {
                    format!(" But the backlog keeps growing under {}, so this is no fair price.", and_list(&behind))
                }
            };
            sentences.push(format!("{clause}: {own} against {other}.{caveat}"));
            if index == 1 {
                sentences.extend(self.service_sentence(sides, samples));
            }
        }
        Ok(sentences)
    }

    /// A saving that is bought with slower deliveries must not pass for a free one.
    fn service_sentence(&self, sides: &[Side], samples: &[Sample]) -> Option<String> {
        let changes = Demand::BOTH.into_iter().filter_map(|demand| {
            let paired = samples[0].against(&samples[1], Kpi::LeadTimeMeanDays(demand.into()))?;
            let days = Some(paired.difference.mean).filter(|days| paired.clear && days.abs() >= 0.005)?;
            let direction = if days < 0.0 { "sooner" } else { "later" };
            Some(format!("{} cars arrive {} {direction}", demand.name(), Unit::Days.show(Some(days.abs()), "")))
        });
        let punctuality = samples[0]
            .against(&samples[1], Kpi::OnTimeRate(Cars::All))
            .filter(|paired| paired.clear && paired.difference.mean.abs() >= SAME_SERVICE)
            .map(|_| {
                let [own, other] =
                    [0, 1].map(|side| Unit::Rate.show(samples[side].mean(Kpi::OnTimeRate(Cars::All)), ""));
                format!("{own} are on time against {other}")
            });
        let changes: Vec<String> = changes.chain(punctuality).collect();
        (!changes.is_empty())
            .then(|| format!("The service differs too: under {}, {}.", sides[0].phrase, and_list(&changes)))
    }
}

fn no_change(runner: &Runner, [own, other]: [&Side; 2]) -> Result<String, InputError> {
    let cause = unchanged::cause(&[runner.load(&own.case)?.scenario, runner.load(&other.case)?.scenario]);
    Ok(format!(
        "Nothing changed: {} gives exactly the same results as {}.{}",
        own.phrase,
        other.phrase,
        cause.map(|cause| format!(" {}", sameness(cause))).unwrap_or_default()
    ))
}

/// Each side with each later one as its baseline.
fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |own| (own + 1..count).map(move |baseline| (own, baseline)))
}

fn differences_json(sides: &[Side], samples: &[Sample]) -> Value {
    let pair = |(own, baseline): (usize, usize)| {
        let kpis = Kpi::all().map(|kpi| (kpi.name().to_owned(), json!(samples[own].against(&samples[baseline], kpi))));
        json!({"side": sides[own].name, "baseline": sides[baseline].name, "kpis": kpis.collect::<Map<_, _>>()})
    };
    pairs(sides.len()).map(pair).collect()
}

fn differences_table(sides: &[Side], samples: &[Sample]) -> DataFrame {
    let rows = pairs(sides.len()).flat_map(|(own, baseline)| {
        let paired = move |kpi: Kpi| samples[own].against(&samples[baseline], kpi);
        Kpi::all().map(move |kpi| (&sides[own].name, &sides[baseline].name, kpi.name(), paired(kpi)))
    });
    let rows: Vec<_> = rows.collect();
    let builder = Builder::new(&rows).text("side", |row| row.0).text("baseline", |row| row.1).text("kpi", |row| row.2);
    let builder = with_estimate(builder, "mean", |row| Some(row.3?.difference));
    with_estimate(builder, "relative", |row| row.3?.relative)
        .flag("clear", |row| row.3.is_some_and(|paired| paired.clear))
        .whole("runs", |row| row.3.map_or(0, |paired| paired.difference.runs))
        .finish()
}
