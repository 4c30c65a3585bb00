//! The keys of a scenario file. The sections that need no further work are in `sim::settings`.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::subcontractor_keys::SubcontractorKeys;
use super::tomorrow::keys::TomorrowKeys;
use crate::input::FORMAT;
use crate::input::table::{Source, TimeZone};
use crate::model::SiteKind;
use crate::scenario::Date;
use crate::scenario::policy::Policy;
use crate::scenario::scale::Scale;
use crate::scenario::settings::{
    Disruptions, FleetEntry, Operations, Planner, Shutdown, Stream, Surge, Urgency, empty_if_removed,
};

/// A carhaul scenario: a network, a fleet, its demand and how it is run.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "carhaul scenario")]
pub struct ScenarioFile {
    /// The version of this file format.
    #[serde(default = "format")]
    pub format: u64,
    /// Another scenario file, whose keys this one adds to and replaces.
    #[serde(default, skip_serializing)]
    #[expect(dead_code, reason = "the document follows it before this is read; it is here for the schema")]
    pub extends: Option<String>,
    /// The title of the reports. The name of the file or its folder if left out.
    #[serde(default)]
    pub name: String,
    /// Decides the generated cars and the planner's choices.
    #[serde(default = "seed")]
    pub seed: u64,
    /// The label for money, such as "EUR". Nothing is converted.
    #[serde(default)]
    pub currency: String,
    /// Whether the reports show distances in miles. The tables and `summary.json` keep km.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub reports_in_miles: bool,
    /// The zone of the local clock, to which the tables' zoned and UTC times are brought.
    pub timezone: Option<TimeZone>,
    /// Whether figures that cannot be right, such as a road shorter than the straight line, are only warned of.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub allow_implausible: bool,
    /// The sizes of cars and slots, smallest first.
    #[serde(default = "default_classes")]
    pub classes: Vec<String>,
    #[serde(default)]
    pub horizon: Horizon,
    pub network: NetworkKeys,
    #[serde(default)]
    pub operations: Operations,
    /// The types of carrier, or a table with a row for each.
    #[schemars(with = "FleetKey")]
    pub fleet: Vec<FleetEntry>,
    /// Other hauliers, to whom cars may be given at a price.
    #[serde(default, deserialize_with = "empty_if_removed", skip_serializing_if = "Vec::is_empty")]
    pub subcontractors: Vec<SubcontractorKeys>,
    pub demand: DemandKeys,
    #[serde(default)]
    pub sizes: Sizes,
    #[serde(default)]
    pub urgency: Urgency,
    #[serde(default)]
    pub policy: Policy,
    #[serde(default)]
    pub planner: Planner,
    #[serde(default)]
    pub disruptions: Disruptions,
    #[serde(default, skip_serializing_if = "Scale::is_empty")]
    pub scale: Scale,
    #[serde(default, skip_serializing_if = "QuoteKeys::is_empty")]
    pub quote: QuoteKeys,
    #[serde(default, skip_serializing_if = "TomorrowKeys::is_empty")]
    pub tomorrow: TomorrowKeys,
}

#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "a fleet table is turned into entries before the file is read")]
enum FleetKey {
    Entries(Vec<FleetEntry>),
    Table(Source),
}

fn format() -> u64 {
    FORMAT
}

fn seed() -> u64 {
    1
}

pub fn default_classes() -> Vec<String> {
    ["small", "medium", "large"].map(String::from).to_vec()
}

impl ScenarioFile {
    pub fn draws_weeks(&self) -> bool {
        self.demand.draw_weeks == Drawing::Always && self.demand.orders.is_some()
    }

    /// Takes back all that would add, copy, drop or change a listed car.
    pub fn keep_to_the_real_orders(&mut self) {
        let demand = &mut self.demand;
        (demand.draw_weeks, demand.orders_scale) = (Drawing::Never, None);
        demand.surges.iter_mut().for_each(|surge| surge.listed = false);
        demand.shutdowns.iter_mut().for_each(|shutdown| shutdown.listed = false);
        (self.scale.volume, self.scale.promises, self.quote) = Default::default();
    }

    /// The defaults that follow from other keys alone.
    pub fn fill_defaults(&mut self, name: impl FnOnce() -> String) {
        if self.name.is_empty() {
            self.name = name();
        }
        for stream in [&mut self.demand.outbound, &mut self.demand.transfer] {
            if stream.class_mix.is_empty() {
                stream.class_mix = vec![1.0; self.classes.len()];
            }
        }
        self.operations.dispatch_at.sort_unstable();
    }

