//! A finding with its words.

use super::results::Attachment;
use super::summary::Finding;
use super::units::Units;
use super::wording::{self, warnings};
use crate::input::scenario::Loaded;
use crate::kpi::frames::Tables;
use crate::scenario::Scenario;
use crate::study::finding::Outcome;
use crate::study::finding::backtest::{BacktestFinding, BacktestNotes};
use crate::study::finding::compare::{CompareFinding, CompareNotes};
use crate::study::finding::design::{DesignFinding, DesignNotes};
use crate::study::finding::quote::{QuoteFinding, QuoteNotes};
use crate::study::finding::sizing::{SizingFinding, SizingNotes};
use crate::study::finding::sweep::{SweepFinding, SweepNotes};

pub struct Account {
    pub finding: Finding,
    /// The headline, and then what qualifies it.
    pub sentences: Vec<String>,
    pub warnings: Vec<String>,
    pub tables: Tables,
    pub attachments: Vec<Attachment>,
}

/// The outcome of a study.
pub trait Worded {
    /// The scenario that the outcome is about, if the study has changed the one that it was given.
    fn studied(&self) -> Option<&Loaded> {
        None
    }

    fn worded(self, scenario: &Scenario) -> Account;
}

impl Worded for Outcome<CompareFinding, CompareNotes> {
    fn worded(self, scenario: &Scenario) -> Account {
        let Self { mut finding, notes, cautions, tables } = self;
        let (currency, dispatch) = (scenario.currency.as_str(), scenario.policy.dispatch);
        let wording = wording::compare::Wording { finding: &finding, notes: &notes, currency };
        let (sentences, lack_of_service) = (wording.sentences(), wording.lack_of_service());
        if let Some(equal) = finding.equal_service.as_mut().filter(|equal| equal.target.is_none()) {
            equal.reason = Some(lack_of_service);
        }
        Account {
            finding: Finding::Compare(Box::new(finding)),
            sentences,
            warnings: warnings::of_study(&cautions, dispatch),
            tables,
            attachments: Vec::new(),
        }
    }
}

impl Worded for Outcome<SizingFinding, SizingNotes> {
    fn worded(self, scenario: &Scenario) -> Account {
        let Self { mut finding, notes, cautions, tables } = self;
        let (currency, dispatch) = (scenario.currency.as_str(), scenario.policy.dispatch);
        let sentences = wording::sizing::Wording { finding: &finding, notes: &notes, currency, dispatch }.sentences();
        for (&policy, shortfall) in &notes.shortfalls {
            finding.reasons.insert(policy, Some(wording::shortfall::reason(shortfall, dispatch)));
        }
        Account {
            finding: Finding::Sizing(Box::new(finding)),
            sentences,
            warnings: warnings::of_study(&cautions, dispatch),
            tables,
            attachments: Vec::new(),
        }
    }
}

impl Worded for Outcome<SweepFinding, SweepNotes> {
    fn worded(self, scenario: &Scenario) -> Account {
        let Self { finding, notes, cautions, tables } = self;
        let (currency, dispatch) = (scenario.currency.as_str(), scenario.policy.dispatch);
        let sentences = wording::sweep::sentences(&finding, &notes, currency);
        Account {
            finding: Finding::Sweep(finding),
            sentences,
            warnings: warnings::of_study(&cautions, dispatch),
            tables,
            attachments: Vec::new(),
        }
    }
}

impl Worded for Outcome<BacktestFinding, BacktestNotes> {
    fn worded(self, scenario: &Scenario) -> Account {
        let Self { finding, notes, cautions, tables } = self;
        let wording = wording::backtest::Wording { finding: &finding, notes: &notes, currency: &scenario.currency };
        let sentences = wording.sentences();
        let warnings =
            wording.warnings().into_iter().chain(warnings::of_study(&cautions, scenario.policy.dispatch)).collect();
        let adopted = notes.adopted.map(|loaded| Attachment::Scenario(wording::backtest::CALIBRATED, Box::new(loaded)));
        Account {
            finding: Finding::Backtest(Box::new(finding)),
            sentences,
            warnings,
            tables,
            attachments: adopted.into_iter().collect(),
        }
    }
}

impl Worded for Outcome<DesignFinding, DesignNotes> {
    fn worded(self, scenario: &Scenario) -> Account {
        let Self { mut finding, notes, cautions, tables } = self;
        let dispatch = scenario.policy.dispatch;
        finding.reason = notes.shortfall.map(|shortfall| wording::shortfall::reason(&shortfall, dispatch));
        let recommended =
            notes.recommended.map(|loaded| Attachment::Scenario(wording::design::RECOMMENDED, Box::new(loaded)));
        let mut sentences = wording::design::sentences(&finding, &scenario.currency);
        sentences.splice(
            1..1,
            finding
                .make_or_buy
                .iter()
                .flat_map(|found| wording::make_or_buy::sentences(found, Units::of_scenario(scenario))),
        );
        sentences[0].insert_str(0, wording::backtest::before_a_design(finding.backtest));
        Account {
            sentences,
            finding: Finding::Design(Box::new(finding)),
            warnings: warnings::of_study(&cautions, dispatch),
            tables,
            attachments: recommended.into_iter().collect(),
        }
    }
}

impl Worded for Outcome<QuoteFinding, QuoteNotes> {
    fn worded(self, scenario: &Scenario) -> Account {
        let Self { finding, notes, cautions, tables } = self;
        Account {
            sentences: wording::quote::Wording { finding: &finding, lanes: &notes, currency: &scenario.currency }
                .sentences(),
            finding: Finding::Quote(Box::new(finding)),
            warnings: warnings::of_study(&cautions, scenario.policy.dispatch),
            tables,
            attachments: Vec::new(),
        }
    }
}
