//! What must hold for tomorrow's loads on any network. The history is that of a run.

use std::collections::{BTreeMap, BTreeSet};

use crate::random_networks::{CARS_A_DAY, FLEETS, networks::RandomNetwork};
use crate::support::{Project, Row, column, text};

const LISTED: &str = "--set demand.outbound.per_day=0 --set demand.transfer.per_day=0";
const SHORT: &str = "--set horizon.warmup_days=0 --set horizon.days=21 --set planner.effort=0.1";
const KINDS: [&str; 4] = [
    "",
    "--set operations.driver_rules=eu --set fleet.*.roams=true --set operations.dispatch_until=15:00",
    "--set policy.dispatch=urgency",
    "--set operations.driver_rules=us --set disruptions.travel_time_noise=0.2",
];

struct History {
    project: Project,
    settings: String,
    cars: Vec<Row>,
    trips: Vec<Row>,
    /// A fixed dispatch in the second week.
    at: String,
}

impl History {
    fn of(number: usize) -> Self {
        let (network, project) = (RandomNetwork::new(number as u64, CARS_A_DAY, FLEETS[number % 4]), Project::empty());
        project.write("scenario.toml", &network.scenario).write("sites.csv", &network.sites);
        project.succeed(&format!("run . {SHORT} --out drawn"));
        let start = project.json("drawn/summary.json")["horizon"]["start"].as_str().unwrap().to_owned();
        let settings = format!("{SHORT} {LISTED} --set horizon.start={start} {}", KINDS[number % 4]);
        project.succeed(&format!("run . {settings} --set demand.orders=drawn/cars.csv --out out"));
        project.write("history.csv", project.read("out/cars.csv"));
        let (cars, trips) = (project.table("cars"), project.table("trips"));
        let first = &trips[0]["dispatched_at"];
        let fixed: BTreeSet<&str> =
            column(&trips, "dispatched_at").into_iter().filter(|time| time[10..] == first[10..]).collect();
        let at = fixed.iter().nth(fixed.len() / 2).unwrap().to_string();
        Self { project, settings, cars, trips, at }
    }

    /// The last trip that each truck has been sent on.
    fn last_trips(&self) -> BTreeMap<&str, &Row> {
        let earlier = self.trips.iter().filter(|trip| trip["dispatched_at"] < self.at && trip["hired"] == "false");
        earlier.map(|trip| (trip["carrier"].as_str(), trip)).collect()
    }

    fn command(&self, flags: &str) -> String {
        let row = |trip: &Row| format!("{},{},{}\n", trip["carrier"], trip["to"], trip["returned_at"]);
        let rows: String = self.last_trips().into_values().map(row).collect();
        self.project.write("trucks.csv", format!("carrier,site,free_at\n{rows}"));
        format!(
            "tomorrow . {} --set demand.orders=history.csv --at {} --trucks trucks.csv --out out {flags}",
            self.settings, self.at
        )
    }
}

/// The cars of each trip, in no order.
fn loads<'r>(cars: impl Iterator<Item = &'r Row>) -> BTreeSet<BTreeSet<String>> {
    let mut trips: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    cars.for_each(|car| _ = trips.entry(&car["trip"]).or_default().insert(car["car"].clone()));
    trips.into_values().collect()
}

#[test]
fn from_the_state_of_a_run_it_makes_that_runs_trips() {
    for history in (0..4).map(History::of) {
        history.project.succeed(&history.command("--futures 0"));
        let sent = history.trips.iter().filter(|trip| trip["dispatched_at"] == history.at);
        let sent: Vec<&String> = sent.map(|trip| &trip["trip"]).collect();
        let of_the_run = loads(history.cars.iter().filter(|car| sent.contains(&&car["trip"])));
        assert!(!of_the_run.is_empty());
        assert_eq!(loads(history.project.table("loads").iter()), of_the_run, "{}", history.settings);
    }
}

/// Under another seed the replay goes its own way, as it does with a real history.
#[test]
fn any_choices_are_kept_or_refused_and_only_waiting_cars_leave_on_free_trucks() {
    let mut kept = 0;
    for history in (0..4).map(History::of) {
        let (project, at) = (&history.project, &history.at);
        project.succeed(&history.command("--futures 0 --seed 9"));
        let (first, waiting) = (project.table("loads"), project.table("waiting"));
        let (Some(loaded), Some(last), Some(left)) = (first.first(), first.last(), waiting.first()) else { continue };
        let (car, other, truck) = (&loaded["car"], &left["car"], &last["carrier"]);
        for choice in
            [format!("hold,{car},"), format!("insist,{other},"), format!("put,{car},{truck}"), format!("out,,{truck}")]
        {
            project.write("choices.csv", format!("choice,car,carrier\n{choice}\n"));
            let output =
                project.command(&history.command("--futures 1 --seed 9 --choices choices.csv")).output().unwrap();
            if !output.status.success() {
                assert!(text(&output.stderr).contains("choices.csv:2"), "{}", text(&output.stderr));
                continue;
            }
            let now = project.table("loads");
            let truck_of = |car: &String| now.iter().find(|row| row["car"] == *car).map(|row| &row["carrier"]);
            kept += 1;
            assert!(
                match &choice[..3] {
                    "hol" =>
                        truck_of(car).is_none()
                            && first[1..].iter().all(|row| truck_of(&row["car"]) == Some(&row["carrier"])),
                    "ins" => truck_of(other).is_some(),
                    "put" => truck_of(car) == Some(truck),
                    _ => now.iter().all(|row| row["carrier"] != *truck),
                },
                "{choice} under {}",
                history.settings
            );
            let waits = |car: &&Row| car["ready_at"] <= *at && (car["loaded_at"].is_empty() || car["loaded_at"] >= *at);
            let mut expected: Vec<&str> = history.cars.iter().filter(waits).map(|car| car["car"].as_str()).collect();
            let still = project.table("waiting");
            let mut accounted = [column(&now, "car"), column(&still, "car")].concat();
            expected.sort_unstable();
            accounted.sort_unstable();
            assert_eq!(accounted, expected);
            let last_trips = history.last_trips();
            assert!(
                now.iter()
                    .all(|row| last_trips.get(row["carrier"].as_str()).is_none_or(|trip| trip["returned_at"] <= *at))
            );
        }
    }
    assert!(kept >= 8, "{kept}");
}
