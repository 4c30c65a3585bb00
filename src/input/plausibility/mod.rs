//! Holds what was read against what else is known.
//!
//! Each check returns [`Doubt`]s. It knows nothing of files, so scenarios and day files share it,
//! and each adds the place and its own way to mend a unit.

pub mod dates;
pub mod day;
pub mod placeholders;
pub mod roads;
pub mod sites;

use super::{Instance, Message, Override, Problems};

/// The key that turns the errors of these checks into warnings.
const ALLOWING_KEY: &str = "allow_implausible";

/// Something that is a valid value, and yet unlikely to be meant.
pub struct Doubt<Subject> {
    pub about: Subject,
    /// Doubts of one kind share a line.
    pub kind: &'static str,
    /// Whether it cannot be right, as against being odd.
    pub is_error: bool,
    /// With the likely cause and the mend.
    pub message: Message,
}

impl<Subject> Doubt<Subject> {
    /// `id` tells it from others of its kind.
    pub fn report(&self, place: &str, spot: &str, id: &str, is_allowed: bool, problems: &mut Problems) {
        let instance = Instance { kind: self.kind, place: &place, spot: &spot, value: id };
        if self.is_error && !is_allowed {
            problems.add_alike(instance, || self.message.clone());
            problems.hint(allowing_hint());
        } else {
            problems.notice_alike(instance, || self.message.clone().then("."));
        }
    }
}

pub fn allowing_hint() -> Message {
    let text = format!("If the unlikely figures are meant, set the top-level key {ALLOWING_KEY} to true.");
    Message { text, mends: vec![Override::new(ALLOWING_KEY, true)] }
}

/// The middle one of some things by a measure, the higher of two.
fn middle_by<T: Copy>(mut things: Vec<T>, measure: impl Fn(T) -> f64) -> Option<T> {
    let middle = Some(things.len() / 2).filter(|_| !things.is_empty())?;
    Some(*things.select_nth_unstable_by(middle, |&a, &b| measure(a).total_cmp(&measure(b))).1)
}

pub(super) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    middle_by(values.collect(), |value| value)
}

/// A figure for a message: whole from 10 on, and with two decimals below.
fn shown(value: f64) -> String {
    match value.abs() >= 10.0 || value.fract() == 0.0 {
        true => crate::words::grouped(value, 0),
        false => format!("{value:.2}"),
    }
}
