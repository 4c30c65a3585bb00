//! `carhaul check`.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use super::plan::read_day_with_mix;
use super::progress::without_bar;
use crate::api::{Error, check_plan_file};
use crate::model::Mix;

/// Check a plan against the rules of its day, and print its figures as JSON
#[derive(Args)]
#[command(after_help = "Example:\n  carhaul check day.json plan.json --mix separate")]
pub struct Check {
    /// A day file (JSON)
    day: PathBuf,
    /// A plan file (JSON), from carhaul or from anywhere else
    plan: PathBuf,
    /// joint or separate [default: the day's own, or joint]
    #[arg(long)]
    mix: Option<Mix>,
}

impl Check {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let day = read_day_with_mix(&self.day, self.mix)?;
        let figures = check_plan_file(&day, &self.plan, &without_bar(console))?;
        console.raw(&format!("{:#}\n", serde_json::json!(figures)))
    }
}
