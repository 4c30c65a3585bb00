//! The table `periods` of a backtest: history beside the replay for each week and month, and each group of cars.

use std::collections::BTreeMap;

use polars::prelude::DataFrame;

use super::measure::Side;
use super::past::{Past, PastCar};
use crate::kpi::frames::Builder;
use crate::kpi::{By, Cars, Kpi, Span};
use crate::scenario::{DAY, Date, Scenario, Time};
use crate::study::finding::backtest::Figures;

/// History decides in which period a car counts, so that both sides have the same cars in each row.
#[derive(Default)]
struct Members<'p> {
    /// Those whose promise falls in it.
    due: Vec<&'p PastCar>,
    /// Those that were loaded in it, or delivered if the loading is not known.
    carried: Vec<&'p PastCar>,
}

struct Row {
    span: Span,
    starts_on: Date,
    by: By,
    name: String,
    days: usize,
    due: usize,
    carried: usize,
    /// History's, and the replay's.
    sides: [Figures; 2],
}

fn carried_at(car: &PastCar) -> Option<Time> {
    car.delivered_at.map(|delivered_at| car.loaded_at.unwrap_or(delivered_at))
}

pub fn table(past: &Past, replay: Side, scenario: &Scenario) -> DataFrame {
    let mut rows = Vec::new();
    for span in Span::BOTH {
        // The days with orders. A later period has only their last cars, and so covers none.
        let covered = span.stretches(scenario.start, 0..(past.ends_at / DAY) as usize);
        for ((starts_on, by, name), Members { due, carried }) in members(span, past, scenario) {
            let days = covered.iter().find(|stretch| stretch.starts_on == starts_on).map_or(0, |one| one.days.len());
            let sides = [Side::Actual, replay].map(|side| Figures {
                on_time_rate: side.figures(&due, past).on_time_rate,
                ..side.figures(&carried, past)
            });
            rows.push(Row { span, starts_on, by, name, days, due: due.len(), carried: carried.len(), sides });
        }
    }
    let mut builder = Builder::new(&rows)
        .text("period", |row| row.span.name())
        .date("starts_on", |row| row.starts_on)
        .text("by", |row| row.by.name())
        .text("name", |row| &row.name)
        .whole("days", |row| row.days)
        .whole(Kpi::CarsCarried(Cars::All).name(), |row| row.carried)
        .whole("cars_due", |row| row.due);
    for kpi in Figures::KPIS {
        builder = builder.number(&format!("actual_{}", kpi.name()), |row| row.sides[0].of(kpi));
        builder = builder.number(&format!("simulated_{}", kpi.name()), |row| row.sides[1].of(kpi));
    }
    builder.finish()
}

fn members<'p>(span: Span, past: &'p Past, scenario: &Scenario) -> BTreeMap<(Date, By, String), Members<'p>> {
    let period_of = |time: Time| span.first_day(Date(scenario.start.at(time).date()));
    let mut groups: BTreeMap<(Date, By, String), Members> = BTreeMap::new();
    for by in By::of(scenario) {
        for car in past.cars.iter().filter(|car| past.is_judged(car)) {
            let name = by.group_of([car.order.from, car.order.to], scenario);
            groups.entry((period_of(car.order.promised_at), by, name.clone())).or_default().due.push(car);
            if let Some(time) = carried_at(car) {
                groups.entry((period_of(time), by, name)).or_default().carried.push(car);
            }
        }
    }
    groups
}
