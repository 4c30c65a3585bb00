//! Results follow the carriers that work, and not how the fleet is listed or what stands idle.

use serde_json::Value;

use crate::support::{Project, SITES, assert_near, text};

/// Three types at two homes. One carrier at V leaves half-way.
const GROUPED: &str = "
{id='small', home='W', count=3, slots=[2,1,1], cost_per_km=1.1, cost_per_day=100.1},
{id='large', home='W', count=2, slots=[3,2,1], cost_per_km=1.7, cost_per_day=130.3},
{id='east', home='V', count=2, slots=[2,1,1], cost_per_km=1.1, cost_per_day=100.1, changes=[{date=2027-03-15,add=-1}]},";

/// The same carriers, one by one and shuffled.
const SINGLY: &str = "
{id='t7', home='V', slots=[2,1,1], cost_per_km=1.1, cost_per_day=100.1},
{id='t3', home='W', slots=[3,2,1], cost_per_km=1.7, cost_per_day=130.3},
{id='t6', home='W', slots=[2,1,1], cost_per_km=1.1, cost_per_day=100.1},
{id='t1', home='V', slots=[2,1,1], cost_per_km=1.1, cost_per_day=100.1, changes=[{date=2027-03-15,add=-1}]},
{id='t2', home='W', slots=[2,1,1], cost_per_km=1.1, cost_per_day=100.1},
{id='t5', home='W', slots=[3,2,1], cost_per_km=1.7, cost_per_day=130.3},
{id='t4', home='W', slots=[2,1,1], cost_per_km=1.1, cost_per_day=100.1},";

/// Random small and medium cars from two plants to four DCs. The site Far has none.
fn with_fleet(entries: &str) -> Project {
    let project = Project::empty();
    let scenario = format!(
        "fleet = [{entries}\n]
        horizon = {{start = 2027-03-01, warmup_days = 7, days = 21}}
        network = {{sites = 'sites.csv', shares = {{Far = 0}}}}
        demand.outbound = {{per_day = 9, class_mix = [2, 1, 0]}}
        demand.transfer = {{per_day = 3, class_mix = [2, 1, 0]}}
        planner.effort = 0.3"
    );
    let more_sites = "V,warehouse,500,90\nC,dc,420,-200\nD,dc,700,300\nFar,warehouse,-9000,0\n";
    project.write("scenario.toml", scenario).write("sites.csv", format!("{SITES}{more_sites}"));
    project
}

/// A run's figures, and when and where its trips went.
fn run(entries: &str, settings: &str) -> (Value, String) {
    let project = with_fleet(entries);
    (project.kpis(settings), text(&project.read("out/legs.csv")))
}

#[test]
fn a_run_is_the_same_with_carriers_grouped_or_listed_singly_in_any_order() {
    for settings in [
        "",
        "policy.mix=dedicated",
        "policy.expedite=true disruptions.travel_time_noise=0.3",
        "policy.dispatch=promises",
    ] {
        assert_eq!(run(GROUPED, settings), run(SINGLY, settings), "{settings}");
    }
}

#[test]
fn the_lane_credit_is_priced_on_the_carrier_that_suits_the_lane() {
    // The trip costs 540, so the credit is 135. With 100 and 100 a day, the car is worth 568 on the fourth day.
    let project = Project::with_orders(&["one,2027-03-01,W,A,small,1"]);
    project.write("sites.csv", format!("{SITES}Far,warehouse,-9000,0\n"));
    for idle in ["home='W', count=9, cost_per_km=50", "home='Far', count=9, cost_per_km=0.1"] {
        project
            .write("idle.toml", format!("extends = 'scenario.toml'\nfleet = [{{id='idle', slots=[2,1,1], {idle}}}]"));
        project.succeed("run idle.toml --out out --set urgency={lane_credit=1,outbound={base=100,per_day=100}}");
        assert_eq!(project.times("trips", "dispatched_at"), ["04 08:00"], "{idle}");
    }
}

#[test]
fn expediting_does_not_count_on_a_nearer_carrier_that_is_too_dear_to_be_sent() {
    // It is due at 09:00 on the fourth. From W it takes two hours, and from V 24 more.
    let project = Project::with_orders(&["car,2027-03-01 09:00,W,A,small,1"]);
    project.write("sites.csv", format!("{SITES}V,warehouse,0,1440\n"));
    let fleet = "fleet = [{id='own', cost_per_km=900}, {id='cheap', home='V', slots=[4,0,0]}]";
    let settings = "urgency.scale = 0\ndemand.outbound.promise_days = 3\npolicy.expedite = true";
    project.write("far.toml", format!("extends = 'scenario.toml'\n{fleet}\n{settings}"));
    project.succeed("run far.toml --out out");
    assert_eq!(project.times("trips", "dispatched_at"), ["02 08:00"]);
}

