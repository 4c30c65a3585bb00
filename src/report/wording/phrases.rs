//! Parts of sentences that several findings need.

use crate::kpi::Span;
use crate::study::finding::Costs;
use crate::study::{Estimate, Sameness};
use crate::words::{grouped, three_digits};

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}

/// "a", "a and b", or "a, b and c".
pub fn and_list(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

fn percent(share: f64) -> String {
    format!("{}%", grouped(100.0 * share, if share != 0.0 && share.abs() < 0.001 { 2 } else { 1 }))
}

/// A clause on the cost per car of `subject`, given its relative difference from `baseline`.
pub fn cost_clause(subject: &str, baseline: &str, relative: Estimate) -> String {
    let (size, direction) = (percent(relative.mean.abs()), if relative.mean < 0.0 { "less" } else { "more" });
    match relative.interval() {
        None if relative.mean == 0.0 => format!("{subject} costs the same per car as {baseline} (no interval)"),
        None => {
            format!("{subject} costs {size} {direction} per car than {baseline} (no interval, so this may be chance)")
        }
        Some((0.0, 0.0)) => format!("{subject} costs exactly the same per car as {baseline}"),
        Some((low, high)) if relative.is_clear() => {
            let [near, far] = [low.abs().min(high.abs()), low.abs().max(high.abs())].map(percent);
            format!("{subject} costs {size} {direction} per car than {baseline} (95% interval: {near} to {far})")
        }
        Some((low, high)) => format!(
            "there is no clear difference in cost per car between {subject} and {baseline} (95% interval: {} to +{})",
            percent(low),
            percent(high)
        ),
    }
}

/// It follows a sentence on costs.
pub fn on_time_costs(costs: Costs) -> &'static str {
    if costs.count_time { " That includes your costs of late cars and of holding." } else { "" }
}

/// Why a change made no difference, and the mend.
pub fn sameness(cause: Sameness) -> String {
    match cause {
        Sameness::SurgeOnListedOrders => {
            "A surge changes generated cars only, unless it has listed = true. To scale all listed orders, set demand.orders_scale.".into()
        }
        Sameness::ShutdownOnListedOrders => {
            "A shutdown stops generated cars only. To stop listed orders, give it listed = true, or take them out of their table.".into()
        }
        Sameness::NoGeneratedCars => "The keys that differ shape generated cars, and all cars here are listed. To \
            scale those, set demand.orders_scale."
            .into(),
        Sameness::NoSuchCars(demand) => {
            format!("There are no {} cars, so the policies come to the same.", demand.name())
        }
    }
}

/// It follows a headline. A brief is for a reader who edits no scenario.
pub fn resting_on_guesses(figures: &str, is_brief: bool) -> String {
    let mend = if is_brief { "" } else { ": give the fleet your own figures" };
    format!(" This rests on carhaul's guess at {figures}{mend}.")
}

/// A target as the user gave it, such as "95%" or "99.5%".
pub fn target(rate: f64) -> String {
    format!("{}%", (rate * 1e6).round() / 1e4)
}

/// To three digits, as a sum over a year is known no better.
pub fn roughly(amount: f64) -> String {
    grouped(three_digits(amount), usize::from(amount.abs() < 100.0 && amount != 0.0))
}

/// What follows "on time" in a target.
pub fn in_each(each: Option<Span>) -> String {
    each.map(|span| format!(" in every {}", span.name())).unwrap_or_default()
}

/// What follows "on time" in a rate that is held against such a target.
pub fn in_the_worst(each: Option<Span>) -> String {
    each.map(|span| format!(" in the worst {}", span.name())).unwrap_or_default()
}
