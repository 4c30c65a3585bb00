//! What the readers of the formats give, before any row is known as the header.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::row::Row;

/// What a format's reader gives.
#[derive(Default)]
pub struct Grid {
    pub rows: Vec<Row>,
    pub delimiter: Option<u8>,
    pub sheet: Option<String>,
    /// In a folder: each file, after the last line of the files before it.
    pub parts: Vec<(usize, String)>,
    pub merges: Vec<Merge>,
    pub hidden_lines: BTreeSet<usize>,
    /// The days by which its day numbers start later than Excel's usual ones.
    pub epoch_shift: i64,
}

pub struct Merge {
    pub lines: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

/// The first rows of a sheet that has any.
pub struct SheetHead {
    pub name: String,
    pub is_hidden: bool,
    pub rows: Vec<Row>,
}
