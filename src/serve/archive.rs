//! A folder as one zip file.

use std::fs::{File, FileType};
use std::io::{self, Cursor};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::workspace::Workspace;
use crate::storage::OutputError;

/// The folder `name` within `parent`, without what is hidden.
pub fn zipped(workspace: &Workspace, parent: &str, name: &str) -> Result<Vec<u8>, OutputError> {
    let pack = || -> io::Result<Vec<u8>> {
        let (mut archive, mut folders) = (ZipWriter::new(Cursor::new(Vec::new())), vec![name.to_owned()]);
        while let Some(folder) = folders.pop() {
            let within = |kind| {
                workspace.list(&format!("{parent}/{folder}"), kind).into_iter().map(|name| format!("{folder}/{name}"))
            };
            for file in within(FileType::is_file) {
                archive.start_file(&file, SimpleFileOptions::default())?;
                io::copy(&mut File::open(format!("{parent}/{file}"))?, &mut archive)?;
            }
            folders.extend(within(FileType::is_dir));
        }
        Ok(archive.finish()?.into_inner())
    };
    pack().map_err(|error| OutputError::Io { path: format!("{name}.zip").into(), error })
}
