//! Runs a command and measures it from outside.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::outcome::Outcome;

/// The `carhaul` command that was built with this benchmark.
pub const CARHAUL: &str = env!("CARGO_BIN_EXE_carhaul");

pub struct Usage {
    pub seconds: f64,
    /// Peak resident memory. 0 where there is no `/proc`.
    pub megabytes: f64,
}

pub fn carhaul(arguments: &[&str]) -> Outcome<Usage> {
    measure(Command::new(CARHAUL).arg("-q").args(arguments).stdout(Stdio::null()))
}

pub fn measure(command: &mut Command) -> Outcome<Usage> {
    let started = Instant::now();
    let mut child = command.spawn().map_err(|error| format!("{}: {error}", command.get_program().display()))?;
    let mut megabytes = 0.0;
    loop {
        megabytes = peak_megabytes(child.id()).unwrap_or(megabytes);
        match child.try_wait()? {
            Some(status) if status.success() => {
                return Ok(Usage { seconds: started.elapsed().as_secs_f64(), megabytes });
            }
            Some(status) => return Err(format!("{command:?}: {status}").into()),
            None => std::thread::sleep(Duration::from_millis(10)),
        }
    }
}

fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?;
    Some(kilobytes.parse::<f64>().ok()? / 1024.0)
}
