//! The same cars with some work and without it.
//!
//! The [`fleets`] of the two sides differ by the carriers that the work needs, a [`pair`] of samples gives its extra cost,
//! and [`lanes`] shares that out.

mod fleets;
mod lanes;
mod pair;

use super::case::Sample;
use super::cautions::cautions;
use super::finding::quote::{QuoteFinding, QuoteNotes};
use super::finding::{Means, Outcome};
use super::tables::runs_and_means;
use super::{Case, Replications, Runner, StudyError};
use crate::input::InputError;
use crate::input::scenario::Edit;
use crate::kpi::Group;
use fleets::Fleets;
use pair::Pair;

pub struct Quote {
    /// With the work.
    pub case: Case,
    pub on_time: f64,
    pub replications: Replications,
}

impl Quote {
    pub fn run(&self, runner: &Runner) -> Result<Outcome<QuoteFinding, QuoteNotes>, StudyError> {
        let scenario = self.case.load()?.scenario;
        let Some(work) = scenario.quoted.as_ref().filter(|work| work.customer.is_some() || !work.orders.is_empty())
        else {
            let mend =
                "there is no work to quote for; give new orders, lanes, one lane, or a customer who might be lost";
            return Err(InputError::new("quote", mend).into());
        };
        let cases = [
            self.case.clone().with(Edit::WithoutQuotedWork).labelled("work", "without"),
            self.case.clone().labelled("work", "with"),
        ];
        let samples = runner.precise_samples(&cases, self.replications)?;
        let as_it_is = Pair { without: &samples[0], with: &samples[1] };
        let fleets = Fleets::new(runner, &scenario, as_it_is, self.on_time);
        let sized = if work.customer.is_some() { fleets.what_could_go()? } else { fleets.what_must_be_added()? };
        let pair = Pair { without: &sized.without, with: &sized.with };
        let (Some(extra), Some(shared)) = (pair.extra_cost_per_car(), pair.per_car(|group| group.cost)) else {
            let mend = "none of its cars is carried in the measured days; check that some carrier can take them, and the horizon";
            return Err(InputError::new("quote", mend).into());
        };

        let whole: Group = pair.sum_of_the_work();
        let (cars_a_year, cars) = (pair.a_year(whole.cars), whole.cars as f64);
        let price_per_car = (whole.priced == whole.cars).then_some(whole.revenue / cars);
        let finding = QuoteFinding {
            replications: sized.with.runs.len(),
            on_time_target: self.on_time,
            customer: work.customer.as_deref().map(String::from),
            cars_a_year,
            extra_cost_per_car: extra,
            extra_cost_a_year: extra.times(cars_a_year),
            shared_cost_per_car: shared,
            break_even_price: extra.mean.max(0.0),
            price_per_car,
            gain_a_year: price_per_car.map(|price| extra.negated().shifted(price).times(cars_a_year)),
            trucks_added: sized.trucks.iter().map(|trucks| trucks.count).sum(),
            trucks: sized.trucks,
            keeps_the_service: sized.keeps_the_service,
            subcontracted_rate: whole.given as f64 / cars,
            on_time_rate: pair.on_time_rate(),
            others_on_time_change: pair.others_on_time_change(),
            others_on_time_change_without_trucks: as_it_is.others_on_time_change(),
            without: Means::of(&sized.without, self.on_time),
            with: Means::of(&sized.with, self.on_time),
        };
        let alone = if work.customer.is_some() { Vec::new() } else { lanes::each_alone(runner, as_it_is, &scenario)? };
        let (lanes, notes) = lanes::table(pair, &alone, &finding, &scenario);
        let mut tables = vec![("lanes".to_owned(), lanes)];
        let sides: [Sample; 2] = [sized.without, sized.with];
        tables.extend(runs_and_means(&sides));
        let cautions = cautions(&scenario, &sides.each_ref(), self.replications);
        Ok(Outcome { finding, notes, cautions, tables })
    }
}
