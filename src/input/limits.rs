//! Sizes past which input is refused, before memory is set aside for it.

pub const FILE_BYTES: u64 = 256 << 20;
/// In a folder that is one table.
pub const FOLDER_FILES: usize = 10_000;
/// A workbook or Parquet file can unpack to far more than its size.
pub const TABLE_CELLS: usize = 50_000_000;
/// In the columns that are used. Cells can share one long text, which each row then copies.
pub const TABLE_TEXT_BYTES: usize = 1 << 30;
/// Distances take memory by the square of this.
pub const SITES: usize = 5_000;
pub const CARS: usize = 20_000_000;
pub const DAYS: usize = 36_500;
pub const CARRIERS: usize = 100_000;
pub const CARRIER_TYPES: usize = 5_000;
/// For costs, values and weights. Sums and products of these stay far from overflow.
pub const AMOUNT: f64 = 1e12;
/// For a distance or a coordinate on the plane.
pub const KM: f64 = 1e7;
/// Seeds must fit TOML's integers.
pub const SEED: u64 = i64::MAX as u64;
/// A study keeps the KPIs of all its runs in memory.
pub const STUDY_RUNS: usize = 1_000_000;
pub const REPLICATIONS: usize = 100_000;
pub const JOBS: usize = 4096;
pub const THREADS: usize = 256;
/// An interval that reaches this share of its mean is no precision at all.
pub const PRECISION: f64 = 0.5;
