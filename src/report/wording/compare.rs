//! A comparison in sentences.

use super::phrases::{and_list, capitalised, cost_clause, on_time_costs, sameness, target};
use super::{coping, groups, keys, sensitivity};
use crate::kpi::{Cars, Kpi, Unit};
use crate::model::Demand;
use crate::scenario::policy::Dispatching;
use crate::study::Coping;
use crate::study::finding::Means;
use crate::study::finding::compare::{
    CompareFinding, CompareNotes, DedicatedSplit, Differences, EqualService, EqualSide, SAME_SERVICE, Service,
};

/// A smaller change of lead time would show as 0.00 days.
const LEAST_DAYS: f64 = 0.005;

pub struct Wording<'w> {
    pub finding: &'w CompareFinding,
    pub notes: &'w CompareNotes,
    pub currency: &'w str,
}

impl Wording<'_> {
    /// The headline, and then what qualifies it.
    pub fn sentences(&self) -> Vec<String> {
        let mut sentences: Vec<String> =
            self.finding.subject_differences().flat_map(|pair| self.contrast(pair)).collect();
        if let Some(equal) = &self.finding.equal_service {
            // That nothing changed stays the headline.
            let place = usize::from(self.notes.unchanged.contains_key(self.baseline()));
            sentences.splice(place..place, self.at_equal_service(equal));
        }
        if let Some(found) = &self.finding.sensitivity {
            let (verdict, range) = (sensitivity::verdict(found), sensitivity::range(found));
            // It is about the scenario's own settings, so it does not belong to a headline on equal service.
            if self.finding.equal_service.is_none() {
                sentences[0] += &format!(" {verdict}");
                sentences.splice(1..1, range);
            } else {
                sentences.push(format!("At the scenario's own settings: {verdict}"));
                sentences.extend(range);
            }
        }
        sentences.splice(1..1, self.changes());
        let whole = self.finding.differences[0].kpis.of(Kpi::FullCostPerCar).filter(|_| !self.notes.groups.is_empty());
        let baseline = self.phrase(self.baseline());
        sentences
            .extend(whole.iter().flat_map(|whole| groups::sentences(&self.notes.groups, whole.difference, &baseline)));
        sentences.extend(self.notes.joining.as_ref().map(groups::joining));
        sentences.extend(self.split());
        sentences
    }

    fn changes(&self) -> Option<String> {
        const MOST_NAMED: usize = 8;
        let mut changes = keys::changes(&self.finding.changes);
        if changes.len() > MOST_NAMED + 1 {
            let more = changes.split_off(MOST_NAMED).len();
            changes.push(format!("{more} more changes, which the report lists"));
        }
        let (subject, baseline) = (self.phrase(&self.finding.differences[0].side), self.phrase(self.baseline()));
        (!changes.is_empty()).then(|| format!("Against {baseline}, {subject} has {}.", changes.join("; ")))
    }

    /// Why there is no service to hold equal, if there is none.
    pub fn lack_of_service(&self) -> String {
        format!(
            "{} keeps up with the demand at none of the {} tried",
            self.phrase(self.baseline()),
            self.lever(self.baseline())[1]
        )
    }

    /// What is varied on a side to hold the service equal, in the singular and the plural.
    fn lever(&self, side: &str) -> [&'static str; 2] {
        match self.notes.dispatch[side] {
            Dispatching::Promises => ["late cost", "late costs"],
            Dispatching::Urgency => ["urgency", "urgencies"],
        }
    }

    /// The side that the headline sets the subject against.
    fn baseline(&self) -> &str {
        &self.finding.differences[0].baseline
    }

    /// A side's name within a sentence.
    fn phrase(&self, side: &str) -> String {
        if self.finding.dedicated_split.is_some() { format!("{side} handling") } else { format!("“{side}”") }
    }

    fn contrast(&self, pair: &Differences) -> Vec<String> {
        let (subject, other) = (self.phrase(&pair.side), self.phrase(&pair.baseline));
        if let Some(cause) = self.notes.unchanged.get(&pair.baseline) {
            let cause = cause.map(|cause| format!(" {}", sameness(cause))).unwrap_or_default();
            return vec![format!("Nothing changed: {subject} gives exactly the same results as {other}.{cause}")];
        }
        let Some(relative) = pair.kpis.of(Kpi::FullCostPerCar).and_then(|paired| paired.relative) else {
            let lack = format!("{subject} and {other} cannot be compared: one of them has no cost per car.");
            return vec![capitalised(&lack)];
        };
        let clause = cost_clause(&subject, &other, relative);
        let clause = match self.finding.equal_service {
            Some(_) if self.finding.by_promises => format!("At the scenario's own settings, {clause}"),
            Some(_) => format!("At the scenario's own urgency, {clause}"),
            None => capitalised(&clause),
        };
        let [own_cost, other_cost] = self.means(pair, Kpi::FullCostPerCar);
        let verdicts = self.verdicts(pair);
        let included = on_time_costs(self.finding.costs());
        let mut sentences = vec![format!("{clause}: {own_cost} against {other_cost}.{included}{verdicts}")];
        if pair.baseline == self.baseline() {
            sentences.extend(self.service(pair));
            sentences.extend(self.time_costs(pair));
            sentences.extend(self.moves(pair));
        }
        sentences
    }

    /// The side's, and then the baseline's.
    fn means(&self, pair: &Differences, kpi: Kpi) -> [String; 2] {
        [&pair.side, &pair.baseline].map(|side| kpi.unit().show(self.finding.sides[side].kpis.mean(kpi), self.currency))
    }

    /// A difference in cost is the saving only if both sides cope.
    fn verdicts(&self, pair: &Differences) -> String {
        let Some(on_time) = self.finding.on_time_target else { return String::new() };
        let sides = [&pair.side, &pair.baseline].map(|name| (name, &self.finding.sides[name]));
        if sides.iter().all(|(_, side)| side.verdict == Some(Coping::MeetsTarget)) {
            return format!(" Both keep the promises, to the target of {} on time.", target(on_time));
        }
        let failures = sides.iter().filter_map(|(name, side)| {
            Some(format!(" {} {}.", capitalised(&self.phrase(name)), coping::failure(side, on_time)?))
        });
        let leaves_cars = |side: &Means| matches!(side.verdict, Some(Coping::StrandedCars | Coping::GrowingBacklog));
        let caveat = if sides.iter().any(|side| leaves_cars(side.1)) { " So this is no fair price." } else { "" };
        failures.collect::<String>() + caveat
    }

    fn time_costs(&self, pair: &Differences) -> Option<String> {
        let [own, other] = [&pair.side, &pair.baseline].map(|side| {
            let mean = |kpi: fn(Cars) -> Kpi| self.finding.sides[side].kpis.mean(kpi(Cars::All));
            Some((mean(Kpi::LateCost)? + mean(Kpi::HoldingCost)?) / mean(Kpi::CarsCarried)?)
        });
        let [shown, other_shown] = [own, other].map(|cost| Unit::Money.show(cost, self.currency));
        (own? + other? > 0.0).then(|| {
            let subject = self.phrase(&pair.side);
            format!("Of that, late cars and holding cost {shown} per car under {subject}, against {other_shown}.")
        })
    }

    /// A saving that is bought with slower deliveries must not pass for a free one.
    fn service(&self, pair: &Differences) -> Option<String> {
        let clear_change = |kpi: Kpi, least: f64| {
            let paired = pair.kpis.of(kpi).filter(|paired| paired.clear)?;
            Some(paired.difference.mean).filter(|change| change.abs() >= least)
        };
        let mut changes = Vec::new();
        for demand in Demand::BOTH {
            if let Some(days) = clear_change(Kpi::LeadTimeMeanDays(demand.into()), LEAST_DAYS) {
                let direction = if days < 0.0 { "sooner" } else { "later" };
                changes.push(format!(
                    "{} cars arrive {} {direction}",
                    demand.name(),
                    Unit::Days.show(Some(days.abs()), "")
                ));
            }
        }
        if clear_change(Kpi::OnTimeRate(Cars::All), SAME_SERVICE).is_some() {
            let [own, other] = self.means(pair, Kpi::OnTimeRate(Cars::All));
            changes.push(format!("{own} are on time against {other}"));
        }
        let subject = self.phrase(&pair.side);
        (!changes.is_empty()).then(|| format!("The service differs too: under {subject}, {}.", and_list(&changes)))
    }

    /// Mixed loads put more cars in each other's way, which flatters them if that is free.
    fn moves(&self, pair: &Differences) -> Option<String> {
        let sides = [&pair.side, &pair.baseline].map(|side| &self.finding.sides[side].kpis);
        if sides.iter().all(|kpis| kpis.mean(Kpi::Moves) == Some(0.0)) {
            return None;
        }
        let ([own, other], subject) = (self.means(pair, Kpi::MovesPer100Cars), self.phrase(&pair.side));
        let is_free =
            sides.iter().all(|kpis| kpis.mean(Kpi::MoveCost) == Some(0.0) && kpis.mean(Kpi::Carriers) > Some(0.0));
        let price = if is_free {
            " Nothing was charged for moves on owned carriers: check that cost_per_move is set."
        } else {
            ""
        };
        Some(format!(
            "Under {subject} there are {own} moves per 100 cars, against {other}. In a move, a car comes off to let another out.{price}"
        ))
    }

    fn at_equal_service(&self, equal: &EqualService) -> Vec<String> {
        let (Some(target), [subject, others @ ..]) = (equal.target, &equal.sides[..]) else {
            return vec![format!("There is no service to hold equal: {}. Add carriers.", self.lack_of_service())];
        };
        let (service, baseline) = (self.service_level(target), self.phrase(self.baseline()));
        let mut sentences = Vec::new();
        if !subject.reaches {
            sentences.push(self.out_of_reach(subject, &format!("the service of {baseline} ({service})")));
        }
        for side in others {
            if !side.reaches {
                sentences.push(self.out_of_reach(side, "that service"));
            } else if let Some(saving) = side.saving_against_it {
                let clause = cost_clause(&self.phrase(&subject.name), &self.phrase(&side.name), saving.negated());
                sentences.push(match side.name == self.baseline() {
                    true if self.finding.by_promises => format!("At equal service, {service} or more, {clause}."),
                    true => format!("At equal service, {service} or less, {clause}."),
                    false => format!("At that service, {clause}."),
                });
            }
        }
        if let Some([outbound, transfer]) = self.notes.other_factors {
            let [lever, _] = self.lever(self.baseline());
            sentences.push(capitalised(&format!(
                "{baseline} does not keep up at the scenario's {lever}, so the service is the one that it gives at \
                 {outbound} times the outbound and {transfer} times the transfer {lever}."
            )));
        }
        sentences
    }

    fn out_of_reach(&self, side: &EqualSide, goal: &str) -> String {
        let ([_, levers], side) = (self.lever(&side.name), self.phrase(&side.name));
        capitalised(&format!("{side} reaches {goal} at none of the {levers} tried, so no saving is given."))
    }

    fn split(&self) -> Option<String> {
        let tried = self.notes.splits_tried;
        let DedicatedSplit { transfer_carriers, carriers, .. } =
            self.finding.dedicated_split.as_ref().filter(|_| tried > 0)?;
        Some(format!(
            "The dedicated fleets have the best of {tried} splits tried, with {transfer_carriers} of {carriers} \
             carriers on transfers."
        ))
    }

    fn service_level(&self, target: Service) -> String {
        let of_kind = |demand: Demand| {
            let kpi = self.finding.service_kpi(demand);
            Some(format!("{} for {} cars", kpi.unit().show(Some(target.of(kpi)?), ""), demand.name()))
        };
        let measure = if self.finding.by_promises { "an on-time rate" } else { "a mean lead time" };
        format!("{measure} of {}", and_list(&Demand::BOTH.into_iter().filter_map(of_kind).collect::<Vec<_>>()))
    }
}
