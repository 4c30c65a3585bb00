//! The prices that history's own trips support.
//!
//! First each price moves by the same amount for all owned carriers, which few trips can show. Then each type that has
//! enough trips of its own gets its own prices.

use super::costs::CostedTrip;
use super::regression::{Problem, Vector, spread_of};
use super::support::{Figure, Scale, Support, supported};
use crate::input::scenario::{Edit, Price};
use crate::scenario::Scenario;
use crate::scenario::guesses::guessed_keys;
use crate::scenario::settings::FleetEntry;
use crate::study::finding::backtest::{Standing, Withheld};
use crate::words::three_digits;

/// Each in the order in which they can be told from few trips.
const PLAIN: [Price; 3] = [Price::Km, Price::Stop, Price::Trip];
const WITH_NIGHTS: [Price; 4] = [Price::Km, Price::Stop, Price::NightOut, Price::Trip];

fn amount(price: Price, trip: &CostedTrip) -> f64 {
    match price {
        Price::Km => trip.usage.km,
        Price::Stop => trip.usage.stops as f64,
        Price::Trip => 1.0,
        Price::Move => trip.usage.moves as f64,
        Price::NightOut => trip.usage.nights.into(),
    }
}

/// Few fleets list a price for nights, so none counts as a guess.
fn is_guess(price: Price, entry: &FleetEntry) -> bool {
    guessed_keys(entry).contains(&price.key()) || (price == Price::NightOut && entry.cost_per_night_out == 0.0)
}

/// Whether an amount is far from the entry's own, if the user gave that. Books differ widely in what they put down to a
/// stop or a trip, and much less in what a km costs. A trip costs 1 by default.
fn is_far(price: Price, entry: &FleetEntry, amount: f64) -> bool {
    let (own, (nominal, far)) = (price.of(entry), if price == Price::Km { (0.0, 2.0) } else { (1.0, 5.0) });
    own > nominal && !is_guess(price, entry) && !(own / far..=own * far).contains(&amount)
}

/// Some owned entries, and their trips.
struct Carriers<'c> {
    scenario: &'c Scenario,
    entries: Vec<&'c FleetEntry>,
    trips: Vec<&'c CostedTrip>,
    withholds_far_prices: bool,
}

/// What the trips say of one price.
struct Fitted {
    price: Price,
    /// Its mean over them, as the scenario has it.
    usual: f64,
    figure: Option<Figure>,
    scale: Scale,
}

pub fn supports(trips: &[CostedTrip], scenario: &Scenario, withholds_far_prices: bool) -> Vec<Support> {
    let carriers = |is_one: &dyn Fn(&FleetEntry) -> bool| Carriers {
        scenario,
        entries: scenario.owned_fleet().filter(|entry| is_one(entry)).collect(),
        trips: trips
            .iter()
            .filter(|trip| !scenario.fleet[trip.entry].0.hired && is_one(&scenario.fleet[trip.entry].0))
            .collect(),
        withholds_far_prices,
    };
    let all = carriers(&|_| true);
    let mut common: Vec<(Price, Support)> =
        all.fit(&[]).iter().map(|fitted| (fitted.price, all.support("*", fitted, &all.entries))).collect();
    let adopted: Vec<Edit> = common.iter().flat_map(|(_, support)| support.edits.clone()).collect();

    // The home makes no other type.
    let type_of = |entry: &FleetEntry| (entry.slots.iter().sum::<u32>(), entry.roams, entry.tariff());
    let mut types = Vec::new();
    all.entries.iter().for_each(|entry| types.extend((!types.contains(&type_of(entry))).then(|| type_of(entry))));
    let mut own = Vec::new();
    for one in types.iter().filter(|_| types.len() > 1) {
        let alike = carriers(&|entry| type_of(entry) == *one);
        for (fitted, entry) in
            alike.fit(&adopted).iter().flat_map(|fitted| alike.entries.iter().map(move |entry| (fitted, entry)))
        {
            let support = fitted.figure.map(|_| alike.support(&entry.id, fitted, &[entry]));
            if support.as_ref().is_some_and(|support| support.proposal.withheld.is_none()) {
                common.iter_mut().filter(|one| one.0 == fitted.price).for_each(|one| leave_out(entry, &mut one.1));
            }
            own.extend(support);
        }
        // What others pay for a night says nothing of a type that has had none.
        if !alike.trips.is_empty() && alike.trips.iter().all(|trip| trip.usage.nights == 0) {
            for (_, support) in common.iter_mut().filter(|one| one.0 == Price::NightOut) {
                alike.entries.iter().for_each(|entry| leave_out(entry, support));
            }
        }
    }
    common.into_iter().map(|one| one.1).chain(own).collect()
}

/// Takes an entry that has a price of its own out of the common one.
fn leave_out(entry: &FleetEntry, common: &mut Support) {
    common.edits.retain(|edit| !matches!(edit, Edit::Price(id, ..) if *id == entry.id));
    if common.edits.is_empty() && common.proposal.standing == Standing::Proposed {
        common.proposal.withheld.get_or_insert(Withheld::ByType);
    }
}

