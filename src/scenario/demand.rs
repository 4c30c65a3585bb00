//! The cars of a run: the listed orders, and those that the seed generates.
//!
//! Each kind of demand has a random stream per day, so the cars depend on nothing but the seed
//! and their own settings, and a surge leaves all other days as they were.

use std::collections::BTreeMap;
use std::ops::Range;

use rand_distr::{Gamma, Poisson};

use super::customers::Customers;
use super::settings::{Arrivals, Stream};
use super::{DAY, Date, Lane, Order, Scenario, Time};
use crate::model::{Demand, SiteId, SiteKind};
use crate::random::{Random, index_at};

/// All the cars, in the order in which they become ready.
pub fn orders(scenario: &Scenario) -> Vec<Order> {
    let mut orders = scenario.orders.to_vec();
    orders.append(&mut generated(scenario, scenario.seed, 0..scenario.total_days()));
    orders.sort_by(|a, b| (a.ready_at, &a.id).cmp(&(b.ready_at, &b.id)));
    orders
}

/// The cars that a seed generates on some days, in no order.
pub fn generated(scenario: &Scenario, seed: u64, days: Range<usize>) -> Vec<Order> {
    let mut orders = Vec::new();
    for demand in Demand::BOTH {
        if scenario.streams[demand as usize].per_day > 0.0 {
            let mut numbered = 0;
            for part in parts(scenario, demand) {
                Generator::new(scenario, seed, demand, &part).generate(days.clone(), &mut orders, &mut numbered);
            }
        }
    }
    orders
}

/// The mean number of cars that are generated on a date.
pub fn expected_on(scenario: &Scenario, date: Date) -> f64 {
    expected_of(scenario, Demand::Outbound, date) + expected_of(scenario, Demand::Transfer, date)
}

/// The same for one kind. An event at one site counts by that site's share.
pub fn expected_of(scenario: &Scenario, demand: Demand, date: Date) -> f64 {
    let (expected, events) =
        (scenario.generated_on(&scenario.streams[demand as usize], demand, date), scenario.events());
    if expected == 0.0 || !events.differ_by_site() {
        return expected;
    }
    let origins = if demand == Demand::Outbound { SiteKind::Warehouse } else { SiteKind::Dc };
    let Urn { sites, shares } = Urn::new(scenario, origins);
    let change: f64 =
        sites.iter().zip(&shares).map(|(&site, share)| share * (events.at(demand, site, date) - 1.0)).sum();
    if change == 0.0 { expected } else { expected * (1.0 + change / shares.iter().sum::<f64>()) }
}

/// Generated cars that come and go together: those of one plant, or transfers whose number is drawn as one.
#[derive(Clone, Debug)]
pub struct Source {
    /// A sample of them, all ready on the first day.
    pub cars: Vec<Order>,
    stream: Stream,
}

impl Source {
    /// The samples are the same for every seed.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        const SAMPLE: usize = 400;
        let mut sources = Vec::new();
        for demand in Demand::BOTH.into_iter().filter(|&demand| scenario.streams[demand as usize].per_day > 0.0) {
            for part in parts(scenario, demand).iter().filter(|part| part.stream.per_day > 0.0) {
                let (generator, mut random) = (Generator::new(scenario, 0, demand, part), Random::new(0));
                let mut by_plant: BTreeMap<Option<SiteId>, Vec<Order>> = BTreeMap::new();
                let (customers, mut for_customers) = (Customers::new(&part.stream.customers), Random::new(1));
                for mut car in (0..SAMPLE).map(|_| generator.draw(String::new(), 0, &mut random)) {
                    customers.draw_for(&mut car, &scenario.network, &mut for_customers);
                    if !scenario.leaves_out(&car) {
                        by_plant.entry((demand == Demand::Outbound).then_some(car.from)).or_default().push(car);
                    }
                }
                for cars in by_plant.into_values() {
                    let per_day = part.stream.per_day * cars.len() as f64 / SAMPLE as f64;
                    sources.push(Self { cars, stream: Stream { per_day, ..part.stream.clone() } });
                }
            }
        }
        sources
    }

    /// The mean number of its cars on a date.
    pub fn expected_on(&self, scenario: &Scenario, date: Date) -> f64 {
        let (demand, events) = (self.cars[0].demand, scenario.events());
        let sample = if events.differ_by_site() && demand == Demand::Transfer { &self.cars } else { &self.cars[..1] };
        let factors: f64 = sample.iter().map(|car| events.at(demand, car.from, date)).sum();
        scenario.generated_on(&self.stream, demand, date) * factors / sample.len() as f64
    }
}

