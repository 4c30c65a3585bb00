//! Settles from all of a table's dates what a single one leaves open.

use chrono::{Datelike, NaiveDate, NaiveTime, TimeDelta, Timelike};

use super::clock::time_of;
use super::numeric::{EXCEL_DAYS, number_in};
use super::order::DateOrder;
use super::style::{Midnight, Style, swapped};
use super::written::{Day, Time, Zone, in_order, take_apart, zone_in_header};
use crate::input::table::{Cell, Input, Kind, Row, Stamp, Table, lists, plain};
use crate::input::{InputError, Message, Problems};

/// A cell that shows something about the table's style.
#[derive(Clone, Copy)]
struct Witness<'t> {
    row: &'t Row,
    cell: &'t Cell,
}

/// A date such as 03/04/2027.
struct Open<'t> {
    numbers: [u32; 3],
    is_dotted: bool,
    witness: Witness<'t>,
}

impl Open<'_> {
    /// The one of the two usual orders in which this is a date, if there is just one.
    fn order(&self) -> Option<DateOrder> {
        match [DateOrder::Dmy, DateOrder::Mdy].map(|order| in_order(self.numbers, order)) {
            [Some(_), None] => Some(DateOrder::Dmy),
            [None, Some(_)] => Some(DateOrder::Mdy),
            _ => None,
        }
    }
}

