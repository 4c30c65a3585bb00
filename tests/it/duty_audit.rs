//! Audits the table `duties` of random runs as an inspector would: by sums over stretches of the
//! finished record. None of this uses carhaul's scheduler.

use std::collections::BTreeMap;

use chrono::NaiveDateTime;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{Project, Row};

const HOUR: i64 = 3600;
const WEEK: i64 = 168 * HOUR;
/// Stands where the name of the rules does.
pub const ALLOWANCES: &str = "eu operations.driver_allowances=true";

/// In seconds from Monday 1 March 2027.
#[derive(Clone, Copy, Debug)]
struct Span(i64, i64);

/// One driver's spans of each activity, in order.
#[derive(Clone, Default)]
struct Record {
    driving: Vec<Span>,
    working: Vec<Span>,
    waiting: Vec<Span>,
}

pub fn seconds(row: &Row, column: &str) -> i64 {
    let [time, monday] = [&row[column], "2027-03-01T00:00:00"].map(|text| text.parse::<NaiveDateTime>().unwrap());
    (time - monday).num_seconds()
}

fn within(spans: &[Span], from: i64, to: i64) -> i64 {
    spans.iter().map(|span| (span.1.min(to) - span.0.max(from)).max(0)).sum()
}

fn merged(lists: &[&[Span]]) -> Vec<Span> {
    let mut spans = lists.concat();
    spans.sort_by_key(|span| span.0);
    spans
}

/// What is left when the record is cut at each gap of this length or more.
fn stretches(spans: &[Span], gap: i64) -> Vec<Span> {
    spans.chunk_by(|one, next| next.0 - one.1 < gap).map(|run| Span(run[0].0, run[run.len() - 1].1)).collect()
}

impl Record {
    fn active(&self) -> Vec<Span> {
        merged(&[&self.driving, &self.working])
    }

    /// The most driving between two pauses of this length in these spans.
    fn most_driving(&self, spans: &[Span], pause: i64) -> i64 {
        stretches(spans, pause).iter().map(|run| within(&self.driving, run.0, run.1)).max().unwrap_or(0)
    }

    fn weeks(&self) -> impl Iterator<Item = i64> {
        (0..=self.active().last().unwrap().1 / WEEK).map(|week| week * WEEK)
    }

    fn breaches_in_the_eu(&self) -> Vec<(&'static str, bool)> {
        let active = self.active();
        let longest = |rest: i64| stretches(&active, rest).iter().map(|run| run.1 - run.0).max().unwrap_or(0);
        let of_days = [
            ("break", self.most_driving(&active, 45 * 60) > 9 * HOUR / 2),
            ("daily driving", self.most_driving(&active, 11 * HOUR) > 9 * HOUR),
            ("daily rest", longest(11 * HOUR) > 13 * HOUR),
            ("weekly rest", longest(45 * HOUR) > 144 * HOUR),
            ("rest in each week", !self.has_a_rest_for_each_week()),
        ];
        [&of_days[..], &self.breaches_of_weekly_driving(), &self.breaches_of_working_time()].concat()
    }

