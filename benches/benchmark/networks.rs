//! Seeded random scenarios, for the tests of dispatching and for the program that fits its numbers.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const SPEED_KMH: f64 = 65.0;
const ROAD_FACTOR: f64 = 1.25;
const DRIVING_HOURS: f64 = 9.0;
const SLOTS: [[u32; 3]; 4] = [[3, 3, 2], [2, 3, 3], [4, 4, 2], [2, 2, 2]];
const WORKING_DAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// The text of `scenario.toml` and `sites.csv`. The plants are P0, P1 and so on, and the DCs D0, D1.
pub struct RandomNetwork {
    pub scenario: String,
    pub sites: String,
}

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn between(&mut self, least: f64, most: f64) -> f64 {
        self.0.random_range(least..most)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.random_range(0..choices.len())]
    }

    fn chance(&mut self, chance: f64) -> bool {
        self.0.random_bool(chance)
    }
}

#[derive(Clone, Copy)]
struct Place {
    x: f64,
    y: f64,
    share: f64,
}

impl Place {
    /// The days that the drive to another place takes, with its rests.
    fn days_to(self, other: Self) -> f64 {
        ROAD_FACTOR * (self.x - other.x).hypot(self.y - other.y) / SPEED_KMH / DRIVING_HOURS
    }
}

impl RandomNetwork {
    /// It has about `cars` a day. A `fleet` of 1 is roughly what full loads need, and one of 2 is ample.
    pub fn new(seed: u64, cars: f64, fleet: f64) -> Self {
        let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
        let width = dice.between(350.0, 1100.0);
        let counts = [dice.pick(&[1, 2, 2, 3]), (cars.sqrt() * dice.between(2.0, 4.5)) as usize];
        let mut place =
            |_| Place { x: dice.between(0.0, width), y: dice.between(0.0, width), share: dice.between(1.0, 4.0) };
        let [plants, dcs] = counts.map(|count| (0..count).map(&mut place).collect::<Vec<_>>());

        let (working_days, dispatches) = (dice.pick(&[5, 6, 7]), dice.pick(&[1, 1, 2]));
        let drives = plants.iter().flat_map(|plant| dcs.iter().map(|&dc| plant.days_to(dc)));
        let longest = drives.fold(0.0, f64::max).ceil();
        let promise = longest + (7 - working_days) as f64 + dice.pick(&[3.0, 4.0, 5.0]);
        let transfers = dice.between(0.08, 0.25);
        let mut scenario = format!(
            "seed = {seed}
            horizon = {{ start = 2027-03-01, warmup_days = 14, days = 42 }}
            network = {{ sites = 'sites.csv', road_factor = {ROAD_FACTOR} }}
            policy.dispatch = 'promises'
            sizes.kg = [1400, 1750, 2300]
            demand.outbound = {{ per_day = {cars}, promise_days = {promise}, arrivals = 'overdispersed', dispersion = {} }}
            demand.transfer = {{ per_day = {:.1}, promise_days = {}, to_warehouses = {} }}
            [operations]
            speed_kmh = {SPEED_KMH}
            working_days = {:?}
            dispatch_at = {:?}
            max_stops = {}
            {}\n",
            dice.pick(&[1.5, 2.0, 4.0]),
            cars * transfers,
            promise + longest + 1.0,
            dice.pick(&[0.0, 0.2, 0.5]),
            &WORKING_DAYS[..working_days],
            &["06:00", "14:00"][..dispatches],
            dice.pick(&[4, 5, 6, 7]),
            dice.pick(&["driving_hours_per_day = 9", "driving_hours_per_day = 9", "driver_rules = 'eu'"]),
        );
        let total_share = |places: &[Place]| places.iter().map(|place| place.share).sum::<f64>();
        for (number, plant) in plants.iter().enumerate() {
            // A carrier that is back waits for the next dispatch.
            let cycle = |dc: &Place| dc.share * (2.0 * plant.days_to(*dc) + 0.4).max(1.0 / dispatches as f64);
            let days_a_trip =
                dcs.iter().map(cycle).sum::<f64>() / total_share(&dcs) * (7.0 / working_days as f64).sqrt();
            let own_cars = cars * (1.0 + transfers / 2.0) * plant.share / total_share(&plants);
            scenario += &fleet_at(number, fleet * own_cars * days_a_trip, dice);
        }
        Self { scenario, sites: sites_table(&plants, &dcs) }
    }
}

/// One or two types with about so many slots in all, and sometimes a hire.
fn fleet_at(plant: usize, slots_in_all: f64, dice: &mut Dice) -> String {
    let types = dice.pick(&[1, 1, 2]);
    let mut entries = String::new();
    for kind in 0..types {
        let slots = dice.pick(&SLOTS);
        let size = f64::from(slots.iter().sum::<u32>());
        let count = (slots_in_all / f64::from(types) / size).round().max(1.0);
        let per_km = (0.5 + 0.09 * size) * dice.between(0.9, 1.1);
        let payload = if dice.chance(0.2) { format!("payload_kg = {}\n", 1750.0 * size) } else { String::new() };
        entries += &format!(
            "[[fleet]]\nid = 'own{plant}{kind}'\nhome = 'P{plant}'\ncount = {count}\nslots = {slots:?}\n{payload}\
             cost_per_km = {per_km:.2}\ncost_per_stop = 30\ncost_per_trip = 80\ncost_per_day = 200\n"
        );
    }
    if dice.chance(0.15) {
        entries += &format!(
            "[[fleet]]\nid = 'spot{plant}'\nhome = 'P{plant}'\ncount = 1\nhired = true\nslots = [3, 3, 2]\n\
             cost_per_km = 1.8\ncost_per_stop = 30\ncost_per_trip = 200\n"
        );
    }
    entries
}

fn sites_table(plants: &[Place], dcs: &[Place]) -> String {
    let mut table = String::from("id,kind,x,y,share\n");
    for (letter, kind, places) in [("P", "warehouse", plants), ("D", "dc", dcs)] {
        for (number, Place { x, y, share }) in places.iter().enumerate() {
            table += &format!("{letter}{number},{kind},{x:.1},{y:.1},{share:.2}\n");
        }
    }
    table
}