    /// The JSON Schema for editors. Nothing is required, as a file may extend another.
    pub fn json_schema() -> serde_json::Value {
        let mut schema = schemars::schema_for!(Self).to_value();
        let required = schema.as_object_mut().and_then(|root| root.shift_remove("required"));
        schema["anyOf"] = serde_json::json!([{"required": ["extends"]}, {"required": required}]);
        schema["$defs"]["FleetEntry"]["required"] = serde_json::json!(["id"]);
        schema["$defs"]["FleetEntry"]["properties"]["cost_per_mile"] =
            serde_json::json!({"description": "In place of `cost_per_km`.", "type": "number"});
        schema["$defs"]["NetworkKeys"]["required"] = serde_json::json!([]);
        schema
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Horizon {
    /// The first day of the warm-up. By default the day of the first listed order, or 2027-01-04.
    pub start: Option<Date>,
    /// Days that are simulated but not measured. By default 21, or 0 for a plain replay of orders.
    pub warmup_days: Option<usize>,
    /// The first measured day, in place of `warmup_days`.
    pub measure_from: Option<Date>,
    /// The measured days. By default 90, or 70 with drawn weeks, or up to the last order for a plain replay.
    pub days: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DistanceUnit {
    Km,
    Miles,
    #[serde(alias = "metres", alias = "meters")]
    M,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum TimeUnit {
    #[serde(alias = "hours")]
    H,
    #[serde(alias = "minutes")]
    Min,
    #[serde(alias = "seconds")]
    S,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct NetworkKeys {
    /// A table of id, kind, and lat and lon, x and y or town; optionally share, opens, closes, yard_capacity, region.
    pub sites: Source,
    /// A table of id, lat and lon, for the sites whose own table has no coordinates.
    pub places: Option<Source>,
    /// Kinds by a site's id or by the table's word for it, such as `{ Port = "dc" }`, in place of the table's.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[schemars(with = "BTreeMap<String, String>", extend("additionalProperties" = {"enum": ["warehouse", "dc"]}))]
    pub kinds: BTreeMap<String, SiteKind>,
    /// The ids of the sites whose latitude and longitude stand in each other's place in the table.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub swap_lat_and_lon: BTreeSet<String>,
    /// Road km over straight-line km. By default 1.25 for lat and lon, and 1 for x and y.
    pub road_factor: Option<f64>,
    /// A table of from, to, km or miles, and optionally hours; or a square matrix.
    pub distances: Option<Source>,
    /// Driving hours, as pairs or as a matrix.
    pub hours: Option<Source>,
    /// The unit of distances whose header names none. By default km.
    pub distance_unit: Option<DistanceUnit>,
    /// The unit of driving times whose header names none. By default hours.
    pub time_unit: Option<TimeUnit>,
    /// The unit of x and y, where their headers name none. By default km.
    pub coordinate_unit: Option<DistanceUnit>,
    /// Whether a pair given in one direction only serves the other too.
    #[serde(default = "yes")]
    pub both_ways: bool,
    /// Whether pairs that the distances lack are estimated from the straight line.
    #[serde(default)]
    pub fill_missing: bool,
    /// Whether pairs that the distances lack go by the shortest chain of those that they have.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub chain_links: bool,
    /// Shares of the generated demand by site, in place of those in the sites table.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub shares: BTreeMap<String, f64>,
}

fn yes() -> bool {
    true
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct DemandKeys {
    /// A table of id, ready_at, from, to and class; optionally value, promised_at, count and kg.
    pub orders: Option<Source>,
    /// A factor on the number of listed cars, such as 1.15. Cars are copied or dropped evenly over lanes and days.
    pub orders_scale: Option<f64>,
    /// When whole weeks of the listed orders are drawn at random, in place of a replay.
    #[serde(skip_serializing_if = "Drawing::is_never")]
    pub draw_weeks: Drawing,
    /// Whether the orders' column `actual_cost` includes owning the carriers. A backtest then counts that too.
    /// By default it does not.
    pub actual_cost_includes_ownership: Option<bool>,
    /// Generated cars that start at warehouses.
    pub outbound: Stream,
    /// Generated cars that start at DCs.
    pub transfer: Stream,
    pub surges: Vec<Surge>,
    pub shutdowns: Vec<Shutdown>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Drawing {
    #[default]
    Never,
    /// Studies draw weeks, and a single run replays the orders.
    Studies,
    Always,
}

impl Drawing {
    pub fn is_never(&self) -> bool {
        *self == Self::Never
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum LengthUnit {
    #[default]
    Mm,
    Cm,
    M,
    In,
}

/// How orders without a class get one. Each list has the upper limits of the classes in mm,
/// smallest first, and a car takes the largest class that any of its measures calls for.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Sizes {
    pub length: Vec<f64>,
    pub width: Vec<f64>,
    pub height: Vec<f64>,
    /// The unit of the measures in the tables.
    pub unit: LengthUnit,
    /// The weight of a car of each class, for generated cars and for orders that have none.
    pub kg: Option<Vec<f64>>,
    /// A table of model, and its class or its length, width and height; optionally kg.
    pub models: Option<Source>,
}

impl Default for Sizes {
    /// From Table 1 of the paper.
    fn default() -> Self {
        let length = vec![4650.0, 4850.0];
        let width = vec![2000.0];
        let height = vec![1550.0, 1650.0];
        Self { length, width, height, unit: LengthUnit::Mm, kg: None, models: None }
    }
}

/// The work that `carhaul quote` is about. Other commands take it as part of the demand.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct QuoteKeys {
    /// A table of new orders.
    pub orders: Option<Source>,
    /// A table of new lanes, each with its cars a week, month or year.
    pub lanes: Option<Source>,
    /// Where the cars of one new lane start.
    pub from: Option<String>,
    /// And where they go.
    pub to: Option<String>,
    /// That lane's cars in a week.
    pub per_week: Option<f64>,
    /// What each new car is to earn, unless its table says otherwise.
    pub price: Option<f64>,
    /// The days from ready to promised on new lanes. By default, what the other cars usually have.
    pub promise_days: Option<f64>,
    /// The class of the cars on new lanes. By default they are mixed as the other cars are.
    pub class: Option<String>,
    /// In place of new work, the customer whose cars might be lost.
    pub customer: Option<String>,
    /// Whether the scenario runs without this work. The study sets it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub left_out: bool,
    /// The two ends of the only new lane that it runs with. The study sets them.
    pub only: Option<[String; 2]>,
}

impl QuoteKeys {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
