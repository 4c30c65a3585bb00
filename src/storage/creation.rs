//! Writes a set of new files that are then the user's own: all of them or none.

use std::path::Path;

use super::error::OutputError;
use super::folder::Folder;
use super::swap;

/// Writes nothing if any of the files is there already. What a killed call had written does not count, and is taken back.
pub fn create_files(root: &Path, files: &[(String, Vec<u8>)]) -> Result<(), OutputError> {
    let mut folder = Folder::open(root, &[])?;
    let created = stage_and_move(&mut folder, root, files);
    folder.leave_no_trace();
    created
}

/// The files stay out of the manifest, so that no later results replace them.
fn stage_and_move(folder: &mut Folder, root: &Path, files: &[(String, Vec<u8>)]) -> Result<(), OutputError> {
    if let Some(taken) = files.iter().map(|file| root.join(&file.0)).find(|path| path.symlink_metadata().is_ok()) {
        return Err(OutputError::Taken(taken));
    }
    files.iter().try_for_each(|(name, bytes)| folder.write(name, bytes))?;
    swap::exchange(root, &folder.staging(), &folder.staged, &[])
}
