//! Puts a brief together with the studies that it draws on.

use super::account::{Account, Worded};
use super::compose::study_results;
use super::results::{Attachment, Study};
use super::summary::Finding;
use super::wording::brief::Wording;
use super::wording::design::RECOMMENDED;
use super::wording::warnings;
use crate::input::scenario::Loaded;
use crate::scenario::Scenario;
use crate::study::finding::Outcome;
use crate::study::finding::brief::{BriefFinding, BriefNotes, Part};

impl Worded for Outcome<BriefFinding, BriefNotes> {
    fn studied(&self) -> Option<&Loaded> {
        Some(&self.notes.today)
    }

    fn worded(self, scenario: &Scenario) -> Account {
        let Self { mut finding, notes, cautions, tables } = self;
        let wording = Wording { finding: &finding, notes: &notes, scenario };
        let (headline, texts) = (wording.headline(), wording.texts());
        let sections = [&texts.fleet, &texts.make_or_buy, &texts.service, &texts.history, &texts.assumptions];
        let details = sections.into_iter().chain(&texts.caveats).filter(|text| !text.is_empty()).cloned();
        let sentences = std::iter::once(headline).chain(details).collect();
        finding.texts = texts;

        let recommended = notes.design.outcome.notes.recommended.clone();
        let attachments = [
            recommended.map(|loaded| Attachment::Scenario(RECOMMENDED, Box::new(loaded))),
            notes.backtest.map(|part| attached("backtest", part)),
            notes.handling.map(|part| attached("handling", part)),
            Some(attached("fleet", notes.design)),
            Some(attached("proposal", notes.proposal)),
        ];
        Account {
            finding: Finding::Brief(Box::new(finding)),
            sentences,
            warnings: warnings::of_study(&cautions, scenario.policy.dispatch),
            tables,
            attachments: attachments.into_iter().flatten().collect(),
        }
    }
}

fn attached<F, N>(folder: &'static str, Part { scenario, against, outcome }: Part<F, N>) -> Attachment
where
    Outcome<F, N>: Worded,
{
    let results = study_results(&scenario.scenario, against.as_ref().map(|other| &other.scenario), outcome);
    Attachment::Study(folder, Box::new(Study { scenario, against, results }))
}
