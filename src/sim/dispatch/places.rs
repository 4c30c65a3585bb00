//! What it costs later work if a trip leaves a roaming carrier at some site.
//!
//! Carriers come free where the recent cars were bound, and are needed where those started. The cheapest way to bring
//! the ones to the others is a transport problem, and its prices say how far an empty carrier is from work: not from the
//! nearest origin, but from one that is short of carriers. They are found by Sinkhorn's scaling, whose blur stands for
//! the chance in which loads are there when a carrier comes free.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::outlook::Outlook;
use crate::model::{Carrier, Day, EndPrices, Network, SiteId};

/// So many of the latest cars stand for the flows.
const CARS: usize = 2000;
/// The blur, as a share of the mean empty drive.
const BLUR: f64 = 0.15;
const ROUNDS: usize = 30;
/// A week's last load is chosen for where it ends, and so is among this share of the best.
const LAST_LOADS: f64 = 0.5;

#[derive(Clone, Debug, Default)]
pub struct Places {
    /// For each site, the empty km that a carrier there will come to drive, beyond one at the best site.
    empty_km: Vec<f64>,
    /// Each with its share of the cars.
    destinations: Vec<(SiteId, f64)>,
    /// Of a load and the empty drive to it.
    km_of_a_job: f64,
}

fn shares(sites: impl ExactSizeIterator<Item = SiteId>) -> Vec<(SiteId, f64)> {
    let (each, mut shares) = (1.0 / sites.len() as f64, BTreeMap::new());
    sites.for_each(|site| *shares.entry(site).or_default() += each);
    shares.into_iter().collect()
}

/// Near the least of some costs, the more so the smaller the blur. Each has a weight, and those add up to one.
fn soft_least(costs: impl Iterator<Item = (f64, f64)> + Clone, blur: f64) -> f64 {
    let least = costs.clone().fold(f64::INFINITY, |least, (cost, _)| least.min(cost));
    least - blur * libm::log(costs.map(|(cost, weight)| weight * libm::exp((least - cost) / blur)).sum())
}

impl Places {
    /// Empty if no carrier roams, or no car has come.
    pub fn new(outlook: &Outlook) -> Self {
        let recent = &outlook.seen[outlook.seen.len().saturating_sub(CARS)..];
        if !outlook.scenario.has_roamers() || recent.is_empty() {
            return Self::default();
        }
        Self::of_flows(
            &outlook.scenario.network,
            &recent.iter().map(|car| [car.order.from, car.order.to]).collect::<Vec<_>>(),
        )
    }

    fn of_flows(network: &Network, cars: &[[SiteId; 2]]) -> Self {
        let [origins, destinations] = [0, 1].map(|end| shares(cars.iter().map(|car| car[end])));
        let to_any_origin = |from: SiteId| origins.iter().map(|&(to, share)| share * network.km(from, to)).sum::<f64>();
        let mean_km: f64 = destinations.iter().map(|&(site, share)| share * to_any_origin(site)).sum();
        let blur = (BLUR * mean_km).max(1e-6);
        let from_site = |site: SiteId, at_origins: &[f64]| {
            soft_least(
                origins.iter().zip(at_origins).map(|(&(to, share), price)| (network.km(site, to) + price, share)),
                blur,
            )
        };
        let mut at_origins = vec![0.0; origins.len()];
        for _ in 0..ROUNDS {
            let at_destinations: Vec<f64> =
                destinations.iter().map(|&(site, _)| from_site(site, &at_origins)).collect();
            for (price, &(origin, _)) in at_origins.iter_mut().zip(&origins) {
                let supplies = destinations.iter().zip(&at_destinations);
                *price =
                    -soft_least(supplies.map(|(&(site, share), own)| (network.km(site, origin) - own, share)), blur);
            }
        }
        let mut empty_km: Vec<f64> = network.site_ids().map(|site| from_site(site, &at_origins)).collect();
        let least = empty_km.iter().copied().fold(f64::INFINITY, f64::min);
        empty_km.iter_mut().for_each(|km| *km -= least);
        let loaded_km = cars.iter().map(|&[from, to]| network.km(from, to)).sum::<f64>() / cars.len() as f64;
        Self { empty_km, destinations, km_of_a_job: loaded_km + mean_km }
    }

