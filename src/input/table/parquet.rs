//! Parquet files, and folders of them as Spark, pandas and DuckDB partition a table.

use std::io::Cursor;
use std::sync::Arc;

use polars::prelude::{DataFrame, ParquetReader, SerReader};
use polars_buffer::Buffer;
use polars_parquet::parquet::compression::DecompressionContext;
use polars_parquet::parquet::error::{ParquetError, ParquetResult};
use polars_parquet::parquet::page::{CompressedPage, Page};
use polars_parquet::parquet::read::{decompress, get_page_iterator, read_metadata};

use super::cell::Unusable;
use super::grid::Grid;
use super::guard::guarded;
use super::parquet_cells::{Marking, cells};
use super::source::too_many_cells;
use super::{Cell, Input, Row};
use crate::input::{InputError, limits, memory};

/// Any Parquet file as a frame, or why it cannot be read.
pub fn read_frame(bytes: Vec<u8>) -> Result<DataFrame, String> {
    let bytes = Buffer::from(bytes);
    attempt(|| check_counts(&bytes))?;
    attempt(|| ParquetReader::new(Cursor::new(bytes)).finish())
}

fn attempt<T, E: ToString>(read: impl FnOnce() -> Result<T, E>) -> Result<T, String> {
    guarded(read).map_or_else(|| Err("it is damaged".into()), |result| result.map_err(|error| error.to_string()))
}

/// Polars sets memory aside for whatever count a page claims, and an absurd one ends the process.
fn check_counts(bytes: &Buffer<u8>) -> ParquetResult<()> {
    let metadata = read_metadata(&mut Cursor::new(bytes.as_slice()))?;
    let within = |count: usize, most: usize| (count <= most).then_some(()).ok_or(ParquetError::WouldOverAllocate);
    within(metadata.num_rows, limits::TABLE_CELLS)?;
    for group in &metadata.row_groups {
        within(group.num_rows(), metadata.num_rows)?;
        for column in group.parquet_columns() {
            within(column.num_values() as usize, limits::TABLE_CELLS)?;
            let mut pages = get_page_iterator(column, Cursor::new(bytes.clone()), Vec::new(), bytes.len())?;
            if let Some(dictionary) = pages.read_dict()?
                && let Page::Dict(words) =
                    decompress(CompressedPage::Dict(dictionary), &mut Vec::new(), &mut DecompressionContext::Unset)?
            {
                within(words.num_values, words.buffer.len())?;
            }
            for page in pages {
                if let CompressedPage::Data(page) = page? {
                    within(page.num_values(), column.num_values() as usize)?;
                }
            }
        }
    }
    Ok(())
}

pub fn is_parquet(bytes: &[u8]) -> bool {
    bytes.len() >= 8 && bytes.starts_with(b"PAR1") && bytes.ends_with(b"PAR1")
}

/// A table that grows file by file. Their columns are matched by name.
#[derive(Default)]
struct Gathering {
    names: Vec<String>,
    rows: Vec<Row>,
    /// The last line given out. The header has line 1.
    line: usize,
}

impl Gathering {
    fn add(&mut self, columns: Vec<(String, Vec<Cell>)>) {
        let height = columns.iter().map(|column| column.1.len()).max().unwrap_or(0);
        let mut rows: Vec<Row> = (1..=height).map(|row| Row::empty(self.line + row)).collect();
        rows.iter_mut().for_each(|row| row.cells.reserve_exact(columns.len()));
        for (name, cells) in columns {
            let column = self.names.iter().position(|known| *known == name).unwrap_or_else(|| {
                self.names.push(name);
                self.names.len() - 1
            });
            let filled = rows.iter_mut().zip(cells).filter(|(_, cell)| *cell != Cell::Empty);
            filled.for_each(|(row, cell)| row.put(column, cell));
        }
        self.line += height;
        self.rows.extend(rows.into_iter().filter(|row| !row.cells.is_empty()));
    }
}

