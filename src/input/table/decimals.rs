//! Settles from all of a table's numbers which decimal sign each column has.

use super::numbers::{Decimal, in_ascii, parse, quantities};
use super::{Cell, Input, Kind, Row, Table};
use crate::input::{InputError, Problems};

/// What a column's cells show about its decimal sign.
#[derive(Default)]
struct Evidence<'t> {
    points: usize,
    commas: usize,
    /// The first cell that is a different number under each sign.
    doubtful: Option<(&'t Row, &'t str)>,
}

impl<'t> Evidence<'t> {
    fn gather(table: &'t Table, column: usize) -> Self {
        let mut evidence = Self::default();
        for row in &table.rows {
            let Cell::Text(text) = row.cell(column) else { continue };
            let text = quantities(text).first().map_or("", |quantity| quantity.0);
            if !text.chars().map(in_ascii).any(|sign| sign == '.' || sign == ',') {
                continue;
            }
            match (parse(text, Decimal::Point), parse(text, Decimal::Comma)) {
                (Some(_), None) => evidence.points += 1,
                (None, Some(_)) => evidence.commas += 1,
                (Some(_), Some(_)) => _ = evidence.doubtful.get_or_insert((row, text)),
                (None, None) => {}
            }
        }
        evidence
    }

    /// The cells of the losing side are then reported one by one.
    fn majority(&self) -> Option<Decimal> {
        (self.points + self.commas > 0).then_some(if self.points >= self.commas {
            Decimal::Point
        } else {
            Decimal::Comma
        })
    }
}

/// Whether the numbers that can be read in two ways lie far nearer to the column's plain ones as thousands, as 1.152
/// does beside 591.
fn are_likelier_thousands(table: &Table, column: usize, [as_decimal, as_thousands]: [Decimal; 2]) -> bool {
    let (mut doubtful, mut plain) = (Vec::new(), Vec::new());
    for row in &table.rows {
        let text = row.cell(column).text();
        let text = quantities(&text).first().map_or("", |quantity| quantity.0);
        match parse(text, as_decimal).zip(parse(text, as_thousands)) {
            Some((small, large)) if small != large => doubtful.push(small),
            Some((number, _)) if number > 0.0 => plain.push(number),
            _ => {}
        }
    }
    let largest = |numbers: &[f64]| numbers.iter().copied().fold(0.0, f64::max);
    let middle = |numbers: &mut [f64]| {
        numbers.sort_by(f64::total_cmp);
        numbers.get(numbers.len() / 2).copied()
    };
    // Where thousands are marked, none is written without its mark. Half-way between the readings lies the root of 1000.
    largest(&plain) < 1000.0
        && middle(&mut plain).zip(middle(&mut doubtful)).is_some_and(|(plain, small)| plain > 1000f64.sqrt() * small)
}

struct NumericColumn<'t> {
    column: usize,
    kind: Kind,
    evidence: Evidence<'t>,
}

/// The decimal sign of each column: as stated, or as its own cells or else the other columns show.
pub fn settle(
    table: &Table,
    input: Input,
    kinds: &[(usize, Kind)],
    problems: &mut Problems,
) -> Result<Vec<Decimal>, InputError> {
    let mut decimals = vec![input.source.decimal.unwrap_or(Decimal::Point); table.header.cells.len()];
    let numeric = kinds.iter().filter(|(_, kind)| input.source.decimal.is_none() && kind.is_numeric());
    let gather =
        |&(column, kind): &(usize, Kind)| NumericColumn { column, kind, evidence: Evidence::gather(table, column) };
    let columns: Vec<NumericColumn> = numeric.map(gather).collect();
    let shown: Vec<Decimal> = columns.iter().filter_map(|column| column.evidence.majority()).collect();
    let of_table = shown.first().copied().filter(|first| shown.iter().all(|other| other == first));

    for NumericColumn { column, kind, evidence } in columns {
        let Some((row, text)) = evidence.doubtful.filter(|_| evidence.majority().is_none()) else {
            decimals[column] = evidence.majority().or(of_table).unwrap_or(Decimal::Point);
            continue;
        };
        let [as_decimal, as_thousands] = if text.contains(['.', '．']) {
            [Decimal::Point, Decimal::Comma]
        } else {
            [Decimal::Comma, Decimal::Point]
        };
        let place = format!("{}: {}", table.place(row), table.header.cell(column).text());
        let reading = |decimal: Decimal| parse(text, decimal).unwrap_or_default();
        let state = |decimal: Decimal| input.setting("decimal", decimal.signs().0.to_string());
        let mut read_as = |likely: Decimal| {
            let other = if likely == as_decimal { as_thousands } else { as_decimal };
            let (read, unread) = (reading(likely), reading(other));
            problems.notice(state(other).after(format!("{place}: {text} was read as {read}. If it is {unread}, ")));
            likely
        };
        let is_large = || are_likelier_thousands(table, column, [as_decimal, as_thousands]);
        decimals[column] = match (kind, of_table, table.delimiter) {
            (Kind::Small, ..) => as_decimal,
            (_, Some(decimal), _) if decimal == as_decimal && is_large() => read_as(decimal),
            (_, Some(decimal), _) => decimal,
            (Kind::Number, _, Some(b',' | b';')) if is_large() => read_as(as_thousands),
            (_, _, Some(b',')) if as_decimal == Decimal::Point => as_decimal,
            (Kind::Whole, ..) if reading(as_decimal).fract() != 0.0 => as_thousands,
            // Spreadsheets choose the separator so that it is not their decimal sign.
            (_, _, Some(b',')) if as_decimal == Decimal::Comma => read_as(as_thousands),
            (_, _, Some(b';')) if as_decimal == Decimal::Comma => read_as(as_decimal),
            _ => {
                let (small, large) = (reading(as_decimal), reading(as_thousands));
                let message = state(as_thousands)
                    .after(format!("{text} may be {small} or {large}, and no other number settles it; for {large} "))
                    .then(format!(", and for {small} use the other sign"));
                return Err(InputError::new(place, message));
            }
        };
    }
    Ok(decimals)
}
