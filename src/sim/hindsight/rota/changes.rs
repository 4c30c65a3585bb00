//! What the search tries: other jobs for some cars, or other carriers for some jobs.

use std::rc::Rc;

use super::plan::{Draft, Job, Rota, Step};
use crate::model::SiteId;
use crate::planner::multi_period::{Outlet, Ride, Spot, Tour};
use crate::random::Random;
use crate::scenario::{DAY, Time, hours};

/// So many carriers are asked for room for some cars.
const HANDS_ASKED: usize = 16;
/// The most jobs in a row that two carriers exchange.
const MOST_EXCHANGED: usize = 4;

/// A job, by its carrier and its place in that one's list.
type Place = (usize, usize);

/// A way for cars to join a job.
struct Opening {
    place: Place,
    spots: [Spot; 2],
    room: usize,
    km_a_car: f64,
}

struct Change<'c, 's> {
    rota: &'c mut Rota<'s>,
    random: &'c mut Random,
    /// The jobs whose cars have changed.
    jobs: Vec<(Place, Tour)>,
    /// Each comes before the job in its place.
    new_jobs: Vec<(Place, Tour)>,
}

pub fn draw(rota: &mut Rota, random: &mut Random) -> Option<Draft> {
    let hand = random.below(rota.lists.len());
    let at = random.below(rota.lists[hand].steps.len());
    let time = time_of(rota.lists[hand].steps.get(at)?);
    let mut change = Change { rota, random, jobs: Vec::new(), new_jobs: Vec::new() };
    if change.random.chance(0.3) { change.exchange((hand, at), time) } else { change.rehouse((hand, at), time) }
}

fn time_of(step: &Step) -> Time {
    step.outcome.left_at.unwrap_or(step.outcome.after.since)
}

impl Change<'_, '_> {
    fn list(&self, hand: usize) -> Vec<Job> {
        self.rota.lists[hand].steps.iter().map(|step| step.job.clone()).collect()
    }

    /// Where a job at about this time would come in a carrier's list.
    fn place_near(&mut self, hand: usize, time: Time) -> usize {
        let time = time + self.random.below(4 * DAY as usize) as Time - 2 * DAY;
        self.rota.lists[hand].steps.partition_point(|step| time_of(step) < time)
    }

    /// Two carriers exchange some jobs in a row, of which one may give none. Or one carrier makes a job at another time.
    fn exchange(&mut self, (hand, at): Place, time: Time) -> Option<Draft> {
        let (other, mut own) = (self.random.below(self.rota.lists.len()), self.list(hand));
        let from = self.place_near(other, time);
        if other == hand {
            let job = own.remove(at);
            own.insert(from.min(own.len()), job);
            return Some(Draft::from([(hand, own)]));
        }
        let mut theirs = self.list(other);
        let given = if self.random.chance(0.5) { 1 } else { self.random.between(1, MOST_EXCHANGED) };
        let taken = self.random.between(given - 1, given);
        let taken = theirs
            .splice(from..theirs.len().min(from + taken), own[at..own.len().min(at + given)].to_vec())
            .collect::<Vec<Job>>();
        own.splice(at..own.len().min(at + given), taken);
        Some(Draft::from([(hand, own), (other, theirs)]))
    }

    /// Takes cars off a job and off some that call at the same sites, and finds each lane of them another.
    fn rehouse(&mut self, place: Place, time: Time) -> Option<Draft> {
        let mut loose = Vec::new();
        let sites: Vec<SiteId> = self.job(place).stops().iter().map(|call| call.site).collect();
        self.take_cars_off(place, &mut loose);
        for _ in 0..self.random.below(HANDS_ASKED) {
            let hand = self.random.below(self.rota.lists.len());
            let other = (hand, self.place_near(hand, time));
            let shares_sites =
                |step: &Step| step.job.stops().iter().filter(|call| sites.contains(&call.site)).count() > 1;
            if self.jobs.len() < 3 && self.rota.lists[hand].steps.get(other.1).is_some_and(shares_sites) {
                self.take_cars_off(other, &mut loose);
            }
        }
        let has_subcontractors = !self.rota.outings.setting.scenario.subcontractors.is_empty();
        if has_subcontractors && self.random.chance(0.5) {
            let near = [(); 2].map(|()| self.random.pick(&sites).expect("a job has stops"));
            self.rota.lots.release_near(near, hours(time), self.random, &mut loose);
        }
        // Below 1, cars start jobs that only later ones make pay.
        let bias = if has_subcontractors && self.random.chance(0.5) { self.random.unit() } else { 1.0 };
        let orders = &self.rota.outings.setting.orders;
        let lane =
            |car: &u32| (orders[*car as usize].from, orders[*car as usize].to, orders[*car as usize].demand as u8);
        loose.sort_by_key(|car| (lane(car), *car));
        let mut lanes: Vec<&[u32]> = loose.chunk_by(|one, next| lane(one) == lane(next)).collect();
        self.random.shuffle(&mut lanes);
        for mut cars in lanes {
            while !cars.is_empty() {
                cars = &cars[self.house(cars, place, time, bias)?..];
            }
        }
        Some(self.draft())
    }