pub fn read(input: Input) -> Result<Grid, InputError> {
    let mut table = Gathering { line: 1, ..Gathering::default() };
    let mut parts = Vec::new();
    if input.parts.is_empty() {
        table.add(read_file(input, input.bytes, limits::TABLE_CELLS)?);
    }
    for (path, bytes) in input.parts {
        let name = format!("{}/{path}", input.name);
        let part = Input { name: &name, ..input };
        if !is_parquet(bytes) {
            return Err(
                part.error("is not Parquet, so its rows would be lost; move it, or name one file and not its folder")
            );
        }
        let room = limits::TABLE_CELLS.saturating_sub(table.line * table.names.len());
        let mut columns = read_file(part, bytes, room)?;
        let height = columns.first().map_or(0, |column| column.1.len());
        let keys = partition_keys(path).filter(|key| columns.iter().all(|column| column.0 != key.0));
        let keys: Vec<_> = keys.map(|(name, value)| (name, vec![value; height])).collect();
        columns.extend(keys);
        parts.push((table.line, name));
        table.add(columns);
    }
    let header = Row::new(1, table.names.iter().map(|name| Cell::from_text(name)));
    Ok(Grid { rows: header.into_iter().chain(table.rows).collect(), parts, ..Grid::default() })
}

/// The columns that a path such as `from=W%20North/part-0.parquet` holds in place of the file.
fn partition_keys(path: &str) -> impl Iterator<Item = (String, Cell)> {
    let folders = path.rsplit_once('/').map_or("", |split| split.0).split('/');
    folders.filter_map(|folder| folder.split_once('=')).map(|(name, value)| {
        let [name, value] = [name, value].map(|text| percent_encoding::percent_decode_str(text).decode_utf8_lossy());
        let is_null = ["__HIVE_DEFAULT_PARTITION__", "NULL"].contains(&&*value);
        (name.into(), if is_null { Cell::Empty } else { Cell::from_text(&value) })
    })
}

/// The columns of one file by name, if they have no more than `room` cells.
fn read_file(input: Input, bytes: &[u8], room: usize) -> Result<Vec<(String, Vec<Cell>)>, InputError> {
    let damaged = |why: String| input.error(format!("cannot be read as Parquet ({why}); export it again"));
    let bytes = Buffer::from(bytes.to_vec());
    let metadata = attempt(|| read_metadata(&mut Cursor::new(bytes.as_slice()))).map_err(damaged)?;
    let fields = metadata.schema().fields();
    if metadata.num_rows.saturating_mul(fields.len()) > room {
        return Err(too_many_cells(input));
    }
    // Its cells are there twice for a while, by column and by row.
    let bytes_needed = metadata.num_rows as u64 * (memory::PER_ROW + 2 * fields.len() as u64 * memory::PER_CELL);
    memory::check_room(bytes_needed).map_err(|lack| input.error(format!("{lack}; drop rows or columns")))?;
    attempt(|| check_counts(&bytes)).map_err(damaged)?;
    // Without the writer's own schema, its categories and extension types are plain text and bytes.
    let mut plain = metadata.clone();
    plain.key_value_metadata = None;
    let [as_written, plain] = [metadata.clone(), plain].map(Arc::new);
    // One by one, so that a column of an odd type is a problem only if it is used.
    let column = |index: usize, metadata: &Arc<_>| {
        attempt(|| {
            let mut reader = ParquetReader::new(Cursor::new(bytes.clone())).with_projection(Some(vec![index]));
            reader.set_metadata(Arc::clone(metadata));
            cells(&reader.finish()?.columns()[0], Marking::of(&fields[index]))
        })
    };
    let either = |index: usize| column(index, &as_written).or_else(|_| column(index, &plain));
    let columns: Vec<Result<Vec<Cell>, String>> = (0..fields.len()).map(either).collect();
    let height = columns.iter().flatten().map(Vec::len).max().ok_or_else(|| damaged("no column can be read".into()))?;
    let unreadable = |_| vec![Cell::unusable(Unusable::Unreadable); height];
    Ok(fields
        .iter()
        .zip(columns)
        .map(|(field, cells)| (field.name().into(), cells.unwrap_or_else(unreadable)))
        .collect())
}
