//! A dispatch policy that is a Python function.
//!
//! The simulation's thread hands each day to the calling thread, and answers that one's requests until it gets a plan.
//! Python so never holds a reference into the simulation, however long it keeps the day.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};

use carhaul::{BuiltInPlanner, Day, DispatchPolicy, LikelyCar, NaiveDateTime, Outlook, Plan, Scenario};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::errors::{CarhaulError, InputError, InvalidPlanError, exception};
use crate::waiting::Caller;

/// How far a policy may look ahead. More would only fill the memory.
const MOST_DAYS_AHEAD: usize = 366;
const MOST_DISPATCHES_AHEAD: usize = 10_000;

enum Request {
    Ask(Query, Sender<PyResult<String>>),
    /// The text of the policy's plan, or None if it has raised an exception.
    Conclude(Option<String>),
}

enum Query {
    /// Of the day with this text.
    Plan(String),
    LaterDispatches(usize),
    LikelyCars {
        days: usize,
        sample: u64,
    },
}

/// One dispatch of a run. All its answers are JSON.
#[pyclass(frozen, module = "carhaul._native")]
pub struct Dispatch {
    #[pyo3(get)]
    day: String,
    #[pyo3(get)]
    outlook: String,
    requests: Sender<Request>,
}

#[pymethods]
impl Dispatch {
    fn plan(&self, py: Python, day: String) -> PyResult<String> {
        self.ask(py, Query::Plan(day))
    }

    fn later_dispatches(&self, py: Python, count: i64) -> PyResult<String> {
        self.ask(py, Query::LaterDispatches(up_to("count", count, MOST_DISPATCHES_AHEAD)?))
    }

    fn likely_cars(&self, py: Python, days: i64, sample: i64) -> PyResult<String> {
        self.ask(py, Query::LikelyCars { days: up_to("days", days, MOST_DAYS_AHEAD)?, sample: sample.cast_unsigned() })
    }
}

fn up_to(name: &str, number: i64, most: usize) -> PyResult<usize> {
    let within = usize::try_from(number).ok().filter(|&number| number <= most);
    within.ok_or_else(|| InputError::new_err(format!("{name}: {number} is out of range; write 0 to {most}")))
}

impl Dispatch {
    fn ask(&self, py: Python, query: Query) -> PyResult<String> {
        let (reply, answer) = channel();
        _ = self.requests.send(Request::Ask(query, reply));
        let is_over = |_| CarhaulError::new_err("this dispatch is over; to plan its day again, use carhaul.plan(day)");
        py.detach(move || answer.recv()).map_err(is_over)?
    }
}

pub struct PythonPolicy<'r> {
    function: Arc<Py<PyAny>>,
    planner: BuiltInPlanner,
    /// The last plan that the policy has asked for at this dispatch, and its day.
    made: Option<(Plan, Day)>,
    caller: &'r Caller,
    /// Why the run was stopped from here.
    failure: &'r OnceLock<PyErr>,
}

impl<'r> PythonPolicy<'r> {
    pub fn new(scenario: &Scenario, function: Py<PyAny>, caller: &'r Caller, failure: &'r OnceLock<PyErr>) -> Self {
        Self { function: function.into(), planner: BuiltInPlanner::new(scenario), made: None, caller, failure }
    }

    fn hand_over(&self, day: &Day, outlook: &Outlook) -> Receiver<Request> {
        let (requests, inbox) = channel();
        let (day, outlook) = (carhaul::day_to_json(day), outlook_as_json(day, outlook));
        let dispatch = Dispatch { day, outlook, requests: requests.clone() };
        let function = self.function.clone();
        self.caller.send(move |py| {
            let plan = function.call1(py, (dispatch,)).and_then(|plan| plan.extract::<String>(py));
            _ = requests.send(Request::Conclude(plan.as_ref().ok().cloned()));
            plan.map(drop)
        });
        inbox
    }

    /// The text of the policy's plan. None if the call has ended, by an exception or by Ctrl-C.
    fn serve(&mut self, inbox: Receiver<Request>, day: &Day, outlook: &Outlook) -> Option<String> {
        // Each try starts from what the planner knew before this dispatch, and the last one is remembered.
        let before = self.planner.clone();
        loop {
            let (query, reply) = match inbox.recv().ok()? {
                Request::Ask(query, reply) => (query, reply),
                Request::Conclude(plan) => return plan,
            };
            _ = reply.send(match query {
                Query::Plan(changed) => self.plan(&changed, before.clone(), day, outlook),
                Query::LaterDispatches(count) => Ok(times(outlook.later_dispatches().take(count)).to_string()),
                Query::LikelyCars { days, sample } => {
                    let cars = outlook.likely_cars(days, sample);
                    Ok(cars.iter().map(|car| likely_car(car, day)).collect::<Value>().to_string())
                }
            });
        }
    }

    fn plan(&mut self, day: &str, planner: BuiltInPlanner, real: &Day, outlook: &Outlook) -> PyResult<String> {
        // The scenario's own warnings cover its network, and need not come again with each day.
        let silent = tracing::subscriber::NoSubscriber::new();
        let day = tracing::subscriber::with_default(silent, || carhaul::parse_day(day)).map_err(exception)?;
        self.planner = planner;
        let plan = self.planner.dispatch_changed(&day, real, outlook);
        let (plan, day) = self.made.insert((plan, day));
        carhaul::plan_to_json(day, plan)
            .map_err(|rule| CarhaulError::new_err(format!("carhaul has a bug: its own {rule}")))
    }
}

impl DispatchPolicy for PythonPolicy<'_> {
    fn dispatch(&mut self, _: &Day, _: NaiveDateTime) -> Plan {
        unreachable!("a run always gives its outlook")
    }

    /// A policy cannot fail, so after a failure this sends no trips until the run notices that it is stopped.
    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        if self.caller.monitor.is_stopped() {
            return Plan::default();
        }
        let inbox = self.hand_over(day, outlook);
        let Some(text) = self.serve(inbox, day, outlook) else { return Plan::default() };
        let mut plan = carhaul::parse_plan(&text, day).unwrap_or_else(|error| {
            let message = format!("the plan for the dispatch of {} is invalid: {error}", outlook.now());
            _ = self.failure.set(InvalidPlanError::new_err(message));
            self.caller.monitor.stop();
            Plan::default()
        });
        if let Some((made, made_for)) = self.made.take() {
            carhaul::restore_drivers(&mut plan, day, &made, &made_for);
        }
        plan
    }
}

fn times(times: impl IntoIterator<Item = NaiveDateTime>) -> Value {
    times.into_iter().map(|time| time.to_string()).collect()
}

/// Its lists follow the day's cars and carriers.
fn outlook_as_json(day: &Day, outlook: &Outlook) -> String {
    let outlook = json!({
        "now": outlook.now().to_string(),
        "ready_at": times(day.cars().map(|(car, _)| outlook.ready_at(car))),
        "promised_at": times(day.cars().map(|(car, _)| outlook.promised_at(car))),
        "returns": day.carriers().map(|(carrier, _)| times(outlook.returns(carrier))).collect::<Value>(),
    });
    outlook.to_string()
}

/// Its class is a place in the day's list.
fn likely_car(LikelyCar { car, ready_at, promised_at, .. }: &LikelyCar, day: &Day) -> Value {
    json!({
        "id": &*car.id,
        "from": day.network().site(car.from).id,
        "to": day.network().site(car.to).id,
        "class": car.class,
        "kg": car.kg,
        "ready_at": ready_at.to_string(),
        "promised_at": promised_at.to_string(),
    })
}
