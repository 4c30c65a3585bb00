//! Sets a dispatch rule of your own against the planner: `cargo run --release --example own_policy`.

use carhaul::{Car, CarId, Carrier, Day, DispatchPolicy, NaiveDateTime, Plan, Stop, Trip};

/// Each free carrier takes the most urgent car, and whatever else fits from the same lane.
struct OneLaneAtATime;

impl DispatchPolicy for OneLaneAtATime {
    fn dispatch(&mut self, day: &Day, _now: NaiveDateTime) -> Plan {
        let mut waiting: Vec<(CarId, &Car)> = day.cars().collect();
        waiting.sort_by(|a, b| b.1.value.total_cmp(&a.1.value));
        let mut plan = Plan::default();
        for (id, carrier) in day.carriers() {
            for _ in 0..carrier.count {
                let Some(&(_, first)) = waiting.first() else { return plan };
                let mut free = carrier.slots.clone();
                let rides = |(_, car): &mut (CarId, &Car)| {
                    (car.from, car.to) == (first.from, first.to) && take_slot(&mut free, car)
                };
                let cars: Vec<CarId> = waiting.extract_if(.., rides).map(|(id, _)| id).collect();
                if !cars.is_empty() {
                    plan.trips.push(Trip::new(id, direct_stops(carrier, first, cars)));
                }
            }
        }
        plan
    }
}

/// Takes the smallest free slot that the car fits, if there is one.
fn take_slot(free: &mut [u32], car: &Car) -> bool {
    free[usize::from(car.class)..].iter_mut().find(|count| **count > 0).map(|count| *count -= 1).is_some()
}

/// A trip starts and ends at home, which may be an end of the lane itself.
fn direct_stops(carrier: &Carrier, lane: &Car, cars: Vec<CarId>) -> Vec<Stop> {
    let home = || Stop::new(carrier.home, Vec::new(), Vec::new());
    let mut stops = vec![Stop::new(lane.from, Vec::new(), cars.clone()), Stop::new(lane.to, cars, Vec::new())];
    if lane.from != carrier.home {
        stops.insert(0, home());
    }
    if lane.to != carrier.home {
        stops.push(home());
    }
    stops
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scenario = carhaul::read_scenario("scenarios/replay", &[])?;
    let runs = [
        ("one lane at a time", carhaul::simulate_with(&scenario, &mut OneLaneAtATime)?),
        ("the planner", carhaul::simulate(&scenario)?),
    ];
    for (name, run) in runs {
        let [cost, on_time] = ["cost_per_car", "on_time_rate"].map(|kpi| run.kpis.get(kpi).unwrap_or(f64::NAN));
        println!("{name}: {cost:.2} per car, {:.1}% on time", 100.0 * on_time);
    }
    Ok(())
}
