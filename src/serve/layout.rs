//! What all pages share: their frame, their addresses and a few small parts. `maud` escapes all text.

use maud::{DOCTYPE, Markup, html};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::request::short_path;
use super::workspace::{UPLOADS, Workspace};
use crate::input::{limits, too_large};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// The pages of a scenario, in the order in which a newcomer needs them.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Network,
    Settings,
    Ask,
    WhatIf,
    Tomorrow,
    Update,
}

impl Step {
    const ALL: [(Self, &str); 6] = [
        (Self::Network, "Map"),
        (Self::Settings, "Fleet and rules"),
        (Self::Ask, "Ask"),
        (Self::WhatIf, "What if"),
        (Self::Tomorrow, "Tomorrow"),
        (Self::Update, "Next month"),
    ];

    pub fn address(self, scenario: &str) -> String {
        let route = match self {
            Self::Network => "network",
            Self::Settings => "settings",
            Self::Ask => "ask",
            Self::WhatIf => "what-if",
            Self::Tomorrow => "tomorrow",
            Self::Update => "update",
        };
        format!("/{route}?file={}", utf8_percent_encode(scenario, ESCAPED))
    }
}

/// The page that updates a scenario from an upload.
pub fn update_address(scenario: &str, upload: &str) -> String {
    format!("{}&upload={}", Step::Update.address(scenario), utf8_percent_encode(upload, ESCAPED))
}

pub fn quote_address(scenario: &str) -> String {
    format!("/quote?file={}", utf8_percent_encode(scenario, ESCAPED))
}

/// Such as `/results/NAME`.
pub fn address(route: &str, name: &str) -> String {
    format!("/{route}/{}", utf8_percent_encode(name, ESCAPED))
}

pub fn steps(scenario: &str, current: Option<Step>) -> Markup {
    html! {
        span.scenario { (short_path(scenario)) }
        @for (step, label) in Step::ALL {
            a href=(step.address(scenario)) aria-current=[(current == Some(step)).then_some("page")] { (label) }
        }
    }
}

pub fn document(title: &str, navigation: Markup, body: Markup) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (title) " · carhaul" }
                link rel="stylesheet" href="/assets/report.css";
                link rel="stylesheet" href="/assets/app.css";
                script src="/assets/app.js" defer {}
            }
            body {
                nav aria-label="Steps" { div { a.home href="/" { "carhaul" } (navigation) } }
                main { h1 { (title) } (body) }
            }
        }
    }
}

pub fn problem(text: &str) -> Markup {
    html! { p.problem role="alert" { (text) } }
}

pub fn warning(text: &str) -> Markup {
    html! { p.warning { (text) } }
}

pub fn command(line: &str) -> Markup {
    html! { p.command.note { "In a terminal, in this folder: " code { (line) } } }
}

/// The page of a scenario that cannot be read.
pub fn unreadable(workspace: &Workspace, scenario: &str, step: Step, why: &str) -> Markup {
    let folder = scenario.rsplit_once('/').map_or("", |(folder, _)| folder);
    let upload = folder.split_once('/').filter(|(first, _)| *first == UPLOADS).map(|(_, upload)| upload);
    let body = html! {
        (problem(why))
        p { "Mend that in " code { (scenario) } " or in its tables, and reload this page." }
        @if let Some(upload) = upload { (drop_zone("Add a file that is missing or mended: ", Some((upload, &workspace.uploaded(folder))))) }
    };
    document("This scenario cannot be read", steps(scenario, Some(step)), body)
}

/// Takes files by a drop or from the system's dialog. `upload` is the folder to add them to, with the names that it has.
pub fn drop_zone(text: &str, upload: Option<(&str, &[String])>) -> Markup {
    let (folder, names) = upload.unzip();
    html! {
        div.drop data-limit=(limits::FILE_BYTES) data-too-large=(too_large()) data-upload=[folder] data-names=(serde_json::json!(names.unwrap_or_default())) {
            label { (text) input type="file" multiple; }
            p role="status" {}
        }
    }
}
