//! The table `periods`, and the columns by which a plain pivot agrees with the summary.

use serde_json::Value;

use crate::support::{Project, Row, SITES, assert_mentions, assert_near, number, repository, text};

fn row<'r>(rows: &'r [Row], key: &str) -> &'r Row {
    let is_it = |row: &&Row| ["period", "starts_on", "by", "name"].map(|column| &*row[column]).join(" ") == key;
    rows.iter().find(is_it).unwrap_or_else(|| panic!("there is no row {key}"))
}

#[track_caller]
fn assert_figures(row: &Row, expected: &[(&str, f64)]) {
    for (column, figure) in expected {
        assert_near(row[*column].parse::<f64>().unwrap_or_else(|_| panic!("{column}")), *figure);
    }
}

/// From Friday 26 March, measured from Monday the 29th to Tuesday 6 April. Each car has a day.
fn across_a_months_end() -> (Project, Value) {
    let project = Project::with_orders(&[
        // It leaves in the warm-up, and is due in the measured days.
        "early,2027-03-28 07:00,W,A,small,1",
        // Four leave on the 31st, and are due in April. The fifth has to wait for 1 April, and is late.
        "five,2027-03-31 07:00,W,A,small,5",
        // Carried and due in the second week.
        "back,2027-04-05 07:00,A,B,small,2",
        // It still waits at the end, and is not yet due.
        "last,2027-04-06 09:00,W,B,small,1",
    ]);
    let regions = ["region", "", "North", "South"];
    let sites = SITES.lines().zip(regions).map(|(line, region)| format!("{line},{region}\n"));
    project.write("sites.csv", sites.collect::<String>());
    let kpis = project.kpis(
        "horizon.start=2027-03-26 horizon.warmup_days=3 horizon.days=9 demand.outbound.promise_days=1 \
         demand.transfer.promise_days=1",
    );
    (project, kpis)
}

#[test]
fn periods_are_right_across_the_warm_up_and_a_months_end() {
    let periods = across_a_months_end().0.table("periods");
    // A trip to A is 240 km and costs 540, and one by A and B is 480 km and costs 1,030. A day costs 100.
    let march = [("days", 3.0), ("cars_created", 5.0), ("cars_carried", 4.0), ("cars_waiting", 1.0), ("cars_due", 1.0)];
    assert_figures(row(&periods, "month 2027-03-01 all all"), &march);
    assert_figures(
        row(&periods, "month 2027-03-01 all all"),
        &[("on_time_rate", 1.0), ("cost", 840.0), ("cost_per_car", 210.0), ("lead_time_mean_days", 3.0 / 24.0)],
    );
    assert_figures(
        row(&periods, "month 2027-04-01 all all"),
        &[("days", 6.0), ("cars_due", 7.0), ("on_time_rate", 6.0 / 7.0), ("cars_waiting", 1.0), ("cost", 2170.0)],
    );
    // April's 600 for owning is shared by the km: a third to the late car, and two thirds to the transfers.
    assert_figures(
        row(&periods, "month 2027-04-01 region North"),
        &[("cars_due", 5.0), ("on_time_rate", 0.8), ("cost", 740.0), ("lead_time_mean_days", 27.0 / 24.0)],
    );
    assert_figures(
        row(&periods, "month 2027-04-01 lane A → B"),
        &[("cost_without_owning", 1030.0), ("cost_per_car", 715.0), ("empty_rate", 320.0 / 480.0)],
    );
    assert_figures(row(&periods, "week 2027-03-29 origin W"), &[("days", 7.0), ("cars_due", 6.0), ("cost", 1780.0)]);
    assert_figures(
        row(&periods, "week 2027-04-05 demand outbound"),
        &[("days", 2.0), ("cars_waiting", 1.0), ("cost", 0.0)],
    );
}

fn sum<'r>(rows: impl IntoIterator<Item = &'r Row>, of: impl Fn(&Row) -> Option<f64>) -> f64 {
    rows.into_iter().filter_map(of).sum()
}

fn figure(row: &Row, column: &str) -> Option<f64> {
    row[column].parse().ok()
}

fn assert_periods_add_up(project: &Project, kpis: &Value) {
    let periods = project.table("periods");
    for span in ["week", "month"] {
        for by in ["all", "demand", "origin", "destination", "lane"] {
            let rows = || periods.iter().filter(|row| row["period"] == span && row["by"] == by);
            for column in ["cars_created", "cars_carried", "km", "empty_km", "cost", "late_cost", "co2_kg"] {
                assert_near(sum(rows(), |row| figure(row, column)), number(kpis, column));
            }
            for (column, weight) in [("on_time_rate", "cars_due"), ("lead_time_mean_days", "cars_carried")] {
                let weighted = sum(rows(), |row| Some(figure(row, column)? * figure(row, weight)?));
                assert_near(weighted / sum(rows(), |row| figure(row, weight)), number(kpis, column));
            }
            let last = rows().map(|row| &row["starts_on"]).max().unwrap();
            let waiting = sum(rows().filter(|row| row["starts_on"] == *last), |row| figure(row, "cars_waiting"));
            assert_near(waiting, number(kpis, "cars_waiting"));
        }
    }
}

