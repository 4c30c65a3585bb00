//! What a history shows of how the trucks work: on which days and at which hours they load, and whether they come home.

use super::loads::{Load, Truck, trucks};
use crate::input::scenario::Loaded;
use crate::model::SiteId;
use crate::scenario::bans::Moment;
use crate::scenario::calendar::WEEK;
use crate::scenario::settings::FleetEntry;
use crate::scenario::{Clock, DAY, HOUR, Scenario, Time, Weekday, seconds};

/// Fewer loads, or a shorter history, show no habit.
const FEWEST_LOADS: usize = 30;
const SHORTEST: Time = 12 * DAY;
/// What happens with less than this share of the loads is an exception.
const RARE: f64 = 0.05;
/// No truck is faster over a whole drive, and none has a shorter night.
const FASTEST_KMH: f64 = 80.0;
const SHORTEST_NIGHT: Time = 9 * HOUR;
const USUAL_KMH: f64 = 65.0;

/// Each is None if the history does not show it.
#[derive(Default)]
pub struct Habits {
    pub working_days: Option<Vec<Weekday>>,
    pub dispatch_at: Option<Vec<Clock>>,
    pub dispatch_until: Option<Clock>,
    /// What has been learnt, in sentences.
    pub findings: Vec<String>,
}

/// Also gives the fleet's entries what their trucks show, unless its table says otherwise.
pub fn learn(loaded: &Loaded, fleet: &mut [FleetEntry]) -> Habits {
    let Ok(Some(history)) = &loaded.history else { return Habits::default() };
    let (scenario, trucks) = (&loaded.scenario, trucks(loaded, history, fleet));
    let begins: Vec<Time> = trucks.iter().flat_map(|truck| &truck.loads).map(|load| load.begins).collect();
    let span = begins.iter().max().zip(begins.iter().min()).map_or(0, |(last, first)| last - first);
    if begins.len() < FEWEST_LOADS || span < SHORTEST {
        return Habits::default();
    }
    let working_days = working_days(&begins, scenario);
    let has_times = 2 * begins.iter().filter(|&time| time % DAY != 0).count() > begins.len();
    let dispatch_at = has_times.then(|| dispatch_at(&trucks));
    let dispatch_until = dispatch_at.as_ref().and_then(|fixed| dispatch_until(&trucks, fixed, begins.len()));
    let mut findings = Vec::new();
    if trucks.iter().all(|truck| truck.entry.is_none())
        && has_times
        && !loaded.says_who_roams
        && seem_to_roam(&trucks, scenario)
    {
        findings.push(
            "Many trucks of the history seem to go from job to job, but the fleet does not list them by their numbers. Set \
             roams = true for the carriers that do."
                .into(),
        );
    }
    for index in (0..fleet.len()).filter(|_| has_times) {
        let (entry, weeks) = (&mut fleet[index], trucks.iter().filter(|truck| truck.entry == Some(index)));
        let Some(home) = scenario.network.site_ids().find(|&site| scenario.network.name(site) == entry.home) else {
            continue;
        };
        let weeks = Weeks { scenario, home, trucks: weeks.collect() };
        if entry.hired || weeks.loads().count() < FEWEST_LOADS / 2 {
            continue;
        }
        if !loaded.says_who_roams && weeks.go_from_job_to_job() {
            entry.roams = true;
            findings.push(format!(
                "The carriers {:?} often load again without time to have been home, so they roam.",
                entry.id
            ));
        }
        if entry.roams {
            entry.home_by = entry.home_by.or_else(|| weeks.home_by(&working_days));
        } else if entry.max_nights_out.is_none() && weeks.are_home_each_night() {
            entry.max_nights_out = Some(0);
        }
    }
    // Some cars may have gone further with subcontractors, and the fleet must be able to carry those.
    if fleet.iter().all(|entry| entry.max_nights_out == Some(0))
        && loaded.resolved.fleet.iter().all(|entry| entry.max_nights_out.is_none())
    {
        fleet.iter_mut().for_each(|entry| entry.max_nights_out = None);
    }
    Habits { working_days: Some(working_days), dispatch_at, dispatch_until, findings }
}

/// Each truck's home is taken to be where it loads most, or else first.
fn seem_to_roam(trucks: &[Truck], scenario: &Scenario) -> bool {
    let roams = |truck: &&Truck| {
        let loads_at = |site: &SiteId| truck.loads.iter().filter(|load| load.from == *site).count();
        let home = truck.loads.iter().rev().map(|load| load.from).max_by_key(loads_at);
        home.is_some_and(|home| Weeks { scenario, home, trucks: vec![truck] }.go_from_job_to_job())
    };
    4 * trucks.iter().filter(roams).count() > trucks.len()
}

fn quantile(mut times: Vec<Time>, share: f64) -> Option<Time> {
    times.sort_unstable();
    times.get((share * times.len() as f64) as usize).copied()
}

/// Those with a sixth of the busiest day's loads, or more.
fn working_days(begins: &[Time], scenario: &Scenario) -> Vec<Weekday> {
    let mut loads = [0; 7];
    begins.iter().for_each(|time| loads[scenario.start.weekday_after(time.div_euclid(DAY)) as usize] += 1);
    let most = loads.into_iter().max().unwrap_or(0);
    Weekday::ALL.into_iter().filter(|&day| 6 * loads[day as usize] >= most).collect()
}

