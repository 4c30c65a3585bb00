//! The benchmarks of `docs/benchmarks.md`. Each prints a Markdown table, and none passes or fails.

mod commands;
mod outcome;
mod process;
mod table;

use clap::{Parser, Subcommand};

use commands::{days, simulation};
use outcome::Outcome;

#[derive(Parser)]
#[command(name = "cargo bench --bench benchmark --")]
struct Arguments {
    #[command(subcommand)]
    benchmark: Option<Benchmark>,
    /// Cargo passes this
    #[arg(long, hide = true, global = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Benchmark {
    Days(days::Days),
    /// A year of central-china at several efforts of the planner
    Effort,
    /// Time and memory as the demand, the horizon and the backlog grow
    Scale,
    /// A comparison on one job and on two
    Jobs,
}

fn main() -> Outcome {
    match Arguments::parse().benchmark {
        Some(Benchmark::Days(days)) => days.run(),
        Some(Benchmark::Effort) => simulation::effort(),
        Some(Benchmark::Jobs) => simulation::jobs(),
        Some(Benchmark::Scale) | None => simulation::scale(),
    }
}
