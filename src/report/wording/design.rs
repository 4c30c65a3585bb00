//! A fleet design in sentences.

use super::coping;
use super::phrases::{and_list, capitalised, in_each, on_time_costs, roughly, target};
use crate::kpi::{Cars, Kpi, Unit};
use crate::study::finding::Means;
use crate::study::finding::design::{Action, DesignFinding, Rejected, Step, TypeDesign, one_point_less, owned};
use crate::study::{Coping, Estimate};
use crate::words::counted;

const INTERVAL: &str = "95% interval:";
pub const RECOMMENDED: &str = "recommended.toml";

/// The headline, and then what qualifies it.
pub fn sentences(finding: &DesignFinding, currency: &str) -> Vec<String> {
    let goal = format!(
        "{} of each kind of car on time{} with a steady backlog",
        target(finding.on_time_target),
        in_each(finding.on_time_each)
    );
    let Some(recommended) = &finding.recommended else {
        let reason = finding.reason.as_deref().unwrap_or("there are no carriers to vary. Give an entry a count.");
        return vec![format!("No fleet of these types was found that delivers {goal}: {reason}")];
    };
    let [today, count] = owned(&finding.types);
    let headline = match finding.yearly_difference {
        _ if finding.steps.is_empty() => format!("Keep today's fleet: no cheaper one was found that delivers {goal}."),
        yearly => format!(
            "The cheapest fleet found that delivers {goal} has {}, against {today} today. {}.{}",
            counted(count, "owned carrier"),
            capitalised(&steps(&finding.steps, &finding.types)),
            yearly
                .map(|yearly| format!(
                    " That costs {}.{}",
                    a_year(yearly.cost, currency, INTERVAL),
                    on_time_costs(finding.costs())
                ))
                .unwrap_or_default(),
        ),
    };
    let range = coping::range(finding.owned_range)
        .map(|range| format!(" The runs cannot tell it from fleets of {range} owned carriers."));
    let mut sentences = vec![headline + &range.unwrap_or_default()];
    let as_it_is = finding.today.as_ref().filter(|_| !finding.steps.is_empty()).map(|today| {
        let failure = coping::failure(today, finding.on_time_target);
        format!(" Today's fleet {}.", failure.unwrap_or_else(|| format!("has {}", service(today))))
    });
    let runs = if finding.unconfirmed { "In the runs so far" } else { "On fresh seeds" };
    sentences.push(format!("{runs} this fleet has {}.{}", service(recommended), as_it_is.unwrap_or_default()));
    sentences.extend(why_not_today(finding));
    sentences.extend(why_not_cheaper(finding, currency));
    sentences.extend(last_point(finding, currency));
    let ties = finding
        .alternatives
        .iter()
        .filter(|other| other.yearly_difference.is_some_and(|cost| !cost.is_clear()))
        .count();
    let ties = if ties > 0 {
        format!(" Within chance, {} would cost the same.", counted(ties, "other fleet"))
    } else {
        String::new()
    };
    sentences.push(format!(
        "It is the best of {} tried under {} handling, and no proven optimum.{ties} {RECOMMENDED} is the scenario with this fleet.",
        counted(finding.fleets_tried, "fleet"),
        recommended.policy.name(),
    ));
    sentences.push(WHAT_SELLING_SAVES.into());
    sentences
}

pub const WHAT_SELLING_SAVES: &str =
    "A truck counts by its cost per day. What it costs to buy, sell or move one is not included.";

/// Such as "1,200 EUR a year less (likely 900 to 1,500)", where `interval` is "likely".
pub fn a_year(difference: Estimate, currency: &str, interval: &str) -> String {
    let amount = format!("{} {currency}", roughly(difference.mean.abs()));
    let (amount, direction) = (amount.trim_end(), if difference.mean < 0.0 { "less" } else { "more" });
    let upright = if difference.mean < 0.0 { difference.negated() } else { difference };
    match upright.interval() {
        None => format!("{amount} a year {direction} (no interval)"),
        Some((low, high)) if upright.is_clear() => {
            format!("{amount} a year {direction} ({interval} {} to {})", roughly(low), roughly(high))
        }
        Some(_) => format!("{amount} a year {direction}, which may be chance"),
    }
}

