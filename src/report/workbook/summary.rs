//! The workbook's first two sheets.

use rust_xlsxwriter::{Format, FormatAlign, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::charts;
use super::formats::{fitting, heading_format, number_format};
use super::layout::{Figures, SHEET};
use crate::kpi::{ByKpi, COST_PARTS, Kpi, Reading, Unit};
use crate::report::Results;
use crate::report::figure::{Ends, Figure};
use crate::report::summary::{Finding, Head, Kind};
use crate::study::Estimate;
use crate::study::finding::backtest;

const TEXT_COLUMNS: u16 = 3;

/// A run's own figures, or the means of one case of a study.
struct Column {
    heading: String,
    figures: ByKpi<Figure>,
}

impl Column {
    fn of_run(heading: &str, kpis: &ByKpi<Reading>) -> Self {
        let figure = |reading: Reading| match reading {
            Reading::Flag(flag) => Figure::Verdict(flag),
            amount => Figure::Amount(Ends::without_interval(Some(amount.number()))),
        };
        Self { heading: heading.into(), figures: ByKpi::new(|kpi| kpis.of(kpi).map(figure)) }
    }

    fn of_study(heading: String, kpis: &ByKpi<Estimate>, backlog_growing: bool) -> Self {
        Self { heading, figures: ByKpi::new(|kpi| Some(Figure::of_study(kpi, kpis.of(kpi), backlog_growing))) }
    }
}

fn columns(finding: &Finding) -> Vec<Column> {
    match finding {
        Finding::Run(run) => vec![Column::of_run("Value", &run.kpis)],
        Finding::Hindsight(finding) => {
            // The charts of a run are drawn from the first column.
            finding.hindsight.sides().iter().rev().map(|(name, side)| Column::of_run(name, &side.kpis)).collect()
        }
        Finding::Compare(comparison) => {
            let sides = comparison.sides.iter();
            sides.map(|(name, side)| Column::of_study(name.clone(), &side.kpis, side.backlog_growing)).collect()
        }
        Finding::Sizing(sizing) => {
            let columns = sizing.chosen().map(|(policy, choice)| {
                Column::of_study(format!("{}: {}", policy.name(), choice.size), &choice.kpis, choice.backlog_growing)
            });
            columns.collect()
        }
        Finding::Backtest(backtest) => {
            let column = |(name, figures): (&str, backtest::Figures)| Column {
                heading: name.into(),
                figures: ByKpi::new(|kpi| Some(Figure::Amount(Ends::without_interval(figures.of(kpi))))),
            };
            backtest.sides().into_iter().map(column).collect()
        }
        Finding::Design(design) => {
            design.sides().map(|(name, side)| Column::of_study(name.into(), &side.kpis, side.backlog_growing)).collect()
        }
        Finding::Brief(brief) => {
            brief.sides().map(|(name, side)| Column::of_study(name.into(), &side.kpis, side.backlog_growing)).into()
        }
        Finding::Quote(quote) => {
            quote.sides().map(|(name, side)| Column::of_study(name.into(), &side.kpis, side.backlog_growing)).into()
        }
        Finding::Tomorrow(_) => Vec::new(),
        Finding::Sweep(sweep) => {
            let heading = "Cheapest setting".into();
            vec![match &sweep.cheapest {
                Some(cheapest) => Column::of_study(heading, &cheapest.kpis, cheapest.backlog_growing),
                None => Column { heading, figures: ByKpi::new(|_| None) },
            }]
        }
    }
}

pub fn write(sheet: &mut Worksheet, results: &Results, notes: &[String]) -> Result<(), XlsxError> {
    sheet.set_name(SHEET)?.set_screen_gridlines(false).set_landscape().set_print_fit_to_pages(1, 0);
    sheet
        .set_column_width(0, 46)?
        .set_column_range_width(1, TEXT_COLUMNS, 18)?
        .set_column_width(TEXT_COLUMNS + 1, 3)?;
    let last_row = write_text(sheet, &results.summary.head, notes)?;
    let figures = write_figures(sheet, results, last_row + 2)?;
    let charts = charts::of(results, &figures).map_err(XlsxError::CustomError)?;
    for (place, chart) in (0..).zip(&charts) {
        sheet.insert_chart_with_offset(0, TEXT_COLUMNS + 2, chart, 0, 8 + place * (charts::HEIGHT + 12))?;
    }
    Ok(())
}

/// Gives the last row that it wrote.
fn write_text(sheet: &mut Worksheet, head: &Head, notes: &[String]) -> Result<u32, XlsxError> {
    sheet.write_string_with_format(0, 0, fitting(&head.name), &Format::new().set_bold().set_font_size(16))?;
    let wrapped = Format::new().set_text_wrap().set_align(FormatAlign::Top);
    let caution = wrapped.clone().set_background_color(0xfd_f1_e6);
    let mut paragraphs = vec![(head.headline.clone(), wrapped.clone().set_bold())];
    paragraphs.extend(head.main_warnings().iter().map(|text| (format!("Warning: {text}"), caution.clone())));
    paragraphs.extend(head.details.iter().chain(notes).map(|text| (text.clone(), wrapped.clone())));
    for (row, (text, format)) in (1..).zip(&paragraphs) {
        // Excel does not fit a row to merged cells.
        sheet.merge_range(row, 0, row, TEXT_COLUMNS, &fitting(text), format)?;
        sheet.set_row_height(row, (15.0 * text.width().div_ceil(90) as f64 + 4.0).min(400.0))?;
    }
    Ok(paragraphs.len() as u32)
}

/// Every KPI. A chart draws the parts of the cost from one range of rows.
fn with_the_costs_together() -> Vec<Kpi> {
    let others = Kpi::all().filter(|kpi| !COST_PARTS[1..].contains(kpi));
    others.flat_map(|kpi| if kpi == COST_PARTS[0] { COST_PARTS.to_vec() } else { vec![kpi] }).collect()
}

fn write_figures(sheet: &mut Worksheet, results: &Results, headings_row: u32) -> Result<Figures, XlsxError> {
    let columns = columns(&results.summary.finding);
    let (corner, kpis) = match results.summary.head.kind {
        Kind::Run | Kind::Hindsight => ("Over the measured days", with_the_costs_together()),
        Kind::Tomorrow => ("The loads are on the next sheets", Vec::new()),
        Kind::Backtest => ("On the same cars", backtest::Figures::KPIS.into()),
        _ => ("Means (the sheet means has the intervals)", with_the_costs_together()),
    };
    let layout = Figures { headings_row, columns: columns.len() as u16, kpis };
    sheet.write_string_with_format(headings_row, 0, corner, &heading_format())?;
    for (place, column) in (1..).zip(&columns) {
        let format = heading_format().set_align(FormatAlign::Right);
        sheet.write_string_with_format(headings_row, place, fitting(&column.heading), &format)?;
    }
    for &kpi in &layout.kpis {
        let row = layout.row(kpi);
        sheet.write_string(row, 0, fitting(&results.units().heading(kpi)))?;
        for (place, column) in (1..).zip(&columns) {
            let right = Format::new().set_align(FormatAlign::Right);
            match column.figures.of(kpi) {
                Some(Figure::Amount(Ends { mean: Some(mean), .. })) => sheet.write_number_with_format(
                    row,
                    place,
                    results.units().of(kpi).converted(mean),
                    &right.set_num_format(number_format(kpi.unit())),
                )?,
                Some(Figure::Verdict(verdict)) => {
                    sheet.write_string_with_format(row, place, Unit::Flag.digits(verdict.into()), &right)?
                }
                _ => sheet.write_string_with_format(row, place, "n/a", &right)?,
            };
        }
    }
    Ok(layout)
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
    let notes = results.summary.head.notes_on_files.iter().map(|note| ["How a file was read".to_owned(), note.clone()]);
    for (headings, entries) in [
        (["Topic", "Assumption"], results.provenance().into_iter().chain(notes).collect::<Vec<_>>()),
        (["KPI", "Meaning"], meanings.collect()),
    ] {
        sheet.write_row_with_format(row, 0, headings, &heading_format())?;
        for entry in &entries {
            row += 1;
            sheet.write_row_with_format(row, 0, entry.iter().map(|text| fitting(text).into_owned()), &wrapped)?;
        }
        row += 2;
    }
    Ok(())
}
