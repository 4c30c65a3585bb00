//! The columns of input tables. A line of the list is such as `network.sites lat <- Latitude`.

use serde_json::json;

use super::lists::{Names, guard_accepted};
use super::program::Program;
use super::sample_tables::{TABLES, write_sample_tables};

/// Stands for any header that the scenario gives under the column's name in `columns`.
const STATED: &str = "(stated)";

#[test]
fn input_columns_are_still_known_under_their_headers() {
    // A binary cannot tell its headers.
    guard_accepted("headers", |_, _| Names::new(), is_taken_for_its_column);
}

#[test]
fn a_made_up_header_or_that_of_another_column_is_not_taken_for_known() {
    let program = Program::today();
    for line in ["demand.orders value <- Wings", "network.sites share <- Yard size"] {
        assert!(is_taken_for_its_column(&program, line).is_err(), "{line}");
    }
}

/// Asks `validate` how it read a table with this header, since an optional column that is not known is no error.
fn is_taken_for_its_column(program: &Program, line: &str) -> Result<(), String> {
    let (place, header) = line.split_once(" <- ").ok_or("write TABLE COLUMN <- HEADER")?;
    let (key, column) = place.split_once(' ').ok_or("write TABLE COLUMN <- HEADER")?;
    write_sample_tables(program);
    program.folder.write("tried.csv", table_with_header(key, column, header)?);
    let mut scenario = json!({
        "network": {"sites": "network.sites.csv"},
        "fleet": [{"id": "own", "home": "W", "slots": [2, 1, 1]}],
        "demand": {"outbound": {"per_day": 1}},
    });
    if column == "model" {
        scenario["sizes"]["models"] = json!("sizes.models.csv");
    }
    let source = key.split('.').fold(&mut scenario, |node, step| &mut node[step]);
    *source = json!({"file": "tried.csv"});
    if header == STATED {
        source["columns"] = json!({column: header});
    }
    program.folder.write("scenario.toml", toml::to_string(&scenario).unwrap());

    let printed = program.attempt("validate .")?;
    let reading = printed.lines().find(|line| line.contains("tried.csv")).unwrap_or(&printed);
    let expected = if header == column { column.into() } else { format!("{column} from {header:?}") };
    if reading.split([';', ',']).any(|part| part.trim() == expected) { Ok(()) } else { Err(reading.into()) }
}

/// The first sample of this key that has the column, with this header over it.
fn table_with_header(key: &str, column: &str, header: &str) -> Result<String, String> {
    for (_, table) in TABLES.iter().filter(|table| table.0 == key) {
        let mut rows: Vec<Vec<String>> = table.lines().map(|row| row.split(',').map(String::from).collect()).collect();
        let Some(index) = rows[0].iter().position(|name| name == column) else { continue };
        rows[0][index] = header.into();
        if let Some(mm) = mm_per_unit(column, header) {
            for row in &mut rows[1..] {
                row[index] = format!("{:.2}", row[index].parse::<f64>().unwrap() / mm);
            }
        }
        return Ok(rows.iter().map(|row| row.join(",") + "\n").collect());
    }
    Err("no sample table has this column; add it to one".into())
}

/// For a header such as "Length (cm)". A car that is read in another unit is refused as no car's size.
fn mm_per_unit(column: &str, header: &str) -> Option<f64> {
    if !["length", "width", "height"].contains(&column) {
        return None;
    }
    match header.to_lowercase().strip_prefix(column)?.trim_matches([' ', '(', ')']) {
        "cm" => Some(10.0),
        "m" => Some(1000.0),
        "in" => Some(25.4),
        _ => None,
    }
}
