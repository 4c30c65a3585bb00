//! Takes the text of a date apart, as people, spreadsheets, databases and ERP systems write it.

use chrono::{Datelike, NaiveDate, NaiveDateTime};
use chrono_tz::Tz;

use super::order::DateOrder;
use super::zone::{TimeZone, zone_named};
use crate::input::table::{Heading, lists, plain};
use crate::input::text::caseless;
use crate::scenario::DAY;

const HOUR: i64 = 3600;
/// In English, German, French and Spanish. Three letters or more of a name will do.
const MONTHS: [&str; 12] = [
    "january januar janner janvier enero",
    "february februar fevrier febrero",
    "march marz maerz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const FILLERS: &str = "st nd rd th er de of 年 月 日 mo di mi do fr sa so";
/// Short names that mean one zone here and another there, or that only their own people use.
const SHARED_NAMES: [&str; 20] = [
    "cst", "ist", "ast", "adt", "nst", "ndt", "akst", "akdt", "hst", "aest", "aedt", "acst", "acdt", "awst", "nzst",
    "nzdt", "sast", "msk", "hkt", "wib",
];
/// Hours ahead of UTC.
const ZONES: [(i32, &str); 10] = [
    (0, "z utc gmt wet"),
    (1, "cet mez west bst"),
    (2, "cest mesz eet"),
    (3, "eest"),
    (9, "jst kst"),
    (-4, "edt"),
    (-5, "est cdt"),
    (-6, "mdt"),
    (-7, "mst pdt"),
    (-8, "pst"),
];
const UNTIL: [&str; 8] = ["-", "–", "—", "~", "to ", "bis ", "à ", "至"];

#[derive(Clone, Copy)]
pub enum Day {
    Certain(NaiveDate),
    /// Three numbers whose order the text does not show.
    Open {
        numbers: [u32; 3],
        is_dotted: bool,
    },
}

#[derive(Clone, Copy)]
pub enum Zone {
    /// Seconds ahead of UTC.
    Offset(i32),
    Named(Tz),
    /// One of [`SHARED_NAMES`].
    Shared(&'static str),
}

impl Zone {
    /// The seconds by which this reading of its clock is ahead of UTC. A name that several zones share has none, unless
    /// it is that of the `likely` one.
    pub fn offset_at(self, clock: NaiveDateTime, likely: Option<TimeZone>) -> Option<i32> {
        match self {
            Self::Offset(offset) => Some(offset),
            Self::Named(zone) => Some(TimeZone(zone).offset_at(clock)),
            Self::Shared(name) => likely?.offset_called(name, clock.year()),
        }
    }
}

/// A time of day or a window of time, in seconds after midnight.
#[derive(Clone, Copy)]
pub struct Time {
    pub seconds: i64,
    pub until: Option<i64>,
    /// With `until` too where the text may mean either, as 06:00-08:00 does.
    pub zone: Option<Zone>,
}

#[derive(Clone, Copy)]
pub struct Written {
    pub day: Day,
    pub time: Option<Time>,
}

fn date(year: u32, month: u32, day: u32) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(i32::try_from(if year < 100 { year + 2000 } else { year }).ok()?, month, day)
}

pub fn in_order([first, second, third]: [u32; 3], order: DateOrder) -> Option<NaiveDate> {
    match order {
        DateOrder::Dmy => date(third, second, first),
        DateOrder::Mdy => date(third, first, second),
        DateOrder::Ymd => date(first, second, third),
    }
}

/// The start and the end of what a text gives, which are the same unless it is a range of dates.
pub fn take_apart(text: &str) -> Option<[Written; 2]> {
    let text = caseless(text);
    if let Some(moment) = one_moment(&text) {
        return Some([moment; 2]);
    }
    // No range is longer, and each sign in it costs a try.
    const LONGEST_RANGE: usize = 80;
    let signs = UNTIL.into_iter().chain(["/"]).filter(|_| text.len() <= LONGEST_RANGE);
    let mut cuts = signs.flat_map(|sign| text.match_indices(sign));
    cuts.find_map(|(at, sign)| Some([one_moment(&text[..at])?, one_moment(&text[at + sign.len()..])?]))
}

fn one_moment(text: &str) -> Option<Written> {
    let (day, rest) = day_in(text.trim())?;
    // In 01.03.27-03.03.27 a second date follows, and no time with points between its parts.
    let is_a_range = rest.trim_start().starts_with('-') && rest.matches('.').count() >= 2;
    if is_a_range && matches!(day, Day::Open { is_dotted: true, .. }) {
        return None;
    }
    let is_iso = rest.starts_with('t');
    let rest = rest.trim_start_matches([' ', '\u{a0}', ',', '.', '-', ':', '_', 't', '日']);
    let rest = ["at ", "um ", "à "].iter().find_map(|word| rest.strip_prefix(word)).unwrap_or(rest);
    let time = if rest.is_empty() { None } else { Some(time_in(rest, is_iso)?) };
    Some(Written { day, time })
}

/// Splits off the digits at the start.
fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The next run of digits or of letters that is part of a date, and the text after it.
fn next_word(mut text: &str) -> Option<(&str, &str)> {
    loop {
        text = text.trim_start_matches(|sign: char| sign.is_whitespace() || "-/.,".contains(sign));
        let letters = text.find(|sign: char| !sign.is_alphabetic()).unwrap_or(text.len());
        let (word, rest) = if letters > 0 { text.split_at(letters) } else { digits(text) };
        let is_weekday = word.len() >= 3 && WEEKDAYS.iter().any(|name| name.starts_with(word));
        if letters == 0 || !(is_weekday || lists(FILLERS, word)) {
            return Some((word, rest)).filter(|_| !word.is_empty());
        }
        text = rest;
    }
}

fn month_named(word: &str) -> Option<u32> {
    let word = Some(word).filter(|word| word.len() >= 3 && word.starts_with(char::is_alphabetic)).map(plain)?;
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| names.split(' ').any(|name| name.starts_with(&word)));
    months.next().filter(|_| months.next().is_none()).map(|month| month.0)
}