/// Such as "99.1% of the outbound cars and 97.0% of the transfer cars on time".
pub fn service(means: &Means) -> String {
    let rate = |cars: Cars| {
        Some(format!(
            "{} of the {} cars",
            Unit::Rate.digits(means.kpis.mean(Kpi::OnTimeRate(cars))?),
            cars.demand()?.name()
        ))
    };
    let growth = match means.verdict {
        Some(Coping::StrandedCars) => ", and cars that no carrier can take",
        _ if means.backlog_growing => ", and a growing backlog",
        _ => "",
    };
    format!("{} on time{growth}", and_list(&Cars::BY_DEMAND.into_iter().filter_map(rate).collect::<Vec<_>>()))
}

/// Such as "sell 4 at Bremen and move 1 from Bremen to Emden". A type is named where its home has several.
pub fn steps(steps: &[Step], types: &[TypeDesign]) -> String {
    let phrase = |Step { action, count, fleet, home, to }: &Step| {
        let is_alone = fleet == home || types.iter().filter(|alike| alike.home == *home).count() == 1;
        let carriers = if is_alone { count.to_string() } else { format!("{count} of the type “{fleet}”") };
        match action {
            Action::Buy => format!("buy {carriers} for {home}"),
            Action::Sell => format!("sell {carriers} at {home}"),
            Action::Move => format!("move {carriers} from {home} to {}", to.as_deref().unwrap_or_default()),
            Action::Hire if *count == 0 => format!("stop hiring “{fleet}” at {home}"),
            Action::Hire => format!("hire up to {carriers} a day at {home}"),
        }
    };
    and_list(&steps.iter().map(phrase).collect::<Vec<_>>())
}

/// Such as "1 more “small” and 2 fewer “large”". Empty for the recommended fleet itself.
pub fn beside_recommended(counts: &[usize], types: &[TypeDesign]) -> String {
    let changes = types.iter().zip(counts).filter_map(|(alike, &count)| {
        let recommended = alike.recommended.filter(|&recommended| recommended != count)?;
        let direction = if count > recommended { "more" } else { "fewer" };
        Some(format!("{} {direction} “{}”", count.abs_diff(recommended), alike.ids[0]))
    });
    and_list(&changes.collect::<Vec<_>>())
}

/// Today's fleet is shown on the fresh seeds, where it may look both good enough and cheaper.
fn why_not_today(finding: &DesignFinding) -> Option<String> {
    let looks_better = !finding.unconfirmed && finding.today_meets_target && finding.yearly_difference?.cost.mean > 0.0;
    looks_better.then(|| {
        "On these seeds today's fleet meets the target for less, but on those of the search it did not, so the two are \
         close. More replications would settle it."
            .into()
    })
}

fn why_not_cheaper(finding: &DesignFinding, currency: &str) -> Option<String> {
    let Rejected { fleet, lost_because } = finding.cheaper.first()?;
    Some(format!(
        "With {} the fleet met the target in the search for {}, but it {}.",
        beside_recommended(&fleet.counts, &finding.types),
        a_year(fleet.yearly_difference?, currency, INTERVAL),
        coping::setback(*lost_because)
    ))
}

fn last_point(finding: &DesignFinding, currency: &str) -> Option<String> {
    let (cheaper, lower) = (finding.one_point_less.as_ref()?, target(one_point_less(finding.on_time_target)));
    let changes = beside_recommended(&cheaper.counts, &finding.types);
    Some(match cheaper.yearly_difference.filter(|cost| cost.mean < 0.0) {
        Some(cost) => format!(
            "The last point of service has a price: at {lower}, {changes} would do, for {}.",
            a_year(cost, currency, INTERVAL)
        ),
        None => {
            format!("At {lower}, none of the fleets tried would do for less. A design at that target tries others.")
        }
    })
}
