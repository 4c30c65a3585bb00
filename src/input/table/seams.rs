//! What a table of several files keeps until its columns have their meanings.

use super::row::Row;

#[derive(Default)]
pub(super) struct Seams {
    /// For each file after the first, the last line of those before it.
    pub ends: Vec<usize>,
    /// The columns that a file lacks, each with that file's name.
    pub lacking: Vec<(usize, String)>,
    /// The rows before any were left out: one that has been cancelled since still replaces the earlier.
    pub all_rows: Vec<Row>,
}

impl Seams {
    pub fn file_of(&self, row: &Row) -> usize {
        self.ends.partition_point(|&end| end < row.line)
    }
}
