//! `init --from`: one workbook, as a transport system saves it.

use rust_xlsxwriter::Workbook;
use serde_json::Value;

use crate::support::{Project, assert_mentions, text};

/// Each sheet's name, and its rows with `;` between the cells.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, rows) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(rows.lines()) {
            for (column, cell) in (0..).zip(line.split(';')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    book.save_to_buffer().unwrap()
}

const ORDERS: &str = "Aufträge im März\n\nAuftragsnr;Modell;Auftragsdatum;Von;Nach;Anzahl\n\
                      1;Mini;15.03.2027;Emden;Köln;6\n2;Maxi;16.03.2027;Emden;Ulm;2\n";
const SITES: &str =
    "Standort;Typ;Breitengrad;Längengrad\nEmden;Hafen;53.37;7.21\nKöln;Händler;50.94;6.96\nUlm;Lagerplatz;48.4;9.99\n";
const MODELS: &str = "Modell;Länge (mm)\nMini;3900\nMaxi;5100\nNie bestellt;4700\n";
const TRUCKS: &str =
    "Kennzeichen;Standort;Kapazität;Kosten pro km (CNY)\nT1;Emden;8;9.6\nT2;Ulm;4;9.6\nT3;Emden;8;9.6\n";

fn scenario(project: &Project, folder: &str) -> Value {
    toml::from_str(&text(&project.read(&format!("{folder}/scenario.toml")))).unwrap()
}

#[test]
fn one_workbook_gives_a_scenario_that_runs_and_owns_up_to_its_guesses() {
    let project = Project::empty();
    let sheets =
        [("Info", "Stand;heute"), ("Blatt 1", TRUCKS), ("Blatt 2", ORDERS), ("Blatt 3", MODELS), ("Blatt 4", SITES)];
    let said = text(&project.write("März.xlsx", workbook(&sheets)).succeed("init mine --from März.xlsx").stdout);
    assert_mentions(
        &said,
        &["[Blatt 1]: 3 rows", "capacity from \"Kapazität\"", "[Info]: not used", "inputs/März.xlsx"],
    );
    let written = scenario(&project, "mine");
    let entries = written["fleet"].as_array().unwrap();
    let shown: Vec<String> =
        entries.iter().map(|entry| format!("{} {} {}", entry["id"], entry["count"], entry["slots"])).collect();
    assert_eq!(shown, ["\"Emden\" 2 [6,0,2]", "\"T2\" 1 [3,0,1]"]);
    // The costs are eight times the usual, and so are the guesses.
    assert_eq!(
        [&written["currency"], &written["urgency"]["scale"], &entries[0]["cost_per_stop"]].map(Value::to_string),
        ["\"CNY\"", "8", "200"]
    );

    std::fs::remove_file(project.path("März.xlsx")).unwrap();
    let headline = text(&project.succeed("run mine --out out").stdout).split_whitespace().collect::<Vec<_>>().join(" ");
    assert_mentions(
        &headline,
        &["guess at the slots by class, the cost per stop, the cost per trip and the cost per day"],
    );
    assert_eq!(project.json("out/summary.json")["kpis"]["outbound_cars_created"], 8);
    let own = "--set fleet.Emden.cost_per_trip=1 --set fleet.T2.cost_per_trip=1 --set fleet.Emden.cost_per_day=1";
    project.succeed(&format!("compare mine --out out --replications 2 {own}"));
    let summary = project.json("out/summary.json");
    assert_eq!(summary["guessed"].to_string(), r#"["slots","cost_per_stop","cost_per_day"]"#);
    assert_mentions(summary["finding"].as_str().unwrap(), &["guess at"]);
}

#[test]
fn every_question_is_asked_at_once_and_the_flags_answer_them() {
    let project = Project::empty();
    let (orders, sites) = (
        ORDERS.replace("15.03.2027", "01/03/2027").replace("16.03.2027", "02/03/2027"),
        SITES.replace("Breitengrad", "Nord"),
    );
    let sheets =
        [("Aufträge", orders.as_str()), ("Orte", &sites), ("Modelle", MODELS), ("LKW", "Kennzeichen;Farbe\nT1;rot\n")];
    let line = "init mine --sites export.xlsx --orders export.xlsx";
    let questions = project.write("export.xlsx", workbook(&sheets)).fail(line);
    assert_mentions(
        &questions,
        &["--set demand.orders.date_order", "--set network.sites.columns.lat=", "--set fleet=none"],
    );
    project.succeed(&format!(
        "{line} --set demand.orders.date_order=dmy --set network.sites.columns.lat=Nord --set fleet=none"
    ));
    assert_eq!(scenario(&project, "mine")["fleet"][0]["guessed"].as_object().unwrap().len(), 6);
    project.succeed("validate mine");
}

#[test]
fn a_table_that_the_workbook_lacks_comes_from_a_file_of_its_own() {
    let project = Project::empty();
    project.write("export.xlsx", workbook(&[("Aufträge", ORDERS), ("Modelle", MODELS)])).write("sites.csv", SITES);
    assert_mentions(&project.fail("init mine --from export.xlsx"), &["no sheet that looks like", "--sites FILE"]);
    assert_mentions(&project.fail("init mine --from sites.csv"), &["is no workbook", "--orders FILE"]);
    project.succeed("init mine --from export.xlsx --sites sites.csv");
    project.succeed("validate mine");
}

#[test]
fn matrices_are_found_and_a_list_of_drivers_is_no_fleet() {
    let project = Project::empty();
    let matrix =
        |[near, far, across]: [u32; 3]| format!(";Emden;Köln;Ulm\nEmden;0;{near};{far}\nKöln;{near};0;{across}\n");
    let (km, hours) = (matrix([320, 750, 440]), matrix([4, 10, 6]));
    let sheets = [
        ("Aufträge", ORDERS),
        ("Orte", SITES),
        ("Modelle", MODELS),
        ("LKW", TRUCKS),
        ("Fahrer", "Name;Depot\nNr. 1;Emden\n"),
    ];
    project.write("export.xlsx", workbook(&[&sheets[..], &[("km", &km), ("Fahrzeiten", &hours)]].concat()));
    let output = project.succeed("init mine --from export.xlsx");
    assert_mentions(&text(&output.stdout), &["[Fahrer]: not used"]);
    assert_mentions(&text(&output.stderr), &["--set KEY.sheet=NAME"]);
    let network = scenario(&project, "mine")["network"].take();
    assert_eq!([&network["distances"]["sheet"], &network["hours"]["sheet"]], ["km", "Fahrzeiten"]);
}
