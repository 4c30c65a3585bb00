//! Audits random fleets of roamers, shuttles and hires by their tables alone.

use std::collections::BTreeMap;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::duty_audit::{ALLOWANCES, breaches, seconds};
use crate::support::{Project, Row, number, numbers};

const HOUR: i64 = 3600;
const WEEK: i64 = 168 * HOUR;

/// One entry of the fleet.
struct Kind {
    id: &'static str,
    home: &'static str,
    roams: bool,
    /// In hours from the start of Monday.
    home_by: Option<i64>,
    max_nights_out: Option<i64>,
    max_trip_hours: Option<i64>,
    max_trip_km: Option<i64>,
}

struct Case {
    project: Project,
    kinds: Vec<Kind>,
    rules: &'static str,
    settings: String,
    is_disrupted: bool,
}

impl Kind {
    fn drawn(id: &'static str, random: &mut Xoshiro256PlusPlus) -> Self {
        let mut maybe =
            |chance: f64, values: &[i64]| random.random_bool(chance).then(|| *values.choose(random).unwrap());
        Self {
            home_by: maybe(0.6, &[4 * 24 + 20, 5 * 24 + 12, 3 * 24 + 18]),
            max_nights_out: maybe(0.3, &[0, 1, 3]),
            max_trip_hours: maybe(0.3, &[12, 36]),
            max_trip_km: maybe(0.2, &[500, 900]),
            roams: id == "first" || (id != "hired" && random.random_bool(0.4)),
            home: ["W", "V"].choose(random).unwrap(),
            id,
        }
    }

    fn as_toml(&self) -> String {
        let Self { id, home, roams, .. } = self;
        let day = |hour: i64| ["mon", "tue", "wed", "thu", "fri", "sat"][hour as usize / 24];
        let limits = [
            ("max_nights_out", self.max_nights_out),
            ("max_trip_hours", self.max_trip_hours),
            ("max_trip_km", self.max_trip_km),
        ];
        let limits: String =
            limits.iter().filter_map(|(key, limit)| Some(format!("{key} = {}\n", (*limit)?))).collect();
        let home_by =
            self.home_by.map(|hour| format!("home_by = '{} {}:00'\n", day(hour), hour % 24)).unwrap_or_default();
        format!(
            "[[fleet]]\nid = '{id}'\nhome = '{home}'\ncount = 2\nslots = [2, 2, 2]\nroams = {roams}\nhired = {}\ncost_per_km = 1\n\
             cost_per_stop = 10\ncost_per_trip = 20\ncost_per_hour = 7\ncost_per_night_out = 40\n{limits}{home_by}",
            *id == "hired"
        )
    }
}

impl Case {
    fn drawn(seed: u64) -> Self {
        let (mut random, project) = (Xoshiro256PlusPlus::seed_from_u64(seed), Project::empty());
        let reach = *[80, 300, 700].choose(&mut random).unwrap();
        let site = |id: char| {
            let kind = if id > 'U' { "warehouse" } else { "dc" };
            format!("{id},{kind},{},{}\n", random.random_range(0..reach), random.random_range(0..reach))
        };
        project.write("sites.csv", format!("id,kind,x,y\n{}", "VWABCDEF".chars().map(site).collect::<String>()));
        let ids = &["first", "second", "hired"][..random.random_range(1..=3)];
        let kinds: Vec<Kind> = ids.iter().map(|id| Kind::drawn(id, &mut random)).collect();
        let rules = ["eu", "eu", ALLOWANCES, "us", "simple"][seed as usize % 5];
        let head = "network.sites = 'sites.csv'\nhorizon = { start = 2027-03-01, warmup_days = 0, days = 24 }\n";
        project.write(
            "scenario.toml",
            format!(
                "{head}demand.outbound.per_day = 9\ndemand.transfer.per_day = 3\n{}",
                kinds.iter().map(Kind::as_toml).collect::<String>()
            ),
        );
        let mut settings = format!("seed={seed} planner.iterations=20 operations.driver_rules={rules}");
        let options = [
            "policy.dispatch=promises",
            "operations.dispatch_until=16:00",
            "operations.dispatch_at=['05:00','13:00']",
            "operations.working_days=['mon','tue','wed','thu','fri']",
            "operations.dc_hours=['07:00','18:00']",
            "operations.driving_bans=[{from='sun',to='sun'}]",
            "operations.minutes_per_move=15 policy.mix=separate",
        ];
        options.iter().filter(|_| random.random_bool(0.5)).for_each(|option| settings += &format!(" {option}"));
        let is_disrupted = seed.is_multiple_of(3);
        if is_disrupted {
            settings +=
                " disruptions.travel_time_noise=0.3 disruptions.breakdowns_per_1000_km=1 disruptions.repair_hours=5";
        }
        Self { project, kinds, rules, settings, is_disrupted }
    }

