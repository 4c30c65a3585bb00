//! The kinds of site that a history's orders show.

use std::collections::BTreeMap;

use crate::input::scenario::{Certainty, Loaded};
use crate::model::SiteKind;
use crate::words::counted;

#[derive(Default)]
pub struct Shown {
    /// For `network.kinds`, by site.
    pub kinds: BTreeMap<String, SiteKind>,
    pub notices: Vec<String>,
}

/// The orders overrule a table's word up to the certainty `overruled`, and only where they leave no doubt.
pub fn shown_by_orders(loaded: &Loaded, overruled: Certainty) -> Shown {
    const MOST_NAMED: usize = 8;
    let (orders, sites) = (&loaded.scenario.orders, &loaded.scenario.network.sites);
    let mut flows = vec![[0; 2]; sites.len()];
    for order in orders.iter() {
        flows[order.from.index()][0] += 1;
        flows[order.to.index()][1] += 1;
    }
    let has_a_source = sites.iter().zip(&flows).any(|(site, flow)| site.kind == SiteKind::Warehouse && flow[0] > 0);
    // A dealer that has sent a car or two back is no plant.
    let many = if has_a_source { (orders.len() / 20).max(5) } else { (orders.len() / 20).max(1) };
    let is_one_way = |these: usize, those: usize| these >= many && these >= 9 * those;
    let (mut shown, mut unknown) = (Shown::default(), Vec::new());
    for ((site, &certainty), [sent, received]) in sites.iter().zip(&loaded.certainties).zip(flows) {
        let (kind, noun) = match site.kind {
            _ if certainty == Certainty::Unknown => {
                let is_a_source = sent >= many && sent > 2 * received;
                unknown.push((&site.id, is_a_source));
                shown.kinds.insert(site.id.clone(), if is_a_source { SiteKind::Warehouse } else { SiteKind::Dc });
                continue;
            }
            _ if certainty > overruled => continue,
            SiteKind::Dc if is_one_way(sent, received) => (SiteKind::Warehouse, "warehouse"),
            SiteKind::Warehouse if is_one_way(received, sent) => (SiteKind::Dc, "DC"),
            _ => continue,
        };
        shown.kinds.insert(site.id.clone(), kind);
        shown.notices.push(format!(
            "{:?} sends {} and receives {received}, so it is taken as a {noun}. To change that, edit network.kinds.",
            site.id,
            counted(sent, "car")
        ));
    }
    if !unknown.is_empty() {
        let sources: Vec<&String> = unknown.iter().filter(|site| site.1).map(|site| site.0).take(MOST_NAMED).collect();
        let found = match sources.is_empty() {
            true => "all are DCs".into(),
            false => format!("those that mostly send cars are warehouses, such as {sources:?}, and the others DCs"),
        };
        shown.notices.push(format!(
            "No known kind is given for {}, so the orders decide: {found}. To change that, edit network.kinds.",
            counted(unknown.len(), "site")
        ));
    }
    shown
}
