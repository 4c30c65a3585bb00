//! Tiny random days, and their optima by trying everything. None of this uses carhaul's code.

use std::ops::Range;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

pub struct Car {
    from: usize,
    to: usize,
    class: usize,
    value: f64,
    required: bool,
    kg: f64,
    /// Due, the cost of being late, and that per day.
    promise: Option<[f64; 3]>,
}

struct Carrier {
    home: usize,
    count: usize,
    slots: Vec<usize>,
    /// Per km, stop and trip.
    costs: [f64; 3],
    payload: Option<f64>,
    cost_per_move: f64,
    /// Hours, and what a trip pays if it takes longer.
    away_costs: Vec<[f64; 2]>,
    own: Own,
}

/// What sets a carrier apart from one that drives loops from home under the day's rules.
#[derive(Default)]
struct Own {
    start: Option<usize>,
    end: Option<usize>,
    roams: bool,
    free_at: f64,
    home_by: Option<f64>,
    max_stops: Option<usize>,
    max_nights: Option<u32>,
    /// Per hour and per night.
    costs: [f64; 2],
}

impl Carrier {
    fn start(&self) -> usize {
        self.own.start.unwrap_or(self.home)
    }

    fn makes_loops(&self) -> bool {
        !self.own.roams && self.own.end.unwrap_or(self.home) == self.start()
    }
}

/// A clock that ticks an hour of driving at a time.
#[derive(Default)]
struct Tachograph {
    now: f64,
    at_wheel: f64,
    rested: f64,
    nights: u32,
}

impl Tachograph {
    fn drive(&mut self, km: f64, shift: f64) {
        for _ in 0..km as usize / 10 {
            if self.at_wheel == shift {
                self.rest(24.0 - shift, shift, false);
            }
            (self.now, self.at_wheel) = (self.now + 1.0, self.at_wheel + 1.0);
        }
    }

    fn rest(&mut self, hours: f64, shift: f64, is_at_home: bool) {
        self.now += hours;
        self.at_wheel = if hours >= 24.0 - shift { 0.0 } else { self.at_wheel };
        if hours >= 24.0 - shift && shift < 24.0 {
            self.rested += hours;
            self.nights +=
                (0..).take_while(|&days| !is_at_home && 24.0 * f64::from(days + 1) - shift <= hours).count() as u32;
        }
    }
}

/// At 10 km/h, so that every time is a whole number of quarter hours.
struct Times {
    shift: f64,
    max_hours: Option<f64>,
    open: Vec<Option<Vec<[f64; 2]>>>,
}

pub struct TinyDay {
    warehouses: usize,
    km: Vec<Vec<f64>>,
    carriers: Vec<Carrier>,
    pub cars: Vec<Car>,
    max_stops: usize,
    max_km: f64,
    separate: bool,
    max_moves: Option<usize>,
    times: Option<Times>,
}

const WEIGHTS: [f64; 3] = [0.7, 0.9, 0.4];

/// Whether each car can have a slot of its own, of its class or above.
pub fn can_seat(classes: &[usize], free: &mut [usize]) -> bool {
    let Some((&class, rest)) = classes.split_first() else { return true };
    (class..free.len()).any(|slot| {
        free[slot] > 0 && {
            free[slot] -= 1;
            let works = can_seat(rest, free);
            free[slot] += 1;
            works
        }
    })
}

/// Takes cars off the back of a stack one by one, until none for this call is left on it.
fn moves_by_call(rides: &[Range<usize>], calls: usize) -> Vec<usize> {
    let mut stack: Vec<usize> = Vec::new();
    let at_call = |at: usize| {
        let mut ashore = Vec::new();
        while stack.contains(&at) {
            ashore.extend(stack.pop().filter(|&off| off != at));
        }
        let moves = ashore.len();
        ashore.extend(rides.iter().filter(|ride| ride.start == at).map(|ride| ride.end));
        ashore.sort_unstable();
        stack.extend(ashore.into_iter().rev());
        moves
    };
    (0..calls).map(at_call).collect()
}

fn orders_of(sites: &[usize]) -> Vec<Vec<usize>> {
    let starting_with = |at: usize| {
        let rest = [&sites[..at], &sites[at + 1..]].concat();
        orders_of(&rest).into_iter().map(move |order| [vec![sites[at]], order].concat())
    };
    if sites.is_empty() { vec![Vec::new()] } else { (0..sites.len()).flat_map(starting_with).collect() }
}

