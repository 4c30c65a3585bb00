//! A scenario's keys as a tree in which each value knows where it was written, so that a problem
//! is reported in the right file even after `extends` and `--set`.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::str::FromStr;

use serde::de::DeserializeOwned;
use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::paths::scenario_file;
use crate::input::error::{plain_words, suggest};
use crate::input::{Files, InputError, Problems, check_format};
use crate::sim::settings::Urgency;

const MAX_EXTENDS: usize = 16;
/// The keys whose value is a table's [`Source`](crate::input::table::Source) or just its path.
const SOURCES: [&str; 6] =
    ["network.sites", "network.distances", "network.hours", "demand.orders", "sizes.models", "fleet"];

/// The optional keys that a file may take back from the one that it extends, by writing "none".
const REMOVABLE: [&str; 12] = [
    "demand.orders",
    "demand.outbound.origins",
    "demand.transfer.origins",
    "demand.outbound.lanes",
    "demand.transfer.lanes",
    "network.distances",
    "network.hours",
    "sizes.models",
    "operations.max_stops",
    "operations.max_trip_km",
    "policy.transfer_share",
    "planner.iterations",
];

/// Where a fleet's table holds the entries of the files that extend it, until its rows are read.
const LATER_ENTRIES: &str = "[[fleet]]";

/// A `KEY=VALUE` from the command line.
#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    pub key: String,
    pub value: String,
}

impl Override {
    pub fn new(key: impl Into<String>, value: impl ToString) -> Self {
        Self { key: key.into(), value: value.to_string() }
    }
}

