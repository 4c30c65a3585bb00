//! A tree of values that know where they were written, and how later ones replace earlier ones.

use std::path::Path;
use std::rc::Rc;

use serde_json::Value;
use toml::Spanned;
use toml::de::DeValue;

use crate::input::InputError;
use crate::input::error::suggest;

/// The keys whose value is a table's [`Source`](crate::input::table::Source) or just its path.
pub const SOURCES: [&str; 11] = [
    "network.sites",
    "network.places",
    "network.distances",
    "network.hours",
    "demand.orders",
    "sizes.models",
    "fleet",
    "quote.orders",
    "quote.lanes",
    "tomorrow.trucks",
    "tomorrow.choices",
];
const MORE_FILES: &str = "more_files";

/// The keys whose value is a number for each kind of demand, or just one for both.
const PER_KIND: [&str; 6] = [
    "policy.late_cost",
    "policy.late_cost_per_day",
    "policy.holding_cost_per_day",
    "policy.late_cost_scale",
    "scale.volume",
    "scale.promises",
];

/// The optional keys that a file may take back from the one that it extends, by writing "none".
const REMOVABLE: &[&str] = &[
    "fleet.entry.co2_kg_per_km",
    "fleet.entry.co2_kg_per_km_empty",
    "fleet.entry.co2_kg_per_km_full",
    "fleet.entry.co2_upstream_kg_per_km",
    "fleet.entry.payload_kg",
    "fleet.entry.home_by",
    "fleet.entry.max_nights_out",
    "fleet.entry.max_stops",
    "fleet.entry.max_trip_km",
    "fleet.entry.max_trip_hours",
    "subcontractors",
    "subcontractors.entry.rates",
    "subcontractors.entry.cars_per_day",
    "subcontractors.entry.promised_cars_per_week",
    "operations.dispatch_until",
    "demand.orders",
    "demand.outbound.origins",
    "demand.transfer.origins",
    "demand.outbound.customers",
    "demand.transfer.customers",
    "demand.outbound.lanes",
    "demand.transfer.lanes",
    "network.places",
    "network.distances",
    "network.hours",
    "sizes.models",
    "operations.max_stops",
    "operations.max_trip_km",
    "operations.max_trip_hours",
    "operations.max_moves",
    "operations.co2_kg_per_km_empty",
    "operations.co2_kg_per_km_full",
    "sizes.kg",
    "policy.transfer_share",
    "policy.late_cost",
    "policy.late_cost_per_day",
    "policy.holding_cost_per_day",
    "policy.late_cost_scale",
    "planner.iterations",
];

/// Where a fleet's table holds the entries of the files that extend it, file by file, until its rows are read.
const LATER_ENTRIES: &str = "[[fleet]]";

/// In place of an id it means every entry of the fleet, unless one is really called so.
const EVERY_ENTRY: &str = "*";

#[derive(Clone)]
pub struct Origin {
    /// Such as `scenario.toml:12`.
    pub place: String,
    /// What a path written here is relative to.
    pub folder: Rc<Path>,
    /// 0 for `--set`, 1 for the scenario's own file, and one more for each file that is extended.
    pub depth: usize,
}

#[derive(Clone)]
pub struct Node {
    pub origin: Origin,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    Plain(Value),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

/// Whether a key names a table.
pub fn is_source(key: &str) -> bool {
    SOURCES.contains(&key) || (key.starts_with("subcontractors.") && key.ends_with(".rates"))
}

impl Node {
    pub fn from_json(value: Value, origin: &Origin) -> Self {
        let content = match value {
            Value::Array(items) => Content::List(items.into_iter().map(|item| Self::from_json(item, origin)).collect()),
            Value::Object(keys) => {
                Content::Table(keys.into_iter().map(|(key, item)| (key, Self::from_json(item, origin))).collect())
            }
            plain => Content::Plain(plain),
        };
        Self { origin: origin.clone(), content }
    }

