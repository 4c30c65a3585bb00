//! The table `periods`: a run's figures for each week and month, and each group of cars.
//!
//! Each figure follows the rule of its KPI with the period in place of the measured days, so the rows add up.

use std::collections::BTreeMap;

use polars::prelude::DataFrame;

use super::cars::Cars::All;
use super::definitions::Kpi;
use super::frames::Builder;
use super::groups::{By, NOBODY};
use super::ledger::{Ledger, Period};
use super::ratio;
use super::shares::{Owning, Share, Sums, WITH_OWNING, WITHOUT_OWNING};
use super::spans::{Span, Stretch};
use crate::model::SiteId;

/// A lane, and a customer who has cars on it.
type Job<'r> = ([SiteId; 2], Option<&'r str>);

struct Row {
    span: Span,
    stretch: Stretch,
    by: By,
    name: String,
    sums: Sums,
    owning: f64,
    /// For the group of all cars, what the fleet did.
    fleet: Option<Period>,
}

impl Row {
    fn cost(&self) -> f64 {
        self.sums.share.cost + self.owning
    }

    fn per_car(&self, total: f64) -> Option<f64> {
        ratio(total, self.sums.service.carried() as f64)
    }
}

/// For each stretch.
fn by_job<'r>(ledger: &Ledger<'r>, shares: &[Option<Share>], stretches: &[Stretch]) -> Vec<BTreeMap<Job<'r>, Sums>> {
    let &Ledger { scenario, records, .. } = ledger;
    let mut all: Vec<BTreeMap<Job, Sums>> = stretches.iter().map(|_| BTreeMap::new()).collect();
    for (car, share) in records.cars.iter().zip(shares) {
        let (order, dispatched_at) = (&car.order, records.dispatch_of(car));
        let first = stretches.partition_point(|stretch| stretch.times().end <= order.ready_at.min(order.promised_at));
        let concerns =
            |stretch: &Stretch| dispatched_at.is_none_or(|time| stretch.times().start <= time.max(order.promised_at));
        for (stretch, jobs) in stretches.iter().zip(&mut all).skip(first).take_while(|(stretch, _)| concerns(stretch)) {
            let sums = jobs.entry(([order.from, order.to], order.customer.as_deref())).or_default();
            sums.service.add_within(stretch.times(), car, records, scenario);
            if let Some(share) = share.filter(|_| dispatched_at.is_some_and(|time| stretch.times().contains(&time))) {
                sums.share += share;
            }
        }
    }
    all
}

fn rows_of(span: Span, stretch: &Stretch, jobs: &BTreeMap<Job, Sums>, groupings: &[By], ledger: &Ledger) -> Vec<Row> {
    let fleet = Period::sum(&ledger.days[stretch.days.clone()]);
    let (owning, mut rows) = (Owning::of(&fleet), Vec::new());
    for &by in groupings {
        let mut groups: BTreeMap<String, Sums> = BTreeMap::new();
        for (&(lane, customer), own) in jobs.iter().filter(|(_, sums)| !sums.service.is_empty()) {
            let customer = customer.filter(|_| by == By::Customer).map(String::from);
            let sums = groups.entry(customer.unwrap_or_else(|| by.group_of(lane, ledger.scenario))).or_default();
            sums.service.merge(&own.service);
            sums.share += own.share;
        }
        let bearer = if by == By::All { By::All.name() } else { NOBODY };
        let is_idle = fleet.cars() == 0;
        if by == By::All || (is_idle && fleet.standing_cost() > 0.0) {
            groups.entry(bearer.into()).or_default();
        }
        for (name, mut sums) in groups {
            sums.service.finish();
            let owning = match is_idle && name == bearer {
                true => fleet.standing_cost(),
                false => owning.share_of(sums.share.km, sums.service.carried()),
            };
            let fleet = (by == By::All).then_some(fleet);
            rows.push(Row { span, stretch: stretch.clone(), by, name, sums, owning, fleet });
        }
    }
    rows
}

pub fn table(ledger: &Ledger, shares: &[Option<Share>]) -> DataFrame {
    let (scenario, mut rows) = (ledger.scenario, Vec::new());
    let groupings: Vec<By> = By::of(scenario).chain(ledger.has_customers().then_some(By::Customer)).collect();
    for span in Span::BOTH {
        let stretches = span.stretches(scenario.start, scenario.warmup_days..scenario.total_days());
        for (stretch, jobs) in stretches.iter().zip(by_job(ledger, shares, &stretches)) {
            rows.extend(rows_of(span, stretch, &jobs, &groupings, ledger));
        }
    }
    Builder::new(&rows)
        .text("period", |row| row.span.name())
        .date("starts_on", |row| row.stretch.starts_on)
        .text("by", |row| row.by.name())
        .text("name", |row| &row.name)
        .whole("days", |row| row.stretch.days.len())
        .whole(Kpi::CarsCreated(All).name(), |row| row.sums.service.created)
        .whole(Kpi::CarsCarried(All).name(), |row| row.sums.service.carried())
        .whole(Kpi::CarsWaiting(All).name(), |row| row.sums.service.waiting)
        .whole("cars_due", |row| row.sums.service.due)
        .whole("cars_on_time", |row| row.sums.service.on_time)
        .number(Kpi::OnTimeRate(All).name(), |row| row.sums.service.on_time_rate())
        .number(Kpi::LeadTimeMeanDays(All).name(), |row| row.sums.service.mean_lead_days())
        .number(Kpi::LeadTimeP95Days(All).name(), |row| row.sums.service.p95_lead_days())
        .number(Kpi::WaitMeanDays(All).name(), |row| row.sums.service.mean_wait_days())
        .number(Kpi::Km.name(), |row| row.sums.share.km)
        .number(Kpi::EmptyKm.name(), |row| row.sums.share.empty_km)
        .number(Kpi::EmptyRate.name(), |row| ratio(row.sums.share.empty_km, row.sums.share.km))
        .number(Kpi::KmPerCar.name(), |Row { sums, .. }| {
            ratio(sums.share.km, (sums.service.carried() - sums.share.given) as f64)
        })
        .number(Kpi::Cost.name(), Row::cost)
        .number(Kpi::CostPerCar.name(), |row| row.per_car(row.cost()))
        .number(WITHOUT_OWNING, |row| row.sums.share.cost)
        .number(WITH_OWNING, Row::cost)
        .number(Kpi::LateCost(All).name(), |row| row.sums.service.late_cost)
        .number(Kpi::HoldingCost(All).name(), |row| row.sums.service.holding_cost)
        .number(Kpi::Co2Kg.name(), |row| row.sums.share.co2.tank_to_wheel)
        .whole(Kpi::Trips.name(), |row| row.fleet.map(|fleet| fleet.all.trips))
        .number(Kpi::LoadFactor.name(), |row| row.fleet.and_then(|fleet| ratio(fleet.all.car_km, fleet.all.slot_km)))
        .number(Kpi::Utilisation.name(), |row| row.fleet?.utilisation())
        .number(Kpi::Co2WtwKg.name(), |row| row.sums.share.co2.well_to_wheel)
        .number(Kpi::TonneKm.name(), |row| row.sums.service.tonne_km)
        .number(Kpi::Revenue.name(), |row| row.sums.service.revenue())
        .number(Kpi::Margin.name(), |row| row.sums.service.margin(row.cost()))
        .whole(Kpi::SubcontractedCars.name(), |row| row.sums.share.given)
        .finish()
}
