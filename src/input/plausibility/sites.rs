//! One site against where the others lie, and all of them against the Earth.

use super::{Doubt, median, shown};
use crate::input::Message;
use crate::model::land::is_land;
use crate::model::{Position, Site};

/// Further than this from the others, a site is looked at for a slip.
const FAR_KM: f64 = 2000.0;
/// Further than any port that carriers drive to.
const OVERSEAS_KM: f64 = 5000.0;
/// Wider than a continent.
const WIDE_KM: f64 = 8000.0;
/// Half way round the Earth.
pub const FURTHEST_KM: f64 = 20_000.0;

/// How the coordinates are used, and how their reading can be changed.
pub struct Coordinates<'a> {
    /// Whether distances come from them. Otherwise a slip spoils only the map, and is no error.
    pub give_distances: bool,
    /// Whether the file has said that x and y are lengths.
    pub have_a_unit: bool,
    pub metres_mend: Message,
    pub degrees_mend: &'a str,
}

/// The kind of doubt about one site whose lat and lon have changed places.
pub const SWAPPED: &str = "swapped place";

/// Each doubt is about a site, by its index.
pub fn check(sites: &[Site], coordinates: &Coordinates) -> Vec<Doubt<usize>> {
    let mut doubts = misplaced(sites);
    doubts.extend(all_swapped(sites));
    let size = unbelievable_size(sites, coordinates).filter(|_| doubts.is_empty());
    doubts.extend(size.or_else(|| degrees(sites, coordinates)));
    for doubt in &mut doubts {
        doubt.is_error &= coordinates.give_distances;
    }
    doubts
}

/// The sites with lat and lon, or with x and y: each index with its two numbers.
fn places(sites: &[Site], on_globe: bool) -> Vec<(usize, [f64; 2])> {
    let place = |(index, site): (usize, &Site)| match site.position? {
        Position::Globe { lat, lon } => on_globe.then_some((index, [lat, lon])),
        Position::Plane { x, y } => (!on_globe).then_some((index, [x, y])),
    };
    sites.iter().enumerate().filter_map(place).collect()
}

fn centre(places: &[(usize, [f64; 2])]) -> [f64; 2] {
    [0, 1].map(|axis| median(places.iter().map(|place| place.1[axis])).unwrap_or_default())
}

fn globe_km([lat, lon]: [f64; 2], [lat2, lon2]: [f64; 2]) -> f64 {
    Position::Globe { lat, lon }.straight_km(Position::Globe { lat: lat2, lon: lon2 }).unwrap_or_default()
}

fn plane_km([x, y]: [f64; 2], [x2, y2]: [f64; 2]) -> f64 {
    (x - x2).hypot(y - y2)
}

/// The outlines are coarse, so a quay or a small island may lie a little off them.
fn is_near_land([lat, lon]: [f64; 2]) -> bool {
    const STEPS: [f64; 5] = [0.0, -0.15, 0.15, -0.3, 0.3];
    STEPS.iter().any(|north| STEPS.iter().any(|east| is_land(lat + north, lon + east)))
}

/// The sites that lie apart from the others in a way that a slip explains best.
pub fn misplaced(sites: &[Site]) -> Vec<Doubt<usize>> {
    let mut doubts = unplaced(sites);
    let mut on_globe = places(sites, true);
    on_globe.retain(|place| doubts.iter().all(|doubt| doubt.about != place.0));
    if on_globe.len() >= 3 {
        let centre = centre(&on_globe);
        let usual = median(on_globe.iter().map(|place| globe_km(centre, place.1))).unwrap_or_default();
        let doubt = |&(index, place): &(usize, [f64; 2])| {
            let Slip { kind, is_error, why } = slip_on_globe(place, centre, usual)?;
            let off = shown(globe_km(centre, place));
            let message = format!("{:?} is {off} km from the others{why}", sites[index].id);
            Some(Doubt { about: index, kind, is_error, message: message.into() })
        };
        doubts.extend(on_globe.iter().filter_map(doubt));
    }
    doubts.extend(far_on_plane(sites));
    doubts
}

/// What may have put a site where it is.
struct Slip {
    kind: &'static str,
    is_error: bool,
    /// Ends a sentence on how far off the site is.
    why: String,
}

