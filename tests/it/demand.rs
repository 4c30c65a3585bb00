//! Scaling listed cars, origins with ways of their own, and fitting both to a history.

use crate::support::{Project, Row, assert_mentions, column, text};

#[test]
fn listed_orders_are_scaled_evenly_over_their_lanes() {
    let project =
        Project::with_orders(&["a,2027-03-01,W,A,small,8", "b,2027-03-02,W,B,large,4", "b#2+1,2027-03-03,B,A,small,4"]);
    for (factor, expected) in [(1.5, [12, 6, 6]), (0.25, [2, 1, 1]), (3.0, [24, 12, 12])] {
        project.kpis(&format!("demand.orders_scale={factor}"));
        let cars = project.table("cars");
        let on = |(from, to): (&str, &str)| cars.iter().filter(|car| car["from"] == from && car["to"] == to).count();
        assert_eq!([("W", "A"), ("W", "B"), ("B", "A")].map(on), expected);
        assert_eq!(column(&cars, "car").into_iter().collect::<std::collections::HashSet<_>>().len(), cars.len());
    }
}

/// The small network with a port P beside the plant.
const SITES: &str = "id,kind,x,y\nW,warehouse,0,0\nP,warehouse,0,50\nA,dc,120,0\n";

fn from<'c>(cars: &'c [Row], origin: &'c str) -> impl Iterator<Item = &'c Row> {
    cars.iter().filter(move |car| car["from"] == origin)
}

#[test]
fn an_origin_has_its_own_classes_promise_and_weekdays() {
    let project = Project::with_orders(&[]);
    let variant = "extends = 'scenario.toml'\n[demand]\norders = 'none'\n[demand.outbound]\nper_day = 4\narrivals = 'fixed'\n\
                   class_mix = [1, 0, 0]\nready_between = ['00:00', '00:00']\nlanes = { W = { A = 3 }, P = { A = 1 } }\n\
                   origins.p = { class_mix = [0, 0, 1], promise_days = 2, weekdays = [0, 1, 0, 0, 0, 0, 0] }\n";
    project.write("sites.csv", SITES).write("port.toml", variant).succeed("run port.toml --out out");
    let cars = project.table("cars");
    let facts = |car: &Row| format!("{} {} {}", car["class"], &car["ready_at"][8..10], &car["promised_at"][8..10]);
    // A quarter of a week's 28 cars, all on Tuesday 2 March.
    assert_eq!(from(&cars, "P").map(facts).collect::<Vec<_>>(), ["large 02 04"; 7]);
    assert_eq!(from(&cars, "W").filter(|car| car["class"] == "small").count(), 21);
    assert!(!project.warnings().contains("does not apply"));
    project.succeed("run port.toml --out out --set demand.outbound.promise_days=3");
    assert_mentions(&project.warnings(), &["promise_days does not apply to the cars from \"P\""]);
}

#[test]
fn the_fit_keeps_each_origins_classes_promise_and_bursts() {
    // For 28 days, the plant has 10 small cars each day at 06:00. The port has 40 large ones every fourth day.
    let row = |day: u32, site: &str, class: &str, days: u32, count: u32| {
        format!("{site}{day},2027-03-{day:02} 06:00,{site},A,{class},2027-03-{:02} 06:00,{count}\n", day + days)
    };
    let plant = (1..=28).map(|day| row(day, "W", "small", 3, 10));
    let port = (1..=28).step_by(4).map(|day| row(day, "P", "large", 5, 40));
    let orders = format!("id,ready_at,from,to,class,promised_at,count\n{}", plant.chain(port).collect::<String>());
    let project = Project::empty();
    project
        .write("sites.csv", SITES)
        .write("orders.csv", orders)
        .succeed("init mine --sites sites.csv --orders orders.csv");
    let fitted: serde_json::Value = toml::from_str(&text(&project.read("mine/scenario.toml"))).unwrap();
    let outbound = &fitted["demand"]["outbound"];
    // Each weekday has one ship in four weeks: a mean of 10, squares of 900 + 3 × 100, and 3 degrees of freedom.
    assert_eq!(outbound["origins"]["P"]["dispersion"], 40);
    assert_eq!(outbound["arrivals"], "fixed");

    project.succeed("run mine/generated.toml --out out --set horizon.warmup_days=0 --set horizon.days=21 --set planner.iterations=1");
    let cars = project.table("cars");
    let days_allowed = |car: &Row| {
        let [ready, promised] = ["ready_at", "promised_at"].map(|end| car[end][8..10].parse::<u32>().unwrap());
        promised - ready
    };
    for (site, class, days) in [("W", "small", 3), ("P", "large", 5)] {
        assert!(from(&cars, site).count() > 20);
        assert!(from(&cars, site).all(|car| car["class"] == class && days_allowed(car) == days), "{site}");
    }
    assert_eq!(from(&cars, "W").count(), 210);
    assert!(cars.iter().all(|car| car["ready_at"].ends_with("06:00:00")));
}

