//! CVRPLIB's `.vrp` and `.sol` files.
//!
//! Only unit demands are taken. carhaul may split a customer's cars between trips, which the original problem forbids.

use std::path::Path;

use super::super::file::Position;
use super::instance::{Customer, Instance, MAX_SLOTS};
use super::text::{Line, Lines};

const ANOTHER: &str = "choose an X instance with unit demands, such as X-n157-k13";

struct Header {
    /// The depot and the customers.
    nodes: usize,
    capacity: usize,
}

pub fn read(file: &Path) -> Result<Instance, String> {
    let mut lines = Lines::read(file)?;
    let header = read_header(&mut lines)?;
    let depot = read_position(&mut lines, 1)?;
    let mut customers = Vec::new();
    for node in 2..=header.nodes {
        customers.push(Customer { position: read_position(&mut lines, node)?, cars: 1 });
    }
    read_word(&mut lines, "DEMAND_SECTION")?;
    for node in 1..=header.nodes {
        check_demand(&mut lines, node)?;
    }
    // The list of depots, which must be node 1 alone.
    for word in ["DEPOT_SECTION", "1", "-1", "EOF"] {
        read_word(&mut lines, word)?;
    }
    lines.finish()?;
    Ok(Instance { slots: header.capacity, depot, customers })
}

/// The number on the `Cost` line, which follows the routes.
pub fn published_length(solution: &Path) -> Result<f64, String> {
    let wanted = "a line such as \"Cost 16876\"";
    let mut lines = Lines::read(solution)?;
    loop {
        let line = lines.next_for(wanted)?;
        if let Some(cost) = line.text.to_lowercase().strip_prefix("cost") {
            let length = cost.trim_start_matches(':').trim().parse::<f64>().ok();
            return length.filter(|length| length.is_finite() && *length > 0.0).ok_or_else(|| line.unexpected(wanted));
        }
    }
}

/// Reads up to and including `NODE_COORD_SECTION`.
fn read_header(lines: &mut Lines) -> Result<Header, String> {
    let (mut nodes, mut capacity) = (None, None);
    let mut is_euclidean = false;
    loop {
        let line = lines.next_for("NODE_COORD_SECTION")?;
        if line.text == "NODE_COORD_SECTION" {
            let (Some(nodes), Some(capacity), true) = (nodes, capacity, is_euclidean) else {
                return Err(line.error("DIMENSION, CAPACITY and EDGE_WEIGHT_TYPE must all come before this; add them"));
            };
            return Ok(Header { nodes, capacity });
        }
        let (key, value) = line.text.split_once(':').ok_or_else(|| line.unexpected("KEY : VALUE"))?;
        match (key.trim(), value.trim()) {
            ("NAME" | "COMMENT", _) | ("TYPE", "CVRP") => {}
            ("EDGE_WEIGHT_TYPE", "EUC_2D") => is_euclidean = true,
            ("DIMENSION", value) => nodes = Some(positive(&line, value)?),
            ("CAPACITY", value) => capacity = Some(slots(&line, value)?),
            (key, value) => return Err(line.error(&format!("{key} {value} is not supported; {ANOTHER}"))),
        }
    }
}

fn positive(line: &Line, value: &str) -> Result<usize, String> {
    value.parse().ok().filter(|&number| number > 0).ok_or_else(|| line.unexpected("a whole number above 0"))
}

fn slots(line: &Line, value: &str) -> Result<usize, String> {
    let capacity = positive(line, value)?;
    if capacity > MAX_SLOTS {
        return Err(line.error(&format!("a carrier has at most {MAX_SLOTS} slots, not {capacity}; {ANOTHER}")));
    }
    Ok(capacity)
}

fn read_word(lines: &mut Lines, word: &str) -> Result<(), String> {
    let line = lines.next_for(word)?;
    if line.text == word { Ok(()) } else { Err(line.unexpected(word)) }
}

fn read_position(lines: &mut Lines, node: usize) -> Result<Position, String> {
    let wanted = format!("node {node} with its x and y");
    let line = lines.next_for(&wanted)?;
    match line.numbers::<f64>(3, &wanted)?[..] {
        [number, x, y] if number == node as f64 && x.is_finite() && y.is_finite() => Ok(Position::Plane { x, y }),
        _ => Err(line.unexpected(&wanted)),
    }
}

fn check_demand(lines: &mut Lines, node: usize) -> Result<(), String> {
    let wanted = format!("node {node} with its demand");
    let line = lines.next_for(&wanted)?;
    let supported = if node == 1 { 0 } else { 1 };
    match line.numbers::<usize>(2, &wanted)?[..] {
        [number, demand] if number == node && demand == supported => Ok(()),
        [number, demand] if number == node => {
            Err(line.error(&format!("node {node} has a demand of {demand}, not {supported}; {ANOTHER}")))
        }
        _ => Err(line.unexpected(&wanted)),
    }
}
