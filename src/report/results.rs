//! A result in memory, whether just computed or read back from its folder.

use std::path::Path;

use super::summary::{Finding, Summary};
use super::tables::{self, Columns};
use super::units::Units;
use crate::input::scenario::Loaded;
use crate::input::{Files, InputError};
use crate::kpi::Kpis;
use crate::kpi::frames::Tables;
use crate::words::counted;

pub struct Results {
    pub summary: Summary,
    pub tables: Tables,
    /// None are read back, as the reports need none.
    pub attachments: Vec<Attachment>,
}

/// What a study puts beside its own results.
pub enum Attachment {
    /// A scenario to adopt, under this file name. It has the same tables as the one that was studied.
    Scenario(&'static str, Box<Loaded>),
    /// A study that this one draws on, in this subfolder.
    Study(&'static str, Box<Study>),
}

pub struct Study {
    pub scenario: Loaded,
    pub against: Option<Loaded>,
    pub results: Results,
}

impl Results {
    pub fn read(folder: &Path) -> Result<Self, InputError> {
        let path = folder.join("summary.json");
        let summary = Summary::parse(&path.display().to_string(), &Files::default().read_text(&path)?)?;
        let mut tables = Tables::new();
        for name in &summary.appendix.tables {
            tables.push((name.clone(), tables::read(&folder.join(format!("{name}.parquet")))?));
        }
        Ok(Self { summary, tables, attachments: Vec::new() })
    }

    /// None for a study.
    pub fn kpis(&self) -> Option<Kpis> {
        match &self.summary.finding {
            Finding::Run(run) => Kpis::from_stored(&run.kpis),
            Finding::Hindsight(finding) => Kpis::from_stored(&finding.run.kpis),
            _ => None,
        }
    }

    pub fn currency(&self) -> &str {
        &self.summary.head.currency
    }

    pub fn units(&self) -> Units<'_> {
        Units { currency: self.currency(), in_miles: self.summary.head.in_miles }
    }

    /// A study's number of replications, in words.
    pub fn replications(&self) -> Option<String> {
        self.summary.finding.replications().map(|count| counted(count, "replication"))
    }

    pub fn table(&self, name: &str) -> Result<Columns<'_>, String> {
        Columns::find(&self.tables, name)
    }

    /// What the result was made from, as pairs of a topic and a text.
    pub fn provenance(&self) -> Vec<[String; 2]> {
        let mut rows = self.summary.appendix.assumptions.clone();
        let replications = self.replications().map(|runs| format!(", from which those of {runs} follow"));
        rows.push(["Seed".into(), format!("{}{}", self.summary.head.seed, replications.unwrap_or_default())]);
        rows.push(["Made with".into(), format!("carhaul {}", self.summary.head.version)]);
        rows
    }
}
