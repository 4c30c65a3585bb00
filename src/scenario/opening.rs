//! When a site lets carriers in.

use std::ops::Range;

use super::{DAY, Scenario, Time};
use crate::model::{SiteId, SiteKind};

/// The spans in which a site is open, without end, from the one that holds or follows a time.
/// None if it has no opening hours.
pub fn openings(scenario: &Scenario, site: SiteId, from: Time) -> Option<impl Iterator<Item = Range<Time>>> {
    let Scenario { operations, network, site_facts, start, .. } = scenario;
    let is_dc = network.site(site).kind == SiteKind::Dc;
    let [opens, closes] = site_facts[site.index()].hours.or(is_dc.then_some(operations.dc_hours))?;
    let length = closes.0 - opens.0 + if closes < opens { DAY } else { 0 };
    let is_open_on = move |&day: &Time| !is_dc || operations.dc_days.contains(&start.weekday_after(day));
    let spans = (from / DAY - 1..).filter(is_open_on).map(move |day| day * DAY + opens.0..day * DAY + opens.0 + length);
    Some(spans.skip_while(move |span| span.end <= from))
}

/// When a carrier that arrives at this time is let in.
pub fn admission(scenario: &Scenario, site: SiteId, arrival: Time) -> Time {
    openings(scenario, site, arrival).and_then(|mut spans| spans.next()).map_or(arrival, |span| span.start.max(arrival))
}

pub fn is_always_open(scenario: &Scenario, site: SiteId) -> bool {
    let Some(spans) = openings(scenario, site, 0) else { return true };
    let week: Vec<Range<Time>> = spans.take(8).collect();
    week.windows(2).all(|pair| pair[0].end == pair[1].start)
}
