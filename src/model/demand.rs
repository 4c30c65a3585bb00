//! Outbound cars and transfers.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::SiteKind;

/// The two kinds of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Demand {
    /// A car that starts at a warehouse.
    Outbound,
    /// A car that starts at a distribution centre.
    Transfer,
}

impl Demand {
    pub(crate) const BOTH: [Self; 2] = [Self::Outbound, Self::Transfer];

    /// Of a car that a file gives no kind, by the site where it first stands.
    pub(crate) fn starting_at(kind: SiteKind) -> Self {
        match kind {
            SiteKind::Warehouse => Self::Outbound,
            SiteKind::Dc => Self::Transfer,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Outbound => "outbound",
            Self::Transfer => "transfer",
        }
    }
}
