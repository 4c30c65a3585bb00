//! One trip under search: its calls, and which car rides from which call to which.

use crate::model::SiteId;
use crate::planner::limits::{Mixing, Room};

/// A visit to a site, and the leg that leaves it.
#[derive(Clone, Copy, Debug)]
pub struct TourCall {
    pub site: SiteId,
    pub leg_km: f64,
    /// What the cars on that leg take up, and what they weigh.
    pub load: Room,
    pub kg: f64,
}

/// A rider, and the calls at which it gets on and off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ride {
    pub rider: u32,
    pub on: u16,
    pub off: u16,
}

/// Where in a tour a car gets on or off.
#[derive(Clone, Copy, Debug)]
pub enum Spot {
    At(usize),
    /// At a new call behind this one.
    After(usize),
}

/// All that follows from a tour's pool, calls and rides.
#[derive(Clone, Copy, Debug, Default)]
pub struct Price {
    pub dispatch: usize,
    /// The first dispatch at which its carrier is free again.
    pub back: usize,
    /// The first dispatch that all its cars are ready for.
    pub first: usize,
    pub km: f64,
    /// The cost of the trip itself, and that with the time of its cars.
    pub haulage: f64,
    pub cost: f64,
    pub late_cars: usize,
    /// If it is dispatched later than this, another car is late, and that costs at least `next_late_cost`.
    pub latest: f64,
    pub next_late_cost: f64,
    pub mixing: Mixing,
}

/// Without rides it is no trip, and costs nothing.
#[derive(Clone, Debug, Default)]
pub struct Tour {
    pub pool: usize,
    /// The first and the last are at home.
    pub calls: Vec<TourCall>,
    pub rides: Vec<Ride>,
    pub price: Price,
}

impl TourCall {
    pub fn to(site: SiteId) -> Self {
        Self { site, leg_km: 0.0, load: Room::default(), kg: 0.0 }
    }
}

impl Ride {
    /// Whether its car gets on or off at a call.
    #[inline]
    pub fn ends_at(self, call: usize) -> bool {
        usize::from(self.on) == call || usize::from(self.off) == call
    }

    #[inline]
    pub fn calls(self) -> std::ops::Range<usize> {
        usize::from(self.on)..usize::from(self.off)
    }
}

impl Tour {
    pub fn is_empty(&self) -> bool {
        self.rides.is_empty()
    }

    pub fn stops(&self) -> &[TourCall] {
        &self.calls[1..self.calls.len() - 1]
    }

    /// As `clone`, but reuses this one's memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.calls.clone_from(&other.calls);
        self.rides.clone_from(&other.rides);
        (self.pool, self.price) = (other.pool, other.price);
    }

    /// Makes it a tour that goes nowhere.
    pub fn start(&mut self, pool: usize, home: SiteId) {
        self.rides.clear();
        self.calls.clear();
        self.calls.extend([TourCall::to(home); 2]);
        (self.pool, self.price) = (pool, Price::default());
    }

    /// Adds the calls that a ride needs, and returns the two at which it begins and ends.
    pub fn make_calls(&mut self, [on, off]: [Spot; 2], [from, to]: [SiteId; 2]) -> [u16; 2] {
        // The later one comes first, so that the earlier spot still holds.
        let off = self.make_call(off, to);
        let shift = u16::from(matches!(on, Spot::After(_)));
        [self.make_call(on, from), off + shift]
    }

    fn make_call(&mut self, spot: Spot, site: SiteId) -> u16 {
        let before = match spot {
            Spot::At(call) => return call as u16,
            Spot::After(call) => call,
        };
        self.calls.insert(before + 1, TourCall { site, ..self.calls[before] });
        let new = before as u16 + 1;
        self.renumber(|call| call + u16::from(call >= new));
        new
    }

    /// Drops the stops at which no car is handled, and joins two at one site that then meet.
    pub fn drop_idle_stops(&mut self) {
        for stop in (1..self.calls.len() - 1).rev() {
            if !self.rides.iter().any(|ride| ride.ends_at(stop)) {
                self.join_to_the_call_before(stop);
            }
        }
        for stop in (2..self.calls.len() - 1).rev() {
            if self.calls[stop].site == self.calls[stop - 1].site {
                self.join_to_the_call_before(stop);
            }
        }
    }

    /// Gives it a start and an end. A first stop at the start is no stop, and nor is a last one at the end of a loop.
    /// Without an end, the last call only repeats the last stop.
    pub fn place(&mut self, start: SiteId, end: Option<SiteId>) {
        let last = self.calls.len() - 1;
        (self.calls[0].site, self.calls[last].site) = (start, end.unwrap_or(self.calls[last - 1].site));
        if end == Some(self.calls[last - 1].site) {
            self.calls.pop();
        }
        if self.calls[1].site == start {
            self.join_to_the_call_before(1);
        }
    }

    fn join_to_the_call_before(&mut self, stop: usize) {
        self.calls.remove(stop);
        self.renumber(|call| call - u16::from(usize::from(call) >= stop));
    }

    fn renumber(&mut self, new: impl Fn(u16) -> u16) {
        for ride in &mut self.rides {
            (ride.on, ride.off) = (new(ride.on), new(ride.off));
        }
    }
}
