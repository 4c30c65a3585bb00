//! A study's outcome with its words.

use serde_json::json;

use super::wording;
use crate::study::Findings;
use crate::study::finding::Outcome;
use crate::study::finding::compare::{CompareFinding, CompareNotes};
use crate::study::finding::sizing::{SizingFinding, SizingNotes};
use crate::study::finding::sweep::{SweepFinding, SweepNotes};

pub trait Worded {
    fn worded(self, currency: &str) -> Findings;
}

impl Worded for Outcome<SweepFinding, SweepNotes> {
    fn worded(self, currency: &str) -> Findings {
        let sentences = wording::sweep::sentences(&self.finding, &self.notes, currency);
        Findings { kind: "sweep", sentences, cautions: self.cautions, body: json!(self.finding), tables: self.tables }
    }
}

impl Worded for Outcome<CompareFinding, CompareNotes> {
    fn worded(mut self, currency: &str) -> Findings {
        let wording = wording::compare::Wording { finding: &self.finding, notes: &self.notes, currency };
        let (sentences, lack_of_service) = (wording.sentences(), wording.lack_of_service());
        if let Some(equal) = self.finding.equal_service.as_mut().filter(|equal| equal.target.is_none()) {
            equal.reason = Some(lack_of_service);
        }
        Findings { kind: "compare", sentences, cautions: self.cautions, body: json!(self.finding), tables: self.tables }
    }
}

impl Worded for Outcome<SizingFinding, SizingNotes> {
    fn worded(mut self, currency: &str) -> Findings {
        let sentences = wording::sizing::Wording { finding: &self.finding, notes: &self.notes, currency }.sentences();
        for (&policy, shortfall) in &self.notes.shortfalls {
            self.finding.reasons.insert(policy, Some(wording::shortfall::reason(shortfall)));
        }
        Findings {
            kind: "size-fleet",
            sentences,
            cautions: self.cautions,
            body: json!(self.finding),
            tables: self.tables,
        }
    }
}
