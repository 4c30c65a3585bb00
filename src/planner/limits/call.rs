//! What the limits see of a route.

use super::room::Room;
use crate::model::SiteId;

/// A visit to a site, and the leg that leaves it. A route's first call is at its carrier's start, and its last at its end.
#[derive(Clone, Copy, Debug)]
pub struct RouteCall {
    pub site: SiteId,
    /// Cars that get on or off here.
    pub handled: u32,
    /// Free slots on the leg that leaves here.
    pub free: Room,
    pub leg_km: f64,
}
