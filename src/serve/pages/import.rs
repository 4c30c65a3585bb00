//! Shows how some uploaded files were read, takes corrections, and makes the scenario.

use std::fs::FileType;

use maud::{Markup, html};

use super::preview::{self, Remark};
use crate::api::Error;
use crate::input::table::{Preview, Previews};
use crate::input::{InputError, Override};
use crate::model::{Site, SiteKind};
use crate::report::keyword;
use crate::serve::draft::{Candidate, Draft, NONE, TABLES, in_order, keep_corrections, kept_corrections, kind_of_site};
use crate::serve::exchange::{Answer, App, Parameters, go_to, shown};
use crate::serve::layout::{Step, address, command, document, drop_zone, problem, update_address};
use crate::serve::request::short_path;
use crate::serve::upload::set_aside;
use crate::serve::workspace::{free_name, new_scenario_name};
use crate::starter::{NO_DRIVER_RULES, Starter};

/// The uploaded files, as far as they can be read.
struct Reading {
    folder: String,
    draft: Draft,
    /// For the scenario.
    name: String,
    starter: Result<Starter, InputError>,
    previews: Vec<Preview>,
}

impl Reading {
    fn new(app: &App, parameters: &Parameters) -> Result<Self, Error> {
        let folder = app.workspace.upload(parameters.get("upload"))?;
        let parsed = |field: &'static str| {
            let texts = parameters.all(field).filter(|text| !text.trim().is_empty() && *text != parameters.get("drop"));
            texts.map(|text| text.parse::<Override>().map_err(|why| InputError::new(text, why)))
        };
        let corrections = parsed("set").flatten().chain(in_order(parsed("choose").flatten().collect()));
        // The form sends all corrections each time. A link sends none.
        let is_from_form = parameters.has("set");
        let kept = if is_from_form { Vec::new() } else { kept_corrections(&app.workspace, &folder) };
        let draft = Draft::new(&app.workspace, &folder, kept.into_iter().chain(corrections));
        if is_from_form {
            keep_corrections(&app.workspace, &folder, &draft.corrections)?;
        }
        let name = if parameters.has("name") {
            parameters.get("name").trim().into()
        } else {
            free_name(parameters.get("upload"), str::to_owned)
        };
        let previews = Previews::wanted();
        let read = draft.read(&name, &previews);
        let starter = parsed("set").find_map(Result::err).map_or(read, Err);
        Ok(Self { folder, draft, name, starter, previews: previews.take() })
    }

    fn remarks(&self) -> Vec<Remark<'_>> {
        match &self.starter {
            Ok(starter) => {
                // The form of the next step asks for the drivers' rules.
                let notices = starter.notices.iter().filter(|notice| notice.text != NO_DRIVER_RULES);
                notices.map(|message| Remark { message, is_error: false }).collect()
            }
            Err(error) => {
                let hints = error.hints().iter().map(|message| Remark { message, is_error: false });
                error.lines().iter().map(|message| Remark { message, is_error: true }).chain(hints).collect()
            }
        }
    }
}

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    let folder = app.workspace.upload(parameters.get("upload"))?;
    let files = app.workspace.list(&folder, FileType::is_file).into_iter().map(|name| format!("{folder}/{name}"));
    let scenarios: Vec<String> = files.filter(|file| file.ends_with(".toml")).collect();
    match scenarios.iter().find(|file| file.ends_with("/scenario.toml")).or(scenarios.first()) {
        Some(scenario) => go_to(&Step::Network.address(scenario)),
        None => shown(page(app, parameters, &Reading::new(app, parameters)?, None)),
    }
}

pub fn create(app: &App, parameters: &Parameters) -> Answer {
    let reading = Reading::new(app, parameters)?;
    if parameters.has("remove") {
        set_aside(&app.workspace, &reading.folder, parameters.get("remove"))?;
        return go_to(&address("import", parameters.get("upload")));
    }
    let Ok(starter) = &reading.starter else { return shown(page(app, parameters, &reading, None)) };
    if parameters.all("choose").any(|choice| !choice.is_empty()) {
        return shown(page(
            app,
            parameters,
            &reading,
            Some("Your corrections are applied now. Check them, and then make the scenario."),
        ));
    }
    match write(app, starter, &reading.name) {
        Ok(()) => go_to(&Step::Network.address(&format!("{}/scenario.toml", reading.name))),
        Err(error) => shown(page(app, parameters, &reading, Some(&error.to_string()))),
    }
}

fn write(app: &App, starter: &Starter, name: &str) -> Result<(), Error> {
    Ok(starter.write_to(&app.workspace.tree(new_scenario_name(name)?)?)?)
}

