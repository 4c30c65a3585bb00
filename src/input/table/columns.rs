//! Tells which column is which, by its header and, where that leaves a choice, by what it holds.

use std::collections::BTreeMap;

use super::field::USUAL;
use super::heading::{Heading, fold};
use super::inference::{Inferred, TO_CONFIRM, comes_first, infer, is_of_history};
use super::{Cell, Decimal, Field, Input, Kind, Table, dates, numbers};
use crate::input::Problems;
use crate::input::error::suggest;
use crate::input::names::site_key;

/// What `columns` gives for a field that no column is to be read for.
const NO_COLUMN: &str = "none";
/// So many values show what a column holds.
const SAMPLE: usize = 20;
/// Parts of a header that mark a time of day.
const TIME_WORDS: [&str; 8] = ["uhrzeit", "time", "zeit", "heure", "hora", "hour", "时间", "时刻"];
const DATE_WORDS: [&str; 8] = ["datum", "termin", "date", "fecha", "day", "tag", "jour", "日期"];

struct Locator<'a> {
    table: &'a Table,
    input: Input<'a>,
    fields: &'a [Field<'a>],
    headings: &'a [Heading],
    found: BTreeMap<String, usize>,
    questions: &'a mut Problems,
    notices: &'a mut Problems,
}

/// The column of each field that the table has.
pub fn locate(
    table: &Table,
    input: Input,
    fields: &[Field],
    questions: &mut Problems,
    notices: &mut Problems,
) -> BTreeMap<String, usize> {
    for name in input.source.columns.keys().filter(|name| fields.iter().all(|field| field.name != *name)) {
        let mend = suggest(name, fields.iter().map(|field| field.name));
        questions.add(format!("{}.columns", input.key), format!("this table has no column {name:?}; {mend}"));
    }
    let headings = &table.headings;
    let mut locator = Locator { table, input, fields, headings, found: BTreeMap::new(), questions, notices };
    let missing: Vec<&Field> = fields.iter().filter(|field| !locator.settle(field)).collect();
    locator.infer(&missing);
    missing.into_iter().for_each(|field| locator.report_missing(field));
    locator.found
}

fn without(text: &str, words: &[&str]) -> String {
    words.iter().fold(text.to_owned(), |text, word| text.replace(word, ""))
}

fn is_packed_time(cell: &Cell) -> bool {
    chrono::NaiveTime::parse_from_str(&cell.text(), "%H%M%S").is_ok()
}

