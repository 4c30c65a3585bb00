//! Who plans a day whose cars have their values.

use std::collections::HashSet;

use chrono::NaiveDateTime;

use super::crews::{Planning, Task};
use super::delays::Delays;
use super::giving::Giving;
use super::outlook::Outlook;
use super::places::Places;
use super::promises::{ByPromises, Tuning};
use super::urgency::with_carriers_needed_at_home;
use crate::model::{Day, Plan};
use crate::planner::{Effort, PlanOptions, Types, Values, plan};
use crate::random::derive;
use crate::scenario::Scenario;
use crate::scenario::planners_clock::needs_drivers;
use crate::scenario::policy::Dispatching;
use crate::sim::fleet::carriers::Fleet;

/// Decides which waiting cars leave on which trips.
pub trait DispatchPolicy {
    /// Plans one dispatch. The day holds the cars that wait and the carriers that are free, and nothing
    /// of the future. The cars' values follow the scenario's `[urgency]`, however it is dispatched.
    /// The plan is checked, and one that breaks a rule ends the run with an error.
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan;

    /// The same with a wider view. A run calls this one, and by default it calls [`Self::dispatch`].
    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        self.dispatch(day, outlook.now())
    }
}

/// The planner with the settings of a scenario's `[planner]` section.
///
/// [`dispatch`](DispatchPolicy::dispatch) plans a day with the values that its cars have. Given the
/// outlook of a run that is dispatched by promises, it first values them anew, provided that the day
/// is the one that came with the outlook. Only then does it know the drivers' hours, too.
#[derive(Clone, Debug)]
pub struct BuiltInPlanner {
    options: PlanOptions,
    hired_ids: HashSet<String>,
    tuning: Tuning,
    promises: Option<ByPromises>,
    places: Places,
    last_dispatch: Option<NaiveDateTime>,
}

impl BuiltInPlanner {
    /// The policy that [`simulate`](crate::simulate) uses for this scenario.
    pub fn new(scenario: &Scenario) -> Self {
        let settings = scenario.planner;
        let effort = Some(settings.iterations.map_or(Effort::Scaled(settings.effort), Effort::Iterations));
        let (algorithm, paper) = (settings.algorithm, settings.paper);
        let values = if scenario.policy.dispatch == Dispatching::Urgency { Values::Lever } else { Values::Real };
        let hired = scenario.fleet.iter().filter(|(entry, _)| entry.hired);
        Self {
            options: PlanOptions { algorithm, seed: scenario.seed, effort, values, paper, ..PlanOptions::default() },
            hired_ids: hired.map(|(entry, _)| entry.id.clone()).collect(),
            tuning: Tuning::default(),
            promises: None,
            places: Places::default(),
            last_dispatch: None,
        }
    }

    /// For the program that fits the tuning. It is no part of the library's interface.
    #[doc(hidden)]
    #[must_use]
    pub fn tuned(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }

    /// As [`DispatchPolicy::dispatch_with_outlook`], and shows the day as it is planned.
    pub(crate) fn dispatch_showing(&mut self, day: &Day, outlook: &Outlook, show: impl FnOnce(&Day)) -> Plan {
        if !outlook.belongs_to(day) {
            self.begin_at(outlook);
            show(day);
            return self.plan(day, outlook.now(), 1.0);
        }
        self.dispatch_through(day, outlook, |task, plan| {
            show(task.day);
            task.plan(plan)
        })
    }

    /// Prices the outlook's own day, and leaves the trips to `decide`, which is given the planner.
    pub(in crate::sim) fn dispatch_through(
        &mut self,
        day: &Day,
        outlook: &Outlook,
        decide: impl FnOnce(Task, Planning) -> Plan,
    ) -> Plan {
        self.begin_at(outlook);
        self.look_at_places(outlook);
        if outlook.scenario.policy.dispatch == Dispatching::Urgency {
            return self.by_values(day, outlook, decide);
        }
        let mut promises = self.promises.take().unwrap_or_else(|| ByPromises::new(outlook, self.tuning));
        let planning = |day: &Day, effort: f64| self.plan(day, outlook.now(), effort);
        let plan = promises.dispatch(day, outlook, &self.places, |task| decide(task, &planning));
        self.promises = Some(promises);
        plan
    }

