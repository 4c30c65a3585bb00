//! What a trip costs. The planners, the dispatcher and the KPIs all price trips here, and only the checker does not.

use std::ops::AddAssign;

use super::weights::Weights;

/// A carrier's rates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tariff {
    pub per_km: f64,
    pub per_stop: f64,
    pub per_trip: f64,
    pub per_move: f64,
    pub per_hour: f64,
    pub per_night: f64,
}

/// How much a trip has of each thing that is charged for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub km: f64,
    pub stops: usize,
    pub moves: usize,
    pub paid_hours: f64,
    pub nights: u32,
}

impl Usage {
    /// What the route alone decides, whichever cars ride on it.
    #[inline]
    pub fn of_route(km: f64, stops: usize) -> Self {
        Self { km, stops, ..Self::default() }
    }
}

/// The parts of the cost of one trip or of many.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Charges {
    pub distance: f64,
    pub stops: f64,
    pub trips: f64,
    pub moves: f64,
    pub hours: f64,
    pub nights: f64,
}

impl Charges {
    #[inline]
    pub fn total(self) -> f64 {
        self.distance + self.stops + self.trips + self.moves + self.hours + self.nights
    }
}

impl AddAssign for Charges {
    fn add_assign(&mut self, other: Self) {
        self.distance += other.distance;
        self.stops += other.stops;
        self.trips += other.trips;
        self.moves += other.moves;
        self.hours += other.hours;
        self.nights += other.nights;
    }
}

impl Tariff {
    #[inline]
    pub fn charges(self, usage: Usage) -> Charges {
        Charges {
            distance: self.per_km * usage.km,
            stops: self.per_stop * usage.stops as f64,
            trips: self.per_trip,
            moves: self.per_move * usage.moves as f64,
            hours: self.per_hour * usage.paid_hours,
            nights: self.per_night * f64::from(usage.nights),
        }
    }

    #[inline]
    pub fn price(self, usage: Usage) -> f64 {
        self.charges(usage).total()
    }

    /// The rates as the objective counts them.
    pub fn weighted(self, weights: Weights) -> Self {
        Self {
            per_km: weights.travel * self.per_km,
            per_stop: weights.travel * self.per_stop,
            per_trip: weights.carrier * self.per_trip,
            per_move: weights.travel * self.per_move,
            per_hour: weights.travel * self.per_hour,
            per_night: weights.travel * self.per_night,
        }
    }

    /// An empty drive home belongs to the trip before it, which has paid for being made.
    pub fn for_the_drive_home(self) -> Self {
        Self { per_trip: 0.0, ..self }
    }

    pub fn prices_time(self) -> bool {
        self.per_hour > 0.0 || self.per_night > 0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trip_pays_for_all_that_it_uses_and_for_itself() {
        let tariff =
            Tariff { per_km: 2.0, per_stop: 10.0, per_trip: 50.0, per_move: 7.0, per_hour: 4.0, per_night: 30.0 };
        let usage = Usage { km: 480.0, stops: 2, moves: 3, paid_hours: 12.5, nights: 1 };
        let charges = Charges { distance: 960.0, stops: 20.0, trips: 50.0, moves: 21.0, hours: 50.0, nights: 30.0 };
        assert_eq!(tariff.charges(usage), charges);
        // Half of 960 + 20 + 21 + 50 + 30, and three times 50.
        assert_eq!(tariff.weighted(Weights { travel: 0.5, value: 9.0, carrier: 3.0 }).price(usage), 690.5);
    }
}
