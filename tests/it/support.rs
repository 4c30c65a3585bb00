//! A folder in which to run `carhaul`, and a small scenario to vary.
//!
//! Starting the binary and writing every format take longer than most runs here. So [`Project::results`] makes a run in
//! the library, and the folder `out` is written only once a test reaches for a file in it or starts a command.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use carhaul::{Monitor, Report, RunOptions, ScenarioSource};
use polars::prelude::{CsvWriter, ParquetReader, SerReader, SerWriter};
use serde_json::Value;

/// W to A is 120 km, A to B 160 and B to W 200: two hours, two hours forty, and three hours twenty.
pub const SITES: &str = "id,kind,x,y\nW,warehouse,0,0\nA,dc,120,0\nB,dc,120,160\n";
pub const ORDER_HEADER: &str = "id,ready_at,from,to,class,count";

/// One carrier with four slots from Monday 1 March 2027. Only driving takes time, and every car is worth a trip.
pub const SCENARIO: &str = r#"currency = "EUR"
[horizon]
start = 2027-03-01
warmup_days = 0
days = 7
[network]
sites = "sites.csv"
[operations]
speed_kmh = 60
driving_hours_per_day = 24
minutes_per_stop = 0
minutes_per_car = 0
[[fleet]]
id = "own"
home = "W"
slots = [2, 1, 1]
cost_per_km = 2
cost_per_stop = 10
cost_per_trip = 50
cost_per_day = 100
[demand]
orders = "orders.csv"
[urgency]
lane_credit = 0
outbound = { base = 5000, per_day = 1 }
transfer = { base = 5000, per_day = 1 }
"#;

pub type Row = HashMap<String, String>;

pub struct Project {
    folder: PathBuf,
    _temporary: tempfile::TempDir,
    /// The last run, until it is written to `out`.
    unsaved: RefCell<Option<Report>>,
}

pub fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

pub fn column<'r>(rows: &'r [Row], name: &str) -> Vec<&'r str> {
    rows.iter().map(|row| row[name].as_str()).collect()
}

pub fn number(kpis: &Value, name: &str) -> f64 {
    kpis[name].as_f64().unwrap()
}

pub fn numbers(rows: &[Row], name: &str) -> Vec<f64> {
    rows.iter().map(|row| row[name].parse().unwrap()).collect()
}

#[track_caller]
pub fn assert_near(actual: impl Into<Value>, expected: f64) {
    let actual = actual.into();
    assert!(
        (actual.as_f64().unwrap() - expected).abs() <= 1e-6 * expected.abs().max(1.0),
        "{actual} is not {expected}"
    );
}

#[track_caller]
pub fn assert_mentions(message: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(message.contains(part), "{part:?} is not in:\n{message}"));
}

fn as_csv(parquet: Vec<u8>) -> Vec<u8> {
    let (mut frame, mut bytes) = (ParquetReader::new(Cursor::new(parquet)).finish().unwrap(), Vec::new());
    CsvWriter::new(&mut bytes).with_datetime_format(Some("%Y-%m-%dT%H:%M:%S".into())).finish(&mut frame).unwrap();
    bytes
}

impl Project {
    pub fn empty() -> Self {
        let temporary = tempfile::tempdir().unwrap();
        // Tables name their scenario, which is called after its folder.
        let folder = temporary.path().join("project");
        fs::create_dir(&folder).unwrap();
        Self { folder, _temporary: temporary, unsaved: RefCell::default() }
    }

    /// The small scenario with these rows of orders.
    pub fn with_orders(rows: &[&str]) -> Self {
        let project = Self::empty();
        project.write("scenario.toml", SCENARIO).write("sites.csv", SITES);
        project.write("orders.csv", format!("{ORDER_HEADER}\n{}\n", rows.join("\n")));
        project
    }

    /// The small scenario with random cars for four weeks, and three carriers.
    pub fn with_random_cars() -> Self {
        let scenario = SCENARIO
            .replace("orders = \"orders.csv\"", "outbound.per_day = 5\ntransfer.per_day = 1.5")
            .replace("warmup_days = 0\ndays = 7", "warmup_days = 7\ndays = 21")
            .replace("home = \"W\"", "home = \"W\"\ncount = 4")
            .replace("base = 5000, per_day = 1", "base = 150, per_day = 100");
        let project = Self::empty();
        project.write("scenario.toml", scenario).write("sites.csv", SITES);
        project
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        if name.as_ref().iter().next().is_none_or(|first| first == "out") {
            self.save();
        }
        self.folder.join(name)
    }