fn days_of(truck: &Truck) -> impl Iterator<Item = &[Load]> {
    truck.loads.chunk_by(|one, next| one.begins.div_euclid(DAY) == next.begins.div_euclid(DAY))
}

/// The hour in which the trucks begin their days, and any later one in which many do so after a lull.
fn dispatch_at(trucks: &[Truck]) -> Vec<Clock> {
    let firsts: Vec<Time> = trucks.iter().flat_map(days_of).map(|day| day[0].begins.rem_euclid(DAY)).collect();
    let share = |hour: Time| firsts.iter().filter(|&time| time / HOUR == hour).count() as f64 / firsts.len() as f64;
    let first = quantile(firsts.clone(), 0.1).unwrap_or(0) / HOUR;
    let later =
        (first + 3..24).filter(|&hour| share(hour) >= 0.15 && share(hour - 1) + share(hour - 2) < share(hour) / 4.0);
    std::iter::once(first).chain(later).map(|hour| Clock(hour * HOUR)).collect()
}

/// The hour by which nine in ten of a day's further loads are on board, apart from those of the fixed dispatches.
fn dispatch_until(trucks: &[Truck], fixed: &[Clock], loads: usize) -> Option<Clock> {
    let pairs = trucks.iter().flat_map(days_of).flat_map(|day| day.windows(2));
    // A load from elsewhere may be the way back of one trip.
    let again = pairs.filter(|pair| pair[0].ends <= pair[1].begins && pair[0].from == pair[1].from);
    let times = again.map(|pair| pair[1].begins.rem_euclid(DAY));
    let times: Vec<Time> = times.filter(|time| fixed.iter().all(|clock| clock.0 / HOUR != time / HOUR)).collect();
    let is_usual = times.len() as f64 >= RARE * loads as f64;
    let until = Clock((quantile(times, 0.9)? / HOUR + 1).min(23) * HOUR);
    (is_usual && fixed.iter().all(|clock| clock.0 < until.0)).then_some(until)
}

/// The trucks of one entry of the fleet.
struct Weeks<'w> {
    scenario: &'w Scenario,
    home: SiteId,
    trucks: Vec<&'w Truck>,
}

impl Weeks<'_> {
    fn loads(&self) -> impl Iterator<Item = &Load> {
        self.trucks.iter().flat_map(|truck| &truck.loads)
    }

    fn is_rare(&self, count: usize) -> bool {
        (count as f64) < RARE * self.loads().count() as f64
    }

    fn km_home(&self, site: SiteId) -> f64 {
        self.scenario.network.km(site, self.home)
    }

    fn home_at(&self, load: &Load) -> Time {
        load.ends + seconds(self.km_home(load.to) / USUAL_KMH)
    }

    /// A load that heads for home shows nothing, as it is the way back of a round trip.
    fn go_from_job_to_job(&self) -> bool {
        let goes_straight_on = |pair: &&[Load]| {
            let (last, next) = (pair[0], pair[1]);
            let nights = next.begins.div_euclid(DAY) - last.ends.div_euclid(DAY);
            let by_way_of_home = seconds((self.km_home(last.to) + self.km_home(next.from)) / FASTEST_KMH);
            let lacks_the_time = (0..by_way_of_home + nights * SHORTEST_NIGHT).contains(&(next.begins - last.ends));
            lacks_the_time && next.from != self.home && 2.0 * self.km_home(next.to) > self.km_home(next.from)
        };
        !self.is_rare(self.trucks.iter().flat_map(|truck| truck.loads.windows(2)).filter(goes_straight_on).count())
    }

    fn are_home_each_night(&self) -> bool {
        const LONGEST_DAY: Time = 15 * HOUR;
        self.is_rare(self.loads().filter(|load| self.home_at(load) - load.begins > LONGEST_DAY).count())
    }

    /// The hour by which nine weeks in ten end at home. None unless there is a weekend, and loads seldom last through it.
    fn home_by(&self, working_days: &[Weekday]) -> Option<Moment> {
        let is_working = |day: Time| working_days.contains(&self.scenario.start.weekday_after(day));
        let first_day = (0..7).find(|&day| is_working(day) && !is_working(day + 6))?;
        let week = |time: Time| (time - first_day * DAY).div_euclid(WEEK);
        if !self.is_rare(self.loads().filter(|load| week(load.ends) > week(load.begins)).count()) {
            return None;
        }
        let weeks = self
            .trucks
            .iter()
            .flat_map(|truck| truck.loads.chunk_by(|one, next| week(one.begins) == week(next.begins)));
        let ends = weeks.filter_map(|loads| loads.last()).map(|last| self.home_at(last) - week(last.begins) * WEEK);
        let hour = quantile(ends.collect(), 0.9)? / HOUR + 1;
        // They must have time to work on the week's last day.
        let last_day = (first_day..first_day + 7).take_while(|&day| is_working(day)).last()?;
        let hour = hour.clamp(24 * last_day + 18, 24 * (first_day + 7) - 1);
        Some(Moment::weekly(self.scenario.start.weekday_after(hour / 24), Clock(hour % 24 * HOUR)))
    }
}
