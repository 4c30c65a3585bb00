//! The cheapest fleet by home and type, owned or hired, that meets a target for each kind of car.

mod plan;

use polars::prelude::DataFrame;

use super::cautions::{Caution, cautions};
use super::finding::backtest::Verdict;
use super::finding::design::{DesignFinding, DesignNotes, Rejected, TypeDesign, one_point_less};
use super::finding::rivals::range_of;
use super::finding::{Means, Outcome, Yearly};
use super::fleet_search::trials::{SCOUTS, Trials, with_fleet};
use super::fleet_search::{ALTERNATIVES, Fleet, Kind, Search, Stage, owned};
use super::fleet_types::{Type, types_of};
use super::targets::Targets;
use super::{Case, Replications, Runner, Sample, StudyError, reasons};
use crate::input::limits;
use crate::kpi::frames::Builder;
use crate::model::Demand;
use crate::scenario::Scenario;

pub struct FleetDesign {
    pub case: Case,
    pub on_time: f64,
    pub replications: Replications,
}

/// No type may grow past one carrier for each car of a week, or past the limit on all carriers.
fn kinds(types: &[Type], scenario: &Scenario) -> Vec<Kind> {
    let a_week: f64 = Demand::BOTH.into_iter().map(|demand| 7.0 * scenario.cars_per_day(demand)).sum();
    let in_all: usize = scenario.fleet.iter().map(|(entry, _)| entry.peak_count()).sum();
    let most =
        (a_week as usize).max(2 * in_all).max(8).min((limits::CARRIERS - in_all.min(limits::CARRIERS)) / 2).max(in_all);
    let kind = |alike: &Type| {
        let (today, entry) = (alike.present(), &alike.entries[0]);
        // A daily limit on hiring is the market's, and not ours to raise.
        let most = if entry.hired && today > 0 { today } else { most };
        Kind { today, most, slots: entry.slots.iter().sum::<u32>() as usize, is_hired: entry.hired }
    };
    types.iter().map(kind).collect()
}

fn targets(rate: f64, scenario: &Scenario) -> Targets {
    Targets::for_each(&scenario.demands(), rate)
}

impl FleetDesign {
    /// The scenario with the fleet that was found, if there is one.
    pub fn recommended(&self, finding: &DesignFinding) -> Result<Option<Case>, StudyError> {
        let types = types_of(&self.case.load()?.scenario, None);
        let fleet: Option<Fleet> = finding.types.iter().map(|alike| alike.recommended).collect();
        Ok(fleet.map(|fleet| with_fleet(&self.case, &types, &fleet).unlabelled()))
    }

