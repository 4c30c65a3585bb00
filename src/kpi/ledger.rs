//! Sums of a run's records by trip, day, demand and site.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use super::growth::Backlog;
use super::service::{Punctuality, Service};
use super::spans::Span;
use super::subcontracted::{self, Given};
use crate::model::{Charges, Demand, HOURS_TOLERANCE, Usage};
use crate::scenario::emissions::Co2;
use crate::scenario::obstacles::{CarKind, Obstacles};
use crate::scenario::settings::FleetEntry;
use crate::scenario::{DAY, Roads, Scenario, Time, hours};
use crate::sim::{LegRecord, Records, TripRecord};

/// What some trips came to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// Without the empty drives home, which count in all else.
    pub trips: usize,
    pub drives_home: usize,
    pub paid_hours: f64,
    pub nights_out: usize,
    pub stops: usize,
    pub cars: usize,
    pub km: f64,
    pub empty_km: f64,
    pub car_km: f64,
    pub slot_km: f64,
    pub co2: Co2,
    pub direct_km: f64,
    pub charges: Charges,
    pub breakdowns: usize,
    pub moves: usize,
    pub trips_with_moves: usize,
    /// Those that took longer than `max_trip_hours`.
    pub overlong_trips: usize,
    /// Those that came home after `home_by`.
    pub late_returns: usize,
}

impl Work {
    pub fn of(trip: &TripRecord, scenario: &Scenario) -> Self {
        let (entry, home) = &scenario.fleet[trip.unit.entry];
        let sum =
            |weight: &dyn Fn(usize) -> f64| trip.legs.iter().fold(0.0, |sum, leg| sum + leg.km * weight(leg.cars));
        let (km, stops, paid_hours, is_drive_home) = (sum(&|_| 1.0), trip.stops, hours(trip.paid), trip.cars == [0; 2]);
        let most_hours = entry.max_trip_hours.or(scenario.operations.max_trip_hours).filter(|_| !is_drive_home);
        let is_overlong =
            most_hours.is_some_and(|most| hours(trip.returned_at - trip.dispatched_at) > most + HOURS_TOLERANCE);
        let ends_at_home = trip.legs.last().is_some_and(|leg| leg.to == *home);
        let is_late = trip.due_home.is_some_and(|due| hours(trip.returned_at - due) > HOURS_TOLERANCE);
        let full_km = trip.legs.iter().fold(0.0, |sum, leg| sum + leg.km * fullness(leg, entry));
        let tariff = if is_drive_home { entry.tariff().for_the_drive_home() } else { entry.tariff() };
        Self {
            trips: usize::from(!is_drive_home),
            drives_home: usize::from(is_drive_home),
            paid_hours,
            nights_out: trip.nights_out as usize,
            stops,
            cars: trip.cars.iter().sum(),
            km,
            empty_km: sum(&|cars| f64::from(cars == 0)),
            car_km: sum(&|cars| cars as f64),
            slot_km: km * f64::from(entry.slots.iter().sum::<u32>()),
            co2: scenario.co2_of_driving(entry, km, full_km),
            direct_km: trip.direct_km,
            charges: tariff.charges(Usage { km, stops, moves: trip.moves, paid_hours, nights: trip.nights_out }),
            breakdowns: trip.breakdowns as usize,
            moves: trip.moves,
            trips_with_moves: usize::from(trip.moves > 0),
            overlong_trips: usize::from(is_overlong),
            late_returns: usize::from(ends_at_home && is_late),
        }
    }

    pub fn cost(&self) -> f64 {
        self.charges.total()
    }
}

/// The share of the payload that is used, or of the slots where weights are not known.
fn fullness(leg: &LegRecord, entry: &FleetEntry) -> f64 {
    match entry.payload_kg {
        Some(payload) if leg.kg > 0.0 => leg.kg / payload,
        _ => leg.cars as f64 / f64::from(entry.slots.iter().sum::<u32>()),
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.trips += other.trips;
        self.stops += other.stops;
        self.cars += other.cars;
        self.km += other.km;
        self.empty_km += other.empty_km;
        self.car_km += other.car_km;
        self.slot_km += other.slot_km;
        self.co2 += other.co2;
        self.direct_km += other.direct_km;
        self.charges += other.charges;
        self.breakdowns += other.breakdowns;
        self.moves += other.moves;
        self.trips_with_moves += other.trips_with_moves;
        self.overlong_trips += other.overlong_trips;
        self.late_returns += other.late_returns;
        self.drives_home += other.drives_home;
        self.paid_hours += other.paid_hours;
        self.nights_out += other.nights_out;
    }
}

