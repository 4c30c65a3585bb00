//! Fits the demand again. A key that still has the figure of the earlier fit gets the new one. Any other is the user's.

use toml_edit::{DocumentMut, Item, Table, TableLike, Value};

use super::history::PlainHistory;
use crate::model::Demand;
use crate::starter::document::{Document, put};
use crate::starter::templates;
use crate::words::three_digits;

/// Returns what has changed, in sentences.
pub fn streams(before: &PlainHistory, after: &PlainHistory, document: &mut Document) -> Vec<String> {
    let (mut news, mut kept) = (Vec::new(), Vec::new());
    for (index, name) in Demand::BOTH.map(Demand::name).into_iter().enumerate() {
        let Some(own) = document.section(&format!("demand.{name}")) else { continue };
        let [old, new] = [before, after].map(|history| {
            let keys: DocumentMut = templates::stream(name, &history.streams[index]).parse().unwrap_or_default();
            keys.get("demand").and_then(|demand| demand[name].as_table()).cloned().unwrap_or_default()
        });
        let only_new = new.iter().filter(|(key, _)| !old.contains_key(key));
        for (key, _) in old.iter().chain(only_new) {
            if meaning(own.get(key)) == meaning(old.get(key)) {
                replace(own, key, old.get(key), new.get(key));
            } else if own.contains_key(key) {
                kept.push(format!("demand.{name}.{key}"));
            }
        }
        let [then, now] = [before, after].map(|history| three_digits(history.streams[index].per_day));
        news.push(format!("The {name} cars are fitted again: {now} a day, where there were {then}."));
    }
    if !kept.is_empty() {
        news.push(format!("These are not as they were fitted, so they stay as you wrote them: {}.", kept.join(", ")));
    }
    news
}

/// For the variant that generates cars like those of the history.
pub fn volumes(before: &PlainHistory, after: &PlainHistory, variant: &mut Document) {
    for (index, demand) in Demand::BOTH.into_iter().enumerate() {
        let [old, new] = [before, after].map(|history| three_digits(history.streams[index].per_day));
        let own = variant.section(&format!("demand.{}", demand.name()));
        if let Some(own) = own.filter(|own| meaning(own.get("per_day")) == Some(old.into())) {
            put(own, "per_day", new.into());
        }
    }
}

/// Without its layout, and with 6 the same as 6.0.
fn meaning(item: Option<&Item>) -> Option<serde_json::Value> {
    fn of_value(value: &Value) -> serde_json::Value {
        match value {
            Value::Integer(whole) => (*whole.value() as f64).into(),
            Value::Float(number) => (*number.value()).into(),
            Value::String(text) => text.value().as_str().into(),
            Value::Array(items) => items.iter().map(of_value).collect(),
            Value::InlineTable(keys) => keys.iter().map(|(key, value)| (key, of_value(value))).collect(),
            other => other.to_string().into(),
        }
    }
    Some(of_value(&item?.clone().into_value().ok()?))
}

fn replace(own: &mut dyn TableLike, key: &str, old: Option<&Item>, new: Option<&Item>) {
    let comment = |item: Option<&Item>| Some(item?.as_value()?.decor().suffix()?.as_str()?.to_owned());
    match new {
        Some(Item::Table(rows)) => {
            if !own.contains_key(key) {
                own.insert(key, Item::Table(Table::new()));
            }
            let Some(own_rows) = own.get_mut(key).and_then(Item::as_table_like_mut) else { return };
            let names: Vec<String> = own_rows.iter().map(|(name, _)| name.into()).collect();
            names.iter().filter(|name| !rows.contains_key(name)).for_each(|name| _ = own_rows.remove(name));
            rows.iter().for_each(|(name, row)| replace(own_rows, name, None, Some(row)));
        }
        // A comment of the fit's own may quote its figures.
        Some(Item::Value(value)) if old.is_some() && comment(own.get(key)) == comment(old) => {
            own.get_mut(key).into_iter().for_each(|item| *item = Item::Value(value.clone()));
        }
        Some(Item::Value(value)) => put(own, key, value.clone()),
        _ => _ = own.remove(key),
    }
}
