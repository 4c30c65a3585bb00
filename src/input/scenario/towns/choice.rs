//! Chooses among namesakes by what is known of the other sites.
//!
//! Each site in turn takes the town that fits best with where the others now stand. Scores are logarithms of odds, and no
//! piece of evidence counts without limit, as any of them may be wrong.

use std::collections::{BTreeMap, HashMap};

use super::gazetteer::Town;
use super::namesakes::Namesakes;
use crate::input::plausibility::median;
use crate::model::Position;

const ROUNDS: usize = 4;
/// A site is held against so many others of each kind, which keeps the time in step with the number of sites.
const MOST_COMPARED: usize = 200;
const MOST_IN_A_NEIGHBOURHOOD: usize = 30;
/// A namesake that is nearer than this would do as well.
const SAME_PLACE_KM: f64 = 20.0;
/// A choice is in doubt unless it is ahead of each other place by this score, which is odds of 50 to 1.
const CLEAR_LEAD: f64 = 3.9;
/// And it is in doubt if one kind of evidence counts against it by more than this.
const MISFIT: f64 = 7.0;
const USUAL_DETOUR: f64 = 1.25;

/// What the user's tables say of the way from one site to another.
#[derive(Clone, Copy)]
pub enum Link {
    RoadKm(f64),
    /// A truck has been at both within so short a time that they can be no further apart.
    AtMostKm(f64),
}

#[derive(Default)]
pub struct Subject {
    /// Where it stands now. One that has no namesakes stays there.
    pub position: Option<Position>,
    pub namesakes: Namesakes,
    pub neighbourhoods: Vec<String>,
    /// Each with the other site.
    pub links: Vec<(usize, Link)>,
}

pub struct Choice {
    pub town: &'static Town,
    pub is_inexact: bool,
    /// Another that is likely enough.
    pub rival: Option<&'static Town>,
    /// The evidence that it fits badly, in words.
    pub misfit: Option<&'static str>,
}

pub struct Chooser<'s> {
    sites: &'s mut [Subject],
    members: HashMap<String, Vec<usize>>,
    /// How many of the sites lie in each country, going by the sizes of their namesakes.
    votes: BTreeMap<&'static str, f64>,
    /// The usual km to the nearest other site, and to the nearest of a neighbourhood.
    usual_km: [f64; 2],
}

pub fn position_of(town: &Town) -> Position {
    Position::Globe { lat: town.lat, lon: town.lon }
}

/// What counts against lying so far off. It grows ever more slowly.
fn against(km: f64, usual_km: f64) -> f64 {
    2.5 * libm::log1p((km / (3.0 * usual_km + SAME_PLACE_KM)).powi(2))
}

impl<'s> Chooser<'s> {
    /// Moves the sites to their towns.
    pub fn settle(sites: &'s mut [Subject]) -> Self {
        let (mut members, mut votes) = (HashMap::<String, Vec<usize>>::new(), BTreeMap::new());
        for (index, site) in sites.iter().enumerate() {
            site.neighbourhoods.iter().for_each(|name| members.entry(name.clone()).or_default().push(index));
            let all: f64 = site.namesakes.towns.iter().map(|&(_, score)| libm::exp(score)).sum();
            for &(town, score) in &site.namesakes.towns {
                *votes.entry(town.area().country).or_default() += libm::exp(score) / all;
            }
        }
        let mut chooser = Self { sites, members, votes, usual_km: [0.0; 2] };
        for site in 0..chooser.sites.len() {
            let towns = chooser.sites[site].namesakes.towns.iter();
            let best = towns.map(|&(town, score)| (town, score + chooser.for_its_country(town)));
            if let Some((town, _)) = best.max_by(|a, b| a.1.total_cmp(&b.1)) {
                chooser.sites[site].position = Some(position_of(town));
            }
        }
        for _ in 0..ROUNDS {
            chooser.usual_km = chooser.usual_km();
            for site in 0..chooser.sites.len() {
                if chooser.sites[site].namesakes.towns.len() > 1 {
                    chooser.sites[site].position = chooser.ranked(site).first().map(|&(town, _)| position_of(town));
                }
            }
        }
        chooser
    }

    fn for_its_country(&self, town: &Town) -> f64 {
        libm::log(self.votes[town.area().country] + 0.1)
    }

    fn km(&self, from: Position, site: usize) -> Option<f64> {
        from.straight_km(self.sites[site].position?)
    }

    fn some_of_all(&self) -> impl Iterator<Item = usize> {
        (0..self.sites.len()).step_by(self.sites.len().div_ceil(MOST_COMPARED))
    }