/// What some days came to. A trip counts whole on the day of its dispatch.
#[derive(Clone, Copy, Debug, Default)]
pub struct Period {
    pub created: usize,
    /// By demand, of the cars whose promise falls in these days.
    pub punctuality: [Punctuality; 2],
    pub all: Work,
    pub owned: Work,
    pub hired: Work,
    /// To subcontractors. It is no part of `all`, which has the trips.
    pub given: Given,
    pub carrier_days: usize,
    pub ownership_cost: f64,
    /// The time that owned carriers in service spent on trips within these days.
    pub away: Time,
}

impl Period {
    pub fn sum(days: &[Self]) -> Self {
        let mut sum = Self::default();
        for day in days {
            sum.created += day.created;
            sum.punctuality = [0, 1].map(|demand| sum.punctuality[demand] + day.punctuality[demand]);
            sum.all += day.all;
            sum.owned += day.owned;
            sum.hired += day.hired;
            sum.given += day.given;
            sum.carrier_days += day.carrier_days;
            sum.ownership_cost += day.ownership_cost;
            sum.away += day.away;
        }
        sum
    }

    pub fn cost(&self) -> f64 {
        self.all.cost() + self.ownership_cost + self.given.cost()
    }

    /// What is paid whichever cars are carried.
    pub fn standing_cost(&self) -> f64 {
        self.ownership_cost + self.given.shortfall_cost
    }

    pub fn cars(&self) -> usize {
        self.all.cars + self.given.cars
    }

    pub fn co2(&self) -> Co2 {
        let mut co2 = self.all.co2;
        co2 += self.given.co2;
        co2
    }

    pub fn utilisation(&self) -> Option<f64> {
        super::ratio(self.away as f64, (self.carrier_days as Time * DAY) as f64)
    }
}

pub struct Ledger<'r> {
    pub scenario: &'r Scenario,
    pub records: &'r Records,
    pub days: Vec<Period>,
    pub measured: Period,
    pub service: Service,
    /// Outbound, then transfer.
    pub service_by_demand: [Service; 2],
    pub service_by_destination: Vec<Service>,
    pub obstacles: Obstacles,
}

impl<'r> Ledger<'r> {
    pub fn new(scenario: &'r Scenario, records: &'r Records) -> Self {
        let days = daily(scenario, records);
        let measured = Period::sum(&days[scenario.warmup_days..]);
        let (mut service, mut by_demand) = (Service::default(), <[Service; 2]>::default());
        let mut by_destination = vec![Service::default(); scenario.site_facts.len()];
        for car in &records.cars {
            let demand = car.order.demand as usize;
            for group in [&mut service, &mut by_demand[demand], &mut by_destination[car.order.to.index()]] {
                group.add(car, records, scenario);
            }
        }
        by_destination.iter_mut().chain(&mut by_demand).chain([&mut service]).for_each(Service::finish);
        let waiting = records.cars.iter().filter(|car| car.journey().is_none()).map(|car| &car.order);
        let obstacles = Obstacles::among(waiting.map(|order| CarKind::of(order, scenario)), scenario);
        Self {
            scenario,
            records,
            days,
            measured,
            service,
            service_by_demand: by_demand,
            service_by_destination: by_destination,
            obstacles,
        }
    }

    /// Whether some car has a customer or a price.
    pub fn has_customers(&self) -> bool {
        self.records.cars.iter().any(|car| car.order.customer.is_some() || car.order.price.is_some())
    }

    pub fn service_of(&self, demand: Option<Demand>) -> &Service {
        demand.map_or(&self.service, |demand| &self.service_by_demand[demand as usize])
    }

    /// For each week or month that is judged, by demand.
    pub fn punctuality_by(&self, span: Span) -> Vec<[Punctuality; 2]> {
        let stretches = span.judged_stretches(self.scenario.start, self.scenario.warmup_days..self.days.len());
        stretches.into_iter().map(|stretch| Period::sum(&self.days[stretch.days]).punctuality).collect()
    }

    pub fn worst_on_time_rate(&self, span: Span, demand: Option<Demand>) -> Option<f64> {
        self.punctuality_by(span).into_iter().filter_map(|kinds| Punctuality::of(kinds, demand).rate()).reduce(f64::min)
    }

    /// With what the scenario says that late cars and the cars' time cost.
    pub fn full_cost(&self) -> f64 {
        self.measured.cost() + self.service.late_cost + self.service.holding_cost
    }

