//! The names in what a command writes: files, columns and key paths, such as `summary.json by_dc[].site: string`.

use std::fs::{self, File};
use std::path::Path;

use polars::prelude::{DataType, ParquetReader, SerReader};
use serde_json::Value;

use super::lists::Names;

/// The key paths whose values are names too, which programs branch on.
const WITH_NAMED_VALUES: [&str; 8] = [
    "kind",
    "mix",
    "algorithm",
    "left[].reason",
    "verdict",
    "proposals[].key",
    "proposals[].standing",
    "steps[].action",
];

/// Lists of sentences, which are empty when there is nothing to say.
const SENTENCES: [&str; 2] = ["details", "warnings"];

/// Of the files in a folder, apart from hidden ones. Those a level down repeat others, so only their own names count.
pub fn folder_names(folder: &Path) -> Names {
    let mut names = Names::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let file = path.file_name().unwrap().to_str().unwrap();
        if file.starts_with('.') {
            continue;
        }
        if path.is_dir() {
            let below = fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
            names.extend(below.filter(|name| !name.starts_with('.')).map(|name| format!("{file}/{name}")));
        }
        let inside = match path.extension().and_then(|extension| extension.to_str()) {
            Some("csv") => csv_names(&path),
            Some("parquet") => parquet_names(&path),
            _ if file == "summary.json" => json_names(&serde_json::from_slice(&fs::read(&path).unwrap()).unwrap()),
            _ => Names::new(),
        };
        names.insert(file.into());
        names.extend(inside.iter().map(|name| format!("{file} {name}")));
    }
    names
}

/// The columns, and the KPIs of a table that has a row for each.
fn csv_names(path: &Path) -> Names {
    let mut reader = csv::Reader::from_path(path).unwrap();
    let headers = reader.headers().unwrap().clone();
    let mut names: Names = headers.iter().map(String::from).collect();
    if let Some(index) = headers.iter().position(|header| header == "kpi") {
        names.extend(reader.records().map(|row| format!("kpi = {:?}", &row.unwrap()[index])));
    }
    names
}

fn parquet_names(path: &Path) -> Names {
    let frame = ParquetReader::new(File::open(path).unwrap()).finish().unwrap();
    // In words of our own, as those of polars may change.
    let type_name = |data_type: &DataType| match data_type {
        DataType::Boolean => "boolean",
        DataType::Int64 => "int64",
        DataType::Float64 => "float64",
        DataType::String => "string",
        DataType::Date => "date",
        DataType::Datetime(_, None) => "local time",
        _ => "other",
    };
    frame.columns().iter().map(|column| format!("{}: {}", column.name(), type_name(column.dtype()))).collect()
}

pub fn json_names(document: &Value) -> Names {
    let mut names = Names::new();
    for (key, value) in document.as_object().unwrap() {
        gather(value, key, &mut names);
    }
    names
}

fn gather(value: &Value, path: &str, names: &mut Names) {
    names.insert(json_type(value).map_or(path.into(), |name| format!("{path}: {name}")));
    if WITH_NAMED_VALUES.contains(&path) {
        names.insert(format!("{path} = {value}"));
    }
    match value {
        Value::Array(items) if items.is_empty() && SENTENCES.contains(&path) => {
            names.insert(format!("{path}[]: string"));
        }
        Value::Array(items) => items.iter().for_each(|item| gather(item, &format!("{path}[]"), names)),
        // A study's estimates all have one shape, but which of them are null goes by the figures, which may change.
        Value::Object(estimates) if path.ends_with(".kpis") => {
            for (kpi, estimate) in estimates {
                names.insert(format!("{path}.{kpi}"));
                gather(estimate, &format!("{path}.*"), names);
            }
        }
        Value::Object(keys) => keys.iter().for_each(|(key, child)| gather(child, &format!("{path}.{key}"), names)),
        _ => {}
    }
}

/// A null shows that the key is there, but not its type.
fn json_type(value: &Value) -> Option<&'static str> {
    match value {
        Value::Null => None,
        Value::Bool(_) => Some("boolean"),
        Value::Number(number) if number.is_f64() => Some("number"),
        Value::Number(_) => Some("integer"),
        Value::String(_) => Some("string"),
        Value::Array(_) => Some("array"),
        Value::Object(_) => Some("object"),
    }
}

/// Adds what follows from the names: a key of any type is there, and an integer is a number.
pub fn with_looser_types(mut names: Names) -> Names {
    for name in names.clone() {
        let Some((path, type_name)) = name.rsplit_once(": ") else { continue };
        names.insert(path.into());
        if type_name == "integer" {
            names.insert(format!("{path}: number"));
        }
    }
    names
}
