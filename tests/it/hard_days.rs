//! Days on which no small step leads to the best plan: weight binds, or cars pay only together.

use carhaul::{Figures, PlanOptions, check, parse_day, plan};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

/// Each car goes from the plant, at the origin, to a DC of its own at some point.
fn planned(cars: Vec<([f64; 2], Value)>, carriers: Value, seed: u64) -> Figures {
    let (mut sites, mut entries) = (vec![json!({"id": "plant", "kind": "warehouse", "x": 0, "y": 0})], Vec::new());
    for (number, ([x, y], mut car)) in cars.into_iter().enumerate() {
        let id = number.to_string();
        sites.push(json!({"id": id, "kind": "dc", "x": x, "y": y}));
        for (key, text) in [("id", id.as_str()), ("from", "plant"), ("to", &id), ("class", "car")] {
            car[key] = json!(text);
        }
        entries.push(car);
    }
    let day =
        json!({"classes": ["car"], "distances": "euclidean", "sites": sites, "carriers": carriers, "cars": entries});
    let day = parse_day(&day.to_string()).unwrap();
    check(&day, &plan(&day, &PlanOptions::default().seed(seed)).plan).unwrap()
}

/// The DCs lie along one road, a km apart, and the last is 300 km away.
fn along_a_road(cars: u32, car: &Value) -> Vec<([f64; 2], Value)> {
    (0..cars).map(|number| ([f64::from(300 - number), 0.0], car.clone())).collect()
}

#[test]
fn four_light_carriers_give_way_to_a_heavy_one_that_pays_only_when_full() {
    let carriers = json!([
        {"id": "light", "home": "plant", "count": 24, "slots": [12], "payload_kg": 4600, "cost_per_trip": 100},
        {"id": "heavy", "home": "plant", "count": 24, "slots": [12], "payload_kg": 18100, "cost_per_trip": 2000},
    ]);
    for seed in 1..=3 {
        // Eight light trips would cost 800 + 2 × (300 + 297 + … + 279) = 5,432.
        let figures = planned(along_a_road(24, &json!({"kg": 1500, "required": true})), carriers.clone(), seed);
        assert_eq!((figures.required_left, figures.cost), (0, 2.0 * (2000.0 + 300.0 + 288.0)));
    }
}

#[test]
fn required_cars_all_ride_where_the_payloads_only_just_hold_them() {
    for seed in 0..10 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (mut cars, mut carriers) = (Vec::new(), Vec::new());
        // Each carrier's payload is that of some cars, and 40 kg.
        for (number, size) in [2, 3, 3, 6, 7].into_iter().enumerate() {
            let weights: Vec<u32> = (0..size).map(|_| 10 * random.random_range(110..290)).collect();
            let payload = weights.iter().sum::<u32>() + 40;
            carriers.push(json!({"id": number.to_string(), "home": "plant", "slots": [9], "payload_kg": payload}));
            for kg in weights {
                cars.push(([(); 2].map(|()| random.random_range(-300.0..300.0)), json!({"kg": kg, "required": true})));
            }
        }
        cars.shuffle(&mut random);
        assert_eq!(planned(cars, json!(carriers), 1).required_left, 0, "{seed}");
    }
}

#[test]
fn a_trip_is_opened_for_cars_that_pay_only_all_together() {
    let carriers = json!([{"id": "long", "home": "plant", "count": 3, "slots": [30], "cost_per_trip": 0}]);
    let objective = |value: f64| planned(along_a_road(30, &json!({"value": value})), carriers.clone(), 1).objective;
    assert_eq!([objective(21.0), objective(19.0)], [30.0 * 21.0 - 600.0, 0.0]);
}
