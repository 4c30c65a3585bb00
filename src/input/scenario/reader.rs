//! The reading of one table as a value, so that a study can tell when it has done the same before.
//!
//! A [`Reader`] is given nothing but its [`Request`], and requests are compared whole. So no key can bear on how a
//! table is read without also setting the two readings apart.

use std::any::Any;

use super::roles::table_in;
use crate::input::files::StoredTable;
use crate::input::table::{Context, Input, Previews, Source, Summary};
use crate::input::{InputError, Problems};

/// A sweep over a key that changes how a table is read must not keep a copy for each value.
const MOST_KEPT_PER_TABLE: usize = 4;

/// Holds what one kind of table needs to know of the scenario's keys and other tables. Always derive its `PartialEq`.
pub trait Reader: PartialEq + Send + 'static {
    type Contents: Clone + Send;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Self::Contents, Summary), InputError>;
}

/// All that the reading of a table depends on.
#[derive(PartialEq)]
pub struct Request<R> {
    /// The scenario's key for the table.
    pub key: String,
    pub source: Source,
    pub context: Context,
    pub reader: R,
    pub stored: StoredTable,
    pub more_files: Vec<StoredTable>,
}

/// All that comes of it.
#[derive(Clone)]
pub struct Reading<T> {
    pub result: Result<(T, Summary), InputError>,
    pub problems: Problems,
}

impl<R: Reader> Request<R> {
    pub fn read(&self, previews: &Previews) -> Reading<R::Contents> {
        let Self { key, source, context, reader, stored: StoredTable { path, bytes, parts }, more_files } = self;
        let name = &path.display().to_string();
        let input = Input { name, bytes, parts, more_files, key, source, context, table_in: Some(table_in), previews };
        let mut problems = Problems::default();
        let result = reader.read(input, &mut problems);
        // A reader that stops at an error has not yet warned of the rows that it left out.
        problems.count_left_out(name);
        previews.note_left_out(key, &problems.lines_left_out);
        Reading { result, problems }
    }
}

/// Earlier requests with their readings, the one used last at the end.
#[derive(Default)]
pub struct KeptReadings(pub(super) Vec<Kept>);

pub(super) struct Kept {
    pub key: String,
    /// Their types differ from table to table.
    request_and_reading: Box<dyn Any + Send>,
}

impl KeptReadings {
    pub fn read<R: Reader>(&mut self, request: Request<R>) -> Reading<R::Contents> {
        if let Some(reading) = self.recall(&request) {
            return reading;
        }
        let reading = request.read(&Previews::default());
        // A failure may be for lack of memory, which can pass.
        if reading.result.is_ok() {
            self.make_room(&request.key);
            self.0.push(Kept { key: request.key.clone(), request_and_reading: Box::new((request, reading.clone())) });
        }
        reading
    }

    fn recall<R: Reader>(&mut self, request: &Request<R>) -> Option<Reading<R::Contents>> {
        let (place, reading) = self.0.iter().enumerate().find_map(|(place, kept)| {
            let (earlier, reading) = kept.request_and_reading.downcast_ref::<(Request<R>, Reading<R::Contents>)>()?;
            (earlier == request).then(|| (place, reading.clone()))
        })?;
        self.0[place..].rotate_left(1);
        Some(reading)
    }

    fn make_room(&mut self, key: &str) {
        let places: Vec<usize> = (0..self.0.len()).filter(|&place| self.0[place].key == key).collect();
        if places.len() >= MOST_KEPT_PER_TABLE {
            self.0.remove(places[0]);
        }
    }
}
