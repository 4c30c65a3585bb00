//! The questions that can be put to a scenario.

use maud::{Markup, html};

use super::results::standing;
use crate::api::USUAL_ON_TIME;
use crate::input::scenario::Loaded;
use crate::input::{InputError, keyword};
use crate::serve::exchange::{Answer, App, Parameters, go_to, shown};
use crate::serve::form::{Document, Submission, catalogue, fraction, number};
use crate::serve::layout::{Step, address, document, problem, quote_address, steps, unreadable};
use crate::serve::request::{Ask, Request};
use crate::starter::TOO_SHORT;

fn purpose(ask: Ask) -> &'static str {
    match ask {
        Ask::Brief => "What should we do? All the studies below, and one page to forward. It takes some minutes.",
        Ask::Run => "What happens day by day? It takes seconds, and can be played on the map.",
        Ask::Compare => "What do we save by carrying new cars and transfers on the same trips?",
        Ask::DesignFleet => "Which carriers should we own or hire, and where?",
        Ask::Quote => "What would new work add to our costs, or what would losing a customer save?",
        Ask::Tomorrow => "What should leave at the next dispatch?",
        Ask::Backtest => "Does the model match what really happened to our orders?",
    }
}

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    shown(page(app, parameters, parameters.scenario(&app.workspace)?, None))
}

pub fn start(app: &App, parameters: &Parameters) -> Answer {
    let file = parameters.scenario(&app.workspace)?;
    match request(file, parameters).and_then(|request| app.board.ask(request)) {
        Ok(name) => go_to(&address("results", &name)),
        Err(error) => shown(page(app, parameters, file, Some(error))),
    }
}

fn request(file: &str, parameters: &Parameters) -> Result<Request, InputError> {
    let mut request =
        Request::new(file, keyword(parameters.get("ask")).map_err(|why| InputError::new("The question", why))?);
    let target = parameters.get("on_time").trim_end_matches(['%', ' ']).trim();
    if request.ask.has_target() && !target.is_empty() {
        let percentage = number(target).ok().filter(|percentage| *percentage > 1.0 && *percentage <= 100.0);
        let unfit = || InputError::new("On time", "write a percentage up to 100, such as 95 or 97.5");
        request.on_time = fraction(percentage.ok_or_else(unfit)?);
    }
    let each = parameters.get("on_time_each");
    if matches!(request.ask, Ask::DesignFleet | Ask::Brief) && !each.is_empty() {
        request.on_time_each = Some(each.parse().map_err(|why| InputError::new("On time in", why))?);
    }
    let count = parameters.get("replications").trim();
    if request.ask != Ask::Run && !count.is_empty() {
        let unfit = || InputError::new("Replications", "write a whole number above 0, or leave it empty");
        request.replications = Some(count.parse().ok().filter(|&count| count > 0).ok_or_else(unfit)?);
    }
    let minutes = parameters.get("minutes").trim();
    if request.ask != Ask::Run && !minutes.is_empty() {
        let unfit = || InputError::new("Time limit", "write a number of minutes, such as 5, or leave it empty");
        let minutes = number(minutes).ok().filter(|minutes| *minutes > 0.0 && *minutes < 1e5).ok_or_else(unfit)?;
        request.time_limit = Some((60.0 * minutes).ceil() as u64);
    }
    Ok(request)
}

fn page(app: &App, parameters: &Parameters, file: &str, error: Option<InputError>) -> Markup {
    let text = app.workspace.files().read_text(file.as_ref()).and_then(|text| Document::parse(file, &text));
    let (loaded, text) = match app.workspace.load(file).and_then(|loaded| Ok((loaded, text?))) {
        Ok(read) => read,
        Err(error) => return unreadable(&app.workspace, file, Step::Ask, &error.to_string()),
    };
    let guesses = Submission::new(catalogue::settings(&loaded, &text), parameters).guesses();
    let has_history = !matches!(loaded.history, Ok(None));
    let on_time =
        if parameters.has("on_time") { parameters.get("on_time").into() } else { (100.0 * USUAL_ON_TIME).to_string() };
    let body = html! {
        @if let Some(error) = error { (problem(&error.to_string())) }
        (advice_on_short_history(app, file, &loaded, Step::Ask))
        @if guesses > 0 {
            p.warning { "The answers will rest on " a href=(Step::Settings.address(file)) { "figures that are still guesses" } "." }
        }
        form method="post" action="/ask" {
            // So that Enter in a field starts nothing.
            button.unseen disabled aria-hidden="true" {}
            input type="hidden" name="file" value=(file);
            div.fields {
                div.field {
                    label for="on-time" { "On time " span.unit { "(%)" } }
                    input #on-time name="on_time" value=(on_time) inputmode="decimal";
                    small { "The share of each kind of car that must be on time for a fleet to cope." }
                }
                div.field {
                    label for="on-time-each" { "On time in" }
                    select #on-time-each name="on_time_each" {
                        @for (value, words) in [("", "all the days together"), ("month", "every month"), ("week", "every week")] {
                            option value=(value) selected[value == parameters.get("on_time_each")] { (words) }
                        }
                    }
                    small { "For a design or the brief. Every week asks for a fleet that copes with the peaks too." }
                }
                div.field {
                    label for="replications" { "Replications" }
                    input #replications name="replications" value=(parameters.get("replications")) inputmode="numeric";
                    small { "Runs of each case. More take longer and are surer. Leave it empty for the usual number." }
                }
                div.field {
                    label for="minutes" { "Time limit " span.unit { "(minutes)" } }
                    input #minutes name="minutes" value=(parameters.get("minutes")) inputmode="decimal";
                    small { "After this, a study gives its best answer so far. Leave it empty for a finished one." }
                }
            }
            ul.questions {
                @for ask in Ask::ALL {
                    @let (name, lacks_history) = (app.board.name_for(Request::new(file, ask)), ask == Ask::Backtest && !has_history);
                    li {
                        button.primary[ask == Ask::Brief] name="ask" value=(ask.command()) disabled[lacks_history] { (ask.title()) }
                        span {
                            (purpose(ask))
                            @if lacks_history { " It needs orders with their actual delivery dates." }
                            @if let Some(standing) = standing(app, &name) { " " a href=(address("results", &name)) { "Asked before: " (standing) } }
                        }
                    }
                }
                li { a.button href=(quote_address(file)) { (Ask::Quote.title()) } span { (purpose(Ask::Quote)) } }
            }
        }
    };
    document("Ask a question", steps(file, Some(Step::Ask)), body)
}

/// A study of a plain replay has the same cars each time, so its intervals say little. `init` leaves a way out.
pub fn advice_on_short_history(app: &App, file: &str, loaded: &Loaded, step: Step) -> Markup {
    let demand = &loaded.resolved.demand;
    let is_replay = demand.orders.is_some() && demand.draw_weeks.is_never();
    let generated = file.strip_suffix("scenario.toml").map(|folder| format!("{folder}generated.toml"));
    let generated = generated.filter(|path| is_replay && app.workspace.path(path).is_ok_and(|path| path.is_file()));
    html! { @if let Some(path) = generated { p.warning { (TOO_SHORT) " " a href=(step.address(&path)) { "Go on with that" } } } }
}
