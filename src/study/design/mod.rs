//! The cheapest fleet by home and type, owned or hired, that meets a target for each kind of car.

mod candidates;
mod make_or_buy;
mod plan;
mod rivals;

use polars::prelude::DataFrame;

use super::cautions::{Caution, cautions_on_a_size};
use super::finding::backtest::Verdict;
use super::finding::design::{DesignFinding, DesignNotes, Rejected, TypeDesign, one_point_less};
use super::finding::rivals::range_of;
use super::finding::{Means, Outcome, Yearly};
use super::fleet_search::{Candidates, Fleet, Judge, Search, Space, Trials};
use super::fleet_types::{Type, types_of};
use super::targets::Targets;
use super::{Case, Replications, Runner, Sample, StudyError, reasons, unless_stopped, weeks};
use crate::kpi::frames::Builder;
use crate::scenario::Scenario;
use candidates::ByType;
use rivals::Rivals;

/// How many of the next cheapest fleets the report gives.
const ALTERNATIVES: usize = 3;

pub struct FleetDesign {
    pub case: Case,
    pub on_time: f64,
    pub replications: Replications,
}

/// What the search comes to.
#[derive(Default)]
struct Found {
    best: Option<Fleet>,
    /// For a target that is one point lower.
    for_less: Option<Fleet>,
}

impl FleetDesign {
    fn targets(&self, rate: f64, scenario: &Scenario) -> Targets {
        Targets::for_each(&scenario.demands(), rate, self.case.on_time_each)
    }

    /// The scenario with the fleet that was found, if there is one.
    pub fn recommended(&self, finding: &DesignFinding) -> Result<Option<Case>, StudyError> {
        let types = types_of(&self.case.load()?.scenario, None);
        let fleet: Option<Fleet> = finding.types.iter().map(|alike| alike.recommended).collect();
        Ok(fleet.map(|fleet| ByType { case: &self.case, types: &types }.case(&fleet).unlabelled()))
    }

    /// `backtest` is the verdict on the scenario, if it has a history.
    pub fn run(
        &self,
        runner: &Runner,
        backtest: Option<Verdict>,
    ) -> Result<Outcome<DesignFinding, DesignNotes>, StudyError> {
        let scenario = self.case.load()?.scenario;
        let (types, goal) = (types_of(&scenario, None), self.targets(self.on_time, &scenario));
        let candidates = ByType { case: &self.case, types: &types };
        let space = candidates.space(&scenario);
        runner.foresee(12 + 2 * types.len().pow(2).min(16) + 5 * self.replications.least);
        let replications = match self.replications.precision {
            Some(_) => runner.precise_samples(std::slice::from_ref(&self.case), self.replications)?[0].runs.len(),
            None => self.replications.least,
        };
        let mut search = Search::new(&space, Trials::new(runner, candidates, goal.clone(), replications));
        let found = self.search(&mut search, &space, &scenario)?;

        let Trials { searched, fresh, .. } = &search.standings.judge;
        let rivals = Rivals { searched, fresh, targets: &goal, replications };
        let weighing = make_or_buy::Weighing { runner, candidates, scenario: &scenario, targets: &goal, replications };
        let (make_or_buy, lanes) = match found.best.as_ref().filter(|_| !scenario.subcontractors.is_empty()) {
            Some(best) => unless_stopped(weighing.of(best))?.unzip(),
            None => (None, None),
        };
        let finding = DesignFinding { backtest, make_or_buy, ..self.finding(&found, &rivals, &space, &types) };
        let largest = searched.iter().map(|(fleet, sample)| (fleet.iter().sum(), sample)).max_by_key(|found| found.0);
        let notes = DesignNotes {
            shortfall: largest
                .filter(|_| found.best.is_none())
                .map(|(size, sample)| reasons::shortfall(size, sample, &goal, &scenario)),
            recommended: self.recommended(&finding)?.map(|case| case.load()).transpose()?,
        };
        let answer: Vec<&Sample> = found.best.iter().map(|best| fresh.get(best).unwrap_or(&searched[best])).collect();
        let mut cautions = cautions_on_a_size(&scenario, &answer, self.replications);
        cautions.extend(reasons::few_promises(&scenario).map(Caution::FewPromises));
        let has_changes = scenario.fleet.iter().any(|(entry, _)| !entry.changes.is_empty());
        cautions.extend(has_changes.then_some(Caution::DatedChanges));
        let mut tables = vec![("fleet".to_owned(), fleet_table(&finding.types))];
        tables.extend(lanes.map(|lanes| ("make_or_buy".to_owned(), lanes)));
        tables.extend(rivals.tables(found.best.as_ref()));
        let shown = if finding.unconfirmed { searched } else { fresh };
        let sides = [("recommended", found.best.as_ref()), ("today", Some(&space.today()))]
            .map(|(name, fleet)| Some((name, shown.get(fleet?)?)));
        tables.push(weeks::table(&sides.into_iter().flatten().collect::<Vec<_>>(), &scenario));
        Ok(Outcome { finding, notes, cautions, tables })
    }

