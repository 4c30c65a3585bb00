//! Every carrier's list of jobs, and what it costs.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::outings::{Outcome, Outings, homecoming};
use super::setting::Setting;
use crate::planner::multi_period::{Outlet, Ride, Spot, Tour};
use crate::scenario::Time;
use crate::sim::fleet::standing::Standing;
use crate::sim::hindsight::lots::{Lots, Rider};
use crate::sim::hindsight::stretch::Planned;
use crate::sim::records::Records;

/// The stops of a trip. Its first and last call are left open, as those depend on the carrier and on its jobs before.
pub type Job = Rc<Tour>;

/// New lists for some carriers, by their places among the hands.
pub type Draft = BTreeMap<usize, Vec<Job>>;

pub struct Step {
    pub job: Job,
    pub outcome: Outcome,
}

#[derive(Default)]
pub struct List {
    pub steps: Vec<Step>,
    homecoming: f64,
}

/// A job with its carrier and its time.
pub struct Booking {
    pub job: Job,
    pub hand: usize,
    pub at: Time,
}

pub struct Rota<'s> {
    pub outings: Outings<'s>,
    /// For each hand.
    pub lists: Vec<List>,
    /// A draft comes with its changes to these on trial.
    pub lots: Lots<'s>,
}

/// The part of a list that a draft changes, made anew.
struct Stretch {
    replaces: std::ops::Range<usize>,
    steps: Vec<Step>,
    homecoming: f64,
    dearer_by: f64,
}

impl<'s> Rota<'s> {
    pub fn of_run(setting: &'s Setting<'s>, run: &Records) -> Self {
        let (mut draft, mut hires) = (Draft::new(), BTreeMap::new());
        for (trip, rides) in run.trips.iter().zip(Planned::rides_of(run)).filter(|(_, rides)| !rides.is_empty()) {
            let mut unit = trip.unit;
            if setting.scenario.fleet[unit.entry].0.hired {
                let so_far = hires.entry((unit.entry, setting.scenario.date_of(trip.dispatched_at))).or_insert(0);
                (unit.number, *so_far) = (*so_far, *so_far + 1);
            }
            let hand = setting.hands.iter().position(|hand| hand.truck.unit == unit).expect("each carrier is a hand");
            let mut job = Tour::default();
            job.start(0, trip.legs[0].from);
            // Each leg adds the calls at its two ends, and those that meet are joined.
            for (leg, at) in trip.legs.iter().zip((0..).step_by(2)) {
                job.make_calls([Spot::After(at); 2], [leg.from, leg.to]);
            }
            job.rides = rides.iter().map(|ride| Ride { on: 2 * ride.on + 1, off: 2 * ride.off, ..*ride }).collect();
            job.drop_idle_stops();
            draft.entry(hand).or_default().push(Rc::new(job));
        }
        let rider =
            |record: usize| Rider { record, order: setting.orders[record], time_costs: setting.time_costs[record] };
        let (scenario, riders) = (setting.scenario, (0..run.cars.len()).map(rider).collect());
        let mut rota = Self {
            outings: Outings::new(setting),
            lists: setting.hands.iter().map(|_| List::default()).collect(),
            lots: Lots::of_run(scenario, riders, run, scenario.measured().end),
        };
        rota.adopt_if_below(draft, f64::INFINITY);
        rota
    }

    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.lists.iter().flat_map(|list| &list.steps)
    }

    pub fn cost(&self) -> f64 {
        let homecomings = self.lists.iter().map(|list| list.homecoming);
        self.steps().map(|step| step.outcome.cost).chain(homecomings).sum::<f64>() + self.lots.cost()
    }

    /// Of the middle one.
    pub fn cost_of_a_job(&self) -> f64 {
        let mut costs: Vec<f64> = self.steps().map(|step| step.outcome.cost).collect();
        costs.sort_by(f64::total_cmp);
        costs.get(costs.len() / 2).copied().unwrap_or(0.0)
    }

    /// In order of time. A job that was given up is offered to any carrier from the start.
    pub fn bookings(&self) -> Vec<Booking> {
        let mut bookings = Vec::new();
        for (hand, list) in self.lists.iter().enumerate() {
            let booking = |step: &Step| Booking { job: step.job.clone(), hand, at: step.outcome.left_at.unwrap_or(0) };
            bookings.extend(list.steps.iter().map(booking));
        }
        bookings.sort_by_key(|booking| booking.at);
        bookings
    }

    /// Takes a draft that adds less than this to the cost.
    pub fn adopt_if_below(&mut self, draft: Draft, allowed: f64) {
        let allowed = allowed - self.lots.rise();
        // Most drafts fail, so a first look ends where the times are as before. A driver's hours can tell much later.
        let same_times = |old: &Standing, new: &Standing| (old.since, old.site) == (new.since, new.site);
        let same_hours = |old: &Standing, new: &Standing| {
            same_times(old, new) && old.driver.is_like(&new.driver) && old.driver.nights_out == new.driver.nights_out
        };
        if self.remake(&draft, same_times).iter().map(|stretch| stretch.dearer_by).sum::<f64>() >= allowed {
            return;
        }
        let stretches = self.remake(&draft, same_hours);
        if stretches.iter().map(|stretch| stretch.dearer_by).sum::<f64>() < allowed {
            for (&hand, stretch) in draft.keys().zip(stretches) {
                self.lists[hand].steps.splice(stretch.replaces, stretch.steps);
                self.lists[hand].homecoming = stretch.homecoming;
            }
            self.lots.keep();
        }
    }

    fn remake(&mut self, draft: &Draft, is_as_before: impl Fn(&Standing, &Standing) -> bool) -> Vec<Stretch> {
        draft.iter().map(|(&hand, jobs)| self.remake_list(hand, jobs, &is_as_before)).collect()
    }

    fn remake_list(
        &mut self,
        hand: usize,
        jobs: &[Job],
        is_as_before: impl Fn(&Standing, &Standing) -> bool,
    ) -> Stretch {
        let (List { steps: old, homecoming: old_homecoming }, hand) =
            (&self.lists[hand], &self.outings.setting.hands[hand]);
        let is_kept = |(step, job): &(&Step, &Job)| Rc::ptr_eq(&step.job, job);
        let first = old.iter().zip(jobs).take_while(is_kept).count();
        let kept_last = old[first..].iter().rev().zip(jobs[first..].iter().rev()).take_while(is_kept).count();
        let at_home = Standing::at_home(hand.truck.roads, hand.truck.carrier.home);
        let before = |place: usize| place.checked_sub(1).map_or(&at_home, |last| &old[last].outcome.after);

        let (mut steps, mut end): (Vec<Step>, _) = (Vec::new(), old.len());
        for (job, left) in jobs[first..].iter().zip((1..=jobs.len() - first).rev()) {
            let standing = steps.last().map_or(before(first), |step| &step.outcome.after);
            if left <= kept_last && is_as_before(before(old.len() - left), standing) {
                end = old.len() - left;
                break;
            }
            let outcome = self.outings.make(hand, job, standing);
            steps.push(Step { job: job.clone(), outcome });
        }
        let last = steps.last().map_or(before(first), |step| &step.outcome.after);
        let homecoming =
            if end < old.len() { *old_homecoming } else { homecoming(hand, last, self.outings.setting.cars) };
        let cost = |steps: &[Step]| steps.iter().map(|step| step.outcome.cost).sum::<f64>();
        let dearer_by = cost(&steps) + homecoming - cost(&old[first..end]) - old_homecoming;
        Stretch { replaces: first..end, steps, homecoming, dearer_by }
    }
}
