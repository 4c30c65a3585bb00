//! What the user's own tables say of how far apart two sites are.

use std::collections::{BTreeMap, HashMap, HashSet};

use chrono::{NaiveDateTime, NaiveTime};

use super::choice::Link;
use crate::input::scenario::actuals::History;
use crate::input::scenario::orders::Listed;
use crate::input::table::Moment;

/// Of each kind, the shortest ones of a site, as those tell most.
const MOST: usize = 30;
/// More time than this has a night in it, and says little.
const MOST_HOURS: f64 = 5.0;
const USUAL_KMH: f64 = 65.0;
const FASTEST_KMH: f64 = 95.0;

/// The matrices have a row for each origin, with NaN where nothing is given.
pub struct Tables<'t> {
    pub km: Option<&'t [f64]>,
    pub hours: Option<&'t [f64]>,
    pub orders: &'t [Listed],
    pub history: Option<&'t History>,
}

impl Tables<'_> {
    /// For each of so many sites.
    pub fn links(&self, sites: usize) -> Vec<Vec<(usize, Link)>> {
        let mut bounds = vec![Vec::new(); sites];
        for ([one, other], hours) in self.least_hours().into_iter().filter(|&(_, hours)| hours <= MOST_HOURS) {
            bounds[one].push((other, FASTEST_KMH * hours));
            bounds[other].push((one, FASTEST_KMH * hours));
        }
        let shortest = |mut links: Vec<(usize, f64)>, link: fn(f64) -> Link| {
            links.sort_by(|a, b| a.1.total_cmp(&b.1));
            links.into_iter().take(MOST).map(move |(other, km)| (other, link(km)))
        };
        let of_site = |(site, bounds): (usize, Vec<(usize, f64)>)| {
            let roads = (0..sites).filter(|&other| other != site).filter_map(|other| {
                let given = |matrix: Option<&[f64]>| {
                    [site * sites + other, other * sites + site]
                        .map(|pair| Some(matrix?[pair]))
                        .into_iter()
                        .flatten()
                        .find(|&value| value > 0.0)
                };
                Some((other, given(self.km).or_else(|| Some(USUAL_KMH * given(self.hours)?))?))
            });
            shortest(roads.collect(), Link::RoadKm).chain(shortest(bounds, Link::AtMostKm)).collect()
        };
        bounds.into_iter().enumerate().map(of_site).collect()
    }

    /// For two sites, the least time in which a truck of the history has got from one to the other.
    fn least_hours(&self) -> BTreeMap<[usize; 2], f64> {
        let timed = |moment: Option<Moment>| moment.map(|moment| moment.at).filter(|at| at.time() != NaiveTime::MIN);
        let mut journeys: HashMap<&str, Vec<(NaiveDateTime, usize)>> = HashMap::new();
        for order in self.orders {
            let Some(actual) = self.history.and_then(|history| history.cars.get(&order.id)) else { continue };
            // A subcontractor's name may stand for many trucks, so a trip's number is the surer.
            let journey = journeys.entry(actual.trip.as_deref().unwrap_or(&order.id)).or_default();
            journey.extend(timed(actual.loaded).map(|at| (at, order.from.index())));
            journey.extend(timed(actual.delivered).map(|at| (at, order.to.index())));
        }
        let mut least = BTreeMap::new();
        for calls in journeys.values_mut() {
            calls.sort_unstable();
            // The cars for one site come off together, unless the load went on several trucks.
            let mut sites: Vec<usize> = calls.iter().map(|&(_, site)| site).collect();
            sites.dedup();
            if sites.iter().collect::<HashSet<_>>().len() + 1 < sites.len() {
                continue;
            }
            for pair in calls.windows(2).filter(|pair| pair[0].1 != pair[1].1 && pair[0].0 < pair[1].0) {
                let hours = (pair[1].0 - pair[0].0).num_seconds() as f64 / 3600.0;
                let known = least.entry([pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1)]).or_insert(hours);
                *known = hours.min(*known);
            }
        }
        least
    }
}
