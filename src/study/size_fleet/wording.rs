//! A fleet sizing in sentences.

use super::reasons::few_promises;
use super::scaling::Scaling;
use super::sizer::{Answer, Choice, Sizing};
use super::targets::{Target, Targets};
use crate::kpi::{Kpi, Unit, counted};
use crate::model::Demand;
use crate::sim::Scenario;
use crate::study::Sample;
use crate::study::wording::and_list;

pub struct Wording<'w> {
    pub sized: &'w [Sizing],
    pub scaling: &'w Scaling,
    pub targets: &'w Targets,
    /// The one type whose count varies, if not the whole fleet.
    pub fleet: Option<&'w str>,
    pub scenario: &'w Scenario,
}

impl Wording<'_> {
    /// The headline, and then what qualifies it.
    pub fn sentences(&self) -> Vec<String> {
        if self.answers().next().is_none() {
            return self.without_an_answer();
        }
        let answer = if self.scaling.weighs_hiring { self.cheapest_split() } else { self.fewest() };
        let headline = [answer]
            .into_iter()
            .chain(few_promises(self.scenario))
            .chain(self.neglected_demands())
            .collect::<Vec<_>>()
            .join(" ");
        let other_sizes = if self.scaling.weighs_hiring { self.near_ties() } else { self.cheaper_fleets() };
        [vec![headline], self.failures(), vec![self.grounds()], other_sizes].concat()
    }

    /// Each policy that has an answer, by name.
    fn answers(&self) -> impl Iterator<Item = (&str, &Answer)> {
        self.sized.iter().filter_map(|one| Some((one.policy.name(), one.answer.as_ref().ok()?)))
    }

    /// Each reason for the lack of an answer, after the policies that have it.
    fn reasons(&self) -> Vec<(String, &String)> {
        let reasons = self.sized.iter().filter_map(|one| Some((one.policy.name(), one.answer.as_ref().err()?)));
        let reasons: Vec<(&str, &String)> = reasons.collect();
        let policies = |alike: &[(&str, &String)]| alike.iter().map(|entry| entry.0.to_owned()).collect::<Vec<_>>();
        reasons.chunk_by(|a, b| a.1 == b.1).map(|alike| (and_list(&policies(alike)), alike[0].1)).collect()
    }

    /// Such as "95% of the cars and 90% of the transfer cars on time".
    fn goal(&self) -> String {
        let share = |target: Target| format!("{}% of the {}s", (target.rate * 1e6).round() / 1e4, target.noun());
        format!("{} on time", and_list(&self.targets.iter().map(share).collect::<Vec<_>>()))
    }

    fn opening(&self) -> String {
        let has_intervals = self.answers().all(|(_, answer)| answer.fewest.searched.runs.len() > 1);
        let confidence = if has_intervals { "95% confidence and " } else { "" };
        format!("To deliver {}, with {confidence}a steady backlog,", self.goal())
    }

    /// What follows "carriers", if only one type varies.
    fn of_the_type(&self) -> String {
        self.fleet.map(|id| format!(" of the type “{id}”")).unwrap_or_default()
    }

    fn when(&self) -> &'static str {
        if self.scaling.has_changes { " at the start, before their dated changes," } else { "" }
    }

    /// The headline has the first policy's reason, and any other reasons follow.
    fn without_an_answer(&self) -> Vec<String> {
        let is_unjudged = self.sized[0].curve.iter().any(|sample| self.targets.unjudged(sample).is_some());
        let verdict = match is_unjudged {
            true => "The fleet cannot be sized on this horizon".into(),
            false => format!("No number of carriers{} delivers {}", self.of_the_type(), self.goal()),
        };
        let mut sentences = self.failures();
        sentences[0] = match &self.reasons()[..] {
            [(_, reason)] => format!("{verdict}: {reason}"),
            _ => format!("{verdict}. {}", sentences[0]),
        };
        sentences
    }

    fn failures(&self) -> Vec<String> {
        let failure = |(policies, reason)| format!("Under {policies} handling no fleet reaches the target: {reason}");
        self.reasons().into_iter().map(failure).collect()
    }

    fn fewest(&self) -> String {
        let counts = self.answers().map(|(policy, Answer { fewest, .. })| {
            let hired = if fewest.hired_share() > Some(0.0) { hired_share(fewest) } else { String::new() };
            format!("{} under {policy} handling{hired}", fewest.size)
        });
        let counts = and_list(&counts.collect::<Vec<_>>());
        format!("{} the fewest carriers{}{} are {counts}.", self.opening(), self.of_the_type(), self.when())
    }

    fn cheapest_split(&self) -> String {
        let splits = self.answers().enumerate().map(|(place, (policy, Answer { cheapest, .. }))| {
            let owned = match place {
                0 => format!("{}{}{}", counted(cheapest.size, "carrier"), self.of_the_type(), self.when()),
                _ => cheapest.size.to_string(),
            };
            format!("{owned} under {policy} handling{}", hired_share(cheapest))
        });
        let splits = and_list(&splits.collect::<Vec<_>>());
        format!("{} the cheapest split of owning and hiring is to own {splits}.", self.opening())
    }

    /// The many cars of one kind can carry the average past the target on their own.
    fn neglected_demands(&self) -> impl Iterator<Item = String> {
        Demand::BOTH.into_iter().filter_map(|demand| {
            let overall = Target { demand: Some(demand), ..self.targets.overall() };
            let misses = self.answers().filter_map(|(policy, answer)| {
                let rate = overall
                    .mean(&answer.headline(self.scaling).searched)
                    .filter(|&rate| !overall.is_reached_by(rate))?;
                Some(format!("{} under {policy} handling", Unit::Rate.digits(rate)))
            });
            let (misses, name) = (misses.collect::<Vec<_>>(), demand.name());
            let mend = match self.targets.of(demand) {
                Some(_) => "That meets their own target".into(),
                None => format!("Give them their own target with --on-time-{name}"),
            };
            (!misses.is_empty()).then(|| {
                format!(
                    "But the {name} cars miss the overall target: their on-time rate is {}. {mend}.",
                    and_list(&misses)
                )
            })
        })
    }

    fn grounds(&self) -> String {
        let present =
            counted(self.scaling.present(), if self.fleet.is_some() { "such carrier" } else { "owned carrier" });
        let mix = if self.scaling.is_mixed() { ", and each size keeps their mix of types and homes" } else { "" };
        let cheapest =
            if self.cheaper_fleets().is_empty() { " No larger fleet is clearly cheaper in all." } else { "" };
        format!("The scenario has {present}{mix}. Each answer held on fresh seeds.{cheapest}")
    }

    fn cheaper_fleets(&self) -> Vec<String> {
        let differing = self.answers().filter(|(_, answer)| answer.cheapest.size != answer.fewest.size);
        let remark = |(policy, Answer { fewest, cheapest }): (&str, &Answer)| {
            let [cheap, dear] = [cheapest, fewest]
                .map(|choice| Unit::Money.show(choice.searched.mean(Kpi::Cost), &self.scenario.currency));
            let [larger, smaller] = [cheapest.size, fewest.size];
            format!("Under {policy} handling {larger} cost less in all than {smaller}: {cheap} against {dear}.")
        };
        differing.map(remark).collect()
    }

    /// The cost of a split is flat near its lowest point, so the buyer should know the leeway.
    fn near_ties(&self) -> Vec<String> {
        let remark = |one: &Sizing| {
            let best = &one.answer.as_ref().ok()?.cheapest;
            let is_tied = |sample: &&Sample| {
                let paired = sample.against(&best.searched, Kpi::Cost).filter(|paired| paired.difference.runs > 1);
                sample.runs.len() == best.searched.runs.len()
                    && self.targets.are_met(sample)
                    && paired.is_some_and(|paired| !paired.clear)
            };
            let sizes = one.curve.iter().filter(is_tied).filter_map(|sample| sample.case.label("fleet_size"));
            let sizes: Vec<String> = sizes.map(ToString::to_string).collect();
            (sizes.len() > 1).then(|| {
                format!(
                    "Under {} handling, {} are too close in cost to tell apart.",
                    one.policy.name(),
                    and_list(&sizes)
                )
            })
        };
        self.sized.iter().filter_map(remark).collect()
    }
}

fn hired_share(choice: &Choice) -> String {
    format!(" ({} of the cars on hired trips)", Unit::Rate.digits(choice.hired_share().unwrap_or(0.0)))
}