    /// The cars waiting at the end of each measured day.
    pub fn backlog(&self, demand: Option<Demand>) -> Vec<f64> {
        let days = self.records.days[self.scenario.warmup_days..].iter();
        days.map(|day| demand.map_or(day.waiting.iter().sum(), |demand| day.waiting[demand as usize]) as f64).collect()
    }

    /// The cars a day by which a backlog grows, if it does.
    pub fn growth(&self, demand: Option<Demand>) -> Option<f64> {
        let service = self.service_of(demand);
        Backlog::new(self.backlog(demand), self.scenario, demand).growth(service.created, service.passed_over)
    }

    /// By how many cars the backlog rises over the measured days, beyond what the demand explains. A study adds up such
    /// rises, which may each be too slight to tell from chance.
    pub fn lasting_rise(&self) -> Option<f64> {
        let trend = Backlog::new(self.backlog(None), self.scenario, None).lasting_trend()?;
        Some(trend.per_day * self.scenario.days as f64)
    }

    /// Of the cars that are due, the share that a direct trip at their first dispatch would get there in time.
    pub fn on_time_ceiling(&self, demand: Option<Demand>) -> Option<f64> {
        let (scenario, roads) = (self.scenario, Roads::new(self.scenario));
        let due = self.records.cars.iter().filter(|car| scenario.measured().contains(&car.order.promised_at));
        let due = due.filter(|car| demand.is_none_or(|only| only == car.order.demand));
        let feasible = due.filter(|car| {
            let homes = scenario.best_starts_for(&car.order);
            let first_dispatch = scenario.dispatch_after(car.order.ready_at - 1);
            let is_in_time = |offer| scenario.delivery_by(offer, car.order.to, first_dispatch) <= car.order.promised_at;
            car.is_on_time()
                || scenario.offers_for(&car.order).any(is_in_time)
                || !self.obstacles.blocks(CarKind::of(&car.order, scenario))
                    && !roads.is_late(&car.order, scenario.first_chance(car.order.ready_at), homes)
        });
        super::ratio(feasible.count() as f64, self.service_of(demand).due as f64)
    }
}

fn daily(scenario: &Scenario, records: &Records) -> Vec<Period> {
    let mut days = vec![Period::default(); scenario.total_days()];
    for (index, day) in days.iter_mut().enumerate() {
        // Summed price by price, so that not even the rounding depends on how the fleet is listed.
        let mut count_by_price: BTreeMap<u64, usize> = BTreeMap::new();
        for entry in scenario.owned_fleet() {
            let count = entry.count_on(scenario.start.plus(index));
            *count_by_price.entry(entry.cost_per_day.to_bits()).or_default() += count;
        }
        for (price, count) in count_by_price {
            day.carrier_days += count;
            day.ownership_cost += count as f64 * f64::from_bits(price);
        }
    }
    for car in records.cars.iter().filter(|car| car.order.ready_at >= 0) {
        days[(car.order.ready_at / DAY) as usize].created += 1;
    }
    for car in records.cars.iter().filter(|car| scenario.measured().contains(&car.order.promised_at)) {
        let punctuality = &mut days[(car.order.promised_at / DAY) as usize].punctuality[car.order.demand as usize];
        *punctuality = *punctuality + Punctuality { due: 1, on_time: usize::from(car.is_on_time()) };
    }
    for subcontractor in 0..scenario.subcontractors.len() {
        days.iter_mut()
            .zip(subcontracted::daily(subcontractor, records, scenario))
            .for_each(|(day, own)| day.given += own);
    }
    for trip in &records.trips {
        let (work, entry) = (Work::of(trip, scenario), &scenario.fleet[trip.unit.entry].0);
        let first = (records.counted_at(trip) / DAY) as usize;
        days[first].all += work;
        if entry.hired {
            days[first].hired += work;
            continue;
        }
        days[first].owned += work;
        time_away(trip, scenario).for_each(|(day, time)| days[day].away += time);
    }
    days
}

/// By day, how long a trip keeps its carrier away. An owned one that is withdrawn finishes its trip, but those days
/// are no longer the fleet's time, so they count in no utilisation.
pub fn time_away(trip: &TripRecord, scenario: &Scenario) -> impl Iterator<Item = (usize, Time)> {
    let entry = &scenario.fleet[trip.unit.entry].0;
    let days = (trip.dispatched_at / DAY) as usize..scenario.total_days().min((trip.returned_at / DAY) as usize + 1);
    days.filter(|&day| entry.hired || trip.unit.number < entry.count_on(scenario.start.plus(day))).map(|day| {
        let midnight = day as Time * DAY;
        (day, trip.returned_at.min(midnight + DAY) - trip.dispatched_at.max(midnight))
    })
}
