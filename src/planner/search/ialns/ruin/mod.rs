//! The default algorithm's removals. Each opens up a few routes that lie near each other.

mod carriers;
mod fresh_trip;
mod intruder;
mod recut;
mod regroup;
mod reorder;
mod strings;
mod tails;
mod trips;

pub use carriers::swap_carriers;
pub use fresh_trip::start_fresh_trip;
pub use intruder::make_way;
pub use recut::recut_trips;
pub use regroup::regroup_trips;
pub use reorder::reorder_stops;
pub use strings::{remove_many_strings, remove_strings};
pub use tails::exchange_tails;
pub use trips::remove_trips;
