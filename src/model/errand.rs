//! A call of a trip, as a clock sees it.

use super::SiteId;

/// What is to be done at one call.
#[derive(Clone, Copy, Debug)]
pub struct Errand {
    pub site: SiteId,
    /// Whether it takes the fixed time of a stop.
    pub is_stop: bool,
    pub unload: usize,
    pub moves: usize,
    pub load: usize,
}

impl Errand {
    /// The start or the end of a trip, with nothing to do there.
    pub fn passing(site: SiteId) -> Self {
        Self { site, is_stop: false, unload: 0, moves: 0, load: 0 }
    }
}
