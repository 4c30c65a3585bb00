//! The command line: arguments, progress, printing and exit codes. Nothing else in carhaul prints.

mod check;
mod compare;
mod console;
mod init;
mod interrupt;
mod job;
mod plan;
mod report;
mod research;
mod run;
mod size_fleet;
mod study;
mod sweep;
mod validate;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgAction, Args, CommandFactory, Parser, Subcommand};

use crate::exact::ExactError;
use crate::input::scenario::{self, Loaded, Override, ScenarioFile};
use crate::input::{Files, InputError, limits};
use crate::sim::SimulationError;
use crate::storage::OutputError;
use crate::study::StudyError;
use crate::version::BUILD;
use console::Console;

const EXAMPLES: &str = "Examples:
  carhaul init my-study
  carhaul run my-study
  carhaul compare my-study
  carhaul size-fleet my-study --on-time 0.95

`carhaul COMMAND --help` has examples for each command.";

/// Simulates and plans the delivery of new cars on auto-carriers.
#[derive(Parser)]
#[command(name = "carhaul", version, long_version = BUILD, after_help = EXAMPLES, max_term_width = 100)]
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
    Init(init::Init),
    Validate(validate::Validate),
    Run(run::Run),
    Compare(compare::Compare),
    SizeFleet(size_fleet::SizeFleet),
    Sweep(sweep::Sweep),
    Report(report::Report),
    Plan(plan::Plan),
    Check(check::Check),
    ExportModel(research::ExportModel),
    Generate(research::Generate),
    Reproduce(research::Reproduce),
    /// Print the JSON Schema of scenario files, for editors
    #[command(after_help = "Example:\n  carhaul schema > scenario.schema.json")]
    Schema,
    /// Print a script that makes your shell complete carhaul's commands
    #[command(after_help = "Example:\n  source <(carhaul completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Job(job::Job),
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

/// Why a command failed.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Output(#[from] OutputError),
    #[error(transparent)]
    Simulation(#[from] SimulationError),
    #[error(transparent)]
    Study(#[from] StudyError),
    #[error(transparent)]
    Exact(#[from] ExactError),
    #[error("{0}")]
    Other(String),
}

/// Runs the `carhaul` command with the process's arguments.
pub fn main() -> ExitCode {
    /// What shells report for a process that Ctrl-C ended.
    const INTERRUPTED: u8 = 130;
    let arguments = Arguments::parse();
    crate::input::table::hide_readers_panics();
    let console = Console::start(arguments.verbose, arguments.quiet);
    let result = match arguments.command {
        Command::Run(command) => command.execute(&console),
        Command::Plan(command) => command.execute(&console),
        Command::Check(command) => command.execute(&console),
        Command::Init(command) => command.execute(&console),
        Command::Validate(command) => command.execute(&console),
        Command::Compare(command) => command.execute(&console),
        Command::SizeFleet(command) => command.execute(&console),
        Command::Sweep(command) => command.execute(&console),
        Command::Report(command) => command.execute(&console),
        Command::ExportModel(command) => command.execute(&console),
        Command::Generate(command) => command.execute(&console),
        Command::Reproduce(command) => command.execute(&console),
        Command::Job(command) => command.execute(&console),
        Command::Schema => console.raw(&format!("{:#}\n", ScenarioFile::json_schema())),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "carhaul", &mut script);
            console.raw(&String::from_utf8_lossy(&script))
        }
    };
    let Err(failure) = result else { return ExitCode::SUCCESS };
    console.error(&failure.to_string());
    if interrupt::is_requested() { ExitCode::from(INTERRUPTED) } else { ExitCode::FAILURE }
}

/// Parses a value by the name that files use for it.
fn keyword<T: serde::de::DeserializeOwned>(word: &str) -> Result<T, String> {
    serde_json::from_value(word.into()).map_err(|error| crate::input::plain_words(&error.to_string()))
}
