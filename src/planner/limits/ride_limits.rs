//! The limits and costs that depend on which cars ride where: weight, moves and time.
//!
//! Each part is there only if it can matter on the day, and most days have none at all.

use super::clock::{Clock, Leeway};
use super::moves::{Latecomers, Moves};
use super::payload::Payload;
use super::ride::{Cargo, Ride, Visit};
use super::time_price::TimePrice;
use crate::model::{AwayCost, Car, Carrier, Day};

/// As they hold for one type of carrier.
#[derive(Clone, Copy)]
pub struct RideLimits<'d> {
    payload: Option<Payload>,
    moves: Option<Moves>,
    clock: Option<Clock<'d>>,
    time_price: Option<TimePrice<'d>>,
    keeps_leeways: bool,
    has_promises: bool,
    away_costs: &'d [AwayCost],
    /// The day's weight on those.
    away_weight: f64,
}

/// The state that a route keeps for these limits.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    pub visits: Vec<Visit>,
    /// One for each visit, if time has deadlines.
    pub leeways: Vec<Leeway>,
    /// Of the moves, the late cars and the carrier's time and end.
    pub cost: f64,
    /// The most that another end could take off that.
    pub refund: f64,
    pub is_broken: bool,
}

impl Progress {
    /// As `clone`, but reuses this one's memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.visits.clone_from(&other.visits);
        self.leeways.clone_from(&other.leeways);
        (self.cost, self.refund, self.is_broken) = (other.cost, other.refund, other.is_broken);
    }
}

impl<'d> RideLimits<'d> {
    /// One for each of the day's carriers, or none at all if no part matters.
    pub fn of_day(day: &'d Day) -> Vec<Self> {
        let is_priced = |car: &Car| car.promise.is_some_and(|promise| promise.is_priced());
        let has_promises = day.weights.value > 0.0 && day.cars.iter().any(is_priced);
        let needs_a_clock = |carrier: &Carrier| {
            let has_prices =
                !carrier.away_costs.is_empty() || carrier.tariff().prices_time() || carrier.end_prices.is_some();
            has_prices || Clock::new(day).is_some_and(|clock| clock.for_carrier(carrier).has_limits())
        };
        let clock = Clock::new(day).filter(|_| has_promises || day.carriers.iter().any(needs_a_clock));
        let moves_take_time = clock.is_some_and(|clock| clock.counts_moves());
        let all = day.carriers.iter().map(|carrier| {
            let can_be_too_heavy = carrier.payload_kg.is_some_and(|kg| kg < heaviest_load(day, carrier));
            let loads_on_the_way =
                || !carrier.availability.is_loop() || day.cars.iter().any(|car| car.from != carrier.start());
            let clock = clock.map(|clock| clock.for_carrier(carrier));
            Self {
                payload: Payload::new(carrier).filter(|_| can_be_too_heavy),
                moves: Moves::new(day, carrier, moves_take_time).filter(|_| loads_on_the_way()),
                clock,
                time_price: TimePrice::new(day, carrier),
                keeps_leeways: clock.is_some_and(|clock| clock.has_deadlines()),
                has_promises,
                away_costs: &carrier.away_costs,
                away_weight: day.weights.value,
            }
        });
        let all: Vec<Self> = all.collect();
        let matters = |limits: &Self| limits.payload.is_some() || limits.moves.is_some() || limits.clock.is_some();
        if all.iter().any(matters) { all } else { Vec::new() }
    }

    /// Every limit that a carrier has, whichever cars there may be. Promises and time away cost nothing.
    pub fn for_any_car(day: &'d Day, carrier: &'d Carrier) -> Self {
        let clock = Clock::new(day).map(|clock| clock.for_carrier(carrier));
        Self {
            payload: Payload::new(carrier),
            moves: Moves::new(day, carrier, clock.is_some_and(|clock| clock.counts_moves())),
            clock,
            time_price: None,
            keeps_leeways: false,
            has_promises: false,
            away_costs: &[],
            away_weight: 0.0,
        }
    }

    /// A car without the traits that none of these limits heeds, so that more cars are alike.
    pub fn cargo(all: &[Self], day: &Day, car: &Car) -> Cargo {
        let mut cargo = Cargo::PLAIN;
        if all.iter().any(|limits| limits.payload.is_some()) {
            cargo.kg = car.kg;
        }
        if let Some(promise) = car.promise.filter(|promise| promise.is_priced() && day.weights.value > 0.0) {
            cargo.due = promise.due;
            cargo.late_cost = day.weights.value * promise.late_cost;
            cargo.late_cost_per_hour = day.weights.value * promise.late_cost_per_day / 24.0;
        }
        cargo
    }

