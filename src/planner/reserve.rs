//! Plans the dispatches of a run so that a carrier which never moves has no say in them.
//!
//! A search's random draws and its effort follow the carriers that it is given, even those that it
//! leaves idle. So carriers that have never moved are held in reserve, and join a search only when
//! a [`draft`], which draws nothing at random, finds work for them.

use std::collections::BTreeMap;

use super::problem::types::Types;
use super::search::ialns::draft::draft;
use super::{PlanOptions, plan};
use crate::model::{CarId, Carrier, Day, Plan, TypeKey};

/// What earlier dispatches have shown of each type.
#[derive(Clone, Debug, Default)]
pub struct Reserve(BTreeMap<TypeKey, Stock>);

#[derive(Clone, Copy, Debug, Default)]
struct Stock {
    /// The most that were ever free at once. Any more than that are new.
    most_free: usize,
    /// A type's carriers leave in a fixed order, so as many have never moved as have always stayed behind.
    never_moved: usize,
}

impl Reserve {
    /// Plans the run's next dispatch. Of carriers that are alike, the hired ones leave last.
    ///
    /// The draft multiplies the cars' values by `markup`. It is a quick plan, and would otherwise miss most of the trips
    /// that only just pay.
    pub fn plan(&mut self, day: &Day, markup: f64, options: &PlanOptions, is_hired: impl Fn(&Carrier) -> bool) -> Plan {
        let mut types = Types::of(day);
        types.put_last(is_hired);
        let day = &types.merged;
        let mut working = Vec::new();
        for carrier in &day.carriers {
            let stock = self.0.entry(carrier.type_key()).or_default();
            stock.never_moved += carrier.count.saturating_sub(stock.most_free);
            stock.most_free = stock.most_free.max(carrier.count);
            working.push(carrier.count.saturating_sub(stock.never_moved));
        }
        let plan = plan_with_reserve(day, &working, markup, options);
        for (carrier, sent) in day.carriers.iter().zip(trips_by_type(day, &plan)) {
            let stock = self.0.entry(carrier.type_key()).or_default();
            stock.never_moved = stock.never_moved.min(carrier.count - sent);
        }
        types.onto_rows(plan)
    }
}

/// `working` has, for each type of the day, the free carriers that have moved before.
fn plan_with_reserve(day: &Day, working: &[usize], markup: f64, options: &PlanOptions) -> Plan {
    let free: Vec<usize> = day.carriers.iter().map(|carrier| carrier.count).collect();
    if free == working || day.cars.is_empty() {
        return plan(day, options).plan;
    }
    let mut marked_up = day.clone();
    marked_up.cars.iter_mut().for_each(|car| car.value *= markup);
    let drafted = trips_by_type(day, &draft(&marked_up));
    let mut called: Vec<usize> = working.iter().zip(drafted).map(|(&working, drafted)| working.max(drafted)).collect();
    if called.iter().all(|&count| count == 0) {
        // The search may find a first trip that pays where the draft has found none.
        called = free;
    }
    loop {
        let mut plan = plan(&day.with(with_counts(day, &called), day.cars.clone()), options).plan;
        let sent = trips_by_type(day, &plan);
        // A reserve that was called in vain has still swayed the search, which is repeated without it.
        let needed = |index: usize| if sent[index] > working[index] { called[index] } else { working[index] };
        let needed: Vec<usize> = (0..called.len()).map(needed).collect();
        if needed == called {
            add_trips_for_the_rest(day, &called, &mut plan);
            return plan;
        }
        called = needed;
    }
}

/// Offers the cars that a plan leaves to the reserve of each type whose called carriers all have a trip.
fn add_trips_for_the_rest(day: &Day, called: &[usize], plan: &mut Plan) {
    let sent = trips_by_type(day, plan);
    let spare = |index: usize| if sent[index] == called[index] { day.carriers[index].count - sent[index] } else { 0 };
    let spare: Vec<usize> = (0..called.len()).map(spare).collect();
    let carried = plan.carried(day);
    let left: Vec<CarId> = day.cars().map(|(id, _)| id).filter(|id| !carried[id.index()]).collect();
    if left.is_empty() || spare.iter().all(|&count| count == 0) {
        return;
    }
    let rest = day.with(with_counts(day, &spare), left.iter().map(|&id| day.car(id).clone()).collect());
    for mut trip in draft(&rest).trips {
        trip.renumber(|car| left[car.index()]);
        plan.trips.push(trip);
    }
}

fn with_counts(day: &Day, counts: &[usize]) -> Vec<Carrier> {
    day.carriers.iter().zip(counts).map(|(carrier, &count)| Carrier { count, ..carrier.clone() }).collect()
}

fn trips_by_type(day: &Day, plan: &Plan) -> Vec<usize> {
    let mut trips = vec![0; day.carriers.len()];
    plan.trips.iter().for_each(|trip| trips[trip.carrier.index()] += 1);
    trips
}
