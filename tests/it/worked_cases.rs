//! Runs whose every figure is worked out on paper.

use crate::support::{Project, assert_mentions, assert_near, column, numbers};

const THERE_AND_ON: [&str; 2] = ["out,2027-03-01,W,A,small,4", "on,2027-03-01,A,B,small,2"];

#[test]
fn joint_handling_refills_the_slots_that_it_frees() {
    let project = Project::with_orders(&THERE_AND_ON);
    let kpis = project.kpis("");
    assert_eq!(column(&project.table("legs"), "to"), ["A", "B", "W"]);
    assert_eq!(numbers(&project.table("legs"), "cars"), [4.0, 2.0, 0.0]);
    assert_eq!(project.times("legs", "arrived_at"), ["01 10:00", "01 12:40", "01 16:00"]);
    let cost = 2.0 * 480.0 + 2.0 * 10.0 + 50.0 + 7.0 * 100.0;
    let expected = [
        ("km", 480.0),
        ("empty_rate", 200.0 / 480.0),
        ("load_factor", (4.0 * 120.0 + 2.0 * 160.0) / (4.0 * 480.0)),
        ("direct_car_km_per_km", 800.0 / 480.0),
        ("cost", cost),
        ("cost_per_car", cost / 6.0),
        ("utilisation", 8.0 / (7.0 * 24.0)),
        ("outbound_lead_time_mean_days", 10.0 / 24.0),
        ("lead_time_p95_days", (12.0 + 40.0 / 60.0) / 24.0),
        ("co2_kg", 480.0),
    ];
    expected.into_iter().for_each(|(name, value)| assert_near(kpis[name].clone(), value));
    assert!(kpis["on_time_rate"].is_null(), "no promise falls in the week");
}

#[test]
fn separate_handling_needs_a_second_trip_and_misses_a_promise() {
    let project = Project::with_orders(&THERE_AND_ON);
    let kpis = project.kpis("policy.mix=separate demand.outbound.promise_days=1 demand.transfer.promise_days=1");
    assert_eq!(project.times("trips", "dispatched_at"), ["01 08:00", "02 08:00"]);
    assert_eq!(numbers(&project.table("trips"), "empty_km"), [120.0, 320.0]);
    assert_near(kpis["cost"].clone(), 2.0 * 720.0 + 30.0 + 100.0 + 700.0);
    assert_near(kpis["on_time_rate"].clone(), 4.0 / 6.0);
}

#[test]
fn a_dedicated_carrier_stays_idle_while_the_other_demand_waits() {
    let project = Project::with_orders(&["out,2027-03-01,W,A,small,8", "on,2027-03-03,A,B,small,1"]);
    project.kpis("policy.mix=dedicated fleet.own.count=2 policy.transfer_share=0.5");
    assert_eq!(project.times("trips", "dispatched_at"), ["01 08:00", "02 08:00", "03 08:00"]);
    let trips = project.table("trips");
    assert!(trips[0]["carrier"] == trips[1]["carrier"] && trips[1]["carrier"] != trips[2]["carrier"]);
}

#[test]
fn a_driver_rests_for_the_remainder_of_the_day_across_stops() {
    let project = Project::with_orders(&THERE_AND_ON);
    // Three hours at the wheel end one hour past A and 80 minutes past B. Each rest is 21 hours.
    project.kpis("operations.driving_hours_per_day=3");
    assert_eq!(project.times("legs", "arrived_at"), ["01 10:00", "02 09:40", "03 10:00"]);
}

#[test]
fn stops_and_cars_take_their_minutes() {
    let project = Project::with_orders(&THERE_AND_ON);
    project.kpis("operations.minutes_per_stop=30 operations.minutes_per_car=5");
    assert_eq!(project.times("legs", "departed_at"), ["01 08:20", "01 11:20", "01 14:40"]);
    let mut delivered = project.times("cars", "delivered_at");
    delivered.dedup();
    assert_eq!(delivered, ["01 14:40", "01 11:10"]);
}

