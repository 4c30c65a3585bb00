//! The dispatch itself, with the user's choices.

use std::collections::HashSet;
use std::sync::Arc;

use chrono::NaiveDateTime;

use super::eve::Eve;
use crate::model::{Day, Plan};
use crate::scenario::Scenario;
use crate::scenario::present::{Choice, Wish};
use crate::scenario::roster::Unit;
use crate::scenario::settings::Disruptions;
use crate::sim::dispatch::amending::{Draft, Effect, Refusal};
use crate::sim::dispatch::giving::Giving;
use crate::sim::dispatch::outlook::Outlook;
use crate::sim::dispatch::policy::{BuiltInPlanner, DispatchPolicy};
use crate::sim::engine::error::SimulationError;
use crate::sim::engine::state::State;
use crate::sim::records::Records;

/// The instant after the dispatch.
pub struct Dispatched<'s> {
    pub(super) state: State<'s>,
    pub(super) dispatcher: BuiltInPlanner,
    pub decided: Decided,
    /// The places in the records of its first trip and its first lot.
    pub first_trip: usize,
    pub first_lot: usize,
    /// Whether their hours so far are those of a replay that has done what they did.
    pub knows_the_drivers: bool,
}

pub struct Decided {
    /// Its cars are those that stood ready at their origins, and its plan's trips are the dispatch's first, in order.
    pub day: Day,
    pub plan: Plan,
    /// The owned trucks that could be sent.
    pub on_call: Vec<Unit>,
    /// For each choice.
    pub effects: Vec<Effect>,
    /// The ids of the cars that wait although there is room for them.
    pub with_room: HashSet<Arc<str>>,
}

pub enum Failure {
    /// With the place of the choice among all.
    Refused(usize, Refusal),
    Simulation(SimulationError),
}

struct Desk<'d> {
    dispatcher: &'d mut BuiltInPlanner,
    choices: &'d [Choice],
    held: &'d HashSet<&'d str>,
    outcome: Option<Result<Decided, Failure>>,
}

impl DispatchPolicy for Desk<'_> {
    /// The engine always gives the outlook.
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan {
        self.dispatcher.dispatch(day, now)
    }

    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        let (choices, mut effects, mut with_room) = (self.choices, Ok(Vec::new()), HashSet::new());
        let mut plan = self.dispatcher.dispatch_through(day, outlook, |task, planner| {
            let first = task.plan(planner);
            let mut draft = Draft::of(&first, &task, planner);
            let keep = |(place, choice)| draft.keep(choice).map_err(|refusal| Failure::Refused(place, refusal));
            effects = choices.iter().enumerate().map(keep).collect();
            if effects.is_err() {
                return first;
            }
            with_room.extend(draft.cars_with_room());
            if choices.is_empty() { first } else { draft.as_plan() }
        });
        let mut lots = plan.lots.take().unwrap_or_else(|| Giving::by_urgency(day, outlook).lots(day, &plan));
        lots.iter_mut().for_each(|lot| lot.cars.retain(|&car| !self.held.contains(&*day.car(car).id)));
        plan.lots = Some(lots);
        let on_call = outlook.on_call.ready.iter().map(|ready| ready.unit).collect();
        self.outcome =
            Some(effects.map(|effects| Decided { day: day.clone(), plan: plan.clone(), on_call, effects, with_room }));
        plan
    }
}

impl<'s> Eve<'s> {
    pub fn dispatch(&self, choices: &[Choice]) -> Result<Dispatched<'s>, Failure> {
        let Self { mut state, mut dispatcher, retraces } = self.clone();
        let (first_trip, first_lot) = (state.records.trips.len(), state.records.lots.len());
        let holds = choices.iter().filter(|choice| choice.wish == Wish::Hold);
        let held: HashSet<&str> = holds.flat_map(|choice| &choice.cars).map(|id| &**id).collect();
        let places: Vec<usize> =
            (0..state.records.cars.len()).filter(|&car| held.contains(&*state.records.cars[car].order.id)).collect();
        let taken_out = choices.iter().filter(|choice| matches!(choice.wish, Wish::Out(_)));
        let idle: Vec<Unit> = taken_out.filter_map(|choice| choice.wish.truck()).collect();
        let mut desk = Desk { dispatcher: &mut dispatcher, choices, held: &held, outcome: None };
        state.dispatch_without(&idle, &places, &mut desk).map_err(Failure::Simulation)?;
        let decided = desk.outcome.expect("a fixed dispatch asks its policy")?;
        Ok(Dispatched {
            state,
            dispatcher,
            decided,
            first_trip,
            first_lot,
            knows_the_drivers: retraces && first_trip > 0,
        })
    }
}

impl Dispatched<'_> {
    /// With the times that its trips have if nothing goes wrong.
    pub fn timetable(&self) -> Records {
        let calm = Scenario { disruptions: Disruptions::default(), ..self.state.scenario.clone() };
        let mut state = self.state.within(&calm);
        state.end_trips();
        state.records
    }
}
