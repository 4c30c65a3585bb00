//! Cars that are given away, on cases that are worked out on paper.

use crate::support::{Project, assert_mentions, assert_near, column, numbers};

/// A trip to A costs 540 and one to B 860, and the week's owning 700. Promises are for Friday noon.
pub fn project(cars_for_a: usize, cars_for_b: usize, subcontractors: &str) -> Project {
    let project = Project::with_orders(&[]);
    let orders = format!(
        "id,ready_at,from,to,class,count,promised_at\n\
         a,2027-03-01,W,A,small,{cars_for_a},2027-03-05 12:00\nb,2027-03-01,W,B,small,{cars_for_b},2027-03-05 12:00\n"
    );
    let scenario = crate::support::SCENARIO.replace("base = 5000, per_day = 1", "base = 150, per_day = 100");
    let scenario = format!("subcontractors = [{subcontractors}]\npolicy.dispatch = 'promises'\n{scenario}");
    project.write("orders.csv", orders).write("scenario.toml", scenario);
    project
}

/// It asks 220 to A and 300 to B.
pub const BY_KM: &str = "{id = 'other', price_per_car = 100, price_per_car_km = 1, days = 2}";

#[test]
fn a_full_load_stays_with_our_truck_and_a_lone_car_goes_at_its_last_chance() {
    for dispatch in ["urgency", "promises"] {
        let project = project(4, 1, BY_KM);
        let kpis = &project.results("run", &format!("policy.dispatch={dispatch}"))["kpis"];
        let expected = [
            ("cost", 540.0 + 300.0 + 700.0),
            ("cost_per_car", 308.0),
            ("subcontracted_cost", 300.0),
            ("subcontracted_cars", 1.0),
            ("trips", 1.0),
            ("km_per_car", 60.0),
            ("on_time_rate", 1.0),
            // 240 km, and 300 tonne-km at a sixth of a kg.
            ("co2_kg", 290.0),
        ];
        expected.into_iter().for_each(|(name, expected)| assert_near(kpis[name].clone(), expected));
        assert_eq!(column(&project.table("cars"), "subcontractor"), ["", "", "", "", "other"]);
        assert_eq!(project.times("lots", "delivered_at"), ["05 08:00"]);
        assert_eq!(numbers(&project.table("lanes"), "cost_with_owning"), [1240.0, 300.0]);
    }
}

#[test]
fn the_nearest_rate_of_a_card_wins_and_a_load_is_charged_where_that_is_less() {
    let project = project(0, 3, "{id = 'card', rates = 'rates.csv', cars_per_load = 2, days = 1, price_per_car = 99}");
    project.write("sites.csv", "id,kind,x,y,region\nW,warehouse,0,0,\nA,dc,120,0,East\nB,dc,120,160,North\n");
    let cost = |rates: &str| project.write("rates.csv", rates).kpis("")["subcontracted_cost"].clone();
    assert_near(cost("From,To,Rate per car\nW,A,10\n"), 3.0 * 99.0);
    assert_near(cost("from,to,price_per_car\n,north,20\nW,North,30\nW,,40\n"), 90.0);
    assert_near(cost("to,class,price_per_car\nB,,20\nB,small,15\nB,large,50\n"), 45.0);
    // 200 km are 124.3 miles.
    assert_near(cost("From miles;To miles;Rate\n0;124;20,5\n125;250;30,5\n"), 91.5);
    assert_near(cost("to,price_per_car,price_per_load\nB,60,100\n"), 160.0);
    assert_near(cost("to,price_per_load\nB,100\n"), 200.0);
    assert_near(cost("to,price_per_car,Minimum charge\nB,20,75\n"), 75.0);
    project.write("rates.csv", "to,price_per_car\nB,0\nAtlantis,5\n").results("run", "");
    assert_mentions(&project.warnings(), &["rates.csv:2", "has no price", "\"Atlantis\" is no site or region"]);
}

#[test]
fn a_daily_limit_is_kept_and_its_room_is_used_from_the_first_day() {
    let project = project(0, 6, "{id = 'small', price_per_car = 50, days = 2, cars_per_day = 2}");
    assert_near(project.results("run", "")["kpis"]["on_time_rate"].clone(), 1.0);
    assert_eq!(project.times("lots", "given_at"), ["01 08:00", "02 08:00", "03 08:00"]);
    assert_eq!(numbers(&project.table("lots"), "cars"), [2.0; 3]);
}

