//! Samples as polars frames.

use polars::prelude::DataFrame;
use serde_json::Value;

use super::Sample;
use super::case::plain;
use super::statistics::Estimate;
use crate::kpi::frames::{Builder, Tables};
use crate::kpi::{Cars, Kpi, Span, Unit};

/// `runs` and `means`, which every study has.
pub fn runs_and_means(samples: &[Sample]) -> Tables {
    vec![("means".into(), means(samples)), ("runs".into(), runs(samples))]
}

/// A column per label. It holds numbers if all its values are.
pub fn with_labels<'r, R>(mut builder: Builder<'r, R>, samples: &[Sample], of: fn(&R) -> &Sample) -> Builder<'r, R> {
    let mut columns: Vec<&str> = Vec::new();
    for (column, _) in samples.iter().flat_map(|sample| &sample.case.labels) {
        if !columns.contains(&column.as_str()) {
            columns.push(column);
        }
    }
    for column in columns {
        let all = |test: fn(&Value) -> bool| samples.iter().filter_map(|sample| sample.case.label(column)).all(test);
        let label = |row: &'r R| of(row).case.label(column);
        builder = match () {
            () if all(Value::is_i64) => builder.signed(column, |row| label(row)?.as_i64()),
            () if all(Value::is_number) => builder.number(column, |row| label(row)?.as_f64()),
            () => builder.text(column, |row| label(row).map(plain).unwrap_or_default()),
        };
    }
    builder
}

/// Columns for a mean and its interval. The mean's own is called `name`.
pub fn with_estimate<'r, R>(
    builder: Builder<'r, R>,
    name: &str,
    of: impl Fn(&'r R) -> Option<Estimate>,
) -> Builder<'r, R> {
    let prefix = if name == "mean" { String::new() } else { format!("{name}_") };
    builder
        .number(name, |row| Some(of(row)?.mean))
        .number(&format!("{prefix}low"), |row| of(row)?.low)
        .number(&format!("{prefix}high"), |row| of(row)?.high)
}

fn runs(samples: &[Sample]) -> DataFrame {
    let rows: Vec<(&Sample, usize)> =
        samples.iter().flat_map(|sample| (0..sample.runs.len()).map(move |run| (sample, run))).collect();
    let builder = Builder::new(&rows)
        .text("policy", |row| row.0.policy.name())
        .whole("replication", |row| row.0.numbers[row.1] + 1);
    let mut builder =
        with_labels(builder, samples, |row| row.0).signed("run_seed", |(sample, run)| Some(sample.runs[*run].0 as i64));
    for kpi in Kpi::all() {
        let value = |&(sample, run): &(&Sample, usize)| sample.runs[run].1.of(kpi);
        builder = match kpi.unit() {
            Unit::Count => builder.whole(kpi.name(), |row| value(row).map(|count| count as usize)),
            Unit::Flag => builder.flag(kpi.name(), |row| value(row).map(|flag| flag > 0.0)),
            _ => builder.number(kpi.name(), value),
        };
    }
    builder.finish()
}

fn means(samples: &[Sample]) -> DataFrame {
    struct Row<'s> {
        sample: &'s Sample,
        kpi: Kpi,
        estimate: Option<Estimate>,
    }
    let rows = samples
        .iter()
        .flat_map(|sample| Kpi::all().map(move |kpi| Row { sample, kpi, estimate: sample.estimate(kpi) }));
    let rows: Vec<Row> = rows.collect();
    let builder = Builder::new(&rows).text("policy", |row| row.sample.policy.name());
    let builder = with_labels(builder, samples, |row| row.sample).text("kpi", |row| row.kpi.name());
    with_estimate(builder, "mean", |row| row.estimate)
        .whole("runs", |row| row.estimate.map_or(0, |estimate| estimate.runs))
        .finish()
}

/// A row per sample, with the KPIs that charts need side by side.
pub fn curve<'r>(samples: &'r [Sample]) -> Builder<'r, Sample> {
    const KPIS: [Kpi; 11] = [
        Kpi::Cost,
        Kpi::CostPerCar,
        Kpi::OnTimeRate(Cars::All),
        Kpi::LeadTimeMeanDays(Cars::All),
        Kpi::LeadTimeMeanDays(Cars::Outbound),
        Kpi::LeadTimeMeanDays(Cars::Transfer),
        Kpi::Utilisation,
        Kpi::EmptyRate,
        Kpi::BacklogMean(Cars::All),
        Kpi::FullCost,
        Kpi::FullCostPerCar,
    ];
    let builder = with_labels(Builder::new(samples).text("policy", |sample| sample.policy.name()), samples, |row| row);
    let builder = builder.whole("runs", |sample| sample.runs.len()).flag("backlog_growing", Sample::is_growing);
    KPIS.into_iter().fold(builder, |builder, kpi| with_estimate(builder, kpi.name(), |sample| sample.estimate(kpi)))
}

/// Adds the on-time rate of each kind of demand to a [`curve`], and those of the worst period if `each` must meet a target.
pub fn with_rates_by_demand(curve: Builder<'_, Sample>, each: Option<Span>) -> Builder<'_, Sample> {
    let worst = each.into_iter().flat_map(|span| Cars::EACH.map(|cars| Kpi::on_time(cars, Some(span))));
    let kpis = Cars::BY_DEMAND.map(Kpi::OnTimeRate).into_iter().chain(worst);
    kpis.fold(curve, |curve, kpi| with_estimate(curve, kpi.name(), |sample| sample.estimate(kpi)))
}
