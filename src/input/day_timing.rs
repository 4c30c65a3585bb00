//! A day file's keys about driving, stopping and opening.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::limits;
use super::matrix::matrix;
use super::rules::{AMOUNTS, Faults};
use crate::model::{Network, SiteTiming, Timing, Window};

pub const NEEDS_TIMING: &str = "needs driving times; give the day \"timing\": {\"speed_kmh\": 65}, or remove this key";
/// So that no time overflows.
const SPEEDS: std::ops::RangeInclusive<f64> = 0.001..=limits::AMOUNT;
const SHIFTS: std::ops::RangeInclusive<f64> = 0.1..=24.0;

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TimingEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    speed_kmh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hours: Option<Vec<Value>>,
    minutes_per_stop: f64,
    minutes_per_car: f64,
    minutes_per_move: f64,
    driving_hours_per_day: Option<f64>,
}

/// Those of one site.
#[derive(Default)]
pub struct SiteKeys {
    pub open: Option<Vec<[f64; 2]>>,
    pub minutes_per_stop: Option<f64>,
}

impl TimingEntry {
    pub fn read(&self, sites: &[SiteKeys], faults: &mut Faults) -> Timing {
        let mend = "has no driving times; give speed_kmh, or hours with a row for each site";
        faults.unless(self.speed_kmh.is_some() || self.hours.is_some(), "timing", mend);
        let (speed_kmh, driving_hours_per_day) =
            (self.speed_kmh.unwrap_or(1.0), self.driving_hours_per_day.unwrap_or(24.0));
        faults.range("timing.speed_kmh", speed_kmh, SPEEDS);
        faults.range("timing.driving_hours_per_day", driving_hours_per_day, SHIFTS);
        faults.range("timing.minutes_per_stop", self.minutes_per_stop, AMOUNTS);
        faults.range("timing.minutes_per_car", self.minutes_per_car, AMOUNTS);
        faults.range("timing.minutes_per_move", self.minutes_per_move, AMOUNTS);
        let hours = self.hours.as_ref().and_then(|rows| matrix("timing.hours", "hours", rows, sites.len(), faults));
        let sites = sites.iter().enumerate().map(|(index, site)| site.read(index, self.minutes_per_stop, faults));
        Timing {
            speed_kmh,
            hours: hours.map(Arc::new),
            minutes_per_car: self.minutes_per_car,
            minutes_per_move: self.minutes_per_move,
            driving_hours_per_day,
            sites: sites.collect(),
        }
    }

    pub fn of(timing: &Timing, network: &Network) -> Self {
        let row = |from| network.site_ids().map(|to| timing.driving_hours(network, from, to)).collect();
        Self {
            speed_kmh: timing.hours.is_none().then_some(timing.speed_kmh),
            hours: timing.hours.is_some().then(|| network.site_ids().map(row).collect()),
            minutes_per_stop: usual_minutes_per_stop(timing),
            minutes_per_car: timing.minutes_per_car,
            minutes_per_move: timing.minutes_per_move,
            driving_hours_per_day: Some(timing.driving_hours_per_day),
        }
    }
}

/// What is written for the day. A site's own is written where it differs.
fn usual_minutes_per_stop(timing: &Timing) -> f64 {
    timing.sites.first().map_or(0.0, |site| site.minutes_per_stop)
}

impl SiteKeys {
    pub fn of(timing: &Timing, site: usize) -> Self {
        let SiteTiming { open, minutes_per_stop } = &timing.sites[site];
        Self {
            open: open.as_ref().map(|windows| windows.iter().map(|window| [window.opens, window.closes]).collect()),
            minutes_per_stop: Some(*minutes_per_stop).filter(|&own| own != usual_minutes_per_stop(timing)),
        }
    }

    /// None if the site has neither.
    pub fn first_key(&self) -> Option<&'static str> {
        self.open.as_ref().map(|_| "open").or(self.minutes_per_stop.map(|_| "minutes_per_stop"))
    }

    fn read(&self, index: usize, usual_minutes: f64, faults: &mut Faults) -> SiteTiming {
        faults.range(format!("sites[{index}].minutes_per_stop"), self.minutes_per_stop.unwrap_or(0.0), AMOUNTS);
        let mut windows = Vec::new();
        for (place, &[opens, closes]) in self.open.iter().flatten().enumerate() {
            for hours in [opens, closes] {
                faults.range(format!("sites[{index}].open[{place}]"), hours, -limits::AMOUNT..=limits::AMOUNT);
            }
            if closes < opens {
                let mend = "write [from, to] in hours after the dispatch, such as [22, 30] for a night";
                faults.add(
                    format!("sites[{index}].open[{place}]"),
                    format!("closes at {closes}, before it opens at {opens}; {mend}"),
                );
            }
            windows.push(Window { opens, closes });
        }
        SiteTiming {
            minutes_per_stop: self.minutes_per_stop.unwrap_or(usual_minutes),
            open: self.open.is_some().then(|| Window::joined(windows)),
        }
    }
}
