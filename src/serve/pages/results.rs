//! One folder of results: the progress while it is worked on, and then its report.

use std::path::Path;
use std::time::Duration;

use axum::Json;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::response::{Html, IntoResponse};
use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::tomorrow;
use crate::api::{CustomerReport, Error, Progress, SO_FAR};
use crate::input::scenario::RESULTS;
use crate::report::{self, Results, SHEETS};
use crate::serve::archive::zipped;
use crate::serve::board::{Entry, State};
use crate::serve::exchange::{Answer, App, Parameters, Refusal, go_to, shown};
use crate::serve::job::{Course, Estimate};
use crate::serve::layout::{address, command, document, problem, steps, warning};
use crate::storage::OutputError;
use crate::words::counted;

fn has(app: &App, name: &str, file: &str) -> bool {
    app.workspace.path(&format!("{RESULTS}/{name}/{file}")).is_ok_and(|path| path.is_file())
}

/// In a word or two. None if there is nothing of this name to show.
pub fn standing(app: &App, name: &str) -> Option<&'static str> {
    let Some(Entry { request, state, .. }) = app.board.entry(name) else {
        return has(app, name, "summary.json").then_some("ready");
    };
    Some(match state {
        State::Open => "under way",
        State::Cancelled => "cancelled",
        State::Failed(_) => "failed",
        State::Done { input, .. } if input != request.fingerprint(&app.workspace) => "out of date",
        State::Done { .. } => "ready",
    })
}

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    let name = parameters.get("name");
    let Some(Entry { request, state, .. }) = app.board.entry(name) else {
        app.workspace.results(name)?;
        standing(app, name).ok_or_else(|| Refusal::missing(name))?;
        return shown(document(name, html! {}, report_in_place(app, name)));
    };
    let button =
        |route: &str, label: &str| html! { form method="post" action=(address(route, name)) { button { (label) } } };
    let body = html! {
        @if let Some(today) = request.today.as_ref().filter(|_| state != State::Open) { (tomorrow::choices(app, name, today)) }
        @match &state {
            State::Open => {
                div.row {
                    (button("cancel", "Cancel"))
                    span.note { "You may close this tab. If carhaul itself is stopped, it goes on from its finished runs at the next start." }
                }
                div #progress data-source=(address("progress", name)) { (course(app.board.course(name))) }
            }
            State::Cancelled => {
                p role="status" { "Cancelled. A study keeps its finished runs." }
                (button("again", "Go on"))
                @if has(app, name, &format!("{SO_FAR}summary.json")) {
                    p { a href={ (address("results", name)) "/" (SO_FAR) "report.html" } { "Its best answer so far" } }
                }
            }
            State::Failed(why) => { (problem(why)) (button("again", "Try again")) }
            State::Done { input, .. } => {
                @if *input != request.fingerprint(&app.workspace) {
                    (warning("The scenario or its tables have changed since this was worked out.")) (button("again", "Work it out again"))
                }
                (report_in_place(app, name))
            }
        }
        @if matches!(state, State::Cancelled | State::Failed(_)) && has(app, name, "summary.json") {
            h2 { "The earlier answer" }
            (report_in_place(app, name))
        }
        (command(&request.command()))
    };
    let scenario = request.baseline.as_ref().unwrap_or(&request.scenario);
    shown(document(request.title(), steps(scenario, None), body))
}

fn report_in_place(app: &App, name: &str) -> Markup {
    let folder = address("results", name);
    // A brief links to its studies, so it is whole only with them.
    let is_brief = has(app, name, "handling/summary.json");
    html! {
        p.row {
            @if has(app, name, SHEETS) { a.button.primary href={ (folder) "/" (SHEETS) } target="_blank" { "Open the drivers' sheets" } }
            a.button.primary href={ (folder) "/report.xlsx" } download { "Download the workbook" }
            @if !is_brief { a.button href={ (folder) "/report.html" } download={ (name) ".html" } { "Download this report" } }
            a.button href=(address("download", name)) download { "Download all, to forward" }
            @if has(app, name, "legs.parquet") { a.button href=(address("play", name)) { "Play it on the map" } }
            span.note { "All files are in " code { (RESULTS) "/" (name) } }
        }
        @if has(app, name, "customers.parquet") { (for_customers(app, name)) }
        iframe.report.sheet[is_brief] title="The report" src={ (folder) "/report.html" } {}
    }
}

fn for_customers(app: &App, name: &str) -> Markup {
    let customers = app.workspace.results(name).map(|folder| report::customers_in(&folder)).unwrap_or_default();
    html! {
        form.row action=(address("customer", name)) {
            label for="customer" { "For one customer, with nothing of the others or of your costs: " }
            select #customer name="customer" { @for customer in customers { option { (customer) } } }
            button name="part" value="page" { "Download their report" }
            button name="part" value="cars" { "Download their cars" }
        }
    }
}

pub fn customer(app: &App, parameters: &Parameters) -> Answer {
    let results = Results::read(&app.workspace.results(parameters.get("name"))?)?;
    let report = CustomerReport::of(&results, parameters.get("customer"))?;
    match parameters.get("part") {
        "cars" => download(&format!("{}.csv", report.plain_name()), report.cars_csv),
        _ => download(&format!("{}.html", report.plain_name()), report.html.into_bytes()),
    }
}

