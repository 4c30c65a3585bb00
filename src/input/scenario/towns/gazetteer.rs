//! The world's towns of 500 people or more, from GeoNames. `docs/tools/make_towns.py` makes the asset.

use std::io::{Cursor, Read};
use std::sync::LazyLock;

use smol_str::SmolStr;
use zip::ZipArchive;

use crate::input::table::{lists, plain};

/// What exports write for a country, besides its ISO codes and its English name.
const COUNTRY_WORDS: [(&str, &str); 17] = [
    ("DE", "d deutschland allemagne alemania"),
    ("GB", "uk greatbritain britain grossbritannien royaumeuni"),
    ("US", "unitedstatesofamerica"),
    ("FR", "f frankreich francia"),
    ("ES", "e espana spanien espagne"),
    ("IT", "i italia italien italie"),
    ("AT", "a osterreich autriche"),
    ("CH", "schweiz suisse"),
    ("BE", "b belgie belgique belgien"),
    ("NL", "nederland netherlands holland niederlande paysbas"),
    ("PL", "polska polen pologne"),
    ("CZ", "czechrepublic cesko tschechien"),
    ("PT", "p"),
    ("SE", "s sverige schweden"),
    ("DK", "danmark danemark"),
    ("HU", "h magyarorszag ungarn"),
    ("CN", "中国"),
];

const SHORT_FORMS: [(&str, &str); 3] = [("st", "saint sainte sankt ste"), ("ft", "fort"), ("mt", "mount")];

/// A county, or as much of one as is known.
pub struct Area {
    pub country: &'static str,
    pub state_code: &'static str,
    pub state: &'static str,
    pub county: &'static str,
}

pub struct Town {
    pub name: &'static str,
    pub lat: f64,
    pub lon: f64,
    pub people: f64,
    area: u32,
}

/// One of a town's names.
pub struct Entry {
    key: SmolStr,
    town: u32,
    pub is_main_name: bool,
}

struct Gazetteer {
    areas: Vec<Area>,
    towns: Vec<Town>,
    /// By their keys.
    entries: Vec<Entry>,
}

fn unpacked(name: &str) -> String {
    let (packed, mut text) = (include_bytes!("../../../../assets/towns.zip"), String::new());
    let mut archive = ZipArchive::new(Cursor::new(packed)).expect("the asset is an archive");
    archive.by_name(name).expect("the asset has this file").read_to_string(&mut text).expect("it is text");
    text
}

/// A line that begins with # is the area of the towns below it.
static TOWNS: LazyLock<String> = LazyLock::new(|| unpacked("towns.tsv"));
static COUNTRIES: LazyLock<String> = LazyLock::new(|| unpacked("countries.tsv"));

static GAZETTEER: LazyLock<Gazetteer> = LazyLock::new(|| {
    let (mut areas, mut towns, mut entries) = (Vec::new(), Vec::new(), Vec::new());
    for line in TOWNS.lines() {
        let cells: Vec<&str> = line.split('\t').collect();
        if let Some(country) = cells[0].strip_prefix('#') {
            areas.push(Area { country, state_code: cells[1], state: cells[2], county: cells[3] });
            continue;
        }
        let [lat, lon, people] = [0, 1, 2].map(|cell| cells[cell].parse().expect("the asset has numbers here"));
        let entry =
            |(at, name): (usize, &&str)| Entry { key: key(name), town: towns.len() as u32, is_main_name: at == 0 };
        entries.extend(cells[3..].iter().enumerate().map(entry));
        towns.push(Town { name: cells[3], lat, lon, people, area: areas.len() as u32 - 1 });
    }
    entries.sort_by(|a, b| a.key.cmp(&b.key));
    Gazetteer { areas, towns, entries }
});

/// The same for the usual spellings of a name: with or without accents, ü or ue, Saint or St.
fn key(name: &str) -> SmolStr {
    let mut key = String::with_capacity(name.len());
    for word in name.split([' ', '-', '.']).map(plain) {
        let word = SHORT_FORMS.iter().find(|(_, long)| lists(long, &word)).map_or(word.as_str(), |(short, _)| short);
        for letter in word.chars() {
            match letter {
                'e' if key.ends_with(['a', 'o', 'u']) => {}
                'ł' => key.push('l'),
                'ø' => key.push('o'),
                'æ' => key.push('a'),
                other => key.push(other),
            }
        }
    }
    key.strip_suffix('市').unwrap_or(&key).into()
}

