//! A scenario's keys as a tree in which each value knows where it was written, so that a problem
//! is reported in the right file even after `extends` and `--set`.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use toml::de::DeValue;

use super::edit::Edit;
use super::extends::read_chain;
use super::miles;
use super::node::{Node, Origin, SOURCES, is_source};
use crate::input::error::plain_words;
use crate::input::{Files, InputError, Override, Problems};
use crate::scenario::settings::Urgency;

pub struct Document {
    root: Node,
}

/// The steps of a key such as `fleet[0].count`.
fn steps(key: &str) -> impl Iterator<Item = &str> {
    key.split(['.', '[', ']']).filter(|step| !step.is_empty())
}

/// Whether a key takes a name, which may look like a number or a date.
fn is_for_text(key: &str) -> bool {
    ["name", "currency", "quote.customer", "quote.from", "quote.to", "quote.class", "tomorrow.at"].contains(&key)
        || key.ends_with(".sheet")
        || key.contains(".columns.")
}

/// None for the word that takes a key back.
fn parse_value(Override { key, value }: &Override, origin: &Origin) -> Result<Option<Node>, InputError> {
    if key == "extends" || key == "format" {
        return Err(InputError::new(&origin.place, "this key can only be written in the file"));
    }
    Ok(match DeValue::parse(value) {
        _ if value == "none" && !key.contains(".columns.") => None,
        Ok(value) if !is_for_text(key) || value.get_ref().is_str() => {
            Some(Node::from_toml(&value, &|_| origin.clone())?)
        }
        // Shells eat quotes, so a bare word is text.
        _ => Some(Node::from_json(value.as_str().into(), origin)),
    })
}

impl Document {
    pub fn read(path: &Path, files: &mut Files) -> Result<Self, InputError> {
        let written = read_chain(path, files, &mut Vec::new())?;
        // Outbound and transfer urgency have different defaults for the same keys.
        // They lie below every file, so that none counts as a change on top of one.
        let below = Origin { depth: usize::MAX, ..written.origin.clone() };
        let mut root = Node::from_json(serde_json::json!({"urgency": Urgency::default()}), &below);
        root.merge("", written);
        Ok(Self { root })
    }

    pub fn apply(&mut self, edit: &Edit) -> Result<(), InputError> {
        let place = format!("--set {}", edit.as_override());
        let origin = Origin { place, folder: self.root.origin.folder.clone(), depth: 0 };
        let (key, value) = edit.key_and_value();
        let node = match edit {
            Edit::Given(given) => parse_value(given, &origin)?,
            _ => Some(Node::from_json(value, &origin)),
        };
        let (key, node) = miles::convert_edit(key, node)?;
        self.root.set("", &key, node, &origin).map_err(|why| InputError::new(&origin.place, why))
    }

    /// The node under a key, with a bare path spelt out if the key is a table's.
    pub fn node_mut(&mut self, key: &str) -> Option<&mut Node> {
        let node = steps(key).try_fold(&mut self.root, Node::child_mut)?;
        if is_source(key) {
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

    /// How many files lie above the one that a key is written in. The steps may have dots of their own.
    pub fn depth_of(&self, steps: &[&str]) -> Option<usize> {
        Some(steps.iter().try_fold(&self.root, |node, step| node.child(step))?.origin.depth)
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
        let mut index = 0;
        while self.has(&format!("subcontractors.{index}")) {
            self.node_mut(&format!("subcontractors.{index}.rates"));
            index += 1;
        }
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
