//! Bad input gets an error with its place and its mend, and never a panic.

use proptest::prelude::*;

use crate::brute_force::TinyDay;
use crate::planner::seeded;
use crate::support::{Project, assert_mentions, repository};

#[test]
fn bad_keys_and_sizes_past_the_limits_are_named() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,1"]);
    project.write("far.csv", "id,kind,x,y\nW,warehouse,0,0\nA,dc,90000,0\n");
    project.write("zero.csv", "id,kind,lat,lon\nW,warehouse,52,10\nA,dc,0,0\n");
    project.write("cut.csv", "from,to,km,hours\nW,A,1,200,\nW,B,9,\nA,B,9,\n");
    project.write("title.csv", "Distances in miles\n,W,A,B\nW,0,1,1\nA,1,0,1\n");
    project.write("slip.csv", ",W,Z,B\nW,0,900,1\nA,1,,1\nB,1,,0\n");
    project.write("years.csv", "id,ready_at,from,to,class\na,27/03/01,W,A,small\nb,27/03/02,W,A,small\n");
    project.write("pasted.csv", "id,ready_at,from,to,class\na,2027-03-01,W,A,small\nid,ready_at,from,to,class,count\nb,2027-03-02,W,A,small,1\n");
    for (setting, message) in [
        ("policy.mix=seperate", "did you mean \"separate\""),
        ("fleet.onw.count=2", "has no entry \"onw\""),
        ("fleet.own.home=Z", "\"Z\" is not among the sites"),
        ("fleet.own.slots=[1,2]", "one for each class"),
        ("horizon.start=2027-02-30", "write it like 2027-01-04"),
        ("horizon.days=999999999999", "limit of 36500 days"),
        ("fleet.own.count=999999999999", "the limit is 100000"),
        ("demand.outbound.per_day=1e6 --set horizon.days=3000", "the limit is 20000000"),
        ("operations.speed_kmh=nan", "write a finite one"),
        ("network.sites=nowhere.csv", "there is no such file"),
        (
            "network.sites=far.csv --set allow_implausible=true --set urgency.scale=1e9 --set disruptions={breakdowns_per_1000_km=100,repair_hours=8760}",
            "within a thousand years",
        ),
        ("network.sites=zero.csv", "zero.csv:3: lat: 0, 0 is at sea"),
        ("network.distances=cut.csv", "cut.csv:2: has 5 values under 4 headers"),
        ("network.distances=title.csv", "title.csv:1: this title speaks of miles"),
        ("network.distances=slip.csv", "\"Z\" is not among the sites"),
        ("demand.orders=years.csv", "the year or the day may come first"),
        ("demand.orders=pasted.csv", "pasted.csv:3"),
        ("network.shares.Z=1", "\"Z\" is not among the sites"),
    ] {
        assert_mentions(&project.fail(&format!("run . --set {setting}")), &[message]);
    }
    std::fs::File::create(project.path("orders.csv")).unwrap().set_len(1 << 30).unwrap();
    assert_mentions(&project.fail("run ."), &["orders.csv", "limit of 256 MB"]);
    project.write("scenario.toml", "extends = 'scenario.toml'");
    assert_mentions(&project.fail("run scenario.toml"), &["scenario.toml:1", "circle"]);
}

#[test]
fn what_is_ambiguous_names_the_key_that_settles_it() {
    let project = Project::with_orders(&["car,03/04/2027,W,A,small,1"]);
    assert_mentions(&project.fail("run ."), &["orders.csv:2", "\"03/04/2027\" is ambiguous", "date_order"]);
    project.kpis("demand.orders.date_order=mdy");
    assert_eq!(project.times("cars", "ready_at"), ["04 00:00"]);
    project.write("sites.csv", "id\tkind\tx\ty\nW\twarehouse\t0\t0\nA\tdc\t1,200\t0\n");
    assert_mentions(&project.fail("run ."), &["sites.csv:3", "may be 1.2 or 1200", "decimal"]);
    assert_eq!(project.kpis("demand.orders.date_order=mdy network.sites.decimal=.")["km"], 2400.0);
}

