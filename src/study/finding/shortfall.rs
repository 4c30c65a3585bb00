//! Why no size of fleet meets the targets, or why they cannot be judged.

use chrono::NaiveDate;

use crate::kpi::Cars;
use crate::scenario::Obstacle;

pub enum Shortfall {
    /// No promise of these cars falls in the measured days.
    Unjudged {
        cars: Cars,
        mend: Mend,
    },
    Stranded(Obstacle),
    /// Even direct trips would give no more than this on-time rate.
    PromiseTooShort {
        cars: Cars,
        ceiling: f64,
    },
    /// With the largest size that was tried.
    GrowingBacklog {
        size: usize,
    },
    /// The mean meets the targets, but not with confidence.
    TooNear(Reached),
    /// More carriers do not help.
    Saturated(Reached),
    /// The study ended before any size had passed.
    CutShort,
}

/// The on-time rate of the largest size that was tried, for the cars that are furthest from their target.
pub struct Reached {
    pub size: usize,
    pub cars: Cars,
    pub rate: Option<f64>,
}

/// How to get some promises into the measured days.
pub enum Mend {
    /// Of at least this many days.
    LongerWarmup(f64),
    LongerHorizon,
    CoverListed(Cover),
    /// All promises fall before the measured days.
    EarlierHorizon,
    AddCars,
}

/// The measured days that would reach the last listed promise, and its date.
#[derive(Clone, Copy)]
pub struct Cover {
    pub days: i64,
    pub last_promise: NaiveDate,
}

/// A short list of orders is judged by its first cars, which any fleet delivers in time.
#[derive(Clone, Copy)]
pub struct FewPromises {
    pub due: usize,
    /// The promises that fall after the measured days.
    pub later: usize,
    pub cover: Cover,
}
