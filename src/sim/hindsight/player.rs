//! Sends the trips of a plan as their dispatches come, and mends it where a carrier is not back in time.

use std::collections::BTreeSet;

use chrono::NaiveDateTime;

use super::lots::Handouts;
use super::stretch::{Planned, Stretch};
use crate::model::{CarId, CarrierId, Day, Plan, SiteId, Stop, Trip};
use crate::planner::Types;
use crate::planner::multi_period::{Heat, Ride, Search};
use crate::random::Random;
use crate::scenario::{DAY, Order, Time};
use crate::sim::dispatch::delays::Delays;
use crate::sim::{DispatchPolicy, Outlook};

/// A mend may change the trips of so many days.
const DAYS_MENDED: Time = 10;
const MENDING_HEAT: Heat = Heat { first: 0.02, last: 0.005 };
const ITERATIONS_PER_UPSET_TRIP: u64 = 400;

pub struct Player<'o> {
    orders: &'o [Order],
    /// Those not yet sent, in the order of their dispatches.
    planned: Vec<Planned>,
    /// The orders that have lost their trip, as no carrier for them is in service in the next days.
    shelved: Vec<usize>,
    handouts: Handouts,
    delays: Delays,
}

impl<'o> Player<'o> {
    pub fn new(orders: &'o [Order], planned: Vec<Planned>, handouts: Handouts, delays: Delays) -> Self {
        Self { orders, planned, shelved: Vec::new(), handouts, delays }
    }

    /// Holds the next days' trips against the fleet as it stands, and searches on if any cannot leave as planned.
    fn mend(&mut self, stretch: &Stretch, outlook: &Outlook) {
        let end = stretch.times[stretch.times.len() - 1];
        let later = self.planned.split_off(self.planned.partition_point(|trip| trip.at < end));
        let soon = std::mem::take(&mut self.planned);
        let riders = soon.iter().flat_map(|trip| &trip.rides).map(|ride| ride.rider as usize);
        let mut wanted: Vec<usize> = riders.chain(self.shelved.drain(..)).collect();
        wanted.sort_unstable();
        let (horizon, places) = stretch.horizon(self.orders, wanted.iter().copied());
        self.shelved.extend(wanted.into_iter().filter(|place| places.binary_search(place).is_err()));
        let intended: BTreeSet<(Time, u32)> = soon.iter().map(signature).collect();
        let schedule = stretch.schedule(&horizon, &places, soon);
        let as_intended =
            stretch.planned(&schedule, &places).iter().filter(|trip| intended.contains(&signature(trip))).count();
        let budget = ITERATIONS_PER_UPSET_TRIP * (intended.len() - as_intended) as u64;
        let mut search = Search::new(schedule, Random::stream(outlook.scenario.seed, "mending", outlook.time as u64));
        search.run(MENDING_HEAT, &mut |done| (done < budget).then(|| done as f64 / budget as f64));
        self.planned = stretch.planned(search.schedule(), &places);
        self.planned.extend(later);
    }
}

/// A trip's dispatch and its first car, which no other trip has.
fn signature(trip: &Planned) -> (Time, u32) {
    (trip.at, trip.rides[0].rider)
}

impl DispatchPolicy for Player<'_> {
    /// A run always gives the outlook.
    fn dispatch(&mut self, _day: &Day, _now: NaiveDateTime) -> Plan {
        Plan::default()
    }

    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        let (scenario, now) = (outlook.scenario, outlook.time);
        let stretch = Stretch::new(scenario, outlook.fleet, now..now + DAYS_MENDED * DAY, &self.delays);
        self.mend(&stretch, outlook);
        let mut types = Types::of(day);
        types.put_last(|carrier| scenario.fleet.iter().any(|(entry, _)| entry.hired && entry.id == carrier.id));
        let leaving = self.planned.partition_point(|trip| trip.at == now);
        let trips = self.planned.drain(..leaving).map(|planned| {
            let type_key = stretch.cohorts[planned.cohort].carrier.type_key();
            let carrier = types.merged.carriers.iter().position(|carrier| carrier.type_key() == type_key);
            Trip::new(
                CarrierId::new(carrier.expect("the plan has a free carrier")),
                stops(planned.sites.into_iter(), &planned.rides, outlook.backlog),
            )
        });
        let plan = Plan::new(trips.collect());
        Plan { lots: Some(self.handouts.due(outlook)), ..types.onto_rows(plan) }
    }
}

/// The riders are places in the run's records.
pub fn stops(sites: impl Iterator<Item = SiteId>, rides: &[Ride], backlog: &[usize]) -> Vec<Stop> {
    let mut stops: Vec<Stop> = sites.map(|site| Stop::new(site, Vec::new(), Vec::new())).collect();
    for ride in rides {
        let car = CarId::new(backlog.binary_search(&(ride.rider as usize)).expect("a car that leaves is ready"));
        stops[usize::from(ride.on)].load.push(car);
        stops[usize::from(ride.off)].unload.push(car);
    }
    stops
}