impl FromStr for Override {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let pair = text.split_once('=').map(|(key, value)| Self::new(key.trim(), value.trim()));
        let pair = pair.filter(|pair| !pair.key.split('.').any(str::is_empty));
        pair.ok_or_else(|| "write KEY=VALUE, such as policy.mix=separate".into())
    }
}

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

    fn from_toml(value: &Spanned<DeValue>, origin_at: &dyn Fn(usize) -> Origin) -> Result<Self, InputError> {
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

    fn child(&self, step: &str) -> Option<&Self> {
        match &self.content {
            Content::Table(keys) => keys.iter().find(|entry| entry.0 == step).map(|entry| &entry.1),
            Content::List(items) => items.get(step.parse::<usize>().ok()?),
            Content::Plain(_) => None,
        }
    }

    fn child_mut(&mut self, step: &str) -> Option<&mut Self> {
        match &mut self.content {
            Content::Table(keys) => keys.iter_mut().find(|entry| entry.0 == step).map(|entry| &mut entry.1),
            Content::List(items) => items.get_mut(step.parse::<usize>().ok()?),
            Content::Plain(_) => None,
        }
    }

    fn text(&self) -> Option<&str> {
        if let Content::Plain(value) = &self.content { value.as_str() } else { None }
    }

    fn id(&self) -> Option<&str> {
        self.child("id")?.text()
    }

    fn remove(&mut self, key: &str) -> Option<Self> {
        let Content::Table(keys) = &mut self.content else { return None };
        Some(keys.remove(keys.iter().position(|entry| entry.0 == key)?).1)
    }

    /// Takes from a fleet's table the entries that later files gave, for [`Self::become_entries`].
    pub fn take_later_entries(&mut self) -> Option<Self> {
        self.remove(LATER_ENTRIES)
    }

    pub fn become_entries(&mut self, rows: Vec<Self>, later: Option<Self>) {
        self.content = Content::List(rows);
        later.into_iter().for_each(|later| self.merge("fleet", later));
    }

    /// Spells a bare path out as `{ file = path }`.
    fn expand_path(&mut self) {
        if self.text().is_some() {
            self.content = Content::Table(vec![("file".into(), self.clone())]);
        }
    }

    /// Tables merge key by key, and lists of entries by their ids. Anything else is replaced.
    fn merge(&mut self, key: &str, newer: Self) {
        let is_entries = key == "fleet" && matches!(newer.content, Content::List(_));
        if is_entries || SOURCES.contains(&key) && matches!(newer.content, Content::Table(_)) {
            self.expand_path();
        }
        if is_entries && let Content::Table(keys) = &mut self.content {
            return match keys.iter_mut().find(|entry| entry.0 == LATER_ENTRIES) {
                Some(entry) => entry.1.merge(key, newer),
                None => keys.push((LATER_ENTRIES.into(), newer)),
            };
        }
        match (&mut self.content, newer.content) {
            (Content::Table(keys), Content::Table(new_keys)) => {
                self.origin = newer.origin;
                for (name, node) in new_keys {
                    match keys.iter_mut().find(|entry| entry.0 == name) {
                        Some(entry) => entry.1.merge(format!("{key}.{name}").trim_start_matches('.'), node),
                        None => keys.push((name, node)),
                    }
                }
            }
            (Content::List(items), Content::List(new_items)) if key == "fleet" => {
                let inherited = items.len();
                for node in new_items {
                    match items[..inherited].iter_mut().find(|item| item.id().is_some() && item.id() == node.id()) {
                        Some(item) => item.merge("fleet.entry", node),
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
    fn set(&mut self, done: &str, rest: &str, value: Option<Self>, origin: &Origin) -> Result<(), String> {
        if SOURCES.contains(&done) {
            self.expand_path();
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

pub struct Document {
    root: Node,
}

/// The steps of a key such as `fleet[0].count`.
fn steps(key: &str) -> impl Iterator<Item = &str> {
    key.split(['.', '[', ']']).filter(|step| !step.is_empty())
}

/// Whether a key takes a name, which may look like a number or a date.
fn is_for_text(key: &str) -> bool {
    ["name", "currency"].contains(&key) || key.ends_with(".sheet") || key.contains(".columns.")
}

impl Document {
    pub fn read(path: &Path, files: &mut Files) -> Result<Self, InputError> {
        let written = read_chain(path, files, &mut Vec::new())?;
        // Outbound and transfer urgency have different defaults for the same keys.
        let mut root = Node::from_json(serde_json::json!({"urgency": Urgency::default()}), &written.origin);
        root.merge("", written);
        Ok(Self { root })
    }

    pub fn set(&mut self, change: &Override) -> Result<(), InputError> {
        let origin = Origin {
            place: format!("--set {}={}", change.key, change.value),
            folder: self.root.origin.folder.clone(),
            depth: 0,
        };
        if change.key == "extends" || change.key == "format" {
            return Err(InputError::new(&origin.place, "this key can only be written in the file"));
        }
        let value = match DeValue::parse(&change.value) {
            _ if change.value == "none" && !change.key.contains(".columns.") => None,
            Ok(value) if !is_for_text(&change.key) || value.get_ref().is_str() => {
                Some(Node::from_toml(&value, &|_| origin.clone())?)
            }
            // Shells eat quotes, so a bare word is text.
            _ => Some(Node::from_json(change.value.as_str().into(), &origin)),
        };
        self.root.set("", &change.key, value, &origin).map_err(|why| InputError::new(&origin.place, why))
    }

    /// The node under a key, with a bare path spelt out if the key is a table's.
    pub fn node_mut(&mut self, key: &str) -> Option<&mut Node> {
        let node = steps(key).try_fold(&mut self.root, Node::child_mut)?;
        if SOURCES.contains(&key) {
            node.expand_path();
        }
        Some(node)
    }

    pub fn has(&self, key: &str) -> bool {
        steps(key).try_fold(&self.root, Node::child).is_some()
    }

    /// The origin of a key, or of as much of it as was written.
    fn origin(&self, key: &str) -> &Origin {
        let mut node = &self.root;
        for step in steps(key) {
            let Some(child) = node.child(step) else { break };
            node = child;
        }
        &node.origin
    }

    /// Whether a key comes from `--set` or a variant, and the other from a file below that.
    pub fn is_written_later(&self, key: &str, other: &str) -> bool {
        self.has(key) && self.origin(key).depth < self.origin(other).depth
    }

    pub fn place(&self, key: &str) -> String {
        match &self.origin(key).place {
            place if key == "." || place.starts_with("--set") => place.clone(),
            // A draft, such as <init>, has no lines that the user could look at.
            place if place.starts_with('<') => key.into(),
            place => format!("{place}: {key}"),
        }
    }

    pub fn folder_of(&self, key: &str) -> PathBuf {
        self.origin(key).folder.to_path_buf()
    }

    /// Reads the keys into a type. A bad key is reported and left out, so that the rest is checked too.
    pub fn interpret<T: DeserializeOwned>(&mut self, problems: &mut Problems) -> Option<T> {
        const MAX_FAULTS: usize = 100;
        SOURCES.iter().for_each(|key| _ = self.node_mut(key));
        let (mut rest, mut dropped) = (self.root.clone(), Vec::new());
        while dropped.len() < MAX_FAULTS {
            let error = match serde_path_to_error::deserialize(rest.to_json()) {
                Ok(value) => return Some(value),
                Err(error) => error,
            };
            let (key, message) = (error.path().to_string(), error.inner().to_string());
            let path: Vec<String> = error.path().iter().map(|step| step.to_string().replace(['[', ']'], "")).collect();
            let follows_from_a_drop = message.starts_with("missing field")
                && dropped.iter().any(|gone: &Vec<String>| gone.starts_with(&path));
            if !follows_from_a_drop {
                problems.add(self.place(&key), plain_words(&message));
            }
            // Dropping an item would renumber its list, so the list goes as a whole.
            let depth =
                error.path().iter().rposition(|step| matches!(step, serde_path_to_error::Segment::Map { .. }))?;
            path[..depth].iter().try_fold(&mut rest, |node, step| node.child_mut(step))?.remove(&path[depth])?;
            dropped.push(path);
        }
        None
    }
}

/// Reads a file and all that it extends. `chain` has the files that led to it.
fn read_chain(path: &Path, files: &mut Files, chain: &mut Vec<PathBuf>) -> Result<Node, InputError> {
    let text = files.read_text(path)?;
    let folder: Rc<Path> = path.parent().unwrap_or(Path::new("")).into();
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let depth = chain.len() + 1;
    let origin_at = |offset: usize| {
        let line = line_ends.partition_point(|&end| end < offset) + 1;
        Origin { place: format!("{}:{line}", path.display()), folder: folder.clone(), depth }
    };
    let table = DeTable::parse(&text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        let line = text.lines().nth(line_ends.partition_point(|&end| end < offset)).unwrap_or_default();
        let mend = match line {
            _ if line.contains('\\') => "write a path with / or in 'single quotes'",
            _ if line.contains(['“', '”', '‘', '’']) => "use straight quotes around text",
            _ => "write key = value, with text in \"quotes\" and a point in decimals",
        };
        InputError::new(origin_at(offset).place, format!("this is not valid TOML ({}); {mend}", error.message().trim()))
    })?;
    let mut node = Node::from_toml(&Spanned::new(0..0, DeValue::Table(table.into_inner())), &origin_at)?;
    if let Some(format) = node.child("format") {
        check_format(Some(&format.to_json()))
            .map_err(|why| InputError::new(format!("{}: format", format.origin.place), why))?;
    }
    let Some(extends) = node.remove("extends") else { return Ok(node) };
    let fault = |why: &dyn std::fmt::Display| InputError::new(format!("{}: extends", extends.origin.place), why);
    let parent = scenario_file(&folder.join(extends.text().ok_or_else(|| fault(&"write a path in quotes"))?));
    chain.push(path.into());
    if chain.len() > MAX_EXTENDS || chain.contains(&parent) {
        return Err(fault(&"these files extend each other in a circle; remove one of the links"));
    }
    files.read(&parent).map_err(|error| fault(&error))?;
    let mut base = read_chain(&parent, files, chain)?;
    // A variant under its parent's title would be taken for the parent in reports.
    base.remove("name");
    base.merge("", node);
    Ok(base)
}
