//! What comes of reading a scenario.

use std::sync::Arc;

use super::kinds::Certainty;
use super::schema::ScenarioFile;
use crate::sim::Scenario;

/// A scenario with what is needed to run it again anywhere.
#[derive(Clone)]
pub struct Loaded {
    pub scenario: Scenario,
    /// The settings with every default filled in. They name the tables as `tables` does.
    pub resolved: ScenarioFile,
    /// Each table's path beside the resolved scenario, and its bytes.
    pub tables: Vec<(String, Arc<[u8]>)>,
    /// The tables that were read, by their names in messages, such as `export.xlsx[Orders]`.
    pub table_names: Vec<String>,
    /// How each table was understood.
    pub readings: Vec<String>,
    /// Of each site's kind.
    pub certainties: Vec<Certainty>,
    /// Whether the fleet's table has the costs per km, stop, trip and day.
    pub has_costs: [bool; 4],
}

impl Loaded {
    pub fn to_toml(&self) -> String {
        let settings = toml::to_string(&self.resolved).expect("validated settings fit TOML");
        // As a key, the share would stay as it is when the user changes the demand.
        let share =
            format!("# policy.transfer_share follows from the demand, and is {:.4}.\n", self.scenario.transfer_share());
        let share = if self.resolved.policy.transfer_share.is_none() { share.as_str() } else { "" };
        format!("# This scenario has every default filled in, and can be run as it is.\n{share}{settings}")
    }
}
