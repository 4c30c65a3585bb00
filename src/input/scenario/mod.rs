//! A scenario file and its tables to a [`Scenario`].
//!
//! The TOML becomes a [`document`] in which each value knows where it was written. That is read
//! into the types of [`schema`], checked by [`checks`], and joined with the tables.

mod checks;
mod document;
mod fleet;
mod horizon;
mod kinds;
mod lanes;
mod orders;
mod origins;
mod reach;
mod roads;
mod roles;
mod scaling;
mod schema;
mod sites;
mod sizes;
mod slots;
mod vocabulary;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use document::Override;
pub(crate) use kinds::Certainty;
pub(crate) use roles::role_of;
pub(crate) use schema::ScenarioFile;
pub(crate) use slots::Mixes;

use super::files::Part;
use super::rules::{Faults, SiteNames};
use super::table::{Context, Input, Source};
use super::text::caseless;
use super::{Files, InputError, Problems};
use crate::model::{Network, SiteId};
use crate::sim::{Lane, Scenario, SiteFacts};
use document::Document;

/// Reads a scenario file, or the `scenario.toml` of a folder, with the tables that it names.
///
/// Each override is a `KEY=VALUE`, as for `--set`.
pub fn read_scenario(path: impl AsRef<Path>, overrides: &[&str]) -> Result<Scenario, InputError> {
    let parsed = overrides.iter().map(|text| text.parse().map_err(|why| InputError::new(text, why)));
    let overrides = parsed.collect::<Result<Vec<Override>, _>>()?;
    Ok(load(path.as_ref(), &overrides, &mut Files::default())?.scenario)
}

/// A scenario with what is needed to run it again anywhere.
#[derive(Clone)]
pub struct Loaded {
    pub scenario: Scenario,
    /// The settings with every default filled in. They name the tables as `tables` does.
    pub resolved: ScenarioFile,
    /// Each table's path beside the resolved scenario, and its bytes.
    pub tables: Vec<(String, Arc<[u8]>)>,
    /// How each table was understood.
    pub readings: Vec<String>,
    /// Of each site's kind.
    pub certainties: Vec<Certainty>,
    /// Whether the fleet's table has the costs per km, stop, trip and day.
    pub has_costs: [bool; 4],
}

impl Loaded {
    pub fn to_toml(&self) -> String {
        let settings = toml::to_string(&self.resolved).expect("validated settings fit TOML");
        // As a key, the share would stay as it is when the user changes the demand.
        let share =
            format!("# policy.transfer_share follows from the demand, and is {:.4}.\n", self.scenario.transfer_share());
        let share = if self.resolved.policy.transfer_share.is_none() { share.as_str() } else { "" };
        format!("# This scenario has every default filled in, and can be run as it is.\n{share}{settings}")
    }
}

/// The file that a path to a scenario means.
pub fn scenario_file(path: &Path) -> PathBuf {
    if path.is_dir() { path.join("scenario.toml") } else { path.into() }
}

/// The scenario's folder if its file has the usual name, and else the file's own name.
pub fn short_name(path: &Path) -> String {
    let file = scenario_file(path);
    let whole = std::path::absolute(&file).unwrap_or(file);
    let name =
        if whole.ends_with("scenario.toml") { whole.parent().and_then(Path::file_name) } else { whole.file_stem() };
    name.map_or("scenario".into(), |name| name.to_string_lossy().into())
}

/// What the readers of a scenario's tables share.
struct Loader<'f> {
    document: Document,
    files: &'f mut Files,
    context: Context,
    problems: Problems,
    faults: Faults,
    tables: Vec<(String, Arc<[u8]>)>,
    readings: Vec<String>,
    certainties: Vec<Certainty>,
}

impl<'f> Loader<'f> {
    fn new(document: Document, files: &'f mut Files, context: Context) -> Self {
        Self {
            document,
            files,
            context,
            problems: Problems::default(),
            faults: Faults::default(),
            tables: Vec::new(),
            readings: Vec::new(),
            certainties: Vec::new(),
        }
    }

