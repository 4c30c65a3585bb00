//! What to keep and what to give away.

use super::phrases::{and_list, roughly};
use crate::kpi::Unit;
use crate::report::units::Units;
use crate::study::finding::design::{Lanes, MakeOrBuy, Way};
use crate::words::counted;

fn a_year(amount: f64, currency: &str) -> String {
    format!("about {} {currency}", roughly(amount.abs())).trim_end().to_owned() + " a year"
}

/// One on the whole, and one on the lanes.
pub fn sentences(found: &MakeOrBuy, units: Units) -> [String; 2] {
    let currency = units.currency;
    let costs = |way: Way| {
        let extra = way.extra_cost_a_year;
        match extra.mean {
            _ if extra.mean == 0.0 || (extra.runs > 1 && !extra.is_clear()) => "cost much the same".into(),
            mean => format!("cost {} {}", a_year(mean, currency), if mean > 0.0 { "more" } else { "less" }),
        }
    };
    let all_own = found.all_own.map_or("No fleet was found that copes without them.".into(), |way| {
        format!("Doing without them would take {}, and {}.", counted(way.carriers, "carrier"), costs(way))
    });
    let all_given = found.all_given.map_or("They cannot take all of it in time.".into(), |way| {
        format!("Giving them all of it would {}.", costs(way))
    });
    let whole = format!(
        "Give {} of the cars to subcontractors{}. {all_own} {all_given}",
        Unit::Rate.digits(found.subcontracted_rate),
        by_distance(found, units)
    );
    let choices = [("Keep", &found.keep), ("Give away", &found.give_away), ("Share", &found.share)];
    let lanes =
        choices.into_iter().filter(|(_, lanes)| lanes.lanes > 0).map(|(verb, lanes)| choice(verb, lanes, currency));
    [whole, lanes.collect::<Vec<_>>().join(" ")]
}

fn choice(verb: &str, lanes: &Lanes, currency: &str) -> String {
    let names = and_list(&lanes.foremost);
    let which = if lanes.lanes > lanes.foremost.len() {
        format!("{}, above all {names}", counted(lanes.lanes, "lane"))
    } else {
        names
    };
    match lanes.worth_a_year > 0.0 {
        true => format!("{verb} {which}, which is worth {}.", a_year(lanes.worth_a_year, currency)),
        false => format!("{verb} {which}."),
    }
}

/// Such as ": 12% of those that go up to 90 km, 30% up to 210 km and 55% beyond".
fn by_distance(found: &MakeOrBuy, units: Units) -> String {
    let [near, middle, far] = found.by_distance[..] else { return String::new() };
    let [a, b, c] = [near, middle, far].map(|band| format!("{:.0}%", 100.0 * band.subcontracted_rate));
    let [first, second] = [near, middle]
        .map(|band| format!("{:.0} {}", units.distance().converted(band.up_to_km), units.distance().symbol("")));
    format!(": {a} of those that go up to {first}, {b} up to {second} and {c} beyond")
}
