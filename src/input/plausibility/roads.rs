//! Road km against the straight line, and against the hours.
//!
//! A table is judged as a whole first, by its middle pair. A wrong unit is then one problem, and not one for each pair.

use super::sites::{FURTHEST_KM, misplaced};
use super::{Doubt, middle_by, shown};
use crate::input::Message;
use crate::model::land::is_land;
use crate::model::{Position, Site};

/// Coordinates are often a town's, and not the gate's.
pub const SAME_TOWN_KM: f64 = 10.0;
/// So many pairs show what is usual.
const SAMPLE: usize = 100_000;
/// So many pairs with a fault are looked at more closely.
const MOST_SUSPECTS: usize = 1000;
/// Over a whole trip, with or without the driver's rests.
const USUAL_KMH: std::ops::RangeInclusive<f64> = 12.0..=130.0;
const POSSIBLE_KMH: std::ops::RangeInclusive<f64> = 4.0..=200.0;

/// What the coordinates alone say of each pair of sites. Pairs are numbered with a row for each origin.
#[derive(Clone, Copy)]
pub struct StraightLines<'a> {
    pub sites: &'a [Site],
}

impl StraightLines<'_> {
    fn ends(&self, pair: usize) -> [usize; 2] {
        [pair / self.sites.len(), pair % self.sites.len()]
    }

    pub fn name(&self, pair: usize) -> String {
        let [from, to] = self.ends(pair).map(|end| &self.sites[end].id);
        format!("{from} to {to}")
    }

    pub fn km(&self, pair: usize) -> Option<f64> {
        let [from, to] = self.ends(pair).map(|end| self.sites[end].position);
        from?.straight_km(to?)
    }

    /// Otherwise x and y may be a sketch on any scale.
    pub fn are_on_globe(&self) -> bool {
        self.sites.iter().any(|site| matches!(site.position, Some(Position::Globe { .. })))
    }

    /// Whether a road may have to go round a sea, or by ferry.
    fn crosses_water(&self, pair: usize) -> bool {
        let [Some(Position::Globe { lat, lon }), Some(Position::Globe { lat: lat2, lon: lon2 })] =
            self.ends(pair).map(|end| self.sites[end].position)
        else {
            return false;
        };
        let mut shares = (1..20).map(|step| f64::from(step) / 20.0);
        shares.any(|share| !is_land(lat + share * (lat2 - lat), lon + share * (lon2 - lon)))
    }
}

/// As 1.152 may be.
fn may_be_thousands(km: f64) -> bool {
    (1.0..SAME_TOWN_KM).contains(&km) && km.fract() != 0.0
}

/// A doubt is about a pair, by its index in `km`.
pub struct Roads<'a> {
    pub lines: StraightLines<'a>,
    /// A row for each origin, with NaN where none is given.
    pub km: &'a [f64],
}

