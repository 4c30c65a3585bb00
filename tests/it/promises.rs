//! Dispatch by promises: cases on paper, what it may not know, and how it fares beside urgency.

use crate::support::{Project, SITES, assert_mentions, assert_near, number, text};

const PROMISES: &str = "policy.dispatch=promises";

/// When the trips leave. A trip to A and back costs 540, and unloads two hours after it leaves.
fn dispatches(orders: &[&str], settings: &str) -> Vec<String> {
    let project = Project::with_orders(orders);
    project.kpis(&format!("{PROMISES} demand.outbound.promise_days=4 {settings}"));
    project.times("trips", "dispatched_at")
}

/// Two plants, four DCs and cars of both kinds for five weeks.
pub fn two_plants() -> Project {
    let project = Project::empty();
    let scenario = "horizon = {start = 2027-03-01, warmup_days = 7, days = 28}
        network.sites = 'sites.csv'
        demand.outbound = {per_day = 9, class_mix = [2, 1, 1], promise_days = 5}
        demand.transfer = {per_day = 3, class_mix = [2, 1, 1], promise_days = 7}
        policy = {dispatch = 'promises', transfer_share = 0.4}
        fleet = [{id='west', home='W', count=7, slots=[2,2,1], cost_per_km=1.5, cost_per_stop=20, cost_per_trip=50},
                 {id='east', home='V', count=7, slots=[2,2,2], cost_per_km=1.75, cost_per_stop=20, cost_per_trip=50}]";
    let more_sites = "V,warehouse,500,90\nC,dc,420,-200\nD,dc,700,300\n";
    project.write("scenario.toml", scenario).write("sites.csv", format!("{SITES}{more_sites}"));
    project
}

/// Drivers, weights, moves, opening hours, hires and a change of the fleet, for [`two_plants`].
pub const ALL_RULES: &str = "operations.driver_rules=eu operations.driving_bans=[{from='sun',to='sun'}] \
    operations.dc_hours=['06:00','20:00'] operations.max_trip_hours=120 operations.max_moves=2 \
    operations.minutes_per_move=10 operations.dispatch_at=['06:00','14:00'] sizes.kg=[1400,1750,2300] \
    fleet.west.payload_kg=8000 fleet.west.cost_per_move=50 fleet.west.changes=[{date=2027-03-20,add=-1}] \
    fleet.east.hired=true fleet.east.count=2 demand.outbound.promise_days=7 demand.transfer.promise_days=9";

#[test]
fn a_car_waits_for_company_until_the_last_dispatch_that_keeps_its_promise() {
    let car = "first,2027-03-01,W,A,small,1";
    assert_eq!(dispatches(&[car], ""), ["04 08:00"]);
    assert_eq!(dispatches(&[car, "second,2027-03-03 12:00,W,A,small,1"], ""), ["04 08:00"]);
    assert_eq!(dispatches(&[car], "operations.dispatch_at=['08:00','21:00','23:00']"), ["04 21:00"]);
    assert_eq!(dispatches(&[car], "operations.holidays=[{from=2027-03-03,to=2027-03-04}]"), ["02 08:00"]);
    assert_eq!(dispatches(&[car], "operations.dc_days=['mon','tue','wed']"), ["03 08:00"]);
    assert_eq!(dispatches(&[car], "operations.driving_bans=[{from='thu',to='thu'}]"), ["03 08:00"]);
    let withdrawn = "fleet.own.changes=[{date=2027-03-03,add=-1},{date=2027-03-06,add=1}]";
    assert_eq!(dispatches(&[car], withdrawn), ["02 08:00"]);
    // A opens on Thursday in time, but Wednesday's trip would wait too long for that, and Thursday's come too late.
    let short_trips =
        "operations.dc_days=['tue','thu'] operations.dc_hours=['00:00','10:30'] operations.max_trip_hours=5";
    assert_eq!(dispatches(&[car], &format!("{short_trips} demand.outbound.promise_days=3.25")), ["02 08:00"]);
    // At 6 km/h the drive takes 20 hours.
    assert_eq!(dispatches(&[car], "operations.speed_kmh=6"), ["03 08:00"]);
}

#[test]
fn the_users_prices_decide_between_haulage_lateness_and_holding() {
    let car = ["first,2027-03-01,W,A,small,1"];
    assert_eq!(dispatches(&car, "policy.holding_cost_per_day=600"), ["01 08:00"]);
    assert_eq!(dispatches(&car, "policy.holding_cost_per_day.transfer=600"), ["04 08:00"]);
    assert_eq!(dispatches(&car, "policy.late_cost=600"), ["04 08:00"]);
    // Where lateness is cheap the car hopes for company, but not for ever.
    let cheap = dispatches(&car, "policy.late_cost=1 horizon.days=21");
    assert!(cheap.len() == 1 && cheap[0].as_str() > "05", "{cheap:?}");
    assert_eq!(dispatches(&car, "policy.late_cost=1 policy.expedite=true"), ["04 08:00"]);
}

