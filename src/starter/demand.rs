//! The settings under which generated cars are like those of a history.

use std::collections::BTreeMap;

use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::tariffs::per_car_and_km;
use super::volumes::Volumes;
use crate::kpi::NO_CUSTOMER;
use crate::model::{Demand, SiteId};
use crate::scenario::customers::Customer;
use crate::scenario::settings::{Arrivals, Origin, Stream};
use crate::scenario::{Clock, DAY, Order, Scenario, Time};

/// An origin with fewer cars shows nothing of its own.
const FEW_CARS: usize = 20;
/// Dispersions between these are taken for Poisson's 1.
const POISSON_LIKE: std::ops::Range<f64> = 0.25..1.15;
const MOST_DISPERSION: f64 = 1000.0;

fn customers(orders: &[&Order], history: &Scenario) -> BTreeMap<String, Customer> {
    let mut by_name: BTreeMap<&str, Vec<&Order>> = BTreeMap::new();
    orders
        .iter()
        .for_each(|order| by_name.entry(order.customer.as_deref().unwrap_or(NO_CUSTOMER)).or_default().push(order));
    let customer = |(name, orders): (&str, Vec<&Order>)| {
        let mut origins = BTreeMap::new();
        orders.iter().for_each(|order| *origins.entry(history.network.name(order.from).into()).or_default() += 1.0);
        let paid = orders.iter().filter_map(|order| Some([history.network.km(order.from, order.to), order.price?]));
        let (price_per_car, price_per_car_km) =
            per_car_and_km(&paid.collect::<Vec<_>>()).map(<(f64, f64)>::from).unzip();
        // Transfers start at so many sites that a count for each would be chance.
        let share = (orders[0].demand == Demand::Transfer).then_some(orders.len() as f64);
        origins.retain(|_, _| share.is_none());
        (name.to_owned(), Customer { share, origins, price_per_car, price_per_car_km })
    };
    let has_any = orders.iter().any(|order| order.customer.is_some() || order.price.is_some());
    by_name.into_iter().filter(|_| has_any).map(customer).collect()
}

pub fn fit(history: &Scenario, demand: Demand) -> Stream {
    // Opening stock says nothing of a day's volume.
    let is_wanted = |order: &&Order| order.ready_at >= 0 && order.demand == demand;
    let orders: Vec<&Order> = history.orders.iter().filter(is_wanted).collect();
    if orders.is_empty() {
        return Stream { class_mix: vec![1.0; history.classes.len()], ..Stream::default() };
    }
    let mut lanes: BTreeMap<String, BTreeMap<String, f64>> = BTreeMap::new();
    let mut by_origin: BTreeMap<SiteId, Vec<&Order>> = BTreeMap::new();
    for &order in &orders {
        let [from, to] = [order.from, order.to].map(|site| history.network.name(site).to_owned());
        *lanes.entry(from).or_default().entry(to).or_default() += 1.0;
        by_origin.entry(order.from).or_default().push(order);
    }
    let whole = Whole::of(&orders, history);
    let origins: BTreeMap<SiteId, Origin> =
        by_origin.iter().filter_map(|(&site, own)| Some((site, whole.unlike(own, history)?))).collect();
    // The common keys are fitted to the cars that they apply to.
    let without = |has_own: &dyn Fn(&Origin) -> bool| {
        let rest: Vec<&Order> =
            orders.iter().copied().filter(|order| !origins.get(&order.from).is_some_and(has_own)).collect();
        if rest.is_empty() { orders.clone() } else { rest }
    };
    let volumes = Volumes::of(&without(&Origin::has_own_count), history);
    Stream {
        per_day: whole.volumes.per_day,
        arrivals: match volumes.dispersion {
            dispersion if !volumes.shows_spread() || POISSON_LIKE.contains(&dispersion) => Arrivals::Poisson,
            dispersion if dispersion < 1.0 => Arrivals::Fixed,
            _ => Arrivals::Overdispersed,
        },
        dispersion: volumes.dispersion.clamp(1.0, MOST_DISPERSION),
        weekdays: volumes.weekdays,
        ready_between: ready_between(&orders),
        class_mix: shares(&by_class(&without(&|origin| origin.class_mix.is_some()), history)),
        promise_days: whole.promise_days,
        lanes,
        customers: customers(&orders, history),
        origins: origins.into_iter().map(|(site, origin)| (history.network.name(site).into(), origin)).collect(),
        ..Stream::default()
    }
}

