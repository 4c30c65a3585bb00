//! The entries of `[[subcontractors]]`. The comments on the fields become the JSON Schema's descriptions.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::loader::Loader;
use super::rate_cards::{DAYS, RatesReader, Terms};
use crate::input::rules::{AMOUNTS, CO2_FACTORS, Faults, SiteNames};
use crate::input::table::Source;
use crate::scenario::SiteFacts;
use crate::scenario::rates::{Area, Rate, RateCard, Subcontractor};

/// Another haulier, who takes cars at a price.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SubcontractorKeys {
    pub id: String,
    /// Its price for each car. Beside `rates`, this and the next two hold for the lanes that those lack.
    pub price_per_car: Option<f64>,
    /// And for each km of a car's direct distance.
    pub price_per_car_km: Option<f64>,
    /// Its price for up to `cars_per_load` cars of one lane, where that is less.
    pub price_per_load: Option<f64>,
    /// From the dispatch at which it gets a car until that is delivered, unless `rates` say otherwise.
    pub days: Option<f64>,
    /// A table of prices by lane, region, class or band of distance.
    pub rates: Option<Source>,
    /// A factor on all its prices, such as 1.06 for a fuel surcharge.
    pub price_factor: Option<f64>,
    /// How many cars the price of a load pays for.
    pub cars_per_load: Option<usize>,
    /// The least that it asks for the cars of one lane at one dispatch, unless `rates` say otherwise.
    pub least_charge: Option<f64>,
    /// The most cars that it takes in a day.
    pub cars_per_day: Option<usize>,
    /// The cars that it is promised in each week from Monday.
    pub promised_cars_per_week: Option<f64>,
    /// What is paid for each car by which a week falls short of those.
    pub shortfall_price: Option<f64>,
    /// Its kg of CO2e from tank to wheel per tonne-km, with its empty running.
    pub co2_kg_per_tonne_km: Option<f64>,
    /// The same from making its fuel, in place of `operations.co2_upstream_share`.
    pub co2_upstream_kg_per_tonne_km: Option<f64>,
    /// Its names in the orders' history, besides its id. Only a backtest uses them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trucks: Vec<String>,
}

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
