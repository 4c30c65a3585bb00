//! One line of a table, as cells.

use super::cell::Cell;

/// A row that is not empty.
#[derive(Clone)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<Cell>,
    /// With the empty cells at its end.
    pub(super) width: usize,
}

impl Row {
    pub(super) fn new(line: usize, cells: impl Iterator<Item = Cell>) -> Option<Self> {
        let mut cells: Vec<Cell> = cells.collect();
        let width = cells.len();
        cells.truncate(cells.iter().rposition(|cell| *cell != Cell::Empty)? + 1);
        cells.shrink_to_fit();
        Some(Self { line, cells, width })
    }

    pub(super) fn empty(line: usize) -> Self {
        Self { line, cells: Vec::new(), width: 0 }
    }

    /// Whether two neighbours could be one number that was cut at its thousands, as 1 and 200.
    pub(super) fn has_cut_number(&self) -> bool {
        let digits = |cell: &Cell| cell.text().bytes().take_while(u8::is_ascii_digit).count();
        let is_head = |cell: &Cell| (1..=3).contains(&digits(cell)) && digits(cell) == cell.text().len();
        self.cells.windows(2).any(|pair| is_head(&pair[0]) && digits(&pair[1]) == 3)
    }

    pub(super) fn put(&mut self, column: usize, cell: Cell) {
        self.cells.resize(self.cells.len().max(column + 1), Cell::Empty);
        self.cells[column] = cell;
    }

    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }
}
