//! Which of the waiting cars go to subcontractors now.
//!
//! A car is given away if that costs less than to keep it. So it is worth no more than that to the planner, who takes it
//! only if a trip of our own is cheaper still. Sums are weighted as in the planner's objective.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::fares::round_trip;
use super::outlook::Outlook;
use crate::model::{Car, CarId, Day, Lot, Plan, SiteId};
use crate::scenario::DAY;
use crate::scenario::rates::{Bill, Offer};

/// A car that costs the same tomorrow waits, as a cheaper way may yet come.
const ROUNDING: f64 = 1e-6;

/// A waiting car that some subcontractor would take.
pub struct Candidate {
    pub car: CarId,
    pub lane: [SiteId; 2],
    /// What it is expected to cost if it does not leave now.
    pub if_kept: f64,
    pub bids: SmallVec<[Bid; 2]>,
}

#[derive(Clone, Copy)]
pub struct Bid {
    pub offer: Offer,
    /// What the car's time costs on this way.
    pub time_cost: f64,
}

pub struct Giving<'o> {
    outlook: &'o Outlook<'o>,
    candidates: Vec<Candidate>,
}

/// A lot that is worth making.
struct Deal {
    subcontractor: usize,
    /// Each with what it costs to give it away.
    cars: Vec<(CarId, f64)>,
    gain: f64,
}

/// What a subcontractor can be given in one round of deals.
#[derive(Clone, Copy)]
struct Opening {
    room: usize,
    /// What each car saves of the charge for a promised volume.
    rebate: f64,
}

impl<'o> Giving<'o> {
    /// Nothing is given away at a small dispatch.
    pub fn new(outlook: &'o Outlook<'o>, mut candidates: Vec<Candidate>) -> Self {
        candidates.retain(|_| outlook.on_call.occasion.is_fixed);
        Self { outlook, candidates }
    }

    /// To keep a car costs its value. One that cannot wait, or that no carrier can take, goes at any price.
    pub fn by_urgency(day: &Day, outlook: &'o Outlook<'o>) -> Self {
        const ANY_PRICE: f64 = 1e9;
        let (scenario, now) = (outlook.scenario, outlook.time);
        if scenario.subcontractors.is_empty() {
            return Self::new(outlook, Vec::new());
        }
        let types = outlook.types_in_service(now);
        let candidate = |(id, car): (CarId, &Car)| {
            let order = outlook.order(outlook.backlog[id.index()]);
            let is_stranded = types.iter().all(|carrier| round_trip(day, carrier, car).is_none());
            let is_in_time = |offer: &Offer| scenario.delivery_by(*offer, car.to, now) <= order.promised_at;
            let offers = scenario.offers_for(order).filter(|offer| !car.required || is_stranded || is_in_time(offer));
            let if_kept = day.weights.value * car.value + if car.required || is_stranded { ANY_PRICE } else { 0.0 };
            let bids = offers.map(|offer| Bid { offer, time_cost: 0.0 }).collect();
            Candidate { car: id, lane: [car.from, car.to], if_kept, bids }
        };
        Self::new(outlook, day.cars().map(candidate).collect())
    }

    /// The cars that would be given away if no trip left, each with its value to the planner.
    pub fn values(&self) -> impl Iterator<Item = (CarId, f64)> {
        let (deals, weight) = (self.deals(|_| true), self.outlook.scenario.planner.weights.value);
        deals.into_iter().flat_map(|deal| deal.cars).map(move |(car, cost)| (car, cost.max(0.0) / weight))
    }

    /// Of the cars that a plan leaves.
    pub fn lots(&self, day: &Day, plan: &Plan) -> Vec<Lot> {
        if self.candidates.is_empty() {
            return Vec::new();
        }
        let is_carried = plan.carried(day);
        let lot =
            |Deal { subcontractor, cars, .. }| Lot { subcontractor, cars: cars.iter().map(|car| car.0).collect() };
        self.deals(|car| !is_carried[car.index()]).into_iter().map(lot).collect()
    }

    /// Those who are behind their promised volume are served first, with the cars that lose least by it.
    fn deals(&self, waits: impl Fn(CarId) -> bool) -> Vec<Deal> {
        let mut by_lane: BTreeMap<[SiteId; 2], Vec<&Candidate>> = BTreeMap::new();
        for candidate in self.candidates.iter().filter(|candidate| waits(candidate.car)) {
            by_lane.entry(candidate.lane).or_default().push(candidate);
        }
        let mut lanes: Vec<Vec<&Candidate>> = by_lane.into_values().collect();
        let (mut owed, mut open): (Vec<Opening>, Vec<Opening>) = self.openings().unzip();
        let mut deals = self.strike(&mut lanes, &mut owed);
        deals.iter().for_each(|deal| open[deal.subcontractor].room -= deal.cars.len());
        deals.extend(self.strike(&mut lanes, &mut open));
        deals
    }

