//! The section `[tomorrow]`: the real state from which the next dispatch is planned.

mod choices;
pub(super) mod keys;
mod trucks;

use std::collections::HashMap;
use std::sync::Arc;

use chrono::NaiveDateTime;

use super::actuals::{Actual, History};
use super::horizon::Horizon;
use super::loader::Loader;
use crate::input::rules::SiteNames;
use crate::input::table::{Moment, Source};
use crate::input::{Problems, limits};
use crate::model::SiteId;
use crate::scenario::present::{Gone, Present, RealTruck, SiteLabel};
use crate::scenario::truck_numbers::Numbers;
use crate::scenario::{Announced, DAY, Date, Order, Scenario, Time};
use crate::words::{Few, counted};
use choices::{ChoiceRow, ChoicesReader};
use keys::TomorrowKeys;
use trucks::{TruckNames, TruckRow, TrucksReader};

/// The horizon goes on for so long, so that no day ahead is planned as if the work ended.
const DAYS_AHEAD: usize = 90;
/// Beyond this, an order that is overdue or a table that has ended looks like an oversight.
const STALE_DAYS: Time = 14;

/// What the section and its tables say, before there is a scenario to hold it against.
pub(super) struct Written {
    at: NaiveDateTime,
    trucks: Vec<TruckRow>,
    choices: Vec<ChoiceRow>,
    has_forecast: bool,
}

impl Written {
    /// None without a time that can be used. The tables write their dates as the `orders` do, unless they say otherwise.
    pub fn read(
        keys: &mut TomorrowKeys,
        orders: Option<&Source>,
        sites: &SiteNames,
        loader: &mut Loader,
    ) -> Option<Self> {
        let at = keys.time()?.map_err(|why| loader.faults.add("tomorrow.at", why)).ok()?;
        loader.faults.unless(orders.is_some(), "demand.orders", "is missing; name the table of the real orders");
        let trucks = keys.trucks.as_mut().and_then(|source| {
            source.date_order = source.date_order.or(orders.and_then(|orders| orders.date_order));
            loader.table("tomorrow.trucks", source, TrucksReader { sites: sites.clone() })
        });
        let choices = keys.choices.as_mut().and_then(|source| loader.table("tomorrow.choices", source, ChoicesReader));
        let (trucks, choices) = (trucks.unwrap_or_default(), choices.unwrap_or_default());
        Some(Self { at, trucks, choices, has_forecast: keys.forecast })
    }

    pub fn sites(&self) -> impl Iterator<Item = SiteId> {
        self.trucks.iter().filter_map(|truck| truck.site)
    }

    /// From a run's `start`, unless that is later than today, to well beyond today.
    pub fn horizon(&self, start: Option<Date>, loader: &mut Loader) -> Option<Horizon> {
        let today = Date(self.at.date());
        let start = start.unwrap_or(today).min(today);
        let days = (today.0 - start.0).num_days() as usize + DAYS_AHEAD;
        loader.faults.unless(
            days <= limits::DAYS,
            "tomorrow.at",
            format!("is a century after {start}; check its year"),
        );
        (days <= limits::DAYS).then_some(Horizon { start, warmup_days: 0, days })
    }

    pub fn settle(self, scenario: &mut Scenario, addresses: Vec<SiteLabel>, loader: &mut Loader) -> Option<Present> {
        let problems = &mut loader.problems;
        let history = problems.take(loader.history.clone())??;
        let at = scenario.start.seconds_until(self.at);
        let dispatch = scenario.dispatch_after(at - 1);
        scenario.days = (dispatch / DAY) as usize + DAYS_AHEAD;
        if self.has_forecast {
            let mut later: Vec<Order> =
                scenario.orders.iter().filter(|order| order.ready_at > dispatch).cloned().collect();
            later.sort_by(|a, b| (a.ready_at, &a.id).cmp(&(b.ready_at, &b.id)));
            scenario.announced = Some(Announced { since: dispatch, orders: Arc::new(later) });
        }
        let names = TruckNames::of(scenario);
        let trucks = names.real_trucks(&self.trucks, at, problems);
        let gone = gone_by(at, &history, scenario, &names);
        let labelled = history.labels.iter().filter(|(id, _)| !gone.contains_key(*id));
        let labels = labelled.map(|(id, label)| (id.clone(), label.clone())).collect();
        let mut present = Present { at, dispatch, gone, trucks, choices: Vec::new(), addresses, labels };
        present.choices = choices::resolved(&self.choices, scenario, &present, &names, problems);
        history.notices.iter().for_each(|notice| problems.notice(notice.clone()));
        warn_of_the_orders(&present, &history, scenario, problems);
        warn_of_cars_aboard(&present, problems);
        Some(present)
    }
}

