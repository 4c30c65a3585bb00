//! The fleet as groups of carriers that can stand in for each other.

use super::calendar::Calendar;
use super::tuning::Tuning;
use crate::model::{Car, Carrier, Demand, MAX_CLASSES, SiteId};
use crate::scenario::planners_clock::give_drivers_for_any_day;
use crate::sim::fleet::carriers::Fleet;

/// The carriers of one home and, under `dedicated`, one side. Its hires are a depot of their own.
#[derive(Clone, Debug)]
pub struct Depot {
    pub home: SiteId,
    serves: Option<Demand>,
    pub is_hired: bool,
    /// Each with the most that are ever in service.
    pub carriers: Vec<Carrier>,
}

#[derive(Clone, Debug)]
pub struct Depots {
    pub all: Vec<Depot>,
    /// The depot of each row of the fleet.
    pub of_row: Vec<usize>,
}

/// The sizes of the cars that have come.
#[derive(Clone, Debug, Default)]
pub struct SizeMix {
    /// For each class, the cars of it or a larger one.
    from_class: [f64; MAX_CLASSES],
    kg: f64,
}

/// What a depot can do from now on.
#[derive(Clone, Debug)]
pub struct Capacity {
    /// For each step, the carriers that would be there if no further trip were sent.
    pub carriers: Vec<f64>,
    /// For each step, the owned ones that are in service but still on a trip, or resting after it.
    pub away: Vec<f64>,
    /// The cars of the usual sizes that one of them takes, on average.
    pub load: f64,
}

impl SizeMix {
    pub fn add(&mut self, car: &Car) {
        self.from_class[..=usize::from(car.class)].iter_mut().for_each(|cars| *cars += 1.0);
        self.kg += car.kg;
    }

    /// How many cars of the mean weight a carrier has slots and payload for.
    fn load_of(&self, carrier: &Carrier) -> f64 {
        let slots = f64::from(carrier.slots_for(0));
        let payload = carrier.payload_kg.filter(|_| self.kg > 0.0);
        payload.map_or(slots, |payload| slots.min((payload * self.from_class[0] / self.kg).max(1.0)))
    }
}

impl Depot {
    fn has(&self, carrier: &Carrier, is_hired: bool) -> bool {
        (self.home, self.serves, self.is_hired) == (carrier.home, carrier.serves, is_hired)
    }

    /// The step at which a carrier is there again if it leaves at another for some hours. A hire's place is
    /// filled the next day.
    pub fn step_back(&self, calendar: &Calendar, leaves: usize, trip_hours: f64) -> usize {
        if self.is_hired { leaves + calendar.steps_a_day } else { calendar.step_back(leaves, trip_hours) }
    }

    /// For how many steps such a trip holds its carrier.
    pub fn steps_taken(&self, calendar: &Calendar, leaves: usize, trip_hours: f64) -> f64 {
        if self.is_hired { calendar.steps_a_day as f64 } else { calendar.steps_taken(leaves, trip_hours) }
    }

    /// The same on average over the coming days.
    pub fn steps_held(&self, calendar: &Calendar, trip_hours: f64) -> f64 {
        if self.is_hired { calendar.steps_a_day as f64 } else { calendar.steps_held(trip_hours) }
    }

    /// One of its carriers beside the mean one.
    pub fn size_of(&self, carrier: &Carrier, mix: &SizeMix) -> f64 {
        mix.load_of(carrier) / self.mean(|carrier| mix.load_of(carrier)).max(1.0)
    }

    /// The mean over its carriers.
    fn mean(&self, of: impl Fn(&Carrier) -> f64) -> f64 {
        let count: usize = self.carriers.iter().map(|carrier| carrier.count).sum();
        self.carriers.iter().map(|carrier| carrier.count as f64 * of(carrier)).sum::<f64>() / count.max(1) as f64
    }

    /// A class for which it has few slots fills its carriers early. One for which it has none is left to others.
    fn load(&self, mix: &SizeMix) -> f64 {
        let mut load = self.mean(|carrier| mix.load_of(carrier));
        for (class, &cars) in mix.from_class.iter().enumerate().filter(|&(_, &cars)| cars > 0.0) {
            let slots = self.mean(|carrier| f64::from(carrier.slots_for(class as u8)));
            if slots > 0.0 {
                load = load.min(slots * mix.from_class[0] / cars);
            }
        }
        load.max(1.0)
    }
}

impl Depots {
    /// They are in an order that owes nothing to how the fleet was listed.
    pub fn of(fleet: &Fleet) -> Self {
        let rows: Vec<(Carrier, bool)> = fleet.at_its_largest().collect();
        let mut in_order = rows.clone();
        in_order.sort_by_key(|(carrier, is_hired)| (*is_hired, carrier.home, carrier.serves, carrier.type_key()));
        let mut all: Vec<Depot> = Vec::new();
        for (carrier, is_hired) in in_order {
            if !all.last().is_some_and(|depot| depot.has(&carrier, is_hired)) {
                all.push(Depot { home: carrier.home, serves: carrier.serves, is_hired, carriers: Vec::new() });
            }
            let carriers = &mut all.last_mut().expect("it has just been added").carriers;
            match carriers.last_mut().filter(|last| last.type_key() == carrier.type_key()) {
                Some(alike) => alike.count += carrier.count,
                None => carriers.push(carrier),
            }
        }
        all.iter_mut().for_each(|depot| give_drivers_for_any_day(fleet.scenario, &mut depot.carriers));
        let depot_of =
            |(carrier, is_hired): &(Carrier, bool)| all.iter().position(|depot| depot.has(carrier, *is_hired));
        Self { of_row: rows.iter().filter_map(depot_of).collect(), all }
    }

