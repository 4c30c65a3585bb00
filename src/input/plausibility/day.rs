//! The checks on a day's network.

use super::Doubt;
use super::placeholders::Marks;
use super::roads::{Roads, SAME_TOWN_KM, StraightLines};
use super::sites::{self, Coordinates};
use crate::model::Network;

/// Each doubt is about a key of the day file, and the ids that stand there.
pub fn doubts(network: &Network, has_matrix: bool) -> Vec<Doubt<(String, String)>> {
    let coordinates = Coordinates {
        give_distances: !has_matrix,
        have_a_unit: false,
        metres_mend: "divide them by 1,000".into(),
        degrees_mend: "name them lon and lat if they are",
    };
    let roads = Roads { lines: StraightLines { sites: &network.sites }, km: &network.km };
    // Benchmark days have x and y on scales of their own, and distances to match.
    let is_strict = roads.lines.are_on_globe();
    let about = |key: String, id: String, doubt: Doubt<usize>| Doubt {
        about: (key, id),
        kind: doubt.kind,
        is_error: doubt.is_error && is_strict,
        message: doubt.message,
    };
    let mut doubts = Vec::new();
    for doubt in sites::check(&network.sites, &coordinates) {
        doubts.push(about(format!("sites[{}]", doubt.about), network.sites[doubt.about].id.clone(), doubt));
    }
    let size = network.sites.len();
    for doubt in if has_matrix { of_matrix(&roads) } else { Vec::new() } {
        let key = format!("distances[{}][{}]", doubt.about / size, doubt.about % size);
        doubts.push(about(key, roads.lines.name(doubt.about), doubt));
    }
    doubts
}

fn of_matrix(roads: &Roads) -> Vec<Doubt<usize>> {
    let marks = Marks::among_roads(roads.km.iter().copied());
    let mut km = roads.km.to_vec();
    let mut doubts = Vec::new();
    for (pair, value) in km.iter_mut().enumerate() {
        let line = || roads.lines.km(pair);
        let (kind, effect) = match *value {
            0.0 if line() > Some(SAME_TOWN_KM) => ("free road", "so driving there is free"),
            km if marks.contains(km) && line().is_none_or(|line| km > 2.5 * line) => {
                ("mark", "which likely stands for no road, but is planned with as a distance")
            }
            _ => continue,
        };
        let message = format!(
            "{} is {value} km, {effect}; give the real km, if need be of the way round",
            roads.lines.name(pair)
        );
        doubts.push(Doubt { about: pair, kind, is_error: false, message: message.into() });
        *value = f64::NAN;
    }
    doubts.extend(Roads { km: &km, ..*roads }.check_km(&|_| "convert them to km".into()));
    doubts
}
