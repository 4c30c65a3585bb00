//! The benchmarks of `docs/benchmarks.md`. Each prints its table as that page has it, and no figure makes one fail.

mod best;
mod commands;
mod days;
mod gap;
mod networks;
mod outcome;
mod process;
mod seeds;
mod selection;
mod solver;
mod table;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use commands::{fit, horizons, improve, peers, public, quality, save, simulation, versus};

#[derive(Parser)]
#[command(bin_name = "cargo bench --bench benchmark --")]
struct Arguments {
    #[command(subcommand)]
    benchmark: Option<Benchmark>,
    /// Cargo passes this
    #[arg(long, hide = true, global = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Benchmark {
    Quality(quality::Quality),
    Public(public::Public),
    Peers(peers::Peers),
    Horizons(horizons::Horizons),
    /// Time and memory as the demand, the horizon and the backlog grow
    Scale,
    /// A comparison on one job and on two
    Jobs,
    Versus(versus::Versus),
    Best(improve::Improve),
    Save(save::Save),
    Fit(fit::Fit),
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().benchmark {
        Some(Benchmark::Quality(quality)) => quality.run(),
        Some(Benchmark::Public(public)) => public.run(),
        Some(Benchmark::Peers(peers)) => peers.run(),
        Some(Benchmark::Horizons(horizons)) => horizons.run(),
        Some(Benchmark::Scale) | None => simulation::scale(),
        Some(Benchmark::Jobs) => simulation::jobs(),
        Some(Benchmark::Versus(versus)) => versus.run(),
        Some(Benchmark::Best(improve)) => improve.run(),
        Some(Benchmark::Fit(fit)) => fit.run(),
        Some(Benchmark::Save(save)) => save.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