    /// For each class, its share of a trip's cost beside that of the mean car.
    ///
    /// A carrier is full when the slots for some class run out, and the cars that need those then bear its cost.
    pub fn class_factors(&self, mix: &SizeMix, classes: usize, tuning: &Tuning) -> Vec<f64> {
        let carriers = || self.all.iter().flat_map(|depot| &depot.carriers);
        let slots = |class: usize| -> f64 {
            carriers().map(|carrier| carrier.count as f64 * f64::from(carrier.slots_for(class as u8))).sum()
        };
        // One car more keeps a class that has not come yet from costing without limit.
        let share = |class: usize| (mix.from_class[class] + 1.0) / (mix.from_class[0] + 1.0);
        let odds_of_running_out = |class: usize| match slots(class) {
            0.0 => 0.0,
            own => libm::pow(share(class) * slots(0) / own, tuning.class_power),
        };
        let all_odds: f64 = (0..classes).map(odds_of_running_out).sum();
        let mut borne = 0.0;
        let factor = |class: usize| {
            borne += odds_of_running_out(class) / all_odds.max(1.0) / share(class);
            1.0 + tuning.class_share.min(0.99) * (borne - 1.0)
        };
        (0..classes).map(factor).collect()
    }

    /// Of all carriers, at their most.
    pub fn slots(&self) -> usize {
        let carriers = self.all.iter().flat_map(|depot| &depot.carriers);
        carriers.map(|carrier| carrier.count * carrier.slots_for(0) as usize).sum()
    }

    /// One for each depot.
    pub fn capacities(&self, fleet: &Fleet, calendar: &Calendar, mix: &SizeMix) -> Vec<Capacity> {
        let cohorts = fleet.cohorts(&calendar.times);
        let capacity = |depot: &Depot| {
            let none = vec![0.0; calendar.steps()];
            let mut capacity = Capacity { carriers: none.clone(), away: none, load: depot.load(mix) };
            for cohort in cohorts.iter().filter(|cohort| depot.has(&cohort.carrier, cohort.is_hired)) {
                let owned = if cohort.is_hired { 0 } else { cohort.supply[calendar.steps() - 1] };
                for step in (0..calendar.steps()).filter(|&step| cohort.in_service[step]) {
                    capacity.carriers[step] += f64::from(cohort.supply[step]);
                    capacity.away[step] += f64::from(owned.saturating_sub(cohort.supply[step]));
                }
            }
            capacity
        };
        self.all.iter().map(capacity).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::HOUR;
    use crate::scenario::Scenario;
    use crate::sim::dispatch::promises::example::{A, TUNING, W, assert_near, order, scenario};

    fn mix_of(scenario: &Scenario, classes: &[u8]) -> SizeMix {
        let mut mix = SizeMix::default();
        classes.iter().for_each(|&class| mix.add(&scenario.car_of(&order([W, A], class, 0))));
        mix
    }

    fn capacities(settings: &[&str], classes: &[u8]) -> Vec<Capacity> {
        let scenario = scenario(settings);
        let (fleet, calendar) = (Fleet::new(&scenario), Calendar::new(&scenario, 8 * HOUR));
        Depots::of(&fleet).capacities(&fleet, &calendar, &mix_of(&scenario, classes))
    }

    #[test]
    fn the_types_of_a_home_are_one_depot_but_its_hires_are_another() {
        let depots = |settings: &[&str]| Depots::of(&Fleet::new(&scenario(settings)));
        let together = depots(&["fleet.east.home=W"]);
        assert_eq!((together.all.len(), together.slots()), (1, 3 * 4 + 8));
        let hired = depots(&["fleet.east.home=W", "fleet.east.hired=true"]);
        assert_eq!(hired.all.iter().map(|depot| depot.is_hired).collect::<Vec<_>>(), [false, true]);
    }

    #[test]
    fn a_coming_change_of_the_fleet_is_in_its_capacity() {
        let changes = "fleet.west.changes=[{date=2027-03-03,add=-2},{date=2027-03-05,add=4}]";
        assert_eq!(capacities(&[changes], &[0])[0].carriers[..6], [3.0, 3.0, 1.0, 1.0, 5.0, 5.0]);
    }

    #[test]
    fn a_load_is_what_the_slots_the_scarcest_class_and_the_payload_allow() {
        let loads = |settings: &[&str], classes: &[u8]| -> Vec<f64> {
            capacities(settings, classes).iter().map(|capacity| capacity.load).collect()
        };
        assert_eq!(loads(&[], &[0, 0, 1]), [4.0, 8.0]);
        // Every other car is large. The west has one slot for those, and the east leaves them to it.
        assert_eq!(loads(&[], &[0, 2]), [2.0, 8.0]);
        assert_eq!(loads(&["sizes.kg=[2000,2000,2000]", "fleet.east.payload_kg=10000"], &[0]), [4.0, 5.0]);
    }

    #[test]
    fn the_class_that_fills_the_carriers_pays_more_and_the_mean_car_the_same() {
        let scenario = scenario(&["fleet.east.count=0", "fleet.west.slots=[3,1,0]"]);
        // With the car that is always added, half are medium, for a quarter of the slots. So the odds are 2 to 1 that
        // those run out first: a small car bears 1/3, and a medium one 1/3 + 2 × 2/3. Half of that counts.
        let factors = Depots::of(&Fleet::new(&scenario)).class_factors(&mix_of(&scenario, &[0, 0, 1]), 2, &TUNING);
        assert_near(factors[0], 2.0 / 3.0);
        assert_near(factors[1], 4.0 / 3.0);
    }
}
