//! A run's tables.

use polars::prelude::DataFrame;

use super::frames::{Builder, Tables};
use super::lateness::{LateReason, late_reasons};
use super::ledger::{Period, Work};
use super::service::Service;
use super::shares::{self, Owning, Share, Use, WITH_OWNING, WITHOUT_OWNING};
use super::{Ledger, customers, periods, ratio, subcontracted};
use crate::model::{Position, Site, SiteKind};
use crate::scenario::{DAY, Scenario, Time};
use crate::sim::{CarRecord, DayRecord, DutyRecord, LegRecord, TripRecord};

pub fn run_tables(ledger: &Ledger) -> Tables {
    let epoch = ledger.scenario.start.at(0).and_utc().timestamp();
    let shares = shares::shares(ledger);
    let tables = [
        ("days", days(ledger)),
        ("sites", sites(ledger)),
        ("trips", trips(ledger, epoch)),
        ("legs", legs(ledger, epoch)),
        ("cars", cars(ledger, &shares, epoch)),
    ];
    let duties = ledger.records.duties.as_deref().map(|records| ("duties", duties(records, ledger, epoch)));
    let sums =
        [("lanes", lanes(ledger, &shares)), ("depots", depots(ledger)), ("periods", periods::table(ledger, &shares))];
    let customers = customers::table(ledger, &shares).map(|frame| ("customers", frame));
    let Ledger { scenario, records, .. } = ledger;
    let given = (!scenario.subcontractors.is_empty()).then(|| {
        [
            ("subcontractors", subcontracted::subcontractors(records, scenario)),
            ("lots", subcontracted::lots(records, scenario, epoch)),
        ]
    });
    let further = customers.into_iter().chain(given.into_iter().flatten());
    tables.into_iter().chain(duties).chain(sums).chain(further).map(|(name, frame)| (name.to_owned(), frame)).collect()
}

fn duties(duties: &[DutyRecord], Ledger { scenario, records, .. }: &Ledger, epoch: Time) -> DataFrame {
    let mut rows: Vec<&DutyRecord> = duties.iter().collect();
    rows.sort_by_key(|row| row.trip);
    Builder::new(&rows)
        .text("carrier", |row| records.trips[row.trip].unit.name(scenario))
        .whole("trip", |row| row.trip + 1)
        .text("activity", |row| row.duty.activity.name())
        .time("began_at", epoch, |row| row.duty.span.start)
        .time("ended_at", epoch, |row| row.duty.span.end)
        .finish()
}

fn cars(ledger: &Ledger, shares: &[Option<Share>], epoch: Time) -> DataFrame {
    let Ledger { scenario, records, .. } = ledger;
    let is_due = |car: &CarRecord| scenario.measured().contains(&car.order.promised_at);
    let is_measured =
        |car: &CarRecord| records.dispatch_of(car).is_some_and(|time| scenario.measured().contains(&time));
    let (owning, shared) = (Owning::of(&ledger.measured), Vec::from_iter(records.cars.iter().zip(shares)));
    let costs = Builder::new(&shared)
        .number(WITHOUT_OWNING, |(_, share)| share.map(|share| share.cost))
        .number(WITH_OWNING, |(car, share)| {
            share.filter(|_| is_measured(car)).map(|share| share.cost + owning.share_of(share.km, 1))
        })
        .number("tonne_km", |(CarRecord { order, .. }, share)| {
            share.map(|_| scenario.tonnes_of(order) * scenario.network.km(order.from, order.to))
        })
        .number("co2_kg", |(_, share)| share.map(|share| share.co2.tank_to_wheel))
        .number("co2_wtw_kg", |(_, share)| share.map(|share| share.co2.well_to_wheel));
    Builder::new(&records.cars)
        .text("car", |car| &*car.order.id)
        .text("demand", |car| car.order.demand.name())
        .text("from", |car| scenario.network.name(car.order.from))
        .text("to", |car| scenario.network.name(car.order.to))
        .text("class", |car| &scenario.classes[usize::from(car.order.class)])
        .time("ready_at", epoch, |car| car.order.ready_at)
        .time("promised_at", epoch, |car| car.order.promised_at)
        .whole("trip", |car| Some(car.journey()?.leaves_by.trip()? + 1))
        .time("loaded_at", epoch, |car| car.journey().map(|journey| journey.loaded_at))
        .time("delivered_at", epoch, |car| car.journey().map(|journey| journey.delivered_at))
        .number("lead_time_days", |car| {
            car.journey().map(|journey| (journey.delivered_at - car.order.ready_at) as f64 / DAY as f64)
        })
        .number("kg", |car| scenario.kg_of(&car.order))
        .beside(Builder::new(&late_reasons(ledger)).text("late_reason", |reason| reason.map_or("", LateReason::name)))
        .text("carrier", |car| records.first_trip_of(car).map(|trip| trip.unit.name(scenario)).unwrap_or_default())
        .beside(Builder::new(shares).number("cost", |share| share.map(|share| share.cost)))
        .flag("measured", is_measured)
        .flag("due", is_due)
        .flag("on_time", |car| is_due(car).then(|| car.is_on_time()))
        .beside(costs)
        .text("customer", |car| car.order.customer.as_deref().unwrap_or_default())
        .number("price", |car| car.order.price)
        .text("subcontractor", |car| {
            records.lot_of(car).map_or("", |lot| &scenario.subcontractors[lot.subcontractor].id)
        })
        .finish()
}

