//! Writes the days to disk, to look at or to give to another solver.

use std::fs;
use std::path::PathBuf;

use crate::days::suite;
use crate::outcome::Outcome;

/// Write the generated days as day files
#[derive(clap::Args)]
pub struct Save {
    /// The folder to write to
    folder: PathBuf,
}

impl Save {
    pub fn run(&self) -> Outcome {
        let days = suite::groups()?.into_iter().flat_map(|group| group.days);
        let in_folder = |error| format!("{}: {error}", self.folder.display());
        fs::create_dir_all(&self.folder).map_err(in_folder)?;
        for day in days {
            let file = self.folder.join(format!("{}-{}.json", day.name, day.mix_name()));
            fs::write(&file, day.to_json()).map_err(in_folder)?;
            println!("{}", file.display());
        }
        Ok(())
    }
}
