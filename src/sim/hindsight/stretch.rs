//! Puts some dispatches, the fleet and the cars into the terms of the search, and its plan back out of them.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::model::{Carrier, Day, SiteId};
use crate::planner::multi_period::{Dispatch, Horizon, Outline, Pool, Ride, Rider, Schedule, Timetable};
use crate::planner::{Risk, Visit};
use crate::scenario::bans::Bans;
use crate::scenario::driving::driver::{Driver, Law};
use crate::scenario::{DAY, Order, Roads, Scenario, Time, hours, planners_clock};
use crate::sim::Records;
use crate::sim::dispatch::delays::Delays;
use crate::sim::dispatch::fares::{lone_fare, mean_or_one, time_costs};
use crate::sim::fleet::carriers::Fleet;
use crate::sim::fleet::cohorts::Cohort;

/// A trip of the plan. Its riders are places in the list of all orders.
pub struct Planned {
    pub at: Time,
    /// Its place among the fleet's cohorts.
    pub cohort: usize,
    pub sites: Vec<SiteId>,
    pub rides: Vec<Ride>,
}

impl Planned {
    /// The trips that a run made.
    pub fn of_run(records: &Records, fleet: &Fleet) -> Vec<Self> {
        let cohorts = fleet.cohorts(&[0]);
        let planned = records.trips.iter().zip(Self::rides_of(records)).map(|(trip, rides)| Self {
            at: trip.dispatched_at,
            cohort: cohorts.iter().position(|cohort| cohort.has(trip.unit)).unwrap_or(0),
            sites: trip.legs.iter().map(|leg| leg.from).chain([trip.legs[0].from]).collect(),
            rides,
        });
        planned.collect()
    }

    /// For each trip of a run.
    pub fn rides_of(records: &Records) -> Vec<Vec<Ride>> {
        let mut of_trips = vec![Vec::new(); records.trips.len()];
        let rides =
            records.cars.iter().zip(0..).flat_map(|(car, rider)| car.rides.iter().map(move |ride| (ride, rider)));
        for (ride, rider) in rides {
            let Some(trip) = ride.by.trip() else { continue };
            let legs = &records.trips[trip].legs;
            let on = legs.iter().position(|leg| leg.from == ride.from && leg.departed_at == ride.loaded_at);
            let on = on.expect("a car is loaded as a leg begins");
            let last_leg = (on..legs.len()).find(|&leg| legs[leg].to == ride.to).expect("it is delivered");
            of_trips[trip].push(Ride { rider, on: on as u16, off: last_leg as u16 + 1 });
        }
        of_trips
    }
}

/// Trips by rested drivers. What that leaves out is learnt as delays.
struct RestedDrivers {
    roads: Arc<Roads>,
    /// In hours, added to the time at which a carrier is home.
    overrun: f64,
}

impl RestedDrivers {
    /// The hours of the drive between two sites, which no trip can beat.
    fn least_hours(&self, from: SiteId, to: SiteId) -> f64 {
        let law = Law { bans: Bans::default(), ..self.roads.law };
        hours(
            Driver::rested(&law, from).drive(0, self.roads.driving(from, to), &law) + self.roads.handling(1, false) * 2,
        )
    }
}

impl Timetable for RestedDrivers {
    fn walk(&self, dispatched_at: f64, visits: &mut [Visit]) -> f64 {
        self.roads.time_calls(dispatched_at, visits, false) + self.overrun
    }
}

/// Some dispatches in a row, and one more that stands for all later ones.
pub struct Stretch<'s> {
    scenario: &'s Scenario,
    pub times: Vec<Time>,
    pub cohorts: Vec<Cohort>,
    /// The places in `cohorts` of those that are in service at some time. They are the pools.
    pools: Vec<usize>,
    rules: Day,
    timetable: RestedDrivers,
    risk: Risk,
}

