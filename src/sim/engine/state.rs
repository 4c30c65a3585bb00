//! The cars, the carriers and the yards at one instant.

use std::collections::BTreeMap;

use super::kernel::Agenda;
use crate::model::Errand;
use crate::scenario::driving::driver::Driver;
use crate::scenario::roster::Unit;
use crate::scenario::{DAY, Scenario, Time, demand};
use crate::sim::demand::yards::Yards;
use crate::sim::fleet::carriers::Fleet;
use crate::sim::fleet::luck::Luck;
use crate::sim::fleet::standing::Standing;
use crate::sim::records::{CarRecord, DayRecord, Records};

/// Events of one instant happen in this order. Midnight belongs to the day that it starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    DayEnds,
    CarReady(usize),
    HandedOver(usize),
    Arrival(usize),
    HandlingDone(usize),
    TripEnds(usize),
    /// By its place among those that are expected.
    ComesFree(usize),
    Dispatch,
    /// Some have come free, and may be sent again or drive home.
    CarriersFree,
}

/// A call of a trip under way, with its cars as indices into the records.
#[derive(Clone)]
pub struct PlannedCall {
    pub errand: Errand,
    pub unload: Vec<usize>,
    pub load: Vec<usize>,
    /// On board as the carrier leaves.
    pub kg: f64,
}

#[derive(Clone)]
pub struct TripUnderWay {
    pub calls: Vec<PlannedCall>,
    /// The call that the carrier is at, or has last left.
    pub at: usize,
    pub aboard: usize,
    pub driver: Driver,
    /// Those that the driver had as it began.
    pub nights_before: u32,
    pub luck: Luck,
}

/// It shares nothing with its clones but the scenario, which never changes.
#[derive(Clone)]
pub struct State<'s> {
    pub scenario: &'s Scenario,
    pub agenda: Agenda<Event>,
    pub fleet: Fleet<'s>,
    pub yards: Yards,
    /// By their places in the records.
    pub trips_under_way: BTreeMap<usize, TripUnderWay>,
    /// The carriers that are busy with something other than a trip of this run, as they will stand after it.
    pub expected: Vec<(Unit, Standing)>,
    pub records: Records,
    /// When the free carriers were last given their orders.
    pub last_orders_at: Time,
}

impl<'s> State<'s> {
    /// The first instant of a scenario, with every carrier at home.
    pub fn at_the_start(scenario: &'s Scenario) -> Self {
        Self::with_cars(scenario, 0, demand::orders(scenario).into_iter().map(CarRecord::waiting).collect())
    }

    /// With no dispatch before a day. The cars are in the order in which they become ready.
    pub fn with_cars(scenario: &'s Scenario, day: usize, cars: Vec<CarRecord>) -> Self {
        let (days, duties) = (vec![DayRecord::default(); day], scenario.keeps_duties.then(Vec::new));
        let mut state = Self {
            scenario,
            agenda: Agenda::new(),
            fleet: Fleet::new(scenario),
            yards: Yards::empty(scenario, &cars),
            trips_under_way: BTreeMap::new(),
            last_orders_at: -1,
            expected: Vec::new(),
            records: Records { cars, days, duties, ..Records::default() },
        };
        state.expect_car(0);
        state.expect_dispatch(day as Time * DAY - 1);
        state.agenda.schedule((day as Time + 1) * DAY, Event::DayEnds);
        state
    }

    pub fn expect_car(&mut self, car: usize) {
        if let Some(record) = self.records.cars.get(car) {
            self.agenda.schedule(record.order.ready_at, Event::CarReady(car));
        }
    }

    /// Schedules the orders that wait for this one's car.
    pub fn expect_handovers(&mut self, car: usize, delivered_at: Time) {
        for &next in self.yards.handovers.after(car) {
            self.agenda.schedule(delivered_at.max(self.records.cars[next].order.ready_at), Event::HandedOver(next));
        }
    }

    /// Schedules the first dispatch after a time, if the horizon has one.
    pub fn expect_dispatch(&mut self, after: Time) {
        let next = self.scenario.dispatch_after(after);
        if next < self.scenario.measured().end {
            self.agenda.schedule(next, Event::Dispatch);
        }
    }
}