/// What one column holds.
#[derive(Default)]
struct Evidence<'t> {
    open: Vec<Open<'t>>,
    times: Vec<Time>,
    cells: Vec<(Stamp, Witness<'t>)>,
    day_numbers: Vec<(f64, Witness<'t>)>,
    has_utc_numbers: bool,
}

impl<'t> Evidence<'t> {
    fn gather(table: &'t Table, column: usize, kind: Kind) -> Self {
        let mut evidence = Self::default();
        for row in &table.rows {
            let witness = Witness { row, cell: row.cell(column) };
            match witness.cell {
                cell if kind != Kind::Date => evidence.times.extend(time_of(cell)),
                Cell::Stamp(stamp) => evidence.cells.push((*stamp, witness)),
                cell => match number_in(cell) {
                    Some(number) if EXCEL_DAYS.contains(&number) => evidence.day_numbers.push((number, witness)),
                    Some(number) => evidence.has_utc_numbers |= Style::default().of_number(number).is_some(),
                    None => evidence.add_text(witness),
                },
            }
        }
        evidence
    }

    fn add_text(&mut self, witness: Witness<'t>) {
        for written in take_apart(&witness.cell.text()).into_iter().flatten() {
            // Only windows and zones say anything about the style.
            self.times.extend(written.time.filter(|time| time.until.is_some() || time.zone.is_some()));
            if let Day::Open { numbers, is_dotted } = written.day {
                self.open.push(Open { numbers, is_dotted, witness });
            }
        }
    }
}

pub fn settle(
    table: &Table,
    input: Input,
    kinds: &[(usize, Kind)],
    problems: &mut Problems,
) -> Result<Style, InputError> {
    let dated = kinds.iter().filter(|(_, kind)| matches!(kind, Kind::Date | Kind::TimeOf(_)));
    let columns: Vec<(usize, Evidence)> =
        dated.map(|&(column, kind)| (column, Evidence::gather(table, column, kind))).collect();
    let all = || columns.iter().map(|column| &column.1);
    let mut questions = Problems::default();
    let open: Vec<&Open> = all().flat_map(|evidence| &evidence.open).collect();
    let times: Vec<Time> = all().flat_map(|evidence| evidence.times.iter().copied()).collect();
    let zone_of = |cell: &Cell| zone_in_header(&cell.text()).or(input.source.timezone.map(|zone| Zone::Named(zone.0)));
    let mut style = Style {
        order: input.source.date_order.or_else(|| questions.take(order(table, input, &open)).flatten()),
        has_windows: has_windows(&times),
        swaps_cells: input.source.swap_day_and_month == Some(true),
        epoch_shift: table.epoch_shift,
        has_day_numbers: all().any(|evidence| !evidence.day_numbers.is_empty()),
        zones: table.header.cells.iter().map(zone_of).collect(),
        midnights: vec![None; table.header.cells.len()],
        own: input.source.timezone,
        local: input.context.timezone,
    };
    for (column, evidence) in &columns {
        let place = |witness: Witness| format!("{}: {}", table.place(witness.row), table.header.cell(*column).text());
        style.midnights[*column] = midnight_in(evidence, style.zones[*column].is_some(), input);
        if let Some((witness, message)) = doubtful_midnight(evidence, input) {
            problems.notice(message.at(place(witness)));
        }
        if let Some((witness, message)) = half_converted(evidence, input) {
            questions.add(place(witness), message);
        }
        match odd_day_numbers(evidence, &style) {
            Some(Oddity { witness, message, is_impossible: true }) => questions.add(place(witness), message),
            Some(Oddity { witness, message, .. }) => problems.notice(format!("{}: {message}.", place(witness))),
            None => {}
        }
    }
    let is_zoned = |time: &Time| time.zone.is_some() && !(style.has_windows && time.until.is_some());
    let has_zones = times.iter().any(is_zoned)
        || columns.iter().any(|(column, _)| style.zones[*column].is_some())
        || all().any(|evidence| evidence.has_utc_numbers)
        || columns.iter().any(|(column, evidence)| {
            style.midnights[*column] != Some(Midnight::Date)
                && evidence.cells.iter().any(|cell| cell.0.offset.is_some())
        });
    if has_zones && style.local.is_none() {
        let warning = format!(
            "{}: its times are in UTC or have a time zone, and each is taken as the local clock, as written. To convert \
             them, name your own zone, as in timezone = \"Europe/Berlin\" or ",
            table.name
        );
        problems.notice(Message::flag("timezone", "Europe/Berlin").after(warning));
    }
    let names_zones =
        |header: &&Cell| lists("timezone tz zeitzone fuseauhoraire zonahoraria 时区", &plain(&header.text()));
    let is_open = !columns.is_empty() && input.source.timezone.is_none();
    if let Some(header) = table.header.cells.iter().find(names_zones).filter(|_| is_open) {
        let warning = format!(
            "{}: the column {:?} is not used, so times without a zone are local. If all have one other zone, ",
            table.place(&table.header),
            header.text()
        );
        problems.notice(input.setting("timezone", "UTC").after(warning));
    }
    questions.finish(Some(style))
}

fn is_at_midnight((stamp, _): &(Stamp, Witness)) -> bool {
    stamp.at.time() == NaiveTime::MIN
}

/// Files store a date as its midnight, often with a zone, and it must not become 01:00 on another clock. Among times of
/// day in a known zone, a midnight is one of them.
fn midnight_in(evidence: &Evidence, has_a_zone: bool, input: Input) -> Option<Midnight> {
    let midnights = evidence.cells.iter().filter(|cell| is_at_midnight(cell)).count();
    if midnights == evidence.cells.len() {
        let is_zoned = has_a_zone || evidence.cells.iter().any(|cell| cell.0.offset.is_some());
        return Some(if is_zoned && input.source.midnight_is_a_time == Some(true) {
            Midnight::Time
        } else {
            Midnight::Date
        });
    }
    (has_a_zone && 2 * midnights <= evidence.cells.len()).then_some(Midnight::Time)
}

/// A column of zoned midnights that would be an hour of the working day here, as 00:00 UTC is in Shanghai.
fn doubtful_midnight<'t>(evidence: &Evidence<'t>, input: Input) -> Option<(Witness<'t>, Message)> {
    const FIRST_WORKING_HOUR: u32 = 5;
    let is_open = input.source.midnight_is_a_time.is_none() && evidence.cells.iter().all(is_at_midnight);
    let &(stamp, witness) = evidence.cells.first().filter(|_| is_open)?;
    let local = input.context.timezone?.clock_at(stamp.at, stamp.offset?);
    let doubt = format!(
        "each time is midnight in the column's own zone, and is read as a date without a time. If {} is the moment {} \
         here, ",
        stamp.at.date(),
        local
    );
    let message = input.setting("midnight_is_a_time", true).after(doubt).then(". If these are dates, use false");
    (local.hour() >= FIRST_WORKING_HOUR).then_some((witness, message))
}

/// Whether 06:00-08:00 is a window: as the plainer times of the table show, or else if all such end after they start.
fn has_windows(times: &[Time]) -> bool {
    let has_sure_window = times.iter().any(|time| time.until.is_some() && time.zone.is_none());
    has_sure_window || times.iter().all(|time| time.zone.is_none() || time.until > Some(time.seconds))
}

fn spread(dates: impl Iterator<Item = Option<NaiveDate>>) -> Option<TimeDelta> {
    let dates = dates.collect::<Option<Vec<_>>>()?;
    Some(*dates.iter().max()? - *dates.iter().min()?)
}

