//! Puts the real cars and trucks in place of the simulated ones, so that a run can go on from there.

use smallvec::SmallVec;

use super::error::SimulationError;
use super::state::{Event, PlannedCall, State};
use crate::scenario::driving::driver::Driver;
use crate::scenario::present::{Gone, NextFree, Present, RealTruck};
use crate::scenario::roster::Unit;
use crate::scenario::{DAY, Order, Roads, Scenario, Time};
use crate::sim::demand::yards::Yards;
use crate::sim::dispatch::policy::DispatchPolicy;
use crate::sim::fleet::carriers::Given;
use crate::sim::fleet::luck::Luck;
use crate::sim::fleet::standing::{Occasion, Standing};
use crate::sim::records::{CarRecord, Means, Ride};

/// Times that differ by less are the same, as tables often drop the seconds.
const MINUTE: Time = 60;

impl<'s> State<'s> {
    /// The start of some day, with every carrier at home, and without the cars that had really left by then.
    pub fn on_day(scenario: &'s Scenario, day: usize, orders: &[Order], present: &Present) -> Self {
        let mut state = Self::with_cars(scenario, day, orders.iter().cloned().map(CarRecord::waiting).collect());
        for (car, order) in orders.iter().enumerate() {
            let Some(&gone) = present.gone.get(&order.id).filter(|gone| gone.left_by() < day as Time * DAY) else {
                continue;
            };
            let ride = real_ride(order, gone, present, &state.fleet.roads);
            state.records.cars[car].rides.push(ride);
            state.expect_handovers(car, ride.unloaded_at);
        }
        state
    }

    /// Handles all that comes before a dispatch at this time. Without a policy, no carrier gets any order.
    pub fn go_on_until(
        &mut self,
        time: Time,
        mut policy: Option<&mut dyn DispatchPolicy>,
    ) -> Result<(), SimulationError> {
        while let Some(event) = self.agenda.advance_before(time, &Event::Dispatch) {
            match &mut policy {
                Some(policy) => self.handle(event, *policy)?,
                None => self.follow(event),
            }
        }
        Ok(())
    }

    /// Lets the trips under way end, and begins no other.
    pub fn end_trips(&mut self) {
        while !self.trips_under_way.is_empty() {
            let Some(event) = self.agenda.advance() else { return };
            self.follow(event);
        }
    }

    /// Whether each car has been loaded and delivered just as it really was, up to the time that the run has reached.
    pub fn retraces(&self, present: &Present, now: Time) -> bool {
        let is_same = |real: Option<Time>, own: Option<Time>| match real.zip(own) {
            Some((real, own)) => (real - own).abs() < MINUTE,
            None => real.or(own).is_none_or(|time| time > now - MINUTE),
        };
        self.records.cars.iter().enumerate().all(|(place, car)| {
            let (real, ride) = (present.gone.get(&car.order.id), car.rides.first());
            let has_left = |ride: &&Ride| {
                ride.by
                    .trip()
                    .is_none_or(|trip| self.calls_to_leave(trip).iter().all(|call| !call.load.contains(&place)))
            };
            let delivered = ride.filter(|ride| ride.has_ended).map(|ride| ride.unloaded_at);
            is_same(real.and_then(|real| real.loaded_at), ride.filter(has_left).map(|ride| ride.loaded_at))
                && is_same(real.and_then(|real| real.delivered_at), delivered)
        })
    }

    /// The calls that a trip's carrier is at or has yet to make.
    fn calls_to_leave(&self, trip: usize) -> &[PlannedCall] {
        self.trips_under_way.get(&trip).map_or(&[], |under_way| &under_way.calls[self.records.trips[trip].legs.len()..])
    }

    /// If the run `retraces` the history, it knows more than the tables, such as each driver's every hour. It then keeps
    /// all that they do not contradict.
    pub fn take_over(&mut self, present: &Present, retraces: bool) {
        let mut ahead = retraces.then(|| self.clone());
        ahead.iter_mut().for_each(Self::end_trips);
        let is_kept = |truck: &&RealTruck| ahead.as_ref().is_some_and(|ahead| self.agrees_with(truck, ahead, present));
        let placed: Vec<&RealTruck> = present.trucks.iter().filter(|truck| !is_kept(truck)).collect();
        let trips = &self.records.trips;
        self.trips_under_way.retain(|&trip, _| retraces && placed.iter().all(|truck| truck.unit != trips[trip].unit));
        for truck in placed {
            self.place(truck.unit, self.standing_of(truck, present), present.at);
        }
        for car in &mut self.records.cars {
            let goes_on = |ride: &Ride| {
                ride.has_ended || ride.by.trip().is_some_and(|trip| self.trips_under_way.contains_key(&trip))
            };
            if !retraces || !car.rides.iter().all(goes_on) {
                let gone = present.gone.get(&car.order.id);
                car.rides =
                    SmallVec::from_iter(gone.map(|&gone| real_ride(&car.order, gone, present, &self.fleet.roads)));
            }
        }
        if !retraces {
            self.count_given_cars(present);
        }
        self.refill_yards(present.at);
    }

