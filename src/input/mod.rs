//! Files to validated types. This is the only part of carhaul that knows about messy input.
//!
//! Every reader collects all the [`Problems`] that it can find, each with its place and its mend.
//! A mend that is a change of a key travels with its [`Message`] as a value.
//! Tables of any format come through [`table`], and text of any encoding through [`text`].

mod confinement;
mod day_carrier;
mod day_file;
mod day_timing;
mod error;
mod files;
mod json;
pub(crate) mod limits;
mod matrix;
pub(crate) mod memory;
mod message;
mod names;
mod overrides;
mod plan_file;
mod plausibility;
mod problems;
pub(crate) mod rules;
pub(crate) mod scenario;
mod shell;
pub(crate) mod table;
mod text;

pub(crate) use confinement::Confinement;
pub use day_file::{day_to_json, parse_day, read_day};
pub use error::InputError;
pub(crate) use error::{keyword, plain_words, suggest};
pub(crate) use files::{Files, too_large};
pub(crate) use json::parse as parse_json;
pub(crate) use message::{Message, texts};
pub(crate) use overrides::Override;
pub use plan_file::{parse_plan, read_plan};
pub(crate) use plan_file::{parse_plan_with_claim, plan_to_json};
pub(crate) use problems::Problems;
use problems::{Instance, NoticeId};
pub use scenario::read_scenario;
pub(crate) use shell::shell_word;

/// The newest version of the formats of scenarios, days, plans and results.
pub(crate) const FORMAT: u64 = 1;

/// Refuses a file of a format that this version cannot read.
pub(crate) fn check_format(format: Option<&serde_json::Value>) -> Result<(), String> {
    match format.map(serde_json::Value::as_u64) {
        None | Some(Some(FORMAT)) => Ok(()),
        Some(Some(newer)) if newer > FORMAT => {
            Err(format!("this file has format {newer}, and this carhaul reads up to {FORMAT}; install a newer carhaul"))
        }
        Some(_) => Err(format!("there is no such format; write {FORMAT}")),
    }
}
pub(crate) use names::site_key;
