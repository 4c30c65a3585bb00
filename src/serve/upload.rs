//! Takes files from the browser into `uploads/`, piece by piece, so that none is held in memory.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use axum::body::{Body, HttpBody};
use axum::extract::{Path as Parts, RawQuery, State};
use axum::http::StatusCode;
use axum::response::IntoResponse;
use http_body_util::BodyExt;

use super::draft::forget_allowances;
use super::exchange::{Answer, App, Parameters, Refusal};
use super::workspace::{COPIES, UPLOADS, Workspace, free_name, new_name};
use crate::api::{Error, ErrorKind};
use crate::input::{InputError, limits, too_large};

/// A scenario has six tables at most, and a few files that extend each other.
const MOST_FILES: usize = 20;

/// Makes a folder for some files, named after the first, and answers with its name.
pub fn begin(app: &App, parameters: &Parameters) -> Answer {
    Ok(new_folder(&app.workspace, parameters.get("name"))?.into_response())
}

pub fn new_folder(workspace: &Workspace, first_file: &str) -> Result<String, Error> {
    let stem = new_name(first_file)?.split('.').next().unwrap_or_default().trim_end();
    workspace.path(UPLOADS)?;
    let name = free_name(stem, |name| format!("{UPLOADS}/{name}"));
    let folder = workspace.path(&format!("{UPLOADS}/{name}"))?;
    fs::create_dir_all(&folder).map_err(|error| unwritable(&folder, error))?;
    Ok(name)
}

/// Hides a dropped file from the page. It stays on the disk, as it may be the user's only copy.
pub fn set_aside(workspace: &Workspace, folder: &str, name: &str) -> Result<(), Error> {
    let path = workspace.path(&format!("{folder}/{}", new_name(name)?))?;
    forget_allowances(workspace, folder)?;
    let aside = workspace.path(&format!("{folder}/.removed"))?;
    let free = free_name(name, |name| format!("{folder}/.removed/{name}"));
    fs::create_dir_all(&aside)
        .and_then(|()| fs::rename(&path, aside.join(free)))
        .map_err(|error| unwritable(&path, error))
}

fn unwritable(path: &Path, error: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Output, format!("{}: cannot be written: {error}", path.display()))
}

/// The body is the file. It takes the place of one of its name only with the query `replace`.
pub async fn receive(
    State(app): State<Arc<App>>,
    Parts((upload, name)): Parts<(String, String)>,
    RawQuery(query): RawQuery,
    mut body: Body,
) -> Answer {
    let may_replace = query.is_some_and(|query| query.split('&').any(|part| part == "replace"));
    let path = place_for(&app.workspace, &upload, &name, may_replace)?;
    let check_size = |bytes: u64| match bytes > limits::FILE_BYTES {
        true => Err(Refusal { status: StatusCode::PAYLOAD_TOO_LARGE, message: format!("{name}: {}", too_large()) }),
        false => Ok(()),
    };
    check_size(body.size_hint().lower())?;
    let mut draft = tempfile::NamedTempFile::new().map_err(|error| unwritable(&path, error))?;
    let mut received = 0;
    while let Some(frame) = body.frame().await {
        let frame = frame.map_err(|error| unwritable(&path, error))?;
        let Some(piece) = frame.data_ref() else { continue };
        // A sender need not say how much is coming.
        received += piece.len() as u64;
        check_size(received)?;
        draft.write_all(piece).map_err(|error| unwritable(&path, error))?;
    }
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| unwritable(&path, error))?;
    draft.persist(&path).map_err(|error| unwritable(&path, error))?;
    if may_replace {
        forget_allowances(&app.workspace, &app.workspace.upload(&upload)?)?;
    }
    Ok(StatusCode::NO_CONTENT.into_response())
}

fn place_for(workspace: &Workspace, upload: &str, name: &str, may_replace: bool) -> Result<PathBuf, InputError> {
    let folder = workspace.upload(upload)?;
    let within =
        if is_named_as_a_copy(workspace, &folder, new_name(name)?) { format!("{COPIES}/{name}") } else { name.into() };
    let path = workspace.path(&format!("{folder}/{within}"))?;
    if path.exists() && !may_replace {
        return Err(InputError::new(
            path.display(),
            "this file exists and is not replaced; give the new one another name",
        ));
    }
    if !path.exists() && workspace.uploaded(&folder).len() >= MOST_FILES {
        return Err(InputError::new(name, format!("is past the limit of {MOST_FILES} files; drop only the tables")));
    }
    Ok(path)
}

/// A browser sends no folders, so a table goes to where a scenario that came before it looks for it.
fn is_named_as_a_copy(workspace: &Workspace, folder: &str, name: &str) -> bool {
    let scenarios = workspace.uploaded(folder).into_iter().filter(|file| file.ends_with(".toml"));
    let mut texts = scenarios.filter_map(|file| workspace.files().read_text(&Path::new(folder).join(file)).ok());
    texts.any(|text| text.contains(&format!("\"{COPIES}/{name}\"")))
}
