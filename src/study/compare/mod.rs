//! The three policies, or two scenarios, on the same seeds.

mod equal_service;
mod frontier;
pub(crate) mod groups;
mod sensitivity;
mod side;
mod trace;

use indexmap::IndexMap;
use polars::prelude::DataFrame;

use crate::input::InputError;
use crate::input::scenario::Edit;
use crate::kpi::frames::Builder;
use crate::kpi::{ByKpi, Cars, Kpi, places_table};
use crate::scenario::Scenario;
use crate::scenario::policy::Dispatching;
use crate::scenario::settings::PolicyMix;
use crate::study::cautions::{Caution, cautions};
use crate::study::finding::compare::{CompareFinding, CompareNotes, DedicatedSplit, Differences, SAME_SERVICE};
use crate::study::finding::{Means, Outcome, Yearly};
use crate::study::job::Kept;
use crate::study::split::{self, best_split};
use crate::study::statistics::Paired;
use crate::study::tables::{curve, runs_and_means, with_estimate, with_rates_by_demand};
use crate::study::unchanged::{self, Sameness};
use crate::study::{Case, Replications, Runner, Sample, StudyError, changes, unless_stopped};
use sensitivity::Standard;
use side::Side;

pub struct Comparison {
    pub case: Case,
    pub against: Option<Case>,
    /// The share of each kind of car that must be on time.
    pub on_time: f64,
    pub equal_service: bool,
    pub sensitivity: Option<SensitivityRequest>,
    pub replications: Replications,
}

#[derive(Clone, Copy, Default)]
pub struct SensitivityRequest {
    /// For each end, if fewer than the comparison's own.
    pub most_replications: Option<usize>,
    /// Whether it is the subject whose service is watched, even if it is the dearer side.
    pub watches_subject: bool,
}

/// The sides, and what came up in choosing them.
#[derive(Default)]
struct LineUp {
    sides: Vec<Side>,
    dedicated_split: Option<DedicatedSplit>,
    splits_tried: Vec<Sample>,
    cautions: Vec<Caution>,
}

impl Comparison {
    pub fn run(&self, runner: &Runner) -> Result<Outcome<CompareFinding, CompareNotes>, StudyError> {
        let scenario = self.case.load()?.scenario;
        runner.foresee(self.usual_runs(scenario.policy.dispatch));
        let LineUp { sides, dedicated_split, splits_tried, cautions: about_sides } = match &self.against {
            Some(other) => self.two_scenarios(&scenario, other)?,
            None => self.three_policies(runner)?,
        };
        let cases: Vec<Case> = sides.iter().map(|side| side.case.clone()).collect();
        let samples = runner.precise_samples(&cases, self.replications)?;
        let replications = samples[0].runs.len();
        let mut dispatch = IndexMap::new();
        for side in &sides {
            dispatch.insert(side.name.clone(), side.case.load()?.scenario.policy.dispatch);
        }
        let by_promises = dispatch.values().any(|&way| way == Dispatching::Promises);
        let equal = self.equal_service.then(|| equal_service::compare(runner, &sides, replications, by_promises));
        let equal = unless_stopped(equal.transpose())?.flatten();

        let sensitivity = match self.sensitivity {
            Some(SensitivityRequest { most_replications, watches_subject }) => {
                let replications = most_replications.map_or(replications, |most| most.min(replications));
                let analysed = sensitivity::analyse(
                    runner,
                    [&sides[0].name, &sides[1].name],
                    [&samples[0], &samples[1]],
                    replications,
                    Standard { on_time: self.on_time, watches_subject },
                );
                unless_stopped(analysed)?.flatten()
            }
            None => None,
        };

        let differences = differences(&sides, &samples);
        let mut tables = vec![("differences".to_owned(), differences_table(&differences))];
        tables.extend(
            equal
                .as_ref()
                .map(|equal| ("curve".to_owned(), with_rates_by_demand(curve(&equal.samples), None).finish())),
        );
        tables.extend(runs_and_means(equal.as_ref().map_or(&samples, |equal| &equal.samples)));
        tables.extend(sensitivity.as_ref().map(|found| ("sensitivity".to_owned(), sensitivity::table(found))));
        if !splits_tried.is_empty() {
            tables.push(("splits".into(), curve(&splits_tried).finish()));
        }
        let mut by_group = Vec::new();
        if self.case.kept == Kept::Lanes {
            for (side, sample) in sides.iter().zip(&samples).skip(1) {
                by_group.extend(groups::differences([&samples[0], sample], [&sides[0].name, &side.name])?);
            }
            tables
                .extend([(groups::TABLE.into(), groups::table(&by_group)), ("sites".into(), places_table(&scenario))]);
            by_group.retain(|group| group.sides[1] == sides[1].name);
        }
        let mut cautions = cautions(&scenario, &samples.iter().collect::<Vec<_>>(), self.replications);
        cautions.extend(about_sides);
        let notes = CompareNotes {
            groups: by_group,
            joining: groups::joining(&samples[0], &scenario).filter(|_| samples[1].policy != PolicyMix::Joint),
            yearly: Yearly::between(&samples[0], &samples[1]),
            unchanged: unchanged_sides(&sides, &samples)?,
            dispatch,
            splits_tried: splits_tried.len(),
            other_factors: equal.as_ref().and_then(|equal| equal.other_factors),
        };
        let finding = CompareFinding {
            dedicated_split,
            on_time_target: Some(self.on_time),
            replications,
            by_promises,
            sides: sides
                .iter()
                .zip(&samples)
                .map(|(side, sample)| (side.name.clone(), Means::of(sample, self.on_time)))
                .collect(),
            differences,
            equal_service: equal.map(|equal| equal.finding),
            sensitivity,
            changes: match &self.against {
                Some(other) => changes::between(&self.case.load()?, &other.load()?),
                None => Vec::new(),
            },
        };
        Ok(Outcome { finding, notes, cautions, tables })
    }