#[test]
fn a_variants_lanes_say_what_they_get_beside_those_inherited_and_can_replace_them() {
    let project = Project::with_random_cars();
    let parent = "extends = 'base.toml'\ndemand.transfer.per_day = 0\ndemand.outbound.lanes = { W = { A = 999 } }\n";
    project.write("base.toml", project.read("scenario.toml")).write("fitted.toml", parent);
    project.write("scenario.toml", "extends = 'fitted.toml'\ndemand.outbound.lanes = { W = { B = 1 } }\n").kpis("");
    assert_mentions(
        &project.warnings(),
        &["add up to 999", "0.1% of the cars, or 0.005 a day", "replace_lanes = true"],
    );
    project.kpis("demand.outbound.replace_lanes=false");
    assert!(!project.warnings().contains("lanes") && column(&project.table("cars"), "to").contains(&"A"));
    project.kpis("demand.outbound.replace_lanes=true");
    project.succeed("run out --out again");
    assert!(column(&project.table("cars"), "to").iter().all(|&to| to == "B"));
    assert_eq!(project.read("again/cars.csv"), project.read("out/cars.csv"));
}

#[test]
fn a_date_can_stand_for_the_warm_up() {
    let project = Project::with_random_cars();
    let by_days = project.kpis("horizon.warmup_days=9");
    assert_eq!(project.kpis("horizon.warmup_days=none horizon.measure_from=2027-03-10"), by_days);
    let fail = |settings: &str| project.fail(&format!("run . --set horizon.measure_from={settings}"));
    assert_mentions(&fail("2027-03-10"), &["horizon.warmup_days say the same thing"]);
    assert_mentions(&fail("2027-02-10 --set horizon.warmup_days=none"), &["is before the start, 2027-03-01"]);
}

/// The cars that become ready at W and at A, in each of two weeks.
fn cars_by_week(project: &Project) -> [[usize; 2]; 2] {
    let cars = project.table("cars");
    let count = |from: &str, is_first: bool| {
        cars.iter().filter(|car| car["from"] == from && (car["ready_at"].as_str() < "2027-03-08") == is_first).count()
    };
    ["W", "A"].map(|from| [count(from, true), count(from, false)])
}

#[test]
fn a_surge_at_one_site_leaves_the_others_as_they_are() {
    let project = Project::with_orders(&[]);
    let transfers = "demand.transfer={per_day=200,arrivals='fixed'} horizon.days=14 planner.iterations=0";
    project.kpis(&format!("{transfers} demand.surges=[{{from=2027-03-08,to=2027-03-14,factor=3,site='a'}}]"));
    // Half of 1,400 a week start at A, give or take 19, and as many at B.
    let [_, [usual, surged]] = cars_by_week(&project);
    let from_b = project.table("cars").len() - usual - surged;
    assert!(usual.abs_diff(700) < 60 && surged.abs_diff(2100) < 100 && from_b.abs_diff(1400) < 70, "{surged} {from_b}");
    let mismatch = "run . --set demand.surges=[{from=2027-03-08,to=2027-03-14,factor=3,site='A',demand='outbound'}]";
    assert_mentions(&project.fail(mismatch), &["is no origin of outbound cars"]);
}

#[test]
fn events_change_listed_and_drawn_cars_on_request() {
    let rows = (1..=14)
        .flat_map(|day| ["W,A", "A,B"].map(|lane| format!("{day}{},2027-03-{day:02},{lane},small,2", &lane[..1])));
    let rows: Vec<String> = rows.collect();
    let project = Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    for drawing in ["never", "always"] {
        let cars = |listed: bool| {
            project.kpis(&format!(
                "horizon.days=14 demand.draw_weeks={drawing} demand.shutdowns=[{{from=2027-03-01,to=2027-03-03,listed={listed}}}] \
                 demand.surges=[{{from=2027-03-08,to=2027-03-14,factor=1.5,site='A',listed={listed}}}]"
            ));
            cars_by_week(&project)
        };
        assert_eq!([cars(false), cars(true)], [[[14, 14], [14, 14]], [[8, 14], [14, 21]]], "{drawing}");
    }
}
