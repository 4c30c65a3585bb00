//! Runs and studies.

use std::sync::OnceLock;

use carhaul::{
    Compare, HindsightOptions, Question, Quote, RunOptions, ScenarioSource, ServiceTarget, SizeFleet, StudyOptions,
    Sweep, TomorrowOptions, UpdateOptions,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::dispatch::PythonPolicy;
use crate::errors::{InputError, exception};
use crate::keywords::Keywords;
use crate::report::Report;
use crate::waiting::wait_for;

fn source(keywords: &Keywords) -> PyResult<ScenarioSource> {
    let path = keywords.path("scenario")?.ok_or_else(|| InputError::new_err("scenario: found None; write a path"))?;
    let mut source = ScenarioSource::new(path);
    for (key, value) in keywords.pairs::<String>("set")? {
        source = source.set(&key, value);
    }
    for (name, bytes) in keywords.pairs::<PyBackedBytes>("tables")? {
        source = source.table(&name, &*bytes);
    }
    Ok(match keywords.whole::<u64>("seed")? {
        Some(seed) => source.set("seed", seed),
        None => source,
    })
}

/// `policy` has a name, and a function that takes a `Dispatch` and returns the text of a plan file.
#[pyfunction]
pub fn run(keywords: Keywords, listener: &Bound<PyAny>, policy: Option<(String, Py<PyAny>)>) -> PyResult<Report> {
    let (source, mut options) = (source(&keywords)?, RunOptions::default());
    options.duties = keywords.flag("duties")?;
    wait_for(listener, |caller| {
        let Some((name, function)) = policy else {
            return carhaul::run(&source, &options, &caller.monitor).map(Report).map_err(exception);
        };
        let failure = OnceLock::new();
        let make_policy = |scenario: &_| PythonPolicy::new(scenario, function, caller, &failure);
        let report = carhaul::run_with(&source, &name, make_policy, &options, &caller.monitor);
        failure.into_inner().map_or_else(|| report.map(Report).map_err(exception), Err)
    })
}

#[pyfunction]
pub fn hindsight(keywords: Keywords, listener: &Bound<PyAny>) -> PyResult<Report> {
    let (source, mut options) = (source(&keywords)?, HindsightOptions::default());
    options.time_limit = keywords.seconds("time_limit")?;
    options.iterations = keywords.whole("iterations")?;
    wait_for(listener, |caller| carhaul::hindsight(&source, &options, &caller.monitor).map(Report).map_err(exception))
}

#[pyfunction]
pub fn tomorrow(keywords: Keywords, listener: &Bound<PyAny>) -> PyResult<Report> {
    let (source, mut options) = (source(&keywords)?, TomorrowOptions::default());
    options.forecast = keywords.flag("forecast")?;
    options.futures = keywords.whole("futures")?;
    wait_for(listener, |caller| carhaul::tomorrow(&source, &options, &caller.monitor).map(Report).map_err(exception))
}

/// Returns what has changed.
#[pyfunction]
pub fn update(keywords: Keywords, listener: &Bound<PyAny>) -> PyResult<Vec<String>> {
    let (source, mut options) = (source(&keywords)?, UpdateOptions::default());
    options.workbook = keywords.path("workbook")?;
    options.sites = keywords.path("sites")?;
    options.orders = keywords.paths("orders")?;
    options.append = keywords.flag("append")?;
    wait_for(listener, |caller| {
        carhaul::update(&source, &options, &caller.monitor).map(|updated| updated.changes).map_err(exception)
    })
}

/// `name` is that of the module's function.
#[pyfunction]
pub fn study(name: &str, keywords: Keywords, listener: &Bound<PyAny>) -> PyResult<Report> {
    let (source, question, mut options) = (source(&keywords)?, question(name, &keywords)?, StudyOptions::default());
    options.out = keywords.path("out")?;
    options.replications = keywords.whole("replications")?;
    options.precision = keywords.number("precision")?;
    options.max_replications = keywords.whole("max_replications")?;
    options.jobs = keywords.whole("jobs")?;
    options.cluster = keywords.text("cluster")?;
    options.time_limit = keywords.seconds("time_limit")?;
    wait_for(listener, |caller| {
        carhaul::study(&source, &question, &options, &caller.monitor).map(Report).map_err(exception)
    })
}

fn question(name: &str, keywords: &Keywords) -> PyResult<Question> {
    let (on_time, mut target) = (keywords.number("on_time")?, ServiceTarget::default());
    target.on_time = on_time.unwrap_or(target.on_time);
    target.on_time_each = keywords.choice("on_time_each")?;
    Ok(match name {
        "compare" => {
            let mut question = Compare::default();
            question.equal_service = keywords.flag("equal_service")?;
            question.sensitivity = keywords.flag("sensitivity")?;
            question.against = keywords.path("against")?;
            question.what_if = keywords.pairs("what_if")?;
            question.on_time = on_time;
            Question::Compare(question)
        }
        "size_fleet" => {
            let mut question = SizeFleet::default();
            question.on_time = target.on_time;
            question.on_time_outbound = keywords.number("on_time_outbound")?;
            question.on_time_transfer = keywords.number("on_time_transfer")?;
            question.on_time_each = target.on_time_each;
            question.fleet = keywords.text("fleet")?;
            Question::SizeFleet(question)
        }
        "sweep" => {
            let mut question = Sweep::default();
            question.vary = keywords.pairs("vary")?;
            question.allow_large = keywords.flag("allow_large")?;
            question.on_time = on_time;
            Question::Sweep(question)
        }
        "quote" => {
            let mut question = Quote::default();
            question.on_time = on_time;
            Question::Quote(question)
        }
        "design_fleet" => Question::DesignFleet(target),
        "brief" => Question::Brief(target),
        "backtest" => Question::Backtest,
        _ => return Err(PyValueError::new_err(format!("there is no study {name}"))),
    })
}
