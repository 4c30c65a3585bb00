//! Surges and shutdowns: what they multiply the cars of a site and a date by.

use super::order::Order;
use super::resizing::copied_or_dropped;
use super::settings::{Shutdown, Surge};
use super::{DAY, Date};
use crate::model::{Demand, Network, SiteId};

#[derive(Clone, Copy)]
pub struct Events<'s> {
    pub surges: &'s [Surge],
    pub shutdowns: &'s [Shutdown],
    pub network: &'s Network,
}

impl Events<'_> {
    fn surges_on(&self, demand: Demand, date: Date) -> impl Iterator<Item = &Surge> {
        let is_on = move |surge: &&Surge| (surge.from..=surge.to).contains(&date);
        self.surges.iter().filter(is_on).filter(move |surge| surge.demand.is_none_or(|only| only == demand))
    }

    fn shutdowns_at(&self, demand: Demand, origin: SiteId, date: Date) -> impl Iterator<Item = &Shutdown> {
        let is_on = move |shutdown: &&Shutdown| (shutdown.from..=shutdown.to).contains(&date);
        let is_here = move |shutdown: &&Shutdown| demand == Demand::Outbound && self.is_at(&shutdown.site, origin);
        self.shutdowns.iter().filter(is_on).filter(is_here)
    }

    fn is_at(&self, site: &Option<String>, origin: SiteId) -> bool {
        site.as_ref().is_none_or(|site| site == self.network.name(origin))
    }

    /// Of the surges that name no site.
    pub fn everywhere(&self, demand: Demand, date: Date) -> f64 {
        self.surges_on(demand, date).filter(|surge| surge.site.is_none()).map(|surge| surge.factor).product()
    }

    /// What comes on top of that for the generated cars of one origin. It is 0 in a shutdown.
    pub fn at(&self, demand: Demand, origin: SiteId, date: Date) -> f64 {
        let own = self.surges_on(demand, date).filter(|surge| surge.site.is_some() && self.is_at(&surge.site, origin));
        if self.shutdowns_at(demand, origin, date).next().is_some() { 0.0 } else { own.map(|one| one.factor).product() }
    }

    /// The most that [`Self::at`] is for any origin, and at least 1.
    pub fn highest(&self, demand: Demand, date: Date) -> f64 {
        let sites = self.surges_on(demand, date).filter_map(|surge| surge.site.as_deref());
        let origins = sites.filter_map(|name| self.network.site_ids().find(|&site| self.network.name(site) == name));
        origins.map(|origin| self.at(demand, origin, date)).fold(1.0, f64::max)
    }

    pub fn differ_by_site(&self) -> bool {
        !self.shutdowns.is_empty() || self.surges.iter().any(|surge| surge.site.is_some())
    }

    pub fn change_listed_cars(&self) -> bool {
        self.surges.iter().any(|surge| surge.listed) || self.shutdowns.iter().any(|shutdown| shutdown.listed)
    }

    /// For a listed car, whose time counts from `start`.
    pub fn of_listed(&self, order: &Order, start: Date) -> f64 {
        let (demand, date) = (order.demand, Date(start.at(order.ready_at.div_euclid(DAY) * DAY).date()));
        let surges = self.surges_on(demand, date).filter(|surge| surge.listed && self.is_at(&surge.site, order.from));
        let is_shut = self.shutdowns_at(demand, order.from, date).any(|shutdown| shutdown.listed);
        if is_shut { 0.0 } else { surges.map(|surge| surge.factor).product() }
    }

    /// The listed or drawn cars, under those events that are meant for them.
    pub fn applied_to(&self, orders: Vec<Order>, start: Date) -> Vec<Order> {
        if self.change_listed_cars() { copied_or_dropped(orders, |order| self.of_listed(order, start)) } else { orders }
    }
}
