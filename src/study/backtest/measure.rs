//! Measures history and a replay with one rule.

use super::past::{Past, PastCar};
use crate::scenario::{DAY, Time};
use crate::study::Sample;
use crate::study::finding::backtest::Figures;

/// What became of a car, in history or in one replication.
struct Ending {
    delivered_at: Option<Time>,
    cost: Option<f64>,
}

/// History, or a replay of it.
#[derive(Clone, Copy)]
pub enum Side<'s> {
    Actual,
    /// With what owning the fleet adds to each car, if the actual cost includes that.
    Replay(&'s Sample, f64),
}

impl Side<'_> {
    fn endings(self, car: &PastCar) -> Vec<Ending> {
        let Self::Replay(sample, owning) = self else {
            return vec![Ending { delivered_at: car.delivered_at, cost: car.cost }];
        };
        let fates = sample.details.iter().map(|run| run.fates[car.place]);
        let endings = fates.map(|fate| Ending {
            delivered_at: fate.map(|fate| fate.delivered_at),
            cost: fate.map(|fate| fate.cost + owning),
        });
        endings.collect()
    }

    /// History decides which cars count in each figure, so that both sides have the same.
    pub fn figures(self, cars: &[&PastCar], past: &Past) -> Figures {
        let [mut punctuality, mut lead_days, mut costs] = [Mean::default(); 3];
        for car in cars.iter().filter(|car| past.is_judged(car)) {
            for Ending { delivered_at, cost } in self.endings(car) {
                let delivered_at = delivered_at.map(|time| past.coarsened(car, time));
                let is_on_time = delivered_at.is_some_and(|time| time <= car.order.promised_at);
                punctuality.add(Some(is_on_time.into()));
                if car.delivered_at.is_some() {
                    lead_days.add(
                        delivered_at.map(|time| (time - past.coarsened(car, car.order.ready_at)) as f64 / DAY as f64),
                    );
                    costs.add(cost.filter(|_| car.cost.is_some() || !past.has_costs));
                }
            }
        }
        Figures {
            on_time_rate: punctuality.value(),
            lead_time_mean_days: lead_days.value(),
            cost_per_car: costs.value(),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: usize,
}

impl Mean {
    fn add(&mut self, value: Option<f64>) {
        if let Some(value) = value {
            self.sum += value;
            self.count += 1;
        }
    }

    fn value(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / self.count as f64)
    }
}