impl TinyDay {
    /// One or two warehouses, one to three classes, and distances of any kind, zero included.
    pub fn random(seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (sites, warehouses, classes) =
            (random.random_range(3..=5), random.random_range(1..=2), random.random_range(1..=3));
        let km = (0..sites).map(|from| {
            (0..sites).map(|to| f64::from(from != to) * 10.0 * f64::from(random.random_range(0..20))).collect()
        });
        let km = km.collect();
        let carriers = (0..random.random_range(1..=2)).map(|_| {
            let mut slots = vec![0; classes];
            (0..random.random_range(1..=3)).for_each(|_| slots[random.random_range(0..classes)] += 1);
            let costs = [3, 30, 100].map(|most| f64::from(random.random_range(0..most)));
            Carrier {
                home: random.random_range(0..warehouses),
                count: random.random_range(1..=2),
                slots,
                costs,
                payload: None,
                cost_per_move: 0.0,
                away_costs: Vec::new(),
                own: Own::default(),
            }
        });
        let carriers = carriers.collect();
        let cars = (0..random.random_range(2..=6)).map(|_| {
            let from = if random.random_bool(0.5) { 0 } else { random.random_range(0..sites) };
            let (to, class) = ((from + random.random_range(1..sites)) % sites, random.random_range(0..classes));
            Car {
                from,
                to,
                class,
                value: f64::from(random.random_range(0..400)),
                required: random.random_bool(0.2),
                kg: 0.0,
                promise: None,
            }
        });
        let cars = cars.collect();
        let (max_stops, max_km) =
            (*[2, 3, 9, 9].choose(&mut random).unwrap(), *[300.0, 450.0, 9000.0].choose(&mut random).unwrap());
        Self {
            warehouses,
            km,
            carriers,
            cars,
            max_stops,
            max_km,
            separate: seed % 2 == 1,
            max_moves: None,
            times: None,
        }
    }

    /// The same day with some of weights, moves and times.
    pub fn with_limits_on_rides(mut self, seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(!seed);
        let [has_weights, has_moves, has_times] = [(); 3].map(|()| random.random_bool(0.6));
        for carrier in &mut self.carriers {
            carrier.slots[0] += 1;
            carrier.payload = has_weights.then(|| 1000.0 * f64::from(random.random_range(2..7)));
            carrier.cost_per_move = if has_moves { f64::from(random.random_range(0..120)) } else { 0.0 };
        }
        for car in &mut self.cars {
            car.kg = 500.0 * f64::from(random.random_range(1..6));
            let promise = [-5..60, 0..200, 0..100].map(|range| f64::from(random.random_range(range)));
            car.promise = (has_times && random.random_bool(0.6)).then_some(promise);
        }
        self.max_moves = (has_moves && random.random_bool(0.5)).then(|| random.random_range(0..2));
        let open = (0..self.km.len()).map(|_| {
            let (opens, length) = (f64::from(random.random_range(0..24)), f64::from(random.random_range(1..12)));
            let days = (0..random.random_range(1..6)).map(|day| 24.0 * f64::from(day) + opens);
            random.random_bool(0.5).then(|| days.map(|opens| [opens, opens + length]).collect())
        });
        let open = open.collect();
        let shift = *[9.0, 16.0, 24.0].choose(&mut random).unwrap();
        let max_hours = *[None, Some(50.0), Some(100.0)].choose(&mut random).unwrap();
        self.times = has_times.then_some(Times { shift, max_hours, open });
        self
    }

