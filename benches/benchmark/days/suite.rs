//! Which generated days are measured, and for how long. A change to a day or a seed needs new best values.

use carhaul::Mix;

use super::file::DayFile;
use super::operations::{self, Region};
use super::{paper, rules};

const DAYS_PER_FAMILY: u64 = 10;

const GERMANY: Region =
    Region { sites_csv: include_str!("../../../scenarios/germany/sites.csv"), dcs: 29, max_trip_km: 2000.0 };
const CHINA: Region =
    Region { sites_csv: include_str!("../../../scenarios/national/sites.csv"), dcs: 150, max_trip_km: 3000.0 };

/// One row of the table of plan quality.
pub struct Group {
    pub title: &'static str,
    /// The planner's time for each day.
    pub seconds: f64,
    pub days: Vec<DayFile>,
}

impl Group {
    fn new(title: &'static str, mix: Mix, seconds: f64, days: &[DayFile]) -> Self {
        Self { title, seconds, days: days.iter().map(|day| day.clone().with_mix(mix)).collect() }
    }
}

pub fn groups() -> Result<Vec<Group>, String> {
    let small = paper_days("small")?;
    let medium = paper_days("medium")?;
    let large = paper_days("large")?;
    let with_rules: Vec<DayFile> = (1..=DAYS_PER_FAMILY).map(rules::day).collect();
    let operations = operations_days()?;
    let of_300: Vec<DayFile> = operations.iter().filter(|day| day.cars.len() == 300).cloned().collect();
    let of_5000 = [operations::day(CHINA, 5000, 5)?];
    Ok(vec![
        Group::new("Small", Mix::Joint, 1.0, &small),
        Group::new("Small", Mix::Separate, 1.0, &small),
        Group::new("Rules", Mix::Joint, 1.0, &with_rules),
        Group::new("Medium", Mix::Joint, 1.0, &medium),
        Group::new("Large", Mix::Joint, 1.0, &large),
        Group::new("Large", Mix::Separate, 1.0, &large),
        Group::new("Operations, 300 and 1,000 cars", Mix::Joint, 1.0, &operations),
        Group::new("Operations, 300 cars", Mix::Separate, 1.0, &of_300),
        Group::new("Operations, 5,000 cars", Mix::Joint, 10.0, &of_5000),
    ])
}

/// Those of 300 and 1,000 cars, which the peers plan too.
pub fn operations_days() -> Result<Vec<DayFile>, String> {
    Ok(vec![
        operations::day(GERMANY, 300, 1)?,
        operations::day(GERMANY, 1000, 2)?,
        operations::day(Region { dcs: 30, ..CHINA }, 300, 3)?,
        operations::day(Region { dcs: 60, ..CHINA }, 1000, 4)?,
    ])
}

fn paper_days(size: &str) -> Result<Vec<DayFile>, String> {
    (1..=DAYS_PER_FAMILY).map(|seed| paper::day(size, seed)).collect()
}
