//! A figure as the terminal, the page and the workbook show it.

use crate::kpi::{Cars, Kpi, Unit};
use crate::study::Estimate;

/// A mean and the ends of its interval.
#[derive(Clone, Copy, Default)]
pub struct Ends {
    pub mean: Option<f64>,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

impl Ends {
    pub fn of(estimate: Option<Estimate>) -> Self {
        estimate.map_or_else(Self::default, |one| Self { mean: Some(one.mean), low: one.low, high: one.high })
    }

    pub fn without_interval(mean: Option<f64>) -> Self {
        Self { mean, ..Self::default() }
    }

    /// Such as "± 0.4", or "(98.2% to 100.0%)" if it reaches further to one side. None if that is too little to show.
    pub fn reach(self, unit: Unit) -> Option<String> {
        let reach = unit.reach(self.low, self.high)?;
        let (mean, low, high) = (self.mean?, self.low?, self.high?);
        let is_even = ((high - mean) - (mean - low)).abs() <= 0.1 * (high - low);
        Some(if is_even { reach } else { format!("({} to {})", unit.digits(low), unit.digits(high)) })
    }
}

/// What stands for a KPI in a table of results.
#[derive(Clone, Copy)]
pub enum Figure {
    Amount(Ends),
    Verdict(bool),
}

impl Figure {
    /// A study's verdict on the backlog stands in for the share of its runs that say so.
    pub fn of_study(kpi: Kpi, estimate: Option<Estimate>, backlog_growing: bool) -> Self {
        if kpi == Kpi::BacklogGrowing(Cars::All) {
            Self::Verdict(backlog_growing)
        } else {
            Self::Amount(Ends::of(estimate))
        }
    }

    pub fn ends(self) -> Ends {
        match self {
            Self::Amount(ends) => ends,
            Self::Verdict(verdict) => Ends::without_interval(Some(verdict.into())),
        }
    }
}
