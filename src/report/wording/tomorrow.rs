//! The sentences of tomorrow's loads.

use super::phrases::{and_list, capitalised, roughly};
use crate::kpi::Unit;
use crate::scenario::driver_rules::DriverRules;
use crate::scenario::present::{Present, Wish};
use crate::scenario::{Scenario, Time};
use crate::sim::Refusal;
use crate::study::Estimate;
use crate::tomorrow::finding::{Remedy, Risk, TomorrowFinding};
use crate::tomorrow::loads::{Fate, Loads, Wait};
use crate::tomorrow::risks::Risks;
use crate::words::{Few, counted, grouped};

pub struct Wording<'w> {
    pub finding: &'w TomorrowFinding,
    pub loads: &'w Loads<'w>,
    pub risks: Option<&'w Risks>,
}

fn moment(scenario: &Scenario, time: Time) -> String {
    scenario.start.at(time).format("%H:%M on %A %-d %B %Y").to_string()
}

/// Such as "2.5 cars".
fn cars(mean: f64) -> String {
    let digits = grouped(mean.abs(), 1);
    let digits = digits.trim_end_matches(".0");
    format!("{digits} {}", if digits == "1" { "car" } else { "cars" })
}

fn doubt(estimate: Estimate) -> &'static str {
    if estimate.runs > 1 && !estimate.is_clear() { ", which may be chance" } else { "" }
}

impl Wording<'_> {
    pub fn sentences(&self) -> Vec<String> {
        let risk = self.finding.risk.as_ref();
        let remedies = risk.and_then(|risk| self.on_remedies(risk));
        let details =
            [risk.map(|risk| self.on_the_risk(risk)), remedies, self.on_yards(), self.on_choices(), self.on_waiting()];
        [self.headline()].into_iter().chain(details.into_iter().flatten()).chain([self.on_the_state()]).collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        let Loads { scenario, present, .. } = self.loads;
        let lacks_hours =
            present.trucks.iter().filter(|truck| truck.next_free.is_some_and(|free| free.hours.is_none()));
        let names: Vec<String> = lacks_hours.map(|truck| truck.name.clone()).collect();
        let on_hours = match scenario.operations.driver_rules {
            DriverRules::Simple => Some(
                "No law on drivers' hours is chosen, so the sheets have no breaks and no weekly rests. Set operations.driver_rules."
                    .to_owned(),
            ),
            _ if names.is_empty() || self.loads.dispatched.knows_the_drivers => None,
            _ => Some(format!(
                "The table of trucks has no hours for {}, so those drivers are taken to have used none. Give it the columns \
                 driven_today and driven_this_week, or check their sheets against the tachograph.",
                Few::from_iter(names)
            )),
        };
        on_hours.into_iter().chain(scenario.notices.iter().cloned()).collect()
    }

    fn money(&self, amount: f64) -> String {
        Unit::Money.show(Some(amount), &self.loads.scenario.currency)
    }

    fn headline(&self) -> String {
        let TomorrowFinding { loads, cars_loaded, cars_given, cars_waiting, cost, .. } = *self.finding;
        let mut orders = vec![match loads {
            0 => "send no truck with cars".to_owned(),
            _ => format!("send {} with {}", counted(loads, "truck"), counted(cars_loaded, "car")),
        }];
        orders.extend((cars_given > 0).then(|| format!("give {} to subcontractors", counted(cars_given, "car"))));
        orders.extend((cars_waiting > 0).then(|| format!("let {} wait", counted(cars_waiting, "car"))));
        let mut text =
            format!("At {}, {}.", moment(self.loads.scenario, self.loads.present.dispatch), and_list(&orders));
        text.extend((cost > 0.0).then(|| format!(" That costs {}.", self.money(cost))));
        text.extend(self.finding.risk.as_ref().map(|risk| match risk.probably_late {
            0 => " No promise is likely to break.".to_owned(),
            late => format!(" {} will probably break.", capitalised(&counted(late, "promise"))),
        }));
        text
    }

    fn on_the_risk(&self, risk: &Risk) -> String {
        let futures = counted(risk.futures, "possible future");
        let mut text = format!(
            "Over {futures}, the mean number of these cars that are late is {}.",
            grouped(risk.late_cars.mean, 1)
        );
        let chances = self.risks.iter().flat_map(|risks| &risks.chances);
        let likely = self.loads.cars.iter().zip(chances).filter(|(_, chance)| **chance >= 0.5);
        let ids = likely.map(|(car, _)| self.loads.records.cars[car.0].order.id.to_string());
        text.extend((risk.probably_late > 0).then(|| format!(" Probably late: {}.", Few::from_iter(ids))));
        text.extend(
            (risk.hopeless > 0)
                .then(|| format!(" For {} not even a direct trip would be in time.", counted(risk.hopeless, "car"))),
        );
        text
    }

    fn on_remedies(&self, risk: &Risk) -> Option<String> {
        let worth = |what: &str, Remedy { fleet, home, cars_saved, extra_cost }: &Remedy| {
            let saved =
                if cars_saved.mean < 0.05 { "no car".into() } else { cars(cars_saved.mean) + doubt(*cars_saved) };
            let price = format!("{} {}", roughly(extra_cost.mean.abs()), self.loads.scenario.currency);
            let change = if extra_cost.mean < 0.0 { "less" } else { "more" };
            format!(
                "{what} “{fleet}” at {home} would save {saved}. The next seven days would then cost about {} {change}.",
                price.trim_end()
            )
        };
        let truck = risk.one_more_truck.as_ref().map(|remedy| worth("One more truck", remedy));
        let hire = risk.one_more_hire.as_ref().map(|remedy| worth("One more hire a day of", remedy));
        let can_hire = self.loads.scenario.fleet.iter().any(|(entry, _)| entry.hired);
        let no_hire = (truck.is_some() && !can_hire)
            .then(|| "No hire was tried, as the fleet has no hired entry to price it.".into());
        Some([truck, hire, no_hire].into_iter().flatten().collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
    }

    fn on_yards(&self) -> Option<String> {
        let (scenario, yards) = (self.loads.scenario, &self.risks?.yards);
        let overfull = yards.iter().filter(|yard| yard.chance_over >= Some(0.5));
        let names: Vec<String> = overfull.map(|yard| scenario.network.name(yard.site).into()).collect();
        let fullest = yards.iter().max_by(|a, b| a.mean.total_cmp(&b.mean)).filter(|yard| yard.mean >= 1.0)?;
        let date = scenario.date_of(self.loads.present.dispatch).plus(fullest.day).0.format("%A %-d %B");
        let (site, most) = (scenario.network.name(fullest.site), counted(fullest.mean.round() as usize, "car"));
        let mut text = format!("The fullest yard of the next seven days is {site}, with about {most} on {date}.");
        text.extend((!names.is_empty()).then(|| format!(" Probably over capacity: {}.", Few::from_iter(names))));
        Some(text)
    }

    fn on_choices(&self) -> Option<String> {
        let cost = self.finding.choices.as_ref()?;
        let more =
            |amount: f64| format!("{} {}", self.money(amount.abs()), if amount < -0.005 { "less" } else { "more" });
        let mut text =
            format!("With your {}, this dispatch costs {}", counted(cost.count, "choice"), more(cost.cost_today));
        text.extend(
            cost.cost_in_all
                .map(|all| format!(", or {} with what waiting and lateness are expected to cost", more(all))),
        );
        text += &format!(". The plan changes for {}.", counted(cost.other_cars_changed, "other car"));
        let late = self.finding.risk.as_ref().and_then(|risk| risk.late_cars_from_choices);
        text.extend(late.map(|late| match late.mean {
            mean if mean.abs() < 0.05 => " No more cars are late for it.".into(),
            mean => format!(
                " The mean number of late cars {} by {}{}.",
                if mean > 0.0 { "rises" } else { "falls" },
                grouped(mean.abs(), 1),
                doubt(late)
            ),
        }));
        Some(text)
    }

    fn on_waiting(&self) -> Option<String> {
        let part = |why: Wait| {
            let count = self.loads.cars.iter().filter(|car| car.1 == Fate::Waits(why)).count();
            (count > 0).then(|| format!("{} ({})", why.texts()[1], grouped(count as f64, 0)))
        };
        let parts: Vec<String> = Wait::ALL.into_iter().filter_map(part).collect();
        (!parts.is_empty()).then(|| format!("Why a car waits: {}.", parts.join("; ")))
    }

    fn on_the_state(&self) -> String {
        let (finding, all) = (self.finding, self.loads.trucks_in_service().count());
        let mut text = format!(
            "This is planned from the state at {}, with {} under way. {} of {} can be sent.",
            moment(self.loads.scenario, self.loads.present.at),
            counted(finding.cars_aboard, "car"),
            finding.trucks_free,
            counted(all, "truck")
        );
        text.extend((finding.drives_home > 0).then(|| format!(" {} should drive home empty.", finding.drives_home)));
        let drivers = if self.loads.dispatched.knows_the_drivers {
            "with the hours that the history shows"
        } else {
            "with a rested driver"
        };
        let unlisted = Few::from_iter(finding.unlisted_trucks.iter().cloned());
        text.extend(
            (!finding.unlisted_trucks.is_empty())
                .then(|| format!(" Not listed, and so at home {drivers}: {unlisted}.")),
        );
        text
    }
}