    fn search(
        &self,
        search: &mut Search<Trials<ByType>>,
        space: &Space,
        scenario: &Scenario,
    ) -> Result<Found, StudyError> {
        let best = match search.find_a_start().and_then(|()| search.cheapest()) {
            Ok(Some(best)) => best,
            Ok(None) => return Ok(Found::default()),
            Err(error) => {
                let best = search.standings.best_so_far().filter(|_| error.is_a_stop()).ok_or(error)?;
                return Ok(Found { best: Some(best), for_less: None });
            }
        };
        let mut put_in_context = || {
            if search.standings.runs(&space.today()) > 0 {
                search.standings.judge.fresh_mark(&space.today())?;
            }
            search.vet_rivals(&best, ALTERNATIVES)?;
            let lower = self.targets(one_point_less(self.on_time), scenario);
            search.cheapest_for_less(|trials| trials.targets = lower)
        };
        let for_less = unless_stopped(put_in_context())?.flatten();
        Ok(Found { best: Some(best), for_less })
    }

    fn finding(&self, found: &Found, rivals: &Rivals, space: &Space, types: &[Type]) -> DesignFinding {
        let (today, Rivals { searched, fresh, .. }) = (space.today(), rivals);
        // A study that was cut short may lack either of the two that are set side by side.
        let is_fresh = |fleet: &Fleet| fresh.contains_key(fleet) || !searched.contains_key(fleet);
        let on_fresh_seeds = found.best.as_ref().is_some_and(is_fresh) && is_fresh(&today);
        let shown = if on_fresh_seeds { fresh } else { searched };
        let as_it_is = shown.get(&today);
        let mut finding = DesignFinding {
            on_time_target: self.on_time,
            on_time_each: self.case.on_time_each,
            replications: rivals.replications,
            fleets_tried: searched.len(),
            types: describe(types, found.best.as_deref()),
            today: as_it_is.map(|sample| Means::of(sample, self.on_time)),
            today_meets_target: as_it_is.is_some_and(|sample| rivals.targets.are_met(sample)),
            recommended: None,
            reason: None,
            steps: Vec::new(),
            yearly_difference: None,
            alternatives: Vec::new(),
            one_point_less: None,
            backtest: None,
            owned_range: None,
            cheaper: Vec::new(),
            make_or_buy: None,
            unconfirmed: found.best.is_some() && !on_fresh_seeds,
        };
        let Some(best) = &found.best else { return finding };
        let others = rivals.runners_up(best).into_iter().filter(|&fleet| *fleet != today).take(ALTERNATIVES);
        finding.alternatives = others.map(|fleet| rivals.alternative(fleet, best)).collect();
        finding.one_point_less = found.for_less.as_ref().map(|fleet| rivals.alternative(fleet, best));
        let alike = rivals.within_chance_of(best);
        for (at, design) in finding.types.iter_mut().enumerate() {
            design.range = range_of(alike.iter().map(|fleet| fleet[at]));
        }
        finding.owned_range = range_of(alike.iter().map(|fleet| space.owned(fleet)));
        let rejected = |(fleet, lost_because)| Rejected { fleet: rivals.alternative(fleet, best), lost_because };
        finding.cheaper = rivals.setbacks(best).into_iter().map(rejected).collect();
        finding.steps = plan::steps(types, best);
        finding.recommended = Some(Means::of(&shown[best], self.on_time));
        finding.yearly_difference = as_it_is.and_then(|today| Yearly::between(&shown[best], today));
        finding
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
