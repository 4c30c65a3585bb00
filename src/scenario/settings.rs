//! The sections of a scenario that the simulation reads as they are written, with their defaults.
//! The comments on the fields become the JSON Schema's descriptions.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use super::bans::{Ban, Moment};
use super::customers::Customer;
use super::driver_rules::{DriverLimits, DriverRules};
use super::{Clock, DAY, Date, Hours, Period, Weekday};
use crate::model::{Demand, Tariff, Weights};
use crate::planner::{Algorithm, PaperSettings};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Operations {
    /// The times of day at which trips are planned and leave.
    pub dispatch_at: Vec<Clock>,
    /// Until this time of day, a carrier that comes free after a dispatch may be sent again at once.
    #[schemars(with = "Option<String>")]
    pub dispatch_until: Option<Clock>,
    /// The weekdays with a dispatch. Trips under way go on regardless.
    pub working_days: Vec<Weekday>,
    /// Periods without a dispatch.
    pub holidays: Vec<Period>,
    /// Driving speed, where the distances give no hours.
    pub speed_kmh: f64,
    pub driver_rules: DriverRules,
    #[serde(skip_serializing_if = "DriverLimits::is_empty")]
    pub driver_limits: DriverLimits,
    /// Whether drivers use what "eu" allows now and then: longer days, shorter rests and split breaks.
    pub driver_allowances: bool,
    /// After this long at the wheel a driver rests for the remainder of 24 hours. For "simple" and "china" only.
    pub driving_hours_per_day: f64,
    /// When carriers must stand, such as `{ from = "sun 00:00", to = "sun 22:00" }`. Dates may take the weekdays' place.
    pub driving_bans: Vec<Ban>,
    /// Time at each stop away from home, before any car is handled.
    pub minutes_per_stop: f64,
    /// Time to put one car on or take one off, at home too.
    pub minutes_per_car: f64,
    /// Time to take a car off and put it on again, to reach one behind it.
    pub minutes_per_move: f64,
    /// The most stops on a trip.
    pub max_stops: Option<usize>,
    /// The longest trip.
    pub max_trip_km: Option<f64>,
    /// The longest time from a dispatch until the trip has ended.
    pub max_trip_hours: Option<f64>,
    /// The most moves on a trip. 0 is strict last in, first out.
    pub max_moves: Option<usize>,
    /// Whether a trip may stop at one site twice.
    pub revisit: bool,
    /// When DCs open and close, unless the sites table says otherwise. Carriers wait for them.
    pub dc_hours: Hours,
    /// The weekdays on which DCs open.
    pub dc_days: Vec<Weekday>,
    /// Emissions per km driven, loaded or not, in kg of CO2e from tank to wheel.
    pub co2_kg_per_km: f64,
    /// CO2e from tank to wheel per km with no car on board. With `co2_kg_per_km_full`, it replaces `co2_kg_per_km`.
    pub co2_kg_per_km_empty: Option<f64>,
    /// CO2e from tank to wheel per km with a full load.
    pub co2_kg_per_km_full: Option<f64>,
    /// What making and delivering the fuel adds, as a share of the CO2e from tank to wheel.
    pub co2_upstream_share: f64,
}

impl Default for Operations {
    fn default() -> Self {
        Self {
            dispatch_at: vec![Clock(8 * 3600)],
            dispatch_until: None,
            working_days: Weekday::ALL.to_vec(),
            holidays: Vec::new(),
            speed_kmh: 65.0,
            driver_rules: DriverRules::default(),
            driver_limits: DriverLimits::default(),
            driver_allowances: false,
            driving_hours_per_day: 10.0,
            driving_bans: Vec::new(),
            minutes_per_stop: 30.0,
            minutes_per_car: 5.0,
            minutes_per_move: 0.0,
            max_stops: None,
            max_trip_km: None,
            max_trip_hours: None,
            max_moves: None,
            revisit: false,
            dc_hours: [Clock(0), Clock(DAY)],
            dc_days: Weekday::ALL.to_vec(),
            co2_kg_per_km: 1.0,
            co2_kg_per_km_empty: None,
            co2_kg_per_km_full: None,
            co2_upstream_share: 0.25,
        }
    }
}

