//! Checks the entries of `[[subcontractors]]`, and reads their rates.

use std::sync::Arc;

use super::loader::Loader;
use super::rate_cards::{DAYS, RatesReader, Terms};
use super::subcontractor_keys::SubcontractorKeys;
use crate::input::rules::{AMOUNTS, CO2_FACTORS, Faults, SiteNames};
use crate::scenario::SiteFacts;
use crate::scenario::rates::{Area, Rate, RateCard, Subcontractor};

impl SubcontractorKeys {
    /// The rate that its own keys make, if they have a price.
    fn usual_rate(&self) -> Option<Rate> {
        self.price_per_car.or(self.price_per_car_km).or(self.price_per_load)?;
        Some(Rate {
            class: None,
            least_km: 0.0,
            most_km: f64::INFINITY,
            per_car: self.price_per_car,
            per_car_km: self.price_per_car_km,
            per_load: self.price_per_load,
            least_charge: self.least_charge.unwrap_or(0.0),
            days: self.days.unwrap_or(0.0),
        })
    }

    fn check(&self, entry: &str, faults: &mut Faults) {
        let key = |name: &str| format!("{entry}.{name}");
        let numbers = [
            ("price_per_car", self.price_per_car, AMOUNTS),
            ("price_per_car_km", self.price_per_car_km, AMOUNTS),
            ("price_per_load", self.price_per_load, AMOUNTS),
            ("least_charge", self.least_charge, AMOUNTS),
            ("shortfall_price", self.shortfall_price, AMOUNTS),
            ("promised_cars_per_week", self.promised_cars_per_week, 0.0..=1e7),
            ("days", self.days, DAYS),
            ("price_factor", self.price_factor, 0.0..=10.0),
            ("co2_kg_per_tonne_km", self.co2_kg_per_tonne_km, CO2_FACTORS),
            ("co2_upstream_kg_per_tonne_km", self.co2_upstream_kg_per_tonne_km, CO2_FACTORS),
        ];
        for (name, number, range) in numbers {
            faults.range(key(name), number.unwrap_or(0.0), range);
        }
        let has_price = self.usual_rate().is_some();
        let mend = "has no price; give it price_per_car and price_per_car_km, or a table of rates";
        faults.unless(has_price || self.rates.is_some(), entry, mend);
        faults.unless(
            !has_price || self.days.is_some(),
            key("days"),
            "is missing; give the days that it needs to deliver",
        );
        faults.unless(self.cars_per_load != Some(0), key("cars_per_load"), "is 0; make it 1 or more");
        let mend = "is missing; give what each car short of the promised volume costs";
        faults.unless(
            self.promised_cars_per_week.is_none() || self.shortfall_price.is_some(),
            key("shortfall_price"),
            mend,
        );
    }
}

pub(super) fn read(
    entries: &mut [SubcontractorKeys],
    (sites, facts): (&SiteNames, &[SiteFacts]),
    classes: &[String],
    loader: &mut Loader,
) -> Vec<Subcontractor> {
    loader.faults.unique("subcontractors", ".id", entries.iter().map(|entry| entry.id.as_str()));
    let mut subcontractors = Vec::new();
    for (index, entry) in entries.iter_mut().enumerate() {
        let key = format!("subcontractors[{index}]");
        entry.check(&key, &mut loader.faults);
        let terms = Terms { id: entry.id.clone(), days: entry.days, least_charge: entry.least_charge.unwrap_or(0.0) };
        let listed = entry.rates.as_mut().and_then(|source| {
            let reader = RatesReader::new(sites, facts, classes, terms);
            loader.table(&format!("subcontractors.{index}.rates"), source, reader)
        });
        let mut card: RateCard = listed.unwrap_or_default();
        // A row of the table for all lanes wins over this.
        entry.usual_rate().and_then(|rate| card.add([Area::Anywhere, Area::Anywhere], rate));
        let has_loads = card.rates().any(|rate| rate.per_load.is_some());
        let mend = "is missing; say how many cars the price of a load pays for";
        loader.faults.unless(!has_loads || entry.cars_per_load.is_some(), format!("{key}.cars_per_load"), mend);
        subcontractors.push(Subcontractor {
            id: entry.id.clone(),
            card: Arc::new(card),
            price_factor: entry.price_factor.unwrap_or(1.0),
            cars_per_load: entry.cars_per_load.filter(|&cars| cars > 0),
            cars_per_day: entry.cars_per_day,
            promised_cars_per_week: entry.promised_cars_per_week.unwrap_or(0.0),
            shortfall_price: entry.shortfall_price.unwrap_or(0.0),
            co2_kg_per_tonne_km: entry.co2_kg_per_tonne_km,
            co2_upstream_kg_per_tonne_km: entry.co2_upstream_kg_per_tonne_km,
            trucks: entry.trucks.clone(),
        });
    }
    subcontractors
}
