//! A truck's trips one after another: where each began, and whether the truck drove home after it.

use super::past::PastCar;
use super::route::route;
use crate::model::{Carrier, SiteId};
use crate::scenario::{DAY, HOUR, Scenario, Time, seconds};

/// Without a day on which it must be home, a truck that roams is taken to have gone there if it had so long to spare.
const WORTH_GOING_HOME: Time = 36 * HOUR;

/// One trip as it was driven, with the empty drive to it and any drive home after it.
pub struct Trip<'p> {
    pub cars: Vec<&'p PastCar>,
    /// From its start to its end.
    pub route: Vec<SiteId>,
    pub stops: usize,
    /// When it began: at its first loading, or at the end of the trip that left its truck away.
    pub since: Time,
    pub last_delivery: Time,
}

/// Its first known time, and its last. All its cars have been delivered.
fn span(cars: &[&PastCar]) -> [Time; 2] {
    let times = || cars.iter().flat_map(|car| [car.loaded_at, car.delivered_at]).flatten();
    [times().min().unwrap_or(0), times().max().unwrap_or(0)]
}

/// `loads` are the cars of each trip of one truck.
pub fn in_turn<'p>(mut loads: Vec<Vec<&'p PastCar>>, carrier: &Carrier, scenario: &Scenario) -> Vec<Trip<'p>> {
    let (home, network, roams) = (carrier.home, &*scenario.network, carrier.end().is_none());
    loads.sort_by_cached_key(|cars| span(cars));
    let (mut trips, mut away) = (Vec::new(), None);
    for (place, cars) in loads.iter().enumerate() {
        let [begins, last_delivery] = span(cars);
        let (start, since) = away.unwrap_or((home, begins));
        let mut route = route(cars, start, carrier.end(), network);
        let (stops, end) = (route.len().saturating_sub(if roams { 1 } else { 2 }), route[route.len() - 1]);
        let stays_out = |next: &Vec<&PastCar>| {
            let [next_begins, _] = span(next);
            let km = network.km(end, home) + network.km(home, next[0].order.from);
            let has_had_time =
                next_begins - last_delivery > seconds(km / scenario.operations.speed_kmh) + WORTH_GOING_HOME;
            let nights = next_begins.div_euclid(DAY) - last_delivery.div_euclid(DAY);
            let has_nights = carrier.limits.max_nights_out.is_none_or(|most| nights <= Time::from(most));
            let week_goes_on = scenario.due_home(carrier, begins).map_or(!has_had_time, |due| next_begins < due);
            week_goes_on && has_nights
        };
        away = (end != home && loads.get(place + 1).is_some_and(stays_out)).then_some((end, last_delivery));
        if away.is_none() && end != home {
            route.push(home);
        }
        trips.push(Trip { cars: cars.clone(), route, stops, since, last_delivery });
    }
    trips
}
