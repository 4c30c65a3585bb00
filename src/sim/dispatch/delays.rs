//! Learns by how much deliveries run behind their plan, through tired drivers, traffic or breakdowns.

use super::outlook::Outlook;
use crate::planner::Risk;
use crate::scenario::driver_rules::DriverRules;
use crate::scenario::{HOUR, Scenario, Time};

/// Longer delays count as this long.
const MOST_HOURS: usize = 96;
/// The planner's clock does not round to whole seconds.
const ROUNDING: f64 = 0.01;
/// Where delays can happen, this many imagined cars stand in until real ones outweigh them.
const FIRST_GUESS_CARS: f64 = 50.0;
/// Of those, this share is delayed at all, and each further hour is survived with this chance.
const FIRST_GUESS: (f64, f64) = (0.3, 0.9);

#[derive(Clone, Debug)]
pub struct Delays {
    cars: f64,
    /// For each whole hour, the cars that were behind by more than that.
    behind: [f64; MOST_HOURS],
    /// The cars on their way, by their place in the records, with the hour at which they were to arrive.
    awaited: Vec<(usize, f64)>,
}

impl Delays {
    pub fn new(scenario: &Scenario) -> Self {
        let mut delayed = if Self::can_happen(scenario) { FIRST_GUESS_CARS * FIRST_GUESS.0 } else { 0.0 };
        let behind = [(); MOST_HOURS].map(|()| {
            delayed *= FIRST_GUESS.1;
            delayed
        });
        Self { cars: FIRST_GUESS_CARS, behind, awaited: Vec::new() }
    }

    pub fn can_happen(Scenario { disruptions, operations, .. }: &Scenario) -> bool {
        disruptions.can_happen() || operations.driver_rules != DriverRules::Simple
    }

    pub fn await_delivery(&mut self, record: usize, planned: f64) {
        self.awaited.push((record, planned));
    }

    pub fn await_none(&mut self) {
        self.awaited.clear();
    }

    pub fn learn(&mut self, outlook: &Outlook) {
        self.awaited.retain(|&(record, planned)| {
            let Some(delivered_at) = outlook.delivery(record) else { return true };
            let delay = delivered_at as f64 / HOUR as f64 - planned;
            let hours = (delay - ROUNDING).ceil().clamp(0.0, MOST_HOURS as f64) as usize;
            self.behind[..hours].iter_mut().for_each(|cars| *cars += 1.0);
            self.cars += 1.0;
            false
        });
    }

    pub fn risk(&self) -> Risk {
        Risk(self.behind.iter().take_while(|&&behind| behind > 0.0).map(|behind| behind / self.cars).collect())
    }

    /// The delay that nine cars in ten stay within.
    pub fn margin_hours(&self) -> f64 {
        self.behind.iter().take_while(|&&behind| behind > 0.1 * self.cars).count() as f64
    }

    pub fn mean(&self) -> Time {
        (self.behind.iter().sum::<f64>() / self.cars * HOUR as f64) as Time
    }
}
