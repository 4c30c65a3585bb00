//! The form for a scenario's fleet, costs, drivers' rules and promises.

use std::path::Path;
use std::sync::Mutex;

use maud::{Markup, html};

use crate::input::{InputError, scenario};
use crate::serve::exchange::{Answer, App, Parameters, go_to, shown};
use crate::serve::form::{Document, Field, Section, Submission, catalogue};
use crate::serve::layout::{Step, document, problem, steps, unreadable};
use crate::serve::workspace::free_name;
use crate::storage::checksum_of;
use crate::study::locked;
use crate::words::counted;

/// Two tabs must not both find the file unchanged, and then both write it.
pub static SAVING: Mutex<()> = Mutex::new(());

struct Opened<'c> {
    file: &'c str,
    /// A digest of the file as it was read.
    version: String,
    document: Document,
    form: Submission<'c>,
    has_orders: bool,
    /// The variants that the removal of some carriers would leave unreadable.
    endangered: Vec<String>,
}

fn version_of(app: &App, file: &str) -> Result<String, InputError> {
    Ok(checksum_of(app.workspace.files().read(Path::new(file))?))
}

impl<'c> Opened<'c> {
    fn new(app: &App, file: &'c str, parameters: &'c Parameters) -> Result<Self, InputError> {
        let (version, loaded) = (version_of(app, file)?, app.workspace.load(file)?);
        let document = Document::parse(file, &app.workspace.files().read_text(Path::new(file))?)?;
        let form = Submission::new(catalogue::settings(&loaded, &document), parameters);
        Ok(Self {
            file,
            version,
            document,
            form,
            has_orders: loaded.resolved.demand.orders.is_some(),
            endangered: Vec::new(),
        })
    }

    fn edit(&mut self, parameters: &Parameters) {
        self.form.apply(&mut self.document);
        if let Err(why) = self.follow_hiring() {
            self.form.refuse(why);
        }
        self.form.renumber_without(&parameters.all("remove").collect::<Vec<_>>());
        let new_id = parameters.get("add").trim();
        if let Some(Err(why)) = (!new_id.is_empty()).then(|| self.add_entry(new_id)) {
            self.form.refuse(format!("{new_id}: {why}"));
        }
        let entries = self.form.sections.iter().filter(|section| section.entry.is_some()).count();
        if parameters.has("remove") && parameters.all("remove").count() >= entries && new_id.is_empty() {
            self.form.refuse("A scenario needs some carriers. Keep one type, or add another.".into());
        }
        for id in parameters.all("remove") {
            if let Err(why) = self.document.remove_entry(id) {
                self.form.refuse(format!("{id}: {why}"));
            }
        }
    }

    /// Nobody pays to own a hired carrier, and an owned one is never free.
    fn follow_hiring(&mut self) -> Result<(), String> {
        for section in &self.form.sections {
            let (Some(hired), Some(owning)) = (section.field("hired"), section.field("cost_per_day")) else { continue };
            if !self.form.is_changed(hired) || self.form.is_changed(owning) {
                continue;
            }
            if self.is_hired(section) {
                self.document.set(&owning.key, Some(0.into()))?;
                self.document.confirm(&owning.key)?;
            } else {
                return Err(format!(
                    "{}: these are no longer hired, so give the cost per day of owning one",
                    section.title
                ));
            }
        }
        Ok(())
    }

    fn is_hired(&self, section: &Section) -> bool {
        section.field("hired").and_then(|field| self.form.value(field).ok()??.as_bool()) == Some(true)
    }

    /// It starts as a copy of the last owned entry, with no carriers, so that no figure changes until the user says so.
    fn add_entry(&mut self, id: &str) -> Result<(), String> {
        let entries: Vec<&Section> = self.form.sections.iter().filter(|section| section.entry.is_some()).collect();
        if entries.iter().any(|section| section.entry.as_deref() == Some(id)) {
            return Err("the fleet has carriers of this name; choose another".into());
        }
        let model = entries.iter().rfind(|section| !self.is_hired(section)).or(entries.last());
        let fields = model.into_iter().flat_map(|section| &section.fields).filter(|field| field.key.path != "count");
        let copy = |field: &Field| Some((field.key.path.clone(), self.form.value(field).ok()??));
        // A copy of a guess is a guess.
        let guesses = fields.clone().filter(|field| self.form.is_still_guessed(field)).filter_map(copy).collect();
        self.document.add_entry(id, [("count".into(), 0.into())].into_iter().chain(fields.filter_map(copy)), guesses)
    }
}

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    let file = parameters.scenario(&app.workspace)?;
    let notice = html! { @if parameters.has("saved") { p.success role="status" { "Saved." } } };
    shown(match Opened::new(app, file, parameters) {
        Ok(opened) => page(&opened, parameters, notice),
        Err(error) => unreadable(&app.workspace, file, Step::Settings, &error.to_string()),
    })
}