#[test]
fn a_hire_keeps_a_promise_that_the_free_carriers_of_the_fleet_cannot() {
    // The own carrier costs nothing, and has one slot for a large car. Both cars must leave on the first day.
    let project = Project::with_orders(&["car,2027-03-01,W,A,large,2"]);
    let free = "{id='own', cost_per_km=0, cost_per_stop=0, cost_per_trip=0}";
    project.write(
        "hire.toml",
        format!("extends = '.'\nfleet = [{free}, {{id='spot', home='W', slots=[0,0,1], hired=true}}]"),
    );
    project.succeed("run hire.toml --out out --set policy.dispatch=promises --set demand.outbound.promise_days=1");
    assert_eq!(project.times("cars", "delivered_at"), ["01 10:00"; 2]);
}

#[test]
fn late_and_holding_costs_are_reported_apart_and_only_if_given() {
    // Both cars are promised for 06:00. One is unloaded at 10:00, and the other fits no slot until the week ends.
    let project = Project::with_orders(&["late,2027-03-01,W,A,small,1", "stuck,2027-03-01,A,B,large,1"]);
    let both = "demand.outbound.promise_days=0.25 demand.transfer.promise_days=0.25 fleet.own.slots=[4,0,0]";
    let prices =
        "policy.late_cost=100 policy.late_cost.transfer=7 policy.late_cost_per_day=60 policy.holding_cost_per_day=24";
    let kpis = project.kpis(&format!("{both} {prices}"));
    assert_near(kpis["outbound_late_cost"].clone(), 100.0 + 60.0 * 4.0 / 24.0);
    assert_near(kpis["transfer_late_cost"].clone(), 7.0 + 60.0 * 6.75);
    assert_near(kpis["holding_cost"].clone(), 10.0);
    assert_near(kpis["cost"].clone(), 540.0 + 700.0);
    project.succeed("run out --out again");
    assert_eq!(project.json("again/summary.json")["kpis"], kpis);
    assert_eq!(project.kpis(&format!("{both} {PROMISES}"))["late_cost"], 0.0);
}

#[test]
fn bad_prices_are_refused_and_keys_without_effect_are_named() {
    let project = two_plants();
    for (setting, parts) in [
        ("late_cost=-1", &["policy.late_cost"][..]),
        ("late_cost.transfer=-1", &["policy.late_cost.transfer"]),
        ("late_cost=dear", &["a number, or one for each kind"]),
        ("holding_cost_per_day.outbund=1", &["outbund", "outbound"]),
        ("dispatch=promise", &["promises"]),
    ] {
        assert_mentions(&project.fail(&format!("validate . --set policy.{setting}")), parts);
    }
    project.write("variant.toml", "extends = '.'\nhorizon.days = 1").succeed("run variant.toml --out out");
    assert!(!project.warnings().contains("no effect"), "{}", project.warnings());
    project.kpis("urgency.scale=2 horizon.days=1");
    assert_mentions(&project.warnings(), &["urgency.scale has no effect"]);
    project.kpis("urgency.scale=2 horizon.days=1 policy.dispatch=urgency policy.late_cost_scale=2");
    assert!(!project.warnings().contains("urgency.scale"));
    assert_mentions(&project.warnings(), &["late_cost_scale has no effect"]);
}

#[test]
fn cutting_the_orders_off_at_a_date_leaves_every_earlier_trip_as_it_was() {
    let project = two_plants();
    project.kpis("planner.effort=0");
    let row = |car: &crate::support::Row| {
        ["ready_at", "car", "from", "to", "class", "promised_at"].map(|key| &*car[key]).join(",")
    };
    // D has no car in the first weeks, so a dispatcher that knew of its later ones would give itself away.
    let rows = project.table("cars").iter().map(row).collect::<Vec<_>>().into_iter();
    let rows: Vec<String> = rows.filter(|row| row.as_str() > "2027-03-19" || !row.contains(",D,")).collect();
    for settings in ["", "policy.mix=separate", "policy.mix=dedicated", ALL_RULES] {
        let trips_before = |cut: &str, date: &str| {
            let known: Vec<&str> = rows.iter().map(String::as_str).filter(|&row| row < cut).collect();
            project.write("orders.csv", format!("ready_at,id,from,to,class,promised_at\n{}\n", known.join("\n")));
            project.kpis(&format!(
                "demand.orders=orders.csv demand.outbound.per_day=0 demand.transfer.per_day=0 planner.effort=0.3 {settings}"
            ));
            let trips = project.table("trips").into_iter().filter(|trip| trip["dispatched_at"].as_str() < date);
            let trips: Vec<_> = trips.collect();
            let cars = project.table("cars").into_iter();
            (cars.filter(|car| trips.iter().any(|trip| trip["trip"] == car["trip"])).collect::<Vec<_>>(), trips)
        };
        for date in ["2027-03-08", "2027-03-19"] {
            let whole = trips_before("2028", date);
            assert!(whole.1.len() > 2 && trips_before(date, date) == whole, "{date} {settings}");
        }
    }
}

