//! The state to plan tomorrow's loads from, and the dispatcher's choices.

use maud::{Markup, html};

use crate::input::InputError;
use crate::report::{self, Results};
use crate::serve::exchange::{Answer, App, Parameters, Refusal, go_to, shown};
use crate::serve::layout::{Step, address, document, drop_zone, problem, steps};
use crate::serve::request::{Ask, Request, Today};

/// Each choice, with what it asks for.
const CHOICES: [(&str, &str); 5] = [
    ("hold", "Hold the car"),
    ("insist", "Insist on the car"),
    ("put", "Put the car on the truck"),
    ("fix", "Fix the truck's load"),
    ("out", "Take the truck out"),
];
/// A dropped file with one of these in its name is offered as the table of trucks.
const WORDS_FOR_TRUCKS: [&str; 6] = ["truck", "carrier", "fleet", "lkw", "camion", "车辆"];

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    shown(page(app, parameters, parameters.scenario(&app.workspace)?, None))
}

pub fn start(app: &App, parameters: &Parameters) -> Answer {
    let (file, dropped) = (parameters.scenario(&app.workspace)?, dropped(app, parameters));
    let chosen = |name: &str| dropped.iter().find(|path| *path == parameters.get(name)).cloned();
    let today = Today {
        at: parameters.get("at").into(),
        orders: chosen("orders"),
        trucks: chosen("trucks"),
        choices: Vec::new(),
        forecast: parameters.has("forecast"),
        looks_ahead: parameters.has("looks_ahead"),
    };
    match app.board.ask(Request { today: Some(today), ..Request::new(file, Ask::Tomorrow) }) {
        Ok(name) => go_to(&address("results", &name)),
        Err(error) => shown(page(app, parameters, file, Some(error))),
    }
}

/// Adds a choice or takes one back, and plans again.
pub fn choose(app: &App, parameters: &Parameters) -> Answer {
    let name = parameters.get("name");
    let mut request = app.board.entry(name).ok_or_else(|| Refusal::missing(name))?.request;
    let today = request.today.as_mut().ok_or_else(|| Refusal::missing(name))?;
    match (parameters.get("remove").parse::<usize>(), parameters.get("choice")) {
        (Ok(place), _) if place < today.choices.len() => drop(today.choices.remove(place)),
        (Ok(_), _) => {}
        (Err(_), choice) => {
            // The form has both fields, and a choice may be about only one.
            let field = |name: &str, is_used: bool| {
                if is_used { parameters.get(name).trim().to_owned() } else { String::new() }
            };
            let (car, carrier) = (
                field("car", !matches!(choice, "fix" | "out")),
                field("carrier", !matches!(choice, "hold" | "insist")),
            );
            today.choices.push([choice.into(), car, carrier]);
        }
    }
    go_to(&address("results", &app.board.ask(request)?))
}

/// Their paths.
fn dropped(app: &App, parameters: &Parameters) -> Vec<String> {
    let Ok(folder) = app.workspace.upload(parameters.get("upload")) else { return Vec::new() };
    app.workspace.uploaded(&folder).iter().map(|name| format!("{folder}/{name}")).collect()
}

fn page(app: &App, parameters: &Parameters, file: &str, error: Option<InputError>) -> Markup {
    let dropped = dropped(app, parameters);
    let name_of = |path: &str| path.rsplit('/').next().unwrap_or_default().to_owned();
    let is_of_trucks = |path: &String| WORDS_FOR_TRUCKS.iter().any(|word| name_of(path).to_lowercase().contains(word));
    let table = |name: &str, label: &str, without: &str, is_trucks: bool| {
        let likely = dropped.iter().find(|path| is_of_trucks(path) == is_trucks);
        html! { div.field {
            label for=(name) { (label) }
            select id=(name) name=(name) {
                option value="" { (without) }
                @for path in &dropped { option value=(path) selected[Some(path) == likely] { (name_of(path)) } }
            }
        } }
    };
    let body = html! {
        @if let Some(error) = error { (problem(&error.to_string())) }
        p { "Plan the next dispatch from where the cars and the trucks really are. The table of trucks has the columns carrier, site and free_at." }
        div data-next={ (Step::Tomorrow.address(file)) "&upload=" } { (drop_zone("Drop today's export and the table of trucks here together, or choose them: ", None)) }
        form method="post" action="/tomorrow" {
            input type="hidden" name="file" value=(file);
            input type="hidden" name="upload" value=(parameters.get("upload"));
            div.fields {
                div.field { label for="at" { "The state at" } input #at type="datetime-local" name="at" value=(parameters.get("at")) required; }
                (table("orders", "Orders", "The scenario's own", false))
                (table("trucks", "Trucks", "All are at home", true))
            }
            p { label { input type="checkbox" name="looks_ahead" checked; " Look ahead for promises at risk, which takes longer" } }
            p { label { input type="checkbox" name="forecast"; " Use the orders that become ready later as a forecast" } }
            p { button.primary { "Plan the loads" } }
        }
    };
    document("Tomorrow's loads", steps(file, Some(Step::Tomorrow)), body)
}

/// For the page of the results of this name.
pub fn choices(app: &App, name: &str, today: &Today) -> Markup {
    let results = app.workspace.results(name).ok().and_then(|folder| Results::read(&folder).ok());
    let [cars, trucks] = results.as_ref().map(report::cars_and_trucks).unwrap_or_default();
    let words = |choice: &str| CHOICES.into_iter().find(|known| known.0 == choice).map_or("", |known| known.1);
    html! {
        @if !today.choices.is_empty() {
            form method="post" action=(address("choose", name)) { ul.list #choices { @for (place, [choice, car, carrier]) in today.choices.iter().enumerate() {
                li { (words(choice)) ": " (car) " " (carrier) " " button name="remove" value=(place) { "Take back" } }
            } } }
        }
        form.row method="post" action=(address("choose", name)) {
            label for="choice" { "Your choice" }
            select #choice name="choice" { @for (value, label) in CHOICES { option value=(value) { (label) } } }
            label for="car" { "Car" }
            input #car name="car" list="cars";
            datalist #cars { @for car in cars { option value=(car) {} } }
            label for="carrier" { "Truck" }
            select #carrier name="carrier" { @for truck in trucks { option { (truck) } } }
            button { "Plan again" }
        }
    }
}
