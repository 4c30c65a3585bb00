//! The KPI pack: trends, the last period against the one before, and the best and worst groups.
//!
//! It is made from the table `periods` alone. The page and the workbook both show it.

use super::results::Results;
use super::tables::{Columns, date};
use crate::kpi::Cars::All;
use crate::kpi::{By, Kpi, Span};

/// How many groups are named at each end of a ranking.
const AT_EACH_END: usize = 3;
/// A group with fewer cars due says more of one trip than of its service.
const FEWEST_DUE: f64 = 10.0;
pub const ON_TIME: Kpi = Kpi::OnTimeRate(All);
const LEAD_TIME: Kpi = Kpi::LeadTimeMeanDays(All);

pub struct Pack {
    /// Those that the table has, in the order of each line's figures.
    pub kpis: Vec<Kpi>,
    /// Of all cars, in their order.
    pub weeks: Vec<Line>,
    pub months: Vec<Line>,
    /// The last two periods that are at least half covered. They are months if there are two, and else weeks.
    pub last_two: Option<[Line; 2]>,
    /// For the last of those, or for the only one.
    pub rankings: Vec<Ranking>,
    /// Whether the figures are what really happened.
    pub is_history: bool,
}

/// One group in one period.
#[derive(Clone)]
pub struct Line {
    pub span: Span,
    /// Counted from 1970.
    pub starts_on: f64,
    pub name: String,
    pub days: f64,
    pub due: f64,
    pub figures: Vec<Option<f64>>,
}

pub struct Ranking {
    pub by: By,
    /// The best served first. Of many, only the two ends are kept.
    pub lines: Vec<Line>,
    /// How many groups had enough cars to be ranked.
    pub among: usize,
}

impl Line {
    /// Such as "March 2027" or "the week of 8 March 2027".
    pub fn period(&self) -> String {
        date(self.starts_on, if self.span == Span::Month { "%B %Y" } else { "the week of %-d %B %Y" })
    }

    pub fn is_half_covered(&self) -> bool {
        self.days >= self.span.half() as f64
    }
}

impl Pack {
    /// None for a result without the table, as those of studies and of earlier releases are.
    pub fn of(results: &Results) -> Result<Option<Self>, String> {
        let Ok(table) = results.table("periods") else { return Ok(None) };
        let reader = Reader::new(table)?;
        let [weeks, months] = Span::BOTH.map(|span| reader.lines(span, By::All, None));
        let telling =
            |lines: &[Line]| -> Vec<Line> { lines.iter().filter(|line| line.is_half_covered()).cloned().collect() };
        let shown = Some(telling(&months)).filter(|months| months.len() > 1).unwrap_or_else(|| telling(&weeks));
        let mut pack = Self {
            kpis: reader.figures.iter().map(|(kpi, _)| *kpi).collect(),
            last_two: shown.last_chunk().cloned(),
            weeks,
            months,
            rankings: Vec::new(),
            is_history: reader.is_history,
        };
        if let Some(last) = shown.last() {
            let groupings = [By::Origin, By::Region, By::Destination, By::Lane].into_iter();
            let rankings = groupings.map(|by| pack.ranking(by, reader.lines(last.span, by, Some(last.starts_on))));
            pack.rankings = rankings.filter(|ranking| ranking.among > 1).collect();
        }
        Ok(Some(pack))
    }

    pub fn figure(&self, line: &Line, kpi: Kpi) -> Option<f64> {
        line.figures[self.kpis.iter().position(|&own| own == kpi)?]
    }

    /// Those that are drawn week by week.
    pub fn trends(&self) -> impl Iterator<Item = Kpi> {
        let last = if self.kpis.contains(&Kpi::EmptyRate) { Kpi::EmptyRate } else { Kpi::CarsCarried(All) };
        [ON_TIME, Kpi::CostPerCar, LEAD_TIME, last].into_iter()
    }

    /// Those that a ranking shows.
    pub fn ranked_kpis() -> [Kpi; 3] {
        [ON_TIME, LEAD_TIME, Kpi::CostPerCar]
    }

    /// By the on-time rate, and among equals by the lead time.
    fn ranking(&self, by: By, mut lines: Vec<Line>) -> Ranking {
        lines.retain(|line| line.due >= FEWEST_DUE);
        let [rate, days] =
            [ON_TIME, LEAD_TIME].map(|kpi| move |line: &Line| self.figure(line, kpi).unwrap_or(f64::MAX));
        lines.sort_by(|a, b| rate(b).total_cmp(&rate(a)).then(days(a).total_cmp(&days(b))));
        let among = lines.len();
        if among > 2 * AT_EACH_END {
            lines.drain(AT_EACH_END..among - AT_EACH_END);
        }
        Ranking { by, lines, among }
    }
}

impl Ranking {
    /// Of each line, counted from 1.
    pub fn places(&self) -> impl Iterator<Item = (usize, &Line)> {
        let left_out = self.among - self.lines.len();
        self.lines
            .iter()
            .enumerate()
            .map(move |(at, line)| (1 + at + if at < AT_EACH_END { 0 } else { left_out }, line))
    }

    pub fn note() -> String {
        format!("Groups with {FEWEST_DUE} cars due or more, by their on-time rate and then by their lead time.")
    }
}

/// The table's columns.
struct Reader<'t> {
    spans: Vec<&'t str>,
    groupings: Vec<&'t str>,
    names: Vec<&'t str>,
    starts: Vec<f64>,
    days: Vec<f64>,
    due: Vec<f64>,
    figures: Vec<(Kpi, Vec<Option<f64>>)>,
    is_history: bool,
}

impl<'t> Reader<'t> {
    fn new(table: Columns<'t>) -> Result<Self, String> {
        let kpis = [
            Kpi::CarsCarried(All),
            ON_TIME,
            LEAD_TIME,
            Kpi::CostPerCar,
            Kpi::KmPerCar,
            Kpi::EmptyRate,
            Kpi::Utilisation,
        ];
        let actual = |kpi: Kpi| table.optional_numbers(&format!("actual_{}", kpi.name()));
        let column = |kpi: Kpi| Some((kpi, table.optional_numbers(kpi.name()).or_else(|_| actual(kpi)).ok()?));
        Ok(Self {
            spans: table.texts("period")?,
            groupings: table.texts("by")?,
            names: table.texts("name")?,
            starts: table.numbers("starts_on")?,
            days: table.numbers("days")?,
            due: table.numbers("cars_due")?,
            figures: kpis.into_iter().filter_map(column).collect(),
            is_history: actual(ON_TIME).is_ok(),
        })
    }

    fn lines(&self, span: Span, by: By, starts_on: Option<f64>) -> Vec<Line> {
        let is_meant = |&row: &usize| {
            self.spans[row] == span.name()
                && self.groupings[row] == by.name()
                && starts_on.is_none_or(|day| day == self.starts[row])
        };
        let line = |row: usize| Line {
            span,
            starts_on: self.starts[row],
            name: self.names[row].into(),
            days: self.days[row],
            due: self.due[row],
            figures: self.figures.iter().map(|(_, column)| column[row]).collect(),
        };
        (0..self.spans.len()).filter(is_meant).map(line).collect()
    }
}
