//! `carhaul check`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::keyword;
use super::console::Console;
use super::plan::read_day_with_mix;
use crate::api::{Error, ErrorKind};
use crate::input::read_plan_with_claim;
use crate::model::{Mix, check};

/// Check a plan against the rules of its day, and print its figures as JSON
#[derive(Args)]
#[command(after_help = "Example:\n  carhaul check day.json plan.json --mix separate")]
pub struct Check {
    /// A day file (JSON)
    day: PathBuf,
    /// A plan file (JSON), from carhaul or from anywhere else
    plan: PathBuf,
    /// joint or separate [default: the day's own, or joint]
    #[arg(long, value_parser = keyword::<Mix>)]
    mix: Option<Mix>,
}

impl Check {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let day = read_day_with_mix(&self.day, self.mix)?;
        let (plan, claim) = read_plan_with_claim(&self.plan, &day)?;
        let invalid =
            |why: String| Error::new(ErrorKind::InvalidPlan, format!("{}: invalid plan: {why}", self.plan.display()));
        let figures = check(&day, &plan).map_err(|rule| invalid(rule.to_string()))?;
        // Other tools round what they claim, and their clocks too.
        let rounding = if figures.late > 0 { 1.0 } else { 1e-3 };
        if let Some(claim) =
            claim.filter(|claim| (claim - figures.objective).abs() > (1e-6 * claim.abs()).max(rounding))
        {
            return Err(invalid(format!(
                "it claims the objective {claim}, but that is {}; correct or remove the claim",
                figures.objective
            )));
        }
        if figures.required_left > 0 {
            console.warnings(&[format!("The plan leaves {} required cars.", figures.required_left)]);
        }
        console.raw(&format!("{:#}\n", serde_json::json!(figures)))
    }
}