impl Operations {
    /// The figures of the drivers' rules, with the user's in their place.
    pub fn drivers_figures(&self) -> DriverLimits {
        let daily_hours = self.driver_limits.daily_driving_hours.unwrap_or(self.driving_hours_per_day);
        self.driver_limits.or(self.driver_rules.table(daily_hours))
    }

    pub fn dispatches_on(&self, date: Date) -> bool {
        self.working_days.contains(&date.weekday()) && !self.holidays.iter().any(|holiday| holiday.contains(date))
    }
}

/// A type of carrier, owned or hired.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FleetEntry {
    pub id: String,
    /// The site at which it is based: a warehouse or a DC.
    pub home: String,
    /// How many are owned at the start; for hired carriers, the most that can be hired in a day.
    #[serde(default = "one::<usize>")]
    pub count: usize,
    /// Slots per class, smallest class first.
    pub slots: Vec<u32>,
    #[serde(default = "one::<f64>")]
    pub cost_per_km: f64,
    #[serde(default)]
    pub cost_per_stop: f64,
    #[serde(default = "one::<f64>")]
    pub cost_per_trip: f64,
    /// The cost of taking a car off and putting it on again, to reach one behind it.
    #[serde(default)]
    pub cost_per_move: f64,
    /// The cost of each hour of a trip, less its daily and weekly rests.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub cost_per_hour: f64,
    /// The cost of each daily rest away from home, on a trip or between two.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub cost_per_night_out: f64,
    /// Whether it may end a trip wherever it unloads, and start the next one there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub roams: bool,
    /// When it must be home each week, such as "fri 20:00". It stays until the next working day.
    #[schemars(with = "Option<String>")]
    pub home_by: Option<Moment>,
    /// The most nights in a row away from home.
    pub max_nights_out: Option<u32>,
    /// In place of the one in `[operations]`.
    pub max_stops: Option<usize>,
    /// In place of the one in `[operations]`.
    pub max_trip_km: Option<f64>,
    /// In place of the one in `[operations]`.
    pub max_trip_hours: Option<f64>,
    /// The most that the cars on board may weigh.
    pub payload_kg: Option<f64>,
    /// Its own kg of CO2e per km from tank to wheel, in place of the factors in `[operations]`.
    pub co2_kg_per_km: Option<f64>,
    /// The same with no car on board. With `co2_kg_per_km_full`, it replaces `co2_kg_per_km`.
    pub co2_kg_per_km_empty: Option<f64>,
    /// The same with a full load.
    pub co2_kg_per_km_full: Option<f64>,
    /// The kg of CO2e per km from making its fuel or electricity, in place of `operations.co2_upstream_share`.
    pub co2_upstream_kg_per_km: Option<f64>,
    /// The cost of owning one for a day, used or not.
    #[serde(default)]
    pub cost_per_day: f64,
    /// Whether these are hired trip by trip, at the costs given, and reported apart.
    #[serde(default)]
    pub hired: bool,
    /// Carriers that join or leave on a date.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<FleetChange>,
    /// The numbers of its trucks in the orders' history. Only a backtest uses them, so they need not match the count.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trucks: Vec<String>,
    /// What `init` guessed. The results say so while a key still has the value given here.
    #[serde(default, skip_serializing_if = "Guessed::is_empty")]
    pub guessed: Guessed,
}

fn is_zero(amount: &f64) -> bool {
    *amount == 0.0
}

