//! The folder that is served. Every path that a request names goes through here.

use std::fs;
use std::path::{Path, PathBuf};

use crate::api::{Error, ErrorKind, ScenarioSource};
use crate::input::scenario::{self, Loaded, RESULTS};
use crate::input::{Confinement, Files, InputError};
use crate::storage::{OutputError, fits_file_system, fitted_name, write_atomically};

pub const UPLOADS: &str = "uploads";
/// Where the scenarios that carhaul writes have their tables.
pub const COPIES: &str = "inputs";
/// For the page's own records, and for temporary files.
pub const PRIVATE: &str = ".carhaul";
/// How many folders down scenarios are looked for.
const DEEPEST: usize = 3;
/// In characters.
const LONGEST_NAME: usize = 120;

#[derive(Clone)]
pub struct Workspace(Confinement);

impl Workspace {
    pub fn enter(folder: &Path) -> Result<Self, Error> {
        let unusable = |error| {
            Error::new(ErrorKind::Output, format!("{}: {error}; name a folder that you may write to", folder.display()))
        };
        fs::create_dir_all(folder).and_then(|()| std::env::set_current_dir(folder)).map_err(unusable)?;
        let root = std::env::current_dir().map_err(unusable)?;
        let workspace = Self(Confinement::to(&root).map_err(unusable)?);
        // A workbook is put together in temporary files, which hold the orders too.
        let temporary = workspace.path(&format!("{PRIVATE}/temporary"))?;
        fs::create_dir_all(&temporary).map_err(unusable)?;
        _ = tempfile::env::override_temp_dir(&root.join(temporary));
        Ok(workspace)
    }

    pub fn path(&self, path: &str) -> Result<PathBuf, InputError> {
        self.0.check(Path::new(path)).map(|()| path.into())
    }

    /// A folder that may be read or written as a whole.
    pub fn tree(&self, path: &str) -> Result<PathBuf, InputError> {
        self.0.check_tree(Path::new(path)).map(|()| path.into())
    }

    pub fn results(&self, name: &str) -> Result<PathBuf, InputError> {
        self.tree(&format!("{RESULTS}/{}", one_step(name)?))
    }

    /// The folder of some files that were uploaded together.
    pub fn upload(&self, name: &str) -> Result<String, InputError> {
        let folder = format!("{UPLOADS}/{}", one_step(name)?);
        if self.path(&folder)?.is_dir() {
            Ok(folder)
        } else {
            Err(InputError::new(folder, "is gone; drop the files again"))
        }
    }

    /// The names of the files in an upload's folder, with those among its copies.
    pub fn uploaded(&self, folder: &str) -> Vec<String> {
        [folder.to_owned(), format!("{folder}/{COPIES}")]
            .iter()
            .flat_map(|folder| self.list(folder, fs::FileType::is_file))
            .collect()
    }

