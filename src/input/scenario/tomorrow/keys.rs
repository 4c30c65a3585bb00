//! The keys of `[tomorrow]`. The comments on the fields become the JSON Schema's descriptions.

use chrono::NaiveDateTime;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::input::table::Source;

/// The state from which the command `tomorrow` plans. Other commands pass it over.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct TomorrowKeys {
    /// The local time up to which the orders' history counts, such as "2027-03-02T16:00".
    pub at: Option<String>,
    /// A table of where and when each truck is next free.
    pub trucks: Option<Source>,
    /// A table of the dispatcher's own choices.
    pub choices: Option<Source>,
    /// Whether the orders that become ready after the dispatch serve as a forecast.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub forecast: bool,
}

impl TomorrowKeys {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// None if it is not given. The error is for a message.
    pub fn time(&self) -> Option<Result<NaiveDateTime, String>> {
        let text = self.at.as_ref()?;
        let plain = text.trim().replace(' ', "T");
        let parsed = |format: &str| NaiveDateTime::parse_from_str(&plain, format).ok();
        let time = parsed("%Y-%m-%dT%H:%M").or_else(|| parsed("%Y-%m-%dT%H:%M:%S%.f"));
        Some(time.ok_or_else(|| format!("found {text:?}; write a date and a local time, such as 2027-03-02T16:00")))
    }
}
