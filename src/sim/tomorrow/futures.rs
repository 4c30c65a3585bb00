//! The days after the dispatch, with imagined cars and the scenario's disruptions.

use std::sync::Arc;

use super::desk::Dispatched;
use crate::random::derive;
use crate::scenario::{DAY, Order, Scenario, Time};
use crate::sim::demand::forecast::one_future;
use crate::sim::engine::error::SimulationError;
use crate::sim::records::{CarRecord, LotRecord, TripRecord};

/// Every future has so many days, from that of the dispatch.
pub const DAYS_SHOWN: usize = 7;
/// It goes on while the fate of some car is open, but no longer than this.
const MOST_DAYS: usize = 21;

pub struct Future {
    /// For each car that was asked about. One that still waits at the end, with its promise to come, is not.
    pub is_late: Vec<bool>,
    /// At the end of each of the days shown, the cars that stand at each site.
    pub stock: Vec<Vec<usize>>,
    /// Of the days shown.
    pub trips: Vec<TripRecord>,
    pub lots: Vec<LotRecord>,
}

impl Dispatched<'_> {
    /// `cars` are places in the records. A number gives the same cars and delays after any dispatch from one state.
    pub fn play(&self, number: usize, cars: &[usize]) -> Result<Future, SimulationError> {
        let (known, now) = (self.state.scenario, self.state.agenda.now());
        let (seed, today) = (derive(known.seed, "future", number as u64), (now / DAY) as usize);
        let [listed, generated] = one_future(known, now, MOST_DAYS, seed);
        let seen = self.state.records.cars.iter().map(|car| &car.order);
        let orders = Arc::new(seen.chain(&listed).cloned().collect());
        let scenario = Scenario { seed, orders, keeps_duties: false, ..known.clone() };
        let (mut state, mut dispatcher) = (self.state.within(&scenario), self.dispatcher.clone());
        dispatcher.meet_other_orders(&scenario);
        let mut coming: Vec<Order> = [listed, generated].concat();
        coming.sort_by_key(|order| order.ready_at);
        let first_new = state.records.cars.len();
        state.records.cars.extend(coming.into_iter().map(CarRecord::waiting));
        state.expect_car(first_new);

        let (mut stock, mut reached) = (Vec::new(), now);
        for day in 1..=MOST_DAYS {
            reached = (today + day) as Time * DAY;
            state.go_on_until(reached - 1, Some(&mut dispatcher))?;
            stock.extend((day <= DAYS_SHOWN).then(|| state.yards.stock().to_vec()));
            let is_open = |&car: &usize| {
                state.records.cars[car].rides.is_empty() && state.records.cars[car].order.promised_at >= reached
            };
            if day >= DAYS_SHOWN && !cars.iter().any(is_open) {
                break;
            }
        }
        state.end_trips();
        let (mut records, shown_until) = (state.records, (today + DAYS_SHOWN) as Time * DAY);
        let is_late =
            |car: &CarRecord| !car.is_on_time() && (car.journey().is_some() || car.order.promised_at < reached);
        let is_late = cars.iter().map(|&car| is_late(&records.cars[car])).collect();
        let trips = records.trips.drain(self.first_trip..).filter(|trip| trip.dispatched_at < shown_until).collect();
        let lots = records.lots.drain(self.first_lot..).filter(|lot| lot.given_at < shown_until).collect();
        Ok(Future { is_late, stock, trips, lots })
    }
}
