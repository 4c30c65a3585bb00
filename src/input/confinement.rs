//! Keeps reading and writing within one folder, whatever a path or a link says.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use super::InputError;

#[derive(Clone, Debug)]
pub struct Confinement {
    /// As paths spell it, and with its own links resolved.
    spelt: PathBuf,
    real: PathBuf,
}

impl Confinement {
    pub fn to(folder: &Path) -> io::Result<Self> {
        Ok(Self { spelt: std::path::absolute(folder)?, real: folder.canonicalize()? })
    }

    /// The path need not exist. Whether one outside does, the error does not tell.
    pub fn check(&self, path: &Path) -> Result<(), InputError> {
        if self.holds(path).unwrap_or(false) {
            return Ok(());
        }
        Err(InputError::new(path.display(), "is no file within the page's folder; put a copy of it there"))
    }

    fn holds(&self, path: &Path) -> Option<bool> {
        // Before the disk is asked, as on Windows a mere look at \\host\share calls that host.
        let path = std::path::absolute(path).ok().filter(|path| path.starts_with(&self.spelt))?;
        let existing = path.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok())?;
        let only_descends =
            path.strip_prefix(existing).ok()?.components().all(|step| matches!(step, Component::Normal(_)));
        let real = existing.canonicalize().ok()?;
        // A pipe or a device would be read without end.
        Some(only_descends && real.starts_with(&self.real) && (real.is_file() || real.is_dir()))
    }

    /// For a folder that is read or written as a whole. It may hold no link at all, as one could lead in a circle.
    pub fn check_tree(&self, path: &Path) -> Result<(), InputError> {
        self.check(path)?;
        let mut folders: Vec<PathBuf> = path.is_dir().then(|| path.into()).into_iter().collect();
        while let Some(folder) = folders.pop() {
            let unreadable = |error: io::Error| InputError::new(folder.display(), format!("cannot be read: {error}"));
            for entry in fs::read_dir(&folder).map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                let kind = entry.file_type().map_err(unreadable)?;
                if kind.is_dir() {
                    folders.push(entry.path());
                } else if !kind.is_file() {
                    let mend = "is a link or a device, which the page does not follow; remove it, or put a copy there";
                    return Err(InputError::new(entry.path().display(), mend));
                }
            }
        }
        Ok(())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn no_spelling_and_no_link_leads_out() {
        let outer = tempfile::tempdir().unwrap();
        let root = outer.path().join("root");
        fs::create_dir_all(root.join("sub")).unwrap();
        fs::create_dir(outer.path().join("root-beside")).unwrap();
        fs::write(outer.path().join("secret"), "").unwrap();
        for (target, link) in [("..", "up"), ("../secret", "file"), ("../new", "dangling"), ("sub", "inner")] {
            symlink(target, root.join(link)).unwrap();
        }
        let confinement = Confinement::to(&root).unwrap();
        let is_allowed = |path: &str| confinement.check(&root.join(path)).is_ok();
        for path in ["", "new", "sub/new/deeper", "sub/../new", "inner/new"] {
            assert!(is_allowed(path), "{path}");
        }
        for path in
            ["..", "../secret", "../root-beside/x", "up/secret", "up/new", "file", "dangling", "new/../../x", "/"]
        {
            assert!(!is_allowed(path), "{path}");
        }
        assert!(confinement.check_tree(&root.join("sub")).is_ok());
        symlink("../../secret", root.join("sub/deep")).unwrap();
        assert!(confinement.check_tree(&root.join("sub")).is_err());
    }
}
