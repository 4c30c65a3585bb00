//! The table `service_by_week` of a fleet study.

use polars::prelude::DataFrame;

use super::tables::with_estimate;
use super::{Estimate, Sample};
use crate::kpi::frames::Builder;
use crate::kpi::{Cars, Kpi, Punctuality, Span};
use crate::scenario::{Date, Scenario};

pub const TABLE: &str = "service_by_week";

struct Row<'r> {
    fleet: &'r str,
    sample: &'r Sample,
    /// Its place among the weeks.
    week: usize,
    starts_on: Date,
    days: usize,
}

impl Row<'_> {
    fn of_each_run(&self, cars: Cars) -> impl Iterator<Item = Punctuality> {
        self.sample.details.iter().map(move |run| Punctuality::of(run.weeks[self.week], cars.demand()))
    }

    fn rate(&self, cars: Cars) -> Option<Estimate> {
        let rates: Vec<f64> = self.of_each_run(cars).filter_map(Punctuality::rate).collect();
        Estimate::of(&rates).map(Estimate::within_bounds)
    }
}

/// Each fleet comes with its name.
pub fn table(fleets: &[(&str, &Sample)], scenario: &Scenario) -> (String, DataFrame) {
    let weeks = Span::Week.judged_stretches(scenario.start, scenario.warmup_days..scenario.total_days());
    let mut rows = Vec::new();
    for &(fleet, sample) in fleets {
        let weeks = weeks.iter().enumerate();
        rows.extend(weeks.map(|(week, one)| Row {
            fleet,
            sample,
            week,
            starts_on: one.starts_on,
            days: one.days.len(),
        }));
    }
    let due =
        |row: &Row| row.of_each_run(Cars::All).map(|week| week.due as f64).sum::<f64>() / row.sample.runs.len() as f64;
    let builder = Builder::new(&rows).text("fleet", |row| row.fleet).date("starts_on", |row| row.starts_on);
    let mut builder = builder.whole("days", |row| row.days).number("cars_due", due);
    for cars in Cars::EACH {
        builder = with_estimate(builder, Kpi::OnTimeRate(cars).name(), |row| row.rate(cars));
    }
    (TABLE.into(), builder.finish())
}
