//! KPIs as `summary.json` and the run store have them.

use std::collections::HashMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::definitions::Kpi;
use super::units::Unit;

/// One run's value of a KPI.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a number, true or false")]
pub enum Reading {
    Count(i64),
    Flag(bool),
    Number(f64),
}

impl Reading {
    pub fn new(value: f64, unit: Unit) -> Self {
        match unit {
            Unit::Count => Self::Count(value as i64),
            Unit::Flag => Self::Flag(value > 0.0),
            _ => Self::Number(value),
        }
    }

    pub fn number(self) -> f64 {
        match self {
            Self::Count(count) => count as f64,
            Self::Flag(flag) => flag.into(),
            Self::Number(number) => number,
        }
    }
}

/// Something for each KPI, such as its estimate, or null where that has no value.
///
/// It is stored under the KPIs' names. A result of an earlier release lacks the KPIs added since.
#[derive(Clone, Debug)]
pub struct ByKpi<T>(Vec<(Kpi, Option<T>)>);

impl<T: Copy> ByKpi<T> {
    pub fn new(value: impl Fn(Kpi) -> Option<T>) -> Self {
        Self(Kpi::all().map(|kpi| (kpi, value(kpi))).collect())
    }

    /// Whether it is there at all, if only as null.
    pub fn has(&self, kpi: Kpi) -> bool {
        self.0.iter().any(|(own, _)| *own == kpi)
    }

    pub fn of(&self, kpi: Kpi) -> Option<T> {
        self.0.iter().find(|(own, _)| *own == kpi).and_then(|(_, value)| *value)
    }
}

impl ByKpi<Reading> {
    pub fn number(&self, kpi: Kpi) -> Option<f64> {
        self.of(kpi).map(Reading::number)
    }
}

impl<T: Serialize> Serialize for ByKpi<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(kpi, value)| (kpi.name(), value)))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ByKpi<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut by_name: HashMap<String, Option<T>> = HashMap::deserialize(deserializer)?;
        Ok(Self(Kpi::all().filter_map(|kpi| Some((kpi, by_name.remove(kpi.name())?))).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readings_keep_their_kind_and_a_missing_kpi_is_not_a_null_one() {
        let text = r#"{"backlog_growing":false,"trips":3,"km":3.0,"empty_rate":null}"#;
        let read: ByKpi<Reading> = serde_json::from_str(text).unwrap();
        assert_eq!(serde_json::to_string(&read).unwrap(), text);
        assert_eq!([read.has(Kpi::EmptyRate), read.has(Kpi::Cost)], [true, false]);
    }
}
