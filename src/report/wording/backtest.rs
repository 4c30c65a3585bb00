//! A backtest in sentences.

use super::keys;
use super::phrases::and_list;
use crate::kpi::{Kpi, Unit};
use crate::study::finding::backtest::{
    BacktestFinding, BacktestNotes, COST_TOLERANCE, CarCounts, Cause, ComparedCars, Figures, Judgement, MOST_TOO_FAST,
    OutsideFleet, Proposal, Standing, Verdict, Withheld,
};
use crate::study::finding::compare::Change;
use crate::words::counted;

pub const CALIBRATED: &str = "calibrated.toml";

pub struct Wording<'w> {
    pub finding: &'w BacktestFinding,
    pub notes: &'w BacktestNotes,
    pub currency: &'w str,
}

/// It follows "the model is".
pub fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Fit => "fit to decide with",
        Verdict::FitToCompare => "fit to compare options with, but not to promise its cost or service",
        Verdict::Unproven => "not shown to be fit to decide with",
        Verdict::Unfit => "not fit to decide with",
    }
}

/// What goes before a design's headline.
pub fn before_a_design(verdict: Option<Verdict>) -> &'static str {
    match verdict {
        Some(Verdict::Unfit) => {
            "Do not decide on this yet: the scenario failed a backtest, as it does not match your history. \
             `carhaul backtest` shows why. "
        }
        _ => "",
    }
}

/// Such as "4.0% too low".
pub fn too_high_or_low(error: f64) -> String {
    if error.abs() < 0.0005 {
        return "exactly".into();
    }
    format!("{} too {}", Unit::Rate.digits(error.abs()), if error < 0.0 { "low" } else { "high" })
}

/// The entries of one type at several homes have the same prices, and the first stands for all.
fn with_standing(finding: &BacktestFinding, standing: Standing) -> impl Iterator<Item = &Proposal> {
    fn gist(one: &Proposal) -> impl PartialEq {
        (one.key.rsplit('.').next(), &one.present, &one.supported, one.observations)
    }
    let all = &finding.proposals;
    let is_new = move |&(at, one): &(usize, &Proposal)| all[..at].iter().all(|other| gist(other) != gist(one));
    all.iter().enumerate().filter(is_new).map(|(_, one)| one).filter(move |one| one.standing == standing)
}

/// Such as "a speed of 48 km/h in place of 60". Empty if there are none.
fn changes(finding: &BacktestFinding, withheld: Option<Withheld>) -> String {
    let change =
        |one: &Proposal| Change { key: one.key.clone(), value: one.supported.clone(), baseline: one.present.clone() };
    let proposals = with_standing(finding, Standing::Proposed).filter(|one| one.withheld == withheld);
    keys::changes(&proposals.map(change).collect::<Vec<_>>()).join("; ").replace(" for all carriers", "")
}

/// A sentence for each reason that some price is not adopted for.
fn withheld_prices(finding: &BacktestFinding) -> Vec<String> {
    let reasons = [
        (Withheld::Zero, "it would bring some carriers' price to about 0"),
        (Withheld::Far, "it is far from your own price"),
    ];
    let sentence = |(withheld, reason): (Withheld, &str)| {
        let changes = Some(changes(finding, Some(withheld))).filter(|changes| !changes.is_empty())?;
        Some(format!(
            "History suggests {changes}. That is not adopted, as {reason}. If your books agree with it, set it in the \
             fleet yourself."
        ))
    };
    reasons.into_iter().filter_map(sentence).collect()
}

/// What a brief made of the proposals.
pub fn adoption(finding: &BacktestFinding) -> Vec<String> {
    let changes = changes(finding, None);
    let of_the_rest = finding.calibrated.map(|_| match finding.worth_adopting() {
        Some(_) => format!("It was first corrected to {changes}."),
        None => format!(
            "History suggests {changes}. That is not adopted, as the model does not match history with it either."
        ),
    });
    of_the_rest.into_iter().chain(withheld_prices(finding)).collect()
}

/// Such as "2 trucks that are not in the fleet (X1 and X2) took 40 cars on 6 trips."
pub fn outside_fleet(OutsideFleet { trucks, trips, cars, .. }: &OutsideFleet) -> String {
    const MOST_NAMED: usize = 5;
    let mut names: Vec<String> = trucks.iter().take(MOST_NAMED).cloned().collect();
    names.extend((trucks.len() > MOST_NAMED).then(|| format!("{} more", trucks.len() - MOST_NAMED)));
    format!(
        "{} that {} not in the fleet ({}) took {}{}.",
        counted(trucks.len(), "truck"),
        if trucks.len() == 1 { "is" } else { "are" },
        and_list(&names),
        counted(*cars, "car"),
        trips.map(|trips| format!(" on {}", counted(trips, "trip"))).unwrap_or_default()
    )
}

