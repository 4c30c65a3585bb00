//! A scenario and a tuning that are simple enough to work the parts' tests out on paper.

use super::tuning::Tuning;
use crate::model::{Demand, SiteId};
use crate::scenario::{HOUR, Order, Scenario, Time};

/// Their places in the network. They lie on a line, at 0, 120, 600 and 720 km.
pub const W: usize = 0;
pub const A: usize = 1;
pub const V: usize = 2;
pub const B: usize = 3;

/// From a Monday, with a dispatch at 08:00 each day. Only driving takes time, a minute for each km.
const SCENARIO: &str = "horizon = { start = 2027-03-01, warmup_days = 0, days = 28 }
    network.sites = 'sites.csv'
    operations = { speed_kmh = 60, driving_hours_per_day = 24, minutes_per_stop = 0, minutes_per_car = 0 }
    demand.outbound = { per_day = 10, lanes = { W = { A = 1 } } }
    fleet = [{ id = 'west', home = 'W', count = 3, slots = [2, 1, 1], cost_per_km = 2, cost_per_trip = 0 },
             { id = 'east', home = 'V', count = 1, slots = [4, 4, 0], cost_per_km = 1, cost_per_trip = 0 }]";
const SITES: &str = "id,kind,x,y\nW,warehouse,0,0\nA,dc,120,0\nV,warehouse,600,0\nB,dc,720,0\n";

pub const TUNING: Tuning = Tuning {
    fare_with_time: 0.5,
    fare_in_haste: 0.6,
    outbound_on_lifts: 0.0,
    lift_share: 1.0,
    class_share: 0.5,
    class_power: 1.0,
    lull: 0.5,
    days_remembered: 14.0,
    guess_weight: 0.0,
    late_share: 0.2,
    days_in_hand: 0.5,
    doubt_days: 0.4,
    doubt_per_day: 0.03,
    doubt_of_work: 0.1,
};

pub fn scenario(settings: &[&str]) -> Scenario {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("scenario.toml"), SCENARIO).unwrap();
    std::fs::write(folder.path().join("sites.csv"), SITES).unwrap();
    crate::read_scenario(folder.path(), settings).unwrap()
}

/// An outbound car that is ready at the start.
pub fn order([from, to]: [usize; 2], class: u8, promised_hour: Time) -> Order {
    Order {
        id: "car".into(),
        from: SiteId::new(from),
        to: SiteId::new(to),
        class,
        demand: Demand::Outbound,
        ready_at: 0,
        promised_at: promised_hour * HOUR,
        value: None,
        kg: None,
        after: None,
        customer: None,
        price: None,
        is_new_work: false,
    }
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 1e-9, "{actual} is not {expected}");
}
