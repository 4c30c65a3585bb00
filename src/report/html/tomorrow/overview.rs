//! The dispatcher's page.

use maud::{Markup, html};

use super::rows::{Row, rows};
use crate::kpi::Unit;
use crate::report::html::listing::Listing;
use crate::report::html::widgets::{Cell, Content, Tile, table};
use crate::report::results::Results;
use crate::report::tables::date;
use crate::tomorrow::finding::TomorrowFinding;
use crate::tomorrow::loads::Wait;

/// The files have all.
const MOST_ROWS: usize = 500;
const MOST_YARDS: usize = 15;
const CHOICES: Listing = Listing {
    texts: &[("choice", "Choice"), ("car", "Car"), ("carrier", "Truck")],
    figures: &[
        ("trip_cost", "Adds to the trips", Unit::Money),
        ("cost_in_all", "Adds in all", Unit::Money),
        ("other_cars_changed", "Other cars changed", Unit::Count),
    ],
    worst_first: None,
};

pub fn content(finding: &TomorrowFinding, results: &Results) -> Result<Content, String> {
    let count =
        |label: &str, count: usize, keys: &[&str]| Tile::new(label, Unit::Count.digits(count as f64)).stored_at(keys);
    let mut tiles = vec![
        count("Loads", finding.loads, &["loads"]),
        count("Cars loaded", finding.cars_loaded, &["cars_loaded"]),
        count("Cars given away", finding.cars_given, &["cars_given"]),
        count("Cars that wait", finding.cars_waiting, &["cars_waiting"]),
        Tile::new("Cost", Unit::Money.show(Some(finding.cost), results.currency())).stored_at(&["cost"]),
    ];
    tiles.extend(
        finding.risk.as_ref().map(|risk| count("Probably late", risk.probably_late, &["risk", "probably_late"])),
    );
    let sections = html! {
        @if finding.risk.is_some() { (at_risk(results)?) }
        @if finding.choices.is_some() {
            section #choices {
                h2 { "Your choices" }
                p.note { "Each is kept on top of those before it. The cost in all includes what waiting cars and the trucks' time are expected to cost." }
                (CHOICES.of(results.table("choices")?, results.currency())?)
            }
        }
        (loads(results)?)
        @if finding.cars_given > 0 { (given(results)?) }
        @if finding.cars_waiting > 0 { (waiting(results)?) }
        @if finding.risk.is_some() { (yards(results)?) }
        (trucks(results)?)
    };
    Ok(Content { tiles, sections })
}

fn listed(headings: &[&str], rows: &[&Row], cells: impl Fn(&Row) -> Vec<Cell>) -> Markup {
    html! {
        (table(headings, &rows.iter().take(MOST_ROWS).map(|row| cells(row)).collect::<Vec<_>>(), true))
        @if rows.len() > MOST_ROWS { p.note { "These are the first " (MOST_ROWS) " of " (rows.len()) ". The workbook has all." } }
    }
}

fn time(row: &Row, column: &str) -> Cell {
    Cell::figure(row.time(column), row.number(column))
}

fn texts<const N: usize>(row: &Row, columns: [&str; N]) -> impl Iterator<Item = Cell> + use<N> {
    columns.map(|column| Cell::text(row.text(column))).into_iter()
}

fn why(row: &Row) -> &'static str {
    Wait::ALL.map(Wait::texts).into_iter().find(|texts| texts[0] == row.text("reason")).map_or("", |texts| texts[1])
}

fn at_risk(results: &Results) -> Result<Markup, String> {
    const CHANCES: [(&str, &str); 3] = [
        ("late_chance", "Chance of being late"),
        ("late_chance_with_truck", "With one more truck"),
        ("late_chance_with_hire", "With a hire"),
    ];
    let cars = rows(
        results,
        "at_risk",
        &["car", "from", "to", "taken_by", "reason"],
        &[&CHANCES.map(|one| one.0)[..], &["promised_at"]].concat(),
    )?;
    let cars: Vec<&Row> = cars.iter().filter(|car| car.number("late_chance") > Some(0.0)).collect();
    let chances: Vec<_> =
        CHANCES.into_iter().filter(|one| cars.iter().any(|car| car.number(one.0).is_some())).collect();
    let headings: Vec<&str> =
        ["Car", "From", "To", "Now", "Due"].into_iter().chain(chances.iter().map(|one| one.1)).collect();
    let cells = |car: &Row| {
        let now = if car.text("taken_by").is_empty() {
            format!("Waits: {}", why(car))
        } else {
            format!("Goes with {}", car.text("taken_by"))
        };
        let chance = |column: &str| {
            let chance = car.number(column);
            Cell::figure(format!("{:.0}%", 100.0 * chance.unwrap_or(0.0)), chance).marked(chance >= Some(0.5))
        };
        texts(car, ["car", "from", "to"])
            .chain([Cell::text(now), time(car, "promised_at")])
            .chain(chances.iter().map(|one| chance(one.0)))
            .collect()
    };
    Ok(html! { section #at-risk {
        h2 { "Promises at risk" }
        p.note { "A chance is the share of the futures in which the car was late. They have imagined new cars, the scenario's disruptions, and carhaul as the dispatcher." }
        @if cars.is_empty() { p { "No car was late in any of them." } } @else { (listed(&headings, &cars, cells)) }
    } })
}

