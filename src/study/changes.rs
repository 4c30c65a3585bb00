//! The keys in which two scenarios differ.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::finding::compare::Change;
use crate::input::scenario::Loaded;
use crate::input::table::Source;

/// These change no result. Both sides of a comparison have the same seeds.
const IMMATERIAL: [&str; 5] = ["name", "seed", "format", "guessed", "trucks"];

pub fn between(own: &Loaded, other: &Loaded) -> Vec<Change> {
    let mut changes = Vec::new();
    let [mut own_keys, mut other_keys] = [own, other].map(|loaded| json!(loaded.resolved));
    let fleets = [&mut own_keys, &mut other_keys].map(|keys| by_id(keys["fleet"].take()));
    compare_fleets(&fleets[0], &fleets[1], &mut changes);
    compare("", &own_keys, &other_keys, &mut changes);
    changes.retain(|change| !change.key.ends_with(".more_files"));
    // A table's copy has the same path in both, whatever it holds.
    changes.retain(|change| !change.key.ends_with(".file") || change.value.is_null() || change.baseline.is_null());
    let (own_tables, other_tables) = (tables(own), tables(other));
    // How a table is read is no news if only one side has it.
    for key in own_tables
        .keys()
        .chain(other_tables.keys())
        .filter(|key| own_tables.contains_key(*key) != other_tables.contains_key(*key))
    {
        changes
            .retain(|change| change.key.strip_prefix(key).is_none_or(|rest| rest == ".file" || !rest.starts_with('.')));
    }
    for (key, contents) in own_tables {
        if other_tables.get(key).is_some_and(|others| *others != contents) {
            changes.push(Change { key: format!("{key}.file"), value: json!("changed"), baseline: json!("") });
        }
    }
    changes
}

/// By its key, the contents of each table's files.
fn tables(loaded: &Loaded) -> IndexMap<&'static str, Vec<&[u8]>> {
    let file = &loaded.resolved;
    let sources = [
        ("network.sites", Some(&file.network.sites)),
        ("network.places", file.network.places.as_ref()),
        ("network.distances", file.network.distances.as_ref()),
        ("network.hours", file.network.hours.as_ref()),
        ("demand.orders", file.demand.orders.as_ref()),
        ("sizes.models", file.sizes.models.as_ref()),
    ];
    let contents = |path: &str| {
        let files = loaded.tables.iter().filter(|(name, _)| name.starts_with(path));
        files.map(|(_, bytes)| &bytes[..]).collect::<Vec<_>>()
    };
    let of_all_files = |source: &Source| {
        [&source.file].into_iter().chain(&source.more_files).flat_map(|path| contents(path)).collect()
    };
    sources.into_iter().filter_map(|(key, source)| Some((key, of_all_files(source?)))).collect()
}

fn by_id(fleet: Value) -> IndexMap<String, Value> {
    let entries = fleet.as_array().into_iter().flatten();
    entries.map(|entry| (entry["id"].as_str().unwrap_or_default().to_owned(), entry.clone())).collect()
}

/// A section that one side lacks counts as empty, so that its keys are named one by one.
fn compare(key: &str, own: &Value, other: &Value, changes: &mut Vec<Change>) {
    let is_section = |value: &Value| value.is_object() || value.is_null();
    if own == other {
        return;
    }
    if !is_section(own) || !is_section(other) || key.ends_with(".lanes") || key.ends_with(".origins") {
        changes.push(Change { key: key.into(), value: own.clone(), baseline: other.clone() });
        return;
    }
    let mut names: Vec<&String> = own.as_object().into_iter().flat_map(|keys| keys.keys()).collect();
    let others = other.as_object().into_iter().flat_map(|keys| keys.keys());
    names.extend(others.filter(|name| own.get(name).is_none()));
    for name in names.into_iter().filter(|name| !IMMATERIAL.contains(&name.as_str())) {
        let below = if key.is_empty() { name.clone() } else { format!("{key}.{name}") };
        compare(&below, &own[name], &other[name], changes);
    }
}

/// A change that several entries share, and that no owned one lacks, is given once with a wildcard.
fn compare_fleets(own: &IndexMap<String, Value>, other: &IndexMap<String, Value>, changes: &mut Vec<Change>) {
    let mut shared: Vec<(Change, Vec<&str>)> = Vec::new();
    for (id, entry) in own.iter().filter(|(id, _)| other.contains_key(*id)) {
        let mut of_entry = Vec::new();
        compare("", entry, &other[id], &mut of_entry);
        for change in of_entry {
            match shared.iter_mut().find(|(known, _)| *known == change) {
                Some((_, ids)) => ids.push(id),
                None => shared.push((change, vec![id])),
            }
        }
    }
    for (change, mut ids) in shared {
        let is_exempt = |entry: &Value| change.key == "cost_per_day" && entry["hired"] == true;
        if ids.len() > 1 && own.iter().all(|(id, entry)| ids.contains(&id.as_str()) || is_exempt(entry)) {
            ids = vec!["*"];
        }
        changes.extend(ids.iter().map(|id| Change { key: format!("fleet.{id}.{}", change.key), ..change.clone() }));
    }
    // An entry that one side lacks is one with no carriers there.
    let count =
        |fleet: &IndexMap<String, Value>, id: &str| fleet.get(id).map_or(json!(0), |entry| entry["count"].clone());
    for id in own.keys().chain(other.keys()).filter(|id| own.contains_key(*id) != other.contains_key(*id)) {
        let (value, baseline) = (count(own, id), count(other, id));
        changes.extend((value != baseline).then(|| Change { key: format!("fleet.{id}.count"), value, baseline }));
    }
}
