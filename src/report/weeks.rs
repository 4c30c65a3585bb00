//! A fleet study's service week by week, from its table.

use super::figure::Ends;
use super::tables::{Columns, date};
use super::wording::phrases::and_list;
use crate::kpi::frames::Tables;
use crate::kpi::{Cars, Kpi, Unit};
use crate::study::weeks::TABLE;

pub struct WeeklyService {
    pub fleet: String,
    /// Each week's Monday, counted from 1970, and its on-time rate.
    pub weeks: Vec<(f64, Ends)>,
}

impl WeeklyService {
    /// Empty if there is no such table.
    pub fn of(tables: &Tables, cars: Cars) -> Result<Vec<Self>, String> {
        let Ok(table) = Columns::find(tables, TABLE) else { return Ok(Vec::new()) };
        let weeks = table.numbers("starts_on")?.into_iter().zip(table.estimates(Kpi::OnTimeRate(cars))?);
        let rows: Vec<_> = table.texts("fleet")?.into_iter().zip(weeks).filter(|row| row.1.1.mean.is_some()).collect();
        let fleets = rows.chunk_by(|a, b| a.0 == b.0);
        Ok(fleets.map(|rows| Self { fleet: rows[0].0.into(), weeks: rows.iter().map(|row| row.1).collect() }).collect())
    }

    /// None if it has but one week, or every car is on time.
    fn worst(&self) -> Option<(f64, f64)> {
        let rates = self.weeks.iter().filter_map(|(monday, rate)| Some((*monday, rate.mean?)));
        rates.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|worst| worst.1 < 1.0 && self.weeks.len() > 1)
    }
}

/// Names each fleet's worst week.
pub fn sentence(tables: &Tables) -> Option<String> {
    let phrase = |service: &WeeklyService| {
        let (monday, rate) = service.worst()?;
        let whose = match service.fleet.as_str() {
            "today" => "today's fleet".into(),
            "recommended" => "the recommended fleet".into(),
            policy => format!("{policy} handling"),
        };
        Some(format!("that of {} for {whose} ({} on time)", date(monday, "%-d %B %Y"), Unit::Rate.digits(rate)))
    };
    let phrases: Vec<String> = WeeklyService::of(tables, Cars::All).ok()?.iter().filter_map(phrase).collect();
    (!phrases.is_empty()).then(|| format!("The worst week on average is {}.", and_list(&phrases)))
}
