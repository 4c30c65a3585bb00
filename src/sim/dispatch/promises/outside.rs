//! What it costs to keep a car that a subcontractor would take, now or later.
//!
//! A value may be too hopeful, as the car can still leave tomorrow. But one that is kept beyond a subcontractor's last
//! chance must be carried at whatever it costs. So it is kept only if both its value and the cost without any luck are
//! below the price.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::appraisal::{Appraiser, Case};
use super::prices::Situation;
use super::prospects::Prospects;
use super::sorts::SortId;
use crate::model::{CarId, SiteId};
use crate::planner::{Risk, TimeCosts};
use crate::scenario::rates::Offer;
use crate::scenario::{DAY, Order, Time, hours};
use crate::sim::dispatch::fares::time_costs;
use crate::sim::dispatch::giving::{Bid, Candidate};

/// A waiting car that has an offer.
struct Offered<'o> {
    car: CarId,
    order: &'o Order,
    offers: SmallVec<[Offer; 2]>,
    /// Those that it can count on later too.
    sure_offers: SmallVec<[Offer; 2]>,
    time_costs: TimeCosts,
    /// None if no carrier of our own can take it.
    case: Option<Case<'o>>,
    /// The cars that wait on its lane, with itself.
    company: usize,
}

pub struct Outside<'o> {
    pub situation: &'o Situation<'o>,
    pub appraiser: &'o Appraiser<'o>,
    /// For each waiting car's sort that a carrier can take.
    pub prospects: &'o HashMap<SortId, Prospects>,
}

impl<'o> Outside<'o> {
    /// Each with the most that it is worth to the planner, which is what it costs to give it away later.
    pub fn candidates(&self) -> Vec<(Candidate, f64)> {
        let mut cars = self.offered();
        for (subcontractor, terms) in self.situation.outlook.scenario.subcontractors.iter().enumerate() {
            terms.cars_per_day.into_iter().for_each(|most| self.reserve_room(&mut cars, subcontractor, most));
        }
        cars.iter().map(|car| self.candidate(car)).collect()
    }

    fn offered(&self) -> Vec<Offered<'o>> {
        let Situation { outlook, sorts, typical_fare, .. } = *self.situation;
        let mut on_lanes: HashMap<[SiteId; 2], usize> = HashMap::new();
        for order in outlook.backlog.iter().map(|&record| outlook.order(record)) {
            *on_lanes.entry([order.from, order.to]).or_default() += 1;
        }
        let offered = |(place, &record): (usize, &usize)| {
            let (order, sort) = (outlook.order(record), sorts.of_record[record]);
            let offers: SmallVec<[Offer; 2]> = outlook.scenario.offers_for(order).collect();
            let alone = offers.iter().map(|offer| self.price(*offer, 1)).reduce(f64::min)?;
            let time_costs = time_costs(outlook.scenario, order, sorts.all[sort].fare.unwrap_or(alone), typical_fare);
            let case = self.prospects.get(&sort).map(|prospects| Case { demand: order.demand, time_costs, prospects });
            let (car, company) = (CarId::new(place), on_lanes[&[order.from, order.to]]);
            let has_no_limit =
                |offer: &Offer| outlook.scenario.subcontractors[offer.subcontractor].cars_per_day.is_none();
            let sure_offers = offers.iter().copied().filter(has_no_limit).collect();
            Some(Offered { car, order, offers, sure_offers, time_costs, case, company })
        };
        outlook.backlog.iter().enumerate().filter_map(offered).collect()
    }

    fn price(&self, offer: Offer, company: usize) -> f64 {
        self.situation.outlook.scenario.planner.weights.travel * offer.each_of(company)
    }

    /// If the car is given away at a step of the calendar.
    fn time_cost(&self, car: &Offered, offer: Offer, step: usize) -> f64 {
        let Situation { outlook, calendar, .. } = self.situation;
        let delivery = outlook.scenario.delivery_by(offer, car.order.to, calendar.times[step]);
        car.time_costs.cost(hours(delivery), &Risk::default())
    }

    /// Shares out the coming days of a subcontractor with a limit. The cars that gain most come first, and each takes the
    /// last day that has room and is in time. Only one that gets a later day than this can count on it.
    fn reserve_room(&self, cars: &mut [Offered], subcontractor: usize, cars_per_day: usize) {
        let Situation { outlook, calendar, .. } = self.situation;
        let mut wishes = Vec::new();
        for (place, car) in cars.iter().enumerate() {
            let Some(&offer) = car.offers.iter().find(|offer| offer.subcontractor == subcontractor) else { continue };
            let gain = self.cost_if_kept(car).0 - self.price(offer, car.company);
            wishes.extend((gain > 0.0).then_some((gain, place, offer)));
        }
        wishes.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut taken = HashMap::from([(outlook.time / DAY, outlook.fleet.given[subcontractor].today)]);
        for (_, place, offer) in wishes {
            let order = cars[place].order;
            let is_in_time = |time: Time| outlook.scenario.delivery_by(offer, order.to, time) <= order.promised_at;
            let has_room = |time: Time| taken.get(&(time / DAY)).is_none_or(|&cars| cars < cars_per_day);
            let Some(&time) = calendar.waiting_times().iter().rfind(|&&time| is_in_time(time) && has_room(time)) else {
                continue;
            };
            *taken.entry(time / DAY).or_default() += 1;
            cars[place].sure_offers.extend((time > outlook.time).then_some(offer));
        }
    }

    fn cost_at(&self, car: &Offered, offer: Offer, step: usize) -> f64 {
        self.price(offer, car.company) + self.time_cost(car, offer, step)
    }

    fn least_time_cost(&self, car: &Offered) -> f64 {
        car.case.as_ref().map_or(0.0, |case| self.appraiser.least_time_cost(case))
    }

    /// And what it costs to give the car away at the next dispatch.
    fn cost_if_kept(&self, car: &Offered) -> (f64, f64) {
        let if_given = |step: usize| {
            car.sure_offers.iter().map(|&offer| self.cost_at(car, offer, step)).fold(f64::INFINITY, f64::min)
        };
        let at_the_next = (if_given(1) - self.least_time_cost(car)).max(0.0);
        let Some(case) = &car.case else {
            // It has no other way, so it wants any room that it cannot count on later.
            let dearest = car.offers.iter().map(|&offer| self.cost_at(car, offer, 1)).fold(0.0, f64::max);
            return (at_the_next.min(2.0 * dearest + 1.0), at_the_next);
        };
        let without_luck =
            self.appraiser.cost_without_luck(case, case.prospects.load.min(car.company as f64), &if_given);
        (self.appraiser.cost_of_waiting(case).min(at_the_next).max(without_luck), at_the_next)
    }

    fn candidate(&self, car: &Offered) -> (Candidate, f64) {
        let (if_kept, most) = self.cost_if_kept(car);
        let bid = |&offer: &Offer| Bid { offer, time_cost: self.time_cost(car, offer, 0) - self.least_time_cost(car) };
        let (lane, bids) = ([car.order.from, car.order.to], car.offers.iter().map(bid).collect());
        (Candidate { car: car.car, lane, if_kept, bids }, most)
    }
}
