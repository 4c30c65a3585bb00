//! The cars that a plan gives to subcontractors, at their exact price and within the daily limits. Both searches use it.

use std::collections::{BTreeMap, HashMap};

use crate::model::{CarId, Lot, SiteId};
use crate::planner::multi_period::{Outlet, Terms};
use crate::planner::{Risk, TimeCosts};
use crate::random::Random;
use crate::scenario::rates::{Bill, Offer};
use crate::scenario::{DAY, Order, Scenario, Time, hours};
use crate::sim::{Outlook, Records};

/// A car is tried at so many dispatches from its first, and cars are taken back from so many lots.
const DISPATCHES_TRIED: usize = 12;
const LOTS_LOOKED_AT: usize = 30;
const MOST_RELEASED: usize = 4;

/// The dispatch comes first, so that lots of about one time lie together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LotKey {
    dispatch: usize,
    subcontractor: usize,
    lane: [SiteId; 2],
}

/// A car as a search numbers it.
pub struct Rider<'s> {
    /// Its place in the run's records.
    pub record: usize,
    pub order: &'s Order,
    pub time_costs: TimeCosts,
}

pub struct Lots<'s> {
    scenario: &'s Scenario,
    /// Of the fixed dispatches.
    times: Vec<Time>,
    riders: Vec<Rider<'s>>,
    offers: Vec<Vec<Offer>>,
    lots: BTreeMap<LotKey, Vec<u32>>,
    lot_of: Vec<Option<LotKey>>,
    /// By subcontractor and day, and by subcontractor and the last day of the week.
    in_days: HashMap<(usize, Time), usize>,
    in_weeks: HashMap<(usize, usize), usize>,
    cost: f64,
    /// Since the last changes were kept: the cost, and where each rider that has moved was.
    kept_cost: f64,
    moves: Vec<(u32, Option<LotKey>)>,
}

/// What is given away at each dispatch, as subcontractors and places in the run's records.
#[derive(Default)]
pub struct Handouts(BTreeMap<Time, Vec<(usize, usize)>>);

impl Handouts {
    /// Adds the cars that a search has left to subcontractors, as no carrier can take them.
    pub fn add_of_run(&mut self, run: &Records, is_left_out: impl Fn(usize) -> bool) {
        for lot in &run.lots {
            let cars = lot.cars.iter().filter(|&&car| is_left_out(car));
            self.0.entry(lot.given_at).or_default().extend(cars.map(|&car| (lot.subcontractor, car)));
        }
    }

    pub fn due(&self, outlook: &Outlook) -> Vec<Lot> {
        let lot = |&(subcontractor, record): &(usize, usize)| {
            Some(Lot { subcontractor, cars: vec![CarId::new(outlook.backlog.binary_search(&record).ok()?)] })
        };
        self.0.get(&outlook.time).into_iter().flatten().filter_map(lot).collect()
    }
}

impl<'s> Lots<'s> {
    /// With the lots of a run. Cars can be given away until `end`.
    pub fn of_run(scenario: &'s Scenario, riders: Vec<Rider<'s>>, run: &Records, end: Time) -> Self {
        let mut lots = Self {
            scenario,
            times: scenario.dispatches_from(scenario.dispatch_after(-1)).take_while(|&time| time < end).collect(),
            offers: riders.iter().map(|rider| scenario.offers_for(rider.order).collect()).collect(),
            lots: BTreeMap::new(),
            lot_of: vec![None; riders.len()],
            riders,
            in_days: HashMap::new(),
            in_weeks: HashMap::new(),
            cost: 0.0,
            kept_cost: 0.0,
            moves: Vec::new(),
        };
        for lot in &run.lots {
            let dispatch = lots.times.partition_point(|&time| time < lot.given_at);
            for &car in &lot.cars {
                let (order, subcontractor) = (&run.cars[car].order, lot.subcontractor);
                match lots.riders.binary_search_by_key(&car, |rider| rider.record) {
                    Ok(rider) => {
                        lots.put(rider as u32, Some(LotKey { dispatch, subcontractor, lane: [order.from, order.to] }))
                    }
                    // It stays as it is, and takes its room.
                    Err(_) => lots.count(subcontractor, dispatch, 1),
                }
            }
        }
        lots.keep();
        lots
    }