    fn save(&self) {
        if let Some(report) = self.unsaved.take() {
            report.save(self.folder.join("out")).unwrap();
        }
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        if let ("out/summary.json", Some(report)) = (name, &*self.unsaved.borrow()) {
            // The command is started in the folder, and so calls it ".".
            let folder = Value::from(self.folder.to_str().unwrap()).to_string();
            return serde_json::from_str(&report.summary_json().replace(folder.trim_matches('"'), ".")).unwrap();
        }
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    pub fn table(&self, name: &str) -> Vec<Row> {
        let unsaved = self.unsaved.borrow().as_ref().map(|report| as_csv(report.parquet(name).unwrap()));
        let bytes = unsaved.unwrap_or_else(|| self.read(&format!("out/{name}.csv")));
        csv::Reader::from_reader(&bytes[..]).deserialize().map(Result::unwrap).collect()
    }

    /// The line is split at its spaces. `@` stands for the repository.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_carhaul"));
        let word = |word: &str| word.strip_prefix("@/").map_or(word.into(), repository);
        command.args(line.split_whitespace().map(word)).current_dir(self.path(""));
        command
    }

    #[track_caller]
    pub fn succeed(&self, line: &str) -> Output {
        let output = self.command(line).output().unwrap();
        assert!(output.status.success(), "{line}: {}", text(&output.stderr));
        output
    }

    /// The message of a command that must fail, but not by a panic.
    #[track_caller]
    pub fn fail(&self, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "{line}: {}\n{}", output.status, text(&output.stderr));
        text(&output.stderr)
    }

    /// Runs a command on the scenario into `out`, with each word of `settings` as a `--set`, and returns the summary.
    #[track_caller]
    pub fn results(&self, command: &str, settings: &str) -> Value {
        // What is in `out` may be read as input, or be the subject of the test.
        let is_apart = !self.folder.join("out").exists() && !settings.contains("out/");
        if matches!(command, "run" | "run --duties") && is_apart {
            self.run_in_the_library(settings, command == "run --duties");
        } else {
            let settings: String = settings.split_whitespace().map(|setting| format!(" --set {setting}")).collect();
            self.succeed(&format!("{command} . --out out{settings}"));
        }
        self.json("out/summary.json")
    }

    #[track_caller]
    fn run_in_the_library(&self, settings: &str, duties: bool) {
        let pairs = settings.split_whitespace().map(|setting| setting.split_once('=').unwrap());
        let source = pairs.fold(ScenarioSource::new(&self.folder), |source, (key, value)| source.set(key, value));
        let mut options = RunOptions::default();
        options.duties = duties;
        match carhaul::run(&source, &options, &Monitor::default()) {
            Ok(report) => self.unsaved.replace(Some(report)),
            Err(error) => panic!("{settings}: {error}"),
        };
    }

    #[track_caller]
    pub fn kpis(&self, settings: &str) -> Value {
        self.results("run", settings)["kpis"].take()
    }

    /// The cars of a run on this table of orders, each as some of its columns with spaces between.
    #[track_caller]
    pub fn cars(&self, orders: impl AsRef<[u8]>, settings: &str, columns: &[&str]) -> Vec<String> {
        self.write("orders.csv", orders).kpis(settings);
        let shown = |row: &Row| columns.iter().map(|&name| row[name].as_str()).collect::<Vec<_>>().join(" ");
        self.table("cars").iter().map(shown).collect()
    }

    /// Of the last results, a line each.
    pub fn warnings(&self) -> String {
        let summary = self.json("out/summary.json");
        summary["warnings"].as_array().unwrap().iter().map(|line| format!("{}\n", line.as_str().unwrap())).collect()
    }

    /// Runs the scenario again with the first `--set` that the last warnings offer, and returns the summary.
    #[track_caller]
    pub fn follow_the_mend(&self) -> Value {
        let warnings = self.warnings();
        let (_, offered) = warnings.split_once("add --set ").unwrap_or_else(|| panic!("no mend in: {warnings}"));
        let line = offered.lines().next().unwrap();
        let setting = match line.chars().next().unwrap() {
            '"' => line[1..].split('"').next().unwrap().to_owned(),
            '\'' => line[1..line.len() - 1].replace(r"'\''", "'"),
            _ => line.split(' ').next().unwrap().to_owned(),
        };
        let output = self.command("run . --out out --set").arg(&setting).output().unwrap();
        assert!(output.status.success(), "{setting}: {}", text(&output.stderr));
        self.json("out/summary.json")
    }

    /// A column of times, each as `DD HH:MM`.
    pub fn times(&self, table: &str, name: &str) -> Vec<String> {
        self.table(table).iter().map(|row| row[name].get(8..16).unwrap_or_default().replace('T', " ")).collect()
    }
}
