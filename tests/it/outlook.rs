//! The wider view that a user's own policy gets.

use carhaul::{BuiltInPlanner, Day, DispatchPolicy, NaiveDateTime, Outlook, Plan, Scenario};

use crate::support::Project;

/// Looks at each dispatch, and leaves the planning to the built-in policy.
struct Onlooker<F>(BuiltInPlanner, F);

impl<F: FnMut(&Day, &Outlook)> DispatchPolicy for Onlooker<F> {
    fn dispatch(&mut self, _day: &Day, _now: NaiveDateTime) -> Plan {
        unreachable!("a run gives the outlook")
    }

    fn dispatch_with_outlook(&mut self, day: &Day, outlook: &Outlook) -> Plan {
        self.1(day, outlook);
        self.0.dispatch_with_outlook(day, outlook)
    }
}

fn watch(project: &Project, settings: &[&str], look: impl FnMut(&Day, &Outlook)) {
    let scenario: Scenario = carhaul::read_scenario(project.path(""), settings).unwrap();
    let watched = carhaul::simulate_with(&scenario, &mut Onlooker(BuiltInPlanner::new(&scenario), look)).unwrap();
    assert_eq!(watched.kpis.get("cost"), carhaul::simulate(&scenario).unwrap().kpis.get("cost"));
}

fn short(time: NaiveDateTime) -> String {
    time.format("%d %H:%M").to_string()
}

#[test]
fn it_has_the_promises_the_calendar_and_the_carriers_that_are_away() {
    // At 4 km/h the first car's trip takes 60 hours.
    let project = Project::with_orders(&["first,2027-03-01,W,A,small,1", "second,2027-03-01 09:30,W,A,small,1"]);
    let mut seen = Vec::new();
    watch(&project, &["operations.speed_kmh=4", "operations.working_days=['mon','tue','fri']"], |day, outlook| {
        if short(outlook.now()) == "02 08:00" {
            let (car, carrier) = (day.cars().next().unwrap().0, day.carriers().next().unwrap().0);
            seen.extend([outlook.ready_at(car), outlook.promised_at(car)]);
            seen.extend(outlook.later_dispatches().take(2).chain(outlook.returns(carrier)));
        }
    });
    assert_eq!(
        seen.into_iter().map(short).collect::<Vec<_>>(),
        ["01 09:30", "08 09:30", "05 08:00", "08 08:00", "03 20:00"]
    );
}

#[test]
fn likely_cars_follow_the_listed_ones_that_were_seen_and_no_later_ones() {
    let orders =
        ["a,2027-03-02 10:00,W,A,large,6", "b,2027-03-09 10:00,W,A,large,6", "c,2027-03-16 10:00,W,B,small,40"];
    let mut likely = Vec::new();
    watch(&Project::with_orders(&orders), &["horizon.days=21"], |day, outlook| {
        if short(outlook.now()) == "15 08:00" {
            likely.extend(outlook.likely_cars(6, 0).into_iter().map(|car| {
                let to = &day.network().site(car.car.to).id;
                format!("{to} {} {} {}", car.car.class, short(car.ready_at), short(car.promised_at))
            }));
        }
    });
    assert_eq!(likely, ["A 2 16 10:00 23 10:00"; 6]);
}

#[test]
fn likely_cars_follow_the_stated_volumes_and_calendar_but_are_not_the_real_ones() {
    let settings = [
        "demand.transfer.per_day=0",
        "demand.outbound.arrivals=fixed",
        "demand.shutdowns=[{from=2027-03-03,to=2027-03-03}]",
        "policy.dispatch=promises",
    ];
    let (mut futures, mut real) = (Vec::new(), Vec::new());
    watch(&Project::with_random_cars(), &settings, |day, outlook| {
        real.extend(day.cars().map(|(car, _)| outlook.ready_at(car)));
        if futures.is_empty() {
            futures.extend([0, 1].map(|sample| outlook.likely_cars(3, sample)));
        }
    });
    let on = |date: &str| futures[0].iter().filter(|car| short(car.ready_at).starts_with(date)).count();
    assert_eq!(["02", "03", "04", "05"].map(on), [5, 0, 5, 0]);
    assert!(futures[0].iter().all(|car| !real.contains(&car.ready_at)));
    assert_ne!(futures[0].last().unwrap().ready_at, futures[1].last().unwrap().ready_at);
}

#[test]
fn a_planner_that_is_used_again_begins_afresh() {
    let project = Project::with_random_cars();
    let [march, june] = ["2027-03-01", "2027-06-01"].map(|start| {
        carhaul::read_scenario(project.path(""), &["policy.dispatch=promises", &format!("horizon.start={start}")])
            .unwrap()
    });
    let mut planner = BuiltInPlanner::new(&march);
    carhaul::simulate_with(&march, &mut planner).unwrap();
    let again = carhaul::simulate_with(&june, &mut planner).unwrap();
    assert_eq!(again.kpis.get("cost"), carhaul::simulate(&june).unwrap().kpis.get("cost"));
}
