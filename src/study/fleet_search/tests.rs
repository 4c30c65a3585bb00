//! The search on fleets whose costs and service are plain arithmetic.

use super::standings::{Mark, Trial};
use super::*;
use crate::random::Random;

/// Has a function of a fleet and a replication, whose number is above 99 on fresh seeds.
struct OnPaper<F> {
    trial: F,
    runs: Vec<(Fleet, usize)>,
}

const REPLICATIONS: usize = 10;
/// Carriers of no kind that the search varies. They count only where there is hiring.
const HIRED_AWAY: f64 = 36.0;

impl<F: Fn(&Fleet, usize) -> Trial> Judge for OnPaper<F> {
    type Error = ();

    fn replications(&self) -> usize {
        REPLICATIONS
    }

    fn marks(&mut self, fleets: &[(Fleet, Vec<usize>)]) -> Result<Vec<Mark>, ()> {
        let mut marks = Vec::new();
        for (fleet, numbers) in fleets {
            let new = numbers.iter().map(|&number| (fleet.clone(), number)).filter(|run| !self.runs.contains(run));
            self.runs.extend(new.collect::<Vec<_>>());
            marks.push(Mark {
                runs: numbers.iter().map(|&number| (number, (self.trial)(fleet, number))).collect(),
                copes: numbers.iter().all(|&number| (self.trial)(fleet, number).strain <= 1.0),
                is_unfit: false,
                is_hopeless: false,
                away: fleet.iter().map(|&count| count as f64 / 2.0).chain([HIRED_AWAY]).collect(),
            });
        }
        Ok(marks)
    }

    fn fresh_mark(&mut self, fleet: &Fleet) -> Result<Mark, ()> {
        Ok(self.marks(&[(fleet.clone(), (100..100 + REPLICATIONS).collect())])?.remove(0))
    }
}

fn space(today: [usize; 3]) -> Space {
    let kinds =
        [4, 8, 8].into_iter().zip(today).map(|(slots, today)| Kind { today, most: 100, slots, is_hired: false });
    Space { kinds: kinds.collect(), least: 1, has_hiring: false }
}

/// Each of two homes needs some slots, and the first has a choice of two sizes.
fn trial(fleet: &Fleet, needs: [usize; 2], prices: [f64; 3]) -> Trial {
    let lacking = needs[0].saturating_sub(4 * fleet[0] + 8 * fleet[1]).max(needs[1].saturating_sub(8 * fleet[2]));
    let cost = fleet.iter().zip(prices).map(|(&count, price)| count as f64 * price).sum();
    Trial { cost, strain: 5.0 * lacking as f64, is_growing: false }
}

fn design<F: Fn(&Fleet, usize) -> Trial>(space: &Space, trial: F) -> (Fleet, Search<'_, OnPaper<F>>) {
    let mut search = Search::new(space, OnPaper { trial, runs: Vec::new() });
    search.find_a_start().unwrap();
    (search.cheapest().unwrap().unwrap(), search)
}

const PRICES: [f64; 3] = [60.0, 100.0, 100.0];

#[test]
fn the_search_finds_what_brute_force_does_from_any_fleet() {
    let mut random = Random::new(3);
    for _ in 0..300 {
        let needs = [random.between(1, 70), random.between(0, 70)];
        // In tens, so that no saving is below the least that the search follows.
        let prices = [10.0 * random.between(4, 9) as f64, 100.0, 100.0];
        let today = [(); 3].map(|()| random.below(12));
        let all = (0..20).flat_map(|a| (0..10).flat_map(move |b| (0..10).map(move |c| vec![a, b, c])));
        let passing = all.map(|fleet| trial(&fleet, needs, prices)).filter(|trial| trial.strain == 0.0);
        let least = passing.map(|trial| trial.cost).fold(f64::MAX, f64::min);
        let (found, _) = design(&space(today), |fleet, _| trial(fleet, needs, prices));
        let cost = trial(&found, needs, prices).cost;
        assert!(cost == least, "{found:?} costs {cost}, not {least}: {needs:?} {prices:?} {today:?}");
    }
}

