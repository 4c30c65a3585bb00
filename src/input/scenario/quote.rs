//! Makes cars of the section `[quote]`.

use std::sync::Arc;

use super::loader::Loader;
use super::schema::QuoteKeys;
use super::tenders::{CARS, NewLane, PROMISE_DAYS, TenderReader, class_named};
use crate::input::names::site_key;
use crate::input::rules::{AMOUNTS, Faults, SiteNames};
use crate::input::{Problems, limits, suggest};
use crate::model::Demand;
use crate::random::{Random, index_at};
use crate::scenario::calendar::WEEK;
use crate::scenario::quoted::Quoted;
use crate::scenario::{DAY, Order, Scenario, Time, seconds};
use crate::words::counted;

/// The customer of new cars that name none.
const NEW_WORK: &str = "(new work)";

/// Those of the table, and the one that the keys give.
pub(super) fn lanes(keys: &mut QuoteKeys, sites: &SiteNames, classes: &[String], loader: &mut Loader) -> Vec<NewLane> {
    let reader = TenderReader { sites: sites.clone(), classes: classes.to_vec() };
    let mut lanes =
        keys.lanes.as_mut().and_then(|source| loader.table("quote.lanes", source, reader)).unwrap_or_default();
    let faults = &mut loader.faults;
    faults.range("quote.price", keys.price.unwrap_or(0.0), AMOUNTS);
    faults.range("quote.per_week", keys.per_week.unwrap_or(0.0), CARS);
    faults.range("quote.promise_days", keys.promise_days.unwrap_or(0.0), PROMISE_DAYS);
    match (&keys.from, &keys.to, keys.per_week) {
        (Some(from), Some(to), Some(per_week)) => {
            let ends = faults.site("quote.from".into(), from, sites).zip(faults.site("quote.to".into(), to, sites));
            faults.unless(ends.is_none_or(|(from, to)| from != to), "quote.to", "is where the lane starts; change it");
            lanes.extend(ends.map(|ends| NewLane {
                ends: ends.into(),
                per_week,
                price: None,
                promise_days: None,
                class: None,
            }));
        }
        (None, None, None) => {}
        _ => faults.add("quote", "a lane needs from, to and per_week; give all three"),
    }
    let class = keys
        .class
        .as_ref()
        .and_then(|name| class_named(name, classes).map_err(|why| faults.add("quote.class", why)).ok());
    for lane in &mut lanes {
        (lane.promise_days, lane.class) = (lane.promise_days.or(keys.promise_days), lane.class.or(class));
    }
    lanes
}

/// Adds the new work to the scenario's orders, or takes a customer's out. `listed` are on its clock.
pub(super) fn apply(
    scenario: &mut Scenario,
    keys: &QuoteKeys,
    listed: Vec<Order>,
    lanes: &[NewLane],
    loader: &mut Loader,
) {
    let Loader { faults, problems, .. } = loader;
    let cars_on_lanes = lanes.iter().map(|lane| lane.per_week).sum::<f64>() * scenario.total_days() as f64 / 7.0;
    let at_most = cars_on_lanes + (listed.len() * repeats(&listed, scenario).unwrap_or(1)) as f64;
    faults.unless(
        at_most <= limits::CARS as f64,
        "quote",
        format!("makes more than the limit of {} cars; lower it", limits::CARS),
    );
    let has_new_work = keys.orders.is_some() || keys.lanes.is_some() || keys.from.is_some();
    faults.unless(
        !has_new_work || keys.customer.is_none(),
        "quote.customer",
        "is about losing work; ask about new work apart",
    );
    if keys.is_empty() || !faults.0.is_empty() || problems.count() > 0 {
        return;
    }
    let mut orders = within_the_run(listed, scenario, problems);
    orders.extend(on_lanes(lanes, scenario));
    let has_cars = orders.iter().any(|order| order.ready_at >= scenario.measured().start);
    faults.unless(has_cars || !has_new_work, "quote", "has no car in the measured days; check its dates and volumes");
    let name = |site| scenario.network.name(site);
    orders.retain(|order| keys.only.as_ref().is_none_or(|[from, to]| name(order.from) == from && name(order.to) == to));
    let customer: Arc<str> = NEW_WORK.into();
    for order in &mut orders {
        let renamed = |id: &Arc<str>| Arc::from(format!("NEW-{id}"));
        (order.id, order.after) = (renamed(&order.id), order.after.as_ref().map(renamed));
        (order.price, order.is_new_work) = (order.price.or(keys.price), true);
        order.customer.get_or_insert_with(|| customer.clone());
    }
    let customer = keys.customer.as_ref().and_then(|name| customer_named(name, scenario, faults));
    let work = Quoted { orders: Arc::new(orders), customer, is_left_out: keys.left_out };
    scenario.orders = Arc::new(work.applied_to(scenario.orders.to_vec()));
    scenario.quoted = Some(work);
}

fn customer_named(name: &str, scenario: &Scenario, faults: &mut Faults) -> Option<Arc<str>> {
    let known = scenario.customers();
    let found = known.iter().find(|known| site_key(known) == site_key(name));
    if found.is_none() {
        let mend = if known.is_empty() {
            "give the orders a column customer".into()
        } else {
            suggest(name, known.iter().copied())
        };
        faults.add("quote.customer", format!("{name:?} is no customer; {mend}"));
    }
    found.map(|&name| name.into())
}

