//! New work, and what it adds.

use crate::support::{Project, assert_mentions, assert_near, column, numbers};

#[test]
fn a_lanes_cars_come_evenly_over_the_working_days_and_are_like_the_others() {
    let project = Project::with_orders(&[]);
    let orders = "id,ready_at,from,to,class,promised_at\ncar,2027-03-01,W,A,large,2027-03-03 12:00\n";
    let lane = "quote.from=W quote.to=B quote.per_week=3 quote.price=70 operations.working_days=['mon','wed','fri']";
    let cars = project.cars(orders, lane, &["to", "class", "price", "customer"]);
    assert_eq!(cars.iter().filter(|car| *car == "B large 70.0 (new work)").count(), 3);
    assert_eq!(project.times("cars", "promised_at"), ["03 12:00", "03 12:00", "05 12:00", "07 12:00"]);

    project.write("tender.csv", "Origin;Destination;Annual volume;Lead time (days)\nW;B;365;2\nA;B;730;\n");
    assert_eq!(project.cars(orders, "quote.lanes=tender.csv", &[]).len(), 1 + 7 + 14);
    project.write("tender.csv", "Origin,Destination,Volume\nW,B,365\n");
    assert_mentions(&project.fail("run . --set quote.lanes=tender.csv"), &["volumes are missing", "columns.per_year"]);
}

#[test]
fn orders_of_other_dates_are_repeated_week_by_week() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,1"]);
    // A Tuesday, and the Thursday of the week after.
    project.write("new.csv", "id,ready_at,from,to,class\nx,2028-01-04 09:00,W,B,small\ny,2028-01-13 10:00,W,B,small\n");
    project.results("run", "quote.orders=new.csv horizon.days=28");
    assert_eq!(project.times("cars", "ready_at"), ["01 00:00", "02 09:00", "11 10:00", "16 09:00", "25 10:00"]);
    assert_eq!(column(&project.table("customers"), "customer"), ["(new work)", "(no customer)"]);
    assert_mentions(&project.warnings(), &["span 2 weeks"]);
}

/// One full trip to A on Monday, which costs 540. Owning the truck costs 700. Ash pays 300 a car, and Beech 100.
fn quote(new_orders: &str, flags: &str) -> (Project, serde_json::Value) {
    let project = Project::with_orders(&[]);
    let header = "id,ready_at,from,to,class,count,promised_at,customer,price\n";
    let today =
        "a,2027-03-01,W,A,small,3,2027-03-01 18:00,Ash,300\nb,2027-03-01,W,A,small,1,2027-03-01 18:00,Beech,100\n";
    project.write("orders.csv", [header, today].concat()).write("new.csv", [header, new_orders].concat());
    project.succeed(&format!("quote . {flags} --replications 2 --out out"));
    let summary = project.json("out/summary.json");
    (project, summary)
}

#[test]
fn a_load_home_on_an_empty_truck_adds_nothing_but_bears_its_share() {
    let (_, summary) = quote("back,2027-03-01,A,W,small,4,2027-03-02 18:00,,50\n", "--orders new.csv");
    for end in ["mean", "low", "high"] {
        assert_near(summary["extra_cost_per_car"][end].clone(), 0.0);
    }
    assert_near(summary["shared_cost_per_car"]["mean"].clone(), 1240.0 / 8.0);
    assert_near(summary["gain_a_year"]["mean"].clone(), 4.0 * 50.0 * 365.0 / 7.0);
    assert_mentions(summary["finding"].as_str().unwrap(), &["adds 0.00 EUR a car", "no more carriers", "gains about"]);
}

#[test]
fn work_that_the_fleet_cannot_fit_in_pays_for_the_carrier_that_it_needs() {
    let lanes = "same,2027-03-01,W,A,small,4,2027-03-01 18:00,,\nlater,2027-03-03,W,B,small,2,2027-03-03 18:00,,\n";
    let (project, summary) = quote(lanes, "--orders new.csv --price 300");
    assert_eq!(summary["trucks_added"], 1);
    assert_near(summary["extra_cost_per_car"]["mean"].clone(), (540.0 + 860.0 + 700.0) / 6.0);
    assert_near(summary["others_on_time_change"]["mean"].clone(), 0.0);
    let lanes = project.table("lanes");
    assert_eq!(column(&lanes, "to"), ["A", "B"]);
    assert_near(numbers(&lanes, "extra_cost_alone")[1], 430.0);
    let prices = numbers(&lanes, "break_even_price");
    assert_near(4.0 * prices[0] + 2.0 * prices[1], 2100.0);
    // With owning by their km, the two lanes' shared costs are 540 + 1400 × 240 / 880 and 860 + 1400 × 400 / 880.
    let by_lane = ["200.13 EUR from W to A and 649.74 EUR from W to B", "too low on 1 lane"];
    assert_mentions(&summary["details"].to_string(), &by_lane);
}

#[test]
fn losing_a_customer_whose_cars_only_fill_a_trip_saves_nothing_of_their_shared_cost() {
    let (project, summary) = quote("", "--customer beech");
    assert_near(summary["extra_cost_per_car"]["mean"].clone(), 0.0);
    assert_near(summary["shared_cost_per_car"]["mean"].clone(), 310.0);
    assert_mentions(summary["finding"].as_str().unwrap(), &["Losing Beech would save 0.00", "keeping them gains"]);
    assert_mentions(&project.fail("quote . --customer Beach"), &["no customer", "Beech"]);
    assert_mentions(&project.fail("quote ."), &["no work to quote for"]);
}

#[test]
fn a_lost_customer_frees_the_truck_that_they_need_and_none_that_is_idle_anyway() {
    let project = Project::with_orders(&[]);
    let orders = "id,ready_at,from,to,class,count,promised_at,customer\n\
        a,2027-03-01,W,A,small,4,2027-03-01 18:00,Ash\nb,2027-03-01,W,B,small,4,2027-03-01 18:00,Beech\n";
    project.write("orders.csv", orders);
    let summary = project.results("quote --customer Beech --replications 2", "fleet.own.count=6");
    assert_eq!(summary["trucks_added"], 1);
    assert_near(summary["extra_cost_per_car"]["mean"].clone(), (860.0 + 700.0) / 4.0);
}
