//! Turns the original files of public routing instances into days.

mod cvrplib;
mod dimacs;
mod instance;
mod text;
mod weighed;

use std::path::Path;

use super::file::DayFile;

pub struct PublicDay {
    pub day: DayFile,
    /// The cost of the best published routes, with the values of any cars that they leave.
    pub published_length: f64,
}

/// `file` is a `.vrp` of CVRPLIB or PyVRP/Instances with its `.sol` beside it, or a `.txt` of the DIMACS split-delivery set.
pub fn convert(file: &Path) -> Result<PublicDay, String> {
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    match file.extension().and_then(|ending| ending.to_str()) {
        Some("vrp") => {
            if let Some(converted) = weighed::convert(file, &name)? {
                return Ok(converted);
            }
            let day = cvrplib::read(file)?.into_day(&name);
            Ok(PublicDay { day, published_length: cvrplib::published_length(&file.with_extension("sol"))? })
        }
        Some("txt") => {
            let day = dimacs::read(file)?.into_day(&name);
            let published_length = dimacs::published_length(&name).ok_or_else(|| {
                format!("{}: no length is published under this name; keep the original's, such as SD2", file.display())
            })?;
            Ok(PublicDay { day, published_length })
        }
        _ => Err(format!("{}: name a .vrp file of CVRPLIB or a .txt file of the DIMACS set", file.display())),
    }
}
