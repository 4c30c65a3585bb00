//! The arguments that several commands share.

use std::path::PathBuf;

use clap::Args;

use crate::api::ScenarioSource;
use crate::input::scenario::results_folder;
use crate::input::{Override, limits};
use crate::storage::fitted_name;

/// The arguments of every command that reads a scenario.
#[derive(Args)]
pub struct ScenarioArguments {
    /// A scenario's TOML file, or a folder with a scenario.toml
    pub scenario: PathBuf,
    /// Change any key, such as policy.mix=separate or fleet.eight.count=90
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<Override>,
    /// Use this seed in place of the scenario's
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=limits::SEED))]
    seed: Option<u64>,
}

impl ScenarioArguments {
    pub fn overrides(&self) -> Vec<Override> {
        self.changes.iter().cloned().chain(self.seed.map(|seed| Override::new("seed", seed))).collect()
    }

    pub fn source(&self) -> ScenarioSource {
        let source = ScenarioSource::new(&self.scenario);
        self.overrides().iter().fold(source, |source, change| source.set(&change.key, &change.value))
    }

    /// Where results go without `--out`.
    pub fn default_folder(&self, suffix: &str) -> PathBuf {
        let folder = results_folder(&self.scenario, suffix);
        folder.with_file_name(fitted_name(&folder.file_name().unwrap_or_default().to_string_lossy(), ""))
    }
}
