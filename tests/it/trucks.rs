//! Carriers that go again the same day, roam, or have limits and prices of their own, worked out on paper.

use crate::support::{Project, assert_mentions, assert_near, column, number};

const ROAMING: &str = "operations.driving_hours_per_day=10 fleet.own.roams=true fleet.own.cost_per_hour=5 \
                       fleet.own.cost_per_night_out=30";

fn with_home_by(project: &Project, time: &str) {
    let scenario = String::from_utf8(project.read("scenario.toml")).unwrap();
    project.write("scenario.toml", scenario.replace("[demand]", &format!("home_by = {time:?}\n[demand]")));
}

fn from_w_to_a_to_b() -> Project {
    Project::with_orders(&["1,2027-03-01 07:00,W,A,small,4", "2,2027-03-01 09:00,A,B,small,4"])
}

fn legs(project: &Project) -> Vec<String> {
    let (legs, left) = (project.table("legs"), project.times("legs", "departed_at"));
    legs.iter().zip(left).map(|(leg, left)| format!("{left} {}{} {}", leg["from"], leg["to"], leg["cars"])).collect()
}

#[test]
fn a_carrier_that_is_back_in_time_goes_again() {
    // To A and back takes four hours.
    for (until, dispatches) in [
        ("11:59", ["01 08:00", "02 08:00", "03 08:00"]),
        ("15:00", ["01 08:00", "01 12:00", "02 08:00"]),
        ("16:00", ["01 08:00", "01 12:00", "01 16:00"]),
    ] {
        let project = Project::with_orders(&["1,2027-03-01 07:00,W,A,small,12"]);
        project.kpis(&format!("operations.dispatch_until={until}"));
        assert_eq!(project.times("trips", "dispatched_at"), dispatches);
    }
}

#[test]
fn a_roamer_goes_on_from_where_it_unloads_and_is_home_in_time() {
    let project = from_w_to_a_to_b();
    with_home_by(&project, "wed 20:00");
    let kpis = project.kpis(ROAMING);
    assert_eq!(legs(&project), ["01 08:00 WA 4", "02 08:00 AB 4", "03 08:00 BW 0"]);
    // 480 km at 2, two stops at 10, two trips at 50, eight hours at 5, two nights at 30, and seven days at 100.
    let expected =
        [("trips", 2.0), ("drives_home", 1.0), ("hour_cost", 40.0), ("night_out_cost", 60.0), ("cost", 1880.0)];
    expected.into_iter().for_each(|(name, figure)| assert_near(number(&kpis, name), figure));
    assert_near(number(&kpis, "empty_rate"), 200.0 / 480.0);
}

#[test]
fn a_roamer_drives_home_before_its_nights_run_out_and_after_the_last_day() {
    let project = from_w_to_a_to_b();
    assert_near(number(&project.kpis(&format!("{ROAMING} fleet.own.max_nights_out=1")), "nights_out"), 1.0);
    assert_eq!(legs(&project)[2], "02 10:40 BW 0");
    let project = from_w_to_a_to_b();
    assert_near(number(&project.kpis(&format!("{ROAMING} horizon.days=4")), "nights_out"), 3.0);
    assert_eq!(legs(&project)[2], "04 08:00 BW 0");
}

#[test]
fn a_roamer_whose_work_all_starts_at_home_drives_there_at_once() {
    let project = Project::with_orders(&["1,2027-03-01 07:00,W,A,small,4", "2,2027-03-04 07:00,W,A,small,4"]);
    assert_near(number(&project.kpis(ROAMING), "nights_out"), 0.0);
    assert_eq!(legs(&project), ["01 08:00 WA 4", "01 10:00 AW 0", "04 08:00 WA 4", "04 10:00 AW 0"]);
}

#[test]
fn no_trip_leaves_that_would_miss_the_weekly_return() {
    // Wednesday's trip would be back at noon, and the carrier then stays at home for the day.
    let project = Project::with_orders(&["1,2027-03-03 07:00,W,A,small,4"]);
    with_home_by(&project, "wed 11:00");
    project.kpis("");
    assert_eq!(project.times("trips", "dispatched_at"), ["04 08:00"]);
}