    pub fn handouts(&self) -> Handouts {
        let mut handouts = Handouts::default();
        for (key, riders) in &self.lots {
            let cars = riders.iter().map(|&rider| (key.subcontractor, self.riders[rider as usize].record));
            handouts.0.entry(self.times[key.dispatch]).or_default().extend(cars);
        }
        handouts
    }

    fn offer(&self, rider: u32, subcontractor: usize) -> Option<Offer> {
        self.offers[rider as usize].iter().find(|offer| offer.subcontractor == subcontractor).copied()
    }

    fn offers_in(&self, key: LotKey) -> impl Iterator<Item = Offer> {
        self.lots.get(&key).into_iter().flatten().filter_map(move |&rider| self.offer(rider, key.subcontractor))
    }

    fn time_cost(&self, rider: u32, offer: Offer, dispatch: usize) -> f64 {
        let Rider { order, time_costs, .. } = &self.riders[rider as usize];
        time_costs.cost(hours(self.scenario.delivery_by(offer, order.to, self.times[dispatch])), &Risk::default())
    }

    /// What a week's promised volume would cost with so many cars more.
    fn shortfall(&self, subcontractor: usize, dispatch: usize, more: usize) -> f64 {
        let (terms, time) = (&self.scenario.subcontractors[subcontractor], self.times[dispatch]);
        if terms.promised_cars_per_week == 0.0 || time >= self.scenario.measured().end {
            return 0.0;
        }
        let last_day = self.scenario.end_of_week(time);
        let given = self.in_weeks.get(&(subcontractor, last_day)).unwrap_or(&0) + more;
        terms.shortfall_price * (self.scenario.promised_by(subcontractor, last_day) - given as f64).max(0.0)
    }

    fn count(&mut self, subcontractor: usize, dispatch: usize, cars: isize) {
        let time = self.times[dispatch];
        let day = self.in_days.entry((subcontractor, time / DAY)).or_default();
        *day = day.saturating_add_signed(cars);
        if time < self.scenario.measured().end {
            let week = self.in_weeks.entry((subcontractor, self.scenario.end_of_week(time))).or_default();
            *week = week.saturating_add_signed(cars);
        }
    }

    fn put(&mut self, rider: u32, to: Option<LotKey>) {
        let from = std::mem::replace(&mut self.lot_of[rider as usize], to);
        self.moves.push((rider, from));
        for (key, cars) in [(from, -1), (to, 1)].into_iter().filter_map(|(key, cars)| Some((key?, cars))) {
            let price =
                |lots: &Self| Bill::of(lots.offers_in(key)) + lots.shortfall(key.subcontractor, key.dispatch, 0);
            let before = price(self);
            let lot = self.lots.entry(key).or_default();
            if cars > 0 {
                lot.push(rider)
            } else {
                lot.retain(|&other| other != rider)
            }
            if lot.is_empty() {
                self.lots.remove(&key);
            }
            self.count(key.subcontractor, key.dispatch, cars);
            let offer = self.offer(rider, key.subcontractor).expect("lots are made from offers");
            self.cost += self.scenario.planner.weights.travel * (price(self) - before)
                + cars as f64 * self.time_cost(rider, offer, key.dispatch);
        }
    }

    fn terms_in(&self, key: LotKey, riders: &[u32]) -> Option<Terms> {
        let LotKey { dispatch, subcontractor, .. } = key;
        let (time, mut bill) = (self.times[dispatch], Bill::default());
        let taken = self.in_days.get(&(subcontractor, time / DAY)).copied().unwrap_or(0);
        let room = self.scenario.subcontractors[subcontractor].cars_per_day.map_or(usize::MAX, |most| most - taken);
        self.offers_in(key).for_each(|offer| bill.add(offer));
        let before = bill.total() + self.shortfall(subcontractor, dispatch, 0);
        let (mut time_costs, mut best) = (0.0, None::<Terms>);
        for (cars, &rider) in (1..=room).zip(riders) {
            let is_ready = self.riders[rider as usize].order.ready_at <= time;
            let Some(offer) = self.offer(rider, subcontractor).filter(|_| is_ready) else { break };
            bill.add(offer);
            time_costs += self.time_cost(rider, offer, dispatch);
            let price = bill.total() + self.shortfall(subcontractor, dispatch, cars) - before;
            let cost = (self.scenario.planner.weights.travel * price + time_costs) / cars as f64;
            if best.is_none_or(|best| cost < best.cost - 1e-9) {
                best = Some(Terms { cost, cars, taker: subcontractor, dispatch });
            }
        }
        best
    }
}

