//! Latitudes and longitudes as maps and people write them: with minutes and seconds, with a letter, or both in one cell.

use crate::input::table::{Heading, Record};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Lat,
    Lon,
}

/// An O is east in German and west in French and Spanish, and so is none of these.
const LETTERS: [(char, Axis, f64); 4] =
    [('N', Axis::Lat, 1.0), ('S', Axis::Lat, -1.0), ('E', Axis::Lon, 1.0), ('W', Axis::Lon, -1.0)];
const MARKS: &str = "°º˚'′’\"″”: ";

/// The degrees in a text such as `52°25'12"N` or `83.54 W`, and its axis if it has a letter.
fn angle(text: &str) -> Option<(f64, Option<Axis>)> {
    let text = text.trim().to_uppercase();
    let lettered = LETTERS.iter().find_map(|&(letter, axis, sign)| {
        Some((text.strip_suffix(letter).or(text.strip_prefix(letter))?, Some(axis), sign))
    });
    let signed = text.strip_prefix(['-', '−']).map(|rest| (rest, None, -1.0));
    let (digits, axis, sign) = lettered.or(signed).unwrap_or((text.trim_start_matches('+'), None, 1.0));
    let number = |part: &str| {
        let is_plain = part.chars().all(|sign| sign.is_ascii_digit() || ".,".contains(sign));
        part.replace(',', ".").parse::<f64>().ok().filter(|_| is_plain)
    };
    let parts = digits.split(|sign| MARKS.contains(sign)).filter(|part| !part.is_empty());
    let parts = parts.map(number).collect::<Option<Vec<f64>>>()?;
    let (_, leading) = parts.split_last()?;
    let is_sound = parts.len() <= 3
        && leading.iter().all(|part| part.fract() == 0.0)
        && parts[1..].iter().all(|&part| part < 60.0);
    let degrees: f64 = parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, in_a_degree)| part / in_a_degree).sum();
    (is_sound && degrees <= 180.0).then_some((sign * degrees, axis))
}

pub fn in_cell(record: &mut Record, field: &str, axis: Axis) -> Option<f64> {
    match record.holds_a_number(field) {
        true => record.number(field, -180.0..=180.0),
        false => record.parsed(field, |cell| degrees(&cell.text(), axis)),
    }
}

/// A number that is no latitude is a fault of the record.
pub fn latitude(record: &mut Record, field: &str, lat: f64) -> Option<f64> {
    if lat.abs() > 90.0 {
        record.fault(field, "range", || {
            format!("is {lat}, but latitudes run from -90 to 90; lat and lon may be swapped")
        });
        return None;
    }
    Some(lat)
}

/// For a cell that is no plain number.
fn degrees(text: &str, wanted: Axis) -> Result<f64, String> {
    let example = if wanted == Axis::Lat { "52.42 or 52°25'12\"N" } else { "-83.54 or 83°32'24\"W" };
    match angle(text) {
        Some((_, Some(axis))) if axis != wanted => {
            Err(format!("{text} is on the other axis; lat and lon may be swapped"))
        }
        Some((degrees, _)) => Ok(degrees),
        None => Err(format!("{text:?} is no coordinate; write it like {example}")),
    }
}

/// The latitude and the longitude in one cell. The latitude is first, unless letters, the header or the form say otherwise.
pub fn pair(text: &str, header: &Heading) -> Option<[f64; 2]> {
    let upper = text.trim().to_uppercase();
    // GIS tools write x before y.
    let point = upper.strip_prefix("POINT");
    let inner = point.unwrap_or(&upper).trim().trim_matches(['(', ')', '[', ']']);
    let cuts = |signs: &'static str| inner.match_indices(move |sign| signs.contains(sign));
    let halves = |(at, sign): (usize, &str)| angle(&inner[..at]).zip(angle(&inner[at + sign.len()..]));
    // A text that can be cut in two ways, as 52,4,10 can, is no pair.
    let only_cut = |signs: &'static str| {
        let mut pairs: Vec<_> = cuts(signs).filter_map(halves).collect();
        pairs.dedup();
        pairs.pop().filter(|_| pairs.is_empty())
    };
    let at_comma_and_space = || inner.find(", ").and_then(|at| halves((at, ", ")));
    let (first, second) =
        only_cut(";/|，").or_else(at_comma_and_space).or_else(|| only_cut(" ")).or_else(|| only_cut(","))?;

    let place = |words: [&str; 3]| words.iter().filter_map(|word| header.plain.find(word)).min();
    let is_named_lon_first =
        place(["lon", "lng", "经"]).zip(place(["lat", "breit", "纬"])).is_some_and(|(lon, lat)| lon < lat);
    let is_lon_first = match (first.1, second.1) {
        (Some(one), Some(other)) if one == other => return None,
        (Some(axis), _) => axis == Axis::Lon,
        (_, Some(axis)) => axis == Axis::Lat,
        (None, None) => point.is_some() || is_named_lon_first || header.has_any_part("geom geojson"),
    };
    Some(if is_lon_first { [second.0, first.0] } else { [first.0, second.0] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn minutes_seconds_and_letters_give_degrees() {
        for text in ["83.54 W", "W83,54", "83°32'24\"W", "-83° 32′ 24″", "83 32.4 w", "-83:32:24"] {
            assert!((degrees(text, Axis::Lon).unwrap() + 83.54).abs() < 1e-9, "{text}");
        }
        for text in ["52.4 N", "10.5 O", "10°61'E", "10.5°30'E", "-10 W", "east"] {
            assert!(degrees(text, Axis::Lon).is_err(), "{text}");
        }
    }

    #[test]
    fn a_pair_has_its_latitude_first_unless_it_shows_otherwise() {
        for (header, text) in [
            ("GPS", "52.5, -10.75"),
            ("GPS", "(52.5,-10.75)"),
            ("GPS", "52,5; -10,75"),
            ("GPS", "52,5, -10,75"),
            ("GPS", "52°30'N 10°45'W"),
            ("GPS", "W 10.75 N 52.5"),
            ("geom", "POINT (-10.75 52.5)"),
            ("Lng/Lat", "-10.75 52.5"),
        ] {
            assert_eq!(pair(text, &Heading::new(header)), Some([52.5, -10.75]), "{text}");
        }
        for text in ["52.5", "52,4,10", "52 N, 10 S", "Main Street 5"] {
            assert_eq!(pair(text, &Heading::new("GPS")), None, "{text}");
        }
    }
}