    /// The same day with times, and with prices on its carriers' time in no order.
    pub fn with_away_costs(mut self, seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(32));
        for carrier in &mut self.carriers {
            let pair = |_| [0..60, 0..150].map(|range| f64::from(random.random_range(range)));
            carrier.away_costs = (0..3).map(pair).collect();
        }
        self.times.get_or_insert(Times { shift: 24.0, max_hours: None, open: vec![None; self.km.len()] });
        self
    }

    /// The same day with times, and with carriers that may start and end anywhere, and have limits and prices of their own.
    pub fn with_open_trips(mut self, seed: u64) -> Self {
        let (mut random, sites) = (Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(16)), self.km.len());
        for carrier in &mut self.carriers {
            let mut perhaps = |most: usize| random.random_bool(0.4).then(|| random.random_range(0..most));
            let (start, end) = (perhaps(sites), perhaps(sites));
            carrier.own = Own {
                start,
                end,
                roams: end.is_none() && perhaps(1).is_none(),
                free_at: perhaps(20).unwrap_or(0) as f64,
                home_by: perhaps(80).map(|hours| 20.0 + hours as f64),
                max_stops: perhaps(4).map(|stops| stops + 1),
                max_nights: perhaps(4).map(|nights| nights as u32),
                costs: [perhaps(6), perhaps(60)].map(|cost| cost.unwrap_or(0) as f64),
            };
        }
        // The planner does not look for trips that get home in time only because a further stop makes them shorter.
        if self.carriers.iter().any(|carrier| carrier.own.home_by.is_some() || carrier.own.max_nights.is_some()) {
            for (via, pair) in (0..sites).flat_map(|via| (0..sites * sites).map(move |pair| (via, pair))) {
                let (from, to) = (pair / sites, pair % sites);
                self.km[from][to] = self.km[from][to].min(self.km[from][via] + self.km[via][to]);
            }
        }
        self.times.get_or_insert(Times { shift: 9.0, max_hours: None, open: vec![None; sites] });
        self
    }

    /// The same day with each type of carrier based at a DC.
    pub fn based_at_dcs(mut self) -> Self {
        let dcs = self.km.len() - self.warehouses;
        for (index, carrier) in self.carriers.iter_mut().enumerate() {
            carrier.home = self.warehouses + index % dcs;
        }
        self
    }

    pub fn to_json(&self) -> Value {
        let name = |site: usize| format!("站 {site}");
        let sites = (0..self.km.len())
            .map(|site| json!({"id": name(site), "kind": if site < self.warehouses { "warehouse" } else { "dc" }}));
        let carriers = self.carriers.iter().enumerate().map(|(id, Carrier { home, count, slots, costs, .. })| {
            json!({"id": format!("type {id}"), "home": name(*home), "count": count, "slots": slots,
                "cost_per_km": costs[0], "cost_per_stop": costs[1], "cost_per_trip": costs[2]})
        });
        let cars = self.cars.iter().enumerate().map(|(id, car)| {
            json!({"id": format!("车 {id}"), "from": name(car.from), "to": name(car.to), "class": car.class.to_string(),
                "value": car.value, "required": car.required})
        });
        let day = json!({
            "classes": (0..self.carriers[0].slots.len()).map(|class| class.to_string()).collect::<Value>(),
            "weights": {"travel": WEIGHTS[0], "value": WEIGHTS[1], "carrier": WEIGHTS[2]},
            "rules": {"max_stops": self.max_stops, "max_trip_km": self.max_km, "mix": if self.separate { "separate" } else { "joint" }},
            "sites": sites.collect::<Value>(), "distances": self.km,
            "carriers": carriers.collect::<Value>(), "cars": cars.collect::<Value>(),
        });
        self.with_keys_of_rides(day)
    }

    fn with_keys_of_rides(&self, mut day: Value) -> Value {
        for (index, carrier) in self.carriers.iter().enumerate() {
            day["carriers"][index]["payload_kg"] = json!(carrier.payload);
            day["carriers"][index]["cost_per_move"] = json!(carrier.cost_per_move);
            day["carriers"][index]["away_costs"] = json!(carrier.away_costs);
            let Own { start, end, roams, free_at, home_by, max_stops, max_nights, costs } = carrier.own;
            let [start, end] = [start, end].map(|site| site.map(|site| day["sites"][site]["id"].clone()));
            let own = json!({"start": start, "end": end, "roams": roams, "free_at": free_at, "home_by": home_by,
                "max_stops": max_stops, "max_nights_out": max_nights, "cost_per_hour": costs[0], "cost_per_night_out": costs[1]});
            day["carriers"][index].as_object_mut().unwrap().extend(own.as_object().unwrap().clone());
        }
        for (index, car) in self.cars.iter().enumerate() {
            day["cars"][index]["kg"] = json!(car.kg);
            for (key, amount) in
                ["due", "late_cost", "late_cost_per_day"].into_iter().zip(car.promise.into_iter().flatten())
            {
                day["cars"][index][key] = json!(amount);
            }
        }
        day["rules"]["max_moves"] = json!(self.max_moves);
        if let Some(times) = &self.times {
            day["rules"]["max_trip_hours"] = json!(times.max_hours);
            day["timing"] = json!({"speed_kmh": 10, "minutes_per_stop": 30, "minutes_per_car": 15,
                "minutes_per_move": 45, "driving_hours_per_day": times.shift});
            times.open.iter().enumerate().for_each(|(site, open)| day["sites"][site]["open"] = json!(open));
        }
        day
    }

    /// When unloading ends at each call, and what the hours and the nights cost. The last call is no stop.
    fn unloading_times(
        &self,
        times: &Times,
        carrier: &Carrier,
        route: &[usize],
        rides: &[Range<usize>],
        moves: &[usize],
    ) -> Option<(Vec<f64>, f64)> {
        let (mut clock, mut ends) = (Tachograph { now: carrier.own.free_at, ..Tachograph::default() }, Vec::new());
        for (at, &site) in route.iter().enumerate() {
            clock.drive(self.km[route[at.max(1) - 1]][site], times.shift);
            let (is_stop, loaded) =
                (at > 0 && at + 1 < route.len(), rides.iter().filter(|ride| ride.start == at).count());
            if is_stop || (at == 0 && site != carrier.home && loaded > 0) {
                let now = clock.now;
                let opens = times.open[site]
                    .as_ref()
                    .map_or(Some(now), |open| Some(open.iter().find(|window| now <= window[1])?[0]))?;
                clock.rest((opens - now).max(0.0), times.shift, site == carrier.home);
            }
            clock.now += if is_stop { 0.5 } else { 0.0 };
            clock.now += 0.25 * rides.iter().filter(|ride| ride.end == at).count() as f64 + 0.75 * moves[at] as f64;
            ends.push(clock.now);
            clock.now += 0.25 * loaded as f64;
        }
        let (Own { free_at, home_by, max_nights, costs, .. }, ended) = (&carrier.own, clock.now);
        let cost = costs[0] * (ended - free_at - clock.rested) + costs[1] * f64::from(clock.nights);
        clock.drive(self.km[route[route.len() - 1]][carrier.home], times.shift);
        let gets_home = clock.now <= home_by.unwrap_or(f64::INFINITY) && clock.nights <= max_nights.unwrap_or(u32::MAX);
        (gets_home && ended <= times.max_hours.unwrap_or(f64::INFINITY)).then_some((ends, cost))
    }

    /// The cost of a trip's moves, hours and nights, and of its late cars and its time away. None if it breaks a limit on rides.
    fn costs_of_rides(
        &self,
        carrier: &Carrier,
        route: &[usize],
        cars: &[&Car],
        rides: &[Range<usize>],
    ) -> Option<[f64; 2]> {
        let kg_on = |leg: usize| {
            cars.iter().zip(rides).filter(|(_, ride)| ride.contains(&leg)).map(|(car, _)| car.kg).sum::<f64>()
        };
        let moves = moves_by_call(rides, route.len());
        let total: usize = moves.iter().sum();
        if (0..route.len()).any(|leg| kg_on(leg) > carrier.payload.unwrap_or(f64::INFINITY))
            || total > self.max_moves.unwrap_or(99)
        {
            return None;
        }
        let (mut paid, mut lost) = (carrier.cost_per_move * total as f64, 0.0);
        if let Some(times) = &self.times {
            let (ends, for_time) = self.unloading_times(times, carrier, route, rides, &moves)?;
            paid += for_time;
            let outlasted = carrier.away_costs.iter().filter(|[hours, _]| ends[route.len() - 1] > *hours);
            lost += outlasted.map(|[_, cost]| cost).sum::<f64>();
            for (car, ride) in cars.iter().zip(rides) {
                if let Some([due, once, per_day]) = car.promise.filter(|promise| ends[ride.end] > promise[0]) {
                    lost += once + per_day * (ends[ride.end] - due) / 24.0;
                }
            }
        }
        Some([paid, lost])
    }

    pub fn with_trips_dearer_by(mut self, surcharge: f64) -> Self {
        self.carriers.iter_mut().for_each(|carrier| carrier.costs[2] += surcharge);
        self
    }

    fn cars_in(&self, set: usize) -> impl Iterator<Item = &Car> + Clone {
        self.cars.iter().enumerate().filter(move |(index, _)| set >> index & 1 == 1).map(|(_, car)| car)
    }

    /// The least weighted cost of one trip with exactly these cars.
    fn trip_cost(&self, carrier: &Carrier, set: usize, weights: [f64; 3]) -> Option<f64> {
        let (cars, start): (Vec<&Car>, _) = (self.cars_in(set).collect(), carrier.start());
        let is_mixed =
            cars.iter().any(|car| car.from < self.warehouses) && cars.iter().any(|car| car.from >= self.warehouses);
        // A carrier that makes no loop may come by its start again, and leave any of the cars there until then.
        let can_wait = (0..cars.len()).filter(|&car| cars[car].from == start && !carrier.makes_loops());
        let can_wait: usize = can_wait.map(|car| 1 << car).sum();
        let mut costs = Vec::new();
        for waiting in (0..=can_wait).filter(|waiting| waiting & !can_wait == 0 && !(self.separate && is_mixed)) {
            let comes_back = !carrier.makes_loops() && (waiting > 0 || cars.iter().any(|car| car.to == start));
            let mut stops: Vec<usize> =
                cars.iter().flat_map(|car| [car.from, car.to]).filter(|&site| comes_back || site != start).collect();
            stops.sort_unstable();
            stops.dedup();
            for order in orders_of(&stops).into_iter().filter(|order| order[0] != start) {
                let end =
                    if carrier.own.roams { order[order.len() - 1] } else { carrier.own.end.unwrap_or(carrier.home) };
                let route = [vec![start], order, vec![end]].concat();
                let stop_at = |site: usize| 1 + route[1..].iter().position(|&other| other == site).unwrap();
                let ride = |(index, car): (usize, &&Car)| {
                    let on = if car.from == start && waiting >> index & 1 == 0 { 0 } else { stop_at(car.from) };
                    on..stop_at(car.to)
                };
                let rides: Vec<Range<usize>> = cars.iter().enumerate().map(ride).collect();
                costs.extend(self.route_cost(carrier, &route, &cars, &rides, weights));
            }
        }
        costs.into_iter().reduce(f64::min)
    }

    fn route_cost(
        &self,
        carrier: &Carrier,
        route: &[usize],
        cars: &[&Car],
        rides: &[Range<usize>],
        weights: [f64; 3],
    ) -> Option<f64> {
        let fits = |leg: usize| {
            let aboard: Vec<usize> =
                cars.iter().zip(rides).filter(|(_, ride)| ride.contains(&leg)).map(|(car, _)| car.class).collect();
            can_seat(&aboard, &mut carrier.slots.clone())
        };
        let (km, stops): (f64, _) = (route.windows(2).map(|leg| self.km[leg[0]][leg[1]]).sum(), route.len() - 2);
        let is_in_range = km <= self.max_km && stops <= carrier.own.max_stops.unwrap_or(self.max_stops);
        let is_valid = is_in_range && rides.iter().all(|ride| !ride.is_empty()) && (0..route.len()).all(fits);
        let ([per_km, per_stop, per_trip], [paid, lost]) =
            (carrier.costs, is_valid.then(|| self.costs_of_rides(carrier, route, cars, rides))??);
        Some(weights[0] * (per_km * km + per_stop * stops as f64 + paid) + weights[1] * lost + weights[2] * per_trip)
    }

    /// Each set of cars that can ride, with its least weighted cost.
    fn cheapest_plans(&self, weights: [f64; 3]) -> impl Iterator<Item = (usize, f64)> {
        let sets = 1 << self.cars.len();
        let mut cheapest = vec![f64::INFINITY; sets];
        cheapest[0] = 0.0;
        for carrier in self.carriers.iter().flat_map(|carrier| std::iter::repeat_n(carrier, carrier.count)) {
            let before = cheapest.clone();
            for (load, cost) in (1..sets).filter_map(|load| Some((load, self.trip_cost(carrier, load, weights)?))) {
                (0..sets)
                    .filter(|rest| rest & load == 0)
                    .for_each(|rest| cheapest[rest | load] = cheapest[rest | load].min(before[rest] + cost));
            }
        }
        cheapest.into_iter().enumerate().filter(|plan| plan.1.is_finite())
    }

    /// The fewest cars left, and the least unweighted cost with that many.
    pub fn fewest_left_and_least_cost(&self) -> (usize, f64) {
        let outcomes = self.cheapest_plans([1.0; 3]).map(|(set, cost)| (self.cars_in(!set).count(), cost));
        outcomes.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).unwrap()
    }

    /// The fewest required cars left, and the best objective with that many.
    pub fn optimum(&self) -> (usize, f64) {
        let outcomes = self.cheapest_plans(WEIGHTS).map(|(set, cost)| {
            let left = self.cars_in(!set).filter(|car| car.required).count();
            (left, WEIGHTS[1] * self.cars_in(set).map(|car| car.value).sum::<f64>() - cost)
        });
        outcomes.min_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1))).unwrap()
    }
}
