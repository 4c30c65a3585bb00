//! The rules of a day as flows on each carrier's tour.
//!
//! Cars travel as flows from their origin, which gives each leg's load and puts every pick-up
//! before its drop-off with no big-M. One more flow, of a unit from home to each stop, rules out
//! loops that do not touch home.

use std::collections::{BTreeMap, BTreeSet};

use super::error::ExactError;
use super::program::Relation::{AtMost, Equal};
use super::program::{Program, Var};
use crate::model::{Car, CarId, Carrier, CarrierId, Day, Demand, KM_TOLERANCE, Mix, Plan, SiteId, Usage};
use crate::version::VERSION;

const MOST_VARIABLES: f64 = 3e6;

/// Cars of one kind differ in value only.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kind {
    pub from: SiteId,
    pub to: SiteId,
    pub class: u8,
    pub demand: Demand,
}

impl Kind {
    pub fn of(car: &Car) -> Self {
        Self { from: car.from, to: car.to, class: car.class, demand: car.demand }
    }
}

pub type Leg = (SiteId, SiteId);

/// One carrier's variables.
pub struct Tour {
    pub carrier: CarrierId,
    /// The first carrier type of the day that is the same in all but its name.
    pub twin: CarrierId,
    pub drives: BTreeMap<Leg, Var>,
    /// At home, whether it is used at all.
    pub calls: BTreeMap<SiteId, Var>,
    pub takes: BTreeMap<Kind, Var>,
    pub serves_outbound: Option<Var>,
    /// Cars on board, by origin and class.
    pub aboard: BTreeMap<(SiteId, u8), BTreeMap<Leg, Var>>,
    pub stops_ahead: BTreeMap<Leg, Var>,
}

pub struct Formulation<'d> {
    pub day: &'d Day,
    pub program: Program,
    /// Required cars first, then by falling value.
    pub kinds: BTreeMap<Kind, Vec<CarId>>,
    pub rides: Vec<Var>,
    pub tours: Vec<Tour>,
    /// For each required car beyond those of the first plan. It outweighs the whole objective.
    pub reward: f64,
}

/// Refuses a day that the program does not cover, before memory is spent on it.
pub fn check_fit(day: &Day) -> Result<(), ExactError> {
    let sites = day.cars.iter().flat_map(|car| [car.from, car.to]).collect::<BTreeSet<_>>().len() as f64;
    let flows = day.cars.iter().map(|car| (car.from, car.class)).collect::<BTreeSet<_>>().len() as f64;
    let carriers: usize = day.carriers.iter().map(|carrier| carrier.count.min(day.cars.len())).sum();
    let uncovered = uncovered_keys(day);
    match carriers as f64 * sites * sites * (flows + 2.0) {
        _ if day.rules.revisit => Err(ExactError::Revisits),
        _ if !uncovered.is_empty() => Err(ExactError::Uncovered(uncovered)),
        size if size > MOST_VARIABLES => Err(ExactError::TooLarge(size)),
        _ => Ok(()),
    }
}

/// The day's keys that could change which plan is best, and that the program has no rows for.
fn uncovered_keys(day: &Day) -> Vec<&'static str> {
    let promises = || day.cars.iter().filter_map(|car| car.promise);
    let has_weights = day.cars.iter().any(|car| car.kg > 0.0);
    let any = |has_key: fn(&Carrier) -> bool| day.carriers.iter().any(has_key);
    let keys = [
        ("payload_kg", has_weights && day.carriers.iter().any(|carrier| carrier.payload_kg.is_some())),
        ("cost_per_move", day.carriers.iter().any(|carrier| carrier.cost_per_move > 0.0)),
        ("away_costs", day.carriers.iter().flat_map(|carrier| &carrier.away_costs).any(|away| away.cost > 0.0)),
        ("max_moves", day.rules.max_moves.is_some()),
        ("max_trip_hours", day.rules.max_trip_hours.is_some() || any(|one| one.limits.max_trip_hours.is_some())),
        ("start", any(|one| one.start() != one.home)),
        ("end", any(|one| one.end().is_some_and(|end| end != one.home))),
        ("roams", any(|one| one.end().is_none())),
        ("home_by", any(|one| one.availability.home_by.is_some())),
        ("a carrier's own max_stops", any(|one| one.limits.max_stops.is_some())),
        ("a carrier's own max_trip_km", any(|one| one.limits.max_trip_km.is_some())),
        ("max_nights_out", any(|one| one.limits.max_nights_out.is_some())),
        ("cost_per_hour", any(|one| one.cost_per_hour > 0.0)),
        ("cost_per_night_out", any(|one| one.cost_per_night_out > 0.0)),
        ("open", day.timing.as_ref().is_some_and(|timing| timing.has_windows())),
        ("due with late_cost", promises().any(|promise| promise.late_cost > 0.0)),
        ("due with late_cost_per_day", promises().any(|promise| promise.late_cost_per_day > 0.0)),
    ];
    keys.into_iter().filter(|&(_, is_used)| is_used).map(|(key, _)| key).collect()
}

