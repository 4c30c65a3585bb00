//! The sentences of a quote.

use super::phrases::{and_list, roughly};
use crate::kpi::Unit;
use crate::study::Estimate;
use crate::study::finding::quote::{LanePrice, QuoteFinding};
use crate::words::counted;

pub struct Wording<'w> {
    pub finding: &'w QuoteFinding,
    pub lanes: &'w [LanePrice],
    pub currency: &'w str,
}

impl Wording<'_> {
    pub fn sentences(&self) -> Vec<String> {
        let headline = match &self.finding.customer {
            Some(customer) => self.on_losing(customer),
            None => self.on_new_work(),
        };
        [
            Some(headline),
            self.on_the_lanes(),
            Some(self.on_the_shared_cost()),
            self.on_the_service(),
            self.on_subcontractors(),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn money(&self, amount: f64) -> String {
        Unit::Money.show(Some(amount), self.currency)
    }

    fn a_year(&self, amount: f64) -> String {
        format!("{} {}", roughly(amount.abs()), self.currency).trim_end().to_owned() + " a year"
    }

    fn extra_cost(&self) -> String {
        let extra = self.finding.extra_cost_per_car;
        let ends = extra
            .interval()
            .map(|(low, high)| [low, high].map(|end| Unit::Money.digits(end)))
            .filter(|[low, high]| low != high);
        let interval = ends.map(|[low, high]| format!(" (95% interval: {low} to {high})")).unwrap_or_default();
        format!("{} a car{interval}", self.money(extra.mean))
    }

    fn trucks(&self) -> String {
        let by_home = self
            .finding
            .trucks
            .iter()
            .map(|trucks| format!("{} of “{}” at {}", trucks.count, trucks.fleet, trucks.home));
        format!("{} ({})", counted(self.finding.trucks_added, "carrier"), and_list(&by_home.collect::<Vec<_>>()))
    }

    /// Such as "gains about 4,000 EUR a year".
    fn outcome(&self, gain: Estimate) -> String {
        let doubt = if gain.runs > 1 && !gain.is_clear() { ", which may be chance" } else { "" };
        format!("{} about {}{doubt}", if gain.mean < 0.0 { "loses" } else { "gains" }, self.a_year(gain.mean))
    }

    fn on_new_work(&self) -> String {
        let finding = self.finding;
        let mut text =
            format!("The new work adds {}, for about {} cars a year.", self.extra_cost(), roughly(finding.cars_a_year));
        text += &match finding.trucks_added {
            0 if finding.keeps_the_service => " It needs no more carriers.".into(),
            0 => String::new(),
            _ => format!(" That includes adding {}.", self.trucks()),
        };
        if !finding.keeps_the_service {
            text += " The service falls short with it, and more carriers do not mend that, so check its promises.";
        }
        text + &match finding.price_per_car.zip(finding.gain_a_year) {
            Some((price, gain)) => format!(" At its price of {} it {}.", self.money(price), self.outcome(gain)),
            None => format!(" It breaks even at a price of {}.", self.money(finding.break_even_price)),
        }
    }

    fn on_losing(&self, customer: &str) -> String {
        let finding = self.finding;
        let saving = self.a_year(finding.extra_cost_a_year.mean.max(0.0));
        let mut text = format!("Losing {customer} would save {}, or about {saving}", self.extra_cost());
        text += &match finding.trucks_added {
            0 => ", and no carrier could go.".into(),
            _ => format!(", if {} went too.", self.trucks()),
        };
        text.extend(finding.price_per_car.zip(finding.gain_a_year).map(|(price, gain)| {
            format!(" They pay {} a car, so keeping them {}.", self.money(price), self.outcome(gain))
        }));
        text
    }

    fn on_the_lanes(&self) -> Option<String> {
        const NAMED: usize = 4;
        if self.lanes.len() < 2 || self.finding.customer.is_some() {
            return None;
        }
        let price = |LanePrice { ends: [from, to], break_even, .. }: &LanePrice| {
            Some(format!("{} from {from} to {to}", self.money((*break_even)?)))
        };
        let prices: Vec<String> = self.lanes.iter().take(NAMED).filter_map(price).collect();
        let which = if self.lanes.len() > NAMED { "largest lanes" } else { "lanes" };
        let mut text = format!("If you win all of it, its {which} break even at {}.", and_list(&prices));
        let loses = |lane: &&LanePrice| lane.offered.zip(lane.break_even).is_some_and(|(price, cost)| price < cost);
        let losing = self.lanes.iter().filter(loses).count();
        text.extend((losing > 0).then(|| format!(" The price is too low on {}.", counted(losing, "lane"))));
        Some(text)
    }

    fn on_the_shared_cost(&self) -> String {
        format!(
            "Its full share of all trips and of owning the fleet is {} a car. Any price above the extra cost leaves you \
             better off with this work, but all your work together must earn its full share.",
            self.money(self.finding.shared_cost_per_car.mean)
        )
    }

    fn on_the_service(&self) -> Option<String> {
        let finding = self.finding;
        let change = |change: Estimate| match Unit::Rate.change(change.mean) {
            _ if change.mean.abs() < 0.0005 => "does not change".into(),
            points if change.runs > 1 && !change.is_clear() => format!("changes by {points}, which may be chance"),
            points => format!("changes by {points}"),
        };
        let mut text = format!("{} of its cars are on time.", Unit::Rate.digits(finding.on_time_rate?.mean));
        text.extend(
            finding
                .others_on_time_change
                .map(|others| format!(" With it, the other cars' on-time rate {}.", change(others))),
        );
        let as_it_is = finding.others_on_time_change_without_trucks.filter(|_| finding.trucks_added > 0);
        text.extend(as_it_is.map(|others| format!(" With today's fleet it {}.", change(others))));
        Some(text)
    }

    fn on_subcontractors(&self) -> Option<String> {
        let rate = self.finding.subcontracted_rate;
        (rate > 0.0).then(|| format!("{} of its cars go to subcontractors.", Unit::Rate.digits(rate)))
    }
}
