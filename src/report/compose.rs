//! Puts a result together from a run's records or a study's outcome.

use polars::prelude::DataFrame;

use super::account::{Account, Worded};
use super::assumptions::assumptions;
use super::hindsight::Comparison;
use super::idle_carriers::{IdleCarriers, Owned, owned_in_assumptions, owned_in_scenario};
use super::late_cars::LateCars;
use super::results::{Attachment, Results};
use super::summary::{Appendix, Finding, Head, HindsightFinding, Horizon, RunFinding, SiteService, Summary};
use super::{tomorrow, weeks, wording};
use crate::input::FORMAT;
use crate::kpi::frames::{Builder, Tables};
use crate::kpi::{Kpis, Ledger, run_tables, warnings};
use crate::scenario::Scenario;
use crate::scenario::guesses::still_guessed;
use crate::scenario::policy::Dispatching;
use crate::sim::{Hindsight, Records};
use crate::tomorrow::finding::Risk;
use crate::tomorrow::loads::Loads;
use crate::tomorrow::risks::Risks;
use crate::version::VERSION;

pub fn run_results(scenario: &Scenario, records: &Records) -> Results {
    results(scenario, None, account_of_run(scenario, records, Finding::Run), assumptions(scenario, true))
}

/// Of a run whose trips a user's own policy has chosen.
pub fn own_policy_results(scenario: &Scenario, records: &Records, policy: &str) -> Results {
    // Such a policy is given the cars' urgency, however the scenario would be dispatched.
    let mut as_run = scenario.clone();
    as_run.policy.dispatch = Dispatching::Urgency;
    let mut account = account_of_run(&as_run, records, Finding::Run);
    account.sentences.insert(1, wording::run::own_policy(policy));
    let mut assumptions = assumptions(&as_run, true);
    assumptions.push(["Trips chosen by".into(), format!("“{policy}”, which need not use the urgency or the planner")]);
    results(&as_run, None, account, assumptions)
}

pub fn hindsight_results(scenario: &Scenario, hindsight: &Hindsight) -> Results {
    let comparison = Comparison::of(scenario, hindsight);
    let sentences = wording::hindsight::sentences(&comparison, &scenario.currency);
    let finding = |run: RunFinding| Finding::Hindsight(Box::new(HindsightFinding { run, hindsight: comparison }));
    let mut account = Account { sentences, ..account_of_run(scenario, &hindsight.foreseen, finding) };
    // What makes either run unfit to judge by, such as a growing backlog, holds for the gap too.
    let own = warnings(&Ledger::new(scenario, &hindsight.dispatched));
    let own = wording::warnings::of_run(&own, scenario.policy.dispatch);
    account.warnings = wording::hindsight::warnings(own, account.warnings, scenario.policy.dispatch);
    results(scenario, None, account, assumptions(scenario, true))
}

/// `without_choices` are the loads as the dispatcher would have them, if there are choices.
pub fn tomorrow_results(
    loads: &Loads,
    without_choices: Option<&Loads>,
    looked_ahead: Option<(Risk, Risks)>,
) -> Results {
    let (risk, risks) = looked_ahead.unzip();
    let (finding, risks) = (loads.finding(without_choices, risk), risks.as_ref());
    let wording = wording::tomorrow::Wording { finding: &finding, loads, risks };
    let (sentences, warnings, tables) = (wording.sentences(), wording.warnings(), tomorrow::tables(loads, risks));
    let account =
        Account { finding: Finding::Tomorrow(Box::new(finding)), sentences, warnings, tables, attachments: Vec::new() };
    let mut assumptions = assumptions(loads.scenario, true);
    assumptions.retain(|[topic, _]| topic != "Period");
    results(loads.scenario, None, account, assumptions)
}

fn account_of_run(scenario: &Scenario, records: &Records, finding: impl FnOnce(RunFinding) -> Finding) -> Account {
    let ledger = Ledger::new(scenario, records);
    let (kpis, tables) = (Kpis::new(&ledger), run_tables(&ledger));
    let mut run = RunFinding {
        policy: scenario.policy.mix,
        kpis: kpis.to_stored(),
        by_dc: service_by_site(&ledger),
        late_cars: None,
        idle_carriers: None,
    };
    let details = add_details(&mut run, &tables, &owned_in_scenario(scenario));
    let mut sentences = vec![wording::run::headline(scenario, &kpis)];
    let earnings = wording::earnings::sentences(&kpis, &tables, &scenario.currency);
    sentences.extend(
        [details, earnings].into_iter().flat_map(|some| some.expect("a run's own tables have all their columns")),
    );
    let warnings = wording::warnings::of_run(&warnings(&ledger), scenario.policy.dispatch);
    Account { finding: finding(run), sentences, warnings, tables, attachments: Vec::new() }
}

fn service_by_site(ledger: &Ledger) -> Vec<SiteService> {
    let sites = ledger.scenario.network.sites.iter().zip(&ledger.service_by_destination);
    let rows = sites.map(|(site, service)| SiteService {
        site: site.id.clone(),
        cars_created: service.created,
        cars_carried: service.carried(),
        cars_waiting: service.waiting,
        on_time_rate: service.on_time_rate(),
        lead_time_mean_days: service.mean_lead_days(),
        lead_time_p95_days: service.p95_lead_days(),
        oldest_waiting_days: service.oldest_waiting_days(),
    });
    rows.collect()
}

/// Finds where a run's late cars concentrate and which of its carriers never move, and gives that in words.
fn add_details(run: &mut RunFinding, tables: &Tables, fleet: &[Owned]) -> Result<Vec<String>, String> {
    let late = run.late_cars.insert(LateCars::find(tables)?);
    let idle = run.idle_carriers.insert(IdleCarriers::find(tables, fleet)?);
    Ok(late.sentences().into_iter().chain(idle.sentence()).collect())
}

