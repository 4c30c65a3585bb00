//! Keeps tables as their readers saw them, for a user to look at. That holds even where the reading fails.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::{Row, Selection};

pub struct Preview {
    /// The scenario's key for the table.
    pub key: String,
    /// As in messages, such as `export.xlsx[Orders]`.
    pub name: String,
    pub header: Row,
    pub rows: Vec<Row>,
    /// The column of each field that was found.
    pub columns: BTreeMap<String, usize>,
    /// The rules under `drop_rows`. The rows above still have those that they leave out.
    pub dropped: Selection,
    /// The lines of the bad rows that `skip_bad_rows` leaves out.
    pub left_out: BTreeSet<usize>,
}

/// By default it keeps nothing. Its clones share what is kept.
#[derive(Clone, Default)]
pub struct Previews(Option<Rc<RefCell<Vec<Preview>>>>);

impl Previews {
    pub fn wanted() -> Self {
        Self(Some(Rc::default()))
    }

    /// A table that is read again takes the place of its earlier reading.
    pub(super) fn keep(&self, key: &str, name: &str, header: &Row, rows: &[Row], dropped: &Selection) {
        let Some(kept) = &self.0 else { return };
        kept.borrow_mut().retain(|preview| preview.key != key);
        kept.borrow_mut().push(Preview {
            key: key.into(),
            name: name.into(),
            header: header.clone(),
            rows: rows.to_vec(),
            columns: BTreeMap::new(),
            dropped: dropped.clone(),
            left_out: BTreeSet::new(),
        });
    }

    pub(super) fn note_columns(&self, key: &str, columns: &BTreeMap<String, usize>) {
        self.change(key, |preview| preview.columns.clone_from(columns));
    }

    pub fn note_left_out(&self, key: &str, lines: &BTreeSet<usize>) {
        self.change(key, |preview| preview.left_out.clone_from(lines));
    }

    fn change(&self, key: &str, change: impl FnOnce(&mut Preview)) {
        let Some(kept) = &self.0 else { return };
        if let Some(preview) = kept.borrow_mut().iter_mut().find(|preview| preview.key == key) {
            change(preview);
        }
    }

    pub fn take(&self) -> Vec<Preview> {
        self.0.as_ref().map(|kept| kept.take()).unwrap_or_default()
    }
}
