//! The command line: arguments, progress, printing and exit codes. Nothing else in carhaul prints.

mod check;
mod console;
mod interrupt;
mod plan;
mod run;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgAction, Args, Parser, Subcommand};

use crate::input::scenario::{self, Loaded, Override};
use crate::input::{Files, InputError, limits};
use crate::report::folder::OutputError;
use crate::sim::SimulationError;
use console::Console;

const EXAMPLES: &str = "Examples:
  carhaul run scenarios/central-china
  carhaul plan day.json --out plan.json";

/// Simulates and plans the delivery of new cars on auto-carriers.
#[derive(Parser)]
#[command(name = "carhaul", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Log what is being done to standard error; twice for every dispatch
    #[arg(short, long, global = true, action = ArgAction::Count, conflicts_with = "quiet", display_order = 900)]
    verbose: u8,
    /// Show no progress and no warnings, only results and errors
    #[arg(short, long, global = true, display_order = 901)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Plan(plan::Plan),
    Check(check::Check),
}

/// The arguments of every command that reads a scenario.
#[derive(Args)]
struct ScenarioArguments {
    /// A scenario's TOML file, or a folder with a scenario.toml
    scenario: PathBuf,
    /// Change any key, such as policy.mix=separate or fleet.eight.count=90
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<Override>,
    /// Use this seed in place of the scenario's
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=limits::SEED))]
    seed: Option<u64>,
}

impl ScenarioArguments {
    fn overrides(&self) -> Vec<Override> {
        self.changes.iter().cloned().chain(self.seed.map(|seed| Override::new("seed", seed))).collect()
    }

    fn load(&self, files: &mut Files) -> Result<Loaded, InputError> {
        let loaded = scenario::load(&self.scenario, &self.overrides(), files)?;
        loaded.readings.iter().for_each(|reading| tracing::info!("read {reading}"));
        Ok(loaded)
    }

    /// Where results go without `--out`.
    fn default_folder(&self, suffix: &str) -> PathBuf {
        PathBuf::from("output").join(scenario::short_name(&self.scenario) + suffix)
    }
}

/// Why a command failed.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Output(#[from] OutputError),
    #[error(transparent)]
    Simulation(#[from] SimulationError),
    #[error("{0}")]
    Other(String),
}

/// Runs the `carhaul` command with the process's arguments.
pub fn main() -> ExitCode {
    /// What shells report for a process that Ctrl-C ended.
    const INTERRUPTED: u8 = 130;
    let arguments = Arguments::parse();
    let console = Console::start(arguments.verbose, arguments.quiet);
    let result = match arguments.command {
        Command::Run(command) => command.execute(&console),
        Command::Plan(command) => command.execute(&console),
        Command::Check(command) => command.execute(&console),
    };
    let Err(failure) = result else { return ExitCode::SUCCESS };
    console.error(&failure.to_string());
    if interrupt::is_requested() { ExitCode::from(INTERRUPTED) } else { ExitCode::FAILURE }
}

/// Parses a value by the name that files use for it.
fn keyword<T: serde::de::DeserializeOwned>(word: &str) -> Result<T, String> {
    serde_json::from_value(word.into()).map_err(|error| crate::input::plain_words(&error.to_string()))
}
