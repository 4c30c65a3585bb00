//! What the library offers that joins several parts. The command and the Python module are thin layers over it.

mod conduct;
mod customer;
mod embedding;
mod error;
mod given;
mod hindsight;
mod monitor;
mod plan_day;
mod plan_files;
mod question;
mod report;
mod run;
mod simulate;
mod source;
mod study;
mod study_options;
mod update;

pub use customer::CustomerReport;
pub use embedding::{allow_for_a_fork, live_in_python, restore_drivers};
pub use error::{Error, ErrorKind};
pub use hindsight::{HindsightOptions, hindsight};
pub use monitor::{Event, Monitor, Progress};
pub use plan_day::{DayOptions, PlanMethod, PlannedDay, plan_day};
pub use plan_files::{check_plan_file, check_plan_json, plan_to_json};
pub(crate) use question::USUAL_ON_TIME;
pub use question::{Compare, Question, Quote, ServiceTarget, SizeFleet, Sweep};
pub use report::Report;
pub(crate) use report::SO_FAR;
pub use run::{RunOptions, run, run_with};
pub use simulate::{Run, simulate, simulate_with};
pub use source::ScenarioSource;
pub use study::study;
pub use study_options::StudyOptions;
pub(crate) use study_options::USUAL_REPLICATIONS;
pub use update::{UpdateOptions, Updated, update};
