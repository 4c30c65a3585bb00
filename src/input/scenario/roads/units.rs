//! The units of distances and driving times, from a header or from a key.

use crate::input::scenario::schema::{DistanceUnit, TimeUnit};
use crate::input::table::{Cell, Heading, Row, Table, lists, plain};
use crate::input::{InputError, Message};
use crate::model::KM_PER_MILE;

pub trait Unit: Copy + PartialEq + 'static {
    /// The key that states it.
    const KEY: &'static str;
    /// Each unit with its words in headers. The key takes the first word, and the first unit is the default.
    const WORDS: &'static [(Self, &'static str)];

    /// Units that a header may name and that carhaul does not convert.
    const OTHERS: &'static str;

    /// In km, or in hours.
    fn convert(self, value: f64) -> f64;

    fn word(self) -> &'static str {
        let words = Self::WORDS.iter().find(|unit| unit.0 == self).map_or("", |unit| unit.1);
        words.split(' ').next().unwrap_or_default()
    }

    fn called(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|unit| lists(unit.1, word)).map(|unit| unit.0)
    }

    /// The km or the hours in a cell that names its own units.
    fn in_cell(table: &Table, row: &Row, column: usize) -> Option<f64>;

    /// What is wrong with a header that names one of [`Self::OTHERS`].
    fn refusal(heading: &Heading) -> Option<String> {
        let other = heading.words.iter().find(|word| lists(Self::OTHERS, word))?;
        let known: Vec<&str> = Self::WORDS.iter().map(|unit| unit.0.word()).collect();
        Some(format!("{:?} is in {other}; convert it to one of {}, and name that", heading.text, known.join(", ")))
    }

    fn named_in(heading: &Heading) -> Option<Self> {
        // Exports also run the words together, as in DISTANCEKM. A single letter there is likely chance.
        let ends_it = |word: &str| word.len() > 1 && word != "mi" && heading.plain.ends_with(word);
        let run_together = || Self::WORDS.iter().find(|unit| unit.1.split_whitespace().any(ends_it)).map(|unit| unit.0);
        heading.unit(Self::WORDS).or_else(run_together)
    }
}

impl Unit for DistanceUnit {
    const KEY: &'static str = "network.distance_unit";
    const OTHERS: &'static str = "ft feet yd yards cm mm";
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Km, "km kms kilometer kilometers kilometre kilometres kilometros 公里 千米"),
        (Self::Miles, "miles mi mile meilen millas milles 英里"),
        (Self::M, "m meter meters metre metres metern metros 米"),
    ];

    fn convert(self, value: f64) -> f64 {
        match self {
            Self::Km => value,
            Self::Miles => value * KM_PER_MILE,
            Self::M => value / 1000.0,
        }
    }

    fn in_cell(table: &Table, row: &Row, column: usize) -> Option<f64> {
        let [(number, word)] = &table.quantities(row, column)?[..] else { return None };
        Some(Self::called(word)?.convert(*number)).filter(|km| *km >= 0.0)
    }
}

impl Unit for TimeUnit {
    const KEY: &'static str = "network.time_unit";
    const OTHERS: &'static str = "day days tage jours dias 天 ms millis milliseconds";
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::H, "h hr hrs hour hours std stunden heures horas 小时"),
        (Self::Min, "min m mins minute minutes minuten minutos 分钟"),
        (Self::S, "s sec secs second seconds sek sekunden secondes segundos 秒"),
    ];

    fn convert(self, value: f64) -> f64 {
        match self {
            Self::H => value,
            Self::Min => value / 60.0,
            Self::S => value / 3600.0,
        }
    }

    /// Such as 9:30, "2 hours 35 mins" or "2h35".
    fn in_cell(table: &Table, row: &Row, column: usize) -> Option<f64> {
        const DAYS: &str = "d day days tag tage jour jours dia dias 天";
        if let Some(hours) = row.cell(column).duration_in_hours() {
            return Some(hours);
        }
        let (mut hours, mut last_unit) = (0.0, None);
        for (number, word) in table.quantities(row, column)? {
            let is_bare_minutes = word.is_empty() && last_unit == Some(Self::H);
            last_unit = if is_bare_minutes { Some(Self::Min) } else { Self::called(&word) };
            hours += if lists(DAYS, &word) { 24.0 * number } else { last_unit?.convert(number) };
        }
        Some(hours).filter(|hours| *hours >= 0.0)
    }
}

