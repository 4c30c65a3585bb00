//! A day cut down to the sites that its cars and carriers have, with an end for each carrier that makes no loop.
//!
//! A route under search runs from a start through its stops to an end, and one without stops is idle. So a trip that
//! may end with a stop gets a made-up site as its end: a double of the site where it must end, or *anywhere*, which is no
//! distance from any other. A small dispatch on a large network also becomes cheap in this way.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::model::{Availability, Car, Carrier, Day, Network, Plan, Site, SiteId, SiteKind, SiteTiming, Stop, Timing};

/// The work that grows with the square of the sites is slight up to so many.
const FEW_SITES: usize = 64;

pub struct Excerpt<'d> {
    whole: &'d Day,
    pub day: Day,
    /// In order. The made-up ends follow them.
    sites: Vec<SiteId>,
}

impl<'d> Excerpt<'d> {
    /// None if the day will do as it is.
    pub fn of(whole: &'d Day) -> Option<Self> {
        let (ends, site_count) = (ends_of_open_trips(whole), whole.network.sites.len());
        if ends.is_empty() && site_count <= FEW_SITES {
            return None;
        }
        let sites = sites_in_play(whole);
        if ends.is_empty() && 2 * sites.len() > site_count {
            return None;
        }
        let own = |site: SiteId| place_among(&sites, site);
        let carrier = |carrier: &Carrier| {
            let made_up = ends.iter().position(|&end| end == carrier.end()).filter(|_| !carrier.availability.is_loop());
            let (start, end) = (own(carrier.start()), made_up.map(|place| SiteId::new(sites.len() + place)));
            let availability = Availability { start, end: end.or(Some(start)), ..carrier.availability };
            Carrier { home: own(carrier.home), availability, ..carrier.clone() }
        };
        let cars = whole.cars.iter().map(|car| Car { from: own(car.from), to: own(car.to), ..car.clone() });
        let originals: Vec<Option<SiteId>> = sites.iter().copied().map(Some).chain(ends.iter().copied()).collect();
        let day = Day {
            timing: whole.timing.as_deref().map(|timing| Arc::new(timing_of(timing, &whole.network, &originals))),
            network: Arc::new(network_of(&whole.network, originals)),
            ..whole.with(whole.carriers.iter().map(carrier).collect(), cars.collect())
        };
        Some(Self { whole, day, sites })
    }

    /// A plan of the excerpt as one of the whole day.
    pub fn plan_of_the_whole(&self, mut plan: Plan) -> Plan {
        for trip in &mut plan.trips {
            let mut stops: Vec<Stop> = Vec::new();
            for stop in trip.stops.drain(..) {
                let site = self
                    .day
                    .network
                    .in_the_whole(stop.site)
                    .filter(|&site| stops.last().is_none_or(|last| last.site != site));
                stops.extend(site.map(|site| Stop { site, ..stop }));
            }
            trip.stops = stops;
        }
        plan
    }

    /// The other way round, for a valid plan.
    pub fn plan_of_the_excerpt(&self, plan: &Plan) -> Plan {
        let mut plan = plan.clone();
        for trip in &mut plan.trips {
            if trip.ends_with_a_stop(self.whole) {
                trip.stops.push(Stop::new(trip.stops[0].site, Vec::new(), Vec::new()));
            }
            trip.stops.iter_mut().for_each(|stop| stop.site = place_among(&self.sites, stop.site));
            trip.stops
                .last_mut()
                .into_iter()
                .zip(self.day.carrier(trip.carrier).end())
                .for_each(|(last, end)| last.site = end);
        }
        plan
    }
}

fn ends_of_open_trips(day: &Day) -> Vec<Option<SiteId>> {
    let open = day.carriers.iter().filter(|carrier| !carrier.availability.is_loop());
    open.map(Carrier::end).collect::<BTreeSet<_>>().into_iter().collect()
}

fn sites_in_play(day: &Day) -> Vec<SiteId> {
    let mut is_in_play = vec![false; day.network.sites.len()];
    let of_carriers = day.carriers.iter().flat_map(|one| [one.home, one.start(), one.end().unwrap_or(one.home)]);
    day.cars
        .iter()
        .flat_map(|car| [car.from, car.to])
        .chain(of_carriers)
        .for_each(|site| is_in_play[site.index()] = true);
    day.network.site_ids().filter(|site| is_in_play[site.index()]).collect()
}

fn place_among(sites: &[SiteId], site: SiteId) -> SiteId {
    SiteId::new(sites.partition_point(|&other| other < site))
}

fn network_of(whole: &Network, originals: Vec<Option<SiteId>>) -> Network {
    // The search needs no names.
    let nameless = Site { id: String::new(), kind: SiteKind::Dc, position: None };
    let km = |from: usize, to: usize| originals[from].zip(originals[to]).map_or(0.0, |(from, to)| whole.km(from, to));
    let network = Network::new(vec![nameless; originals.len()], km);
    Network { originals, ..network }
}

fn timing_of(timing: &Timing, whole: &Network, originals: &[Option<SiteId>]) -> Timing {
    let hours = |from: Option<SiteId>, to: Option<SiteId>| match from.zip(to) {
        Some((from, to)) if from != to => timing.driving_hours(whole, from, to),
        _ => 0.0,
    };
    let matrix = || originals.iter().flat_map(|&from| originals.iter().map(move |&to| hours(from, to))).collect();
    let anywhere = SiteTiming { minutes_per_stop: 0.0, open: None };
    Timing {
        hours: timing.hours.as_ref().map(|_| Arc::new(matrix())),
        sites: originals
            .iter()
            .map(|site| site.map_or(&anywhere, |site| &timing.sites[site.index()]).clone())
            .collect(),
        ..*timing
    }
}
