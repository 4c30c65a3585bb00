//! The limits on a driver's hours. `docs/drivers.md` has their sources.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::calendar::{HOUR, Time};

/// Whose law limits the drivers' hours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DriverRules {
    /// Only `driving_hours_per_day`, and each trip starts with a rested driver.
    #[default]
    Simple,
    /// Regulation (EC) 561/2006, without its allowances.
    Eu,
    /// 49 CFR 395.3, with 70 hours in 8 days.
    Us,
    /// A break after four hours, on top of `driving_hours_per_day`.
    China,
}

/// Figures in place of those of the `driver_rules`. A limit that those lack cannot be added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct DriverLimits {
    /// The most driving between breaks.
    pub break_after_hours: Option<f64>,
    pub break_minutes: Option<f64>,
    /// The most driving between daily rests.
    pub daily_driving_hours: Option<f64>,
    pub daily_rest_hours: Option<f64>,
    /// From the end of a daily rest until all work must stop (eu), or all driving (us).
    pub shift_hours: Option<f64>,
    /// The most driving from Monday to Sunday.
    pub weekly_driving_hours: Option<f64>,
    /// The most driving in two such weeks in a row.
    pub fortnightly_driving_hours: Option<f64>,
    /// The weekly rest (eu), or the rest that restarts the cycle (us).
    pub weekly_rest_hours: Option<f64>,
    /// From the end of one weekly rest until the next must begin.
    pub weekly_rest_within_hours: Option<f64>,
    /// The hours on duty within `cycle_days` after which there is no more driving.
    pub cycle_hours: Option<f64>,
    pub cycle_days: Option<f64>,
}

impl DriverRules {
    pub fn name(self) -> &'static str {
        match self {
            Self::Simple => "simple",
            Self::Eu => "eu",
            Self::Us => "us",
            Self::China => "china",
        }
    }

    /// Whether the daily limit and rest are the scenario's `driving_hours_per_day`, and not a law's.
    pub fn takes_daily_hours(self) -> bool {
        matches!(self, Self::Simple | Self::China)
    }

    pub fn table(self, driving_hours_per_day: f64) -> DriverLimits {
        let own_day = DriverLimits {
            daily_driving_hours: Some(driving_hours_per_day),
            daily_rest_hours: Some(24.0 - driving_hours_per_day),
            ..DriverLimits::default()
        };
        match self {
            Self::Simple => own_day,
            Self::China => DriverLimits { break_after_hours: Some(4.0), break_minutes: Some(20.0), ..own_day },
            Self::Eu => DriverLimits {
                break_after_hours: Some(4.5),
                break_minutes: Some(45.0),
                daily_driving_hours: Some(9.0),
                daily_rest_hours: Some(11.0),
                // So that the rest ends within 24 hours of the last one.
                shift_hours: Some(13.0),
                weekly_driving_hours: Some(56.0),
                fortnightly_driving_hours: Some(90.0),
                weekly_rest_hours: Some(45.0),
                weekly_rest_within_hours: Some(144.0),
                ..DriverLimits::default()
            },
            Self::Us => DriverLimits {
                break_after_hours: Some(8.0),
                break_minutes: Some(30.0),
                daily_driving_hours: Some(11.0),
                daily_rest_hours: Some(10.0),
                shift_hours: Some(14.0),
                weekly_rest_hours: Some(34.0),
                cycle_hours: Some(70.0),
                cycle_days: Some(8.0),
                ..DriverLimits::default()
            },
        }
    }
}

impl DriverLimits {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Each figure with its key.
    pub fn entries(&self) -> [(&'static str, Option<f64>); 11] {
        [
            ("break_after_hours", self.break_after_hours),
            ("break_minutes", self.break_minutes),
            ("daily_driving_hours", self.daily_driving_hours),
            ("daily_rest_hours", self.daily_rest_hours),
            ("shift_hours", self.shift_hours),
            ("weekly_driving_hours", self.weekly_driving_hours),
            ("fortnightly_driving_hours", self.fortnightly_driving_hours),
            ("weekly_rest_hours", self.weekly_rest_hours),
            ("weekly_rest_within_hours", self.weekly_rest_within_hours),
            ("cycle_hours", self.cycle_hours),
            ("cycle_days", self.cycle_days),
        ]
    }

    /// These figures, and the table's where there is none.
    pub fn or(self, table: Self) -> Self {
        Self {
            break_after_hours: self.break_after_hours.or(table.break_after_hours),
            break_minutes: self.break_minutes.or(table.break_minutes),
            daily_driving_hours: self.daily_driving_hours.or(table.daily_driving_hours),
            daily_rest_hours: self.daily_rest_hours.or(table.daily_rest_hours),
            shift_hours: self.shift_hours.or(table.shift_hours),
            weekly_driving_hours: self.weekly_driving_hours.or(table.weekly_driving_hours),
            fortnightly_driving_hours: self.fortnightly_driving_hours.or(table.fortnightly_driving_hours),
            weekly_rest_hours: self.weekly_rest_hours.or(table.weekly_rest_hours),
            weekly_rest_within_hours: self.weekly_rest_within_hours.or(table.weekly_rest_within_hours),
            cycle_hours: self.cycle_hours.or(table.cycle_hours),
            cycle_days: self.cycle_days.or(table.cycle_days),
        }
    }
}

/// At most `after` of one thing, and then `takes` of rest.
#[derive(Clone, Copy)]
pub struct Pause {
    pub after: Time,
    pub takes: Time,
}

/// At most so much duty within any span of this length.
#[derive(Clone, Copy)]
pub struct Cycle {
    pub most: Time,
    pub span: Time,
}

/// The limits in force, in seconds.
#[derive(Clone, Copy)]
pub struct Limits {
    pub rules: DriverRules,
    pub breaks: Option<Pause>,
    pub daily: Pause,
    pub shift: Option<Time>,
    pub weekly_driving: Option<Time>,
    pub fortnightly_driving: Option<Time>,
    pub weekly_rest: Option<Time>,
    pub weekly_rest_within: Option<Time>,
    pub cycle: Option<Cycle>,
}

impl Limits {
    /// The figures must be complete for their rules.
    pub fn new(rules: DriverRules, figures: DriverLimits) -> Self {
        let seconds = |hours: Option<f64>| hours.map(|hours| (hours * HOUR as f64).round() as Time);
        let breaks =
            seconds(figures.break_after_hours).zip(seconds(figures.break_minutes.map(|minutes| minutes / 60.0)));
        let cycle = seconds(figures.cycle_hours).zip(seconds(figures.cycle_days.map(|days| days * 24.0)));
        let [driving, rest] =
            [figures.daily_driving_hours, figures.daily_rest_hours].map(|hours| seconds(hours).unwrap_or(0));
        Self {
            rules,
            breaks: breaks.map(|(after, takes)| Pause { after, takes }),
            daily: Pause { after: driving, takes: rest },
            shift: seconds(figures.shift_hours),
            weekly_driving: seconds(figures.weekly_driving_hours),
            fortnightly_driving: seconds(figures.fortnightly_driving_hours),
            weekly_rest: seconds(figures.weekly_rest_hours),
            weekly_rest_within: seconds(figures.weekly_rest_within_hours),
            cycle: cycle.map(|(most, span)| Cycle { most, span }),
        }
    }

    /// Whether a driver stays with an owned carrier, and brings the hours of earlier trips.
    pub fn carries_over(&self) -> bool {
        self.rules != DriverRules::Simple
    }

    /// In America loading counts as a break from driving, and may go on after the shift's end.
    pub fn bind_driving_only(&self) -> bool {
        self.rules == DriverRules::Us
    }
}