pub fn save(app: &App, parameters: &Parameters) -> Answer {
    let (file, _turn) = (parameters.scenario(&app.workspace)?, locked(&SAVING));
    let mut opened = match Opened::new(app, file, parameters) {
        Ok(opened) => opened,
        Err(error) => return shown(unreadable(&app.workspace, file, Step::Settings, &error.to_string())),
    };
    let before = opened.document.text();
    opened.edit(parameters);
    let text = opened.document.text();
    let is_sound = opened.form.is_sound(&app.workspace, file, &text);
    // Last, as the reading takes a moment in which the file may change too.
    if version_of(app, file)? != parameters.get("version") {
        return shown(page(&opened, parameters, edited_outside(file)));
    }
    if is_sound && parameters.has("remove") && !parameters.has("regardless") {
        opened.endangered = unreadable_with(app, file, &text);
    }
    if !is_sound || !opened.endangered.is_empty() {
        return shown(page(&opened, parameters, html! {}));
    }
    if text != before {
        app.workspace.write(file, text.as_bytes())?;
    }
    go_to(&if parameters.has("next") { Step::Ask.address(file) } else { Step::Settings.address(file) + "&saved" })
}

/// A file that extends a scenario may change the rows of its fleet's table, which the scenario itself cannot.
pub fn make_variant(app: &App, parameters: &Parameters) -> Answer {
    let file = parameters.scenario(&app.workspace)?;
    let (folder, file_name) = file.split_at(file.rfind('/').map_or(0, |slash| slash + 1));
    let path_of = |name: &str| format!("{folder}{name}.toml");
    let name = free_name("other-fleet", path_of);
    app.workspace.write(&path_of(&name), Document::extending(file_name, &name).text().as_bytes())?;
    go_to(&Step::Settings.address(&path_of(&name)))
}

/// The scenarios beside this file that can be read now, and could not if it had this text.
fn unreadable_with(app: &App, file: &str, text: &str) -> Vec<String> {
    let mut files = app.workspace.files();
    files.provide(Path::new(file), text.as_bytes());
    let mut others = app.workspace.scenarios();
    others.retain(|other| Path::new(other).parent() == Path::new(file).parent());
    others.retain(|other| {
        scenario::load(Path::new(other), &[], &mut files).is_err() && app.workspace.load(other).is_ok()
    });
    others
}

fn edited_outside(file: &str) -> Markup {
    html! {
        (problem(&format!(
            "{file} has been changed outside this page, so nothing was saved. The form now shows that file with your \
             changes on top. Save again to keep both; where you changed the same figure, yours wins."
        )))
        p { a.button href=(Step::Settings.address(file)) { "Drop my changes" } }
    }
}

fn page(opened: &Opened, parameters: &Parameters, notice: Markup) -> Markup {
    let Opened { file, version, document: text, form, has_orders, endangered } = opened;
    let last_entry = form.sections.iter().rev().find_map(|section| section.entry.as_ref());
    let below_fields = |section: &Section| {
        html! {
            @if *has_orders && section.title == catalogue::OF_PROMISES {
                p.note { "An order with a due date of its own keeps it. To lengthen or shorten those, use " a href=(Step::WhatIf.address(file)) { "the what-if" } "." }
            }
            @if let Some(id) = &section.entry {
                label.note { input type="checkbox" name="remove" value=(id) checked[parameters.all("remove").any(|other| other == id)]; "Remove these carriers" }
                @if Some(id) == last_entry {
                    p { label { "To add a type of carrier, name it and save " input name="add" value=(parameters.get("add")); } }
                }
            }
        }
    };
    let body = html! {
        (notice)
        (form.summary())
        @if form.guesses() > 0 {
            p.warning { "Marked in yellow: " (counted(form.guesses(), "figure")) " that carhaul had to guess. Change each, or say that it is right." }
        }
        @if text.has_fleet_table() {
            form.row method="post" action="/variant" {
                "The fleet comes from a table, which the page leaves as it is."
                button name="file" value=(file) { "Change the fleet in a variant" }
            }
         }
        form method="post" action="/settings" autocomplete="off" data-unsaved=(parameters.has("version")) {
            input type="hidden" name="file" value=(file);
            input type="hidden" name="version" value=(version);
            @if !endangered.is_empty() {
                (problem(&format!("Nothing was saved. Without the carriers that you remove, these could no longer be read: {}.", endangered.join(", "))))
                label { input type="checkbox" name="regardless"; "Remove them all the same" }
            }
            (form.inputs(below_fields))
            div.actions { button { "Save" } button.primary name="next" { "Save and go on" } }
        }
        p.note { "This edits " code { (file) } ", which has more keys than the form and may be edited by hand." }
    };
    document("The fleet and the rules", steps(file, Some(Step::Settings)), body)
}
