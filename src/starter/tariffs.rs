//! A price per car and one per km, fitted to what some cars were charged.

use crate::words::three_digits;

/// By least squares, from pairs of a distance and a price. Neither comes out below 0. None if there are no pairs.
pub fn per_car_and_km(cars: &[[f64; 2]]) -> Option<[f64; 2]> {
    cars.first()?;
    let mean =
        |of: &dyn Fn(f64, f64) -> f64| cars.iter().map(|&[km, price]| of(km, price)).sum::<f64>() / cars.len() as f64;
    let (mean_km, mean_price) = (mean(&|km, _| km), mean(&|_, price| price));
    let spread = mean(&|km, _| (km - mean_km).powi(2));
    // One lane cannot show what the distance does to the price, so it is taken to be in proportion.
    let slope =
        if spread > 1e-9 { mean(&|km, price| (km - mean_km) * (price - mean_price)) / spread } else { f64::INFINITY };
    let per_km = if mean_km > 0.0 { slope.clamp(0.0, mean_price / mean_km) } else { 0.0 };
    let per_car = mean_price - per_km * mean_km;
    Some([if per_car > 1e-9 * mean_price { per_car } else { 0.0 }, per_km].map(three_digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_found_and_neither_price_is_negative() {
        assert_eq!(per_car_and_km(&[[100.0, 90.0], [500.0, 210.0], [100.0, 90.0]]), Some([60.0, 0.3]));
        assert_eq!(per_car_and_km(&[[100.0, 10.0], [300.0, 190.0]]), Some([0.0, 0.5]));
        assert_eq!(per_car_and_km(&[[100.0, 90.0], [300.0, 70.0]]), Some([80.0, 0.0]));
    }
}