#[test]
fn nothing_leaves_on_a_day_off_but_a_trip_under_way_goes_on() {
    let project = Project::with_orders(&["fri,2027-03-05,W,A,small,1", "sat,2027-03-06,W,A,small,1"]);
    project.kpis(r#"horizon.days=9 operations.working_days=["mon","fri"] operations.speed_kmh=6"#);
    assert_eq!(project.times("trips", "dispatched_at"), ["05 08:00", "08 08:00"]);
    assert_eq!(project.times("cars", "delivered_at"), ["06 04:00", "09 04:00"]);
}

#[test]
fn a_carrier_home_and_a_car_ready_at_dispatch_time_both_leave_then() {
    let project = Project::with_orders(&["first,2027-03-01 08:00,W,A,small,1", "next,2027-03-02 08:00,W,A,small,1"]);
    project.kpis("operations.speed_kmh=10");
    assert_eq!(project.times("trips", "returned_at")[0], "02 08:00");
    assert_eq!(project.times("trips", "dispatched_at"), ["01 08:00", "02 08:00"]);
    project.kpis("operations.speed_kmh=9.999");
    assert_eq!(project.times("trips", "dispatched_at"), ["01 08:00", "03 08:00"]);
}

#[test]
fn cars_carry_over_and_those_left_at_the_end_are_late() {
    let project = Project::with_orders(&["big,2027-03-01,W,A,large,5"]);
    let kpis = project.kpis("horizon.days=3 demand.outbound.promise_days=2");
    assert_eq!(numbers(&project.table("days"), "cars_waiting"), [4.0, 3.0, 2.0]);
    assert_near(kpis["on_time_rate"].clone(), 2.0 / 5.0);
    assert_near(kpis["oldest_waiting_days"].clone(), 3.0);
}

#[test]
fn a_car_waits_until_its_urgency_pays_for_the_trip() {
    // The trip costs 540. At 08:00 on the fifth day the car is worth 100 + 4⅓ × 100, and a day later 633.
    let project = Project::with_orders(&["one,2027-03-01,W,A,small,1"]);
    project.kpis("urgency.outbound={base=100,per_day=100}");
    assert_eq!(project.times("trips", "dispatched_at"), ["06 08:00"]);
    // The lane credit adds a quarter of the trip, which makes 568 on the fourth day.
    project.kpis("urgency.outbound={base=100,per_day=100} urgency.lane_credit=1");
    assert_eq!(project.times("trips", "dispatched_at"), ["04 08:00"]);
}

#[test]
fn warm_up_trips_are_in_the_tables_but_in_no_kpi() {
    let project = Project::with_orders(&["early,2027-03-01,W,B,small,3", "late,2027-03-04,W,A,small,2"]);
    let kpis = project.kpis("horizon.warmup_days=2 horizon.days=3");
    assert_eq!(project.table("trips").len(), 2);
    assert_eq!([&kpis["cars_created"], &kpis["trips"]], [2, 1]);
    assert_near(kpis["cost"].clone(), 540.0 + 300.0);
}

#[test]
fn a_growing_backlog_and_cars_that_can_never_ride_are_warned_of() {
    let project = Project::with_orders(&["far,2027-03-01,W,B,small,2", "big,2027-03-01,W,A,large,3"]);
    let warnings = project.results("run", "operations.max_trip_km=300 fleet.own.slots=[2,2,0]")["warnings"].to_string();
    assert_mentions(&warnings, &["3 of the cars can never be carried", "class large", "W to B is out of range"]);
    let busy = Project::with_random_cars();
    assert_eq!(busy.kpis("")["backlog_growing"], false);
    assert_mentions(
        &busy.results("run", "demand.outbound.per_day=30")["warnings"].to_string(),
        &["backlog is growing"],
    );
}

#[test]
fn a_car_stays_in_its_yard_until_it_is_fetched() {
    let project = Project::with_orders(&["four,2027-03-01,B,A,small,4"]);
    project.write("sites.csv", "id,kind,x,y,yard_capacity\nW,warehouse,0,0,\nA,dc,120,0,\nB,dc,120,160,1\n");
    // The carrier leaves on Monday at 08:00, and takes 50 hours to B. So three cars too many stand there for two nights.
    let kpis = project.kpis("operations.speed_kmh=4");
    assert_eq!([&kpis["yard_days_over"], &kpis["yard_car_days_over"], &kpis["yard_peak_cars_over"]], [2, 6, 3]);
    assert_eq!(numbers(&project.table("days"), "cars_waiting"), [0.0; 7]);
}

#[test]
fn a_carrier_that_is_withdrawn_on_its_trip_counts_only_while_it_is_in_service() {
    let project = Project::with_orders(&["twelve,2027-03-01,W,A,small,12"]);
    // Three leave on Monday at 08:00 for 60 hours. Two are the fleet's for that day only, and one for all seven.
    let kpis = project.kpis("operations.speed_kmh=4 fleet.own.count=3 fleet.own.changes=[{date=2027-03-02,add=-2}]");
    let used = (60.0 + 2.0 * 16.0) / (9.0 * 24.0);
    assert_near(kpis["utilisation"].clone(), used);
    assert_near(numbers(&project.table("depots"), "utilisation")[0], used);
}
