//! The instances and experiments of Wang, Zheng, Zhao and Liang (2023), section 5.

mod instances;
mod tables;
mod trials;

pub(crate) use instances::{Counts, Size, generate};
pub(crate) use tables::{page, tables};
pub(crate) use trials::{Design, trials_table};
