//! How things really stand before a dispatch, and what the dispatcher wants of it.

use std::collections::HashMap;
use std::sync::Arc;

use super::driving::used::HoursUsed;
use super::roster::Unit;
use super::{Order, Time};
use crate::model::SiteId;

#[derive(Clone)]
pub struct Present {
    /// Nothing that happened later is known.
    pub at: Time,
    /// The first fixed dispatch from then on.
    pub dispatch: Time,
    /// The cars that have left their origin, by their ids.
    pub gone: HashMap<Arc<str>, Gone>,
    /// Every owned one.
    pub trucks: Vec<RealTruck>,
    /// In the order in which they were made.
    pub choices: Vec<Choice>,
    /// For each site.
    pub addresses: Vec<SiteLabel>,
    /// Of the cars that have not left, as far as the orders have them.
    pub labels: HashMap<Arc<str>, CarLabel>,
}

/// It has at least one of its times.
#[derive(Clone, Copy)]
pub struct Gone {
    pub loaded_at: Option<Time>,
    pub delivered_at: Option<Time>,
    pub truck: Option<Unit>,
    pub subcontractor: Option<usize>,
}

#[derive(Clone)]
pub struct RealTruck {
    pub unit: Unit,
    /// What its users call it.
    pub name: String,
    /// None if the table does not list it.
    pub next_free: Option<NextFree>,
}

#[derive(Clone, Copy)]
pub struct NextFree {
    pub site: SiteId,
    pub at: Time,
    /// By then. None if the table does not say.
    pub hours: Option<HoursUsed>,
}

#[derive(Clone)]
pub struct Choice {
    /// Of its row, for messages.
    pub place: String,
    pub wish: Wish,
    /// The ids of the cars that it is about.
    pub cars: Vec<Arc<str>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wish {
    Hold,
    Insist,
    Put(Unit),
    /// The truck takes these cars and no others. With none, it keeps the load that it has.
    Fix(Unit),
    Out(Unit),
}

/// What a driver needs to find a site. Each part may be empty.
#[derive(Clone, Default)]
pub struct SiteLabel {
    pub name: String,
    pub town: String,
}

/// And to find a car.
#[derive(Clone, Default)]
pub struct CarLabel {
    pub vin: String,
    pub model: String,
}

impl Gone {
    pub fn left_by(self) -> Time {
        self.loaded_at.or(self.delivered_at).unwrap_or(0)
    }
}

impl Wish {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hold => "hold",
            Self::Insist => "insist",
            Self::Put(_) => "put",
            Self::Fix(_) => "fix",
            Self::Out(_) => "out",
        }
    }

    pub fn truck(self) -> Option<Unit> {
        match self {
            Self::Hold | Self::Insist => None,
            Self::Put(unit) | Self::Fix(unit) | Self::Out(unit) => Some(unit),
        }
    }
}

impl Present {
    /// None for a hired one.
    pub fn truck(&self, unit: Unit) -> Option<&RealTruck> {
        self.trucks.iter().find(|truck| truck.unit == unit)
    }

    /// Whether a car is still at its origin, and ready by the dispatch.
    pub fn waits(&self, order: &Order) -> bool {
        order.ready_at <= self.dispatch && !self.gone.contains_key(&order.id)
    }
}
