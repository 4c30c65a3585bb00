//! How exactly a fitted or guessed figure is given.

/// Three digits are all that a fit deserves.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
