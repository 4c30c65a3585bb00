//! Who plans a day whose cars have their values.

use std::collections::HashSet;

use chrono::NaiveDateTime;

use super::outlook::Outlook;
use crate::model::{Day, Plan};
use crate::planner::{Effort, PlanOptions, Reserve};
use crate::random::derive;
use crate::sim::Scenario;

/// Decides which waiting cars leave on which trips.
pub trait DispatchPolicy {
    /// Plans one dispatch. The day holds the cars that wait and the carriers at home, and nothing
    /// of the future. The plan is checked, and one that breaks a rule ends the run with an error.
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan;

    /// The same with a wider view. A run calls this one, and by default it calls [`Self::dispatch`].
    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        self.dispatch(day, outlook.now())
    }
}

/// The planner with the settings of a scenario's `[planner]` section.
///
/// Within a run it remembers which carriers have moved, so that the others have no say in its plans.
#[derive(Clone, Debug)]
pub struct BuiltInPlanner {
    options: PlanOptions,
    hired_ids: HashSet<String>,
    reserve: Reserve,
    last_dispatch: Option<NaiveDateTime>,
}

impl BuiltInPlanner {
    /// The policy that [`simulate`](crate::simulate) uses for this scenario.
    pub fn new(scenario: &Scenario) -> Self {
        let settings = scenario.planner;
        let effort = Some(settings.iterations.map_or(Effort::Scaled(settings.effort), Effort::Iterations));
        let (algorithm, paper) = (settings.algorithm, settings.paper);
        let hired = scenario.fleet.iter().filter(|(entry, _)| entry.hired);
        Self {
            options: PlanOptions { algorithm, seed: scenario.seed, effort, threads: 1, paper },
            hired_ids: hired.map(|(entry, _)| entry.id.clone()).collect(),
            reserve: Reserve::default(),
            last_dispatch: None,
        }
    }
}

impl DispatchPolicy for BuiltInPlanner {
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan {
        // A clock that has not moved on belongs to another run.
        if self.last_dispatch.replace(now) >= Some(now) {
            self.reserve = Reserve::default();
        }
        let seed = derive(self.options.seed, "planner", now.and_utc().timestamp() as u64);
        self.reserve.plan(day, &self.options.clone().seed(seed), |carrier| self.hired_ids.contains(&carrier.id))
    }
}
