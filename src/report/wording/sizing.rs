//! A fleet sizing in sentences.

use super::coping;
use super::phrases::{self, and_list};
use super::shortfall::{few_promises, noun, reason};
use crate::kpi::{Kpi, Unit};
use crate::model::Demand;
use crate::scenario::policy::Dispatching;
use crate::study::Target;
use crate::study::finding::rivals::Setback;
use crate::study::finding::sizing::{Aim, Answer, Choice, SizingFinding, SizingNotes};
use crate::words::counted;

pub struct Wording<'w> {
    pub finding: &'w SizingFinding,
    pub notes: &'w SizingNotes,
    pub currency: &'w str,
    pub dispatch: Dispatching,
}

/// One reason for the lack of an answer, and the policies that have it.
struct Failure {
    policies: Vec<String>,
    reason: String,
}

impl Failure {
    fn sentence(&self) -> String {
        format!("Under {} handling no fleet reaches the target: {}", and_list(&self.policies), self.reason)
    }
}

impl Wording<'_> {
    /// The headline, and then what qualifies it.
    pub fn sentences(&self) -> Vec<String> {
        if self.finding.answered().next().is_none() {
            return self.without_an_answer();
        }
        let (answer, other_sizes) = match self.finding.headline {
            Aim::Fewest => (self.fewest(), self.cheaper_fleets()),
            Aim::Cheapest => (self.cheapest_split(), Vec::new()),
        };
        let mut headline = vec![answer];
        headline.extend(self.ranges());
        headline.extend(self.notes.few_promises.as_ref().map(few_promises));
        headline.extend(Demand::BOTH.into_iter().filter_map(|demand| self.neglect_of(demand)));
        let failures = self.failures().iter().map(Failure::sentence).collect();
        [vec![headline.join(" ")], failures, vec![self.grounds()], other_sizes, self.setbacks()].concat()
    }

    fn failures(&self) -> Vec<Failure> {
        let mut failures: Vec<Failure> = Vec::new();
        for (policy, shortfall) in &self.notes.shortfalls {
            let (policy, reason) = (policy.name().to_owned(), reason(shortfall, self.dispatch));
            match failures.last_mut() {
                Some(last) if last.reason == reason => last.policies.push(policy),
                _ => failures.push(Failure { policies: vec![policy], reason }),
            }
        }
        failures
    }

    /// Such as "95% of the cars and 90% of the transfer cars on time".
    fn goal(&self) -> String {
        let share = |target: Target| format!("{} of the {}s", phrases::target(target.rate), noun(target.cars));
        format!(
            "{} on time{}",
            and_list(&self.finding.targets().map(share).collect::<Vec<_>>()),
            phrases::in_each(self.finding.on_time_each)
        )
    }

    fn opening(&self) -> String {
        let confidence = if self.notes.has_intervals && !self.notes.is_cut_short { "95% confidence and " } else { "" };
        format!("To deliver {}, with {confidence}a steady backlog,", self.goal())
    }

    /// What follows "carriers", if only one type varies.
    fn of_the_type(&self) -> String {
        self.finding.fleet.as_ref().map(|id| format!(" of the type “{id}”")).unwrap_or_default()
    }

    fn when(&self) -> &'static str {
        if self.notes.has_changes { " at the start, before their dated changes," } else { "" }
    }

    /// The headline has the first policy's reason, and any other reasons follow.
    fn without_an_answer(&self) -> Vec<String> {
        let verdict = match self.notes.is_unjudged {
            true => "The fleet cannot be sized on this horizon".into(),
            false => format!("No number of carriers{} delivers {}", self.of_the_type(), self.goal()),
        };
        let failures = self.failures();
        let mut sentences: Vec<String> = failures.iter().map(Failure::sentence).collect();
        sentences[0] = match &failures[..] {
            [only] => format!("{verdict}: {}", only.reason),
            _ => format!("{verdict}. {}", sentences[0]),
        };
        sentences
    }

    fn fewest(&self) -> String {
        let counts = self.finding.chosen().map(|(policy, fewest)| {
            let hired = if fewest.hired_share > Some(0.0) || fewest.subcontracted_share > Some(0.0) {
                hired_share(fewest)
            } else {
                String::new()
            };
            format!("{} under {} handling{hired}", fewest.size, policy.name())
        });
        let counts = and_list(&counts.collect::<Vec<_>>());
        format!("{} the fewest carriers{}{} are {counts}.", self.opening(), self.of_the_type(), self.when())
    }

    fn cheapest_split(&self) -> String {
        let splits = self.finding.chosen().enumerate().map(|(place, (policy, cheapest))| {
            let owned = match place {
                0 => format!("{}{}{}", counted(cheapest.size, "carrier"), self.of_the_type(), self.when()),
                _ => cheapest.size.to_string(),
            };
            format!("{owned} under {} handling{}", policy.name(), hired_share(cheapest))
        });
        let splits = and_list(&splits.collect::<Vec<_>>());
        format!("{} the cheapest split of owning and hiring is to own {splits}.", self.opening())
    }

    /// The many cars of one kind can carry the average past the target on their own.
    fn neglect_of(&self, demand: Demand) -> Option<String> {
        let overall = Target { cars: demand.into(), rate: self.finding.on_time_target, each: None };
        let misses = self.finding.chosen().filter_map(|(policy, choice)| {
            let rate = choice.kpis.mean(overall.kpi()).filter(|&rate| !overall.is_reached_by(rate))?;
            Some(format!("{} under {} handling", Unit::Rate.digits(rate), policy.name()))
        });
        let (misses, name) = (misses.collect::<Vec<_>>(), demand.name());
        let mend = match self.finding.target(demand.into()) {
            Some(_) => "That meets their own target".into(),
            None => format!("Give them their own target with --on-time-{name}"),
        };
        (!misses.is_empty()).then(|| {
            format!("But the {name} cars miss the overall target: their on-time rate is {}. {mend}.", and_list(&misses))
        })
    }

    fn grounds(&self) -> String {
        let carrier = if self.finding.fleet.is_some() { "such carrier" } else { "owned carrier" };
        let present = counted(self.finding.present_size, carrier);
        let mix = if self.notes.is_mixed { ", and each size keeps their mix of types and homes" } else { "" };
        if self.notes.is_cut_short {
            return format!("The scenario has {present}{mix}.");
        }
        let cheapest =
            if self.cheaper_fleets().is_empty() { " No larger fleet is clearly cheaper in all." } else { "" };
        format!("The scenario has {present}{mix}. Each answer held on fresh seeds.{cheapest}")
    }

    fn cheaper_fleets(&self) -> Vec<String> {
        let cost = |choice: &Choice| Unit::Money.show(choice.kpis.mean(Kpi::FullCost), self.currency);
        let differing = self.finding.answered().filter(|(_, answer)| answer.cheapest.size != answer.fewest.size);
        let remarks = differing.map(|(policy, Answer { fewest, cheapest })| {
            format!(
                "Under {} handling {} cost less in all than {}: {} against {}.{}",
                policy.name(),
                cheapest.size,
                fewest.size,
                cost(cheapest),
                cost(fewest),
                phrases::on_time_costs(self.finding.costs())
            )
        });
        remarks.collect()
    }

    /// Service and cost are often flat near the answer, so the buyer should know the leeway.
    fn ranges(&self) -> Option<String> {
        let ranges = self.finding.chosen().filter_map(|(policy, choice)| {
            Some(format!("{} under {} handling", coping::range(choice.range)?, policy.name()))
        });
        let ranges: Vec<String> = ranges.collect();
        (!ranges.is_empty()).then(|| format!("The runs cannot tell that from {}.", and_list(&ranges)))
    }

    fn setbacks(&self) -> Vec<String> {
        let all = self.notes.setbacks.iter().flat_map(|(policy, sizes)| sizes.iter().map(move |size| (policy, size)));
        // The others have a sentence of their own, or were only scouted.
        let is_news = |setback| matches!(setback, Setback::FailedOnFreshSeeds | Setback::LargerOneFailed);
        let remarks = all.filter(|(_, (_, setback))| is_news(*setback)).map(|(policy, &(size, setback))| {
            format!(
                "Under {} handling {size} met the target in the search, but {}.",
                policy.name(),
                coping::setback(setback)
            )
        });
        remarks.collect()
    }
}

fn hired_share(choice: &Choice) -> String {
    let [hired, given] = [choice.hired_share, choice.subcontracted_share].map(|share| share.unwrap_or(0.0));
    let [on_hires, to_others] = [hired, given].map(|share| Unit::Rate.digits(share));
    match (hired > 0.0, given > 0.0) {
        (_, false) => format!(" ({on_hires} of the cars on hired trips)"),
        (false, true) => format!(" ({to_others} of the cars with subcontractors)"),
        (true, true) => format!(" ({on_hires} of the cars on hired trips, and {to_others} with subcontractors)"),
    }
}
