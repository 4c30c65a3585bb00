//! Results to files. A result is its `summary.json` and its tables; the page and the workbook are
//! made from those alone, so they can be made again from a folder.

mod account;
mod assumptions;
mod brief;
pub(crate) mod canvas;
mod compose;
mod customer;
mod figure;
mod hindsight;
pub(crate) mod html;
mod idle_carriers;
mod late_cars;
mod overview;
mod pack;
mod results;
mod stowage;
mod summary;
mod tables;
pub(crate) mod text;
mod tomorrow;
mod units;
mod weeks;
pub(crate) mod wording;
mod workbook;

pub(crate) use account::Worded;
pub(crate) use assumptions::{assumptions, keyword};
pub(crate) use compose::{
    add_missing_details, hindsight_results, mark_as_partial, own_policy_results, run_results, study_results,
    tomorrow_results,
};
pub(crate) use customer::{Statement, customers_in};
pub(crate) use overview::Overview;
pub(crate) use results::Results;
pub(crate) use tables::measured_days;
pub(crate) use tables::{write as write_table, write_csv, write_parquet};
pub(crate) use tomorrow::{TABLES as TOMORROWS_TABLES, cars_and_trucks};

use std::io::{self, Write};

use crate::input::scenario::Loaded;
use crate::storage::{Folder, OutputError};
use results::Attachment;

pub const REPORTS: [&str; 2] = ["report.html", "report.xlsx"];
pub const SHEETS: &str = "sheets.html";

/// The files that are made from a result's summary and tables.
pub fn reports_of(results: &Results) -> Vec<&'static str> {
    REPORTS.into_iter().chain((results.summary.head.kind == summary::Kind::Tomorrow).then_some(SHEETS)).collect()
}

/// The files that a result will have, for [`Folder::open`].
pub fn expected_files(tables: &[&str], scenario: &Loaded) -> Vec<String> {
    let tables = tables.iter().flat_map(|table| ["csv", "parquet"].map(|extension| format!("{table}.{extension}")));
    let others = ["summary.json", "scenario.toml"].into_iter().chain(REPORTS).map(String::from);
    tables.chain(others).chain(scenario.tables.iter().map(|table| table.0.clone())).collect()
}

/// Stages a scenario and copies of its tables, so that the folder is enough to run it again.
fn write_scenario(folder: &mut Folder, prefix: &str, scenario: &Loaded) -> Result<(), OutputError> {
    folder.write(&format!("{prefix}scenario.toml"), scenario.to_toml().as_bytes())?;
    scenario.tables.iter().try_for_each(|(name, bytes)| folder.write(&format!("{prefix}{name}"), bytes))
}

/// Stages the scenarios and their results in the folder, or in the subfolder that `prefix` names with its slash.
pub fn write_study(
    folder: &mut Folder,
    prefix: &str,
    scenario: &Loaded,
    against: Option<&Loaded>,
    results: &Results,
) -> Result<(), OutputError> {
    write_scenario(folder, prefix, scenario)?;
    against.map_or(Ok(()), |other| write_scenario(folder, &format!("{prefix}against/"), other))?;
    write_results(folder, prefix, results)
}

/// Stages the tables, the summary, the attachments and the reports.
fn write_results(folder: &mut Folder, prefix: &str, results: &Results) -> Result<(), OutputError> {
    with_reports(folder, prefix, results, |folder| {
        results.tables.iter().try_for_each(|(name, frame)| tables::write(folder, &format!("{prefix}{name}"), frame))?;
        folder.write(&format!("{prefix}summary.json"), results.summary.to_json().as_bytes())?;
        results.attachments.iter().try_for_each(|attachment| write_attachment(folder, prefix, attachment))
    })
}

fn write_attachment(folder: &mut Folder, prefix: &str, attachment: &Attachment) -> Result<(), OutputError> {
    match attachment {
        Attachment::Scenario(name, scenario) => folder.write(&format!("{prefix}{name}"), scenario.to_toml().as_bytes()),
        Attachment::Study(name, study) => {
            write_study(folder, &format!("{prefix}{name}/"), &study.scenario, study.against.as_ref(), &study.results)
        }
    }
}

pub fn write_reports(folder: &mut Folder, prefix: &str, results: &Results) -> Result<(), OutputError> {
    with_reports(folder, prefix, results, |_| Ok(()))
}

/// The workbook takes as long as all the rest together, so it is made beside that.
fn with_reports(
    folder: &mut Folder,
    prefix: &str,
    results: &Results,
    write_the_rest: impl FnOnce(&mut Folder) -> Result<(), OutputError>,
) -> Result<(), OutputError> {
    let [page_name, workbook_name] = REPORTS.map(|name| format!("{prefix}{name}"));
    std::thread::scope(|scope| {
        let workbook = scope.spawn(|| workbook::to_bytes(results));
        write_the_rest(folder)?;
        folder.write(&page_name, html::page(results).map_err(OutputError::Incomplete)?.as_bytes())?;
        if reports_of(results).contains(&SHEETS) {
            folder.write(
                &format!("{prefix}{SHEETS}"),
                html::sheets(results).map_err(OutputError::Incomplete)?.as_bytes(),
            )?;
        }
        // The workbook's writer keeps large sheets in temporary files, and panics if it cannot write to those.
        let workbook = workbook.join().map_err(|_| OutputError::Io {
            path: std::env::temp_dir(),
            error: io::Error::other("the workbook's temporary files failed"),
        })?;
        folder.write_with(&workbook_name, |file| file.write_all(&workbook.map_err(io::Error::other)?))
    })
}
