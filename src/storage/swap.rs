//! Exchanges a folder's results for the staged ones, all of them or none.
//!
//! Every earlier file is first moved out of the way, which is the step that Windows refuses for a file that is open
//! in Excel. Only then do the new ones move in. A journal says what to take back, so that the next command can do so
//! if this one is killed.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::checksum::checksum;
use super::error::{OutputError, at};
use super::file::{copy_aside, write_atomically};
use super::layout::{PRIVATE, is_inside};

#[derive(Default, Serialize, Deserialize)]
struct Journal {
    /// The files that are replaced or removed.
    leaving: BTreeSet<String>,
    /// The new files, with their checksums.
    arriving: BTreeMap<String, String>,
}

fn journal_path(root: &Path) -> PathBuf {
    root.join(PRIVATE).join("journal.json")
}

/// Has the earlier results while they are being replaced.
fn earlier(root: &Path) -> PathBuf {
    root.join(PRIVATE).join("earlier")
}

fn exists(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

/// `staged` has the names and checksums of the files in `staging`. The `outdated` ones go without a successor.
pub fn exchange(
    root: &Path,
    staging: &Path,
    staged: &BTreeMap<String, String>,
    outdated: &[String],
) -> Result<(), OutputError> {
    let leaving = staged.keys().chain(outdated).filter(|name| is_result(&root.join(name)));
    let journal = Journal { leaving: leaving.cloned().collect(), arriving: staged.clone() };
    // Drafted among the staged files, it is cleared away with them after a kill.
    let draft = staging.join(".journal");
    write_atomically(&draft, serde_json::json!(journal).to_string().as_bytes())?;
    fs::rename(draft, journal_path(root)).map_err(at(root))?;
    if let Err(error) = move_all(root, staging, &journal) {
        take_back(root, &journal)?;
        return Err(error);
    }
    _ = fs::remove_dir_all(earlier(root));
    Ok(())
}

/// A folder that has taken a result's name is the user's.
fn is_result(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|found| !found.is_dir())
}

fn move_all(root: &Path, staging: &Path, journal: &Journal) -> Result<(), OutputError> {
    for name in &journal.leaving {
        let path = root.join(name);
        move_file(&path, &earlier(root).join(name)).map_err(|error| held(&path, error))?;
    }
    for name in journal.arriving.keys() {
        let path = root.join(name);
        move_file(&staging.join(name), &path).map_err(at(&path))?;
    }
    // From here on the new results count.
    fs::remove_file(journal_path(root)).map_err(at(root))
}

/// Whether an exchange has begun and not ended.
pub fn is_unfinished(root: &Path) -> bool {
    exists(&journal_path(root))
}

/// Brings back the earlier results if a command was killed while it replaced them.
pub fn recover(root: &Path) -> Result<(), OutputError> {
    let bytes = fs::read(journal_path(root)).unwrap_or_default();
    let mut journal: Journal = serde_json::from_slice(&bytes).unwrap_or_default();
    journal.leaving.retain(|name| is_inside(name));
    journal.arriving.retain(|name, _| is_inside(name));
    take_back(root, &journal)
}

/// May be repeated, should it be stopped in its turn.
fn take_back(root: &Path, journal: &Journal) -> Result<(), OutputError> {
    let stuck = |path: &Path, error| OutputError::HalfReplaced { path: path.into(), error };
    for (name, sum) in &journal.arriving {
        let path = root.join(name);
        let is_earlier_in_place = journal.leaving.contains(name) && !exists(&earlier(root).join(name));
        if !is_earlier_in_place && checksum(&path).is_ok_and(|found| found == *sum) {
            fs::remove_file(&path).map_err(|error| stuck(&path, error))?;
        }
    }
    for name in &journal.leaving {
        let (kept, path) = (earlier(root).join(name), root.join(name));
        if !exists(&kept) {
            continue;
        }
        // The new file is gone by now, so this is one that the user has saved since.
        if exists(&path) {
            copy_aside(&path, "edited")?;
        }
        move_file(&kept, &path).map_err(|error| stuck(&path, error))?;
    }
    _ = fs::remove_file(journal_path(root));
    _ = fs::remove_dir_all(earlier(root));
    Ok(())
}

fn move_file(from: &Path, to: &Path) -> io::Result<()> {
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    patiently(|| fs::rename(from, to))
}

/// Virus scanners and indexers hold a file for a moment only.
fn patiently(attempt: impl Fn() -> io::Result<()>) -> io::Result<()> {
    const RETRIES: usize = 5;
    for _ in 0..RETRIES {
        match attempt() {
            Err(error) if is_lock(&error) => std::thread::sleep(Duration::from_millis(100)),
            other => return other,
        }
    }
    attempt()
}

