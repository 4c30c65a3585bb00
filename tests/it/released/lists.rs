//! The releases' sorted lists of names: recording them, and holding today's binary to them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::output_names::with_looser_types;
use super::program::Program;
use crate::support::repository;

pub type Names = BTreeSet<String>;

/// Ok if the program takes a line of a list as it was meant, or else why not.
pub type Probe = fn(&Program, &str) -> Result<(), String>;

/// For the names in what a binary writes, which `collect` gathers.
#[track_caller]
pub fn guard_written(list: &str, collect: impl Fn(&Program) -> Names) {
    if let Some((file, release)) = recording(list) {
        write(&file, &collect(&release));
    }
    assert_all_among(list, &with_looser_types(collect(&Program::today())));
}

/// For the names that a binary reads, each of which is tried on it.
///
/// `discover` serves the recording: given the names known so far, it finds those that the binary tells of itself.
#[track_caller]
pub fn guard_accepted(list: &str, discover: impl Fn(&Program, &Names) -> Names, probe: Probe) {
    if let Some((file, release)) = recording(list) {
        let mut names = released(list);
        names.extend(discover(&release, &names));
        assert_none(&format!("cannot be recorded in {}", file.display()), &refused(&release, &names, probe));
        write(&file, &names);
    }
    let names = released(list);
    assert!(!names.is_empty(), "no release has the list {list}");
    assert_none(&format!("of the released {list} are no longer accepted"), &refused(&Program::today(), &names, probe));
}

/// For a long list of names that a binary reads but cannot tell. `groups` says which can be tried in one start.
///
/// The recording tries each name alone, and so does the test with those of a group that is refused.
#[track_caller]
pub fn guard_accepted_in_groups(
    list: &str,
    groups: fn(&Names) -> Vec<Vec<&str>>,
    probe: fn(&Program, &[&str]) -> Result<(), String>,
) {
    let (names, alone) = (released(list), |program: &Program, name: &str| probe(program, &[name]));
    assert!(!names.is_empty(), "no release has the list {list}");
    if let Some((file, release)) = recording(list) {
        assert_none(&format!("cannot be recorded in {}", file.display()), &refused(&release, &names, alone));
        write(&file, &names);
    }
    let today = Program::today();
    let in_doubt = groups(&names).into_iter().filter(|group| probe(&today, group).is_err()).flatten();
    let in_doubt = in_doubt.map(String::from).collect();
    assert_none(&format!("of the released {list} are no longer accepted"), &refused(&today, &in_doubt, alone));
}

#[track_caller]
pub fn assert_all_among(list: &str, today: &Names) {
    let names = released(list);
    assert!(!names.is_empty(), "no release has the list {list}");
    let missing: Vec<String> = names.difference(today).cloned().collect();
    assert_none(&format!("of the released {list} are gone"), &missing);
}

#[track_caller]
fn assert_none(what: &str, names: &[String]) {
    assert!(names.is_empty(), "{} name(s) {what}:\n  {}", names.len(), names.join("\n  "));
}

/// Each name that is refused, with the reason below it.
fn refused(program: &Program, names: &Names, probe: impl Fn(&Program, &str) -> Result<(), String>) -> Vec<String> {
    let mut refused = Vec::new();
    for name in names {
        if let Err(why) = probe(program, name) {
            refused.push(format!("{name}\n      {}", why.trim().replace('\n', "\n      ")));
        }
    }
    refused
}

/// The lines of this list in all releases.
fn released(list: &str) -> Names {
    let mut names = Names::new();
    for release in fs::read_dir(repository("tests/released")).unwrap() {
        let file = release.unwrap().path().join(format!("{list}.txt"));
        // A list may be younger than a release.
        if file.exists() {
            names.extend(fs::read_to_string(file).unwrap().lines().map(String::from));
        }
    }
    names
}

/// The file to write and the binary to ask, if a release is being recorded.
fn recording(list: &str) -> Option<(PathBuf, Program)> {
    let release = env::var("CARHAUL_RECORD").ok()?;
    let program = match env::var_os("CARHAUL_RECORD_FROM") {
        Some(binary) => Program::at(std::path::absolute(binary).unwrap()),
        None => Program::today(),
    };
    Some((repository(&format!("tests/released/{release}/{list}.txt")).into(), program))
}

fn write(file: &Path, names: &Names) {
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(file, names.iter().map(|name| format!("{name}\n")).collect::<String>()).unwrap();
}
