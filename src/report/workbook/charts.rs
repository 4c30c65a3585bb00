//! Excel's own charts of the main results, drawn from the workbook's cells.

use rust_xlsxwriter::{Chart, ChartLegendPosition, ChartLine, ChartMarker, ChartSolidFill, ChartType};

use super::layout::{Figures, SHEET};
use crate::kpi::{COST_PARTS, Cars, Kpi, Unit};
use crate::report::Results;
use crate::report::html::COLOURS;
use crate::report::tables::Columns;

pub const HEIGHT: u32 = 280;

type Range<'s> = (&'s str, u32, u16, u32, u16);

pub fn of(results: &Results, figures: &Figures) -> Result<Vec<Chart>, String> {
    let titled = |kind: ChartType, kpi: Kpi| {
        let mut chart = Chart::new(kind);
        // A title that looked like a cell's address would be taken for one.
        chart.set_width(600).set_height(HEIGHT).title().set_name(&kpi.heading(results.currency()).replace('!', "！"));
        chart.title().set_font(rust_xlsxwriter::ChartFont::new().set_size(12).set_bold());
        chart.legend().set_position(ChartLegendPosition::Bottom);
        chart.y_axis().set_num_format(if kpi.unit() == Unit::Rate {
            "0%"
        } else if kpi.unit() == Unit::Days {
            "0.0"
        } else {
            "#,##0"
        });
        chart
    };
    let bars = |mut chart: Chart, names: Range, values: Range| {
        chart
            .add_series()
            .set_categories(names)
            .set_values(values)
            .set_format(ChartSolidFill::new().set_color(COLOURS[0]));
        chart.y_axis().set_min(0);
        chart.legend().set_hidden();
        chart
    };
    match results.text("kind") {
        "run" => {
            let (days, [first, .., last]) = (results.table("days")?, COST_PARTS.map(|kpi| figures.row(kpi)));
            let mut charts = vec![bars(
                titled(ChartType::Column, Kpi::Cost),
                (SHEET, first, 0, last, 0),
                (SHEET, first, 1, last, 1),
            )];
            for kpi in [Kpi::CarsWaiting(Cars::All), Kpi::Utilisation, Kpi::EmptyRate] {
                let (mut chart, all) = (titled(ChartType::Line, kpi), 0..days.frame.height());
                let series = chart.add_series().set_categories(cells(days, "date", &all)?).set_values(cells(
                    days,
                    kpi.name(),
                    &all,
                )?);
                series.set_format(ChartLine::new().set_color(COLOURS[0]).set_width(1.25));
                chart.x_axis().set_date_axis(true).set_num_format("d mmm").set_name("Day, warm-up included");
                chart.legend().set_hidden();
                charts.push(chart);
            }
            Ok(charts)
        }
        "compare" => {
            let across = |row: u32| (SHEET, row, 1, row, figures.columns);
            let kpis = [Kpi::CostPerCar, Kpi::OnTimeRate(Cars::All), Kpi::EmptyRate, Kpi::LeadTimeMeanDays(Cars::All)];
            Ok(kpis
                .map(|kpi| bars(titled(ChartType::Column, kpi), across(figures.headings_row), across(figures.row(kpi))))
                .into())
        }
        "size-fleet" => {
            let chart =
                |kpi| by_policy(titled(ChartType::ScatterStraightWithMarkers, kpi), results.table("curve")?, kpi);
            [Kpi::OnTimeRate(Cars::All), Kpi::Cost, Kpi::Utilisation].into_iter().map(chart).collect()
        }
        _ => {
            let (curve, keys) = (results.table("curve")?, results.list::<String>("varied"));
            let (all, key) = (0..curve.frame.height(), keys.first().ok_or("the summary names no varied key")?);
            // Several columns of labels give Excel's nested categories.
            let (sheet, top, left, bottom, _) = cells(curve, key, &all)?;
            let names = (sheet, top, left, bottom, left + keys.len() as u16 - 1);
            let chart = |kpi: Kpi| Ok(bars(titled(ChartType::Column, kpi), names, cells(curve, kpi.name(), &all)?));
            [Kpi::CostPerCar, Kpi::OnTimeRate(Cars::All), Kpi::Utilisation].into_iter().map(chart).collect()
        }
    }
}

/// Where some rows of a table's column stand on its sheet.
fn cells<'t>(table: Columns<'t>, column: &str, rows: &std::ops::Range<usize>) -> Result<Range<'t>, String> {
    let place = table.place_of(column)? as u16;
    Ok((table.name, rows.start as u32 + 1, place, rows.end.max(rows.start + 1) as u32, place))
}

fn by_policy(mut chart: Chart, curve: Columns, kpi: Kpi) -> Result<Chart, String> {
    let mut start = 0;
    for (rows, colour) in curve.texts("policy")?.chunk_by(|a, b| a == b).zip(COLOURS) {
        let (name, rows) = (rows[0], start..start + rows.len());
        let series = chart.add_series().set_name(name).set_categories(cells(curve, "fleet_size", &rows)?);
        series.set_values(cells(curve, kpi.name(), &rows)?).set_format(ChartLine::new().set_color(colour));
        series.set_marker(ChartMarker::new().set_automatic().set_format(ChartSolidFill::new().set_color(colour)));
        start = rows.end;
    }
    let fewest = curve.numbers("fleet_size")?.into_iter().fold(f64::MAX, f64::min);
    chart.x_axis().set_name("Carriers").set_min((0.9 * fewest).floor());
    Ok(chart)
}
