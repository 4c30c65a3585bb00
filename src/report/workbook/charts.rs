//! Excel's own charts of the main results, drawn from the workbook's cells.

use rust_xlsxwriter::{Chart, ChartLegendPosition, ChartLine, ChartMarker, ChartSolidFill, ChartType};

use super::layout::{Figures, SHEET};
use crate::kpi::{COST_PARTS, Cars, Kpi, Unit};
use crate::report::Results;
use crate::report::html::COLOURS;
use crate::report::summary::Finding;
use crate::report::tables::Columns;

pub const HEIGHT: u32 = 280;

/// As the workbook's writer takes it: the sheet, the first row and column, and the last.
type Range<'s> = (&'s str, u32, u16, u32, u16);

pub fn of(results: &Results, figures: &Figures) -> Result<Vec<Chart>, String> {
    let currency = results.currency();
    match &results.summary.finding {
        Finding::Run(_) | Finding::Hindsight(_) => of_run(results.table("days")?, figures, currency),
        Finding::Compare(_) | Finding::Backtest(_) | Finding::Design(_) | Finding::Brief(_) | Finding::Quote(_) => {
            Ok(side_by_side(figures, currency))
        }
        Finding::Tomorrow(_) => Ok(Vec::new()),
        Finding::Sizing(sizing) => of_sizing(results.table("curve")?, sizing.costs().total(), currency),
        Finding::Sweep(sweep) => of_sweep(results.table("curve")?, &sweep.varied, sweep.costs().per_car(), currency),
    }
}

fn of_run(days: Columns, figures: &Figures, currency: &str) -> Result<Vec<Chart>, String> {
    let [first, .., last] = COST_PARTS.map(|kpi| figures.row(kpi));
    let down = |column: u16| (SHEET, first, column, last, column);
    let mut charts = vec![bars(Kpi::Cost, currency, down(0), down(1))];
    for kpi in [Kpi::CarsWaiting(Cars::All), Kpi::Utilisation, Kpi::EmptyRate] {
        let (mut chart, all) = (titled(ChartType::Line, kpi, currency), 0..days.frame.height());
        let series =
            chart.add_series().set_categories(cells(days, "date", &all)?).set_values(cells(days, kpi.name(), &all)?);
        series.set_format(ChartLine::new().set_color(COLOURS[0]).set_width(1.25));
        chart.x_axis().set_date_axis(true).set_num_format("d mmm").set_name("Day, warm-up included");
        chart.legend().set_hidden();
        charts.push(chart);
    }
    Ok(charts)
}

fn side_by_side(figures: &Figures, currency: &str) -> Vec<Chart> {
    let across = |row: u32| (SHEET, row, 1, row, figures.columns);
    let kpis = [Kpi::CostPerCar, Kpi::OnTimeRate(Cars::All), Kpi::EmptyRate, Kpi::LeadTimeMeanDays(Cars::All)];
    let shown = kpis.into_iter().filter(|kpi| figures.columns > 0 && figures.kpis.contains(kpi));
    shown.map(|kpi| bars(kpi, currency, across(figures.headings_row), across(figures.row(kpi)))).collect()
}

fn of_sizing(curve: Columns, cost: Kpi, currency: &str) -> Result<Vec<Chart>, String> {
    let chart = |kpi: Kpi| by_policy(titled(ChartType::ScatterStraightWithMarkers, kpi, currency), curve, kpi);
    [Kpi::OnTimeRate(Cars::All), cost, Kpi::Utilisation].into_iter().map(chart).collect()
}

fn of_sweep(curve: Columns, keys: &[String], cost: Kpi, currency: &str) -> Result<Vec<Chart>, String> {
    let (all, key) = (0..curve.frame.height(), keys.first().ok_or("the summary names no varied key")?);
    // Several columns of labels give Excel's nested categories.
    let (sheet, top, left, bottom, _) = cells(curve, key, &all)?;
    let names = (sheet, top, left, bottom, left + keys.len() as u16 - 1);
    let chart = |kpi: Kpi| Ok(bars(kpi, currency, names, cells(curve, kpi.name(), &all)?));
    [cost, Kpi::OnTimeRate(Cars::All), Kpi::Utilisation].into_iter().map(chart).collect()
}

pub fn titled(kind: ChartType, kpi: Kpi, currency: &str) -> Chart {
    let mut chart = Chart::new(kind);
    // A title that looked like a cell's address would be taken for one.
    chart.set_width(600).set_height(HEIGHT).title().set_name(&kpi.heading(currency).replace('!', "！"));
    chart.title().set_font(rust_xlsxwriter::ChartFont::new().set_size(12).set_bold());
    chart.legend().set_position(ChartLegendPosition::Bottom);
    chart.y_axis().set_num_format(match kpi.unit() {
        Unit::Rate => "0%",
        Unit::Days => "0.0",
        _ => "#,##0",
    });
    chart
}

fn bars(kpi: Kpi, currency: &str, names: Range, values: Range) -> Chart {
    let mut chart = titled(ChartType::Column, kpi, currency);
    chart.add_series().set_categories(names).set_values(values).set_format(ChartSolidFill::new().set_color(COLOURS[0]));
    chart.y_axis().set_min(0);
    chart.legend().set_hidden();
    chart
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
