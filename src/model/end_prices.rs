//! What it costs later work if a trip leaves a roaming carrier at some place and time.

use super::SiteId;

/// In the units of the objective, and never negative.
#[derive(Debug)]
pub struct EndPrices {
    /// For each site, the price if the carrier has time for nothing but the drive home.
    pub homeward: Vec<f64>,
    /// And the price if it has time for more work.
    pub onward: Vec<f64>,
    /// With so many hours to spare, it is sure to have that time.
    pub hours_of_a_job: f64,
}

impl EndPrices {
    /// The hours to spare are those between being home at the soonest and having to be.
    #[inline]
    pub fn at(&self, site: SiteId, hours_to_spare: f64) -> f64 {
        let goes_on = (hours_to_spare / self.hours_of_a_job).clamp(0.0, 1.0);
        goes_on * self.onward[site.index()] + (1.0 - goes_on) * self.homeward[site.index()]
    }
}
