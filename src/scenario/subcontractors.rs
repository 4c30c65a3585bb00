//! Other hauliers, who take cars at a price and deliver them within some days.

use super::emissions::Co2;
use super::opening::Gate;
use super::rates::Offer;
use super::{DAY, Order, Scenario, Time, seconds};
use crate::model::SiteId;

/// A subcontractor without a factor of its own is taken to emit what the scenario's carriers do per km, and to have so
/// many tonnes on board on average: eight cars, for half of its km.
const USUAL_TONNES: f64 = 6.0;

impl Scenario {
    /// None if the subcontractor has no rate for such a car, or takes no cars at all.
    pub(crate) fn offer(&self, subcontractor: usize, [from, to]: [SiteId; 2], class: u8) -> Option<Offer> {
        let (terms, km) = (&self.subcontractors[subcontractor], self.network.km(from, to));
        let ends = [from, to].map(|site| (site, self.site_facts[site.index()].region.as_ref()));
        let rate = terms.card.find(ends, class, km).filter(|_| terms.cars_per_day != Some(0))?;
        let by_the_car = rate.per_car.unwrap_or(0.0) + km * rate.per_car_km.unwrap_or(0.0);
        Some(Offer {
            subcontractor,
            per_car: rate.per_car.or(rate.per_car_km).map_or(f64::INFINITY, |_| terms.price_factor * by_the_car),
            per_load: rate.per_load.map_or(f64::INFINITY, |price| terms.price_factor * price),
            cars_per_load: terms.cars_per_load.unwrap_or(usize::MAX),
            least_charge: terms.price_factor * rate.least_charge,
            days: rate.days,
        })
    }

    pub(crate) fn offers(&self, lane: [SiteId; 2], class: u8) -> impl Iterator<Item = Offer> {
        (0..self.subcontractors.len()).filter_map(move |subcontractor| self.offer(subcontractor, lane, class))
    }

    pub(crate) fn offers_for(&self, order: &Order) -> impl Iterator<Item = Offer> + use<'_> {
        self.offers([order.from, order.to], order.class)
    }

    /// When a car that is given away at a time is delivered. Its destination must be open.
    pub(crate) fn delivery_by(&self, offer: Offer, to: SiteId, given_at: Time) -> Time {
        let arrival = given_at + seconds(24.0 * offer.days);
        Gate::of(self, to).map_or(arrival, |gate| gate.admission(arrival))
    }

    /// The first day of the run that lies in this day's week, which begins on Monday.
    pub(crate) fn week_of(&self, day: usize) -> usize {
        day.saturating_sub(self.start.plus(day).weekday() as usize)
    }

    /// The part of a promised volume that falls on a day's week up to its end. Holidays lower it.
    pub(crate) fn promised_by(&self, subcontractor: usize, day: usize) -> f64 {
        let days = (self.week_of(day)..=day).filter(|&day| self.operations.dispatches_on(self.start.plus(day)));
        let share = days.count() as f64 / self.operations.working_days.len() as f64;
        share * self.subcontractors[subcontractor].promised_cars_per_week
    }

    /// The last day of the run that lies in the week of a time.
    pub(crate) fn end_of_week(&self, time: Time) -> usize {
        let day = (time / DAY) as usize;
        (day + 6 - self.start.plus(day).weekday() as usize).min(self.total_days() - 1)
    }

    pub(crate) fn co2_of_subcontracting(&self, subcontractor: usize, tonne_km: f64) -> Co2 {
        let (terms, usual) = (&self.subcontractors[subcontractor], &self.operations);
        let half_full =
            usual.co2_kg_per_km_empty.zip(usual.co2_kg_per_km_full).map(|(empty, full)| empty.midpoint(full));
        let factor = terms.co2_kg_per_tonne_km.unwrap_or(half_full.unwrap_or(usual.co2_kg_per_km) / USUAL_TONNES);
        self.with_upstream(factor * tonne_km, terms.co2_upstream_kg_per_tonne_km.map(|kg| kg * tonne_km))
    }
}
