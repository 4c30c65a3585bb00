//! Sites and the distances between them.

use serde::{Deserialize, Serialize};

pub const KM_PER_MILE: f64 = 1.609_344;
/// The Earth's mean radius.
const EARTH_RADIUS_KM: f64 = 6371.0088;

super::index_type! {
    /// A site of a [`Network`].
    SiteId
}

/// What a site is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SiteKind {
    /// A plant's warehouse, where outbound cars start.
    Warehouse,
    /// A distribution centre.
    Dc,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Position {
    Plane { x: f64, y: f64 },
    Globe { lat: f64, lon: f64 },
}

impl Position {
    /// None between a plane and the globe. `libm` gives the same bits on every platform.
    pub(crate) fn straight_km(self, other: Self) -> Option<f64> {
        match (self, other) {
            (Self::Plane { x, y }, Self::Plane { x: x2, y: y2 }) => Some(libm::hypot(x - x2, y - y2)),
            (Self::Globe { lat, lon }, Self::Globe { lat: lat2, lon: lon2 }) => {
                let haversine = |degrees: f64| libm::sin(degrees.to_radians() / 2.0).powi(2);
                let narrowing = libm::cos(lat.to_radians()) * libm::cos(lat2.to_radians());
                let chord = haversine(lat2 - lat) + narrowing * haversine(lon2 - lon);
                Some(2.0 * EARTH_RADIUS_KM * libm::asin(chord.sqrt().min(1.0)))
            }
            _ => None,
        }
    }
}

/// A place where cars are loaded or unloaded.
#[derive(Clone, Debug)]
pub struct Site {
    /// The name that files use for it.
    pub id: String,
    /// Warehouse or distribution centre.
    pub kind: SiteKind,
    pub(crate) position: Option<Position>,
}

/// Sites and road distances, which may be asymmetric, zero, or longer than a way round.
#[derive(Clone, Debug)]
pub struct Network {
    pub(crate) sites: Vec<Site>,
    /// One row per origin, with a zero diagonal.
    pub(crate) km: Vec<f64>,
    /// Empty unless it is an excerpt. See [`Self::in_the_whole`].
    pub(crate) originals: Vec<Option<SiteId>>,
}

impl Network {
    pub(crate) fn new(sites: Vec<Site>, mut km_between: impl FnMut(usize, usize) -> f64) -> Self {
        let count = sites.len();
        let pairs = (0..count * count).map(|at| (at / count, at % count));
        let km = pairs.map(|(from, to)| if from == to { 0.0 } else { km_between(from, to) }).collect();
        Self { sites, km, originals: Vec::new() }
    }

    /// What a site of an excerpt is in the whole network. None for the one that stands for anywhere.
    #[inline]
    pub(crate) fn in_the_whole(&self, site: SiteId) -> Option<SiteId> {
        self.originals.get(site.index()).copied().unwrap_or(Some(site))
    }

    /// Every site's id, in the order of the input.
    pub fn site_ids(&self) -> impl Iterator<Item = SiteId> + use<> {
        (0..self.sites.len()).map(SiteId::new)
    }

    /// The site with this id, which must come from this network.
    pub fn site(&self, id: SiteId) -> &Site {
        &self.sites[id.index()]
    }

    /// The road distance from one site of this network to another.
    #[inline]
    pub fn km(&self, from: SiteId, to: SiteId) -> f64 {
        self.km[from.index() * self.sites.len() + to.index()]
    }

    pub(crate) fn name(&self, id: SiteId) -> &str {
        &self.site(id).id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_of_the_equator_and_of_a_meridian_are_a_quarter_of_the_circumference() {
        let origin = Position::Globe { lat: 0.0, lon: 0.0 };
        for far in [Position::Globe { lat: 0.0, lon: 90.0 }, Position::Globe { lat: 90.0, lon: 37.0 }] {
            assert!((origin.straight_km(far).unwrap() - 10_007.557).abs() < 0.001);
        }
    }
}
