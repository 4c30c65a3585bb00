//! Cells to dates and times on the local clock.
//!
//! [`written`] takes a text apart, [`evidence`] settles from the whole table what one text leaves open, and the
//! [`Style`] that comes of it reads each cell.

mod clock;
mod evidence;
mod numeric;
mod order;
mod style;
mod written;
mod zone;

pub use clock::read_clock;
pub use evidence::settle;
pub use numeric::from_day_number;
pub use order::DateOrder;
pub use style::{End, Moment, Style, any_date, in_stated_order, is_date_or_none, is_no_date, is_time_of_day};
pub use zone::TimeZone;