/// How their rates fit what was paid. The finding must have some.
pub fn on_subcontractors(finding: &BacktestFinding) -> String {
    let held = finding.subcontracted.iter().map(|one| {
        let fit = one.error.map_or("have nothing to be held against".into(), |error| {
            format!("price its cars {}", too_high_or_low(error))
        });
        let gaps = (one.cars_without_rate > 0).then(|| format!(", and lack {} of them", one.cars_without_rate));
        format!("The rates of “{}” {fit}{}.", one.subcontractor, gaps.unwrap_or_default())
    });
    let known: usize = finding.subcontracted.iter().map(|one| one.cars).sum();
    let others = finding.outside_fleet.as_ref().map_or(0, |outside| outside.cars - known);
    let others =
        (others > 0).then(|| format!("No subcontractor lists the trucks of {}.", counted(others, "other car")));
    held.chain(others)
        .chain(["The model chooses for itself which cars to give away.".into()])
        .collect::<Vec<_>>()
        .join(" ")
}

impl Wording<'_> {
    /// The headline, and then what qualifies it.
    pub fn sentences(&self) -> Vec<String> {
        let BacktestFinding { actual, simulated, judgement, .. } = *self.finding;
        let headline = format!(
            "As it stands, the model is {}: {}. History has {}. The replay has {}.",
            verdict(judgement.verdict),
            self.grounds(simulated, judgement),
            self.figures(actual),
            self.figures(simulated)
        );
        let mut sentences = vec![headline];
        sentences.extend(self.finding.outside_fleet.as_ref().map(|outside| self.set_apart(outside)));
        sentences.extend([self.error_and_planning(), self.unpriced(), self.proposals()].into_iter().flatten());
        sentences.extend(withheld_prices(self.finding));
        sentences.extend([self.unknowns(), self.departures(), Some(self.counting())].into_iter().flatten());
        sentences
    }

    pub fn warnings(&self) -> Vec<String> {
        let guessed_trucks = (self.notes.cars_in_doubt > 0).then(|| {
            format!(
                "The fleet does not show which type of truck took {}, so their trips are priced as the largest entry \
                 at their home. Give each car's truck in actual_carrier, and list each entry's in fleet.ID.trucks.",
                counted(self.notes.cars_in_doubt, "car")
            )
        });
        self.owning().into_iter().chain(guessed_trucks).collect()
    }

    fn owning(&self) -> Option<String> {
        self.notes.unexplained_owning.map(|owning| {
            let by = if owning.closes_the_gap { " by about what" } else { ", perhaps because of what" };
            format!(
                "History is dearer than the model{by} owning the fleet costs, {} per car. If actual_cost \
                 includes that, set demand.actual_cost_includes_ownership = true, or proposed prices would count it \
                 twice. If not, set it to false.",
                self.money(owning.per_car)
            )
        })
    }

    fn money(&self, amount: f64) -> String {
        Unit::Money.show(Some(amount), self.currency)
    }

    fn figures(&self, figures: Figures) -> String {
        let parts = [
            figures.on_time_rate.map(|rate| format!("{} on time", Unit::Rate.digits(rate))),
            figures.lead_time_mean_days.map(|days| format!("a mean lead time of {} days", Unit::Days.digits(days))),
            figures.cost_per_car.map(|cost| format!("{} per car", self.money(cost))),
        ];
        and_list(&parts.into_iter().flatten().collect::<Vec<_>>())
    }

    fn grounds(&self, replay: Figures, judgement: Judgement) -> String {
        let gaps = Figures::KPIS.into_iter().zip(replay.gaps_from(self.finding.actual));
        let apart = gaps.filter(|(_, gap)| gap.is_some_and(|gap| gap.abs() > 1.0));
        let apart = apart
            .map(|(kpi, _)| if kpi.unit() == Unit::Rate { "on-time rate".into() } else { kpi.label().to_lowercase() });
        let apart = and_list(&apart.collect::<Vec<_>>());
        let error = judgement.own_trips.map_or(0.0, |pricing| pricing.error);
        match judgement.verdict {
            Verdict::Fit => "its replay agrees with history".into(),
            Verdict::FitToCompare => {
                format!("it prices history's own trips rightly, but its replay has another {apart}")
            }
            Verdict::Unproven if apart.is_empty() => {
                "its service agrees with history, which has no costs to check".into()
            }
            Verdict::Unproven => format!("its replay has another {apart}, and the history cannot show why"),
            Verdict::Unfit if error.abs() > COST_TOLERANCE => {
                format!("it prices history's own trips {}", too_high_or_low(error))
            }
            Verdict::Unfit if let Some(error) = judgement.rates_error.filter(|error| error.abs() > COST_TOLERANCE) => {
                format!("it prices the subcontractors' cars {}", too_high_or_low(error))
            }
            Verdict::Unfit if judgement.too_fast_share > MOST_TOO_FAST => format!(
                "{} of the cars arrived sooner than it thinks possible, so check the speed, the times of dispatch and the \
                 opening hours",
                Unit::Rate.digits(judgement.too_fast_share)
            ),
            Verdict::Unfit => {
                "its replay does worse than you really did, so check the fleet and the limits on trips".into()
            }
        }
    }

    fn set_apart(&self, outside: &OutsideFleet) -> String {
        let cost = outside.cost_per_car.map(|cost| format!(" History paid {} per car for them.", self.money(cost)));
        let cost = cost.unwrap_or_default();
        if !self.finding.subcontracted.is_empty() {
            return format!("{}{cost} {}", outside_fleet(outside), on_subcontractors(self.finding));
        }
        format!(
            "{}{cost} Those trips are set apart: they are not priced, and no proposed price or time rests on them. Their \
             cars count in the figures above, and the replay carries them on your fleet. If such a truck is yours, add \
             it to its entry's list in fleet.ID.trucks, and if it is a subcontractor's, add an entry for that.",
            outside_fleet(outside)
        )
    }

    /// Nothing is said of a history without costs.
    fn unpriced(&self) -> Option<String> {
        self.finding.actual.cost_per_car?;
        let cause = |(cause, &cars): (&Cause, &usize)| {
            let why = match cause {
                Cause::NoTrip => "nothing shows which rode together: give each its trip's number in actual_trip",
                Cause::NoTruck => "no truck is named: fill in actual_carrier",
                Cause::SeveralTrips => "several trips pass for one: give each a number of its own in actual_trip",
                Cause::Incomplete => "a car of the trip has no actual_delivered_at, or left before horizon.start",
                Cause::NoCost => "a car of the trip has no actual_cost",
            };
            format!(" For {}, {why}.", counted(cars, "car"))
        };
        let causes: String = self.finding.unpriced_cars.iter().map(cause).collect();
        let extent = match self.finding.judgement.own_trips {
            Some(_) => "Some of history's trips cannot be priced.",
            None => "Too few of history's trips can be priced to judge the model's prices.",
        };
        (!causes.is_empty()).then(|| format!("{extent}{causes}"))
    }

    /// The step from what was paid to the replay's cost, in its two parts.
    fn error_and_planning(&self) -> Option<String> {
        let (paid, replayed) = self.finding.actual.cost_per_car.zip(self.finding.simulated.cost_per_car)?;
        let Some(pricing) = self.finding.judgement.own_trips else {
            return ((replayed / paid - 1.0).abs() > COST_TOLERANCE)
                .then(|| "The gap in cost is no saving: it may as well be an error in the model.".into());
        };
        let outside = self.finding.outside_fleet.as_ref();
        let priced = paid * (1.0 + pricing.error * (1.0 - outside.map_or(0.0, |outside| outside.cost_share)));
        let (with_the_rest, and_own_trucks) = match outside {
            Some(_) if !self.finding.subcontracted.is_empty() => {
                (", with the other trucks' as they were paid,", ", and from giving other cars away")
            }
            Some(_) => (", with the other trucks' as they were paid,", ", and from doing without the other trucks"),
            None => ("", ""),
        };
        let caveat = match replayed < (1.0 - COST_TOLERANCE) * priced {
            true => " That is not yet a saving: the real dispatchers may keep to rules that the scenario lacks.",
            false => "",
        };
        Some(format!(
            "At the model's prices, history's own {}{with_the_rest} would have cost {} per car. So of the gap of {} from history to the \
             replay, {} is the model's error and {} comes from other planning{and_own_trucks}.{caveat}",
            counted(pricing.trips, "trip"),
            self.money(priced),
            self.money(replayed - paid),
            self.money(priced - paid),
            self.money(replayed - priced),
        ))
    }

    fn proposals(&self) -> Option<String> {
        let calibrated = self.finding.calibrated?;
        let advice = if self.finding.worth_adopting().is_some() { "" } else { " So do not adopt it as it is." };
        Some(format!(
            "History supports {}. {CALIBRATED} is your scenario with that. Its replay has {}, and that model is {}: {}.{advice}",
            changes(self.finding, None),
            self.figures(calibrated.figures),
            verdict(calibrated.judgement.verdict),
            self.grounds(calibrated.figures, calibrated.judgement),
        ))
    }

    fn unknowns(&self) -> Option<String> {
        let nouns = |standing: Standing| {
            // A price for nights that nobody has set or pays is no news.
            let is_news =
                |one: &&Proposal| !one.key.ends_with("cost_per_night_out") || one.present.as_f64() != Some(0.0);
            let nouns = with_standing(self.finding, standing)
                .filter(is_news)
                .map(|one| keys::noun(&one.key).replace(" of all carriers", ""));
            Some(and_list(&nouns.collect::<Vec<_>>())).filter(|nouns| !nouns.is_empty())
        };
        let reasons = [
            (!self.finding.has_times).then_some(" It has dates only, and speeds need times of day."),
            self.finding
                .cost_includes_ownership
                .then_some(" Prices need an actual_cost without owning: give that, or set them from your books."),
        ];
        let reason: String = reasons.into_iter().flatten().collect();
        let sentences = [
            nouns(Standing::Confirmed).map(|nouns| format!("History confirms {nouns}.")),
            nouns(Standing::Unknown).map(|nouns| format!("This history cannot show {nouns}.{reason}")),
        ];
        Some(sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
    }

    /// By the sum over a group's cars, so that a lane of two cars does not come first.
    fn departures(&self) -> Option<String> {
        let furthest = |groups: &[ComparedCars], place: usize| {
            let kpi: Kpi = Figures::KPIS[place];
            let is_apart = |group: &&ComparedCars| {
                group.simulated.gaps_from(group.actual)[place].is_some_and(|gap| gap.abs() > 1.0)
            };
            let weight = |group: &ComparedCars| {
                group
                    .simulated
                    .of(kpi)
                    .zip(group.actual.of(kpi))
                    .map_or(0.0, |(a, b)| group.cars as f64 * (a - b).abs())
            };
            let group = groups.iter().filter(is_apart).max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
            let [actual, replay] =
                [group.actual, group.simulated].map(|figures| kpi.unit().show(figures.of(kpi), self.currency));
            let what = if kpi == Kpi::CostPerCar { "per car" } else { "on time" };
            Some(format!("{} ({actual} {what} in history, {replay} in the replay)", group.names.join(" to ")))
        };
        let places = [
            furthest(&self.notes.lanes, 2).map(|lane| format!("in cost from {lane}")),
            furthest(&self.notes.lanes, 0).map(|lane| format!("in service from {lane}")),
            furthest(&self.notes.weeks, 0).map(|week| format!("in the week of {week}")),
        ];
        let places: Vec<String> = places.into_iter().flatten().collect();
        (!places.is_empty()).then(|| format!("The replay departs most {}.", and_list(&places)))
    }

    fn counting(&self) -> String {
        let CarCounts { delivered, overdue, pending, before_the_start, left_by_the_replay } = self.finding.cars;
        let mut sentences =
            vec![format!("Both sides are measured on the {} that history delivered.", counted(delivered, "car"))];
        let exceptions = [
            ("It left", overdue, "undelivered past the promise: those count as late, and have no lead time or cost"),
            ("It left", pending, "undelivered and not yet due: those are in no figure, on either side"),
            ("It moved", before_the_start, "before the replay starts: those are in no figure"),
            (
                "The replay fails to carry",
                left_by_the_replay,
                "in all: those are late in it, and have no lead time or cost",
            ),
        ];
        for (start, cars, end) in exceptions.into_iter().filter(|exception| exception.1 > 0) {
            sentences.push(format!("{start} {} {end}.", counted(cars, "car")));
        }
        if !self.finding.has_times {
            sentences.push("History has dates only, so dates are compared.".into());
        }
        let owning = if self.finding.cost_includes_ownership { "include" } else { "leave out" };
        sentences.push(format!("The costs {owning} owning the carriers."));
        sentences.join(" ")
    }
}
