//! Generated days. The paper gives their counts; the ranges here are our own.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{Car, Carrier, Day, Demand, Network, Position, Rules, Site, SiteId, SiteKind, Tariff, Weights};
use crate::random::Random;

const MAP_KM: usize = 500;
const SLOTS: (usize, usize) = (5, 10);
const OUTBOUND_VALUES: (usize, usize) = (1000, 3000);
const TRANSFER_VALUES: (usize, usize) = (2000, 4000);
/// The paper's Table 2.
pub const WEIGHTS: Weights = Weights { travel: 0.7, value: 0.2, carrier: 0.1 };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Size {
    Small,
    Medium,
    Large,
}

#[derive(Clone, Copy)]
pub struct Counts {
    pub dcs: usize,
    pub outbound: usize,
    pub transfers: usize,
    pub carriers: usize,
}

impl Size {
    pub const ALL: [Self; 3] = [Self::Small, Self::Medium, Self::Large];

    pub fn name(self) -> &'static str {
        ["small", "medium", "large"][self as usize]
    }

    pub fn counts(self) -> Counts {
        let times = self as usize + 1;
        Counts { dcs: 10 * times, outbound: 20 * times, transfers: 5 * times, carriers: [3, 6, 10][self as usize] }
    }
}

/// Needs one DC, and two if there are transfers. Each count has its own stream, and changes nothing but its own part.
pub fn generate(size: Size, counts: Counts, seed: u64) -> Day {
    let stream = |label: &str| Random::stream(seed, label, size as u64);
    let (mut places, mut fleet) = (stream("sites"), stream("carriers"));
    let sites: Vec<Site> = (0..=counts.dcs)
        .map(|index| {
            let [x, y] = [(); 2].map(|()| places.between(0, MAP_KM) as f64);
            let (id, kind) =
                if index == 0 { ("W".into(), SiteKind::Warehouse) } else { (format!("D{index}"), SiteKind::Dc) };
            Site { id, kind, position: Some(Position::Plane { x, y }) }
        })
        .collect();
    let km = |from: usize, to: usize| sites[from].position?.straight_km(sites[to].position?).map(f64::round);
    let carriers = (1..=counts.carriers).map(|number| {
        let mut slots = vec![0; 3];
        (0..fleet.between(SLOTS.0, SLOTS.1)).for_each(|_| slots[fleet.below(3)] += 1);
        let tariff = Tariff { per_km: 1.0, per_trip: 1.0, ..Tariff::default() };
        Carrier::new(format!("C{number}"), SiteId::new(0), slots, tariff)
    });
    let mut cars = Vec::new();
    for (prefix, count, values) in [("O", counts.outbound, OUTBOUND_VALUES), ("T", counts.transfers, TRANSFER_VALUES)] {
        let mut random = stream(prefix);
        cars.extend((1..=count).map(|number| {
            let to = random.below(counts.dcs);
            let from = if prefix == "O" { 0 } else { 1 + (to + 1 + random.below(counts.dcs - 1)) % counts.dcs };
            let (class, value) = (random.below(3) as u8, random.between(values.0, values.1) as f64);
            Car {
                id: format!("{prefix}{number}").into(),
                from: SiteId::new(from),
                to: SiteId::new(to + 1),
                class,
                demand: if prefix == "O" { Demand::Outbound } else { Demand::Transfer },
                value,
                required: false,
                kg: 0.0,
                promise: None,
            }
        }));
    }
    Day {
        timing: None,
        name: format!("Generated, {}, seed {seed}", size.name()),
        classes: Size::ALL.map(|class| class.name().into()).into(),
        weights: WEIGHTS,
        rules: Rules::default(),
        network: Arc::new(Network::new(sites.clone(), |from, to| km(from, to).unwrap_or_default())),
        carriers: carriers.collect(),
        cars,
    }
}
