//! All that a study hands to the reports.

use crate::kpi::frames::Tables;
use crate::study::cautions::Caution;

pub struct Outcome<Finding, Notes> {
    pub finding: Finding,
    pub notes: Notes,
    pub cautions: Vec<Caution>,
    pub tables: Tables,
}