    fn job(&self, place: Place) -> &Tour {
        let changed = self.jobs.iter().find(|(other, _)| *other == place);
        changed.map_or(&self.rota.lists[place.0].steps[place.1].job, |(_, job)| job)
    }

    fn put(&mut self, place: Place, job: Tour) {
        self.jobs.retain(|(other, _)| *other != place);
        self.jobs.push((place, job));
    }

    /// All of them, those of one stop, or the latest of those.
    fn take_cars_off(&mut self, place: Place, loose: &mut Vec<u32>) {
        let mut job = self.job(place).clone();
        let Some(drawn) = self.random.pick(&job.rides) else { return };
        let (stop, kind) =
            (usize::from(if self.random.chance(0.5) { drawn.on } else { drawn.off }), self.random.below(3));
        let is_taken = |ride: &mut Ride| kind == 0 || (ride.ends_at(stop) && (kind == 1 || ride.rider >= drawn.rider));
        loose.extend(job.rides.extract_if(.., is_taken).map(|ride| ride.rider));
        job.drop_idle_stops();
        self.put(place, job);
    }

    /// Finds room for the first cars of a lane, and returns for how many. They have come off the job at `left`.
    /// They are given away if that costs less than their km, times a `bias`.
    fn house(&mut self, cars: &[u32], left: Place, time: Time, bias: f64) -> Option<usize> {
        let setting = self.rota.outings.setting;
        let order = setting.orders[cars[0] as usize];
        let mut places: Vec<Place> =
            self.jobs.iter().map(|(place, _)| *place).filter(|_| self.random.chance(0.7)).collect();
        for _ in 0..HANDS_ASKED {
            let hand = self.random.below(self.rota.lists.len());
            let steps = &self.rota.lists[hand].steps;
            let first = steps.partition_point(|step| time_of(step) < order.ready_at - DAY);
            let in_time = steps[first..].iter().take_while(|step| time_of(step) <= order.promised_at.max(time)).count();
            places.extend((0..in_time.min(3)).map(|_| (hand, first + self.random.below(in_time))));
        }
        let mut openings: Vec<Opening> = places.into_iter().filter_map(|place| self.opening(place, cars)).collect();
        openings.sort_by(|a, b| a.km_a_car.total_cmp(&b.km_a_car));
        if let Some(terms) = self.rota.lots.terms(cars) {
            let (hand, round_trip) = (&setting.hands[left.0], 2.0 * setting.scenario.network.km(order.from, order.to));
            let on_a_new_job = round_trip / (cars.len() as f64).min(hand.truck.carrier.slots_for(0).into());
            let km_a_car = openings.first().map_or(on_a_new_job, |best| best.km_a_car.min(on_a_new_job));
            // Km say nothing of the carriers' time, so some cars go whatever they cost.
            if terms.cost < bias * hand.tariff.per_km * km_a_car || self.random.chance(0.1) {
                self.rota.lots.take(cars, terms);
                return Some(terms.cars);
            }
        }
        let wants_a_new_job = self.random.chance(0.05);
        for opening in openings.into_iter().take(if wants_a_new_job { 0 } else { 4 }) {
            let mut job = self.job(opening.place).clone();
            if let Some(boarded) = self.board(&mut job, opening.place.0, opening.spots, &cars[..opening.room]) {
                self.put(opening.place, job);
                return Some(boarded);
            }
        }
        let hand = if self.random.chance(0.3) { left.0 } else { self.random.below(self.rota.lists.len()) };
        let (mut job, place) = (Tour::default(), (hand, self.place_near(hand, time.max(order.ready_at))));
        job.start(0, order.from);
        let boarded = self.board(&mut job, hand, [Spot::After(0); 2], cars)?;
        self.new_jobs.push((place, job));
        Some(boarded)
    }

