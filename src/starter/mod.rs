//! The files that `carhaul init` writes: an example, or a scenario fitted to the user's history. Also its updates.

mod demand;
mod document;
mod export;
mod fleet;
mod habits;
mod history;
mod kinds;
mod loads;
mod subcontractors;
mod tariffs;
mod templates;
mod update;
mod volumes;

use std::path::{Path, PathBuf};

pub use document::{Document, Key};
pub use history::History;
pub use update::{NewTables, Update};

use crate::input::scenario::ScenarioFile;
use crate::input::table::{Previews, Source};
use crate::input::{Files, InputError, Message, Override};
use crate::model::{Demand, Site};
use crate::scenario::driver_rules::DriverRules;
use crate::scenario::guesses::still_guessed;
use crate::storage::{OutputError, create_files};

const SCHEMA: &str = "scenario.schema.json";
const PLACES: &str = "places.csv";
pub const NO_DRIVER_RULES: &str = "No law on drivers' hours is chosen, so drivers need no breaks, weekly rests or sleep at \
    home, and the number of carriers needed may come out wrong. Set driver_rules in scenario.toml to \"eu\", \"us\" or \"china\".";

pub const TOO_SHORT: &str =
    "The orders cover under four weeks, too few to draw weeks from. For studies, use generated.toml.";

/// Four weeks, of which the last may end on its Friday.
const DAYS_TO_DRAW_FROM: usize = 26;

#[derive(Default)]
pub struct Starter {
    /// By path within the folder.
    pub files: Vec<(String, Vec<u8>)>,
    pub readings: Vec<String>,
    pub notices: Vec<Message>,
    /// A sentence on what is guessed about the fleet.
    pub guesses: Option<String>,
    /// Whether the history is too short for studies to draw its weeks.
    pub is_short: bool,
    pub sites: Vec<Site>,
    /// By their places among the sites.
    pub kinds_in_doubt: Vec<usize>,
}

impl Starter {
    fn with(mut self, name: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.files.push((name.into(), contents.into()));
        self
    }

    /// The first line makes editors check the file against the schema.
    fn with_scenario(self, text: &str) -> Self {
        self.with("scenario.toml", format!("#:schema ./{SCHEMA}\n{text}"))
            .with(SCHEMA, format!("{:#}\n", ScenarioFile::json_schema()))
    }

    /// Writes nothing if any of its files is there already.
    pub fn write_to(&self, folder: &Path) -> Result<(), OutputError> {
        create_files(folder, &self.files)
    }

    pub fn example() -> Self {
        let sites = include_str!("../../scenarios/central-china/sites.csv");
        Self::default()
            .with_scenario(include_str!("../../scenarios/central-china/scenario.toml"))
            .with("sites.csv", sites)
    }

    pub fn example_with_trampers() -> Self {
        Self::default()
            .with_scenario(include_str!("../../scenarios/spain/scenario.toml"))
            .with("round-trips.toml", include_str!("../../scenarios/spain/round-trips.toml"))
            .with("sites.csv", include_str!("../../scenarios/spain/sites.csv"))
    }

    pub fn from_history(
        name: &str,
        history: &History,
        overrides: &[Override],
        files: Files,
        previews: &Previews,
    ) -> Result<Self, InputError> {
        let mut loaded = history.read(name, overrides, files, previews)?;
        let place = |own: &Option<PathBuf>| own.as_ref().or(history.workbook.as_ref()).cloned().unwrap_or_default();
        if loaded.scenario.orders.is_empty() {
            return Err(InputError::new(place(&history.orders).display(), "has no order to learn from; add some rows"));
        }
        let mut fleet = fleet::fleet(&loaded).map_err(|why| InputError::new(place(&history.sites).display(), why))?;
        let habits = habits::learn(&loaded, &mut fleet.entries);
        let streams = Demand::BOTH.map(|demand| demand::fit(&loaded.scenario, demand));
        let guesses =
            still_guessed(&fleet.entries).map(|(_, names)| format!("Guessed: {names}. Put your own in scenario.toml."));
        let mut notices = std::mem::take(&mut loaded.notices);
        notices.extend(habits.findings.iter().cloned().map(Message::from));
        if loaded.resolved.operations.driver_rules == DriverRules::Simple {
            notices.push(NO_DRIVER_RULES.into());
        }
        loaded.resolved.sizes.kg = loaded.resolved.sizes.kg.or_else(|| demand::class_kg(&loaded.scenario));
        let places = (!loaded.places.rows.is_empty()).then(|| loaded.places.to_csv());
        loaded.resolved.network.places = places.as_ref().map(|_| Source { file: PLACES.into(), ..Source::default() });
        let is_short = loaded.scenario.days < DAYS_TO_DRAW_FROM;
        let (sites, kinds_in_doubt) = (loaded.scenario.network.sites.to_vec(), loaded.kinds_in_doubt());
        let starter =
            Self { files: Vec::new(), readings: loaded.readings, notices, guesses, is_short, sites, kinds_in_doubt };
        let starter = starter.with_scenario(&templates::replay(&loaded.resolved, &streams, &fleet, &habits, !is_short));
        let starter = starter.with("generated.toml", templates::generated(&loaded.resolved, &streams));
        let starter = match places {
            Some(places) => starter.with(PLACES, places),
            None => starter,
        };
        Ok(loaded.tables.iter().fold(starter, |starter, (name, bytes)| starter.with(name, bytes.to_vec())))
    }
}
