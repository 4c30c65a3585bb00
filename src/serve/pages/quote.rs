//! The work to quote for: a file of orders or of lanes, one lane, or a customer who might be lost.

use maud::{Markup, html};

use crate::api::Quote;
use crate::input::InputError;
use crate::serve::exchange::{Answer, App, Parameters, go_to, shown};
use crate::serve::form::number;
use crate::serve::layout::{Step, address, document, drop_zone, problem, quote_address, steps, unreadable};
use crate::serve::request::{Ask, Request};

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    shown(page(app, parameters, parameters.scenario(&app.workspace)?, None))
}

pub fn start(app: &App, parameters: &Parameters) -> Answer {
    let file = parameters.scenario(&app.workspace)?;
    match work(app, parameters).and_then(|quote| app.board.ask(Request { quote, ..Request::new(file, Ask::Quote) })) {
        Ok(name) => go_to(&address("results", &name)),
        Err(error) => shown(page(app, parameters, file, Some(error))),
    }
}

/// The path of the file that has been dropped, if any.
fn tender(app: &App, parameters: &Parameters) -> Option<String> {
    let folder = app.workspace.upload(parameters.get("upload")).ok()?;
    Some(format!("{folder}/{}", app.workspace.uploaded(&folder).first()?))
}

fn work(app: &App, parameters: &Parameters) -> Result<Quote, InputError> {
    let amount = |name: &str, label: &str| match parameters.get(name).trim() {
        "" => Ok(None),
        text => number(text).map(Some).map_err(|_| InputError::new(label, "write a number, or leave it empty")),
    };
    let text = |name: &str| Some(parameters.get(name).to_owned());
    let terms = Quote {
        price: amount("price", "Price")?,
        promise_days: amount("promise_days", "Promise")?,
        ..Quote::default()
    };
    let file =
        || tender(app, parameters).map(Into::into).ok_or_else(|| InputError::new("The tender", "drop its file first"));
    Ok(match parameters.get("about") {
        "orders" => Quote { orders: Some(file()?), ..terms },
        "lanes" => Quote { lanes: Some(file()?), ..terms },
        "customer" => Quote { customer: text("customer"), ..Quote::default() },
        _ => {
            let cars =
                amount("per_week", "Cars a week")?.ok_or_else(|| InputError::new("Cars a week", "write a number"))?;
            Quote { from: text("from"), to: text("to"), per_week: Some(cars), ..terms }
        }
    })
}

fn page(app: &App, parameters: &Parameters, file: &str, error: Option<InputError>) -> Markup {
    let scenario = match app.workspace.load(file) {
        Ok(loaded) => loaded.scenario,
        Err(error) => return unreadable(&app.workspace, file, Step::Ask, &error.to_string()),
    };
    let typed = |name: &str, label: &str, hint: &str| {
        html! { div.field { label for=(name) { (label) } input id=(name) name=(name) value=(parameters.get(name)) inputmode="decimal"; small { (hint) } } }
    };
    let chosen = |name: &str, label: &str, choices: Vec<&str>| {
        html! { div.field {
            label for=(name) { (label) }
            select id=(name) name=(name) { @for choice in choices { option selected[choice == parameters.get(name)] { (choice) } } }
        } }
    };
    let (sites, customers) =
        (Vec::from_iter(scenario.network.sites.iter().map(|site| site.id.as_str())), scenario.customers());
    let body = html! {
        @if let Some(error) = error { (problem(&error.to_string())) }
        p { "A quote plays the same cars with the work and without it, and adds carriers if the service needs them." }
        div data-next={ (quote_address(file)) "&upload=" } { (drop_zone("Drop a tender here, or choose it: ", None)) }
        form method="post" action="/quote" {
            // So that Enter in a field starts nothing.
            button.unseen disabled aria-hidden="true" {}
            input type="hidden" name="file" value=(file);
            input type="hidden" name="upload" value=(parameters.get("upload"));
            div.fields {
                (typed("price", "Price per car", "For new cars that have none in their table. You may leave it empty."))
                (typed("promise_days", "Promise, in days", "For new lanes. If it is empty, they have what your other cars have."))
            }
            @if let Some(path) = tender(app, parameters) {
                h2 { "The tender" }
                p.row {
                    code { (path) }
                    button.primary name="about" value="lanes" { "Quote for its lanes and volumes" }
                    button name="about" value="orders" { "Quote for its dated orders" }
                }
            }
            h2 { "One lane" }
            div.fields { (chosen("from", "From", sites.clone())) (chosen("to", "To", sites)) (typed("per_week", "Cars a week", "")) }
            p { button name="about" value="lane" { "Quote for this lane" } }
            @if !customers.is_empty() {
                h2 { "A customer who might be lost" }
                div.fields { (chosen("customer", "Customer", customers.into_iter().collect())) }
                p { button name="about" value="customer" { "Find what losing them would save" } }
            }
        }
    };
    document("Quote for work", steps(file, Some(Step::Ask)), body)
}
