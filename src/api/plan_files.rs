//! Plans as files: those from anywhere are checked, and any valid one can be written.

use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;

use serde_json::json;

use super::{Error, ErrorKind, Event, Monitor};
use crate::input::{self, Files, keyword, parse_plan_with_claim};
use crate::model::{BrokenRule, Day, Figures, Mix, Plan, check};
use crate::planner::Outcome;

/// Does what `carhaul check` does. Beyond [`check`], it refuses a file that claims a wrong objective.
pub fn check_plan_file(day: &Day, path: impl AsRef<Path>, monitor: &Monitor) -> Result<Figures, Error> {
    let path = path.as_ref();
    check_named(day, &path.display().to_string(), &Files::default().read_text(path)?, monitor)
}

/// As [`check_plan_file`], for the text of a plan file.
pub fn check_plan_json(day: &Day, json: &str, monitor: &Monitor) -> Result<Figures, Error> {
    check_named(day, "plan", json, monitor)
}

fn check_named(day: &Day, name: &str, text: &str, monitor: &Monitor) -> Result<Figures, Error> {
    let (plan, claim) = parse_plan_with_claim(name, text, day)?;
    let invalid = |why: &dyn Display| Error::new(ErrorKind::InvalidPlan, format!("{name}: invalid plan: {why}"));
    let figures = check(day, &plan).map_err(|rule| invalid(&rule))?;
    // Other tools round what they claim, and their clocks too.
    let (objective, rounding) = (figures.objective, if figures.late > 0 { 1.0 } else { 1e-3 });
    if let Some(claim) = claim.filter(|claim| (claim - objective).abs() > (1e-6 * claim.abs()).max(rounding)) {
        let why = format!("it claims the objective {claim}, but that is {objective}; correct or remove the claim");
        return Err(invalid(&why));
    }
    if figures.required_left > 0 {
        monitor.tell(Event::Warning(format!("The plan leaves {} required cars.", figures.required_left)));
    }
    Ok(figures)
}

/// The text of a plan file, with the plan's figures and the reason for each car that it leaves.
pub fn plan_to_json(day: &Day, plan: &Plan) -> Result<String, BrokenRule> {
    let figures = check(day, plan)?;
    let left = Outcome { plan: plan.clone(), ..Outcome::default() }.left(day);
    Ok(input::plan_to_json(day, plan, &figures, &left, json!({})))
}

impl FromStr for Mix {
    /// What is wrong with the name, and the mend.
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        keyword(name)
    }
}
