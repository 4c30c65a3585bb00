//! `benches/best.csv`: the best value known for each generated day and mix.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::days::file::DayFile;
use crate::gap::{beats, gap};
use crate::outcome::Outcome;
use crate::solver::Trial;

pub const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/best.csv");

#[derive(Serialize, Deserialize)]
pub struct Best {
    day: String,
    mix: String,
    fingerprint: String,
    pub objective: f64,
    /// Otherwise it is only the best that was found.
    pub proven: bool,
    solver: String,
}

impl Best {
    fn has_name_of(&self, day: &DayFile) -> bool {
        self.day == day.name && self.mix == day.mix_name()
    }

    /// Refuses an objective above a proven optimum, which means a fault in the checker or the integer program.
    pub fn gap_of(&self, objective: f64) -> Outcome<f64> {
        if self.proven && beats(objective, self.objective) {
            let Self { day, mix, objective: optimum, .. } = self;
            return Err(format!("{day}, {mix}: a plan of {objective} beats the proven optimum of {optimum}").into());
        }
        Ok(gap(self.objective, objective))
    }
}

pub struct BestValues {
    file: PathBuf,
    rows: Vec<Best>,
}

impl BestValues {
    /// A missing file has no values.
    pub fn read(file: impl AsRef<Path>) -> Outcome<Self> {
        let file = file.as_ref().to_owned();
        if !file.exists() {
            return Ok(Self { file, rows: Vec::new() });
        }
        let rows = csv::Reader::from_path(&file).and_then(|reader| reader.into_deserialize().collect());
        let rows = rows.map_err(|error| format!("{}: {error}", file.display()))?;
        Ok(Self { file, rows })
    }

    /// Refuses a value that was found for other contents under the day's name.
    pub fn of(&self, day: &DayFile) -> Outcome<&Best> {
        let fault = match self.rows.iter().find(|row| row.has_name_of(day)) {
            Some(row) if row.fingerprint == day.fingerprint() => return Ok(row),
            Some(_) => "has changed since its best value was found",
            None => "has no best value",
        };
        let mend = format!("run cargo bench --bench benchmark -- best --only {}", day.name);
        Err(format!("{}: {}, {} {fault}; {mend}", self.file.display(), day.name, day.mix_name()).into())
    }

    /// Keeps a result that is better, is a first proof, or is the first for the day as it is now. True if it is kept.
    pub fn offer(&mut self, day: &DayFile, trial: &Trial, solver: &str) -> Outcome<bool> {
        if let Ok(best) = self.of(day) {
            best.gap_of(trial.objective)?;
            if trial.is_proven && beats(best.objective, trial.objective) {
                return Err(
                    format!("{}: {solver} proves an optimum below the known {}", day.name, best.objective).into()
                );
            }
            let is_first_proof = trial.is_proven && !best.proven;
            if !is_first_proof && !beats(trial.objective, best.objective) {
                return Ok(false);
            }
        }
        self.rows.retain(|row| !row.has_name_of(day));
        self.rows.push(Best {
            day: day.name.clone(),
            mix: day.mix_name().into(),
            fingerprint: day.fingerprint(),
            objective: (trial.objective * 1000.0).round() / 1000.0,
            proven: trial.is_proven,
            solver: solver.into(),
        });
        self.rows.sort_by(|a, b| a.day.cmp(&b.day).then(a.mix.cmp(&b.mix)));
        self.write()?;
        Ok(true)
    }

    /// The file is replaced in one step, so a search that is interrupted loses nothing.
    fn write(&self) -> Outcome {
        let draft = self.file.with_extension("csv.new");
        let mut writer = csv::Writer::from_path(&draft)?;
        for row in &self.rows {
            writer.serialize(row)?;
        }
        writer.flush()?;
        drop(writer);
        Ok(std::fs::rename(draft, &self.file)?)
    }
}
