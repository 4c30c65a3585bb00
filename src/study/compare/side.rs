//! One of the things that a comparison sets side by side.

use crate::study::Case;

pub struct Side {
    /// For tables.
    pub name: String,
    /// For sentences.
    pub phrase: String,
    pub case: Case,
    /// Under `dedicated`, unless the user has fixed the split: its carriers on transfers, and all of them.
    pub split: Option<(usize, usize)>,
}
