//! Customers, subcontractors and each type's prices, as `init` and `backtest` find them in a history.

use std::fmt::Write;

use rust_xlsxwriter::Workbook;
use serde_json::Value;

use crate::support::{Project, assert_mentions, assert_near, text};

/// Dealers lie on a line from the plant, 20 km apart.
const DEALERS: usize = 12;

fn sites() -> String {
    (1..=DEALERS)
        .fold("Code,Type,x,y\nW,Plant,0,0\n".into(), |rows, at| rows + &format!("D{at},Dealer,{},0\n", 20 * at))
}

/// Each day the artic takes four cars, for 2 a km, 15 a stop and 40 a night. The rigid takes two, for 1 a km and 30 a
/// stop. A stranger takes one, for 50 and half its km, and needs a day and a half. Customers pay 100 or 80, and the km.
fn jobs(stranger: &str) -> String {
    let mut rows = String::from("VIN,Client,Class,From,To,Released,Price,Truck,Load No,Despatched,Delivered,Cost\n");
    for day in 0..56_usize {
        let at = |hours: usize| {
            let start = chrono::NaiveDate::from_ymd_opt(2027, 3, 1).unwrap().and_hms_opt(0, 0, 0).unwrap();
            (start + chrono::TimeDelta::hours((24 * day + hours) as i64)).format("%Y-%m-%d %H:%M")
        };
        let mut car = |truck: &str, number: usize, dealer: usize, delivered: usize, cost: f64| {
            let (client, price) =
                if number.is_multiple_of(2) { ("Ash", 100 + 20 * dealer) } else { ("Beech", 80 + 20 * dealer) };
            let (ready, loaded, delivered) = (at(1), at(8), at(delivered));
            writeln!(rows, "{truck}/{day}/{number},{client},small,W,D{dealer},{ready},{price},{truck},{truck}{day},{loaded},{delivered},{cost}").unwrap();
        };
        let (far, stops, nights) = (4 + day * 5 % 9, 1 + day % 4, day / 3 % 2);
        let cost = (2 * 40 * far + 15 * stops + 40 * nights) as f64;
        for number in 0..4 {
            let before_the_last = (stops - 1).saturating_sub(number);
            car(["T1", "T2"][day % 2], number, far - before_the_last, 18 + 24 * nights - before_the_last, cost / 4.0);
        }
        let (far, stops) = (2 + day * 3 % 5, 1 + day / 2 % 2);
        for number in 0..2 {
            let before_the_last = (stops - 1).saturating_sub(number);
            car("R1", number, far - before_the_last, 15 - before_the_last, (40 * far + 30 * stops) as f64 / 2.0);
        }
        car(stranger, 0, 1 + day % DEALERS, 8 + 36, (50 + 10 * (1 + day % DEALERS)) as f64);
    }
    rows
}

fn card(header: &str, start: &str, factor: usize) -> String {
    (1..=DEALERS)
        .fold(format!("{header}\n"), |rows, at| rows + &format!("{start}W,D{at},{}\n", factor * (50 + 10 * at)))
}

/// Returns the scenario that it writes, and what it says.
fn init(project: &Project, stranger: &str, further: &[(&str, String)]) -> (toml::Table, String) {
    let fleet = "Truck,Depot,Capacity,Cost per km\nT1,W,4,1.7\nT2,W,4,1.7\nR1,W,2,1.3\n".to_owned();
    let mut workbook = Workbook::new();
    for (name, rows) in [("Jobs", jobs(stranger)), ("Sites", sites()), ("Fleet", fleet)].iter().chain(further) {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        rows.lines().zip(0..).for_each(|(row, at)| _ = sheet.write_row(at, 0, row.split(',')).unwrap());
    }
    let _ = std::fs::remove_dir_all(project.path("study"));
    let said =
        project.write("export.xlsx", workbook.save_to_buffer().unwrap()).succeed("init study --from export.xlsx");
    (text(&project.read("study/scenario.toml")).parse().unwrap(), text(&said.stderr))
}

#[test]
fn a_stranger_who_is_paid_by_a_rate_is_a_subcontractor_and_customers_get_their_prices() {
    let project = Project::empty();
    let (scenario, said) = init(&project, "Nordtrans", &[("Sales tariff", card("From,To,Rate", "", 3))]);
    let expected = "id = 'Nordtrans'\nprice_per_car = 50.0\nprice_per_car_km = 0.5\ndays = 1.5\ncars_per_day = 1\ntrucks = ['Nordtrans']";
    assert_eq!(scenario["subcontractors"][0], expected.parse::<toml::Table>().unwrap().into());
    assert_mentions(&said, &["subcontractors (Nordtrans)", "--set subcontractors=none"]);
    let beech = &scenario["demand"]["outbound"]["customers"]["Beech"];
    assert_eq!(
        [&beech["price_per_car"], &beech["price_per_car_km"], &beech["origins"]["W"]]
            .map(|one| one.as_float().unwrap()),
        [80.0, 1.0, 168.0]
    );
}

#[test]
fn a_card_is_known_by_what_was_paid_and_may_be_for_several() {
    let project = Project::empty();
    let sheets = [("Sales tariff", card("From,To,Rate", "", 3)), ("Tariff 2", card("From,To,Rate", "", 1))];
    assert_eq!(init(&project, "X9", &sheets).0["subcontractors"][0]["rates"]["sheet"].as_str(), Some("Tariff 2"));
    let both = card("Haulier,From,To,Rate", "Nordtrans,", 1) + &card("", "Sued,", 2)[1..];
    let entries = init(&project, "Nordtrans 7", &[("Rates", both)]).0["subcontractors"].clone();
    assert_eq!(
        [&entries[0]["id"], &entries[0]["trucks"][0], &entries[1]["id"]].map(|one| one.as_str().unwrap()),
        ["Nordtrans", "Nordtrans 7", "Sued"]
    );
    project.succeed("validate study");
}

#[test]
fn a_backtest_fits_each_type_apart_with_its_nights_and_holds_a_subcontractor_against_its_rates() {
    let project = Project::empty();
    init(&project, "SUB-1", &[("Subbie rates", card("From,To,Rate", "", 2))]);
    project.succeed("backtest study --set planner.effort=0.05 --out out");
    let summary = project.json("out/summary.json");
    assert_near(summary["subcontracted"][0]["error"].clone(), 1.0);
    let calibrated: Value = toml::from_str(&text(&project.read("out/calibrated.toml"))).unwrap();
    assert_near(calibrated["subcontractors"][0]["price_factor"].clone(), 0.5);
    let prices = |entry: usize| {
        ["cost_per_km", "cost_per_stop", "cost_per_trip", "cost_per_night_out"]
            .map(|key| calibrated["fleet"][entry][key].as_f64().unwrap_or(0.0).round())
    };
    assert_eq!([prices(0), prices(1)], [[2.0, 15.0, 0.0, 40.0], [1.0, 30.0, 0.0, 0.0]]);
    assert!(summary["calibrated"]["own_trips"]["error"].as_f64().unwrap().abs() < 0.002, "{}", summary["calibrated"]);
}
