//! The keys that single origins have for their generated cars.

use std::collections::BTreeMap;

use super::checks::{class_mix, relative_shares};
use super::loader::Loader;
use super::schema::ScenarioFile;
use crate::input::rules::{AMOUNTS, Faults, SiteNames};
use crate::model::Demand;
use crate::scenario::settings::Stream;

/// Checks them, and spells each origin as the sites table does.
pub(super) fn settle(file: &mut ScenarioFile, sites: &SiteNames, loader: &mut Loader) {
    for (demand, stream) in Demand::BOTH.into_iter().zip([&mut file.demand.outbound, &mut file.demand.transfer]) {
        let (mut origins, faults) = (BTreeMap::new(), &mut loader.faults);
        for (name, origin) in std::mem::take(&mut stream.origins) {
            let whole = format!("demand.{}.origins.{name}", demand.name());
            let key = |rest: &str| format!("{whole}.{rest}");
            origin.class_mix.iter().for_each(|mix| class_mix(key("class_mix"), mix, &file.classes, faults));
            origin.weekdays.iter().for_each(|shares| relative_shares(key("weekdays"), shares, faults));
            origin.promise_days.iter().for_each(|&days| faults.range(key("promise_days"), days, 0.0..=3650.0));
            origin.dispersion.iter().for_each(|&spread| faults.range(key("dispersion"), spread, 1.0..=1000.0));
            let mend = "has a dispersion or weekdays, which need lanes; give the lanes, or remove those keys";
            faults.unless(!origin.has_own_count() || !stream.lanes.is_empty(), &whole, mend);
            let Some(site) = faults.site(whole.clone(), &name, sites) else { continue };
            let is_in_place = Demand::starting_at(sites.kind(site)) == demand || stream.per_day == 0.0;
            faults.unless(is_in_place, &whole, "its cars are of the other kind of demand; move these keys there");
            let is_new = origins.insert(sites.name(site).to_owned(), origin).is_none();
            faults.unless(is_new, &whole, "is there twice; spell the two alike");
        }
        stream.origins = origins;
        settle_customers(stream, demand, sites, faults);
        warn_of_overruled_keys(stream, demand, loader);
    }
}

fn settle_customers(stream: &mut Stream, demand: Demand, sites: &SiteNames, faults: &mut Faults) {
    for (name, customer) in &mut stream.customers {
        let key = |rest: &str| format!("demand.{}.customers.{name}.{rest}", demand.name());
        faults.range(key("share"), customer.share.unwrap_or(0.0), AMOUNTS);
        faults.range(key("price_per_car"), customer.price_per_car.unwrap_or(0.0), AMOUNTS);
        faults.range(key("price_per_car_km"), customer.price_per_car_km.unwrap_or(0.0), AMOUNTS);
        for (origin, share) in std::mem::take(&mut customer.origins) {
            let key = key(&format!("origins.{origin}"));
            faults.range(&key, share, AMOUNTS);
            customer.origins.extend(faults.site(key, &origin, sites).map(|site| (sites.name(site).into(), share)));
        }
    }
}

/// A what-if on the class mix or the promise does not reach the origins that have their own.
fn warn_of_overruled_keys(stream: &Stream, demand: Demand, loader: &mut Loader) {
    let section = format!("demand.{}", demand.name());
    for (name, origin) in stream.origins.iter().filter(|_| stream.per_day > 0.0) {
        let own = [("class_mix", origin.class_mix.is_some()), ("promise_days", origin.promise_days.is_some())];
        for (key, _) in own.into_iter().filter(|key| key.1) {
            let (common, own) = (format!("{section}.{key}"), format!("{section}.origins.{name}.{key}"));
            if loader.document.is_written_later(&common, &own) {
                loader.problems.notice(format!("{common} does not apply to the cars from {name:?}. Change {own} too."));
            }
        }
    }
}
