//! Finds the Python that has a package, and says what is wrong if none has it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::host;

const VARIABLE: &str = "CARHAUL_PYTHON";

/// On Windows an environment has only `python`, and `python3` is often a stub that offers the Microsoft Store.
const USUAL_NAMES: &[&str] = if cfg!(windows) { &["python", "py", "python3"] } else { &["python3", "python"] };

/// Says whether the module in its argument is installed. A file of that name in the working folder does not count.
const PROBE: &str = "import sys; sys.path = [folder for folder in sys.path if folder]; import importlib.util; \
                     print('module found' if importlib.util.find_spec(sys.argv[1]) else 'module missing')";

pub struct Package {
    /// What Python imports.
    pub module: &'static str,
    /// What pip installs, as it is typed in a shell.
    pub requirement: &'static str,
}

#[derive(Debug, thiserror::Error)]
pub enum PythonError {
    #[error(
        "{VARIABLE} names {}, which {fault}. Set it to the path of a Python 3 program, without quotes or arguments, or unset it",
        program.display()
    )]
    WronglyNamed { program: OsString, fault: String },
    #[error(
        "no Python 3 is on the PATH as {}. Install one, or name it in {VARIABLE}, and then run: pip install {requirement}",
        USUAL_NAMES.join(" or ")
    )]
    NoPython { requirement: &'static str },
    #[error(
        "the Python {0} lacks the package {module}. Name another in {VARIABLE}, or run: {0} -m pip install {requirement}",
        program.display()
    )]
    NoPackage { program: OsString, module: &'static str, requirement: &'static str },
}

/// The Python that the user has named, or else the first that has the package, of the one that carhaul is installed
/// in and the usual names.
/// `folder` is where it will run, by which tools such as pyenv choose a version.
pub fn with_package(package: &Package, folder: &Path) -> Result<OsString, PythonError> {
    let Package { module, requirement } = *package;
    if let Some(program) = named_by_user() {
        return match has_module(&program, module, folder) {
            Ok(true) => Ok(program),
            Ok(false) => Err(PythonError::NoPackage { program, module, requirement }),
            Err(fault) => Err(PythonError::WronglyNamed { program, fault }),
        };
    }
    let mut first_lacking = None;
    let own = host::own_python().map(OsString::from);
    for program in own.into_iter().chain(USUAL_NAMES.iter().map(OsString::from)) {
        match has_module(&program, module, folder) {
            Ok(true) => return Ok(program),
            Ok(false) => first_lacking = first_lacking.or(Some(program)),
            Err(_) => {}
        }
    }
    Err(match first_lacking {
        Some(program) => PythonError::NoPackage { program, module, requirement },
        None => PythonError::NoPython { requirement },
    })
}

/// A relative path is fixed now, as the program may be started in another folder.
fn named_by_user() -> Option<OsString> {
    let named = PathBuf::from(std::env::var_os(VARIABLE).filter(|named| !named.is_empty())?);
    let is_path = named.components().count() > 1;
    Some(if is_path { std::path::absolute(&named).unwrap_or(named) } else { named }.into())
}

/// The error says why the program is no Python that can be asked.
fn has_module(program: &OsString, module: &str, folder: &Path) -> Result<bool, String> {
    if Path::new(program).is_absolute() && Path::new(program).is_dir() {
        return Err("is a folder".into());
    }
    let output = Command::new(program).args(["-c", PROBE, module]).current_dir(folder).stdin(Stdio::null()).output();
    let output = output.map_err(|error| format!("cannot be started: {error}"))?;
    match String::from_utf8_lossy(&output.stdout).lines().last() {
        Some("module found") => Ok(true),
        Some("module missing") => Ok(false),
        _ => Err("does not answer as Python 3 does".into()),
    }
}