#[test]
fn one_more_carrier_of_an_ample_type_adds_its_daily_cost_and_nothing_else() {
    let plenty = "{id='own', home='W', count=40, slots=[2,1,1]},";
    for settings in ["", "policy.dispatch=promises"] {
        let (before, legs_before) = run(plenty, settings);
        let parked = "{id='parked', cost_per_day=70, home='W', slots=[2,1,1]}";
        let (after, legs_after) = run(&format!("{plenty}\n{parked}"), settings);
        assert!(legs_before == legs_after, "{settings}");
        assert_near(after["cost"].clone(), before["cost"].as_f64().unwrap() + 21.0 * 70.0);
    }
}

#[test]
fn any_other_carrier_that_never_moves_saves_nothing_beyond_chance() {
    const SEEDS: usize = 8;
    /// Student's, for one side and 0.1%.
    const QUANTILE: f64 = 4.785;
    let hired = "{id='spot', home='W', count=3, slots=[2,1,1], cost_per_km=1.9, hired=true},";
    let fifteen = "{id='own', home='W', count=15, slots=[2,1,1]},";
    for (fleet, idle, settings) in [
        (fifteen, "home='W', slots=[2,1,1]", ""),
        (fifteen, "home='W', slots=[2,1,1]", "policy.dispatch=promises"),
        (GROUPED, "home='Far', slots=[2,1,1]", ""),
        (GROUPED, "home='Far', slots=[2,1,1]", "policy.mix=dedicated"),
        (GROUPED, "home='W', slots=[9,9,9], cost_per_trip=900000", "policy.mix=separate"),
        (GROUPED, "home='Far', slots=[2,1,1], cost_per_km=0", "operations.max_trip_km=3000 policy.expedite=true"),
        (hired, "home='Far', slots=[2,1,1]", ""),
        (GROUPED, "home='Far', slots=[2,1,1]", "policy.dispatch=promises"),
        (GROUPED, "home='W', slots=[9,9,9], cost_per_trip=900000", "policy.dispatch=promises"),
    ] {
        let fleets = [fleet.into(), format!("{fleet}\n{{id='parked', {idle}}}")].map(|fleet| with_fleet(&fleet));
        let saving = |seed: usize| {
            let cost = |project: &Project| project.kpis(&format!("seed={seed} {settings}"))["cost_per_car"].as_f64();
            cost(&fleets[0]).unwrap() - cost(&fleets[1]).unwrap()
        };
        let savings: Vec<f64> = (1..=SEEDS).map(saving).collect();
        let mean = savings.iter().sum::<f64>() / SEEDS as f64;
        let variance = savings.iter().map(|saving| (saving - mean).powi(2)).sum::<f64>() / (SEEDS - 1) as f64;
        assert!(mean <= QUANTILE * (variance / SEEDS as f64).sqrt(), "{idle} {settings}: {savings:?}");
    }
}

#[test]
fn a_sizing_is_the_same_with_carriers_grouped_or_listed_singly_in_any_order() {
    for [of_grouped, of_singly] in [["", ""], ["--fleet small", "--fleet t4"]] {
        let [grouped, singly] = [(GROUPED, of_grouped), (SINGLY, of_singly)].map(|(entries, flag)| {
            let command = format!("size-fleet --on-time 0.8 --replications 2 {flag}");
            with_fleet(entries)
                .results(&command, "planner.effort=0.05 demand.outbound.per_day=4 demand.transfer.per_day=1")
        });
        assert_eq!(grouped["recommended"], singly["recommended"]);
        let [grouped, singly] = [&grouped, &singly].map(|summary| &summary["answers"]["joint"]["fewest"]);
        assert!(grouped["kpis"].is_object() && grouped["kpis"] == singly["kpis"]);
        for (id, ids) in [("small", &["t2", "t4", "t6"][..]), ("large", &["t3", "t5"]), ("east", &["t1", "t7"])] {
            let sum: Option<u64> = ids.iter().map(|id| singly["counts"][id].as_u64()).sum();
            assert_eq!(grouped["counts"][id].as_u64(), sum, "{id}");
        }
    }
}
