//! What `tomorrow` finds. Each field is a key of `summary.json`.

use serde::{Deserialize, Serialize};

use crate::study::Estimate;

#[derive(Serialize, Deserialize)]
pub struct TomorrowFinding {
    /// On the local clock, in ISO 8601.
    pub at: String,
    pub dispatch_at: String,
    /// The trips that carry cars.
    pub loads: usize,
    pub drives_home: usize,
    pub cars_loaded: usize,
    pub cars_given: usize,
    pub cars_waiting: usize,
    /// Loaded before `at`, and not delivered by then.
    pub cars_aboard: usize,
    /// The owned ones that could be sent.
    pub trucks_free: usize,
    /// Those in service that the table does not list.
    pub unlisted_trucks: Vec<String>,
    pub km: f64,
    /// Of the trips and the subcontractors.
    pub cost: f64,
    pub subcontracted_cost: f64,
    /// None if there are no choices.
    pub choices: Option<ChoicesCost>,
    /// None if no future was played.
    pub risk: Option<Risk>,
}

#[derive(Serialize, Deserialize)]
pub struct ChoicesCost {
    pub count: usize,
    /// What they add to this dispatch's trips and subcontractors.
    pub cost_today: f64,
    /// With what the dispatcher expects the waiting cars to cost. None under urgency, whose values are no money.
    pub cost_in_all: Option<f64>,
    /// The cars that no choice names, and that have another truck or none for it.
    pub other_cars_changed: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Risk {
    pub futures: usize,
    /// Of the cars that are ready and have not left, how many are late in the mean.
    pub late_cars: Estimate,
    /// Those whose chance of that is a half or more.
    pub probably_late: usize,
    /// Those of them that not even a direct trip would bring in time.
    pub hopeless: usize,
    /// With the choices, less without.
    pub late_cars_from_choices: Option<Estimate>,
    /// Neither is tried if few cars could be saved, or if the fleet has no such entry.
    pub one_more_truck: Option<Remedy>,
    pub one_more_hire: Option<Remedy>,
}

/// One more of an entry, from this dispatch on.
#[derive(Serialize, Deserialize)]
pub struct Remedy {
    pub fleet: String,
    pub home: String,
    pub cars_saved: Estimate,
    /// What it adds to the next seven days' trips, subcontractors and owning.
    pub extra_cost: Estimate,
}
