//! A run's warnings and a study's cautions.

use std::collections::BTreeSet;

use super::phrases::and_list;
use super::shortfall::few_promises;
use crate::kpi::{IdleHours, Unfinished, Unit, Warning};
use crate::scenario::Stranded;
use crate::scenario::policy::Dispatching;
use crate::study::{Caution, ShortWarmup};
use crate::words::grouped;

/// The most cases or obstacles that a caution names.
const NAMED: usize = 3;

pub fn of_run(warnings: &[Warning], dispatch: Dispatching) -> Vec<String> {
    let for_growth = mend_for_growth(dispatch, warnings.iter().any(|one| matches!(one, Warning::IdleHours(_))));
    warnings.iter().map(|one| warning(one, dispatch, for_growth)).collect()
}

pub fn of_study(cautions: &[Caution], dispatch: Dispatching) -> Vec<String> {
    let for_growth = mend_for_growth(dispatch, cautions.iter().any(|one| matches!(one, Caution::IdleHours(_))));
    cautions.iter().flat_map(|one| caution(one, for_growth)).collect()
}

fn mend_for_growth(dispatch: Dispatching, has_idle_hours: bool) -> &'static str {
    match dispatch {
        _ if has_idle_hours => "Dispatch more often.",
        // More urgency sends carriers off less full, so it makes a busy fleet fall further behind.
        Dispatching::Urgency => {
            "If the fleet is busy, add carriers or lower the urgency for fuller loads. If carriers stand idle, raise \
             the urgency. If the backlog levels off, lengthen the warm-up."
        }
        Dispatching::Promises => {
            "If cars are late, add carriers. If they only wait for company, lengthen the warm-up or the horizon."
        }
    }
}

fn warning(warning: &Warning, dispatch: Dispatching, for_growth: &str) -> String {
    match warning {
        Warning::GrowingBacklog { cars, per_day } => {
            let backlog = cars.demand().map_or("backlog".into(), |demand| format!("backlog of {} cars", demand.name()));
            format!(
                "The {backlog} is growing by about {} cars a day, so these averages describe no steady state and \
                 flatter the service. {}",
                grouped(*per_day, 1),
                for_growth
            )
        }
        Warning::NoTrips if dispatch == Dispatching::Promises => {
            "No trip was dispatched although cars wait. Check the working days and the fleet, and that the horizon \
             reaches the cars' promises."
                .into()
        }
        Warning::NoTrips => {
            "No trip was dispatched although cars wait. Check the working days, the fleet and the urgency.".into()
        }
        Warning::Unpriced(cars) => format!(
            "There is no price for {} of the cars carried. They count in the cost but not in the revenue, so the margins \
             are too low. Fill in their prices.",
            grouped(*cars as f64, 0)
        ),
        Warning::PricesOfCars(times) => format!(
            "The revenue is {} times the cost, so the orders' prices may be those of the cars themselves. If so, add \
             --set demand.orders.columns.price=none.",
            grouped(*times, 0)
        ),
        Warning::IdleHours(found) => idle_hours(found),
        Warning::Unfinished(found) => unfinished(found),
        Warning::Stranded(Stranded { cars, obstacle }) => {
            format!("{} of the cars can never be carried: {obstacle}", grouped(*cars as f64, 0))
        }
        Warning::OverfullYards { sites, days, measured_days, most_cars_over } => format!(
            "More cars wait than the yard holds at {sites} on {days} of {measured_days} days, by up to \
             {most_cars_over} cars."
        ),
        Warning::Notice(notice) => notice.clone(),
    }
}

fn caution(caution: &Caution, for_growth: &str) -> Vec<String> {
    let text = match caution {
        Caution::GrowingBacklog(cases) => format!(
            "The backlog is growing under: {}. Those figures describe no steady state, and leave out the cost of the \
             cars that pile up. {}",
            some_of(cases),
            for_growth
        ),
        Caution::ShortWarmup(ShortWarmup { days, better }) => format!(
            "A warm-up of {days} days looks too short: the measured days still gain from starting with empty yards \
             and every carrier at home. Try horizon.warmup_days = {better}."
        ),
        Caution::IdleHours(found) => idle_hours(found),
        Caution::Unfinished(found) => unfinished(found),
        Caution::Stranded(obstacles) => {
            let texts = obstacles.iter().map(|obstacle| format!("Some cars can never be carried: {obstacle}"));
            return texts.collect::<BTreeSet<_>>().into_iter().take(NAMED).collect();
        }
        Caution::OneReplication => {
            "One replication gives no interval, so any difference may be chance. Raise --replications.".into()
        }
        Caution::SameOrders => "Every replication replays the same orders, so the intervals do not show how other \
            months would differ. Set demand.draw_weeks = \"studies\" for that, or generate cars."
            .into(),
        Caution::Imprecise { reached, asked, most_replications } => format!(
            "The interval on cost per car is ±{:.2}%, wider than the ±{:.2}% asked for. {}",
            100.0 * reached,
            100.0 * asked,
            match most_replications {
                Some(most) => format!("Raise --max-replications above {most}."),
                None => "More replications would not do it: list more weeks of orders.".into(),
            }
        ),
        Caution::UnequalDays { own, other } => {
            format!("The scenarios measure {own} and {other} days, so compare their rates, not their totals.")
        }
        Caution::IdleTarget(demand) => {
            format!("--on-time-{0} has no effect, as the scenario has no {0} cars.", demand.name())
        }
        Caution::PunctualButBehind(sizes) => {
            let sizes = sizes.iter().map(|(policy, size)| format!("{size} under {} handling", policy.name()));
            format!(
                "As few as {} are punctual enough in the measured days, but end with a growing backlog. If a peak near \
                 the last day causes that, lengthen horizon.days to see whether they recover.",
                and_list(&sizes.collect::<Vec<_>>())
            )
        }
        Caution::DatedChanges => "The counts are those at the start. The fleet's dated changes come on top of them, \
                                  and stay as they are: remove them to design the fleet as a whole."
            .into(),
        Caution::FewPromises(few) => few_promises(few),
        Caution::Notice(notice) => notice.clone(),
    };
    vec![text]
}

fn idle_hours(IdleHours { trip_hours, utilisation, until }: &IdleHours) -> String {
    format!(
        "A trip takes {} hours on average, and its carrier then waits for the next dispatch, so the fleet is in use {} of \
         the time. Fewer carriers would do if you dispatch more often: set operations.dispatch_until = {}, and each is \
         sent again as soon as it is back.",
        grouped(*trip_hours, 1),
        Unit::Rate.digits(*utilisation),
        serde_json::json!(until)
    )
}

fn unfinished(found: &Unfinished) -> String {
    let [left, created] = [found.left, found.created].map(|cars| grouped(cars, 0));
    let [shown, fairer] = [found.cost_per_car, found.fairer_cost_per_car].map(|cost| grouped(cost, 2));
    format!(
        "{left} of the {created} cars still wait at the end, so the others bear the whole cost of owning the fleet. With \
         that shared by all, a car would cost about {fairer} and not {shown}. For a fair figure, set \
         horizon.warmup_days = {}, after which cars wait at the start too.",
        found.better_warmup_days
    )
}

fn some_of(cases: &[String]) -> String {
    match cases.split_at_checked(NAMED) {
        Some((named, more)) if !more.is_empty() => format!("{}; and {} more", named.join("; "), more.len()),
        _ => cases.join("; "),
    }
}
