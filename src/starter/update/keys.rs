//! The keys that an update is given. They say how to read its tables, so the scenario must keep them.

use crate::input::scenario::ScenarioFile;
use crate::input::{InputError, Override};
use crate::starter::document::Document;
use crate::starter::templates::inline;

const TABLES: [&str; 5] = ["demand.orders", "network.sites", "network.distances", "network.hours", "sizes.models"];

/// As much of a key as is written as one value. None if an update does not take it.
fn written_steps(key: &str) -> Option<Vec<&str>> {
    let steps: Vec<&str> = key.split('.').collect();
    let is_of_a_table = steps.len() >= 2 && TABLES.contains(&steps[..2].join(".").as_str());
    match steps[..] {
        [_, _, name, ..] if is_of_a_table && !["file", "more_files"].contains(&name) => Some(steps[..3].into()),
        ["network" | "sizes", _, ..] if !is_of_a_table => Some(steps[..2].into()),
        ["timezone" | "allow_implausible"] => Some(steps),
        _ => None,
    }
}

pub fn refuse_others(overrides: &[Override]) -> Result<(), InputError> {
    let Some(other) = overrides.iter().find(|change| written_steps(&change.key).is_none()) else { return Ok(()) };
    let mend = "update takes only keys that say how to read the tables, such as demand.orders.sheet or network.kinds; \
                change others in the scenario";
    Err(InputError::new(format!("--set {}", other.key), mend))
}

/// `read` is the scenario as it was read with them.
pub fn write(overrides: &[Override], read: &ScenarioFile, document: &mut Document) -> Result<(), String> {
    let values = toml::Value::try_from(read).map_err(|error| error.to_string())?;
    for steps in overrides.iter().filter_map(|change| written_steps(&change.key)) {
        if let [section, table, _] = steps[..] {
            document.spell_out_path(&format!("{section}.{table}"))?;
        }
        let value = steps.iter().try_fold(&values, |value, step| value.get(step));
        document.write(&steps.join("."), value.and_then(|value| inline(value).parse().ok()))?;
    }
    Ok(())
}