    fn breaches_of_weekly_driving(&self) -> [(&'static str, bool); 2] {
        [
            ("week", self.weeks().any(|week| within(&self.driving, week, week + WEEK) > 56 * HOUR)),
            ("fortnight", self.weeks().any(|week| within(&self.driving, week, week + 2 * WEEK) > 90 * HOUR)),
        ]
    }

    fn breaches_of_working_time(&self) -> [(&'static str, bool); 5] {
        let active = self.active();
        let shifts = stretches(&active, 11 * HOUR);
        let lacks_breaks = |shift: &Span| {
            let parts: Vec<Span> =
                stretches(&active, 15 * 60).into_iter().filter(|part| (shift.0..shift.1).contains(&part.0)).collect();
            parts.iter().any(|part| {
                let breaks = part.1 - shift.0 - within(&parts, shift.0, part.1);
                let worked = within(&active, shift.0, part.1);
                (worked > 6 * HOUR && breaks < 30 * 60) || (worked > 9 * HOUR && breaks < 45 * 60)
            })
        };
        let is_a_long_night = |shift: &Span| {
            let (ends, midnight) = (shift.0 + 24 * HOUR, shift.0 - shift.0 % (24 * HOUR));
            let at_night = |night: i64| within(&active, night.max(shift.0), (night + 4 * HOUR).min(ends));
            at_night(midnight) + at_night(midnight + 24 * HOUR) > 0 && within(&active, shift.0, ends) > 10 * HOUR
        };
        [
            ("six hours", stretches(&active, 15 * 60).iter().any(|run| within(&active, run.0, run.1) > 6 * HOUR)),
            ("breaks of a day", shifts.iter().any(lacks_breaks)),
            ("night work", shifts.iter().any(is_a_long_night)),
            ("working week", self.weeks().any(|week| within(&active, week, week + WEEK) > 60 * HOUR)),
            ("average week", within(&active, 0, i64::MAX) > 48 * HOUR * self.weeks().count() as i64),
        ]
    }

    fn breaches_with_the_allowances(&self) -> Vec<(&'static str, bool)> {
        let active = self.active();
        let (shifts, weeks) = (stretches(&active, 9 * HOUR), stretches(&active, 24 * HOUR));
        let driven = |run: &Span| within(&self.driving, run.0, run.1);
        let long_days_in = |week: i64| {
            let passes_nine_hours = |run: &&Span| {
                let by = |time: i64| within(&self.driving, run.0, time.min(run.1));
                by(week) <= 9 * HOUR && by(week + WEEK) > 9 * HOUR
            };
            shifts.iter().filter(passes_nine_hours).count()
        };
        // A pause of nine hours need not be meant as a rest, if the day around it is no longer than an ordinary one.
        let short_rests_in = |run: &Span| {
            let mut days: Vec<Span> = Vec::new();
            for shift in shifts.iter().filter(|shift| (run.0..run.1).contains(&shift.0)) {
                match days.last_mut() {
                    Some(day) if shift.1 - day.0 <= 13 * HOUR => day.1 = shift.1,
                    _ => days.push(*shift),
                }
            }
            days.windows(2).filter(|pair| pair[1].0.min(pair[0].0 + 24 * HOUR) - pair[0].1 < 11 * HOUR).count()
        };
        let lacks_a_break = |run: &Span| {
            let (mut since, mut has_first_part, mut last_end) = (0, false, run.0);
            active.iter().filter(|span| (run.0..run.1).contains(&span.0)).any(|span| {
                let pause = span.0 - std::mem::replace(&mut last_end, span.1);
                if has_first_part && pause >= 30 * 60 {
                    (since, has_first_part) = (0, false);
                } else {
                    has_first_part |= pause >= 15 * 60;
                }
                since += driven(span);
                since > 9 * HOUR / 2
            })
        };
        let of_days = [
            ("break", stretches(&active, 45 * 60).iter().any(lacks_a_break)),
            ("daily driving", shifts.iter().any(|shift| driven(shift) > 10 * HOUR)),
            ("long days", self.weeks().any(|week| long_days_in(week) > 2)),
            ("daily rest", shifts.iter().any(|shift| shift.1 - shift.0 > 15 * HOUR)),
            ("short rests", weeks.iter().any(|run| short_rests_in(run) > 3)),
            ("weekly rest", weeks.iter().any(|run| run.1 - run.0 > 144 * HOUR)),
            ("full weekly rest", stretches(&active, 45 * HOUR).iter().any(|run| run.1 - run.0 > 2 * WEEK)),
        ];
        [&of_days[..], &self.breaches_of_weekly_driving(), &self.breaches_of_working_time()].concat()
    }

    /// Each 45 hours of a rest may be counted for one of the weeks that the rest touches.
    fn has_a_rest_for_each_week(&self) -> bool {
        let runs = stretches(&self.active(), 45 * HOUR);
        let mut rests: Vec<Span> = runs.windows(2).map(|pair| Span(pair[0].1, pair[1].0)).collect();
        rests.extend([Span(-WEEK, runs[0].0), Span(runs[runs.len() - 1].1, i64::MAX / 2)]);
        rests.sort_by_key(|rest| rest.0);
        let mut credits: Vec<i64> = rests.iter().map(|rest| (rest.1 - rest.0) / (45 * HOUR)).collect();
        (0..runs[runs.len() - 1].1 / WEEK).all(|week| {
            let touches = |rest: usize| rests[rest].0 < (week + 1) * WEEK && rests[rest].1 > week * WEEK;
            let rest = (0..rests.len()).find(|&rest| touches(rest) && credits[rest] > 0);
            rest.map(|rest| credits[rest] -= 1).is_some()
        })
    }

    fn breaches_in_the_us(&self) -> Vec<(&'static str, bool)> {
        let (active, on_duty) = (self.active(), merged(&[&self.driving, &self.working, &self.waiting]));
        let began = |time: i64, rest: i64| stretches(&active, rest).iter().rfind(|run| run.0 < time).unwrap().0;
        let in_cycle = |time: i64| within(&on_duty, began(time, 34 * HOUR).max(time - 192 * HOUR), time);
        let moments = || self.driving.iter().flat_map(|span| (span.0 + 1..span.1).step_by(1800).chain([span.1]));
        vec![
            ("break", self.most_driving(&self.driving, 30 * 60) > 8 * HOUR),
            ("daily driving", self.most_driving(&active, 10 * HOUR) > 11 * HOUR),
            ("window", self.driving.iter().any(|span| span.1 - began(span.1, 10 * HOUR) > 14 * HOUR)),
            ("cycle", moments().any(|time| in_cycle(time) > 70 * HOUR)),
        ]
    }

    /// With 10 hours a day.
    fn breaches(&self, rules: &str) -> Vec<&'static str> {
        let daily = ("daily driving", self.most_driving(&self.active(), 14 * HOUR) > 10 * HOUR);
        let all = match rules {
            "eu" => self.breaches_in_the_eu(),
            ALLOWANCES => self.breaches_with_the_allowances(),
            "us" => self.breaches_in_the_us(),
            "china" => vec![daily, ("break", self.most_driving(&self.active(), 20 * 60) > 4 * HOUR)],
            _ => vec![daily],
        };
        all.into_iter().filter(|breach| breach.1).map(|breach| breach.0).collect()
    }
}

/// By the column that tells one driver from another.
fn records(duties: &[Row], driver: &str) -> Vec<Record> {
    let mut records: BTreeMap<&str, Record> = BTreeMap::new();
    for row in duties {
        let (record, span) =
            (records.entry(&row[driver]).or_default(), Span(seconds(row, "began_at"), seconds(row, "ended_at")));
        match row["activity"].as_str() {
            "drive" => record.driving.push(span),
            "work" => record.working.push(span),
            "wait" => record.waiting.push(span),
            other => assert!(["break", "rest"].contains(&other)),
        }
    }
    records.into_values().collect()
}

/// Of all carriers.
pub fn breaches(duties: &[Row], rules: &str) -> Vec<&'static str> {
    records(duties, "carrier").iter().flat_map(|record| record.breaches(rules)).collect()
}

