//! Dispatching where carriers are scarce: at one home, on some days, or throughout.

use crate::support::{Project, Row, assert_near, column, number};

/// One class of car, by promises, from Monday 1 March 2027.
fn project(sites: &str, rest: &str) -> Project {
    let project = Project::empty();
    let start =
        "classes = ['car']\nnetwork.sites = 'sites.csv'\npolicy.dispatch = 'promises'\nhorizon.start = 2027-03-01";
    project.write("scenario.toml", format!("{start}\n{rest}")).write("sites.csv", format!("id,kind,x,y\n{sites}"));
    project
}

fn on_time(project: &Project, settings: &str) -> f64 {
    number(&project.kpis(settings), "on_time_rate")
}

#[test]
fn one_overworked_carrier_at_a_second_plant_does_not_keep_the_others_at_home() {
    let project = project(
        "Main,warehouse,0,0\nSide,warehouse,0,180\nA,dc,0,-130\nB,dc,0,300\n",
        "horizon.warmup_days = 10
        horizon.days = 28
        demand.outbound = {per_day = 30, promise_days = 5, lanes = {Main = {A = 1}, Side = {B = 1}}}
        fleet = [{id = 'main', home = 'Main', slots = [6], count = 18}, {id = 'side', home = 'Side', slots = [6]}]",
    );
    assert_eq!(["fleet.side.count=0", ""].map(|settings| on_time(&project, settings)), [1.0; 2]);
}

#[test]
fn one_cheap_carrier_does_not_make_the_others_trips_look_too_dear() {
    let project = project(
        "P,warehouse,0,0\nA,dc,170,0\nB,dc,-60,190\n",
        "horizon.warmup_days = 10
        horizon.days = 28
        demand.outbound = {per_day = 30, promise_days = 5}
        fleet = [{id = 'own', home = 'P', slots = [6], count = 12, cost_per_km = 1.5},
                 {id = 'cheap', home = 'B', slots = [6]}]",
    );
    for per_km in [1.2, 0.8, 0.2, 0.0] {
        assert_eq!(on_time(&project, &format!("fleet.cheap.cost_per_km={per_km}")), 1.0, "{per_km}");
    }
}

#[test]
fn a_carrier_that_is_home_every_evening_takes_each_days_cars() {
    let project = project(
        "P,warehouse,0,0\nA,dc,80,0\nB,dc,60,70\n",
        "demand.orders = 'orders.csv'
        horizon.days = 28
        policy.late_cost = 3000
        fleet = [{id = 'one', home = 'P', slots = [6]}]",
    );
    let rows = (1..=28).map(|day| {
        let dates = format!("2027-03-{day:02} 06:00,2027-03-{day:02} 20:00");
        format!("a{day},{dates},P,A,{}\nb{day},{dates},P,B,2\n", 1 + day % 4)
    });
    project.write("orders.csv", format!("id,ready_at,promised_at,from,to,count\n{}", rows.collect::<String>()));
    assert_eq!((on_time(&project, ""), project.table("trips").len()), (1.0, 28));
}

#[test]
fn carriers_do_not_drive_past_their_own_plants_cars_to_anothers() {
    let project = project(
        "West,warehouse,0,0\nA,dc,0,350\nEast,warehouse,1800,0\nB,dc,1800,350\n",
        "demand.orders = 'orders.csv'
        demand.outbound.promise_days = 6
        horizon.days = 50
        fleet = [{id = 'west', home = 'West', slots = [8], count = 3, cost_per_trip = 150},
                 {id = 'east', home = 'East', slots = [8], count = 3, cost_per_trip = 150}]",
    );
    project.write("orders.csv", "id,ready_at,from,to,count\nw,2027-03-01,West,A,240\ne,2027-03-01,East,B,240\n");
    for dispatch in ["promises", "urgency"] {
        // Sixty full loads, each 350 km out and back.
        assert_near(project.kpis(&format!("policy.dispatch={dispatch}"))["km"].clone(), 60.0 * 700.0);
    }
}

#[test]
fn a_payload_for_three_cars_is_as_good_as_three_slots() {
    let project = project(
        "P,warehouse,0,0\nA,dc,150,40\nB,dc,-90,170\nC,dc,-120,-110\nD,dc,60,-200\nE,dc,210,190\n",
        "horizon.warmup_days = 14
        horizon.days = 42
        sizes.kg = [2500]
        demand = {outbound = {per_day = 14, promise_days = 5}, transfer = {per_day = 4, promise_days = 7}}
        fleet = [{id = 'own', home = 'P', count = 8, slots = [9], cost_per_stop = 30}]",
    );
    let [by_weight, by_slots] = ["fleet.own.payload_kg=7600", "fleet.own.slots=[3]"].map(|limit| project.kpis(limit));
    assert!(number(&by_weight, "on_time_rate") >= 0.995, "{by_weight}");
    assert!((number(&by_weight, "cost_per_car") / number(&by_slots, "cost_per_car") - 1.0).abs() < 0.02);
}

/// Four carriers can take 24 cars a day, and 18 come. They may wait for a week.
fn three_quarters_busy() -> Project {
    project(
        "P,warehouse,0,0\nA,dc,150,0\nB,dc,0,150\nC,dc,-150,0\nD,dc,0,-150\n",
        "horizon.days = 42
        horizon.warmup_days = 0
        demand.outbound = {per_day = 18, promise_days = 7}
        fleet = [{id = 'own', home = 'P', count = 4, slots = [6]}]",
    )
}

/// The cars that have left by the end of 20 March.
fn sent_early(project: &Project, settings: &str) -> usize {
    project.kpis(settings);
    let trips = project.table("trips");
    let is_early = |car: &&Row| {
        trips.iter().any(|trip| trip["trip"] == car["trip"] && trip["dispatched_at"].as_str() < "2027-03-21")
    };
    project.table("cars").iter().filter(is_early).count()
}

#[test]
fn the_yard_is_cleared_before_a_stated_peak_a_holiday_or_a_loss_of_carriers() {
    let project = three_quarters_busy();
    let as_usual = sent_early(&project, "");
    for coming in [
        "demand.surges=[{from=2027-03-21,to=2027-03-28,factor=2.5}]",
        "operations.holidays=[{from=2027-03-21,to=2027-03-27}]",
        "fleet.own.changes=[{date=2027-03-21,add=-3}]",
    ] {
        let prepared = sent_early(&project, coming);
        assert!(prepared > as_usual, "{coming}: {prepared} against {as_usual}");
    }
}

#[test]
fn an_overloaded_fleet_never_idles_and_its_late_cars_are_blamed_on_too_few_carriers() {
    let project = three_quarters_busy();
    let kpis = project.kpis("fleet.own.count=2 horizon.warmup_days=7");
    assert_eq!(kpis["cars_carried"], 2 * 6 * 42);
    let cars = project.table("cars");
    let reasons: Vec<&str> = column(&cars, "late_reason").into_iter().filter(|reason| !reason.is_empty()).collect();
    assert!(reasons.len() > 100 && reasons.iter().all(|&reason| reason == "no_carrier"), "{reasons:?}");
}