/// The order of the table's dates as some of them show it, if any needs one.
fn order(table: &Table, input: Input, open: &[&Open]) -> Result<Option<DateOrder>, InputError> {
    let showing = |order: DateOrder| open.iter().find(|date| date.order() == Some(order)).map(|date| date.witness);
    let spread_in = |order: DateOrder| spread(open.iter().map(|date| in_order(date.numbers, order)));
    let is_closer_year_first = || {
        spread_in(DateOrder::Ymd)
            .is_some_and(|year_first| spread_in(DateOrder::Dmy).is_none_or(|other| year_first < other))
    };
    let differs = |date: &&&Open| in_order(date.numbers, DateOrder::Dmy) != in_order(date.numbers, DateOrder::Mdy);
    let refuse = |witness: Witness, message: Message| {
        Err(InputError::new(table.place(witness.row), message.after(format!("{:?} ", witness.cell.text()))))
    };
    let state = |order: &str| input.setting("date_order", order);
    match (showing(DateOrder::Dmy), showing(DateOrder::Mdy), open.iter().find(differs)) {
        (Some(witness), None, _) if is_closer_year_first() => refuse(
            witness,
            state("ymd")
                .after("is ambiguous: the year or the day may come first; for the year ")
                .then(", and for the day use dmy"),
        ),
        (Some(witness), Some(other), _) => refuse(
            witness,
            format!(
                "has the day first, but {:?} on line {} has the month first; write all dates one way",
                other.cell.text(),
                other.row.line
            )
            .into(),
        ),
        (Some(_), ..) => Ok(Some(DateOrder::Dmy)),
        (_, Some(_), _) => Ok(Some(DateOrder::Mdy)),
        // No country writes the month first with dots.
        (.., Some(_)) if open.iter().all(|date| date.is_dotted) => Ok(Some(DateOrder::Dmy)),
        (.., Some(doubtful)) => refuse(
            doubtful.witness,
            state("dmy")
                .after("is ambiguous: the day or the month may come first, and no other date settles it; for the day ")
                .then(", and for the month use mdy"),
        ),
        _ => Ok(None),
    }
}

/// A spreadsheet that expects the other order turns the dates up to the 12th into wrong ones, and leaves the rest as text.
fn half_converted<'t>(evidence: &Evidence<'t>, input: Input) -> Option<(Witness<'t>, Message)> {
    let text = evidence.open.first().filter(|_| input.source.swap_day_and_month.is_none())?;
    let &(stamp, witness) = evidence.cells.iter().find(|cell| cell.0.at.day() != cell.0.at.month())?;
    let texts = || evidence.open.iter().map(|date| in_order(date.numbers, date.order()?));
    let spread_with = |change: fn(Stamp) -> Option<Stamp>| {
        spread(evidence.cells.iter().map(|cell| Some(change(cell.0)?.at.date())).chain(texts()))
    };
    let (as_stored, if_swapped) = (spread_with(Some)?, spread_with(swapped)?);
    let doubt = format!(
        "mixes date cells, such as {}, with text, such as {:?} on line {}. A spreadsheet may have swapped day and month \
         where it could, and left the rest as text: the dates span {} days, or {} if the cells are swapped back. To swap \
         them back ",
        stamp.at.date(),
        text.witness.cell.text(),
        text.witness.row.line,
        as_stored.num_days() + 1,
        if_swapped.num_days() + 1
    );
    let message = input.setting("swap_day_and_month", true).after(doubt).then(", and to keep them use false");
    (as_stored * 2 >= if_swapped).then_some((witness, message))
}

struct Oddity<'t> {
    witness: Witness<'t>,
    message: String,
    is_impossible: bool,
}

/// Seconds after midnight fall in the same range as Excel's day numbers.
fn odd_day_numbers<'t>(evidence: &Evidence<'t>, style: &Style) -> Option<Oddity<'t>> {
    const BELIEVABLE_YEARS: std::ops::RangeInclusive<i32> = 1995..=2060;
    const TEN_YEARS: f64 = 3653.0;
    let mut numbers = evidence.day_numbers.clone();
    numbers.sort_by(|a, b| a.0.total_cmp(&b.0));
    // By the quartiles, as one stray date has a message of its own.
    let [low, middle, high] = [1, 2, 3].map(|quarters| numbers.get(numbers.len() * quarters / 4).copied());
    let ((number, witness), reach) = (middle?, high?.0 - low?.0);
    let date = style.of_number(number)?.at.date();
    let is_impossible = !BELIEVABLE_YEARS.contains(&date.year()) || reach > TEN_YEARS;
    let are_whole_minutes = numbers.iter().all(|number| number.0 % 60.0 == 0.0);
    let message = format!(
        "bare numbers are read as Excel's day numbers, so {number} is {date}. If they are seconds after midnight or \
         anything else, write dates such as 2027-01-04 08:00 in their place"
    );
    (is_impossible || are_whole_minutes).then_some(Oddity { witness, message, is_impossible })
}
