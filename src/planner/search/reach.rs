//! How much of a plan one iteration of the default algorithm opens up.

use crate::planner::solution::Solution;

#[derive(Clone, Copy)]
pub struct Reach {
    /// The most stops in a run that is removed, usually and now and then.
    pub short_string: usize,
    pub long_string: usize,
    pub long_chance: f64,
    /// How many routes are tried besides the ruined ones: some nearby, and some with room to spare.
    pub neighbours: usize,
    pub roomy_routes: usize,
    /// How many draws among the routes at one site a removal makes before it goes on to the next site.
    pub draws_per_site: usize,
    /// How many sites offer their waiting lanes, and among how many of those nearest to the ruin they are drawn.
    pub offering_sites: usize,
    pub offer_reach: usize,
    /// The most lanes that a site offers, besides the one from a carrier's home.
    pub lanes_per_site: usize,
    /// The chance that a repair first places only the cars that are worth about as much as those that were removed.
    pub pricing_chance: f64,
    /// The chance that it places only a few cars of a lane at a time.
    pub few_cars_chance: f64,
    /// The chance that it places cars which do not pay, in the hope that others join them.
    pub venture_chance: f64,
    /// After a loss of so many typical legs it gives up.
    pub hopeless_legs: f64,
}

impl Reach {
    /// Short strings make for quick iterations, and the long ones get a route out of a rut.
    pub const USUAL: Self = Self {
        short_string: 3,
        long_string: 10,
        long_chance: 0.15,
        neighbours: 1,
        roomy_routes: 8,
        draws_per_site: 2,
        offering_sites: 5,
        offer_reach: 4,
        lanes_per_site: 2,
        pricing_chance: 0.75,
        few_cars_chance: 0.1,
        venture_chance: 0.1,
        hopeless_legs: f64::INFINITY,
    };
    /// For trips of a few stops. Many of them share a site, and trade its cars among themselves.
    pub const CLOSE: Self =
        Self { short_string: 2, roomy_routes: 4, draws_per_site: 4, offering_sites: 3, ..Self::USUAL };
    /// For such trips where carriers are to spare. A car then waits until it is offered to a trip that suits it.
    pub const SEEKING: Self = Self { long_chance: 0.1, offering_sites: 12, ..Self::CLOSE };
    /// The same for a search that ends long before it has tried everything. It offers more, and ventures less.
    pub const BRIEF: Self = Self {
        roomy_routes: 1,
        draws_per_site: 5,
        offering_sites: 5,
        lanes_per_site: 12,
        pricing_chance: 1.0,
        few_cars_chance: 0.8,
        venture_chance: 0.03,
        hopeless_legs: 2.5,
        ..Self::SEEKING
    };
    /// With limits on rides each try costs more, and a route with a free slot may be at its payload.
    pub const SPARING: Self = Self { roomy_routes: 3, ..Self::USUAL };
    /// See [`is_hemmed_in`].
    pub const WIDE: Self = Self { short_string: 6, long_string: 15, long_chance: 0.3, neighbours: 4, ..Self::SPARING };

    /// The same where room is not scarce, and a long trip should hear of every car that waits along its way.
    pub fn gleaning(self) -> Self {
        Self { offering_sites: 15, offer_reach: 12, pricing_chance: 0.0, ..self }
    }
}

/// Whether trips are long and bound by deadlines. A stop then fits in few places, so many must make way at once.
pub fn is_hemmed_in(solution: &Solution) -> bool {
    has_long_trips(solution) && solution.problem.ride_limits.iter().any(|limits| limits.leeway_clock().is_some())
}

pub fn has_long_trips(solution: &Solution) -> bool {
    const LONG_TRIP: usize = 6;
    let busy = solution.directory.busy();
    let stops: usize = busy.iter().map(|&id| solution.routes[id].stops().len()).sum();
    stops > LONG_TRIP * busy.len()
}