/// The start of the week of the first order, and the whole weeks from then that hold them all.
fn span_of(orders: &[Order], scenario: &Scenario) -> Option<(Time, Time)> {
    let [first, last] = [Time::min, Time::max].map(|end| orders.iter().map(|order| order.ready_at).reduce(end));
    let first_monday = -(scenario.start.weekday() as Time) * DAY;
    let start = first? - (first? - first_monday).rem_euclid(WEEK);
    Some((start, ((last? - start) / WEEK + 1) * WEEK))
}

/// How often their weeks must be repeated to cover the run, at most. None if they stand as they are dated, which they do
/// beside a replay of the same days.
fn repeats(orders: &[Order], scenario: &Scenario) -> Option<usize> {
    let (_, length) = span_of(orders, scenario)?;
    let is_within = |order: &Order| scenario.measured().contains(&order.ready_at);
    let stand = scenario.is_replay() && orders.iter().any(is_within);
    (!stand).then_some((scenario.measured().end / length + 2) as usize)
}

fn within_the_run(mut orders: Vec<Order>, scenario: &Scenario, problems: &mut Problems) -> Vec<Order> {
    let end = scenario.measured().end;
    let Some((repeats, (start, length))) = repeats(&orders, scenario).zip(span_of(&orders, scenario)) else {
        let late = orders.extract_if(.., |order| order.ready_at >= end).count();
        if late > 0 {
            problems.notice(format!(
                "{late} of the new cars are ready after the last day, and are left out. Raise horizon.days."
            ));
        }
        return orders;
    };
    problems.notice(format!(
        "The new orders span {}, which are repeated through the run, each car on its own weekday.",
        counted((length / WEEK) as usize, "week")
    ));
    let to_the_start = -(start + length - 1).div_euclid(length) * length;
    let mut repeated = Vec::new();
    for round in 0..repeats {
        let numbered = |id: &Arc<str>| Arc::from(format!("{id}@{}", round + 1));
        let moved = orders.iter().map(|order| order.moved(to_the_start + round as Time * length));
        let kept = moved.filter(|order| (0..end).contains(&order.ready_at));
        repeated.extend(kept.map(|order| Order {
            id: numbered(&order.id),
            after: order.after.as_ref().map(numbered),
            ..order
        }));
    }
    repeated
}

/// A lane's cars come evenly over the working days, at the start of each. Small lanes come on different days.
fn on_lanes(lanes: &[NewLane], scenario: &Scenario) -> Vec<Order> {
    let working_days = &scenario.operations.working_days;
    let days: Vec<usize> =
        (0..scenario.total_days()).filter(|&day| working_days.contains(&scenario.start.plus(day).weekday())).collect();
    let (mut orders, usual) = (Vec::new(), Demand::BOTH.map(|demand| Usual::of(demand, scenario)));
    for (number, lane) in lanes.iter().enumerate() {
        let ([from, to], mut random) = (lane.ends, Random::stream(0, "new lane", number as u64));
        let demand = Demand::starting_at(scenario.network.site(from).kind);
        let (usual, mut owed) = (&usual[demand as usize], random.unit());
        for &day in &days {
            owed += lane.per_week / working_days.len() as f64;
            let ready_at = day as Time * DAY;
            for _ in 0..owed as usize {
                orders.push(Order {
                    id: format!("LANE-{}", orders.len() + 1).into(),
                    from,
                    to,
                    class: lane.class.unwrap_or_else(|| index_at(random.unit(), &usual.class_mix) as u8),
                    demand,
                    ready_at,
                    promised_at: ready_at + lane.promise_days.map_or(usual.allowed, |days| seconds(24.0 * days)),
                    value: None,
                    kg: None,
                    after: None,
                    customer: None,
                    price: lane.price,
                    is_new_work: true,
                });
            }
            owed = owed.fract();
        }
    }
    orders
}

/// What the scenario's own cars of one kind are like.
struct Usual {
    class_mix: Vec<f64>,
    /// From ready to promised.
    allowed: Time,
}

impl Usual {
    /// A history counts whole, so that the seed has no say.
    fn of(demand: Demand, scenario: &Scenario) -> Self {
        let mut listed: Vec<&Order> = match &scenario.weeks {
            Some(weeks) => weeks.orders().collect(),
            None => scenario.orders.iter().collect(),
        };
        let stream = &scenario.streams[demand as usize];
        if listed.iter().any(|order| order.demand == demand) || stream.per_day > 0.0 {
            listed.retain(|order| order.demand == demand);
        }
        if listed.is_empty() {
            return Self { class_mix: stream.class_mix.clone(), allowed: seconds(24.0 * stream.promise_days) };
        }
        let mut class_mix = vec![0.0; scenario.classes.len()];
        listed.iter().for_each(|order| class_mix[usize::from(order.class)] += 1.0);
        let mut allowed: Vec<Time> = listed.iter().map(|order| order.promised_at - order.ready_at).collect();
        allowed.sort_unstable();
        Self { class_mix, allowed: allowed[allowed.len() / 2] }
    }
}
