//! Dispatch by urgency: a car's worth grows as it waits, and it goes once a trip pays.

use std::collections::{BTreeSet, HashMap};

use super::fares::round_trip;
use super::outlook::Outlook;
use crate::model::{AwayCost, Car, Carrier, Day, Demand, SiteId, Usage};
use crate::planner::{lone_trip, lone_trip_hours};
use crate::scenario::{DAY, Order, Time, hours, planners_clock};

/// The day of a dispatch, with every waiting car valued by the scenario's `[urgency]`.
pub fn valued_day(outlook: &Outlook) -> Day {
    let (scenario, mut day) = (outlook.scenario, outlook.empty_day());
    let next_dispatch = scenario.dispatch_after(outlook.time);
    let (types_now, types_next) = (outlook.types_in_service(outlook.time), outlook.types_in_service(next_dispatch));
    let mut lane_shares = HashMap::new();
    let valued = outlook.backlog.iter().map(|&record| {
        let order = outlook.order(record);
        let car = scenario.car_of(order);
        let lane_share = lane_shares
            .entry((car.from, car.to, car.class, car.kg.to_bits()))
            .or_insert_with(|| lane_share(&day, &types_now, &car));
        let value = scenario.urgency.lane_credit * *lane_share + aged_value(outlook, order);
        let required =
            scenario.policy.expedite && cannot_wait(outlook, order, next_dispatch, cheapest(&day, &types_next, &car));
        Car { value, required, ..car }
    });
    day.cars = valued.collect();
    day
}

/// The day with a price on the time of the carriers whose homes have more cars than they can take. None if there
/// are no such carriers, or no other home to go to.
///
/// Values alone would send such a carrier on to another home for a second load, however long that takes, and leave
/// the several loads that it could have taken from its own meanwhile.
pub fn with_carriers_needed_at_home(day: &Day, outlook: &Outlook) -> Option<Day> {
    let homes: BTreeSet<SiteId> = outlook.scenario.fleet.iter().map(|&(_, home)| home).collect();
    let mut priced = (homes.len() > 1).then(|| day.with(day.carriers.clone(), Vec::new()))?;
    priced.timing.get_or_insert_with(|| planners_clock::without_limit(outlook.scenario, outlook.time));
    let is_for_loops = |carrier: &Carrier| carrier.count > 0 && carrier.availability.is_loop();
    let is_hired = outlook.fleet.at_its_largest().map(|(_, is_hired)| is_hired);
    for (row, _) in is_hired.enumerate().filter(|&(row, is_hired)| !is_hired && is_for_loops(&day.carriers[row])) {
        priced.carriers[row].away_costs =
            loads_missed(&day.carriers[row], &day.cars, &priced, outlook).unwrap_or_default();
    }
    let has_prices = priced.carriers.iter().any(|carrier| !carrier.away_costs.is_empty());
    has_prices.then(|| Day { cars: day.cars.clone(), ..priced })
}

/// Each time that a carrier is away for as long again as the longest trip for its home's cars, it misses the best
/// load that the free carriers leave there now.
fn loads_missed(carrier: &Carrier, cars: &[Car], rules: &Day, outlook: &Outlook) -> Option<Vec<AwayCost>> {
    /// No trip is taken to last longer than so many of those.
    const MOST_TRIPS: usize = 8;
    let mut own: Vec<&Car> = cars.iter().filter(|car| car.from == carrier.home && carrier.takes(car.demand)).collect();
    let neighbours = rules.carriers.iter().filter(|other| (other.home, other.serves) == (carrier.home, carrier.serves));
    let free_slots: usize = neighbours.map(|other| other.count * other.slots_for(0) as usize).sum();
    own.retain(|car| lone_trip(rules, carrier, car).is_ok());
    own.get(free_slots)?;
    own.sort_by(|a, b| b.value.total_cmp(&a.value));
    let load: f64 = own[free_slots..].iter().take(carrier.slots_for(0) as usize).map(|car| car.value).sum();
    let longest = own.iter().filter_map(|car| lone_trip_hours(rules, carrier, car)).fold(0.0, f64::max);
    let cycle = outlook.dispatch_times().map(|time| hours(time - outlook.time)).find(|&after| after > longest)?;
    Some((1..=MOST_TRIPS).map(|trips| AwayCost { after: cycle * (trips + 1) as f64, cost: load }).collect())
}

fn aged_value(outlook: &Outlook, order: &Order) -> f64 {
    let urgency = outlook.scenario.urgency;
    let ageing = match order.demand {
        Demand::Outbound => urgency.outbound,
        Demand::Transfer => urgency.transfer,
    };
    let days_waited = (outlook.time - order.ready_at) as f64 / DAY as f64;
    urgency.scale * (order.value.unwrap_or(ageing.base) + ageing.per_day * days_waited)
}

/// What a slot costs on a round trip between the car's two sites, on the type that carries it most cheaply.
///
/// The drive from home counts in choosing that type but not in the share, as a trip that passes by
/// needs none. Counts, the other types and the sides of `dedicated` play no part.
fn lane_share(day: &Day, types: &[Carrier], car: &Car) -> f64 {
    let per_slot = |carrier: &Carrier, cost: f64| cost / f64::from(carrier.slots_for(0));
    let able = types.iter().filter_map(|carrier| Some((carrier, lone_trip_cost(day, carrier, car)?)));
    let cheapest = able.min_by(|a, b| per_slot(a.0, a.1).total_cmp(&per_slot(b.0, b.1)));
    let Some((carrier, _)) = cheapest.filter(|_| day.weights.value > 0.0) else { return 0.0 };
    let round_trip = day.network.km(car.from, car.to) + day.network.km(car.to, car.from);
    let paid_hours = day.timing.as_ref().map_or(0.0, |timing| round_trip / timing.speed_kmh);
    per_slot(carrier, day.tariff(carrier).price(Usage { paid_hours, ..Usage::of_route(round_trip, 1) }))
        / day.weights.value
}

/// Of the types that take this car, the one whose trip for it alone costs least.
fn cheapest<'t>(day: &Day, types: &'t [Carrier], car: &Car) -> Option<&'t Carrier> {
    let serving = types.iter().filter(|carrier| carrier.takes(car.demand));
    let able = serving.filter_map(|carrier| Some((carrier, lone_trip_cost(day, carrier, car)?)));
    able.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(carrier, _)| carrier)
}

/// Whether a car would be late if it waited for the next dispatch. The planner goes by cost and
/// not by time, so it is the cheapest carrier that must be in time.
fn cannot_wait(outlook: &Outlook, order: &Order, next_dispatch: Time, cheapest: Option<&Carrier>) -> bool {
    let home = cheapest.map(|carrier| carrier.home);
    outlook.fleet.roads.is_late(order, next_dispatch, home.into_iter())
}

/// The weighted cost of a trip for this car alone. None if it does not fit or breaks a limit.
fn lone_trip_cost(day: &Day, carrier: &Carrier, car: &Car) -> Option<f64> {
    round_trip(day, carrier, car).map(|trip| day.tariff(carrier).price(trip))
}
