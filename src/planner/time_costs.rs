//! What a car's time costs. Times are hours from any start that the caller chooses.

/// What depends on when a car arrives, in the units of the trips' costs.
#[derive(Clone, Copy, Debug)]
pub struct TimeCosts {
    pub ready: f64,
    pub due: f64,
    pub per_hour: f64,
    pub late_cost: f64,
    pub per_late_hour: f64,
    /// On the square of the hours late, so that a car is not given up once its promise is lost.
    pub per_late_hour_squared: f64,
}

/// For each whole hour that a plan has to spare, the chance that the car is late all the same.
#[derive(Clone, Debug, Default)]
pub struct Risk(pub Vec<f64>);

impl TimeCosts {
    /// What it is expected to cost if the car is to be unloaded at this time.
    #[inline]
    pub fn cost(&self, unloaded_at: f64, risk: &Risk) -> f64 {
        let spare = self.due - unloaded_at;
        let lateness = if spare < 0.0 {
            self.late_cost + self.per_late_hour * -spare + self.per_late_hour_squared * spare * spare
        } else {
            risk.0.get(spare as usize).map_or(0.0, |chance| chance * self.late_cost)
        };
        self.per_hour * (unloaded_at - self.ready) + lateness
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_costs_by_the_hour_by_the_risk_and_by_the_hours_late() {
        let time_costs = TimeCosts {
            ready: 10.0,
            due: 50.0,
            per_hour: 2.0,
            late_cost: 100.0,
            per_late_hour: 3.0,
            per_late_hour_squared: 0.5,
        };
        let risk = Risk(vec![0.4, 0.1]);
        // 30 hours held; 38.5 held and a tenth of the late cost; 44 held, and 100 + 3 × 4 + 0.5 × 16.
        assert_eq!([40.0, 48.5, 54.0].map(|time| time_costs.cost(time, &risk)), [60.0, 87.0, 208.0]);
    }
}
