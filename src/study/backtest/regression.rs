//! A linear fit of a few figures that outliers do not move: least squares under Tukey's biweight.

pub type Vector<const N: usize = 3> = [f64; N];

/// In standard deviations. Residuals beyond it have no weight.
const REACH: f64 = 4.685;
const ROUNDS: usize = 30;

pub struct Problem<'p, const N: usize> {
    /// For each observation, how it changes with each figure.
    pub slopes: &'p [Vector<N>],
    /// What is left of an observation under some figures.
    pub residual: &'p dyn Fn(usize, Vector<N>) -> f64,
    /// The spread of the residuals that the fit starts with, and the least that it assumes.
    pub first_spread: f64,
    pub least_spread: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Fit<const N: usize> {
    pub figures: Vector<N>,
    /// How far each figure's 95% interval reaches.
    pub reaches: Vector<N>,
    /// The observations that have a weight.
    pub inliers: usize,
    pub spread: f64,
}

pub fn weight(residual: f64, spread: f64) -> f64 {
    (1.0 - (residual / (REACH * spread)).powi(2)).max(0.0).powi(2)
}

/// A standard deviation that outliers do not move.
pub fn spread_of(residuals: impl Iterator<Item = f64>) -> f64 {
    let mut sizes: Vec<f64> = residuals.map(f64::abs).collect();
    sizes.sort_by(f64::total_cmp);
    1.4826 * sizes.get(sizes.len() / 2).copied().unwrap_or(0.0)
}

impl<const N: usize> Problem<'_, N> {
    /// Fits the first `free` figures, and leaves the others. None if the observations cannot tell those apart.
    pub fn fit(&self, mut figures: Vector<N>, free: usize) -> Option<Fit<N>> {
        let (mut spread, mut found) = (self.first_spread.max(self.least_spread), None);
        for _ in 0..ROUNDS {
            let residuals: Vec<f64> = (0..self.slopes.len()).map(|index| (self.residual)(index, figures)).collect();
            let (mut normal, mut pull) = ([[0.0; N]; N], [0.0; N]);
            for (slopes, &residual) in self.slopes.iter().zip(&residuals) {
                let weight = weight(residual, spread);
                for row in 0..free {
                    pull[row] += weight * slopes[row] * residual;
                    (0..free).for_each(|column| normal[row][column] += weight * slopes[row] * slopes[column]);
                }
            }
            let inverse = inverted(normal, free)?;
            for row in 0..free {
                figures[row] += (0..free).map(|column| inverse[row][column] * pull[column]).sum::<f64>();
            }
            let inliers: Vec<f64> = residuals.into_iter().filter(|&residual| weight(residual, spread) > 0.0).collect();
            spread = spread_of(inliers.iter().copied()).max(self.least_spread);
            let reaches =
                std::array::from_fn(|at| if at < free { 2.0 * spread * inverse[at][at].sqrt() } else { f64::INFINITY });
            found = Some(Fit { figures, reaches, inliers: inliers.len(), spread });
        }
        found
    }
}

/// Of the first `size` rows and columns, by Gauss and Jordan. A normal matrix needs no exchange of rows.
fn inverted<const N: usize>(mut matrix: [Vector<N>; N], size: usize) -> Option<[Vector<N>; N]> {
    let diagonal: Vector<N> = std::array::from_fn(|at| matrix[at][at]);
    let mut inverse: [Vector<N>; N] = std::array::from_fn(|row| std::array::from_fn(|at| f64::from(at == row)));
    for step in 0..size {
        let pivot = Some(matrix[step][step]).filter(|&pivot| pivot > 1e-9 * diagonal[step])?;
        (matrix[step], inverse[step]) = (matrix[step].map(|cell| cell / pivot), inverse[step].map(|cell| cell / pivot));
        for row in (0..size).filter(|&row| row != step) {
            let factor = matrix[row][step];
            for column in 0..N {
                matrix[row][column] -= factor * matrix[step][column];
                inverse[row][column] -= factor * inverse[step][column];
            }
        }
    }
    Some(inverse)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fit(slopes: &[Vector], values: &[f64]) -> Option<Fit<3>> {
        let residual =
            |at: usize, figures: Vector| values[at] - (0..3).map(|k| figures[k] * slopes[at][k]).sum::<f64>();
        let first_spread = spread_of(values.iter().copied());
        Problem { slopes, residual: &residual, first_spread, least_spread: 0.01 }.fit([0.0; 3], 3)
    }

    #[test]
    fn a_plane_is_found_although_a_fifth_of_the_points_are_wild() {
        let slopes: Vec<Vector> = (0..50).map(|at| [f64::from(100 + 37 * at % 400), f64::from(at % 4), 1.0]).collect();
        let value = |(at, x): (usize, &Vector)| 1.2 * x[0] + 30.0 * x[1] + 60.0 + if at % 5 == 0 { 900.0 } else { 0.0 };
        let found = fit(&slopes, &slopes.iter().enumerate().map(value).collect::<Vec<_>>()).unwrap();
        assert_eq!((found.figures.map(|figure| (figure * 1e6).round() / 1e6), found.inliers), ([1.2, 30.0, 60.0], 40));
    }

    #[test]
    fn figures_that_always_move_together_are_not_told_apart() {
        let slopes: Vec<Vector> = (0..30).map(|at| [f64::from(at), 2.0, 1.0]).collect();
        assert!(fit(&slopes, &slopes.iter().map(|x| x[0] + 5.0).collect::<Vec<_>>()).is_none());
    }
}
