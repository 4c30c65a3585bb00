//! Where a run's late cars concentrate. It needs the tables only, so it works on stored results too.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::tables::{Columns, measured_days};
use super::wording::phrases::and_list;
use crate::kpi::frames::Tables;
use crate::kpi::{LateReason, Unit};
use crate::words::{counted, grouped};

const DAY_MS: f64 = 86_400_000.0;
/// A group is named if it has at least this many late cars, this share of all late cars, and this
/// many times the other cars' rate of lateness.
const LEAST_LATE: usize = 5;
const LEAST_SHARE: f64 = 0.25;
const LEAST_RATIO: f64 = 3.0;
/// And its evidence must exceed this. Where lateness falls by chance, few runs in a hundred have such a group.
const LEAST_EVIDENCE: f64 = 5.0;

/// The columns of the table `cars` by which cars are grouped.
const TRAITS: [&str; 4] = ["demand", "class", "from", "to"];
type Traits<'t> = [&'t str; TRAITS.len()];

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Tally {
    /// Cars whose promise falls in the measured days.
    due: usize,
    late: usize,
}

impl Tally {
    fn add(&mut self, other: Self) {
        (self.due, self.late) = (self.due + other.due, self.late + other.late);
    }

    fn without(self, part: Self) -> Self {
        Self { due: self.due - part.due, late: self.late - part.late }
    }

    fn rate(self) -> f64 {
        self.late as f64 / self.due as f64
    }

    /// Of these cars being late as they were, if each is late at their common rate.
    fn log_likelihood(self) -> f64 {
        let counts = [self.late, self.due - self.late].into_iter().filter(|&count| count > 0);
        counts.map(|count| count as f64 * libm::log(count as f64 / self.due as f64)).sum()
    }
}

/// Cars that share some traits and are late far more often than the others.
#[derive(Serialize, Deserialize)]
struct LateGroup {
    #[serde(flatten)]
    tally: Tally,
    #[serde(flatten)]
    traits: BTreeMap<String, String>,
}

/// The late cars with one reason, and how many of them each named group has.
#[derive(Serialize, Deserialize)]
struct Cause {
    reason: String,
    late: usize,
    by_group: Vec<usize>,
}

impl LateGroup {
    fn holds(&self, cars: &Traits) -> bool {
        TRAITS.iter().zip(cars).all(|(name, value)| self.traits.get(*name).is_none_or(|own| own == value))
    }

    /// If all large outbound cars start at one port, the reader should hear of the port.
    fn add_shared_traits(&mut self, cars: &[(Traits, Tally)]) {
        let members: Vec<&Traits> = cars.iter().map(|cars| &cars.0).filter(|traits| self.holds(traits)).collect();
        for (at, name) in TRAITS.into_iter().enumerate() {
            let value = members[0][at];
            if members.iter().all(|traits| traits[at] == value) && cars.iter().any(|cars| cars.0[at] != value) {
                self.traits.insert(name.into(), value.into());
            }
        }
        // The origin settles the kind of demand.
        if self.traits.contains_key("from") {
            self.traits.remove("demand");
        }
    }

