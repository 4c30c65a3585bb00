//! Turns a question into the study that answers it.

use std::path::PathBuf;

use super::conduct::Conductor;
use super::monitor::{Event, Monitor};
use super::question::{Compare, Question, Quote, ServiceTarget, SizeFleet, Sweep, USUAL_ON_TIME};
use super::report::recover_folder;
use super::study_options::{FEWER_REPLICATIONS, USUAL_REPLICATIONS};
use super::{Error, ErrorKind, Report, ScenarioSource, StudyOptions};
use crate::input::scenario::Edit;
use crate::input::{InputError, Override, limits};
use crate::study::backtest::{Backtest, verdict_on};
use crate::study::brief::Brief;
use crate::study::compare::{Comparison, SensitivityRequest};
use crate::study::design::FleetDesign;
use crate::study::grid::Axis;
use crate::study::job::Kept;
use crate::study::size_fleet::FleetSizing;
use crate::study::{Case, quote, sweep};
use crate::words::{counted, grouped};

/// More runs than this take hours, and are as often a slip in a range.
const RUNS_WITHOUT_ASKING: f64 = 10_000.0;

/// Answers a question by many runs, as the command of its name does.
///
/// It blocks and has threads of its own, so async code must call it on a thread that may block.
pub fn study(
    source: &ScenarioSource,
    question: &Question,
    options: &StudyOptions,
    monitor: &Monitor,
) -> Result<Report, Error> {
    options.check()?;
    recover_folder(options.out.as_deref())?;
    let case = Case::new(source.path.clone(), &source.overrides, source.files());
    let conductor = Conductor { options, monitor };
    match question {
        Question::Compare(question) => compare(case, question, conductor),
        Question::SizeFleet(question) => size_fleet(case, question, conductor),
        Question::Sweep(question) => sweep(case, question, conductor),
        &Question::DesignFleet(ServiceTarget { on_time, on_time_each }) => {
            let design = FleetDesign {
                case: case.judged_in_each(on_time_each),
                on_time: rate("on_time", on_time)?,
                replications: options.replications(USUAL_REPLICATIONS),
            };
            conductor.conduct(&design.case, None, |runner| design.run(runner, verdict_on(&design.case, runner)?))
        }
        &Question::Brief(ServiceTarget { on_time, on_time_each }) => {
            let brief = Brief {
                case: case.judged_in_each(on_time_each),
                on_time: rate("on_time", on_time)?,
                replications: options.replications(FEWER_REPLICATIONS),
            };
            conductor.conduct(&brief.case, None, |runner| brief.run(runner))
        }
        Question::Quote(question) => {
            let on_time = rate("on_time", question.on_time.unwrap_or(USUAL_ON_TIME))?;
            let quote = quote::Quote {
                case: with_the_work(case, question),
                on_time,
                replications: options.replications(FEWER_REPLICATIONS),
            };
            conductor.conduct(&quote.case, None, |runner| quote.run(runner))
        }
        Question::Backtest => {
            let backtest = Backtest::new(case, options.replications(1))?;
            conductor.conduct(&backtest.replay, None, |runner| backtest.run(runner))
        }
    }
}

fn rate(name: &str, share: f64) -> Result<f64, InputError> {
    if share > 0.0 && share <= 1.0 {
        return Ok(share);
    }
    Err(InputError::new(name, format!("{share} is out of range; write a fraction such as 0.95")))
}

fn compare(case: Case, question: &Compare, conductor: Conductor) -> Result<Report, Error> {
    let (case, against) = sides(case.keeping(Kept::Lanes), question)?;
    let &Compare { equal_service, sensitivity, .. } = question;
    let comparison = Comparison {
        case,
        against,
        on_time: rate("on_time", question.on_time.unwrap_or(USUAL_ON_TIME))?,
        equal_service,
        sensitivity: sensitivity.then(SensitivityRequest::default),
        replications: conductor.options.replications(if equal_service || sensitivity {
            FEWER_REPLICATIONS
        } else {
            USUAL_REPLICATIONS
        }),
    };
    conductor.conduct(&comparison.case, comparison.against.as_ref(), |runner| comparison.run(runner))
}

