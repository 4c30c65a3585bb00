//! A run in a sentence.

use crate::kpi::{Cars, Kpi, Kpis, Unit};
use crate::scenario::Scenario;
use crate::words::counted;

pub fn headline(scenario: &Scenario, kpis: &Kpis) -> String {
    let days = counted(scenario.days, "day");
    let cars = |kpi: Kpi| counted(kpis.of(kpi).unwrap_or(0.0) as usize, "car");
    if kpis.of(Kpi::CarsCarried(Cars::All)) == Some(0.0) {
        return format!("No car was carried in {days}, which left {} waiting.", cars(Kpi::CarsWaiting(Cars::All)));
    }
    let percentage = |kpi: Kpi| kpis.of(kpi).map(|rate| Unit::Rate.digits(rate));
    let service = percentage(Kpi::OnTimeRate(Cars::All)).map(|rate| format!(", with {rate} on time"));
    let empty = percentage(Kpi::EmptyRate).map(|rate| format!(", and drove {rate} of its distance empty"));
    let is_growing = kpis.of(Kpi::BacklogGrowing(Cars::All)) == Some(1.0);
    let caveat = if is_growing { " The backlog is growing, so this cannot last." } else { "" };
    format!(
        "In {days} of {} handling, the fleet carried {} at {} each{}{}.{caveat}",
        scenario.policy.mix.name(),
        cars(Kpi::CarsCarried(Cars::All)),
        Unit::Money.show(kpis.of(Kpi::CostPerCar), &scenario.currency),
        service.unwrap_or_default(),
        empty.unwrap_or_default(),
    )
}

pub fn own_policy(name: &str) -> String {
    format!(
        "The policy “{name}” chose the trips in place of carhaul's dispatcher, so the scenario alone does not repeat them."
    )
}
