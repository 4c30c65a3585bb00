//! Excel and OpenDocument workbooks: which sheet is read.

use calamine::{Reader, SheetVisible};

use super::grid::{Grid, SheetHead};
use super::guard::guarded;
use super::header::{ROWS_SEARCHED, best_row};
use super::sheet::{self, Workbook, damaged};
use super::{HeaderScore, Input, fold};
use crate::input::error::suggest;
use crate::input::{InputError, Problems};

pub const DAMAGED: &str = "is a damaged workbook; save it again as .xlsx";

fn open(input: Input<'_>) -> Result<Workbook<'_>, InputError> {
    calamine::open_workbook_auto_from_rs(std::io::Cursor::new(input.bytes)).map_err(|error| damaged(input, error))
}

fn heads(input: Input, workbook: &mut Workbook) -> Result<Vec<SheetHead>, InputError> {
    let mut heads = Vec::new();
    for listed in workbook.sheets_metadata().to_vec() {
        let rows = sheet::first_rows(input, workbook, &listed.name, ROWS_SEARCHED)?;
        if !rows.is_empty() {
            heads.push(SheetHead { name: listed.name, is_hidden: listed.visible != SheetVisible::Visible, rows });
        }
    }
    Ok(heads)
}

/// The first rows of each sheet. None at all for a file that is no workbook.
pub fn sheet_heads(input: Input) -> Result<Vec<SheetHead>, InputError> {
    if !is_workbook(input.bytes) {
        return Ok(Vec::new());
    }
    guarded(|| heads(input, &mut open(input)?)).ok_or_else(|| input.error(DAMAGED))?
}

/// A zip archive, or Excel's older container.
pub fn is_workbook(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..])
}

pub fn read(input: Input, score: HeaderScore, problems: &mut Problems) -> Result<Grid, InputError> {
    let mut workbook = open(input)?;
    let name = match &input.source.sheet {
        Some(wanted) => named(input, &workbook.sheet_names(), wanted)?,
        None => choose(input, &heads(input, &mut workbook)?, score, problems)?,
    };
    sheet::read(input, &mut workbook, &name)
}

fn named(input: Input, names: &[String], wanted: &str) -> Result<String, InputError> {
    let found =
        names.iter().find(|name| *name == wanted).or_else(|| names.iter().find(|name| fold(name) == fold(wanted)));
    let missing =
        || input.error(format!("has no sheet {wanted:?}; {}", suggest(wanted, names.iter().map(String::as_str))));
    found.cloned().ok_or_else(missing)
}

fn choose(
    input: Input,
    sheets: &[SheetHead],
    score: HeaderScore,
    problems: &mut Problems,
) -> Result<String, InputError> {
    let score_of = |sheet: &SheetHead| best_row(&sheet.rows, score).map_or(0, |best| best.1);
    let naming = |sheet: &SheetHead| input.setting("sheet", sheet.name.as_str());
    // The user's own column names say more than a sheet's likeness to another table.
    let is_free = |sheet: &&SheetHead| {
        !input.source.columns.is_empty()
            || input.table_in.and_then(|find| find(sheet)).is_none_or(|key| key == input.key)
    };
    // A hidden sheet is often last month's, so it is read only where no visible one could be meant.
    let (hidden, visible): (Vec<&SheetHead>, Vec<&SheetHead>) = sheets.iter().partition(|sheet| sheet.is_hidden);
    let choices =
        [visible.iter().copied().filter(is_free).collect(), hidden.iter().copied().filter(is_free).collect(), visible];
    let mut rivals: Vec<&SheetHead> = choices.into_iter().find(|sheets| !sheets.is_empty()).unwrap_or_default();
    // A sheet of notes may share a word with the header; one that shares half of it is a rival.
    let best = rivals.iter().map(|sheet| score_of(sheet)).max().unwrap_or(0);
    rivals.retain(|sheet| 2 * score_of(sheet) > best || best == 0);
    match rivals[..] {
        [] => Err(input.error("has no sheet with data; fill one in")),
        [only] if only.is_hidden => {
            problems
                .notice(format!("{}: the sheet {:?} is hidden, and is read as no other fits.", input.name, only.name));
            Ok(only.name.clone())
        }
        [only] => {
            if let Some(other) = hidden.into_iter().filter(is_free).find(|sheet| 2 * score_of(sheet) > best) {
                let remark = naming(other).after(format!(
                    "{}: the hidden sheet {:?} is not read. To read it in place of {:?}, ",
                    input.name, other.name, only.name
                ));
                problems.hint(remark.clone());
                problems.notice(remark);
            }
            Ok(only.name.clone())
        }
        [first, ..] => {
            let names: Vec<&String> = rivals.iter().map(|sheet| &sheet.name).collect();
            Err(input.error(naming(first).after(format!(
                "has the sheets {names:?}, and {} reads one; if each holds a part, join them in one sheet, or else for \
                 the first, ",
                input.key
            ))))
        }
    }
}
