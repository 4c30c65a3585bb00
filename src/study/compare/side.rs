//! One of the things that a comparison sets side by side.

use crate::study::Case;

pub struct Side {
    pub name: String,
    pub case: Case,
    /// Under `dedicated`, unless the user has fixed the split: its carriers on transfers, and all of them.
    pub split: Option<(usize, usize)>,
}
