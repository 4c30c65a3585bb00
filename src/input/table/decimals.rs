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
        decimals[column] = match (kind, of_table, table.delimiter) {
            (Kind::Small, ..) => as_decimal,
            (_, Some(decimal), _) => decimal,
            (_, _, Some(b',')) if as_decimal == Decimal::Point => as_decimal,
            (Kind::Whole, ..) if reading(as_decimal).fract() != 0.0 => as_thousands,
            // Spreadsheets choose the separator so that it is not their decimal sign.
            (_, _, Some(delimiter @ (b',' | b';'))) if as_decimal == Decimal::Comma => {
                let [likely, other] =
                    if delimiter == b',' { [as_thousands, as_decimal] } else { [as_decimal, as_thousands] };
                problems.notice(format!(
                    "{place}: {text} was read as {}. If it is {}, {}",
                    reading(likely),
                    reading(other),
                    state(other)
                ));
                likely
            }
            _ => {
                let (small, large) = (reading(as_decimal), reading(as_thousands));
                let message = format!(
                    "{text} may be {small} or {large}, and no other number settles it; for {large} {}, and for {small} use the other sign",
                    state(as_thousands)
                );
                return Err(InputError::new(place, message));
            }
        };
    }
    Ok(decimals)
}
