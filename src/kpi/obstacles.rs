//! The cars that can never be carried, and why.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::model::{Car, Reason, SiteId};
use crate::planner::obstacle;
use crate::sim::{Order, Scenario, whole_fleet_day};

/// A car's origin, destination and class.
type Kind = (SiteId, SiteId, u8);

/// The cars that no carrier of the fleet could take, however long they waited.
pub struct Obstacles {
    blocked: BTreeMap<Kind, (Reason, usize)>,
}

pub fn obstacles(scenario: &Scenario, cars: impl Iterator<Item = Kind>) -> Obstacles {
    let mut counts: HashMap<Kind, usize> = HashMap::new();
    cars.for_each(|kind| *counts.entry(kind).or_default() += 1);
    let day = whole_fleet_day(scenario);
    let blocked = counts.into_iter().filter_map(|((from, to, class), count)| {
        let car = Car { id: "".into(), from, to, class, value: 0.0, required: false };
        Some(((from, to, class), (obstacle(&day, &car)?, count)))
    });
    Obstacles { blocked: blocked.collect() }
}

impl Obstacles {
    pub fn cars(&self) -> usize {
        self.blocked.values().map(|blocked| blocked.1).sum()
    }

    pub fn blocks(&self, order: &Order) -> bool {
        self.blocked.contains_key(&(order.from, order.to, order.class))
    }

    /// For each reason: the number of cars, the cause with its mend, and the reason.
    pub fn causes(&self, scenario: &Scenario) -> Vec<(usize, String, Reason)> {
        let describe = |reason: Reason| {
            let kinds = || self.blocked.iter().filter(move |(_, blocked)| blocked.0 == reason);
            let named = |name: &dyn Fn(&Kind) -> String| some_of(kinds().map(|(kind, _)| name(kind)).collect());
            let cause = match reason {
                Reason::NoSlot => {
                    let classes = named(&|kind| scenario.classes[usize::from(kind.2)].clone());
                    format!("no carrier has a slot for the class {classes}. Add such slots to the fleet.")
                }
                Reason::OutOfRange => {
                    let lanes = named(&|kind| {
                        format!("{} to {}", scenario.network.name(kind.0), scenario.network.name(kind.1))
                    });
                    format!(
                        "a trip for {lanes} is out of range. Raise operations.max_trip_km or max_stops, or base carriers nearer."
                    )
                }
                _ => {
                    let demands = named(&|kind| scenario.demand_from(kind.0).name().into());
                    format!(
                        "no carrier that they fit takes {demands} cars. Change policy.transfer_share, or add carriers."
                    )
                }
            };
            (kinds().map(|(_, blocked)| blocked.1).sum(), cause, reason)
        };
        [Reason::NoSlot, Reason::OutOfRange, Reason::NoRoom]
            .into_iter()
            .map(describe)
            .filter(|cause| cause.0 > 0)
            .collect()
    }
}

pub fn some_of(names: BTreeSet<String>) -> String {
    const SHOWN: usize = 3;
    let listed = names.iter().take(SHOWN).cloned().collect::<Vec<_>>().join(", ");
    if names.len() > SHOWN { format!("{listed} and {} more", names.len() - SHOWN) } else { listed }
}