/// Those cars of a demand whose number is drawn together.
struct Part {
    /// Names its random streams.
    label: String,
    stream: Stream,
    lanes: Vec<Lane>,
}

/// One part for each origin that has a count of its own, after one for all the others.
fn parts(scenario: &Scenario, demand: Demand) -> Vec<Part> {
    let (stream, lanes) = (&scenario.streams[demand as usize], &scenario.lanes[demand as usize]);
    let own_count = |lane: &Lane| {
        stream.origins.get_key_value(scenario.network.name(lane.from)).filter(|origin| origin.1.has_own_count())
    };
    let mut by_origin: BTreeMap<Option<&String>, Vec<Lane>> = BTreeMap::new();
    lanes.iter().for_each(|lane| by_origin.entry(own_count(lane).map(|origin| origin.0)).or_default().push(*lane));
    if by_origin.keys().all(Option::is_none) {
        return vec![Part { label: demand.name().into(), stream: stream.clone(), lanes: lanes.clone() }];
    }
    let total = |lanes: &[Lane]| lanes.iter().map(|lane| lane.share).sum::<f64>();
    let part = |(name, own): (Option<&String>, Vec<Lane>)| {
        let mut part = Stream { per_day: stream.per_day * total(&own) / total(lanes), ..stream.clone() };
        let origin = name.map(|name| &stream.origins[name]);
        part.weekdays = origin.and_then(|origin| origin.weekdays).unwrap_or(part.weekdays);
        if let Some(dispersion) = origin.and_then(|origin| origin.dispersion) {
            (part.arrivals, part.dispersion) = (Arrivals::Overdispersed, dispersion);
        }
        let label = name.map_or(demand.name().into(), |name| format!("{} from {name}", demand.name()));
        Part { label, stream: part, lanes: own }
    };
    by_origin.into_iter().map(part).collect()
}

/// Sites with their shares.
struct Urn {
    sites: Vec<SiteId>,
    shares: Vec<f64>,
}

impl Urn {
    fn new(scenario: &Scenario, kind: SiteKind) -> Self {
        let sites = scenario.sites_of(kind);
        Self { shares: sites.iter().map(|site| scenario.site_facts[site.index()].share).collect(), sites }
    }

    fn draw(&self, random: &mut Random) -> SiteId {
        self.sites[random.weighted(&self.shares)]
    }

    /// Validation has made sure that another site has a share.
    fn draw_other_than(&self, taken: SiteId, random: &mut Random) -> SiteId {
        let others = self.sites.iter().zip(&self.shares).map(|(&site, &share)| if site == taken { 0.0 } else { share });
        self.sites[random.weighted(&others.collect::<Vec<_>>())]
    }
}

struct Generator<'s> {
    scenario: &'s Scenario,
    seed: u64,
    demand: Demand,
    label: &'s str,
    stream: &'s Stream,
    lanes: &'s [Lane],
    warehouses: Urn,
    dcs: Urn,
    /// For each of the given lanes, the sum of the shares up to its own.
    lane_ends: Vec<f64>,
}

impl<'s> Generator<'s> {
    fn new(scenario: &'s Scenario, seed: u64, demand: Demand, Part { label, stream, lanes }: &'s Part) -> Self {
        let [warehouses, dcs] = [SiteKind::Warehouse, SiteKind::Dc].map(|kind| Urn::new(scenario, kind));
        let lane_ends = lanes
            .iter()
            .scan(0.0, |sum, lane| {
                *sum += lane.share;
                Some(*sum)
            })
            .collect();
        Self { scenario, seed, demand, label, stream, lanes, warehouses, dcs, lane_ends }
    }