#[test]
fn periods_add_up_to_the_summary_even_through_a_week_without_a_trip() {
    let project = Project::with_random_cars();
    let idle = "horizon.days=40 operations.holidays=[{from=2027-03-20,to=2027-03-31}] policy.late_cost=70";
    assert_periods_add_up(&project, &project.kpis(idle));
    assert_figures(row(&project.table("periods"), "week 2027-03-22 lane (no cars carried)"), &[("cost", 2800.0)]);
}

#[test]
fn periods_add_up_on_the_examples() {
    for example in ["germany", "replay", "what-if/hired.toml", "what-if/fleet-renewal.toml"] {
        let project = Project::empty();
        let path = repository(&format!("scenarios/{example}"));
        let file = if example.ends_with(".toml") { path } else { path + "/scenario.toml" };
        project.write("scenario.toml", format!("extends = '{file}'"));
        assert_periods_add_up(&project, &project.kpis("planner.iterations=0 horizon.days=21 scale.volume=0.3"));
    }
}

#[test]
fn a_site_has_the_figures_of_the_cars_that_start_there() {
    let sites = across_a_months_end().0.table("sites");
    let plant = [("origin_cars_created", 6.0), ("origin_cars_carried", 5.0), ("origin_on_time_rate", 5.0 / 6.0)];
    assert_figures(&sites[0], &plant);
    assert_figures(&sites[1], &[("cars_carried", 5.0), ("origin_cars_carried", 2.0)]);
}

#[test]
fn a_plain_pivot_of_any_table_agrees_with_the_summary() {
    let project = Project::with_random_cars();
    let kpis = project.kpis("fleet.own.count=2 demand.outbound.promise_days=1 name=March");
    let (cars, owning) = (project.table("cars"), number(&kpis, "ownership_cost"));
    let count = |column: &str| cars.iter().filter(|car| car[column] == "true").count() as f64;
    assert!(count("on_time") < count("due") && count("due") < cars.len() as f64);
    assert_near(count("on_time") / count("due"), number(&kpis, "on_time_rate"));
    assert_near(count("measured"), number(&kpis, "cars_carried"));
    for table in ["cars", "days", "lanes", "depots"] {
        let is = |row: &Row, column: &str, text: &str| row.get(column).is_some_and(|cell| cell == text);
        let mut rows = project.table(table);
        rows.retain(|row| !is(row, "measured", "false") && !is(row, "warmup", "true"));
        assert_near(sum(&rows, |row| figure(row, "cost_with_owning")), number(&kpis, "cost"));
        assert_near(sum(&rows, |row| figure(row, "cost_without_owning")), number(&kpis, "cost") - owning);
        assert!(rows.iter().all(|row| row["scenario"] == "March" && row["measured_from"] == "2027-03-08"), "{table}");
    }
}

#[test]
fn a_report_in_miles_converts_what_it_shows_and_nothing_that_it_stores() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,4"]);
    let output =
        project.succeed("run . --out out --set reports_in_miles=true --set fleet.own.cost_per_km=1.36701662292");
    // 240 km, and 2.20 a mile.
    assert_mentions(&text(&output.stdout), &["Distance (miles)", "149.1"]);
    assert_mentions(
        &text(&project.read("out/report.html")),
        &["2.2 per mile", "37.28 mph", "Distance per car (miles)"],
    );
    assert_near(project.json("out/summary.json")["kpis"]["km"].clone(), 240.0);
    project.succeed("run . --out out --set fleet.own.cost_per_km=1.36701662292");
    assert_mentions(&text(&project.read("out/report.html")), &[" 1.367 per km"]);
}

#[test]
fn a_warning_about_a_file_goes_below_the_figures_unless_it_changes_them() {
    let project = Project::with_orders(&[]);
    let orders =
        "id,ready_at,from,to,class,promised_at\na,2027-03-01,W,A,small,2027-03-03\nb,2027-03-01,W,Z,small,2027-03-03\n";
    project.write("orders.csv", orders).succeed("run . --out out --set demand.orders.skip_bad_rows=true");
    let page = text(&project.read("out/report.html"));
    let place = |words: &str| page.find(words).unwrap_or_else(|| panic!("{words}"));
    assert!(place("skip_bad_rows leaves out 1 row") < place("All figures"));
    assert!(place("no time of day in the promises") > place("All figures"));
    assert_mentions(&project.warnings(), &["no time of day in the promises"]);
}