/// A busy fleet on a random network, with opening hours, noise and breakdowns by chance.
fn random_run(seed: u64, rules: &str, has_ban: bool) -> Project {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let (project, reach) = (Project::with_random_cars(), *[60, 300, 1200].choose(&mut random).unwrap());
    let sites: String = ('A'..='E')
        .map(|id| format!("{id},dc,{},{}\n", random.random_range(9..reach), random.random_range(9..reach)))
        .collect();
    project.write("sites.csv", format!("id,kind,x,y\nW,warehouse,0,0\n{sites}"));
    let mut settings = format!(
        "seed={seed} horizon.days=49 planner.iterations=0 fleet.own.count=3 urgency.outbound.base=1e5 urgency.transfer.base=1e5 \
         operations.driver_rules={rules} operations.driving_hours_per_day=10 operations.minutes_per_stop={} operations.minutes_per_car={}",
        random.random_range(1..200),
        random.random_range(1..40)
    );
    let options = [
        "operations.dispatch_at=['03:00','11:00','19:00']",
        "operations.dc_hours=['07:00','15:00']",
        "operations.dc_days=['mon','tue','wed','thu','fri']",
        "operations.minutes_per_move=25",
        "disruptions.travel_time_noise=0.4",
        "disruptions.breakdowns_per_1000_km=1 disruptions.repair_hours=3",
    ];
    options.iter().filter(|_| random.random_bool(0.5)).for_each(|option| settings += &format!(" {option}"));
    if has_ban {
        settings += " operations.driving_bans=[{from='sun',to='sun'}]";
    }
    project.results("run --duties", &settings);
    project
}