    pub fn from_toml(value: &Spanned<DeValue>, origin_at: &dyn Fn(usize) -> Origin) -> Result<Self, InputError> {
        let origin = origin_at(value.span().start);
        let unfit = || InputError::new(&origin.place, "this number is too large, or no number; write a finite one");
        let content = match value.get_ref() {
            DeValue::String(text) => Content::Plain(text.as_ref().into()),
            DeValue::Boolean(flag) => Content::Plain((*flag).into()),
            DeValue::Datetime(moment) => Content::Plain(moment.to_string().into()),
            DeValue::Integer(whole) => {
                Content::Plain(i64::from_str_radix(whole.as_str(), whole.radix()).map_err(|_| unfit())?.into())
            }
            DeValue::Float(number) => Content::Plain(
                number.as_str().parse().ok().and_then(serde_json::Number::from_f64).ok_or_else(unfit)?.into(),
            ),
            DeValue::Array(items) => {
                Content::List(items.iter().map(|item| Self::from_toml(item, origin_at)).collect::<Result<_, _>>()?)
            }
            DeValue::Table(keys) => {
                let entries =
                    keys.iter().map(|(key, item)| Ok((key.get_ref().to_string(), Self::from_toml(item, origin_at)?)));
                Content::Table(entries.collect::<Result<_, _>>()?)
            }
        };
        Ok(Self { origin, content })
    }

    pub fn to_json(&self) -> Value {
        match &self.content {
            Content::Plain(value) => value.clone(),
            Content::List(items) => items.iter().map(Self::to_json).collect(),
            Content::Table(keys) => {
                Value::Object(keys.iter().map(|(key, node)| (key.clone(), node.to_json())).collect())
            }
        }
    }

    pub fn child(&self, step: &str) -> Option<&Self> {
        match &self.content {
            Content::Table(keys) => keys.iter().find(|entry| entry.0 == step).map(|entry| &entry.1),
            Content::List(items) => items.get(step.parse::<usize>().ok()?),
            Content::Plain(_) => None,
        }
    }

    pub fn child_mut(&mut self, step: &str) -> Option<&mut Self> {
        match &mut self.content {
            Content::Table(keys) => keys.iter_mut().find(|entry| entry.0 == step).map(|entry| &mut entry.1),
            Content::List(items) => items.get_mut(step.parse::<usize>().ok()?),
            Content::Plain(_) => None,
        }
    }

    pub fn text(&self) -> Option<&str> {
        if let Content::Plain(value) = &self.content { value.as_str() } else { None }
    }

    fn id(&self) -> Option<&str> {
        self.child("id")?.text()
    }

    pub fn remove(&mut self, key: &str) -> Option<Self> {
        let Content::Table(keys) = &mut self.content else { return None };
        Some(keys.remove(keys.iter().position(|entry| entry.0 == key)?).1)
    }

    /// Takes from a fleet's table the entries that later files gave, for [`Self::become_entries`].
    pub fn take_later_entries(&mut self) -> Option<Self> {
        self.remove(LATER_ENTRIES)
    }

    pub fn become_entries(&mut self, rows: Vec<Self>, later: Option<Self>) {
        self.content = Content::List(rows);
        if let Some(Content::List(files)) = later.map(|later| later.content) {
            files.into_iter().for_each(|entries| self.merge("fleet", entries));
        }
    }

    /// Whether a wildcard's key reaches this entry of the fleet. Nobody pays to own a hired carrier, and none roams.
    fn takes_wildcard(&self, key: &str) -> bool {
        !["cost_per_day", "roams"].contains(&key) || self.child("hired").is_none_or(|hired| hired.to_json() != true)
    }

    fn is_wildcard(&self) -> bool {
        self.id() == Some(EVERY_ENTRY) && (self.child("home").is_none() || self.child("slots").is_none())
    }

    fn merge_wildcard(&mut self, mut wildcard: Self) {
        if let Content::Table(keys) = &mut wildcard.content {
            keys.retain(|(key, _)| key != "id" && self.takes_wildcard(key));
        }
        self.merge("fleet.entry", wildcard);
    }

    /// Spells a bare path out as `{ file = path }`.
    pub fn expand_path(&mut self) {
        if self.text().is_some() {
            self.content = Content::Table(vec![("file".into(), self.clone())]);
        }
    }

    /// Spells one number out for both kinds of demand, so that one of them can be changed alone.
    fn expand_kinds(&mut self) {
        if let Content::Plain(both) = &self.content {
            *self = Self::from_json(serde_json::json!({"outbound": both, "transfer": both}), &self.origin);
        }
    }

