//! A table of new lanes with their volumes.

use super::reader::Reader;
use super::vocabulary::TENDER;
use crate::input::names::site_key;
use crate::input::rules::SiteNames;
use crate::input::table::{Input, Record, Summary, Table};
use crate::input::{InputError, Problems};
use crate::model::SiteId;

/// Each column of volumes, with the weeks that it stands for.
const VOLUMES: [(&str, f64); 3] = [("per_week", 1.0), ("per_month", 365.0 / 84.0), ("per_year", 365.0 / 7.0)];
pub const PROMISE_DAYS: std::ops::RangeInclusive<f64> = 0.0..=3650.0;
pub const CARS: std::ops::RangeInclusive<f64> = 0.0..=1e7;

#[derive(Clone, Copy)]
pub struct NewLane {
    pub ends: [SiteId; 2],
    pub per_week: f64,
    pub price: Option<f64>,
    pub promise_days: Option<f64>,
    pub class: Option<u8>,
}

#[derive(PartialEq)]
pub struct TenderReader {
    pub sites: SiteNames,
    pub classes: Vec<String>,
}

/// The error is for a message.
pub fn class_named(name: &str, classes: &[String]) -> Result<u8, String> {
    let place = classes.iter().position(|class| site_key(class) == site_key(name));
    place.map(|place| place as u8).ok_or_else(|| format!("{name:?} is no class; write one of {}", classes.join(", ")))
}

impl Reader for TenderReader {
    type Contents = Vec<NewLane>;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Vec<NewLane>, Summary), InputError> {
        let table = Table::with_fields(input, &TENDER, problems)?;
        let Some(volume) = VOLUMES.into_iter().find(|volume| table.has(volume.0)) else {
            let mend = input.how_to_name("per_year");
            let why = format!("the volumes are missing; add a column per_week, per_month or per_year, or {mend}");
            return Err(InputError::new(table.place(&table.header), why));
        };
        let lanes = table.rows.iter().filter_map(|row| self.lane(&mut table.record(row, problems), volume)).collect();
        Ok((lanes, table.conclude(problems)))
    }
}

impl TenderReader {
    fn lane(&self, record: &mut Record, (volume, weeks): (&str, f64)) -> Option<NewLane> {
        let sites = &self.sites;
        let [from, to] =
            ["from", "to"].map(|end| record.named(end, |name| sites.find(name), |name| sites.unknown(name)));
        if from.is_some() && from == to {
            record.fault("to", "same site", || "is where the lane starts; change it, or remove the row");
        }
        let cars = record.require(volume).number(volume, CARS);
        let (price, promise_days) = (record.money("price"), record.number("promise_days", PROMISE_DAYS));
        let class = record.parsed("class", |cell| class_named(&cell.text(), &self.classes));
        let lane = NewLane { ends: [from?, to?], per_week: cars? / weeks, price, promise_days, class };
        (!record.is_left_out()).then_some(lane)
    }
}
