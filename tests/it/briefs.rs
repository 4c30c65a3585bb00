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
    let days = (1..=19).filter(|day| (1..=5).contains(&(day % 7)));
    let rows = days.flat_map(|day| {
        [("A", cost), ("B", cost + 320.0)]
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
    assert_mentions(summary["texts"]["history"].as_str().unwrap(), &["first corrected to a cost of"]);
}
