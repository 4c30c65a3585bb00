//! Uploaded files with the user's corrections to how they are read, which is what `carhaul init` takes.
//!
//! A correction is a `--set` of that command. They are kept in a hidden file beside the uploads.

use std::fs;
use std::path::{Path, PathBuf};

use super::workspace::Workspace;
use crate::api::Error;
use crate::input::scenario::role_of_table;
use crate::input::table::{DROP, Input, KEEP, Previews, sheet_heads};
use crate::input::{Files, InputError, Override, shell_word};
use crate::starter::{History, NewTables, Starter};

const SITES: &str = "network.sites";
const ORDERS: &str = "demand.orders";
/// Each table's key and its name for users.
pub const TABLES: [(&str, &str); 6] = [
    (ORDERS, "Orders"),
    (SITES, "Sites"),
    ("sizes.models", "Models"),
    ("fleet", "Trucks"),
    ("network.distances", "Distances"),
    ("network.hours", "Driving hours"),
];
pub const NONE: &str = "none";
const KINDS: &str = "network.kinds";

/// The correction that gives a site its kind.
pub fn kind_of_site(site: &str, kind: &str) -> String {
    // A dot would be taken for a step of the key.
    match site.contains(['.', '=']) {
        true => format!("{KINDS}={{{}={kind:?}}}", toml::Value::from(site)),
        false => format!("{KINDS}.{site}={kind}"),
    }
}

/// A sheet of the workbook, or a file of its own.
pub struct Candidate {
    pub path: String,
    pub sheet: Option<String>,
}

impl Candidate {
    /// Whether it is the table that messages call so.
    pub fn is_called(&self, name: &str) -> bool {
        match &self.sheet {
            Some(sheet) => name == format!("{}[{sheet}]", self.path),
            None => name.strip_prefix(&self.path).is_some_and(|sheet| sheet.is_empty() || sheet.starts_with('[')),
        }
    }

    /// The correction that reads it as the table with this key.
    pub fn as_table(&self, key: &str) -> String {
        self.sheet.as_ref().map_or_else(|| format!("{key}={}", self.path), |sheet| format!("{key}.sheet={sheet}"))
    }
}

pub struct Draft {
    pub candidates: Vec<Candidate>,
    /// The user's own, with none that a later one has overtaken.
    pub corrections: Vec<Override>,
    pub workbook: Option<String>,
    /// Those besides the first, which are not read.
    pub other_workbooks: Vec<String>,
    /// Each file of its own that seems to hold a table, after that table's key.
    likely: Vec<(&'static str, String)>,
    /// What each file of its own seems to hold, and then the corrections.
    settings: Vec<Override>,
    files: Files,
    /// Why a file is no table at all.
    pub unreadable: Vec<String>,
}

fn corrections_file(folder: &str) -> String {
    format!("{folder}/.corrections.json")
}

/// Those that were last made to the files of this folder.
pub fn kept_corrections(workspace: &Workspace, folder: &str) -> Vec<Override> {
    let stored = workspace.files().read(Path::new(&corrections_file(folder))).ok();
    let texts: Vec<String> = stored.and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default();
    texts.iter().filter_map(|text| text.parse().ok()).collect()
}

pub fn keep_corrections(workspace: &Workspace, folder: &str, corrections: &[Override]) -> Result<(), Error> {
    let texts: Vec<String> = corrections.iter().map(ToString::to_string).collect();
    workspace.write(&corrections_file(folder), serde_json::json!(texts).to_string().as_bytes())
}

/// They were made for the faults of a file that is gone, and would hide those of the next.
pub fn forget_allowances(workspace: &Workspace, folder: &str) -> Result<(), Error> {
    let mut kept = kept_corrections(workspace, folder);
    let count = kept.len();
    kept.retain(|change| !["allow_implausible", "network.swap_lat_and_lon"].contains(&change.key.as_str()));
    if kept.len() < count { keep_corrections(workspace, folder, &kept) } else { Ok(()) }
}

impl Draft {
    pub fn new(workspace: &Workspace, folder: &str, corrections: impl Iterator<Item = Override>) -> Self {
        let mut draft = Self {
            candidates: Vec::new(),
            corrections: corrections.fold(Vec::new(), with_correction),
            workbook: None,
            other_workbooks: Vec::new(),
            likely: Vec::new(),
            settings: Vec::new(),
            files: workspace.files(),
            unreadable: Vec::new(),
        };
        let names = workspace.list(folder, fs::FileType::is_file);
        names.iter().for_each(|name| draft.add_file(format!("{folder}/{name}"), names.len() == 1));
        draft.settings = draft.likely_settings();
        draft.settings = draft.corrections.iter().cloned().fold(draft.settings, with_correction);
        draft
    }

