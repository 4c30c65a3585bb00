//! The way that a real trip went. Where history leaves the order of its stops open, a short one is taken.

use super::past::PastCar;
use crate::model::{Network, SiteId};
use crate::scenario::{DAY, Time};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RouteStop {
    /// None for a loading whose time is not known.
    time: Option<Time>,
    is_delivery: bool,
    site: SiteId,
}

/// Its sites from its start to its end, or else to its last delivery. All the cars have been delivered.
pub fn route(cars: &[&PastCar], start: SiteId, end: Option<SiteId>, network: &Network) -> Vec<SiteId> {
    // A bare date would come before all the times of its day.
    let has_dates = cars.iter().flat_map(|car| [car.loaded_at, car.delivered_at]).flatten().any(|time| time % DAY == 0);
    let stop = |time: Option<Time>, is_delivery: bool, site: SiteId| RouteStop {
        time: time.map(|time| if has_dates { time.div_euclid(DAY) } else { time }),
        is_delivery,
        site,
    };
    let rides = cars.iter().map(|car| {
        let loading = (car.order.from != start).then(|| stop(car.loaded_at, false, car.order.from));
        (loading, stop(car.delivered_at, true, car.order.to))
    });
    let rides: Vec<(Option<RouteStop>, RouteStop)> = rides.collect();
    let mut stops: Vec<RouteStop> = rides.iter().flat_map(|ride| [ride.0, Some(ride.1)]).flatten().collect();
    stops.sort_unstable();
    stops.dedup();

    let sites = |stops: &[RouteStop]| -> Vec<SiteId> {
        [start].into_iter().chain(stops.iter().map(|stop| stop.site)).chain(end).collect()
    };
    let km = |stops: &[RouteStop]| sites(stops).windows(2).map(|leg| network.km(leg[0], leg[1])).sum::<f64>();
    let is_possible = |stops: &[RouteStop]| {
        let place = |wanted: RouteStop| stops.iter().position(|&stop| stop == wanted);
        stops.iter().filter_map(|stop| stop.time).is_sorted()
            && rides.iter().all(|ride| ride.0.and_then(place) < place(ride.1))
    };
    loop {
        let length = km(&stops);
        let Some(shorter) = variants(&stops).find(|other| km(other) < length - 1e-6 && is_possible(other)) else {
            break;
        };
        stops = shorter;
    }
    let mut route = sites(&stops);
    route.dedup();
    route
}

/// With one stop moved earlier or later, or a stretch reversed.
fn variants(stops: &[RouteStop]) -> impl Iterator<Item = Vec<RouteStop>> {
    let changes: [fn(&mut [RouteStop]); 3] =
        [|stretch| stretch.rotate_left(1), |stretch| stretch.rotate_right(1), <[RouteStop]>::reverse];
    let stretches = (0..stops.len()).flat_map(|first| (first + 1..stops.len()).map(move |last| first..=last));
    stretches.flat_map(move |stretch| {
        changes.map(|change| {
            let mut variant = stops.to_vec();
            change(&mut variant[stretch.clone()]);
            variant
        })
    })
}
