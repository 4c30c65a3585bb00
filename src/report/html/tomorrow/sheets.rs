//! A sheet for each driver, each on a page of its own when printed. It has no script, and no cost or price.

use maud::{Markup, html};

use super::rows::{DAY_AND_TIME, Row, clock, rows};
use crate::kpi::Unit;
use crate::report::html::document::document;
use crate::report::html::widgets::{Cell, table};
use crate::report::results::Results;
use crate::words::counted;

/// A sheet with more rows than these is printed in smaller type, and then smaller still.
const ROWS_THAT_FIT: [usize; 2] = [32, 52];

/// The rows of one trip.
struct Sheet<'s> {
    trip: &'s Row<'s>,
    cars: Vec<&'s Row<'s>>,
    stops: Vec<&'s Row<'s>>,
    deck: Vec<&'s Row<'s>>,
    pauses: Vec<&'s Row<'s>>,
    distance: Unit,
}

/// The error says what the result lacks.
pub fn page(results: &Results) -> Result<String, String> {
    let trips = rows(results, "trips", &["carrier", "fleet"], &["trip", "dispatched_at", "returned_at", "km"])?;
    let cars = rows(results, "loads", &["car", "vin", "model", "class"], &["trip", "promised_at", "kg"])?;
    let stops = rows(results, "stops", &["site", "name", "town"], &["trip", "arrives_at", "leaves_at", "km"])?;
    let deck = rows(results, "deck", &["car", "slot"], &["trip", "stop", "moved"])?;
    let mut pauses = rows(results, "duties", &["activity"], &["trip", "began_at", "ended_at"])?;
    pauses.retain(|duty| !["drive", "work"].contains(&duty.text("activity")));
    let sheet = |trip| {
        let [cars, stops, deck, pauses] = [&cars, &stops, &deck, &pauses]
            .map(|all| all.iter().filter(|row| row.whole("trip") == Row::whole(trip, "trip")).collect());
        Sheet { trip, cars, stops, deck, pauses, distance: results.units().distance() }
    };
    let name = &results.summary.head.name;
    let body = html! { body data-ready="true" { main {
        @for trip in &trips { (sheet(trip).shown(name)) }
        @if trips.is_empty() { p { "No truck leaves, so there is no sheet." } }
    } } };
    Ok(document(&format!("Drivers' sheets, {name}"), body))
}

