//! Spreads one day's search over threads without making its result depend on their timing.
//!
//! A large day is cut into regions, each with its own trips, waiting cars and idle carriers.
//! The regions anneal side by side for a spell, are joined, and are cut along another line.
//! A day with too few trips for that is searched several times over, and the best plan wins.

use std::time::Instant;

use super::tactics::{search, temperatures};
use crate::model::{CarId, Day, Plan, SiteId, Trip};
use crate::planner::problem::Problem;
use crate::planner::search::ialns;
use crate::planner::search::work::Work;
use crate::planner::search::{Budget, Cooling, Milestone};
use crate::planner::solution::{Score, Solution};
use crate::planner::{Outcome, Values};
use crate::random::{Random, derive};

const SPELLS: u32 = 24;
const LEAST_TRIPS_PER_REGION: usize = 16;

/// Runs one job per input, each on its own thread.
fn side_by_side<I: Send, O: Send>(inputs: impl Iterator<Item = I>, job: impl Fn(I) -> O + Sync) -> Vec<O> {
    std::thread::scope(|scope| {
        let job = &job;
        let handles: Vec<_> = inputs.map(|input| scope.spawn(move || job(input))).collect();
        handles
            .into_iter()
            .map(|handle| handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}

/// The best of one search per thread. The first uses the seed itself, so more threads never do worse.
pub fn best_of(threads: usize, seed: u64, search: impl Fn(u64) -> (Score, Outcome) + Sync) -> Outcome {
    let seeds = (0..threads as u64).map(|thread| if thread == 0 { seed } else { derive(seed, "thread", thread) });
    let results = side_by_side(seeds, search);
    let iterations = results.iter().map(|result| result.1.iterations).sum();
    let best = results.into_iter().reduce(|best, other| if other.0.beats(best.0) { other } else { best });
    Outcome { iterations, ..best.expect("there is at least one thread").1 }
}

pub fn is_worth_cutting(first: &Solution, threads: usize) -> bool {
    threads > 1 && first.directory.busy().len() >= threads * LEAST_TRIPS_PER_REGION
}

pub fn anneal_by_region(first: Solution, threads: usize, seed: u64, budget: Budget) -> Outcome {
    let problem = first.problem;
    let (hot, cold) = temperatures(&first);
    let temperature = |spell: u32| hot * libm::pow(cold / hot, f64::from(spell) / f64::from(SPELLS));
    let mut random = Random::stream(seed, "regions", 0);
    let mut milestones = vec![Milestone { iteration: 0, objective: first.score().objective }];
    let (mut plan, mut best, mut iterations) = (first.to_plan(), first, 0);

    for spell in 0..SPELLS {
        let share = |spell: u32| (u128::from(budget.iterations) * u128::from(spell) / u128::from(SPELLS)) as u64;
        let deadline = budget.time_left().map(|left| Instant::now() + left / (SPELLS - spell));
        let budget = Budget { iterations: share(spell + 1) - share(spell), deadline, ..budget };
        let cooling = Cooling::Between(temperature(spell), temperature(spell + 1));
        let regions = cut(problem.day, &plan, threads, &mut random);
        let seeds = (0..).map(|region| derive(seed, "spell", u64::from(spell) << 32 | region));
        let results = side_by_side(regions.into_iter().zip(seeds), |(region, seed)| {
            region.anneal(seed, budget, cooling, spell + 1 == SPELLS)
        });
        iterations += results.iter().map(|result| result.1).sum::<u64>();
        let joined =
            Solution::from_plan(problem, &Plan::new(results.into_iter().flat_map(|result| result.0).collect()));
        plan = joined.to_plan();
        if joined.score().beats(best.score()) {
            milestones.push(Milestone { iteration: iterations, objective: joined.score().objective });
            best = joined;
        }
    }
    ialns::finish(best, iterations, milestones).1
}

/// A part of a day, with its own numbering of the cars.
struct Region {
    day: Day,
    trips: Vec<Trip>,
    original_ids: Vec<CarId>,
}

impl Region {
    fn add_car(&mut self, whole: &Day, car: CarId) -> CarId {
        self.day.cars.push(whole.car(car).clone());
        self.original_ids.push(car);
        CarId::new(self.original_ids.len() - 1)
    }

    fn anneal(self, seed: u64, budget: Budget, cooling: Cooling, is_last: bool) -> (Vec<Trip>, u64) {
        let problem = Problem::new(&self.day, seed);
        let solution = Solution::from_plan(&problem, &Plan::new(self.trips));
        let mut search = search(Work::new(solution, Random::new(seed)), Values::Real);
        search.run(budget, cooling);
        let mut trips = if is_last { search.best_solution().to_plan() } else { search.work.solution.to_plan() }.trips;
        trips.iter_mut().for_each(|trip| trip.renumber(|car| self.original_ids[car.index()]));
        (trips, search.iterations)
    }
}

/// Cuts the day into bands across the line between two stops drawn at random.
fn cut(day: &Day, plan: &Plan, count: usize, random: &mut Random) -> Vec<Region> {
    let stops: Vec<SiteId> = plan.trips.iter().flat_map(|trip| trip.stops.iter().map(|stop| stop.site)).collect();
    let poles = [(); 2].map(|()| random.pick(&stops).unwrap_or(SiteId::new(0)));
    let along = |site: SiteId| day.network.km(site, poles[0]) - day.network.km(site, poles[1]);
    let middle = |trip: &Trip| trip.cars().map(|car| along(day.car(car).to)).sum::<f64>() / trip.cars().count() as f64;
    let mut trips: Vec<(f64, &Trip)> = plan.trips.iter().map(|trip| (middle(trip), trip)).collect();
    trips.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut blank = Day { cars: Vec::new(), ..day.clone() };
    blank.carriers.iter_mut().for_each(|carrier| carrier.count = 0);
    let mut regions: Vec<Region> =
        (0..count).map(|_| Region { day: blank.clone(), trips: Vec::new(), original_ids: Vec::new() }).collect();
    let mut idle: Vec<usize> = day.carriers.iter().map(|carrier| carrier.count.min(day.cars.len())).collect();
    let mut new_ids = vec![None; day.cars.len()];
    for (rank, &(_, trip)) in trips.iter().enumerate() {
        let (region, mut trip) = (&mut regions[rank * count / trips.len()], trip.clone());
        trip.cars().for_each(|car| new_ids[car.index()] = Some(region.add_car(day, car)));
        trip.renumber(|car| new_ids[car.index()].unwrap_or(car));
        region.day.carriers[trip.carrier.index()].count += 1;
        idle[trip.carrier.index()] -= 1;
        region.trips.push(trip);
    }
    for (id, car) in day.cars().filter(|(id, _)| new_ids[id.index()].is_none()) {
        let rank = trips.partition_point(|trip| trip.0 < along(car.to));
        regions[(rank * count / trips.len().max(1)).min(count - 1)].add_car(day, id);
    }
    for (carrier, idle) in idle.into_iter().enumerate() {
        let first = random.below(count);
        (first..first + idle).for_each(|turn| regions[turn % count].day.carriers[carrier].count += 1);
    }
    regions
}
