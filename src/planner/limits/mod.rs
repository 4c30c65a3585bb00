//! What a trip must keep to. Each kind of limit is one part, with its own state, test and cost.
//!
//! - A limit on the whole trip is a [`TripLimit`], and is named once in [`TripLimits`].
//! - [`Room`] is the slots that are free on each leg.
//! - A limit that depends on which cars ride where is a part of [`RideLimits`].
//! - [`Mixing`] says which cars may share a trip.
//!
//! Routes and the scan for openings ask these as a whole, and operators never do. The checker in
//! `model` has its own code for each rule, so that it can catch a fault here.

mod call;
mod clock;
pub mod cover;
mod km;
pub mod lone_trip;
mod mixing;
mod moves;
mod payload;
mod ride;
mod ride_limits;
mod room;
mod slots;
mod stops;
mod time_price;
mod trip_limit;

pub use call::RouteCall;
pub use clock::{Clock, Leeway};
pub use mixing::Mixing;
pub use moves::Moves;
pub use payload::Payload;
pub use ride::{Cargo, Ride, Visit};
pub use ride_limits::{Progress, RideLimits};
pub use room::Room;
pub use time_price::TimePrice;
pub use trip_limit::{Extra, TripLimit};

use km::Km;
use stops::Stops;
use trip_limit::Both;

/// All limits on a whole trip, for one type of carrier.
pub type TripLimits = Both<Km, Stops>;
/// What a route has used of each.
pub type Used = <TripLimits as TripLimit>::Used;
