//! A driver as the planner's clock.

use std::sync::Arc;

use smallvec::SmallVec;

use super::driver::Driver;
use super::roads::Roads;
use crate::model::{Crew, Errand, Spent, Timekeeper};
use crate::scenario::{Time, hours};

/// A driver at a dispatch.
pub struct Waiting {
    pub roads: Arc<Roads>,
    pub driver: Driver,
    pub dispatch: Time,
}

impl Waiting {
    pub fn into_crew(self, likeness: usize, unit: Option<(usize, usize)>) -> Crew {
        Crew { clock: Arc::new(self), likeness, unit }
    }
}

impl Timekeeper for Waiting {
    fn time(&self, errands: &[Errand], unloaded: &mut [f64], asks_for_home: bool) -> Spent {
        let Self { roads, driver, dispatch } = self;
        let mut times = SmallVec::<[Time; 12]>::from_elem(0, errands.len());
        let outing = roads.soonest_outing(driver, errands, *dispatch, &mut times);
        unloaded.iter_mut().zip(times).for_each(|(hour, time)| *hour = hours(time - dispatch));

        // The nights that have been spent already are no trip's doing.
        let before = driver.nights_out_by(*dispatch, &roads.law);
        let end = errands[errands.len() - 1].site;
        let homeward = (asks_for_home && end != driver.home).then(|| roads.homeward(&outing.driver, end, outing.ends));
        let last = homeward.as_ref().unwrap_or(&outing);
        Spent {
            ends: hours(outing.ends - dispatch),
            paid_hours: hours(outing.driver.paid_by(outing.ends, &roads.law)),
            nights: outing.driver.nights_out.saturating_sub(before),
            home_at: hours(last.ends - dispatch),
            nights_until_home: last.driver.nights_out.saturating_sub(before),
        }
    }
}
