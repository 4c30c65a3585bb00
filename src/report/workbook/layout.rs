//! Where the figures stand on the first sheet, for the charts that draw on them.

use crate::kpi::Kpi;

pub const SHEET: &str = "Summary";

/// Where the summary has its figures: a row per KPI below the headings, and a column per heading.
pub struct Figures {
    pub headings_row: u32,
    pub columns: u16,
    pub kpis: Vec<Kpi>,
}

impl Figures {
    pub fn row(&self, kpi: Kpi) -> u32 {
        self.headings_row + 1 + self.kpis.iter().take_while(|&&other| other != kpi).count() as u32
    }
}