    fn usual_runs(&self, dispatch: Dispatching) -> usize {
        let settings = if self.equal_service { equal_service::usual_settings(dispatch) } else { 1 };
        let (sides, pilots) = if self.against.is_some() { (2, 0) } else { (3, split::USUAL_RUNS) };
        let least = self.replications.least;
        let per_end = self.sensitivity.map_or(0, |request| request.most_replications.unwrap_or(least).min(least));
        sides * settings * least + pilots + 2 * sensitivity::MOST_ENDS * per_end
    }

    fn three_policies(&self, runner: &Runner) -> Result<LineUp, StudyError> {
        let on_time = |sample: &Sample| sample.mean(Kpi::OnTimeRate(Cars::All)).unwrap_or(0.0);
        let split = best_split(runner, &self.case.under(PolicyMix::Dedicated), &on_time, SAME_SERVICE)?;
        let transfer_carriers = (split.share * split.carriers as f64).round() as usize;
        let side = |policy: PolicyMix| {
            let case = self.case.under(policy);
            let is_split = policy == PolicyMix::Dedicated;
            Side {
                name: policy.name().into(),
                case: if is_split { case.with(Edit::TransferShare(split.share)) } else { case },
                split: (is_split && !split.tried.is_empty()).then_some((transfer_carriers, split.carriers)),
            }
        };
        Ok(LineUp {
            sides: PolicyMix::ALL.map(side).into(),
            dedicated_split: Some(DedicatedSplit {
                transfer_share: split.share,
                transfer_carriers,
                carriers: split.carriers,
            }),
            splits_tried: split.tried,
            cautions: Vec::new(),
        })
    }

    fn two_scenarios(&self, own: &Scenario, against: &Case) -> Result<LineUp, InputError> {
        let against = against.clone().with(Edit::Seed(own.seed));
        let other = against.load()?.scenario;
        if other.currency != own.currency && !other.currency.is_empty() && !own.currency.is_empty() {
            let message =
                format!("is in {}, but the other is in {}; give both in one currency", other.currency, own.currency);
            return Err(InputError::new(against.path.display(), message));
        }
        let mut cautions = Vec::new();
        if other.days != own.days {
            cautions.push(Caution::UnequalDays { own: own.days, other: other.days });
        }
        let new_notices = other.notices.iter().filter(|notice| !own.notices.contains(notice));
        cautions.extend(new_notices.cloned().map(Caution::Notice));
        let names = match own.name == other.name {
            true => [format!("{} (first)", own.name), format!("{} (second)", own.name)],
            false => [own.name.clone(), other.name],
        };
        let sides = names.into_iter().zip([self.case.clone(), against]);
        let side =
            |(name, case): (String, Case)| Side { case: case.labelled("scenario", name.as_str()), name, split: None };
        Ok(LineUp { sides: sides.map(side).collect(), cautions, ..LineUp::default() })
    }
}

fn unchanged_sides(sides: &[Side], samples: &[Sample]) -> Result<IndexMap<String, Option<Sameness>>, InputError> {
    let mut same = IndexMap::new();
    for (side, sample) in sides.iter().zip(samples).skip(1) {
        if samples[0].is_same_as(sample) {
            let scenarios = [sides[0].case.load()?.scenario, side.case.load()?.scenario];
            same.insert(side.name.clone(), unchanged::cause(&scenarios));
        }
    }
    Ok(same)
}

/// Each side with each later one as its baseline.
fn differences(sides: &[Side], samples: &[Sample]) -> Vec<Differences> {
    let mut all = Vec::new();
    for own in 0..sides.len() {
        for baseline in own + 1..sides.len() {
            all.push(Differences {
                side: sides[own].name.clone(),
                baseline: sides[baseline].name.clone(),
                kpis: ByKpi::new(|kpi| samples[own].against(&samples[baseline], kpi)),
            });
        }
    }
    all
}

fn differences_table(differences: &[Differences]) -> DataFrame {
    struct Row<'d> {
        pair: &'d Differences,
        kpi: Kpi,
        paired: Option<Paired>,
    }
    let rows =
        differences.iter().flat_map(|pair| Kpi::all().map(move |kpi| Row { pair, kpi, paired: pair.kpis.of(kpi) }));
    let rows: Vec<Row> = rows.collect();
    let builder = Builder::new(&rows)
        .text("side", |row| &row.pair.side)
        .text("baseline", |row| &row.pair.baseline)
        .text("kpi", |row| row.kpi.name());
    let builder = with_estimate(builder, "mean", |row| Some(row.paired?.difference));
    with_estimate(builder, "relative", |row| row.paired?.relative)
        .flag("clear", |row| row.paired.is_some_and(|paired| paired.clear))
        .whole("runs", |row| row.paired.map_or(0, |paired| paired.difference.runs))
        .finish()
}
