//! Time zones by name.

use chrono::{NaiveDate, NaiveDateTime, Offset, TimeDelta, TimeZone as _};
use chrono_tz::{GapInfo, OffsetName, TZ_VARIANTS, Tz, TzOffset};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::input::error::nearest;

/// A zone of the IANA database, such as "Europe/Berlin", "Asia/Shanghai" or "UTC".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
pub struct TimeZone(#[schemars(with = "String")] pub Tz);

impl TimeZone {
    /// The seconds by which this reading of the zone's clock is ahead of UTC. Of an hour that comes twice, the first.
    /// A time that summer time skips is the moment of the change, which keeps its order among the others.
    pub fn offset_at(self, clock: NaiveDateTime) -> i32 {
        let offset = self.0.offset_from_local_datetime(&clock).earliest();
        let of_the_change = || Some((clock - GapInfo::new(&clock, &self.0)?.end?.naive_utc()).num_seconds() as i32);
        offset.map(|offset| offset.fix().local_minus_utc()).or_else(of_the_change).unwrap_or_default()
    }

    /// The seconds ahead of UTC of its winter or summer time with this short name, such as "cst".
    pub fn offset_called(self, name: &str, year: i32) -> Option<i32> {
        let on_first_of = |month| Some(self.0.offset_from_utc_date(&NaiveDate::from_ymd_opt(year, month, 1)?));
        let is_called_so = |offset: &TzOffset| offset.abbreviation().is_some_and(|own| own.eq_ignore_ascii_case(name));
        [1, 7].into_iter().filter_map(on_first_of).find(is_called_so).map(|offset| offset.fix().local_minus_utc())
    }

    /// What the zone's clock shows when one that is `offset` seconds ahead of UTC shows this.
    pub fn clock_at(self, clock: NaiveDateTime, offset: i32) -> NaiveDateTime {
        self.0.from_utc_datetime(&(clock - TimeDelta::seconds(offset.into()))).naive_local()
    }
}

impl TryFrom<String> for TimeZone {
    type Error = String;
    fn try_from(name: String) -> Result<Self, String> {
        zone_named(name.trim()).map(Self).ok_or_else(|| {
            let names = || TZ_VARIANTS.iter().map(|zone| zone.name());
            let by_city = names().find(|zone| zone.to_lowercase().ends_with(&format!("/{}", name.to_lowercase())));
            let example = by_city.or_else(|| nearest(&name, names())).unwrap_or("Europe/Berlin");
            format!("{name:?} is no time zone; write it like {example:?}")
        })
    }
}

impl From<TimeZone> for String {
    fn from(zone: TimeZone) -> Self {
        zone.0.name().into()
    }
}

pub fn zone_named(name: &str) -> Option<Tz> {
    TZ_VARIANTS.iter().copied().find(|zone| zone.name().eq_ignore_ascii_case(name))
}
