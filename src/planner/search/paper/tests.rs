//! Each operator and insertion rule on a day that is small enough to follow by eye.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::*;
use crate::model::{CarrierId, Day, Plan, Stop, Trip, check};
use crate::planner::problem::Problem;
use crate::planner::solution::Solution;
use crate::random::Random;

/// W, A, B and C lie on a line, 100 km apart. D is just off C, and E and F lie the other way.
const SITES: [(char, i32, i32); 7] =
    [('W', 0, 0), ('A', 100, 0), ('B', 200, 0), ('C', 300, 0), ('D', 290, 20), ('E', -200, 0), ('F', -220, 30)];

/// A car's id is its origin, its destination and its value, such as `WA500`.
fn day(carriers: usize, slots: usize, cars: &str) -> Day {
    let sites =
        SITES.map(|(id, x, y)| json!({"id": id, "kind": if id == 'W' { "warehouse" } else { "dc" }, "x": x, "y": y}));
    let car = |id: &str| json!({"id": id, "from": id[..1], "to": id[1..2], "class": "car", "value": id[2..].parse::<f64>().unwrap()});
    let day = json!({
        "classes": ["car"], "sites": sites, "distances": "euclidean", "cars": cars.split(' ').map(car).collect::<Value>(),
        "carriers": [{"id": "c", "home": "W", "count": carriers, "slots": [slots]}],
    });
    crate::parse_day(&day.to_string()).unwrap()
}

/// A trip is written as its stops and its cars, such as `AB: WA500 WB400`.
fn trip(day: &Day, text: &str) -> Trip {
    let (stops, cars) = text.split_once(": ").unwrap();
    let site = |name: char| day.network.site_ids().find(|&id| day.network.name(id).starts_with(name)).unwrap();
    let mut stops: Vec<Stop> = format!("W{stops}W").chars().map(|name| Stop::new(site(name), vec![], vec![])).collect();
    for (id, car) in day.cars().filter(|(_, car)| cars.split(' ').any(|name| name == &*car.id)) {
        stops.iter_mut().find(|stop| stop.site == car.from).unwrap().load.push(id);
        stops.iter_mut().rfind(|stop| stop.site == car.to).unwrap().unload.push(id);
    }
    Trip::new(CarrierId::new(0), stops)
}

/// Every plan that the operator makes of these trips, over many seeds.
fn outcomes(day: &Day, trips: &[&str], operator: fn(&mut Work)) -> Vec<String> {
    let (problem, start) = (Problem::new(day, 0), Plan::new(trips.iter().map(|text| trip(day, text)).collect()));
    let written = |trip: &Trip| {
        let stops: String =
            trip.stops[1..trip.stops.len() - 1].iter().map(|stop| day.network.name(stop.site)).collect();
        let cars: BTreeSet<&str> = trip.cars().map(|car| &*day.car(car).id).collect();
        format!("{stops}: {}", Vec::from_iter(cars).join(" "))
    };
    let plans = (0..60).map(|seed| {
        let mut work = Work::new(Solution::from_plan(&problem, &start), Random::new(seed));
        work.removal_share = (0.25, 0.5);
        operator(&mut work);
        let plan = work.solution.to_plan();
        check(day, &plan).unwrap();
        plan.trips.iter().map(written).collect::<Vec<_>>().join(", ")
    });
    Vec::from_iter(plans.collect::<BTreeSet<_>>())
}

fn insert_waiting(work: &mut Work) {
    for kind in 0..work.problem.kinds.len() {
        insertion::insert_by_rules(&mut work.solution, kind, insertion::Detours::Always);
    }
}

#[test]
fn the_first_plan_calls_at_the_dcs_by_their_waiting_value_and_then_adds_transfers() {
    // B has 1,000 waiting, C 700 and A 600. The transfer takes a slot that is freed at B.
    let day = day(1, 3, "WA600 WB501 WB499 WC700 BC10");
    assert_eq!(outcomes(&day, &[], initial_plan), ["BC: BC10 WB499 WB501 WC700"]);
}

