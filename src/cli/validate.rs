//! `carhaul validate`.

use clap::Args;

use super::arguments::ScenarioArguments;
use super::console::Console;
use crate::api::Error;
use crate::input::Files;
use crate::input::scenario::{Purpose, load_for};
use crate::model::Demand;
use crate::report::assumptions;
use crate::scenario::Scenario;
use crate::sim::{usable_slots, workload};
use crate::words::{counted, grouped};

/// A rough allowance: a fleet that takes loads back moves more than it could on direct trips.
const GAIN_FROM_LOADS_BACK: f64 = 1.1;

/// List every problem in a scenario, and show how it was understood
#[derive(Args)]
#[command(after_help = "Example:\n  carhaul validate my-study --set fleet.eight.count=40")]
pub struct Validate {
    #[command(flatten)]
    scenario: ScenarioArguments,
}

impl Validate {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let loaded =
            load_for(Purpose::Validation, &self.scenario.scenario, &self.scenario.overrides(), &mut Files::default())?;
        let scenario = &loaded.scenario;
        console.line(&format!("{}\n", scenario.name))?;
        let readings = loaded.readings.iter().map(|reading| vec!["Read".into(), reading.clone()]);
        console
            .table(&readings.chain(assumptions(scenario, true).into_iter().map(Vec::from)).collect::<Vec<_>>(), 2)?;
        let (verdict, is_short) = capacity(scenario);
        console.paragraph(&verdict)?;
        let shortage = is_short
            .then(|| "The fleet looks too small, so expect a growing backlog. Try carhaul size-fleet.".to_owned());
        console.warnings(&scenario.notices.iter().cloned().chain(shortage).collect::<Vec<_>>());
        console.line("No problems found.")
    }
}

/// Demand against the fleet in words, and whether the owned fleet falls short with none to hire.
fn capacity(scenario: &Scenario) -> (String, bool) {
    let homes: Vec<_> =
        scenario.fleet.iter().filter(|(entry, _)| entry.peak_count() > 0).map(|entry| entry.1).collect();
    let needed: f64 = workload(scenario, &homes).iter().map(|need| need.1).sum();
    let slots = usable_slots(scenario);
    let cars: f64 = Demand::BOTH.into_iter().map(|demand| scenario.cars_per_day(demand)).sum();
    let (demand, can_hire) =
        (grouped(cars, 1), scenario.fleet.iter().any(|(entry, _)| entry.hired && entry.peak_count() > 0));
    let fleet = counted(scenario.carriers(), "owned carrier");
    if needed * slots == 0.0 {
        return (format!("The demand is {demand} cars a day, for {fleet}."), cars > 0.0 && !can_hire);
    }
    let verdict = format!(
        "The demand is {demand} cars a day. On full, direct trips {fleet} could move about {}, so it takes \
         roughly {:.0}% of that capacity. Part loads need more, and loads for the way back need less.",
        grouped(cars * slots / needed, 0),
        100.0 * needed / slots
    );
    let has_loads_back = homes.iter().any(|&home| home != homes[0]) || scenario.cars_per_day(Demand::Transfer) > 0.0;
    let room = if has_loads_back { slots * GAIN_FROM_LOADS_BACK } else { slots };
    (verdict, needed > room && !can_hire)
}
