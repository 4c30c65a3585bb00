//! What one column or matrix gives for pairs of places.

use std::collections::{BTreeMap, HashMap};

use crate::input::plausibility::Doubt;
use crate::input::rules::SiteNames;
use crate::input::text::caseless;
use crate::input::{Instance, NoticeId, Problems};

/// Numbers the places that the tables name: first the scenario's sites, then any others.
#[derive(Clone, PartialEq)]
pub struct Places {
    pub sites: SiteNames,
    pub site_count: usize,
    /// As they were first written.
    pub others: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Places {
    pub fn new(sites: SiteNames, site_count: usize) -> Self {
        Self { sites, site_count, others: Vec::new(), numbers: HashMap::new() }
    }

    pub fn number(&mut self, name: &str) -> usize {
        if let Some(site) = self.sites.find(name) {
            return site.index();
        }
        *self.numbers.entry(caseless(name)).or_insert_with(|| {
            self.others.push(name.into());
            self.site_count + self.others.len() - 1
        })
    }
}

#[derive(Clone)]
pub struct Pairs {
    /// The table's name.
    pub table: String,
    pub size: usize,
    /// For each ordered pair of sites, NaN where none is given.
    pub values: Vec<f64>,
    /// The line of each, or 0.
    lines: Vec<u32>,
    /// The pairs with an end that is no site. They matter only as links of a chain.
    pub beyond: BTreeMap<[usize; 2], f64>,
}

impl Pairs {
    pub fn new(table: &str, size: usize) -> Self {
        let (values, lines) = (vec![f64::NAN; size * size], vec![0; size * size]);
        Self { table: table.into(), size, values, lines, beyond: BTreeMap::new() }
    }

    /// Fails with the line that gives these sites another value.
    pub fn set(&mut self, ends @ [from, to]: [usize; 2], value: f64, line: usize) -> Result<(), u32> {
        if from.max(to) >= self.size {
            self.beyond.entry(ends).and_modify(|known| *known = known.min(value)).or_insert(value);
            return Ok(());
        }
        let pair = from * self.size + to;
        if !self.values[pair].is_nan() && self.values[pair] != value {
            return Err(self.lines[pair]);
        }
        (self.values[pair], self.lines[pair]) = (value, line as u32);
        Ok(())
    }

    pub fn get(&self, ends @ [from, to]: [usize; 2]) -> Option<f64> {
        match from.max(to) < self.size {
            true => Some(self.values[from * self.size + to]).filter(|value| !value.is_nan()),
            false => self.beyond.get(&ends).copied(),
        }
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        self.values.iter_mut().chain(self.beyond.values_mut())
    }

    /// Lets a pair that is given in one direction serve the other too.
    pub fn mirror(&mut self) {
        for pair in 0..self.values.len() {
            let back = pair % self.size * self.size + pair / self.size;
            if self.values[pair].is_nan() {
                (self.values[pair], self.lines[pair]) = (self.values[back], self.lines[back]);
            }
        }
        for ([from, to], value) in self.beyond.clone() {
            self.beyond.entry([to, from]).or_insert(value);
        }
    }

    fn place(&self, pair: usize) -> [String; 2] {
        [format!("{}:{}", self.table, self.lines[pair]), format!("line {}", self.lines[pair])]
    }

    /// `name` is the pair's.
    pub fn report(&self, doubt: &Doubt<usize>, name: &str, is_allowed: bool, problems: &mut Problems) {
        let [place, spot] = self.place(doubt.about);
        doubt.report(&place, &spot, name, is_allowed, problems);
    }

    pub fn warn(
        &self,
        pair: usize,
        name: &str,
        kind: &str,
        problems: &mut Problems,
        message: impl FnOnce() -> String,
    ) -> NoticeId {
        let [place, spot] = self.place(pair);
        let kind = format!("{} {kind}", self.table);
        problems.notice_alike(Instance { kind: &kind, place: &place, spot: &spot, value: name }, message)
    }
}
