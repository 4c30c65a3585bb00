//! Tries a line such as `fleet[].hired = true` in a scenario, a day or a plan. `[]` is a list's first entry.

use serde_json::{Value, json};

use super::lists::Names;

/// Ok if the sample is accepted with this setting, and refused with nonsense in its place. The second shows that the
/// key is read, and not just passed over.
pub fn is_read(line: &str, sample: &Value, open: impl Fn(&Value) -> Result<String, String>) -> Result<(), String> {
    let (key, value) = parse(line)?;
    open(&with_setting(sample, key, value))?;
    match open(&with_setting(sample, key, json!([[true]]))) {
        Ok(_) => Err("the key is passed over".into()),
        Err(_) => Ok(()),
    }
}

pub fn parse(line: &str) -> Result<(&str, Value), String> {
    let (key, value) = line.split_once(" = ").ok_or("add a line `KEY = VALUE` for it, with a fit value in JSON")?;
    Ok((key, serde_json::from_str(value).map_err(|error| error.to_string())?))
}

/// Whether there is a line that sets this key, or one below it.
pub fn has_line_for(key: &str, lines: &Names) -> bool {
    lines.iter().any(|line| line.strip_prefix(key).is_some_and(|rest| rest.starts_with([' ', '.', '['])))
}

pub fn with_setting(sample: &Value, key: &str, value: Value) -> Value {
    let mut document = sample.clone();
    let mut node = &mut document;
    for step in key.split('.') {
        if !node.is_object() {
            *node = json!({});
        }
        node = &mut node[step.trim_end_matches("[]")];
        if step.ends_with("[]") {
            if !node.is_array() {
                *node = json!([null]);
            }
            node = &mut node[0];
        }
    }
    *node = value;
    document
}