fn trips(Ledger { scenario, records, .. }: &Ledger, epoch: Time) -> DataFrame {
    struct Row<'r> {
        number: usize,
        trip: &'r TripRecord,
        work: Work,
    }
    let trips =
        records.trips.iter().zip(1..).map(|(trip, number)| Row { number, trip, work: Work::of(trip, scenario) });
    let entry = |trip: &TripRecord| &scenario.fleet[trip.unit.entry].0;
    Builder::new(&trips.collect::<Vec<_>>())
        .whole("trip", |row| row.number)
        .text("carrier", |Row { trip, .. }| trip.unit.name(scenario))
        .text("fleet", |Row { trip, .. }| &entry(trip).id)
        .time("dispatched_at", epoch, |Row { trip, .. }| trip.dispatched_at)
        .time("returned_at", epoch, |Row { trip, .. }| trip.returned_at)
        .number("km", |Row { work, .. }| work.km)
        .number("empty_km", |Row { work, .. }| work.empty_km)
        .number("cost", |Row { work, .. }| work.cost())
        .whole("stops", |Row { work, .. }| work.stops)
        .whole("outbound_cars", |Row { trip, .. }| trip.cars[0])
        .whole("transfer_cars", |Row { trip, .. }| trip.cars[1])
        .number("load_factor", |Row { work, .. }| ratio(work.car_km, work.slot_km))
        .whole("breakdowns", |Row { work, .. }| work.breakdowns)
        .flag("hired", |Row { trip, .. }| entry(trip).hired)
        .flag("warmup", |Row { trip, .. }| records.counted_at(trip) < scenario.measured().start)
        .whole("moves", |Row { work, .. }| work.moves)
        .number("planned_hours", |Row { trip, .. }| trip.planned_hours)
        .number(WITHOUT_OWNING, |Row { work, .. }| work.cost())
        .text("from", |Row { trip, .. }| scenario.network.name(trip.legs[0].from))
        .text("to", |Row { trip, .. }| scenario.network.name(trip.legs[trip.legs.len() - 1].to))
        .number("paid_hours", |Row { work, .. }| work.paid_hours)
        .whole("nights_out", |Row { work, .. }| work.nights_out)
        .flag("drive_home", |Row { trip, .. }| trip.follows.is_some())
        .finish()
}

fn legs(Ledger { scenario, records, .. }: &Ledger, epoch: Time) -> DataFrame {
    struct Row<'r> {
        trip: usize,
        number: usize,
        leg: &'r LegRecord,
    }
    let mut rows = Vec::new();
    for (record, trip) in records.trips.iter().zip(1..) {
        rows.extend(record.legs.iter().zip(1..).map(|(leg, number)| Row { trip, number, leg }));
    }
    Builder::new(&rows)
        .whole("trip", |row| row.trip)
        .whole("leg", |row| row.number)
        .text("from", |Row { leg, .. }| scenario.network.name(leg.from))
        .text("to", |Row { leg, .. }| scenario.network.name(leg.to))
        .time("departed_at", epoch, |Row { leg, .. }| leg.departed_at)
        .time("arrived_at", epoch, |Row { leg, .. }| leg.arrived_at)
        .number("km", |Row { leg, .. }| leg.km)
        .whole("cars", |Row { leg, .. }| leg.cars)
        .number("kg", |Row { leg, .. }| (leg.kg > 0.0 || leg.cars == 0).then_some(leg.kg))
        .finish()
}