    /// The cars that it has sent will not arrive as they were planned.
    pub(in crate::sim) fn await_no_deliveries(&mut self) {
        self.promises.iter_mut().for_each(|promises| promises.learnt.delays.await_none());
    }

    /// It goes on with what it has learnt, in a scenario whose orders have been the same so far.
    pub(in crate::sim) fn meet_other_orders(&mut self, scenario: &Scenario) {
        self.promises.iter_mut().for_each(|promises| promises.meet_other_orders(scenario));
    }

    /// The same for a fleet that has grown.
    pub(in crate::sim) fn meet_another_fleet(&mut self, fleet: &Fleet) {
        self.promises.iter_mut().for_each(|promises| promises.meet_another_fleet(fleet));
    }

    /// Plans by its cars' values a day that a policy has changed. If the scenario needs the drivers, and the day still has
    /// the sites and the carriers of the `real` one, it knows their hours. It is no part of the library's interface.
    #[doc(hidden)]
    pub fn dispatch_changed(&mut self, day: &Day, real: &Day, outlook: &Outlook) -> Plan {
        let sites = |day: &Day| day.network.sites.iter().map(|site| site.id.clone()).collect::<Vec<_>>();
        let fleet =
            |day: &Day| day.carriers.iter().map(|one| (one.id.clone(), one.count, one.start())).collect::<Vec<_>>();
        if !needs_drivers(outlook.scenario) || sites(day) != sites(real) || fleet(day) != fleet(real) {
            return self.dispatch(day, outlook.now());
        }
        self.look_at_places(outlook);
        self.by_values(day, outlook, |task, plan| task.plan(plan))
    }

    fn look_at_places(&mut self, outlook: &Outlook) {
        if outlook.on_call.occasion.is_fixed {
            self.places = Places::new(outlook);
        }
    }

    fn by_values(&self, day: &Day, outlook: &Outlook, decide: impl FnOnce(Task, Planning) -> Plan) -> Plan {
        let mut day = with_carriers_needed_at_home(day, outlook).unwrap_or_else(|| day.clone());
        self.places.price_ends(&mut day, outlook);
        let giving = outlook.belongs_to(&day).then(|| Giving::by_urgency(&day, outlook));
        for (car, value) in giving.iter().flat_map(Giving::values) {
            let car = &mut day.cars[car.index()];
            (car.value, car.required) = (value, false);
        }
        decide(Task { day: &day, outlook, promises: &[] }, &|day, effort| self.plan(day, outlook.now(), effort))
    }

    /// Those that it has met in a run by promises.
    pub(in crate::sim) fn delays(&self) -> Option<Delays> {
        self.promises.as_ref().map(|promises| promises.learnt.delays.clone())
    }

    fn begin_at(&mut self, outlook: &Outlook) {
        self.last_dispatch.take_if(|_| outlook.is_first());
        self.begin(outlook.now());
    }

    fn begin(&mut self, now: NaiveDateTime) {
        // A clock that has not moved on belongs to another run.
        if self.last_dispatch.replace(now).is_none_or(|last| last >= now) {
            self.promises = None;
        }
    }

    /// Of carriers that are alike, the hired ones leave last.
    fn plan(&self, day: &Day, now: NaiveDateTime, share_of_the_effort: f64) -> Plan {
        let effort = self.options.effort.map(|effort| match effort {
            Effort::Scaled(factor) => Effort::Scaled(factor * share_of_the_effort),
            Effort::Iterations(count) => Effort::Iterations((count as f64 * share_of_the_effort).ceil() as u64),
            Effort::Time(time) => Effort::Time(time.mul_f64(share_of_the_effort)),
        });
        let seed = derive(self.options.seed, "planner", now.and_utc().timestamp() as u64);
        let mut types = Types::of(day);
        types.put_last(|carrier| self.hired_ids.contains(&carrier.id));
        types.onto_rows(plan(&types.merged, &PlanOptions { effort, seed, ..self.options.clone() }).plan)
    }
}

impl DispatchPolicy for BuiltInPlanner {
    fn dispatch(&mut self, day: &Day, now: NaiveDateTime) -> Plan {
        self.begin(now);
        self.plan(day, now, 1.0)
    }

    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        self.dispatch_showing(day, outlook, |_| ())
    }
}
