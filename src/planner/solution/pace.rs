//! The clock that a scan carries along a route, to rule out the stops that would be too late.

use crate::model::SiteId;
use crate::planner::limits::{Clock, Leeway, RouteCall};

/// Each step takes the time of leaving a site, and gives that of leaving the next. None if that is too late.
///
/// The scan has the `km` between the two at hand, and looking them up again would mostly miss the cache.
pub trait Pace {
    type Time: Copy;

    /// When the carrier leaves one of the route's calls as things stand.
    fn departure(&self, call: usize) -> Self::Time;

    /// A new stop.
    fn visit(&self, left: Self::Time, from: SiteId, to: SiteId, km: f64) -> Option<Self::Time>;

    /// One of the route's calls. It is too late if a call after it would be.
    fn rejoin(&self, left: Self::Time, from: SiteId, call: usize, km: f64) -> Option<Self::Time>;
}

/// For a day without limits on time. It compiles to nothing.
pub struct Timeless;

impl Pace for Timeless {
    type Time = ();

    #[inline]
    fn departure(&self, _: usize) {}

    #[inline]
    fn visit(&self, (): (), _: SiteId, _: SiteId, _: f64) -> Option<()> {
        Some(())
    }

    #[inline]
    fn rejoin(&self, (): (), _: SiteId, _: usize, _: f64) -> Option<()> {
        Some(())
    }
}

/// As early as a carrier could be. Rests, moves and the new cars' handling can only make it later.
pub struct Earliest<'r> {
    pub clock: &'r Clock<'r>,
    pub calls: &'r [RouteCall],
    pub leeways: &'r [Leeway],
}

impl Pace for Earliest<'_> {
    type Time = f64;

    #[inline]
    fn departure(&self, call: usize) -> f64 {
        self.leeways[call].earliest_departure
    }

    #[inline]
    fn visit(&self, left: f64, from: SiteId, to: SiteId, km: f64) -> Option<f64> {
        Some(self.clock.admission(to, left + self.clock.driving_over(from, to, km))? + self.clock.stop_time(to))
    }

    #[inline]
    fn rejoin(&self, left: f64, from: SiteId, call: usize, km: f64) -> Option<f64> {
        let (site, leeway) = (self.calls[call].site, &self.leeways[call]);
        let arrival = left + self.clock.driving_over(from, site, km);
        if arrival > leeway.latest_arrival {
            return None;
        }
        let is_home = call + 1 == self.calls.len();
        Some(if is_home { arrival } else { self.clock.admission(site, arrival)? } + leeway.stay)
    }
}