    /// Reads the table under a key, and points the source at the copy that goes with the results.
    fn table<T>(
        &mut self,
        key: &str,
        source: &mut Source,
        read: impl FnOnce(Input, &mut Problems) -> Result<(T, String), InputError>,
    ) -> Option<T> {
        let path = self.document.folder_of(&format!("{key}.file")).join(&source.file);
        let contents = self.files.read_parts(&path).and_then(|parts| match parts.is_empty() {
            true => Ok((self.files.read(&path)?, parts)),
            false => Ok((Arc::default(), parts)),
        });
        let contents = contents.map_err(|error| InputError::new(self.document.place(key), error));
        let (bytes, parts) = self.problems.take(contents)?;
        let name = path.display().to_string();
        let input = Input { name: &name, bytes: &bytes, parts: &parts, key, source, context: &self.context };
        let result = read(input, &mut self.problems);
        // A table that stops at an error must not pass its rows on to the next.
        self.problems.count_left_out(input.name);
        let (value, reading) = self.problems.take(result)?;
        self.readings.push(reading);
        source.file = self.keep_copy(key, &path, bytes, parts);
        Some(value)
    }

    /// Returns the copy's path.
    fn keep_copy(&mut self, key: &str, path: &Path, bytes: Arc<[u8]>, parts: Vec<Part>) -> String {
        // Sheets of one workbook share one copy.
        if let Some(same) = self.tables.iter().find(|table| table.1 == bytes && parts.is_empty()) {
            return same.0.clone();
        }
        let extension =
            path.extension().and_then(|end| end.to_str()).filter(|end| end.chars().all(char::is_alphanumeric));
        let extension = if parts.is_empty() { extension.unwrap_or("csv") } else { "parts" };
        let name = format!("inputs/{}.{extension}", key.rsplit('.').next().unwrap_or(key));
        if parts.is_empty() {
            self.tables.push((name.clone(), bytes));
        }
        self.tables.extend(parts.into_iter().map(|(within, bytes)| (format!("{name}/{within}"), bytes)));
        name
    }
}

/// What a scenario is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Running,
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
    let document = Document::read(&scenario_file(path), files)?;
    let context =
        Context { is_draft: purpose == Purpose::History, table_in: Some(roles::table_in), ..Context::default() };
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
    let built = file.and_then(|mut file| {
        file.fill_defaults(|| short_name(path));
        loader.faults.unless(may_be_empty || !file.fleet.is_empty(), "fleet", "is empty; add a [[fleet]] entry");
        let scenario = build(&mut file, &fleet_table, &mut loader)?;
        if purpose == Purpose::Validation && has_whole_fleet {
            reach::check(&scenario, &mut loader.faults);
        }
        Some((scenario, file))
    });
    let Loader { document, mut problems, faults, tables, readings, certainties, .. } = loader;
    faults.0.into_iter().for_each(|(key, message)| problems.add_for_key(&key, document.place(&key), message));
    let (mut scenario, resolved) = problems.finish(built)?;
    (scenario.notices, scenario.rows_left_out) = (problems.notices(), problems.rows_left_out);
    Ok(Loaded { scenario, resolved, tables, readings, certainties, has_costs: fleet_table.has_costs })
}

