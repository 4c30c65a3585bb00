//! The sections of a run's page on customers and subcontractors.

use maud::{Markup, html};

use super::listing::Listing;
use crate::kpi::Unit;
use crate::report::results::Results;

const CUSTOMERS: Listing = Listing {
    texts: &[("customer", "Customer")],
    figures: &[
        ("cars", "Cars", Unit::Count),
        ("revenue", "Revenue", Unit::Money),
        ("cost", "Cost", Unit::Money),
        ("margin", "Margin", Unit::Money),
        ("margin_per_car", "Margin per car", Unit::Money),
        ("on_time_rate", "On time", Unit::Rate),
        ("co2_kg", "CO2e, tank to wheel", Unit::Kg),
        ("co2_wtw_kg", "CO2e, well to wheel", Unit::Kg),
    ],
    worst_first: Some("margin"),
};

const LANES: Listing = Listing {
    texts: &[("from", "From"), ("to", "To")],
    figures: &[
        ("cars_carried", "Cars", Unit::Count),
        ("subcontracted_cars", "Given away", Unit::Count),
        ("revenue", "Revenue", Unit::Money),
        ("cost_with_owning", "Cost", Unit::Money),
        ("margin", "Margin", Unit::Money),
    ],
    worst_first: Some("margin"),
};

const SUBCONTRACTORS: Listing = Listing {
    texts: &[("subcontractor", "Subcontractor")],
    figures: &[
        ("cars", "Cars", Unit::Count),
        ("cost", "Cost", Unit::Money),
        ("cost_per_car", "Cost per car", Unit::Money),
        ("shortfall_cost", "Of that, for promised cars not given", Unit::Money),
        ("co2_kg", "CO2e, tank to wheel", Unit::Kg),
    ],
    worst_first: None,
};

pub fn sections(results: &Results, has_revenue: bool) -> Result<Markup, String> {
    let currency = results.currency();
    Ok(html! {
        @if let Ok(customers) = results.table("customers") {
            section #customers {
                h2 { "Who and what earns money" }
                p.note {
                    "Trips and owning the fleet are shared among the cars by their direct distances. A shared cost is not what "
                    "dropping a customer or a lane would save, as most trips would run all the same. A quote finds that. "
                    "Those that lose money come first, and are marked."
                }
                (CUSTOMERS.of(customers, currency)?)
                @if has_revenue { h3 { "By lane" } (LANES.of(results.table("lanes")?, currency)?) }
            }
        }
        @if let Ok(subcontractors) = results.table("subcontractors") {
            section #subcontractors {
                h2 { "What was given away" }
                p.note { "These cars count in the cost and the service, but not in the trips and the distances." }
                (SUBCONTRACTORS.of(subcontractors, currency)?)
            }
        }
    })
}
