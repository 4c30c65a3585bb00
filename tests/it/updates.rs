//! `carhaul update` gives a scenario new tables, and loses nothing that the user typed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::support::{Project, SITES, assert_mentions, column, text};

/// So many cars from W to a site on each day of a month. Only a correction tells which of two columns has the id.
fn month(number: u32, days: u32, per_day: u32, to: &str) -> String {
    let mut rows = "Row,Unit,ready_at,from,to,class\n".to_owned();
    for (day, car) in (1..=days).flat_map(|day| (0..per_day).map(move |car| (day, car))) {
        rows +=
            &format!("{},u{number}-{day}-{car},2027-{number:02}-{day:02} 06:00,W,{to},small\n", day * per_day + car);
    }
    rows
}

/// The scenario `mine` from these orders, with a figure, a comment and a fitted key of the user's own.
fn started_with(orders: &str) -> Project {
    let project = Project::empty();
    project.write("sites.csv", SITES).write("january.csv", orders).write("february.csv", month(2, 28, 5, "B"));
    project.succeed("init mine --sites sites.csv --orders january.csv --set demand.orders.columns.id=Unit");
    let typed = scenario(&project)
        .replace("speed_kmh = 65   # a guess", "# Dispatch says so\nspeed_kmh = 58")
        .replacen("class_mix = [1.0, 0.0, 0.0]", "class_mix = [3, 1, 0]   # the new range", 1);
    project.write("mine/scenario.toml", typed);
    project
}

fn scenario(project: &Project) -> String {
    text(&project.read("mine/scenario.toml"))
}

fn files_in(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let contents = |path: PathBuf| match path.is_dir() {
        true => files_in(&path),
        false => [(path.clone(), std::fs::read(path).unwrap())].into(),
    };
    paths.flat_map(contents).collect()
}

#[test]
fn new_orders_move_the_horizon_and_the_fit_and_leave_what_was_typed() {
    let project = started_with(&month(1, 31, 3, "A"));
    let before = scenario(&project);
    let said = text(&project.succeed("update mine --orders february.csv").stdout);
    assert_mentions(
        &said,
        &[
            "140 cars from 2027-02-01 to 2027-02-28, and had 93 cars from 2027-01-01 to 2027-01-31",
            "outbound cars are fitted again: 5 a day, where there were 3",
            "as you wrote them: demand.outbound.class_mix.",
        ],
    );
    let expected = before
        .replace("2027-01-01", "2027-02-01")
        .replace("inputs/orders.csv", "inputs/february.csv")
        .replace("the history has 3;", "the history has 5;")
        .replace("\"A\" = 93", "\"B\" = 140");
    assert_eq!(scenario(&project), expected);
    assert_mentions(&expected, &["# Dispatch says so", "# the new range", "id = \"Unit\""]);
    assert_mentions(&text(&project.read("mine/generated.toml")), &["outbound.per_day = 5"]);
    for (file, cars) in [("mine", 140), ("mine/before-update.toml", 93)] {
        project.succeed(&format!("run {file} --out out"));
        assert_eq!(project.json("out/summary.json")["kpis"]["cars_created"], cars);
    }
}

#[test]
fn two_monthly_exports_give_one_pack_with_both_months() {
    let project = started_with(&month(1, 20, 3, "A"));
    // The second export corrects an order of the first, and brings a site.
    project.write("february.csv", month(2, 28, 5, "C") + "1,u1-20-0,2027-01-20 06:00,W,B,small\n");
    project.write("new.csv", "id,kind,x,y\nC,dc,0,90\n");
    let said = text(&project.succeed("update mine --orders february.csv --sites new.csv --append").stdout);
    assert_mentions(
        &said,
        &["200 cars from 2027-01-01 to 2027-02-28", "New sites: \"C\".", "replace 1 row", "draw their weeks"],
    );
    project.succeed("run mine --out out");
    let mut months = project.table("periods");
    months.retain(|row| row["period"] == "month" && row["by"] == "all");
    assert_eq!(column(&months, "cars_created"), ["60", "140"]);
    assert_eq!(column(&project.table("cars"), "to").iter().filter(|&&to| to == "B").count(), 1);
}

#[test]
fn a_month_that_was_skipped_is_warned_of_until_it_is_appended() {
    let project = started_with(&month(1, 31, 3, "A"));
    project.write("march.csv", month(3, 31, 3, "A"));
    let warnings = |file: &str| text(&project.succeed(&format!("update mine --orders {file} --append")).stderr);
    assert_mentions(&warnings("march.csv"), &["No car becomes ready between 2027-01-31 and 2027-03-01"]);
    assert!(!warnings("february.csv").contains("No car becomes ready"));
}

#[test]
fn a_refused_update_changes_nothing_and_names_the_users_own_file() {
    let project = started_with(&month(1, 31, 3, "A"));
    project.write("bad.csv", month(2, 28, 5, "B") + "1,x,2027-02-03 06:00,W,Nowhere,small\n");
    let before = files_in(&project.path("mine"));
    for (line, words) in [
        ("mine --orders bad.csv", " bad.csv:142: to:"),
        ("mine --orders none.csv", "none.csv: there is no such file"),
        ("mine --orders february.csv --set seed=2", "only keys that say how to read"),
        ("mine/generated.toml --orders february.csv", "is a variant"),
    ] {
        assert_mentions(&project.fail(&format!("update {line}")), &[words]);
        assert_eq!(files_in(&project.path("mine")), before, "{line}");
    }
    project.succeed("update mine --orders bad.csv --set demand.orders.skip_bad_rows=true");
    project.succeed("validate mine");
}

#[test]
fn a_workbook_replaces_the_sheets_of_the_last_and_not_the_fleet() {
    let project = Project::empty();
    project.succeed("init mine --from @/scenarios/tutorial/export.xlsx");
    let before = scenario(&project).replace("count = 12", "count = 9");
    project.write("mine/scenario.toml", &before);
    let said = text(&project.succeed("update mine --from @/scenarios/tutorial/export.xlsx").stdout);
    assert_mentions(&said, &["sheet for fleet is not taken"]);
    assert_eq!(scenario(&project), before.replace("inputs/export.xlsx", "inputs/export-2.xlsx"));
    assert!(!said.contains("as you wrote them"), "{said}");
}