    /// Fills in fresh visits, and returns what they cost here. None if a limit is broken.
    #[inline]
    pub fn assess<'c>(&self, visits: &mut [Visit], rides: impl Iterator<Item = Ride<'c>> + Clone) -> Option<f64> {
        self.assess_with_end(visits, rides).map(|(cost, _)| cost)
    }

    /// The same, and the price of the trip's end.
    #[inline]
    fn assess_with_end<'c>(
        &self,
        visits: &mut [Visit],
        rides: impl Iterator<Item = Ride<'c>> + Clone,
    ) -> Option<(f64, f64)> {
        let (mut latecomers, mut first_due) = (Latecomers::new(), f64::INFINITY);
        rides.clone().for_each(|ride| {
            visits[ride.on].loaded += 1;
            visits[ride.on].kg += ride.cargo.kg;
            visits[ride.off].unloaded += 1;
            visits[ride.off].kg -= ride.cargo.kg;
            first_due = if ride.cargo.due < first_due { ride.cargo.due } else { first_due };
            latecomers.note(ride);
        });
        if self.payload.is_some_and(|payload| !payload.weigh(visits)) {
            return None;
        }
        let mut cost = self.moves.map_or(Some(0.0), |moves| moves.count_for(visits, &mut latecomers))?;
        let Some(clock) = &self.clock else { return Some((cost, 0.0)) };
        // A carrier without cars stays where it is, whatever that does to its limits.
        let is_idle = || rides.clone().next().is_none();
        let Some(spent) = clock.walk(visits) else { return is_idle().then_some((0.0, 0.0)) };
        if first_due < spent.ends {
            cost += rides.clone().map(|ride| ride.cargo.lateness(visits[ride.off].unloaded_at)).sum::<f64>();
        }
        match &self.time_price {
            _ if is_idle() => Some((0.0, self.credit())),
            None => Some((cost + self.away_cost(visits), 0.0)),
            Some(price) => {
                let end = price.of_end(visits, spent);
                Some((cost + self.away_cost(visits) + price.of_time(spent) + end - price.credit, end))
            }
        }
    }

    fn credit(&self) -> f64 {
        self.time_price.map_or(0.0, |price| price.credit)
    }

    /// The part of a route's cost that is nearly all its stops' doing, and not one car's.
    pub fn cost_of_stops(&self, progress: &Progress) -> f64 {
        self.away_cost(&progress.visits) + progress.refund - self.credit()
    }

    /// What a trip with these timed visits pays for its carrier's time.
    #[inline]
    fn away_cost(&self, visits: &[Visit]) -> f64 {
        let hours = visits[visits.len() - 1].unloaded_at;
        let outlasted = self.away_costs.iter().take_while(|away| hours > away.after);
        self.away_weight * outlasted.fold(0.0, |sum, away| sum + away.cost)
    }

    /// Brings a route's state up to date. It must hold fresh visits.
    pub fn measure<'c>(&self, progress: &mut Progress, rides: impl Iterator<Item = Ride<'c>> + Clone) {
        let costs = self.assess_with_end(&mut progress.visits, rides);
        ((progress.cost, progress.refund), progress.is_broken) = (costs.unwrap_or_default(), costs.is_none());
        if let Some(clock) = self.leeway_clock() {
            clock.note_leeways(&progress.visits, &mut progress.leeways);
        }
    }

    pub fn has_payload(&self) -> bool {
        self.payload.is_some()
    }

    /// The clock, if routes keep their leeways.
    #[inline]
    pub fn leeway_clock(&self) -> Option<&Clock<'d>> {
        self.clock.as_ref().filter(|_| self.keeps_leeways)
    }

    /// Whether cars that fit the slots, the payload and the leeways are sure to be allowed, and cost nothing here.
    #[inline]
    pub fn is_settled_by_leeways(&self) -> bool {
        self.moves.is_none()
            && !self.has_promises
            && self.away_costs.is_empty()
            && self.time_price.is_none()
            && self.clock.is_none_or(|clock| self.keeps_leeways && clock.is_leeway_exact())
    }

    /// The weight that can be added on all the legs that leave these visits.
    #[inline]
    pub fn spare_kg(&self, visits: &[Visit]) -> f64 {
        self.payload.map_or(f64::INFINITY, |payload| payload.spare(visits))
    }
}

/// The weight if each slot held the heaviest car that fits it.
fn heaviest_load(day: &Day, carrier: &Carrier) -> f64 {
    let heaviest_up_to = |class: usize| {
        day.cars.iter().filter(|car| usize::from(car.class) <= class).map(|car| car.kg).fold(0.0, f64::max)
    };
    carrier.slots.iter().enumerate().map(|(class, &slots)| f64::from(slots) * heaviest_up_to(class)).sum()
}

/// Whether a carrier may take a car's weight at all.
pub fn bears(carrier: &Carrier, car: &Car) -> bool {
    Payload::new(carrier).is_none_or(|payload| car.kg <= payload.spare(&[]))
}