fn gone_by(at: Time, history: &History, scenario: &Scenario, names: &TruckNames) -> HashMap<Arc<str>, Gone> {
    let subcontractors = Numbers::of_subcontractors(&scenario.subcontractors);
    // Of a date alone it is only known that it was not before that day's first dispatch.
    let first_dispatch = scenario.operations.dispatch_at[0].0;
    let time = |moment: Moment| {
        let day = scenario.start.seconds_until(moment.at.date().into());
        if moment.has_time { scenario.start.seconds_until(moment.at) } else { day + first_dispatch + 1 }
    };
    let gone = |(id, actual): (&Arc<str>, &Actual)| {
        // A car that leaves at the very time of a dispatch does so because of it.
        let loaded_at = actual.loaded.map(time).filter(|&time| time < at);
        let delivered_at = actual.delivered.map(time).filter(|&time| time <= at);
        loaded_at.or(delivered_at)?;
        let truck = actual.carrier.as_deref().and_then(|name| names.find(name));
        let subcontractor = actual.carrier.as_deref().and_then(|name| subcontractors.entry_of(name));
        Some((id.clone(), Gone { loaded_at, delivered_at, truck, subcontractor }))
    };
    history.cars.iter().filter_map(gone).collect()
}

/// A car that has gone, and is taken to wait, would be put on a load.
fn warn_of_the_orders(present: &Present, history: &History, scenario: &Scenario, problems: &mut Problems) {
    let waiting = || scenario.orders.iter().filter(|order| present.waits(order));
    if history.cars.values().all(|actual| actual.loaded.is_none())
        && waiting().any(|order| order.ready_at < present.at - DAY)
    {
        problems.notice(
            "No order says when it was loaded, so every car without a delivery is taken to wait at its origin. Give the \
             orders the column actual_loaded_at, or leave out those that are on their way.",
        );
    }
    let overdue = waiting().filter(|order| order.promised_at < present.at - STALE_DAYS * DAY);
    let overdue: Vec<String> = overdue.map(|order| order.id.to_string()).collect();
    if !overdue.is_empty() {
        problems.notice(format!(
            "The orders have {} overdue by more than {STALE_DAYS} days and never loaded: {}. They are planned like the \
             others, so leave out any that have gone or were cancelled.",
            counted(overdue.len(), "car"),
            Few::from_iter(overdue.iter().cloned())
        ));
    }
    let latest = scenario.orders.iter().map(|order| order.ready_at).filter(|&time| time <= present.dispatch).max();
    if let Some(latest) = latest.filter(|&latest| latest < present.at - STALE_DAYS * DAY) {
        let date = scenario.start.at(latest).date();
        problems.notice(format!("The last order became ready on {date}. Check the time, or give today's orders."));
    }
}

fn warn_of_cars_aboard(present: &Present, problems: &mut Problems) {
    let aboard = present.gone.values().filter(|gone| gone.delivered_at.is_none());
    let loaded: Vec<_> = aboard.filter_map(|gone| gone.truck).collect();
    let is_free = |truck: &&RealTruck| truck.next_free.is_none_or(|free| free.at < present.at);
    let free = present.trucks.iter().filter(is_free).filter(|truck| loaded.contains(&truck.unit));
    let names: Vec<String> = free.map(|truck| truck.name.clone()).collect();
    if !names.is_empty() {
        problems.notice(format!(
            "By the orders there are still cars on {}, but nothing in the table of trucks keeps them from being sent. If \
             they are under way, list where and when they will be free.",
            Few::from_iter(names)
        ));
    }
}
