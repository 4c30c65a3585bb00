//! What each driver does and when, and where each car stands.

use polars::prelude::DataFrame;

use super::tables::epoch;
use crate::kpi::frames::Builder;
use crate::model::{CarId, SiteId, shuffles};
use crate::report::stowage::Stowage;
use crate::scenario::Time;
use crate::tomorrow::loads::Loads;

struct Call {
    trip: usize,
    stop: usize,
    site: SiteId,
    /// None for the first, and the next for the last.
    arrives_at: Option<Time>,
    leaves_at: Option<Time>,
    km: f64,
}

/// A car as a carrier leaves a stop.
struct Place {
    trip: usize,
    stop: usize,
    position: usize,
    car: CarId,
    slot: Option<u8>,
    is_moved: bool,
}

pub fn stops(loads: &Loads) -> DataFrame {
    let mut calls = Vec::new();
    for (trip, record) in loads.trips().iter().enumerate() {
        for stop in 0..=record.legs.len() {
            let (before, after) = (stop.checked_sub(1).map(|leg| record.legs[leg]), record.legs.get(stop));
            let site = before.map_or(record.legs[0].from, |leg| leg.to);
            let (arrives_at, leaves_at) = (before.map(|leg| leg.arrived_at), after.map(|leg| leg.departed_at));
            calls.push(Call { trip, stop, site, arrives_at, leaves_at, km: before.map_or(0.0, |leg| leg.km) });
        }
    }
    let label = |call: &Call| &loads.present.addresses[call.site.index()];
    Builder::new(&calls)
        .whole("trip", |call| call.trip + 1)
        .whole("stop", |call| call.stop)
        .text("site", |call| loads.scenario.network.name(call.site))
        .text("name", |call| &label(call).name)
        .text("town", |call| &label(call).town)
        .time("arrives_at", epoch(loads), |call| call.arrives_at)
        .time("leaves_at", epoch(loads), |call| call.leaves_at)
        .number("km", |call| call.km)
        .finish()
}

pub fn deck(loads: &Loads) -> DataFrame {
    let (day, mut places) = (&loads.dispatched.decided.day, Vec::new());
    for (trip, planned) in loads.dispatched.decided.plan.trips.iter().enumerate() {
        let stowage = Stowage::of(day, planned);
        for (stop, shuffle) in shuffles(planned).iter().enumerate() {
            for (position, &car) in shuffle.row.iter().enumerate() {
                let (slot, is_moved) = (stowage.slot_class(stop, car), shuffle.moved.contains(&car));
                places.push(Place { trip, stop, position, car, slot, is_moved });
            }
        }
    }
    Builder::new(&places)
        .whole("trip", |place| place.trip + 1)
        .whole("stop", |place| place.stop)
        .whole("position", |place| place.position + 1)
        .text("car", |place| &*day.car(place.car).id)
        .text("slot", |place| place.slot.map_or("", |class| &day.classes[usize::from(class)]))
        .flag("moved", |place| place.is_moved)
        .finish()
}

pub fn duties(loads: &Loads) -> DataFrame {
    let first = loads.dispatched.first_trip;
    let mut duties = Vec::from_iter(loads.records.duties.iter().flatten().filter(|duty| duty.trip >= first));
    duties.sort_by_key(|duty| duty.trip);
    Builder::new(&duties)
        .text("carrier", |duty| loads.name_of(loads.records.trips[duty.trip].unit))
        .whole("trip", |duty| duty.trip - first + 1)
        .text("activity", |duty| duty.duty.activity.name())
        .time("began_at", epoch(loads), |duty| duty.duty.span.start)
        .time("ended_at", epoch(loads), |duty| duty.duty.span.end)
        .finish()
}