impl Locator<'_> {
    fn header(&self, column: usize) -> &str {
        &self.headings[column].text
    }

    fn values(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.table.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_blank())
    }

    /// Whether the field has got a column, a question, or the user's word that it has no column.
    fn settle(&mut self, field: &Field) -> bool {
        let stated = self.input.source.columns.get(field.name);
        let doubt = |(column, heading)| Some((field.doubt(heading, self.input.source)?, column));
        let mut candidates: Vec<(usize, usize)> = self.headings.iter().enumerate().filter_map(doubt).collect();
        candidates.retain(|candidate| stated.is_some() || self.found.values().all(|&used| used != candidate.1));
        candidates.sort_unstable();
        self.pass_over_other_things(field, &mut candidates);
        let Some(&(least_doubt, likeliest)) = candidates.first() else {
            if let (Kind::TimeOf(date), None) = (field.kind, stated) {
                self.found.extend(self.time_beside(date).map(|column| (field.name.to_owned(), column)));
            }
            return !field.is_required && stated.is_some_and(|stated| stated == NO_COLUMN);
        };
        if candidates.len() > 1 && candidates.iter().any(|candidate| self.suits(candidate.1, field.kind)) {
            candidates.retain(|candidate| self.suits(candidate.1, field.kind));
        }
        let place = self.table.place(&self.table.header);
        match candidates[..] {
            [(doubt, one), (same, other), ..] if doubt == same => {
                let (one, other) = (self.header(one), self.header(other));
                let mend = if one == other {
                    "rename one".into()
                } else {
                    self.input.naming(field.name, one).after("for the first, ")
                };
                let message = mend.after(format!("both {one:?} and {other:?} could be the column {}; ", field.name));
                self.questions.add(place, message);
            }
            [(doubt, column), ..] => {
                if field.kind == Kind::Id && doubt > least_doubt {
                    let (used, passed) = (self.header(column), self.header(likeliest));
                    let notice = format!("{place}: the ids are from {used:?}, as {passed:?} has repeats or blanks.");
                    self.notices.notice(notice);
                }
                self.found.insert(field.name.to_owned(), column);
                if field.kind == Kind::Date && field.is_required && stated.is_none() && doubt > USUAL {
                    self.warn_of_a_likelier_column(field, column);
                }
            }
            [] => {}
        }
        true
    }

    /// Whether no field has this column or would have it by its header.
    fn is_unclaimed(&self, column: usize) -> bool {
        self.found.values().all(|&used| used != column)
            && self.fields.iter().all(|field| field.doubt(&self.headings[column], self.input.source).is_none())
    }

    /// Takes columns for the required fields that no header names, and says so.
    fn infer(&mut self, missing: &[&Field]) {
        // A table without a header must not lose its first row to one.
        let is_data = |cell: &Cell| cell.text().parse::<f64>().is_ok() || dates::any_date(cell).is_some();
        if !missing.iter().any(|field| field.is_required) || self.table.header.cells.iter().any(is_data) {
            return;
        }
        let free = (0..self.headings.len()).filter(|&column| self.is_unclaimed(column));
        let free = free.map(|column| self.table.at(column)).collect();
        for Inferred { field, column, because } in infer(self.table, self.input, missing, &self.found, free) {
            let (place, header) = (self.table.place(&self.table.header), self.header(column));
            let (source, mend) = match header {
                "" => (format!("column {}", column + 1), "give it a header".into()),
                header => (format!("{header:?}"), self.input.naming(field.name, header)),
            };
            let name = field.name;
            self.notices
                .notice(mend.after(format!("{place}: {name} is read from {source}, as {because}. {TO_CONFIRM} ")));
            self.found.insert(field.name.to_owned(), column);
        }
        // A date that has only now been found may have its times in a column of their own.
        for field in missing.iter().filter(|field| matches!(field.kind, Kind::TimeOf(_))) {
            self.settle(field);
        }
    }

    /// A less usual header may mean something else, as "SLA" does over "Gold". Its values show that.
    fn pass_over_other_things(&mut self, field: &Field, candidates: &mut Vec<(usize, usize)>) {
        let what = match field.kind {
            Kind::Date => "dates",
            Kind::Number | Kind::Whole => "numbers",
            _ => return,
        };
        let is_fit = |cell: &Cell| match (cell, field.kind) {
            (Cell::Unusable(_), _) => true,
            (_, Kind::Date) => dates::is_date_or_none(cell),
            _ => cell.text().contains(char::is_numeric),
        };
        let is_other = |&(doubt, column): &(usize, usize)| {
            doubt > USUAL && self.values(column).next().is_some() && !self.values(column).any(is_fit)
        };
        // With no other choice, a required column's values get their own errors.
        if field.is_required && candidates.iter().all(is_other) {
            return;
        }
        let others: Vec<(usize, usize)> = candidates.extract_if(.., |candidate| is_other(candidate)).collect();
        for (_, column) in others.into_iter().filter(|other| candidates.first().is_none_or(|used| used.0 >= other.0)) {
            let (place, header) = (self.table.place(&self.table.header), self.header(column));
            let notice =
                format!("{place}: the column {header:?} is not used as {}, as it holds no {what}.", field.name);
            self.notices.notice(notice);
        }
    }

    /// An order's date stands in for the day that its car is ready, unless the table may have that too.
    fn warn_of_a_likelier_column(&mut self, field: &Field, used: usize) {
        let is_likelier = |&column: &usize| {
            column != used && self.headings[column].has_any_part(field.hints) && self.could_hold(column, field.kind)
        };
        let likelier = (0..self.headings.len()).find(is_likelier);
        if let Some(other) = likelier.filter(|_| !self.headings[used].has_any_part(field.hints)) {
            let (place, other) = (self.table.place(&self.table.header), self.header(other));
            let name = field.name;
            let used = self.header(used);
            let mend = self.input.naming(field.name, other);
            self.notices.notice(mend.after(format!("{place}: {name} is read from {used:?}. If it is {other:?}, ")));
        }
    }

    /// Whether a column's values are what the kind asks for.
    fn suits(&self, column: usize, kind: Kind) -> bool {
        match kind {
            Kind::Id => self.table.at(column).has_no_repeats(),
            Kind::Site => {
                let sites =
                    self.values(column).filter(|cell| self.input.context.sites.contains(&site_key(&cell.text())));
                2 * sites.count() > self.table.rows.len()
            }
            Kind::Date => !self.holds_times_of_day(column) && !self.holds_packed_times_alone(column),
            _ => true,
        }
    }

    fn holds_times_of_day(&self, column: usize) -> bool {
        let are_times: Vec<bool> = self.values(column).take(SAMPLE).map(dates::is_time_of_day).collect();
        2 * are_times.iter().filter(|&&is_time| is_time).count() > are_times.len()
    }

    /// SAP writes 00:00:00 in each row for a time that nobody has entered.
    fn holds_no_times(&self, column: usize) -> bool {
        self.values(column).all(|cell| cell.text().chars().all(|sign| "0:".contains(sign)))
    }

    /// Such as 930 and 1430, or 93000 and 143000.
    fn holds_packed_times(&self, column: usize) -> bool {
        let largest = self.values(column).try_fold(0, |most, cell| Some(cell.text().parse::<u32>().ok()?.max(most)));
        largest.is_some_and(|largest| (100..=240_000).contains(&largest))
    }

    /// Some of those numbers are dates too, as Excel counts them.
    fn holds_packed_times_alone(&self, column: usize) -> bool {
        self.holds_packed_times(column) && !self.values(column).all(dates::is_date_or_none)
    }

    /// The column of a date field, unless it has times of day of its own.
    fn date_without_times(&self, field: &str) -> Option<usize> {
        let column = *self.found.get(field)?;
        let mut dates = self.values(column).take(SAMPLE).filter_map(dates::any_date);
        dates.all(|date| date.at.time() == chrono::NaiveTime::MIN).then_some(column)
    }

    /// The column with the times of day of a date: one named like it, or else a bare "Time" that follows it.
    fn time_beside(&self, date_field: &str) -> Option<usize> {
        let date = self.date_without_times(date_field)?;
        let subject = without(&self.headings[date].stem, &DATE_WORDS);
        let subject_of = |column: usize| {
            let stem = &self.headings[column].stem;
            Some(without(stem, &TIME_WORDS)).filter(|rest| rest != stem).map(|rest| without(&rest, &DATE_WORDS))
        };
        let is_free = |column: &usize| self.found.values().all(|used| used != column);
        let times = (0..self.headings.len())
            .filter(is_free)
            .filter(|&column| self.holds_times_of_day(column) || self.holds_packed_times(column))
            .filter(|&column| !self.holds_no_times(column));
        let times: Vec<(usize, String)> = times.filter_map(|column| Some((column, subject_of(column)?))).collect();
        let is_bare = |rest: &str| rest.is_empty() || ["of", "bis", "until"].contains(&rest);
        let follows = times.iter().find(|(column, rest)| *column == date + 1 && (is_bare(rest) || *rest == subject));
        let is_alike = |rest: &str| rest == subject || subject.strip_suffix("at") == Some(rest);
        follows.or_else(|| times.iter().find(|(_, rest)| is_alike(rest))).map(|time| time.0)
    }

    /// Whether a column's first value looks like a date, a time or a number, as the kind asks.
    fn could_hold(&self, column: usize, kind: Kind) -> bool {
        self.values(column).next().is_some_and(|cell| match kind {
            Kind::Date => dates::any_date(cell).is_some(),
            // Numbers count too, as they may be times in a form that is not known.
            Kind::TimeOf(date) => {
                let is_number = numbers::read(cell, Decimal::Point).is_ok();
                self.date_without_times(date).is_some()
                    && (is_number || self.holds_times_of_day(column))
                    && !self.holds_no_times(column)
            }
            _ => [Decimal::Point, Decimal::Comma].into_iter().any(|decimal| numbers::read(cell, decimal).is_ok()),
        })
    }

    /// Whether a column's dates lie before those on which the cars are ready, as a date of building does.
    fn is_early(&self, column: usize) -> bool {
        let ready = self.found.get("ready_at").map(|&ready| self.table.at(ready));
        ready.is_some_and(|ready| comes_first(&self.table.at(column), &ready))
    }

    /// An unused column that the user may have meant.
    fn likely_meant(&self, field: &Field, wanted: &str) -> Option<usize> {
        let may_be_meant = |column: usize| {
            let heading = &self.headings[column];
            // A cost for fuel alone is still better than the default.
            let is_foreign = field.is_foreign_to(heading) && field.kind != Kind::Number;
            !is_of_history(heading) && !is_foreign && self.could_hold(column, field.kind)
        };
        let is_slip = |&column: &usize| {
            let heading = &self.headings[column];
            let likeness = strsim::normalized_damerau_levenshtein(&heading.plain, &fold(wanted));
            let is_misspelt = wanted.len() > 3 && likeness >= 0.7 && !matches!(field.kind, Kind::TimeOf(_));
            is_misspelt && !field.is_foreign_to(heading) || heading.has_any_part(field.hints) && may_be_meant(column)
        };
        // A promise goes by too many names to list, and one that is missed changes the on-time rate.
        let is_a_spare_date = |&column: &usize| {
            let is_a_number = |cell: &Cell| numbers::read(cell, Decimal::Point).is_ok();
            let is_wanted = field.kind == Kind::Date && !field.is_required;
            is_wanted
                && may_be_meant(column)
                && !self.values(column).next().is_some_and(is_a_number)
                && !self.is_early(column)
        };
        let follows_its_date = |&column: &usize| {
            let Kind::TimeOf(date) = field.kind else { return false };
            let has_seconds =
                self.values(column).all(|cell| cell.text().len() == "143000".len() && is_packed_time(cell));
            self.date_without_times(date).is_some_and(|date| column == date + 1)
                && (has_seconds || self.holds_times_of_day(column))
                && !self.holds_no_times(column)
        };
        let unclaimed = || (0..self.headings.len()).filter(|&column| self.is_unclaimed(column));
        unclaimed()
            .find(is_slip)
            .or_else(|| unclaimed().find(|column| is_a_spare_date(column) || follows_its_date(column)))
    }

    fn report_missing(&mut self, field: &Field) {
        const MOST_LISTED: usize = 20;
        if self.found.contains_key(field.name) {
            return;
        }
        let (place, stated) = (self.table.place(&self.table.header), self.input.source.columns.get(field.name));
        let wanted = stated.map_or(field.name, String::as_str);
        let near = self.likely_meant(field, wanted).map(|column| self.header(column));
        if field.is_required || stated.is_some() {
            let is_free = |column: &usize| self.found.values().all(|used| used != column);
            let free = (0..self.headings.len()).filter(is_free).map(|column| self.header(column));
            let free: Vec<&str> = free.take(MOST_LISTED).collect();
            let mend = match near {
                Some(near) => self.input.naming(field.name, near).after(format!("if it is {near:?}, ")),
                None if free.is_empty() => "add it to the file".into(),
                None => {
                    format!("add it to the file, or if it is one of {free:?}, {}", self.input.how_to_name(field.name))
                        .into()
                }
            };
            self.questions.add(place, mend.after(format!("there is no column {wanted:?}; ")));
        } else if let Some(near) = near {
            let notice = format!("{place}: the column {near:?} is not used. If it is {wanted}, ");
            self.notices.notice(self.input.naming(field.name, near).after(notice));
        }
    }
}