/// The subject, and its baseline if that is a scenario and not a policy.
fn sides(case: Case, question: &Compare) -> Result<(Case, Option<Case>), InputError> {
    if question.what_if.is_empty() {
        return Ok((case.clone(), question.against.clone().map(|path| case.of_file(path))));
    }
    if question.against.is_some() {
        return Err(InputError::new("what_if", "cannot be used with against; give one of the two"));
    }
    if question.what_if.iter().any(|(key, _)| key == "seed") {
        return Err(InputError::new("--what-if seed", "both sides get the same seeds; use --seed to change them"));
    }
    let name = case.load_for_a_run()?.scenario.name;
    let what_if = question.what_if.iter().map(|(key, value)| Edit::Given(Override::new(key, value)));
    let changed = case.clone().named(&format!("{name}, what-if")).with_all(what_if);
    Ok((changed, Some(case)))
}

/// It comes before the user's own changes, which may say how its table is read.
fn with_the_work(mut case: Case, question: &Quote) -> Case {
    // A scenario's paths count from its own folder.
    let whole = |path: &Option<PathBuf>| path.clone().map(|path| std::path::absolute(&path).unwrap_or(path));
    let work = Quote { orders: whole(&question.orders), lanes: whole(&question.lanes), ..question.clone() }.work();
    case.edits
        .splice(..0, work.into_iter().map(|(key, value)| Edit::Given(Override::new(format!("quote.{key}"), value))));
    case
}

fn size_fleet(case: Case, question: &SizeFleet, conductor: Conductor) -> Result<Report, Error> {
    let optional = |name: &str, share: Option<f64>| share.map(|share| rate(name, share)).transpose();
    let sizing = FleetSizing {
        case: case.judged_in_each(question.on_time_each),
        on_time: rate("on_time", question.on_time)?,
        on_time_by_demand: [
            optional("on_time_outbound", question.on_time_outbound)?,
            optional("on_time_transfer", question.on_time_transfer)?,
        ],
        fleet: question.fleet.clone(),
        replications: conductor.options.replications(USUAL_REPLICATIONS),
    };
    conductor.conduct(&sizing.case, None, |runner| sizing.run(runner))
}

fn sweep(case: Case, question: &Sweep, conductor: Conductor) -> Result<Report, Error> {
    if question.vary.is_empty() {
        return Err(InputError::new("vary", "is empty; give a key and its values").into());
    }
    let axis = |(key, values): &(String, String)| {
        Axis::new(key, values).map_err(|why| InputError::new(format!("--vary {key}"), why))
    };
    let axes = question.vary.iter().map(axis).collect::<Result<_, _>>()?;
    let on_time = rate("on_time", question.on_time.unwrap_or(USUAL_ON_TIME))?;
    let sweep = sweep::Sweep { case, axes, on_time, replications: conductor.options.replications(FEWER_REPLICATIONS) };
    let size = size_of_grid(&sweep, question.allow_large)?;
    conductor.monitor.tell(Event::Remark(format!("The grid has {size}.")));
    conductor.conduct(&sweep.case, None, |runner| sweep.run(runner))
}

/// In words, unless it is too large to start.
fn size_of_grid(sweep: &sweep::Sweep, may_be_large: bool) -> Result<String, Error> {
    let (settings, replications) = (sweep.settings(), sweep.replications.least);
    let runs = settings * replications as f64;
    let size = format!(
        "{} runs: {} of {}",
        grouped(runs, 0),
        counted(settings as usize, "setting"),
        counted(replications, "replication")
    );
    let mend = if runs > limits::STUDY_RUNS as f64 {
        format!("The limit is {}; use fewer values or larger steps", grouped(limits::STUDY_RUNS as f64, 0))
    } else if runs > RUNS_WITHOUT_ASKING && !may_be_large {
        "Use fewer values, or add --yes to start it".into()
    } else {
        return Ok(size);
    };
    Err(Error::new(ErrorKind::Input, format!("this grid has {size}. {mend}")))
}
