//! A table as one sheet, or as several if Excel's rows do not suffice.

use polars::prelude::{Column, DataFrame, DataType};
use rust_xlsxwriter::{Format, Table, TableColumn, TableStyle, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::formats::{EPOCH, fitting, heading_format, number_format};
use crate::kpi::{Kpi, Unit, WITH_OWNING, WITHOUT_OWNING};
use crate::report::tables::Columns;
use crate::words::grouped;

/// Excel's limit, less the headings.
pub const ROWS_PER_SHEET: usize = 1_048_575;

pub fn note_on_size(name: &str, rows: usize) -> Option<String> {
    (rows > ROWS_PER_SHEET).then(|| {
        let (sheets, rows) = (rows.div_ceil(ROWS_PER_SHEET), grouped(rows as f64, 0));
        format!("The table {name} has {rows} rows, too many for a sheet, and is split over {sheets}. {name}.csv has it whole.")
    })
}

fn unit_of(column: &str) -> Option<Unit> {
    let stem = ["_low", "_high", "_at_least"].iter().find_map(|end| column.strip_suffix(end)).unwrap_or(column);
    let stem = ["actual_", "simulated_", "origin_"].iter().find_map(|side| stem.strip_prefix(side)).unwrap_or(stem);
    match stem {
        "relative" | "policy.transfer_share" => Some(Unit::Rate),
        WITH_OWNING | WITHOUT_OWNING => Some(Unit::Money),
        "direct_km" => Some(Unit::Km),
        "kg" => Some(Unit::Kg),
        "planned_hours" => Some(Unit::Number),
        "lead_time_days" => Some(Unit::Days),
        _ => Kpi::named(stem).map(Kpi::unit),
    }
}

enum Cells<'f> {
    Texts(Vec<&'f str>),
    Flags(Vec<Option<f64>>),
    Numbers(Vec<Option<f64>>, Format),
    /// Each in the unit of the KPI that its row names.
    OfKpis(Vec<Option<f64>>, Vec<&'f str>),
}

impl<'f> Cells<'f> {
    fn of(table: Columns<'f>, column: &Column) -> Result<Self, String> {
        let name = column.name().as_str();
        let numbers = |per_unit: f64, offset: f64, format: &str| {
            let values = table.optional_numbers(name)?.into_iter().map(|value| Some(value? / per_unit + offset));
            Ok(Self::Numbers(values.collect(), Format::new().set_num_format(format)))
        };
        match column.dtype() {
            DataType::String => table.texts(name).map(Self::Texts),
            DataType::Boolean => table.optional_numbers(name).map(Self::Flags),
            DataType::Date => numbers(1.0, EPOCH, "yyyy-mm-dd"),
            DataType::Datetime(..) => numbers(86_400_000.0, EPOCH, "yyyy-mm-dd hh:mm"),
            DataType::Float64 if ["mean", "low", "high"].contains(&name) => {
                Ok(Self::OfKpis(table.optional_numbers(name)?, table.texts("kpi")?))
            }
            DataType::Float64 => numbers(1.0, 0.0, unit_of(name).map_or("0.0###", number_format)),
            _ => numbers(1.0, 0.0, "0"),
        }
    }

    fn width(&self) -> usize {
        match self {
            Self::Texts(texts) => texts.iter().take(2000).map(|text| text.width()).max().unwrap_or(0).min(50),
            Self::Flags(_) => 6,
            Self::Numbers(values, _) | Self::OfKpis(values, _) => {
                match values.iter().flatten().any(|value| value.abs() >= 10_000.0) {
                    true => 16,
                    false => 9,
                }
            }
        }
    }

    fn write(&self, sheet: &mut Worksheet, index: usize, (row, column): (u32, u16)) -> Result<(), XlsxError> {
        match self {
            Self::Texts(texts) if !texts[index].is_empty() => {
                _ = sheet.write_string(row, column, fitting(texts[index]))?
            }
            Self::Flags(flags) if let Some(flag) = flags[index] => _ = sheet.write_boolean(row, column, flag > 0.0)?,
            // A cell without a format takes its column's, which saves a look-up per cell.
            Self::Numbers(values, _) if let Some(value) = values[index] => {
                _ = sheet.write_number(row, column, value)?
            }
            Self::OfKpis(values, kpis) if let Some(value) = values[index] => {
                let unit = unit_of(kpis[index]).filter(|&unit| unit != Unit::Count).unwrap_or(Unit::Number);
                sheet.write_number_with_format(
                    row,
                    column,
                    value,
                    &Format::new().set_num_format(number_format(unit)),
                )?;
            }
            _ => {}
        }
        Ok(())
    }
}

/// Pivots, slicers and Power BI find such a table by its name.
fn as_excel_table(frame: &DataFrame) -> Table {
    let mut headings: Vec<String> = Vec::new();
    for heading in frame.get_column_names() {
        // Excel refuses two headings that differ in case alone, as those of two fleet ids may.
        let mut heading = heading.to_string();
        while headings.iter().any(|taken| taken.to_lowercase() == heading.to_lowercase()) {
            heading.push('_');
        }
        headings.push(heading);
    }
    let columns =
        headings.iter().map(|heading| TableColumn::new().set_header(heading).set_header_format(heading_format()));
    Table::new().set_columns(&columns.collect::<Vec<_>>()).set_style(TableStyle::Light1)
}

pub fn write(workbook: &mut Workbook, name: &str, frame: &DataFrame, rows_per_sheet: usize) -> Result<(), XlsxError> {
    for part in 0..frame.height().div_ceil(rows_per_sheet).max(1) {
        let frame = &frame.slice((part * rows_per_sheet) as i64, rows_per_sheet);
        let columns = frame.columns().iter().map(|column| Cells::of(Columns { name, frame }, column));
        let columns = columns.collect::<Result<Vec<_>, _>>().map_err(XlsxError::CustomError)?;
        // Charts keep a copy of their data for previews, which a streamed sheet cannot give them.
        let sheet = if frame.height() > 5000 {
            workbook.add_worksheet_with_constant_memory()?
        } else {
            workbook.add_worksheet()
        };
        sheet.set_name(if part == 0 { name.to_owned() } else { format!("{name} ({})", part + 1) })?;
        for ((place, cells), heading) in (0..).zip(&columns).zip(frame.get_column_names()) {
            sheet.set_column_width(place, (cells.width() + 2).max(heading.width() + 4) as f64)?;
            if let Cells::Numbers(_, format) = cells {
                sheet.set_column_format(place, format)?;
            }
        }
        let table =
            as_excel_table(frame).set_name(if part == 0 { name.to_owned() } else { format!("{name}_{}", part + 1) });
        // A table needs a row below its headings, even if that is empty.
        sheet.add_table(0, 0, frame.height().max(1) as u32, columns.len().saturating_sub(1) as u16, &table)?;
        sheet.set_freeze_panes(1, 0)?;
        for index in 0..frame.height() {
            (0..).zip(&columns).try_for_each(|(place, cells)| cells.write(sheet, index, (index as u32 + 1, place)))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use calamine::Reader;

    use crate::kpi::frames::Builder;

    #[test]
    fn a_table_past_the_row_limit_goes_on_in_further_sheets() {
        let frame = Builder::new(&[1_usize, 2, 3, 4, 5]).whole("n", |&row| row).finish();
        let mut workbook = rust_xlsxwriter::Workbook::new();
        super::write(&mut workbook, "cars", &frame, 2).unwrap();
        let mut read = calamine::Xlsx::new(std::io::Cursor::new(workbook.save_to_buffer().unwrap())).unwrap();
        let sheets = read.worksheets().into_iter().map(|(name, cells)| {
            format!("{name}:{}", cells.used_cells().map(|cell| cell.2.to_string()).collect::<String>())
        });
        assert_eq!(sheets.collect::<Vec<_>>(), ["cars:n12", "cars (2):n34", "cars (3):n5"]);
    }
}
