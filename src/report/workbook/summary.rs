//! The workbook's first two sheets.

use rust_xlsxwriter::{Format, FormatAlign, Worksheet, XlsxError};
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use super::charts;
use super::formats::{fitting, heading_format, number_format};
use super::layout::{Figures, SHEET};
use crate::kpi::{Kpi, Unit};
use crate::report::Results;
use crate::study::size_fleet::headline_choice;

const TEXT_COLUMNS: u16 = 3;

/// Each column's heading, and the part of the summary that has its `kpis`: a run's own, or a study's estimates.
fn columns(results: &Results) -> Vec<(String, &Value)> {
    match results.text("kind") {
        "run" => vec![("Value".into(), &results.json)],
        "compare" => results.entries("sides").map(|(name, side)| (name.into(), side)).collect(),
        "size-fleet" => {
            let choice = headline_choice(&results.json);
            let answers = results.entries("answers").filter(|answer| answer.1.is_object());
            answers.map(|(policy, answer)| (format!("{policy}: {}", answer[choice]["size"]), &answer[choice])).collect()
        }
        _ => vec![("Cheapest setting".into(), &results.json["cheapest"])],
    }
}

pub fn write(sheet: &mut Worksheet, results: &Results, notes: &[String]) -> Result<(), XlsxError> {
    sheet.set_name(SHEET)?.set_screen_gridlines(false).set_landscape().set_print_fit_to_pages(1, 0);
    sheet
        .set_column_width(0, 46)?
        .set_column_range_width(1, TEXT_COLUMNS, 18)?
        .set_column_width(TEXT_COLUMNS + 1, 3)?;
    sheet.write_string_with_format(0, 0, fitting(results.text("name")), &Format::new().set_bold().set_font_size(16))?;
    let wrapped = Format::new().set_text_wrap().set_align(FormatAlign::Top);
    let mut paragraphs = vec![(results.text("finding").to_owned(), wrapped.clone().set_bold())];
    let caution = wrapped.clone().set_background_color(0xfd_f1_e6);
    paragraphs
        .extend(results.list::<String>("warnings").iter().map(|text| (format!("Warning: {text}"), caution.clone())));
    paragraphs
        .extend(results.list::<String>("details").iter().chain(notes).map(|text| (text.clone(), wrapped.clone())));
    for (row, (text, format)) in (1..).zip(&paragraphs) {
        // Excel does not fit a row to merged cells.
        sheet.merge_range(row, 0, row, TEXT_COLUMNS, &fitting(text), format)?;
        sheet.set_row_height(row, (15.0 * text.width().div_ceil(90) as f64 + 4.0).min(400.0))?;
    }
    let columns = columns(results);
    let figures = Figures { headings_row: paragraphs.len() as u32 + 2, columns: columns.len() as u16 };
    let corner = if results.text("kind") == "run" {
        "Over the measured days"
    } else {
        "Means (the sheet means has the intervals)"
    };
    sheet.write_string_with_format(figures.headings_row, 0, corner, &heading_format())?;
    for (column, (heading, _)) in (1..).zip(&columns) {
        sheet.write_string_with_format(
            figures.headings_row,
            column,
            fitting(heading),
            &heading_format().set_align(FormatAlign::Right),
        )?;
    }
    for kpi in Kpi::all() {
        let row = figures.row(kpi);
        sheet.write_string(row, 0, fitting(&kpi.heading(results.currency())))?;
        for (column, (_, side)) in (1..).zip(&columns) {
            // A study's own verdict on the backlog stands in for the share of its runs.
            let (value, right) = (
                side.get(kpi.name()).unwrap_or(&side["kpis"][kpi.name()]),
                Format::new().set_align(FormatAlign::Right),
            );
            match (value.get("mean").unwrap_or(value).as_f64(), value.as_bool()) {
                (Some(value), _) => {
                    sheet.write_number_with_format(row, column, value, &right.set_num_format(number_format(kpi.unit())))
                }
                (_, flag) => {
                    sheet.write_string_with_format(row, column, Unit::Flag.show(flag.map(f64::from), ""), &right)
                }
            }?;
        }
    }
    let charts = charts::of(results, &figures).map_err(XlsxError::CustomError)?;
    for (place, chart) in (0..).zip(&charts) {
        sheet.insert_chart_with_offset(0, TEXT_COLUMNS + 2, chart, 0, 8 + place * (charts::HEIGHT + 12))?;
    }
    Ok(())
}

pub fn write_assumptions(sheet: &mut Worksheet, results: &Results) -> Result<(), XlsxError> {
    sheet
        .set_name("Assumptions")?
        .set_column_width(0, 40)?
        .set_column_width(1, 110)?
        .set_landscape()
        .set_print_fit_to_pages(1, 0);
    let meanings =
        Kpi::OVERALL.iter().map(|kpi| [kpi.name().to_owned(), format!("{}. {}", kpi.label(), kpi.meaning())]);
    let (mut row, wrapped) = (0, Format::new().set_text_wrap().set_align(FormatAlign::Top));
    for (headings, entries) in
        [(["Topic", "Assumption"], results.provenance()), (["KPI", "Meaning"], meanings.collect())]
    {
        sheet.write_row_with_format(row, 0, headings, &heading_format())?;
        for entry in &entries {
            row += 1;
            sheet.write_row_with_format(row, 0, entry.iter().map(|text| fitting(text).into_owned()), &wrapped)?;
        }
        row += 2;
    }
    Ok(())
}
