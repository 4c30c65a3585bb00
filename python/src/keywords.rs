//! Reads a call's keyword arguments, with an error that names the one at fault.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use pyo3::conversion::FromPyObjectOwned;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict};

use crate::errors::InputError;

/// One that is missing or None is left to the library's default.
#[derive(FromPyObject)]
#[pyo3(transparent)]
pub struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub fn whole<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        self.not_a_flag(name, "a whole number, 0 or more")
    }

    pub fn number(&self, name: &str) -> PyResult<Option<f64>> {
        self.not_a_flag(name, "a number")
    }

    pub fn seconds(&self, name: &str) -> PyResult<Option<Duration>> {
        /// Months, and far from what a clock can hold.
        const LONGEST: f64 = 1e7;
        match self.number(name)? {
            Some(seconds) if !(0.0..=LONGEST).contains(&seconds) => {
                Err(InputError::new_err(format!("{name}: give a number of seconds, such as 0.5 or 10")))
            }
            seconds => Ok(seconds.map(Duration::from_secs_f64)),
        }
    }

    pub fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.get(name, "True or False")?.unwrap_or(false))
    }

    pub fn text(&self, name: &str) -> PyResult<Option<String>> {
        self.get(name, "text in quotes")
    }

    /// One of some names.
    pub fn choice<T: FromStr<Err = String>>(&self, name: &str) -> PyResult<Option<T>> {
        let chosen = self.text(name)?.map(|word| word.parse()).transpose();
        chosen.map_err(|why| InputError::new_err(format!("{name}: {why}")))
    }

    pub fn path(&self, name: &str) -> PyResult<Option<PathBuf>> {
        self.get(name, "a path")
    }

    pub fn paths(&self, name: &str) -> PyResult<Vec<PathBuf>> {
        Ok(self.get(name, "a path, or a list of paths")?.unwrap_or_default())
    }

    pub fn pairs<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Vec<(String, T)>> {
        Ok(self.get(name, "a dict whose keys are text")?.unwrap_or_default())
    }

    /// Python would take True for 1.
    fn not_a_flag<T: FromPyObjectOwned<'py>>(&self, name: &str, wanted: &str) -> PyResult<Option<T>> {
        match self.0.get_item(name)? {
            Some(value) if value.is_instance_of::<PyBool>() => Err(unfit(name, &value, wanted)),
            _ => self.get(name, wanted),
        }
    }

    fn get<T: FromPyObjectOwned<'py>>(&self, name: &str, wanted: &str) -> PyResult<Option<T>> {
        let value = self.0.get_item(name)?.filter(|value| !value.is_none());
        value.map(|value| value.extract().map_err(|_| unfit(name, &value, wanted))).transpose()
    }
}

fn unfit(name: &str, value: &Bound<PyAny>, wanted: &str) -> PyErr {
    let shown: String = format!("{value:?}").chars().take(60).collect();
    InputError::new_err(format!("{name}: found {shown}; write {wanted}"))
}
