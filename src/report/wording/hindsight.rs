//! A run against hindsight, in sentences.

use crate::kpi::{Cars, Kpi, Unit};
use crate::report::hindsight::{Comparison, Side};
use crate::scenario::policy::Dispatching;
use crate::words::grouped;

/// The headline, and then what qualifies it.
pub fn sentences(comparison: &Comparison, currency: &str) -> Vec<String> {
    let Comparison { dispatch, dispatched, foreseen, iterations, .. } = comparison;
    let way = format!("dispatch by {}", dispatch.name());
    let money = |amount: Option<f64>| Unit::Money.show(amount, currency);
    let Some(gap) = comparison.gap else {
        return vec![format!("There is nothing to compare: {way} or hindsight has no cost per car.")];
    };
    let on_time = |side: &Side| Unit::Rate.show(side.kpis.number(Kpi::OnTimeRate(Cars::All)), "");
    let mut sentences = vec![format!(
        "Under {way}, the trips cost {} {} per car than in a plan that knows every car in advance: {} against {}, \
         with {} on time against {}. That plan is the best that was found, and no proven optimum.",
        Unit::Rate.digits(gap.abs()),
        if gap < 0.0 { "less" } else { "more" },
        money(dispatched.trip_cost_per_car),
        money(foreseen.trip_cost_per_car),
        on_time(dispatched),
        on_time(foreseen),
    )];
    let total = |side: &Side| Some(side.trip_cost_per_car? + side.time_cost_per_car?);
    let has_time_costs = [dispatched, foreseen].iter().any(|side| side.time_cost_per_car > Some(0.0));
    if has_time_costs {
        sentences.push(format!(
            "With the costs of late cars and holding, which both plans weigh too, it is {} against {}.",
            money(total(dispatched)),
            money(total(foreseen)),
        ));
    }
    sentences.push(if total(dispatched) > total(foreseen) {
        "The difference is the most that better forecasts could be seen to save. Owning the fleet costs the same in \
         both, and is left out."
            .into()
    } else {
        "So no saving from better forecasts can be seen. Hindsight may have spent more to keep more promises, or \
         its search may need longer."
            .into()
    });
    sentences.push(format!(
        "The search made {} iterations, and a longer one may find a cheaper plan. The tables and charts are those of \
         the plan in hindsight.",
        grouped(*iterations as f64, 0)
    ));
    sentences
}

/// Those of both runs. One that holds for a single run names it.
pub fn warnings(dispatched: Vec<String>, mut foreseen: Vec<String>, dispatch: Dispatching) -> Vec<String> {
    let named = |warning: &String| match foreseen.contains(warning) {
        true => warning.clone(),
        false => format!("Under dispatch by {}: {warning}", dispatch.name()),
    };
    let mut warnings: Vec<String> = dispatched.iter().map(named).collect();
    foreseen.retain(|warning| !dispatched.contains(warning));
    warnings.extend(foreseen.iter().map(|warning| format!("In hindsight: {warning}")));
    warnings
}
