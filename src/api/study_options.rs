//! How a study is carried out, whatever it asks.

use std::num::NonZero;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use crate::input::{InputError, limits};
use crate::study::Replications;
use crate::words::grouped;

/// Enough to keep a large cluster busy while results travel.
const JOBS_ON_A_CLUSTER: usize = 256;
/// Of a study that simulates few cases, and of one that simulates many.
pub(crate) const USUAL_REPLICATIONS: usize = 10;
pub(super) const FEWER_REPLICATIONS: usize = 5;
const USUAL_MOST_REPLICATIONS: usize = 100;

/// Settings for [`study`](crate::study()). Each is the command's option of that name, and None is its default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StudyOptions {
    /// A folder to save the results in, from which a stopped study resumes. Without one, nothing is kept.
    pub out: Option<PathBuf>,
    /// Runs of each case, each with its own cars.
    pub replications: Option<usize>,
    /// Replications are added until the interval on cost per car reaches no further than this share of the mean.
    pub precision: Option<f64>,
    /// The most replications that `precision` may ask for.
    pub max_replications: Option<usize>,
    /// Runs side by side.
    pub jobs: Option<usize>,
    /// A Dask scheduler's address, or `local:N` for that many workers here.
    pub cluster: Option<String>,
    /// After this time the study reports its best answer so far, as [partial](crate::Report::is_partial).
    pub time_limit: Option<Duration>,
    /// Whether `out` only keeps the runs, for a fuller study that follows.
    pub(crate) is_provisional: bool,
}

impl StudyOptions {
    pub(super) fn check(&self) -> Result<(), InputError> {
        check_count("replications", self.replications, 1..=limits::REPLICATIONS)?;
        check_count("max_replications", self.max_replications, 2..=limits::REPLICATIONS)?;
        check_count("jobs", self.jobs, 1..=limits::JOBS)?;
        match self.precision {
            Some(share) if !(share > 0.0 && share < limits::PRECISION) => {
                let mend = format!("write a fraction above 0 and below {}, such as 0.01", limits::PRECISION);
                Err(InputError::new("precision", format!("{share} is out of range; {mend}")))
            }
            None if self.max_replications.is_some() => {
                Err(InputError::new("max_replications", "has no effect without precision; give both, or neither"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn replications(&self, by_default: usize) -> Replications {
        let most = self.max_replications.unwrap_or(USUAL_MOST_REPLICATIONS);
        let least = self.replications.unwrap_or(by_default.min(most));
        Replications { least, precision: self.precision, most: most.max(least) }
    }

    pub(super) fn jobs(&self) -> usize {
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        self.jobs.unwrap_or(if self.cluster.is_some() { JOBS_ON_A_CLUSTER } else { cores })
    }
}

pub(super) fn check_count(name: &str, count: Option<usize>, range: RangeInclusive<usize>) -> Result<(), InputError> {
    let Some(count) = count.filter(|count| !range.contains(count)) else { return Ok(()) };
    let mend = format!("write a whole number from {} to {}", range.start(), grouped(*range.end() as f64, 0));
    Err(InputError::new(name, format!("{count} is out of range; {mend}")))
}