    /// `number` counts the cars of all the demand's parts.
    fn generate(&self, days: Range<usize>, orders: &mut Vec<Order>, number: &mut usize) {
        let (scenario, stream) = (self.scenario, self.stream);
        let mut prefix = String::from(if self.demand == Demand::Outbound { "OUT-" } else { "TRF-" });
        while scenario.orders.iter().any(|order| order.id.starts_with(&prefix)) {
            prefix.push('G');
        }
        let mut fraction = (stream.per_day * days.start as f64).fract();
        let (events, mut owed) = (scenario.events(), vec![0.5; scenario.site_facts.len()]);
        let (customers, label_of_customers) = (Customers::new(&stream.customers), format!("{} customers", self.label));
        for day in days {
            // All sites get as many as the one with the highest surge, and each keeps its own part of those.
            let date = scenario.start.plus(day);
            let highest = events.highest(self.demand, date);
            let count = self.count(day, highest * scenario.generated_on(stream, self.demand, date), &mut fraction);
            let mut random = Random::stream(self.seed, self.label, day as u64);
            let mut for_customers = Random::stream(self.seed, &label_of_customers, day as u64);
            for _ in 0..count {
                *number += 1;
                let mut order = self.draw(format!("{prefix}{number:06}"), day, &mut random);
                customers.draw_for(&mut order, &scenario.network, &mut for_customers);
                let owed = &mut owed[order.from.index()];
                *owed += events.at(self.demand, order.from, date) / highest;
                if *owed >= 1.0 {
                    *owed -= 1.0;
                    orders.extend((!scenario.leaves_out(&order)).then_some(order));
                }
            }
        }
    }

    fn draw(&self, id: String, day: usize, random: &mut Random) -> Order {
        let [earliest, latest] = self.stream.ready_between.map(|clock| clock.0);
        let ready_at = day as Time * DAY + earliest + random.below((latest - earliest) as usize) as Time;
        // The class has its turn before the lane, although its mix depends on the origin.
        let class_draw = random.unit();
        let (from, to) = self.lane(random);
        let origin = self.scenario.network.name(from);
        Order {
            id: id.into(),
            from,
            to,
            class: index_at(class_draw, self.stream.class_mix_at(origin)) as u8,
            demand: self.demand,
            ready_at,
            promised_at: ready_at + (self.stream.promise_days_at(origin) * DAY as f64).round() as Time,
            value: None,
            kg: None,
            after: None,
            customer: None,
            price: None,
            is_new_work: false,
        }
    }

    fn count(&self, day: usize, mean: f64, fraction: &mut f64) -> usize {
        let label = format!("{} count", self.label);
        let mut random = Random::stream(self.seed, &label, day as u64);
        let spread = self.stream.dispersion - 1.0;
        let rate = match self.stream.arrivals {
            Arrivals::Fixed => {
                // The margin keeps ten days of 0.1 from coming to 0.999.
                let whole = (*fraction + mean + 1e-9).floor();
                *fraction += mean - whole;
                return whole as usize;
            }
            Arrivals::Poisson => mean,
            // A Poisson count with a gamma rate has `1 + spread` times its mean as variance.
            Arrivals::Overdispersed => Gamma::new(mean / spread, spread).map_or(mean, |gamma| random.sample(gamma)),
        };
        Poisson::new(rate).map_or(0, |poisson| random.sample(poisson) as usize)
    }

    fn lane(&self, random: &mut Random) -> (SiteId, SiteId) {
        if let Some((total, others)) = self.lane_ends.split_last() {
            let drawn = random.unit() * total;
            let lane = self.lanes[others.partition_point(|&end| end <= drawn)];
            return (lane.from, lane.to);
        }
        let to_warehouse = random.chance(self.stream.to_warehouses);
        if self.demand == Demand::Outbound && to_warehouse {
            let from = self.warehouses.draw(random);
            return (from, self.warehouses.draw_other_than(from, random));
        }
        let dc = self.dcs.draw(random);
        match self.demand {
            Demand::Outbound => (self.warehouse_for(dc, random), dc),
            Demand::Transfer if to_warehouse => (dc, self.warehouse_for(dc, random)),
            Demand::Transfer => (dc, self.dcs.draw_other_than(dc, random)),
        }
    }

    fn warehouse_for(&self, dc: SiteId, random: &mut Random) -> SiteId {
        let drawn = self.warehouses.draw(random);
        if !random.chance(self.stream.nearest_warehouse) {
            return drawn;
        }
        let km = |&site: &SiteId| self.scenario.network.km(site, dc);
        let active =
            self.warehouses.sites.iter().copied().filter(|site| self.scenario.site_facts[site.index()].share > 0.0);
        active.min_by(|a, b| km(a).total_cmp(&km(b))).unwrap_or(drawn)
    }
}
