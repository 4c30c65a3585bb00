//! The least cost of a given service, between settings that were really run.

/// A setting's cost, and for the two kinds of demand how far its service falls short:
/// their lead times, or the shares that are late.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub cost: f64,
    pub lags: [f64; 2],
}

/// Some settings, each with the share of the time for which it is used.
#[derive(Debug)]
pub struct Blend {
    pub parts: Vec<(usize, f64)>,
    pub point: Point,
}

/// The cheapest blend that falls no further short than the target. A blend can really be run,
/// by using its settings in turn, so this never extrapolates. It is a linear program with three
/// rows, whose optimum has at most three settings.
pub fn cheapest_blend(points: &[Point], target: [f64; 2]) -> Option<Blend> {
    const SLACK: f64 = 1e-9;
    let mut candidates: Vec<Vec<(usize, f64)>> = Vec::new();
    for (a, first) in points.iter().enumerate() {
        let from_first = |lags: [f64; 2]| [lags[0] - first.lags[0], lags[1] - first.lags[1]];
        let goal = from_first(target);
        candidates.push(vec![(a, 1.0)]);
        for (b, one) in points.iter().map(|point| from_first(point.lags)).enumerate().skip(a + 1) {
            candidates
                .extend([0, 1].map(|demand| goal[demand] / one[demand]).map(|part| vec![(a, 1.0 - part), (b, part)]));
            for (c, other) in points.iter().map(|point| from_first(point.lags)).enumerate().skip(b + 1) {
                let cross = |u: [f64; 2], v: [f64; 2]| u[0] * v[1] - u[1] * v[0];
                let parts = [cross(goal, other), cross(one, goal)].map(|area| area / cross(one, other));
                candidates.push(vec![(a, 1.0 - parts[0] - parts[1]), (b, parts[0]), (c, parts[1])]);
            }
        }
    }
    let blends =
        candidates.into_iter().filter(|parts| parts.iter().all(|part| (0.0..=1.0).contains(&part.1))).map(|parts| {
            let mean =
                |of: &dyn Fn(&Point) -> f64| parts.iter().map(|&(index, share)| share * of(&points[index])).sum();
            let point =
                Point { cost: mean(&|point| point.cost), lags: [0, 1].map(|demand| mean(&|point| point.lags[demand])) };
            Blend { parts, point }
        });
    let in_time = blends.filter(|blend| (0..2).all(|demand| blend.point.lags[demand] <= target[demand] + SLACK));
    in_time.min_by(|a, b| a.point.cost.total_cmp(&b.point.cost))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blends_interpolate_and_never_extrapolate() {
        // The cost is 100 less 10 a day of outbound lead time and 2 a day of transfer lead time.
        let plane = [[2.0, 4.0], [4.0, 4.0], [2.0, 8.0], [4.0, 8.0]];
        let mut points = plane.map(|lags| Point { cost: 100.0 - 10.0 * lags[0] - 2.0 * lags[1], lags }).to_vec();
        points.push(Point { cost: 90.0, lags: [3.0, 5.0] });
        let cost = |target| cheapest_blend(&points, target).map(|blend| (blend.point.cost * 1e6).round() / 1e6);
        assert_eq!(cost([3.0, 5.0]), Some(60.0));
        assert_eq!(cost([2.5, 20.0]), Some(59.0));
        assert_eq!(cost([9.0, 9.0]), Some(44.0));
        assert_eq!(cost([1.9, 9.0]), None);
    }
}
