//! The groups of cars by which figures are broken down.

use crate::model::{Demand, SiteId};
use crate::scenario::Scenario;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum By {
    All,
    Demand,
    Origin,
    Destination,
    /// The destination's.
    Region,
    Lane,
    Customer,
}

/// The customer of the cars that have none.
pub const NO_CUSTOMER: &str = "(no customer)";
/// The group that bears the cost of owning in days without a trip.
pub const NOBODY: &str = "(no cars carried)";

/// Between the ends of a lane, in its name.
pub const ARROW: &str = " → ";

impl By {
    const EACH: [Self; 6] = [Self::All, Self::Demand, Self::Origin, Self::Destination, Self::Region, Self::Lane];

    /// Those that a car's lane decides, and that tell something of this scenario.
    pub fn of(scenario: &Scenario) -> impl Iterator<Item = Self> + use<> {
        let has_regions = scenario.site_facts.iter().any(|facts| facts.region.is_some());
        Self::EACH.into_iter().filter(move |&by| by != Self::Region || has_regions)
    }

    /// As in the tables.
    pub fn name(self) -> &'static str {
        ["all", "demand", "origin", "destination", "region", "lane", "customer"][self as usize]
    }

    /// Of a lane's cars, if they have no customer.
    pub fn group_of(self, [from, to]: [SiteId; 2], scenario: &Scenario) -> String {
        let network = &scenario.network;
        match self {
            Self::All => "all".into(),
            Self::Demand => Demand::starting_at(network.site(from).kind).name().into(),
            Self::Origin => network.name(from).into(),
            Self::Destination => network.name(to).into(),
            Self::Region => scenario.site_facts[to.index()].region.as_deref().unwrap_or("(no region)").into(),
            Self::Customer => NO_CUSTOMER.into(),
            Self::Lane => format!("{}{ARROW}{}", network.name(from), network.name(to)),
        }
    }
}
