//! Which "trucks" of a history are subcontractors, and on what terms they took their cars.

use std::collections::{BTreeMap, BTreeSet};

use super::tariffs::per_car_and_km;
use crate::input::scenario::{Actual, Loaded, SubcontractorKeys};
use crate::input::table::{Heading, Source, lists};
use crate::scenario::truck_numbers::{Numbers, loosely};
use crate::scenario::{Order, Scenario};

/// A truck or a sheet with one of these words in its name is about subcontractors.
const WORDS: &str = "sub subs subbie subbies subcon subcontractor subcontractors subcontracted haulier hauliers ext external \
    spedition spediteur speditionen fremd fremdlkw subunternehmer affrete soustraitant soustraitance subcontrata 外协";
/// Where the history shows none.
const GUESSED_DAYS: f64 = 3.0;
/// The days that are written are those that this share of the cars stayed within.
const SHARE_IN_TIME: f64 = 0.8;

/// A sheet that looks like a card of rates.
pub struct Card {
    pub source: Source,
    /// Those that it names, if it is for several.
    pub owners: BTreeSet<String>,
}

impl Card {
    pub fn is_plainly_a_subcontractors(&self) -> bool {
        !self.owners.is_empty() || self.source.sheet.as_deref().is_some_and(is_about_subcontractors)
    }
}

#[derive(Clone, Copy)]
struct Car<'l> {
    order: &'l Order,
    actual: &'l Actual,
}

/// The cars of the trucks that the fleet does not know.
pub struct Strangers<'l> {
    scenario: &'l Scenario,
    by_truck: BTreeMap<&'l str, Vec<Car<'l>>>,
    /// Whether the fleet knows some truck of the history. If not, a stranger may well be one of its own.
    knows_its_own: bool,
}

fn is_about_subcontractors(name: &str) -> bool {
    let words = Heading::new(name).words;
    words.iter().any(|word| lists(WORDS, word.trim_end_matches(|sign: char| sign.is_ascii_digit())))
}

impl<'l> Strangers<'l> {
    pub fn of(loaded: &'l Loaded) -> Self {
        let (scenario, history) = (&loaded.scenario, loaded.history.as_ref().ok().and_then(Option::as_deref));
        let mut by_truck: BTreeMap<&str, Vec<Car>> = BTreeMap::new();
        for order in scenario.orders.iter() {
            let Some(actual) = history.and_then(|history| history.cars.get(&order.id)) else { continue };
            actual.carrier.iter().for_each(|truck| by_truck.entry(truck).or_default().push(Car { order, actual }));
        }
        let (numbers, trucks) = (Numbers::of_fleet(scenario.fleet.iter().map(|(entry, _)| entry)), by_truck.len());
        by_truck.retain(|truck, _| numbers.entry_of(truck).is_none());
        Self { scenario, knows_its_own: by_truck.len() < trucks, by_truck }
    }

