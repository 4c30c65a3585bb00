//! The command line: arguments, progress, printing and exit codes. Nothing else in carhaul prints.

mod arguments;
mod backtest;
mod brief;
mod check;
mod compare;
mod console;
mod design_fleet;
mod hindsight;
mod init;
mod interrupt;
mod job;
mod plan;
mod progress;
mod quote;
mod report;
mod research;
mod run;
mod serve;
mod size_fleet;
mod study;
mod sweep;
mod tomorrow;
mod update;
mod validate;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ArgAction, CommandFactory, Parser, Subcommand};

use crate::input::scenario::ScenarioFile;
use crate::version::BUILD;
use console::Console;

const EXAMPLES: &str = "Examples:
  carhaul serve my-work
  carhaul init my-study
  carhaul run my-study
  carhaul compare my-study
  carhaul size-fleet my-study --on-time 0.95
  carhaul brief my-study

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
    Serve(serve::Serve),
    Init(init::Init),
    Update(update::Update),
    Validate(validate::Validate),
    Run(run::Run),
    Brief(brief::Brief),
    Backtest(backtest::Backtest),
    Compare(compare::Compare),
    SizeFleet(size_fleet::SizeFleet),
    DesignFleet(design_fleet::DesignFleet),
    Quote(quote::Quote),
    Tomorrow(tomorrow::Tomorrow),
    Sweep(sweep::Sweep),
    Hindsight(hindsight::Hindsight),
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

/// Runs the `carhaul` command with the process's arguments.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os().collect()))
}

/// Runs the command with these arguments, of which the first is its name, and gives its exit status.
pub fn main_with(arguments: Vec<OsString>) -> u8 {
    /// What shells report for a process that Ctrl-C ended.
    const INTERRUPTED: u8 = 130;
    let arguments = Arguments::parse_from(arguments);
    crate::host::live_in_command();
    crate::input::table::hide_readers_panics();
    let console = Console::start(arguments.verbose, arguments.quiet);
    let result = match arguments.command {
        Command::Serve(command) => command.execute(&console),
        Command::Run(command) => command.execute(&console),
        Command::Plan(command) => command.execute(&console),
        Command::Check(command) => command.execute(&console),
        Command::Init(command) => command.execute(&console),
        Command::Update(command) => command.execute(&console),
        Command::Validate(command) => command.execute(&console),
        Command::Backtest(command) => command.execute(&console),
        Command::Brief(command) => command.execute(&console),
        Command::Compare(command) => command.execute(&console),
        Command::SizeFleet(command) => command.execute(&console),
        Command::Quote(command) => command.execute(&console),
        Command::DesignFleet(command) => command.execute(&console),
        Command::Tomorrow(command) => command.execute(&console),
        Command::Sweep(command) => command.execute(&console),
        Command::Hindsight(command) => command.execute(&console),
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
    let Err(failure) = result else { return 0 };
    console.error(&failure.to_string());
    if interrupt::is_requested() { INTERRUPTED } else { 1 }
}