    fn add_file(&mut self, path: String, is_alone: bool) {
        let bytes = self.files.read(Path::new(&path)).unwrap_or_default();
        let sheets = Input::with_bare_file(&path, &bytes, sheet_heads);
        let has_all_tables = sheets.as_ref().map_or(is_alone, |sheets| sheets.len() > usize::from(!is_alone));
        if self.workbook.is_some() && has_all_tables {
            return self.other_workbooks.push(path);
        }
        if has_all_tables {
            let sheets = sheets.unwrap_or_default().into_iter();
            self.candidates.extend(sheets.map(|sheet| Candidate { path: path.clone(), sheet: Some(sheet.name) }));
            self.workbook = Some(path);
            return;
        }
        let key = Input::with_bare_file(&path, &bytes, role_of_table).unwrap_or_else(|error| {
            self.unreadable.push(error.to_string());
            None
        });
        self.likely.extend(key.map(|key| (key, path.clone())));
        self.candidates.push(Candidate { path, sheet: None });
    }

    fn likely_files(&self, key: &str) -> impl Iterator<Item = &String> {
        self.likely.iter().filter(move |file| file.0 == key).map(|file| &file.1)
    }

    /// Files of one kind are one table, apart from those that the user has chosen for another.
    fn likely_settings(&self) -> Vec<Override> {
        let mut settings = Vec::new();
        for (key, _) in TABLES {
            let is_taken =
                |path: &&String| self.corrections.iter().any(|change| change.value == **path && change.key != key);
            let files: Vec<&String> = self.likely_files(key).filter(|path| !is_taken(path)).collect();
            let Some((first, more)) = files.split_first() else { continue };
            settings.push(Override::new(key, first));
            settings.extend(
                (!more.is_empty()).then(|| Override::new(format!("{key}.more_files"), serde_json::json!(more))),
            );
        }
        settings
    }

    /// Whether a file's rows follow those of another in this table.
    pub fn continues(&self, key: &str, path: &str) -> bool {
        let list = self.settings.iter().find(|setting| setting.key == format!("{key}.more_files"));
        let files = list.and_then(|list| serde_json::from_str::<Vec<String>>(&list.value).ok());
        files.is_some_and(|files| files.iter().any(|file| file == path))
    }

    /// For an update, and the files that it has no use for. A file whose headers say nothing is taken for orders,
    /// as the scenario has the corrections that explain them.
    pub fn as_new_tables(&self, append: bool) -> (NewTables, Vec<String>) {
        let sites = self.likely_files(SITES).next();
        let own_files = self.candidates.iter().filter(|candidate| candidate.sheet.is_none()).map(|file| &file.path);
        let is_orders = |path: &&String| self.likely.iter().all(|(key, file)| *key == ORDERS || file != *path);
        let (orders, others): (Vec<&String>, Vec<&String>) = own_files.partition(is_orders);
        let unused = others.into_iter().filter(|&path| Some(path) != sites).chain(&self.other_workbooks);
        let new = NewTables {
            workbook: self.workbook.as_ref().map(PathBuf::from),
            sites: sites.map(PathBuf::from),
            orders: orders.into_iter().map(PathBuf::from).collect(),
            append,
        };
        (new, unused.cloned().collect())
    }

