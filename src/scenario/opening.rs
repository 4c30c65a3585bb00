//! When a site lets carriers in.

use std::ops::Range;

use super::{DAY, Scenario, Time};
use crate::model::{SiteId, SiteKind};

/// The hours of a site that is not always open.
#[derive(Clone, Copy)]
pub struct Gate {
    /// As a time of day.
    opens: Time,
    length: Time,
    /// For each of a run's first seven days.
    opens_on: [bool; 7],
}

impl Gate {
    /// None if the site never closes.
    pub fn of(Scenario { operations, network, site_facts, start, .. }: &Scenario, site: SiteId) -> Option<Self> {
        let is_dc = network.site(site).kind == SiteKind::Dc;
        let [opens, closes] = site_facts[site.index()].hours.or(is_dc.then_some(operations.dc_hours))?;
        let length = closes.0 - opens.0 + if closes < opens { DAY } else { 0 };
        let opens_on =
            std::array::from_fn(|day| !is_dc || operations.dc_days.contains(&start.weekday_after(day as Time)));
        (length < DAY || opens_on.contains(&false)).then_some(Self { opens: opens.0, length, opens_on })
    }

    /// The spans in which it is open, without end, from the one that holds or follows a time.
    #[inline]
    pub fn openings(self, from: Time) -> impl Iterator<Item = Range<Time>> {
        let first = (from - self.opens - self.length).div_euclid(DAY) + 1;
        let days = (first..).filter(move |day| self.opens_on[day.rem_euclid(7) as usize]);
        days.map(move |day| day * DAY + self.opens..day * DAY + self.opens + self.length)
    }

    /// When a carrier that arrives at this time is let in.
    #[inline]
    pub fn admission(self, arrival: Time) -> Time {
        self.openings(arrival).next().map_or(arrival, |span| span.start.max(arrival))
    }
}
