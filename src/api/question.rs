//! What a study can be asked.

use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::input::keyword;
use crate::kpi::Span;

/// The share of the cars that must be on time, unless a study is told otherwise.
pub(crate) const USUAL_ON_TIME: f64 = 0.95;

/// A question for [`study`](crate::study()). Each is the command of that name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Question {
    /// What does joint handling save, or how do two scenarios differ?
    Compare(Compare),
    /// How few carriers meet an on-time target?
    SizeFleet(SizeFleet),
    /// Which fleet by home and type is the cheapest?
    DesignFleet(ServiceTarget),
    /// What comes of each setting in a grid?
    Sweep(Sweep),
    /// Does a replay of the orders match what really happened?
    Backtest,
    /// What should be done, on one page?
    Brief(ServiceTarget),
    /// What would new work add, or what would losing a customer save?
    Quote(Quote),
}

/// By default it compares joint, separate and dedicated handling.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compare {
    /// Whether to give the saving at the same service too.
    pub equal_service: bool,
    /// Whether to move each main assumption up and down too.
    pub sensitivity: bool,
    /// A second scenario as the baseline. The first one's changes apply to both.
    pub against: Option<PathBuf>,
    /// Keys and values. If there are any, the scenario with these changes is compared with itself.
    pub what_if: Vec<(String, String)>,
    /// The share of each kind of car that a side must have on time. None is 0.95.
    pub on_time: Option<f64>,
}

/// The targets of a sizing, each a share of the cars, and what it may vary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SizeFleet {
    /// Of all cars. It is 0.95 by default.
    pub on_time: f64,
    /// Of the outbound cars as well.
    pub on_time_outbound: Option<f64>,
    /// Of the transfer cars as well.
    pub on_time_transfer: Option<f64>,
    /// The id of the entry to vary, in place of the whole owned fleet.
    pub fleet: Option<String>,
    /// The periods in each of which the targets must hold, if not only over all the measured days.
    pub on_time_each: Option<Span>,
}

/// The service that a recommended fleet must give.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ServiceTarget {
    /// The share of each kind of car that must be on time. It is 0.95 by default.
    pub on_time: f64,
    /// The periods in each of which the targets must hold, if not only over all the measured days.
    pub on_time_each: Option<Span>,
}

/// The work to quote for. Each field that is given replaces its key in the scenario's section `[quote]`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Quote {
    /// A table of new orders.
    pub orders: Option<PathBuf>,
    /// A table of new lanes with their volumes.
    pub lanes: Option<PathBuf>,
    /// Where the cars of one new lane start.
    pub from: Option<String>,
    /// Where they go.
    pub to: Option<String>,
    /// That lane's cars in a week.
    pub per_week: Option<f64>,
    /// What each new car is to earn, unless its table says otherwise.
    pub price: Option<f64>,
    /// The days from ready to promised on new lanes.
    pub promise_days: Option<f64>,
    /// In place of new work, a customer who might be lost.
    pub customer: Option<String>,
    /// Carriers are added if the cars would fall below this share on time, and below today's. None is 0.95.
    pub on_time: Option<f64>,
}

impl Quote {
    /// The fields about the work that are given, by their keys.
    pub(crate) fn work(&self) -> Vec<(&'static str, toml::Value)> {
        let path = |path: &Option<PathBuf>| path.as_ref().map(|path| path.display().to_string());
        let texts = [
            ("orders", path(&self.orders)),
            ("lanes", path(&self.lanes)),
            ("from", self.from.clone()),
            ("to", self.to.clone()),
            ("customer", self.customer.clone()),
        ];
        let numbers = [("per_week", self.per_week), ("price", self.price), ("promise_days", self.promise_days)];
        let texts = texts.into_iter().filter_map(|(key, text)| Some((key, text?.into())));
        texts.chain(numbers.into_iter().filter_map(|(key, number)| Some((key, number?.into())))).collect()
    }
}

/// A grid of settings.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sweep {
    /// Keys, each with its values as `a,b,c` or as `from:to:step`.
    pub vary: Vec<(String, String)>,
    /// Whether to start even if the grid has more than 10,000 runs.
    pub allow_large: bool,
    /// The share of each kind of car that a setting must have on time to count as the cheapest. None is 0.95.
    pub on_time: Option<f64>,
}

impl Default for SizeFleet {
    fn default() -> Self {
        Self { on_time: USUAL_ON_TIME, on_time_outbound: None, on_time_transfer: None, fleet: None, on_time_each: None }
    }
}

impl Default for ServiceTarget {
    fn default() -> Self {
        Self { on_time: USUAL_ON_TIME, on_time_each: None }
    }
}

impl FromStr for Span {
    type Err = String;
    fn from_str(word: &str) -> Result<Self, String> {
        keyword(word)
    }
}