impl Sheet<'_> {
    fn shown(&self, scenario: &str) -> Markup {
        let trip = self.trip;
        let lines = 2 * self.stops.len() + self.pauses.len() + self.cars.len() + self.longest_row();
        let load = if self.cars.is_empty() { "drive home empty".into() } else { counted(self.cars.len(), "car") };
        html! { article.driver.long[lines > ROWS_THAT_FIT[0]].longer[lines > ROWS_THAT_FIT[1]] {
            h1 { (trip.text("carrier")) " · " (clock(trip.number("dispatched_at").unwrap_or(0.0), "%A %-d %B %Y")) }
            p.note {
                (scenario) " · trip " (trip.whole("trip")) " · " (load) " · " (self.distance.show(trip.number("km"), ""))
                " · free again " (trip.time("returned_at"))
            }
            h2 { "The way" }
            (self.timetable())
            @if !self.cars.is_empty() {
                h2 { "The cars" }
                (self.car_list())
                h2 { "On the deck as you leave, by the cars' numbers" }
                (self.decks())
            }
            p.note { "The times are a plan. The tachograph and the law come before it." }
        } }
    }

    fn aboard(&self, stop: usize) -> Vec<&Row<'_>> {
        self.deck.iter().copied().filter(|place| place.whole("stop") == stop).collect()
    }

    fn longest_row(&self) -> usize {
        (0..self.stops.len()).map(|stop| self.aboard(stop).len()).max().unwrap_or(0)
    }

    /// From 1, in the order of delivery.
    fn number_of(&self, place: &Row) -> usize {
        self.cars.iter().position(|car| car.text("car") == place.text("car")).map_or(0, |at| at + 1)
    }

    /// The numbers of the cars that are among `some` and not among the `others`.
    fn numbers(&self, some: &[&Row], others: &[&Row]) -> String {
        let own = some.iter().filter(|place| others.iter().all(|other| other.text("car") != place.text("car")));
        own.map(|place| self.number_of(place).to_string()).collect::<Vec<_>>().join(", ")
    }

    fn site(&self, stop: usize) -> String {
        let [id, name] = ["site", "name"].map(|column| self.stops[stop].text(column));
        if name.is_empty() || name == id { id.into() } else { format!("{name} ({id})") }
    }

    /// The stops, with the pauses between and at them.
    fn timetable(&self) -> Markup {
        let span = |from: f64, until: f64| {
            let is_same_day = clock(from, "%F") == clock(until, "%F");
            let end =
                (until > from).then(|| format!(" – {}", clock(until, if is_same_day { "%H:%M" } else { "%a %H:%M" })));
            Cell::text(clock(from, DAY_AND_TIME) + &end.unwrap_or_default())
        };
        let mut lines: Vec<(f64, Vec<Cell>)> = Vec::new();
        for (at, stop) in self.stops.iter().enumerate() {
            let (before, after) =
                (at.checked_sub(1).map(|earlier| self.aboard(earlier)).unwrap_or_default(), self.aboard(at));
            let moved: Vec<&Row> = after.iter().copied().filter(|place| place.whole("moved") == 1).collect();
            let from_the_back: Vec<&Row> = before.iter().rev().copied().collect();
            let tasks = [
                ("Unload", self.numbers(&from_the_back, &after)),
                ("Take off and put back", self.numbers(&moved, &[])),
                ("Load", self.numbers(&after, &before)),
            ];
            let tasks: Vec<String> =
                tasks.iter().filter(|task| !task.1.is_empty()).map(|(task, cars)| format!("{task} {cars}.")).collect();
            let arrives = stop.number("arrives_at").or(self.trip.number("dispatched_at")).unwrap_or(0.0);
            let leaves = stop.number("leaves_at").or(self.trip.number("returned_at")).unwrap_or(0.0);
            let km =
                Cell::figure(if at == 0 { String::new() } else { self.distance.show(stop.number("km"), "") }, None);
            let town = Some(stop.text("town")).filter(|&town| town != stop.text("site")).unwrap_or_default();
            lines.push((
                arrives,
                vec![
                    span(arrives, leaves),
                    Cell::text(self.site(at)),
                    Cell::text(town),
                    km,
                    Cell::text(tasks.join(" ")),
                ],
            ));
        }
        for pause in &self.pauses {
            let [began, ended] = ["began_at", "ended_at"].map(|column| pause.number(column).unwrap_or(0.0));
            let minutes = ((ended - began) / 60_000.0).round() as usize;
            let length = if minutes < 60 {
                format!("{minutes} min")
            } else {
                format!("{} h {:02} min", minutes / 60, minutes % 60)
            };
            let (what, is_required) = match pause.text("activity") {
                "break" => ("Break", true),
                "rest" => ("Rest", true),
                _ => ("Wait", false),
            };
            let cells = [
                span(began, ended),
                Cell::text(format!("{what} of {length}")),
                Cell::default(),
                Cell::default(),
                Cell::default(),
            ];
            lines.extend((minutes > 0).then(|| (began, cells.map(|cell| cell.marked(is_required)).into())));
        }
        lines.sort_by(|a, b| a.0.total_cmp(&b.0));
        table(
            &["When", "Where", "Town", "Drive", "Cars"],
            &lines.into_iter().map(|line| line.1).collect::<Vec<_>>(),
            false,
        )
    }

    fn car_list(&self) -> Markup {
        let row = |(at, car): (usize, &&Row)| {
            let legs = || {
                self.deck.iter().filter(|place| place.text("car") == car.text("car")).map(|place| place.whole("stop"))
            };
            let [from, to] =
                [legs().min().unwrap_or(0), legs().max().map_or(0, |last| last + 1)].map(|stop| self.stops.get(stop));
            let place = |stop: Option<&&Row>| {
                let names = stop.into_iter().flat_map(|stop| ["name", "site"].map(|column| stop.text(column)));
                Cell::text(names.into_iter().find(|name| !name.is_empty()).unwrap_or_default())
            };
            let (id, vin) = (car.text("car"), car.text("vin"));
            let name = if vin.is_empty() || vin == id { Cell::text(id) } else { Cell::text(vin).remarking(id) };
            let model = Some(car.text("model")).filter(|model| !model.is_empty()).unwrap_or(car.text("class"));
            vec![
                Cell::text(at + 1),
                name,
                Cell::text(model),
                place(from),
                place(to),
                Cell::text(car.time("promised_at")),
                Cell::text("☐"),
            ]
        };
        table(
            &["No", "VIN or order", "Model", "From", "To", "Due", "Done"],
            &self.cars.iter().enumerate().map(row).collect::<Vec<_>>(),
            false,
        )
    }

    /// A column for each stop that is left with cars.
    fn decks(&self) -> Markup {
        let legs: Vec<(usize, Vec<&Row>)> =
            (0..self.stops.len()).map(|stop| (stop, self.aboard(stop))).filter(|leg| !leg.1.is_empty()).collect();
        let sites = legs.iter().map(|(stop, _)| self.stops[*stop].text("site"));
        let headings: Vec<&str> = ["From the front"].into_iter().chain(sites).collect();
        let has_classes = self.deck.iter().any(|place| place.text("slot") != self.deck[0].text("slot"));
        let cell = |place: &&Row| {
            let slot = if has_classes { format!("{} slot", place.text("slot")) } else { String::new() };
            Cell::text(format!("No {}", self.number_of(place))).remarking(slot).marked(place.whole("moved") == 1)
        };
        let row = |position: usize| {
            let cars = legs.iter().map(|(_, aboard)| aboard.get(position).map(cell).unwrap_or_default());
            [Cell::text(position + 1)].into_iter().chain(cars).collect()
        };
        table(&headings, &(0..self.longest_row()).map(row).collect::<Vec<_>>(), false)
    }
}