fn one<T: From<u8>>() -> T {
    T::from(1)
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FleetChange {
    /// The first day with the new number.
    pub date: Date,
    /// How many join; negative for those withdrawn.
    pub add: i32,
}

impl FleetEntry {
    pub fn tariff(&self) -> Tariff {
        Tariff {
            per_km: self.cost_per_km,
            per_stop: self.cost_per_stop,
            per_trip: self.cost_per_trip,
            per_move: self.cost_per_move,
            per_hour: self.cost_per_hour,
            per_night: self.cost_per_night_out,
        }
    }

    /// Whether a limit or a price of its own depends on how long its trips take.
    pub fn depends_on_time(&self) -> bool {
        let has_limits = self.home_by.is_some() || self.max_nights_out.is_some() || self.max_trip_hours.is_some();
        has_limits || self.roams || self.tariff().prices_time()
    }

    /// The carriers in service on a date. Withdrawing more than there are leaves none.
    pub fn count_on(&self, date: Date) -> usize {
        let added: i64 =
            self.changes.iter().filter(|change| change.date <= date).map(|change| i64::from(change.add)).sum();
        self.count.saturating_add_signed(added as isize)
    }

    /// The most that are ever in service.
    pub fn peak_count(&self) -> usize {
        self.changes.iter().map(|change| self.count_on(change.date)).fold(self.count, usize::max)
    }
}

/// How the number of new cars varies from day to day.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Arrivals {
    /// Not at all. Fractions of a car carry over.
    Fixed,
    #[default]
    Poisson,
    /// Negative binomial, with `dispersion` times the variance of Poisson.
    #[serde(alias = "over-dispersed")]
    Overdispersed,
}

/// One kind of generated demand.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Stream {
    /// New cars per calendar day, on average over a week.
    pub per_day: f64,
    pub arrivals: Arrivals,
    /// Variance over mean of a day's count, for `arrivals = "overdispersed"`.
    pub dispersion: f64,
    /// Relative volumes from Monday to Sunday. They are scaled to a mean of 1.
    pub weekdays: [f64; 7],
    /// Factors on the volume from January to December. They are used as given.
    pub months: [f64; 12],
    /// Cars become ready evenly between these times of day.
    pub ready_between: [Clock; 2],
    /// Relative shares of the classes. Equal if left out.
    pub class_mix: Vec<f64>,
    /// Days from ready to promised, also for listed orders without `promised_at`.
    pub promise_days: f64,
    /// The share of these cars that go to a warehouse and not to a DC.
    pub to_warehouses: f64,
    /// The share of these cars that start or end at the warehouse nearest to their DC.
    /// For the others the warehouse is drawn by its share.
    pub nearest_warehouse: f64,
    /// Relative shares by origin and then destination, in place of the sites' shares.
    #[serde(deserialize_with = "empty_if_removed", skip_serializing_if = "BTreeMap::is_empty")]
    pub lanes: BTreeMap<String, BTreeMap<String, f64>>,
    /// Whether a variant's `lanes` take the place of those of the file that it extends. If false, they join them.
    #[serde(skip_serializing)]
    pub replace_lanes: Option<bool>,
    /// By origin, what sets its cars apart from the others'.
    #[serde(deserialize_with = "empty_if_removed", skip_serializing_if = "BTreeMap::is_empty")]
    pub origins: BTreeMap<String, Origin>,
    /// By name, who pays for these cars, and how much.
    #[serde(deserialize_with = "empty_if_removed", skip_serializing_if = "BTreeMap::is_empty")]
    pub customers: BTreeMap<String, Customer>,
}

/// Keys that one origin's generated cars have in place of those of their kind of demand.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Origin {
    pub class_mix: Option<Vec<f64>>,
    pub promise_days: Option<f64>,
    /// Variance over mean of its own day's count, as for a port that ships fill in bursts. It needs `lanes`.
    pub dispersion: Option<f64>,
    /// Its relative volumes from Monday to Sunday. They need `lanes`.
    pub weekdays: Option<[f64; 7]>,
}

impl Origin {
    /// Whether its cars are counted apart from the other origins'.
    pub fn has_own_count(&self) -> bool {
        self.dispersion.is_some() || self.weekdays.is_some()
    }
}

/// A variant takes a key back with "none", which is read as null.
pub fn empty_if_removed<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(keys: D) -> Result<T, D::Error> {
    Option::deserialize(keys).map(Option::unwrap_or_default)
}

impl Stream {
    pub fn class_mix_at(&self, origin: &str) -> &[f64] {
        self.origins.get(origin).and_then(|origin| origin.class_mix.as_deref()).unwrap_or(&self.class_mix)
    }

    pub fn promise_days_at(&self, origin: &str) -> f64 {
        self.origins.get(origin).and_then(|origin| origin.promise_days).unwrap_or(self.promise_days)
    }
}

