//! What a reader must know before trusting a run's averages.

use super::cars::Cars;
use super::few::Few;
use super::ledger::Ledger;
use super::obstacles::Stranded;

pub enum Warning {
    GrowingBacklog {
        cars: Cars,
        per_day: f64,
    },
    /// Although cars wait that could be carried.
    NoTrips,
    Stranded(Stranded),
    OverfullYards {
        sites: Few,
        days: usize,
        measured_days: usize,
        most_cars_over: usize,
    },
    /// From the reading of the scenario.
    Notice(String),
}

pub fn warnings(ledger: &Ledger) -> Vec<Warning> {
    let mut warnings: Vec<Warning> = growing_backlog(ledger).or_else(|| no_trips(ledger)).into_iter().collect();
    warnings.extend(ledger.obstacles.stranded(ledger.scenario).into_iter().map(Warning::Stranded));
    warnings.extend(overfull_yards(ledger));
    warnings.extend(ledger.scenario.notices.iter().cloned().map(Warning::Notice));
    warnings
}

fn growing_backlog(ledger: &Ledger) -> Option<Warning> {
    Cars::EACH
        .into_iter()
        .find_map(|cars| Some(Warning::GrowingBacklog { cars, per_day: ledger.growth(cars.demand())? }))
}

fn no_trips(ledger: &Ledger) -> Option<Warning> {
    (ledger.measured.all.trips == 0 && ledger.service.waiting > ledger.obstacles.cars()).then_some(Warning::NoTrips)
}

fn overfull_yards(ledger: &Ledger) -> Option<Warning> {
    let days = &ledger.records.days[ledger.scenario.warmup_days..];
    let yards = || days.iter().flat_map(|day| &day.overfull_yards);
    Some(Warning::OverfullYards {
        most_cars_over: yards().map(|&(_, cars_over)| cars_over).max()?,
        sites: yards().map(|&(site, _)| ledger.scenario.network.name(site).to_owned()).collect(),
        days: days.iter().filter(|day| !day.overfull_yards.is_empty()).count(),
        measured_days: days.len(),
    })
}
