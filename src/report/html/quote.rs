//! The page of a quote.

use maud::html;

use super::design::side_by_side;
use super::listing::Listing;
use super::widgets::{Content, Tile};
use crate::kpi::Unit;
use crate::report::results::Results;
use crate::study::finding::quote::QuoteFinding;

const LANES: Listing = Listing {
    texts: &[("from", "From"), ("to", "To")],
    figures: &[
        ("cars_a_year", "Cars a year", Unit::Count),
        ("break_even_price", "Breaks even at", Unit::Money),
        ("extra_cost_alone", "Extra cost alone", Unit::Money),
        ("extra_cost_alone_low", "from", Unit::Money),
        ("extra_cost_alone_high", "to", Unit::Money),
        ("shared_cost_per_car", "Shared cost", Unit::Money),
        ("price_per_car", "Price", Unit::Money),
        ("gain_a_year", "Gain a year", Unit::Money),
        ("trucks_used", "Carriers used", Unit::Number),
        ("on_time_rate", "On time", Unit::Rate),
    ],
    worst_first: Some("gain_a_year"),
};

pub fn content(finding: &QuoteFinding, results: &Results) -> Result<Content, String> {
    let (currency, is_new) = (results.currency(), finding.customer.is_none());
    let money = |label: &str, amount: f64, keys: &[&str]| {
        Tile::new(label, Unit::Money.show(Some(amount), currency)).stored_at(keys)
    };
    let [extra, trucks] =
        if is_new { ["Extra cost per car", "Carriers to add"] } else { ["Saved per car", "Carriers that could go"] };
    let mut tiles = vec![
        money(extra, finding.extra_cost_per_car.mean, &["extra_cost_per_car", "mean"]),
        money("Shared cost per car", finding.shared_cost_per_car.mean, &["shared_cost_per_car", "mean"]),
        Tile::new(trucks, finding.trucks_added.to_string()).stored_at(&["trucks_added"]),
    ];
    tiles.extend(finding.price_per_car.map(|price| money("Price per car", price, &["price_per_car"])));
    let sections = html! {
        section #lanes {
            h2 { "Lane by lane" }
            p.note {
                "Sums are per car. The prices at which the lanes break even add up to the extra cost of the whole, so they hold "
                "only for all of it."
                @if is_new { " The extra cost alone, with its 95% interval, is that of winning just this lane with today's fleet. It is found for the largest lanes." }
            }
            (LANES.of(results.table("lanes")?, currency)?)
        }
        section { h2 { "Without the work and with it" } (side_by_side(finding.sides().into(), results.units())) }
    };
    Ok(Content { tiles, sections })
}
