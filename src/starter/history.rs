//! Reads the user's tables for `init`, by way of a draft scenario that names them.

use std::path::{Path, PathBuf};

use super::export::{Export, OPTIONAL, survey};
use super::kinds::shown_by_orders;
use super::subcontractors::{Card, Strangers};
use super::templates::inline;
use crate::input::scenario::{Certainty, Loaded, Purpose, is_about_an_entry, load_with_previews};
use crate::input::table::Previews;
use crate::input::{Files, InputError, Message, Override};
use crate::words::Few;

const DRAFT: &str = "<init>";
/// The keys that say how to read a history. Anything else is better changed in the file.
const READING_KEYS: [&str; 11] = [
    "subcontractors",
    "operations.driver_rules",
    "name",
    "currency",
    "timezone",
    "classes",
    "allow_implausible",
    "network",
    "demand.orders",
    "sizes",
    "fleet",
];

/// The user's files. There is a workbook, or both of the others.
pub struct History {
    pub workbook: Option<PathBuf>,
    pub sites: Option<PathBuf>,
    pub orders: Option<PathBuf>,
}

impl History {
    /// One file that is named for both tables is a workbook with all of them.
    pub fn new(workbook: Option<PathBuf>, sites: Option<PathBuf>, orders: Option<PathBuf>) -> Self {
        match workbook {
            None if sites == orders => Self { workbook: sites, sites: None, orders: None },
            workbook => Self { workbook, sites, orders },
        }
    }

    pub fn read(
        &self,
        name: &str,
        overrides: &[Override],
        mut files: Files,
        previews: &Previews,
    ) -> Result<Loaded, InputError> {
        refuse_other_keys(overrides)?;
        let own_files = [("network.sites", &self.sites), ("demand.orders", &self.orders)];
        let own_files: Vec<(&str, &PathBuf)> =
            own_files.into_iter().filter_map(|(key, path)| Some((key, path.as_ref()?))).collect();
        let given: Vec<&str> = own_files.iter().map(|table| table.0).collect();
        let export = self.workbook.as_ref().map(|path| survey(path, &given, overrides, &mut files)).transpose()?;

        let mut keys = vec![("name", inline(name))];
        keys.extend(own_files.iter().map(|(key, path)| (*key, inline(path.to_string_lossy()))));
        keys.extend(export.iter().flat_map(|export| &export.tables).map(|(key, source)| (*key, inline(source))));
        if keys.iter().all(|key| key.0 != "fleet") {
            keys.push(("fleet", "[]".into()));
        }
        let draft: String = keys.iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
        files.provide(Path::new(DRAFT), draft.as_bytes());

        let is_no_fleet = |change: &&Override| change.key == "fleet" && change.value == "none";
        let mut overrides: Vec<Override> = overrides.iter().filter(|change| !is_no_fleet(change)).cloned().collect();
        let on_subcontractors: Vec<Override> =
            overrides.extract_if(.., |change| change.key.starts_with("subcontractors")).collect();
        let mut load = |overrides: &[Override]| {
            load_with_previews(Purpose::History, Path::new(DRAFT), overrides, &mut files, previews)
        };
        let mut loaded = load(&overrides).map_err(|error| with_ways_round(error, export.as_ref()))?;
        // Words in a table that was made for carhaul were chosen with care. An export's were not.
        let shown = shown_by_orders(&loaded, if export.is_some() { Certainty::Usual } else { Certainty::Open });
        if !shown.kinds.is_empty() {
            overrides.push(Override::new("network.kinds", inline(&shown.kinds)));
            loaded = load(&overrides)?;
        }
        let cards = export.as_ref().map_or(&[][..], |export| &export.cards);
        let load_with = |entries: Override| load(&[&overrides[..], &[entries], &on_subcontractors].concat());
        if let Some(with_them) = with_subcontractors(&loaded, cards, !on_subcontractors.is_empty(), load_with)? {
            loaded = with_them;
        }
        loaded.notices.extend(shown.notices.into_iter().map(Message::from));
        if let Some((path, export)) = self.workbook.as_ref().zip(export) {
            adopt(&mut loaded, path, export, &mut files)?;
        }
        Ok(loaded)
    }
}

