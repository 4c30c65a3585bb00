//! Plans and checks a single day.

use std::path::PathBuf;

use carhaul::{Day, DayOptions, Mix};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::keywords::Keywords;
use crate::waiting::wait_for;

/// A day or a plan. Python gives the text as `str`, and the path as a `Path`.
#[derive(FromPyObject)]
pub enum Document {
    Json(String),
    File(PathBuf),
}

impl Document {
    fn day(&self, mix: Option<Mix>) -> PyResult<Day> {
        let day = match self {
            Self::Json(text) => carhaul::parse_day(text),
            Self::File(path) => carhaul::read_day(path),
        };
        let day = day.map_err(exception)?;
        let mix = mix.unwrap_or(day.mix());
        Ok(day.with_mix(mix))
    }
}

#[pyclass(frozen, module = "carhaul._native")]
pub struct PlannedDay(carhaul::PlannedDay);

#[pymethods]
impl PlannedDay {
    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn html(&self, py: Python) -> String {
        py.detach(|| self.0.html())
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }
}

/// The text of the day with its defaults filled in.
#[pyfunction]
pub fn read_day(day: Document, listener: &Bound<PyAny>) -> PyResult<String> {
    wait_for(listener, |_| Ok(carhaul::day_to_json(&day.day(None)?)))
}

#[pyfunction]
pub fn plan(day: Document, keywords: Keywords, listener: &Bound<PyAny>) -> PyResult<PlannedDay> {
    let (mix, mut options) = (keywords.choice("mix")?, DayOptions::default());
    options.algorithm = keywords.choice("algorithm")?;
    options.seed = keywords.whole("seed")?;
    options.iterations = keywords.whole("iterations")?;
    options.time_limit = keywords.seconds("time_limit")?;
    options.threads = keywords.whole("threads")?;
    options.set = keywords.pairs("set")?;
    wait_for(listener, |caller| {
        carhaul::plan_day(day.day(mix)?, &options, &caller.monitor).map(PlannedDay).map_err(exception)
    })
}

/// The plan's figures as JSON.
#[pyfunction]
pub fn check(day: Document, plan: Document, keywords: Keywords, listener: &Bound<PyAny>) -> PyResult<String> {
    let mix = keywords.choice("mix")?;
    wait_for(listener, |caller| {
        let figures = match &plan {
            Document::Json(text) => carhaul::check_plan_json(&day.day(mix)?, text, &caller.monitor),
            Document::File(path) => carhaul::check_plan_file(&day.day(mix)?, path, &caller.monitor),
        };
        Ok(serde_json::json!(figures.map_err(exception)?).to_string())
    })
}
