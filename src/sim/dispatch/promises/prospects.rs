//! What the cars of one sort can look forward to, from the depots that are to carry them.

use super::direct::{Direct, DirectTrips};
use super::memory::Memory;
use super::prices::{Prices, Situation};
use super::sorts::{LoneTrip, Sort, SortId};
use super::usual_fares::{Payer, UsualFares};
use crate::model::{Day, SiteId};
use crate::planner::{Lift, Lifts};

#[derive(Clone, Debug)]
pub struct Prospects {
    /// The cost of a trip for one of them alone.
    pub alone: f64,
    /// The cars that fill a carrier.
    pub load: f64,
    /// Its part in a shared trip.
    pub payer: Payer,
    /// The carrier-steps that it needs on a full and direct trip.
    pub steps_if_direct: f64,
    /// For each step that it could wait for, what the price of the carrier's time multiplies its haulage by.
    pub scarcity: Vec<f64>,
    /// That of the slowest depot, from which the direct trips are timed.
    pub home: SiteId,
    pub direct: Direct,
    /// One for each step that is remembered, the cheapest first.
    pub lifts: Vec<Lift>,
}

/// Works out the prospects at one dispatch.
pub struct Prospector<'p> {
    pub situation: &'p Situation<'p>,
    pub prices: &'p Prices,
    pub usual_fares: &'p UsualFares,
    pub lifts: &'p Lifts<'p>,
    pub direct_trips: DirectTrips<'p>,
    /// For each class.
    pub class_factors: Vec<f64>,
}

/// A depot's part in carrying a sort.
struct Supplier {
    depot: usize,
    trip: LoneTrip,
    share: f64,
}

impl Prospector<'_> {
    /// Some depot must have a trip for the sort.
    pub fn of(&self, id: SortId, today: &Day, memory: &mut Memory) -> Prospects {
        let Situation { calendar, tuning, depots, sorts, capacities, .. } = *self.situation;
        let sort = &sorts.all[id];
        let suppliers = self.suppliers(sort);
        let mean = |of: &dyn Fn(&Supplier) -> f64| suppliers.iter().map(|one| one.share * of(one)).sum::<f64>();
        let alone = mean(&|one| one.trip.fare);
        let price_of_time = |step: usize, one: &Supplier| {
            self.prices.over(one.depot, step, depots.all[one.depot].steps_taken(calendar, step, one.trip.hours))
        };
        let scarcity =
            (0..calendar.waiting_times().len()).map(|step| 1.0 + mean(&|one| price_of_time(step, one)) / alone);

        let (car, slot) = (&sort.car, mean(&|one| one.trip.fare / capacities[one.depot].load));
        let (way, class_factor) = (((car.from, car.to), sort.pool), self.class_factors[usize::from(car.class)]);
        let fare = slot * class_factor * self.usual_fares.of(way, tuning.guess_weight);
        // Any of its depots may be the one to have a carrier at the last moment.
        let slowest = suppliers.iter().max_by(|a, b| a.trip.hours_to_deliver.total_cmp(&b.trip.hours_to_deliver));
        let home = depots.all[slowest.expect("some depot has a trip for it").depot].home;
        Prospects {
            alone,
            load: mean(&|one| capacities[one.depot].load),
            payer: Payer { way, slot, class_factor, fare },
            steps_if_direct: mean(&|one| {
                depots.all[one.depot].steps_held(calendar, one.trip.hours) / capacities[one.depot].load
            }),
            scarcity: scarcity.collect(),
            home,
            direct: self.direct_trips.of(car, home, today),
            lifts: memory.lifts(self.lifts, id, car, alone / tuning.lift_share),
        }
    }

    /// The depots of its pool that can take it, or else the cheapest that can. Their shares add up to one.
    fn suppliers(&self, sort: &Sort) -> Vec<Supplier> {
        // A pool that is new at a small dispatch has no shares yet.
        let share = |depot: usize| self.prices.shares.get(sort.pool).map_or(0.0, |shares| shares[depot]);
        let able = || {
            (0..sort.trips.len())
                .filter_map(|depot| Some(Supplier { depot, trip: sort.trips[depot]?, share: share(depot) }))
        };
        let total: f64 = able().map(|one| one.share).sum();
        if total > 0.0 {
            return able()
                .filter(|one| one.share > 0.0)
                .map(|one| Supplier { share: one.share / total, ..one })
                .collect();
        }
        let cheapest = able().min_by(|a, b| a.trip.fare.total_cmp(&b.trip.fare));
        Vec::from_iter(cheapest.map(|one| Supplier { share: 1.0, ..one }))
    }
}