#[test]
fn no_schedule_breaks_its_rules_or_a_ban_and_each_trip_is_accounted_for() {
    for (rules, seeds) in [("eu", 0..12), ("us", 12..22), ("china", 22..26), ("simple", 26..29), (ALLOWANCES, 29..41)] {
        for seed in seeds {
            let has_ban = seed % 3 == 0;
            let project = random_run(seed, rules, has_ban);
            let (duties, trips) = (project.table("duties"), project.table("trips"));
            for record in records(&duties, if rules == "simple" { "trip" } else { "carrier" }) {
                assert_eq!(record.breaches(rules), [""; 0], "{rules}, seed {seed}");
                let on_sundays: i64 =
                    (1..30).map(|week| within(&record.driving, week * WEEK - 24 * HOUR, week * WEEK)).sum();
                assert!(!has_ban || on_sundays == 0, "{rules}, seed {seed}");
            }
            let by_trip: Vec<&[Row]> = duties.chunk_by(|one, next| one["trip"] == next["trip"]).collect();
            assert!(by_trip.len() == trips.len() && trips.len() > 5);
            for (duties, trip) in by_trip.into_iter().zip(&trips) {
                let starts = duties.iter().map(|duty| &duty["began_at"]).chain([&trip["returned_at"]]);
                let ends = [&trip["dispatched_at"]].into_iter().chain(duties.iter().map(|duty| &duty["ended_at"]));
                assert!(starts.eq(ends) && duties[0]["carrier"] == trip["carrier"], "{rules}, seed {seed}: {trip:?}");
            }
        }
    }
}

#[test]
fn the_audit_notices_each_kind_of_breach() {
    let every_day = |hours: i64, days: i64| {
        let driving = (0..days).map(|day| Span(day * 24 * HOUR, (day * 24 + hours) * HOUR)).collect();
        Record { driving, ..Record::default() }
    };
    let of_working_time = ["six hours", "breaks of a day", "night work", "working week", "average week"];
    let of_driving = ["break", "daily driving", "daily rest", "weekly rest", "rest in each week", "week", "fortnight"];
    assert_eq!(every_day(14, 22).breaches("eu"), [&of_driving[..], &of_working_time].concat());
    let beyond_the_allowances =
        ["break", "daily driving", "long days", "short rests", "weekly rest", "full weekly rest"];
    assert_eq!(every_day(14, 22).breaches(ALLOWANCES)[..6], beyond_the_allowances);
    assert!(every_day(16, 2).breaches(ALLOWANCES).contains(&"daily rest"));
    assert_eq!(every_day(15, 8).breaches("us"), ["break", "daily driving", "window", "cycle"]);
    assert_eq!(every_day(11, 1).breaches("china"), ["daily driving", "break"]);
    assert!(["eu", ALLOWANCES, "us", "china", "simple"].iter().all(|rules| every_day(4, 5).breaches(rules).is_empty()));
}