fn plus(vars: impl IntoIterator<Item = Var>) -> impl Iterator<Item = (Var, f64)> {
    vars.into_iter().map(|var| (var, 1.0))
}

/// What flows into a site, less what flows out.
fn net_inflow(flow: &BTreeMap<Leg, Var>, site: SiteId) -> Vec<(Var, f64)> {
    flow.iter()
        .map(|(leg, &var)| (var, f64::from(leg.1 == site) - f64::from(leg.0 == site)))
        .filter(|term| term.1 != 0.0)
        .collect()
}

impl<'d> Formulation<'d> {
    /// At least as many required cars must ride as do in `start`, which is a valid plan.
    pub fn new(day: &'d Day, start: &Plan) -> Self {
        let mut kinds: BTreeMap<Kind, Vec<CarId>> = BTreeMap::new();
        let mut ranked: Vec<_> = day.cars().collect();
        ranked.sort_by(|(_, a), (_, b)| {
            b.required.cmp(&a.required).then(b.value.total_cmp(&a.value)).then(a.id.cmp(&b.id))
        });
        ranked.into_iter().for_each(|(id, car)| kinds.entry(Kind::of(car)).or_default().push(id));
        let mut model =
            Self { day, program: Program::default(), kinds, rides: Vec::new(), tours: Vec::new(), reward: 0.0 };
        let mut first_alike = BTreeMap::new();
        for (id, carrier) in day.carriers() {
            let twin = *first_alike.entry(carrier.type_key()).or_insert(id);
            (0..carrier.count.min(day.cars.len())).for_each(|_| model.add_tour(id, twin));
        }
        model.add_cars(start);
        model.describe();
        model
    }

    fn add_tour(&mut self, id: CarrierId, twin: CarrierId) {
        let day = self.day;
        let number = self.tours.len();
        let carrier = day.carrier(id);
        let mut takes = BTreeMap::new();
        for (index, (&kind, cars)) in self.kinds.iter().enumerate() {
            let most = cars.len().min(carrier.slots_for(kind.class) as usize);
            if most > 0 && carrier.takes(kind.demand) {
                takes.insert(kind, self.program.integer(format!("take_{number}_{index}"), 0.0, most as f64));
            }
        }
        let tariff = day.tariff(carrier);
        let mut calls = BTreeMap::new();
        let mut drives = BTreeMap::new();
        let sites: BTreeSet<SiteId> =
            takes.keys().flat_map(|kind| [kind.from, kind.to]).chain([carrier.home]).collect();
        for &from in &sites {
            let cost = if from == carrier.home { tariff.per_trip } else { tariff.per_stop };
            calls.insert(from, self.program.integer(format!("call_{number}_{}", from.index()), -cost, 1.0));
            for &to in sites.iter().filter(|&&to| to != from) {
                let cost = tariff.per_km * day.network.km(from, to);
                drives.insert(
                    (from, to),
                    self.program.integer(format!("drive_{number}_{}_{}", from.index(), to.index()), -cost, 1.0),
                );
            }
        }
        let (aboard, stops_ahead) = Default::default();
        let mut tour = Tour { carrier: id, twin, drives, calls, takes, serves_outbound: None, aboard, stops_ahead };
        self.add_route_rules(&tour);
        self.add_connection(&mut tour);
        self.add_loads(&mut tour);
        self.add_mix(&mut tour);
        // Of two equal carriers, the earlier has the first stop with the higher number. An idle one has none.
        if let Some(before) = self.tours.iter().rfind(|other| other.twin == twin) {
            let first_stop = |tour: &Tour, sign: f64| {
                let first_legs = tour.drives.iter().filter(|(leg, _)| leg.0 == carrier.home);
                first_legs.map(|(leg, &var)| (var, sign * (leg.1.index() + 1) as f64)).collect::<Vec<_>>()
            };
            self.program.row("order", [first_stop(&tour, 1.0), first_stop(before, -1.0)].concat(), AtMost, 0.0);
        }
        self.tours.push(tour);
    }

