//! Who and what loses money in a run, and what it gives away.

use super::phrases::and_list;
use crate::kpi::frames::Tables;
use crate::kpi::{Cars, Kpi, Kpis, Unit};
use crate::report::tables::Columns;
use crate::words::counted;

const NAMED: usize = 3;

/// The error says what the tables lack.
pub fn sentences(kpis: &Kpis, tables: &Tables, currency: &str) -> Result<Vec<String>, String> {
    let money = |amount: f64| Unit::Money.show(Some(amount), currency);
    let mut sentences = Vec::new();
    if let Some((given, carried)) =
        kpis.of(Kpi::SubcontractedCars).filter(|&cars| cars > 0.0).zip(kpis.of(Kpi::CarsCarried(Cars::All)))
    {
        let each = money(kpis.of(Kpi::SubcontractedCost).unwrap_or(0.0) / given);
        sentences
            .push(format!("Subcontractors carry {} of the cars, for {each} each.", Unit::Rate.digits(given / carried)));
    }
    let Some((revenue, margin)) = kpis.of(Kpi::Revenue).zip(kpis.of(Kpi::Margin)) else { return Ok(sentences) };
    let mut text = format!(
        "The cars earn {}, which is a {} of {}.",
        money(revenue),
        if margin < 0.0 { "loss" } else { "margin" },
        money(margin.abs())
    );
    let customers = Columns::find(tables, "customers")?;
    let mut losing: Vec<(&str, f64)> =
        customers.texts("customer")?.into_iter().zip(losses(customers)?).filter(|one| one.1 > 0.0).collect();
    losing.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut losers: Vec<String> =
        losing.iter().take(NAMED).map(|(name, loss)| format!("{} on {name}", money(*loss))).collect();
    losers
        .extend((losing.len() > NAMED).then(|| format!("some on {}", counted(losing.len() - NAMED, "other customer"))));
    text.extend((!losers.is_empty()).then(|| format!(" By shared costs you lose {}.", and_list(&losers))));
    let on_lanes: Vec<f64> = losses(Columns::find(tables, "lanes")?)?.into_iter().filter(|&loss| loss > 0.0).collect();
    if !on_lanes.is_empty() {
        text += &format!(
            " There is a loss on {}, of {} in all.",
            counted(on_lanes.len(), "lane"),
            money(on_lanes.iter().sum())
        );
    }
    if !on_lanes.is_empty() || !losers.is_empty() {
        text += " A shared cost is not what dropping them would save: a quote finds that.";
    }
    sentences.push(text);
    Ok(sentences)
}

fn losses(table: Columns) -> Result<Vec<f64>, String> {
    Ok(table.optional_numbers("margin")?.into_iter().map(|margin| -margin.unwrap_or(0.0)).collect())
}
