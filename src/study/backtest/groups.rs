//! History beside the replay by kind, lane and week, and as tables.

use std::collections::BTreeMap;

use chrono::Weekday;
use polars::prelude::DataFrame;

use super::measure::Side;
use super::past::{Past, PastCar};
use crate::kpi::frames::Builder;
use crate::scenario::Scenario;
use crate::study::Sample;
use crate::study::case::plain;
use crate::study::finding::backtest::{ComparedCars, Figures, Proposal};

/// By kind, by lane, and by the week in which the cars became ready.
pub fn groups(past: &Past, replay: Side, scenario: &Scenario) -> [Vec<ComparedCars>; 3] {
    let by = |names: &dyn Fn(&PastCar) -> Vec<String>| {
        let mut groups: BTreeMap<Vec<String>, Vec<&PastCar>> = BTreeMap::new();
        for car in past.cars.iter().filter(|car| past.is_judged(car)) {
            groups.entry(names(car)).or_default().push(car);
        }
        let group = |(names, cars): (Vec<String>, Vec<&PastCar>)| ComparedCars {
            names,
            cars: cars.len(),
            actual: Side::Actual.figures(&cars, past),
            simulated: replay.figures(&cars, past),
        };
        groups.into_iter().map(group).collect()
    };
    [
        by(&|car| vec![car.order.demand.name().into()]),
        by(&|car| [car.order.from, car.order.to].map(|site| scenario.network.name(site).into()).into()),
        by(&|car| vec![scenario.start.at(car.order.ready_at).date().week(Weekday::Mon).first_day().to_string()]),
    ]
}

pub fn groups_table(groups: &[ComparedCars], names: &[&str]) -> DataFrame {
    let mut builder = Builder::new(groups);
    for (place, name) in names.iter().enumerate() {
        builder = builder.text(name, |group| &group.names[place]);
    }
    builder = builder.whole("cars", |group| group.cars);
    for kpi in Figures::KPIS {
        builder = builder.number(&format!("actual_{}", kpi.name()), |group| group.actual.of(kpi));
        builder = builder.number(&format!("simulated_{}", kpi.name()), |group| group.simulated.of(kpi));
    }
    builder.finish()
}

/// The simulated columns are those of the first replication.
pub fn cars_table(past: &Past, replay: &Sample, scenario: &Scenario) -> DataFrame {
    let (epoch, fate) =
        (scenario.start.at(0).and_utc().timestamp(), |car: &PastCar| replay.details[0].fates[car.place]);
    Builder::new(&past.cars)
        .text("car", |car| &*car.order.id)
        .text("from", |car| scenario.network.name(car.order.from))
        .text("to", |car| scenario.network.name(car.order.to))
        .time("ready_at", epoch, |car| car.order.ready_at)
        .time("promised_at", epoch, |car| car.order.promised_at)
        .time("actual_delivered_at", epoch, |car| car.delivered_at)
        .time("simulated_delivered_at", epoch, |car| fate(car).map(|fate| fate.delivered_at))
        .number("actual_cost", |car| car.cost)
        .number("simulated_cost", |car| fate(car).map(|fate| fate.cost))
        .finish()
}

pub fn proposals_table(proposals: &[Proposal]) -> DataFrame {
    let text = |value: &serde_json::Value| if value.is_null() { String::new() } else { plain(value) };
    Builder::new(proposals)
        .text("key", |row| &row.key)
        .text("standing", |row| plain(&serde_json::json!(row.standing)))
        .text("present", |row| text(&row.present))
        .text("supported", |row| text(&row.supported))
        .number("supported_low", |row| row.low)
        .number("supported_high", |row| row.high)
        .whole("observations", |row| row.observations)
        .text("withheld", |row| text(&serde_json::json!(row.withheld)))
        .finish()
}