    /// `backtest` is the verdict on the scenario, if it has a history.
    pub fn run(
        &self,
        runner: &Runner,
        backtest: Option<Verdict>,
    ) -> Result<Outcome<DesignFinding, DesignNotes>, StudyError> {
        let scenario = self.case.load()?.scenario;
        let (types, goal) = (types_of(&scenario, None), targets(self.on_time, &scenario));
        let kinds = kinds(&types, &scenario);
        let today: Fleet = kinds.iter().map(|kind| kind.today).collect();
        runner.foresee(SCOUTS * (12 + 4 * kinds.len().pow(2).min(16)) + 10 * self.replications.least);
        let replications = match self.replications.precision {
            Some(_) => runner.precise_samples(std::slice::from_ref(&self.case), self.replications)?[0].runs.len(),
            None => self.replications.least,
        };
        let (searched, fresh) = Default::default();
        let mut trials = Trials { runner, case: &self.case, types: &types, replications, searched, fresh };

        let mut judge = |fleets: &[Fleet], stage: Stage| trials.marks(fleets, stage, &goal);
        let mut search = Search::new(&kinds, &mut judge);
        let best = search.run()?;
        let ranked = search.ranked();

        let mut finding = DesignFinding {
            on_time_target: self.on_time,
            replications,
            fleets_tried: 0,
            types: describe(&types, best.as_deref()),
            today: None,
            today_meets_target: false,
            recommended: None,
            reason: None,
            steps: Vec::new(),
            yearly_difference: None,
            alternatives: Vec::new(),
            one_point_less: None,
            backtest,
            owned_range: None,
            cheaper: Vec::new(),
        };
        if let Some(best) = &best {
            let lower = targets(one_point_less(self.on_time), &scenario);
            let known: Vec<Fleet> = trials.searched.keys().cloned().collect();
            let mut judge = |fleets: &[Fleet], stage: Stage| trials.marks(fleets, stage, &lower);
            let trimmed = Search::new(&kinds, &mut judge).trim(best, known)?;
            if trials.searched.contains_key(&today) {
                trials.samples(std::slice::from_ref(&today), Stage::Confirmed)?;
            }
            let others = ranked.iter().filter(|fleet| ![best, &today].contains(fleet)).take(ALTERNATIVES);
            finding.alternatives = others.map(|fleet| trials.alternative(fleet, best)).collect();
            finding.one_point_less = Some(trials.alternative(&trimmed, best));
            let alike = trials.within_chance_of(best, &goal);
            for (at, design) in finding.types.iter_mut().enumerate() {
                design.range = range_of(alike.iter().map(|fleet| fleet[at]));
            }
            finding.owned_range = range_of(alike.iter().map(|fleet| owned(&kinds, fleet)));
            let rejected = |(fleet, lost_because)| Rejected { fleet: trials.alternative(fleet, best), lost_because };
            finding.cheaper = trials.setbacks(best, &goal).into_iter().map(rejected).collect();
            finding.steps = plan::steps(&types, best);
            finding.recommended = Some(Means::of(&trials.fresh[best], self.on_time));
            finding.yearly_difference =
                trials.fresh.get(&today).and_then(|today| Yearly::between(&trials.fresh[best], today));
        }
        let as_it_is = trials.fresh.get(&today).or(trials.searched.get(&today));
        finding.today = as_it_is.map(|sample| Means::of(sample, self.on_time));
        finding.today_meets_target = as_it_is.is_some_and(|sample| goal.are_met(sample));
        finding.fleets_tried = trials.searched.len();

        let largest =
            trials.searched.iter().map(|(fleet, sample)| (fleet.iter().sum(), sample)).max_by_key(|found| found.0);
        let notes = DesignNotes {
            shortfall: largest
                .filter(|_| best.is_none())
                .map(|(size, sample)| reasons::shortfall(size, sample, &goal, &scenario)),
            recommended: self.recommended(&finding)?.map(|case| case.load()).transpose()?,
        };
        let answer: Vec<&Sample> = best.iter().map(|best| &trials.fresh[best]).collect();
        let mut cautions = cautions(&scenario, &answer, self.replications);
        cautions.extend(reasons::few_promises(&scenario).map(Caution::FewPromises));
        let has_changes = scenario.fleet.iter().any(|(entry, _)| !entry.changes.is_empty());
        cautions.extend(has_changes.then_some(Caution::DatedChanges));
        let mut tables = vec![("fleet".to_owned(), fleet_table(&finding.types))];
        tables.extend(trials.tables(best.as_ref(), &goal));
        Ok(Outcome { finding, notes, cautions, tables })
    }
}

fn describe(types: &[Type], best: Option<&[usize]>) -> Vec<TypeDesign> {
    let describe = |(at, alike): (usize, &Type)| TypeDesign {
        ids: alike.entries.iter().map(|entry| entry.id.clone()).collect(),
        home: alike.entries[0].home.clone(),
        slots: alike.entries[0].slots.clone(),
        hired: alike.entries[0].hired,
        today: alike.present(),
        recommended: best.map(|fleet| fleet[at]),
        range: None,
    };
    types.iter().enumerate().map(describe).collect()
}

pub fn fleet_table(types: &[TypeDesign]) -> DataFrame {
    Builder::new(types)
        .text("home", |alike| &alike.home)
        .text("fleet", |alike| &alike.ids[0])
        .text("slots", |alike| alike.slots.iter().map(u32::to_string).collect::<Vec<_>>().join(" "))
        .flag("hired", |alike| alike.hired)
        .whole("today", |alike| alike.today)
        .whole("recommended", |alike| alike.recommended)
        .whole("at_least", |alike| alike.range.map(|range| range[0]))
        .whole("at_most", |alike| alike.range.map(|range| range[1]))
        .finish()
}
