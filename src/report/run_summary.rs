//! What `summary.json` says of one run.

use serde_json::{Value, json};

use super::Results;
use super::assumptions::heading;
use crate::kpi::frames::run_tables;
use crate::kpi::{Kpis, Ledger, Unit, warnings};
use crate::sim::{Records, Scenario};

pub fn run_results(scenario: &Scenario, records: &Records) -> Results {
    let ledger = Ledger::new(scenario, records);
    let (kpis, tables) = (Kpis::new(&ledger), run_tables(&ledger));
    let by_dc = scenario.network.sites.iter().zip(&ledger.service_by_destination).map(|(site, service)| {
        json!({
            "site": site.id,
            "cars_created": service.created,
            "cars_carried": service.carried(),
            "cars_waiting": service.waiting,
            "on_time_rate": service.on_time_rate(),
            "lead_time_mean_days": service.mean_lead_days(),
            "lead_time_p95_days": service.p95_lead_days(),
            "oldest_waiting_days": service.oldest_waiting_days(),
        })
    });
    let body = json!({
        "policy": scenario.policy.mix,
        "kpis": kpis.to_json(),
        "by_dc": by_dc.collect::<Value>(),
    });
    Results { summary: heading("run", scenario, finding(scenario, &kpis), warnings(&ledger), body), tables }
}

fn finding(scenario: &Scenario, kpis: &Kpis) -> String {
    let show = |name: &str, unit: Unit| unit.show(kpis.get(name), &scenario.currency);
    let days = if scenario.days == 1 { "1 day".into() } else { format!("{} days", scenario.days) };
    if kpis.get("cars_carried") == Some(0.0) {
        return format!("No car was carried in {days}, and {} are waiting.", show("cars_waiting", Unit::Count));
    }
    let service = kpis.get("on_time_rate").map(|rate| format!(", {} of cars were on time", Unit::Rate.digits(rate)));
    let caveat =
        if kpis.get("backlog_growing") == Some(1.0) { " The backlog is growing, so this cannot last." } else { "" };
    format!(
        "In {days} of {} handling, {} cars were carried at {} each{}, and {} of the distance was driven empty.{caveat}",
        scenario.policy.mix.name(),
        show("cars_carried", Unit::Count),
        show("cost_per_car", Unit::Money),
        service.unwrap_or_default(),
        show("empty_rate", Unit::Rate),
    )
}
