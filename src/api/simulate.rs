//! The library's way to run a scenario.

use std::ops::ControlFlow;

use crate::kpi::{Kpis, Ledger, warnings};
use crate::report::wording;
use crate::scenario::Scenario;
use crate::sim;
use crate::sim::{BuiltInPlanner, DispatchPolicy, SimulationError};

/// What a simulation came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The figures of the measured days.
    pub kpis: Kpis,
    /// What a reader must know before trusting them, in plain words.
    pub warnings: Vec<String>,
}

/// Plays a scenario out with the planner that it names. The same scenario gives the same run.
pub fn simulate(scenario: &Scenario) -> Result<Run, SimulationError> {
    simulate_with(scenario, &mut BuiltInPlanner::new(scenario))
}

/// Plays a scenario out with another policy in place of the planner. The cars are the same.
pub fn simulate_with(scenario: &Scenario, policy: &mut dyn DispatchPolicy) -> Result<Run, SimulationError> {
    let records = sim::run(scenario, policy, &mut |_| ControlFlow::Continue(()))?;
    let ledger = Ledger::new(scenario, &records);
    Ok(Run {
        kpis: Kpis::new(&ledger),
        warnings: wording::warnings::of_run(&warnings(&ledger), scenario.policy.dispatch),
    })
}