    /// The second nearest, so that two wrong choices do not vouch for each other.
    fn km_to_the_others(&self, site: usize, at: Position) -> Option<f64> {
        let mut km: Vec<f64> =
            self.some_of_all().filter(|&other| other != site).filter_map(|other| self.km(at, other)).collect();
        km.sort_by(f64::total_cmp);
        km.get(1).or(km.first()).copied()
    }

    fn neighbours(&self, site: usize, neighbourhood: &str) -> impl Iterator<Item = usize> {
        let members = &self.members[neighbourhood];
        members
            .iter()
            .copied()
            .step_by(members.len().div_ceil(MOST_IN_A_NEIGHBOURHOOD))
            .filter(move |&other| other != site)
    }

    /// To the nearest in each of its neighbourhoods.
    fn km_to_neighbours(&self, site: usize, at: Position) -> impl Iterator<Item = f64> {
        let nearest =
            move |name: &String| self.neighbours(site, name).filter_map(|other| self.km(at, other)).reduce(f64::min);
        self.sites[site].neighbourhoods.iter().filter_map(nearest)
    }

    fn usual_km(&self) -> [f64; 2] {
        let placed = || self.some_of_all().filter_map(|site| Some((site, self.sites[site].position?)));
        let to_others = median(placed().filter_map(|(site, at)| self.km_to_the_others(site, at)));
        let to_neighbours = median(placed().flat_map(|(site, at)| self.km_to_neighbours(site, at)));
        // Sites lie close around cities, and far apart in between.
        [2.0 * to_others.unwrap_or(0.0) + 30.0, to_neighbours.unwrap_or(0.0)]
    }

    /// What counts against a site's lying there, each with its words.
    fn objections(&self, site: usize, at: Position) -> [(f64, &'static str); 3] {
        let misfit = |&(other, link): &(usize, Link)| {
            let road = USUAL_DETOUR * self.km(at, other)? + SAME_PLACE_KM;
            let off = match link {
                Link::RoadKm(km) => libm::log(road / (km + SAME_PLACE_KM)),
                Link::AtMostKm(km) => libm::log(road / (km + SAME_PLACE_KM)).max(0.0),
            };
            Some((off / 0.15).powi(2).min(2.0 * MISFIT))
        };
        // Some times in a history are only booked. And the links of one site share much of their error, so many count
        // for no more than a few.
        let misfits: Vec<f64> = self.sites[site].links.iter().filter_map(misfit).collect();
        let by_links = median(misfits.iter().copied()).unwrap_or(0.0) * misfits.len().min(4) as f64 / 4.0;
        [
            (
                self.km_to_the_others(site, at).map_or(0.0, |km| against(km, self.usual_km[0])),
                "it lies far from the other sites",
            ),
            (
                self.km_to_neighbours(site, at).map(|km| against(km, self.usual_km[1])).sum(),
                "it lies far from the others of its postcode or region",
            ),
            (by_links, "it does not fit the km or hours of your tables"),
        ]
    }

    /// The best first.
    fn ranked(&self, site: usize) -> Vec<(&'static Town, f64)> {
        let scored = self.sites[site].namesakes.towns.iter().map(|&(town, score)| {
            let against: f64 = self.objections(site, position_of(town)).iter().map(|(score, _)| score).sum();
            (town, score + self.for_its_country(town) - against)
        });
        let mut scored: Vec<_> = scored.collect();
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        scored
    }

    /// None for a site without namesakes.
    pub fn choice(&self, site: usize) -> Option<Choice> {
        let ranked = self.ranked(site);
        let &(town, best) = ranked.first()?;
        let is_elsewhere = |other: &Town| position_of(town).straight_km(position_of(other)) > Some(SAME_PLACE_KM);
        let rival = ranked.iter().find(|(other, score)| best - score < CLEAR_LEAD && is_elsewhere(other));
        let misfit = self.objections(site, position_of(town)).into_iter().find(|&(score, _)| score > MISFIT);
        Some(Choice {
            town,
            is_inexact: self.sites[site].namesakes.are_inexact,
            rival: rival.map(|&(town, _)| town),
            misfit: misfit.map(|(_, words)| words),
        })
    }

    /// The middle of the sites of its postcode, or else of its region.
    pub fn among_its_neighbours(&self, site: usize) -> Option<[f64; 2]> {
        self.sites[site].neighbourhoods.iter().find_map(|name| {
            let degrees = self.neighbours(site, name).filter_map(|other| match self.sites[other].position? {
                Position::Globe { lat, lon } => Some([lat, lon]),
                Position::Plane { .. } => None,
            });
            let degrees: Vec<[f64; 2]> = degrees.collect();
            let [lat, lon] = [0, 1].map(|axis| median(degrees.iter().map(|point| point[axis])));
            Some([lat?, lon?])
        })
    }
}
