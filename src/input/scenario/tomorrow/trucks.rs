//! The table of where and when each truck is next free.

use std::collections::HashMap;

use chrono::NaiveDateTime;

use crate::input::rules::SiteNames;
use crate::input::scenario::reader::Reader;
use crate::input::scenario::vocabulary::TRUCKS;
use crate::input::table::{Cell, End, Input, Record, Summary, Table};
use crate::input::{InputError, Problems, suggest};
use crate::model::SiteId;
use crate::scenario::driving::used::HoursUsed;
use crate::scenario::present::{NextFree, RealTruck};
use crate::scenario::roster::Unit;
use crate::scenario::truck_numbers::loosely;
use crate::scenario::{DAY, Scenario, Time, seconds};

/// Each column of hours, with the most that it can hold.
const HOURS: [(&str, f64); 5] = [
    ("driven_today", 24.0),
    ("on_duty_today", 24.0),
    ("driven_this_week", 168.0),
    ("on_duty_this_week", 168.0),
    ("driven_last_week", 168.0),
];

#[derive(Clone)]
pub struct TruckRow {
    place: String,
    name: String,
    /// None for its home.
    pub site: Option<SiteId>,
    /// None if it is free now.
    free_at: Option<NaiveDateTime>,
    /// Under the columns of [`HOURS`].
    hours: [Option<f64>; 5],
    weekly_rest_ended: Option<NaiveDateTime>,
}

#[derive(PartialEq)]
pub struct TrucksReader {
    pub sites: SiteNames,
}

impl Reader for TrucksReader {
    type Contents = Vec<TruckRow>;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Vec<TruckRow>, Summary), InputError> {
        let table = Table::with_fields(input, &TRUCKS, problems)?;
        let rows = table.rows.iter().filter_map(|row| self.truck(&mut table.record(row, problems), table.place(row)));
        let trucks = rows.collect();
        Ok((trucks, table.conclude(problems)))
    }
}

impl TrucksReader {
    fn truck(&self, record: &mut Record, place: String) -> Option<TruckRow> {
        let (sites, name) = (&self.sites, record.text("carrier"));
        let has_site = record.optional_text("site").is_some();
        let site =
            has_site.then(|| record.named("site", |name| sites.find(name), |name| sites.unknown(name))).flatten();
        let free_at = record.moment("free_at", "free_time", End::Last);
        if let Some(text) = free_at.is_none().then(|| record.date_placeholder("free_at")).flatten() {
            record.fault("free_at", "none", || format!("{text} stands for no date; write when the truck is free"));
        }
        if free_at.is_some_and(|moment| !moment.has_time) {
            record.doubt("free_at", "date", || "has no time of day, so the truck is free from the start of that day.");
        }
        let hours = HOURS.map(|(field, most)| hours_in(record, field, most));
        let rested = record.moment("weekly_rest_ended", "weekly_rest_time", End::Last);
        let (free_at, weekly_rest_ended) = (free_at.map(|moment| moment.at), rested.map(|moment| moment.at));
        let row = TruckRow { place, name: name?.into(), site, free_at, hours, weekly_rest_ended };
        (!record.is_left_out()).then_some(row)
    }
}

/// As 7.5 or as 7:30.
fn hours_in(record: &mut Record, field: &str, most: f64) -> Option<f64> {
    let Some(hours) = record.parsed(field, |cell: &Cell| Ok(cell.duration_in_hours()))? else {
        return record.number(field, 0.0..=most);
    };
    if hours > most {
        record.fault(field, "range", || format!("is {hours} hours; write {most} at most"));
    }
    Some(hours)
}

impl TruckRow {
    /// No figure is less than one that is a part of it.
    fn hours_used(&self, scenario: &Scenario) -> Option<HoursUsed> {
        let weekly_rest_ended = self.weekly_rest_ended.map(|moment| scenario.start.seconds_until(moment));
        if self.hours.iter().all(Option::is_none) && weekly_rest_ended.is_none() {
            return None;
        }
        let [driven_today, duty_today, driven_week, duty_week, driven_last_week] =
            self.hours.map(|hours| seconds(hours.unwrap_or(0.0)));
        let (on_duty_today, driven_this_week) = (duty_today.max(driven_today), driven_week.max(driven_today));
        let on_duty_this_week = duty_week.max(driven_this_week).max(on_duty_today);
        Some(HoursUsed {
            driven_today,
            on_duty_today,
            driven_this_week,
            on_duty_this_week,
            driven_last_week,
            weekly_rest_ended,
        })
    }
}