impl Carriers<'_> {
    fn mean(&self, of: impl Fn(&CostedTrip) -> f64) -> f64 {
        self.trips.iter().map(|trip| of(trip)).sum::<f64>() / self.trips.len().max(1) as f64
    }

    /// With the price of a night out if the trips can show it. A price that they cannot show is held as `adopted` has it.
    fn fit(&self, adopted: &[Edit]) -> Vec<Fitted> {
        let with_nights = self.fit_of(WITH_NIGHTS, adopted);
        let plain = self.fit_of(PLAIN, adopted);
        let known = |fit: &[Fitted]| fit.iter().filter(|one| one.figure.is_some()).count();
        if known(&with_nights) > known(&plain) { with_nights } else { plain }
    }

    fn fit_of<const N: usize>(&self, prices: [Price; N], adopted: &[Edit]) -> Vec<Fitted> {
        let (scenario, trips) = (self.scenario, &self.trips);
        let usual: Vector<N> = prices.map(|price| match self.entries.iter().max_by_key(|entry| entry.peak_count()) {
            Some(largest) if trips.is_empty() => price.of(largest),
            _ => self.mean(|trip| price.of(&scenario.fleet[trip.entry].0)),
        });
        let as_adopted = |price: Price| {
            adopted.iter().find_map(|edit| match edit {
                Edit::Price(id, which, amount) if *which == price && *id == self.entries[0].id => Some(*amount),
                _ => None,
            })
        };
        let held: Vector<N> = std::array::from_fn(|at| as_adopted(prices[at]).unwrap_or(usual[at]));
        let slopes: Vec<Vector<N>> = trips.iter().map(|trip| prices.map(|price| amount(price, trip))).collect();
        let at = |index: usize, figures: Vector<N>| {
            slopes[index].iter().zip(figures).map(|(amount, price)| amount * price).sum::<f64>()
        };
        let unexplained: Vec<f64> = trips
            .iter()
            .enumerate()
            .map(|(index, trip)| trip.cost - trip.in_the_model(scenario) + at(index, usual))
            .collect();
        let residual = |index: usize, figures: Vector<N>| unexplained[index] - at(index, figures);
        let problem = Problem {
            slopes: &slopes,
            residual: &residual,
            first_spread: spread_of((0..trips.len()).map(|index| residual(index, held))),
            // Shares are rounded to cents.
            least_spread: 1e-4 * self.mean(|trip| trip.cost),
        };
        let scales = prices.map(|price| self.scale(price));
        let found = supported(&problem, held, held, scales, |_| true);
        let fitted = |at: usize| {
            let differs = |figure: &Figure| {
                (figure.value - usual[at]).abs() > (figure.high - figure.value).max(scales[at].least_change)
            };
            let figure = found[at].map(|figure| Figure { differs: differs(&figure), ..figure });
            Fitted { price: prices[at], usual: usual[at], figure, scale: scales[at] }
        };
        (0..N).map(fitted).collect()
    }

    /// A price matters by what it adds to a trip, so one near 0 can be known well enough too.
    fn scale(&self, price: Price) -> Scale {
        let per_cent = 0.01 * self.mean(|trip| trip.cost) / self.mean(|trip| amount(price, trip));
        let is_guess = self.entries.iter().all(|entry| is_guess(price, entry));
        let widest = if price == Price::Km || is_guess { 10.0 * per_cent } else { 2.0 * per_cent };
        Scale { widest, least_change: 0.5 * per_cent, is_guess }
    }

    /// For some of its entries, under the id that stands for them in a key.
    fn support(&self, id: &str, fitted: &Fitted, entries: &[&FleetEntry]) -> Support {
        let &Fitted { price, usual, figure, scale } = fitted;
        let mut support = Support::new(&format!("fleet.{id}.{}", price.key()), usual, figure, self.trips.len());
        let Some((proposed, figure)) = support.proposed().zip(figure) else { return support };
        let moved = entries.iter().map(|&entry| (entry, price.of(entry) + proposed - usual));
        // An entry that has no such price cannot go lower, and stays as it is.
        let moved: Vec<_> = moved.filter(|&(entry, amount)| amount > 0.0 || price.of(entry) > 0.0).collect();
        let negligible = (figure.high - figure.value).max(scale.least_change);
        // Many books have no price for a stop or a trip, but all have one for a km.
        let may_be_nil = price != Price::Km && scale.is_guess;
        if !may_be_nil && moved.iter().any(|&(_, amount)| amount <= negligible) {
            support.proposal.withheld = Some(Withheld::Zero);
        } else if self.withholds_far_prices && moved.iter().any(|&(entry, amount)| is_far(price, entry, amount)) {
            support.proposal.withheld = Some(Withheld::Far);
        } else {
            let edit = |(entry, amount): (&FleetEntry, f64)| {
                Edit::Price(entry.id.clone(), price, three_digits(amount.max(0.0)))
            };
            support.edits = moved.into_iter().map(edit).collect();
        }
        support
    }
}
