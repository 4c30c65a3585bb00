//! The way that a real trip went. Where history leaves the order of its stops open, a short one is taken.

use super::past::PastCar;
use crate::model::{Network, SiteId};
use crate::scenario::{DAY, Time};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Call {
    /// None for a loading whose time is not known.
    time: Option<Time>,
    is_delivery: bool,
    site: SiteId,
}

/// Its sites from home to home. All the cars have been delivered.
pub fn route(cars: &[&PastCar], home: SiteId, network: &Network) -> Vec<SiteId> {
    // A bare date would come before all the times of its day.
    let has_dates = cars.iter().flat_map(|car| [car.loaded_at, car.delivered_at]).flatten().any(|time| time % DAY == 0);
    let call = |time: Option<Time>, is_delivery: bool, site: SiteId| Call {
        time: time.map(|time| if has_dates { time.div_euclid(DAY) } else { time }),
        is_delivery,
        site,
    };
    let rides = cars.iter().map(|car| {
        let loading = (car.order.from != home).then(|| call(car.loaded_at, false, car.order.from));
        (loading, call(car.delivered_at, true, car.order.to))
    });
    let rides: Vec<(Option<Call>, Call)> = rides.collect();
    let mut calls: Vec<Call> = rides.iter().flat_map(|ride| [ride.0, Some(ride.1)]).flatten().collect();
    calls.sort_unstable();
    calls.dedup();

    let sites = |calls: &[Call]| -> Vec<SiteId> {
        [home].into_iter().chain(calls.iter().map(|call| call.site)).chain([home]).collect()
    };
    let km = |calls: &[Call]| sites(calls).windows(2).map(|leg| network.km(leg[0], leg[1])).sum::<f64>();
    let is_possible = |calls: &[Call]| {
        let place = |wanted: Call| calls.iter().position(|&call| call == wanted);
        calls.iter().filter_map(|call| call.time).is_sorted()
            && rides.iter().all(|ride| ride.0.and_then(place) < place(ride.1))
    };
    loop {
        let length = km(&calls);
        let Some(shorter) = variants(&calls).find(|other| km(other) < length - 1e-6 && is_possible(other)) else {
            break;
        };
        calls = shorter;
    }
    let mut route = sites(&calls);
    route.dedup();
    route
}

/// With one call moved earlier or later, or a stretch reversed.
fn variants(calls: &[Call]) -> impl Iterator<Item = Vec<Call>> {
    let changes: [fn(&mut [Call]); 3] =
        [|stretch| stretch.rotate_left(1), |stretch| stretch.rotate_right(1), <[Call]>::reverse];
    let stretches = (0..calls.len()).flat_map(|first| (first + 1..calls.len()).map(move |last| first..=last));
    stretches.flat_map(move |stretch| {
        changes.map(|change| {
            let mut variant = calls.to_vec();
            change(&mut variant[stretch.clone()]);
            variant
        })
    })
}
