//! Picks the tours that the next iterations work on, so that their cost does not grow with the plan.

use super::schedule::TourId;
use super::tour::{Ride, Tour};
use super::work::{Ranked, Work};
use crate::model::SiteId;

/// The most tours that are looked at to fill a focus.
const SAMPLE: usize = 800;
/// Tours that leave further apart than this seldom trade cars.
const SPAN_HOURS: f64 = 7.0 * 24.0;
/// A day apart counts as so many typical legs, and up to so many are added at random.
const LEGS_PER_DAY: f64 = 0.4;
const NOISE_LEGS: f64 = 0.5;

/// The place and time around which tours are ranked.
#[derive(Clone, Copy)]
pub struct Centre {
    pub sites: [SiteId; 2],
    pub at: f64,
}

impl Work<'_> {
    /// Takes the tours that are closest to a ride of the seed. `by_dispatch` may be a little out of date.
    pub fn focus_on(&mut self, seed: TourId, by_dispatch: &[(f64, TourId)], size: usize) {
        let centre = self.centre_of(seed);
        let from = by_dispatch.partition_point(|tour| tour.0 < centre.at - SPAN_HOURS);
        let nearby = &by_dispatch[from..by_dispatch.partition_point(|tour| tour.0 <= centre.at + SPAN_HOURS)];
        let stride = nearby.len().div_ceil(SAMPLE).max(1);
        let sample = nearby.iter().skip(self.random.below(stride)).step_by(stride);
        self.focus.clear();
        self.focus.extend(sample.map(|tour| tour.1).filter(|&tour| tour != seed));
        self.focus.push(seed);
        let tour = &self.schedule.tours[seed];
        self.leg_km = tour.price.km / (tour.calls.len() - 1) as f64;
        self.rank(centre, size);
        self.focus.clear();
        self.focus.extend(self.ranked.iter().map(|ranked| ranked.tour));
        let tours = self.focus.iter().map(|&id| &self.schedule.tours[id]);
        let (km, legs) = tours.fold((0.0, 0), |sum, tour| (sum.0 + tour.price.km, sum.1 + tour.calls.len() - 1));
        self.leg_km = km / legs as f64;
    }

    /// The ends of a random ride of a tour. An end at home stands for no place, as all tours have one.
    pub fn centre_of(&mut self, tour: TourId) -> Centre {
        let Tour { calls, rides, price, .. } = &self.schedule.tours[tour];
        let stop = self.random.between(1, calls.len() - 2);
        let start = self.random.below(rides.len());
        let ends = |ride: &Ride| [usize::from(ride.on), usize::from(ride.off)];
        let mut handled = rides[start..].iter().chain(&rides[..start]).map(ends).filter(|ends| ends.contains(&stop));
        let other = handled.next().and_then(|ends| ends.into_iter().find(|&end| end != stop));
        let other = other.filter(|&end| end != 0 && end != calls.len() - 1).unwrap_or(stop);
        Centre { sites: [calls[stop].site, calls[other].site], at: self.schedule.horizon.dispatches[price.dispatch].at }
    }

    /// Leaves the closest tours of the focus in `ranked`, in no order.
    pub fn rank(&mut self, centre: Centre, count: usize) {
        let horizon = self.schedule.horizon;
        // The extra km keeps the noise alive on a network without distances.
        let (per_hour, noise) = (LEGS_PER_DAY * self.leg_km / 24.0, NOISE_LEGS * (self.leg_km + 1.0));
        self.ranked.clear();
        for &id in &self.focus {
            let tour = &self.schedule.tours[id];
            if tour.is_empty() {
                continue;
            }
            let mut ranked = Ranked { distance: f64::INFINITY, tour: id, stop: 1 };
            for (before, call) in tour.stops().iter().enumerate() {
                let km = horizon.km(centre.sites[0], call.site).min(horizon.km(centre.sites[1], call.site));
                if km < ranked.distance {
                    (ranked.distance, ranked.stop) = (km, before + 1);
                }
            }
            let hours_apart = (horizon.dispatches[tour.price.dispatch].at - centre.at).abs();
            ranked.distance += per_hour * hours_apart + noise * self.random.unit();
            self.ranked.push(ranked);
        }
        if self.ranked.len() > count {
            self.ranked.select_nth_unstable_by(count, |a, b| a.distance.total_cmp(&b.distance));
            self.ranked.truncate(count);
        }
    }
}
