//! Road distances and driving hours: from tables, from chains of their links, or from the straight line.

mod chain;
mod gaps;
mod matrix;
mod pairs;
mod table;
mod units;
mod values;

use super::loader::Loader;
use super::schema::NetworkKeys;
use crate::input::plausibility::roads::{Roads as Measured, StraightLines};
use crate::input::rules::SiteNames;
use crate::input::{Message, NoticeId};
use crate::model::Site;
use pairs::{Pairs, Places};
use table::RoadsReader;
pub use units::Unit;
use values::{Given, Wanted};

const GLOBE_ROAD_FACTOR: f64 = 1.25;
/// So many of the sites without roads are looked for under another spelling.
const MOST_LOOKED_FOR: usize = 50;

/// Each has a row for each origin.
pub struct Roads {
    pub km: Vec<f64>,
    /// NaN where the speed decides.
    pub hours: Option<Vec<f64>>,
}

/// What the tables give.
pub struct Tables {
    given: Given,
    places: Places,
    /// Whether they had no problem.
    is_read_whole: bool,
}

impl Tables {
    pub fn read(keys: &mut NetworkKeys, names: &SiteNames, sites: usize, loader: &mut Loader) -> Option<Self> {
        let (mut places, known_problems) = (Places::new(names.clone(), sites), loader.problems.count());
        let given = read_tables(keys, &mut places, loader)?;
        Some(Self { given, places, is_read_whole: loader.problems.count() == known_problems })
    }

    /// The km and the hours, with NaN where none is given.
    pub fn as_written(&self) -> [Option<&[f64]>; 2] {
        let Given { km, hours } = &self.given;
        [km.as_ref().map(|km| &km.pairs.values[..]), hours.as_ref().map(|hours| &hours.pairs.values[..])]
    }

    /// `is_used` says of each site whether a carrier may go there. The others need no roads. If sites `are_by_town`, a
    /// road that does not fit them may well be right.
    pub fn complete(
        self,
        keys: &mut NetworkKeys,
        sites: &[Site],
        are_by_town: bool,
        is_used: &[bool],
        loader: &mut Loader,
    ) -> Roads {
        let Self { given: Given { mut km, mut hours }, places, is_read_whole } = self;
        let lines = StraightLines { sites };
        let factor = *keys.road_factor.get_or_insert(if lines.are_on_globe() { GLOBE_ROAD_FACTOR } else { 1.0 });
        let (is_allowed, problems) = (loader.context.allows_implausible, &mut loader.problems);
        let known_problems = problems.count();
        let mut mark_notices = Vec::new();
        if let Some(km) = &mut km {
            mark_notices.extend(gaps::without_marks(km, sites, true, problems));
            gaps::warn_of_free_roads(&km.pairs, sites, problems);
            let measured = Measured { lines, km: &km.pairs.values };
            for doubt in measured.check_km(&|word| km.reading.stating(word)) {
                km.pairs.report(&doubt, &lines.name(doubt.about), is_allowed || are_by_town, problems);
            }
        }
        let has_sound_km = is_read_whole && problems.count() == known_problems;
        if let Some(hours) = &mut hours {
            mark_notices.extend(gaps::without_marks(hours, sites, false, problems));
        }

        let mut km = km.map_or_else(|| Pairs::new("", sites.len()), |km| km.pairs);
        let written_hours = hours.as_ref().map(|hours| hours.pairs.values.clone());
        if keys.both_ways {
            km.mirror();
            hours.iter_mut().for_each(|hours| hours.pairs.mirror());
        }
        if keys.chain_links {
            chain::fill(&mut km, hours.as_mut().map(|hours| &mut hours.pairs), sites.len() + places.others.len());
        }
        let network = Network { sites, is_used, places: &places, mark_notices };
        if keys.distances.is_some() && is_read_whole {
            network.report_missing(&km, keys, factor, loader);
        }
        estimate_missing(&mut km.values, lines, factor);
        if let Some((hours, written)) = hours.as_ref().zip(written_hours).filter(|_| has_sound_km) {
            let measured = Measured { lines, km: &km.values };
            for doubt in measured.check_hours(&written, &|word| hours.reading.stating(word)) {
                hours.pairs.report(&doubt, &lines.name(doubt.about), is_allowed, &mut loader.problems);
            }
            network.warn_of_sites_without_hours(&hours.pairs, loader);
        }
        Roads { km: km.values, hours: hours.map(|hours| hours.pairs.values) }
    }
}

fn read_tables(keys: &mut NetworkKeys, places: &mut Places, loader: &mut Loader) -> Option<Given> {
    let NetworkKeys { distance_unit, time_unit, .. } = *keys;
    let wanted = Wanted { km: true, hours: keys.hours.is_none(), distance_unit, time_unit };
    let mut read = |key: &'static str, source: &mut Option<_>, wanted: Wanted| {
        let Some(source) = source else { return Some(Given::default()) };
        let (given, with_others) = loader.table(key, source, RoadsReader { wanted, places: places.clone() })?;
        *places = with_others;
        Some(given)
    };
    let distances = read("network.distances", &mut keys.distances, wanted);
    let times = read("network.hours", &mut keys.hours, Wanted { km: false, hours: true, ..wanted });
    let (distances, times) = (distances?, times?);
    Some(Given { km: distances.km, hours: times.hours.or(distances.hours) })
}