    fn add_route_rules(&mut self, tour: &Tour) {
        let (day, program) = (self.day, &mut self.program);
        let home = day.carrier(tour.carrier).home;
        let is_used = tour.calls[&home];
        for (&site, &call) in &tour.calls {
            let legs = |end: fn(&Leg) -> SiteId| {
                plus(tour.drives.iter().filter(move |(leg, _)| end(leg) == site).map(|leg| *leg.1))
            };
            program.row("leave", legs(|leg| leg.0).chain([(call, -1.0)]), Equal, 0.0);
            program.row("arrive", legs(|leg| leg.1).chain([(call, -1.0)]), Equal, 0.0);
            if site == home {
                continue;
            }
            let handled = tour.takes.iter().filter(|(kind, _)| kind.from == site || kind.to == site);
            program.row("work", handled.map(|(_, &take)| (take, -1.0)).chain([(call, 1.0)]), AtMost, 0.0);
            program.row("used", [(call, 1.0), (is_used, -1.0)], AtMost, 0.0);
            for other in tour.calls.keys().copied().filter(|&other| other != home && other != site) {
                let both_ways = [tour.drives[&(site, other)], tour.drives[&(other, site)]];
                program.row("no_shuttle", plus(both_ways).chain([(call, -1.0)]), AtMost, 0.0);
            }
        }
        if let Some(most) = day.rules.max_stops.filter(|&most| most < tour.calls.len()) {
            let terms = tour.calls.values().map(|&call| (call, if call == is_used { -(most as f64) } else { 1.0 }));
            program.row("max_stops", terms, AtMost, 0.0);
        }
        if let Some(most) = day.rules.max_trip_km {
            let km = tour.drives.iter().map(|(leg, &drive)| (drive, day.network.km(leg.0, leg.1)));
            program.row("max_km", km.chain([(is_used, -most - KM_TOLERANCE / 2.0)]), AtMost, 0.0);
        }
    }

    fn add_connection(&mut self, tour: &mut Tour) {
        let (home, number) = (self.day.carrier(tour.carrier).home, self.tours.len());
        let most = self.day.rules.max_stops.unwrap_or(usize::MAX).min(tour.calls.len() - 1) as f64;
        for (&leg, &drive) in tour.drives.iter().filter(|(leg, _)| leg.1 != home) {
            let most = if leg.0 == home { most } else { most - 1.0 };
            let ahead =
                self.program.continuous(format!("ahead_{number}_{}_{}", leg.0.index(), leg.1.index()), 0.0, most);
            self.program.row("ahead", [(ahead, 1.0), (drive, -most)], AtMost, 0.0);
            tour.stops_ahead.insert(leg, ahead);
        }
        for (&site, &call) in tour.calls.iter().filter(|call| *call.0 != home) {
            self.program.row(
                "reach",
                net_inflow(&tour.stops_ahead, site).into_iter().chain([(call, -1.0)]),
                Equal,
                0.0,
            );
        }
    }

    fn add_loads(&mut self, tour: &mut Tour) {
        let carrier = self.day.carrier(tour.carrier);
        let number = self.tours.len();
        let program = &mut self.program;
        for (origin, class) in tour.takes.keys().map(|kind| (kind.from, kind.class)).collect::<BTreeSet<_>>() {
            let takes: BTreeMap<SiteId, Var> = tour
                .takes
                .iter()
                .filter(|(kind, _)| (kind.from, kind.class) == (origin, class))
                .map(|(kind, &take)| (kind.to, take))
                .collect();
            let room = f64::from(carrier.slots_for(class));
            let most = takes.values().map(|&take| program.variables[take].upper).sum::<f64>().min(room);
            // No car returns to its origin, and none passes through the carrier's home.
            let is_open = |leg: &Leg| {
                leg.1 != origin
                    && (leg.0 != carrier.home || leg.0 == origin)
                    && (leg.1 != carrier.home || takes.contains_key(&leg.1))
            };
            let mut flow = BTreeMap::new();
            for (&leg, &drive) in tour.drives.iter().filter(|(leg, _)| is_open(leg)) {
                let name = format!("aboard_{number}_{}_{class}_{}_{}", origin.index(), leg.0.index(), leg.1.index());
                flow.insert(leg, program.continuous(name, 0.0, most));
                if most < room {
                    program.row("aboard", [(flow[&leg], 1.0), (drive, -most)], AtMost, 0.0);
                }
            }
            for &site in tour.calls.keys().filter(|&&site| site != origin) {
                program.row(
                    "unload",
                    net_inflow(&flow, site).into_iter().chain(takes.get(&site).map(|&take| (take, -1.0))),
                    Equal,
                    0.0,
                );
            }
            for (take, end) in takes.iter().flat_map(|(&to, &take)| [(take, origin), (take, to)]) {
                program.row("call", [(take, 1.0), (tour.calls[&end], -program.variables[take].upper)], AtMost, 0.0);
            }
            tour.aboard.insert((origin, class), flow);
        }
        for class in tour.aboard.keys().map(|flow| flow.1).collect::<BTreeSet<_>>() {
            for (leg, &drive) in &tour.drives {
                let cars = tour
                    .aboard
                    .iter()
                    .filter(|(flow, _)| flow.1 >= class)
                    .filter_map(|(_, flow)| flow.get(leg).copied());
                program.row("slots", plus(cars).chain([(drive, -f64::from(carrier.slots_for(class)))]), AtMost, 0.0);
            }
        }
    }