    /// For each subcontractor, the cars that it is owed by today, and all that it would take.
    fn openings(&self) -> impl Iterator<Item = (Opening, Opening)> {
        let &Outlook { scenario, fleet, time, .. } = self.outlook;
        scenario.subcontractors.iter().zip(&fleet.given).enumerate().map(move |(place, (terms, given))| {
            let room = terms.cars_per_day.map_or(usize::MAX, |most| most - given.today);
            let due = (scenario.promised_by(place, (time / DAY) as usize) - ROUNDING).ceil() as usize;
            let owed = Opening { room: due.saturating_sub(given.this_week).min(room), rebate: terms.shortfall_price };
            (owed, Opening { room, rebate: 0.0 })
        })
    }

    /// Where room is scarce, it goes to the lanes that gain most for each car.
    fn strike(&self, lanes: &mut [Vec<&Candidate>], openings: &mut [Opening]) -> Vec<Deal> {
        let gain_a_car =
            |lane: &[&Candidate]| self.best_deal(lane, openings).map(|deal| deal.gain / deal.cars.len() as f64);
        let mut turns: Vec<(usize, f64)> =
            lanes.iter().enumerate().filter_map(|(place, lane)| Some((place, gain_a_car(lane)?))).collect();
        turns.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut deals = Vec::new();
        for (place, _) in turns {
            while let Some(deal) = self.best_deal(&lanes[place], openings) {
                openings[deal.subcontractor].room -= deal.cars.len();
                lanes[place].retain(|one| deal.cars.binary_search_by_key(&one.car, |car| car.0).is_err());
                deals.push(deal);
            }
        }
        deals
    }

    fn best_deal(&self, lane: &[&Candidate], openings: &[Opening]) -> Option<Deal> {
        let open = openings.iter().enumerate().filter(|(_, opening)| opening.room > 0);
        let deals = open.filter_map(|(subcontractor, &opening)| self.deal(lane, subcontractor, opening));
        deals.reduce(|best, other| if other.gain > best.gain + ROUNDING { other } else { best })
    }

    /// As many of a lane's cars as gain most together, those that gain most first. They are returned in the day's order.
    fn deal(&self, lane: &[&Candidate], subcontractor: usize, Opening { room, rebate }: Opening) -> Option<Deal> {
        let weight = self.outlook.scenario.planner.weights.travel;
        let mut cars: Vec<(CarId, Bid, f64)> = Vec::new();
        for one in lane {
            let Some(&bid) = one.bids.iter().find(|bid| bid.offer.subcontractor == subcontractor) else { continue };
            // A rebate must also beat what another would ask for the car.
            let by_others = one.bids.iter().filter(|other| rebate > 0.0 && other.offer.subcontractor != subcontractor);
            let otherwise =
                by_others.map(|bid| weight * bid.offer.each_of(1) + bid.time_cost).fold(one.if_kept, f64::min);
            cars.push((one.car, bid, otherwise - bid.time_cost + weight * rebate));
        }
        let gain_at_best = |(_, bid, saved): &(CarId, Bid, f64)| saved - weight * bid.offer.at_best();
        cars.sort_by(|a, b| gain_at_best(b).total_cmp(&gain_at_best(a)));
        let (mut bill, mut saved, mut best) = (Bill::default(), 0.0, (0, 0.0, 0.0));
        for (count, car) in (1..=room).zip(&cars) {
            bill.add(car.1.offer);
            saved += car.2;
            let gain = saved - weight * bill.total();
            if gain > best.1 + ROUNDING {
                best = (count, gain, bill.total());
            }
        }
        let (count, gain, price) = best;
        let at_best: f64 = cars[..count].iter().map(|car| car.1.offer.at_best()).sum();
        let cost =
            |bid: Bid| weight * (bid.offer.at_best() + (price - at_best) / count as f64 - rebate) + bid.time_cost;
        let mut cars: Vec<(CarId, f64)> = cars[..count].iter().map(|&(car, bid, _)| (car, cost(bid))).collect();
        cars.sort_by_key(|car| car.0);
        (count > 0).then_some(Deal { subcontractor, cars, gain })
    }
}