fn loads(results: &Results) -> Result<Markup, String> {
    let trips =
        rows(results, "trips", &["carrier", "from", "to"], &["trip", "returned_at", "cars", "stops", "km", "cost"])?;
    let cars = rows(
        results,
        "loads",
        &["car", "carrier", "model", "from", "to"],
        &["loaded_at", "delivered_at", "promised_at", "on_time"],
    )?;
    let distance = results.units().distance();
    let [km, cost] = [distance.after("Distance", ""), Unit::Money.after("Cost", results.currency())];
    let of_trip = |trip: &Row| {
        let figures = [("cars", Unit::Count), ("stops", Unit::Count), ("km", distance), ("cost", Unit::Money)];
        let figures = figures.map(|(column, unit)| Cell::number(trip.number(column), unit));
        texts(trip, ["carrier", "from", "to"]).chain([time(trip, "returned_at")]).chain(figures).collect()
    };
    let of_car = |car: &Row| {
        let times = [
            time(car, "loaded_at"),
            time(car, "delivered_at").marked(car.whole("on_time") == 0),
            time(car, "promised_at"),
        ];
        texts(car, ["carrier", "car", "model", "from", "to"]).chain(times).collect()
    };
    Ok(html! { section #loads {
        h2 { "The loads" }
        @if trips.is_empty() { p { "No truck leaves." } } @else {
            p.note { "The times hold if nothing goes wrong, and a late delivery is marked. " a href="sheets.html" target="_blank" { "The drivers' sheets" } " are beside this page." }
            (listed(&["Truck", "Starts at", "Ends at", "Free again", "Cars", "Stops", &km, &cost], &Vec::from_iter(&trips), of_trip))
            h3 { "Car by car" }
            (listed(&["Truck", "Car", "Model", "From", "To", "Leaves", "Delivered", "Due"], &Vec::from_iter(&cars), of_car))
        }
    } })
}

fn given(results: &Results) -> Result<Markup, String> {
    let cars = rows(results, "given", &["subcontractor", "car", "model", "from", "to"], &["promised_at", "cost"])?;
    let cells = |car: &Row| {
        let figures = [time(car, "promised_at"), Cell::number(car.number("cost"), Unit::Money)];
        texts(car, ["subcontractor", "car", "model", "from", "to"]).chain(figures).collect()
    };
    let headings =
        ["Subcontractor", "Car", "Model", "From", "To", "Due", &Unit::Money.after("Cost", results.currency())];
    Ok(
        html! { section #given { h2 { "Cars to give to subcontractors" } (listed(&headings, &Vec::from_iter(&cars), cells)) } },
    )
}

fn waiting(results: &Results) -> Result<Markup, String> {
    let cars = rows(results, "waiting", &["car", "from", "to", "reason"], &["promised_at"])?;
    let cells =
        |car: &Row| texts(car, ["car", "from", "to"]).chain([Cell::text(why(car)), time(car, "promised_at")]).collect();
    Ok(
        html! { section #waiting { h2 { "Cars that wait" } (listed(&["Car", "From", "To", "Why", "Due"], &Vec::from_iter(&cars), cells)) } },
    )
}

/// Those that may overflow come first, and then the fullest.
fn yards(results: &Results) -> Result<Markup, String> {
    let days = rows(results, "yards", &["site"], &["date", "cars", "cars_high", "capacity", "chance_over"])?;
    let mut sites: Vec<&[Row]> = days.chunk_by(|one, next| one.text("site") == next.text("site")).collect();
    let most = |days: &[Row], column: &str| days.iter().filter_map(|day| day.number(column)).fold(0.0, f64::max);
    sites.sort_by(|a, b| {
        most(b, "chance_over").total_cmp(&most(a, "chance_over")).then(most(b, "cars").total_cmp(&most(a, "cars")))
    });
    let Some(first) = sites.first() else { return Ok(html! {}) };
    let dates = first.iter().map(|day| date(day.number("date").unwrap_or(0.0), "%a %-d %b"));
    let headings: Vec<String> = ["Site".to_owned(), "Capacity".to_owned()].into_iter().chain(dates).collect();
    let cell = |day: &Row| {
        let cell = Cell::figure(format!("{:.0}", day.number("cars").unwrap_or(0.0)), day.number("cars"));
        cell.remarking(format!("to {}", day.whole("cars_high"))).marked(day.number("chance_over") >= Some(0.1))
    };
    let row = |days: &&[Row]| {
        let capacity = Cell::number(days[0].number("capacity"), Unit::Count);
        [Cell::text(days[0].text("site")), capacity].into_iter().chain(days.iter().map(cell)).collect()
    };
    Ok(html! { section #yards {
        h2 { "How full the yards get" }
        p.note {
            "The cars that wait to be fetched at each day's end: the mean, and what nine futures in ten stay within. A day is "
            "marked if the yard overflows in one future in ten or more."
            @if sites.len() > MOST_YARDS { " These are the fullest " (MOST_YARDS) ", and the workbook has all." }
        }
        (table(&headings, &sites.iter().take(MOST_YARDS).map(row).collect::<Vec<_>>(), false))
    } })
}

fn trucks(results: &Results) -> Result<Markup, String> {
    let trucks = rows(results, "trucks", &["carrier", "fleet", "site", "doing"], &["free_at"])?;
    let cells = |truck: &Row| {
        let free = truck.number("free_at").map_or(Cell::text("not listed"), |_| time(truck, "free_at"));
        texts(truck, ["carrier", "fleet", "site"])
            .chain([free, Cell::text(truck.text("doing").replace('_', " "))])
            .collect()
    };
    Ok(
        html! { section #trucks { h2 { "The trucks" } (listed(&["Truck", "Type", "Free at", "From", "At the dispatch"], &Vec::from_iter(&trucks), cells)) } },
    )
}