impl Entry {
    pub fn town(&self) -> &'static Town {
        &GAZETTEER.towns[self.town as usize]
    }
}

impl Town {
    pub fn area(&self) -> &'static Area {
        &GAZETTEER.areas[self.area as usize]
    }

    /// Such as "Newport (Isle of Wight, England, GB)".
    pub fn described(&self) -> String {
        let Area { country, state, county, .. } = *self.area();
        let mut areas = vec![county, state, country];
        areas.retain(|area| !area.is_empty() && !area.contains(self.name));
        format!("{} ({})", self.name, areas.join(", "))
    }
}

fn beginning_with(start: &str) -> &'static [Entry] {
    let from_there = &GAZETTEER.entries[GAZETTEER.entries.partition_point(|entry| entry.key.as_str() < start)..];
    &from_there[..from_there.partition_point(|entry| entry.key.starts_with(start))]
}

pub fn named(name: &str) -> Vec<&'static Entry> {
    let wanted = key(name);
    beginning_with(&wanted).iter().take_while(|entry| entry.key == wanted && !wanted.is_empty()).collect()
}

/// Those whose name goes on with more words, as Frankfurt am Main does.
pub fn named_at_more_length(name: &str) -> Vec<&'static Entry> {
    let wanted = key(name);
    let goes_on = |entry: &&Entry| {
        let full = entry.town().name;
        entry.is_main_name && full.match_indices([' ', '-', '/']).any(|(end, _)| key(&full[..end]) == wanted)
    };
    if wanted.len() < 3 { Vec::new() } else { beginning_with(&wanted).iter().filter(goes_on).collect() }
}

/// Those that one slip of the pen would turn into this name, or two if it is long. The first letters must be right.
pub fn spelt_like(name: &str) -> Vec<&'static Entry> {
    let wanted: Vec<char> = key(name).chars().collect();
    let Some(start) = wanted.get(..2).filter(|_| wanted.len() >= 5) else { return Vec::new() };
    let slips = if wanted.len() >= 8 { 2 } else { 1 };
    let is_alike = |entry: &&Entry| {
        let letters: Vec<char> = entry.key.chars().collect();
        letters.len().abs_diff(wanted.len()) <= slips && strsim::generic_damerau_levenshtein(&letters, &wanted) <= slips
    };
    beginning_with(&String::from_iter(start)).iter().filter(|entry| entry.is_main_name).filter(is_alike).collect()
}

/// Its ISO code.
pub fn country(text: &str) -> Option<&'static str> {
    let word = plain(text);
    let listed = COUNTRY_WORDS.iter().find(|(_, words)| lists(words, &word)).map(|(code, _)| *code);
    listed.or_else(|| {
        COUNTRIES.lines().find(|line| line.split('\t').any(|name| plain(name) == word)).map(|line| &line[..2])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_town_is_found_under_its_usual_spellings() {
        let largest =
            |entries: Vec<&Entry>| entries.iter().map(|entry| entry.town()).max_by_key(|town| town.people as u64);
        for (written, name) in [
            ("MUENCHEN", "Munich"),
            ("München", "Munich"),
            ("St. Etienne", "Saint-Étienne"),
            ("Lodz", "Łódź"),
            ("Ft. Wayne", "Fort Wayne"),
            ("武汉市", "Wuhan"),
            ("stoke on trent", "Stoke-on-Trent"),
        ] {
            assert_eq!(largest(named(written)).map(|town| town.name), Some(name), "{written}");
        }
        assert_eq!(largest(named_at_more_length("Newcastle")).unwrap().name, "Newcastle upon Tyne");
        assert_eq!(largest(spelt_like("Birmingam")).unwrap().area().country, "GB");
        assert!(named("").is_empty() && named("Xqzzy").is_empty());
        assert_eq!(
            ["Deutschland", "UK", "usa", "Spain", "Kent"].map(country),
            [Some("DE"), Some("GB"), Some("US"), Some("ES"), None]
        );
    }
}
