//! The arguments that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::api::ScenarioSource;
use crate::input::limits;
use crate::input::scenario::{self, Override};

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
        let (file, name) = (scenario::scenario_file(&self.scenario), scenario::short_name(&self.scenario));
        // Files of one name, such as generated.toml, are told apart by their folder.
        let parent = file.parent().and_then(Path::file_name).filter(|_| !file.ends_with("scenario.toml"));
        let prefix = parent.map(|parent| format!("{}-", parent.display())).unwrap_or_default();
        let folder = |end: &str| Path::new("output").join(format!("{prefix}{name}{suffix}{end}"));
        // The copy of a scenario among its results must not replace them when it is run.
        let holds_the_input =
            folder("").canonicalize().is_ok_and(|out| file.canonicalize().is_ok_and(|file| file.starts_with(out)));
        folder(if holds_the_input { "-again" } else { "" })
    }
}
