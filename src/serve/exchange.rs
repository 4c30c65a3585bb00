//! What a page is given, and what it answers.

use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Redirect, Response};
use maud::{Markup, html};

use super::board::Board;
use super::layout::{document, problem};
use super::workspace::Workspace;
use crate::api::Error;
use crate::input::InputError;
use crate::storage::OutputError;

pub struct App {
    pub workspace: Workspace,
    pub board: Board,
}

/// A request's fields: the parts of its path, and then its query or its form. A name may come several times.
pub struct Parameters(pub Vec<(String, String)>);

impl Parameters {
    pub fn all<'p>(&'p self, name: &str) -> impl Iterator<Item = &'p str> {
        self.0.iter().filter(move |field| field.0 == name).map(|field| field.1.as_str())
    }

    /// Empty if there is no such field.
    pub fn get(&self, name: &str) -> &str {
        self.all(name).next().unwrap_or_default()
    }

    pub fn has(&self, name: &str) -> bool {
        self.all(name).next().is_some()
    }

    /// The path of the scenario that the request is about.
    pub fn scenario(&self, workspace: &Workspace) -> Result<&str, Refusal> {
        let file = self.get("file");
        if !file.ends_with(".toml") || !workspace.path(file)?.is_file() {
            return Err(Refusal::missing(file));
        }
        Ok(file)
    }
}

pub type Answer = Result<Response, Refusal>;

pub fn shown(page: Markup) -> Answer {
    Ok(Html(page.into_string()).into_response())
}

/// After a form, so that a reload does not send it again.
pub fn go_to(address: &str) -> Answer {
    Ok(Redirect::to(address).into_response())
}

/// A request that cannot be met. A form with something to mend is shown again instead.
pub struct Refusal {
    pub status: StatusCode,
    pub message: String,
}

impl Refusal {
    pub fn missing(what: &str) -> Self {
        Self {
            status: StatusCode::NOT_FOUND,
            message: format!("{what}: there is no such thing here; go back to the start"),
        }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self { status: StatusCode::BAD_REQUEST, message: error.to_string() }
    }
}

impl From<OutputError> for Refusal {
    fn from(error: OutputError) -> Self {
        Error::from(error).into()
    }
}

impl From<InputError> for Refusal {
    fn from(error: InputError) -> Self {
        Error::from(error).into()
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let page = document("That cannot be done", html! {}, html! { (problem(&self.message)) });
        (self.status, Html(page.into_string())).into_response()
    }
}