    /// The file of its own that a table is read from.
    pub fn file_of(&self, key: &str) -> Option<&str> {
        let setting = self.settings.iter().find(|setting| setting.key == key && setting.value != NONE);
        setting.map(|setting| setting.value.as_str())
    }

    /// All but the two that `init` has options for.
    fn overrides(&self) -> Vec<Override> {
        self.settings.iter().filter(|setting| ![SITES, ORDERS].contains(&&*setting.key)).cloned().collect()
    }

    pub fn read(&self, name: &str, previews: &Previews) -> Result<Starter, InputError> {
        let [sites, orders] = [SITES, ORDERS].map(|key| self.file_of(key).map(PathBuf::from));
        for (noun, file) in [("Sites", &sites), ("Orders", &orders)] {
            if self.workbook.is_none() && file.is_none() {
                return Err(InputError::new(noun, "no file is known to hold them; choose one below, or add one"));
            }
        }
        let history = History { workbook: self.workbook.as_ref().map(PathBuf::from), sites, orders };
        Starter::from_history(name, &history, &self.overrides(), self.files.clone(), previews)
    }

    pub fn command(&self, folder: &str) -> String {
        let files =
            [("from", self.workbook.as_deref()), ("sites", self.file_of(SITES)), ("orders", self.file_of(ORDERS))];
        let mut words = vec![format!("carhaul init {}", shell_word(folder))];
        words.extend(files.into_iter().filter_map(|(option, file)| Some(format!("--{option} {}", shell_word(file?)))));
        words.extend(self.overrides().iter().map(Override::flag));
        words.join(" ")
    }
}

/// The table whose file or sheet a key chooses.
fn table_chosen_by(key: &str) -> Option<&'static str> {
    let table = key.strip_suffix(".sheet").unwrap_or(key);
    TABLES.iter().map(|known| known.0).find(|&known| known == table)
}

/// The choices of one form, in an order in which none undoes another: what is given up before what is taken,
/// and a table's columns before the choice of its sheet, which they may no longer fit.
pub fn in_order(mut choices: Vec<Override>) -> Vec<Override> {
    choices.sort_by_key(|choice| (table_chosen_by(&choice.key).is_some(), choice.value != NONE));
    choices
}

fn with_correction(mut earlier: Vec<Override>, new: Override) -> Vec<Override> {
    let is_below =
        |key: &str, table: &str| key.strip_prefix(table).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
    let columns_of = |key: &str| key.split_once(".columns.").map(|(table, _)| table.to_owned());
    earlier.retain(|old| {
        let has_same_value = old.value == new.value && new.value != NONE;
        let is_overtaken = match table_chosen_by(&new.key) {
            // Another sheet has other columns, and one sheet holds one table.
            Some(table) => is_below(&old.key, table) || (has_same_value && table_chosen_by(&old.key).is_some()),
            // One column is one field.
            None => has_same_value && columns_of(&new.key).is_some() && columns_of(&old.key) == columns_of(&new.key),
        };
        // Several of these add up.
        let adds_up = [KINDS, KEEP, DROP].iter().any(|key| new.key.ends_with(key)) && old.value != new.value;
        (old.key != new.key || adds_up) && !is_overtaken
    });
    earlier.push(new);
    earlier
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_correction_takes_the_place_of_those_that_it_contradicts() {
        let left = |line: &str| {
            let kept = line.split(' ').map(|text| text.parse().unwrap()).fold(Vec::new(), super::with_correction);
            kept.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(left("fleet.columns.id=A fleet.columns.home=A"), "fleet.columns.home=A");
        assert_eq!(left("fleet=none fleet.sheet=B"), "fleet.sheet=B");
        assert_eq!(left("fleet.sheet=B fleet.columns.id=A fleet=none"), "fleet=none");
        assert_eq!(left("fleet=b.csv sizes.models=b.csv"), "sizes.models=b.csv");
        let compatible =
            "fleet.columns.id=A network.sites.columns.id=A fleet.columns.count=none fleet.columns.hired=none";
        assert_eq!(left(compatible), compatible);
    }
}
