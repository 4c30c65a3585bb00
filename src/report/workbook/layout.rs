//! Where the figures stand on the first sheet, for the charts that draw on them.

use crate::kpi::DEFINITIONS;

pub const SHEET: &str = "Summary";

/// Where the summary has its figures: a row per KPI below the headings, and a column per heading.
pub struct Figures {
    pub headings_row: u32,
    pub columns: u16,
}

impl Figures {
    pub fn row(&self, kpi: Option<&str>) -> u32 {
        self.headings_row
            + kpi.and_then(|name| DEFINITIONS.iter().position(|kpi| kpi.name == name)).map_or(0, |at| at as u32 + 1)
    }
}
