//! The studies that lead to one recommendation.
//!
//! A backtest calibrates the model. On that model the way of handling is chosen, and then the fleet. Last,
//! the two together are set against today, on seeds that had no part in choosing them.

use super::backtest::Backtest;
use super::cautions::Caution;
use super::compare::{Comparison, SensitivityRequest};
use super::design::{FleetDesign, fleet_table};
use super::finding::Outcome;
use super::finding::backtest::{BacktestFinding, BacktestNotes, Calibrated};
use super::finding::brief::{BriefFinding, BriefNotes, Match, Part, Texts};
use super::finding::compare::{CompareFinding, CompareNotes};
use super::{Case, Estimate, Replications, Runner, StudyError, unless_stopped};
use crate::input::InputError;
use crate::input::scenario::{Drawing, Edit};
use crate::kpi::Kpi;
use crate::model::Demand;
use crate::random::derive;
use crate::scenario::settings::PolicyMix;

/// For each end of an assumption's range. A saving worth a brief shows in few.
const SENSITIVITY_REPLICATIONS: usize = 3;
/// Roughly the runs that the backtest and the search for a fleet take, whatever the replications.
const USUAL_TRIALS: usize = 70;

pub struct Brief {
    pub case: Case,
    pub on_time: f64,
    pub replications: Replications,
}

type Backtested = Part<BacktestFinding, BacktestNotes>;
type Compared = Part<CompareFinding, CompareNotes>;

impl Brief {
    pub fn run(&self, runner: &Runner) -> Result<Outcome<BriefFinding, BriefNotes>, StudyError> {
        runner.foresee_in_all(USUAL_TRIALS + 10 * self.replications.least);
        let (backtest, assumes_owning) = self.backtest(runner)?;
        let adopted = backtest.as_ref().filter(|part| part.outcome.finding.worth_adopting().is_some());
        let calibration = adopted.iter().flat_map(|part| part.outcome.notes.edits.clone());
        let case = self.with_drawn_weeks()?.with_all(calibration);
        let today = case.load()?;

        let handling = self.handling(runner, &case)?;
        let joint_handling = handling.as_ref().and_then(relative_cost);
        let is_joint_better =
            joint_handling.is_some_and(|joint| joint.mean < 0.0 && (joint.is_clear() || joint.runs == 1));
        let handled = if is_joint_better { case.under(PolicyMix::Joint) } else { case.clone() };

        let designing = FleetDesign { case: handled, on_time: self.on_time, replications: self.replications };
        let history = backtest.as_ref().map(|part| history_match(&part.outcome.finding));
        let outcome = designing.run(runner, history.map(|history| history.simulated.judgement.verdict))?;
        let design = Part { scenario: designing.case.load()?, against: None, outcome };
        let recommended = designing.recommended(&design.outcome.finding)?;
        let is_found = recommended.is_some();

        let (found, seed) = (&design.outcome.finding, derive(today.scenario.seed, "brief", 0) >> 24);
        let changes = !found.steps.is_empty() || is_joint_better && today.scenario.policy.mix != PolicyMix::Joint;
        let request =
            SensitivityRequest { most_replications: Some(SENSITIVITY_REPLICATIONS), watches_subject: is_found };
        let sides = [recommended.unwrap_or(designing.case).named("Recommended"), case.named("Today")];
        let [subject, baseline] = sides.clone().map(|side| side.with(Edit::Seed(seed)));
        let proposal = match unless_stopped(self.compare(runner, subject, baseline, changes.then_some(request)))? {
            Some(proposal) => proposal,
            // The search has left runs of both in the store.
            None => self.compare(runner, sides[0].clone(), sides[1].clone(), None)?,
        };

        let compared = &proposal.outcome.finding;
        let parts =
            [("backtest", backtest.is_some()), ("handling", handling.is_some()), ("fleet", true), ("proposal", true)];
        let finding = BriefFinding {
            on_time_target: self.on_time,
            replications: compared.replications,
            types: found.types.clone(),
            steps: found.steps.clone(),
            owned_range: found.owned_range,
            recommended: compared.sides[0].clone(),
            today: compared.sides[1].clone(),
            yearly_saving: proposal.outcome.notes.yearly.map(|yearly| yearly.negated()),
            joint_handling,
            make_or_buy: found.make_or_buy.clone(),
            history,
            sensitivity: compared.sensitivity.clone(),
            parts: parts.into_iter().filter(|part| part.1).map(|part| part.0.into()).collect(),
            texts: Texts::default(),
        };
        let mut tables = vec![("fleet".to_owned(), fleet_table(&finding.types))];
        tables.extend(design.outcome.tables.iter().filter(|table| table.0 == "make_or_buy").cloned());
        tables.extend(proposal.outcome.tables.iter().cloned());
        // The page says in its own words whose backlog grows, and leaves the reading of the files to the detail.
        let is_needed = |caution: &&Caution| !matches!(caution, Caution::Notice(_) | Caution::GrowingBacklog(_));
        let is_about_the_design =
            |caution: &&Caution| matches!(caution, Caution::DatedChanges | Caution::FewPromises(_));
        let cautions = proposal.outcome.cautions.iter().filter(is_needed);
        let cautions = cautions.chain(design.outcome.cautions.iter().filter(is_about_the_design)).cloned().collect();
        Ok(Outcome {
            finding,
            cautions,
            tables,
            notes: BriefNotes { today, backtest, assumes_owning, handling, design, proposal },
        })
    }