/// Works out the details that an earlier carhaul did not store with a run. The error says what the result lacks.
pub fn add_missing_details(Results { summary, tables, .. }: &mut Results) -> Result<(), String> {
    if let Finding::Run(run @ RunFinding { late_cars: None, .. }) = &mut summary.finding {
        let fleet = owned_in_assumptions(&summary.appendix.assumptions, tables)?;
        summary.head.details.extend(add_details(run, tables, &fleet)?);
    }
    Ok(())
}

/// `against` is the second scenario of a comparison.
pub fn study_results(scenario: &Scenario, against: Option<&Scenario>, outcome: impl Worded) -> Results {
    let mut account = outcome.worded(scenario);
    let replications = match &account.finding {
        Finding::Compare(finding) => finding.replications,
        Finding::Sizing(finding) => finding.replications,
        Finding::Sweep(finding) => finding.replications,
        Finding::Design(finding) => finding.replications,
        Finding::Quote(finding) => finding.replications,
        // A backtest draws no weeks, and a brief has words of its own.
        _ => 0,
    };
    account.sentences.extend(weeks::sentence(&account.tables));
    account.sentences.extend(wording::history::on_intervals(scenario, replications));
    account.sentences[0].extend(against.and_then(|other| wording::history::on_sides(scenario, other)));
    let assumptions = match (&account.finding, against) {
        (Finding::Sweep(sweep), _) => assumptions_of_sweep(scenario, &sweep.varied),
        (_, Some(other)) => assumptions_of_both(scenario, other),
        (Finding::Compare(_) | Finding::Sizing(_), None) => assumptions(scenario, false),
        (_, None) => assumptions(scenario, true),
    };
    results(scenario, against, account, assumptions)
}

/// For a study that was cut short. The mark goes into the headline, which is the one part that is always passed on.
pub fn mark_as_partial(results: &mut Results) {
    let head = &mut results.summary.head;
    head.partial = true;
    head.headline.insert_str(0, "Unfinished, and only the best so far. ");
    let warning = "The study ended early, so these figures rest on fewer runs and checks than usual. The same command \
                   goes on from its finished runs.";
    head.warnings.insert(0, warning.into());
    for attachment in &mut results.attachments {
        // The earlier parts of a brief must be whole for it to have any answer.
        if let Attachment::Study("fleet" | "proposal", study) = attachment {
            mark_as_partial(&mut study.results);
        }
    }
}

fn assumptions_of_sweep(scenario: &Scenario, varied: &[String]) -> Vec<[String; 2]> {
    let mut rows = assumptions(scenario, !varied.iter().any(|key| key == "policy.mix"));
    rows.push(["Varied, in place of the above".into(), varied.join(", ")]);
    rows
}

/// The other's are listed where they differ.
fn assumptions_of_both(scenario: &Scenario, other: &Scenario) -> Vec<[String; 2]> {
    let (own, theirs) = (assumptions(scenario, true), assumptions(other, true));
    let mut rows = own.clone();
    let mut add = |topic: &str, text: &str| rows.push([format!("{topic}, in “{}”", other.name), text.into()]);
    for [topic, text] in theirs.iter().filter(|row| !own.contains(row)) {
        add(topic, text);
    }
    for [topic, _] in &own {
        if theirs.iter().all(|[their_topic, _]| their_topic != topic) {
            add(topic, "none");
        }
    }
    rows
}

fn results(
    scenario: &Scenario,
    against: Option<&Scenario>,
    account: Account,
    assumptions: Vec<[String; 2]>,
) -> Results {
    let Account { finding, sentences: mut details, warnings, tables, attachments } = account;
    let mut headline = details.remove(0);
    let fleets = against.into_iter().chain([scenario]).flat_map(|scenario| &scenario.fleet);
    let (guessed_keys, guessed_names) = still_guessed(fleets.map(|(entry, _)| entry)).unzip();
    headline.extend(
        guessed_names.map(|names| wording::phrases::resting_on_guesses(&names, matches!(finding, Finding::Brief(_)))),
    );
    let is_a_note =
        |warning: &&String| against.into_iter().chain([scenario]).any(|one| one.notes_on_files.contains(warning));
    let head = Head {
        format: FORMAT,
        version: VERSION.into(),
        kind: finding.kind(),
        name: scenario.name.clone(),
        seed: scenario.seed,
        currency: scenario.currency.clone(),
        horizon: Horizon { start: scenario.start, warmup_days: scenario.warmup_days, days: scenario.days },
        headline,
        details,
        notes_on_files: warnings.iter().filter(is_a_note).cloned().collect(),
        warnings,
        guessed: guessed_keys.into_iter().flatten().map(String::from).collect(),
        rows_left_out: scenario.rows_left_out,
        partial: false,
        in_miles: scenario.reports_in_miles,
    };
    let tables: Tables = tables.into_iter().map(|(name, frame)| (name, stamped(&frame, scenario))).collect();
    let appendix = Appendix { assumptions, tables: tables.iter().map(|(name, _)| name.clone()).collect() };
    Results { summary: Summary { head, finding, appendix }, tables, attachments }
}

/// With the columns that tell a table's rows from another result's, once one is appended to the other.
fn stamped(frame: &DataFrame, scenario: &Scenario) -> DataFrame {
    let (rows, first_measured) = (vec![(); frame.height()], scenario.start.plus(scenario.warmup_days));
    Builder::new(&rows).text("scenario", |()| &scenario.name).date("measured_from", |()| first_measured).onto(frame)
}
