//! Which days are simulated, and which listed orders fall in them.

use chrono::{Days, NaiveDate};

use super::orders::Listed;
use super::schema::{Horizon as Keys, ScenarioFile};
use crate::input::rules::{Faults, SiteNames};
use crate::input::{Problems, limits};
use crate::model::Demand;
use crate::scenario::{DAY, Date, Order, Time};

const START: Date = Date(NaiveDate::from_ymd_opt(2027, 1, 4).expect("a real date"));
const WARMUP_DAYS: usize = 21;
const DAYS: usize = 90;
/// Whole weeks, so that each weekday is measured equally often.
const DAYS_OF_DRAWN_WEEKS: usize = 70;

pub struct Horizon {
    pub start: Date,
    pub warmup_days: usize,
    pub days: usize,
}

/// The first and last date of the orders, without strays such as an old order or a mistyped year:
/// up to a twentieth of the cars at each end, if they add two weeks or more at under a tenth of the usual volume.
/// Late ones are left out of the run, so those must also follow a gap of two weeks.
pub fn busy_period(listed: &[Listed]) -> Option<[Date; 2]> {
    let mut dates: Vec<Date> = listed.iter().map(|order| Date(order.ready_at.date())).collect();
    dates.sort_unstable();
    let (few, last) = (dates.len() / 20, dates.len().checked_sub(1)?);
    let apart = |one: Date, other: Date| (one.0 - other.0).num_days().abs() as f64;
    let per_day = (dates.len() - 2 * few) as f64 / (apart(dates[few], dates[last - few]) + 1.0);
    let end = |nth: &dyn Fn(usize) -> Date, needs_gap: bool| {
        let shortfall = |cars: usize| 0.1 * per_day * apart(nth(cars), nth(0)) - cars as f64;
        let cuts =
            (0..=few).filter(|&cars| cars == 0 || apart(nth(cars), nth(if needs_gap { cars - 1 } else { 0 })) >= 14.0);
        nth(cuts.max_by(|&a, &b| shortfall(a).total_cmp(&shortfall(b))).unwrap_or(0))
    };
    Some([end(&|cars| dates[cars], false), end(&|cars| dates[last - cars], true)])
}

/// Fills the horizon's defaults into the file. For a plain replay they cover the orders.
pub fn settle(
    file: &mut ScenarioFile,
    listed: &[Listed],
    faults: &mut Faults,
    problems: &mut Problems,
) -> Option<Horizon> {
    let busy = busy_period(listed);
    let is_replay =
        !listed.is_empty() && !file.draws_weeks() && file.demand.outbound.per_day + file.demand.transfer.per_day == 0.0;
    let before_measuring = file.horizon.measure_from.map(|first| Date(first.0 - Days::new(WARMUP_DAYS as u64)));
    let start = file.horizon.start.or(busy.map(|busy| busy[0])).or(before_measuring).unwrap_or(START);
    let warmup_days = given_warmup(&file.horizon, start, faults).unwrap_or(if is_replay { 0 } else { WARMUP_DAYS });
    let span = busy.map_or(0, |[_, last]| (last.0 - start.0).num_days().max(0) as usize + 1);
    let days = file.horizon.days.unwrap_or(match () {
        () if is_replay => span.saturating_sub(warmup_days).max(1),
        () if file.draws_weeks() => DAYS_OF_DRAWN_WEEKS,
        () => DAYS,
    });
    if !is_replay && !file.draws_weeks() && span > 1 && file.horizon.days.is_none() {
        problems.notice(format!("The listed orders cover {span} days, but with generated cars the horizon is {warmup_days} days of warm-up and {days} measured. Set horizon.warmup_days and horizon.days to choose."));
    }
    if let Some([first, _]) =
        busy.filter(|[first, _]| is_replay && (first.0 - start.0).num_days() >= (warmup_days + 7) as i64)
    {
        problems.notice(format!(
            "The orders begin on {first}, but the horizon on {start}, and the fleet is paid for the empty days between. Set \
             horizon.start = {first}."
        ));
    }
    file.horizon = Keys { start: Some(start), warmup_days: Some(warmup_days), measure_from: None, days: Some(days) };
    let is_within_limit = days.saturating_add(warmup_days) <= limits::DAYS;
    faults.unless(days > 0, "horizon.days", "is 0; measure 1 day or more");
    faults.unless(
        is_within_limit,
        "horizon.days",
        format!("with the warm-up is past the limit of {} days; lower it", limits::DAYS),
    );
    (days > 0 && is_within_limit).then_some(Horizon { start, warmup_days, days })
}

/// In days, whichever of its two keys gives it.
fn given_warmup(keys: &Keys, start: Date, faults: &mut Faults) -> Option<usize> {
    const KEY: &str = "horizon.measure_from";
    let Some(first) = keys.measure_from else { return keys.warmup_days };
    faults.unless(keys.warmup_days.is_none(), KEY, "and horizon.warmup_days say the same thing; remove one of them");
    faults.unless(
        first >= start,
        KEY,
        format!("is before the start, {start}; write a later date, or an earlier start"),
    );
    Some((first.0 - start.0).num_days().max(0) as usize)
}

impl Listed {
    /// With its times counted from a start, and with the usual promise if it has none.
    pub fn on_the_clock(self, start: Date, file: &ScenarioFile, sites: &SiteNames) -> Order {
        let Self { id, from, to, class, ready_at, promised_at, value, kg, after, customer, price } = self;
        let demand = Demand::starting_at(sites.kind(from));
        let stream = if demand == Demand::Outbound { &file.demand.outbound } else { &file.demand.transfer };
        let ready_at = start.seconds_until(ready_at);
        let by_default = ready_at.saturating_add((stream.promise_days * DAY as f64).round() as Time);
        let promised_at = promised_at.map_or(by_default, |moment| start.seconds_until(moment));
        Order {
            id,
            from,
            to,
            class,
            demand,
            ready_at,
            promised_at,
            value,
            kg,
            after,
            customer,
            price,
            is_new_work: false,
        }
    }
}

impl Horizon {
    /// The orders that are ready before the end, on the simulation's clock.
    pub fn orders(
        &self,
        listed: Vec<Listed>,
        file: &ScenarioFile,
        sites: &SiteNames,
        problems: &mut Problems,
    ) -> Vec<Order> {
        let (all, total_days) = (listed.len(), self.warmup_days + self.days);
        let orders = listed.into_iter().map(|order| order.on_the_clock(self.start, file, sites));
        let orders: Vec<Order> = orders.filter(|order| order.ready_at < total_days as Time * DAY).collect();
        let (early, late) = (orders.iter().filter(|order| order.ready_at < 0).count(), all - orders.len());
        if let Some(oldest) = orders.iter().min_by_key(|order| order.ready_at).filter(|_| early > 0) {
            problems.notice(format!(
                "{early} of the {all} listed cars are ready before the start, {}, and wait there as opening stock. \
                 That wait counts in the lead times: the oldest, {:?}, is ready since {}.",
                self.start,
                oldest.id,
                self.start.at(oldest.ready_at).date()
            ));
        }
        if late > 0 {
            let last = self.start.plus(total_days - 1);
            problems.notice(format!("{late} of the {all} listed cars are ready after the last day, {last}, and are left out. Raise horizon.days to include them."));
        }
        orders
    }
}
