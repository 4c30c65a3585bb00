//! What carrying a waiting car is worth.

use super::{DAY, Order, Scenario, Time};
use crate::model::Demand;

pub struct Valuer<'s> {
    scenario: &'s Scenario,
    /// The lane credit is this much per km of the round trip, plus the fixed part.
    credit_per_km: f64,
    fixed_credit: f64,
}

impl<'s> Valuer<'s> {
    pub fn new(scenario: &'s Scenario) -> Self {
        let weights = scenario.planner.weights;
        // Hire prices would raise every car's value, so they count only where nothing is owned.
        let owns_any = scenario.owned_fleet().any(|entry| entry.peak_count() > 0);
        let (mut per_km, mut fixed, mut slots) = (0.0, 0.0, 0.0);
        for (entry, _) in scenario.fleet.iter().filter(|(entry, _)| entry.hired != owns_any) {
            let count = entry.peak_count() as f64;
            per_km += count * weights.travel * entry.cost_per_km;
            fixed += count * (weights.travel * entry.cost_per_stop + weights.carrier * entry.cost_per_trip);
            slots += count * f64::from(entry.slots.iter().sum::<u32>());
        }
        let per_slot =
            if slots * weights.value > 0.0 { scenario.urgency.lane_credit / (slots * weights.value) } else { 0.0 };
        Self { scenario, credit_per_km: per_km * per_slot, fixed_credit: fixed * per_slot }
    }

    pub fn value(&self, order: &Order, now: Time) -> f64 {
        let Scenario { network, urgency, .. } = self.scenario;
        let ageing = match self.scenario.demand_from(order.from) {
            Demand::Outbound => urgency.outbound,
            Demand::Transfer => urgency.transfer,
        };
        let round_trip = network.km(order.from, order.to) + network.km(order.to, order.from);
        let days_waited = (now - order.ready_at) as f64 / DAY as f64;
        let credit = self.credit_per_km * round_trip + self.fixed_credit;
        credit + urgency.scale * (order.value.unwrap_or(ageing.base) + ageing.per_day * days_waited)
    }
}