impl Default for Stream {
    fn default() -> Self {
        Self {
            per_day: 0.0,
            arrivals: Arrivals::default(),
            dispersion: 3.0,
            weekdays: [1.0; 7],
            months: [1.0; 12],
            ready_between: [Clock(0), Clock(DAY)],
            class_mix: Vec::new(),
            promise_days: 7.0,
            to_warehouses: 0.0,
            nearest_warehouse: 0.0,
            lanes: BTreeMap::new(),
            replace_lanes: None,
            origins: BTreeMap::new(),
            customers: BTreeMap::new(),
        }
    }
}

/// A period with more or fewer cars.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Surge {
    pub from: Date,
    pub to: Date,
    /// On the volume.
    pub factor: f64,
    /// The kind of demand that changes. Both if left out.
    pub demand: Option<Demand>,
    /// The site whose cars change. All of them if left out.
    pub site: Option<String>,
    /// Whether it holds for listed and drawn cars too, and not only for generated ones.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub listed: bool,
}

/// A period in which a plant makes no cars. They are not made up later.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Shutdown {
    pub from: Date,
    pub to: Date,
    /// The plant's warehouse. All of them if left out.
    pub site: Option<String>,
    /// Whether it holds for listed and drawn cars too, and not only for generated ones.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub listed: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Urgency {
    /// The factor on a lane's full-load share. 0 gives the paper's plain urgency.
    pub lane_credit: f64,
    /// The factor on all of `base` and `per_day`.
    pub scale: f64,
    pub outbound: Ageing,
    pub transfer: Ageing,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(extend("required" = []))]
pub struct Ageing {
    /// A car's urgency when it becomes ready.
    pub base: f64,
    /// What each day of waiting adds.
    pub per_day: f64,
}

impl Default for Urgency {
    fn default() -> Self {
        let ageing = |value| Ageing { base: value, per_day: value };
        Self { lane_credit: 1.0, scale: 1.0, outbound: ageing(60.0), transfer: ageing(300.0) }
    }
}

/// How the two kinds of demand share the fleet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum PolicyMix {
    /// A trip may carry both.
    #[default]
    Joint,
    /// A trip carries one kind, on any carrier.
    Separate,
    /// Some carriers take transfers only, and the rest outbound cars only.
    Dedicated,
}

impl PolicyMix {
    pub const ALL: [Self; 3] = [Self::Joint, Self::Separate, Self::Dedicated];

    pub fn name(self) -> &'static str {
        match self {
            Self::Joint => "joint",
            Self::Separate => "separate",
            Self::Dedicated => "dedicated",
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Planner {
    pub algorithm: Algorithm,
    /// The factor on the standard number of iterations, which follows the size of each day.
    pub effort: f64,
    /// A fixed number of iterations per dispatch, in place of `effort`.
    pub iterations: Option<u64>,
    pub weights: Weights,
    pub paper: PaperSettings,
}

impl Default for Planner {
    fn default() -> Self {
        let (algorithm, weights, paper) = Default::default();
        Self { algorithm, effort: 1.0, iterations: None, weights, paper }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Disruptions {
    /// The standard deviation of a leg's driving time over its mean, which stays as it is.
    pub travel_time_noise: f64,
    /// The mean number of breakdowns in 1,000 km.
    pub breakdowns_per_1000_km: f64,
    /// How long a breakdown holds a carrier and its load.
    pub repair_hours: f64,
}

impl Disruptions {
    pub fn can_happen(&self) -> bool {
        self.travel_time_noise > 0.0 || self.breakdowns_per_1000_km > 0.0
    }
}

impl Default for Disruptions {
    fn default() -> Self {
        Self { travel_time_noise: 0.0, breakdowns_per_1000_km: 0.0, repair_hours: 12.0 }
    }
}

/// The values that were guessed. Each counts as a guess for as long as its key still has that value.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Guessed {
    pub count: Option<usize>,
    pub slots: Option<Vec<u32>>,
    pub cost_per_km: Option<f64>,
    pub cost_per_stop: Option<f64>,
    pub cost_per_trip: Option<f64>,
    pub cost_per_day: Option<f64>,
}

impl Guessed {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
