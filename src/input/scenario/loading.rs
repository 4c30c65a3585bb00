//! The steps from a path and its overrides to a loaded scenario.

use std::path::Path;

use super::assembly::build;
use super::document::Document;
use super::loaded::Loaded;
use super::loader::Loader;
use super::paths::{scenario_file, short_name};
use super::schema::{Drawing, ScenarioFile};
use super::{fleet, reach, roles};
use crate::input::table::{Context, Previews};
use crate::input::{Files, InputError, Override, texts};
use crate::scenario::Scenario;

/// Reads a scenario file, or the `scenario.toml` of a folder, with the tables that it names.
///
/// Each override is a `KEY=VALUE`, as for `--set`.
pub fn read_scenario(path: impl AsRef<Path>, overrides: &[&str]) -> Result<Scenario, InputError> {
    let parsed = overrides.iter().map(|text| text.parse().map_err(|why| InputError::new(text, why)));
    let overrides = parsed.collect::<Result<Vec<Override>, _>>()?;
    Ok(load(path.as_ref(), &overrides, &mut Files::default())?.scenario)
}

/// What a scenario is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Running,
    /// Weeks are drawn if the scenario asks for that in studies.
    Study,
    /// Cars that no carrier could take are a problem, where a run only warns of them.
    Validation,
    /// There is no fleet yet.
    History,
}

pub fn load(path: &Path, overrides: &[Override], files: &mut Files) -> Result<Loaded, InputError> {
    load_for(Purpose::Running, path, overrides, files)
}

pub fn load_for(
    purpose: Purpose,
    path: &Path,
    overrides: &[Override],
    files: &mut Files,
) -> Result<Loaded, InputError> {
    load_with_previews(purpose, path, overrides, files, &Previews::default())
}

/// The previews get each table that is reached, even if the loading fails.
pub fn load_with_previews(
    purpose: Purpose,
    path: &Path,
    overrides: &[Override],
    files: &mut Files,
    previews: &Previews,
) -> Result<Loaded, InputError> {
    let document = Document::read(&scenario_file(path), files)?;
    let context = Context {
        is_draft: purpose == Purpose::History,
        table_in: Some(roles::table_in),
        previews: previews.clone(),
        ..Context::default()
    };
    let mut loader = Loader::new(document, files, context);
    // The fleet's rows become keys of the document, which the other overrides may then change.
    let (late, early): (Vec<_>, Vec<_>) = overrides.iter().partition(|change| fleet::is_about_an_entry(&change.key));
    early.into_iter().for_each(|change| _ = loader.problems.take(loader.document.set(change)));
    let known_problems = loader.problems.count();
    let fleet_table = fleet::inline_table(&mut loader);
    // What follows from rows of the fleet that could not be read is no problem of its own.
    let has_whole_fleet = loader.problems.count() == known_problems;
    let may_be_empty = purpose == Purpose::History || !has_whole_fleet;
    for change in late.into_iter().filter(|_| has_whole_fleet) {
        loader.problems.take(loader.document.set(change));
    }

    let file = loader.document.interpret::<ScenarioFile>(&mut loader.problems);
    let written = file.as_ref().map(|file| (file.horizon, file.demand.draw_weeks)).unwrap_or_default();
    let built = file.and_then(|mut file| {
        file.fill_defaults(|| short_name(path));
        if purpose == Purpose::Study && file.demand.draw_weeks == Drawing::Studies {
            // The copy among the results, and on a cluster, then runs as it was studied.
            file.demand.draw_weeks = Drawing::Always;
        }
        loader.faults.unless(may_be_empty || !file.fleet.is_empty(), "fleet", "is empty; add a [[fleet]] entry");
        let scenario = build(&mut file, &fleet_table, &mut loader)?;
        if purpose == Purpose::Validation && has_whole_fleet {
            reach::check(&scenario, &mut loader.faults);
        }
        Some((scenario, file))
    });
    let Loader { document, mut problems, faults, tables, summaries, certainties, history, .. } = loader;
    faults.0.into_iter().for_each(|(key, message)| problems.add_for_key(&key, document.place(&key), message));
    let (mut scenario, resolved) = problems.finish(built)?;
    let notices = problems.notices();
    (scenario.notices, scenario.rows_left_out) = (texts(&notices), problems.rows_left_out);
    let (table_names, readings) = summaries.into_iter().map(|summary| (summary.table, summary.text)).unzip();
    Ok(Loaded {
        scenario,
        resolved,
        tables,
        table_names,
        readings,
        notices,
        certainties,
        history,
        written,
        has_costs: fleet_table.has_costs,
    })
}
