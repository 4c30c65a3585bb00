//! The one-day problem: a [`Day`] of waiting cars and free carriers on a [`Network`], a
//! [`Plan`] for it, and the [`check`] that judges any plan. The [`land`] puts sites on the globe.
//! Nothing here reads or writes files.

mod carrier;
mod check;
mod crew;
mod day;
mod demand;
mod end_prices;
mod errand;
pub(crate) mod land;
mod network;
mod plan;
mod tariff;
mod timing;
mod weights;

pub use carrier::Carrier;
pub(crate) use carrier::{Availability, CarrierLimits, TypeKey};
pub(crate) use check::row::{Shuffle, shuffles};
pub(crate) use check::timetable::{StopTimes, times_of};
pub use check::{BrokenRule, Figures, check};
pub(crate) use crew::{Crew, Spent, Timekeeper};
pub use day::{Car, CarId, CarrierId, Day, Mix};
pub(crate) use day::{KG_TOLERANCE, KM_TOLERANCE, MAX_CLASSES, MAX_SLOTS, Rules};
pub use demand::Demand;
pub(crate) use end_prices::EndPrices;
pub(crate) use errand::Errand;
pub(crate) use network::{KM_PER_MILE, Position};
pub use network::{Network, Site, SiteId, SiteKind};
pub(crate) use plan::Lot;
pub use plan::{Plan, Reason, Stop, Trip};
pub(crate) use tariff::{Charges, Tariff, Usage};
pub(crate) use timing::{AwayCost, HOURS_TOLERANCE, Promise, SiteTiming, Timing, Window};
pub(crate) use weights::Weights;

/// Declares an index type, so that a site cannot be mistaken for a car.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in the list that this id refers to.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
use index_type;
