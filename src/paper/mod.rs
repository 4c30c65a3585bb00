//! The instances and experiments of Wang, Zheng, Zhao and Liang (2023), section 5.

mod experiments;
mod instances;
mod tables;

pub(crate) use experiments::{Design, trials_table};
pub(crate) use instances::{Counts, Size, generate};
pub(crate) use tables::{page, tables};
