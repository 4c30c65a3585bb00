//! A question that the page has been asked, and the command that asks the same.

use std::path::{Component, Path};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::workspace::Workspace;
use crate::api::{Compare, Question, Quote, ServiceTarget, USUAL_ON_TIME};
use crate::input::scenario::{RESULTS, results_folder};
use crate::input::shell_word;
use crate::kpi::Span;
use crate::storage::{fitted_name, hex};

/// Each is named as its command is.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ask {
    Run,
    Compare,
    DesignFleet,
    Backtest,
    Brief,
    Quote,
    Tomorrow,
}

impl Ask {
    /// Those that need nothing but a scenario.
    pub const ALL: [Self; 5] = [Self::Brief, Self::Run, Self::Compare, Self::DesignFleet, Self::Backtest];

    pub fn command(self) -> String {
        crate::report::keyword(self)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Run => "Run once",
            Self::Compare => "Joint or separate",
            Self::DesignFleet => "Design the fleet",
            Self::Backtest => "Backtest",
            Self::Brief => "The brief",
            Self::Quote => "Quote",
            Self::Tomorrow => "Tomorrow's loads",
        }
    }

    pub fn has_target(self) -> bool {
        matches!(self, Self::Compare | Self::DesignFleet | Self::Brief)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// The path of its file.
    pub scenario: String,
    pub ask: Ask,
    /// The scenario that a what-if is compared with.
    pub baseline: Option<String>,
    pub on_time: f64,
    #[serde(default)]
    pub on_time_each: Option<Span>,
    pub replications: Option<usize>,
    /// In seconds.
    #[serde(default)]
    pub time_limit: Option<u64>,
    /// The name of its results, if another question has the usual one.
    #[serde(default)]
    pub own_name: Option<String>,
    /// The work that a quote is about.
    #[serde(default)]
    pub quote: Quote,
    /// The state that tomorrow's loads are planned from.
    #[serde(default)]
    pub today: Option<Today>,
}

/// The file that the page's choices are read as, and that keeps them among the results.
pub const CHOICES: &str = "choices.csv";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Today {
    pub at: String,
    /// The paths of files that were dropped.
    pub orders: Option<String>,
    pub trucks: Option<String>,
    /// Each is a choice, a car and a carrier.
    pub choices: Vec<[String; 3]>,
    pub forecast: bool,
    pub looks_ahead: bool,
}

impl Today {
    /// `results` is the name of its folder.
    fn flags(&self, results: &str) -> Vec<String> {
        let choices = (!self.choices.is_empty()).then(|| format!("{RESULTS}/{results}/inputs/{CHOICES}"));
        let values = [
            ("at", Some(self.at.clone())),
            ("orders", self.orders.clone()),
            ("trucks", self.trucks.clone()),
            ("choices", choices),
        ];
        let given = values.into_iter().filter_map(|(flag, value)| Some(format!("--{flag} {}", shell_word(&value?))));
        given
            .chain(self.forecast.then(|| "--forecast".into()))
            .chain((!self.looks_ahead).then(|| "--futures 0".into()))
            .collect()
    }
}

impl Request {
    pub fn new(scenario: &str, ask: Ask) -> Self {
        Self {
            scenario: scenario.into(),
            ask,
            baseline: None,
            on_time: USUAL_ON_TIME,
            on_time_each: None,
            replications: None,
            time_limit: None,
            own_name: None,
            quote: Quote::default(),
            today: None,
        }
    }

    /// Whatever its target and its effort. Such a request takes the other's place.
    pub fn asks_the_same_as(&self, other: &Self) -> bool {
        (&self.scenario, self.ask, &self.baseline, &self.quote)
            == (&other.scenario, other.ask, &other.baseline, &other.quote)
    }

    pub fn title(&self) -> &'static str {
        if self.baseline.is_some() { "What if" } else { self.ask.title() }
    }

    /// None for a single run, and for tomorrow's loads.
    pub fn question(&self) -> Option<Question> {
        let target = ServiceTarget { on_time: self.on_time, on_time_each: self.on_time_each };
        Some(match self.ask {
            Ask::Run | Ask::Tomorrow => return None,
            Ask::Compare => Question::Compare(Compare {
                against: self.baseline.as_ref().map(Into::into),
                on_time: Some(self.on_time),
                ..Compare::default()
            }),
            Ask::DesignFleet => Question::DesignFleet(target),
            Ask::Backtest => Question::Backtest,
            Ask::Brief => Question::Brief(target),
            Ask::Quote => Question::Quote(self.quote.clone()),
        })
    }

    /// Of its folder under `output/`. That is the command's own choice, but for a scenario that lies deeper:
    /// `2026/base` and `2027/base` must not share one.
    pub fn name(&self) -> String {
        if let Some(name) = &self.own_name {
            return name.clone();
        }
        let outer = Path::new(&self.scenario).parent().and_then(Path::parent).into_iter().flat_map(Path::components);
        let outer = outer.filter(|step| matches!(step, Component::Normal(_)));
        let steps = outer.map(|step| format!("{}-", step.as_os_str().display()));
        fitted_name(&steps.chain([self.usual_name()]).collect::<String>(), "")
    }

    fn usual_name(&self) -> String {
        let suffix = if self.ask == Ask::Run { String::new() } else { format!("-{}", self.ask.command()) };
        results_folder(Path::new(&self.scenario), &suffix).file_name().unwrap_or_default().to_string_lossy().into()
    }

    pub fn command(&self) -> String {
        let mut words = vec!["carhaul".into(), self.ask.command(), scenario_word(&self.scenario)];
        words.extend(self.baseline.as_ref().map(|baseline| format!("--against {}", scenario_word(baseline))));
        words.extend(self.quote.work().into_iter().map(|(key, value)| {
            format!("--{} {}", key.replace('_', "-"), value.as_str().map_or(value.to_string(), shell_word))
        }));
        words.extend(self.today.iter().flat_map(|today| today.flags(&self.name())));
        words.extend(self.ask.has_target().then(|| format!("--on-time {}", self.on_time)));
        words.extend(self.on_time_each.map(|span| format!("--on-time-each {}", span.name())));
        words.extend(self.replications.map(|count| format!("--replications {count}")));
        words.extend(self.time_limit.map(|seconds| format!("--time-limit {seconds}")));
        let name = Some(self.name()).filter(|name| *name != self.usual_name());
        words.extend(name.map(|name| format!("--out {}", shell_word(&format!("{RESULTS}/{name}")))));
        words.join(" ")
    }

    /// Changes whenever its scenarios or their tables do. None if one cannot be read.
    pub fn fingerprint(&self, workspace: &Workspace) -> Option<String> {
        let mut digest = Sha256::new();
        for scenario in [&self.scenario].into_iter().chain(&self.baseline) {
            let loaded = workspace.load(scenario).ok()?;
            digest.update(loaded.to_toml());
            loaded.tables.iter().for_each(|table| digest.update(&table.1));
        }
        Some(hex(&digest.finalize()))
    }
}

/// A scenario as people name it: by its folder, if the file has the usual name.
pub fn short_path(scenario: &str) -> &str {
    scenario.strip_suffix("/scenario.toml").unwrap_or(scenario)
}

pub fn scenario_word(scenario: &str) -> String {
    // Else it would be taken for an option.
    let lead = if scenario.starts_with('-') { "./" } else { "" };
    shell_word(&format!("{lead}{}", short_path(scenario)))
}
