//! Which address leads to which page. They are the page's own, and no interface for programs.

use std::sync::Arc;

use axum::extract::{RawPathParams, State};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::middleware::from_fn_with_state;
use axum::response::IntoResponse;
use axum::routing::{MethodFilter, MethodRouter, on, put};
use axum::{Form, Router};

use super::exchange::{Answer, App, Parameters, Refusal};
use super::guard::{self, Guard};
use super::pages::{
    ask, housekeeping, import, network, place, play, quote, results, settings, start, tomorrow, update, what_if,
};
use super::upload;
use crate::report::html::STYLE;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const ASSETS: [(&str, &str, &str); 5] = [
    ("report.css", CSS, STYLE),
    ("app.css", CSS, include_str!("assets/app.css")),
    ("app.js", SCRIPT, include_str!("assets/app.js")),
    ("place.js", SCRIPT, include_str!("assets/place.js")),
    ("play.js", SCRIPT, include_str!("assets/play.js")),
];

type Page = fn(&App, &Parameters) -> Answer;

pub fn router(app: Arc<App>, guard: Guard) -> Router {
    Router::new()
        .route("/", get(start::show))
        .route("/assets/{name}", get(asset))
        .route("/examples", post(start::use_example))
        .route("/uploads", post(upload::begin))
        .route("/uploads/{upload}/{name}", put(upload::receive))
        .route("/import/{upload}", get(import::show).merge(post(import::create)))
        .route("/network", get(network::show))
        .route("/place", post(place::save))
        .route("/settings", get(settings::show).merge(post(settings::save)))
        .route("/variant", post(settings::make_variant))
        .route("/remove", post(housekeeping::remove))
        .route("/rename", post(housekeeping::rename))
        .route("/ask", get(ask::show).merge(post(ask::start)))
        .route("/quote", get(quote::show).merge(post(quote::start)))
        .route("/what-if", get(what_if::show).merge(post(what_if::start)))
        .route("/tomorrow", get(tomorrow::show).merge(post(tomorrow::start)))
        .route("/choose/{name}", post(tomorrow::choose))
        .route("/update", get(update::show).merge(post(update::apply)))
        .route("/results/{name}", get(results::show))
        .route("/results/{name}/{*path}", get(results::file))
        .route("/download/{name}", get(results::archive))
        .route("/customer/{name}", get(results::customer))
        .route("/progress/{name}", get(results::progress))
        .route("/cancel/{name}", post(results::cancel))
        .route("/again/{name}", post(results::again))
        .route("/play/{name}", get(play::show))
        .fallback(async || Refusal::missing("This address"))
        .layer(from_fn_with_state(Arc::new(guard), guard::check))
        .with_state(app)
}

fn get(page: Page) -> MethodRouter<Arc<App>> {
    blocking(MethodFilter::GET, page)
}

fn post(page: Page) -> MethodRouter<Arc<App>> {
    blocking(MethodFilter::POST, page)
}

/// Pages read files and take their time, so each gets a thread. A form is refused past axum's limit of 2 MB.
fn blocking(method: MethodFilter, page: Page) -> MethodRouter<Arc<App>> {
    on(method, move |State(app): State<Arc<App>>, parts: RawPathParams, Form(fields): Form<Vec<(String, String)>>| {
        let parts = parts.iter().map(|(name, value)| (name.to_owned(), value.to_owned()));
        let parameters = Parameters(parts.chain(fields).collect());
        async move {
            let bug = |_| Refusal {
                status: StatusCode::INTERNAL_SERVER_ERROR,
                message: "carhaul has a bug; its terminal says where".into(),
            };
            tokio::task::spawn_blocking(move || page(&app, &parameters)).await.map_err(bug)?
        }
    })
}

fn asset(_: &App, parameters: &Parameters) -> Answer {
    let name = parameters.get("name");
    let &(_, kind, text) = ASSETS.iter().find(|asset| asset.0 == name).ok_or_else(|| Refusal::missing(name))?;
    Ok(([(CONTENT_TYPE, kind)], text).into_response())
}