#[test]
fn what_is_valid_but_unlikely_to_be_meant_is_warned_of() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,1"]);
    let orders =
        |column: &str, value: &str| format!("id;ready_at;from;to;class;{column}\na;2027-03-01;W;A;small;{value}\n");
    for (key, table, warning) in [
        ("demand.orders", orders("Deliver by", "2027-03-02"), "If it is promised_at"),
        ("demand.orders", orders("Qty", "2,000"), "2,000 was read as 2."),
        ("demand.orders", orders("Value", "150000"), "the cars' prices"),
        ("demand.orders", format!("b;2027-03-01;W;A;small\n{}", orders("Note", "")), "move the header up"),
        ("fleet", "id,home,slots,Per-km figure\nown,W,4 0 0,2\n".into(), "If it is cost_per_km"),
        ("network.sites", "id,kind,x,y\nW,warehouse,10.8,52.4\nA,dc,13.4,52.5\n".into(), "look like degrees"),
        ("network.distances", "from,to,km\nW,A,0\nW,B,9\nA,B,9\n".into(), "W to A is 0 km"),
        ("network.distances", "from,to,km\nW,A,\"1,200\"\nW,B,1500\nA,B,9\n".into(), "1,200 was read as 1200."),
    ] {
        let summary = project.write("table.csv", table).results("run", &format!("{key}=table.csv"));
        assert_mentions(&summary["warnings"].to_string(), &[warning]);
    }
}

/// A good file with some bytes replaced, or cut short.
fn damaged(good: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"0123456789-.,;\"\n=[]{}e"[..])];
    let length = good.len();
    (prop::collection::vec((0..length, byte), 1..5), prop::option::weighted(0.1, 0..length)).prop_map(
        move |(changes, cut)| {
            let mut bytes = good.clone();
            changes.into_iter().for_each(|(at, byte)| bytes[at] = byte);
            bytes.truncate(cut.unwrap_or(length));
            bytes
        },
    )
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(repository(&format!("tests/fixtures/{name}"))).unwrap()
}

fn any_table() -> impl Strategy<Value = Vec<u8>> {
    let tables =
        ["orders.csv", "sites.csv", "roads.csv", "fleet.csv"].map(|name| damaged(fixture(&format!("format-1/{name}"))));
    let binaries = ["orders.xlsx", "orders.parquet"].map(|name| damaged(fixture(name)));
    prop_oneof![
        prop::collection::vec(any::<u8>(), 0..200),
        prop::strategy::Union::new(tables),
        prop::strategy::Union::new(binaries)
    ]
}

fn assert_value_or_message<T>(result: Result<T, carhaul::InputError>) -> Option<T> {
    result.map_err(|error| assert!(error.to_string().contains(": "), "no place in: {error}")).ok()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_bytes_as_any_table_give_a_scenario_or_an_error(bytes in any_table()) {
        let project = Project::empty();
        let table = project.write("table", bytes).path("table");
        for key in ["demand.orders", "network.sites", "network.distances", "sizes.models", "fleet"] {
            let setting = format!("{key}='{}'", table.display());
            assert_value_or_message(carhaul::read_scenario(repository("tests/fixtures/format-1"), &[&setting]));
        }
    }

    #[test]
    fn any_bytes_as_a_scenario_give_a_run_or_an_error(bytes in damaged(fixture("format-1/scenario.toml"))) {
        let project = Project::empty();
        for name in ["orders.csv", "sites.csv", "roads.csv"] {
            project.write(name, fixture(&format!("format-1/{name}")));
        }
        let short = ["horizon.days=3", "horizon.warmup_days=0", "planner.iterations=5"];
        if let Some(scenario) = assert_value_or_message(carhaul::read_scenario(project.write("scenario.toml", bytes).path(""), &short)) {
            carhaul::simulate(&scenario).unwrap();
        }
    }

    #[test]
    fn any_bytes_as_a_day_give_a_valid_plan_or_an_error(bytes in damaged(TinyDay::random(4).to_json().to_string().into())) {
        if let Some(day) = assert_value_or_message(carhaul::read_day(Project::empty().write("day", bytes).path("day"))) {
            carhaul::check(&day, &carhaul::plan(&day, &carhaul::PlanOptions::default().iterations(20)).plan).unwrap();
        }
    }

    #[test]
    fn any_bytes_as_a_plan_give_a_verdict_or_an_error(bytes in damaged(fixture("format-1/plan.json"))) {
        let day = carhaul::read_day(repository("tests/fixtures/format-1/day.json")).unwrap();
        if let Some(plan) = assert_value_or_message(carhaul::read_plan(Project::empty().write("plan", bytes).path("plan"), &day)) {
            prop_assert!(carhaul::check(&day, &plan).map_or(true, |figures| figures.carried + figures.left == 4));
        }
    }
}