/// Goes on past each problem for as long as further ones can be told from its consequences.
fn build(file: &mut ScenarioFile, fleet_table: &fleet::FleetTable, loader: &mut Loader) -> Option<Scenario> {
    loader.context.timezone = file.timezone;
    loader.context.allows_implausible = file.allow_implausible;
    checks::settings(file, &mut loader.faults);
    fleet::find_unpriced(&file.fleet, loader);
    let wanted = sites::Wanted {
        positions: file.network.distances.is_none() || file.network.fill_missing,
        coordinate_unit: file.network.coordinate_unit,
        kinds: file.network.kinds.clone(),
    };
    let known_problems = loader.problems.count();
    let read_sites = |input: Input, problems: &mut Problems| sites::read(input, &wanted, problems);
    let Some(sites::Sites { sites, facts: mut site_facts, certainties, aliases }) =
        loader.table("network.sites", &mut file.network.sites, read_sites)
    else {
        orders::check_layout(file, loader);
        return None;
    };
    let has_sound_sites = loader.problems.count() == known_problems;
    let names = SiteNames::new(&sites).in_any_case().with_aliases(&aliases);
    loader.context.sites =
        sites.iter().map(|site| &site.id).chain(aliases.iter().flatten()).map(|name| caseless(name)).collect();
    loader.certainties = certainties;
    let homes = checks::references(file, &names, &mut loader.faults);
    checks::shares(&file.network, &names, &mut site_facts, &mut loader.faults);
    // A site whose kind could not be read would make the demand look wrong too.
    let mut lanes = Default::default();
    if has_sound_sites {
        checks::generated_demand(file, &sites, &site_facts, &mut loader.faults);
        lanes = lanes::read(file, &names, loader);
        origins::settle(file, &names, loader);
    }
    let listed = orders::read(file, &names, loader);
    let is_used = used_sites(file, &site_facts, listed.as_deref(), &lanes, homes.as_deref());
    let roads = roads::read(&mut file.network, &sites, &names, &is_used, loader);
    let listed = listed?;
    let horizon = horizon::settle(file, &listed, &mut loader.faults, &mut loader.problems)?;
    let orders = horizon.orders(listed, file, &names, &mut loader.problems);
    let orders = scaling::scaled(orders, file.demand.orders_scale, &mut loader.faults);
    let roads::Roads { km, hours } = roads?;
    let size = sites.len();
    let fleet = file.fleet.iter().cloned().zip(homes?).collect();
    let mut scenario = Scenario {
        name: file.name.clone(),
        seed: file.seed,
        currency: file.currency.clone(),
        classes: file.classes.clone(),
        start: horizon.start,
        warmup_days: horizon.warmup_days,
        days: horizon.days,
        network: Arc::new(Network::new(sites.clone(), |from, to| km[from * size + to])),
        site_facts,
        hours: hours.map(Arc::new),
        operations: file.operations.clone(),
        fleet,
        orders: Arc::new(orders),
        orders_scale: file.demand.orders_scale.unwrap_or(1.0),
        streams: [file.demand.outbound.clone(), file.demand.transfer.clone()],
        lanes: Arc::new(lanes),
        surges: file.demand.surges.clone(),
        shutdowns: file.demand.shutdowns.clone(),
        urgency: file.urgency,
        policy: file.policy,
        planner: file.planner,
        disruptions: file.disruptions,
        notices: Vec::new(),
        rows_left_out: 0,
    };
    checks::whole(&scenario, &mut loader.faults, &mut loader.problems);
    // Cars can be generated from sound keys only.
    if loader.faults.0.is_empty() && loader.problems.count() == 0 {
        slots::split_capacities(&mut scenario, &mut file.fleet, &fleet_table.capacities);
    }
    Some(scenario)
}

/// For each site, whether a car or a carrier can start or end there.
fn used_sites(
    file: &ScenarioFile,
    facts: &[SiteFacts],
    listed: Option<&[orders::Listed]>,
    lanes: &[Vec<Lane>; 2],
    homes: Option<&[SiteId]>,
) -> Vec<bool> {
    let streams = [&file.demand.outbound, &file.demand.transfer];
    let draws_by_share = streams.iter().any(|stream| stream.per_day > 0.0 && stream.lanes.is_empty());
    let mut is_used: Vec<bool> = facts.iter().map(|facts| draws_by_share && facts.share > 0.0).collect();
    let ends = listed.unwrap_or_default().iter().map(|order| [order.from, order.to]);
    let ends = ends.chain(lanes.iter().flatten().map(|lane| [lane.from, lane.to]));
    for site in ends.flatten().chain(homes.unwrap_or_default().iter().copied()) {
        is_used[site.index()] = true;
    }
    is_used
}
