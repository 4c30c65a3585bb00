//! The numbers of dispatch by promises that no reasoning gives.

use serde::{Deserialize, Serialize};

/// `cargo bench --bench benchmark -- fit` finds these on random networks. All are above zero.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Tuning {
    /// A waiting car expects to pay this many of its lane's usual fares, however long it can wait.
    pub fare_with_time: f64,
    /// And this many more, over the square root of the days that it can wait.
    pub fare_in_haste: f64,
    /// The weight of the remembered lifts beside that, for an outbound car. A transfer goes by the lifts alone.
    pub outbound_on_lifts: f64,
    /// A planner that may rearrange the trips finds a lift for this share of the remembered cost.
    pub lift_share: f64,
    /// The share of a fare that depends on how scarce the slots of the car's class are.
    pub class_share: f64,
    /// The power of a class's cars per slot that gives the chance that it is the one to fill a carrier.
    pub class_power: f64,
    /// Below this share of the usual new cars, a car has less company in proportion.
    pub lull: f64,
    /// For how many days with a dispatch trips are remembered.
    pub days_remembered: f64,
    /// A first guess counts as so many observations: of a lane's cars, of dispatches or of trips.
    pub guess_weight: f64,
    /// The share of a load's late costs that is lost if its carrier is missed. Other ways are found for the rest.
    pub late_share: f64,
    /// Work needs so many days in hand to be as likely in time as not.
    pub days_in_hand: f64,
    /// The standard deviation of those days for today's work.
    pub doubt_days: f64,
    /// And what each day ahead adds to it.
    pub doubt_per_day: f64,
    /// The standard deviation of the work that is there for a carrier.
    pub doubt_of_work: f64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            fare_with_time: 0.612,
            fare_in_haste: 0.572,
            outbound_on_lifts: 0.227,
            lift_share: 0.783,
            class_share: 0.753,
            class_power: 13.9,
            lull: 0.659,
            days_remembered: 10.8,
            guess_weight: 2.88,
            late_share: 0.132,
            days_in_hand: 0.593,
            doubt_days: 0.336,
            doubt_per_day: 0.129,
            doubt_of_work: 0.125,
        }
    }
}