/// What a command says under a cap of 1.5 GB on its memory, and whether it succeeds. It must not be ended by a signal.
#[cfg(target_os = "linux")]
fn under_a_cap(project: &Project, line: &str) -> (bool, String) {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("ulimit -v 1500000; exec \"$0\" {line}"), env!("CARGO_BIN_EXE_carhaul")]);
    let output = shell.current_dir(project.path("")).output().unwrap();
    assert!(output.status.code().is_some(), "{line}: {}", output.status);
    (output.status.success(), crate::support::text(&output.stderr))
}

#[test]
#[cfg(target_os = "linux")]
fn a_job_that_does_not_fit_the_memory_is_refused_with_what_it_needs() {
    let project = Project::with_orders(&["a,2027-03-01,W,A,small,15000000"]);
    let many = "--set demand.orders=none --set demand.outbound.per_day=100000 --set horizon.days=100";
    for (line, cause) in [
        ("validate .".to_owned(), "these orders would take about"),
        (format!("run . {many}"), "a run of about 10,000,000 cars would take about"),
        (format!("compare . {many}"), "a run of about 10,000,000 cars would take about"),
    ] {
        assert_mentions(&under_a_cap(&project, &line).1, &[cause, "GB more memory"]);
    }
    project.write("orders.csv", format!("{}\n", "1,".repeat(4_999) + "1").repeat(10_001));
    assert_mentions(&under_a_cap(&project, "validate .").1, &["limit of 50000000 cells"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_text_that_many_rows_share_takes_its_memory_once() {
    // 50,000 rows of 31,500 letters would be 1.6 GB.
    let (project, remark) = (Project::with_orders(&[]), "terms and conditions ".repeat(1500));
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["id", "ready_at", "from", "to", "class", "small print"]).unwrap();
    sheet.write_row(1, 0, ["a", "2027-03-01", "W", "A", "small", &remark]).unwrap();
    let saved = book.save_to_buffer().unwrap();
    // The writer would compare each row's text with those it knows, so the rows are put into its sheet afterwards.
    let (mut archive, mut rewritten) = (zip::ZipArchive::new(std::io::Cursor::new(saved)).unwrap(), Vec::new());
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(&mut rewritten));
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).unwrap();
        writer.start_file(part.name().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
        let cells: String = (7..12).map(|text| format!("<c t=\"s\"><v>{text}</v></c>")).collect();
        let rows = (3..50_002).map(|row| format!("<row r=\"{row}\"><c><v>{row}</v></c>{cells}</row>"));
        let text = std::io::read_to_string(&mut part).unwrap();
        let text = text.replace("</sheetData>", &(rows.collect::<String>() + "</sheetData>"));
        std::io::Write::write_all(&mut writer, text.as_bytes()).unwrap();
    }
    writer.finish().unwrap();
    project.write("orders.csv", rewritten);
    assert_eq!(under_a_cap(&project, "validate . --set fleet.own.count=9000"), (true, String::new()));
    let (_, as_ids) = under_a_cap(&project, "validate . --set 'demand.orders.columns.id=small print'");
    assert_mentions(&as_ids, &["limit of 1 GB of text"]);
}