    /// Gives the day's roaming carriers the prices of their ends. They must have those of their time already.
    pub fn price_ends(&self, day: &mut Day, outlook: &Outlook) {
        let mut of_rows: BTreeMap<usize, Arc<EndPrices>> = BTreeMap::new();
        for (place, &row) in outlook.on_call.rows.iter().enumerate().filter(|_| !self.empty_km.is_empty()) {
            let carrier = &day.carriers[place];
            if carrier.count > 0 && carrier.end().is_none() {
                let prices = of_rows.entry(row).or_insert_with(|| Arc::new(self.end_prices(carrier, day, outlook)));
                day.carriers[place].end_prices = Some(prices.clone());
            }
        }
    }

    fn end_prices(&self, carrier: &Carrier, day: &Day, outlook: &Outlook) -> EndPrices {
        let (operations, network, tariff) = (&outlook.scenario.operations, &day.network, day.tariff(carrier));
        let km_a_day = operations.speed_kmh * operations.drivers_figures().daily_driving_hours.unwrap_or(24.0);
        let next_week: f64 = carrier.away_costs.iter().filter(|away| away.after <= 168.0).map(|away| away.cost).sum();
        let per_day = tariff.per_night + day.weights.value * next_week / operations.working_days.len() as f64;
        let per_km = tariff.per_km + tariff.per_hour / operations.speed_kmh + per_day / km_a_day;

        let homeward: Vec<f64> = network.site_ids().map(|site| per_km * network.km(site, carrier.home)).collect();
        let last_drive = if carrier.must_get_home() { self.last_drive_home(network, carrier.home) } else { 0.0 };
        let onward = network.site_ids().map(|site| {
            let night = if site == carrier.home { 0.0 } else { tariff.per_night };
            let working_on = night + per_km * (self.empty_km[site.index()] + last_drive).max(0.0);
            if carrier.must_get_home() { working_on.min(homeward[site.index()]) } else { working_on }
        });
        EndPrices { onward: onward.collect(), homeward, hours_of_a_job: 24.0 * (self.km_of_a_job / km_a_day).max(1.0) }
    }

    /// The km by which the drive home from a week's last load is longer than a drive to more work.
    fn last_drive_home(&self, network: &Network, home: SiteId) -> f64 {
        let beyond = |&(site, share): &(SiteId, f64)| (network.km(site, home) - self.empty_km[site.index()], share);
        let mut ends: Vec<(f64, f64)> = self.destinations.iter().map(beyond).collect();
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut km, mut left) = (0.0, LAST_LOADS);
        for (beyond, share) in ends {
            (km, left) = (km + beyond * share.min(left), (left - share).max(0.0));
        }
        km / LAST_LOADS
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Site, SiteKind};

    /// Sites on a line, at these km.
    fn empty_km(sites: &[f64], cars: &[[usize; 2]]) -> Vec<f64> {
        let site = Site { id: String::new(), kind: SiteKind::Dc, position: None };
        let network = Network::new(vec![site; sites.len()], |from, to| (sites[from] - sites[to]).abs());
        Places::of_flows(&network, &cars.iter().map(|car| car.map(SiteId::new)).collect::<Vec<_>>()).empty_km
    }

    #[test]
    fn with_one_origin_a_site_is_as_far_from_work_as_from_that() {
        let km = empty_km(&[0.0, 100.0, 300.0], &[[0, 1], [0, 2]]);
        assert!(km.iter().zip([0.0, 100.0, 300.0]).all(|(km, expected)| (km - expected).abs() < 1e-6), "{km:?}");
    }

    #[test]
    fn a_site_beside_an_origin_that_has_carriers_to_spare_is_far_from_work() {
        // Three loads in four go from 0 to 490, and the fourth from 500 to 490. So one more carrier at 490 drives to 0.
        let km = empty_km(&[0.0, 490.0, 500.0], &[[0, 1], [0, 1], [0, 1], [2, 1]]);
        assert!((km[1] - 490.0).abs() < 50.0 && km[0] == 0.0, "{km:?}");
    }
}
