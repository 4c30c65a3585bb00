//! The next dispatch from the real state, to its report.

use std::path::{Path, PathBuf};

use super::error::Error;
use super::given;
use super::monitor::{Event, Monitor, Progress};
use super::report::{Report, open_folder, recover_folder};
use super::source::{ScenarioSource, log_readings};
use crate::input::scenario::{Purpose, load_for};
use crate::input::{InputError, Override, memory};
use crate::report;
use crate::sim::tomorrow::desk::Failure;
use crate::sim::tomorrow::eve::Eve;
use crate::tomorrow::loads::Loads;
use crate::tomorrow::risks::LookAhead;

const USUAL_FUTURES: usize = 30;
const MOST_FUTURES: usize = 10_000;

/// Settings for [`tomorrow`]. Those about the state take the place of the scenario's keys under `[tomorrow]`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TomorrowOptions {
    /// A folder to save the results in. The loads are saved there before the futures are played.
    pub out: Option<PathBuf>,
    /// The local time up to which the history counts, such as `2027-03-02T16:00`.
    pub at: Option<String>,
    /// Today's export, in place of the file of the scenario's orders.
    pub orders: Option<PathBuf>,
    /// A table of where and when each truck is next free.
    pub trucks: Option<PathBuf>,
    /// A table of the dispatcher's own choices.
    pub choices: Option<PathBuf>,
    /// Whether the orders that become ready after the dispatch serve as a forecast.
    pub forecast: bool,
    /// How often the next days are played, by default 30 times. With 0 there are loads and no risks.
    pub futures: Option<usize>,
}

impl TomorrowOptions {
    fn overrides(&self) -> Vec<Override> {
        // A scenario's paths count from its own folder.
        let whole = |path: &Path| std::path::absolute(path).unwrap_or(path.into()).display().to_string();
        let texts = [
            ("tomorrow.at", self.at.clone()),
            ("demand.orders.file", self.orders.as_deref().map(whole)),
            ("tomorrow.trucks.file", self.trucks.as_deref().map(whole)),
            ("tomorrow.choices.file", self.choices.as_deref().map(whole)),
        ];
        let given = texts.into_iter().filter_map(|(key, text)| Some(Override::new(key, toml::Value::from(text?))));
        given.chain(self.forecast.then(|| Override::new("tomorrow.forecast", true))).collect()
    }
}

/// Does what `carhaul tomorrow` does.
pub fn tomorrow(source: &ScenarioSource, options: &TomorrowOptions, monitor: &Monitor) -> Result<Report, Error> {
    let (futures, out) = (options.futures.unwrap_or(USUAL_FUTURES), options.out.as_deref());
    if futures > MOST_FUTURES {
        return Err(InputError::new("futures", format!("is past the limit of {MOST_FUTURES}; lower it")).into());
    }
    recover_folder(out)?;
    // The user's own changes come last, as they may say how a table is read.
    let overrides = [options.overrides(), source.overrides.clone()].concat();
    let mut loaded = load_for(Purpose::Tomorrow, &source.path, &overrides, &mut source.files())?;
    log_readings(&loaded);
    memory::check_run(&loaded.scenario, memory::PER_CAR_OF_RUN)?;
    loaded.scenario.keeps_duties = true;
    let present = &loaded.present.take().expect("a scenario that is read for tomorrow has a present");
    let (scenario, folder) = (&loaded.scenario, open_folder(out, &report::TOMORROWS_TABLES, &loaded)?);

    let pass = |stage, done, total, unit| monitor.pass(Progress { stage, done, total, kept: 0, unit });
    let eve = Eve::new(scenario, present, &mut |done, total| pass("Learning from the history", done, total, "days"))?;
    let dispatch = |choices| match eve.dispatch(choices) {
        Ok(dispatched) => Ok(Loads::of(dispatched, scenario, present)),
        Err(Failure::Simulation(error)) => Err(Error::from(error)),
        Err(Failure::Refused(place, refusal)) => {
            let why = report::wording::tomorrow::refusal(place, &refusal, scenario, present);
            Err(InputError::new(&present.choices[place].place, why).into())
        }
    };
    let loads = dispatch(&present.choices)?;
    let without_choices = (!present.choices.is_empty()).then(|| dispatch(&[])).transpose()?;
    let given = given::files_of(&source.path, &loaded);
    let report = |looked_ahead| {
        let results = report::tomorrow_results(&loads, without_choices.as_ref(), looked_ahead);
        Report::new(loaded.clone(), None, given.clone(), results)
    };
    let without_risks = report(None)?.delivered(folder, monitor)?;
    if futures == 0 {
        return Ok(without_risks);
    }
    out.inspect(|out| {
        monitor.tell(Event::Remark(format!("The loads and the sheets are in {}. The risks follow.", out.display())))
    });
    let after_future = &|stage, done| pass(stage, done, futures, "futures");
    let looked_ahead = LookAhead { eve: &eve, loads: &loads, futures, after_future }.weigh(without_choices.as_ref())?;
    report(Some(looked_ahead))?.delivered(open_folder(out, &[], &loaded)?, monitor)
}
