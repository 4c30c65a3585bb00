//! The cars that can never be carried, and why.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use super::planners_clock::{give_drivers_for_any_day, rules_of_a_week, timing};
use super::roster::{Row, roster};
use super::{Order, Scenario};
use crate::model::{Car, Carrier, Day, Demand, Reason, SiteId};
use crate::planner::obstacle;
use crate::words::Few;

/// All that decides whether a carrier can take a car.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CarKind {
    pub from: SiteId,
    pub to: SiteId,
    pub class: u8,
    kg_bits: u64,
    demand: Demand,
}

impl CarKind {
    pub fn of(order: &Order, scenario: &Scenario) -> Self {
        let kg_bits = scenario.kg_of(order).unwrap_or(0.0).to_bits();
        Self { from: order.from, to: order.to, class: order.class, kg_bits, demand: order.demand }
    }

    /// A generated car weighs what its class does.
    pub fn generated(from: SiteId, to: SiteId, class: u8, demand: Demand, scenario: &Scenario) -> Self {
        let kg_bits = scenario.class_kg.get(usize::from(class)).copied().unwrap_or(0.0).to_bits();
        Self { from, to, class, kg_bits, demand }
    }
}

#[derive(Clone, Debug)]
pub enum Obstacle {
    NoSlot { classes: Few },
    TooHeavy { weights: Few },
    OutOfRange { lanes: Few },
    Closed { lanes: Few },
    NoCarrier { demands: Few },
}

/// The cause and its mend. This is not left to the reports, as a scenario is refused in the same words.
impl fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoSlot { classes } => {
                write!(formatter, "no carrier has a slot for the class {classes}. Add such slots to the fleet.")
            }
            Self::TooHeavy { weights } => write!(
                formatter,
                "no carrier with a slot for them can bear {weights}. Check payload_kg, which is in kg."
            ),
            Self::OutOfRange { lanes } => write!(
                formatter,
                "a trip for {lanes} is out of range. Raise operations.max_trip_km, max_trip_hours or max_stops, or the fleet's own limits, or base carriers nearer."
            ),
            Self::Closed { lanes } => write!(
                formatter,
                "with its waits for opening hours, every trip for {lanes} takes too long. Raise operations.max_trip_hours or the fleet's own limits, or change those hours, dispatch_at or home_by."
            ),
            Self::NoCarrier { demands } => write!(
                formatter,
                "no carrier that they fit takes {demands} cars. Change policy.transfer_share, or add carriers."
            ),
        }
    }
}

/// The cars that one obstacle holds back.
pub struct Stranded {
    pub cars: usize,
    pub obstacle: Obstacle,
}

struct Blocked {
    reason: Reason,
    cars: usize,
}

/// The cars that no carrier of the fleet could take, however long they waited.
pub struct Obstacles {
    blocked: BTreeMap<CarKind, Blocked>,
}

impl Obstacles {
    pub fn among(cars: impl Iterator<Item = CarKind>, scenario: &Scenario) -> Self {
        Self::by_clock(cars, scenario, true)
    }

    /// Those that the day's timing bars too. A scenario that it lets pass has always been accepted, and a run of it
    /// names the cars that the drivers cannot carry.
    pub fn beyond_doubt(cars: impl Iterator<Item = CarKind>, scenario: &Scenario) -> Self {
        let mut obstacles = Self::among(cars, scenario);
        let by_the_timing = Self::by_clock(obstacles.blocked.keys().copied(), scenario, false);
        obstacles.blocked.retain(|&kind, _| by_the_timing.blocks(kind));
        obstacles
    }

    fn by_clock(cars: impl Iterator<Item = CarKind>, scenario: &Scenario, has_drivers: bool) -> Self {
        let mut counts: HashMap<CarKind, usize> = HashMap::new();
        cars.for_each(|kind| *counts.entry(kind).or_default() += 1);
        counts.retain(|kind, _| scenario.offers([kind.from, kind.to], kind.class).next().is_none());
        let mut carriers: Vec<Carrier> =
            Row::all(scenario, &roster(scenario)).into_iter().map(|row| row.carrier).collect();
        let mut week = rules_of_a_week(scenario, &carriers);
        if has_drivers {
            give_drivers_for_any_day(scenario, &mut carriers);
        } else {
            week.iter_mut().flat_map(|day| &mut day.carriers).for_each(|carrier| carrier.crew = None);
        }
        let always_open = Day { timing: timing(scenario, None), ..scenario.day_with(carriers) };
        let is_shut_out = |car: &Car| !week.is_empty() && week.iter().all(|day| obstacle(day, car).is_some());
        let blocked = counts.into_iter().filter_map(|(kind, cars)| {
            let CarKind { from, to, class, kg_bits, demand } = kind;
            let car = Car { kg: f64::from_bits(kg_bits), ..Car::new("".into(), from, to, class, demand) };
            let reason = obstacle(&always_open, &car).or_else(|| is_shut_out(&car).then_some(Reason::Closed))?;
            Some((kind, Blocked { reason, cars }))
        });
        Self { blocked: blocked.collect() }
    }

    pub fn cars(&self) -> usize {
        self.blocked.values().map(|blocked| blocked.cars).sum()
    }

    pub fn blocks(&self, kind: CarKind) -> bool {
        self.blocked.contains_key(&kind)
    }

    pub fn stranded(&self, scenario: &Scenario) -> Vec<Stranded> {
        let all = [Reason::NoSlot, Reason::TooHeavy, Reason::OutOfRange, Reason::Closed, Reason::NoRoom]
            .map(|reason| self.stranded_by(reason, scenario));
        all.into_iter().filter(|stranded| stranded.cars > 0).collect()
    }

    fn stranded_by(&self, reason: Reason, scenario: &Scenario) -> Stranded {
        let alike = || self.blocked.iter().filter(|(_, blocked)| blocked.reason == reason);
        let kinds = alike().map(|(kind, _)| kind);
        let class = |kind: &CarKind| scenario.classes[usize::from(kind.class)].clone();
        let lane =
            |kind: &CarKind| format!("{} to {}", scenario.network.name(kind.from), scenario.network.name(kind.to));
        let demand = |kind: &CarKind| kind.demand.name().to_owned();
        let weight = |kind: &CarKind| format!("{} kg", f64::from_bits(kind.kg_bits));
        let obstacle = match reason {
            Reason::NoSlot => Obstacle::NoSlot { classes: kinds.map(class).collect() },
            Reason::TooHeavy => Obstacle::TooHeavy { weights: kinds.map(weight).collect() },
            Reason::OutOfRange => Obstacle::OutOfRange { lanes: kinds.map(lane).collect() },
            Reason::Closed => Obstacle::Closed { lanes: kinds.map(lane).collect() },
            _ => Obstacle::NoCarrier { demands: kinds.map(demand).collect() },
        };
        Stranded { cars: alike().map(|(_, blocked)| blocked.cars).sum(), obstacle }
    }
}
