//! Which sheet of a workbook holds which table.

use std::collections::BTreeSet;
use std::path::Path;

use super::subcontractors::Card;
use crate::input::scenario::{owners_of_card, role_of};
use crate::input::table::{Input, SheetHead, Source, fold, sheet_heads};
use crate::input::{Files, InputError, Override};

const NEEDED: [(&str, &str); 2] = [("network.sites", "--sites"), ("demand.orders", "--orders")];
pub const OPTIONAL: [&str; 4] = ["sizes.models", "fleet", "network.distances", "network.hours"];
const CURRENCIES: &str = "EUR USD GBP CHF CNY RMB PLN CZK HUF SEK NOK DKK RON TRY JPY KRW INR MXN BRL CAD AUD ZAR";
const CURRENCY_SIGNS: [(&str, &str); 3] = [("€", "EUR"), ("£", "GBP"), ("元", "CNY")];

pub struct Export {
    /// Each table that the workbook has, by its key.
    pub tables: Vec<(&'static str, Source)>,
    /// The sheets that no table was found in, each named as a table in it would be.
    pub unused: Vec<String>,
    /// Those of them that look like a card of rates, the likeliest first. Any may be what customers pay.
    pub cards: Vec<Card>,
    /// The one that the headers name, if they name only one.
    pub currency: Option<&'static str>,
}

/// `given` are the keys whose tables are in other files.
pub fn survey(path: &Path, given: &[&str], overrides: &[Override], files: &mut Files) -> Result<Export, InputError> {
    let (name, bytes) = (path.to_string_lossy(), files.read(path)?);
    let sheets = Input::with_bare_file(&name, &bytes, sheet_heads)?;
    if sheets.is_empty() {
        let mend = "for tables in files of their own, use --sites FILE --orders FILE";
        return Err(InputError::new(name, format!("is no workbook with data; {mend}")));
    }
    let visible: Vec<&SheetHead> = sheets.iter().filter(|sheet| !sheet.is_hidden).collect();
    let is_about =
        |change: &Override, key: &str| change.key.strip_prefix(key).is_some_and(|rest| rest.starts_with('.'));
    let is_named = |sheet: &SheetHead| {
        overrides.iter().any(|change| change.key.ends_with(".sheet") && fold(&change.value) == fold(&sheet.name))
    };
    let free: Vec<&SheetHead> = visible.iter().copied().filter(|sheet| !is_named(sheet)).collect();
    let is_elsewhere = |key: &str| given.contains(&key) || overrides.iter().any(|change| change.key == key);
    let has_keys = |key: &str| overrides.iter().any(|change| is_about(change, key));

    let mut export = Export { tables: Vec::new(), unused: Vec::new(), cards: Vec::new(), currency: currency(&visible) };
    let mut used = Vec::new();
    for key in NEEDED.map(|needed| needed.0).into_iter().chain(OPTIONAL).filter(|key| !is_elsewhere(key)) {
        let (found, flag) =
            (sheets_for(key, &free), NEEDED.iter().find(|needed| needed.0 == key).map(|needed| needed.1));
        let are_all_taken = sheets.iter().all(|sheet| role_of(sheet).is_some_and(|role| role.key != key));
        if let Some(flag) = flag.filter(|_| are_all_taken && !has_keys(key)) {
            let names: Vec<&String> = sheets.iter().map(|sheet| &sheet.name).collect();
            let mend = format!("add {flag} FILE, or if it is one of {names:?}, add --set {key}.sheet=NAME");
            return Err(InputError::new(name, format!("has no sheet that looks like {key}; {mend}")));
        }
        if flag.is_some() || !found.is_empty() || has_keys(key) {
            // Of several, the reader asks which is meant.
            let sheet = if let [only] = found[..] { Some(only.name.clone()) } else { None };
            used.extend(sheet.clone().filter(|_| !overrides.iter().any(|change| change.key == format!("{key}.sheet"))));
            export.tables.push((key, Source { file: name.clone().into(), sheet, ..Source::default() }));
        }
    }
    let unused = sheets.iter().filter(|sheet| !used.contains(&sheet.name) && !is_named(sheet));
    let card = |sheet: &SheetHead| {
        let source = Source { file: name.clone().into(), sheet: Some(sheet.name.clone()), ..Source::default() };
        let owners = Input::with_bare_file(&name, &bytes, |input| owners_of_card(Input { source: &source, ..input }))?;
        Some(Card { source, owners })
    };
    export.cards = unused.clone().filter(|sheet| !sheet.is_hidden).filter_map(card).collect();
    export.cards.sort_by_key(|card| !card.is_plainly_a_subcontractors());
    export.unused = unused.map(|sheet| format!("{name}[{}]", sheet.name)).collect();
    Ok(export)
}

/// The sheets that may hold a table.
pub fn sheets_for<'s>(key: &str, sheets: &[&'s SheetHead]) -> Vec<&'s SheetHead> {
    let mut alike: Vec<_> = sheets.iter().filter_map(|&sheet| Some((sheet, role_of(sheet)?))).collect();
    alike.retain(|(_, role)| role.key == key);
    // Orders often have classes of their own, so a list of models without sizes is no cause to ask.
    if key == "sizes.models" || alike.iter().any(|(_, role)| role.is_complete) {
        alike.retain(|(_, role)| role.is_complete);
    }
    // A list of drivers has names and depots too, but less of a fleet than the trucks have.
    let best = alike.iter().map(|(_, role)| role.score).max().unwrap_or(0);
    alike.retain(|(_, role)| key != "fleet" || role.score + 2 > best);
    alike.into_iter().map(|(sheet, _)| sheet).collect()
}

fn currency(sheets: &[&SheetHead]) -> Option<&'static str> {
    const HEADER_ROWS: usize = 5;
    let cells = sheets.iter().flat_map(|sheet| sheet.rows.iter().take(HEADER_ROWS)).flat_map(|row| &row.cells);
    let mut named = BTreeSet::new();
    for text in cells.map(|cell| cell.text()) {
        // A code alone in a cell may be a site's or a model's.
        let words: Vec<&str> = text.split(|sign: char| !sign.is_alphanumeric()).collect();
        named.extend(CURRENCIES.split(' ').filter(|code| words.len() > 1 && words.contains(code)));
        named.extend(CURRENCY_SIGNS.iter().filter(|sign| words.len() > 1 && text.contains(sign.0)).map(|sign| sign.1));
    }
    named.first().copied().filter(|_| named.len() == 1)
}
