//! Who pays for the cars, and what each one's cars cost.

use crate::support::{Project, assert_mentions, assert_near, column, numbers};

/// One trip of 480 km and two stops costs 1,030, and the week's owning 700. The direct km are 120, 120 and 200.
pub const ORDERS: &str = "id,ready_at,from,to,class,count,Customer,Price (EUR),kg\n\
    a,2027-03-01,W,A,small,2,Ash,600,1000\nb,2027-03-01,W,B,medium,1,Beech,700,1800\n";

fn two_customers() -> Project {
    let project = Project::with_orders(&[]);
    project.write("orders.csv", ORDERS);
    project
}

#[test]
fn customers_bear_the_cost_by_direct_km_and_the_co2_by_tonne_km() {
    let project = two_customers();
    let kpis = &project.results("run", "")["kpis"];
    let (customers, costs) = (project.table("customers"), [240.0, 200.0].map(|km| 1730.0 * km / 440.0));
    assert_eq!(column(&customers, "customer"), ["Ash", "Beech"]);
    let margins = [1200.0 - costs[0], 700.0 - costs[1]];
    let expected = [
        ("revenue", [1200.0, 700.0]),
        ("cost", costs),
        ("margin", margins),
        ("tonne_km", [240.0, 360.0]),
        ("co2_kg", [192.0, 288.0]),
    ];
    let mut weeks = project.table("periods");
    weeks.retain(|row| row["by"] == "customer" && row["period"] == "week");
    for (name, expected) in expected {
        assert_near(kpis[name].clone(), expected[0] + expected[1]);
        for rows in [&customers, &weeks] {
            numbers(rows, name).into_iter().zip(expected).for_each(|(actual, expected)| assert_near(actual, expected));
        }
    }
    assert_near(numbers(&project.table("lanes"), "margin")[1], margins[1]);
}

#[test]
fn a_price_that_is_no_number_or_that_of_the_car_itself_is_warned_of() {
    let project = two_customers();
    project.write("orders.csv", ORDERS.replace("Beech,700", "ASH ,POA")).results("run", "");
    assert_eq!(column(&project.table("customers"), "cars_without_price"), ["1"]);
    assert_mentions(&project.warnings(), &["POA", "taken as blank", "no price"]);
    project.write("orders.csv", ORDERS.replace(",600,", ",24000,")).results("run", "");
    assert_mentions(&project.warnings(), &["28 times", "columns.price=none"]);
}

#[test]
fn a_table_whose_customer_is_its_destination_or_is_ambiguous_is_read_as_ever() {
    let project = two_customers();
    let cars = project.cars("id,ready_at,from,Customer,class\ncar,2027-03-01,W,A,small\n", "", &["to", "customer"]);
    assert_eq!(cars[0].trim_end(), "A");
    project.cars("id,ready_at,from,to,class,Client,Kunde\ncar,2027-03-01,W,A,small,Ash,Beech\n", "", &[]);
    assert_mentions(&project.warnings(), &["without customers and prices", "Kunde"]);
}

#[test]
fn generated_cars_get_customers_and_prices_and_stay_the_same_cars() {
    let project = Project::with_random_cars();
    let plain = project.kpis("");
    let customers = "demand.outbound.customers={Ash={share=3,price_per_car=50,price_per_car_km=0.5},Beech={},Cedar={origins={A=1}}}";
    assert_eq!(project.results("run", customers)["kpis"]["km"], plain["km"]);
    let mut cars = project.table("cars");
    cars.retain(|car| car["demand"] == "outbound");
    for car in &cars {
        let price = [("Ash", "A", "110.0"), ("Ash", "B", "150.0"), ("Beech", "A", ""), ("Beech", "B", "")];
        assert!(price.contains(&(&car["customer"], &car["to"], &car["price"])), "{car:?}");
    }
    let share = cars.iter().filter(|car| car["customer"] == "Ash").count() as f64 / cars.len() as f64;
    assert!((0.6..0.9).contains(&share), "{share}");
}

#[test]
fn the_run_names_who_loses_money_and_a_customers_report_has_nothing_of_the_others_or_of_costs() {
    let project = two_customers();
    let details = project.results("run", "name=Beech-is-dear")["details"].to_string();
    assert_mentions(
        &details,
        &["margin of 170.00 EUR", "lose 86.36 EUR on Beech", "not what dropping them would save"],
    );
    project.succeed("run . --set name=Beech-is-dear --out full");
    project.succeed("report full --customer ash");
    let [page, cars] =
        ["report.html", "cars.csv"].map(|file| crate::support::text(&project.read(&format!("full-for-Ash/{file}"))));
    let page = &page[page.find("<body").unwrap()..];
    assert_mentions(page, &["Ash", "240.00", "192.0", "nobody has certified"]);
    assert_eq!(cars.lines().count(), 3);
    for secret in ["Beech", ">B<", "cost", "price", "EUR", "943.6", "own-1"] {
        assert!(!page.contains(secret) && !cars.contains(secret), "{secret}");
    }
    assert_mentions(&project.fail("report full --customer Asp"), &["no customer of this run", "Ash"]);
}
