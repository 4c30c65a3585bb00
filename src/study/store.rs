//! Finished runs on disk, one file each, named by their job's key.

use std::path::PathBuf;

use sha2::{Digest, Sha256};

use super::job::JobResult;
use crate::storage::{OutputError, hex, write_atomically};

pub struct Store {
    pub folder: PathBuf,
}

/// Covers the key too, so that a file under the wrong name is refused like a damaged one.
fn checksum(key: &str, json: &str) -> String {
    hex(&Sha256::new().chain_update(key).chain_update(json).finalize())
}

impl Store {
    /// None if the run is missing or damaged: it is then simply run again.
    pub fn get(&self, key: &str) -> Option<JobResult> {
        let text = std::fs::read_to_string(self.folder.join(key)).ok()?;
        let (_, json) = text.split_once('\n').filter(|(sum, json)| *sum == checksum(key, json))?;
        serde_json::from_str(json).ok()
    }

    pub fn put(&self, key: &str, result: &JobResult) -> Result<(), OutputError> {
        let json = serde_json::json!(result).to_string();
        write_atomically(&self.folder.join(key), format!("{}\n{json}", checksum(key, &json)).as_bytes())
    }
}
