//! The first page: new files, the examples, and all that the folder holds.

use std::fs::FileType;
use std::path::Path;

use maud::{Markup, html};

use super::housekeeping::removal;
use super::results::standing;
use crate::input::scenario::RESULTS;
use crate::serve::exchange::{Answer, App, Parameters, Refusal, go_to, shown};
use crate::serve::layout::{Step, address, document, drop_zone};
use crate::serve::request::short_path;
use crate::serve::upload::new_folder;
use crate::serve::workspace::{UPLOADS, free_name};
use crate::starter::Starter;

const WORKBOOK: (&str, &[u8]) = ("haulier.xlsx", include_bytes!("../../../scenarios/tutorial/export.xlsx"));

pub fn show(app: &App, _: &Parameters) -> Answer {
    let (scenarios, uploads) = (app.workspace.scenarios(), app.workspace.list(UPLOADS, FileType::is_dir));
    let folder = std::env::current_dir().unwrap_or_default();
    let body = html! {
        p { "Find out what you would save by carrying new cars and transfers on the same trips, and how many carriers you need." }
        (drop_zone("Drop a workbook or CSV files here, or choose them: ", None))
        p.note {
            "You need a table of sites with their coordinates or towns, and one of past orders. Tables of trucks, models and distances "
            "are used if you have them. Everything stays on this computer, in " code { (folder.display()) } "."
        }
        form.row method="post" action="/examples" {
            span { "Or try an example, with generated cars:" }
            button name="example" value="workbook" { "A haulier's workbook" }
            button name="example" value="scenario" { "A ready scenario in central China" }
            button name="example" value="trampers" { "Shuttles and trampers in Spain" }
        }
        @if !scenarios.is_empty() {
            h2 { "Scenarios" }
            ul.list { @for file in &scenarios { li { a href=(Step::Network.address(file)) { (short_path(file)) } (removal("file", file)) } } }
        }
        (results(app))
        @if !uploads.is_empty() {
            h2 { "Files that you have dropped" }
            ul.list { @for name in &uploads { li { a href=(address("import", name)) { (name) } (removal("upload", name)) } } }
        }
    };
    shown(document("Start with your tables", html! {}, body))
}

/// Those that commands have written too.
fn results(app: &App) -> Markup {
    let mut names = app.workspace.list(RESULTS, FileType::is_dir);
    names.extend(app.board.entries().into_iter().map(|entry| entry.name));
    names.sort();
    names.dedup();
    let listed: Vec<_> = names.iter().filter_map(|name| Some((name, standing(app, name)?))).collect();
    html! {
        @if !listed.is_empty() {
            h2 { "Results" }
            ul.list { @for (name, standing) in listed { li { a href=(address("results", name)) { (name) } " " span.note { (standing) } (removal("results", name)) } } }
        }
    }
}

pub fn use_example(app: &App, parameters: &Parameters) -> Answer {
    match parameters.get("example") {
        "workbook" => {
            let upload = new_folder(&app.workspace, WORKBOOK.0)?;
            app.workspace.write(&format!("{UPLOADS}/{upload}/{}", WORKBOOK.0), WORKBOOK.1)?;
            go_to(&address("import", &upload))
        }
        "scenario" => {
            let folder = free_name("central-china", str::to_owned);
            Starter::example().write_to(Path::new(&folder))?;
            go_to(&Step::Network.address(&format!("{folder}/scenario.toml")))
        }
        "trampers" => {
            let folder = free_name("spain", str::to_owned);
            Starter::example_with_trampers().write_to(Path::new(&folder))?;
            go_to(&Step::Network.address(&format!("{folder}/scenario.toml")))
        }
        other => Err(Refusal::missing(other)),
    }
}
