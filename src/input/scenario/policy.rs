//! The checks on `[policy]` and `[urgency]`, and on keys that the chosen way to dispatch ignores.

use super::loader::Loader;
use super::schema::ScenarioFile;
use crate::input::Problems;
use crate::input::rules::AMOUNTS;
use crate::model::Demand;
use crate::scenario::Scenario;
use crate::scenario::policy::{Dispatching, MOST_LATE_COST_SCALE, Policy};

/// No new car costs less, in any usual currency.
const PRICE_OF_A_CAR: f64 = 8000.0;

pub(super) fn check(file: &ScenarioFile, loader: &mut Loader) {
    let (urgency, policy) = (file.urgency, &file.policy);
    let urgencies = [
        ("urgency.lane_credit", urgency.lane_credit),
        ("urgency.scale", urgency.scale),
        ("urgency.outbound.base", urgency.outbound.base),
        ("urgency.outbound.per_day", urgency.outbound.per_day),
        ("urgency.transfer.base", urgency.transfer.base),
        ("urgency.transfer.per_day", urgency.transfer.per_day),
    ];
    for (key, amount) in urgencies {
        loader.faults.range(key, amount, AMOUNTS);
        // A file may hold both ways to dispatch, but a change on top of it is meant to do something.
        if policy.dispatch == Dispatching::Promises && loader.document.is_written_later(key, "policy.dispatch") {
            loader.problems.notice(format!(
                "{key} has no effect, because policy.dispatch is \"promises\". Set that to \"urgency\", or change \
                 policy.late_cost or policy.holding_cost_per_day."
            ));
        }
    }
    policy.transfer_share.into_iter().for_each(|share| loader.faults.range("policy.transfer_share", share, 0.0..=1.0));
    check_amounts(policy, loader);
    if policy.dispatch == Dispatching::Urgency && !policy.late_cost_scale.is_empty() {
        loader.problems.notice("policy.late_cost_scale has no effect unless policy.dispatch is \"promises\".");
    }
}

fn check_amounts(policy: &Policy, loader: &mut Loader) {
    let amounts = [
        ("late_cost", policy.late_cost, AMOUNTS),
        ("late_cost_per_day", policy.late_cost_per_day, AMOUNTS),
        ("holding_cost_per_day", policy.holding_cost_per_day, AMOUNTS),
        ("late_cost_scale", policy.late_cost_scale, 0.0..=MOST_LATE_COST_SCALE),
    ];
    for (key, amount, range) in amounts {
        let [outbound, transfer] = Demand::BOTH.map(|demand| amount.of(demand));
        let written = if outbound == transfer {
            vec![("", outbound)]
        } else {
            vec![(".outbound", outbound), (".transfer", transfer)]
        };
        for (kind, amount) in written {
            amount
                .into_iter()
                .for_each(|amount| loader.faults.range(format!("policy.{key}{kind}"), amount, range.clone()));
        }
    }
}

pub(super) fn warn_of_order_values(scenario: &Scenario, problems: &mut Problems) {
    let mut values: Vec<f64> = scenario.orders.iter().filter_map(|order| order.value).collect();
    values.sort_by(f64::total_cmp);
    let Some(&usual) = values.get(values.len() / 2) else { return };
    let base = scenario.urgency.outbound.base.max(scenario.urgency.transfer.base);
    let mend = "set demand.orders.columns.value to \"none\"";
    if scenario.policy.dispatch == Dispatching::Promises {
        problems.notice(format!(
            "The orders' values have no effect, because policy.dispatch is \"promises\". To hurry a car, give it an \
             earlier promise. To do without this warning, {mend}."
        ));
    } else if usual >= PRICE_OF_A_CAR.max(20.0 * base) {
        problems.notice(format!(
            "The orders' values, typically {usual}, are taken as their urgency in place of {base} or less. If they \
             are the cars' prices, {mend}."
        ));
    }
}
