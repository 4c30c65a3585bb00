//! The columns of input tables. A line of the list is such as `network.sites lat <- Latitude`.

use std::collections::BTreeMap;

use serde_json::json;

use super::lists::{Names, guard_accepted_in_groups};
use super::program::Program;
use super::sample_tables::{TABLES, write_sample_tables};

/// Stands for any header that the scenario gives under the column's name in `columns`.
const STATED: &str = "(stated)";

#[test]
fn input_columns_are_still_known_under_their_headers() {
    guard_accepted_in_groups("headers", sharing_a_table, are_taken_for_their_columns);
}

#[test]
fn a_made_up_header_or_that_of_another_column_is_not_taken_for_known() {
    let program = Program::today();
    let known = "demand.orders count <- Quantity";
    for lines in [
        &["demand.orders value <- Wings"][..],
        &["demand.orders from <- Wings"],
        &["network.sites share <- Yard size"],
        &[known, "demand.orders value <- Wings"],
    ] {
        assert!(are_taken_for_their_columns(&program, lines).is_err(), "{lines:?}");
    }
    assert_eq!(are_taken_for_their_columns(&program, &[known, "demand.orders value <- Urgency"]), Ok(()));
}

struct Line<'l> {
    column: &'l str,
    header: &'l str,
    /// The index of the first sample of the line's table that has the column.
    sample: usize,
}

impl<'l> Line<'l> {
    fn parse(line: &'l str) -> Self {
        let (place, header) = line.split_once(" <- ").expect("write TABLE COLUMN <- HEADER");
        let (key, column) = place.split_once(' ').expect("write TABLE COLUMN <- HEADER");
        let has_column = |table: &str| table.lines().next().unwrap().split(',').any(|name| name == column);
        let sample = TABLES.iter().position(|table| table.0 == key && has_column(table.1));
        Self { column, header, sample: sample.unwrap_or_else(|| panic!("{line}: add this column to a sample table")) }
    }

    /// Stated headers differ by column, and no reader could guess them.
    fn written(&self) -> String {
        let code = self.column.bytes().map(|byte| format!("{byte:x}")).collect::<String>();
        if self.header == STATED { format!("z{code}") } else { self.header.into() }
    }

    /// The unit of a header such as "Length (cm)", in that of the sample. A figure in another unit may be refused.
    fn unit(&self) -> Option<f64> {
        let plain: String = self.header.to_lowercase().chars().filter(|sign| sign.is_alphanumeric()).collect();
        match (self.column, plain.strip_prefix(self.column).unwrap_or(&plain)) {
            ("length" | "width" | "height", "cm") => Some(10.0),
            ("length" | "width" | "height", "m") => Some(1000.0),
            ("length" | "width" | "height", "in") => Some(25.4),
            ("kg", "weightt" | "gewichtt") => Some(1000.0),
            ("distance", "m" | "meters" | "metres") => Some(0.001),
            ("hours", "durationmin" | "durationminutes" | "minutes") => Some(1.0 / 60.0),
            ("hours", "durations" | "durationsec" | "durationseconds" | "seconds") => Some(1.0 / 3600.0),
            _ => None,
        }
    }
}

/// Each group has one header each for some columns of one sample.
fn sharing_a_table(lines: &Names) -> Vec<Vec<&str>> {
    let (mut counts, mut groups) = (BTreeMap::new(), BTreeMap::<_, Vec<&str>>::new());
    for text in lines {
        let line = Line::parse(text);
        let count = counts.entry((line.sample, line.column)).or_insert(0);
        *count += 1;
        groups.entry((line.sample, *count)).or_default().push(text);
    }
    groups.into_values().collect()
}

/// Asks `validate` how it read a table with these headers, since an optional column that is not known is no error.
fn are_taken_for_their_columns(program: &Program, lines: &[&str]) -> Result<(), String> {
    let lines: Vec<Line> = lines.iter().map(|line| Line::parse(line)).collect();
    let (key, table) = TABLES[lines[0].sample];
    write_sample_tables(program);
    program.folder.write("tried.csv", with_headers(table, &lines));
    let mut scenario = json!({
        "network": {"sites": "network.sites.csv"},
        "fleet": [{"id": "own", "home": "W", "slots": [2, 1, 1]}],
        "demand": {"outbound": {"per_day": 1}},
    });
    let has = |column: &str| lines.iter().any(|line| line.column == column);
    if has("model") {
        scenario["sizes"]["models"] = json!("sizes.models.csv");
    }
    // Weights are read only where they are of use.
    if has("kg") {
        scenario["fleet"][0]["payload_kg"] = json!(9000);
    }
    let source = key.split('.').fold(&mut scenario, |node, step| &mut node[step]);
    *source = json!({"file": "tried.csv"});
    for line in lines.iter().filter(|line| line.header == STATED) {
        source["columns"][line.column] = json!(line.written());
    }
    program.folder.write("scenario.toml", toml::to_string(&scenario).unwrap());

    let (printed, warnings) = program.attempt_with_warnings("validate .")?;
    // A column that is found by what it holds shows nothing about its header.
    if warnings.contains(" is read from ") {
        return Err(warnings);
    }
    let reading = printed.lines().find(|line| line.contains("tried.csv")).unwrap_or(&printed);
    let is_taken = |line: &Line| {
        let (column, header) = (line.column, line.written());
        let expected = if header == column { header } else { format!("{column} from {header:?}") };
        reading.split([';', ',']).any(|part| part.trim() == expected)
    };
    if lines.iter().all(is_taken) { Ok(()) } else { Err(reading.into()) }
}

fn with_headers(table: &str, lines: &[Line]) -> String {
    let mut rows: Vec<Vec<String>> = table.lines().map(|row| row.split(',').map(String::from).collect()).collect();
    let names = rows[0].clone();
    for line in lines {
        let index = names.iter().position(|name| name == line.column).unwrap();
        rows[0][index] = line.written();
        if let Some(unit) = line.unit() {
            for row in &mut rows[1..] {
                row[index] = format!("{:.2}", row[index].parse::<f64>().unwrap() / unit);
            }
        }
    }
    rows.iter().map(|row| row.join(",") + "\n").collect()
}