impl Roads<'_> {
    /// The pairs of two sites that have a distance above 0.
    fn given(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.km.len()).filter(|&pair| self.km[pair] > 0.0 && self.lines.ends(pair)[0] != self.lines.ends(pair)[1])
    }

    /// Road km over straight km, for sites in different towns.
    fn detour(&self, pair: usize) -> Option<f64> {
        self.lines.km(pair).filter(|&km| km > 2.0 * SAME_TOWN_KM).map(|straight| self.km[pair] / straight)
    }

    /// The pair whose measure is the middle one, and that measure.
    fn usual(&self, measure: impl Fn(usize) -> Option<f64>) -> Option<(usize, f64)> {
        let measured = self.given().filter_map(|pair| Some((pair, measure(pair)?)));
        let step = measured.clone().count().div_ceil(SAMPLE).max(1);
        middle_by(measured.step_by(step).collect(), |pair| pair.1)
    }

    fn against_the_line(&self, pair: usize) -> String {
        let line = self.lines.km(pair).map(|km| format!(", where the straight line is {} km", shown(km)));
        format!("{} is read as {} km{}", self.lines.name(pair), shown(self.km[pair]), line.unwrap_or_default())
    }

    /// `stating` gives the mend that says in which unit the distances are.
    pub fn check_km(&self, stating: &dyn Fn(&str) -> Message) -> Vec<Doubt<usize>> {
        match self.wrong_unit(stating) {
            Some(doubt) => vec![doubt],
            None => self.wrong_pairs(),
        }
    }

    fn wrong_unit(&self, stating: &dyn Fn(&str) -> Message) -> Option<Doubt<usize>> {
        let (middle, km) = self.usual(|pair| Some(self.km[pair]))?;
        let in_metres = || stating("m").after("if the distances are in metres, ");
        let in_miles = || stating("miles").after("if the distances are in miles, ");
        let in_km = || stating("km").after("if the distances are in km, ");
        let is_sure = self.lines.are_on_globe();
        let doubt = |pair: usize, is_error: bool, mend: Message| {
            let message = mend.after(format!("{}, and most pairs are like it; ", self.against_the_line(pair)));
            Some(Doubt { about: pair, kind: "unit of km", is_error, message })
        };
        let error = |pair: usize, mend: Message| doubt(pair, true, mend);
        let warning = |pair: usize, mend: Message| doubt(pair, false, mend);
        match self.usual(|pair| self.detour(pair)) {
            _ if km > FURTHEST_KM => error(middle, in_metres()),
            Some((pair, detour)) if is_sure && detour > 300.0 => error(pair, in_metres()),
            Some((pair, detour)) if is_sure && detour > 4.0 && !self.lines.crosses_water(pair) => {
                doubt(pair, detour > 20.0, "check their unit, their decimal sign and the sites' coordinates".into())
            }
            Some((pair, detour)) if is_sure && detour < 0.01 => error(pair, in_km()),
            Some((pair, detour)) if is_sure && detour < 0.55 => {
                error(pair, "no road is shorter, so check that these are distances, and not hours or costs".into())
            }
            Some((pair, detour)) if is_sure && detour < 0.96 => error(pair, in_miles()),
            Some((pair, detour)) if !is_sure && (0.6..0.93).contains(&detour) => warning(pair, in_miles()),
            // Sites in one town have no straight line to go by.
            _ if km > FURTHEST_KM / 4.0 && self.detour(middle).is_none_or(|detour| detour > 4.0) => {
                warning(middle, in_metres())
            }
            _ if self.lines.km(middle).is_none() && self.given().all(|pair| may_be_thousands(self.km[pair])) => {
                warning(middle, "if their point marks thousands, give the table decimal = \",\"".into())
            }
            _ => None,
        }
    }

    fn wrong_pairs(&self) -> Vec<Doubt<usize>> {
        let is_sure = self.lines.are_on_globe();
        let is_to_scale =
            is_sure || self.usual(|pair| self.detour(pair)).is_some_and(|usual| (0.93..2.0).contains(&usual.1));
        let misplaced: Vec<usize> = misplaced(self.lines.sites).iter().map(|doubt| doubt.about).collect();
        let line = |pair: usize| {
            let is_placed = self.lines.ends(pair).iter().all(|end| !misplaced.contains(end));
            self.lines.km(pair).filter(|_| is_to_scale && is_placed)
        };
        let is_short = |pair: usize| line(pair).is_some_and(|line| self.km[pair] < 0.85 * line - SAME_TOWN_KM);
        let back = |pair: usize| self.km[self.lines.ends(pair)[1] * self.lines.sites.len() + self.lines.ends(pair)[0]];
        let least = |pair: usize| line(pair).or(Some(back(pair)).filter(|&km| km > 0.0));
        let is_long = |pair: usize| least(pair).is_some_and(|least| self.km[pair] > 4.0 * least + 150.0);
        let is_endless = |pair: usize| self.km[pair] > FURTHEST_KM;
        let suspects = self.given().filter(|&pair| is_short(pair) || is_long(pair) || is_endless(pair));
        // Tables often count a ferry's km as none, and a way round a sea is long.
        let mut suspects: Vec<usize> =
            suspects.take(MOST_SUSPECTS).filter(|&pair| is_endless(pair) || !self.lines.crosses_water(pair)).collect();

        let mut doubts = Vec::new();
        if let Some(site) = self.common_end(&suspects).filter(|_| !suspects.iter().any(|&pair| is_endless(pair))) {
            let (theirs, others): (Vec<usize>, _) =
                suspects.iter().partition(|&&pair| self.lines.ends(pair).contains(&site));
            let message = format!(
                "{}, and most roads of {:?} fit as badly; check that site's coordinates, and the unit of its distances",
                self.against_the_line(theirs[0]),
                self.lines.sites[site].id
            );
            doubts.push(Doubt { about: theirs[0], kind: "roads of a site", is_error: false, message: message.into() });
            suspects = others;
        }
        doubts.extend(suspects.into_iter().map(|pair| {
            let doubt = |kind: &'static str, is_error: bool, cause: &str| {
                let message = format!("{}; {cause}: mend it", self.against_the_line(pair)).into();
                Doubt { about: pair, kind, is_error, message }
            };
            if is_endless(pair) {
                doubt("endless road", true, "no road is so long, so it may be in metres")
            } else if is_short(pair) {
                doubt("short road", is_sure, "no road is shorter, so it may be in miles or lack a digit")
            } else {
                doubt("long road", false, "beside the line or the way back, it may have a digit too many")
            }
        }));
        doubts
    }

    /// A site for which the roads to half of its neighbours or more, and to two at least, are among these.
    fn common_end(&self, pairs: &[usize]) -> Option<usize> {
        let size = self.lines.sites.len();
        let ends = pairs.iter().flat_map(|&pair| self.lines.ends(pair));
        let mut counts = vec![0; size];
        ends.for_each(|end| counts[end] += 1);
        let site = (0..size).max_by_key(|&site| counts[site])?;
        let neighbours = |test: &dyn Fn(usize) -> bool| {
            (0..size).filter(|&other| other != site && (test(site * size + other) || test(other * size + site))).count()
        };
        let badly_joined = neighbours(&|pair| pairs.contains(&pair));
        (badly_joined >= 2 && 2 * badly_joined >= neighbours(&|pair| self.km[pair] > 0.0)).then_some(site)
    }

    /// `hours` has the layout of the km. `stating` gives the mend that says in which unit they are.
    pub fn check_hours(&self, hours: &[f64], stating: &dyn Fn(&str) -> Message) -> Vec<Doubt<usize>> {
        let speed =
            |pair: usize| (self.km[pair] > SAME_TOWN_KM && hours[pair] > 0.0).then(|| self.km[pair] / hours[pair]);
        let reading = |pair: usize, kmh: f64| {
            let [km, hours, kmh] = [self.km[pair], hours[pair], kmh].map(shown);
            format!("{} is read as {km} km in {hours} hours, which is {kmh} km/h", self.lines.name(pair))
        };
        if let Some((pair, kmh)) = self.usual(speed).filter(|usual| !USUAL_KMH.contains(&usual.1)) {
            let fits = |factor: f64| (20.0..=130.0).contains(&(kmh * factor));
            let mend = match () {
                () if fits(60.0) => stating("min").after("if the times are in minutes, "),
                () if fits(3600.0) => stating("s").after("if the times are in seconds, "),
                () if fits(1.0 / 24.0) => "if the times are fractions of a day, format the cells as [h]:mm".into(),
                () => stating("s").after("check the units of both, and for times in seconds or so, "),
            };
            let message = mend.after(format!("{}, and most pairs are like it; ", reading(pair, kmh)));
            return vec![Doubt { about: pair, kind: "unit of hours", is_error: !POSSIBLE_KMH.contains(&kmh), message }];
        }
        let odd = self.given().filter_map(|pair| Some((pair, speed(pair).filter(|kmh| !POSSIBLE_KMH.contains(kmh))?)));
        let doubt = |(pair, kmh): (usize, f64)| {
            let is_error = kmh > *POSSIBLE_KMH.end();
            let (kind, cause) = match is_error {
                true => ("fast road", "no carrier is so fast, so one of the two may have a slip"),
                // Waiting for a ferry can take a day or two.
                false if hours[pair] < 72.0 && self.lines.crosses_water(pair) => return None,
                false => ("slow road", "the time may be in minutes"),
            };
            Some(Doubt {
                about: pair,
                kind,
                is_error,
                message: format!("{}; {cause}: mend it", reading(pair, kmh)).into(),
            })
        };
        odd.take(MOST_SUSPECTS).filter_map(doubt).collect()
    }
}
