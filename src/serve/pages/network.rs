//! A scenario's sites and main lanes on the map, with what is doubtful about them.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::housekeeping::renaming;
use super::place;
use crate::model::SiteKind;
use crate::report::assumptions;
use crate::report::canvas::Place;
use crate::scenario::{Scenario, demand};
use crate::serve::exchange::{Answer, App, Parameters, shown};
use crate::serve::layout::{Step, command, document, steps, unreadable, warning};
use crate::serve::map::Map;
use crate::serve::request::scenario_word;
use crate::words::counted;

/// Of the outbound lanes, and of the transfers, which are thinner and would else all be left out.
const MOST_LANES: [usize; 2] = [45, 15];
const WIDEST_LANE: f64 = 9.0;

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    let file = parameters.scenario(&app.workspace)?;
    let loaded = match app.workspace.load(file) {
        Ok(loaded) => loaded,
        Err(error) => return shown(unreadable(&app.workspace, file, Step::Network, &error.to_string())),
    };
    let (scenario, mut kinds_in_doubt) = (&loaded.scenario, loaded.kinds_in_doubt());
    // A kind that the scenario itself gives has been settled.
    kinds_in_doubt.retain(|&site| !loaded.resolved.network.kinds.contains_key(&scenario.network.sites[site].id));
    let is_doubtful = |site: usize| {
        let quoted = format!("{:?}", scenario.network.sites[site].id);
        scenario.notices.iter().any(|notice| notice.contains(&quoted)) || kinds_in_doubt.contains(&site)
    };
    let doubtful: Vec<usize> = (0..scenario.network.sites.len()).filter(|&site| is_doubtful(site)).collect();
    let body = html! {
        @for notice in &scenario.notices { (warning(notice)) }
        @if !kinds_in_doubt.is_empty() { (warning(&about_kinds(scenario, &kinds_in_doubt))) }
        (network(scenario, &doubtful))
        (place::form(file, &loaded))
        p { a.button.primary href=(Step::Settings.address(file)) { "Next: the fleet and the rules" } }
        details {
            summary { "All that this scenario assumes" }
            dl { @for [topic, text] in assumptions(scenario, true) { dt { (topic) } dd { (text) } } }
        }
        (renaming(file))
        (command(&format!("carhaul validate {}", scenario_word(file))))
    };
    shown(document("Sites and lanes", steps(file, Some(Step::Network)), body))
}

fn about_kinds(scenario: &Scenario, sites: &[usize]) -> String {
    let taken = sites.iter().map(|&place| {
        let site = &scenario.network.sites[place];
        format!("{:?} as a {}", site.id, if site.kind == SiteKind::Warehouse { "warehouse" } else { "DC" })
    });
    let taken = taken.collect::<Vec<_>>().join(", ");
    format!(
        "The table of sites does not settle every kind. This takes {taken}. Cars from a warehouse are outbound, and the others transfers. To change that, go back to the files that you dropped, or edit network.kinds."
    )
}

fn network(scenario: &Scenario, doubtful: &[usize]) -> Markup {
    let sites = &scenario.network.sites;
    let places: Vec<Place> = sites.iter().map(Place::of).collect();
    let (mut volumes, mut weights) = (BTreeMap::<[usize; 2], usize>::new(), vec![0; sites.len()]);
    for order in demand::orders(scenario) {
        let ends = [order.from.index(), order.to.index()];
        *volumes.entry(ends).or_default() += 1;
        ends.into_iter().for_each(|site| weights[site] += 1);
    }
    doubtful.iter().for_each(|&site| weights[site] = usize::MAX);
    let mut lanes: Vec<([usize; 2], usize)> = volumes.into_iter().collect();
    lanes.sort_by_key(|lane| std::cmp::Reverse(lane.1));
    let (all_lanes, most) = (lanes.len(), lanes.first().map_or(1, |lane| lane.1));
    let mut kept = [0; 2];
    lanes.retain(|&([from, _], _)| {
        let kind = usize::from(!places[from].is_warehouse);
        kept[kind] += 1;
        kept[kind] <= MOST_LANES[kind]
    });

    let map = Map::new(&places);
    let lines = html! {
        @for &([from, to], cars) in lanes.iter().rev() {
            @let ([x1, y1], [x2, y2]) = (map.points[from], map.points[to]);
            line.lane.transfer[!places[from].is_warehouse] x1=(x1) y1=(y1) x2=(x2) y2=(y2) stroke-width=((WIDEST_LANE * cars as f64 / most as f64).max(1.0)) {
                title { (places[from].name) " to " (places[to].name) ": " (counted(cars, "car")) }
            }
        }
    };
    let rings = html! { @for &site in doubtful { circle.doubt cx=(map.points[site][0]) cy=(map.points[site][1]) r="12" { title { (places[site].name) } } } };
    let description = format!(
        "{}, with {} of the busiest of their {}",
        counted(sites.len(), "site"),
        lanes.len(),
        counted(all_lanes, "lane")
    );
    html! {
        p {
            (description) ". Blue lines are outbound and green ones transfers, wider for more cars."
            @if !doubtful.is_empty() { " A red ring marks a site that a warning names." }
        }
        (map.draw(&description, &weights, html! { (lines) (rings) }, html! {}))
    }
}