/// The mean weight of each class, to 10 kg. A class with no weighed car gets that of all. None if no car has a weight.
pub fn class_kg(history: &Scenario) -> Option<Vec<f64>> {
    let mean = |class: Option<u8>| {
        let alike = history.orders.iter().filter(|order| class.is_none_or(|class| order.class == class));
        let weights: Vec<f64> = alike.filter_map(|order| order.kg).collect();
        (!weights.is_empty()).then(|| (weights.iter().sum::<f64>() / weights.len() as f64 / 10.0).round() * 10.0)
    };
    let overall = mean(None)?;
    Some((0..history.classes.len() as u8).map(|class| mean(Some(class)).unwrap_or(overall)).collect())
}

/// What all cars of a demand are like.
struct Whole {
    cars: usize,
    by_class: Vec<f64>,
    promise_days: f64,
    volumes: Volumes,
}

impl Whole {
    fn of(orders: &[&Order], history: &Scenario) -> Self {
        let mut promises: Vec<Time> = orders.iter().map(|order| order.promised_at - order.ready_at).collect();
        let promise_days = (*promises.select_nth_unstable(orders.len() / 2).1 as f64 / DAY as f64).min(3650.0);
        Self {
            cars: orders.len(),
            by_class: by_class(orders, history),
            promise_days,
            volumes: Volumes::of(orders, history),
        }
    }

    /// The keys in which one origin's cars differ from the whole by more than chance, if there are any.
    fn unlike(&self, orders: &[&Order], history: &Scenario) -> Option<Origin> {
        let own = Some(orders).filter(|own| own.len() >= FEW_CARS && own.len() < self.cars)?;
        let (own, share) = (Self::of(own, history), orders.len() as f64 / self.cars as f64);
        // An origin that takes its share of each day's cars has this much of the whole's spread.
        let shared_spread = 1.0 + share * (self.volumes.dispersion - 1.0).max(0.0);
        let has_bursts = own.volumes.dispersion >= 2.0 && own.volumes.varies_more_than(shared_spread);
        let has_own_days = own.volumes.shows_spread()
            && differs(&own.volumes.cars_by_weekday, &self.volumes.cars_by_weekday, own.volumes.dispersion.max(1.0));
        let has_own_count = has_bursts || has_own_days;
        let origin = Origin {
            class_mix: differs(&own.by_class, &self.by_class, 1.0).then(|| shares(&own.by_class)),
            promise_days: Some(own.promise_days).filter(|days| (days - self.promise_days).abs() >= 0.5),
            dispersion: has_own_count.then(|| own.volumes.dispersion.clamp(1.0, MOST_DISPERSION)),
            weekdays: has_own_count.then_some(own.volumes.weekdays),
        };
        (has_own_count || origin.class_mix.is_some() || origin.promise_days.is_some()).then_some(origin)
    }
}

/// Pearson's test at 1% of whether a part's counts have other shares than the whole's, which include them.
fn differs(part: &[f64], whole: &[f64], dispersion: f64) -> bool {
    let share = part.iter().sum::<f64>() / whole.iter().sum::<f64>();
    let cells: Vec<(f64, f64)> =
        part.iter().zip(whole).map(|(&count, &all)| (count, share * all)).filter(|cell| cell.1 > 0.0).collect();
    let pearson: f64 = cells.iter().map(|(count, expected)| (count - expected).powi(2) / expected).sum();
    let statistic = pearson / (1.0 - share) / dispersion;
    ChiSquared::new(cells.len() as f64 - 1.0).is_ok_and(|chance| chance.sf(statistic) < 0.01)
}

fn by_class(orders: &[&Order], history: &Scenario) -> Vec<f64> {
    let mut counts = vec![0.0; history.classes.len()];
    orders.iter().for_each(|order| counts[usize::from(order.class)] += 1.0);
    counts
}

fn shares(counts: &[f64]) -> Vec<f64> {
    counts.iter().map(|count| count / counts.iter().sum::<f64>()).collect()
}

/// Whether a car makes the morning's dispatch hangs on its time of day. A history with dates alone has 00:00.
fn ready_between(orders: &[&Order]) -> [Clock; 2] {
    let mut times: Vec<Time> = orders.iter().map(|order| order.ready_at % DAY).collect();
    times.sort_unstable();
    // Even times reach half the distance between their quartiles past each. Odd hours then stretch nothing.
    let [low, high] = [1, 3].map(|quarter| times[quarter * times.len() / 4]);
    let reach = (high - low) / 2;
    let first = times[0];
    let last = times[times.len() - 1];
    [(low - reach).max(first), (high + reach).min(last)].map(|time| Clock(time - time % 60))
}
