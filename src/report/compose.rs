//! Puts a result together from a run's records or a study's outcome.

use serde_json::{Value, json};

use super::Results;
use super::assumptions::assumptions;
use super::idle_carriers::{IdleCarriers, Owned, owned_in_assumptions, owned_in_scenario};
use super::late_cars::LateCars;
use super::wording;
use crate::input::FORMAT;
use crate::kpi::frames::run_tables;
use crate::kpi::{Cars, Kpi, Kpis, Ledger, Unit, counted, warnings};
use crate::sim::guesses::still_guessed;
use crate::sim::{Records, Scenario};
use crate::study::Findings;
use crate::version::VERSION;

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
        "kpis": kpis.to_stored(),
        "by_dc": by_dc.collect::<Value>(),
    });
    let findings =
        Findings { kind: "run", sentences: vec![finding(scenario, &kpis)], cautions: Vec::new(), body, tables };
    let warnings = wording::warnings::of_run(&warnings(&ledger));
    let mut results = results(scenario, None, findings, warnings, assumptions(scenario, true));
    add_details(&mut results, &owned_in_scenario(scenario)).expect("a run's own tables have all their columns");
    results
}

/// Says where a run's late cars concentrate, and which of its carriers never move.
fn add_details(results: &mut Results, fleet: &[Owned]) -> Result<(), String> {
    let (late, idle) = (LateCars::find(results)?, IdleCarriers::find(results, fleet)?);
    let details = results.list::<String>("details").into_iter().chain(late.sentences()).chain(idle.sentence());
    results.summary["details"] = details.collect();
    results.summary["late_cars"] = json!(late);
    results.summary["idle_carriers"] = json!(idle);
    Ok(())
}

/// Works out the details that an earlier carhaul did not store with a run. The error says what the result lacks.
pub fn add_missing_details(results: &mut Results) -> Result<(), String> {
    if results.text("kind") != "run" || results.summary.get("late_cars").is_some() {
        return Ok(());
    }
    let fleet = owned_in_assumptions(results)?;
    add_details(results, &fleet)
}

/// `against` is the second scenario of a comparison. Its assumptions are listed where they differ.
pub fn study_results(scenario: &Scenario, against: Option<&Scenario>, findings: Findings) -> Results {
    let varied: Vec<&str> =
        findings.body["varied"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
    let has_own_policy = against.is_some() || (findings.kind == "sweep" && !varied.contains(&"policy.mix"));
    let mut rows = assumptions(scenario, has_own_policy);
    if let Some(other) = against {
        let theirs = assumptions(other, true);
        let lacking = rows
            .iter()
            .filter(|row| theirs.iter().all(|other| other[0] != row[0]))
            .map(|row| [row[0].clone(), "none".into()]);
        let differing: Vec<_> = theirs.iter().filter(|row| !rows.contains(row)).cloned().chain(lacking).collect();
        rows.extend(differing.into_iter().map(|[topic, text]| [format!("{topic}, in “{}”", other.name), text]));
    }
    if !varied.is_empty() {
        rows.push(["Varied, in place of the above".into(), varied.join(", ")]);
    }
    let warnings = wording::warnings::of_study(&findings.cautions);
    results(scenario, against, findings, warnings, rows)
}

fn results(
    scenario: &Scenario,
    against: Option<&Scenario>,
    mut findings: Findings,
    warnings: Vec<String>,
    assumptions: Vec<[String; 2]>,
) -> Results {
    let fleets = against.into_iter().chain([scenario]).flat_map(|scenario| &scenario.fleet);
    let (guessed_keys, names) = still_guessed(fleets.map(|(entry, _)| entry)).unzip();
    if let Some((headline, names)) = findings.sentences.first_mut().zip(names) {
        *headline += &format!(" This rests on carhaul's guess at {names}: put your own figures in [[fleet]].");
    }
    let mut summary = json!({
        "format": FORMAT,
        "version": VERSION,
        "kind": findings.kind,
        "name": scenario.name,
        "seed": scenario.seed,
        "currency": scenario.currency,
        "horizon": {"start": scenario.start, "warmup_days": scenario.warmup_days, "days": scenario.days},
        "finding": findings.sentences.first(),
        "details": findings.sentences.get(1..),
        "warnings": warnings,
        "guessed": guessed_keys.unwrap_or_default(),
        "rows_left_out": scenario.rows_left_out,
    });
    findings.body.as_object().into_iter().flatten().for_each(|(key, value)| summary[key] = value.clone());
    summary["assumptions"] = json!(assumptions);
    Results::new(summary, findings.tables)
}

fn finding(scenario: &Scenario, kpis: &Kpis) -> String {
    let (days, cars) = (counted(scenario.days, "day"), |kpi| counted(kpis.of(kpi).unwrap_or(0.0) as usize, "car"));
    if kpis.of(Kpi::CarsCarried(Cars::All)) == Some(0.0) {
        return format!("No car was carried in {days}, which left {} waiting.", cars(Kpi::CarsWaiting(Cars::All)));
    }
    let service = kpis.of(Kpi::OnTimeRate(Cars::All)).map(|rate| format!(", with {} on time", Unit::Rate.digits(rate)));
    let empty =
        kpis.of(Kpi::EmptyRate).map(|rate| format!(", and drove {} of its distance empty", Unit::Rate.digits(rate)));
    let caveat = if kpis.of(Kpi::BacklogGrowing(Cars::All)) == Some(1.0) {
        " The backlog is growing, so this cannot last."
    } else {
        ""
    };
    format!(
        "In {days} of {} handling, the fleet carried {} at {} each{}{}.{caveat}",
        scenario.policy.mix.name(),
        cars(Kpi::CarsCarried(Cars::All)),
        Unit::Money.show(kpis.of(Kpi::CostPerCar), &scenario.currency),
        service.unwrap_or_default(),
        empty.unwrap_or_default(),
    )
}