    /// Two servers on one folder would take up each other's work. The folder is this one's for as long as the file is open.
    pub fn claim(&self) -> Result<fs::File, Error> {
        let path = self.path(&format!("{PRIVATE}/serving"))?;
        let lock = fs::File::create(&path).map_err(|error| OutputError::Io { path, error })?;
        // Some network file systems have no locks, which is no reason to refuse them.
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            let mend = "another carhaul is serving this folder; use the address that it printed, or stop it first";
            return Err(Error::new(ErrorKind::Other, mend));
        }
        Ok(lock)
    }

    /// Those that a killed server has left, such as half an upload. Only the folder's owner may call this.
    pub fn clear_temporary_files(&self) {
        let folder = format!("{PRIVATE}/temporary");
        let entries = self.path(&folder).ok().and_then(|path| fs::read_dir(path).ok());
        entries.into_iter().flatten().flatten().for_each(|entry| _ = fs::remove_file(entry.path()));
    }

    pub fn files(&self) -> Files {
        Files::default().confined(self.0.clone())
    }

    pub fn source(&self, scenario: &str) -> ScenarioSource {
        ScenarioSource::new(scenario).confined(self.0.clone())
    }

    pub fn load(&self, scenario: &str) -> Result<Loaded, InputError> {
        scenario::load(Path::new(scenario), &[], &mut self.files())
    }

    pub fn write(&self, path: &str, contents: &[u8]) -> Result<(), Error> {
        Ok(write_atomically(&self.path(path)?, contents)?)
    }

    /// The names of a folder's files, or of its folders, in order. Links and hidden ones are left out.
    pub fn list(&self, folder: &str, is_wanted: fn(&fs::FileType) -> bool) -> Vec<String> {
        let entries = self.path(folder).ok().and_then(|path| fs::read_dir(path).ok()).into_iter().flatten().flatten();
        let wanted = entries.filter(|entry| entry.file_type().is_ok_and(|kind| is_wanted(&kind)));
        let mut names: Vec<String> = wanted.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.retain(|name| !name.starts_with('.'));
        names.sort();
        names
    }

    /// The paths of the scenario files, apart from the copies among results.
    pub fn scenarios(&self) -> Vec<String> {
        let (mut found, mut prefixes) = (Vec::new(), vec![String::new()]);
        for _ in 0..=DEEPEST {
            for prefix in std::mem::take(&mut prefixes) {
                let within =
                    |kind| self.list(&format!("./{prefix}"), kind).into_iter().map(|name| prefix.clone() + &name);
                found.extend(within(fs::FileType::is_file).filter(|file| self.is_scenario(file)));
                prefixes
                    .extend(within(fs::FileType::is_dir).filter(|folder| folder != RESULTS).map(|folder| folder + "/"));
            }
        }
        found.sort();
        found
    }

    /// One that cannot be read at all is listed only under the usual name.
    pub fn is_scenario(&self, file: &str) -> bool {
        let keys = || self.files().read_text(Path::new(file)).ok()?.parse::<toml::Table>().ok();
        let has_its_keys =
            || keys().is_some_and(|keys| ["extends", "network", "demand"].iter().any(|key| keys.contains_key(*key)));
        Path::new(file).ends_with("scenario.toml") || (file.ends_with(".toml") && has_its_keys())
    }
}

/// A name that is one step of a path.
fn one_step(name: &str) -> Result<&str, InputError> {
    if name.is_empty() || name.starts_with('.') || name.contains(['/', '\\']) {
        return Err(InputError::new(
            format!("{name:?}"),
            "is no name within the page's folder; follow the page's links",
        ));
    }
    Ok(name)
}

/// A name for a new file or folder, which every system takes and none reads as something else.
pub fn new_name(name: &str) -> Result<&str, InputError> {
    const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];
    let stem = name.split('.').next().unwrap_or_default().trim().to_lowercase();
    let is_port =
        stem.len() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) && stem.ends_with(char::is_numeric);
    let has_bad_sign = name.contains(|sign: char| sign.is_control() || r#"/\:*?"<>|"#.contains(sign));
    let has_bad_end = name.starts_with(['.', '-', ' ']) || name.ends_with(['.', ' ']);
    if name.is_empty() || has_bad_sign || has_bad_end || is_port || DEVICES.contains(&&*stem) {
        let mend = r#"cannot be a file's name; use one that starts with a letter or a digit and has none of / \ : * ? " < > |"#;
        return Err(InputError::new(format!("{name:?}"), mend));
    }
    let limit = if name.chars().count() > LONGEST_NAME {
        format!("{LONGEST_NAME} characters")
    } else if !fits_file_system(name) {
        "255 bytes that this computer's file system sets".into()
    } else {
        return Ok(name);
    };
    Err(InputError::new(
        format!("{name:?}"),
        format!("cannot be a file's name, as it is past the limit of {limit}; shorten it"),
    ))
}

/// For a scenario's folder.
pub fn new_scenario_name(name: &str) -> Result<&str, InputError> {
    if [RESULTS, UPLOADS].contains(&&*name.to_lowercase()) {
        return Err(InputError::new(name, "the page keeps this folder for itself; choose another name"));
    }
    new_name(name)
}

/// `name`, or else `name-2` and so on: the first whose path is not taken.
pub fn free_name(name: &str, path_of: impl Fn(&str) -> String) -> String {
    let mut names =
        (1..).map(|number| if number == 1 { name.to_owned() } else { fitted_name(name, &format!("-{number}")) });
    let is_free = |name: &String| Path::new(&path_of(name)).symlink_metadata().is_err();
    names.find(is_free).unwrap_or_default()
}
