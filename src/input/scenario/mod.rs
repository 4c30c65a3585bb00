//! A scenario file and its tables to a [`Scenario`](crate::scenario::Scenario).
//!
//! The TOML becomes a [`document`] in which each value knows where it was written. That is read
//! into the types of [`schema`], checked by [`checks`], and joined with the tables in [`assembly`].
//! [`loading`] takes these steps in turn. Each kind of table has a [`reader`].

mod actuals;
mod assembly;
mod checks;
mod coordinates;
mod counts;
mod document;
mod drawing;
mod drivers;
mod edit;
mod extends;
mod fleet;
mod horizon;
mod kinds;
mod labels;
mod lanes;
mod legs;
mod loaded;
mod loader;
mod loading;
mod miles;
mod node;
mod opening_hours;
mod order_lines;
mod orders;
mod origins;
mod paths;
mod policy;
mod quote;
mod rate_cards;
mod reach;
mod reader;
mod roads;
mod roles;
mod scaling;
mod schema;
mod sites;
mod sizes;
mod slots;
mod statuses;
mod subcontractor_keys;
mod subcontractors;
mod tenders;
mod tomorrow;
mod towns;
mod vocabulary;
mod weights;

pub(crate) use actuals::{Actual, History};
pub(crate) use edit::{Edit, Factor, Price};
pub(crate) use fleet::is_about_an_entry;
pub(crate) use kinds::Certainty;
pub use loaded::Loaded;
pub use loading::{Purpose, SharedTables, load, load_for, load_with_previews, read_scenario};
pub use paths::{RESULTS, results_folder, scenario_file, short_name};
pub(crate) use rate_cards::owners_of_card;
pub(crate) use roles::{fields_of, role_of, role_of_table};
pub(crate) use schema::{Drawing, ScenarioFile};
pub(crate) use slots::Mixes;
pub(crate) use subcontractor_keys::SubcontractorKeys;
pub(crate) use towns::{PLACES_HEADER, Placed};
