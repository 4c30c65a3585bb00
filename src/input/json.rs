//! Reads JSON into a type, with errors that name the line and the key.

use serde::de::DeserializeOwned;

use super::error::plain_words;
use super::{InputError, check_format};

pub fn parse<T: DeserializeOwned>(name: &str, text: &str) -> Result<T, InputError> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        format: Option<serde_json::Value>,
    }
    // First, because a newer file is likely to have keys that this version would call unknown.
    if let Ok(Versioned { format }) = serde_json::from_str(text) {
        check_format(format.as_ref()).map_err(|why| InputError::new(format!("{name}: format"), why))?;
    }
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let path = error.path().to_string();
        describe(name, &path, &error.into_inner())
    })?;
    reader.end().map_err(|error| describe(name, ".", &error))?;
    Ok(value)
}

fn describe(name: &str, path: &str, error: &serde_json::Error) -> InputError {
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(message.as_str(), |(start, _)| start);
    let place = format!("{name}:{}:{}", error.line(), error.column());
    match error.classify() {
        serde_json::error::Category::Data if path == "." => InputError::new(place, plain_words(message)),
        serde_json::error::Category::Data => InputError::new(format!("{place}: {path}"), plain_words(message)),
        _ => InputError::new(
            place,
            format!("this is not valid JSON ({message}); check the commas, quotes and brackets here"),
        ),
    }
}

/// An object with each key on a line, and each entry of its lists of lists or objects too.
pub fn one_entry_per_line(object: &impl serde::Serialize) -> String {
    use serde_json::Value;
    let object = serde_json::to_value(object).unwrap_or_default();
    let keys = object.as_object().into_iter().flatten().map(|(key, value)| match value {
        Value::Array(entries) if entries.iter().any(|entry| entry.is_array() || entry.is_object()) => {
            let lines: Vec<String> = entries.iter().map(|entry| format!("  {entry}")).collect();
            format!(" \"{key}\": [\n{}\n ]", lines.join(",\n"))
        }
        _ => format!(" \"{key}\": {value}"),
    });
    format!("{{\n{}\n}}\n", keys.collect::<Vec<_>>().join(",\n"))
}
