//! Runs the `carhaul` command and measures it from outside.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::outcome::Outcome;

pub struct Usage {
    pub seconds: f64,
    /// Peak resident memory. 0 where there is no `/proc`.
    pub megabytes: f64,
}

pub fn carhaul(arguments: &[&str]) -> Outcome<Usage> {
    let started = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_carhaul"));
    let mut child = command.arg("-q").args(arguments).stdout(Stdio::null()).spawn()?;
    let mut megabytes = 0.0;
    loop {
        megabytes = peak_megabytes(child.id()).unwrap_or(megabytes);
        match child.try_wait()? {
            Some(status) if status.success() => {
                return Ok(Usage { seconds: started.elapsed().as_secs_f64(), megabytes });
            }
            Some(status) => return Err(format!("carhaul {}: {status}", arguments.join(" ")).into()),
            None => std::thread::sleep(Duration::from_millis(10)),
        }
    }
}

fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?;
    Some(kilobytes.parse::<f64>().ok()? / 1024.0)
}