    /// Returns how many trips ended away from home.
    fn audit(&self, kpis: &serde_json::Value) -> usize {
        let (trips, legs, about) = (self.project.table("trips"), self.project.table("legs"), &self.settings);
        let mut by_carrier: BTreeMap<&str, Vec<&Row>> = BTreeMap::new();
        trips.iter().for_each(|trip| by_carrier.entry(&trip["carrier"]).or_default().push(trip));
        let (mut ended_away, mut km) = (0, 0.0);
        for (carrier, trips) in by_carrier {
            let kind = self.kinds.iter().find(|kind| carrier.starts_with(kind.id)).unwrap();
            let (mut here, mut now, mut left_home, mut nights) = (kind.home, 0, 0, 0);
            for trip in trips {
                assert!(seconds(trip, "dispatched_at") >= now, "{about}: {trip:?}");
                left_home = if here == kind.home { seconds(trip, "dispatched_at") } else { left_home };
                let mut trip_km = 0.0;
                for leg in legs.iter().filter(|leg| leg["trip"] == trip["trip"]) {
                    assert!(leg["from"] == here && seconds(leg, "departed_at") >= now, "{about}: {leg:?}");
                    (here, now) = (&leg["to"], seconds(leg, "arrived_at"));
                    trip_km += leg["km"].parse::<f64>().unwrap();
                }
                (now, km) = (seconds(trip, "returned_at"), km + trip_km);
                nights += trip["nights_out"].parse::<i64>().unwrap();
                assert!(kind.roams || here == kind.home, "{about}: {trip:?}");
                let is_a_job = trip["drive_home"] == "false";
                assert!(
                    !is_a_job || kind.max_trip_km.is_none_or(|most| trip_km <= most as f64 + 0.01),
                    "{about}: {trip:?}"
                );
                if !self.is_disrupted {
                    let week_of = |time: i64| kind.home_by.map(|hour| (time - hour * HOUR).div_euclid(WEEK));
                    assert_eq!(week_of(left_home), week_of(now - 1), "{about}: {trip:?}");
                    assert!(kind.max_nights_out.is_none_or(|most| nights <= most), "{about}: {trip:?}");
                    let took = now - seconds(trip, "dispatched_at");
                    assert!(
                        !is_a_job || kind.max_trip_hours.is_none_or(|most| took <= most * HOUR),
                        "{about}: {trip:?}"
                    );
                }
                (ended_away, nights) = if here == kind.home { (ended_away, 0) } else { (ended_away + 1, nights) };
            }
            assert_eq!(here, kind.home, "{about}: {carrier}");
        }
        let priced = [("trips", 20.0), ("paid_hours", 7.0), ("nights_out", 40.0)];
        let stops: f64 = numbers(&trips, "stops").iter().sum();
        let cost = km + 10.0 * stops + priced.iter().map(|(amount, price)| price * number(kpis, amount)).sum::<f64>();
        assert!((cost - number(kpis, "cost")).abs() < 1.0, "{about}: {cost} in {kpis}");
        ended_away
    }
}

#[test]
fn legs_join_and_every_law_and_limit_holds() {
    let mut ended_away = 0;
    for case in (0..60).map(Case::drawn) {
        let summary = case.project.results("run --duties", &case.settings);
        ended_away += case.audit(&summary["kpis"]);
        let duties = case.project.table("duties");
        if case.rules != "simple" {
            assert_eq!(breaches(&duties, case.rules), [""; 0], "{}", case.settings);
        }
        let paid = duties.iter().filter(|duty| duty["activity"] != "rest");
        let paid: i64 = paid.map(|duty| seconds(duty, "ended_at") - seconds(duty, "began_at")).sum();
        assert!((paid as f64 / 3600.0 - number(&summary["kpis"], "paid_hours")).abs() < 0.01, "{}", case.settings);
    }
    assert!(ended_away > 500, "{ended_away}");
}

#[test]
fn hindsight_keeps_them_too_and_carries_the_same_cars() {
    for case in (100..124).map(Case::drawn) {
        let summary = case.project.results("hindsight --iterations 3000", &case.settings);
        case.audit(&summary["kpis"]);
        let carried =
            ["dispatched", "foreseen"].map(|side| number(&summary["hindsight"][side]["kpis"], "cars_carried"));
        assert!(
            carried[1] >= carried[0] * if case.is_disrupted { 0.98 } else { 1.0 },
            "{}: {carried:?}",
            case.settings
        );
    }
}
