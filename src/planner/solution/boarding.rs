//! Which of a lane's waiting cars take an opening, on a day with limits on rides.

use smallvec::SmallVec;

use super::batch::Batch;
use super::opening::{Opening, Spot};
use super::route::{Rider, Route};
use super::terms::Terms;
use super::{RouteId, Solution};
use crate::planner::limits::{Ride, RideLimits, Room, Visit};
use crate::planner::problem::{KindId, Lane, LaneId, Problem};

/// A waiting car, and its worth above the slot price.
#[derive(Clone, Copy)]
pub struct Pick {
    pub kind: KindId,
    pub gain: f64,
}

/// So many of a lane's cars are ranked again when some would be late. That keeps a long queue from slowing each step.
const MOST_RECONSIDERED: usize = 128;

pub type Picks = SmallVec<[Pick; 12]>;

/// Cars that can take an opening together.
pub struct Boarding {
    pub picks: Picks,
    /// What they add to the route's costs of moves and lateness, their own included.
    pub cost: f64,
    /// Whether they are just the cars that are [`fitting`].
    pub is_whole: bool,
}

impl Boarding {
    pub fn gain(&self) -> f64 {
        gain_of(&self.picks)
    }
}

#[inline]
pub fn gain_of(picks: &[Pick]) -> f64 {
    picks.iter().map(|pick| pick.gain).sum()
}

/// The lane's waiting cars that these terms admit, best first.
#[inline]
pub fn candidates<'s>(solution: &'s Solution, lane: LaneId, terms: &'s Terms) -> impl Iterator<Item = Pick> + 's {
    let picks = solution.waiting_on(lane).map(|car| Pick { kind: car.kind, gain: car.worth - terms.slot_price });
    picks.take_while(|car| car.gain > 0.0).filter(|car| !terms.blinks_at(car.kind))
}

/// Takes each car in turn that still fits.
fn fill(problem: &Problem, cars: &[Pick], mut free: Room, mut spare_kg: f64, most: usize) -> Picks {
    let mut picks = Picks::new();
    for &car in cars {
        let (need, kg) = (problem.kinds[car.kind].need, problem.cargoes[car.kind].kg);
        if free.fits(need) && kg <= spare_kg {
            picks.push(car);
            (free, spare_kg) = (free - need, spare_kg - kg);
            if free.most_cars() == 0 || picks.len() == most {
                break;
            }
        }
    }
    picks
}

/// The best of a lane's [`candidates`] that fit an opening's slots and weight.
#[inline]
pub fn fitting(solution: &Solution, trial: &Trial, terms: &Terms) -> Picks {
    let mut picks = Picks::new();
    Batch::gather(solution, trial.lane, trial.opening.free, trial.spare_kg(), terms, |car| {
        picks.push(Pick { kind: car.kind, gain: car.worth - terms.slot_price });
    });
    picks
}

/// The best cars that keep every limit, given those that are [`fitting`]. None if not even one does.
pub fn board(solution: &Solution, trial: &Trial, picks: Picks, terms: &Terms) -> Option<Boarding> {
    let (problem, lane) = (solution.problem, trial.lane);
    if trial.is_sure_of_no_cost() {
        return (!picks.is_empty()).then_some(Boarding { picks, cost: 0.0, is_whole: true });
    }
    let (first, unloaded_at) = trial.longest_valid(picks)?;
    let lateness = |car: &Pick| problem.cargoes[car.kind].lateness(unloaded_at);
    if first.picks.iter().all(|car| lateness(car) == 0.0) {
        return Some(first);
    }
    // Now that the time is known, cars that would be in time may be worth more.
    let worthy = candidates(solution, lane, terms).filter(|car| car.gain > lateness(car));
    let mut worthy: Picks = worthy.take(MOST_RECONSIDERED).collect();
    worthy.sort_by(|a, b| (b.gain - lateness(b)).total_cmp(&(a.gain - lateness(a))));
    let picks = fill(problem, &worthy, trial.opening.free, trial.spare_kg(), terms.max_cars);
    let is_same = picks.len() == first.picks.len()
        && picks.iter().all(|car| first.picks.iter().any(|other| other.kind == car.kind));
    let second = if is_same { None } else { trial.longest_valid(picks) };
    match second {
        Some((second, _)) if second.gain() - second.cost > first.gain() - first.cost => {
            Some(Boarding { is_whole: false, ..second })
        }
        _ => Some(first),
    }
}

/// A route as it would be with an opening taken.
pub struct Trial<'s> {
    problem: &'s Problem<'s>,
    route: &'s Route,
    limits: &'s RideLimits<'s>,
    lane: LaneId,
    opening: Opening,
}