/// The owned trucks by their numbers, their entries' ids, and what a run calls them.
pub struct TruckNames<'s> {
    scenario: &'s Scenario,
    usual: Vec<(Unit, String)>,
    exact: HashMap<String, Unit>,
    /// None for a spelling that fits several.
    loose: HashMap<String, Option<Unit>>,
}

impl<'s> TruckNames<'s> {
    pub fn of(scenario: &'s Scenario) -> Self {
        let mut usual = Vec::new();
        for (place, (entry, _)) in scenario.fleet.iter().enumerate().filter(|(_, (entry, _))| !entry.hired) {
            for number in 0..entry.peak_count() {
                let unit = Unit { entry: place, number };
                let own = entry.trucks.get(number).or((entry.peak_count() == 1).then_some(&entry.id));
                usual.push((unit, own.cloned().unwrap_or_else(|| unit.name(scenario))));
            }
        }
        let in_a_run = usual.iter().map(|&(unit, _)| (unit.name(scenario), unit));
        let exact: HashMap<String, Unit> =
            in_a_run.chain(usual.iter().map(|(unit, name)| (name.clone(), *unit))).collect();
        let mut loose = HashMap::new();
        for (name, &unit) in &exact {
            let known = loose.entry(loosely(name)).or_insert(Some(unit));
            *known = known.filter(|&other| other == unit);
        }
        Self { scenario, usual, exact, loose }
    }

    pub fn find(&self, name: &str) -> Option<Unit> {
        self.exact.get(name).copied().or_else(|| *self.loose.get(&loosely(name))?)
    }

    /// Why there is none of this name, for a message.
    pub fn unknown(&self, name: &str) -> String {
        let lists_it = |trucks: &[String]| trucks.iter().any(|truck| loosely(truck) == loosely(name));
        match self.scenario.owned_fleet().find(|entry| lists_it(&entry.trucks)) {
            Some(entry) => format!(
                "{name:?} is beyond the count of {} that the fleet entry {:?} has; raise that, or remove the row",
                entry.peak_count(),
                entry.id
            ),
            None => format!(
                "{name:?} is no owned truck, by an entry's id or its key trucks; {}",
                suggest(name, self.usual.iter().map(|truck| truck.1.as_str()))
            ),
        }
    }

    pub fn real_trucks(&self, rows: &[TruckRow], at: Time, problems: &mut Problems) -> Vec<RealTruck> {
        /// A truck that has stood for longer, or is away for longer, more likely has its day and month swapped.
        const MOST_DAYS: Time = 25;
        let (scenario, mut listed) = (self.scenario, HashMap::new());
        for row in rows {
            let Some(unit) = self.find(&row.name) else {
                problems.add(&row.place, self.unknown(&row.name));
                continue;
            };
            if let Some(first) = listed.insert((unit.entry, unit.number), row) {
                problems.add(&row.place, format!("{:?} is on {} too; remove one of the rows", row.name, first.place));
            }
            if let Some(far) =
                row.free_at.filter(|&time| (scenario.start.seconds_until(time) - at).abs() > MOST_DAYS * DAY)
            {
                problems.notice(format!("By {}, {} is free from {far}. Check that date.", row.place, row.name));
            }
        }
        let real = |(unit, name): &(Unit, String)| {
            let row = listed.get(&(unit.entry, unit.number));
            let next_free = row.map(|row| NextFree {
                site: row.site.unwrap_or(scenario.fleet[unit.entry].1),
                at: row.free_at.map_or(at, |moment| scenario.start.seconds_until(moment)),
                hours: row.hours_used(scenario),
            });
            RealTruck { unit: *unit, name: row.map_or(name, |row| &row.name).clone(), next_free }
        };
        self.usual.iter().map(real).collect()
    }
}
