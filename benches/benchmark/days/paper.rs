//! Days of the paper's sizes, from `carhaul generate`.

use std::process::Command;

use super::file::DayFile;

pub fn day(size: &str, seed: u64) -> Result<DayFile, String> {
    let failure = |why: String| format!("carhaul generate --size {size} --seed {seed}: {why}");
    let output = Command::new(env!("CARGO_BIN_EXE_carhaul"))
        .args(["generate", "--size", size, "--seed", &seed.to_string()])
        .output()
        .map_err(|error| failure(error.to_string()))?;
    if !output.status.success() {
        return Err(failure(String::from_utf8_lossy(&output.stderr).into_owned()));
    }
    let day: DayFile = serde_json::from_slice(&output.stdout).map_err(|error| failure(error.to_string()))?;
    Ok(DayFile { name: format!("{size}-{seed:02}"), ..day })
}