/// `usual` is how far the others are from their centre.
fn slip_on_globe(place: [f64; 2], centre: [f64; 2], usual: f64) -> Option<Slip> {
    const NEAR_KM: f64 = 300.0;
    let ([lat, lon], off) = (place, globe_km(centre, place));
    if off < NEAR_KM.max(3.0 * usual) {
        // Near Greenwich, a lost sign moves a site only a little way.
        let has_lost_its_sign = globe_km(centre, [lat, -lon]) < off && !is_near_land(place) && is_land(lat, -lon);
        let words = " and at sea, but on land with the other sign on its lon; check the sign";
        return has_lost_its_sign.then(|| Slip { kind: "place at sea", is_error: false, why: words.into() });
    }
    let (is_far, is_at_sea) = (off > FAR_KM.max(5.0 * usual), !is_near_land(place));
    let repairs = [
        ([lon, lat], "with lat and lon swapped; swap them"),
        ([lat, -lon], "with the other sign on its lon; mend the sign"),
        ([-lat, lon], "with the other sign on its lat; mend the sign"),
        ([10.0 * lat, lon], "with ten times its lat; mend the decimal point"),
        ([lat, 10.0 * lon], "with ten times its lon; mend the decimal point"),
        ([lat, lon / 10.0], "with a tenth of its lon; mend the decimal point"),
    ];
    let valid = repairs.into_iter().filter(|([lat, lon], _)| lat.abs() <= 90.0 && lon.abs() <= 180.0);
    let is_home = |km: f64| km < (off / 4.0).max((2.0 * usual).min(off / 2.0));
    let repair = valid.map(|(place, words)| (globe_km(centre, place), words)).find(|repair| is_home(repair.0));
    let sea = if is_at_sea { " and at sea" } else { "" };
    match repair {
        // Lisbon would lie in Sardinia with the other sign, so a place on land must be overseas to count.
        Some((km, words)) if is_at_sea || off > OVERSEAS_KM || is_far && words.contains("swapped") => {
            let kind = if words.contains("swapped") { SWAPPED } else { "repairable place" };
            Some(Slip { kind, is_error: true, why: format!("{sea}, but {} km {words}", shown(km)) })
        }
        _ if is_at_sea => {
            Some(Slip { kind: "place at sea", is_error: false, why: format!("{sea}; check its lat and lon") })
        }
        _ if off > OVERSEAS_KM.max(8.0 * usual) => Some(Slip {
            kind: "place overseas",
            is_error: false,
            why: "; a geocoder may have found a namesake, so check its lat and lon".into(),
        }),
        _ => None,
    }
}

/// Geocoders put at 0, 0 or at -1, -1 what they cannot find.
fn unplaced(sites: &[Site]) -> Vec<Doubt<usize>> {
    let is_a_mark = |place: &(usize, [f64; 2])| [[0.0; 2], [-1.0; 2], [1.0; 2]].contains(&place.1);
    let (marked, others): (Vec<_>, Vec<_>) = places(sites, true).into_iter().partition(is_a_mark);
    if others.is_empty() || others.iter().any(|place| globe_km(place.1, [0.0; 2]) <= FAR_KM) {
        return Vec::new();
    }
    let doubt = |(index, [lat, lon]): (usize, [f64; 2])| {
        let id = &sites[index].id;
        let message = format!("{lat}, {lon} is at sea, far from the other sites; give the real lat and lon of {id:?}");
        Doubt { about: index, kind: "unplaced", is_error: true, message: message.into() }
    };
    marked.into_iter().map(doubt).collect()
}

fn far_on_plane(sites: &[Site]) -> Vec<Doubt<usize>> {
    let places = places(sites, false);
    let centre = centre(&places);
    let offs = places.iter().map(|place| plane_km(centre, place.1)).filter(|&off| off > 0.0);
    // The lower of two middles, so that one far site among three is not the usual.
    let usual = median(offs.map(|off| -off)).map_or(0.0, f64::abs);
    let doubt = |&(index, place): &(usize, [f64; 2])| {
        let off = Some(plane_km(centre, place)).filter(|&off| off > OVERSEAS_KM.max(15.0 * usual))?;
        let (id, usual) = (&sites[index].id, shown(usual));
        let message = format!(
            "{id:?} is {} km from the others, which lie about {usual} km from their centre; its x and y may be in \
             metres or have a digit too many, so check them",
            shown(off)
        );
        Some(Doubt { about: index, kind: "far on the plane", is_error: off > FURTHEST_KM, message: message.into() })
    };
    places.iter().filter_map(doubt).collect()
}

