//! A small stored table, row by row.

use std::collections::HashMap;

use chrono::DateTime;

use crate::report::results::Results;

pub struct Row<'r> {
    texts: HashMap<&'static str, &'r str>,
    numbers: HashMap<&'static str, f64>,
}

/// With these columns of text, and these of numbers, flags or times. The error says what the result lacks.
pub fn rows<'r>(
    results: &'r Results,
    table: &str,
    texts: &[&'static str],
    numbers: &[&'static str],
) -> Result<Vec<Row<'r>>, String> {
    let table = results.table(table)?;
    let mut rows =
        Vec::from_iter((0..table.frame.height()).map(|_| Row { texts: HashMap::new(), numbers: HashMap::new() }));
    for &name in texts {
        rows.iter_mut().zip(table.texts(name)?).for_each(|(row, text)| _ = row.texts.insert(name, text));
    }
    for &name in numbers {
        let values = rows.iter_mut().zip(table.optional_numbers(name)?);
        values.for_each(|(row, number)| row.numbers.extend(number.map(|number| (name, number))));
    }
    Ok(rows)
}

/// Such as "Wed 30 Sep 06:00", of milliseconds since 1970. The seconds are cut off.
pub fn clock(time: f64, format: &str) -> String {
    DateTime::from_timestamp_millis(time as i64).unwrap_or_default().format(format).to_string()
}

pub const DAY_AND_TIME: &str = "%a %-d %b %H:%M";

impl<'r> Row<'r> {
    pub fn text(&self, column: &str) -> &'r str {
        self.texts.get(column).copied().unwrap_or_default()
    }

    pub fn number(&self, column: &str) -> Option<f64> {
        self.numbers.get(column).copied()
    }

    pub fn whole(&self, column: &str) -> usize {
        self.number(column).unwrap_or(0.0) as usize
    }

    pub fn time(&self, column: &str) -> String {
        self.number(column).map(|time| clock(time, DAY_AND_TIME)).unwrap_or_default()
    }
}