#[test]
fn the_same_seed_gives_the_same_trips_in_any_currency() {
    let project = two_plants();
    let legs = |settings: &str| {
        project.kpis(settings);
        text(&project.read("out/legs.csv"))
    };
    let times_1024 = "fleet.west.cost_per_km=1536 fleet.east.cost_per_km=1792 fleet.west.cost_per_stop=20480 \
        fleet.east.cost_per_stop=20480 fleet.west.cost_per_trip=51200 fleet.east.cost_per_trip=51200";
    let usual = legs("");
    assert!(usual == legs("") && usual == legs(times_1024) && usual != legs("seed=2"));
}

#[test]
fn promises_are_kept_under_each_mix_and_all_the_rules() {
    let project = two_plants();
    let hourly = (0..24).map(|hour| format!("'{hour:02}:00'")).collect::<Vec<_>>().join(",");
    let hourly = format!("operations.dispatch_at=[{hourly}] planner.effort=0.3");
    for settings in ["", "policy.mix=separate", "policy.mix=dedicated", ALL_RULES, &hourly] {
        let kpis = project.kpis(settings);
        let rates = ["outbound_on_time_rate", "transfer_on_time_rate"].map(|name| number(&kpis, name));
        assert!(rates.iter().all(|&rate| rate >= 0.97), "{rates:?} {settings}");
    }
}

#[test]
fn it_is_cheaper_than_urgency_and_with_too_few_carriers_gives_no_car_up() {
    let project = two_plants();
    let both =
        |settings: &str| ["promises", "urgency"].map(|way| project.kpis(&format!("policy.dispatch={way} {settings}")));
    let [promises, urgency] = both("");
    assert!(number(&promises, "cost_per_car") < 0.95 * number(&urgency, "cost_per_car"));

    let [promises, urgency] = both("fleet.west.count=1 fleet.east.count=1 horizon.days=63");
    assert_eq!(promises["backlog_growing"], true);
    assert!(number(&promises, "cars_carried") >= number(&urgency, "cars_carried"));
    // Lanes with slow trips wait longer than others, but every car of those ten weeks leaves in the end.
    let later = project.kpis("fleet.west.count=1 fleet.east.count=1 horizon.days=203");
    assert!(number(&later, "oldest_waiting_days") < 140.0, "{later}");
}

#[test]
fn a_comparison_says_whether_each_side_keeps_the_promises() {
    let project = two_plants();
    project.write("few.toml", "extends = '.'\nname = 'few'\nfleet = [{id='west', count=1}, {id='east', count=1}]");
    let compare = |line: &str| project.results(&format!("compare --replications 4 {line}"), "planner.effort=0.3");
    assert_mentions(
        compare("")["finding"].as_str().unwrap(),
        &["Joint handling costs", "Both keep the promises, to the target of 95%"],
    );
    assert_mentions(
        compare("--against few.toml")["finding"].as_str().unwrap(),
        &["“few” falls behind: its backlog keeps growing"],
    );
}

#[test]
fn equal_service_takes_out_a_saving_that_is_only_lateness() {
    let project = two_plants();
    project.write("lax.toml", "extends = '.'\nname = 'lax'\npolicy.late_cost_scale = 0.0625");
    project.succeed("compare lax.toml --against . --equal-service --replications 2 --set planner.effort=0.3 --out out");
    let summary = project.json("out/summary.json");
    let (equal, rate) = (&summary["equal_service"], "outbound_on_time_rate");
    assert!(summary["sides"]["lax"]["kpis"][rate]["mean"].as_f64().unwrap() < number(&equal["target"], rate) - 0.02);
    assert!(number(&equal["sides"][0], rate) >= number(&equal["target"], rate) - 1e-6, "{equal}");
    let settings = equal["sides"][0]["settings"].as_array().unwrap();
    assert!(settings.iter().any(|setting| number(setting, "outbound_late_cost_factor") > 1.0), "{equal}");
    assert!(number(&equal["sides"][1]["saving_against_it"], "mean").abs() < 0.02, "{equal}");
    assert_mentions(summary["finding"].as_str().unwrap(), &["At equal service, an on-time rate of"]);
}
