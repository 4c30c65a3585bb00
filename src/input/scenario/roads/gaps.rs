//! Pairs without a road: those that a table marks so, and those that it lacks.

use super::pairs::{Pairs, Places};
use super::units::Unit;
use super::values::{Column, NO_ROAD_MARK};
use crate::input::error::nearest;
use crate::input::plausibility::placeholders::{Marks, is_all_nines, is_negative_mark};
use crate::input::plausibility::roads::{SAME_TOWN_KM, StraightLines};
use crate::input::{NoticeId, Problems};
use crate::model::Site;

/// Takes out what stands for "no road", and brings the rest to km or hours. Returns the warning of it, if any.
pub fn without_marks<U: Unit>(
    column: &mut Column<U>,
    sites: &[Site],
    are_km: bool,
    problems: &mut Problems,
) -> Option<NoticeId> {
    let Column { pairs, reading } = column;
    let (lines, size) = (StraightLines { sites }, sites.len());
    let is_to_scale = lines.are_on_globe();
    let marks = Marks::among_roads(pairs.values.iter().chain(pairs.beyond.values()).copied());
    let is_sure_mark = |value: f64| value == NO_ROAD_MARK || is_negative_mark(value);
    let mut notice = None;
    for pair in (0..size * size).filter(|pair| pair / size != pair % size) {
        let value = pairs.values[pair];
        let line = || lines.km(pair).filter(|_| is_to_scale);
        let is_mark = match value {
            _ if is_sure_mark(value) => true,
            0.0 => line().is_some_and(|km| km > SAME_TOWN_KM),
            // 999 km can be real, so the straight line has the last word.
            _ if are_km && is_all_nines(value) && value < 1e4 => {
                line().map_or(marks.contains(value), |km| reading.unit.convert(value) > 2.5 * km + 50.0)
            }
            _ => marks.contains(value),
        };
        if is_mark {
            let (name, what) = (lines.name(pair), if are_km { "distance" } else { "time" });
            let written = if value == NO_ROAD_MARK { "no number".into() } else { value.to_string() };
            let message =
                || format!("{name} has {written}, which stands for no road, so its {what} is treated as missing.");
            notice = Some(pairs.warn(pair, &name, "mark", problems, message));
            pairs.values[pair] = f64::NAN;
        }
    }
    pairs.beyond.retain(|_, value| !is_sure_mark(*value) && !marks.contains(*value));
    (0..size).for_each(|site| pairs.values[site * size + site] = f64::NAN);
    pairs.all_mut().for_each(|value| *value = reading.unit.convert(*value));
    notice
}

/// Without lat and lon, nothing shows whether a 0 is meant.
pub fn warn_of_free_roads(km: &Pairs, sites: &[Site], problems: &mut Problems) {
    let lines = StraightLines { sites };
    let is_free = |&pair: &usize| km.values[pair] == 0.0 && lines.km(pair).is_none_or(|km| km > SAME_TOWN_KM);
    for pair in (0..km.values.len()).filter(is_free) {
        let name = lines.name(pair);
        km.warn(pair, &name, "free", problems, || {
            format!("{name} is 0 km, so driving there is free. Leave a distance that you do not know blank.")
        });
    }
}

/// A sentence on a site of these that the table seems to spell in another way.
pub fn misspelling<'s>(mut lacking: impl Iterator<Item = &'s Site>, places: &Places) -> Option<String> {
    lacking.find_map(|site| {
        let near = nearest(&site.id, places.others.iter().map(String::as_str))?;
        Some(format!("{near:?} is not among the sites; if it is {:?}, spell the two alike", site.id))
    })
}
