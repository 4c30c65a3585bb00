//! Points a scenario's tables at new files, and keeps the keys that say how to read them.

use std::path::{Path, PathBuf};

use toml_edit::Array;

use super::copies::Copies;
use crate::input::scenario::ScenarioFile;
use crate::input::table::{Input, SheetHead, Source, sheet_heads};
use crate::input::{Files, InputError};
use crate::starter::document::Document;
use crate::starter::export::sheets_for;

const ORDERS: &str = "demand.orders";
const SITES: &str = "network.sites";
const MODELS: &str = "sizes.models";

/// The user's new files.
pub struct NewTables {
    pub workbook: Option<PathBuf>,
    pub sites: Option<PathBuf>,
    pub orders: Vec<PathBuf>,
    /// Whether their rows come on top of those that the scenario has.
    pub append: bool,
}

impl NewTables {
    pub fn is_empty(&self) -> bool {
        self.workbook.is_none() && self.sites.is_none() && self.orders.is_empty()
    }
}

/// A new file, by its path in the scenario's folder.
#[derive(Clone)]
struct NewFile {
    path: String,
    /// Empty unless it is a workbook.
    sheets: std::rc::Rc<[SheetHead]>,
}

impl NewFile {
    fn take(given: &Path, copies: &mut Copies, files: &mut Files) -> Result<Self, InputError> {
        let sheets = Input::with_bare_file(&given.to_string_lossy(), &files.read(given)?, sheet_heads)?;
        Ok(Self { path: copies.add_table(given, files)?, sheets: sheets.into() })
    }

    /// The one of the name that the scenario has, or else the only one that looks like the table.
    fn sheet_for(&self, key: &str, old: &Source) -> Option<String> {
        // A lone sheet is often just "Sheet1", whatever it holds.
        let has_its_name = |sheet: &&SheetHead| self.sheets.len() > 1 && Some(&sheet.name) == old.sheet.as_ref();
        let same = self.sheets.iter().find(has_its_name);
        let visible: Vec<&SheetHead> = self.sheets.iter().filter(|sheet| !sheet.is_hidden).collect();
        let alike = sheets_for(key, &visible);
        same.or(alike.first().copied().filter(|_| alike.len() == 1)).map(|sheet| sheet.name.clone())
    }
}

/// Returns a sentence for each table of the workbook that is not taken.
pub fn point_at(
    new: &NewTables,
    scenario: &ScenarioFile,
    document: &mut Document,
    copies: &mut Copies,
    files: &mut Files,
) -> Result<Vec<String>, InputError> {
    let mut take = |given: &PathBuf| NewFile::take(given, copies, files);
    let workbook = new.workbook.as_ref().map(&mut take).transpose()?;
    let sites: Vec<NewFile> = new.sites.iter().map(&mut take).collect::<Result<_, _>>()?;
    let orders: Vec<NewFile> = new.orders.iter().map(&mut take).collect::<Result<_, _>>()?;
    let tables = [
        (ORDERS, scenario.demand.orders.as_ref(), orders),
        (SITES, Some(&scenario.network.sites), sites),
        (MODELS, scenario.sizes.models.as_ref(), Vec::new()),
        ("network.distances", scenario.network.distances.as_ref(), Vec::new()),
        ("network.hours", scenario.network.hours.as_ref(), Vec::new()),
        ("fleet", None, Vec::new()),
    ];
    let orders_file = scenario.demand.orders.as_ref().map(|orders| &orders.file);
    let mut passed_over = Vec::new();
    for (key, old, mut own) in tables {
        let has_it = |workbook: &&NewFile| workbook.sheet_for(key, old.unwrap_or(&Source::default())).is_some();
        let offer = workbook.as_ref().filter(|workbook| own.is_empty() && (key == ORDERS || has_it(workbook)));
        // A table in a file of its own is the user's work, and no part of the export.
        let is_exported = old.is_some_and(|old| old.sheet.is_some() || Some(&old.file) == orders_file);
        match offer {
            Some(workbook) if is_exported => own.push(workbook.clone()),
            Some(_) => passed_over
                .push(format!("The workbook's sheet for {key} is not taken: the scenario keeps what it has.")),
            None => {}
        }
        if let Some(old) = old.filter(|_| !own.is_empty()) {
            // Earlier orders may name sites and models that a later export no longer lists.
            let appends = new.append && [ORDERS, SITES, MODELS].contains(&key);
            point(key, old, &own, appends, document).map_err(|why| InputError::new(key, why))?;
        }
    }
    Ok(passed_over)
}

fn point(key: &str, old: &Source, new: &[NewFile], appends: bool, document: &mut Document) -> Result<(), String> {
    document.spell_out_path(key)?;
    let more_files = format!("{key}.more_files");
    let mut more = Array::new();
    if appends {
        more = document.item(&more_files).and_then(|item| item.as_array()).cloned().unwrap_or_default();
    } else {
        document.write(&format!("{key}.file"), Some(new[0].path.as_str().into()))?;
        document.write(&format!("{key}.sheet"), new[0].sheet_for(key, old).map(Into::into))?;
    }
    new.iter().skip(usize::from(!appends)).for_each(|file| more.push(&file.path));
    document.write(&more_files, (!more.is_empty()).then(|| more.into()))
}
