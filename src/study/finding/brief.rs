//! What a brief finds. It draws on other studies, whose whole outcomes go beside it.

use serde::{Deserialize, Serialize};

use super::backtest::{BacktestFinding, BacktestNotes, Calibrated, Figures};
use super::compare::{CompareFinding, CompareNotes};
use super::design::{DesignFinding, DesignNotes, MakeOrBuy, Step, TypeDesign};
use super::means::{Costs, Means};
use super::outcome::Outcome;
use super::sensitivity::Sensitivity;
use super::yearly::Yearly;
use crate::input::scenario::Loaded;
use crate::study::statistics::Estimate;

#[derive(Serialize, Deserialize)]
pub struct BriefFinding {
    pub on_time_target: f64,
    pub replications: usize,
    pub types: Vec<TypeDesign>,
    pub steps: Vec<Step>,
    /// As in the design.
    #[serde(default)]
    pub owned_range: Option<[usize; 2]>,
    pub today: Means,
    /// Today's fleet under the better policy, if no fleet meets the target.
    pub recommended: Means,
    /// Today less the recommendation.
    pub yearly_saving: Option<Yearly>,
    /// The cost per car of joint handling against that of keeping the kinds apart, with today's fleet.
    pub joint_handling: Option<Estimate>,
    pub history: Option<Match>,
    /// As in the design.
    #[serde(default)]
    pub make_or_buy: Option<MakeOrBuy>,
    pub sensitivity: Option<Sensitivity>,
    /// The subfolders that have the detail.
    pub parts: Vec<String>,
    /// The reports fill them in.
    pub texts: Texts,
}

impl BriefFinding {
    pub fn sides(&self) -> [(&'static str, &Means); 2] {
        [("today", &self.today), ("recommended", &self.recommended)]
    }

    pub fn costs(&self) -> Costs {
        Costs::among([&self.today.kpis, &self.recommended.kpis])
    }

    pub fn changes_nothing(&self) -> bool {
        self.steps.is_empty() && self.today.policy == self.recommended.policy
    }
}

/// History, and the replay of the model that the brief uses.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Match {
    pub actual: Figures,
    pub simulated: Calibrated,
}

/// The sentences under each heading of the page.
#[derive(Default, Serialize, Deserialize)]
pub struct Texts {
    pub fleet: String,
    #[serde(default)]
    pub make_or_buy: String,
    pub service: String,
    pub history: String,
    pub assumptions: String,
    pub caveats: Vec<String>,
}

/// One of the studies, with the scenarios that it was made of.
pub struct Part<F, N> {
    pub scenario: Loaded,
    pub against: Option<Loaded>,
    pub outcome: Outcome<F, N>,
}

pub struct BriefNotes {
    /// Today, as it was studied: calibrated, and with drawn weeks.
    pub today: Loaded,
    pub backtest: Option<Part<BacktestFinding, BacktestNotes>>,
    /// Whether history's cost was taken to include owning the fleet, although the user has not said so.
    pub assumes_owning: bool,
    pub handling: Option<Part<CompareFinding, CompareNotes>>,
    pub design: Part<DesignFinding, DesignNotes>,
    pub proposal: Part<CompareFinding, CompareNotes>,
}
