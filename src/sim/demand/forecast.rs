//! What is likely to come: how busy the next days will be, and cars that might appear on them.
//!
//! Generated cars follow the scenario's volumes and calendar, on random streams of their own.
//! Listed cars are drawn from those that were ready in the last weeks, and never from later ones, unless
//! those have been announced.

use crate::random::{Random, derive};
use crate::scenario::demand::{Source, expected_on, generated};
use crate::scenario::{Announced, DAY, Order, Scenario, Time};

/// How far back listed cars are remembered.
const WEEKS: usize = 4;
/// Weekdays whose volumes differ by no more than this factor can stand for each other.
const AS_BUSY: f64 = 1.5;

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

/// The listed and the generated cars of one possible future, from after `now` through so many days.
///
/// Unlike [`likely_orders`], it varies as much as real days do. A day has the orders that are announced for it, or else
/// those of some day of the last weeks whose weekday is about as busy. The same weekdays alone would be too few.
pub fn one_future(scenario: &Scenario, now: Time, days: usize, seed: u64) -> [Vec<Order>; 2] {
    let (history, today, mut listed) = (History::until(scenario, now), (now / DAY) as usize, Vec::new());
    let past: Vec<usize> = (history.latest + 1 - history.counts.len()..=history.latest).collect();
    for day in today..today + days {
        let known = announced_on(scenario, now, day);
        if !known.is_empty() {
            listed.extend(known.iter().cloned());
            continue;
        }
        let is_alike = |other: &usize| {
            let (one, other) = (history.usual_on(day), history.usual_on(*other));
            one.max(other) <= AS_BUSY * one.min(other)
        };
        let alike: Vec<usize> = past.iter().copied().filter(is_alike).collect();
        let model = Random::stream(seed, "day", day as u64).pick(&alike).unwrap_or(0) as Time;
        let cars = history.orders.iter().filter(|order| order.ready_at / DAY == model);
        listed.extend(cars.map(|order| order.moved((day as Time - model) * DAY)));
    }
    [("listed", listed), ("generated", generated(scenario, seed, today..today + days))].map(|(kind, mut orders)| {
        orders.retain(|order| order.ready_at > now);
        for (number, order) in orders.iter_mut().enumerate() {
            (order.id, order.after) = (format!("likely-{kind}-{number}").into(), None);
        }
        orders
    })
}

/// Those that are known by `now` to become ready on a day.
fn announced_on(scenario: &Scenario, now: Time, day: usize) -> &[Order] {
    let Some(Announced { orders, .. }) = scenario.announced.as_ref().filter(|known| known.since <= now) else {
        return &[];
    };
    let [first, end] = [day, day + 1].map(|day| orders.partition_point(|order| order.ready_at < day as Time * DAY));
    &orders[first..end]
}

/// Cars that are expected, like a sample in their lanes, sizes and promises.
pub struct Inflow<'f> {
    pub sample: Vec<&'f Order>,
    /// The mean number on each day, from today on.
    pub per_day: Vec<f64>,
}

/// What a run may expect to come.
#[derive(Clone, Debug)]
pub struct Forecast {
    sources: Vec<Source>,
    /// The places of the listed orders, in the order in which they become ready.
    listed: Vec<usize>,
}

impl Forecast {
    pub fn new(scenario: &Scenario) -> Self {
        let mut listed: Vec<usize> = (0..scenario.orders.len()).collect();
        listed.sort_by_key(|&place| (scenario.orders[place].ready_at, &scenario.orders[place].id));
        Self { sources: Source::all(scenario), listed }
    }

    /// For today and so many days more.
    pub fn inflows<'f>(&'f self, scenario: &'f Scenario, now: Time, days: usize) -> Vec<Inflow<'f>> {
        const SAMPLE: usize = 800;
        let days = (now / DAY) as usize..=(now / DAY) as usize + days;
        let generated = |source: &'f Source| Inflow {
            sample: source.cars.iter().collect(),
            per_day: days.clone().map(|day| source.expected_on(scenario, scenario.start.plus(day))).collect(),
        };
        let mut inflows: Vec<Inflow> = self.sources.iter().map(generated).collect();

