//! The keys `keep_rows` and `drop_rows`, which choose a table's rows by a column's value.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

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