#[test]
fn large_fleets_that_fail_for_another_reason_rule_out_no_small_ones() {
    let judged = |fleet: &Fleet, _| trial(fleet, if fleet[2] > 3 { [9999; 2] } else { [16; 2] }, PRICES);
    assert_eq!(design(&space([0, 9, 3]), judged).0, [0, 2, 2]);
}

#[test]
fn a_lower_target_is_priced_by_a_known_fleet_of_another_mix_too() {
    let (space, needs) = (space([5; 3]), std::cell::Cell::new([16, 8]));
    let (found, mut search) = design(&space, |fleet, _| trial(fleet, needs.get(), PRICES));
    assert_eq!(found, [0, 2, 1]);
    // No carrier can be taken from 0, 2, 1, but a small one can take a large one's place.
    assert_eq!(search.cheapest_for_less(|_| needs.set([12, 8])), Ok(Some(vec![1, 1, 1])));
}

#[test]
fn a_fleet_that_fails_on_fresh_seeds_gives_way_to_the_next() {
    let judged = |fleet: &Fleet, number| trial(fleet, if number > 99 { [16, 24] } else { [16, 16] }, PRICES);
    assert_eq!(design(&space([5; 3]), judged).0, [0, 2, 3]);
}

#[test]
fn after_a_failure_on_fresh_seeds_no_fleet_that_is_as_close_is_tried_on_them() {
    // Any nine carriers only just cope, and the fresh seeds are a third harder.
    let judged = |fleet: &Fleet, number| {
        let strain = [9.0, 0.9, 0.3][(fleet[1] + fleet[2]).clamp(8, 10) - 8] * if number > 99 { 1.33 } else { 1.0 };
        Trial { strain, ..trial(fleet, [0; 2], [100.0; 3]) }
    };
    let space = space([0, 5, 5]);
    let mut search = Search::new(&space, OnPaper { trial: judged, runs: Vec::new() });
    search.standings.settle(&[space.today()]).unwrap();
    assert_eq!(search.cheapest(), Ok(Some(space.today())));
    assert_eq!(search.standings.judge.runs.iter().filter(|run| run.1 == 100).count(), 2);
}

#[test]
fn a_replication_that_undoes_one_fleet_is_the_first_for_later_ones() {
    let (space, busiest) = (space([0, 9, 9]), 8);
    let judged = |fleet: &Fleet, number| trial(fleet, if number == busiest { [40; 2] } else { [24; 2] }, PRICES);
    let (found, search) = design(&space, judged);
    assert_eq!(found, [0, 5, 5]);
    let runs = search.standings.judge.runs;
    let undone = runs.iter().filter(|(fleet, number)| *number == busiest && judged(fleet, busiest).strain > 1.0);
    let costly = undone.clone().filter(|(fleet, _)| runs.iter().filter(|run| run.0 == *fleet).count() > VETTING);
    assert!(undone.count() > 2 && costly.count() == 1, "{runs:?}");
}

#[test]
fn a_new_home_is_found_that_pays_only_with_several_carriers() {
    let judged = |fleet: &Fleet, _| {
        let (in_all, new_home) = (fleet[1] + fleet[2], [0.0, 30.0, 30.0, -90.0, -60.0, 0.0][fleet[2].min(5)]);
        Trial { cost: 100.0 * (in_all + fleet[0]) as f64 + new_home, ..trial(&vec![0, in_all, 0], [64, 0], PRICES) }
    };
    assert_eq!(design(&space([0, 8, 0]), judged).0, [0, 5, 3]);
}

#[test]
fn with_hiring_the_cheapest_size_is_found_far_from_today_and_from_the_fewest() {
    for (today, bottom) in [(0, 60), (200, 7), (30, 31), (90, 0)] {
        let space =
            Space { kinds: vec![Kind { today, most: 999, slots: 8, is_hired: false }], least: 0, has_hiring: true };
        let judged =
            |fleet: &Fleet, _| Trial { cost: 100.0 + fleet[0].abs_diff(bottom) as f64, strain: 0.0, is_growing: false };
        let (found, search) = design(&space, judged);
        assert!(found == [bottom] && search.standings.judge.runs.len() < 130, "{found:?} from {today}");
    }
}