        let recent = &self.listed[self.ready_by(scenario, History::begins(now) - 1)..self.ready_by(scenario, now)];
        let history = History::of(recent.iter().map(|&place| &scenario.orders[place]).collect(), now);
        if !recent.is_empty() {
            let sample = history.orders.iter().copied().step_by(recent.len().div_ceil(SAMPLE)).collect();
            let usual =
                |day: usize| if announced_on(scenario, now, day).is_empty() { history.usual_on(day) } else { 0.0 };
            inflows.push(Inflow { sample, per_day: days.clone().map(usual).collect() });
        }
        let announced: Vec<&[Order]> = days.map(|day| announced_on(scenario, now, day)).collect();
        let cars: usize = announced.iter().map(|orders| orders.len()).sum();
        if cars > 0 {
            let sample = announced.iter().copied().flatten().step_by(cars.div_ceil(SAMPLE)).collect();
            inflows.push(Inflow { sample, per_day: announced.iter().map(|orders| orders.len() as f64).collect() });
        }
        inflows
    }

    /// How busy the next days look, beside the same weekdays of the last weeks. 1 is as usual.
    pub fn activity(&self, scenario: &Scenario, now: Time) -> f64 {
        /// Listed cars are taken to go on as they did in the last day, and stated volumes are read so many days ahead.
        const AHEAD: usize = 4;
        /// So many cars are added to both counts, so that a few that fail to come mean little.
        const DOUBT: f64 = 10.0;
        let today = (now / DAY) as usize;
        let per_day = |weeks_ago: usize| {
            let until = now - weeks_ago as Time * 7 * DAY;
            let listed = self.ready_by(scenario, until) - self.ready_by(scenario, until - DAY);
            let days = (1..=AHEAD).map(|ahead| scenario.start.plus(today + ahead - 7 * weeks_ago));
            listed as f64 + days.map(|date| expected_on(scenario, date)).sum::<f64>() / AHEAD as f64
        };
        let weeks = (today.saturating_sub(1) / 7).min(WEEKS);
        if weeks == 0 {
            return 1.0;
        }
        (per_day(0) + DOUBT) / ((1..=weeks).map(per_day).sum::<f64>() / weeks as f64 + DOUBT)
    }

    /// How many listed orders are ready by a time.
    fn ready_by(&self, scenario: &Scenario, time: Time) -> usize {
        self.listed.partition_point(|&place| scenario.orders[place].ready_at <= time)
    }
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
    /// The first instant that is remembered.
    fn begins(now: Time) -> Time {
        (now / DAY - 7 * WEEKS as Time).max(0) * DAY
    }

    fn until(scenario: &'s Scenario, now: Time) -> Self {
        let remembered = Self::begins(now)..=now;
        let mut orders: Vec<&Order> =
            scenario.orders.iter().filter(|order| remembered.contains(&order.ready_at)).collect();
        // The order of the file must not matter.
        orders.sort_by_key(|order| (order.ready_at, &order.id));
        Self::of(orders, now)
    }

    fn of(orders: Vec<&'s Order>, now: Time) -> Self {
        let latest = ((now / DAY) as usize).saturating_sub(1);
        let days = (latest + 1).min(7 * WEEKS);
        let mut counts = vec![0.0; days];
        for age in orders.iter().filter_map(|order| latest.checked_sub((order.ready_at / DAY) as usize)) {
            counts[age] += 1.0;
        }
        Self { orders, counts, latest }
    }

    /// The mean of the same weekdays, or of all days until a week has passed.
    fn usual_on(&self, day: usize) -> f64 {
        let first_alike = (self.latest as i64 - day as i64).rem_euclid(7) as usize;
        let (skipped, stride) = if self.counts.len() < 7 { (0, 1) } else { (first_alike, 7) };
        let alike = self.counts.iter().skip(skipped).step_by(stride);
        alike.clone().sum::<f64>() / alike.len() as f64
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
