//! Which file a table is in, and the keys that settle how it is read.

use std::collections::{BTreeMap, HashSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::selection::selecting_flag;
use super::{DateOrder, Decimal, Previews, Selection, SheetHead, TimeZone};
use crate::input::files::{Part, StoredTable};
use crate::input::{InputError, Message, limits, memory};

/// A table in a file, and how to read it where the file does not say.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(transform = or_just_a_path)]
pub struct Source {
    /// CSV, TSV, xlsx, Parquet or a folder of Parquet files, relative to the scenario file.
    pub file: String,
    /// Further files with more rows of this table. A row replaces those of its id in the files before it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub more_files: Vec<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Such as "utf-8", "windows-1252" or "gbk".
    pub encoding: Option<String>,
    /// The order of day, month and year in dates like 03/04/2027.
    pub date_order: Option<DateOrder>,
    /// Whether a spreadsheet has taken each day for the month in the date cells, where others are left as text.
    pub swap_day_and_month: Option<bool>,
    /// The zone of the table's times that name none, such as "UTC". By default they are on the local clock.
    pub timezone: Option<TimeZone>,
    /// Whether a column that has only midnights, in a zone, holds moments. By default it holds dates.
    pub midnight_is_a_time: Option<bool>,
    /// The decimal sign in numbers like 1,234.
    pub decimal: Option<Decimal>,
    /// Whether rows with a fault are left out and counted, where they would be errors.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub skip_bad_rows: bool,
    /// Whether the rows that a sheet hides, as under a filter, are left out. Without this they are read, with a warning.
    pub skip_hidden_rows: Option<bool>,
    /// The file's own header for a column, such as `{ id = "Chassis" }`, or "none" to read no column for it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub columns: BTreeMap<String, String>,
    /// Only rows with one of these values are read, by the header of their column: `{ Mode = ["Road"] }`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub keep_rows: Selection,
    /// Rows with one of these values are left out, by the header of their column: `{ Status = ["Cancelled"] }`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub drop_rows: Selection,
}

fn or_just_a_path(schema: &mut schemars::Schema) {
    schema.insert("type".into(), serde_json::json!(["string", "object"]));
}

/// Gives the key of the table that a sheet is most like.
type TableFinder = fn(&SheetHead) -> Option<&'static str>;

/// What the scenario knows that helps to read any of its tables.
#[derive(Clone, Default, PartialEq)]
pub struct Context {
    /// Whether there is no scenario file yet, so that a key can be given by a flag only.
    pub is_draft: bool,
    /// The names of the sites as keys to compare, once those are read.
    pub sites: HashSet<String>,
    /// Those of them that are warehouses.
    pub warehouses: HashSet<String>,
    /// The zone of the local clock.
    pub timezone: Option<TimeZone>,
    /// Whether what cannot be right is only warned of.
    pub allows_implausible: bool,
}

/// A file to be read as a table.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// For messages.
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// In place of the bytes, if the table is a folder.
    pub parts: &'a [Part],
    /// With the rows that follow its own.
    pub more_files: &'a [StoredTable],
    /// The scenario's key for it, under which its reading can be settled.
    pub key: &'a str,
    pub source: &'a Source,
    pub context: &'a Context,
    pub table_in: Option<TableFinder>,
    pub previews: &'a Previews,
}

impl Input<'_> {
    /// Lends a file that no scenario names yet, and so has no keys for its reading.
    pub fn with_bare_file<T>(name: &str, bytes: &[u8], look: impl FnOnce(Input) -> T) -> T {
        let (source, context, previews) = (&Source::default(), &Context::default(), &Previews::default());
        look(Input { name, bytes, parts: &[], more_files: &[], key: "", source, context, table_in: None, previews })
    }

    /// The mend that gives this table one more key, such as `sheet` or `columns.id`, and keeps those that it has.
    pub fn setting(&self, key: &str, value: impl Into<toml::Value>) -> Message {
        let value = value.into();
        let flag =
            Message::flag(&format!("{}.{key}", self.key), value.as_str().map_or(value.to_string(), String::from));
        self.mend(flag, key, value)
    }

    /// The mend that has a field read from the column with this header.
    pub fn naming(&self, field: &str, header: &str) -> Message {
        self.setting(&format!("columns.{field}"), header)
    }

    /// The same where the user must fill the header in, so there is nothing to apply.
    pub fn how_to_name(&self, field: &str) -> String {
        self.naming(field, "HEADER").text
    }

    /// The mend that lists these values of a column under `keep_rows` or `drop_rows`.
    pub fn selecting(&self, key: &str, header: &str, values: &[impl AsRef<str>]) -> Message {
        let (flag_key, flag_value) = selecting_flag(self.key, key, header, values);
        let values: Vec<&str> = values.iter().map(AsRef::as_ref).collect();
        self.mend(Message::flag(&flag_key, flag_value), &format!("{key}.{header}"), values.into())
    }

    fn mend(&self, flag: Message, key: &str, value: toml::Value) -> Message {
        if self.context.is_draft {
            return flag.after("add ");
        }
        let mut keys = toml::Table::try_from(self.source).unwrap_or_default();
        match key.split_once('.') {
            Some((section, name)) => {
                let section = keys.entry(section).or_insert(toml::Table::new().into());
                section.as_table_mut().map(|section| section.insert(name.into(), value))
            }
            None => Some(keys.insert(key.into(), value)),
        };
        flag.after(format!("write {} = {} or add ", self.key, toml::Value::Table(keys)))
    }

    pub(super) fn error(&self, message: impl Into<Message>) -> InputError {
        InputError::new(self.name, message)
    }
}

pub(super) fn too_many_cells(input: Input) -> InputError {
    input.error(format!("has more than the limit of {} cells; drop rows or columns", limits::TABLE_CELLS))
}

/// Refuses a table of this size, before its cells are made, if it is past the limit or does not fit the memory.
pub(super) fn check_size(input: Input, rows: usize, cells: usize) -> Result<(), InputError> {
    if cells > limits::TABLE_CELLS {
        return Err(too_many_cells(input));
    }
    // Long texts lie beside their cells, and take up to their size in the file again.
    let bytes = rows as u64 * memory::PER_ROW + cells as u64 * memory::PER_CELL + input.bytes.len() as u64;
    memory::check_room(bytes).map_err(|lack| input.error(format!("{lack}; drop rows or columns")))
}