#[test]
fn a_promised_volume_draws_cars_from_a_cheaper_way_and_what_is_short_is_paid_for() {
    let promised = "{id = 'promised', price_per_car = 330, days = 1, promised_cars_per_week = 3, shortfall_price = 80}";
    let project = project(0, 1, &format!("{BY_KM}, {promised}"));
    assert_near(project.results("run", "")["kpis"]["subcontracted_cost"].clone(), 330.0 + 2.0 * 80.0);
    assert_eq!(numbers(&project.table("subcontractors"), "cars"), [0.0, 1.0]);
    let too_little = "subcontractors.promised.shortfall_price=20";
    assert_near(project.kpis(too_little)["subcontracted_cost"].clone(), 300.0 + 3.0 * 20.0);
}

#[test]
fn cars_that_no_carrier_can_take_are_given_away_and_wait_for_their_site_to_open() {
    let project = project(0, 1, BY_KM);
    for settings in ["fleet.own.count=0", "operations.max_trip_km=100", "fleet.own.count=0 policy.dispatch=urgency"] {
        project.succeed(&format!("validate . --set {}", settings.replace(' ', " --set ")));
        assert_near(project.kpis(settings)["on_time_rate"].clone(), 1.0);
    }
    project.results("run", "fleet.own.count=0 operations.dc_days=['thu'] operations.dc_hours=['10:00','16:00']");
    assert_eq!(project.times("lots", "delivered_at"), ["04 10:00"]);
}

#[test]
fn terms_that_are_incomplete_or_at_odds_are_refused_with_their_mend() {
    let refusal = |entry: &str, rates: &str| project(1, 1, entry).write("rates.csv", rates).fail("run .");
    assert_mentions(&refusal("{id = 'x'}", ""), &["subcontractors[0]", "has no price"]);
    assert_mentions(&refusal("{id = 'x', price_per_load = 5}", ""), &["days", "cars_per_load"]);
    let card = "{id = 'x', rates = 'rates.csv', days = 1}";
    assert_mentions(&refusal(card, "to,price_per_car\nA,5\nA,6\n"), &["rates.csv:3", "other terms"]);
    assert_mentions(&refusal(card, "to,fee\nA,5\n"), &["prices are missing", "subcontractors.0.rates.columns"]);
}

#[test]
fn hindsight_keeps_a_car_for_company_that_the_run_could_not_foresee() {
    // The run gives the first car away on Wednesday, for 300. Three more fill a trip on Thursday, which had room for it.
    let project = project(0, 1, BY_KM);
    let first = String::from_utf8(project.read("orders.csv")).unwrap();
    project.write("orders.csv", first + "later,2027-03-04,W,B,small,3,2027-03-05 12:00\n");
    for rota in ["", "--set operations.dispatch_until=12:00"] {
        project.succeed(format!("hindsight . --iterations 2000 --out out {rota}").trim_end());
        let summary = project.json("out/summary.json");
        assert_near(summary["kpis"]["cost"].clone(), 860.0 + 700.0);
        assert_near(summary["hindsight"]["gap"].clone(), 300.0 / 860.0);

        // At 200 a car, four cost less than the trip.
        let eager = "--set policy.dispatch=urgency --set subcontractors.other.price_per_car=0 --set subcontractors.other.days=1";
        project.succeed(format!("hindsight . --iterations 2000 --out out {eager} {rota}").trim_end());
        assert_near(project.json("out/summary.json")["kpis"]["cost"].clone(), 4.0 * 200.0 + 700.0);
    }
}

#[test]
fn a_design_weighs_owning_against_the_subcontractor_lane_by_lane() {
    // A full trip to A is 340 cheaper than giving its cars away, which pays for a truck at 10 a day but not at 100.
    let project = project(4, 1, BY_KM);
    let summary = project.results("design-fleet --replications 2", "fleet.own.cost_per_day=10");
    let (found, a_year) = (&summary["make_or_buy"], 365.0 / 7.0);
    assert_eq!(summary["types"][0]["recommended"], 1);
    assert_near(found["all_given"]["extra_cost_a_year"]["mean"].clone(), (340.0 - 70.0) * a_year);
    assert_near(found["all_own"]["extra_cost_a_year"]["mean"].clone(), (860.0 - 300.0) * a_year);
    assert_near(found["keep"]["worth_a_year"].clone(), (880.0 - 610.0) * a_year);
    assert_mentions(&summary["details"].to_string(), &["Give 20.0% of the cars", "Keep W → A", "Give away W → B"]);

    let summary = project.results("brief --replications 2", "");
    assert_eq!(summary["types"][0]["recommended"], 0);
    assert_eq!(column(&project.table("make_or_buy"), "choice"), ["give away"; 2]);
}