/// None if there are none. A card counts if it plainly is a subcontractor's, or if history paid what it asks.
fn with_subcontractors(
    loaded: &Loaded,
    cards: &[Card],
    has_own_keys: bool,
    mut load: impl FnMut(Override) -> Result<Loaded, InputError>,
) -> Result<Option<Loaded>, InputError> {
    let (strangers, mut trouble) = (Strangers::of(loaded), None);
    let entries = |card: Option<&Card>| Override::new("subcontractors", inline(strangers.entries(card)));
    for card in cards {
        match load(entries(Some(card))) {
            Ok(found) if card.is_plainly_a_subcontractors() || strangers.were_paid_by(&found.scenario) => {
                return Ok(Some(announced(found)));
            }
            Err(error) if card.is_plainly_a_subcontractors() => trouble = trouble.or(Some(error)),
            _ => {}
        }
    }
    let mut found = match has_own_keys || !strangers.entries(None).is_empty() {
        true => announced(load(entries(None))?),
        false if trouble.is_some() => loaded.clone(),
        false => return Ok(None),
    };
    // Earlier releases passed such a sheet over, so it must not stop the work.
    found.notices.extend(trouble.map(|error| format!("A sheet of rates is not used, because of this: {error}").into()));
    Ok(Some(found))
}

fn announced(mut loaded: Loaded) -> Loaded {
    let entries = &loaded.resolved.subcontractors;
    if !entries.is_empty() {
        let names: Few = entries
            .iter()
            .flat_map(|entry| if entry.trucks.is_empty() { vec![entry.id.clone()] } else { entry.trucks.clone() })
            .collect();
        let notice = format!(
            "Cars may be given to subcontractors ({names}), on the terms in scenario.toml. Check their days and daily limits. \
             To do without them, add "
        );
        loaded.notices.push(Message::flag("subcontractors", "none").after(notice).then("."));
    }
    loaded
}

fn refuse_other_keys(overrides: &[Override]) -> Result<(), InputError> {
    let is_about_reading = |key: &str| {
        READING_KEYS
            .iter()
            .any(|known| key.strip_prefix(known).is_some_and(|rest| rest.is_empty() || rest.starts_with('.')))
    };
    // An entry's key, such as fleet.own.count, has no entry to go to yet.
    let lacks_its_entry = |key: &str| is_about_an_entry(key) && !key.contains(".columns.");
    match overrides.iter().find(|change| !is_about_reading(&change.key) || lacks_its_entry(&change.key)) {
        Some(change) => {
            let known = READING_KEYS.join(", ");
            let mend = format!(
                "init takes only keys that say how to read the tables, and the drivers' rules ({known}); change others in the scenario that it writes"
            );
            Err(InputError::new(format!("--set {}", change.key), mend))
        }
        None => Ok(()),
    }
}

/// An optional sheet that has problems can be done without.
fn with_ways_round(mut error: InputError, export: Option<&Export>) -> InputError {
    for (key, source) in export.iter().flat_map(|export| &export.tables) {
        let is_named = |sheet: &&String| {
            [format!("[{sheet}]"), format!("{key}:")].iter().any(|name| error.to_string().contains(name))
        };
        if let Some(sheet) = source.sheet.as_ref().filter(is_named).filter(|_| OPTIONAL.contains(key)) {
            error = error.hinting(Message::flag(key, "none").after(format!("To go without the sheet {sheet:?}, add ")));
        }
    }
    error
}

/// Gives the workbook's copy the workbook's own name, and takes over what else the survey has found.
fn adopt(loaded: &mut Loaded, path: &Path, export: Export, files: &mut Files) -> Result<(), InputError> {
    let unused: Vec<String> = export.unused.into_iter().filter(|sheet| !loaded.table_names.contains(sheet)).collect();
    if !unused.is_empty() {
        let keys = OPTIONAL.join(", ");
        let notice = format!(
            "Some sheets are not used. If one holds a table, add --set KEY.sheet=NAME, where KEY is one of {keys}."
        );
        loaded.notices.push(notice.into());
    }
    loaded.readings.extend(unused.into_iter().map(|sheet| format!("{sheet}: not used")));
    // Guessed costs are in no currency of the user's.
    if let Some(currency) =
        export.currency.filter(|_| loaded.resolved.currency.is_empty() && loaded.has_costs.contains(&true))
    {
        loaded.resolved.currency = currency.into();
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    loaded.rename_copy(&files.read(path)?, &name);
    Ok(())
}