    /// As many as the carrier holds. None if it holds not one.
    fn board(&mut self, job: &mut Tour, hand: usize, spots: [Spot; 2], cars: &[u32]) -> Option<usize> {
        let setting = self.rota.outings.setting;
        let order = setting.orders[cars[0] as usize];
        let [on, off] = job.make_calls(spots, [order.from, order.to]);
        job.rides.extend(cars.iter().map(|&rider| Ride { rider, on, off }));
        (1..=cars.len()).rev().find(|_| self.rota.outings.holds(&setting.hands[hand], job) || job.rides.pop().is_none())
    }

    /// The one with the least detour for each car, going by the number of slots alone.
    fn opening(&self, place: Place, cars: &[u32]) -> Option<Opening> {
        let (setting, steps, job) = (self.rota.outings.setting, &self.rota.lists[place.0].steps, self.job(place));
        let (step, carrier) = (&steps[place.1], setting.hands[place.0].truck.carrier);
        let latest = if job.is_empty() { Time::MAX } else { time_of(step) + step.outcome.slack };
        let ready = cars.iter().take_while(|&&car| setting.orders[car as usize].ready_at <= latest).count();
        let (order, last) = (setting.orders[cars[0] as usize], job.calls.len() - 1);
        let next_work = steps.get(place.1 + 1).filter(|next| next.outcome.start != carrier.home);
        let end = next_work.map_or(carrier.home, |next| next.job.calls[1].site);
        let site = |call: usize| match call {
            0 => step.outcome.start,
            _ if call == last => end,
            _ => job.calls[call].site,
        };
        let km = |from: SiteId, to: SiteId| setting.scenario.network.km(from, to);
        let detour =
            |leg: usize, via: SiteId| km(site(leg), via) + km(via, site(leg + 1)) - km(site(leg), site(leg + 1));
        let spot = |leg: usize, via: SiteId| if leg > 0 && site(leg) == via { Spot::At(leg) } else { Spot::After(leg) };
        let aboard = |leg: usize| job.rides.iter().filter(|ride| ride.calls().contains(&leg)).count();
        let free: Vec<usize> =
            (0..last).map(|leg| (carrier.slots_for(0) as usize).saturating_sub(aboard(leg))).collect();

        let mut best: Option<Opening> = None;
        for on in (0..last).filter(|&on| on + 1 == last || site(on + 1) != order.from) {
            let mut room = ready;
            for (off, &free) in free.iter().enumerate().skip(on) {
                room = room.min(free);
                let (drop, added) = match off {
                    _ if room == 0 => break,
                    _ if off + 1 < last && site(off + 1) == order.to => (Spot::At(off + 1), detour(on, order.from)),
                    _ if off > on => (Spot::After(off), detour(on, order.from) + detour(off, order.to)),
                    _ => {
                        let there = km(site(on), order.from) + km(order.from, order.to) + km(order.to, site(on + 1));
                        (Spot::After(off), there - km(site(on), site(on + 1)))
                    }
                };
                let idle_km = if job.is_empty() { km(site(0), end) } else { 0.0 };
                let km_a_car = (added + idle_km + 1.0) / room as f64;
                if best.as_ref().is_none_or(|best| km_a_car < best.km_a_car) {
                    best = Some(Opening { place, spots: [spot(on, order.from), drop], room, km_a_car });
                }
            }
        }
        best
    }

    fn draft(&mut self) -> Draft {
        let mut draft = Draft::new();
        for ((hand, at), job) in std::mem::take(&mut self.jobs) {
            draft.entry(hand).or_insert_with(|| self.list(hand))[at] = Rc::new(job);
        }
        self.new_jobs.sort_by_key(|(place, _)| *place);
        while let Some(((hand, at), job)) = self.new_jobs.pop() {
            draft.entry(hand).or_insert_with(|| self.list(hand)).insert(at, Rc::new(job));
        }
        draft.values_mut().for_each(|jobs| jobs.retain(|job| !job.is_empty()));
        draft
    }
}
