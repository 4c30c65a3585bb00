//! One row's values by field.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::{Cell, Context, Decimal, End, Moment, Row, Table, numbers};
use crate::input::plausibility::placeholders::Marks;
use crate::input::plausibility::{Doubt, allowing_hint};
use crate::input::rules::AMOUNTS;
use crate::input::{Instance, Message, Problems};

/// The words of a header that give its sums in a part or a multiple of the currency.
const MONEY_UNITS: [(f64, &str); 3] = [
    (0.01, "ct cts cent cents pence centimes centimos 分"),
    (1e3, "k keur teur kusd tsd thousand thousands 千元"),
    (1e4, "万元"),
];

/// Each method notes what is wrong and returns None for it.
pub struct Record<'t> {
    table: &'t Table,
    row: &'t Row,
    problems: &'t mut Problems,
    is_lenient: bool,
}

impl<'t> Record<'t> {
    /// The field's header as the file has it.
    pub fn header(&self, field: &str) -> Option<Cow<'t, str>> {
        Some(self.table.header.cell(self.table.column(field)?).text())
    }

    /// Notes what is wrong with a value. Faults of one column and `kind` are reported together.
    pub fn fault<M: Into<Message>>(&mut self, field: &str, kind: &str, message: impl FnOnce() -> M) {
        if self.is_lenient {
            return self.doubt(field, kind, || message().into().then(". It is taken as blank."));
        }
        let header = self.header(field).unwrap_or(field.into());
        self.refuse(&format!(": {header}"), kind, &self.cell(field).text(), message);
    }

    /// Reads columns that an earlier release passed over. A table that it took must not be refused for them, so what is
    /// wrong with a value is only warned of.
    pub fn leniently<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.is_lenient = true;
        let value = read(self);
        self.is_lenient = false;
        value
    }

    pub fn fault_in_row(&mut self, kind: &str, message: impl FnOnce() -> String) {
        self.refuse("", kind, "", message);
    }

    fn refuse<M: Into<Message>>(&mut self, column: &str, kind: &str, value: &str, message: impl FnOnce() -> M) {
        let (name, line) = (&self.table.name, self.row.line);
        let instance = Instance {
            kind: &format!("{name}{column} {kind}"),
            place: &(self.table.place(self.row) + column),
            spot: &self.table.spot(line),
            value,
        };
        match &self.table.skipping_mend {
            None => self.problems.leave_out(line, instance, message),
            Some(mend) => {
                self.problems.add_alike(instance, message);
                self.problems
                    .hint(mend.clone().after(format!("To leave out the bad rows of {name} and have them counted, ")));
            }
        }
    }

    /// Warns of a value that is odd, and is read all the same.
    pub fn doubt<M: Into<Message>>(&mut self, field: &str, kind: &str, message: impl FnOnce() -> M) {
        let name = &self.table.name;
        let line = self.row.line;
        let header = self.header(field).unwrap_or(field.into());
        let instance = Instance {
            kind: &format!("{name}: {header} {kind}"),
            place: &format_args!("{}: {header}", self.table.place(self.row)),
            spot: &self.table.spot(line),
            value: &self.optional_text("id").unwrap_or_default(),
        };
        self.problems.notice_alike(instance, message);
    }

    /// Reports what a check of the whole table has found in this row.
    pub fn question(&mut self, field: &str, doubt: &Doubt<usize>, message: Message, context: &Context) {
        if doubt.is_error && !context.allows_implausible {
            self.fault(field, doubt.kind, || message);
            self.problems.hint(allowing_hint());
        } else {
            self.doubt(field, doubt.kind, || message.then("."));
        }
    }

    /// Whether a fault so far takes this row out of the table.
    pub fn is_left_out(&self) -> bool {
        self.problems.is_left_out(self.row.line)
    }

    fn cell(&self, field: &str) -> &'t Cell {
        self.table.column(field).map_or(&Cell::Empty, |column| self.row.cell(column))
    }

    /// Notes a problem, and returns true, if something such as a formula's error stands in place of the value.
    fn is_unusable(&mut self, field: &str) -> bool {
        let (Cell::Unusable(why), Some(column)) = (self.cell(field), self.table.column(field)) else { return false };
        let cell = self.table.address(self.row, column).map_or(String::new(), |address| format!("the cell {address} "));
        self.fault(field, &format!("{:?}", std::mem::discriminant(&**why)), || cell + &why.describe());
        true
    }

    /// Notes a problem if the field is blank.
    pub fn require(&mut self, field: &str) -> &mut Self {
        if self.cell(field).is_blank() && !self.is_unusable(field) {
            self.fault(field, "empty", || "is empty; fill it in, or remove the row");
        }
        self
    }

    pub fn optional_text(&self, field: &str) -> Option<Cow<'t, str>> {
        Some(self.cell(field).text()).filter(|text| !text.is_empty())
    }

    pub fn text(&mut self, field: &str) -> Option<Cow<'t, str>> {
        if self.is_unusable(field) {
            return None;
        }
        self.optional_text(field).or_else(|| {
            self.require(field);
            None
        })
    }

    /// Looks a required text up. `unknown` words the problem if it is not found.
    pub fn named<T, M: Into<Message>>(
        &mut self,
        field: &str,
        find: impl FnOnce(&str) -> Option<T>,
        unknown: impl FnOnce(&str) -> M,
    ) -> Option<T> {
        let text = self.text(field)?;
        find(&text).or_else(|| {
            self.fault(field, "unknown", || unknown(&text));
            None
        })
    }

    /// Reads a cell that is not blank.
    pub fn parsed<T>(&mut self, field: &str, parse: impl FnOnce(&Cell) -> Result<T, String>) -> Option<T> {
        let cell = self.cell(field);
        if cell.is_failed_lookup() {
            self.doubt(field, "failed look-up", || format!("shows the error {}, and is taken as blank.", cell.text()));
        }
        if cell.is_blank() || self.is_unusable(field) {
            return None;
        }
        parse(cell).map_err(|why| self.fault(field, "unreadable", || why)).ok()
    }

    pub fn number(&mut self, field: &str, range: RangeInclusive<f64>) -> Option<f64> {
        let table = self.table;
        let row = self.row;
        let column = self.table.column(field)?;
        self.parsed(field, |_| table.number(row, column, &range))?
    }

    /// A sum in whole units of the currency.
    pub fn money(&mut self, field: &str) -> Option<f64> {
        let unit = self.table.heading(field)?.unit(&MONEY_UNITS).unwrap_or(1.0);
        Some(self.number(field, AMOUNTS)? * unit)
    }

    /// The number and the unit of a cell such as "1450 kg", if `unit_named` knows the word.
    pub fn quantity<U>(&self, field: &str, unit_named: impl FnOnce(&str) -> Option<U>) -> Option<(f64, U)> {
        let [(number, word)] = &self.table.quantities(self.row, self.table.column(field)?)?[..] else { return None };
        Some((*number, unit_named(word)?))
    }

    /// Whether the field is a number under either decimal sign.
    pub fn holds_a_number(&self, field: &str) -> bool {
        let cell = self.cell(field);
        let is_written_so = |decimal| numbers::parse(&cell.text(), decimal).is_some();
        matches!(cell, Cell::Formatted(_)) || [Decimal::Point, Decimal::Comma].into_iter().any(is_written_so)
    }

    pub fn whole(&mut self, field: &str, range: RangeInclusive<usize>) -> Option<usize> {
        let number = self.number(field, *range.start() as f64..=*range.end() as f64)?;
        if number.fract() != 0.0 {
            self.fault(field, "fraction", || format!("is {number}; make it a whole number"));
            if self.is_lenient {
                return None;
            }
        }
        Some(number as usize)
    }

    /// A date, with the time of day of another column if the table has that.
    pub fn moment(&mut self, field: &str, time_field: &str, end: End) -> Option<Moment> {
        let (style, column) = (&self.table.dates, self.table.column(field)?);
        let date = self.parsed(field, |cell| style.read_in(column, cell, end))??;
        Some(match self.parsed(time_field, |cell| style.join(date, cell, end)).zip(self.table.column(time_field)) {
            Some((joined, time_column)) => style.on_local_clock(joined, &[time_column, column]),
            None => style.on_local_clock(date, &[column]),
        })
    }

    /// The field's text, if it is what a system writes for a date that it lacks.
    pub fn date_placeholder(&self, field: &str) -> Option<Cow<'t, str>> {
        let cell = self.cell(field);
        (!cell.is_blank() && self.table.dates.read(cell, End::First) == Ok(None)).then(|| cell.text())
    }
}

impl Table {
    pub fn record<'t>(&'t self, row: &'t Row, problems: &'t mut Problems) -> Record<'t> {
        Record { table: self, row, problems, is_lenient: false }
    }

    /// Warns of numbers in a field such as 9999, which stand far above the rest and likely mean "none".
    pub fn doubt_marks(&self, field: &str, problems: &mut Problems) {
        let Some(column) = self.column(field) else { return };
        let number = |row: &Row| numbers::read(row.cell(column), self.decimals[column]).ok();
        let numbers: Vec<(&Row, f64)> = self
            .rows
            .iter()
            .filter(|row| !row.cell(column).is_blank())
            .filter_map(|row| Some((row, number(row)?)))
            .collect();
        let marks = Marks::among_amounts(numbers.iter().map(|number| number.1));
        for (row, number) in numbers.into_iter().filter(|number| marks.contains(number.1)) {
            let mut record = self.record(row, problems);
            let id = record.optional_text("id").unwrap_or_default();
            record.doubt(field, "mark", || {
                format!(
                    "{id:?} has {number}, far above all the others. If that stands for no value, give the real one."
                )
            });
        }
    }
}
