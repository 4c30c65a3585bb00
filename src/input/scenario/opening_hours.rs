//! A site's opening hours, from two columns of times or from one of windows.

use crate::input::Problems;
use crate::input::table::{Cell, Column, Fit, Input, Record, Table, lists, plain, read_clock};
use crate::scenario::{Clock, DAY, Hours};

const WINDOW: &str = "opening_hours";
/// Parts of a header over the hours in which a site takes cars, and parts that make them some other hours.
const OPEN: &str = "open hour hrs time window receiv offnung zeit horaire ouverture horario 时间 时段";
const NOT_OPEN: &str = "break lunch closed office showroom sales shop phone pause mittag saturday sunday weekend";
/// Words of the headers of two columns that give a span between them.
const ENDS: [&str; 2] = ["from start begin earliest von ab beginn desde", "to end until latest bis ende hasta"];
const ALWAYS: &str = "247 24h 24hrs 24hours 24x7 always open24hours open24h";
const SIGNS: [&str; 7] = ["-", "–", "—", "~", " to ", " bis ", "至"];

/// One end of a window, where a bare 8 is eight o'clock.
fn end_of_window(text: &str) -> Option<Clock> {
    let text = text.trim().replace('.', ":");
    let text = if text.parse::<u8>().is_ok() { format!("{text}:00") } else { text };
    read_clock(&Cell::Text(text.into())).ok()
}

/// In a column of opening times, a bare 8 is eight o'clock and 0 is midnight.
fn clock_in(cell: &Cell) -> Result<Clock, String> {
    read_clock(cell).or_else(|why| cell.text().parse::<u8>().ok().and_then(|_| end_of_window(&cell.text())).ok_or(why))
}

fn window(text: &str) -> Option<Hours> {
    if lists(ALWAYS, &plain(text)) {
        return Some([Clock(0), Clock(DAY)]);
    }
    let (opens, closes) = SIGNS.iter().find_map(|sign| text.split_once(sign))?;
    let hours = [end_of_window(opens)?, end_of_window(closes)?];
    // 9-5 is no night shift.
    let is_on_a_dial_of_twelve =
        hours[1].0 <= hours[0].0 && hours[0].0 <= DAY / 2 && !text.contains(char::is_alphabetic);
    (!is_on_a_dial_of_twelve).then_some(hours)
}

/// Whether a text has a window somewhere, as "Mon-Fri 08:00-17:00" does.
fn speaks_of_hours(text: &str) -> bool {
    const LONGEST: usize = 200;
    let is_a_time = |word: &&str| word.contains([':', 'h', 'm', 'M']) && end_of_window(word).is_some();
    let words = || text.split([' ', ',', ';', '-', '–', '~']);
    text.len() <= LONGEST && (words().filter(is_a_time).count() >= 2 || words().any(|word| word == "Uhr"))
}

/// Finds the hours in a table that has no columns `opens` and `closes`.
pub fn look_for(table: &mut Table, input: Input, problems: &mut Problems) {
    if table.has("opens") && table.has("closes") {
        return;
    }
    // "Open" is a name for the first of two columns, and for one with both times.
    let has_windows = |column: &usize| table.at(*column).values().any(|cell| window(&cell.text()).is_some());
    if let Some(column) = table.column("opens").filter(has_windows) {
        table.release("opens");
        table.overrule(WINDOW, Some(column));
    }
    table.look_for(WINDOW, "times from and to", input, problems, fit_as_windows);
    if table.has(WINDOW) {
        return;
    }
    let missing = ["opens", "closes"].into_iter().filter(|field| !table.has(field));
    let missing: Vec<&str> = missing.filter(|field| !input.source.columns.contains_key(*field)).collect();
    let times: Vec<Column> = table.unused_columns().filter(holds_times).collect();
    let naming = |field: &str, column: &Column| input.naming(field, &column.heading.text);
    let doubt = match missing[..] {
        [field] => times.first().map(|one| {
            naming(field, one).after(format!("the column {:?} is not used. If it is {field}, ", one.heading.text))
        }),
        [_, _] => times.windows(2).find(|pair| may_be_a_span(&pair[0], &pair[1])).map(|pair| {
            let (opens, closes) = (&pair[0].heading.text, &pair[1].heading.text);
            let mends = naming("opens", &pair[0]).then(", and ").then(naming("closes", &pair[1]));
            mends.after(format!("the column {opens:?} is not used, nor is {closes:?}. If they are opening hours, "))
        }),
        _ => None,
    };
    if let Some(doubt) = doubt {
        problems.notice(doubt.at(table.place(&table.header)));
    }
}

/// A bare number counts as a time only under a header that makes it one end of a span.
fn holds_times(column: &Column) -> bool {
    let is_an_end = ENDS.iter().any(|words| column.heading.words.iter().any(|word| lists(words, word)));
    let is_a_time = |cell: &Cell| {
        matches!(cell, Cell::Span(_)) || (is_an_end || cell.text().contains(':')) && clock_in(cell).is_ok()
    };
    column.values().next().is_some() && column.values().all(is_a_time)
}

/// Whether the first time is the earlier in some row.
fn may_be_a_span(first: &Column, second: &Column) -> bool {
    let clocks =
        first.cells().zip(second.cells()).filter_map(|(one, other)| clock_in(one).ok().zip(clock_in(other).ok()));
    clocks.into_iter().any(|(opens, closes)| opens.0 < closes.0)
}

fn fit_as_windows(column: &Column) -> Fit {
    let is_about_hours = column.heading.has_any_part(OPEN);
    // Without a sign of a clock, 8-17 may be anything.
    let is_a_window = |cell: &Cell| (is_about_hours || cell.text().contains(':')) && window(&cell.text()).is_some();
    let is_of_the_weekend = column.heading.words.iter().any(|word| lists("sat sun", word));
    if column.heading.has_any_part(NOT_OPEN) || is_of_the_weekend {
        Fit::No
    } else if is_about_hours && column.values().all(is_a_window) {
        Fit::Surely
    } else if column.values().any(|cell| is_a_window(cell) || speaks_of_hours(&cell.text())) {
        Fit::Possibly
    } else {
        Fit::No
    }
}

/// None for a site that is always open.
pub fn of_site(record: &mut Record) -> Option<Hours> {
    let unreadable = |cell: &Cell| {
        format!("{:?} is not one span of hours; write it like 08:00-17:00, and the days under operations", cell.text())
    };
    let (hours, field) = match record.parsed(WINDOW, |cell| window(&cell.text()).ok_or_else(|| unreadable(cell))) {
        Some(hours) => (hours, WINDOW),
        None => {
            let [opens, closes] = ["opens", "closes"].map(|field| record.parsed(field, clock_in));
            if opens.or(closes).is_some() {
                record.require("opens").require("closes");
            }
            ([opens?, closes?], "closes")
        }
    };
    if hours[0] == hours[1] || hours[0].0 == DAY {
        record.fault(field, "never open", || "leaves no time open; write 00:00 and 24:00 for always");
    }
    Some(hours)
}
