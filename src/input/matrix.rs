//! A day file's matrices, which have a row for each origin.

use serde_json::Value;

use super::plausibility::placeholders::is_negative_mark;
use super::rules::{AMOUNTS, Faults, out_of_range};

/// The cells row by row, or else the first fault is noted. `unit` is what a cell counts.
pub fn matrix(key: &str, unit: &str, rows: &[Value], size: usize, faults: &mut Faults) -> Option<Vec<f64>> {
    if rows.len() != size {
        faults.add(key, format!("has {} rows; give one for each of the {size} sites", rows.len()));
        return None;
    }
    let mut cells = Vec::new();
    for (from, row) in rows.iter().enumerate() {
        let Some(row) = row.as_array().filter(|row| row.len() == size) else {
            faults.add(format!("{key}[{from}]"), format!("give a list of {size} numbers, one for each site"));
            return None;
        };
        for (to, cell) in row.iter().enumerate() {
            let fault = match cell.as_f64() {
                Some(number) if !is_negative_mark(number) => out_of_range(number, &AMOUNTS),
                None if !cell.is_null() => Some(format!("is {cell}; give a number")),
                _ => Some(format!("is {cell}, which stands for no road; give the {unit} of the way round")),
            };
            if let Some(why) = fault {
                faults.add(format!("{key}[{from}][{to}]"), why);
                return None;
            }
            cells.push(cell.as_f64().unwrap_or_default());
        }
    }
    Some(cells)
}
