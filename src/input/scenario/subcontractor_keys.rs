//! An entry of `[[subcontractors]]`. The comments on the fields become the JSON Schema's descriptions.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::input::table::Source;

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
