//! The limits on a driver's hours. `docs/drivers.md` has their sources.

use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::calendar::{DAY, Time};

/// Whose law limits the drivers' hours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DriverRules {
    /// Only `driving_hours_per_day`, and each trip starts with a rested driver.
    #[default]
    Simple,
    /// Regulation (EC) 561/2006 on driving, and Directive 2002/15/EC on working time.
    Eu,
    /// 49 CFR 395.3, with the 70 hours in 8 days of a firm that drives every day.
    Us,
    /// A break after four hours, on top of `driving_hours_per_day`.
    China,
}

/// Makes the struct and its lists from one table, so that they cannot drift apart.
macro_rules! driver_limits {
    ($($(#[$doc:meta])* $key:ident,)*) => {
        /// Figures in place of those of the `driver_rules`. A limit that those lack cannot be added.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(deny_unknown_fields)]
        pub struct DriverLimits {
            $($(#[$doc])* pub $key: Option<f64>,)*
        }

        impl DriverLimits {
            /// Each figure with its key.
            pub fn entries(&self) -> Vec<(&'static str, Option<f64>)> {
                vec![$((stringify!($key), self.$key),)*]
            }

            /// These figures, and the table's where there is none.
            pub fn or(self, table: Self) -> Self {
                Self { $($key: self.$key.or(table.$key),)* }
            }
        }
    };
}

driver_limits! {
    /// The most driving between breaks.
    break_after_hours,
    break_minutes,
    /// The most driving between daily rests.
    daily_driving_hours,
    daily_rest_hours,
    /// From the end of a daily rest until all work must stop (eu), or all driving (us).
    shift_hours,
    /// The most driving from Monday to Sunday.
    weekly_driving_hours,
    /// The most driving in two such weeks in a row.
    fortnightly_driving_hours,
    /// The weekly rest (eu), or the rest that restarts the cycle (us).
    weekly_rest_hours,
    /// From the end of one weekly rest until the next must begin.
    weekly_rest_within_hours,
    /// The hours on duty within `cycle_days` after which there is no more driving.
    cycle_hours,
    cycle_days,
    /// The most work between breaks. Driving and loading are both work.
    work_break_after_hours,
    work_break_minutes,
    /// A shift with more work than this needs `long_day_break_minutes` of breaks in all.
    long_day_hours,
    long_day_break_minutes,
    /// The most work in the 24 hours from the start of a shift, if some of it is at night.
    night_work_hours,
    /// The hour of the day at which the night begins.
    night_from_hour,
    /// And that at which it ends.
    night_until_hour,
    /// The most work from Monday to Sunday.
    weekly_work_hours,
    /// The most work a week, on average over `reference_weeks`.
    average_weekly_work_hours,
    reference_weeks,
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
                work_break_after_hours: Some(6.0),
                work_break_minutes: Some(30.0),
                long_day_hours: Some(9.0),
                long_day_break_minutes: Some(45.0),
                night_work_hours: Some(10.0),
                night_from_hour: Some(0.0),
                night_until_hour: Some(4.0),
                weekly_work_hours: Some(60.0),
                average_weekly_work_hours: Some(48.0),
                reference_weeks: Some(17.0),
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

/// The limits on working time, in seconds.
#[derive(Clone, Copy)]
pub struct WorkLimits {
    pub breaks: Pause,
    /// A shift's work goes beyond `after` only once its breaks add up to `takes`.
    pub long_day: Pause,
    pub with_night_work: Time,
    /// As a time of day, and the night's length.
    night_ends: Time,
    night_length: Time,
    pub weekly: Time,
    pub weekly_average: Time,
    pub reference_weeks: Time,
}

fn seconds(hours: Option<f64>) -> Option<Time> {
    hours.map(super::calendar::seconds)
}

impl Pause {
    fn new(after_hours: Option<f64>, minutes: Option<f64>) -> Option<Self> {
        Some(Self { after: seconds(after_hours)?, takes: seconds(minutes.map(|minutes| minutes / 60.0))? })
    }
}

impl WorkLimits {
    fn new(figures: &DriverLimits) -> Option<Self> {
        let night_ends = seconds(figures.night_until_hour)?;
        Some(Self {
            breaks: Pause::new(figures.work_break_after_hours, figures.work_break_minutes)?,
            long_day: Pause::new(figures.long_day_hours, figures.long_day_break_minutes)?,
            with_night_work: seconds(figures.night_work_hours)?,
            night_ends,
            night_length: (night_ends - seconds(figures.night_from_hour)?).rem_euclid(DAY),
            weekly: seconds(figures.weekly_work_hours)?,
            weekly_average: seconds(figures.average_weekly_work_hours)?,
            reference_weeks: (figures.reference_weeks?.round() as Time).max(1),
        })
    }

    /// The night that holds or follows a time.
    #[inline]
    pub fn night_from(&self, time: Time) -> Range<Time> {
        let ends = time + DAY - (time - self.night_ends).rem_euclid(DAY);
        ends - self.night_length..ends
    }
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
    pub work: Option<WorkLimits>,
    pub has_allowances: bool,
}

impl Limits {
    /// The figures must be complete for their rules.
    pub fn new(rules: DriverRules, figures: DriverLimits, has_allowances: bool) -> Self {
        let cycle = seconds(figures.cycle_hours).zip(seconds(figures.cycle_days.map(|days| days * 24.0)));
        let [driving, rest] =
            [figures.daily_driving_hours, figures.daily_rest_hours].map(|hours| seconds(hours).unwrap_or(0));
        Self {
            rules,
            breaks: Pause::new(figures.break_after_hours, figures.break_minutes),
            daily: Pause { after: driving, takes: rest },
            shift: seconds(figures.shift_hours),
            weekly_driving: seconds(figures.weekly_driving_hours),
            fortnightly_driving: seconds(figures.fortnightly_driving_hours),
            weekly_rest: seconds(figures.weekly_rest_hours),
            weekly_rest_within: seconds(figures.weekly_rest_within_hours),
            cycle: cycle.map(|(most, span)| Cycle { most, span }),
            work: WorkLimits::new(&figures),
            has_allowances,
        }
    }

    /// The most loading that a rested driver can do without a pause.
    #[inline]
    pub fn longest_work(&self) -> Time {
        let of_work = self.work.map_or(Time::MAX, |work| {
            work.breaks
                .after
                .min(work.long_day.after)
                .min(work.with_night_work)
                .min(work.weekly)
                .min(work.weekly_average)
        });
        of_work.min(self.shift.unwrap_or(Time::MAX)).min(self.weekly_rest_within.unwrap_or(Time::MAX))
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