    /// A trip under way is believed only if the table has just its end. `ahead` is this state once its trips have ended.
    fn agrees_with(&self, truck: &RealTruck, ahead: &Self, present: &Present) -> bool {
        let Some(own) = ahead.fleet.standing(truck.unit) else { return false };
        let is_free = self.fleet.standing(truck.unit).is_some();
        match truck.next_free {
            Some(NextFree { site, at, hours }) => {
                let is_as_soon = (own.since - at).abs() < MINUTE || (is_free && at <= present.dispatch);
                site == own.site && is_as_soon && hours.is_none()
            }
            None => is_free && own.is_home(),
        }
    }

    fn standing_of(&self, truck: &RealTruck, present: &Present) -> Standing {
        let (roads, carrier) = (&self.fleet.roads, self.fleet.truck(truck.unit).carrier);
        let Some(NextFree { site, at, hours }) = truck.next_free else { return Standing::at_home(roads, carrier.home) };
        let driver = Driver::having_worked(&roads.law, [carrier.home, site], at, hours.unwrap_or_default());
        Standing::after_a_trip(site, driver, at, self.scenario.due_home(carrier, at.max(present.dispatch)))
    }

    /// A carrier that is not free by `now` is away until it is.
    fn place(&mut self, unit: Unit, standing: Standing, now: Time) {
        if standing.since <= now {
            return self.fleet.receive(unit, standing, None);
        }
        self.fleet.expect(unit, standing.since, &standing.driver);
        self.agenda.schedule(standing.since, Event::ComesFree(self.expected.len()));
        self.expected.push((unit, standing));
    }

    fn count_given_cars(&mut self, present: &Present) {
        let today = (present.at / DAY) as usize;
        let [day_began, week_began] = [today, self.scenario.week_of(today)].map(|day| day as Time * DAY);
        self.fleet.given.fill(Given::default());
        for gone in present.gone.values().filter(|gone| gone.left_by() >= week_began) {
            if let Some(given) = gone.subcontractor.map(|place| &mut self.fleet.given[place]) {
                given.this_week += 1;
                given.today += usize::from(gone.left_by() >= day_began);
            }
        }
        for (given, terms) in self.fleet.given.iter_mut().zip(&self.scenario.subcontractors) {
            given.today = given.today.min(terms.cars_per_day.unwrap_or(usize::MAX));
        }
    }

    fn refill_yards(&mut self, now: Time) {
        self.yards = Yards::empty(self.scenario, &self.records.cars);
        self.agenda.retain(|event| !matches!(event, Event::HandedOver(_)));
        for car in 0..self.records.cars.len() {
            if let Some(journey) = self.records.cars[car].journey().filter(|journey| journey.is_delivered) {
                self.expect_handovers(car, journey.delivered_at);
            }
            if self.records.cars[car].order.ready_at <= now && self.yards.handovers.before(car).is_none() {
                self.receive(car);
            }
        }
        let calls = self.trips_under_way.keys().flat_map(|&trip| self.calls_to_leave(trip));
        for (cars, site) in Vec::from_iter(calls.map(|call| (call.load.len(), call.errand.site))) {
            self.yards.add_booked(cars, site);
        }
    }

    /// Makes the fixed dispatch that is next on the agenda. The `idle` carriers and the `held` cars, which the policy
    /// must leave alone, then stay where they are for the rest of the day.
    pub fn dispatch_without(
        &mut self,
        idle: &[Unit],
        held: &[usize],
        policy: &mut dyn DispatchPolicy,
    ) -> Result<(), SimulationError> {
        self.agenda.advance();
        let occasion = Occasion::at(self.scenario, self.agenda.now());
        self.expect_dispatch(occasion.now);
        self.last_orders_at = occasion.now;
        self.dispatch(policy, occasion)?;
        let midnight = (occasion.now / DAY + 1) * DAY;
        for &unit in idle {
            if let Some(standing) = self.fleet.standing(unit).cloned() {
                self.place(unit, Standing { since: midnight, ..standing }, occasion.now);
            }
        }
        for &car in held {
            if self.yards.withdraw(car, self.records.cars[car].order.from) {
                self.agenda.schedule(midnight - 1, Event::HandedOver(car));
            }
        }
        self.send_home(occasion);
        Ok(())
    }

    /// The same state under a scenario that differs in its seed, its later orders or its disruptions, or has more carriers.
    pub fn within<'o>(&self, scenario: &'o Scenario) -> State<'o>
    where
        's: 'o,
    {
        let mut state: State<'o> = self.clone();
        state.scenario = scenario;
        state.fleet = state.fleet.within(scenario);
        state.trips_under_way.iter_mut().for_each(|(&trip, under_way)| under_way.luck = Luck::of_trip(scenario, trip));
        state
    }
}

/// A car that is still aboard arrives before its truck is free, or else after a direct drive.
fn real_ride(order: &Order, gone: Gone, present: &Present, roads: &Roads) -> Ride {
    let truck_is_free = || present.truck(gone.truck?)?.next_free.map(|free| free.at).filter(|&time| time > present.at);
    let unloaded_at =
        gone.delivered_at.or_else(truck_is_free).unwrap_or(present.at + roads.driving(order.from, order.to));
    Ride { by: Means::History, from: order.from, to: order.to, loaded_at: gone.left_by(), unloaded_at, has_ended: true }
}