    fn add_mix(&mut self, tour: &mut Tour) {
        if self.day.rules.mix != Mix::Separate {
            return;
        }
        let is_used = tour.calls[&self.day.carrier(tour.carrier).home];
        let outbound = self.program.integer(format!("outbound_{}", self.tours.len()), 0.0, 1.0);
        for (kind, &take) in &tour.takes {
            let most = self.program.variables[take].upper;
            let permit = match kind.demand {
                Demand::Outbound => vec![(outbound, -most)],
                Demand::Transfer => vec![(outbound, most), (is_used, -most)],
            };
            self.program.row("mix", permit.into_iter().chain([(take, 1.0)]), AtMost, 0.0);
        }
        tour.serves_outbound = Some(outbound);
    }

    /// Whole counts per kind make each car's own variable whole at the optimum.
    fn add_cars(&mut self, start: &Plan) {
        let (day, program) = (self.day, &mut self.program);
        let ride = |(id, car): (CarId, &Car)| {
            program.continuous(format!("ride_{}", id.index()), day.weights.value * car.value, 1.0)
        };
        self.rides = day.cars().map(ride).collect();
        for (kind, cars) in &self.kinds {
            let takes = self.tours.iter().filter_map(|tour| Some((*tour.takes.get(kind)?, -1.0)));
            program.row("cars", plus(cars.iter().map(|car| self.rides[car.index()])).chain(takes), Equal, 0.0);
        }
        let required: Vec<Var> =
            day.cars().filter(|(_, car)| car.required).map(|(id, _)| self.rides[id.index()]).collect();
        let carried = start.trips.iter().flat_map(|trip| trip.cars()).filter(|&car| day.car(car).required).count();
        if carried < required.len() {
            let longest_leg = day.network.km.iter().copied().fold(0.0, f64::max);
            let dearest = |tour: &Tour| {
                let longest = Usage::of_route(longest_leg * tour.calls.len() as f64, tour.calls.len());
                day.tariff(day.carrier(tour.carrier)).price(longest)
            };
            let values = self.rides.iter().map(|&ride| program.variables[ride].gain);
            self.reward = (self.tours.iter().map(dearest).chain(values).sum::<f64>() + 1.0).ceil();
        }
        let more = program.integer("more_required".into(), self.reward, (required.len() - carried) as f64);
        program.row(
            "required",
            required.into_iter().map(|ride| (ride, -1.0)).chain([(more, 1.0)]),
            AtMost,
            -(carried as f64),
        );
    }

    fn describe(&mut self) {
        let day = self.day;
        let ascii = |text: &str| text.chars().take(20).flat_map(char::escape_default).collect::<String>();
        let comments = &mut self.program.comments;
        comments.push(format!("The day \"{}\", written by carhaul {}.", ascii(&day.name), VERSION));
        comments.push(
            "drive_T_A_B: tour T drives from site A to B. take_T_K: its cars of kind K. ride_C: car C rides.".into(),
        );
        if self.reward > 0.0 {
            comments.push(format!("more_required earns a reward of {} each, which is not the day's.", self.reward));
        }
        comments.extend(
            day.network.site_ids().map(|site| format!("site {}: {}", site.index(), ascii(day.network.name(site)))),
        );
        comments.extend(
            self.tours
                .iter()
                .enumerate()
                .map(|(number, tour)| format!("tour {number}: {}", ascii(&day.carrier(tour.carrier).id))),
        );
        for (number, cars) in self.kinds.values().enumerate() {
            comments.extend(
                cars.iter().map(|&car| format!("car {}, of kind {number}: {}", car.index(), ascii(&day.car(car).id))),
            );
        }
    }
}
