//! The default algorithm's repairs. Both place whole batches of a lane's cars, first only those
//! worth more than a slot's going price and then the rest, and end by improving each load.

mod best_first;
mod in_turn;
mod steps;

pub use best_first::{place_best_first, repair_best_first};
pub use in_turn::repair_in_turn;
pub use steps::cancel_if_losing;
