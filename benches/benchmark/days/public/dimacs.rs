//! The `SD` files of the 12th DIMACS challenge's split-delivery track.
//!
//! A file has the number of customers and the capacity, a line of demands, and x and y of the depot and each customer.

use std::path::Path;

use super::super::file::Position;
use super::instance::{Customer, Instance, MAX_SLOTS};
use super::text::Lines;

/// The shortest length of any entrant for SD1 to SD21, from the results in the README of
/// <https://github.com/HUST-Smart/Alkaid-SDVRP>. The set has no solution files.
const PUBLISHED_LENGTHS: [u32; 21] = [
    22_828, 70_828, 43_060, 63_108, 139_059, 83_120, 364_000, 506_828, 204_424, 268_473, 1_328_000, 721_353, 1_011_040,
    1_071_550, 1_508_948, 338_109, 2_649_273, 1_419_369, 1_998_716, 3_963_513, 1_127_095,
];

/// Far above any demand of the set. It keeps a wrong digit from filling the memory with cars.
const MAX_CARS_PER_CUSTOMER: usize = 1000;

pub fn published_length(name: &str) -> Option<f64> {
    let number: usize = name.strip_prefix("SD")?.parse().ok()?;
    PUBLISHED_LENGTHS.get(number.checked_sub(1)?).copied().map(f64::from)
}

pub fn read(file: &Path) -> Result<Instance, String> {
    let mut lines = Lines::read(file)?;

    let wanted = "the number of customers and the capacity";
    let size_line = lines.next_for(wanted)?;
    let (count, capacity) = match size_line.numbers::<usize>(2, wanted)?[..] {
        [count, capacity] if count > 0 && capacity > 0 => (count, capacity),
        _ => return Err(size_line.unexpected(wanted)),
    };

    let wanted = format!("{count} demands");
    let demand_line = lines.next_for(&wanted)?;
    let demands: Vec<usize> = demand_line.numbers(count, &wanted)?;

    // Given the routes, the deliveries are a flow, so some optimum splits them only into multiples of this.
    let car_size = demands.iter().copied().fold(capacity, greatest_common_divisor);
    let slots = capacity / car_size;
    if slots > MAX_SLOTS {
        let fault = format!("the capacity makes {slots} slots, and a carrier has at most {MAX_SLOTS}");
        return Err(size_line.error(&format!("{fault}; choose one of SD1 to SD21")));
    }
    if demands.iter().any(|demand| demand / car_size > MAX_CARS_PER_CUSTOMER) {
        return Err(demand_line.unexpected(&format!("demands of at most {MAX_CARS_PER_CUSTOMER} cars")));
    }

    let depot = read_position(&mut lines, "the depot")?;
    let mut customers = Vec::new();
    for (index, demand) in demands.iter().enumerate() {
        let position = read_position(&mut lines, &format!("customer {}", index + 1))?;
        customers.push(Customer { position, cars: demand / car_size });
    }
    lines.finish()?;
    Ok(Instance { slots, depot, customers })
}

fn read_position(lines: &mut Lines, whose: &str) -> Result<Position, String> {
    let wanted = format!("x and y of {whose}");
    let line = lines.next_for(&wanted)?;
    match line.numbers::<f64>(2, &wanted)?[..] {
        [x, y] if x.is_finite() && y.is_finite() => Ok(Position::Plane { x, y }),
        _ => Err(line.unexpected(&wanted)),
    }
}

fn greatest_common_divisor(first: usize, second: usize) -> usize {
    if second == 0 { first } else { greatest_common_divisor(second, first % second) }
}
