//! The fleets that a design may choose: any count of each type at each home.

use crate::input::limits;
use crate::input::scenario::Edit;
use crate::kpi::Kpi;
use crate::model::Demand;
use crate::scenario::Scenario;
use crate::study::Case;
use crate::study::fleet_search::{Candidates, Fleet, Kind, Samples, Space};
use crate::study::fleet_types::Type;
use crate::study::targets::Targets;

#[derive(Clone, Copy)]
pub struct ByType<'t> {
    pub case: &'t Case,
    pub types: &'t [Type],
}

impl ByType<'_> {
    /// No type may grow past one carrier for each car of a week, or past the limit on all carriers.
    pub fn space(self, scenario: &Scenario) -> Space {
        let a_week: f64 = Demand::BOTH.into_iter().map(|demand| 7.0 * scenario.cars_per_day(demand)).sum();
        let in_all: usize = scenario.fleet.iter().map(|(entry, _)| entry.peak_count()).sum();
        let room = (limits::CARRIERS - in_all.min(limits::CARRIERS)) / 2;
        let most = (a_week as usize).max(2 * in_all).max(8).min(room).max(in_all);
        let kind = |alike: &Type| {
            let (today, entry) = (alike.present(), &alike.entries[0]);
            // A daily limit on hiring is the market's, and not ours to raise.
            let most = if entry.hired && today > 0 { today } else { most };
            Kind { today, most, slots: entry.slots.iter().sum::<u32>() as usize, is_hired: entry.hired }
        };
        let kinds: Vec<Kind> = self.types.iter().map(kind).collect();
        let can_give_away = !scenario.subcontractors.is_empty();
        let has_hiring = can_give_away || kinds.iter().any(|kind| kind.is_hired && kind.today > 0);
        Space { has_hiring, kinds, least: usize::from(!can_give_away) }
    }
}

impl Candidates for ByType<'_> {
    const COST: Kpi = Kpi::FullCostPerCar;

    /// The tables get a column for each type, under the key of its first entry.
    fn case(&self, fleet: &Fleet) -> Case {
        let mut case = self.case.clone();
        for (alike, &count) in self.types.iter().zip(fleet) {
            if count != alike.present() {
                let counts = alike.entries.iter().zip(alike.counts(count));
                case = case.with_all(counts.map(|(entry, count)| Edit::Count(entry.id.clone(), count)));
            }
            case = case.labelled(&format!("fleet.{}.count", alike.entries[0].id), count);
        }
        case
    }

    /// It is if it has every type, and even direct trips would be late.
    fn is_hopeless(&self, fleet: &Fleet, samples: &Samples, targets: &Targets) -> bool {
        !fleet.contains(&0) && targets.low_ceiling(&samples[fleet]).is_some()
    }
}