/// Why the choice at a place among all cannot be kept. It follows the place of its row.
pub fn refusal(place: usize, refusal: &Refusal, scenario: &Scenario, present: &Present) -> String {
    let choice = &present.choices[place];
    let name = |unit| present.truck(unit).map_or("", |truck| &truck.name);
    let (cars, truck) = (choice.cars.join(", "), choice.wish.truck().map_or("", name));
    let what = match choice.wish {
        Wish::Hold => format!("{cars} cannot be held"),
        Wish::Insist => format!("{cars} cannot leave at this dispatch"),
        Wish::Put(_) => format!("{cars} cannot be put on {truck}"),
        Wish::Fix(_) => format!("the load of {truck} cannot be fixed"),
        Wish::Out(_) => format!("{truck} cannot be taken out"),
    };
    let free_at =
        choice.wish.truck().and_then(|unit| present.truck(unit)?.next_free).map(|free| moment(scenario, free.at));
    let why = match refusal {
        Refusal::NotAtHand(car) => {
            format!("{car} waits for an earlier order or trip, or too many cars are due before it")
        }
        Refusal::Away => format!("that truck is not free until {}", free_at.unwrap_or("later".into())),
        Refusal::NotOnCall => "that truck is out of service or at the end of its week, or its driver must rest".into(),
        Refusal::NoLoad => "it has no load".into(),
        Refusal::CannotCarry(Some(reason)) => format!("of the trucks that could be meant, {}", reason.describe()),
        Refusal::CannotCarry(None) => {
            "no free truck that could be meant has room within its limits and your earlier choices".into()
        }
        Refusal::AgainstCar(car) => format!("an earlier choice wants otherwise for {car}"),
        Refusal::AgainstTruck(unit) => format!("an earlier choice has fixed {} or taken it out", name(*unit)),
    };
    format!("{what}: {why}; change or remove this choice")
}
