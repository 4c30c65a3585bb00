//! Traffic and breakdowns.

use rand_distr::{LogNormal, Poisson};

use crate::model::SiteId;
use crate::random::Random;
use crate::scenario::driving::driver::Driver;
use crate::scenario::settings::Disruptions;
use crate::scenario::{Roads, Scenario, Time, seconds};

/// A trip's own random streams, so that breakdowns and noise change neither each other nor the cars.
#[derive(Clone)]
pub struct Luck {
    disruptions: Disruptions,
    noise: Random,
    breakdowns: Random,
}

impl Luck {
    pub fn of_trip(scenario: &Scenario, trip: usize) -> Self {
        let stream = |label| Random::stream(scenario.seed, label, trip as u64);
        Self { disruptions: scenario.disruptions, noise: stream("travel noise"), breakdowns: stream("breakdowns") }
    }

    /// When a leg really ends, and how many breakdowns it has. They are all repaired halfway.
    pub fn drive(&mut self, roads: &Roads, driver: &mut Driver, [from, to]: [SiteId; 2], now: Time) -> (Time, u32) {
        let Disruptions { travel_time_noise, breakdowns_per_1000_km, repair_hours } = self.disruptions;
        let mut hours = roads.driving_hours(from, to);
        if travel_time_noise > 0.0 {
            hours *= LogNormal::from_mean_cv(1.0, travel_time_noise).map_or(1.0, |noise| self.noise.sample(noise));
        }
        let expected = breakdowns_per_1000_km * roads.network.km(from, to) / 1000.0;
        let breakdowns = Poisson::new(expected).map_or(0.0, |poisson| self.breakdowns.sample(poisson));
        let (driving, repairs) = (seconds(hours), seconds(breakdowns * repair_hours));
        let halfway = driver.drive(now, driving / 2, &roads.law);
        let repaired = if repairs > 0 { driver.await_repair(halfway, repairs, &roads.law) } else { halfway };
        (driver.drive(repaired, driving - driving / 2, &roads.law), breakdowns as u32)
    }
}
