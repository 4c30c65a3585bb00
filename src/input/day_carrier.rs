//! A day file's keys about a carrier.

use serde::{Deserialize, Serialize};

use super::day_timing::NEEDS_TIMING;
use super::limits;
use super::rules::{AMOUNTS, Faults, SiteNames};
use crate::model::{Availability, AwayCost, Carrier, CarrierLimits, Demand, Network, SiteId, Tariff};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CarrierEntry {
    pub id: String,
    home: String,
    pub count: Option<usize>,
    slots: Vec<u32>,
    cost_per_km: Option<f64>,
    cost_per_stop: Option<f64>,
    cost_per_trip: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    serves: Option<Demand>,
    #[serde(skip_serializing_if = "Option::is_none")]
    payload_kg: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_per_move: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_per_hour: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_per_night_out: Option<f64>,
    /// Pairs of hours and a cost.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    away_costs: Vec<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    roams: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    free_at: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    home_by: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_stops: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_trip_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_trip_hours: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_nights_out: Option<u32>,
}

/// What a carrier's keys are held against.
pub struct Setting<'s> {
    pub classes: &'s [String],
    pub sites: &'s SiteNames,
    pub has_timing: bool,
}

impl CarrierEntry {
    /// `key` is its place in the file.
    pub fn read(&self, key: &str, setting: &Setting, faults: &mut Faults) -> Option<Carrier> {
        let tariff = Tariff {
            per_km: self.cost_per_km.unwrap_or(1.0),
            per_stop: self.cost_per_stop.unwrap_or(0.0),
            per_trip: self.cost_per_trip.unwrap_or(1.0),
            per_move: self.cost_per_move.unwrap_or(0.0),
            per_hour: self.cost_per_hour.unwrap_or(0.0),
            per_night: self.cost_per_night_out.unwrap_or(0.0),
        };
        faults.carrier(key, &self.slots, [tariff.per_km, tariff.per_stop, tariff.per_trip], setting.classes);
        faults.trip_limits(key, self.max_stops, self.max_trip_km);
        for (name, amount) in [("payload_kg", self.payload_kg), ("cost_per_move", self.cost_per_move)] {
            faults.range(format!("{key}.{name}"), amount.unwrap_or(0.0), AMOUNTS);
        }
        self.check_times(key, setting.has_timing, faults);
        let away_costs = self.away_costs(&format!("{key}.away_costs"), setting.has_timing, faults);
        let home = faults.site(format!("{key}.home"), &self.home, setting.sites)?;
        let Self { max_stops, max_trip_km, max_trip_hours, max_nights_out, .. } = *self;
        Some(Carrier {
            count: self.count.unwrap_or(1),
            serves: self.serves,
            payload_kg: self.payload_kg,
            availability: self.availability(key, home, setting.sites, faults)?,
            limits: CarrierLimits { max_stops, max_trip_km, max_trip_hours, max_nights_out },
            away_costs,
            ..Carrier::new(self.id.clone(), home, self.slots.clone(), tariff)
        })
    }

    fn check_times(&self, key: &str, has_timing: bool, faults: &mut Faults) {
        let of_time = [
            ("cost_per_hour", self.cost_per_hour.filter(|&cost| cost != 0.0), AMOUNTS),
            ("cost_per_night_out", self.cost_per_night_out.filter(|&cost| cost != 0.0), AMOUNTS),
            ("free_at", self.free_at.filter(|&hours| hours != 0.0), AMOUNTS),
            ("max_trip_hours", self.max_trip_hours, AMOUNTS),
            ("max_nights_out", self.max_nights_out.map(f64::from), AMOUNTS),
            // A carrier may be overdue at the dispatch.
            ("home_by", self.home_by, -limits::AMOUNT..=limits::AMOUNT),
        ];
        for (name, amount, range) in of_time {
            let Some(amount) = amount else { continue };
            faults.range(format!("{key}.{name}"), amount, range);
            faults.unless(has_timing, format!("{key}.{name}"), NEEDS_TIMING);
        }
    }

    fn availability(&self, key: &str, home: SiteId, sites: &SiteNames, faults: &mut Faults) -> Option<Availability> {
        let mend = "is for a carrier that must end there, but this one roams; remove one of the two";
        faults.unless(!self.roams || self.end.is_none(), format!("{key}.end"), mend);
        let [start, end] = [("start", &self.start), ("end", &self.end)].map(|(name, site)| {
            site.as_ref().map_or(Some(home), |site| faults.site(format!("{key}.{name}"), site, sites))
        });
        let end = (!self.roams).then_some(end?);
        Some(Availability { start: start?, end, free_from: self.free_at.unwrap_or(0.0), home_by: self.home_by })
    }

    fn away_costs(&self, key: &str, has_timing: bool, faults: &mut Faults) -> Vec<AwayCost> {
        faults.unless(self.away_costs.is_empty() || has_timing, key, NEEDS_TIMING);
        let mut costs = Vec::new();
        for (index, &[after, cost]) in self.away_costs.iter().enumerate() {
            faults.range(format!("{key}[{index}][0]"), after, AMOUNTS);
            faults.range(format!("{key}[{index}][1]"), cost, AMOUNTS);
            costs.push(AwayCost { after, cost });
        }
        costs.sort_by(|a, b| a.after.total_cmp(&b.after));
        costs
    }

    pub fn of(carrier: &Carrier, network: &Network) -> Self {
        let Availability { start, end, free_from, home_by } = carrier.availability;
        let CarrierLimits { max_stops, max_trip_km, max_trip_hours, max_nights_out } = carrier.limits;
        let unless_home = |site: SiteId| (site != carrier.home).then(|| network.name(site).to_owned());
        let unless_zero = |amount: f64| (amount > 0.0).then_some(amount);
        Self {
            id: carrier.id.clone(),
            home: network.name(carrier.home).to_owned(),
            count: Some(carrier.count),
            slots: carrier.slots.clone(),
            cost_per_km: Some(carrier.cost_per_km),
            cost_per_stop: Some(carrier.cost_per_stop),
            cost_per_trip: Some(carrier.cost_per_trip),
            serves: carrier.serves,
            payload_kg: carrier.payload_kg,
            cost_per_move: unless_zero(carrier.cost_per_move),
            cost_per_hour: unless_zero(carrier.cost_per_hour),
            cost_per_night_out: unless_zero(carrier.cost_per_night_out),
            away_costs: carrier.away_costs.iter().map(|away| [away.after, away.cost]).collect(),
            start: unless_home(start),
            end: end.and_then(unless_home),
            roams: end.is_none(),
            free_at: unless_zero(free_from),
            home_by,
            max_stops,
            max_trip_km,
            max_trip_hours,
            max_nights_out,
        }
    }
}
