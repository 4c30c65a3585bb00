//! The table of places: coordinates for the sites whose own table has none. `init` writes it, and the user corrects it.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::input::scenario::coordinates::{self, Axis};
use crate::input::scenario::reader::Reader;
use crate::input::table::{Field, Input, Kind, Summary, Table};
use crate::input::{InputError, Problems};
use crate::words::as_plain_text;

pub const HEADER: &str = "id,lat,lon,town,doubt,address\n";
const FIELDS: [Field; 6] = [
    Field::required("id", Kind::Text, "site code"),
    Field::required("lat", Kind::Small, "latitude"),
    Field::required("lon", Kind::Small, "lng longitude"),
    Field::optional("town", Kind::Text, ""),
    Field::optional("doubt", Kind::Text, ""),
    Field::optional("address", Kind::Text, ""),
];

#[derive(Clone)]
pub struct Placed {
    /// Of the site.
    pub id: String,
    pub lat: f64,
    pub lon: f64,
    pub town: String,
    /// Why it may be wrong. It is empty once the user has checked it.
    pub doubt: String,
    /// As the sites' table had it. The row does not hold for a site that has moved since.
    pub address: String,
}

/// The rows of the table, and those of the sites that it lacks.
#[derive(Clone, Default)]
pub struct Places {
    pub rows: Vec<Placed>,
    /// Where the table is, if the scenario has one.
    pub path: Option<PathBuf>,
}

impl Places {
    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::from(HEADER));
        for Placed { id, lat, lon, town, doubt, address } in &self.rows {
            let [id, town, doubt, address] = [id, town, doubt, address].map(|text| as_plain_text(text).into_owned());
            writer
                .write_record([id, lat.to_string(), lon.to_string(), town, doubt, address])
                .expect("memory takes any row");
        }
        // Without its mark, Excel would take the file for one in a code page.
        format!("\u{feff}{}", String::from_utf8_lossy(&writer.into_inner().expect("memory takes any row")))
    }
}

#[derive(PartialEq)]
pub struct PlacesReader;

impl Reader for PlacesReader {
    type Contents = Vec<Placed>;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Vec<Placed>, Summary), InputError> {
        let (table, mut rows, mut ids) = (Table::with_fields(input, &FIELDS, problems)?, Vec::new(), HashSet::new());
        for row in &table.rows {
            let mut record = table.record(row, problems);
            let [lat, lon] = [("lat", Axis::Lat), ("lon", Axis::Lon)]
                .map(|(field, axis)| coordinates::in_cell(record.require(field), field, axis));
            let [town, doubt, address] =
                ["town", "doubt", "address"].map(|field| record.optional_text(field).unwrap_or_default().into());
            let (Some(id), Some(lat), Some(lon)) = (record.text("id"), lat, lon) else { continue };
            let Some(lat) = coordinates::latitude(&mut record, "lat", lat) else { continue };
            let id = id.into_owned();
            if !ids.insert(id.clone()) {
                record.fault("id", "repeated", || format!("{id:?} has an earlier row too; remove one"));
            } else {
                rows.push(Placed { id, lat, lon, town, doubt, address });
            }
        }
        Ok((rows, table.conclude(problems)))
    }
}
