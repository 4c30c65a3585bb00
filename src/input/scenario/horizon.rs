//! Which days are simulated, and which listed orders fall in them.

use chrono::NaiveDate;

use super::orders::Listed;
use super::schema::{Horizon as Keys, ScenarioFile};
use crate::input::rules::{Faults, SiteNames};
use crate::input::{Problems, limits};
use crate::model::SiteKind;
use crate::sim::{DAY, Date, Order, Time};

const START: Date = Date(NaiveDate::from_ymd_opt(2027, 1, 4).expect("a real date"));
const WARMUP_DAYS: usize = 21;
const DAYS: usize = 90;

pub struct Horizon {
    pub start: Date,
    pub warmup_days: usize,
    pub days: usize,
}

/// Fills the horizon's defaults into the file. For a plain replay they cover the orders.
pub fn settle(file: &mut ScenarioFile, listed: &[Listed], faults: &mut Faults) -> Option<Horizon> {
    let dates = || listed.iter().map(|order| Date(order.ready_at.date()));
    let is_replay = !listed.is_empty() && file.demand.outbound.per_day + file.demand.transfer.per_day == 0.0;
    let start = file.horizon.start.or(dates().min()).unwrap_or(START);
    let warmup_days = file.horizon.warmup_days.unwrap_or(if is_replay { 0 } else { WARMUP_DAYS });
    let span = dates().max().map_or(0, |last| (last.0 - start.0).num_days().max(0) as usize + 1);
    let days = file.horizon.days.unwrap_or(if is_replay { span.saturating_sub(warmup_days).max(1) } else { DAYS });
    file.horizon = Keys { start: Some(start), warmup_days: Some(warmup_days), days: Some(days) };
    let is_within_limit = days.saturating_add(warmup_days) <= limits::DAYS;
    faults.unless(days > 0, "horizon.days", "is 0; measure 1 day or more");
    faults.unless(
        is_within_limit,
        "horizon.days",
        format!("with the warm-up is past the limit of {} days; lower it", limits::DAYS),
    );
    (days > 0 && is_within_limit).then_some(Horizon { start, warmup_days, days })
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
        let orders = listed.into_iter().map(|Listed { id, from, to, class, ready_at, promised_at, value }| {
            let stream =
                if sites.kind(from) == SiteKind::Warehouse { &file.demand.outbound } else { &file.demand.transfer };
            let ready_at = self.start.seconds_until(ready_at);
            let by_default = ready_at.saturating_add((stream.promise_days * DAY as f64).round() as Time);
            let promised_at = promised_at.map_or(by_default, |moment| self.start.seconds_until(moment));
            Order { id, from, to, class, ready_at, promised_at, value }
        });
        let orders: Vec<Order> = orders.filter(|order| order.ready_at < total_days as Time * DAY).collect();
        let (early, late) = (orders.iter().filter(|order| order.ready_at < 0).count(), all - orders.len());
        if early > 0 {
            problems.notice(format!(
                "{early} of the {all} listed cars are ready before the start, {}, and wait there as opening stock.",
                self.start
            ));
        }
        if late > 0 {
            let last = self.start.plus(total_days - 1);
            problems.notice(format!("{late} of the {all} listed cars are ready after the last day, {last}, and are left out. Raise horizon.days to include them."));
        }
        orders
    }
}
