//! The cars that a figure is about.

use crate::model::Demand;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cars {
    All,
    Outbound,
    Transfer,
}

impl Cars {
    pub const EACH: [Self; 3] = [Self::All, Self::Outbound, Self::Transfer];
    /// In the order of [`Demand::BOTH`].
    pub const BY_DEMAND: [Self; 2] = [Self::Outbound, Self::Transfer];

    /// None for all cars.
    pub fn demand(self) -> Option<Demand> {
        match self {
            Self::All => None,
            Self::Outbound => Some(Demand::Outbound),
            Self::Transfer => Some(Demand::Transfer),
        }
    }
}

impl From<Demand> for Cars {
    fn from(demand: Demand) -> Self {
        Self::BY_DEMAND[demand as usize]
    }
}
