//! What a reader must know before trusting a run's averages.

use super::obstacles::some_of;
use super::{Ledger, grouped};
use crate::model::Demand;

/// More urgency sends carriers off less full, so it makes a busy fleet fall further behind.
pub const MEND_FOR_GROWTH: &str = "If the fleet is busy, add carriers or lower the urgency for fuller loads. If carriers \
    stand idle, raise the urgency. If the backlog levels off, lengthen the warm-up.";

pub fn warnings(ledger: &Ledger) -> Vec<String> {
    let scenario = ledger.scenario;
    let mut warnings = Vec::new();
    let parts = [None, Some(Demand::Outbound), Some(Demand::Transfer)];
    if let Some((part, per_day)) = parts.into_iter().find_map(|part| Some((part, ledger.growth(part)?))) {
        let backlog = part.map_or("backlog".into(), |demand| format!("backlog of {} cars", demand.name()));
        warnings.push(format!(
            "The {backlog} is growing by about {} cars a day, so these averages describe no steady state and \
             flatter the service. {MEND_FOR_GROWTH}",
            grouped(per_day, 1)
        ));
    } else if ledger.measured.all.trips == 0 && ledger.service.waiting > ledger.obstacles.cars() {
        warnings.push(
            "No trip was dispatched although cars wait. Check the working days, the fleet and the urgency.".into(),
        );
    }
    let stranded = ledger.obstacles.causes(scenario).into_iter();
    warnings.extend(
        stranded
            .map(|(cars, cause, _)| format!("{} of the cars can never be carried: {cause}", grouped(cars as f64, 0))),
    );

    let days = &ledger.records.days[scenario.warmup_days..];
    let overfull = || days.iter().flat_map(|day| &day.overfull_yards);
    if let Some(worst) = overfull().map(|yard| yard.1).max() {
        let sites = some_of(overfull().map(|yard| scenario.network.name(yard.0).to_owned()).collect());
        let count = days.iter().filter(|day| !day.overfull_yards.is_empty()).count();
        warnings.push(format!(
            "More cars wait than the yard holds at {sites} on {count} of {} days, by up to {worst} cars.",
            days.len()
        ));
    }
    warnings.extend(scenario.notices.iter().cloned());
    warnings
}
