//! What a run says about why: each late car's reason, and the lanes' and the depots' figures.

use crate::support::{Project, assert_mentions, assert_near, column, numbers};

/// Each row is an id, a time of March at which it is ready, a lane, a class, and a time at which it is due.
fn reasons(rows: &[[&str; 5]], settings: &str) -> Vec<String> {
    let rows =
        rows.iter().map(|[id, ready, lane, class, due]| format!("{id},2027-03-{ready},{lane},{class},2027-03-{due}\n"));
    let orders = format!("id,ready_at,from,to,class,promised_at\n{}", rows.collect::<String>());
    let cars = Project::with_orders(&[]).cars(orders, settings, &["late_reason"]);
    cars.into_iter().filter(|reason| !reason.is_empty()).collect()
}

#[test]
fn each_late_car_has_the_reason_that_was_arranged_for_it() {
    let one = |class, due| [["X", "01 06:00", "W,A", class, due]];
    // The dispatch is at 08:00, and A is two hours away.
    assert_eq!(reasons(&one("small", "01 09:59"), ""), ["promise_too_short"]);
    assert_eq!(reasons(&one("small", "01 10:00"), ""), [""; 0]);
    let calm = "urgency.outbound.base=0 urgency.outbound.per_day=0";
    assert_eq!(reasons(&one("small", "03 10:00"), calm), ["waited_for_company"]);
    assert_eq!(reasons(&one("large", "03 10:00"), "fleet.own.slots=[4,0,0]"), ["no_slot"]);
    assert_eq!(reasons(&one("small", "03 10:00"), "operations.max_trip_km=100"), ["cannot_be_carried"]);
    // One large slot for two large cars, and then four slots for five small ones.
    let alike = |class| ["1", "2", "3", "4", "5"].map(|id| [id, "01 06:00", "W,A", class, "01 12:00"]);
    assert_eq!(reasons(&alike("large")[..2], ""), ["no_slot"]);
    assert_eq!(reasons(&alike("small"), ""), ["no_carrier"]);
    // The carrier stays at home on Monday, but could not be back from A for Tuesday, when it takes the transfer.
    let needed = [["X", "01 06:00", "W,A", "small", "02 04:00"], ["Y", "02 06:00", "A,W", "small", "07 00:00"]];
    assert_eq!(reasons(&needed, &format!("{calm} operations.speed_kmh=8")), ["no_carrier"]);
    // Each could be there by 11:20 alone. On one trip the second arrives at 12:40 or later.
    let both = [["1", "01 06:00", "W,A", "small", "01 12:00"], ["2", "01 06:00", "W,B", "small", "01 12:00"]];
    assert_eq!(reasons(&both, ""), ["long_route"]);
}

#[test]
fn the_reasons_are_counted_in_the_summary() {
    let project = Project::with_orders(&["L,2027-03-01 06:00,W,A,large,3"]);
    let summary = project.results("run", "demand.outbound.promise_days=0.25");
    assert_eq!(column(&project.table("cars"), "late_reason").concat(), "no_slotno_slot");
    assert_eq!(summary["late_cars"]["reasons"][0]["late"], 2);
    assert_mentions(&summary["details"].to_string(), &["Why cars were late: no slot of that class (2)."]);
}

#[test]
fn a_trip_is_shared_among_its_lanes_by_direct_distance_and_a_depot_counts_its_idle_carriers() {
    let project = Project::with_orders(&["A,2027-03-01 06:00,W,A,small,1", "B,2027-03-01 06:00,W,B,small,1"]);
    project.kpis("fleet.own.count=3 operations.max_stops=2");
    // One trip of 480 km costs 960 + 20 + 50, and the cars' direct distances are 120 and 200 km.
    let shares = [1030.0 * 120.0 / 320.0, 1030.0 * 200.0 / 320.0];
    assert_eq!(numbers(&project.table("cars"), "cost"), shares);
    assert_eq!(numbers(&project.table("lanes"), "cost_per_car"), shares);
    let depots = project.table("depots");
    let figures = ["carriers", "idle_carriers", "km", "cost", "utilisation"].map(|name| numbers(&depots, name)[0]);
    assert_eq!(figures[..4], [3.0, 2.0, 480.0, 1030.0 + 3.0 * 700.0]);
    assert_near(figures[4], 8.0 / (3.0 * 7.0 * 24.0));
}
