//! Copies a scenario with a few figures changed, and compares the copy with it.

use std::path::Path;

use maud::{Markup, html};

use super::ask::advice_on_short_history;
use super::results::standing;
use crate::input::InputError;
use crate::input::scenario::Loaded;
use crate::serve::exchange::{Answer, App, Parameters, go_to, shown};
use crate::serve::form::{Document, Submission, catalogue};
use crate::serve::layout::{Step, address, document, steps, unreadable};
use crate::serve::request::{Ask, Request, short_path};
use crate::serve::workspace::{free_name, new_name};
use crate::storage::fitted_name;

/// A copy that extends the scenario, and so follows later changes to it.
struct Copy<'c> {
    name: String,
    path: String,
    document: Document,
    form: Submission<'c>,
}

impl<'c> Copy<'c> {
    fn new(file: &str, loaded: &Loaded, parameters: &'c Parameters) -> Self {
        let (folder, file_name) = file.split_at(file.rfind('/').map_or(0, |slash| slash + 1));
        let path_of = |name: &str| format!("{folder}{}", fitted_name(name, ".toml"));
        let name =
            if parameters.has("name") { parameters.get("name").trim().into() } else { free_name("what-if", path_of) };
        let document = Document::extending(file_name, &name);
        Self {
            path: path_of(&name),
            name,
            form: Submission::new(catalogue::what_if(loaded, &document), parameters),
            document,
        }
    }

    fn check_name(&self, app: &App) -> Result<(), InputError> {
        new_name(&self.name)?;
        if app.workspace.path(&self.path)?.symlink_metadata().is_ok()
            || Path::new(&self.path).ends_with("scenario.toml")
        {
            return Err(InputError::new(&self.path, "this name is taken; choose another"));
        }
        Ok(())
    }
}

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    let file = parameters.scenario(&app.workspace)?;
    shown(match app.workspace.load(file) {
        Ok(loaded) => page(app, file, &loaded, &Copy::new(file, &loaded, parameters)),
        Err(error) => unreadable(&app.workspace, file, Step::WhatIf, &error.to_string()),
    })
}

pub fn start(app: &App, parameters: &Parameters) -> Answer {
    let file = parameters.scenario(&app.workspace)?;
    let loaded = app.workspace.load(file)?;
    let mut copy = Copy::new(file, &loaded, parameters);
    copy.form.apply(&mut copy.document);
    if let Err(error) = copy.check_name(app) {
        copy.form.refuse(error.to_string());
    } else if !copy.form.has_changes() {
        copy.form.refuse("The copy is the same as the scenario. Change at least one figure.".into());
    }
    let text = copy.document.text();
    if !copy.form.is_sound(&app.workspace, &copy.path, &text) {
        return shown(page(app, file, &loaded, &copy));
    }
    app.workspace.write(&copy.path, text.as_bytes())?;
    let name = app.board.ask(Request { baseline: Some(file.into()), ..Request::new(&copy.path, Ask::Compare) })?;
    go_to(&address("results", &name))
}

fn page(app: &App, file: &str, loaded: &Loaded, copy: &Copy) -> Markup {
    let mut earlier = app.board.entries();
    earlier.retain(|entry| entry.request.baseline.as_deref() == Some(file));
    let body = html! {
        p { "Change what you like: 110% is a tenth more, and 100% is no change. A copy of the scenario is made with your changes, and the two are set side by side." }
        (advice_on_short_history(app, file, loaded, Step::WhatIf))
        (copy.form.summary())
        form method="post" action="/what-if" autocomplete="off" {
            input type="hidden" name="file" value=(file);
            (copy.form.inputs(|_| html! {}))
            div.actions { label { "Name of the copy " input name="name" value=(copy.name) required; } button.primary { "Compare" } }
        }
        @if !earlier.is_empty() {
            h2 { "Asked before" }
            ul.list {
                @for entry in &earlier {
                    li { a href=(address("results", &entry.name)) { (short_path(&entry.request.scenario)) } " " span.note { (standing(app, &entry.name).unwrap_or("removed")) } }
                }
            }
        }
    };
    document("What if", steps(file, Some(Step::WhatIf)), body)
}
