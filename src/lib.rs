//! A simulator and planner for finished-vehicle logistics: cars go from plant warehouses to
//! distribution centres, and between those, on auto-carriers.
//!
//! - [`read_scenario`] and [`simulate`] play out months of such work and give its [`Kpis`].
//! - [`simulate_with`] does so under your own [`DispatchPolicy`].
//! - [`run()`], [`hindsight()`] and [`study()`] do what the commands do, and give a [`Report`] with its tables.
//! - [`tomorrow()`] plans the next dispatch from where the cars and the trucks really are.
//! - [`update()`] gives a scenario next month's tables.
//! - [`read_day`], [`plan`] and [`check`] deal with a single dispatch, and [`plan_day`] gives its files.
//!
//! ```
//! let day = carhaul::parse_day(r#"{
//!     "classes": ["car"],
//!     "sites": [{"id": "W", "kind": "warehouse", "x": 0, "y": 0},
//!               {"id": "A", "kind": "dc", "x": 30, "y": 40}],
//!     "distances": "euclidean",
//!     "carriers": [{"id": "truck", "home": "W", "slots": [8], "cost_per_trip": 20}],
//!     "cars": [{"id": "V1", "from": "W", "to": "A", "class": "car", "value": 500}]
//! }"#)?;
//! let outcome = carhaul::plan(&day, &carhaul::PlanOptions::default().iterations(100));
//! assert_eq!(carhaul::check(&day, &outcome.plan)?.objective, 500.0 - 100.0 - 20.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Options start from their defaults, so that later releases can add more:
//!
//! ```no_run
//! use carhaul::{Compare, Monitor, Question, ScenarioSource, StudyOptions};
//!
//! let source = ScenarioSource::new("scenarios/central-china").set("fleet.eight.count", 60);
//! let mut options = StudyOptions::default();
//! options.replications = Some(5);
//! let report = carhaul::study(&source, &Question::Compare(Compare::default()), &options, &Monitor::default())?;
//! println!("{}", report.finding());
//! report.save("output/sixty")?;
//! # Ok::<(), carhaul::Error>(())
//! ```

#![warn(missing_docs)]

mod amount;
mod api;
mod cli;
mod exact;
mod experiments;
mod host;
mod input;
mod kpi;
mod model;
mod planner;
mod python;
mod random;
mod report;
mod scenario;
mod serve;
mod sim;
mod starter;
mod storage;
mod study;
mod tomorrow;
mod version;
mod words;

pub use api::{
    Compare, CustomerReport, DayOptions, Error, ErrorKind, Event, HindsightOptions, Monitor, PlanMethod, PlannedDay,
    Progress, Question, Quote, Report, Run, RunOptions, ScenarioSource, ServiceTarget, SizeFleet, StudyOptions, Sweep,
    TomorrowOptions, UpdateOptions, Updated, check_plan_file, check_plan_json, hindsight, plan_day, plan_to_json, run,
    run_with, simulate, simulate_with, study, tomorrow, update,
};
#[doc(hidden)]
pub use api::{allow_for_a_fork, live_in_python, restore_drivers};
pub use chrono::NaiveDateTime;
#[doc(hidden)]
pub use cli::{main as command_line, main_with as command_line_with};
pub use input::{InputError, day_to_json, parse_day, parse_plan, read_day, read_plan, read_scenario};
pub use kpi::{Kpis, Span};
pub use model::{
    BrokenRule, Car, CarId, Carrier, CarrierId, Day, Demand, Figures, Mix, Network, Plan, Reason, Site, SiteId,
    SiteKind, Stop, Trip, check,
};
pub use planner::{Algorithm, Outcome, PlanOptions, plan};
pub use scenario::Scenario;
#[doc(hidden)]
pub use sim::Tuning;
pub use sim::{BuiltInPlanner, DispatchPolicy, LikelyCar, Outlook, SimulationError};