/// How a table's values are read.
#[derive(Clone)]
pub struct Reading<U> {
    pub unit: U,
    /// The header that names the unit, if one does.
    header: Option<String>,
}

impl<U: Unit> Reading<U> {
    /// `heading` is a column's, or the corner of a matrix. `columns` have the values, and `stated` is the key's unit.
    pub fn settle(table: &Table, heading: &Heading, columns: &[usize], stated: Option<U>) -> Result<Self, InputError> {
        if let Some(refusal) = U::refusal(heading) {
            return Err(InputError::new(table.place(&table.header), refusal));
        }
        let (named, usual) = (U::named_in(heading), U::WORDS[0].0);
        if named.zip(stated).is_some_and(|(named, stated)| named != stated) {
            let message =
                format!("the header says {}, but {} says otherwise; mend one of the two", heading.text, U::KEY);
            return Err(InputError::new(table.place(&table.header), message));
        }
        let stated = in_rows(table, columns, named.or(stated))?.or_else(|| in_most_cells(table, columns));
        for title in table.titles.iter().filter(|_| named.or(stated).is_none()) {
            let words = title.cells.iter().flat_map(|cell| Heading::new(&cell.text()).words);
            let spoken = words.filter(|word| word.len() > 1).find_map(|word| Heading::new(&word).unit(U::WORDS));
            if let Some(unit) = spoken.filter(|&unit| unit != usual).map(U::word) {
                let (key, usual) = (U::KEY, usual.word());
                let message = format!(
                    "this title speaks of {unit}, but the header names no unit; set {key} to {unit:?} or {usual:?}"
                );
                return Err(InputError::new(table.place(title), message));
            }
        }
        Ok(Self { unit: named.or(stated).unwrap_or(usual), header: named.map(|_| heading.text.clone()) })
    }

    /// The mend that has the values read in the unit of this word.
    pub fn stating(&self, word: &str) -> Message {
        match &self.header {
            Some(header) => format!("put {word} in place of the unit in the header {header:?}").into(),
            None => Message::flag(U::KEY, word).after(format!("write {} = {word:?} or add ", U::KEY)),
        }
    }

    /// For the line that says how the table was read.
    pub fn describe(&self, what: &str) -> String {
        if self.unit == U::WORDS[0].0 { String::new() } else { format!("; {what} are in {}", self.unit.word()) }
    }
}

/// The one unit that the rows show, by a number format or in a column of units. It must be the `known` one, if any.
fn in_rows<U: Unit>(table: &Table, columns: &[usize], mut known: Option<U>) -> Result<Option<U>, InputError> {
    const UNIT_HEADERS: &str = "unit uom distanceunit timeunit einheit unite unidad 单位";
    let holds_units = |&column: &usize| lists(UNIT_HEADERS, &plain(&table.header.cell(column).text()));
    let unit_columns: Vec<usize> = (0..table.header.cells.len()).filter(holds_units).collect();
    for row in &table.rows {
        let formatted =
            columns.iter().map(|&column| row.cell(column)).filter(|cell| matches!(cell, Cell::Formatted(_)));
        for cell in formatted.chain(unit_columns.iter().map(|&column| row.cell(column))) {
            let word = cell.text().replace(|sign: char| !sign.is_alphabetic(), " ");
            // An "m" may be for the distance or for the time.
            let shown = Heading::new(&word).unit(U::WORDS).filter(|unit| word.trim().len() > 1 || unit.word() != "min");
            if let Some((unit, other)) = shown.zip(known).filter(|(unit, other)| unit != other) {
                let message = format!(
                    "this row is in {}, but the table is in {}; give all in one unit",
                    unit.word(),
                    other.word()
                );
                return Err(InputError::new(table.place(row), message));
            }
            known = known.or(shown);
        }
    }
    Ok(known)
}

/// The unit that most cells name, which bare numbers among them are then in too.
fn in_most_cells<U: Unit>(table: &Table, columns: &[usize]) -> Option<U> {
    let cells =
        table.rows.iter().flat_map(|row| columns.iter().filter_map(move |&column| table.quantities(row, column)));
    let named: Vec<U> = cells.filter_map(|quantities| U::called(&quantities.first()?.1)).collect();
    let count = |unit: &U| named.iter().filter(|other| *other == unit).count();
    U::WORDS.iter().rev().map(|unit| unit.0).max_by_key(count).filter(|_| !named.is_empty())
}