    /// A truck of our own that was sold is a stranger too. But its cars cost a share of each trip, and not a rate.
    fn subcontractors(&self) -> Vec<&'l str> {
        let follows_rates = self.knows_its_own && follow_rates(self.by_truck.values().flatten());
        self.by_truck.keys().copied().filter(|truck| follows_rates || is_about_subcontractors(truck)).collect()
    }

    /// One for each whom a card names, and one for all others. A card that serves nobody's cars gets an entry too.
    pub fn entries(&self, card: Option<&Card>) -> Vec<SubcontractorKeys> {
        let (mut trucks, mut entries) = (self.subcontractors(), Vec::new());
        let mut owners: Vec<&String> = card.iter().flat_map(|card| &card.owners).collect();
        // The longest name that fits a truck wins.
        owners.sort_by_key(|name| std::cmp::Reverse(name.len()));
        for owner in &owners {
            let own: Vec<&str> = trucks.extract_if(.., |truck| loosely(truck).starts_with(&loosely(owner))).collect();
            entries.extend(self.entry(owner, &own, card));
        }
        let card = card.filter(|_| owners.is_empty());
        let id = if let [only] = trucks[..] { only } else { "subcontractors" };
        entries.extend(self.entry(id, &trucks, card));
        entries
    }

    /// None if nothing says what it costs.
    fn entry(&self, id: &str, trucks: &[&str], card: Option<&Card>) -> Option<SubcontractorKeys> {
        let cars: Vec<Car> = trucks.iter().flat_map(|truck| &self.by_truck[truck]).copied().collect();
        let paid = cars
            .iter()
            .filter_map(|car| Some([self.scenario.network.km(car.order.from, car.order.to), car.actual.cost?]));
        let fitted = if card.is_some() {
            None
        } else {
            Some(per_car_and_km(&paid.collect::<Vec<_>>()).filter(|prices| *prices != [0.0; 2])?)
        };
        let mut by_day = BTreeMap::new();
        cars.iter()
            .filter_map(|car| car.actual.loaded.or(car.actual.delivered))
            .for_each(|moment| *by_day.entry(moment.at.date()).or_insert(0) += 1);
        let largest = self.scenario.fleet.iter().map(|(entry, _)| entry.slots.iter().sum::<u32>() as usize).max();
        Some(SubcontractorKeys {
            id: id.into(),
            price_per_car: fitted.map(|prices| prices[0]),
            price_per_car_km: fitted.map(|prices| prices[1]),
            days: Some(days_taken(&cars).unwrap_or(GUESSED_DAYS)),
            rates: card.map(|card| card.source.clone()),
            cars_per_load: card.map(|_| largest.unwrap_or(8)),
            cars_per_day: by_day.into_values().max(),
            trucks: trucks.iter().map(|&truck| truck.into()).collect(),
            ..SubcontractorKeys::default()
        })
    }

    /// Whether most of their cars cost what is asked in a scenario that has a card.
    pub fn were_paid_by(&self, with_a_card: &Scenario) -> bool {
        let fits = |car: &&Car| {
            let is_near = |price: f64| car.actual.cost.is_some_and(|cost| (cost - price).abs() <= 0.1 * price);
            with_a_card.offers_for(car.order).any(|offer| is_near(offer.per_car))
        };
        let cars = || self.subcontractors().into_iter().flat_map(|truck| &self.by_truck[truck]);
        2 * cars().filter(fits).count() > cars().count()
    }
}

/// Whether cars of one lane and class mostly cost the same on different days.
fn follow_rates<'c>(cars: impl Iterator<Item = &'c Car<'c>>) -> bool {
    const FEWEST_REPEATS: usize = 5;
    let mut by_lane: BTreeMap<_, BTreeMap<_, f64>> = BTreeMap::new();
    for Car { order, actual } in cars {
        if let Some((moment, cost)) = actual.loaded.or(actual.delivered).zip(actual.cost) {
            by_lane
                .entry((order.from, order.to, order.class, &actual.carrier))
                .or_default()
                .insert(moment.at.date(), cost);
        }
    }
    let repeats = || by_lane.values().flat_map(|days| days.values().zip(days.values().skip(1)));
    let (all, same) = (repeats().count(), repeats().filter(|(one, next)| one == next).count());
    all >= FEWEST_REPEATS && 4 * same >= 3 * all
}

/// From loading to delivery, in tenths of a day.
fn days_taken(cars: &[Car]) -> Option<f64> {
    let minutes = cars.iter().filter_map(|car| Some((car.actual.delivered?.at - car.actual.loaded?.at).num_minutes()));
    let mut minutes: Vec<i64> = minutes.collect();
    minutes.sort_unstable();
    let within = *minutes.get((SHARE_IN_TIME * minutes.len() as f64) as usize)? as f64;
    Some((within / 144.0).ceil().clamp(5.0, 3650.0) / 10.0)
}