fn days(ledger: &Ledger) -> DataFrame {
    struct Row<'r> {
        index: usize,
        sums: &'r Period,
        end: &'r DayRecord,
    }
    let days =
        ledger.days.iter().zip(&ledger.records.days).enumerate().map(|(index, (sums, end))| Row { index, sums, end });
    Builder::new(&days.collect::<Vec<_>>())
        .date("date", |row| ledger.scenario.start.plus(row.index))
        .flag("warmup", |row| row.index < ledger.scenario.warmup_days)
        .whole("cars_created", |Row { sums, .. }| sums.created)
        .whole("cars_carried", |Row { sums, .. }| sums.cars())
        .whole("cars_waiting", |Row { end, .. }| end.waiting.iter().sum::<usize>())
        .whole("carriers_free", |Row { end, .. }| end.carriers_free)
        .whole("trips", |Row { sums, .. }| sums.all.trips)
        .number("km", |Row { sums, .. }| sums.all.km)
        .number("empty_km", |Row { sums, .. }| sums.all.empty_km)
        .number("cost", |Row { sums, .. }| sums.cost())
        .whole("outbound_cars_waiting", |Row { end, .. }| end.waiting[0])
        .whole("transfer_cars_waiting", |Row { end, .. }| end.waiting[1])
        .number("empty_rate", |Row { sums, .. }| ratio(sums.all.empty_km, sums.all.km))
        .whole("carriers", |Row { sums, .. }| sums.carrier_days)
        .number("utilisation", |Row { sums, .. }| sums.utilisation())
        .whole("hired_trips", |Row { sums, .. }| sums.hired.trips)
        .number("hired_cost", |Row { sums, .. }| sums.hired.cost())
        .whole("cars_over_yard", |Row { end, .. }| end.cars_over_yards())
        .number(WITHOUT_OWNING, |Row { sums, .. }| sums.all.cost() + sums.given.price)
        .number(WITH_OWNING, |Row { sums, .. }| sums.cost())
        .whole("subcontracted_cars", |Row { sums, .. }| sums.given.cars)
        .number("subcontracted_cost", |Row { sums, .. }| sums.given.cost())
        .finish()
}

/// The service KPIs of the cars bound for each site, and of those that start there.
fn sites(ledger: &Ledger) -> DataFrame {
    let Ledger { scenario, records, .. } = ledger;
    let mut by_origin = vec![Service::default(); scenario.site_facts.len()];
    records.cars.iter().for_each(|car| by_origin[car.order.from.index()].add(car, records, scenario));
    let origins = Builder::new(&by_origin)
        .whole("origin_cars_created", |service| service.created)
        .whole("origin_cars_carried", Service::carried)
        .whole("origin_cars_waiting", |service| service.waiting)
        .number("origin_on_time_rate", Service::on_time_rate)
        .number("origin_lead_time_mean_days", Service::mean_lead_days)
        .number("origin_wait_mean_days", Service::mean_wait_days);
    Builder::new(&ledger.service_by_destination)
        .beside(names_and_kinds(scenario))
        .whole("cars_created", |service| service.created)
        .whole("cars_carried", Service::carried)
        .whole("cars_waiting", |service| service.waiting)
        .number("on_time_rate", Service::on_time_rate)
        .number("lead_time_mean_days", Service::mean_lead_days)
        .number("lead_time_p95_days", Service::p95_lead_days)
        .number("wait_mean_days", Service::mean_wait_days)
        .number("oldest_waiting_days", Service::oldest_waiting_days)
        .beside(coordinates(scenario))
        .beside(Builder::new(&scenario.site_facts).text("region", |facts| facts.region.as_deref().unwrap_or_default()))
        .beside(origins)
        .finish()
}

