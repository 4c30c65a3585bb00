//! A brief in sentences, for a reader who knows the business and not the model.

use super::backtest::{adoption, on_subcontractors, outside_fleet, too_high_or_low};
use super::design::{WHAT_SELLING_SAVES, a_year, service, steps};
use super::phrases::{capitalised, in_each, on_time_costs, target};
use super::{coping, make_or_buy, sensitivity, shortfall};
use crate::kpi::{Cars, Kpi, Unit};
use crate::report::units::Units;
use crate::scenario::Scenario;
use crate::scenario::driver_rules::DriverRules;
use crate::scenario::settings::{Operations, PolicyMix};
use crate::study::Coping;
use crate::study::finding::Means;
use crate::study::finding::backtest::Verdict;
use crate::study::finding::brief::{BriefFinding, BriefNotes, Match, Texts};
use crate::study::finding::design::owned;
use crate::words::counted;

const TOGETHER: &str = "carry new cars and transfers on the same trips";

pub struct Wording<'w> {
    pub finding: &'w BriefFinding,
    pub notes: &'w BriefNotes,
    pub scenario: &'w Scenario,
}

impl Wording<'_> {
    pub fn headline(&self) -> String {
        let finding = self.finding;
        let (goal, [today, count]) = (target(finding.on_time_target), owned(&finding.types));
        let mut actions = Vec::new();
        actions.extend((finding.today.policy != finding.recommended.policy).then(|| TOGETHER.to_owned()));
        actions.extend((!finding.steps.is_empty()).then(|| match count == today {
            true => format!("keep {}, but change the fleet as shown below", counted(count, "truck")),
            false => format!("own {} in place of {today}", counted(count, "truck")),
        }));
        let given = finding.make_or_buy.as_ref().map(|found| found.subcontracted_rate).filter(|&rate| rate > 0.0);
        if let Some((last, rate)) = actions.last_mut().zip(given) {
            *last += &format!(", with {} of the cars given to subcontractors", Unit::Rate.digits(rate));
        }
        let worth = finding.yearly_saving.map(|saving| {
            let amount = a_year(saving.cost.negated(), &self.scenario.currency, "likely");
            format!(" That costs {amount}.{}", on_time_costs(finding.costs()))
        });
        let advice = format!("{}.{}", capitalised(&actions.join(", and ")), worth.unwrap_or_default());
        let advice = match &self.notes.design.outcome.notes.shortfall {
            Some(lack) => {
                let reason = shortfall::reason(lack, self.scenario.policy.dispatch);
                let rest = if actions.is_empty() { String::new() } else { format!(" Even so: {advice}") };
                format!("No fleet was found that has {goal} of each kind of car on time: {reason}{rest}")
            }
            None if actions.is_empty() => {
                format!("Change nothing: no cheaper fleet was found that has {goal} of each kind of car on time.")
            }
            None => advice,
        };
        match finding.history.map(|history| history.simulated.judgement.verdict) {
            Some(Verdict::Unfit) => {
                format!("Do not decide on this yet, as the model does not match your history. In the model: {advice}")
            }
            _ if actions.is_empty() => advice,
            Some(Verdict::Unproven) => format!("{advice} Your records could not confirm the model."),
            Some(Verdict::FitToCompare) => {
                format!(
                    "{advice} This holds only if trips are planned as in the simulation, and your real ones differ from that."
                )
            }
            Some(Verdict::Fit) | None => advice,
        }
    }

    pub fn texts(&self) -> Texts {
        Texts {
            fleet: self.fleet(),
            make_or_buy: self
                .finding
                .make_or_buy
                .as_ref()
                .map(|found| make_or_buy::sentences(found, Units::of_scenario(self.scenario)).join(" "))
                .unwrap_or_default(),
            service: self.service(),
            history: self.history(),
            assumptions: self.assumptions(),
            caveats: self.caveats(),
        }
    }

    fn fleet(&self) -> String {
        const MOST_STEPS: usize = 6;
        let BriefFinding { steps: all, types, joint_handling, today, .. } = self.finding;
        let plan = match all.len() {
            0 => "The fleet stays as it is.".into(),
            count if count > MOST_STEPS => {
                format!("The fleet needs {count} changes, which the fleet's own page lists.")
            }
            _ => format!("{}.", capitalised(&steps(all, types))),
        };
        let handling = joint_handling.map(|joint| {
            let share = Unit::Rate.digits(joint.mean.abs());
            match () {
                () if joint.runs > 1 && !joint.is_clear() => format!(" To {TOGETHER} makes no clear difference."),
                () if joint.mean >= 0.0 => format!(" To {TOGETHER} costs {share} more per car than to keep them apart."),
                () if today.policy == PolicyMix::Joint => format!(
                    " Today is taken to {TOGETHER} already. If you keep them apart, joining them saves another {share} per car."
                ),
                () => format!(" To {TOGETHER} saves {share} per car on its own."),
            }
        });
        let range = coping::range(self.finding.owned_range)
            .map(|range| format!(" The simulation cannot tell that from a fleet of {range} trucks."));
        plan + &range.unwrap_or_default() + &handling.unwrap_or_default()
    }

    fn service(&self) -> String {
        let BriefFinding { today, recommended, on_time_target, .. } = self.finding;
        let aim = format!(
            "The aim is {} on time for each kind of car{}.",
            target(*on_time_target),
            in_each(recommended.on_time_each)
        );
        let is_missed = recommended.verdict.is_some_and(Coping::is_plain_failure);
        let miss = if is_missed { " That misses the aim, so keep more trucks." } else { "" };
        let worst = recommended.kpis.mean(Kpi::WorstWeekOnTimeRate(Cars::All));
        let miss = format!(
            "{}{miss}",
            worst.map(|rate| format!(" Its worst week has {}.", Unit::Rate.digits(rate))).unwrap_or_default()
        );
        let days = |side: &Means| Unit::Days.show(side.kpis.mean(Kpi::LeadTimeMeanDays(Cars::All)), "");
        match self.finding.changes_nothing() {
            true => format!("{aim} In the simulation, today's fleet has {}.", service(today)),
            false => format!(
                "{aim} In the simulation, the plan has {}.{miss} Today's way has {}. A car takes {} on average, against {}.",
                service(recommended),
                service(today),
                days(recommended),
                days(today)
            ),
        }
    }

    fn history(&self) -> String {
        let (Some(Match { actual, simulated }), Some(backtest)) = (self.finding.history, &self.notes.backtest) else {
            return "The model was not checked against what really happened, as no orders have their real deliveries."
                .into();
        };
        let both = |kpi: Kpi, what: &str| {
            let [real, replay] =
                [actual, simulated.figures].map(|figures| kpi.unit().show(figures.of(kpi), &self.scenario.currency));
            actual.of(kpi).map(|_| format!("{real} {what} against {replay} in the model"))
        };
        // The tiles' cost per car includes owning, so one that does not must say so.
        let per_car =
            if backtest.outcome.finding.cost_includes_ownership { "per car" } else { "per car for the trips alone" };
        let lead_time = both(Kpi::LeadTimeMeanDays(Cars::All), "from ready to delivered");
        let figures = [both(Kpi::OnTimeRate(Cars::All), "on time"), lead_time, both(Kpi::CostPerCar, per_car)];
        let figures = figures.into_iter().flatten().collect::<Vec<_>>().join("; ");
        let prices = simulated
            .judgement
            .own_trips
            .map(|pricing| format!(" It prices the trips that you really drove {}.", too_high_or_low(pricing.error)));
        let verdict = match simulated.judgement.verdict {
            Verdict::Fit => "The model matches what really happened.",
            Verdict::FitToCompare => "The model has your prices right, but it plans otherwise than you do.",
            Verdict::Unproven => "Your records cannot show whether the model is right.",
            Verdict::Unfit => "The model does not match what really happened.",
        };
        let km = simulated.judgement.own_trips.zip(self.finding.today.kpis.mean(Kpi::KmPerCar));
        let unit = Units::of_scenario(self.scenario).distance();
        let symbol = unit.symbol("");
        let planning = km.filter(|(real, model)| real.km_per_car > 1.1 * model).map(|(real, model)| {
            format!(
                " Your trips took about {:.0} {symbol} per car, against {:.0}. The {symbol} between are not counted as a saving, \
                 but a smaller fleet needs plans as good as the model's.",
                unit.converted(real.km_per_car),
                unit.converted(model)
            )
        });
        let adopted: String = adoption(&backtest.outcome.finding).iter().map(|text| format!(" {text}")).collect();
        let outside = backtest.outcome.finding.outside_fleet.as_ref().map(|outside| {
            let fate = match backtest.outcome.finding.subcontracted.is_empty() {
                true => "The model carries those cars on your fleet, and their prices play no part.".into(),
                false => on_subcontractors(&backtest.outcome.finding),
            };
            format!(" {} {fate}", outside_fleet(outside))
        });
        format!(
            "{verdict} Your cars had {figures}.{}{}{}{adopted}",
            outside.unwrap_or_default(),
            prices.unwrap_or_default(),
            planning.unwrap_or_default()
        )
    }

    fn assumptions(&self) -> String {
        self.finding.sensitivity.as_ref().map(sensitivity::verdict).unwrap_or_default()
    }

    fn caveats(&self) -> Vec<String> {
        let Scenario { weeks, operations, rows_left_out, notices, .. } = self.scenario;
        let cars = match weeks {
            _ if self.scenario.generates_cars() => {
                "Generated data: the cars are made up to a pattern, and are not your real orders.".into()
            }
            Some(weeks) => format!(
                "The cars are drawn from {} of your orders. “Likely” allows for those having been unusual, but not for \
                 seasons or growth, and more weeks would narrow it.",
                counted(weeks.count(), "week")
            ),
            None => "The cars are one replay of your orders, and a year is taken to be like those days.".into(),
        };
        let has_own_co2 =
            operations.co2_kg_per_km_full.is_some() || operations.co2_kg_per_km != Operations::default().co2_kg_per_km;
        let may_count_owning_twice =
            self.notes.backtest.as_ref().is_some_and(|part| part.outcome.notes.unexplained_owning.is_some());
        let caveats = [
            Some(cars),
            self.notes.assumes_owning.then(|| {
                "Guess: your real costs include owning the trucks. They fit the model only if they do.".into()
            }),
            may_count_owning_twice.then(|| {
                "Guess: your real costs leave out owning the trucks. If they include it, the costs and the saving here are too high.".into()
            }),
            (!has_own_co2).then(|| format!("Guess: {} kg of CO2e per km, tank to wheel.", operations.co2_kg_per_km)),
            (operations.driver_rules == DriverRules::Simple).then(|| {
                "No law on drivers' hours is applied, only a daily limit, so more trucks may be needed.".into()
            }),
            (!self.finding.steps.is_empty()).then(|| WHAT_SELLING_SAVES.into()),
            (*rows_left_out > 0).then(|| format!("The files have {}, left out.", counted(*rows_left_out, "bad row"))),
            (!notices.is_empty())
                .then(|| format!("The detail has {} on how your files were read.", counted(notices.len(), "warning"))),
        ];
        caveats.into_iter().flatten().collect()
    }
}