/// The date at the start of a text, and what follows it.
fn day_in(text: &str) -> Option<(Day, &str)> {
    let number = |word: &str| word.parse::<u32>().ok();
    let packed = |digits: u32| date(digits / 10_000, digits / 100 % 100, digits % 100).map(Day::Certain);
    let (first, rest) = next_word(text)?;
    match (first.len(), first.bytes().all(|byte| byte.is_ascii_digit())) {
        (8 | 12 | 14, true) => {
            let time_starts = text.len() - rest.len() - (first.len() - 8);
            return Some((packed(number(&first[..8]).filter(|&digits| digits >= 10_000_000)?)?, &text[time_starts..]));
        }
        // IBM's systems put a 1 for this century before the year's two digits.
        (7, true) if first.starts_with('1') => return Some((packed(number(first)? + 19_000_000)?, rest)),
        // JD Edwards has that 1 and the day of the year. From 2022 to 2029, no order of day and month looks the same.
        (6, true) if (122_001..=129_366).contains(&number(first)?) => {
            let digits = number(first)?;
            return Some((Day::Certain(NaiveDate::from_yo_opt(1900 + digits as i32 / 1000, digits % 1000)?), rest));
        }
        _ => {}
    }
    let (second, rest) = next_word(rest)?;
    let (third, rest) = next_word(rest)?;
    let rest = ["st", "nd", "rd", "th"].iter().find_map(|end| rest.strip_prefix(end)).unwrap_or(rest);
    // The year 0001 is how some systems write "none", and not short for 2001.
    if [first, third].contains(&"0001") {
        return Some((Day::Certain(NaiveDate::from_ymd_opt(1, 1, 1)?), rest));
    }
    let certain = if first.len() == 4 && number(first) >= Some(1000) {
        date(number(first)?, month_named(second).or(number(second))?, number(third)?)
    } else if let Some(month) = month_named(second) {
        date(number(third)?, month, number(first)?)
    } else if let Some(month) = month_named(first) {
        date(number(third)?, month, number(second)?)
    } else {
        let is_dotted = text[..text.len() - rest.len()].contains('.');
        return Some((Day::Open { numbers: [number(first)?, number(second)?, number(third)?], is_dotted }, rest));
    };
    Some((Day::Certain(certain?), rest))
}

/// A reading of a clock at the start of a text.
struct Reading<'t> {
    seconds: i64,
    has_seconds: bool,
    rest: &'t str,
}

/// The hours, minutes and seconds at the start of a text, as far as it gives them.
fn clock_parts(text: &str) -> Option<(Vec<i64>, &str)> {
    let (first, mut rest) = digits(text);
    let mut parts: Vec<&str> = match first.len() {
        1 | 2 => vec![first],
        4 | 6 => (0..first.len()).step_by(2).map(|at| &first[at..at + 2]).collect(),
        _ => return None,
    };
    // Oracle and DB2 have points between the parts. After a colon, a point starts a fraction.
    let signs: &[char] = if rest.starts_with('.') { &['.'] } else { &[':', 'h', '时', '点', '分'] };
    while let Some((part, after)) = rest.strip_prefix(signs).map(digits).filter(|next| !next.0.is_empty()) {
        if parts.len() == 3 || signs == ['.'] && part.len() != 2 {
            break;
        }
        parts.push(part);
        rest = after;
    }
    let fraction = rest.strip_prefix(['.', ',', ':']).map(digits).filter(|next| !next.0.is_empty() && parts.len() > 1);
    let rest = fraction.map_or(rest, |fraction| fraction.1);
    Some((parts.iter().map(|part| part.parse().ok()).collect::<Option<_>>()?, rest))
}

