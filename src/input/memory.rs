//! What large input needs of the memory, so that a job which cannot fit is refused before it starts.
//!
//! A failed allocation ends a Rust program with no word on its cause. The figures here are measured peaks.

use super::InputError;
use crate::scenario::Scenario;
use crate::words::grouped;

/// While a table is read.
pub const PER_CELL: u64 = 32;
pub const PER_ROW: u64 = 72;
/// On top of their table, for a row of orders and for each car that it stands for.
pub const PER_ORDER_ROW: u64 = 130;
pub const PER_LISTED_CAR: u64 = 350;
/// For a run with its tables, and for one of a study, which keeps only its figures.
pub const PER_CAR_OF_RUN: u64 = 940;
pub const PER_CAR_OF_STUDY: u64 = 350;
/// For the threads that write a run's results.
const PER_RUN: u64 = 400 << 20;
/// For the buffers that come with any large job.
const HEADROOM: u64 = 100 << 20;
/// Smaller jobs are not asked about, so that they still run under a cap that leaves no headroom.
const LARGE: u64 = 200 << 20;

/// Whether the system would grant so many more bytes. Nothing is written to them, so asking costs nothing.
pub fn has_room(bytes: u64) -> bool {
    let is_granted = |bytes: usize| {
        let mut room = Vec::<u8>::new();
        let is_granted = room.try_reserve_exact(bytes).is_ok();
        // The compiler may otherwise drop an allocation that is never used, and take it to have succeeded.
        std::hint::black_box(room);
        is_granted
    };
    bytes < LARGE || usize::try_from(bytes.saturating_add(HEADROOM)).is_ok_and(is_granted)
}

/// The error follows the name of what needs the memory, and comes before the mend.
pub fn check_room(bytes: u64) -> Result<(), String> {
    let gigabytes = grouped(bytes.saturating_add(HEADROOM) as f64 / 1e9, 1);
    has_room(bytes)
        .then_some(())
        .ok_or(format!("would take about {gigabytes} GB more memory, which this process cannot get"))
}

/// Refuses a run of this scenario if its cars do not fit, at so many bytes each.
pub fn check_run(scenario: &Scenario, bytes_per_car: u64) -> Result<(), InputError> {
    let cars = scenario.expected_cars();
    let bytes = cars as u64 * bytes_per_car;
    check_room(if bytes < LARGE { bytes } else { bytes + PER_RUN }).map_err(|lack| {
        InputError::new(
            "demand",
            format!("a run of about {} cars {lack}; lower horizon.days or the demand", grouped(cars, 0)),
        )
    })
}