impl<'s> Stretch<'s> {
    /// The span must begin with a dispatch.
    pub fn new(scenario: &'s Scenario, fleet: &Fleet, span: Range<Time>, delays: &Delays) -> Self {
        let mut times = vec![span.start];
        while times.len() < 2 || times[times.len() - 1] < span.end {
            times.push(scenario.dispatch_after(times[times.len() - 1]));
        }
        let cohorts = fleet.cohorts(&times);
        Self {
            scenario,
            pools: (0..cohorts.len()).filter(|&cohort| cohorts[cohort].in_service.contains(&true)).collect(),
            cohorts,
            rules: scenario.day_with(Vec::new()),
            timetable: RestedDrivers { roads: fleet.roads.clone(), overrun: hours(delays.mean()) },
            risk: delays.risk(),
            times,
        }
    }

    /// The problem of these orders, and for each of its riders the place of its order.
    /// A car that no carrier can take on a trip of its own is left out.
    pub fn horizon(&self, orders: &[Order], wanted: impl Iterator<Item = usize>) -> (Horizon<'_>, Vec<usize>) {
        let (scenario, last) = (self.scenario, self.times.len() - 1);
        let dispatch = |(number, &time): (usize, &Time)| Dispatch {
            at: hours(time),
            day: Day {
                timing: planners_clock::timing(scenario, (number < last).then_some(time)),
                ..self.rules.clone()
            },
        };
        let mut horizon = Horizon {
            dispatches: self.times.iter().enumerate().map(dispatch).collect(),
            pools: self.pools.iter().map(|&cohort| self.pool(&self.cohorts[cohort])).collect(),
            riders: Vec::new(),
            risk: self.risk.clone(),
            timetable: &self.timetable,
        };
        let carriers: Vec<Carrier> = self.pools.iter().map(|&cohort| self.cohorts[cohort].counted()).collect();
        let cars: Vec<_> = wanted.map(|place| (place, scenario.car_of(&orders[place]))).collect();
        let any_day = &horizon.dispatches[last].day;
        let fares: Vec<Option<f64>> = cars.iter().map(|(_, car)| lone_fare(car, any_day, carriers.iter())).collect();
        let (typical, mut places) = (mean_or_one(fares.iter().flatten().copied()), Vec::new());
        for ((place, car), fare) in cars.into_iter().zip(fares) {
            let Some(fare) = fare else { continue };
            let time_costs = time_costs(scenario, &orders[place], fare, typical);
            let first = horizon.dispatch_from(time_costs.ready);
            let least_hours = self.timetable.least_hours(car.from, car.to);
            horizon.riders.push(Rider::new(&car, car.demand, first, time_costs, least_hours));
            places.push(place);
        }
        (horizon, places)
    }

    fn pool(&self, cohort: &Cohort) -> Pool {
        let last = self.times.len() - 1;
        let next_day = |time: &Time| self.times.partition_point(|other| other / DAY <= time / DAY).min(last);
        let mut pool = Pool::new(&self.rules, &cohort.carrier, self.scenario.operations.minutes_per_move > 0.0);
        (pool.supply, pool.in_service) = (cohort.supply.clone(), cohort.in_service.clone());
        pool.renewals = cohort.is_hired.then(|| self.times.iter().map(next_day).collect());
        pool
    }

    /// Those of the trips that can still be made. `places` came with the horizon.
    pub fn schedule<'h>(&self, horizon: &'h Horizon, places: &[usize], trips: Vec<Planned>) -> Schedule<'h> {
        let rider_of: HashMap<usize, u32> = places.iter().copied().zip(0..).collect();
        let mut schedule = Schedule::new(horizon);
        for Planned { at, cohort, sites, rides } in trips {
            let Some(pool) = self.pools.iter().position(|&other| other == cohort) else { continue };
            let rides =
                rides.iter().filter_map(|ride| Some(Ride { rider: *rider_of.get(&(ride.rider as usize))?, ..*ride }));
            schedule.adopt(Outline { pool, dispatch: horizon.dispatch_from(hours(at)), sites, rides: rides.collect() });
        }
        schedule
    }

    /// In the order of their dispatches.
    pub fn planned(&self, schedule: &Schedule, places: &[usize]) -> Vec<Planned> {
        let planned = |Outline { pool, dispatch, sites, rides }: Outline| Planned {
            at: self.times[dispatch],
            cohort: self.pools[pool],
            sites,
            rides: rides.iter().map(|ride| Ride { rider: places[ride.rider as usize] as u32, ..*ride }).collect(),
        };
        schedule.outlines().into_iter().map(planned).collect()
    }
}
