//! The keys `keep_rows` and `drop_rows`, which choose a table's rows by a column's value.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::numbers::without_zero_fraction;
use super::{Cell, Input, Table, fold};
use crate::input::error::{nearest, suggest};
use crate::input::text::caseless;
use crate::input::{InputError, Problems};
use crate::kpi::counted;

pub const KEEP: &str = "keep_rows";
pub const DROP: &str = "drop_rows";

/// By the header of their column.
pub type Selection = BTreeMap<String, Values>;

/// A value or a list of values. Case does not matter, and "" stands for an empty cell.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Value")]
#[schemars(transform = one_or_several)]
pub struct Values(pub Vec<String>);

fn one_or_several(schema: &mut schemars::Schema) {
    let one = ["string", "number", "boolean"];
    schema.insert("type".into(), serde_json::json!([&one[..], &["array"]].concat()));
    schema.insert("items".into(), serde_json::json!({ "type": one }));
}

impl TryFrom<Value> for Values {
    type Error = String;

    fn try_from(written: Value) -> Result<Self, String> {
        let as_text = |value: Value| match value {
            Value::String(text) => Ok(text),
            Value::Number(_) | Value::Bool(_) => Ok(value.to_string()),
            // `--set` takes the word for no value at all, which would be no rule here.
            Value::Null => Ok("none".into()),
            _ => Err(r#"write a value or a list of values, such as ["Sold", "Scrapped"]"#.to_owned()),
        };
        match written {
            Value::Array(values) => values.into_iter().map(as_text).collect::<Result<_, _>>().map(Self),
            value => Ok(Self(vec![as_text(value)?])),
        }
    }
}

/// The form in which a cell and a listed value are compared.
fn comparable(text: &str) -> String {
    caseless(without_zero_fraction(text.trim()))
}

/// The column that a key of a selection names.
fn column_named(header: &[Cell], name: &str) -> Option<usize> {
    let exact = header.iter().position(|cell| cell.text() == name);
    exact.or_else(|| header.iter().position(|cell| !fold(name).is_empty() && fold(&cell.text()) == fold(name)))
}

/// The key and the value of the `--set` that lists these values of a column. `key` is [`KEEP`] or [`DROP`].
pub fn selecting_flag(table: &str, key: &str, header: &str, values: &[impl AsRef<str>]) -> (String, String) {
    // Single quotes can stand within the double ones that every shell knows.
    let quoted = |text: &str| match text.contains(|sign: char| sign == '\'' || sign.is_control()) {
        true => toml::Value::from(text).to_string(),
        false => format!("'{text}'"),
    };
    let list = format!("[{}]", values.iter().map(|value| quoted(value.as_ref())).collect::<Vec<_>>().join(","));
    // These signs would part the key.
    match header.contains(['.', '=', '[', ']']) {
        true => (format!("{table}.{key}"), format!("{{{}={list}}}", quoted(header))),
        false => (format!("{table}.{key}.{header}"), list),
    }
}

impl Table {
    /// Comes before anything else looks at the rows, as those that go are often incomplete.
    pub(super) fn select_rows(&mut self, input: Input, problems: &mut Problems) -> Result<(), InputError> {
        let had_rows = !self.rows.is_empty();
        for (key, selection) in [(KEEP, &input.source.keep_rows), (DROP, &input.source.drop_rows)] {
            for (name, values) in selection {
                let column = self.selecting_column(&format!("{}.{key}", input.key), name)?;
                self.warn_of_slips(key, column, values, problems);
                let listed: BTreeSet<String> = values.0.iter().map(|value| comparable(value)).collect();
                let before = self.rows.len();
                self.rows.retain(|row| listed.contains(&comparable(&row.cell(column).text())) == (key == KEEP));
                let left_out = counted(before - self.rows.len(), "row");
                self.remarks.push(format!("{key} leaves out {left_out} by {name:?}"));
            }
        }
        if had_rows && self.rows.is_empty() {
            return Err(InputError::new(&self.name, format!("{KEEP} and {DROP} leave no row; check their values")));
        }
        Ok(())
    }

    /// The values that a selection lists for a column, if it names it.
    pub fn listed_for<'s>(&self, selection: &'s Selection, column: usize) -> Option<&'s [String]> {
        let rule = selection.iter().find(|rule| column_named(&self.header.cells, rule.0) == Some(column));
        rule.map(|(_, values)| values.0.as_slice())
    }

    fn selecting_column(&self, key: &str, name: &str) -> Result<usize, InputError> {
        column_named(&self.header.cells, name).ok_or_else(|| {
            let headers: Vec<_> = self.header.cells.iter().map(Cell::text).collect();
            let mend = suggest(name, headers.iter().map(AsRef::as_ref));
            InputError::new(self.place(&self.header), format!("there is no column {name:?} for {key}; {mend}"))
        })
    }

    /// A value that no row has is no fault, as next month's export may have it. But it may be misspelt.
    fn warn_of_slips(&self, key: &str, column: usize, values: &Values, problems: &mut Problems) {
        let column = self.at(column);
        let Some(counts) = column.few_values() else { return };
        let are_same = |one: &str, other: &str| comparable(one) == comparable(other);
        let present = || counts.keys().map(AsRef::as_ref);
        let unlisted = || present().filter(|value| !values.0.iter().any(|listed| are_same(listed, value)));
        for listed in values.0.iter().filter(|listed| !present().any(|value| are_same(listed, value))) {
            if let Some(near) = nearest(listed, unlisted()) {
                problems.notice(format!(
                    "{}: {key} lists {listed:?} for {:?}, which no row has; did you mean {near:?}?",
                    self.place(&self.header),
                    column.heading.text
                ));
            }
        }
    }
}
