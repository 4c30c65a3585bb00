//! What a quote finds. For a customer who might be lost, the work is that customer's cars, and its extra cost is what
//! losing them would save.

use serde::{Deserialize, Serialize};

use super::Means;
use crate::study::Estimate;

#[derive(Serialize, Deserialize)]
pub struct QuoteFinding {
    pub replications: usize,
    pub on_time_target: f64,
    /// The one who might be lost. None for new work.
    pub customer: Option<String>,
    pub cars_a_year: f64,
    /// What the run costs with the work, less what it costs without, over the work's cars.
    pub extra_cost_per_car: Estimate,
    pub extra_cost_a_year: Estimate,
    /// The work's share of all trips, subcontractors and owning.
    pub shared_cost_per_car: Estimate,
    /// The lowest price per car at which we are no worse off for the work.
    pub break_even_price: f64,
    /// The mean of those that are given. None unless every car has one.
    pub price_per_car: Option<f64>,
    /// At that price, the revenue less the extra cost.
    pub gain_a_year: Option<Estimate>,
    /// The carriers that the work needs beyond those for the other cars. They are in the extra cost.
    pub trucks_added: usize,
    pub trucks: Vec<Trucks>,
    /// Whether those are enough. If not, more carriers did not help.
    pub keeps_the_service: bool,
    pub subcontracted_rate: f64,
    /// Of the work's own cars.
    pub on_time_rate: Option<Estimate>,
    /// Of the other cars, with the work less without.
    pub others_on_time_change: Option<Estimate>,
    /// The same if no carrier is added.
    pub others_on_time_change_without_trucks: Option<Estimate>,
    pub without: Means,
    pub with: Means,
}

/// Of one type at one home.
#[derive(Serialize, Deserialize)]
pub struct Trucks {
    pub fleet: String,
    pub home: String,
    pub count: usize,
}

/// The work's lanes, the largest first.
pub type QuoteNotes = Vec<LanePrice>;

pub struct LanePrice {
    pub ends: [String; 2],
    pub break_even: Option<f64>,
    /// None unless each of its cars has one.
    pub offered: Option<f64>,
}

impl QuoteFinding {
    pub fn sides(&self) -> [(&'static str, &Means); 2] {
        [("without", &self.without), ("with", &self.with)]
    }
}
