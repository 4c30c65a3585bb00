//! A form with what the user has typed into it, and what is wrong with that.
//!
//! Each field is sent as it is now and as it was shown. Only those that differ are written, so a save touches
//! nothing else, even in a file that has been edited since.

use std::path::Path;

use maud::{Markup, html};

use super::field::{Field, Section};
use super::widget::check_meaning;
use crate::input::{Message, scenario};
use crate::serve::exchange::Parameters;
use crate::serve::layout::problem;
use crate::serve::workspace::Workspace;
use crate::starter::Document;

const NOW: &str = "now:";
const WAS: &str = "was:";

pub struct Submission<'c> {
    pub sections: Vec<Section>,
    parameters: &'c Parameters,
    /// Each with the name of the key that it concerns, if the form has that.
    problems: Vec<(Option<String>, String)>,
}

impl<'c> Submission<'c> {
    pub fn new(sections: Vec<Section>, parameters: &'c Parameters) -> Self {
        Self { sections, parameters, problems: Vec::new() }
    }

    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.sections.iter().flat_map(|section| &section.fields)
    }

    /// A key's texts as they were shown and as they are now, if the user has changed them.
    fn change(&self, name: &str) -> Option<[Vec<String>; 2]> {
        let was: Vec<String> = serde_json::from_str(self.parameters.get(&format!("{WAS}{name}"))).ok()?;
        // A browser sends every line break as CR LF.
        let now: Vec<String> =
            self.parameters.all(&format!("{NOW}{name}")).map(|text| text.replace("\r\n", "\n")).collect();
        (was != now).then_some([was, now])
    }

    /// What a field's inputs should hold, if the user has changed them.
    fn typed(&self, field: &Field) -> Option<Vec<String>> {
        self.change(&field.key.name()).map(|[was, now]| field.widget.merged(&was, &now, &field.texts))
    }

    pub fn is_changed(&self, field: &Field) -> bool {
        self.change(&field.key.name()).is_some()
    }

    fn is_confirmed(&self, field: &Field) -> bool {
        self.parameters.all("confirm").any(|name| name == field.key.name())
    }

    /// Whether it is a guess that the user has neither changed nor confirmed.
    pub fn is_still_guessed(&self, field: &Field) -> bool {
        field.is_guess && !self.is_changed(field) && !self.is_confirmed(field)
    }

    pub fn has_changes(&self) -> bool {
        self.fields().any(|field| self.is_changed(field))
    }

    pub fn guesses(&self) -> usize {
        self.fields().filter(|field| field.is_guess).count()
    }

    /// A field as the user would have it. The error is the mend.
    pub fn value(&self, field: &Field) -> Result<Option<toml_edit::Value>, String> {
        let typed = self.typed(field);
        if field.widget.is_numeric() {
            typed.iter().flatten().try_for_each(|text| check_meaning(text))?;
        }
        let value = field.widget.value(typed.as_ref().unwrap_or(&field.texts))?;
        if value.is_none() && !field.may_be_empty { Err("is empty; fill it in".into()) } else { Ok(value) }
    }

    pub fn apply(&mut self, document: &mut Document) {
        let mut problems = Vec::new();
        for field in self.fields() {
            if let Err(why) = self.apply_field(field, document) {
                problems.push((Some(field.key.name()), why));
            }
        }
        let sent = self.parameters.0.iter().filter_map(|(name, _)| name.strip_prefix(WAS));
        for name in
            sent.filter(|name| self.change(name).is_some() && self.fields().all(|field| field.key.name() != *name))
        {
            problems.push((None, format!("{name}: the file no longer has this, so your change to it cannot be saved")));
        }
        self.problems.extend(problems);
    }

    fn apply_field(&self, field: &Field, document: &mut Document) -> Result<(), String> {
        let is_changed = self.is_changed(field);
        if is_changed {
            document.set(&field.key, self.value(field)?)?;
        }
        if field.is_guess && !self.is_still_guessed(field) {
            let was_marked_here = document.confirm(&field.key)?;
            if !was_marked_here && !is_changed {
                return Err("this guess is in the file that this one extends; confirm it there".into());
            }
        }
        Ok(())
    }

    pub fn refuse(&mut self, why: String) {
        self.problems.push((None, why));
    }

    /// As the reader will number the fleet's entries once these are removed.
    pub fn renumber_without(&mut self, removed: &[&str]) {
        let mut kept = 0;
        for section in &mut self.sections {
            let Some(id) = &section.entry else { continue };
            let is_kept = !removed.contains(&id.as_str());
            let entry = if is_kept { format!("fleet[{kept}]") } else { "removed".into() };
            section.fields.iter_mut().for_each(|field| field.place = format!("{entry}.{}", field.key.path));
            kept += usize::from(is_kept);
        }
    }

    /// Whether the scenario could be read if its file had this text. If not, the reader's problems go to their fields.
    pub fn is_sound(&mut self, workspace: &Workspace, file: &str, text: &str) -> bool {
        if !self.problems.is_empty() {
            return false;
        }
        let mut files = workspace.files();
        files.provide(Path::new(file), text.as_bytes());
        let Err(error) = scenario::load(Path::new(file), &[], &mut files) else { return true };
        let placed = error.lines().iter().map(|Message { text: line, .. }| {
            let found = self.fields().find_map(|field| Some((field.key.name(), after_key(line, &field.place)?)));
            found.map_or((None, line.clone()), |(name, message)| (Some(name), message.into()))
        });
        self.problems = placed.collect();
        false
    }

    /// For the top of the form.
    pub fn summary(&self) -> Markup {
        html! {
            @if self.problems.iter().any(|(name, _)| name.is_some()) { (problem("Nothing was saved. Mend what is marked below.")) }
            @for (_, text) in self.problems.iter().filter(|(name, _)| name.is_none()) { (problem(text)) }
        }
    }

    /// `extra` goes at the end of its section.
    pub fn inputs(&self, extra: impl Fn(&Section) -> Markup) -> Markup {
        html! {
            @for (number, section) in self.sections.iter().enumerate() {
                fieldset.section {
                    legend { (section.title) }
                    div.fields { @for (place, field) in section.fields.iter().enumerate() { (self.input(&format!("field-{number}-{place}"), field)) } }
                    (extra(section))
                }
            }
        }
    }

    fn input(&self, id: &str, field: &Field) -> Markup {
        let name = field.key.name();
        let texts = self.typed(field).unwrap_or_else(|| field.texts.clone());
        let label = html! { (field.label) @if !field.unit.is_empty() { " " span.unit { "(" (field.unit) ")" } } };
        let problems: Vec<&String> =
            self.problems.iter().filter(|(key, _)| key.as_ref() == Some(&name)).map(|problem| &problem.1).collect();
        let inputs = field.widget.inputs(id, &format!("{NOW}{name}"), &texts, !problems.is_empty());
        html! {
            div.field.wide[field.widget.is_wide()].guess[field.is_guess].faulty[!problems.is_empty()] data-key=(name) {
                @if field.widget.is_group() { fieldset { legend { (label) } div.parts { (inputs) } } } @else { label for=(id) { (label) } (inputs) }
                input type="hidden" name={ (WAS) (name) } value=(serde_json::json!(field.texts));
                @for text in problems { (problem(text)) }
                @if field.is_guess {
                    label.confirm { strong { "A guess. " } input type="checkbox" name="confirm" value=(name) checked[self.is_confirmed(field)]; "It is right" }
                }
                small { @for (number, part) in field.help.split('`').enumerate() { @if number % 2 == 0 { (part) } @else { code { (part) } } } }
            }
        }
    }
}

/// The message of a line such as `a.toml:7: fleet[0].slots[1]: …`, if it is about this key or a part of it.
fn after_key<'l>(line: &'l str, key: &str) -> Option<&'l str> {
    let rest = line.split_once(&format!(": {key}"))?.1;
    rest.starts_with([':', '[', '.']).then(|| rest.split_once(": "))?.map(|(_, message)| message)
}
