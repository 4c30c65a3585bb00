//! The option that narrows a benchmark to some of the generated days.

use crate::days::suite::{self, Group};
use crate::outcome::Outcome;

#[derive(clap::Args)]
pub struct Selection {
    /// Only the days whose name has this text, such as rules or wuhan-300
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
}

impl Selection {
    /// The groups that have a selected day, with only those days.
    pub fn groups(&self) -> Outcome<Vec<Group>> {
        let text = self.only.as_deref().unwrap_or_default();
        let mut groups = suite::groups()?;
        for group in &mut groups {
            group.days.retain(|day| day.name.contains(text));
        }
        groups.retain(|group| !group.days.is_empty());
        if groups.is_empty() {
            return Err(format!("--only: no day has {text:?} in its name; benches/best.csv lists the names").into());
        }
        Ok(groups)
    }
}