    /// Tables merge key by key, and lists of entries by their ids. Anything else is replaced.
    pub fn merge(&mut self, key: &str, newer: Self) {
        let is_entries = key == "fleet" && matches!(newer.content, Content::List(_));
        if is_entries || is_source(key) && matches!(newer.content, Content::Table(_)) {
            self.expand_path();
        }
        if is_source(key) && newer.child("file").is_some() {
            self.remove(MORE_FILES);
        }
        if PER_KIND.contains(&key) && matches!(newer.content, Content::Table(_)) {
            self.expand_kinds();
        }
        if is_entries && let Content::Table(keys) = &mut self.content {
            return match keys.iter_mut().find(|entry| entry.0 == LATER_ENTRIES) {
                Some((_, Self { content: Content::List(files), .. })) => files.push(newer),
                _ => {
                    let origin = newer.origin.clone();
                    keys.push((LATER_ENTRIES.into(), Self { origin, content: Content::List(vec![newer]) }));
                }
            };
        }
        match (&mut self.content, newer.content) {
            (Content::Table(keys), Content::Table(new_keys)) => {
                self.origin = newer.origin;
                for (name, node) in new_keys {
                    match keys.iter_mut().find(|entry| entry.0 == name) {
                        Some(entry) => entry.1.merge(format!("{key}.{name}").trim_start_matches('.'), node),
                        // There is nothing to take back.
                        None if node.text() == Some("none")
                            && REMOVABLE.contains(&format!("{key}.{name}").as_str()) => {}
                        None => keys.push((name, node)),
                    }
                }
            }
            (Content::List(items), Content::List(new_items)) if key == "fleet" || key == "subcontractors" => {
                let inherited = items.len();
                for node in new_items {
                    match items[..inherited].iter_mut().find(|item| item.id().is_some() && item.id() == node.id()) {
                        Some(item) => item.merge(&format!("{key}.entry"), node),
                        None if key == "fleet" && node.is_wildcard() => {
                            items[..inherited].iter_mut().for_each(|item| item.merge_wildcard(node.clone()));
                        }
                        None => items.push(node),
                    }
                }
            }
            (_, Content::Plain(word)) if word == "none" && REMOVABLE.contains(&key) => {
                *self = Self::from_json(Value::Null, &newer.origin)
            }
            (_, content) => *self = Self { origin: newer.origin, content },
        }
    }

    /// Sets the key `rest` below this node, whose own key is `done`. No value removes it.
    pub fn set(&mut self, done: &str, rest: &str, value: Option<Self>, origin: &Origin) -> Result<(), String> {
        if is_source(done) {
            self.expand_path();
        }
        if is_source(done) && rest == "file" {
            self.remove(MORE_FILES);
        }
        if PER_KIND.contains(&done) {
            self.expand_kinds();
        }
        let (mut step, mut after) =
            rest.split_once('.').map_or((rest.to_owned(), ""), |(step, after)| (step.to_owned(), after));
        match &mut self.content {
            Content::Plain(_) => return Err(format!("{done} has no keys below it; set it as a whole")),
            Content::List(items) => {
                // An id may have dots of its own.
                let named = items
                    .iter()
                    .enumerate()
                    .filter_map(|(index, item)| Some((index, rest.strip_prefix(item.id()?)?.strip_prefix('.')?)));
                if let Some((index, tail)) = named.min_by_key(|named| named.1.len()) {
                    (step, after) = (index.to_string(), tail);
                } else if done == "fleet" && step == EVERY_ENTRY && !after.is_empty() {
                    let mut reached = items.iter_mut().filter(|item| item.takes_wildcard(after));
                    return reached.try_for_each(|item| item.set("fleet.*", after, value.clone(), origin));
                } else if !step.parse().is_ok_and(|index: usize| index < items.len()) {
                    let mend = match items.first().and_then(Self::id) {
                        Some(_) => suggest(&step, items.iter().filter_map(Self::id)),
                        None => "count from 0, or set the list as a whole".into(),
                    };
                    return Err(format!("{done} has no entry {step:?} with such a key; {mend}"));
                }
            }
            Content::Table(keys) if keys.iter().all(|entry| entry.0 != step) => {
                keys.push((step.clone(), Self { origin: origin.clone(), content: Content::Table(Vec::new()) }));
            }
            Content::Table(_) => {}
        }
        let key = format!("{done}.{step}");
        let Some(child) = self.child_mut(&step) else { return Ok(()) };
        match value {
            value if !after.is_empty() => return child.set(key.trim_start_matches('.'), after, value, origin),
            Some(value) if matches!(value.content, Content::Table(_)) => {
                child.merge(key.trim_start_matches('.'), value)
            }
            Some(value) => *child = value,
            // Null, not removal, so that a misspelt key is still found out.
            None => *child = Self::from_json(Value::Null, origin),
        }
        Ok(())
    }
}