/// `refusal` says why the scenario has not been made.
fn page(app: &App, parameters: &Parameters, reading: &Reading, refusal: Option<&str>) -> Markup {
    let Reading { folder, draft, name, starter, previews } = reading;
    let (upload, remarks) = (parameters.get("upload"), reading.remarks());
    let is_of_a_table = |remark: &Remark| previews.iter().any(|preview| remark.is_about(preview));
    let ordered =
        TABLES.iter().filter_map(|(key, title)| Some((title, previews.iter().find(|preview| preview.key == *key)?)));
    let body = html! {
        form action=(address("import", upload)) {
            // Enter in a field presses the form's first button.
            button.unseen tabindex="-1" aria-hidden="true" {}
            @for change in &draft.corrections { input type="hidden" name="set" value=(change); }
            @if starter.is_ok() {
                p.success role="status" { "Your tables can be read. Check below that each column is taken for the right thing." }
            } @else {
                (problem("Your tables cannot be used yet. Choose the right meaning from a column's list, or mend the file and add it again."))
            }
            @if let Some(why) = refusal { (problem(why)) }
            @for why in &draft.unreadable { (problem(why)) }
            @for remark in remarks.iter().filter(|remark| !is_of_a_table(remark)) { (remark.shown(folder)) }
            (other_workbooks(draft))
            h2 { "What each sheet or file holds" }
            div.fields { @for (number, candidate) in draft.candidates.iter().enumerate() { (role(number, candidate, reading)) } }
            @if let Ok(starter) = starter { (kinds(starter)) }
            @for (title, preview) in ordered { (preview::table(title, preview, &remarks, folder)) }
            (corrections(draft))
            details {
                summary { "Your files" }
                ul.list { @for file in app.workspace.list(folder, FileType::is_file) { li { (file) " " (removal(&file, "Remove")) } } }
            }
            div.actions {
                button { "Apply corrections" }
                @if starter.is_ok() {
                    label { "Name " input name="name" value=(name) required; }
                    button.primary formmethod="post" { "Make the scenario" }
                }
            }
        }
        (updates(app, upload))
        (drop_zone("Add a file, or one that you have mended: ", Some((upload, &app.workspace.uploaded(folder)))))
        (command(&draft.command(name)))
    };
    document("How your tables were read", html! {}, body)
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn removal(file: &str, label: &str) -> Markup {
    html! { button.small formmethod="post" formnovalidate name="remove" value=(file) { (label) } }
}

fn other_workbooks(draft: &Draft) -> Markup {
    let first = file_name(draft.workbook.as_deref().unwrap_or_default());
    html! {
        @for other in draft.other_workbooks.iter().map(|path| file_name(path)) {
            p.warning {
                "Only one workbook is read, and that is " (first) ", not " (other) ". "
                (removal(first, &format!("Use {other} in its place"))) " " (removal(other, &format!("Remove {other}")))
            }
        }
    }
}

/// A scenario has its own copy of its tables, and does not follow these.
fn updates(app: &App, upload: &str) -> Markup {
    let mut scenarios = app.workspace.scenarios();
    scenarios.retain(|file| file.ends_with("scenario.toml"));
    html! {
        @if !scenarios.is_empty() {
            p.row {
                "A scenario keeps the tables that it was made from."
                @for file in &scenarios { a.button href=(update_address(file, upload)) { "Update " (short_path(file)) " from these" } }
            }
        }
    }
}

fn role(number: usize, candidate: &Candidate, Reading { folder, draft, previews, .. }: &Reading) -> Markup {
    let is_read_as = |key: &str| {
        draft.file_of(key) == Some(&candidate.path)
            || draft.continues(key, &candidate.path)
            || previews.iter().any(|preview| preview.key == key && candidate.is_called(&preview.name))
    };
    let current = TABLES.iter().map(|table| table.0).find(|key| is_read_as(key));
    let file = candidate.path.strip_prefix(folder).unwrap_or_default().trim_start_matches('/');
    html! {
        div.field {
            label for={ "role-" (number) } { (candidate.sheet.as_deref().unwrap_or(file)) }
            select id={ "role-" (number) } name="choose" {
                option value=(current.map(|key| format!("{key}={NONE}")).unwrap_or_default()) { "Not used" }
                @for (key, title) in TABLES {
                    @if current == Some(key) { option value="" selected { (title) } } @else { option value=(candidate.as_table(key)) { (title) } }
                }
            }
        }
    }
}

/// Now is the time, as the demand and any guess at the fleet are fitted to the kinds.
fn kinds(starter: &Starter) -> Markup {
    let choices = |are_in_doubt: bool| {
        let sites = starter
            .sites
            .iter()
            .enumerate()
            .filter(|(place, _)| starter.kinds_in_doubt.contains(place) == are_in_doubt);
        html! { div.fields { @for (place, site) in sites { (kind(place, site)) } } }
    };
    html! {
        @if !starter.kinds_in_doubt.is_empty() {
            h2 { "Sites that may be of either kind" }
            p.note { "Cars from a warehouse count as new cars, and those from a distribution centre as transfers." }
            (choices(true))
        }
        details { summary { "Change the kind of a site" } (choices(false)) }
    }
}

fn kind(place: usize, site: &Site) -> Markup {
    html! {
        div.field {
            label for={ "kind-" (place) } { (site.id) }
            select id={ "kind-" (place) } name="choose" {
                @for (kind, noun) in [(SiteKind::Warehouse, "Warehouse"), (SiteKind::Dc, "Distribution centre")] {
                    @if kind == site.kind { option value="" selected { (noun) } } @else { option value=(kind_of_site(&site.id, &keyword(kind))) { (noun) } }
                }
            }
        }
    }
}

fn corrections(draft: &Draft) -> Markup {
    html! {
        details open[!draft.corrections.is_empty()] {
            summary { "Your corrections" }
            ul.list {
                @for change in &draft.corrections {
                    @let text = change.to_string();
                    li { code { (text) } " " button.small name="drop" value=(text) aria-label={ "Undo " (text) } { "Undo" } }
                }
            }
            label { "Another, as a message above names it after --set " input name="set" placeholder="timezone=Europe/Berlin"; }
        }
    }
}
