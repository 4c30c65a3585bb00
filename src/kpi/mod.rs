//! A run's records to KPIs, warnings and polars frames.
//!
//! [`definitions`] has each KPI's name, unit, wording and formula in one entry. The formulas draw
//! on the sums of [`ledger`] and [`service`], as the run's tables do.

mod cars;
mod catalogue;
mod customers;
mod definitions;
pub(crate) mod frames;
mod groups;
mod growth;
mod lane_results;
mod lateness;
mod ledger;
mod periods;
mod quoted;
mod run_tables;
mod service;
mod shares;
mod spans;
mod stored;
mod subcontracted;
pub(crate) mod trend;
mod units;
mod values;
mod warnings;

pub(crate) use cars::Cars;
pub(crate) use catalogue::{COMPARED, COST_PARTS};
pub(crate) use definitions::Kpi;
pub(crate) use groups::{ARROW, By, NO_CUSTOMER, NOBODY};
pub(crate) use lane_results::{LaneResult, lane_results};
pub(crate) use lateness::LateReason;
pub(crate) use ledger::{Ledger, Work};
pub(crate) use quoted::{Group, QuotedResult};
pub(crate) use run_tables::{places_table, run_tables};
pub(crate) use service::Punctuality;
pub(crate) use shares::{WITH_OWNING, WITHOUT_OWNING, shares, use_by_type};
pub use spans::Span;
pub(crate) use stored::{ByKpi, Reading};
pub(crate) use units::Unit;
use units::ratio;
pub use values::Kpis;
pub(crate) use warnings::{IdleHours, Unfinished, Warning, warnings};
