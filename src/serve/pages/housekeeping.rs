//! Removes and renames what the folder holds. Nothing is deleted: what is removed goes to the page's own folder.

use std::fs;
use std::path::Path;

use maud::{Markup, html};

use crate::input::InputError;
use crate::input::scenario::RESULTS;
use crate::serve::board::State;
use crate::serve::exchange::{Answer, App, Parameters, Refusal, go_to};
use crate::serve::request::short_path;
use crate::serve::workspace::{PRIVATE, free_name, new_scenario_name};
use crate::storage::OutputError;

/// `kind` is the field that names it: `file` for a scenario, `results` or `upload`.
pub fn removal(kind: &str, name: &str) -> Markup {
    html! {
        form.inline method="post" action="/remove" {
            button.small name=(kind) value=(name) aria-label={ "Remove " (short_path(name)) } { "Remove" }
        }
    }
}

/// For a scenario with a folder of its own. Other files may extend one that has none, by its name.
pub fn renaming(scenario: &str) -> Markup {
    html! {
        @if short_path(scenario) != scenario {
            form.row method="post" action="/rename" {
                input type="hidden" name="file" value=(scenario);
                label { "Another name for its folder " input name="name" required; }
                button { "Rename" }
            }
        }
    }
}

pub fn remove(app: &App, parameters: &Parameters) -> Answer {
    let results = parameters.get("results");
    let path = match () {
        () if parameters.has("results") => app.workspace.results(results)?,
        () if parameters.has("upload") => app.workspace.path(&app.workspace.upload(parameters.get("upload"))?)?,
        () => app.workspace.path(own_folder_or_file(app, parameters)?)?,
    };
    refuse_during_work(app)?;
    if path.exists() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let place = |name: &str| format!("{PRIVATE}/removed/{name}");
        move_to(&path, &app.workspace.path(&place(&free_name(&name, place)))?)?;
    }
    app.board.forget(results);
    go_to("/")
}

pub fn rename(app: &App, parameters: &Parameters) -> Answer {
    let folder = app.workspace.path(own_folder_or_file(app, parameters)?)?;
    let name = new_scenario_name(parameters.get("name").trim())?;
    let new = app.workspace.path(&folder.with_file_name(name).to_string_lossy())?;
    if !folder.is_dir() {
        return Err(InputError::new(folder.display(), "has no folder of its own to rename").into());
    }
    if new.symlink_metadata().is_ok() {
        return Err(InputError::new(name, "this name is taken; choose another").into());
    }
    refuse_during_work(app)?;
    move_to(&folder, &new)?;
    go_to("/")
}

/// Only of a scenario that the first page lists, so that no odd path can stand for the whole folder.
fn own_folder_or_file<'p>(app: &App, parameters: &'p Parameters) -> Result<&'p str, Refusal> {
    let file = parameters.get("file");
    let is_listed = app.workspace.scenarios().iter().any(|listed| listed == file);
    is_listed.then(|| short_path(file)).ok_or_else(|| Refusal::missing(file))
}

fn refuse_during_work(app: &App) -> Result<(), InputError> {
    let open = app.board.entries().into_iter().find(|entry| entry.state == State::Open);
    let mend = "is still being worked out, and may need these files; wait for it, or cancel it";
    open.map_or(Ok(()), |entry| Err(InputError::new(format!("{RESULTS}/{}", entry.name), mend)))
}

fn move_to(old: &Path, new: &Path) -> Result<(), OutputError> {
    let moved = new.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::rename(old, new));
    moved.map_err(|error| OutputError::Io { path: new.into(), error })
}
