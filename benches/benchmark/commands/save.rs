//! Writes the days to disk, to look at or to give to another solver.

use std::fs;
use std::path::PathBuf;

use crate::days::file::DayFile;
use crate::days::{public, suite};
use crate::outcome::Outcome;

/// Write the generated days as day files, or else convert the public instances that are named
#[derive(clap::Args)]
pub struct Save {
    /// The folder to write to
    folder: PathBuf,
    /// Original .vrp or .txt files
    originals: Vec<PathBuf>,
}

impl Save {
    pub fn run(&self) -> Outcome {
        let days = self.days()?;
        let in_folder = |error| format!("{}: {error}", self.folder.display());
        fs::create_dir_all(&self.folder).map_err(in_folder)?;
        for day in days {
            let file = self.folder.join(format!("{}-{}.json", day.name, day.mix_name()));
            fs::write(&file, day.to_json()).map_err(in_folder)?;
            println!("{}", file.display());
        }
        Ok(())
    }

    fn days(&self) -> Result<Vec<DayFile>, String> {
        if self.originals.is_empty() {
            return Ok(suite::groups()?.into_iter().flat_map(|group| group.days).collect());
        }
        self.originals.iter().map(|file| Ok(public::convert(file)?.day)).collect()
    }
}