/// From the straight line. A pair without one has a site that nobody goes to, and gets the longest distance.
fn estimate_missing(km: &mut [f64], lines: StraightLines, factor: f64) {
    let longest = km.iter().copied().fold(0.0, f64::max);
    for (pair, value) in km.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
        *value = lines.km(pair).map_or(longest, |line| line * factor);
    }
}

struct Network<'a> {
    sites: &'a [Site],
    is_used: &'a [bool],
    places: &'a Places,
    /// The warnings of values that stand for no road.
    mark_notices: Vec<NoticeId>,
}

impl Network<'_> {
    /// The pairs of two used sites that have no value.
    fn missing(&self, pairs: &Pairs) -> impl Iterator<Item = [usize; 2]> {
        let used = || (0..self.sites.len()).filter(|&site| self.is_used[site]);
        let all = used().flat_map(move |from| used().map(move |to| [from, to]));
        all.filter(|&ends| ends[0] != ends[1] && pairs.get(ends).is_none())
    }

    /// The used sites that lack a value in half of their pairs or more.
    fn neglected(&self, pairs: &Pairs) -> Vec<&Site> {
        let mut gaps = vec![0; self.sites.len()];
        self.missing(pairs).flatten().for_each(|site| gaps[site] += 1);
        let others = self.is_used.iter().filter(|&&is_used| is_used).count().saturating_sub(1).max(1);
        let mut sites: Vec<(&Site, usize)> = self.sites.iter().zip(gaps).filter(|site| site.1 >= others).collect();
        sites.sort_by_key(|site| std::cmp::Reverse(site.1));
        sites.into_iter().map(|site| site.0).take(MOST_LOOKED_FOR).collect()
    }

    fn report_missing(&self, km: &Pairs, keys: &NetworkKeys, factor: f64, loader: &mut Loader) {
        let name = |ends: [usize; 2]| ends.map(|end| self.sites[end].id.as_str()).join(" to ");
        let examples: Vec<String> = self.missing(km).take(3).map(name).collect();
        if examples.is_empty() {
            return;
        }
        let used = self.is_used.iter().filter(|&&is_used| is_used).count();
        let (count, all) = (self.missing(km).count(), used * (used - 1));
        let gaps = format!("{count} of the {all} pairs of sites, such as {}", examples.join(", "));
        let slip = gaps::misspelling(self.neglected(km).into_iter(), self.places);
        if keys.fill_missing {
            let slip = slip.map(|slip| format!(" {slip}.")).unwrap_or_default();
            let notice = format!("The distances lack {gaps}. These use {factor} times the straight line.{slip}");
            return loader.problems.notice(notice);
        }
        let setting = |key: &str| match loader.context.is_draft {
            true => Message::flag(key, true).after(", or add "),
            false => format!(", or set {key} = true").into(),
        };
        let others = self.places.others.first().map(|other| format!(" (its {other:?} is not among the sites)"));
        let first_mend = slip.unwrap_or("add them".into());
        let mut message = Message::from(format!("lacks {gaps}{}; {first_mend}", others.unwrap_or_default()));
        if !keys.chain_links && self.neglected_wholly(km).is_none() {
            message =
                message.then(setting("network.chain_links")).then(" to go by the shortest chain of the roads given");
        }
        if self.sites.iter().all(|site| site.position.is_some()) {
            message = message.then(setting("network.fill_missing")).then(" to use the straight line");
        }
        loader.faults.add("network.distances", message);
        // A pair that was marked as having no road is in the file all the same, so the error must explain itself.
        for &notice in &self.mark_notices {
            loader.problems.repeat_as_hint(notice);
        }
    }

    /// A used site that no road leads to or from.
    fn neglected_wholly(&self, pairs: &Pairs) -> Option<&Site> {
        let has_road = |site: usize| {
            (0..self.sites.len()).any(|other| pairs.get([site, other]).or(pairs.get([other, site])).is_some())
                || pairs.beyond.keys().any(|ends| ends.contains(&site))
        };
        (0..self.sites.len()).find(|&site| self.is_used[site] && !has_road(site)).map(|site| &self.sites[site])
    }

    /// Hours may be left out, but a table that misses a site by its spelling is not meant to.
    fn warn_of_sites_without_hours(&self, hours: &Pairs, loader: &mut Loader) {
        let Some(other) = self.places.others.first() else { return };
        let slip = gaps::misspelling(self.neglected(hours).into_iter(), self.places).or_else(|| {
            let site = self.neglected_wholly(hours)?;
            Some(format!("it has none for {:?}, and its {other:?} is not among the sites", site.id))
        });
        if let Some(slip) = slip {
            loader.problems.notice(format!("{}: some driving times follow from the speed: {slip}.", hours.table));
        }
    }
}
