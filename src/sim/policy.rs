//! Who decides at each dispatch.

use chrono::NaiveDateTime;

use super::Scenario;
use crate::model::{Day, Plan};
use crate::planner::{Effort, PlanOptions, plan};
use crate::random::derive;

/// Decides which waiting cars leave on which trips.
pub trait DispatchPolicy {
    /// Plans one dispatch. The day holds the cars that wait and the carriers at home, and nothing
    /// of the future. The plan is checked, and one that breaks a rule ends the run with an error.
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan;
}

/// The planner with the settings of a scenario's `[planner]` section.
#[derive(Clone, Debug)]
pub struct BuiltInPlanner {
    options: PlanOptions,
}

impl BuiltInPlanner {
    /// The policy that [`simulate`](crate::simulate) uses for this scenario.
    pub fn new(scenario: &Scenario) -> Self {
        let settings = scenario.planner;
        let effort = Some(settings.iterations.map_or(Effort::Scaled(settings.effort), Effort::Iterations));
        let (algorithm, paper) = (settings.algorithm, settings.paper);
        Self { options: PlanOptions { algorithm, seed: scenario.seed, effort, threads: 1, paper } }
    }
}

impl DispatchPolicy for BuiltInPlanner {
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan {
        let seed = derive(self.options.seed, "planner", now.and_utc().timestamp() as u64);
        plan(day, &self.options.clone().seed(seed)).plan
    }
}