/// Fails if the file is held so that it could not be replaced now. It changes nothing.
pub fn check_free(path: &Path) -> Result<(), OutputError> {
    if !path.is_file() || path.is_symlink() {
        return Ok(());
    }
    let mut options = fs::OpenOptions::new();
    // The right to delete, which a rename needs too.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::access_mode(&mut options, 0x0001_0000);
    #[cfg(not(windows))]
    options.write(true);
    match patiently(|| options.open(path).map(drop)) {
        Err(error) if is_lock(&error) => Err(held(path, error)),
        // Other faults, such as a file that is read-only, need not stop a rename.
        _ => Ok(()),
    }
}

fn is_lock(error: &io::Error) -> bool {
    // Windows: ERROR_SHARING_VIOLATION and ERROR_LOCK_VIOLATION.
    // Elsewhere: EPERM for a file that is locked or immutable, and EBUSY for one that is open on a Windows share.
    const CODES: [i32; 2] = if cfg!(windows) { [32, 33] } else { [1, 16] };
    error.raw_os_error().is_some_and(|code| CODES.contains(&code))
}

fn held(path: &Path, error: io::Error) -> OutputError {
    if !is_lock(&error) && error.kind() != io::ErrorKind::PermissionDenied {
        return at(path)(error);
    }
    let mend = if owner_file(path).is_some() {
        "It seems to be open in Excel: close it"
    } else {
        "Close it if it is open in Excel or another program, or else check its permissions"
    };
    OutputError::Held { path: path.into(), error, mend }
}

/// The file that Excel keeps beside an open workbook. A crash leaves it behind, so it is a hint and never a proof.
pub fn owner_file(path: &Path) -> Option<PathBuf> {
    let owner = path.with_file_name(format!("~${}", path.file_name()?.display()));
    owner.exists().then_some(owner)
}

#[cfg(test)]
mod tests {
    use super::super::Folder;
    use super::*;

    const EARLIER: [(&str, &str); 4] = [("a", "old a"), ("gone", "old"), ("same", "same"), ("sub/z", "old z")];
    const LATER: [(&str, &str); 4] = [("a", "new a"), ("added", "new"), ("same", "same"), ("sub/z", "new z")];

    fn staged(root: &Path, files: &[(&str, &str)]) -> Folder {
        let mut folder = Folder::open(root, &[]).unwrap();
        files.iter().for_each(|(name, text)| folder.write(name, text.as_bytes()).unwrap());
        folder
    }

    fn with_earlier_results() -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        staged(root.path(), &EARLIER).replace_results().unwrap();
        root
    }

    #[track_caller]
    fn assert_holds(root: &Path, files: &[(&str, &str)]) {
        for (name, text) in files {
            assert_eq!(fs::read_to_string(root.join(name)).unwrap(), *text);
        }
        // One more for the private folder.
        assert_eq!(fs::read_dir(root).unwrap().count(), files.len() + 1);
    }

    #[test]
    fn a_failure_at_any_file_leaves_the_earlier_results_and_no_trace() {
        for (failing, _) in LATER {
            let root = with_earlier_results();
            let mut folder = staged(root.path(), &LATER);
            fs::remove_file(folder.staging().join(failing)).unwrap();
            fs::write(root.path().join("gone"), "edited").unwrap();
            assert!(folder.replace_results().unwrap_err().to_string().contains(failing));
            assert_holds(root.path(), &[EARLIER[0], ("gone", "edited"), EARLIER[2], EARLIER[3]]);

            drop(folder);
            fs::write(root.path().join("gone"), "old").unwrap();
            assert!(staged(root.path(), &LATER).replace_results().unwrap().is_empty());
            assert_holds(root.path(), &LATER);
        }
    }

    /// Leaves the folder as a command does that is killed when it comes to this new file.
    fn killed_before(root: &Path, name: &str) {
        let folder = staged(root, &LATER);
        let journal = Journal { leaving: EARLIER.map(|file| file.0.into()).into(), arriving: folder.staged.clone() };
        fs::write(journal_path(root), serde_json::json!(journal).to_string()).unwrap();
        fs::remove_file(folder.staging().join(name)).unwrap();
        move_all(root, &folder.staging(), &journal).unwrap_err();
    }

    #[test]
    fn the_next_command_takes_back_what_a_killed_one_began() {
        for (name, _) in LATER {
            let root = with_earlier_results();
            killed_before(root.path(), name);
            Folder::open(root.path(), &[]).unwrap();
            assert_holds(root.path(), &EARLIER);
        }
    }

    #[test]
    fn taking_back_spares_what_the_user_has_saved_since() {
        let root = with_earlier_results();
        killed_before(root.path(), "same");
        fs::write(root.path().join("a"), "mine").unwrap();
        Folder::open(root.path(), &[]).unwrap();
        assert_holds(root.path(), &[EARLIER.as_slice(), &[("a.edited-1", "mine")]].concat());
    }
}