#[test]
fn rule_a_takes_a_route_with_both_ends_in_the_right_order() {
    let (day, trips) = (day(2, 2, "WA1 WA2 WB1 WB2 AB5"), ["AB: WA1 WB1", "BA: WA2 WB2"]);
    let plans = outcomes(&day, &trips, insert_waiting);
    assert_eq!(plans, ["AB: AB5 WA2 WB2, BA: WA1 WB1"]);
}

#[test]
fn rule_b_puts_the_missing_end_beside_its_nearest_call() {
    // D is nearest to C. B, D, C and home is 414.6 km from B; B, C, D and home is 413.0.
    let day = day(1, 4, "WA1 WB1 WC1 AD5");
    assert_eq!(outcomes(&day, &["ABC: WA1 WB1 WC1"], insert_waiting), ["ABCD: AD5 WA1 WB1 WC1"]);
}

#[test]
fn rule_c_gives_both_ends_to_the_route_nearest_to_the_origin() {
    // F is 36 km from E, and 222 km from the other route's nearest call, which is home.
    let day = day(2, 4, "WB1 WE1 FA5");
    assert_eq!(outcomes(&day, &["B: WB1", "E: WE1"], insert_waiting), ["B: WB1, EFA: FA5 WE1"]);
}

#[test]
fn rm1_takes_a_quarter_to_a_half_of_the_cars_and_only_outbound_ones() {
    let (day, trips) = (day(1, 4, "WA1 WB1 WC1 AB1"), ["ABC: AB1 WA1 WB1 WC1"]);
    let one_gone = ["AB: AB1 WA1 WB1", "ABC: AB1 WA1 WC1", "ABC: AB1 WB1 WC1"];
    let two_gone = ["AB: AB1 WA1", "AB: AB1 WB1", "ABC: AB1 WC1"];
    assert_eq!(outcomes(&day, &trips, rm1), Vec::from_iter(BTreeSet::from_iter([one_gone, two_gone].concat())));
}

#[test]
fn rm2_takes_the_stop_that_adds_least_after_its_detour() {
    // A is on the way and adds 150. C has the most valuable car, but adds only 300 less 200 km.
    let day = day(1, 4, "WA150 WB250 WC300");
    assert_eq!(outcomes(&day, &["ABC: WA150 WB250 WC300"], rm2), ["AB: WA150 WB250"]);
}

#[test]
fn rm3_takes_transfers_but_none_that_a_stop_is_there_for() {
    let (day, whole) = (day(1, 4, "WA1 WB1 AB1 BC1"), "ABC: AB1 BC1 WA1 WB1");
    assert_eq!(outcomes(&day, &[whole], rm3), [whole, "ABC: BC1 WA1 WB1"]);
}

#[test]
fn rp1_puts_an_outbound_car_anywhere_that_is_allowed_whatever_it_costs() {
    let plans = outcomes(&day(1, 3, "WA9 WB9 WE1 AB9"), &["AB: WA9 WB9"], rp1);
    assert_eq!(plans, ["ABE: WA9 WB9 WE1", "AEB: WA9 WB9 WE1", "EAB: WA9 WB9 WE1"]);
}

#[test]
fn rp2_gives_the_last_slot_to_the_most_valuable_outbound_car_that_pays() {
    // The car for E is worth more than the others, but less than its 400 km.
    let plans = outcomes(&day(1, 3, "WA900 WC900 WB300 WA200 WE350 AC900"), &["AC: WA900 WC900"], rp2);
    assert_eq!(plans, ["ABC: WA900 WB300 WC900"]);
}

#[test]
fn rp3_loads_only_the_transfers_that_need_no_new_stop() {
    let plans = outcomes(&day(1, 3, "WA9 WB9 WB8 AB1 BA900 BC900"), &["AB: WA9 WB9"], rp3);
    assert_eq!(plans, ["AB: AB1 WA9 WB9"]);
}

#[test]
fn rp4_makes_new_stops_for_the_transfers_that_pay_for_them() {
    // C adds 200 km, and E 400.
    let plans = outcomes(&day(1, 3, "WA9 WB9 WB8 BC201 BE399"), &["AB: WA9 WB9"], rp4);
    assert_eq!(plans, ["ABC: BC201 WA9 WB9"]);
}
