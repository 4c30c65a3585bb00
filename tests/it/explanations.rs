//! What a run says about why: each late car's reason, and the lanes' and the depots' figures.

use crate::support::{Project, assert_mentions, column};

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
