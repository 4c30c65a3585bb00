//! New work, and what it adds.

use crate::support::{Project, assert_mentions, column};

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
