//! The KPI pack, as the sheet on which the workbook opens.

use rust_xlsxwriter::{ChartLine, ChartMarker, ChartSolidFill, ChartType, Format, FormatAlign, Worksheet, XlsxError};

use super::charts::{HEIGHT, titled};
use super::formats::{EPOCH, fitting, heading_format, number_format};
use crate::kpi::{Kpi, Unit};
use crate::report::html::COLOURS;
use crate::report::pack::{Line, ON_TIME, Pack, Ranking};
use crate::report::units::Units;
use crate::report::wording::phrases::capitalised;

const SHEET: &str = "Pack";

/// Writes one block below another.
struct Writer<'w> {
    sheet: &'w mut Worksheet,
    pack: &'w Pack,
    units: Units<'w>,
    row: u32,
}

pub fn write(sheet: &mut Worksheet, pack: &Pack, name: &str, units: Units) -> Result<(), XlsxError> {
    sheet.set_name(SHEET)?.set_active(true).set_screen_gridlines(false).set_landscape().set_print_fit_to_pages(1, 0);
    let last_column = pack.kpis.len() as u16 + 1;
    sheet.set_column_width(0, 38)?.set_column_range_width(1, last_column, 12)?.set_column_width(last_column + 1, 3)?;
    let title = if pack.is_history { format!("{name}: what really happened") } else { format!("{name}: simulated") };
    sheet.write_string_with_format(0, 0, fitting(&title), &Format::new().set_bold().set_font_size(16))?;
    let mut writer = Writer { sheet, pack, units, row: 0 };
    writer.months()?;
    writer.change()?;
    writer.rankings()?;
    writer.weeks(last_column + 2)
}

impl Writer<'_> {
    fn headings(&mut self, first: &[&str], kpis: &[Kpi]) -> Result<(), XlsxError> {
        self.row += 2;
        self.sheet.set_row_height(self.row, 32)?;
        for (column, heading) in (0..).zip(self.units.headings(first, kpis)) {
            let side = if column == 0 { FormatAlign::Left } else { FormatAlign::Right };
            let format = heading_format().set_text_wrap().set_align(side);
            self.sheet.write_string_with_format(self.row, column, fitting(&heading), &format)?;
        }
        Ok(())
    }

    /// The next row: a count and then some figures, after its first cell.
    fn line(&mut self, count: Option<f64>, kpis: &[Kpi], figure: impl Fn(Kpi) -> Option<f64>) -> Result<(), XlsxError> {
        self.row += 1;
        let figures = kpis.iter().map(|&kpi| (self.units.of(kpi), figure(kpi)));
        for (column, (unit, figure)) in (1..).zip([(Unit::Count, count)].into_iter().chain(figures)) {
            if let Some(figure) = figure {
                let format = Format::new().set_num_format(number_format(unit));
                self.sheet.write_number_with_format(self.row, column, unit.converted(figure), &format)?;
            }
        }
        Ok(())
    }

    fn period(&mut self, line: &Line) -> Result<(), XlsxError> {
        let pack = self.pack;
        self.line(Some(line.days), &pack.kpis, |kpi| pack.figure(line, kpi))?;
        self.sheet.write_string(self.row, 0, capitalised(&line.period())).map(drop)
    }

    fn months(&mut self) -> Result<(), XlsxError> {
        self.headings(&["Month", "Days"], &self.pack.kpis)?;
        self.pack.months.iter().try_for_each(|month| self.period(month))
    }

    fn change(&mut self) -> Result<(), XlsxError> {
        let (pack, Some([before, last])) = (self.pack, &self.pack.last_two) else { return Ok(()) };
        self.headings(&["The last against the one before", "Days"], &pack.kpis)?;
        self.period(before)?;
        self.period(last)?;
        self.line(None, &pack.kpis, |kpi| Some(pack.figure(last, kpi)? - pack.figure(before, kpi)?))?;
        self.sheet.write_string_with_format(self.row, 0, "Change", &Format::new().set_bold()).map(drop)
    }

    fn rankings(&mut self) -> Result<(), XlsxError> {
        let (pack, kpis) = (self.pack, Pack::ranked_kpis());
        for ranking in &pack.rankings {
            let heading = format!("Best and worst {}s in {}", ranking.by.name(), ranking.lines[0].period());
            self.headings(&[&heading, "Cars due"], &kpis)?;
            for (place, line) in ranking.places() {
                self.line(Some(line.due), &kpis, |kpi| pack.figure(line, kpi))?;
                self.sheet.write_string(self.row, 0, fitting(&format!("{place}. {}", line.name)))?;
            }
        }
        if !pack.rankings.is_empty() {
            self.row += 1;
            self.sheet.write_string(self.row, 0, Ranking::note())?;
        }
        Ok(())
    }

    /// With their charts, which stand from the top of another column.
    fn weeks(&mut self, charts_column: u16) -> Result<(), XlsxError> {
        let pack = self.pack;
        self.headings(&["Week from, if it has four days or more", "Days"], &pack.kpis)?;
        let (first, as_date) = (self.row + 1, Format::new().set_num_format("d mmm yyyy").set_align(FormatAlign::Left));
        for week in pack.weeks.iter().filter(|week| week.is_half_covered()) {
            self.line(Some(week.days), &pack.kpis, |kpi| pack.figure(week, kpi))?;
            self.sheet.write_number_with_format(self.row, 0, EPOCH + week.starts_on, &as_date)?;
        }
        let down = |column: u16| (SHEET, first, column, self.row, column);
        for (place, kpi) in (0..).zip(pack.trends()).filter(|_| self.row > first) {
            let column = 2 + pack.kpis.iter().take_while(|&&other| other != kpi).count() as u16;
            let mut chart = titled(ChartType::Line, kpi, self.units.currency);
            let series = chart.add_series().set_categories(down(0)).set_values(down(column));
            series.set_format(ChartLine::new().set_color(COLOURS[0]));
            series
                .set_marker(ChartMarker::new().set_automatic().set_format(ChartSolidFill::new().set_color(COLOURS[0])));
            chart.x_axis().set_text_axis(true).set_num_format("d mmm").set_name("Week from");
            if kpi.unit() == Unit::Rate {
                chart.y_axis().set_num_format("0.0%");
            }
            if kpi == ON_TIME {
                chart.y_axis().set_max(1);
            }
            chart.legend().set_hidden();
            self.sheet.insert_chart_with_offset(0, charts_column, &chart, 0, 8 + place * (HEIGHT + 12))?;
        }
        Ok(())
    }
}
