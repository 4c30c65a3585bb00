//! One key of a form, put together from the schema and the scenario.

use serde_json::Value;

use super::widget::Widget;
use crate::input::scenario::{Loaded, ScenarioFile};
use crate::model::Demand;
use crate::scenario::guesses::guessed_keys;
use crate::starter::{Document, Key};

/// A key, its label and its unit.
pub type Offer<'o> = (&'o str, &'o str, &'o str);

pub struct Section {
    pub title: String,
    /// The id of the fleet's entry that it is about.
    pub entry: Option<String>,
    pub fields: Vec<Field>,
}

impl Section {
    pub fn new(title: &str, fields: Vec<Field>) -> Self {
        Self { title: title.into(), entry: None, fields }
    }

    pub fn field(&self, path: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.key.path == path)
    }
}

pub struct Field {
    pub key: Key,
    /// As the reader's messages name it, such as `fleet[2].count`.
    pub place: String,
    pub label: String,
    pub unit: String,
    pub help: String,
    pub widget: Widget,
    pub may_be_empty: bool,
    /// What its inputs hold for the scenario as it is.
    pub texts: Vec<String>,
    pub is_guess: bool,
}

/// Makes the fields of one scenario.
pub struct Fields<'s> {
    loaded: &'s Loaded,
    document: &'s Document,
    schema: Value,
    /// The scenario with every default filled in.
    values: Value,
}

impl<'s> Fields<'s> {
    pub fn new(loaded: &'s Loaded, document: &'s Document) -> Self {
        Self { loaded, document, schema: ScenarioFile::json_schema(), values: serde_json::json!(loaded.resolved) }
    }

    pub fn of(&self, offers: &[Offer]) -> Vec<Field> {
        offers.iter().flat_map(|&offer| self.by_kind(offer)).collect()
    }

    /// A key with an amount for each kind of demand is one field while the two are the same.
    fn by_kind(&self, offer @ (path, label, unit): Offer) -> Vec<Field> {
        let schema = path.split('.').fold(&self.schema, |schema, step| &self.resolved(schema)["properties"][step]);
        let value = path.split('.').fold(&self.values, |value, step| &value[step]);
        let field = |offer: Offer, value: &Value| {
            let key = Key { entry: None, path: offer.0.into() };
            Field { is_guess: self.document.is_marked_as_guess(offer.0), ..self.field(key, offer, schema, value) }
        };
        let kinds = Demand::BOTH.map(Demand::name);
        if schema["$ref"] != "#/$defs/PerKind" {
            vec![field(offer, value)]
        } else if value[kinds[0]] == value[kinds[1]] {
            vec![field(offer, &value[kinds[0]])]
        } else {
            kinds.map(|kind| field((&format!("{path}.{kind}"), &format!("{label}, {kind}"), unit), &value[kind])).into()
        }
    }

    pub fn of_entry(&self, index: usize, offers: &[Offer]) -> Vec<Field> {
        let entry = &self.loaded.resolved.fleet[index];
        let field = |&offer @ (path, ..): &Offer| {
            let key = Key { entry: Some(entry.id.clone()), path: path.into() };
            let schema = &self.schema["$defs"]["FleetEntry"]["properties"][path];
            let mut field = self.field(key, offer, schema, &self.values["fleet"][index][path]);
            field.place = format!("fleet[{index}].{path}");
            field.is_guess = guessed_keys(entry).contains(&path);
            if index > 0 {
                // Once is enough.
                field.help.clear();
            }
            if path == "home" {
                let scenario = &self.loaded.scenario;
                field.widget = Widget::Choice(
                    scenario.network.sites.iter().map(|site| [site.id.clone(), String::new()]).collect(),
                );
                field.texts = vec![scenario.network.name(scenario.fleet[index].1).into()];
            }
            field
        };
        offers.iter().map(field).collect()
    }

    fn field(&self, key: Key, (path, label, unit): Offer, schema: &Value, value: &Value) -> Field {
        let (shape, currency) = (self.resolved(schema), &self.loaded.resolved.currency);
        let widget = if unit.starts_with('%') { Widget::Percent } else { self.widget(shape) };
        let help = schema["description"].as_str().or(shape["description"].as_str());
        Field {
            key,
            place: path.into(),
            label: label.into(),
            unit: unit.replace('¤', if currency.is_empty() { "money" } else { currency }),
            help: help.unwrap_or_default().into(),
            may_be_empty: schema["$ref"] == "#/$defs/PerKind" || has_type(shape, "null"),
            texts: widget.texts(value),
            widget,
            is_guess: false,
        }
    }

    fn resolved<'v>(&'v self, schema: &'v Value) -> &'v Value {
        let target = schema["$ref"].as_str().and_then(|target| self.schema.pointer(target.trim_start_matches('#')));
        target.map_or(schema, |target| self.resolved(target))
    }

    fn widget(&self, shape: &Value) -> Widget {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        if let Some(choices) = shape["oneOf"].as_array() {
            return Widget::Choice(
                choices.iter().map(|choice| [text(&choice["const"]), text(&choice["description"])]).collect(),
            );
        }
        if has_type(shape, "array") {
            let item = self.resolved(&shape["items"]);
            return match item["enum"].as_array() {
                Some(choices) => Widget::Choices(choices.iter().map(text).collect()),
                None if has_type(item, "object") => Widget::Spans,
                None if has_type(item, "string") => Widget::Words,
                None => Widget::Numbers(self.loaded.resolved.classes.clone()),
            };
        }
        match shape {
            _ if has_type(shape, "boolean") => Widget::Flag,
            _ if has_type(shape, "string") && has_type(shape, "null") => Widget::OptionalText,
            _ if has_type(shape, "string") => Widget::Text,
            _ => Widget::Number,
        }
    }
}

fn has_type(schema: &Value, name: &str) -> bool {
    schema["type"] == name || schema["type"].as_array().is_some_and(|names| names.iter().any(|one| one == name))
}
