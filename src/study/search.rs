//! Searches over whole numbers in which each try is dear.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// What a try says of the number tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Passes,
    Fails,
    /// It fails, and so would any larger one.
    Hopeless,
}

/// The least number that passes: steps that double from `start` bracket it, and bisection closes in.
/// Even under noise, the answer has passed and the number below it has failed.
pub fn least_passing<E>(
    range: RangeInclusive<usize>,
    start: usize,
    mut step: usize,
    mut verdict: impl FnMut(usize) -> Result<Verdict, E>,
) -> Result<Option<usize>, E> {
    let (least, most) = range.into_inner();
    let (mut failing, mut passing, mut next) = (None, None, start.clamp(least, most));
    loop {
        match verdict(next)? {
            Verdict::Passes => passing = Some(next),
            Verdict::Hopeless if passing.is_none() => return Ok(None),
            Verdict::Fails | Verdict::Hopeless => failing = Some(next),
        }
        next = match (failing, passing) {
            (Some(failing), Some(passing)) if passing - failing > 1 => failing.midpoint(passing),
            (None, Some(passing)) if passing > least => passing.saturating_sub(step).max(least),
            (Some(failing), None) if failing < most => (failing + step).min(most),
            _ => return Ok(passing),
        };
        step *= 2;
    }
}

/// Where a climb starts, its first step, and the least step that it takes.
pub struct Strides {
    pub start: usize,
    pub first: usize,
    pub finest: usize,
}

/// Pattern search: tries a step to each side of the best so far, and halves the step when neither
/// is better, until it is below `finest`. Returns the best, and all that was tried.
pub fn climb<T, E>(
    range: RangeInclusive<usize>,
    Strides { start, first: mut step, finest }: Strides,
    mut try_out: impl FnMut(&[usize]) -> Result<Vec<T>, E>,
    best_of: impl Fn(&BTreeMap<usize, T>) -> Option<usize>,
) -> Result<(usize, BTreeMap<usize, T>), E> {
    let within = |number: usize| number.clamp(*range.start(), *range.end());
    let (mut best, mut tried) = (within(start), BTreeMap::new());
    while step >= finest.max(1) {
        let mut new = [best.saturating_sub(step), best, best + step].map(within).to_vec();
        new.dedup();
        new.retain(|number| !tried.contains_key(number));
        tried.extend(new.iter().copied().zip(try_out(&new)?));
        let before = std::mem::replace(&mut best, best_of(&tried).unwrap_or(within(start)));
        let is_outermost = [tried.keys().next(), tried.keys().next_back()].contains(&Some(&best));
        if best == before || !is_outermost {
            step /= 2;
        }
    }
    Ok((best, tried))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bracketing_finds_each_threshold_from_any_start_in_few_tries() {
        for (threshold, start) in (0..=1001).flat_map(|threshold| [1, 90, 1000].map(|start| (threshold, start))) {
            let mut tries = 0;
            let found = least_passing(1..=1000, start, 8, |size| {
                tries += 1;
                Ok::<_, ()>(if size >= threshold { Verdict::Passes } else { Verdict::Fails })
            });
            assert_eq!(found, Ok((threshold <= 1000).then_some(threshold.max(1))));
            assert!(tries <= 18, "{tries} tries for {threshold} from {start}");
        }
    }

    #[test]
    fn climbing_finds_the_bottom_of_any_valley() {
        for bottom in 1..=60_usize {
            let depths =
                |numbers: &[usize]| Ok::<_, ()>(numbers.iter().map(|number| number.abs_diff(bottom)).collect());
            let lowest =
                |tried: &BTreeMap<usize, usize>| tried.iter().min_by_key(|entry| entry.1).map(|entry| *entry.0);
            assert_eq!(climb(1..=60, Strides { start: 20, first: 7, finest: 1 }, depths, lowest).unwrap().0, bottom);
        }
    }
}
