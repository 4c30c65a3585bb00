//! A column that a table may have, and the headers that mean it.

use super::Source;
use super::heading::{Heading, fold, lists};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// Different in each row.
    Id,
    /// The name of a site.
    Site,
    Number,
    /// Never a fraction, so 1.200 is twelve hundred. 1.000 may still be one.
    Whole,
    /// Never in the thousands, so 30,583 has decimals.
    Small,
    Date,
    /// The time of day that goes with the date of the field named.
    TimeOf(&'static str),
}

impl Kind {
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Whole | Self::Small)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Field<'f> {
    pub name: &'f str,
    pub kind: Kind,
    pub is_required: bool,
    /// In the form of [`super::plain`], and separated by spaces. Those after a `|` give way to those before.
    pub synonyms: &'f str,
    /// Parts of a header that suggest this field, too weakly to take the column for it.
    pub(super) hints: &'f str,
    /// Whether a header that adds a remark or a unit to a synonym means something else.
    is_literal: bool,
    /// Words that make it something else, as "kg" does with a quantity.
    foreign_words: &'f str,
    /// A header that has a part from each list means this field too, if nothing surer does.
    parts: Option<[&'f str; 2]>,
}

/// The doubt of a field's own name is 0, and that of its first tier of synonyms is this.
pub(super) const USUAL: usize = 1;

impl<'f> Field<'f> {
    pub const fn required(name: &'f str, kind: Kind, synonyms: &'f str) -> Self {
        Self { name, kind, is_required: true, synonyms, hints: "", is_literal: false, foreign_words: "", parts: None }
    }

    pub const fn optional(name: &'f str, kind: Kind, synonyms: &'f str) -> Self {
        Self { is_required: false, ..Self::required(name, kind, synonyms) }
    }

    pub const fn hinted(self, hints: &'f str) -> Self {
        Self { hints, ..self }
    }

    pub const fn literal(self) -> Self {
        Self { is_literal: true, ..self }
    }

    pub const fn unless(self, foreign_words: &'f str) -> Self {
        Self { foreign_words, ..self }
    }

    pub const fn made_of(self, one: &'f str, other: &'f str) -> Self {
        Self { parts: Some([one, other]), ..self }
    }

    /// Whether a header of this one word would mean it.
    pub fn is_meant_by(&self, word: &str) -> bool {
        word == self.name || lists(self.synonyms, word)
    }

    pub(super) fn is_foreign_to(&self, heading: &Heading) -> bool {
        heading.words.iter().any(|word| lists(self.foreign_words, word))
    }

    /// How surely a header means this field: 0 is surest.
    pub(super) fn doubt(&self, heading: &Heading, source: &Source) -> Option<usize> {
        /// More than any field has tiers of synonyms.
        const LOOSE: usize = 100;
        if let Some(stated) = source.columns.get(self.name) {
            return (fold(stated) == heading.folded).then_some(usize::from(*stated != heading.text));
        }
        let is_named_for_another = source.columns.values().any(|stated| fold(stated) == heading.folded);
        if is_named_for_another || matches!(self.kind, Kind::TimeOf(_)) {
            return None;
        }
        let is_own_name = |form: &str| match self.name.is_ascii() {
            // This is asked of each cell of the first rows, so it must not make a new text each time.
            true => self
                .name
                .bytes()
                .filter(u8::is_ascii_alphanumeric)
                .map(|byte| byte.to_ascii_lowercase())
                .eq(form.bytes()),
            false => fold(self.name) == form,
        };
        let tier = |form: &str| match is_own_name(form) {
            true => Some(0),
            // Most headers are nowhere in the list, which one search shows.
            false if !self.synonyms.contains(form) => None,
            false => self.synonyms.split('|').position(|tier| lists(tier, form)).map(|tier| tier + 1),
        };
        let loose_form = if self.kind == Kind::Site { &heading.core } else { &heading.stem };
        // Most headers are the same in all their forms, and one look is enough.
        let other_tier = |form: &String| if *form == heading.plain { None } else { tier(form) };
        let loosely = || [&heading.bare, &heading.stem, loose_form].into_iter().find_map(other_tier);
        let by_parts = || self.parts.filter(|parts| parts.iter().all(|part| heading.has_any_part(part))).map(|_| LOOSE);
        let may_be_loose = !self.is_literal && !self.is_foreign_to(heading);
        let exactly = tier(&heading.plain).or_else(|| other_tier(&heading.folded));
        exactly.or_else(|| may_be_loose.then(|| loosely().or_else(by_parts)).flatten().map(|doubt| LOOSE + doubt))
    }
}