/// For the script that keeps the page up to date, which reloads it once the work has ended.
pub fn progress(app: &App, parameters: &Parameters) -> Answer {
    let name = parameters.get("name");
    let is_open = app.board.entries().iter().any(|entry| entry.name == name && entry.state == State::Open);
    Ok(Json(serde_json::json!({"is_open": is_open, "html": course(app.board.course(name)).into_string()}))
        .into_response())
}

fn course(course: Option<Course>) -> Markup {
    let Some(course) = course else { return html! { p { "Waiting for earlier work to end." } } };
    html! {
        @match course.progress {
            Some(Progress { stage, done, total, kept, unit }) if done > 0 => {
                @let (done, total) = (kept + done, kept + total);
                progress value=(done) max=(total) aria-label=(stage) {}
                p { (stage) ": " (done) " of " (total) " " (unit) @if let Some(left) = course.time_left() { ", " (in_words(left)) " left" } "." }
            }
            progress => { progress aria-label="At work" {} p { (progress.map_or("Reading the scenario", |progress| progress.stage)) "…" } }
        }
        @for text in &course.notices { (warning(text)) }
        @if let Some(estimate) = &course.estimate { (provisional(estimate)) }
    }
}

fn in_words(time: Duration) -> String {
    match time.as_secs() as usize {
        0..10 => "a few seconds".into(),
        seconds @ 10..90 => format!("about {}", counted(seconds.next_multiple_of(5), "second")),
        seconds => format!("about {}", counted(seconds.div_ceil(60), "minute")),
    }
}

fn provisional(Estimate { report, replications, of, is_rough }: &Estimate) -> Markup {
    html! {
        section.estimate {
            p.warning {
                strong { "A quick estimate" }
                @if *is_rough { ", from " (replications) " replications with rough planning." } @else { ", from " (replications) " of " (of) " replications." }
                " It will change as more come in, so do not quote it."
            }
            p #finding { (report.finding()) }
            ul.details { @for detail in report.details() { li { (detail) } } }
            div.scroll { table {
                @for (number, row) in report.overview().iter().enumerate() {
                    tr { @for (column, cell) in row.iter().enumerate() {
                        @if number == 0 { th.number[column > 0] { (cell) } } @else { td.number[column > 0] { (cell) } }
                    } }
                }
            } }
        }
    }
}

pub fn cancel(app: &App, parameters: &Parameters) -> Answer {
    app.board.cancel(parameters.get("name"));
    go_to(&address("results", parameters.get("name")))
}

pub fn again(app: &App, parameters: &Parameters) -> Answer {
    let entry = app.board.entry(parameters.get("name")).ok_or_else(|| Refusal::missing(parameters.get("name")))?;
    go_to(&address("results", &app.board.ask(entry.request)?))
}

/// A file of the results, or of a study within them.
pub fn file(app: &App, parameters: &Parameters) -> Answer {
    let (name, within) = (parameters.get("name"), parameters.get("path"));
    let path = app.workspace.results(name)?.join(within);
    let is_plain = |step: &str| !step.is_empty() && !step.starts_with('.') && !step.contains(['\\', ':']);
    if !within.split('/').all(is_plain) || !path.is_file() {
        return Err(Refusal::missing(within));
    }
    if let Some(folder) = path.parent().filter(|_| path.ends_with("report.html") || path.ends_with(SHEETS)) {
        return Ok((
            [(CONTENT_SECURITY_POLICY, "frame-ancestors 'self'")],
            Html(fresh_page(folder, path.ends_with(SHEETS))?),
        )
            .into_response());
    }
    let bytes = std::fs::read(&path).map_err(|_| Refusal::missing(within))?;
    let saved_as = if within == "report.xlsx" { format!("{name}.xlsx") } else { within.replace('/', "-") };
    download(&saved_as, bytes)
}

/// All files of the results, with the scenario and its tables.
pub fn archive(app: &App, parameters: &Parameters) -> Answer {
    let name = parameters.get("name");
    app.workspace.results(name)?;
    if !has(app, name, "summary.json") {
        return Err(Refusal::missing(name));
    }
    download(&format!("{name}.zip"), zipped(&app.workspace, RESULTS, name)?)
}

fn download(saved_as: &str, bytes: Vec<u8>) -> Answer {
    let attachment = format!("attachment; filename*=UTF-8''{}", utf8_percent_encode(saved_as, NON_ALPHANUMERIC));
    Ok(([(CONTENT_TYPE, "application/octet-stream"), (CONTENT_DISPOSITION, &attachment)], bytes).into_response())
}

/// Made anew from the tables. The stored page may have come from anywhere, and its scripts would run as ours.
fn fresh_page(folder: &Path, is_of_sheets: bool) -> Result<String, Error> {
    let mut results = Results::read(folder)?;
    report::add_missing_details(&mut results).map_err(OutputError::Incomplete)?;
    let page = if is_of_sheets { report::html::sheets } else { report::html::page };
    Ok(page(&results).map_err(OutputError::Incomplete)?)
}
