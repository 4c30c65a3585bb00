//! A run that can be stopped after any day, cloned and resumed.

use std::ops::ControlFlow;

use chrono::NaiveDateTime;

use super::error::SimulationError;
use super::state::{Event, State};
use crate::model::{Day, Plan};
use crate::scenario::Scenario;
use crate::scenario::calendar::LATEST;
use crate::sim::dispatch::outlook::Outlook;
use crate::sim::dispatch::policy::DispatchPolicy;
use crate::sim::records::Records;

/// A clone goes on just as the original does, as it has all that the dispatcher has learnt.
#[derive(Clone)]
pub struct Simulation<'s, P> {
    state: State<'s>,
    dispatcher: P,
}

impl<'s, P: DispatchPolicy> Simulation<'s, P> {
    pub fn new(scenario: &'s Scenario, dispatcher: P) -> Self {
        Self { state: State::at_the_start(scenario), dispatcher }
    }

    /// Goes on until the last carrier is home. `after_day` hears how many days are done, and may interrupt the run,
    /// which can then be resumed.
    pub fn resume(&mut self, after_day: &mut dyn FnMut(usize) -> ControlFlow<()>) -> Result<(), SimulationError> {
        while let Some(event) = self.state.agenda.advance() {
            if self.state.agenda.now() > LATEST {
                return Err(SimulationError::EndlessTrip);
            }
            self.state.handle(event, &mut self.dispatcher)?;
            if event == Event::DayEnds && after_day(self.state.records.days.len()).is_break() {
                return Err(SimulationError::Interrupted);
            }
        }
        Ok(())
    }
}

/// Runs a scenario from its start under a policy that the caller keeps.
pub fn run(
    scenario: &Scenario,
    policy: &mut dyn DispatchPolicy,
    after_day: &mut dyn FnMut(usize) -> ControlFlow<()>,
) -> Result<Records, SimulationError> {
    let mut simulation = Simulation::new(scenario, Borrowed(policy));
    simulation.resume(after_day)?;
    Ok(simulation.state.records)
}

/// The trait cannot be given to all references, as that would clash with a user's own implementation for one.
struct Borrowed<'p>(&'p mut dyn DispatchPolicy);

impl DispatchPolicy for Borrowed<'_> {
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan {
        self.0.dispatch(day, now)
    }

    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        self.0.dispatch_with_outlook(day, outlook)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::BuiltInPlanner;

    /// Two homes, tired drivers, traffic and breakdowns, so that every part of the state has a say.
    fn scenario(dispatch: &str) -> Scenario {
        let settings = [
            "horizon.warmup_days=0",
            "horizon.days=16",
            "scale.volume=0.3",
            "fleet.north.count=5",
            "fleet.south.count=4",
            "disruptions.travel_time_noise=0.2",
            "disruptions.breakdowns_per_1000_km=0.3",
            "planner.iterations=30",
            &format!("policy.dispatch={dispatch}"),
        ];
        crate::read_scenario(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios/germany"), &settings).unwrap()
    }

    fn to_the_end(mut simulation: Simulation<BuiltInPlanner>) -> String {
        simulation.resume(&mut |_| ControlFlow::Continue(())).unwrap();
        format!("{:?}", simulation.state.records)
    }

    #[test]
    fn a_run_that_is_stopped_half_way_and_its_clone_both_end_as_one_that_was_not() {
        for dispatch in ["promises", "urgency"] {
            let scenario = scenario(dispatch);
            let whole = to_the_end(Simulation::new(&scenario, BuiltInPlanner::new(&scenario)));
            let mut stopped = Simulation::new(&scenario, BuiltInPlanner::new(&scenario));
            let outcome =
                stopped.resume(&mut |days| if days == 8 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
            assert!(matches!(outcome, Err(SimulationError::Interrupted)));
            assert!(!stopped.state.trips_under_way.is_empty() && !stopped.state.yards.backlog().is_empty());

            let clone = stopped.clone();
            let forgetful = Simulation { dispatcher: BuiltInPlanner::new(&scenario), ..stopped.clone() };
            assert!(to_the_end(stopped) == whole && to_the_end(clone) == whole, "{dispatch}");
            assert!(dispatch == "urgency" || to_the_end(forgetful) != whole);
        }
    }
}
