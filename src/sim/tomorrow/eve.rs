//! The instant before the dispatch.

use std::ops::ControlFlow;

use crate::scenario::present::Present;
use crate::scenario::{DAY, Order, Scenario, Time};
use crate::sim::dispatch::policy::BuiltInPlanner;
use crate::sim::engine::error::SimulationError;
use crate::sim::engine::state::State;

/// The dispatcher has all but forgotten what lies further back.
const DAYS_TO_LEARN: usize = 21;

#[derive(Clone)]
pub struct Eve<'s> {
    pub(super) state: State<'s>,
    pub(super) dispatcher: BuiltInPlanner,
    /// Whether the replay has done just what was really done.
    pub(super) retraces: bool,
}

impl<'s> Eve<'s> {
    /// The replay begins with the first order, and goes on for as long as it does what was really done, as it will if
    /// the history is a run's. Otherwise the last weeks are enough. `after_day` hears the days done, of how many.
    pub fn new(
        scenario: &'s Scenario,
        present: &Present,
        after_day: &mut dyn FnMut(usize, usize) -> ControlFlow<()>,
    ) -> Result<Self, SimulationError> {
        let mut orders: Vec<Order> =
            scenario.orders.iter().filter(|order| order.ready_at <= present.dispatch).cloned().collect();
        orders.sort_by(|a, b| (a.ready_at, &a.id).cmp(&(b.ready_at, &b.id)));
        let from = |day: usize| Self {
            state: State::on_day(scenario, day, &orders, present),
            dispatcher: BuiltInPlanner::new(scenario),
            retraces: day == 0,
        };
        let today = (present.at / DAY) as usize;
        let (mut eve, mut day) = (from(0), 0);
        while day <= today {
            let until = present.at.min((day as Time + 1) * DAY);
            eve.state.go_on_until(until, Some(&mut eve.dispatcher))?;
            eve.retraces = eve.retraces && eve.state.retraces(present, until);
            day += 1;
            if !eve.retraces && day + DAYS_TO_LEARN < today {
                day = today - DAYS_TO_LEARN;
                eve = from(day);
            }
            if after_day(day, today + 1).is_break() {
                return Err(SimulationError::Interrupted);
            }
        }
        eve.state.take_over(present, eve.retraces);
        if !eve.retraces {
            eve.dispatcher.await_no_deliveries();
        }
        eve.state.go_on_until(present.dispatch, None)?;
        Ok(eve)
    }

    /// The same under a scenario that has more carriers, which stand at home.
    pub fn with_the_fleet_of<'o>(&self, scenario: &'o Scenario) -> Eve<'o>
    where
        's: 'o,
    {
        let (state, mut dispatcher) = (self.state.within(scenario), self.dispatcher.clone());
        dispatcher.meet_another_fleet(&state.fleet);
        Eve { state, dispatcher, retraces: self.retraces }
    }
}
