//! Demand settings and a fleet, estimated from a history of orders.

use std::collections::BTreeMap;

use crate::model::{Demand, SiteKind};
use crate::sim::settings::{Arrivals, Stream};
use crate::sim::{DAY, Order, Scenario, workload};

pub const SLOTS: u32 = 8;
/// Room for part loads and busy weeks, so that the first guess keeps up.
const MARGIN: f64 = 1.3;

pub struct Fit {
    /// Outbound, then transfer.
    pub streams: [Stream; 2],
    /// Each warehouse that needs carriers, and how many.
    pub fleet: Vec<(String, usize)>,
    pub slots: Vec<u32>,
}

pub fn fit(history: &Scenario) -> Result<Fit, &'static str> {
    let (warehouses, network) = (history.sites_of(SiteKind::Warehouse), &history.network);
    if warehouses.is_empty() {
        return Err("has no warehouse for the carriers to start from; give one site that kind");
    }
    let needs = workload(history, &warehouses).into_iter().filter(|need| need.1 > 0.0);
    Ok(Fit {
        streams: Demand::BOTH.map(|demand| stream(history, demand)),
        fleet: needs
            .map(|(home, slots)| (network.name(home).into(), (MARGIN * slots / f64::from(SLOTS)).ceil() as usize))
            .collect(),
        slots: slots(history),
    })
}

/// Enough slots of each class and above for those cars' share of a full load.
fn slots(history: &Scenario) -> Vec<u32> {
    let at_least = |class: usize| {
        let cars = history.orders.iter().filter(|order| usize::from(order.class) >= class).count();
        (f64::from(SLOTS) * cars as f64 / history.orders.len() as f64).ceil() as u32
    };
    (0..history.classes.len()).map(|class| at_least(class) - at_least(class + 1)).collect()
}

fn stream(history: &Scenario, demand: Demand) -> Stream {
    // Opening stock says nothing of a day's volume.
    let is_wanted = |order: &&Order| order.ready_at >= 0 && history.demand_from(order.from) == demand;
    let orders: Vec<&Order> = history.orders.iter().filter(is_wanted).collect();
    if orders.is_empty() {
        return Stream { class_mix: vec![1.0; history.classes.len()], ..Stream::default() };
    }
    let share =
        |test: &dyn Fn(&Order) -> bool| orders.iter().filter(|order| test(order)).count() as f64 / orders.len() as f64;
    let mut daily = vec![0.0; history.total_days()];
    orders.iter().for_each(|order| daily[(order.ready_at / DAY) as usize] += 1.0);
    let weekday = |day: usize| history.start.plus(day).weekday() as usize;
    // A weekday that the history is too short for gets the mean of the others.
    let means: [f64; 7] = std::array::from_fn(|wanted| {
        let counts: Vec<f64> = (0..daily.len()).filter(|&day| weekday(day) == wanted).map(|day| daily[day]).collect();
        if counts.is_empty() {
            orders.len() as f64 / daily.len() as f64
        } else {
            counts.iter().sum::<f64>() / counts.len() as f64
        }
    });
    let per_day = means.iter().sum::<f64>() / 7.0;
    // Pearson's statistic over its degrees of freedom is about 1 for Poisson counts.
    let active: Vec<(f64, f64)> =
        (0..daily.len()).map(|day| (daily[day], means[weekday(day)])).filter(|day| day.1 > 0.0).collect();
    let freedom = active.len().saturating_sub(means.iter().filter(|&&mean| mean > 0.0).count()) as f64;
    let dispersion = active.iter().map(|(count, mean)| (count - mean).powi(2) / mean).sum::<f64>() / freedom.max(1.0);
    let is_overdispersed = freedom >= 5.0 && dispersion > 1.0 + 2.0 * (2.0 / freedom).sqrt();
    let mut promises: Vec<_> = orders.iter().map(|order| order.promised_at - order.ready_at).collect();
    let mut lanes: BTreeMap<String, BTreeMap<String, f64>> = BTreeMap::new();
    for order in &orders {
        let [from, to] = [order.from, order.to].map(|site| history.network.name(site).to_owned());
        *lanes.entry(from).or_default().entry(to).or_default() += 1.0;
    }
    Stream {
        per_day,
        arrivals: if is_overdispersed { Arrivals::Overdispersed } else { Arrivals::Poisson },
        dispersion: dispersion.clamp(1.0, 1000.0),
        weekdays: means.map(|mean| mean / per_day),
        class_mix: (0..history.classes.len()).map(|class| share(&|order| usize::from(order.class) == class)).collect(),
        promise_days: (*promises.select_nth_unstable(orders.len() / 2).1 as f64 / DAY as f64).min(3650.0),
        lanes,
        ..Stream::default()
    }
}
