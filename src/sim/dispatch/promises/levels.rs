//! Factors on the cars' values, which steer them to leave with time in hand.
//!
//! Cars that always leave at once are valued too highly, and get no better company for their
//! promise. Cars that always leave at the last moment are valued too low, and force poor trips.

use std::collections::BTreeMap;

use crate::model::{Car, Demand, MAX_CLASSES, SiteId};

/// The share of its time to spare that a car should have used when it leaves: outbound, then transfer.
const GOALS: [f64; 2] = [0.48, 0.34];
/// How fast the level of a lane, of a kind of demand and of a class within that follow the error.
const LANE_PACE: f64 = 0.048;
const KIND_PACE: f64 = 0.08;
const CLASS_PACE: f64 = 0.2;
/// A class's error counts half if it rests on this many cars.
const FEW_CARS: f64 = 5.0;
/// The share of a level that is lost in a day. Without it, one that changes nothing would drift for ever.
const FADING: f64 = 0.017;
/// No level doubles or halves a value more than once.
const MOST: f64 = std::f64::consts::LN_2;

/// The logarithms of the factors.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    lanes: BTreeMap<(SiteId, SiteId), f64>,
    /// By kind of demand, and then class.
    classes: [[f64; MAX_CLASSES]; 2],
}

/// By how much some cars overshot the goal in all.
#[derive(Clone, Copy, Default)]
struct Error {
    sum: f64,
    cars: f64,
}

impl Error {
    fn add(&mut self, overshoot: f64) {
        self.sum += overshoot;
        self.cars += 1.0;
    }
}

impl Levels {
    pub fn factor(&self, car: &Car, demand: Demand) -> f64 {
        let of_lane = self.lanes.get(&(car.from, car.to)).unwrap_or(&0.0);
        libm::exp(of_lane + self.classes[demand as usize][usize::from(car.class)])
    }

    pub fn fade(&mut self, days: f64) {
        let all = self.lanes.values_mut().chain(self.classes.iter_mut().flatten());
        all.for_each(|level| *level *= 1.0 - FADING * days);
    }

    /// `departures` are the cars that left, each with the share of its time to spare that it had used.
    pub fn learn<'c>(&mut self, departures: impl Iterator<Item = (&'c Car, f64)>, days: f64) {
        let mut by_lane: BTreeMap<(SiteId, SiteId), Error> = BTreeMap::new();
        let mut by_kind = [Error::default(); 2];
        let mut by_class = [[Error::default(); MAX_CLASSES]; 2];
        for (car, time_used) in departures {
            let kind = car.demand as usize;
            let overshoot = time_used.min(1.0) - GOALS[kind];
            by_lane.entry((car.from, car.to)).or_default().add(overshoot);
            by_kind[kind].add(overshoot);
            by_class[kind][usize::from(car.class)].add(overshoot);
        }
        let shift = |level: &mut f64, step: f64| *level = (*level + step).clamp(-MOST, MOST);
        for (lane, error) in by_lane {
            shift(self.lanes.entry(lane).or_default(), LANE_PACE * error.sum / error.cars.sqrt());
        }
        for (kind, levels) in self.classes.iter_mut().enumerate() {
            let mean = by_kind[kind].sum / by_kind[kind].cars.max(1.0);
            for (level, error) in levels.iter_mut().zip(by_class[kind]) {
                let beyond_its_kind = (error.sum - error.cars * mean) / (error.cars + FEW_CARS);
                shift(level, days * (KIND_PACE * mean + CLASS_PACE * beyond_its_kind));
            }
        }
    }
}