    /// Such as "large cars from Port".
    fn name(&self) -> String {
        let word = |name: &str| self.traits.get(name).cloned();
        let place = |name: &str| word(name).map(|site| format!("{name} {site}"));
        let words = [word("class"), word("demand"), Some("cars".into()), place("from"), place("to")];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

#[derive(Serialize, Deserialize)]
pub struct LateCars {
    #[serde(flatten)]
    all: Tally,
    /// The clearest first. Each leaves out the cars of those before it.
    groups: Vec<LateGroup>,
    /// The commonest first. A result of the first release has none.
    #[serde(default)]
    reasons: Vec<Cause>,
}

impl LateCars {
    /// The error says what the result lacks.
    pub fn find(tables: &Tables) -> Result<Self, String> {
        let found = Self::among(tallies(tables)?);
        Ok(Self { reasons: found.causes(Columns::find(tables, "cars")?)?, ..found })
    }

    fn causes(&self, cars: Columns) -> Result<Vec<Cause>, String> {
        let reasons = cars.texts("late_reason").unwrap_or_default();
        let columns = TRAITS.iter().map(|name| cars.texts(name)).collect::<Result<Vec<_>, _>>()?;
        let cause = |reason: LateReason| {
            let mut cause = Cause { reason: reason.name().into(), late: 0, by_group: vec![0; self.groups.len()] };
            for car in (0..reasons.len()).filter(|&car| reasons[car] == reason.name()) {
                let traits = std::array::from_fn(|at| columns[at][car]);
                cause.late += 1;
                if let Some(group) = self.groups.iter().position(|group| group.holds(&traits)) {
                    cause.by_group[group] += 1;
                }
            }
            cause
        };
        let mut causes: Vec<Cause> = LateReason::ALL.into_iter().map(cause).filter(|cause| cause.late > 0).collect();
        causes.sort_by_key(|cause| std::cmp::Reverse(cause.late));
        Ok(causes)
    }

    /// Each reason with its number of late cars.
    pub fn reasons(&self) -> impl Iterator<Item = (LateReason, usize)> {
        self.reasons.iter().filter_map(|cause| Some((LateReason::named(&cause.reason)?, cause.late)))
    }

    /// What follows a group's sentence, if one reason holds for most of it.
    fn main_reason(&self, group: usize) -> Option<String> {
        let main = self.reasons.iter().find(|cause| 2 * cause.by_group[group] > self.groups[group].tally.late)?;
        let count = grouped(main.by_group[group] as f64, 0);
        Some(format!(" For {count} of them the reason is {}.", LateReason::named(&main.reason)?.words()))
    }

    fn why(&self) -> Option<String> {
        let reasons = self.reasons().map(|(reason, late)| format!("{} ({})", reason.words(), grouped(late as f64, 0)));
        let reasons: Vec<String> = reasons.collect();
        (!reasons.is_empty()).then(|| format!("Why cars were late: {}.", and_list(&reasons)))
    }

    fn among(mut cars: Vec<(Traits, Tally)>) -> Self {
        let (all, mut groups) = (total(&cars), Vec::new());
        while let Some(mut group) = clearest_group(&cars, all.late) {
            group.add_shared_traits(&cars);
            cars.retain(|(traits, _)| !group.holds(traits));
            groups.push(group);
        }
        Self { all, groups, reasons: Vec::new() }
    }

    pub fn sentences(&self) -> Vec<String> {
        let others = self.groups.iter().fold(self.all, |rest, group| rest.without(group.tally));
        let sentence = |(place, group): (usize, &LateGroup)| {
            let (late, all_late) = (grouped(group.tally.late as f64, 0), counted(self.all.late, "late car"));
            let subject = match place {
                0 if group.tally.late == self.all.late => format!("All {all_late}"),
                0 => format!("{late} of the {all_late}"),
                _ => format!("Another {late}"),
            };
            format!(
                "{subject} are {}. Such cars are {} of those due, and {} of them are late, against {} of the rest.{}",
                group.name(),
                Unit::Rate.digits(group.tally.due as f64 / self.all.due as f64),
                Unit::Rate.digits(group.tally.rate()),
                Unit::Rate.digits(others.rate()),
                self.main_reason(place).unwrap_or_default(),
            )
        };
        self.groups.iter().enumerate().map(sentence).chain(self.why()).collect()
    }
}

/// Counts as the on-time rate does: a car that is due and still waits is late.
fn tallies(tables: &Tables) -> Result<Vec<(Traits<'_>, Tally)>, String> {
    let (cars, measured) = (Columns::find(tables, "cars")?, measured_days(tables)?);
    let columns = TRAITS.iter().map(|name| cars.texts(name)).collect::<Result<Vec<_>, _>>()?;
    let times = cars.numbers("promised_at")?.into_iter().zip(cars.optional_numbers("delivered_at")?);
    let mut tallies: HashMap<Traits, Tally> = HashMap::new();
    for (car, (promised, delivered)) in times.enumerate() {
        if measured.contains(&(promised / DAY_MS)) {
            let late = usize::from(delivered.is_none_or(|delivered| delivered > promised));
            tallies.entry(std::array::from_fn(|at| columns[at][car])).or_default().add(Tally { due: 1, late });
        }
    }
    Ok(tallies.into_iter().collect())
}

fn total(cars: &[(Traits, Tally)]) -> Tally {
    let mut total = Tally::default();
    cars.iter().for_each(|(_, tally)| total.add(*tally));
    total
}

/// A group's evidence is the log-likelihood ratio of its having a rate of its own, less the log of
/// the number of such groups: among many small groups, one is bound to look bad.
fn clearest_group(cars: &[(Traits, Tally)], all_late: usize) -> Option<LateGroup> {
    // Each choice of traits is a set of bits. The fewest come first, and so win a tie.
    let mut choices: Vec<usize> = (1..1 << TRAITS.len()).collect();
    choices.sort_by_key(|choice| choice.count_ones());
    let (whole, mut best, mut best_evidence) = (total(cars), None, LEAST_EVIDENCE);
    for choice in choices {
        let chosen = || (0..TRAITS.len()).filter(move |at| choice >> at & 1 == 1);
        let mut groups: BTreeMap<Vec<&str>, Tally> = BTreeMap::new();
        for (traits, tally) in cars {
            groups.entry(chosen().map(|at| traits[at]).collect()).or_default().add(*tally);
        }
        for (values, &tally) in &groups {
            let rest = whole.without(tally);
            let is_large = tally.late >= LEAST_LATE && tally.late as f64 >= LEAST_SHARE * all_late as f64;
            if !is_large || rest.due == 0 || tally.rate() < LEAST_RATIO * rest.rate() {
                continue;
            }
            let likelihood_ratio = tally.log_likelihood() + rest.log_likelihood() - whole.log_likelihood();
            let evidence = likelihood_ratio - libm::log(groups.len() as f64);
            if evidence > best_evidence {
                let traits =
                    chosen().zip(values).map(|(at, value)| (TRAITS[at].to_owned(), value.to_string())).collect();
                (best, best_evidence) = (Some(LateGroup { traits, tally }), evidence);
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row is a class, an origin, a destination, the cars due and the late ones.
    fn said(rows: &[(&str, &str, &str, usize, usize)]) -> Vec<String> {
        let cars = rows.iter().map(|&(class, from, to, due, late)| {
            ([if from == "Yard" { "transfer" } else { "outbound" }, class, from, to], Tally { due, late })
        });
        let sentences = LateCars::among(cars.collect()).sentences();
        sentences.iter().map(|sentence| sentence.split('.').next().unwrap().into()).collect()
    }

    #[test]
    fn a_group_is_named_by_the_traits_that_set_it_apart() {
        let calm = [("small", "Port", "A", 400, 1), ("large", "Plant", "A", 200, 0), ("small", "Plant", "B", 400, 1)];
        let with = |rows: &[_]| said(&[&calm[..], rows].concat());
        assert_eq!(
            with(&[("large", "Port", "A", 50, 20), ("large", "Port", "B", 50, 20)]),
            ["40 of the 42 late cars are large cars from Port"]
        );
        assert_eq!(
            with(&[("large", "Port", "C", 50, 20), ("small", "Plant", "C", 50, 20), ("small", "Yard", "A", 50, 15)]),
            ["40 of the 57 late cars are outbound cars to C", "Another 15 are small cars from Yard to A"]
        );
        // The class alone picks out these cars, but all of them start at one site.
        assert_eq!(
            with(&[("van", "Port", "A", 50, 20), ("van", "Port", "B", 50, 20)]),
            ["40 of the 42 late cars are van cars from Port"]
        );
    }

    #[test]
    fn a_large_group_a_few_cars_and_chance_are_no_concentration() {
        // Nine in ten late cars are small, as are nine in ten of all cars.
        assert!(said(&[("small", "Port", "A", 900, 90), ("large", "Port", "A", 100, 10)]).is_empty());
        assert!(said(&[("small", "Port", "A", 900, 0), ("large", "Port", "A", 4, 4)]).is_empty());
        // Six or more of seven fall on a given half once in sixteen times.
        assert!(said(&[("small", "Port", "A", 500, 6), ("small", "Port", "B", 500, 1)]).is_empty());
        assert!(said(&[("small", "Port", "A", 50, 50)]).is_empty());
    }
}
