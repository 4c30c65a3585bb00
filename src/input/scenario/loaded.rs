//! What comes of reading a scenario.

use std::sync::Arc;

use super::actuals::ReadHistory;
use super::kinds::Certainty;
use super::schema::{Drawing, Horizon, ScenarioFile};
use super::towns::Places;
use crate::input::Message;
use crate::model::SiteKind;
use crate::scenario::Scenario;
use crate::scenario::present::Present;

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
    /// The scenario's notices, with their mends.
    pub notices: Vec<Message>,
    /// Of each site's kind.
    pub certainties: Vec<Certainty>,
    /// What really became of the orders.
    pub history: ReadHistory,
    /// Of the sites whose table has no coordinates.
    pub places: Places,
    /// If it was read for tomorrow's loads.
    pub present: Option<Present>,
    /// The keys whose defaults differ between a run and a study, as the user wrote them.
    pub(super) written: (Horizon, Drawing),
    /// Whether the fleet's table has the costs per km, stop, trip and day.
    pub has_costs: [bool; 4],
    /// Whether it has a column for that.
    pub says_who_roams: bool,
}

impl Loaded {
    /// Gives the copy that has these contents another file name, unless a copy has that name already.
    /// Which names are taken shows only when all tables are read.
    pub fn rename_copy(&mut self, contents: &[u8], file_name: &str) {
        let new_path = format!("inputs/{file_name}");
        if self.tables.iter().any(|(path, _)| path.eq_ignore_ascii_case(&new_path)) {
            return;
        }
        let Some((path, _)) = self.tables.iter_mut().find(|(_, bytes)| **bytes == *contents) else { return };
        let old_path = std::mem::replace(path, new_path.clone());
        let file = &mut self.resolved;
        let optional = [
            &mut file.demand.orders,
            &mut file.sizes.models,
            &mut file.quote.orders,
            &mut file.quote.lanes,
            &mut file.network.places,
            &mut file.network.distances,
            &mut file.network.hours,
        ];
        let rates = file.subcontractors.iter_mut().map(|entry| &mut entry.rates);
        for source in optional.into_iter().chain(rates).flatten().chain([&mut file.network.sites]) {
            let files = source.more_files.iter_mut().chain([&mut source.file]);
            files.filter(|file| **file == old_path).for_each(|file| file.clone_from(&new_path));
        }
    }

    /// The places of the sites whose kind is not their table's word, and of the warehouses whose word could mean
    /// either, as "port" does.
    pub fn kinds_in_doubt(&self) -> Vec<usize> {
        let sites = &self.scenario.network.sites;
        let is_open =
            |place: usize| self.certainties[place] < Certainty::Usual && sites[place].kind == SiteKind::Warehouse;
        (0..sites.len())
            .filter(|&place| is_open(place) || self.resolved.network.kinds.contains_key(&sites[place].id))
            .collect()
    }

    /// A scenario that can take the place of the user's own, for runs and studies alike.
    pub fn into_written(mut self) -> Self {
        (self.resolved.horizon, self.resolved.demand.draw_weeks) = self.written;
        self
    }

    pub fn to_toml(&self) -> String {
        let settings = toml::to_string(&self.resolved).expect("validated settings fit TOML");
        // As a key, the share would stay as it is when the user changes the demand.
        let share =
            format!("# policy.transfer_share follows from the demand, and is {:.4}.\n", self.scenario.transfer_share());
        let share = if self.resolved.policy.transfer_share.is_none() { share.as_str() } else { "" };
        format!("# This scenario has every default filled in, and can be run as it is.\n{share}{settings}")
    }
}