    /// None without a history. Also whether its cost was taken to include owning the fleet.
    fn backtest(&self, runner: &Runner) -> Result<(Option<Backtested>, bool), StudyError> {
        if self.case.load()?.history?.is_none() {
            return Ok((None, false));
        }
        let run = |case: Case| {
            let backtest = Backtest::within_a_study(case)?;
            Ok::<_, StudyError>(Part {
                scenario: backtest.replay.load()?,
                against: None,
                outcome: backtest.run(runner)?,
            })
        };
        let first = run(self.case.clone())?;
        // Prices that were fitted to such a cost would count the fleet twice, and double what a km seems to save.
        match first.outcome.notes.unexplained_owning.filter(|owning| owning.closes_the_gap) {
            Some(_) => Ok((Some(run(self.case.clone().with(Edit::ActualCostIncludesOwning))?), true)),
            None => Ok((Some(first), false)),
        }
    }

    /// A fleet that is fitted to one replay has no margin for other weeks. `--set` still has the last word.
    fn with_drawn_weeks(&self) -> Result<Case, InputError> {
        let drawing = [Edit::DrawWeeks(Drawing::Always), Edit::WarmupDays(None), Edit::NoMeasureFrom, Edit::Days(None)];
        let mut case = self.case.clone();
        case.edits.splice(..0, drawing);
        let draws =
            self.case.load()?.scenario.is_replay() && case.load().is_ok_and(|loaded| !loaded.scenario.is_replay());
        Ok(if draws { case } else { self.case.clone() })
    }

    /// Joint handling against today's, or against separate if today's is joint. None with one kind of car.
    fn handling(&self, runner: &Runner, case: &Case) -> Result<Option<Compared>, StudyError> {
        let scenario = case.load()?.scenario;
        if Demand::BOTH.into_iter().any(|demand| scenario.cars_per_day(demand) == 0.0) {
            return Ok(None);
        }
        let apart = if scenario.policy.mix == PolicyMix::Joint { PolicyMix::Separate } else { scenario.policy.mix };
        let side = |policy: PolicyMix| case.under(policy).named(&format!("{} handling", policy.name()));
        self.compare(runner, side(PolicyMix::Joint), side(apart), None).map(Some)
    }

    fn compare(
        &self,
        runner: &Runner,
        case: Case,
        against: Case,
        sensitivity: Option<SensitivityRequest>,
    ) -> Result<Compared, StudyError> {
        let (scenario, other) = (case.load()?, against.load()?);
        let comparison = Comparison {
            case,
            against: Some(against),
            on_time: self.on_time,
            equal_service: false,
            sensitivity,
            replications: self.replications,
        };
        Ok(Part { scenario, against: Some(other), outcome: comparison.run(runner)? })
    }
}

fn relative_cost(part: &Compared) -> Option<Estimate> {
    part.outcome.finding.differences[0].kpis.of(Kpi::FullCostPerCar)?.relative
}

fn history_match(backtest: &BacktestFinding) -> Match {
    let as_it_stands = Calibrated { figures: backtest.simulated, judgement: backtest.judgement };
    Match { actual: backtest.actual, simulated: backtest.worth_adopting().unwrap_or(as_it_stands) }
}
