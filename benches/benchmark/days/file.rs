//! The keys of a day file that the benchmark's days use. `docs/planner.md` explains them.

use carhaul::{Mix, SiteKind};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

#[derive(Clone, Serialize, Deserialize)]
pub struct DayFile {
    pub name: String,
    pub classes: Vec<String>,
    pub weights: Weights,
    pub rules: Rules,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timing: Option<Timing>,
    pub sites: Vec<Site>,
    pub distances: Distances,
    pub carriers: Vec<Carrier>,
    pub cars: Vec<Car>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Weights {
    pub travel: f64,
    pub value: f64,
    pub carrier: f64,
}

impl Weights {
    pub const EQUAL: Self = Self { travel: 1.0, value: 1.0, carrier: 1.0 };
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Rules {
    pub revisit: bool,
    pub mix: Mix,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_stops: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_trip_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_trip_hours: Option<f64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Timing {
    pub speed_kmh: f64,
    pub minutes_per_stop: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Site {
    pub id: String,
    pub kind: SiteKind,
    #[serde(flatten)]
    pub position: Position,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub open: Option<Vec<[f64; 2]>>,
}

impl Site {
    pub fn new(id: String, kind: SiteKind, position: Position) -> Self {
        Self { id, kind, position, open: None }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Position {
    Plane { x: f64, y: f64 },
    Globe { lat: f64, lon: f64 },
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Distances {
    Euclidean,
    EuclideanRounded,
    #[serde(untagged)]
    Matrix(Vec<Vec<f64>>),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Carrier {
    pub id: String,
    pub home: String,
    pub count: usize,
    pub slots: Vec<usize>,
    pub cost_per_km: f64,
    pub cost_per_stop: f64,
    pub cost_per_trip: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub payload_kg: Option<f64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Car {
    pub id: String,
    pub from: String,
    pub to: String,
    pub class: String,
    pub value: f64,
    #[serde(default)]
    pub required: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kg: Option<f64>,
}

impl DayFile {
    pub fn with_mix(mut self, mix: Mix) -> Self {
        self.rules.mix = mix;
        self
    }

    pub fn mix_name(&self) -> &'static str {
        if self.rules.mix == Mix::Separate { "separate" } else { "joint" }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a day has only text, numbers and lists")
    }

    /// The first 16 digits of the file's SHA-256.
    pub fn fingerprint(&self) -> String {
        let digest = Sha256::digest(self.to_json());
        digest[..8].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
