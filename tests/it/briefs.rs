//! `brief`.

use crate::designs::based_far_away;
use crate::support::{Project, assert_mentions, assert_near, text};

#[test]
fn a_brief_gives_the_yearly_saving_marks_generated_cars_and_links_to_its_detail() {
    let project = based_far_away();
    let summary = project.results("brief --replications 2", "operations.co2_kg_per_km=0.5");
    // As in the design: each day two carriers, 240 km and a stop fewer.
    for (figure, a_day) in [("cost", 690.0), ("km", 240.0), ("co2_kg", 120.0)] {
        assert_near(summary["yearly_saving"][figure]["mean"].clone(), 365.0 * a_day);
    }
    assert_mentions(
        summary["finding"].as_str().unwrap(),
        &["Own 1 truck in place of 3. That costs 252,000 EUR a year less"],
    );
    let page = text(&project.read("out/report.html"));
    assert_mentions(&page, &["Generated data", "was not checked against what really happened", "43.8 t", "87,600 km"]);
    let links: Vec<&str> = page.split("<a href=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert_eq!(links, ["fleet/report.html", "proposal/report.html", "recommended.toml", "report.xlsx"]);
    assert!(links.iter().all(|link| project.path("out").join(link).exists()));
    project.succeed("report out");
    assert_eq!(text(&project.read("out/report.html")), page);
}

/// Three weeks in which each weekday had a trip with one car to A, at this cost, and one to B, which is 160 km longer.
fn history(cost: f64) -> Project {
    history_with_costs(cost, cost + 320.0)
}

fn history_with_costs(to_a: f64, to_b: f64) -> Project {
    let days = (1..=19).filter(|day| (1..=5).contains(&(day % 7)));
    let rows = days.flat_map(|day| {
        [("A", to_a), ("B", to_b)]
            .map(|(to, cost)| format!("{to}{day},2027-03-{day:02},W,{to},small,2027-03-{day:02},{to}{day},{cost}\n"))
    });
    let project = Project::with_orders(&[]);
    let header = "id,ready_at,from,to,class,actual_delivered_at,actual_trip,actual_cost";
    project.write("orders.csv", format!("{header}\n{}", rows.collect::<String>()));
    project
}

#[test]
fn a_brief_adopts_what_history_supports_but_does_not_count_the_fleet_twice() {
    let settings = "fleet.own.count=3 operations.dc_days=['mon','tue','wed','thu','fri']";
    // Trips of 240 and 400 km, which the scenario prices at 540 and 860. Three carriers for 19 days add 190 a car.
    let project = history(540.0 + 190.0);
    let summary = project.results("brief --replications 2", settings);
    assert_mentions(&summary["details"].to_string(), &["Guess: your real costs include owning", "drawn from 3 weeks"]);
    assert_near(summary["history"]["simulated"]["own_trips"]["error"].clone(), 0.0);
    let summary =
        project.results("brief --replications 2", &format!("{settings} demand.actual_cost_includes_ownership=false"));
    assert_mentions(
        summary["texts"]["history"].as_str().unwrap(),
        &["200 per stop in place of 10. That is not adopted"],
    );
    let summary = history(540.0 + 30.0).results("brief --replications 2", settings);
    assert_mentions(summary["texts"]["history"].as_str().unwrap(), &["first corrected to a cost of 40 per stop"]);
}

/// The brief's words on history, and the cost per km that it recommends with.
fn adopted(project: &Project, settings: &str) -> (String, f64) {
    let settings = format!("fleet.own.count=3 demand.actual_cost_includes_ownership=false {settings}");
    let summary = project.results("brief --replications 1", &settings);
    let recommended: toml::Table = text(&project.read("out/recommended.toml")).parse().unwrap();
    (summary["texts"]["history"].as_str().unwrap().into(), recommended["fleet"][0]["cost_per_km"].as_float().unwrap())
}

#[test]
fn a_brief_adopts_no_price_far_from_the_users_own_unless_that_was_a_guess() {
    // 240 and 400 km at 5, where the scenario has 2, with a stop at 10 and the trip at 50.
    let project = history_with_costs(1260.0, 2060.0);
    let (words, per_km) = adopted(&project, "");
    assert_mentions(&words, &["a cost of 5 per km in place of 2. That is not adopted, as it is far from your own"]);
    assert_eq!(per_km, 2.0);
    assert_mentions(&text(&project.read("out/report.html")), &["Do not decide on this yet", "That is not adopted"]);
    assert_eq!(adopted(&project, "fleet.own.guessed.cost_per_km=2").1, 5.0);
}

#[test]
fn a_brief_adopts_nothing_from_a_model_that_is_unfit_with_it() {
    // At 3 per km. Whatever the prices, no truck that leaves at 23:00 delivers on the same day.
    let project = history_with_costs(780.0, 1260.0);
    assert_eq!(adopted(&project, "").1, 3.0);
    let (words, per_km) = adopted(&project, "operations.dispatch_at=['23:00']");
    assert_mentions(&words, &["a cost of 3 per km in place of 2", "does not match history with it either"]);
    assert_eq!(per_km, 2.0);
}

#[test]
fn no_entry_is_given_a_price_of_nothing() {
    // At 1.20 per km. The same 0.80 less would take the vans below 0.
    let project = history_with_costs(348.0, 540.0);
    let vans = "[[fleet]]\nid = 'van'\nhome = 'B'\nslots = [1, 0, 0]\ncost_per_km = 0.5\n";
    project.write("scenario.toml", [project.read("scenario.toml"), vans.into()].concat());
    let summary = project.results("backtest", "");
    let proposal = summary["proposals"].as_array().unwrap().iter().find(|one| one["key"] == "fleet.*.cost_per_km");
    assert_eq!((&proposal.unwrap()["supported"], &proposal.unwrap()["withheld"]), (&1.2.into(), &"zero".into()));
    assert_mentions(
        &summary["details"].to_string(),
        &["not adopted, as it would bring some carriers' price to about 0"],
    );
    // The type whose trips they were gets that price for itself.
    let calibrated: toml::Table = String::from_utf8(project.read("out/calibrated.toml")).unwrap().parse().unwrap();
    assert_eq!([0, 1].map(|entry| calibrated["fleet"][entry]["cost_per_km"].as_float().unwrap()), [1.2, 0.5]);
}

#[test]
fn a_design_says_if_its_scenario_failed_a_backtest() {
    const FAILED: &str = "the scenario failed a backtest";
    let design = |project: &Project| project.results("design-fleet --replications 1", "fleet.own.count=3");
    let sound = design(&history(540.0));
    assert!(sound["backtest"].is_string() && !sound["finding"].as_str().unwrap().contains(FAILED));

    let project = history_with_costs(1260.0, 2060.0);
    assert_mentions(design(&project)["finding"].as_str().unwrap(), &[FAILED]);
    adopted(&project, "");
    assert_mentions(&text(&project.read("out/fleet/report.html")), &[FAILED]);

    // A history that cannot be read stops no design.
    project.write("orders.csv", text(&project.read("orders.csv")).replacen(",1260", ",dear", 1));
    assert!(design(&project)["backtest"].is_null());
}
