//! What is likely to come: how busy the next days will be, and cars that might appear on them.
//!
//! Generated cars follow the scenario's volumes and calendar, on random streams of their own.
//! Listed cars are drawn from those that were ready in the last weeks, and never from later ones.

use crate::random::{Random, derive};
use crate::scenario::demand::{expected_on, generated};
use crate::scenario::{DAY, Order, Scenario, Time};

/// How far back listed cars are remembered.
const WEEKS: usize = 4;

/// The cars that might become ready on a day and after `now`, in order. Each `sample` is another future.
pub fn likely_orders(scenario: &Scenario, now: Time, day: usize, sample: u64) -> Vec<Order> {
    let seed = derive(scenario.seed, "forecast", sample);
    let mut random = Random::stream(seed, "thinning", day as u64);
    let mut orders = generated(scenario, seed, day..day + 1);

    let history = History::until(scenario, now);
    let mut listed = typical(history.orders.clone(), history.expected_on(day), &mut random);
    for order in &mut listed {
        let shift = (day as Time - order.ready_at / DAY) * DAY;
        (order.ready_at, order.promised_at) = (order.ready_at + shift, order.promised_at + shift);
    }
    orders.append(&mut listed);
    orders.retain(|order| order.ready_at > now);
    orders.sort_by_key(|order| order.ready_at);
    for (number, order) in orders.iter_mut().enumerate() {
        order.id = format!("likely-{day}-{number}").into();
    }
    orders
}

/// About `count` of these cars, at even steps through their lanes. So each lane gets close to its
/// share, and one imagined future is a typical one.
fn typical(mut orders: Vec<&Order>, count: f64, random: &mut Random) -> Vec<Order> {
    if orders.is_empty() || count <= 0.0 {
        return Vec::new();
    }
    random.shuffle(&mut orders);
    orders.sort_by_key(|order| (order.from, order.to));
    let (step, start) = (orders.len() as f64 / count, random.unit());
    let places = (0..).map(|taken| (step * (start + f64::from(taken))) as usize);
    places.map_while(|place| orders.get(place).copied().cloned()).collect()
}

/// The listed cars of the last weeks. Opening stock is left out, as it did not come in a day.
struct History<'s> {
    orders: Vec<&'s Order>,
    /// The cars of each day that has ended, the latest first. On the first day, it stands for itself.
    counts: Vec<f64>,
    /// The day of the first count.
    latest: usize,
}

impl<'s> History<'s> {
    fn until(scenario: &'s Scenario, now: Time) -> Self {
        let latest = ((now / DAY) as usize).saturating_sub(1);
        let days = (latest + 1).min(7 * WEEKS);
        let since = (latest + 1 - days) as Time * DAY;
        let mut orders: Vec<&Order> =
            scenario.orders.iter().filter(|order| (since..=now).contains(&order.ready_at)).collect();
        // The order of the file must not matter.
        orders.sort_by_key(|order| (order.ready_at, &order.id));
        let mut counts = vec![0.0; days];
        for age in orders.iter().filter_map(|order| latest.checked_sub((order.ready_at / DAY) as usize)) {
            counts[age] += 1.0;
        }
        Self { orders, counts, latest }
    }

    /// The last week sets the volume, and all the weeks set each weekday's share of it.
    fn expected_on(&self, day: usize) -> f64 {
        let mean = |counts: &[f64]| counts.iter().sum::<f64>() / counts.len() as f64;
        if self.counts.len() < 7 {
            return mean(&self.counts);
        }
        let whole_weeks = &self.counts[..self.counts.len() / 7 * 7];
        let first_alike = (self.latest as i64 - day as i64).rem_euclid(7) as usize;
        let on_that_weekday: f64 = whole_weeks.iter().skip(first_alike).step_by(7).sum();
        let last_week: f64 = self.counts[..7].iter().sum();
        last_week * on_that_weekday / whole_weeks.iter().sum::<f64>().max(1.0)
    }
}

/// How busy the next days look, beside the same weekdays of the last weeks. 1 is as usual.
pub fn activity(scenario: &Scenario, now: Time) -> f64 {
    /// Listed cars are taken to go on as they did over this time, and stated volumes are read this many days ahead.
    const RECENT: Time = DAY;
    const AHEAD: usize = 4;
    /// So many cars are added to both counts, so that a few that fail to come mean little.
    const DOUBT: f64 = 10.0;
    let today = (now / DAY) as usize;
    let per_day = |weeks_ago: usize| {
        let until = now - weeks_ago as Time * 7 * DAY;
        let listed = scenario.orders.iter().filter(|order| (until - RECENT + 1..=until).contains(&order.ready_at));
        let days = (1..=AHEAD).map(|ahead| scenario.start.plus(today + ahead - 7 * weeks_ago));
        listed.count() as f64 + days.map(|date| expected_on(scenario, date)).sum::<f64>() / AHEAD as f64
    };
    let weeks = (today.saturating_sub(1) / 7).min(WEEKS);
    if weeks == 0 {
        return 1.0;
    }
    (per_day(0) + DOUBT) / ((1..=weeks).map(per_day).sum::<f64>() / weeks as f64 + DOUBT)
}