/// How many of these places are on land with the latitude first, and how many with it second.
fn ashore(places: &[(usize, [f64; 2])]) -> [usize; 2] {
    [[0, 1], [1, 0]].map(|[lat, lon]| places.iter().filter(|place| is_land(place.1[lat], place.1[lon])).count())
}

fn all_swapped(sites: &[Site]) -> Option<Doubt<usize>> {
    let places = Some(places(sites, true)).filter(|places| places.len() >= 3)?;
    let ([as_written, if_swapped], all) = (ashore(&places), places.len());
    if 4 * if_swapped < 3 * all || 4 * as_written >= 3 * if_swapped {
        return None;
    }
    let &(index, _) = places.iter().find(|(_, [lat, lon])| !is_land(*lat, *lon))?;
    let message = format!(
        "{} of {all} sites lie at sea, such as {:?}, and would be on land with lat and lon swapped; check the two",
        all - as_written,
        sites[index].id
    );
    Some(Doubt { about: index, kind: "all swapped", is_error: false, message: message.into() })
}

/// Two sites, by their indices, and the km between them.
struct Span {
    one: usize,
    other: usize,
    km: f64,
}

/// The two sites that are furthest apart along x or y.
fn widest(places: &[(usize, [f64; 2])]) -> Option<Span> {
    let along = |axis: usize| {
        let by_axis = |a: &&(usize, [f64; 2]), b: &&(usize, [f64; 2])| a.1[axis].total_cmp(&b.1[axis]);
        let (low, high) = (places.iter().min_by(by_axis)?, places.iter().max_by(by_axis)?);
        Some(Span { one: low.0, other: high.0, km: plane_km(low.1, high.1) })
    };
    [along(0)?, along(1)?].into_iter().max_by(|a, b| a.km.total_cmp(&b.km))
}

fn unbelievable_size(sites: &[Site], coordinates: &Coordinates) -> Option<Doubt<usize>> {
    let Span { one, other, km } = widest(&places(sites, false)).filter(|widest| widest.km > WIDE_KM)?;
    let is_error = km > FURTHEST_KM;
    let message = format!(
        "{:?} is {} km from {:?}, {}; if x and y are in metres, ",
        sites[other].id,
        shown(km),
        sites[one].id,
        if is_error { "further than any two places on Earth" } else { "which is wider than a continent" },
    );
    let message = coordinates.metres_mend.clone().after(message);
    Some(Doubt { about: other, kind: "size", is_error, message })
}

/// Maps export degrees under the names X and Y, which are km here.
fn degrees(sites: &[Site], coordinates: &Coordinates) -> Option<Doubt<usize>> {
    let places = places(sites, false);
    let could_be_degrees = |&(_, [x, y]): &(usize, [f64; 2])| x.abs().max(y.abs()) <= 180.0;
    let with_decimals = places.iter().filter(|(_, [x, y])| x.fract() != 0.0 || y.fract() != 0.0).count();
    let Span { one, other, km } = widest(&places)?;
    // A small network in km lies around its origin, and a country's degrees lie far from theirs.
    let is_off_origin = plane_km(centre(&places), [0.0; 2]) > 1.5 * km;
    if coordinates.have_a_unit || !is_off_origin || 2 * with_decimals <= places.len() {
        return None;
    }
    if !places.iter().all(could_be_degrees) || ashore(&places).iter().all(|&on_land| 4 * on_land < 3 * places.len()) {
        return None;
    }
    let message = format!(
        "x and y are read as km, which puts {:?} {} km from {:?}, but they look like degrees; {}",
        sites[other].id,
        shown(km),
        sites[one].id,
        coordinates.degrees_mend
    );
    Some(Doubt { about: other, kind: "degrees", is_error: false, message: message.into() })
}