impl<'s> Trial<'s> {
    #[inline]
    pub fn new(solution: &'s Solution, id: RouteId, lane: LaneId, opening: Opening) -> Self {
        let (problem, route) = (solution.problem, &solution.routes[id]);
        Self { problem, route, limits: &problem.ride_limits[route.vehicle], lane, opening }
    }

    fn spare_kg(&self) -> f64 {
        self.limits.spare_kg(&self.route.progress.visits[self.opening.on.leg()..self.opening.off.legs_before()])
    }

    /// An opening that a scan found has passed the leeways. One on stops that handle nothing yet has not.
    fn is_sure_of_no_cost(&self) -> bool {
        let is_in_use = |spot: Spot| match spot {
            Spot::At(call) => call == 0 || call + 1 == self.route.calls.len() || self.route.calls[call].handled > 0,
            Spot::After(_) => true,
        };
        self.limits.is_settled_by_leeways()
            && !self.route.progress.is_broken
            && is_in_use(self.opening.on)
            && is_in_use(self.opening.off)
    }

    /// As many of the first cars as keep the limits, and when they are unloaded.
    fn longest_valid(&self, mut picks: Picks) -> Option<(Boarding, f64)> {
        let mut outcome = self.assess(picks.get(..picks.len().max(1))?.iter().map(|car| car.kind));
        let is_whole = outcome.is_some();
        if outcome.is_none() && picks.len() > 1 {
            // Most openings that fail do so for any number of cars.
            self.assess(std::iter::once(picks[0].kind))?;
            while outcome.is_none() {
                picks.pop();
                outcome = self.assess(picks.iter().map(|car| car.kind));
            }
        }
        let Assessment { cost, unloaded_at } = outcome?;
        Some((Boarding { picks, cost, is_whole }, unloaded_at))
    }

    /// None if a limit would be broken with one more car of each of these kinds.
    pub fn assess(&self, kinds: impl Iterator<Item = KindId> + Clone) -> Option<Assessment> {
        let (problem, mut visits) = (self.problem, SmallVec::new());
        let detour = Detour::new(self.route, &problem.lanes[self.lane], self.opening, &mut visits);
        let (on, off) = (detour.on, detour.off);
        let old = self.route.riders.iter().map(|rider| detour.renumbered(rider.ride(problem)));
        let new = kinds.map(|kind| Rider { kind, on, off }.ride(problem));
        let cost = self.limits.assess(&mut visits, old.chain(new))? - self.route.progress.cost;
        Some(Assessment { cost, unloaded_at: visits[off].unloaded_at })
    }
}

/// Where a route's calls stand once it has the stops of an opening.
pub struct Detour {
    /// The calls at which the new cars get on and off.
    pub on: usize,
    pub off: usize,
    /// The old calls that a new stop follows.
    new_after: [usize; 2],
}

impl Detour {
    /// Adds a fresh visit for each call, old or new, to an empty list.
    #[inline]
    pub fn new(route: &Route, lane: &Lane, opening: Opening, visits: &mut SmallVec<[Visit; 16]>) -> Self {
        let new_after = |spot: Spot| if let Spot::After(call) = spot { call } else { usize::MAX };
        let (pick_up_after, drop_after) = (new_after(opening.on), new_after(opening.off));
        let mut detour = Self { on: 0, off: 0, new_after: [pick_up_after, drop_after] };
        for (index, call) in route.calls.iter().enumerate() {
            visits.push(Visit::to(call.site));
            if index == pick_up_after {
                visits.push(Visit::to(lane.from));
            }
            if index == opening.on.leg() {
                detour.on = visits.len() - 1;
            }
            if index == drop_after {
                visits.push(Visit::to(lane.to));
                detour.off = visits.len() - 1;
            } else if opening.off == Spot::At(index) {
                detour.off = detour.place_of(index);
            }
        }
        detour
    }

    #[inline]
    fn place_of(&self, call: usize) -> usize {
        call + usize::from(call > self.new_after[0]) + usize::from(call > self.new_after[1])
    }

    /// The ride of a car that was on the route before.
    #[inline]
    pub fn renumbered<'c>(&self, ride: Ride<'c>) -> Ride<'c> {
        Ride { on: self.place_of(ride.on), off: self.place_of(ride.off), ..ride }
    }
}

pub struct Assessment {
    /// Added to the route's costs of moves and lateness.
    pub cost: f64,
    /// Of the new cars.
    pub unloaded_at: f64,
}