fn clock_in(text: &str) -> Option<Reading<'_>> {
    const HALVES: [(&str, i64); 8] =
        [("am", 0), ("a.m.", 0), ("a. m.", 0), ("上午", 0), ("pm", 12), ("p.m.", 12), ("p. m.", 12), ("下午", 12)];
    fn half_in(text: &str) -> Option<(i64, &str)> {
        let half = HALVES.iter().find_map(|(word, hours)| Some((*hours, text.trim_start().strip_prefix(word)?)));
        half.filter(|half| !half.1.starts_with(char::is_alphabetic))
    }
    let before = half_in(text);
    let (parts, rest) = clock_parts(before.map_or(text, |half| half.1).trim_start())?;
    let after = half_in(rest);
    let rest = after.map_or(rest, |half| half.1).trim_start();
    let word = ["uhr", "h", "时", "点", "分", "秒"].iter().find_map(|word| rest.strip_prefix(word));
    let [hours, minutes, seconds] = [0, 1, 2].map(|part| parts.get(part).copied().unwrap_or(0));
    let hours = match before.or(after) {
        Some((added, _)) => (1..=12).contains(&hours).then_some(hours % 12 + added)?,
        // A bare number is no time.
        None => (parts.len() > 1 || word.is_some()).then_some(hours)?,
    };
    let is_valid = hours <= 24 && minutes < 60 && seconds < 60;
    let seconds = is_valid.then(|| hours * HOUR + minutes * 60 + seconds).filter(|&seconds| seconds <= DAY)?;
    Some(Reading { seconds, has_seconds: parts.len() == 3, rest: word.unwrap_or(rest).trim() })
}

/// `is_iso` says that a T stood before the time, after which a minus is likely to start a zone.
pub fn time_in(text: &str, is_iso: bool) -> Option<Time> {
    /// Nobody lives further behind UTC.
    const FURTHEST_WEST: i32 = -11 * 3600;
    let Reading { seconds, has_seconds, rest } = clock_in(text)?;
    if rest.is_empty() {
        return Some(Time { seconds, until: None, zone: None });
    }
    let zone = zone_in(rest).filter(|zone| !matches!(zone, Zone::Offset(offset) if *offset < FURTHEST_WEST));
    let end = UNTIL.iter().find_map(|sign| clock_in(rest.strip_prefix(sign)?.trim_start()));
    let is_surely_a_zone = zone.is_some() && (is_iso || has_seconds || !rest.contains(':'));
    match end.filter(|_| !is_surely_a_zone) {
        Some(end) if end.rest.is_empty() => Some(Time { seconds, until: Some(end.seconds), zone }),
        _ => Some(Time { seconds, until: None, zone: Some(zone?) }),
    }
}

fn zone_in(text: &str) -> Option<Zone> {
    // A name after an offset adds nothing to it.
    let first = text.split([' ', '[', '(']).next()?;
    let offset = first.trim_start_matches(['u', 't', 'c', 'g', 'm']);
    if let Some(size) = offset.strip_prefix(['+', '-']) {
        let (hours, minutes) = size.split_once(':').or(size.split_at_checked(2)).unwrap_or((size, ""));
        let minutes: i32 = if minutes.is_empty() { 0 } else { minutes.parse().ok()? };
        let hours = hours.parse::<u8>().ok().filter(|&hours| hours <= 14 && [0, 30, 45].contains(&minutes))?;
        let is_followed_by_a_half = text.ends_with("am") || text.ends_with("pm");
        let sign = if offset.starts_with('-') { -1 } else { 1 };
        return (!is_followed_by_a_half).then_some(Zone::Offset(sign * (i32::from(hours) * 3600 + minutes * 60)));
    }
    let short = ZONES.iter().find(|zone| lists(zone.1, text)).map(|zone| Zone::Offset(zone.0 * 3600));
    let shared = || SHARED_NAMES.into_iter().find(|&name| name == text).map(Zone::Shared);
    short.or_else(shared).or_else(|| zone_named(text).filter(|_| text.contains('/')).map(Zone::Named))
}

/// The zone that a header names, as "Ready (UTC+8)" and "ready_utc" do.
pub fn zone_in_header(header: &str) -> Option<Zone> {
    let text = caseless(header).replace('−', "-");
    let words = Heading::new(header).words;
    if let Some(at) = text.find("utc").or(text.find("gmt")).filter(|_| words.iter().any(|word| lists("utc gmt", word)))
    {
        let rest: String = text[at..].chars().filter(|sign| sign.is_alphanumeric() || "+-:".contains(*sign)).collect();
        return zone_in(&rest).or(Some(Zone::Offset(0)));
    }
    // Other short names are too often something else, as "est" is.
    let is_central_european = words.iter().any(|word| lists("cet cest mez mesz", word));
    let mut names = text.split(['(', ')', '[', ']', ' ']).filter(|part| part.contains('/'));
    names.find_map(zone_named).or(is_central_european.then_some(Tz::Europe__Berlin)).map(Zone::Named)
}