#[test]
fn an_entry_keeps_to_its_own_limits_and_may_be_priced_by_the_mile() {
    for limit in ["max_trip_km = 300", "max_trip_hours = 5"] {
        let project = Project::with_orders(&["1,2027-03-01 07:00,W,A,small,4", "2,2027-03-01 07:00,W,B,small,4"]);
        let near = format!(
            "[[fleet]]\nid = 'near'\nhome = 'W'\ncount = 2\nslots = [4, 0, 0]\ncost_per_mile = 1.609344\n{limit}\n"
        );
        project.write("scenario.toml", String::from_utf8(project.read("scenario.toml")).unwrap() + &near);
        // 240 km at 1, and 400 km at 2.
        assert_near(number(&project.kpis(""), "distance_cost"), 1040.0);
        let mut carriers = column(&project.table("trips"), "carrier").join(" ");
        carriers.retain(|letter| !letter.is_numeric());
        assert!(["near- own-", "own- near-"].contains(&carriers.as_str()), "{carriers}");
    }
}

#[test]
fn a_fleets_table_gives_the_same_keys_and_a_blank_price_of_time_gets_a_warning() {
    let project = from_w_to_a_to_b();
    let rows = "own,W,4 0 0,2,Y,5,wed\u{a0}20:00\nidle,W,0 0 1,99,N,,\n";
    project.write("fleet.csv", format!("id,home,slots,cost_per_km,Tramper,Cost per hour,home_by\n{rows}"));
    assert_near(number(&project.kpis("fleet=fleet.csv"), "hour_cost"), 40.0);
    assert_eq!(legs(&project)[2], "03 08:00 BW 0");
    assert_mentions(&project.warnings(), &["\"idle\" lack the cost_per_hour"]);
}

#[test]
fn a_trip_that_its_break_would_make_too_long_is_not_made() {
    // Five hours at the wheel, and a break of 45 minutes.
    for (most_hours, trips) in [(5.5, 0.0), (5.75, 1.0)] {
        let project = Project::with_orders(&["1,2027-03-01 07:00,W,A,small,4"]);
        let kpis = project.kpis(&format!(
            "operations.speed_kmh=48 operations.driver_rules=eu operations.max_trip_hours={most_hours}"
        ));
        assert_eq!([number(&kpis, "trips"), number(&kpis, "overlong_trips")], [trips, 0.0]);
        assert_eq!(project.warnings().contains("can never be carried"), trips == 0.0);
    }
}

#[test]
fn a_fleet_of_short_trips_that_falls_behind_is_told_to_dispatch_more_often() {
    let orders: Vec<String> = (1..=21).map(|day| format!("{day},2027-03-{day:02} 07:00,W,A,small,8")).collect();
    let project = Project::with_orders(&orders.iter().map(String::as_str).collect::<Vec<_>>());
    let settings = "horizon.days=21 demand.outbound.promise_days=2";
    project.kpis(settings);
    assert_mentions(&project.warnings(), &["4.0 hours", "operations.dispatch_until = \"18:00\""]);
    assert!(!project.warnings().contains("add carriers"));
    for (more, carriers) in [("", 2), ("operations.dispatch_until=18:00", 1)] {
        let summary = project.results("size-fleet --on-time 0.95 --replications 1", &format!("{settings} {more}"));
        assert_eq!(summary["recommended"]["joint"], carriers);
        assert_eq!(project.warnings().contains("dispatch more often"), carriers == 2);
    }
}

#[test]
fn hindsight_plans_for_a_carrier_that_roams() {
    // By urgency the first cars go at once, and the second lot needs a trip of its own: 120 km, back, and 120 again.
    // Together they need 120 km, and either way the carrier drives 120 km home.
    let project = Project::with_orders(&["1,2027-03-01 07:00,W,A,small,2", "2,2027-03-02 07:00,W,A,small,2"]);
    let summary = project.results("hindsight --iterations 2000", "fleet.own.roams=true");
    let km = ["dispatched", "foreseen"].map(|side| number(&summary["hindsight"][side]["kpis"], "km"));
    assert_eq!(km, [480.0, 240.0]);
}
