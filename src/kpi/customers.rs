//! The table `customers`: what each one's cars earn, cost and emit, and how well they are served.

use polars::prelude::DataFrame;

use super::frames::Builder;
use super::groups::{NO_CUSTOMER, NOBODY};
use super::ledger::Ledger;
use super::ratio;
use super::shares::{Owning, Share, Sums, WITH_OWNING, WITHOUT_OWNING, sums_by};

struct Row<'r> {
    name: &'r str,
    sums: Sums,
    /// With its share of owning.
    cost: f64,
}

/// None if no car has a customer or a price.
pub fn table(ledger: &Ledger, shares: &[Option<Share>]) -> Option<DataFrame> {
    ledger.has_customers().then_some(())?;
    let (owning, mut rows) = (Owning::of(&ledger.measured), Vec::new());
    for (name, sums) in sums_by(ledger, shares, |order| order.customer.as_deref().unwrap_or(NO_CUSTOMER)) {
        rows.push(Row { name, cost: sums.cost_with(owning), sums });
    }
    rows.retain(|row| !row.sums.service.is_empty());
    if ledger.service.carried() == 0 && ledger.measured.cost() > 0.0 {
        rows.push(Row { name: NOBODY, sums: Sums::default(), cost: ledger.measured.cost() });
    }
    let per_car = |row: &Row, total: f64| ratio(total, row.sums.service.carried() as f64);
    let table = Builder::new(&rows)
        .text("customer", |row| row.name)
        .whole("cars", |row| row.sums.service.carried())
        .number("revenue", |row| row.sums.service.revenue())
        .number("cost", |row| row.cost)
        .number("margin", |row| row.sums.service.margin(row.cost))
        .number("tonne_km", |row| row.sums.service.tonne_km)
        .number("co2_kg", |row| row.sums.share.co2.tank_to_wheel)
        .number("co2_wtw_kg", |row| row.sums.share.co2.well_to_wheel)
        .whole("cars_due", |row| row.sums.service.due)
        .number("on_time_rate", |row| row.sums.service.on_time_rate())
        .number("lead_time_mean_days", |row| row.sums.service.mean_lead_days())
        .number("lead_time_p95_days", |row| row.sums.service.p95_lead_days())
        .whole("cars_waiting", |row| row.sums.service.waiting)
        .number("cost_per_car", |row| per_car(row, row.cost))
        .number("margin_per_car", |row| per_car(row, row.sums.service.margin(row.cost)?))
        .whole("cars_without_price", |row| row.sums.service.carried() - row.sums.service.priced)
        .whole("subcontracted_cars", |row| row.sums.share.given)
        .number(WITHOUT_OWNING, |row| row.sums.share.cost)
        .number(WITH_OWNING, |row| row.cost);
    Some(table.finish())
}
