//! What a study can be asked.

use std::path::PathBuf;
use std::str::FromStr;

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
    /// What does the work in the scenario's section `[quote]` add, or what would losing it save?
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

/// The work itself is given by the scenario's keys, such as `quote.orders`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Quote {
    /// Carriers are added if the cars would fall below this share on time, and below today's. None is 0.95.
    pub on_time: Option<f64>,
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
