//! `summary.json`: a head that all results share, the finding of one kind, and an appendix.
//!
//! A field is a key, and users' programs read it. One that is added needs a default, so that the
//! results of earlier releases still open.

use serde::{Deserialize, Serialize};

use super::hindsight::Comparison;
use super::idle_carriers::IdleCarriers;
use super::late_cars::LateCars;
use crate::input::{InputError, parse_json};
use crate::kpi::{ByKpi, Reading};
use crate::scenario::Date;
use crate::scenario::settings::PolicyMix;
use crate::study::finding::backtest::BacktestFinding;
use crate::study::finding::brief::BriefFinding;
use crate::study::finding::compare::CompareFinding;
use crate::study::finding::design::DesignFinding;
use crate::study::finding::quote::QuoteFinding;
use crate::study::finding::sizing::SizingFinding;
use crate::study::finding::sweep::SweepFinding;
use crate::tomorrow::finding::TomorrowFinding;

#[derive(Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub head: Head,
    #[serde(flatten)]
    pub finding: Finding,
    #[serde(flatten)]
    pub appendix: Appendix,
}

#[derive(Serialize, Deserialize)]
pub struct Head {
    pub format: u64,
    pub version: String,
    pub kind: Kind,
    pub name: String,
    pub seed: u64,
    pub currency: String,
    pub horizon: Horizon,
    #[serde(rename = "finding")]
    pub headline: String,
    pub details: Vec<String>,
    pub warnings: Vec<String>,
    /// Those of the warnings that only say how a table was read. The reports have them below the figures.
    #[serde(default)]
    pub notes_on_files: Vec<String>,
    /// The fleet's keys that are still carhaul's guesses.
    #[serde(default)]
    pub guessed: Vec<String>,
    #[serde(default)]
    pub rows_left_out: usize,
    /// Whether a study was cut short, and gives only its best so far.
    #[serde(default)]
    pub partial: bool,
    /// Whether the reports show distances in miles. The figures here are in km all the same.
    #[serde(default)]
    pub in_miles: bool,
}

impl Head {
    /// Those that a reader must see beside the finding.
    pub fn main_warnings(&self) -> Vec<String> {
        self.warnings.iter().filter(|warning| !self.notes_on_files.contains(warning)).cloned().collect()
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Run,
    Hindsight,
    Compare,
    SizeFleet,
    Sweep,
    Backtest,
    DesignFleet,
    Brief,
    Quote,
    Tomorrow,
}

#[derive(Serialize, Deserialize)]
pub struct Horizon {
    pub start: Date,
    pub warmup_days: usize,
    pub days: usize,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Finding {
    Run(RunFinding),
    Hindsight(Box<HindsightFinding>),
    Compare(Box<CompareFinding>),
    Sizing(Box<SizingFinding>),
    Sweep(SweepFinding),
    Brief(Box<BriefFinding>),
    Design(Box<DesignFinding>),
    Backtest(Box<BacktestFinding>),
    Quote(Box<QuoteFinding>),
    Tomorrow(Box<TomorrowFinding>),
}

#[derive(Serialize, Deserialize)]
pub struct RunFinding {
    pub policy: PolicyMix,
    pub kpis: ByKpi<Reading>,
    pub by_dc: Vec<SiteService>,
    /// None in a result of the first release, as is the next.
    pub late_cars: Option<LateCars>,
    pub idle_carriers: Option<IdleCarriers>,
}

/// The run of the plan in hindsight, and how the scenario's own compares.
#[derive(Serialize, Deserialize)]
pub struct HindsightFinding {
    #[serde(flatten)]
    pub run: RunFinding,
    pub hindsight: Comparison,
}

/// Of the cars bound for one site.
#[derive(Serialize, Deserialize)]
pub struct SiteService {
    pub site: String,
    pub cars_created: usize,
    pub cars_carried: usize,
    pub cars_waiting: usize,
    pub on_time_rate: Option<f64>,
    pub lead_time_mean_days: Option<f64>,
    pub lead_time_p95_days: Option<f64>,
    pub oldest_waiting_days: Option<f64>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Appendix {
    /// Pairs of a topic and a text.
    pub assumptions: Vec<[String; 2]>,
    pub tables: Vec<String>,
}

impl Summary {
    /// Each part is read from the text on its own, so that an error can name its line and key.
    pub fn parse(file: &str, text: &str) -> Result<Self, InputError> {
        let appendix: Appendix = parse_json(file, text)?;
        // The names become paths.
        let are_names_plain = appendix.tables.concat().chars().all(|sign| sign.is_ascii_lowercase() || sign == '_');
        if appendix.tables.is_empty() || !are_names_plain {
            let mend = "this is no summary of carhaul's; name a folder that run, hindsight or a study wrote";
            return Err(InputError::new(file, mend));
        }
        let head: Head = parse_json(file, text)?;
        let finding = match head.kind {
            Kind::Run => Finding::Run(parse_json(file, text)?),
            Kind::Hindsight => Finding::Hindsight(parse_json(file, text)?),
            Kind::Compare => Finding::Compare(parse_json(file, text)?),
            Kind::SizeFleet => Finding::Sizing(parse_json(file, text)?),
            Kind::Backtest => Finding::Backtest(parse_json(file, text)?),
            Kind::DesignFleet => Finding::Design(parse_json(file, text)?),
            Kind::Brief => Finding::Brief(parse_json(file, text)?),
            Kind::Quote => Finding::Quote(parse_json(file, text)?),
            Kind::Tomorrow => Finding::Tomorrow(parse_json(file, text)?),
            Kind::Sweep => Finding::Sweep(parse_json(file, text)?),
        };
        Ok(Self { head, finding, appendix })
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key of a summary is text") + "\n"
    }
}

impl Finding {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Run(_) => Kind::Run,
            Self::Hindsight(_) => Kind::Hindsight,
            Self::Compare(_) => Kind::Compare,
            Self::Sizing(_) => Kind::SizeFleet,
            Self::Backtest(_) => Kind::Backtest,
            Self::Design(_) => Kind::DesignFleet,
            Self::Brief(_) => Kind::Brief,
            Self::Quote(_) => Kind::Quote,
            Self::Tomorrow(_) => Kind::Tomorrow,
            Self::Sweep(_) => Kind::Sweep,
        }
    }

    /// None for a single run.
    pub fn replications(&self) -> Option<usize> {
        match self {
            Self::Run(_) | Self::Hindsight(_) | Self::Tomorrow(_) => None,
            Self::Compare(comparison) => Some(comparison.replications),
            Self::Sizing(sizing) => Some(sizing.replications),
            Self::Backtest(backtest) => Some(backtest.replications),
            Self::Design(design) => Some(design.replications),
            Self::Brief(brief) => Some(brief.replications),
            Self::Quote(quote) => Some(quote.replications),
            Self::Sweep(sweep) => Some(sweep.replications),
        }
    }
}
