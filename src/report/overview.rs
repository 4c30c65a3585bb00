//! The table that the terminal shows of a result.

use serde_json::Value;

use super::Results;
use crate::kpi::{COMPARED, Cars, Kpi, Unit, number};
use crate::study::size_fleet::headline_choice;

const SHOWN: [Kpi; 6] = [
    Kpi::OnTimeRate(Cars::All),
    Kpi::OnTimeRate(Cars::Outbound),
    Kpi::OnTimeRate(Cars::Transfer),
    Kpi::Cost,
    Kpi::CostPerCar,
    Kpi::Utilisation,
];

pub fn run(results: &Results, currency: &str) -> Vec<Vec<String>> {
    const SPLIT: [Kpi; 6] = [
        Kpi::CarsCreated(Cars::All),
        Kpi::CarsCarried(Cars::All),
        Kpi::CarsWaiting(Cars::All),
        Kpi::OnTimeRate(Cars::All),
        Kpi::LeadTimeMeanDays(Cars::All),
        Kpi::LeadTimeP95Days(Cars::All),
    ];
    const WHOLE: [Kpi; 9] = [
        Kpi::Cost,
        Kpi::CostPerCar,
        Kpi::Trips,
        Kpi::Km,
        Kpi::KmPerCar,
        Kpi::EmptyRate,
        Kpi::LoadFactor,
        Kpi::Utilisation,
        Kpi::BacklogGrowing(Cars::All),
    ];
    const IF_ANY: [Kpi; 4] = [Kpi::HiredTrips, Kpi::HiredCost, Kpi::Breakdowns, Kpi::YardDaysOver];
    let value = |kpi: Kpi| number(&results.json["kpis"][kpi.name()]);
    let row = |kpi: Kpi, groups: &[Cars]| {
        let values = groups.iter().map(|&cars| kpi.of(cars).and_then(value));
        let cells = values.map(|value| value.map_or("n/a".into(), |value| kpi.unit().digits(value)));
        std::iter::once(kpi.heading(currency)).chain(cells).collect()
    };
    let mut rows = vec![["", "all", "outbound", "transfer"].map(String::from).to_vec()];
    rows.extend(SPLIT.map(|kpi| row(kpi, &Cars::EACH)));
    let present = IF_ANY.into_iter().filter(|&kpi| value(kpi) > Some(0.0));
    rows.extend(WHOLE.into_iter().chain(present).map(|kpi| row(kpi, &[Cars::All])));
    rows
}

/// A mean from a summary, and the reach of its interval.
fn with_reach(estimate: &Value, unit: Unit) -> String {
    let [mean, low, high] = ["mean", "low", "high"].map(|key| estimate[key].as_f64());
    let reach = unit.reach(low, high).map(|reach| format!(" {reach}"));
    mean.map_or("n/a".into(), |mean| unit.digits(mean)) + &reach.unwrap_or_default()
}

pub fn compare(results: &Results) -> (Vec<Vec<String>>, usize) {
    let sides = || results.entries("sides");
    let mut rows = vec![std::iter::once("Means ± 95%").chain(sides().map(|side| side.0)).map(String::from).collect()];
    for kpi in COMPARED {
        let estimates = || sides().map(|side| &side.1["kpis"][kpi.name()]);
        if kpi.is_telling(estimates().map(|estimate| estimate["mean"].as_f64())) {
            // A study's verdict weighs its runs together, and may differ from each one's own.
            let figures = sides().map(|(_, side)| match side[kpi.name()].as_bool() {
                Some(verdict) => kpi.unit().digits(verdict.into()),
                None => with_reach(&side["kpis"][kpi.name()], kpi.unit()),
            });
            rows.push(std::iter::once(kpi.heading(results.currency())).chain(figures).collect());
        }
    }
    (rows, 1)
}

pub fn sizing(results: &Results) -> (Vec<Vec<String>>, usize) {
    let (answers, choice) = (|| results.entries("answers"), headline_choice(&results.json));
    let (heading, other_heading, other) = match choice {
        "fewest" => ("Fewest carriers", "Carriers at the lowest total cost", "cheapest"),
        _ => ("Carriers to own", "Fewest that meet the target", "fewest"),
    };
    let row = |heading: String, cell: &dyn Fn(&Value) -> String| {
        let cells = answers().map(|(_, answer)| if answer.is_null() { "n/a".into() } else { cell(answer) });
        std::iter::once(heading).chain(cells).collect::<Vec<_>>()
    };
    let mut rows = vec![std::iter::once("").chain(answers().map(|answer| answer.0)).map(String::from).collect()];
    rows.push(row(heading.into(), &|answer| answer[choice]["size"].to_string()));
    let types = answers().find_map(|answer| answer.1[choice]["types"].as_array()).filter(|types| types.len() > 1);
    for (index, alike) in types.into_iter().flatten().enumerate() {
        rows.push(row(format!("  {}", type_name(alike)), &|answer| {
            answer[choice]["types"][index]["count"].to_string()
        }));
    }
    let hired_share = |answer: &Value| answer[choice]["hired_share"].as_f64();
    if answers().any(|(_, answer)| hired_share(answer) > Some(0.0)) {
        rows.push(row("Cars on hired trips".into(), &|answer| Unit::Rate.show(hired_share(answer), "")));
    }
    for kpi in SHOWN {
        if !kpi.is_telling(answers().map(|(_, answer)| answer[choice]["kpis"][kpi.name()]["mean"].as_f64())) {
            continue;
        }
        rows.push(row(kpi.heading(results.currency()), &|answer| {
            with_reach(&answer[choice]["kpis"][kpi.name()], kpi.unit())
        }));
    }
    rows.push(row(other_heading.into(), &|answer| answer[other]["size"].to_string()));
    (rows, 1)
}

/// An entry's id, or for several the first and their home.
fn type_name(alike: &Value) -> String {
    let [first, home] = [&alike["ids"][0], &alike["home"]].map(|text| text.as_str().unwrap_or_default());
    if alike["ids"][1].is_null() { first.into() } else { format!("like {first}, at {home}") }
}

pub fn sweep(results: &Results) -> (Vec<Vec<String>>, usize) {
    const MOST_ROWS: usize = 40;
    let keys: Vec<String> = results.list("varied");
    let columns = || {
        let curve = results.table("curve")?;
        let mut columns =
            keys.iter().map(|key| Ok((key.clone(), curve.shown(key)?))).collect::<Result<Vec<_>, String>>()?;
        for kpi in [Kpi::CostPerCar, Kpi::OnTimeRate(Cars::All), Kpi::Utilisation, Kpi::BacklogGrowing(Cars::All)] {
            let means = curve.optional_numbers(kpi.name())?.into_iter().map(|mean| kpi.unit().show(mean, ""));
            columns.push((kpi.heading(results.currency()), means.collect()));
        }
        Ok::<_, String>(columns)
    };
    let columns = columns().unwrap_or_default();
    let count = columns.first().map_or(0, |column| column.1.len());
    let mut rows = vec![columns.iter().map(|column| column.0.clone()).collect()];
    rows.extend((0..count.min(MOST_ROWS)).map(|row| columns.iter().map(|column| column.1[row].clone()).collect()));
    rows.extend((count > MOST_ROWS).then(|| vec![format!("and {} more", count - MOST_ROWS)]));
    (rows, keys.len())
}
