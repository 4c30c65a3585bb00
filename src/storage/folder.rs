//! A folder of results: its lock, its staged files, and the manifest of what carhaul wrote there.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::checksum::checksum;
use super::error::{OutputError, at};
use super::file::{copy_aside, write_atomically};
use super::inputs::Inputs;
use super::layout::{PRIVATE, is_inside};
use super::swap;

/// Each file's checksums. It has two while a commit is under way.
type Manifest = BTreeMap<String, Vec<String>>;

pub struct Folder {
    root: PathBuf,
    manifest: Manifest,
    pub(super) staged: BTreeMap<String, String>,
    inputs: Inputs,
    _lock: File,
}

impl Folder {
    /// `expected` are files that will be written, so that a clash shows before the work is done.
    pub fn open(root: &Path, expected: &[String]) -> Result<Self, OutputError> {
        let private = root.join(PRIVATE);
        let manifest =
            fs::read(private.join("manifest.json")).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let mut manifest: Manifest = manifest.unwrap_or_default();
        manifest.retain(|name, _| is_inside(name));
        expected.iter().try_for_each(|name| refuse_foreign(root, &manifest, name))?;
        fs::create_dir_all(&private).map_err(at(root))?;
        let lock = File::create(private.join("lock")).map_err(at(root))?;
        // Some network file systems have no locks, which is no reason to refuse them.
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            return Err(OutputError::Busy(root.into()));
        }
        let folder =
            Self { root: root.into(), manifest, staged: BTreeMap::new(), inputs: Inputs::default(), _lock: lock };
        // This goes first, as on a full disk it frees the room that the recovery may need.
        _ = fs::remove_dir_all(folder.staging());
        swap::recover(root)?;
        Ok(folder)
    }

    /// Brings back the earlier results if a command was killed while it replaced them, so that they can be read.
    /// Any other folder is left untouched.
    pub fn recover(root: &Path) -> Result<(), OutputError> {
        if swap::is_unfinished(root) { Self::open(root, &[]).map(drop) } else { Ok(()) }
    }

    /// As [`Self::open`], for work that ends in [`Self::replace_results`]. An earlier result that is held open shows
    /// now, before the work is done.
    pub fn open_to_replace(root: &Path, expected: &[String]) -> Result<Self, OutputError> {
        let folder = Self::open(root, expected)?;
        folder.manifest.keys().try_for_each(|name| swap::check_free(&root.join(name)))?;
        Ok(folder)
    }

    /// Removes the private folder, unless it holds more than the lock.
    pub(super) fn leave_no_trace(self) {
        let private = self.root.join(PRIVATE);
        drop(self);
        if fs::read_dir(&private).is_ok_and(|entries| entries.count() == 1) {
            _ = fs::remove_file(private.join("lock"));
            _ = fs::remove_dir(private);
        }
    }

    /// Lets these files be replaced even if the manifest lacks them. They are then kept under another name.
    pub fn claiming(mut self, names: &[&str]) -> Self {
        names.iter().for_each(|&name| _ = self.manifest.entry(name.into()).or_default());
        self
    }

    /// Keeps [`Self::replace_results`] from losing these files and folders, whose paths are canonical.
    pub fn spare(&mut self, given: &[PathBuf]) {
        self.inputs = Inputs::among(&self.root, self.manifest.keys(), given);
    }

    /// Where a study keeps its finished runs.
    pub fn store(&self) -> PathBuf {
        self.root.join(PRIVATE).join("runs")
    }

    pub(super) fn staging(&self) -> PathBuf {
        self.root.join(PRIVATE).join("staging")
    }

    pub fn write_with(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), OutputError> {
        let draft = self.staging().join(name);
        let attempt = || {
            draft.parent().map_or(Ok(()), fs::create_dir_all)?;
            let mut file = BufWriter::new(File::create(&draft)?);
            write(&mut file)?;
            file.into_inner()?.sync_all()?;
            checksum(&draft)
        };
        let sum = attempt().map_err(at(&self.root.join(name)))?;
        self.staged.insert(name.into(), sum);
        Ok(())
    }

    pub fn write(&mut self, name: &str, bytes: &[u8]) -> Result<(), OutputError> {
        self.write_with(name, |file| file.write_all(bytes))
    }

    /// Moves the new files into place, and removes the earlier results that they do not replace.
    pub fn replace_results(&mut self) -> Result<Vec<String>, OutputError> {
        let mut outdated: Vec<_> =
            self.manifest.keys().filter(|name| !self.staged.contains_key(*name)).cloned().collect();
        if self.inputs.can_stay(&self.root, &self.staged) {
            outdated.retain(|name| !self.inputs.contains(name));
            return self.commit(outdated);
        }
        let aside = self.inputs.copy_aside(&self.root)?;
        let mut notices = self.commit(outdated).inspect_err(|error| {
            if !matches!(error, OutputError::HalfReplaced { .. }) {
                _ = fs::remove_dir_all(&aside);
            }
        })?;
        notices.push(format!(
            "The results have replaced files that this command was given. Those are kept in {}.",
            aside.display()
        ));
        Ok(notices)
    }

    /// Moves the new files into place beside the earlier results.
    pub fn add_to_results(&mut self) -> Result<Vec<String>, OutputError> {
        self.commit(Vec::new())
    }

    /// Returns notices on the results that the user has edited, or seems to have open.
    fn commit(&mut self, outdated: Vec<String>) -> Result<Vec<String>, OutputError> {
        self.staged.keys().try_for_each(|name| refuse_foreign(&self.root, &self.manifest, name))?;
        let manifest_before = self.manifest.clone();
        let mut copies = Vec::new();
        if let Err(error) = self.keep_edited(&outdated, &mut copies).and_then(|()| self.exchange(&outdated)) {
            // With the folder as it was, the edited files are in their places and need no copies.
            if !matches!(error, OutputError::HalfReplaced { .. }) {
                copies.iter().for_each(|copy| _ = fs::remove_file(&copy.aside));
                self.manifest = manifest_before;
                _ = self.save_manifest();
            }
            return Err(error);
        }
        let mut notices: Vec<String> = copies.iter().map(EditedCopy::notice).collect();
        for (name, sum) in std::mem::take(&mut self.staged) {
            notices.extend(notice_if_open(&self.root.join(&name)));
            self.manifest.insert(name, vec![sum]);
        }
        outdated.iter().for_each(|name| _ = self.manifest.remove(name));
        // The results are in place, and the manifest on disk knows them already. This only tidies it.
        _ = self.save_manifest();
        Ok(notices)
    }

    /// Copies each result that is about to go, if the user has edited it.
    fn keep_edited(&self, outdated: &[String], copies: &mut Vec<EditedCopy>) -> Result<(), OutputError> {
        for name in self.staged.keys().chain(outdated) {
            let path = self.root.join(name);
            let mut known = self.manifest.get(name).into_iter().flatten().chain(self.staged.get(name));
            if checksum(&path).is_ok_and(|sum| !known.any(|known| *known == sum)) {
                copies.push(EditedCopy { aside: copy_aside(&path, "edited")?, path });
            }
        }
        Ok(())
    }

    fn exchange(&mut self, outdated: &[String]) -> Result<(), OutputError> {
        self.staged.iter().for_each(|(name, sum)| self.manifest.entry(name.clone()).or_default().push(sum.clone()));
        self.save_manifest()?;
        swap::exchange(&self.root, &self.staging(), &self.staged, outdated)
    }

    fn save_manifest(&self) -> Result<(), OutputError> {
        write_atomically(
            &self.root.join(PRIVATE).join("manifest.json"),
            serde_json::json!(self.manifest).to_string().as_bytes(),
        )
    }
}

struct EditedCopy {
    path: PathBuf,
    aside: PathBuf,
}

impl EditedCopy {
    fn notice(&self) -> String {
        format!("{} had been edited, and is kept as {}.", self.path.display(), self.aside.display())
    }
}

/// Not every system stops an open workbook from being replaced. Excel then goes on showing the earlier figures.
fn notice_if_open(path: &Path) -> Option<String> {
    let owner = swap::owner_file(path)?;
    Some(format!(
        "{} was replaced. If Excel has it open, close it unsaved and open it again. If not, delete the leftover {}.",
        path.display(),
        owner.display()
    ))
}

fn refuse_foreign(root: &Path, manifest: &Manifest, name: &str) -> Result<(), OutputError> {
    match fs::symlink_metadata(root.join(name)) {
        Ok(existing) if existing.is_dir() || !manifest.contains_key(name) => Err(OutputError::Foreign(root.join(name))),
        _ => Ok(()),
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(self.staging());
    }
}
