//! The one reader for tables: CSV, TSV, workbooks and Parquet.
//!
//! Each format gives a grid of [`Cell`]s. [`header`] finds the row that names the columns,
//! [`columns`] tells which is which, and [`numbers`] and [`dates`] read cells in the style that the table as a whole shows.
//! [`reading`] takes these steps in turn, and a [`Record`] then gives a row's values.

mod cell;
mod column;
mod columns;
mod contents;
mod dates;
mod decimals;
mod delimited;
mod field;
mod glance;
mod grid;
mod guard;
mod header;
mod heading;
mod inference;
mod joining;
mod merges;
mod notes;
mod numbers;
mod parquet;
mod parquet_cells;
mod preview;
mod reading;
mod record;
mod row;
mod seams;
mod selection;
mod sheet;
mod sheet_xml;
mod sifting;
mod source;
mod workbook;

pub use cell::{Cell, Stamp};
pub use column::{Categories, Column, categories};
pub use contents::{Summary, Table};
pub use dates::{DateOrder, End, Moment, TimeZone, is_no_date, read_clock};
pub use field::{Field, Kind};
pub use grid::SheetHead;
pub use guard::hide_readers_panics;
pub use header::{HeaderScore, named as named_fields, score as header_score};
pub use heading::{Heading, fold, lists, plain};
pub use inference::Fit;
pub use numbers::{Decimal, yes_or_no};
pub use parquet::read_frame;
pub use preview::{Preview, Previews};
pub use reading::usual_extension;
pub use record::Record;
pub use row::Row;
pub use selection::{DROP, KEEP, Selection, selecting_flag};
pub use source::{Context, Input, Source};
pub use workbook::sheet_heads;