fn names_and_kinds(scenario: &Scenario) -> Builder<'_, Site> {
    Builder::new(&scenario.network.sites)
        .text("site", |site| &site.id)
        .text("kind", |site| if site.kind == SiteKind::Warehouse { "warehouse" } else { "dc" })
}

fn coordinates(scenario: &Scenario) -> Builder<'_, Site> {
    let on_globe = |position| if let Some(Position::Globe { lat, lon }) = position { Some((lat, lon)) } else { None };
    let on_plane = |position| if let Some(Position::Plane { x, y }) = position { Some((x, y)) } else { None };
    Builder::new(&scenario.network.sites)
        .number("lat", |site| on_globe(site.position).map(|place| place.0))
        .number("lon", |site| on_globe(site.position).map(|place| place.1))
        .number("x", |site| on_plane(site.position).map(|place| place.0))
        .number("y", |site| on_plane(site.position).map(|place| place.1))
}

/// The table `sites` without a run's figures, for a study's map.
pub fn places_table(scenario: &Scenario) -> DataFrame {
    names_and_kinds(scenario).beside(coordinates(scenario)).finish()
}

fn lanes(ledger: &Ledger, shares: &[Option<Share>]) -> DataFrame {
    let (network, owning) = (&ledger.scenario.network, Owning::of(&ledger.measured));
    let rows: Vec<_> = shares::lanes(ledger, shares).into_iter().collect();
    Builder::new(&rows)
        .text("from", |(([from, _], _), _)| network.name(*from))
        .text("to", |(([_, to], _), _)| network.name(*to))
        .text("demand", |((_, demand), _)| demand.name())
        .number("direct_km", |(([from, to], _), _)| network.km(*from, *to))
        .whole("cars_carried", |(_, lane)| lane.service.carried())
        .whole("cars_due", |(_, lane)| lane.service.due)
        .number("on_time_rate", |(_, lane)| lane.service.on_time_rate())
        .number("lead_time_mean_days", |(_, lane)| lane.service.mean_lead_days())
        .number("cost", |(_, lane)| lane.share.cost)
        .number("cost_per_car", |(_, lane)| ratio(lane.share.cost, lane.service.carried() as f64))
        .number("km", |(_, lane)| lane.share.km)
        .number("empty_km", |(_, lane)| lane.share.empty_km)
        .number("empty_rate", |(_, lane)| ratio(lane.share.empty_km, lane.share.km))
        .number(WITHOUT_OWNING, |(_, lane)| lane.share.cost)
        .number(WITH_OWNING, |(_, lane)| lane.cost_with(owning))
        .number("tonne_km", |(_, lane)| lane.service.tonne_km)
        .number("co2_kg", |(_, lane)| lane.share.co2.tank_to_wheel)
        .number("co2_wtw_kg", |(_, lane)| lane.share.co2.well_to_wheel)
        .number("revenue", |(_, lane)| lane.service.revenue())
        .number("margin", |(_, lane)| lane.service.margin(lane.cost_with(owning)))
        .whole("subcontracted_cars", |(_, lane)| lane.share.given)
        .number("subcontracted_cost", |(_, lane)| lane.share.given_cost)
        .finish()
}

fn depots(ledger: &Ledger) -> DataFrame {
    let mut rows = shares::use_by_type(ledger);
    rows.retain(|row| row.carriers > 0 || row.work.trips > 0);
    let with_owning = |row: &Use| row.work.cost() + row.entry.cost_per_day * row.carrier_days as f64;
    Builder::new(&rows)
        .text("home", |row| ledger.scenario.network.name(row.home))
        .text("fleet", |row| &row.entry.id)
        .flag("hired", |row| row.entry.hired)
        .whole("carriers", |row| row.carriers)
        .whole("idle_carriers", |row| row.idle)
        .number("utilisation", |row| ratio(row.days_away, row.carrier_days as f64).filter(|_| !row.entry.hired))
        .whole("trips", |row| row.work.trips)
        .whole("cars_carried", |row| row.work.cars)
        .number("km", |row| row.work.km)
        .number("empty_rate", |row| ratio(row.work.empty_km, row.work.km))
        .number("cost", with_owning)
        .number(WITHOUT_OWNING, |row| row.work.cost())
        .number(WITH_OWNING, with_owning)
        .finish()
}