impl Outlet for Lots<'_> {
    fn terms(&self, riders: &[u32]) -> Option<Terms> {
        let order = self.riders[riders[0] as usize].order;
        let (first, mut best) = (self.times.partition_point(|&time| time < order.ready_at), None::<Terms>);
        for &offer in &self.offers[riders[0] as usize] {
            let terms = &self.scenario.subcontractors[offer.subcontractor];
            let is_plain = offer.per_load.is_infinite() && offer.least_charge == 0.0;
            // Then no later dispatch is cheaper, and each car is weighed alone.
            let is_plain = is_plain && terms.cars_per_day.is_none() && terms.promised_cars_per_week == 0.0;
            let (dispatches, riders) = if is_plain { (1, &riders[..1]) } else { (DISPATCHES_TRIED, riders) };
            for dispatch in (first..self.times.len()).take(dispatches) {
                let key = LotKey { dispatch, subcontractor: offer.subcontractor, lane: [order.from, order.to] };
                let terms = self.terms_in(key, riders);
                best = terms.filter(|terms| best.is_none_or(|best| terms.cost < best.cost - 1e-9)).or(best);
            }
        }
        best
    }

    fn take(&mut self, riders: &[u32], Terms { cars, taker, dispatch, .. }: Terms) {
        let order = self.riders[riders[0] as usize].order;
        let key = LotKey { dispatch, subcontractor: taker, lane: [order.from, order.to] };
        riders[..cars].iter().for_each(|&rider| self.put(rider, Some(key)));
    }

    fn release_near(&mut self, sites: [SiteId; 2], hour: f64, random: &mut Random, loose: &mut Vec<u32>) {
        /// A car's lot may be days before or after the trip that could take it.
        const DAYS_APART: f64 = 6.0;
        let dispatch_at = |hour: f64| self.times.partition_point(|&time| hours(time) < hour);
        let first_of = |dispatch: usize| LotKey { dispatch, subcontractor: 0, lane: [SiteId::new(0); 2] };
        let span = first_of(dispatch_at(hour - 24.0 * DAYS_APART))..first_of(dispatch_at(hour + 24.0 * DAYS_APART));
        let mut keys: Vec<LotKey> = self.lots.range(span).map(|(&key, _)| key).collect();
        random.shuffle(&mut keys);
        keys.truncate(LOTS_LOOKED_AT);
        let km = |key: &LotKey| {
            let to_any =
                |end: SiteId| self.scenario.network.km(sites[0], end).min(self.scenario.network.km(sites[1], end));
            to_any(key.lane[0]) + 2.0 * to_any(key.lane[1])
        };
        keys.sort_by(|a, b| km(a).total_cmp(&km(b)));
        for key in keys.into_iter().take(random.between(1, MOST_RELEASED)) {
            let mut riders = self.lots[&key].clone();
            riders.truncate(if random.chance(0.7) { 16 } else { random.between(1, riders.len()) });
            riders.iter().for_each(|&rider| self.put(rider, None));
            loose.append(&mut riders);
        }
    }

    fn has(&self, rider: u32) -> bool {
        self.lot_of[rider as usize].is_some()
    }

    fn cost(&self) -> f64 {
        self.cost
    }

    fn rise(&self) -> f64 {
        self.cost - self.kept_cost
    }

    fn keep(&mut self) {
        self.kept_cost = self.cost;
        self.moves.clear();
    }

    fn undo(&mut self) {
        for (rider, from) in std::mem::take(&mut self.moves).into_iter().rev() {
            self.put(rider, from);
        }
        self.cost = self.kept_cost;
        self.moves.clear();
    }
}
